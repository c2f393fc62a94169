"""Which rows of a grid are the table, and what all the others are."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..checks import Array, DataError, counted, whole
from ..messages import Message, offered
from ..output.account import listed, spans
from .grid import DATE, EMPTY, MISSING, NUMBER, TEXT, Grid
from .headers import Headers
from .headings import header_rows, heading_parts
from .summaries import summary_rows


@dataclass
class Layout:
    """`parts` holds each column's headings, `rows` the data, and `aside` the other rows by fate.

    `titles` names the part of the table that starts at a row: a sheet, or a line such as "Males".
    """

    header: int
    parts: list[list[Any]]
    rows: Array
    aside: dict[str, Array] = field(default_factory=dict)
    titles: dict[int, Any] = field(default_factory=dict)
    beside: int | None = None  # the column at which a smaller table starts, on the right
    notes: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


def find_layout(grid: Grid, wanted: Collection[str], header: int | None) -> Layout:
    """The largest table, joined with any others that have its headings."""
    heads = Headers(grid, wanted)
    main, found = _main(heads, header)
    ends = dict(zip(found, [*found[1:], len(grid.codes)], strict=True))
    same = [row for row in found if heads.key(row) == heads.key(main)]
    own = header_rows(heads, same[0])
    inside, heading = np.zeros((2, len(grid.codes)), bool)
    for row in same:
        inside[row : ends[row]] = True
        heading[[max(row + at - same[0], 0) for at in own if row + at - same[0] < ends[row]]] = True
    wordy = np.flatnonzero(inside & ~heads.numeric)
    heading[wordy] |= (grid.codes[wordy] == grid.codes[main]).all(axis=1)  # pasted in twice
    filled = heads.filled > 0
    layout = Layout(same[0], heading_parts(heads, own), np.flatnonzero(inside & filled & ~heading))
    if len(own) > 1:
        layout.notes.append(f"Read rows {own[0] + 1} to {own[-1] + 1} as one header.")
    if len(same) > 1 and not grid.sheets:
        layout.notes.append(f"Joined {len(same)} tables that have the same headings.")
    outside = filled & ~inside & ~heading
    layout.aside["header"] = np.flatnonzero(heading & filled)
    for row in (row for row in found if row not in same):
        if heads.numeric[row : ends[row]].sum() > (2 if row < main else 0):
            _second_table(grid, layout, row + np.flatnonzero(outside[row : ends[row]]))
            outside[row : ends[row]] = False
    if outside.any():
        layout.aside["above the header"] = np.flatnonzero(outside)
        layout.notes.append(f"Skipped {counted(int(outside.sum()), 'row')} above the header.")
    if layout.rows.size:
        _set_aside_notes(grid, heads, layout)
    if not layout.rows.size:
        raise DataError("The table has a header but no rows of data.")
    _check_widths(grid, heads, layout)
    _table_beside(grid, heads, layout)
    return layout


def _main(heads: Headers, header: int | None) -> tuple[int, list[int]]:
    filled = np.flatnonzero(heads.filled)
    if header is not None:
        if (row := whole(header, "header") - 1) not in filled:
            raise DataError(f"Row {header} is empty, so it cannot be the header.")
        return row, sorted({row, *(other for other in heads.found if abs(other - row) > 1)})
    if not heads.found:
        wordy = [row for row in filled[:100].tolist() if not heads.numeric[row]]
        if not wordy or not heads.recognised(best := max(wordy, key=heads.recognised)):
            raise DataError("Found no header. Add a first row that names the columns: age, length.")
        return best, [best]
    sizes = np.diff(np.r_[heads.before[heads.found], heads.before[-1]])
    merits = [
        ((named := heads.recognised(row)) // 10, size * (1 + 2 * min(named, 2)), -row)
        for row, size in zip(heads.found[:100], sizes, strict=False)
    ]
    return -max(merits)[2], heads.found


def _second_table(grid: Grid, layout: Layout, rows: Array) -> None:
    layout.aside["another table"] = np.r_[layout.aside.get("another table", rows[:0]), rows]
    if rows.size and len(layout.warnings) < 3:
        headings = listed((repr(cell) for cell in grid.row(rows[0]) if cell != ""), 4)
        remedies = [{"header": int(rows[0]) + 1}]
        text = (
            f"Left out another table, at {grid.name(rows[0], 0)}, headed {headings}. "
            f"To read that one instead, set {offered(remedies)}."
        )
        layout.warnings.append(Message("another_table", text, remedies))


def _table_beside(grid: Grid, heads: Headers, layout: Layout) -> None:
    """Past an empty column, a block of far fewer rows is a table of its own."""
    if all(layout.parts):
        return
    filled = heads.kinds[layout.rows] != EMPTY
    used = filled.any(axis=0) | [bool(parts) for parts in layout.parts]
    for gap in np.flatnonzero(used[:-1] & ~used[1:])[:20].tolist():
        left = filled[:, : gap + 1].any(axis=1)
        right = filled[:, gap + 1 :].any(axis=1)
        if gap and (filled[:, gap + 1 :].sum(axis=1) > 1).any() and right.sum() < left.sum() / 2:
            layout.beside = gap + 1
            start = grid.name(layout.header, gap + 1 + int(used[gap + 1 :].argmax()))
            layout.notes.append(f"Left out the smaller table on the right, from {start}.")
            return


def _set_aside_notes(grid: Grid, heads: Headers, layout: Layout) -> None:
    rows = layout.rows
    numbers = rows[heads.numeric[rows]]
    wordy = rows[~heads.numeric[rows]]
    some = heads.kinds[numbers[:: len(numbers) // 500 + 1]]
    tally = np.array([(some == kind).sum(axis=0) for kind in (TEXT, DATE, NUMBER)])
    usual = np.where(tally.any(axis=0), NUMBER - tally[::-1].argmax(axis=0), EMPTY)
    kinds = heads.kinds[wordy]
    first = (kinds != EMPTY).argmax(axis=1)
    codes = grid.codes[wordy, first]
    # A sex or a date alone on its row is a fish that was not measured.
    alone = (heads.filled[wordy] == 1) & (kinds.max(axis=1, initial=0) > MISSING)
    for column in np.unique(first[alone]):
        alone &= (first != column) | ~np.isin(codes, grid.codes[numbers, column])
    in_numbers = ((kinds == TEXT) & (usual >= DATE)).any(axis=1)
    marked = np.array([str(cell).startswith(("#", "```")) for cell in grid.cells.cell[codes]], bool)
    at_foot = wordy > numbers.max(initial=0)
    if (usual > MISSING).sum() < 2:  # in one column, a word among numbers is more likely a slip
        alone &= at_foot | (grid.cells.kind[codes] == DATE) | (heads.filled[wordy - 1] == 0)
    notes = wordy[(alone | in_numbers & at_foot | marked & (kinds > MISSING).any(axis=1))]
    notes = notes if numbers.size else wordy[:0]
    summaries = numbers[summary_rows(grid, numbers, usual)] if numbers.size else numbers
    if summaries.size:  # what follows a total, and is no fish, is a note on it
        notes = np.union1d(notes, wordy[(wordy > summaries[-1]) & at_foot])
    keep = np.ones(len(grid.codes), bool)
    for fate, noun, chosen in (("note", "note", notes), ("summary", "summary row", summaries)):
        if chosen.size:
            layout.aside[fate] = chosen
            keep[chosen] = False
            shown = (f"{row + 1} ({str(_first(grid, row))[:30]!r})" for row in chosen[:6])
            rest = f" and {len(chosen) - 6} more" if len(chosen) > 6 else ""
            layout.notes.append(f"Skipped {counted(len(chosen), noun)}: row {listed(shown)}{rest}.")
    layout.rows = rows[keep[rows]]
    titles = [*layout.aside.get("above the header", [])[-1:], *wordy[alone & ~at_foot][:500]]
    if grid.sheets:
        layout.titles = dict(grid.sheets)
    elif len(titles) > 1 and layout.rows.size and titles[0] < layout.rows[0]:
        layout.titles = {row: _first(grid, row) for row in titles}


def _first(grid: Grid, row: int) -> Any:
    return next(cell for cell in grid.row(row) if cell != "")


def _check_widths(grid: Grid, heads: Headers, layout: Layout) -> None:
    if layout.header >= len(grid.widths):
        return
    width = max(grid.widths[row] for row in layout.aside["header"] if row < len(grid.widths))
    beyond = (heads.kinds[layout.rows, width:] != EMPTY).sum(axis=1)
    if not beyond.any():
        return
    ids = grid.codes[layout.rows, 0]
    unique = grid.delimiter != "," and len(np.unique(ids)) == len(ids) > 3
    if unique and beyond.mean() > 0.9 and width + 1 == len(layout.parts):  # as R writes row names
        layout.parts = [["row"], *layout.parts[:-1]]
        layout.notes.append("Took the first column, which has no heading, as the rows' names.")
        return
    advice = "If commas are both separator and decimal mark, save it with semicolons or as .xlsx."
    raise DataError(
        f"Row {spans(layout.rows[beyond > 0][:1] + 1)} has more cells than the header has names. "
        + (advice if grid.delimiter == "," else "Look there for a doubled separator or a gap.")
    )
