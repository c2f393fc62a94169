"""Growth from lengths alone on real stocks, against the curve that their ages give.

The ages are hidden and the lengths are fitted with no settings. The data are third-party, and
`index.csv` among them credits each source.
"""

from multiprocessing import Pool
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.lfq.likelihood.population import GROUP_YEARS, Prediction

from .timing import line, public

# The model, its priors and its warnings were chosen on these sources. The rest are held out.
CHOSEN_ON = ("ns_", "norway_haddock", "sablefish", "mosquitofish")
GOOD = 0.3  # the error in growth of a good fit
GROSS = 0.6


def stocks() -> pd.DataFrame:
    return pd.read_csv(public("aged_stocks") / "index.csv", index_col="stock")


def lengths_of(name: str) -> gl.lfq.Sample:
    fish = pd.read_csv(public("aged_stocks") / f"{name}.csv").query("count > 0")
    width = stocks().class_width[name]
    classes = np.floor(fish.length / width).astype(int)
    counts = fish.groupby([classes, "date"])["count"].sum().unstack(fill_value=0)
    counts = counts.reindex(range(classes.min(), classes.max() + 1), fill_value=0)
    return gl.lfq.Sample((counts.index + 0.5) * width, counts, pd.to_datetime(counts.columns))


def growth_error(name: str, Linf: float, K: float) -> float:
    """Both curves start at the reference length of the young fish, and grow for up to a year."""
    stock = stocks().loc[name]
    length = gl.curves.vbgf(stock.age_5pc, stock.ref_Linf, stock.ref_K, stock.ref_t0)
    years = min(1, stock.age_95pc - stock.age_5pc)
    found = (Linf - length) * -np.expm1(-K * years)
    reference = (stock.ref_Linf - length) * -np.expm1(-stock.ref_K * years)
    return float(found / reference - 1)


def curve_as_caught(fit: gl.lfq.LengthFit) -> dict[str, float]:
    """The curve through the model's own mean lengths at age in the catch, weighted by their fish.

    The reference is made in just this way, from fish that the gear has selected. So the gap from
    the fit is what selection and the seasons would do to it, if the model were right.
    """
    catch = fit.posterior.catch
    trial = fit.found[0].unknowns[None]
    prediction = Prediction(fit.posterior.population, trial)
    counts = prediction.by_cohort()[0]
    born = (fit.posterior.population.births(trial) + prediction.latest_year)[0]
    years = GROUP_YEARS[: prediction.age_groups]
    age = (catch.times[:, None] - born)[..., None] + np.cumsum(years) - (years + 1) / 2
    fish = counts.sum(axis=-1)
    seen = fish > 0.001
    mean_length = (counts @ catch.mids)[seen] / fish[seen]
    return gl.fit(age.reshape(fish.shape)[seen] + 1, mean_length, weights=fish[seen]).params


def judged(name: str) -> dict[str, Any]:
    stock = stocks().loc[name]
    sample = lengths_of(name)
    both = gl.analyse(sample)
    assert isinstance(both, gl.lfq.LengthFit) and both.elefan
    informed = gl.lfq.fit(sample, likely_Linf=stock.lookup_Linf, max_age=stock.lookup_max_age)
    row = {"stock": name, "pulses": both.pulses}
    for label, fit in {"error": both, "informed": informed, "ELEFAN": both.elefan}.items():
        row[label] = growth_error(name, fit.params["Linf"], fit.params["K"])
    as_caught = curve_as_caught(both)
    row["as caught"] = growth_error(name, as_caught["Linf"], as_caught["K"])
    if stock.ref_Linf_determined:
        truth = {"Linf": stock.ref_Linf, "K": stock.ref_K}
        for key, value in (truth | {"phi_prime": gl.phi_prime(**truth)}).items():
            lower, upper = both.intervals[key]
            row[f"holds {key}"] = float(lower <= value <= upper)
        row["K's limits, upper / lower"] = both.intervals["K"][1] / both.intervals["K"][0]
    return row | kinds_of(both)


def kinds_of(fit: gl.Result) -> dict[str, str]:
    return {
        "warnings": " ".join(warning.kind for warning in fit.warnings),
        "notes": " ".join(getattr(note, "kind", "") for note in fit.notes),
    }


def summarise(table: pd.DataFrame) -> None:
    error = table.error.abs()
    good = error <= GOOD
    silent = table.warnings == ""
    line("median error in growth", f"{error.median():.0%}", "at most 18%")
    line("  with a looked-up Linf and oldest age", f"{table.informed.abs().median():.0%}")
    line("  by ELEFAN", f"{table.ELEFAN.abs().median():.0%}")
    line("too fast", f"{(table.error > 0).sum()} of {len(table)}", "at most two thirds")
    line("  as the model says that the catch shows it", f"{(table['as caught'] > 0).sum()}")
    signed = table.loc[good, ["error", "as caught"]].median()
    line("median bias of the good fits, and as caught", "{:+.0%}, {:+.0%}".format(*signed))
    line("good fits", f"{good.sum()} of {len(table)}")
    line("good fits with no warning", f"{(good & silent).sum()} of {good.sum()}", "at least half")
    line("bad fits with no warning", f"{(~good & silent).sum()} of {(~good).sum()}")
    line("over 60% out with no warning", f"{((error > GROSS) & silent).sum()}", "none")
    for column, held in table.filter(like="holds").items():
        line(f"the interval {column}", f"{held.sum():.0f} of {held.count()}", "at least 80%")


def by_message(table: pd.DataFrame, is_bad: pd.Series) -> pd.DataFrame:
    """How many good fits and bad fits have each kind of warning and note."""
    kinds = (table.warnings + " " + table.notes).str.get_dummies(" ")
    kinds["all fits"] = 1
    return kinds.groupby(is_bad.map({False: "good", True: "bad"})).sum().T


def main() -> None:
    with Pool() as pool:
        table = pd.DataFrame(pool.map(judged, stocks().index, 1)).set_index("stock")
    print(table.drop(columns="notes").round(2).to_string())
    chosen_on = table.index.str.startswith(CHOSEN_ON)
    for title, part in {"Chosen on": chosen_on, "Held out": ~chosen_on, "All": slice(None)}.items():
        print(f"\n{title}")
        summarise(table[part])
    print(by_message(table, table.error.abs() > GOOD))


if __name__ == "__main__":
    main()
