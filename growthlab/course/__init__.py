"""What the lessons use: exercises, figures with captions, and the ledger of published numbers."""

from .assignments import assignment_data, mark
from .exercises import check, hint, ready, solution
from .figures import reveal, show, use_course_style
from .ledger.beside import beside, printed
from .ledger.results import published
from .marking import for_each
from .quizzes import quiz
from .record import progress

__all__ = [
    "assignment_data",
    "beside",
    "check",
    "for_each",
    "hint",
    "mark",
    "printed",
    "progress",
    "published",
    "quiz",
    "ready",
    "reveal",
    "show",
    "solution",
    "use_course_style",
]
