"""The answer, hint, meaning and usual mistakes of each exercise."""

from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.checks import Array
from growthlab.course.exercises import Exercise

MANY = pd.DataFrame({"age_years": 1.0, "length_cm": np.arange(20_000.0)})


def redraw(table: pd.DataFrame) -> pd.DataFrame:
    return table.sample(frac=1, replace=True)


def try_redraw(function: Any) -> Any:
    """The size of the new table and the share of rows that it repeats, in per cent."""
    new = function(MANY.copy())
    if not isinstance(new, pd.DataFrame):
        return new if new is None or new is ... else (0, 0)
    if not new.length_cm.isin(MANY.length_cm).all() or len(new) < 1000:
        return 1, 0
    return 100 * len(new) / len(MANY), 100 * new.length_cm.duplicated().mean()


def try_loop(function: Any) -> Any:
    """How many results it gives, and whether each came from a new sample of the table."""
    ages, seen = np.arange(1, 11, 0.2), []
    table = pd.DataFrame({"age_years": ages, "length_cm": gl.curves.vbgf(ages, 60, 0.3)})

    def estimate(new: pd.DataFrame) -> float:
        seen.append(new.length_cm)
        return float(np.sqrt(new.length_cm).mean())

    results = function(table.copy(), estimate)
    if results is None or results is ...:
        return results
    if not seen or not seen[-1].isin(table.length_cm).all():
        return 0, 0
    if len(seen) > 99 and seen[-1].nunique() < 10:  # each sample was drawn from the one before
        return 0, 1
    distinct = len(set(np.round(np.ravel(results), 9)))
    return min(np.size(results), 200), 1 + (distinct > np.size(results) / 2)


def repeated(times: int, draw: Any = redraw) -> Any:
    return lambda table, estimate: [estimate(draw(table)) for _ in range(times)]


def chained(table: pd.DataFrame, estimate: Any) -> list[float]:
    return [estimate(table := redraw(table)) for _ in range(200)]


def fitted(table: pd.DataFrame) -> gl.Fit:
    return gl.fit(table.age_years, table.length_cm)


