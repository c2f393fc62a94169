"""GROTAG (Francis 1988): how much a tagged fish of a given length grows in a year."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc, exprel

from ..checks import Array, DataError, Value, column, complete_rows, known
from ..fitting.intervals import Estimated
from ..fitting.likelihood import Likelihood
from ..fitting.settings import interval as pair_of
from ..output.calls import remembered
from ..output.display import figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each further term, and the parameters that it brings.
TERMS = {"bias": ("m",), "outliers": ("p",), "seasons": ("u", "w")}
FEWEST = 10  # fish, and in each group


def mean_increment(
    first: Array, time: Value, lengths: Sequence[float], g1: Value, g2: Value
) -> Array:
    """Francis's formula, in a form that also holds where growth does not slow."""
    fall = (g1 - g2) / (lengths[1] - lengths[0])
    K = -np.log1p(-np.minimum(fall, 1 - 1e-12))
    return (g1 - fall * (first - lengths[0])) * time * exprel(-K * time) / exprel(-K)


class Grotag(Estimated):
    """Yearly growth g_alpha and g_beta at the two `lengths`, and the scatter around it.

    The s.d. of an increment is nu times its mean, with a measuring error s. On request there are
    m, a bias in measuring; p, the share of outliers; and u and w, the strength of the seasons and
    the time of year of fastest growth. With groups, names are like "g_alpha[F]".
    """

    def __init__(
        self, fish: pd.DataFrame, lengths: tuple[float, float], terms: list[str], notes: list[str]
    ) -> None:
        self.fish, self.lengths, self.n = fish, lengths, len(fish)
        self._codes, self.groups = pd.factorize(fish["group"], sort=True)
        labels = [f"[{group}]" if len(self.groups) > 1 else "" for group in self.groups]
        rates = [f"{name}{label}" for label in labels for name in ("g_alpha", "g_beta")]
        self._names = [*rates, "nu", "s", *(name for term in terms for name in TERMS[term])]
        likelihood, starts = self._likelihood()
        vector, self.negative_log_likelihood = likelihood.best(starts)
        self.covariance, self.dof = likelihood.covariance(vector), self.n - len(vector)
        self.params = dict(zip(self._names, vector.tolist(), strict=True))
        if "w" in self.params:
            self.params["w"] %= 1
        for name in {"nu", "s", "p", "u"} & self.params.keys():
            self.intervals[name] = max(self.intervals[name][0], 0), self.intervals[name][1]
        self.aic = 2 * (self.negative_log_likelihood + len(vector))
        self.units = dict.fromkeys(rates, "speed") | {"s": "length", "m": "length"}
        self.p_value: float | None = None  # of the test that the groups grow alike
        self.warnings = notes + self._doubts(rates)

    def _mean(self, params: dict[str, Any]) -> Array:
        rates = np.stack(np.broadcast_arrays(*list(params.values())[: 2 * len(self.groups)]), -1)
        g1, g2 = (rates[..., 0, 2 * self._codes + at] for at in (0, 1))
        time = self.fish["interval"].to_numpy()
        if "u" in params:
            start = self.fish["release"].to_numpy() - params["w"]
            wave = np.sin(2 * np.pi * (start + time)) - np.sin(2 * np.pi * start)
            time = time + params["u"] * wave / (2 * np.pi)
        return mean_increment(self.fish["first"].to_numpy(), time, self.lengths, g1, g2)

    def _likelihood(self) -> tuple[Likelihood, list[Array]]:
        gain, time = (self.fish["second"] - self.fish["first"]).to_numpy(), self.fish["interval"]
        rate, spread = max(np.abs(gain).sum() / time.sum(), 1e-9), gain.std()

        def cost(stack: Array) -> Array:
            params = dict(zip(self._names, stack.T[..., None], strict=True))
            mean, p = self._mean(params), params.get("p", 0)
            variance = (params["nu"] * mean) ** 2 + params["s"] ** 2
            misfit = (gain - mean - params.get("m", 0)) ** 2 / (2 * variance)
            usual = -misfit - np.log(2 * np.pi * variance) / 2
            if "p" in params:
                usual = np.log((1 - p) * np.exp(usual) + np.maximum(p, 0) / np.ptp(gain) + 1e-300)
            return np.asarray(-usual.sum(axis=1))

        # Each parameter's start, limits and rough standard error.
        table = {
            "g_alpha": (1.2 * rate, -np.inf, np.inf, rate / 10),
            "g_beta": (0.7 * rate, -np.inf, np.inf, rate / 10),
            "nu": (0.3, 0, 5, 0.05),
            "s": (spread / 4, spread / 1000, np.inf, spread / 30),
            "m": (0, -np.inf, np.inf, spread / 30),
            "p": (0.02, 0, 0.5, 0.01),
            "u": (0.5, 0, 1, 0.1),
            "w": (0, -1, 2, 0.05),
        }
        start, *limits = np.transpose([table[name.split("[")[0]] for name in self._names])
        peaks = (0, 0.25, 0.5, 0.75) if "w" in self._names else (0,)
        return Likelihood(cost, *limits), [
            np.where(np.equal(self._names, "w"), peak, start)
            * np.where(np.equal(self._names, "nu"), nu, 1)
            for peak in peaks
            for nu in (1, 0.2)
        ]

    def _doubts(self, rates: list[str]) -> list[str]:
        doubts = []
        if any(not self.stderr[name] < 0.5 * self.params[rates[0]] for name in rates):
            doubts.append(
                "Growth is poorly determined. It takes more fish, or more time at liberty."
            )
        if (
            self.lengths[0] < self.fish["first"].min()
            or self.lengths[1] > self.fish["second"].max()
        ):
            doubts.append("A reference length is outside the data. Choose lengths= within them.")
        nu, s, mean = self.params["nu"], self.params["s"], self.predicted()
        z = (self.fish["second"] - self.fish["first"] - mean) / np.hypot(nu * mean, s)
        if "p" not in self.params and np.abs(z).max() > 6:
            doubts.append(
                'Some fish are far from the rest. Allow for them with terms=["outliers"].'
            )
        return doubts

    def predicted(self) -> Array:
        """The growth that is expected of each of these fish."""
        params = {name: np.array([value]) for name, value in self.params.items()}
        return np.asarray(self._mean(params) + self.params.get("m", 0))

    def predict(self, first: ArrayLike, interval: ArrayLike, group: Any = None) -> Array:
        """The length that a fish of length `first` reaches after the interval, with no seasons."""
        if len(self.groups) > 1:
            known(group, self.groups, "group")
        label, start = f"[{group}]" * (len(self.groups) > 1), np.asarray(first, dtype=float)
        g1, g2 = self.params[f"g_alpha{label}"], self.params[f"g_beta{label}"]
        return start + mean_increment(start, np.asarray(interval, float), self.lengths, g1, g2)

    def title(self) -> str:
        return "GROTAG: growth in a year, at lengths of {:g} and {:g}".format(*self.lengths)

    def remarks(self) -> list[str]:
        remarks = [
            f"n = {self.n:,}, -ln L = {self.negative_log_likelihood:.1f}, AIC = {self.aic:.1f}",
            "This answers how much a fish of a given length will grow. It is no curve of length at "
            "age. nu is how much that growth varies among fish, and s is the error of measuring.",
        ]
        if self.p_value is not None:
            found = "differ" if self.p_value < 0.05 else "are not shown to differ"
            remarks.append(f"The groups {found} (likelihood ratio, P = {figure(self.p_value, 2)}).")
        return remarks

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Observed against predicted increments. `unit` is the unit of length."""
        from ..plots.fits import plot_tags

        gain = (self.fish["second"] - self.fish["first"]).to_numpy()
        return plot_tags(ax, self.predicted(), gain, unit)


@remembered
def grotag(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    lengths: Sequence[float] | None = None,
    terms: Sequence[str] = (),
    release: ArrayLike | None = None,
    group: ArrayLike | None = None,
) -> Grotag:
    """Fit growth rates to lengths at release and recapture, with `interval` in years.

    lengths: the two at which growth is given. By default, round values near the ends of the data.
    terms: any of "seasons", "outliers" and "bias".
    release: each date of release in years, such as 2021.25. The seasons need it.
    group: a label for each fish. Groups get their own growth rates, and share all else.
    """
    terms = [terms] if isinstance(terms, str) else list(dict.fromkeys(terms))
    for term in terms:
        known(term, TERMS, "term")
    columns = {"first": first, "second": second, "interval": interval}
    if "seasons" in terms:
        if release is None:
            raise DataError("Seasons need the date of each release, and these data have none.")
        columns["release"] = release
    values = {name: column(each, name) for name, each in columns.items()}
    values["group"] = np.zeros(len(values["first"])) if group is None else np.asarray(group, object)
    keep, notes = complete_rows(**values)
    fish = pd.DataFrame(values)[keep]
    sizes = fish[fish["interval"] > 0].groupby("group")["first"].agg(["size", "std"])
    if not len(sizes) or sizes["size"].min() < FEWEST or not sizes["std"].min() > 0:
        raise DataError(
            f"Too few fish: GROTAG needs at least {FEWEST} with time at liberty"
            f"{' in each group' * (group is not None)}, released at different lengths."
        )
    if np.ptp(fish["second"] - fish["first"]) == 0:
        raise DataError("Every fish grew by the same amount. Check the two columns of lengths.")
    if fish["interval"].median() > 25:
        raise DataError("The intervals must be in years, and most are over 25. Are they days?")
    if lengths is None:
        ends = np.percentile(fish["first"], [10, 90])
        ends = ends if np.ptp(ends) else np.percentile(fish["first"], [0, 100])
        lengths = np.round(ends, 1 - int(np.floor(np.log10(np.ptp(ends))))).tolist()
    pair = pair_of(lengths, "lengths")
    if not 0 < pair[1] - pair[0] < np.inf:
        raise DataError(f"lengths must be two different lengths, not {lengths!r}.")
    result = Grotag(fish, pair, terms, notes)
    if len(sizes) > 1:
        alike = Grotag(fish.assign(group=0), pair, terms, [])
        gain = max(alike.negative_log_likelihood - result.negative_log_likelihood, 0)
        result.p_value = float(chdtrc(2 * (len(sizes) - 1), 2 * gain))
    return result
