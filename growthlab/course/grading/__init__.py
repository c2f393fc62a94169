"""Grading with nbgrader: the course, rosters, finding the work in a submission, and the export."""

from .course import course_files, key_table

__all__ = ["course_files", "key_table"]
