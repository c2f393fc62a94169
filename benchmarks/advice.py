"""How often advice is wrong, on simulated stocks; and its Z on real ones, against their ages.

The stocks are simulated fish by fish, and share no code with the model that `gl.advise` fits.
"""

import sys
from dataclasses import dataclass
from multiprocessing import Pool
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit

import growthlab as gl

from .aged_stocks import lengths_of, stocks
from .timing import line, public, seconds

FIRST_SEED = 50_000  # the method was designed on smaller seeds
STOCKS = 600
KINDS_OF_FISH = 60  # in one stock, each with its own Linf and K
STEPS = 400  # in age
AGED = 2000  # the real numbers at age are weights, which are scaled to this many fish


@dataclass(frozen=True)
class Case:
    """How a stock is simulated, and what its user tells `gl.advise`."""

    gear: str | None = "flat"
    gillnet: bool = False
    M_error: float = 0.35  # the s.d. of the logarithm of the user's M
    M_given: str = "guess"
    year_class_sd: float = 0.6
    M_falls: bool = False  # with length
    wide_ogive: bool = False
    C: float = 0.0
    fish: int = 3000
    one_day: bool = False
    aged_from_catch: bool = False
    fishing_before: float = 1.0  # F until two years ago, as a share of today's


CASES = {
    "M a best guess, year classes uneven": Case(),
    "the same with a gillnet, declared": Case(gillnet=True, gear="dome"),
    "a gillnet, and no gear given": Case(gillnet=True, gear=None),
    "a gillnet, declared as flat": Case(gillnet=True),
    "M from growth": Case(M_given="none"),
    "M known to 20%": Case(M_error=0.093, M_given="limits"),
    "M falls with length": Case(M_falls=True),
    "a wide ogive": Case(wide_ogive=True),
    "seasonal growth": Case(C=0.7),
    "year classes far more uneven": Case(year_class_sd=1.1),
    "a catch of 300": Case(fish=300),
    "one day's catch": Case(one_day=True),
    "aged fish taken from the catch": Case(aged_from_catch=True),
    "fishing tripled two years ago": Case(fishing_before=1 / 3),
}


