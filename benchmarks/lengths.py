"""How near `gl.lfq.fit` and ELEFAN come to the truth, and whether they say when they do not."""

from multiprocessing import Pool
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.west_brook import salmon

from .populations import drawn, noise
from .timing import PUBLIC, line, seconds

FRESH = range(60_000, 60_240)  # the method was tuned on seeds below 2,000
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
    if kind != "noise":
        for name, value in (truth | {"phi_prime": float(gl.phi_prime(**truth))}).items():
            rows[0][f"holds {name}"] = float(
                fit.intervals[name][0] <= value <= fit.intervals[name][1]
            )
    if kind == "plain" and seed < FRESH[80]:
        low, high = fit.bootstrap(progress=False).intervals["K"]
        rows[0]["bootstrap holds K"] = float(low <= truth["K"] <= high)
    return rows


def accuracy() -> None:
    jobs = [(kind, seed) for kind in ("plain", "hard", "rough", "noise") for seed in FRESH]
    if SHARED.is_dir():
        files = pd.read_csv(SHARED / "truths.csv").file
        jobs += [(f"shared {file.split('_')[0]}", place) for place, file in enumerate(files)]
    with Pool() as pool:
        table = pd.DataFrame([row for rows in pool.starmap(judged, jobs, 1) for row in rows])
    table["over 30% out"] = table.error > 0.3
    table["and no warning"] = table["over 30% out"] & ~table.warned
    table["no warning"] = ~table.warned
    groups = table.groupby(["kind", "method"], sort=False)
    shares = ["over 30% out", "and no warning", "no warning", *table.filter(like="holds")]
    summary = pd.concat(
        [groups.error.median().rename("median error"), groups[shares].mean()], axis=1
    )
    print("Per cent of simulated populations:", (100 * summary).round(1).to_string(), sep="\n")
    ours, theirs = (table[table.method == name].reset_index() for name in ("likelihood", "ELEFAN"))
    apart = (np.abs(np.log(ours.K / theirs.K)) > np.log(1.3)) & ~ours.warned
    nearer = int((ours.error < theirs.error)[apart].sum())
    line("they disagree, and ours has no warning", f"ours nearer in {nearer} of {apart.sum()}")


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


def real() -> None:
    """Public data, where the truth is mostly unknown."""
    samples = {name: gl.lfq.read(PUBLIC / f"{name}.csv") for name in ("alba", "synLFQ4")}
    for site, fish in (
        pd.read_csv(PUBLIC / "Mosquitofish.csv").query("sitenum in (2, 4, 9)").groupby("sitenum")
    ):
        samples[f"mosquitofish {site}"] = gl.lfq.read(fish, length="sl", width=2)
    samples |= west_brook()
    for name, sample in samples.items():
        print(f"\n{name}", gl.analyse(sample), sep="\n")


def west_brook() -> dict[str, gl.lfq.Sample]:
    """Salmon of the main stream in two runs of four years, each survey at its middle date."""
    fish = salmon(PUBLIC / "cdWB_electro0.RData")
    fish["date"] = pd.to_datetime(fish.survey_date)
    runs = {year: fish[fish.date.dt.year.between(year, year + 3)] for year in (1997, 2003)}
    return {
        f"West Brook salmon from {year}": gl.lfq.Sample.from_fish(run.length_mm, run.date, 5)
        for year, run in runs.items()
    }


def main() -> None:
    speed()
    accuracy()
    if PUBLIC.is_dir():
        real()


if __name__ == "__main__":
    main()
