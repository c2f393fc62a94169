"""From a table to its data: weigh the kinds, read the strongest, and ask what is still open."""

from collections.abc import Sequence
from typing import Any

from ..checks import DataError, defaults, known
from ..messages import Message, Settings, as_message, offered
from ..output.account import UNUSED, listed
from ..triage import sort_out
from . import bad_cells, questions
from .grid import Grid
from .kinds import KINDS, Data, takers, weigh
from .names import LENGTH_UNITS
from .options import OF_THE_FILE, OPTIONS, ROLES
from .questions import Attempt
from .roles import weights
from .rules import Rule, Strength
from .selection import select
from .table import SPOKEN, Table
from .text import GARBLED, GUESSED, has_kind
from .unit_columns import apply_units

# The kinds of error that misread headings can cause.
OF_HEADINGS = ("no_column", "several_columns", "text_column")


def table_for(grid: Grid, settings: Settings) -> Table:
    """The table in a grid, with no roles yet."""
    given: dict[str, Any] = dict(settings)
    wanted = [given[role] for role in ROLES if role in given]
    return Table(grid, wanted, given.get("header"), given.get("decimal"))


def interpret(table: Table, name: str, settings: dict[str, Any]) -> Data:
    """The second half of `read`: the data in the table."""

    def attempt(further: Settings) -> Data:
        both = questions.joined(settings, further)
        fresh = table_for(table.grid, both)
        return _read(fresh, name, both, _decide(fresh, both, None))

    try:
        data = _read(table, name, settings, _decide(table, settings, attempt))
    except DataError as first:
        error = first
        if error.kind not in ("which_kind", "bad_option"):
            error = _with_other_kinds(questions.all_at_once(attempt, first), table, attempt)
        raise _for_the_user(_with_the_encoding(error, table), settings) from None
    sort_out(data)
    data.warnings = [questions.on_top_of(settings, as_message(each)) for each in data.warnings]
    return data


def _options(settings: Settings) -> dict[str, Any]:
    """The settings that belong to a kind of data."""
    return {key: value for key, value in settings.items() if key not in (*OF_THE_FILE, "kind")}


def _decide(table: Table, settings: dict[str, Any], attempt: Attempt | None) -> Rule:
    """Choose the rows, and then the kind. With no `attempt`, a tie goes to the first."""
    for option in settings:
        known(option, ["kind", *OPTIONS], "option", "bad_option")
    known(settings.get("bad_cells"), [None, "drop", "keep"], "choice for bad_cells", "bad_option")
    table.keep_marked = settings.get("bad_cells") == "keep"
    table.mark_missing(settings.get("na"))
    select(table, *(settings.get(key) for key in ("where", "skip", "hidden", "ignore")))
    if settings.get("by"):  # first, so that it is not mistaken for anything else
        table.take(table.named(settings["by"]), "by", quietly=True)
    apply_units(table, settings.get("length_unit"), settings.get("unit"))
    if settings.get("kind"):
        known(settings["kind"], KINDS, "kind of data", "bad_option")
        table.kinds = [settings["kind"], *takers(_options(settings))]
        return Rule("kind", settings["kind"], Strength.CLEAR, "you said so")
    held = weigh(table, _options(settings))
    table.kinds = [rule.kind for rule in held]
    tied = [rule for rule in held if rule.strength == held[0].strength]
    if len(tied) == 1 or (tied and not attempt):
        return tied[0]
    found = {}
    if attempt:
        kinds = table.kinds or takers(_options(settings))
        found = questions.readings(attempt, kinds, likely=[rule.kind for rule in tied])
    readable = [rule for rule in tied if rule.kind in found]
    if tied and len(readable) < 2:
        return (readable or tied)[0]
    raise _which_kind(table, found, tied)


