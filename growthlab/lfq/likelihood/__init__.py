"""Growth from dated lengths by one likelihood: `gl.lfq.fit`, which is in `estimate.py`."""
