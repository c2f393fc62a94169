"""Values that are probably no measurement: codes for missing, slips of the pen, and mixed units.

They are named and kept. Only the user can look up the record.
"""

import contextlib
from collections.abc import Callable

import numpy as np

from ..ages.curve_fit import fit
from ..checks import Array, DataError, counted
from ..core.result import Result
from ..increments.fabens import fabens
from ..messages import Message, as_message, offered
from ..output.account import spans
from .column import SOME, Column
from .table import Table

CODES = (99, 99.9, 99.99, 888, 999, 999.9, 999.99, 8888, 9999, 99999)
TENFOLD = 6  # lengths this many times apart are nearer to a tenfold slip than to natural spread
FAR = 5  # robust standard deviations
GROSS = 2  # times: no fish is so far from the usual length by nature
NEGLIGIBLE = 0.02  # a smaller share of Linf or K does not matter, nor does half a standard error
MOST_NAMED = 3
MOST_SKIPPED = 20  # more rows than this are no slips, so skipping them is not offered


def likely_codes(table: Table, column: Column, values: Array, zero: Array | bool) -> Array:
    """Warn of nines that stand apart from the other values, and of zeros where `zero` is true."""
    coded = np.zeros(len(values), bool)
    present = [code for code in CODES if code in column.rough]
    largest = np.nanmax(column.rough[~np.isin(column.rough, CODES)], initial=0)
    for code in [0, *(code for code in present if code > 1.3 * largest > 0)]:
        if (rows := (values == code) & (zero if code == 0 else True)).any():
            coded |= rows
            table.codes[column.heading, code] = table.rows[rows] + 1
    if coded.any():
        _warn_of_codes(table)
    return coded


def _warn_of_codes(table: Table) -> None:
    """One warning, with one setting, for all the codes that have been found so far."""
    places = []
    codes: dict[str, list[float]] = {}
    for (heading, code), rows in table.codes.items():
        places.append(f"{heading!r} holds {code:g} in {counted(len(rows), 'row')} ({spans(rows)}).")
        codes.setdefault(heading, []).append(code)
    remedies = [{"na": {name: each[0] if len(each) == 1 else each for name, each in codes.items()}}]
    table.warnings = [each for each in table.warnings if as_message(each).kind != "likely_code"]
    advice = f"They were used as they stand. If they mean not measured, set {offered(remedies)}."
    table.warn("likely_code", " ".join([*places, advice]), remedies)


def name_outliers(
    table: Table,
    column: Column,
    values: Array,
    rows: Array,
    usual: Array,
    check: str = "records",
    matter: bool = True,
) -> None:
    """Name these rows, given what each might have been expected to hold.

    That is a warning if they `matter` to the answer or look like a slip, and otherwise a note.
    """
    if not rows.size:
        return
    with np.errstate(divide="ignore"):
        off = np.abs(np.log(values[rows] / usual))
    cells = " ".join(
        f"{table.where(rows[at], column)} holds {values[rows[at]]:g}, where about "
        f"{float(f'{usual[at]:.3g}'):g} is usual."
        for at in np.argsort(-off)[:MOST_NAMED]
    )
    noun = "row" if len(rows) == 1 else "rows"
    text = f"Far from the rest: {noun} {spans(table.rows[np.sort(rows)] + 1)}. {cells}"
    if np.median(off) > np.log(TENFOLD):
        text += " That may be a lost decimal mark, or a mix of mm and cm."
    text += f" Check the {check}, and correct what is wrong"
    remedies = []
    if len(rows) <= MOST_SKIPPED:
        remedies = [table.skipping(rows)]
        text += f", or set {offered(remedies)}"
    if matter or off.max() > np.log(GROSS):
        table.warn("outlying_rows", f"{text}.", remedies)
    else:
        table.note(Message("odd_rows", f"{text}. The curve is much the same either way.", remedies))


