"""A folder from which `start.py` installs the course in a room with no network."""
