"""Varied simulated populations with a known truth, for the length-frequency benchmark."""

from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl


def drawn(kind: str, seed: int) -> tuple[dict[str, float], gl.lfq.Sample]:
    """The true Linf and K, and the samples, of a "plain", "hard" or "rough" population.

    Plain fish differ in Linf and birth date. Hard ones differ in K too, are born over twice as
    long, are caught unevenly, and escape the gear when large. Rough ones may have any of those
    faults, and seasons, schools, other mortalities, and fewer or longer-spaced samples.
    """
    rng = np.random.default_rng([seed, len(kind), ord(kind[0])])
    between = rng.uniform
    K = float(np.exp(between(np.log(0.12), np.log(2))))
    truth = {"Linf": 22 * K**-0.75 * float(rng.lognormal(0, 0.15)), "K": K}
    options: dict[str, Any] = {
        "t_anchor": between(0, 1),
        "Linf_cv": between(0.05, 0.1),
        "birth_sd": between(1, 1.5) / 12,
        "second_pulse": between(0.25, 0.5) * (seed % 2),
        "pulse_gap": between(0.38, 0.62),
        "year_class_sd": between(0.3, 0.7),
        "F": 1.5 * K * between(0.5, 1),
        "gear": (between(0.2, 0.35), np.inf),
        "fish": int(rng.choice([100, 200, 300])),
    }
    faults = {
        "K_cv": 0.15,
        "birth_sd": 2 * options["birth_sd"],
        "patchiness": between(0.3, 0.7),
        "gear": (options["gear"][0], between(0.65, 0.9)),
    }
    if kind == "hard":
        options |= faults
    if kind == "rough":
        options |= {name: value for name, value in faults.items() if between() < 0.4}
        options |= {"C": between(0.3, 1) * (between() < 0.5), "ts": between(0, 1)}
        options |= {
            "schooling": between(0, 0.7),
            "M": K * between(0.7, 2.5),
            "F": K * between(0, 3.5),
        }
        options["months"], options["every"] = rng.choice(
            np.array([(12, 1), (12, 2), (8, 1), (24, 2), (36, 3)])
        )
        options["fish"] = int(np.exp(between(np.log(60), np.log(1500))))
    return truth, gl.simulate.population(**truth, **options, seed=int(rng.integers(2**31)))


def noise(seed: int) -> gl.lfq.Sample:
    """Samples with no moving modes: one shape on every date, smooth or with modes that stay.

    There are 4 to 24 dates. Each class may be noisier than counting, and two in five have
    chance schools on each date.
    """
    rng = np.random.default_rng([seed, 99])
    mids, count = np.arange(4.5, 45), rng.choice([4, 6, 12, 12, 12, 24])
    dates = pd.date_range("2020-01-15", periods=count, freq=f"{max(30, 360 // count)}D")
    shapes = [
        mids ** rng.uniform(2, 6) * np.exp(-mids / rng.uniform(2.5, 5)),
        np.ones(len(mids)),
        sum(np.exp(-(((mids - m) / 2.5) ** 2) / 2 - m / 12) for m in rng.uniform(8, 38, 4)),
    ]
    chances = shapes[seed % 3] * rng.lognormal(0, rng.choice([0, 0, 0.3, 0.7]), (count, len(mids)))
    if seed % 5 < 2:
        schools = rng.normal(0, rng.uniform(0.3, 1.2), (count, 14))
        chances *= np.exp([np.interp(mids, np.linspace(4, 45, 14), row) for row in schools])
    counts = rng.multinomial(rng.choice([60, 200, 1000]), chances / chances.sum(axis=1)[:, None])
    return gl.lfq.Sample(mids, counts.T, dates)
