"""GROTAG (Francis 1988): how much a tagged fish of a given length grows in a year."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from ..checks import Array, DataError, column, complete_rows, known
from ..core.derived import amount
from ..core.result import Interval, Result
from ..fitting.diagnostics import SIGNIFICANT
from ..fitting.settings import Bounds, Constraints, Values
from ..fitting.settings import interval as checked_pair
from ..fitting.verdicts import POOR, at_bound
from ..messages import Message, offered
from ..output.calls import recorded
from ..output.display import figure, with_interval
from ..values.units import Units
from .faults import (
    ZEROS,
    about_zeros,
    intervals_of,
    refuse_swapped,
    slipped_recaptures,
    too_many_zeros,
)
from .grotag_groups import p_for_any_spread
from .grotag_model import PARAMETERS, TERMS, GrotagModel, Optimum, mean_increment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 10  # fish, and in each group
LONGEST_YEARS = 25  # intervals that are mostly longer must be in another unit
OUTLIER = 6  # standard deviations from the expected growth


class Grotag(Result):
    """Growth in a year at two lengths, and the scatter around it.

    g_alpha and g_beta are that growth. With groups, their names are like ``"g_alpha[F]"``. The
    s.d. of an increment is nu times its mean, with a measuring error s. On request there are m, a
    bias in measuring; p, the share of outliers; and u and w, the strength of the seasons and the
    time of year of fastest growth.

    Attributes
    ----------
    lengths : pair of float
        The two lengths, alpha and beta.
    fish : pandas.DataFrame
        The fish that were used.
    groups : pandas.Index
        The labels of their groups.
    negative_log_likelihood, aic : float
        Lower is better, among fits to the same fish.
    p_value : float or None
        That of the likelihood-ratio test that the groups grow alike, if there is one. It assumes
        the same scatter in all groups. The verdict rests on ``p_any_spread``, which does not.
    """

    def __init__(
        self,
        model: GrotagModel,
        best: Optimum,
        constraints: Constraints,
        p_value: float | None,
        warnings: Iterable[str],
    ) -> None:
        self._model = model
        self._best = best
        self._constraints = constraints
        self.fish = model.fish
        self.lengths = model.lengths
        self.groups = model.groups
        self.p_value = p_value
        self.negative_log_likelihood = best.cost
        self.aic = 2 * (best.cost + best.estimated)
        params = dict(zip(model.plain_names, best.vector.tolist(), strict=True))
        if "w" in params and "w" not in constraints.fixed and "w" not in constraints.bounds:
            params["w"] %= 1
        super().__init__(
            params,
            covariance=best.likelihood.covariance(best.vector),
            dof=len(self.fish) - best.estimated,
            n=len(self.fish),
            warnings=warnings,
            units=dict.fromkeys(model.rates, "speed") | {"s": "length", "m": "length"},
            measured_in=Units(time="years"),
        )
        self.warnings += constraints.on_bounds(params)
        self._tell_of_own_limits()
        self.warnings += [*self._if_imprecise(), *self._if_extrapolated(), *self._if_outliers()]

    def _tell_of_own_limits(self) -> None:
        """Name each estimate that a limit of the model, and not of the user, has stopped."""
        likelihood = self._best.likelihood
        for index in np.flatnonzero(likelihood.on_a_bound(self._best.vector)):
            name = list(self.params)[index]
            if name in self._constraints.bounds or name == "w":  # the year has no end
                continue
            value = self._best.vector[index]
            if likelihood.upper[index] - value < value - likelihood.lower[index]:
                self.warnings.append(at_bound(name, "upper", likelihood.upper[index]))
            elif name == "s":
                self.warnings.append(at_bound(name, "lower", likelihood.lower[index]))
            else:
                text = f"{name} sits on its bound of 0: these fish show no need for that term."
                self.notes.append(Message("on_bound", text))

    def _stopped(self) -> list[str]:
        """The bounded parameters that are on a limit, where the curvature gives no error."""
        on_a_bound = self._best.likelihood.on_a_bound(self._best.vector)
        names = np.array(list(self.params))[on_a_bound].tolist()
        return [name for name in names if name in self._constraints.bounds]

    def _limits(self) -> dict[str, Interval]:
        """Student's t, or the profile for an estimate on a bound, within what is allowed."""
        limits = super()._limits()
        for name in self._stopped():
            index = list(self.params).index(name)
            limits[name] = self._best.likelihood.profile(self._best.vector, index, np.nan, self.dof)
        for name, (low, high) in limits.items():
            if PARAMETERS[self._model.plain_names[name]].low == 0:
                low = max(low, 0)
            limits[name] = self._constraints.limits(name, low, high)
        return limits

    def _if_imprecise(self) -> list[Message]:
        rates = list(self._model.rates)
        unjudged = [*self._constraints.fixed, *self._stopped()]
        errors = [self.stderr[name] for name in rates if name not in unjudged]
        if all(error < POOR * self.params[rates[0]] for error in errors):
            return []
        text = "Growth is poorly determined. It takes more fish, or more time at liberty."
        return [Message("poorly_determined", text)]

    def _if_extrapolated(self) -> list[Message]:
        alpha, beta = self.lengths
        if self.fish["first"].min() <= alpha and beta <= self.fish["second"].max():
            return []
        text = "A reference length is outside the data. Choose lengths= within them."
        return [Message("outside_data", text)]

    def _if_outliers(self) -> list[Message]:
        expected = self.predicted()
        sd = np.hypot(self.params["nu"] * expected, self.params["s"])
        if "p" in self.params or not (np.abs(self._model.gain - expected) > OUTLIER * sd).any():
            return []
        remedies = [{"terms": [*self._model.terms, "outliers"]}]
        text = f"Some fish are far from the rest. Allow for them with {offered(remedies)}."
        return [Message("outliers", text, remedies)]

    def predicted(self) -> Array:
        """The growth that is expected of each of these fish, in the unit of their lengths."""
        return self._model.mean(self.params) + self.params.get("m", 0)

    def predict(self, first: ArrayLike, interval: ArrayLike, group: object = None) -> Array:
        """The length that a fish reaches after some time, with no seasons.

        Parameters
        ----------
        first : number or array
            Its length now, in the unit of the data.
        interval : number or array
            The time, in years.
        group : label, optional
            Its group, if there are several.

        Returns
        -------
        number or array
            In the unit of ``first``.
        """
        if len(self.groups) > 1:
            known(group, self.groups, "group")
        g_alpha = self.params[self._model.name_of("g_alpha", group)]
        g_beta = self.params[self._model.name_of("g_beta", group)]
        first = np.asarray(first, float)
        years = np.asarray(interval, float)
        return first + mean_increment(first, years, self.lengths, g_alpha, g_beta)

    def finding(self) -> list[str]:
        sentences = []
        for group in self.groups if len(self.groups) > 1 else [None]:
            told = []
            for rate, length in zip(("g_alpha", "g_beta"), self.lengths, strict=True):
                name = self._model.name_of(rate, group)
                unit = self.measured_in.size
                growth = with_interval(self.params[name], self.intervals[name], unit)
                told.append(f"a fish of {amount(length, unit)} grows {growth}")
            where = "" if group is None else f" in group {group}"
            sentences.append(f"In one year{where}, {', and '.join(told)}.")
        if self.p_value is not None:
            sentences.append(self._verdict(self.p_value))
        return sentences

    def title(self) -> str:
        alpha, beta = self.lengths
        lengths = f"{alpha:g} and {beta:g} {self.measured_in.size}".strip()
        return f"GROTAG: growth in a year, at lengths of {lengths}"

    def assumption(self) -> str:
        return (
            "Tagged fish grow as untagged ones do. A pause after tagging makes the growth rates "
            "too low."
        )

    def remarks(self) -> list[str]:
        remarks = [
            f"n = {self.n:,}, -ln L = {self.negative_log_likelihood:.1f}, AIC = {self.aic:.1f}",
            "This answers how much a fish of a given length will grow. It is no curve of length at "
            "age. nu is how much that growth varies among fish, and s is the error of measuring.",
        ]
        if self.p_value is not None:
            remarks.append(self._verdict(self.p_value))
        return remarks

    @cached_property
    def p_any_spread(self) -> float:
        """The P that the groups grow alike, each with its own scatter. NaN if there is no test."""
        if self.p_value is None:
            return np.nan
        return p_for_any_spread(self._model, self._best, self._constraints)

    def _verdict(self, classical_p: float) -> str:
        p = classical_p
        tests = f"likelihood ratio, assuming equal spread: P = {figure(p, 2)}"
        if not np.isnan(self.p_any_spread):
            p = self.p_any_spread
            tests = f"allowing for any spread: P = {figure(p, 2)}; {tests}"
        found = "differ" if p < SIGNIFICANT else "are not shown to differ"
        return f"The groups {found} ({tests})."

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each fish's growth against the growth that the fit predicts.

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
        from ..plots.fits import plot_tags

        return plot_tags(ax, self.predicted(), self._model.gain, unit or self.measured_in.size)

    def _facts(self) -> dict[str, object]:
        return {
            "aic": self.aic,
            "lengths": self.lengths,
            "p_value": self.p_value,
            "p_any_spread": self.p_any_spread,
        }