def _moves(fitted: Callable[[Array], Result], far: Array) -> bool:
    """Whether leaving out the `far` rows changes an estimate. `fitted` takes the rows to use."""
    if not far.any() or len(far) > 10 * SOME:
        return bool(far.any()) and far.mean() > 0.001
    try:
        everything = fitted(np.ones(len(far), bool)).params
        without = fitted(~far)
    except DataError:
        return True
    for name in ("Linf", "K"):
        value = without.params[name]
        if abs(everything[name] - value) > max(NEGLIGIBLE * value, without.stderr[name] / 2):
            return True
    return False


def among_ages(table: Table, columns: tuple[Column, Column], age: Array, length: Array) -> Array:
    """Ages that stand apart, and lengths far from those at like ages. Returns the other rows."""
    usable = ~np.isnan(age + length)
    usable &= ~likely_codes(table, columns[0], age, False)
    usable &= ~likely_codes(table, columns[1], length, age > 0) & (length > 0)
    usable[apart(table, columns[0], np.where(usable, age, np.nan), 3)] = False
    rows = np.flatnonzero(usable)
    if len(rows) < 12:
        _tenfold_steps(table, columns[1], rows[np.argsort(age[rows])], age, length)
        return usable
    t = age[rows]
    size = length[rows]
    some = slice(None, None, len(rows) // SOME + 1)
    ages, medians, fish = _medians(t[some], size[some])
    usual = np.interp(t, ages, medians)
    with contextlib.suppress(DataError):  # a median of few fish is steadied by the curve
        curve = fit(ages, medians, weights=fish).predict(t)
        few = (np.interp(t, ages, fish) < 5) | (t < ages[0]) | (t > ages[-1])
        usual = np.where(few & (curve > 0), curve, usual)
    # The spread may be even, or grow with length, so a fish must be far out on both scales.
    relative = np.log(size / usual)
    far = _is_far(size - usual) & _is_far(relative) | (np.abs(relative) > np.log(TENFOLD))
    far &= (np.abs(relative) > 0.25) & ((t >= ages[0]) | (size > usual))
    matter = _moves(lambda used: fit(t[used], size[used]), far)
    name_outliers(table, columns[1], length, rows[far], usual[far], matter=matter)
    usable[rows[far]] = False
    return usable


def _medians(age: Array, length: Array) -> tuple[Array, Array, Array]:
    """The median age and length, and the number of fish, at each age or in 25 bands of age."""
    edges = np.unique(age)
    if len(edges) > 40:
        edges = np.unique(np.quantile(age, np.arange(25) / 25, method="lower"))
    band = np.searchsorted(edges, age, "right") - 1
    rows = [band == at for at in range(len(edges))]
    ages, medians = np.array([(np.median(age[at]), np.median(length[at])) for at in rows]).T
    return ages, medians, np.bincount(band)


def _is_far(residuals: Array) -> Array:
    """The limit rises with the number of fish, since real scatter has long tails."""
    some = np.abs(residuals[:: len(residuals) // SOME + 1])
    spread = np.quantile(some, 0.8) / 1.28  # of a normal distribution
    return np.asarray(np.abs(residuals) > spread * (FAR + max(np.log(len(residuals) / 100), 0)))


def _tenfold_steps(table: Table, column: Column, rows: Array, age: Array, length: Array) -> None:
    ratio = length[rows[1:]] / length[rows[:-1]]
    # Very young fish can grow tenfold, but not without getting much older.
    jumps = (ratio < 1 / TENFOLD) | ((ratio > TENFOLD) & (age[rows[1:]] <= 2 * age[rows[:-1]]))
    for at in np.flatnonzero(jumps)[:1]:
        name_outliers(table, column, length, rows[[at + 1]], length[rows[[at]]])


def apart(table: Table, column: Column, values: Array, times: float) -> Array:
    """Warn of the values beyond a gap of this many times, on the side that has fewer rows."""
    distinct = np.unique(values[values > 0])
    gaps = np.flatnonzero(distinct[1:] > times * distinct[:-1])
    if "age" in table.roles.get(column.heading, ""):  # larvae may be far younger than the rest
        gaps = gaps[gaps >= max(3, len(distinct) - 3)]
    if not gaps.size or len(distinct) < 4:
        return gaps[:0]
    low, high = distinct[gaps[-1] : gaps[-1] + 2]
    above = np.flatnonzero(values >= high)
    below = np.flatnonzero((values > 0) & (values <= low))
    rows, usual = (above, low) if len(above) <= len(below) else (below, high)
    name_outliers(table, column, values, rows, np.full(len(rows), usual))
    return rows


def among_lengths(table: Table, column: Column, length: Array) -> None:
    """Codes, and lengths that stand apart from all the others."""
    apart(table, column, np.where(likely_codes(table, column, length, True), np.nan, length), 3)


def among_dates(table: Table, days: Array) -> None:
    """Warn of a few rows whose dates lie years from all the others."""
    distinct = np.unique(days[~np.isnan(days)])
    if len(distinct) < 4:
        return
    at = int(np.diff(distinct).argmax())
    sides = days <= distinct[at], days > distinct[at]
    few, rest = sorted(sides, key=np.count_nonzero)
    gap = distinct[at + 1] - distinct[at]
    if gap > max(730, np.ptp(days[rest])) and few.sum() < 0.03 * rest.sum():
        remedies = [table.skipping(few)]
        table.warn(
            "outlying_dates",
            f"The dates of {counted(int(few.sum()), 'row')} lie {gap / 365:.0f} years from all the "
            f"others. Check their year, and correct it or set {offered(remedies)}.",
            remedies,
        )


def among_increments(
    table: Table,
    columns: tuple[Column, Column],
    first: Array,
    second: Array,
    years: Array,
    power: int = 1,
) -> Array | None:
    """Codes, and second sizes far from the fit. Returns each row's relative misfit.

    Weights have a `power` of 3, and are judged by their cube roots.
    """
    coded = likely_codes(table, columns[0], first, True)
    if table.roles[columns[1].heading] == "second":
        coded |= likely_codes(table, columns[1], second, True)
    rows = np.flatnonzero(~coded & (years > 0) & (first > 0) & (second > 0))
    tenfold = np.abs(np.log(second[rows] / first[rows])) > power * np.log(TENFOLD)
    tenfold &= tenfold.mean() < 0.3 if rows.size else False  # fry in a pond can all do it
    name_outliers(table, columns[1], second, rows[tenfold], first[rows[tenfold]])
    rows = rows[~tenfold]
    if power == 1 and not tenfold.any():
        apart(table, columns[0], np.where(coded, np.nan, first), 3)
    as_read = second
    first = np.abs(first) ** (1 / power)
    second = np.abs(second) ** (1 / power)
    trusted = rows[:: len(rows) // SOME + 1]
    try:
        for _ in range(2):  # fit again without the worst tenth
            result = fabens(first[trusted], second[trusted], years[trusted])
            size = np.abs(result.residuals)
            trusted = trusted[size <= np.quantile(size, 0.9)]
    except DataError:
        return None
    usual = result.predict(first[rows], years[rows])
    gain = np.abs(usual - first[rows])
    misfit = second[rows] - usual
    # The scatter may grow with the increment, so a fish must be far out on both scales.
    relative = misfit / (gain + gain.mean() + 1e-9)
    far = _is_far(misfit) & _is_far(relative) & (np.abs(misfit) > 0.15 * usual) & (len(rows) >= 12)
    name_outliers(
        table,
        columns[1],
        as_read,
        rows[far],
        usual[far] ** power,
        "lengths and the time between them",
        _moves(lambda used: fabens(*(each[rows[used]] for each in (first, second, years))), far),
    )
    by_row = np.full(len(first), np.nan)
    by_row[rows[~far]] = 2 * relative[~far]
    return by_row
