"""How near `gl.lfq.fit` and ELEFAN come to the truth, and whether they say when they do not.

These populations are simulated. `aged_stocks.py` has the real ones.
"""

from multiprocessing import Pool
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl

from .aged_stocks import GOOD, by_message, kinds_of
from .populations import drawn, noise
from .timing import PUBLIC, line, seconds

FRESH = range(60_000, 60_120)  # the method was tuned on seeds below 2,000
SHARED = PUBLIC.parent / "simulated"


def judged(kind: str, seed: int) -> list[dict[str, Any]]:
    """A row for each method on one population."""
    if kind == "noise":
        truth, sample = {"Linf": np.nan, "K": np.nan}, noise(seed)
    elif kind.startswith("shared"):
        row = pd.read_csv(SHARED / "truths.csv").iloc[seed]
        truth, sample = {"Linf": row.Linf, "K": row.K}, gl.lfq.read(SHARED / row.file)
    else:
        truth, sample = drawn(kind, seed)
    fit = gl.lfq.fit(sample)
    rows: list[dict[str, Any]] = [
        {
            "kind": kind,
            "method": method,
            "K": result.params["K"],
            "error": abs(result.params["K"] / truth["K"] - 1),
            "warned": bool(result.warnings),
        }
        for method, result in (("likelihood", fit), ("ELEFAN", gl.lfq.elefan(sample)))
    ]
    rows[0] |= kinds_of(fit)
    if kind != "noise":
        for name, value in (truth | {"phi_prime": float(gl.phi_prime(**truth))}).items():
            rows[0][f"holds {name}"] = float(
                fit.intervals[name][0] <= value <= fit.intervals[name][1]
            )
    return rows


def accuracy() -> None:
    jobs = [(kind, seed) for kind in ("plain", "hard", "rough", "noise") for seed in FRESH]
    if SHARED.is_dir():
        files = pd.read_csv(SHARED / "truths.csv").file
        jobs += [(f"shared {file.split('_')[0]}", place) for place, file in enumerate(files)]
    with Pool() as pool:
        table = pd.DataFrame([row for rows in pool.starmap(judged, jobs, 1) for row in rows])
    table["over 30% out"] = table.error > GOOD
    table["and no warning"] = table["over 30% out"] & ~table.warned
    table["no warning"] = ~table.warned
    groups = table.groupby(["kind", "method"], sort=False)
    shares = ["over 30% out", "and no warning", "no warning", *table.filter(like="holds")]
    summary = pd.concat(
        [groups.error.median().rename("median error"), groups[shares].mean()], axis=1
    )
    print("Per cent of simulated populations:", (100 * summary).round(1).to_string(), sep="\n")
    ours = table.query("method == 'likelihood' and kind != 'noise'")
    print(by_message(ours, ours["over 30% out"]))


def speed() -> None:
    def typical(months: int) -> float:
        samples = [
            gl.simulate.population(22 * K**-0.75, K, months=months, second_pulse=share)
            for K in (0.15, 0.5, 1.5)
            for share in (0, 0.4)
        ]
        return float(np.mean([seconds(lambda: gl.lfq.fit(s), 1) for s in samples]))  # noqa: B023

    year = typical(12)
    line("12 simulated samples", f"{year:.2f} s", "about 1 s")
    line("ten times the samples", f"{typical(120) / year:.1f} times the cost", "about 10")


def main() -> None:
    speed()
    accuracy()


if __name__ == "__main__":
    main()
