"""ELEFAN's search and scans. They all use the score in `lfq/peaks.py`."""