class Stock:
    """Arrays have a row for each kind of fish, and a column for each age."""

    def __init__(self, case: Case, seed: int) -> None:
        self.case = case
        self.rng = rng = np.random.default_rng(seed)
        self.Linf = rng.uniform(25, 100)
        self.K = np.exp(rng.uniform(np.log(0.15), np.log(0.8)))
        self.M = self.K * rng.uniform(1.1, 2.2)
        self.Lm = self.Linf * rng.uniform(0.5, 0.7)
        self.ts = rng.uniform()
        L50 = self.Linf * rng.uniform(0.25, 0.55)
        width = L50 * (rng.uniform(0.4, 0.6) if case.wide_ogive else rng.uniform(0.08, 0.3))
        self.step = 8 / self.M / STEPS
        self.ages = self.step * (np.arange(STEPS) + 0.5)
        spread = rng.normal(size=(2, KINDS_OF_FISH, 1))
        spread = (spread - spread.mean(axis=1, keepdims=True)) / spread.std(axis=1, keepdims=True)
        own_Linf = self.Linf * (1 + rng.uniform(0.05, 0.13) * spread[0])
        own_K = self.K * (1 + 0.05 * spread[1])
        wave = case.C / (2 * np.pi) * np.sin(2 * np.pi * (np.r_[0, self.ages] - self.ts))
        self.lengths = own_Linf * -np.expm1(-own_K * (self.ages + wave[1:] - wave[0]))
        self.held = expit(np.log(19) * (self.lengths - L50) / width)
        if case.gillnet:
            self.held = np.exp(-0.5 * ((self.lengths / L50 - 1.25) / 0.22) ** 2)
        self.natural = np.full_like(self.lengths, self.M)
        if case.M_falls:
            self.natural = self.M * self.Lm / np.maximum(self.lengths, 0.1 * self.Linf)
        self.ratio = 4 ** rng.uniform(-1, 1)
        self.F = self.ratio * self.careful_F()

    def alive(self, F: float | np.ndarray, before: float = 1.0) -> np.ndarray:
        """With `before`, F was that share of today's until two years ago."""
        fished = np.cumsum(F * self.held, axis=1) - F * self.held / 2
        earlier = np.pad(fished, ((0, 0), (round(2 / self.step), 0)))[:, :STEPS]
        natural = np.cumsum(self.natural, axis=1) - self.natural / 2
        return np.exp(-self.step * (natural + fished - (1 - before) * earlier))

    def careful_F(self) -> float:
        def slope(F: float) -> float:
            ends = [F, F + 1e-5]
            yields = [f * np.sum(self.alive(f) * self.held * self.lengths**3) for f in ends]
            return float(yields[1] - yields[0])

        wanted = 0.1 * slope(0)
        return float(brentq(lambda F: slope(F) - wanted, 0, 60 * self.M, rtol=1e-3))

    def spawning_ratio(self) -> float:
        spawn = expit(np.log(19) * (self.lengths / self.Lm - 1) / 0.15) * self.lengths**3
        return float(np.sum(self.alive(self.F) * spawn) / np.sum(self.alive(0) * spawn))

    def samples(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A year's catch, and 200 aged fish. Fish are born once a year."""
        rng = self.rng
        strength = rng.lognormal(0, self.case.year_class_sd, int(self.ages[-1]) + 3)
        alive = self.alive(self.F, self.case.fishing_before)
        whole, part = np.divmod(self.ages, 1)
        # The year of the catch starts at this time after a birthday.
        start = rng.uniform()
        numbers = alive * strength[whole.astype(int) + (part >= start)]
        if self.case.one_day:
            numbers = numbers * (np.abs(part - start) <= max(self.step, 0.03))
        caught = numbers * self.held
        surveyed = (
            caught if self.case.aged_from_catch else self.alive(0) * (self.ages > 0.3 / self.K)
        )
        return self.fish(caught, self.case.fish), self.fish(surveyed, 200)

    def fish(self, numbers: np.ndarray, count: int) -> pd.DataFrame:
        picked = self.rng.choice(numbers.size, count, p=numbers.ravel() / numbers.sum())
        length = self.lengths.ravel()[picked] + self.rng.normal(0, self.Linf / 100, count)
        return pd.DataFrame({"age": self.ages[picked % STEPS], "length": np.abs(length)})


def advised(case: Case, seed: int) -> dict[str, Any]:
    stock = Stock(case, seed)
    caught, aged = stock.samples()
    guess = stock.M * stock.rng.lognormal(0, case.M_error)
    M = {"guess": guess, "limits": (guess / 1.2, guess * 1.2), "none": None}[case.M_given]
    row: dict[str, Any] = {"truth": stock.ratio, "verdict": None}
    try:
        growth = gl.fit(aged.age, aged.length, "somers" if case.C else "vbgf")
        catch = gl.lfq.Sample.from_fish(caught.length, width=round(stock.Linf / 30))
        advice = gl.advise(growth, None, M, catch, "cm", case.gear, stock.Lm, "years")
    except gl.DataError:
        return row | {"refused": True}
    low, high = advice.intervals["F / F0.1"]
    row["verdict"] = advice.verdict
    row["held"] = float(low <= stock.ratio <= high)
    row["Z error"] = advice.params["Z"] / (stock.M + stock.F) - 1
    row["SPR error"] = advice.params["SPR"] - stock.spawning_ratio()
    row["misfit"] = any(warning.kind == "misfitted_catch" for warning in advice.warnings)
    return row | by_ages(caught.age, stock.M + stock.F)


def by_ages(ages: pd.Series, Z: float) -> dict[str, float]:
    """Chapman and Robson's estimate from the ages of 300 fish of the catch."""
    try:
        found = gl.age_catch_curve(ages[:300])
    except gl.DataError:
        return {}
    low, high = found.intervals["Z"]
    return {"ages: error": found.params["Z"] / Z - 1, "ages: held": float(low <= Z <= high)}


def summary(rows: pd.DataFrame) -> dict[str, float]:
    """All in per cent. A refusal is no verdict."""
    above = rows.verdict == "above"
    below = rows.verdict == "below"
    shares = {
        "wrong": ((above & (rows.truth < 1)) | (below & (rows.truth > 1))).mean(),
        "called over 2.5": above[rows.truth > 2.5].mean(),
        "called under 0.4": below[rows.truth < 0.4].mean(),
        "held": rows.held.mean(),
        "no verdict": 1 - (above | below).mean(),
        "refused": rows.held.isna().mean(),
        "misfit": rows.misfit.mean(),
        "Z bias": rows["Z error"].median(),
        "Z error": rows["Z error"].abs().median(),
        "SPR bias": rows["SPR error"].median(),
        "SPR error": rows["SPR error"].abs().median(),
        "ages: error": rows["ages: error"].abs().median(),
        "ages: held": rows["ages: held"].mean(),
    }
    return {name: round(100 * share, 1) for name, share in shares.items()}


def simulated(names: list[str], count: int, first_seed: int = FIRST_SEED) -> pd.DataFrame:
    table = {}
    with Pool() as pool:
        for name in names:
            trials = [(CASES[name], first_seed + number) for number in range(count)]
            table[name] = summary(pd.DataFrame(pool.starmap(advised, trials)))
    return pd.DataFrame(table).T


def real(name: str) -> dict[str, Any]:
    """Z from a real stock's lengths and its reference curve, beside Z from its ages."""
    stock = stocks().loc[name]
    fish = pd.read_csv(public("aged_stocks") / f"{name}.csv")
    at_age = fish.groupby(np.floor(fish.age).clip(lower=0))["weight"].sum()
    counts = (AGED * at_age / at_age.sum()).round().astype(int)
    by_age = gl.age_catch_curve(np.repeat(at_age.index, counts))
    row: dict[str, Any] = {"stock": name, "by ages": by_age.params["Z"]}
    curve = {"Linf": stock.ref_Linf, "K": stock.ref_K}
    try:  # M only shapes the rise of the catch, so half of Z will do
        advice = gl.advise(curve, M=row["by ages"] / 2, catch=lengths_of(name), unit="years")
    except gl.DataError:
        return row | {"warnings": "refused"}
    low, high = advice.intervals["Z"]
    row["by lengths"] = advice.params["Z"]
    row["by catch curve"] = advice.catch_curve.params["Z"] if advice.catch_curve else np.nan
    row["held"] = float(low <= row["by ages"] <= high)
    kinds = [warning.kind for warning in advice.warnings if warning.kind != "unknown_gear"]
    return row | {"warnings": " ".join(kinds)}


def real_stocks() -> None:
    table = pd.DataFrame(map(real, stocks().index)).set_index("stock")
    print(table.round(2).to_string())
    errors = table[["by lengths", "by catch curve"]].div(table["by ages"], axis=0).sub(1).abs()
    for method, error in errors.items():
        line(f"median error of Z {method}", f"{error.median():.0%} on {error.count()}")
    line("the interval holds Z by ages", f"{table.held.sum():.0f} of {table.held.count()}")
    silent = (errors["by lengths"] > 0.3) & (table.warnings == "")
    line("over 30% out with no warning", f"{silent.sum()}")


def speed() -> None:
    caught, aged = Stock(Case(), FIRST_SEED).samples()
    growth = gl.fit(aged.age, aged.length)
    catch = gl.lfq.Sample.from_fish(caught.length)
    taken = seconds(lambda: repr(gl.advise(growth, catch=catch, Lm=growth.params["Linf"] / 2)))
    line("one advice", f"{taken:.2f} s", "under 0.5 s")


if __name__ == "__main__":
    names = list(CASES)
    print("Targets for the first: at most 6 wrong, at least 55 called over 2.5, and 90 held.")
    print("For the second: at most 6 wrong.")
    print(simulated(names[:2], STOCKS).to_string())
    print(simulated(names[2:], int(sys.argv[1]) if sys.argv[1:] else 200).to_string())
    speed()
    real_stocks()
