"""Splitting one length sample into cohorts, and following their modes from date to date."""
