"""What the lessons use: exercises, figures with captions, and the ledger of published numbers."""

from .assignments import assignment_data, mark
from .exercises import check, hint, ready, solution
from .figures import show, use_course_style
from .ledger.results import published

__all__ = [
    "assignment_data",
    "check",
    "hint",
    "mark",
    "published",
    "ready",
    "show",
    "solution",
    "use_course_style",
]