def _which_kind(table: Table, found: dict[str, str], tied: Sequence[Rule]) -> DataError:
    if tied:
        cause = "This table can be read in more than one way."
        otherwise = "If it is none of these, name its columns, as with age= and length=."
    else:
        headings = listed((repr(column.heading) for column in table.columns), 30)
        cause = f"Found no age column among {headings}."
        otherwise = "Name the age with age=, or the lengths of tagged fish with first= and second=."
    text = " ".join([cause, *found.values(), otherwise])
    return DataError(text, kind="which_kind", remedies=[{"kind": kind} for kind in found])


def _read(table: Table, name: str, settings: dict[str, Any], rule: Rule) -> Data:
    options = _options(settings)
    reader = KINDS[rule.kind]
    for option in options:
        if option in ROLES and option not in defaults(reader):
            spoken = SPOKEN.get(option, option.replace("_", " "))
            raise DataError(f"A table of {rule.kind} has no use for a column of {spoken}.")
        known(option, [*defaults(reader), *OF_THE_FILE], f"option for {rule.kind}:")
    must_ask = "bad_cells" not in settings
    try:
        data = reader(table, **options)
    except DataError:
        if not (must_ask and table.bad_cells):  # which may be the cause
            raise
    if must_ask and table.bad_cells:
        raise bad_cells.question(table)
    data.notes += bad_cells.notes(table)
    if unit := settings.get("length_unit"):
        known(unit, LENGTH_UNITS, "unit of length")
        if data.length_unit not in (None, unit):
            raise DataError(f"The file gives its lengths in {data.length_unit!r}, not in {unit!r}.")
        data.length_unit = unit
    data.account = table.account(name, settings, rule)
    _note_unused(table, data, [c for c, role in data.account.columns.items() if role == UNUSED])
    if rule.name == "weights_alone" and "frequencies" in table.kinds:
        remedies = [{"kind": "frequencies"}]
        text = f"To find cohorts in the lengths, set {offered(remedies)}."
        data.notes.append(Message("other_kind", text, remedies))
    return data


def _note_unused(table: Table, data: Data, unused: list[str]) -> None:
    if not unused:
        return
    data.notes.append(f"Did not use {listed(map(repr, unused))}.")
    heavy = [column.heading for column in weights(table) if column.heading in unused]
    if heavy and "weight" not in table.roles.values():
        remedies = [{"weight": heavy[0]}]
        if data.measured_in.since:  # or else they would be fitted against the lengths
            remedies[0]["kind"] = "cohort"
        text = f"To fit the weights, set {offered(remedies)}."
        data.notes.append(Message("unused_weights", text, remedies))


def _with_other_kinds(error: DataError, table: Table, attempt: Attempt) -> DataError:
    """A refusal of one kind must not hide another, as which the table can be read."""
    if error.remedies:
        return error
    others = [kind for kind in dict.fromkeys(table.kinds) if kind != table.kinds[0]]
    found = questions.readings(attempt, others)
    if not found:
        return error
    text = " ".join(["The table can also be read in another way.", *found.values()])
    other = Message("which_kind", text, [{"kind": kind} for kind in found])
    return _and(error, other)


def _with_the_encoding(error: DataError, table: Table) -> DataError:
    """A wrong encoding could be the cause."""
    for warning in map(as_message, table.warnings):
        if warning.kind == GARBLED:
            return _and(error, warning)
    plain_headings = all(column.text.isascii() for column in table.columns)
    could_be = error.kind in (*OF_HEADINGS, "which_kind") and not plain_headings
    if could_be and has_kind(table.notes, GUESSED.kind):
        return _and(error, Message("encoding", "If the headings look wrong, set encoding=."))
    return error


def _and(error: DataError, more: Message) -> DataError:
    return DataError(
        f"{error} {more}",
        kind=error.kind,
        remedies=error.remedies + more.remedies,
        questions=[*error.questions, more],
    )


def _for_the_user(error: DataError, settings: Settings) -> DataError:
    whole = questions.on_top_of(settings, error.message)
    parts = [questions.on_top_of(settings, part) for part in error.questions]
    return DataError(str(whole), kind=error.kind, remedies=whole.remedies, questions=parts)
