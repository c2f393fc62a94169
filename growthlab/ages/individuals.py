"""Fish that were measured more than once: each has an Linf and a K of its own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows
from ..core.curve import GrowthCurve
from ..core.result import Interval, Result
from ..curves import vbgf
from ..fitting import verdicts
from ..fitting.mixed import Mixed, MixedModel
from ..fitting.settings import Bounds, Constraints, Values
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from .curve_fit import Fit, fit
from .models import MODELS
from .slips import blaming_slips, slipped_lengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 5  # fish with two or more lengths
NO_LINF = "The growth of single fish hardly slows here, so they show no Linf. Add older fish."
ROUGH_CV = 0.1  # a first guess at how much each parameter varies among fish
LARGEST_EXPONENT = 50  # keeps a wild trial from overflowing


class Trial(NamedTuple):
    """The mixed model with some means held, and the plain fit that it started from."""

    params: Values
    cost: float
    mixed: Mixed
    plain: Fit


class IndividualsFit(GrowthCurve):
    """The curve of the typical fish, and how much fish differ from it.

    Attributes
    ----------
    individuals : pandas.DataFrame
        Each fish's own Linf and K.
    spread : dict
        The s.d. of "Linf" and "K" among fish, their "correlation", and the "residual" s.d. of a
        length about its own fish's curve.
    plain : Fit
        The fit that takes each row as a new fish.
    """

    def __init__(
        self,
        best: Trial,
        fish: Array,
        ids: Array,
        constraints: Constraints,
        warnings: Iterable[str],
    ) -> None:
        mixed = best.mixed
        self.plain = best.plain
        self._fish = fish
        self._constraints = constraints
        own = mixed.mean[:2] + mixed.departures
        self.individuals = pd.DataFrame(own, pd.Index(ids, name="fish"), ["Linf", "K"])
        sd_Linf, sd_K = np.sqrt(mixed.between.diagonal()).tolist()
        self.spread = {
            "Linf": sd_Linf,
            "K": sd_K,
            "correlation": float(mixed.between[0, 1] / (sd_Linf * sd_K or np.inf)),
            "residual": float(mixed.residual_sd),
        }
        super().__init__(
            best.params,
            covariance=mixed.covariance,
            dof=len(ids) - 1,
            n=len(ids),
            warnings=warnings,
            units=self.plain.units,
        )
        self.warnings += verdicts.on_estimates(
            self.plain.problem, self.params, self.stderr, self.plain.largest
        )
        self.warnings += constraints.on_bounds(self.params)
        self._check_above_zero(self.plain.largest)
        if not mixed.converged:
            text = "The fit did not settle. Most fish may have too few lengths."
            self.warnings.append(Message("not_converged", text))

    def _limits(self) -> dict[str, Interval]:
        limits = super()._limits()
        return {name: self._constraints.limits(name, *pair) for name, pair in limits.items()}

    def predict(self, ages: ArrayLike) -> Array:
        """The length of the typical fish at these ages, in the units of the data."""
        return vbgf(ages, **self.params)

    def _age_range(self) -> tuple[float, float]:
        return self.plain.age.min(), self.plain.age.max()

    def title(self) -> str:
        return "von Bertalanffy curve of the typical fish, by a mixed model"

    def assumption(self) -> str:
        return (
            "The ages are right, and fast and slow growers were as likely to survive and be caught."
        )

    def table(self) -> pd.DataFrame:
        return super().table().assign(**{"s.d. among fish": pd.Series(self.spread)})

    def remarks(self) -> list[str]:
        return [
            f"{self.plain.n:,} lengths of {self.n:,} fish. Among fish, Linf and K have a "
            f"correlation of {self.spread['correlation']:.2f}. A length lies about "
            f"{figure(self.spread['residual'], 3)} from its own fish's curve."
        ]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each fish's lengths, and the curve of the typical fish.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.ages import plot_histories

        ages = np.linspace(*self._age_range(), 200)
        rows = self._fish, self.plain.age, self.plain.length
        labels = self.measured_in.axis_labels(unit)
        return plot_histories(ax, *rows, (ages, self.predict(ages)), "typical fish", labels)

    def _facts(self) -> dict[str, object]:
        return {"spread": self.spread}

    def parts(self) -> dict[str, Result]:
        return {"plain": self.plain}


@recorded("individuals")
def fit_individuals(
    fish: ArrayLike,
    age: ArrayLike,
    length: ArrayLike,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> IndividualsFit:
    """Fit von Bertalanffy's curve to repeated or back-calculated lengths, by a mixed model.

    Linf and K vary among fish as a pair of normal variables, and t0 is shared. The estimates are
    by maximum likelihood.

    Parameters
    ----------
    fish : array
        The id of each row's fish.
    age : array
        In any unit of time. K is then per that unit.
    length : array
        In any unit. Linf is then in that unit.
    start, fixed, bounds : dict, optional
        As for ``gl.fit``, in the units of the data. They apply to the typical fish: single fish
        still vary around a value that is held.

    Returns
    -------
    IndividualsFit
        The typical fish in ``params``, with ``spread`` and ``individuals``.

    References
    ----------
    Lindstrom, M. J. and Bates, D. M. (1990). Nonlinear mixed effects models for repeated measures
    data. Biometrics 46: 673–687.

    Examples
    --------
    >>> import growthlab as gl
    >>> rows = gl.simulate.histories(Linf=60, K=0.25)  # simulated
    >>> low, high = gl.fit_individuals(rows.fish, rows.age, rows.length).intervals["K"]
    >>> low < 0.25 < high
    True
    """
    constraints = Constraints.of(MODELS["vbgf"].parameters, start, fixed, bounds)
    labels = np.asarray(fish, dtype=object)
    if labels.ndim != 1:
        raise DataError("fish must be one column, with an id in every row.")
    age = column(age, "age")
    length = column(length, "length")
    keep, warnings = complete_rows(fish=labels, age=age, length=length)
    numbers, ids = pd.factorize(labels[keep])
    rows = numbers, age[keep], length[keep]
    _require_repeats(numbers, age[keep])
    warnings += slipped_lengths(age[keep], length[keep], labels[keep])
    with blaming_slips(warnings):
        best = constraints.best(lambda held: _trial(*rows, constraints.start, held))
    return IndividualsFit(best, numbers, ids, constraints, warnings)


def _require_repeats(fish: Array, age: Array) -> None:
    distinct = pd.DataFrame({"fish": fish, "age": age}).drop_duplicates()
    ages_of_each = np.bincount(distinct["fish"], minlength=1)
    repeated = (ages_of_each > 1).sum()
    if repeated < FEWEST or ages_of_each.max() < 3:
        raise DataError(
            f"A curve for each fish takes {FEWEST} fish measured at two or more ages, and some at "
            f"three or more. There are {repeated}, and the most ages of one fish is "
            f"{ages_of_each.max()}. With two lengths each, use gl.grotag."
        )


def _trial(fish: Array, age: Array, length: Array, start: Values, held: Values) -> Trial:
    plain = fit(age, length, start=start, fixed=held)
    Linf, K, _ = plain.vector
    highest_Linf = verdicts.NO_ASYMPTOTE * plain.largest
    if Linf > highest_Linf:
        raise DataError(NO_LINF)
    if plain.rss < 1e-12 * length @ length:
        raise DataError("All the lengths lie on one curve, so the fish do not differ. Use gl.fit.")

    def curve(params: Array) -> tuple[Array, Array]:
        Linf, K, t0 = params.T
        to_go = np.exp(np.minimum(-K * (age - t0), LARGEST_EXPONENT))  # as a share of Linf
        slopes = [1 - to_go, Linf * to_go * (age - t0), -Linf * to_go * K]
        return Linf * (1 - to_go), np.column_stack(slopes)

    scale = ROUGH_CV * np.array([Linf, K, 1 / K])
    try:
        mixed = MixedModel(curve, length, fish, scale, plain.problem.free).fit(plain.vector)
    except np.linalg.LinAlgError:
        worst = np.abs(plain.residuals).argmax()
        raise DataError(
            "No curve for each fish could be fitted. Check the length that is furthest from the "
            f"rest: {length[worst]:g}, at age {age[worst]:g}."
        ) from None
    params = dict(zip(plain.params, mixed.mean.tolist(), strict=True))
    if not (0 < params["Linf"] < highest_Linf and params["K"] > 0):
        raise DataError(NO_LINF)
    return Trial(params, mixed.deviance, mixed, plain)
