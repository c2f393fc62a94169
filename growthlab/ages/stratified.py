"""Growth from fish that were chosen for ageing by their length.

The likelihood is that of every measured fish. An aged fish counts as its age and its length, and
an unaged one as a mixture of all the ages. However the aged fish were picked from the lengths, that
choice then drops out.
"""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax

from ..checks import Array, DataError
from ..fitting import verdicts
from ..fitting.intervals import Estimated
from ..fitting.likelihood import Likelihood
from ..output.calls import remembered
from ..output.display import figure
from .curve_fit import Fit, fit
from .keys import aged_and_measured
from .models import ModelLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LENGTHS = 150  # distinct ones among the unaged fish; more are pooled in even classes


class StratifiedFit(Estimated):
    """A growth curve that allows for the design. `plain` is the fit that ignores it.

    `proportions` holds each age's share of the measured fish. The intervals are by the profile.
    """

    def __init__(self, plain: Fit, unaged: Array, notes: list[str]) -> None:
        self.plain, self.unaged, self.n = plain, unaged, plain.n + len(unaged)
        ages, problem = np.unique(plain.age), plain.problem
        shapes = [False, True] if min(plain.length.min(), unaged.min()) > 0 else [False]
        tried = [_likelihood(plain, unaged, skewed) for skewed in shapes]
        self._likelihood, self._vector, self.negative_log_likelihood = min(
            ((each, *each.best([start])) for each, start in tried), key=lambda found: found[2]
        )
        size = len(problem.names)
        self.covariance = self._likelihood.covariance(self._vector)[:size, :size]
        self.params = dict(zip(problem.names, map(float, self._vector), strict=False))
        shares = np.exp(log_softmax(np.r_[0, self._vector[size + 2 :]]))
        self.proportions = dict(zip(ages.tolist(), shares.tolist(), strict=True))
        self.dof, self.units = plain.dof, {p.name: p.unit for p in problem.parameters}
        self.warnings = notes + verdicts.on_estimates(
            problem, self.params, self.stderr, plain.largest
        )
        if np.isnan(list(self.stderr.values())).any():
            self.warnings.append("These data do not determine the curve. Use it only within them.")
        beyond = (unaged < 0.9 * plain.length.min()) | (unaged > 1.1 * plain.largest)
        if beyond.mean() > 0.01:
            self.warnings.append(
                f"{int(beyond.sum()):,} unaged fish are well outside the lengths that were aged. "
                "They may be of other ages, and then the curve is wrong. Age some of them."
            )

    @cached_property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The 95% limits of each estimate."""
        return {
            name: self._likelihood.profile(self._vector, at, self.stderr[name], self.dof)
            for at, name in enumerate(self.params)
        }

    def predict(self, ages: ArrayLike) -> Array:
        """Mean length at these ages."""
        return self.plain.definition.curve(np.asarray(ages, dtype=float), **self.params)

    def title(self) -> str:
        return f"{self.plain.title()}, allowing for the choice of fish to age"

    def remarks(self) -> list[str]:
        plain = ", ".join(f"{name} = {figure(x)}" for name, x in self.plain.params.items())
        return [
            f"{self.plain.n:,} aged fish, of {self.n:,} measured. The aged fish alone give {plain}."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The aged fish, with this curve and the one that ignores the design."""
        from ..plots.ages import plot_curves

        t = np.linspace(self.plain.age.min(), self.plain.age.max(), 200)
        curves = {"all measured fish": self.predict(t), "aged fish alone": self.plain.predict(t)}
        return plot_curves(ax, (self.plain.age, self.plain.length), t, curves, unit)


def _likelihood(plain: Fit, unaged: Array, skewed: bool) -> tuple[Likelihood, Array]:
    """Its parameters are the curve's, the spread and its power of length, and the ages' shares.

    Lengths at an age are normal, or if `skewed`, log-normal. The curve is their mean either way.
    """
    problem, cell, typical = plain.problem, plain.observed.cell, plain.length.mean()
    lengths, counts = np.unique(unaged, return_counts=True)
    if len(lengths) > MOST_LENGTHS:
        counts, edges = np.histogram(unaged, MOST_LENGTHS)
        lengths = (edges[1:] + edges[:-1]) / 2
    known, lengths = (np.log(each) if skewed else each for each in (plain.length, lengths))
    means, aged = plain.observed.means(y=known)
    within, size = np.bincount(cell, (known - means[cell]) ** 2), len(problem.names)
    change_of_scale = (known.sum() + lengths @ counts) * skewed

    def cost(params: Array) -> Array:
        mean = problem.predict(params[:, :size])
        share = np.maximum(mean / typical, 0.02)
        sd = np.exp(params[:, [size]]) * share ** params[:, [size + 1]]
        if skewed:
            sd = sd / (share * typical)
            mean = np.log(share * typical) - sd**2 / 2
        height = log_softmax(np.pad(params[:, size + 2 :], ((0, 0), (1, 0))), axis=1) - np.log(sd)
        of_aged = aged * height - (within + aged * (means - mean) ** 2) / (2 * sd**2)
        z = (lengths[:, None] - mean[:, None]) / sd[:, None]
        of_unaged = np.log(np.exp(height[:, None] - z**2 / 2).sum(axis=2) + 1e-300)
        return change_of_scale - of_aged.sum(axis=1) - of_unaged @ counts

    spread = np.sqrt(plain.rss / plain.dof)
    if spread < 1e-6 * typical:
        raise DataError("The aged fish lie exactly on a curve. This method needs single fish.")
    # A start with no asymptote lies so far out that the search would never come back.
    upper = np.where([p.asymptote for p in problem.parameters], 20 * plain.largest, problem.upper)
    limits = {p.name: (None, 2 * plain.largest) for p in problem.parameters if p.asymptote}
    near = fit(plain.age, plain.length, plain.definition, bounds=limits)
    scale = np.fmin(list(near.stderr.values()), problem.scale) / 3
    shares = np.full(len(aged) - 1, 1.0)
    return Likelihood(
        cost,
        np.r_[problem.lower, np.log(spread) - 4, 0, -25 * shares],
        np.r_[upper, np.log(spread) + 3, 1.5, 25 * shares],
        np.r_[scale, 0.05, 0.1, 0.2 * shares],
    ), np.r_[near.vector, np.log(spread), 0.7, np.log(aged[1:] / aged[0])]


@remembered
def fit_stratified(age: ArrayLike, length: ArrayLike, model: ModelLike = "vbgf") -> StratifiedFit:
    """Fit a curve to a random sample of fish, of which some were picked by length to be aged.

    Give every measured fish. A missing age means that it was not aged. Lengths at each age are
    taken to be normal or log-normal, whichever fits better, with a spread that may grow with
    length.
    """
    t, size, notes = aged_and_measured(age, length)
    aged = ~np.isnan(t)
    if aged.all():
        raise DataError(
            "Every fish has an age. To allow for the design, add the fish that were only measured, "
            "with their ages left empty."
        )
    return StratifiedFit(fit(t[aged], size[aged], model), size[~aged], notes)
