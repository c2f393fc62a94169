"""Whose data an assignment uses: while a student works, and while nbgrader marks."""

import os
import re
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from ..checks import DataError


class Ids(NamedTuple):
    """The id whose data the notebook gets, and those for which an answer counts."""

    data: str
    marks: tuple[str, ...]


def is_autograding() -> bool:
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"


def is_validating() -> bool:
    return os.environ.get("NBGRADER_EXECUTION") == "validate"


def ids_for(typed: object) -> Ids:
    """From the id in the notebook, which is empty on a JupyterHub."""
    student = _tidy(typed)
    login = _tidy(os.environ.get("JUPYTERHUB_USER", ""))
    if is_autograding():  # the login is then the instructor's, and older notebooks ask for it
        return _while_marking("" if student == login else student)
    if any(name.startswith("BINDER_") for name in os.environ) and student in ("", login):
        raise DataError(
            'Binder does not know who you are. Above, write STUDENT_ID = "your id", and run again.'
        )
    if not (student := student or login):
        raise DataError("Type your student id between the quotation marks above, and run again.")
    return Ids(student, (student,))


def _while_marking(typed: str) -> Ids:
    """nbgrader runs a notebook in COURSE/autograded/STUDENT/ASSIGNMENT."""
    here = Path.cwd()
    owner = _tidy(here.parent.name)
    plain = owner.removeprefix("jupyter-")  # The Littlest JupyterHub's name for an account
    submitted = here.parent.parent.parent / "submitted"
    classmates = {_tidy(folder.name) for folder in submitted.glob("*")} - {owner}
    if typed in classmates or f"jupyter-{typed}" in classmates:
        return Ids(typed, (owner, plain))  # a copy answers for the other student's data
    if typed and submitted.is_dir() and _is_a_form_of(typed, plain):
        return Ids(typed, (typed, owner, plain))
    return Ids(owner if typed == owner else plain, (owner, plain))


def _tidy(student_id: object) -> str:
    return str(student_id).strip().casefold()


def _bare(student_id: str) -> str:
    """Without an e-mail domain, punctuation or leading zeros."""
    return re.sub(r"@.*|\W|_", "", student_id).lstrip("0")


def _is_a_form_of(typed: str, owner: str) -> bool:
    """As an e-mail address, with other punctuation, or with a slip of one key."""
    one = _bare(typed)
    other = _bare(owner)
    if len(other) < 4:
        return one == other
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return shared >= max(len(one), len(other)) - 1