def exercises() -> dict[str, Exercise]:
    age, length, fish = gl.datasets.load("croaker_means").to_numpy().T
    fit, plain = gl.fit(age, length, weights=fish), gl.fit(age, length).params
    Linf, K, _ = fit.params.values()
    snapper, grouper = (gl.datasets.load(f"simulated_{name}") for name in ("snapper", "grouper"))
    females, grouper_fit = fitted(snapper[snapper.sex == "F"]), fitted(grouper)
    limits = females.profile().intervals
    lower, upper = limits["Linf"]
    refits = grouper_fit.bootstrap(method="cases").samples
    at_4 = gl.curves.vbgf(4, *refits.to_numpy().T)

    def residuals(*params: float) -> Array:
        return length - gl.curves.vbgf(age, *params)

    def between(values: Any, *shares: float) -> Array:
        return np.percentile(values, shares or (2.5, 97.5))

    return {
        "3.1": Exercise(
            lambda *p: fish @ residuals(*p) ** 2,
            "Subtract the curve from `length`. Square that, multiply by `fish`, and use `np.sum`.",
            {
                "The weights are missing: multiply by fish.": lambda *p: sum(residuals(*p) ** 2),
                "Square the residuals only, not the weights.": lambda *p: sum(
                    (fish * residuals(*p)) ** 2
                ),
                "Square the residuals, or they cancel.": lambda *p: fish @ residuals(*p),
                "Square each residual before you add them up, not after.": lambda *p: (
                    (fish @ residuals(*p)) ** 2
                ),
                "Add the terms up with np.sum.": lambda *p: fish * residuals(*p) ** 2,
                "Multiply by `fish` inside np.sum, and not after it.": lambda *p: (
                    fish * sum(residuals(*p) ** 2)
                ),
            },
            cases=[(366, 0.3, -1.7), (400, 0.2, -3)],
            meaning="For Linf 366, K 0.3 and t0 -1.7, RSS is {} mm². A better curve has less.",
            given={"gl": gl, "age": age, "length": length, "fish": fish},
        ),
        "3.2": Exercise(
            gl.fit(age, length, weights=fish, fixed={"Linf": 420}).params["K"],
            "Move Linf to 420. Then move only K, and watch RSS above the picture.",
            {
                "That is the best K overall. With Linf at 420, a lower one is better.": K,
                "That is the K of lesson 01. Move the sliders to find the new one.": plain["K"],
                "With a higher Linf, K must go down, and not up. Watch RSS as you move it.": 1.2
                * K,
                "That is Linf. Give the value of K.": 420,
            },
            tolerance=0.08,
            meaning="K is about {} per year. That is half of the best K, and it fits almost "
            "as well.",
        ),
        "3.3": Exercise(
            gl.phi_prime(Linf / 10, K),
            "Use `np.log10`, and divide Linf by 10 to get cm.",
            {
                "Linf must be in cm, and the fit is in mm.": gl.phi_prime(Linf, K),
                "This index uses np.log10, not np.log.": gl.phi_prime(Linf / 10, K) * np.log(10),
                "Use np.log10, not np.log, and turn Linf from mm into cm.": (
                    gl.phi_prime(Linf, K) * np.log(10)
                ),
                "That is the fit of lesson 01. Use the weighted `fit`.": gl.phi_prime(
                    plain["Linf"] / 10, plain["K"]
                ),
                "A cm is 10 mm, and not 100.": gl.phi_prime(Linf / 100, K),
            },
            meaning="Phi-prime is {}. It is a logarithm: 0.3 more means twice the K at the "
            "same Linf.",
            given={"fit": fit},
        ),
        "3.4": Exercise(
            "linf",
            "Find the single parameter whose row has a P far below 0.05.",
            {
                "Sharing K hardly harms the fit: its P is large.": "k",
                "Sharing t0 hardly harms the fit: its P is large.": "t0",
                "The row for the same curve has a tiny P, so something differs.": "none",
            },
            meaning="Linf differs: the simulated females grow larger than the males.",
            retired='differs = "Linf"  # forcing the sexes to share it gives a very small P',
        ),
        "3.5": Exercise(
            upper,
            "Give `gl.fit` the two columns of `females`. Print `.profile()` of that fit, and "
            "look in "
            'the row "Linf", under "upper".',
            {
                "That is the lower limit.": lower,
                "That is the estimate. Give the upper limit.": females.params["Linf"],
                "That is the true value. Give the upper limit from the table.": 62,
                "Those are both limits. Give only the upper one.": (lower, upper),
                "That is the upper limit of K. Look in the row for Linf.": limits["K"][1],
                "That is the croaker. Fit the `females`.": fit.profile().intervals["Linf"][1],
                "That is both sexes together. Fit the `females`.": (
                    fitted(snapper).profile().intervals["Linf"][1]
                ),
            },
            tolerance=0.003,
            also=[
                gl.fit(females.age, females.length, error="multiplicative")
                .profile()
                .intervals["Linf"][1]
            ],
            meaning="{} cm. The interval holds the true Linf of 62 cm.",
        ),
        "3.6": Exercise(
            redraw,
            "Use `table.sample( )`, with `len(table)` and `replace=True` between the brackets.",
            {
                "Every fish comes exactly once, so nothing changes. Draw with `replace=True`.": (
                    lambda table: table
                ),
                "Draw `len(table)` rows, and draw them from `table`.": lambda table: table[:5],
                "Return the whole new table, with all its columns.": lambda table: table.length_cm,
            },
            tolerance=0.05,
            probe=try_redraw,
            meaning="The new sample is {}% as large as the old, and {}% of its rows are repeats.",
        ),
        "3.7": Exercise(
            repeated(200),
            "Start with `results = []` and `for repeat in range(200):`. Inside the loop, write "
            "`results.append(estimate(redraw(table)))`. The `return` lines up with the `for`.",
            {
                "You get only one result. `results = []` goes before the loop, `.append` "
                "inside it, "
                "and `return results` after it, in line with the `for`.": repeated(1),
                "The loop must run 200 times, and not 3.": repeated(3),
                "The loop must run 200 times, and not 20.": repeated(20),
                "The loop must run 200 times, and not 100.": repeated(100),
                "All your results are the same. Call `redraw(table)` inside the loop, and "
                "give that "
                "new table to `estimate`.": repeated(200, lambda table: table),
                "Call `estimate` on a redrawn `table`, and not `K_of`, `np.mean` or `females`.": (
                    lambda table, estimate: [1.0] * 200
                ),
                "Each sample must come from the first `table`. Give the new one another name.": (
                    chained
                ),
            },
            probe=try_loop,
            meaning="It gives {} estimates, each from a new sample. That is the whole bootstrap.",
        ),
        "3.8": Exercise(
            between,
            "Use `np.percentile` twice, with 2.5 and with 97.5. End with `return lower, upper`.",
            {
                "That is the middle 90%. Leave 2.5% at each end.": lambda x: between(x, 5, 95),
                "The upper limit is at 97.5, and not 95.": lambda x: between(x, 2.5, 95),
                "Give per cent: 2.5, and not 0.025.": lambda x: between(x, 0.025, 0.975),
                "Return the lower limit first.": lambda x: between(x, 97.5, 2.5),
                "Return both limits, at 2.5 and 97.5.": lambda x: between(x, 95),
            },
            cases=[(list(range(1001)),), (list(np.arange(200.0) ** 2),)],
            meaning="For the numbers from 0 to 1000, the middle 95% runs from {} to {}.",
        ),
        "3.9": Exercise(
            grouper_fit.predict(4),
            "Give `gl.fit` the two columns of `grouper`. The length is `grouper_fit.predict(4)`.",
            {
                "That is the croaker. Use `grouper_fit`.": fit.predict(4),
                "That is the snapper. Fit the columns of `grouper`.": females.predict(4),
                "That is Linf, or the length at a very great age. Use `.predict(4)`.": (
                    grouper_fit.params["Linf"]
                ),
                "That is the mean of the four fish of that age. Use the curve.": (
                    grouper.length_cm[grouper.age_years == 4].mean()
                ),
            },
            meaning="{} cm. That is below 46 cm, but it comes from only 48 fish.",
            given={"gl": gl, "grouper": grouper},
        ),
        "3.10": Exercise(
            lambda table: fitted(table).predict(4),
            'Copy the line of `K_of`, with `.predict(4)` in place of `.params["K"]`.',
            {
                "That is K. Return `.predict(4)`.": lambda table: fitted(table).params["K"],
                "That is Linf. Return `.predict(4)`.": lambda table: fitted(table).params["Linf"],
                "That is always the same fit. Fit `table`, and predict from that new fit.": (
                    lambda table: grouper_fit.predict(4)
                ),
                "That is the mean of the fish of age 4. Use the curve.": lambda table: (
                    table.length_cm[table.age_years == 4].mean()
                ),
            },
            cases=[(grouper,), (snapper[::3],)],
            meaning="For the groupers it gives {} cm, and it will work on any redrawn table.",
            given={"gl": gl},
        ),
        "3.11": Exercise(
            between(at_4),
            "Set `lengths = bootstrap(grouper, length_at_4)`. Then give `lengths` to `middle_95`.",
            {
                "That is the range of single fish. Bootstrap the estimate.": between(
                    grouper.length_cm
                ),
                "That is an interval for K. Use `length_at_4`, and not `K_of`.": between(refits.K),
                "That is the snapper. Bootstrap `grouper`.": females.band(4).iloc[0, 2:],
                "That is the estimate. Give its lower and upper limit.": grouper_fit.predict(4),
            },
            tolerance=0.03,
            meaning="From {} to {} cm. Any mean length in that range agrees with these data.",
        ),
        "3.12": Exercise(
            "c",
            "Is 46 cm inside your interval, or outside it?",
            {
                "The estimate is below 46 cm, but the interval reaches above it.": "a",
                "The estimate, and most of the interval, are below 46 cm.": "b",
            },
            meaning="The interval holds 46 cm, so more fish are needed. That is a result too.",
        ),
    }
