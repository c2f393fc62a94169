"""The fitting engine: solving, intervals and verdicts. It knows no curve or parameter by name."""
