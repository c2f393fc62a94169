"""How often the reader warns of pooled groups, on simulated tables.

Run with `python -m benchmarks.groups`.
"""

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.checks import Value

SEEDS = 40
SEEDS_ALIKE = 200
# Linf, K and t0 of each sex. These cross at about the age of most fish, and part in the old.
CROSSING = {"F": (1272.0, 0.34, -1.6), "M": (1087.0, 0.65, -0.9)}
ALIKE = {"F": (1180.0, 0.44, -1.4), "M": (1180, 0.44, -1.4)}
SPREADS = ("even", "grows with length", "twice as wide in a rare sex")


def aged(
    seed: int, curves: dict[str, tuple[float, float, float]], spread: str = "even", n: int = 300
) -> pd.DataFrame:
    """Mostly young fish of two sexes, with three columns that have nothing to do with growth."""
    rng = np.random.default_rng(seed)
    is_male = rng.random(n) < (0.15 if spread == SPREADS[2] else 0.5)
    age = rng.gamma(2.8, 1.15, n).round(1)
    female, male = (gl.curves.vbgf(age, *curves[sex]) for sex in "FM")
    mean = np.where(is_male, male, female)
    sd: dict[str, Value] = {
        "even": 40,
        SPREADS[1]: 40 * (mean / 1000) ** 2,
        SPREADS[2]: np.where(is_male, 80, 40),
    }
    return pd.DataFrame(
        {
            "sex": np.where(is_male, "M", "F"),
            "age": age,
            "TL": rng.normal(mean, sd[spread]).round(),
            "boat": rng.choice(list("ABCDE"), n),
            "net": rng.integers(1, 9, n),
            "gear": rng.choice(["line", "trawl"], n, p=[0.9, 0.1]),
        }
    )


def is_warned(table: pd.DataFrame) -> bool:
    return any(warning.kind == "pooled_groups" for warning in gl.read(table).warnings)


def main() -> None:
    for spread in SPREADS:
        for n in (60, 300):
            found = sum(is_warned(aged(seed, CROSSING, spread, n)) for seed in range(SEEDS))
            false = sum(is_warned(aged(seed, ALIKE, spread, n)) for seed in range(SEEDS_ALIKE))
            print(
                f"Spread {spread}, {n} fish: warned of {found} of {SEEDS} that differ, "
                f"and of {false} of {SEEDS_ALIKE} that do not"
            )


if __name__ == "__main__":
    main()
