"""How fast the reader is beside pandas, and how often it warns about real files."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl

from .timing import PUBLIC, line, seconds

ROWS = 200_000
# What each third-party file needs in order to be read. The other files there are results.
REAL: dict[str, dict[str, Any]] = {
    "Mosquitofish": {"age": "age2"},
    "WalleyeML": {"age": "BC.Age", "length": "BC.Len"},
    **{
        name: {"unit": "years"}
        for name in ("BluegillIL", "RBTroutKenai", "bonito_tags", "cleaned_tagging_data_for_bayes")
    },
}


def tables() -> Iterator[tuple[str, pd.DataFrame]]:
    """Simulated tables of each kind."""
    rng = np.random.default_rng(0)
    age = rng.uniform(1, 12, ROWS)
    length = 60 * (1 - np.exp(-0.25 * (age + 0.5))) * rng.lognormal(0, 0.06, ROWS)
    start = pd.Timestamp("2015-01-01") + pd.to_timedelta(rng.integers(0, 1500, ROWS), "D")
    days = rng.integers(30, 900, ROWS)
    later = length + (70 - length) * (1 - np.exp(-0.25 * days / 365)) + rng.normal(0, 1, ROWS)
    ids, sex = [f"F{n:06}" for n in range(ROWS)], rng.choice(["F", "M"], ROWS)
    ages = pd.DataFrame({"age": age.astype(int), "length": length.round(1)})
    yield "ages", ages
    yield "ages, every number different", pd.DataFrame({"age": age, "length": length})
    yield "ages with id, sex and weight", ages.assign(id=ids, sex=sex, weight=(length**3).round())
    tags = pd.DataFrame({"L1": length.round(1), "L2": later.round(1)})
    yield "tags with days", tags.assign(days=days)
    end = start + pd.to_timedelta(days, "D")
    yield "tags with id and two dates", tags.assign(tag=ids, released=start, recaptured=end)
    half = slice(ROWS // 2)
    both = {"date": [*start[half], *end[half]], "length": [*tags.L1[half], *tags.L2[half]]}
    yield "one row a capture", pd.DataFrame({"tag": ids[half] * 2, **both})
    yield "dated lengths", pd.DataFrame({"date": start, "length": ages.length})
    parts = {"year": start.year, "month": start.month, "day": start.day}
    yield "lengths by year, month and day", pd.DataFrame({**parts, "length": ages.length})
    clock = start + pd.to_timedelta(rng.integers(0, 86_400, ROWS), "s")
    yield "lengths with clock times", pd.DataFrame({"date": clock, "length": ages.length})
    long = pd.MultiIndex.from_product([pd.date_range("2010", periods=ROWS // 100), range(1, 101)])
    counts = pd.DataFrame({"count": rng.poisson(5, ROWS)}, long.set_names(["date", "length"]))
    yield "classes with counts", counts.reset_index()


def speed() -> None:
    for name, table in tables():
        text = table.to_csv(index=False).encode()
        ours = seconds(lambda: gl.read(text), 3)  # noqa: B023
        ratio = ours / seconds(lambda: pd.read_csv(io.BytesIO(text)), 5)  # noqa: B023
        line(f"{ROWS:,} rows: {name}", f"{ours:.2f} s, {ratio:.1f} times read_csv", "10 times")
    book = io.BytesIO()
    dict(tables())["ages with id, sex and weight"][:20_000].to_excel(book, index=False)
    ours = seconds(lambda: gl.read(book.getvalue()), 3)
    ratio = ours / seconds(lambda: pd.read_excel(io.BytesIO(book.getvalue()), engine="openpyxl"), 1)
    line("a workbook of 20,000 rows", f"{ours:.2f} s, {ratio:.2f} times read_excel", "under 1")
    fish, rng = next(tables())[1][:40], np.random.default_rng(0)
    for columns in (1_600, 16_000):
        markers = pd.DataFrame(rng.integers(0, 3, (40, columns))).add_prefix("snp")
        text = fish.join(markers).to_csv(index=False).encode()
        line(f"40 rows by {columns:,} columns", f"{seconds(lambda: gl.read(text), 1):.2f} s")  # noqa: B023


def alarms() -> None:
    """Every warning from reading and fitting the third-party files, for a reader to judge."""
    for path in sorted(PUBLIC.glob("*.csv")):
        if "restructured" not in path.stem and path.stem != "best_fits":
            result = gl.analyse(gl.read(path, **REAL.get(path.stem, {})))
            print(path.name, *result.warnings, sep="\n    ")


def main() -> None:
    speed()
    alarms()


if __name__ == "__main__":
    main()
