"""Units of length."""

IN_MM = {"mm": 1, "cm": 10, "in": 25.4, "m": 1000}