@recorded("grotag")
def grotag(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    lengths: Sequence[float] | None = None,
    terms: Sequence[str] = (),
    release: ArrayLike | None = None,
    group: ArrayLike | None = None,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> Grotag:
    """Fit the yearly growth of tagged fish at two lengths, by maximum likelihood.

    It answers how much a fish of a given length will grow, and how much that varies among fish.
    It gives no curve of length at age.

    Parameters
    ----------
    first, second : array
        Each fish's length at release and at recapture, in any unit.
    interval : array
        Its time at liberty, in years.
    lengths : pair of float, optional
        The two at which growth is given, in the unit of the data. By default, round values near
        the ends of the data.
    terms : list of str
        Any of "seasons", "outliers" and "bias".
    release : array, optional
        Each date of release in years, such as 2021.25. The seasons need it.
    group : array, optional
        A label for each fish. Groups get their own growth rates, and share all else.
    start, fixed, bounds : dict, optional
        As for ``gl.fabens``, such as ``fixed={"s": 0.5}``. Growth is in the unit of length per
        year, s and m are lengths, and w is a part of a year. A plain name such as "g_alpha"
        applies to every group. One such as "g_alpha[F]" applies to one, and if it is held or
        bounded, the groups are not tested against each other.

    Returns
    -------
    Grotag
        The growth g_alpha and g_beta, the scatter nu and s, and the parameters of any terms.

    References
    ----------
    Francis, R. I. C. C. (1988). Maximum likelihood estimation of growth and growth variability
    from tagging data. New Zealand Journal of Marine and Freshwater Research 22: 43–51.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.tags(Linf=60, K=0.25, Linf_cv=0)
    >>> fit = gl.grotag(simulated["first"], simulated["second"], simulated["years"], (20, 40))
    >>> round(fit.params["g_alpha"]), round(fit.params["g_beta"])
    (9, 4)
    """
    terms = [terms] if isinstance(terms, str) else list(dict.fromkeys(terms))
    for term in terms:
        known(term, TERMS, "term")
    columns = {"first": first, "second": second, "interval": intervals_of(interval)}
    if "seasons" in terms:
        if release is None:
            raise DataError("Seasons need the date of each release, and these data have none.")
        columns["release"] = release
    fish, warnings = _usable_fish(columns, group)
    sizes = fish["first"].to_numpy(), fish["second"].to_numpy()
    refuse_swapped(*sizes)
    if "outliers" not in terms:
        warnings += slipped_recaptures(*sizes)
    without_zeros = too_many_zeros(*sizes)
    if without_zeros:
        text = (
            f"{about_zeros(*sizes)} They were left out, and the fit allows for that. If those fish "
            "truly stopped growing, these rates hold only for the others."
        )
        warnings.append(Message(ZEROS, text))
        fish = fish[fish["first"] != fish["second"]]
        _require_enough(fish, " that changed in length")
    lengths = _reference_lengths(lengths, fish["first"].to_numpy())
    model = GrotagModel(fish, lengths, terms, without_zeros)
    constraints = model.constraints(start, fixed, bounds)
    best = model.fit(constraints)
    p_value = _test_groups(model, best, fixed or {}, bounds or {})
    return Grotag(model, best, constraints, p_value, warnings)


def _usable_fish(
    columns: dict[str, ArrayLike], group: ArrayLike | None
) -> tuple[pd.DataFrame, list[Message]]:
    """The complete rows, if they are enough, and a warning that counts the others."""
    values = {name: column(each, name) for name, each in columns.items()}
    values["group"] = np.zeros(len(values["first"])) if group is None else np.asarray(group, object)
    keep, warnings = complete_rows(**values)
    fish = pd.DataFrame(values)[keep]
    _require_enough(fish, "" if group is None else " in each group")
    if np.ptp(fish["second"] - fish["first"]) == 0:
        raise DataError("Every fish grew by the same amount. Check the two columns of lengths.")
    if fish["interval"].median() > LONGEST_YEARS:
        raise DataError(
            f"The intervals must be in years, and most are over {LONGEST_YEARS}. Are they days?"
        )
    return fish, warnings


def _require_enough(fish: pd.DataFrame, which: str) -> None:
    released = fish[fish["interval"] > 0].groupby("group")["first"].agg(["size", "std"])
    if released.empty or released["size"].min() < FEWEST or not released["std"].min() > 0:
        raise DataError(
            f"Too few fish: GROTAG needs at least {FEWEST} with time at liberty{which}, "
            "released at different lengths."
        )


def _reference_lengths(lengths: Sequence[float] | None, first: Array) -> tuple[float, float]:
    """The user's two lengths, checked, or round ones that enclose most of the fish."""
    if lengths is None:
        ends = np.percentile(first, [10, 90])
        if not np.ptp(ends):
            ends = np.percentile(first, [0, 100])
        decimals = 1 - int(np.floor(np.log10(np.ptp(ends))))  # two figures of their difference
        lengths = np.round(ends, decimals).tolist()
    alpha, beta = checked_pair(lengths, "lengths")
    if not 0 < beta - alpha < np.inf:
        raise DataError(f"lengths must be two different lengths, not {lengths!r}.")
    return alpha, beta


def _test_groups(model: GrotagModel, best: Optimum, fixed: Values, bounds: Bounds) -> float | None:
    """The likelihood ratio's P for one pair of growth rates in all groups, if that is allowed."""
    names_a_group = any(name not in PARAMETERS for name in [*fixed, *bounds])
    if len(model.groups) == 1 or names_a_group:
        return None
    pooled = GrotagModel(
        model.fish.assign(group=0), model.lengths, model.terms, model.without_zeros
    )
    alike = pooled.fit(pooled.constraints(None, fixed, bounds))
    dof = best.estimated - alike.estimated
    if not dof:
        return None
    return float(chdtrc(dof, 2 * max(alike.cost - best.cost, 0)))
