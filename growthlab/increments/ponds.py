"""Growth increments against their environment: the methods of de Graaf and Prein (2005).

Whatever the unit of the intervals, K in ``params`` and ``scenario`` is per year.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.lines import long_intervals, require_slowing
from ..ages.slips import blaming_slips
from ..checks import Array, DataError, known, number
from ..core.result import Interval, Picture, Result
from ..fitting.intervals import delta_method
from ..fitting.regression import INTERCEPT, Regression, regress
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.time import PER_YEAR
from ..values.units import length_factor
from .faults import check_recaptures
from .findings import Regrowth
from .pond_design import LENGTH, TO_GO, Design, beyond
from .records import Increments
from .validation import Validation, compared
from .weights import CUBE, grown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["gulland_holt", "direct_k", "days_to_reach", "PondFit", "Validation", "LENGTH", "TO_GO"]

LIKELY_K = (0.02, 30)  # per year: outside this range, the unit of time is probably wrong
FEWEST_TO_VALIDATE = 3  # records
FEW_CLUSTERS = 15  # with fewer, errors that allow for them are themselves uncertain

# What it takes to say that fish which were measured in the same month grew alike.
FEWEST_MONTHS = 5
RECORDS_A_MONTH = 3
TOO_NARROW = 2.5  # the times by which allowing for the months widens an error


class PondFit(Result):
    """A regression on growth increments. ``gulland_holt`` and ``direct_k`` make it.

    ``params`` holds Linf and K (per year) at the mean of each covariate, and ``table()`` the
    regression.

    Parameters
    ----------
    data : Increments
        The records, in any units.
    covariates : list of str
        The names of those to regress on.
    Linf : float or None
        A known value, in the unit of the lengths.
    direct : bool
        Whether the response is each record's own K, and not its growth rate.
    cluster : list of str, optional
        The covariates whose records are not independent.
    b : float
        For weights, the power in W = a L^b. Their b-th root stands for length, and Winf for Linf.

    Attributes
    ----------
    regression : Regression
        The coefficients, with their errors.
    y : array
        Its response.
    terms : dict
        Its terms.
    means : dict
        The mean of each covariate.

    Examples
    --------
    >>> import growthlab as gl
    >>> fit = gl.ponds.gulland_holt(gl.simulate.ponds(), ["manure"])  # simulated
    >>> fit.scenario(manure=120)["Linf"] > fit.scenario(manure=20)["Linf"]
    True
    """

    units = {"Linf": "length", "Winf": "length", "K": "rate"}

    def __init__(
        self,
        data: Increments,
        covariates: Sequence[str],
        Linf: float | None,
        direct: bool,
        cluster: Sequence[str] | None = None,
        b: float = CUBE,
    ) -> None:
        _require_records(data)
        self._weighed = data.size == "weight"
        self._final = "Winf" if self._weighed else "Linf"
        self._power = number(b, "b", above=1, below=5) if self._weighed else 1.0
        self.covariates = _names(covariates)
        self.cluster = _names(data.repeated if cluster is None else cluster)
        self.Linf = (
            None if Linf is None else number(Linf, self._final, above=0) ** (1 / self._power)
        )
        self.direct = direct
        self.unit = data.unit
        self._design = Design(self.covariates, self.Linf, direct, data.unit)
        lengths = self._as_lengths(data)
        faults = [] if self._weighed else check_recaptures(data.first, data.second)
        self._records, warnings = self._design.usable(lengths)
        self.y, self.terms = self._design.variables(self._records)
        clusters, few_clusters = _clusters(self._records, self.cluster)
        self.regression = self._regress(clusters)
        if Linf is None:
            with blaming_slips(faults):
                require_slowing(self.regression.coefficients[LENGTH])
        conditions = self._design.conditions(self._records)
        self.means = {name: float(values.mean()) for name, values in conditions.items()}
        super().__init__(
            self.scenario(),
            covariance=self._covariance(),
            dof=self.regression.dof,
            n=len(self.y),
            warnings=[*faults, *warnings, *few_clusters],
            measured_in=data.measured_in if self._weighed else None,
        )
        self.warnings += self._on_estimates()
        if cluster is None:
            self.warnings += self._if_dates_matter()
        self.carry(self._records)

    def _as_lengths(self, data: Increments) -> Increments:
        """The root of a weight is in proportion to length, so it has the same K."""
        if not self._weighed:
            return data
        root = 1 / self._power
        lengths = data._measured_as(data.first**root, data.second**root, None)
        lengths.notes = data.notes
        return lengths

    def _growth(
        self, coefficients: Mapping[str, float], conditions: Mapping[str, float]
    ) -> dict[str, float]:
        """The final size as the fish were measured, and K."""
        Linf, K = self._design.growth(coefficients, conditions).values()
        return {self._final: float(np.sign(Linf) * abs(Linf) ** self._power), "K": K}

    def _limits(self) -> dict[str, Interval]:
        """Those of Winf are found for its root, on which the line was fitted."""
        limits = super()._limits()
        if self._weighed:
            Winf = self.params["Winf"]
            ends = self.around(1, self.stderr["Winf"] / (self._power * Winf))
            low, high = Winf * np.maximum(ends, 0) ** self._power
            limits["Winf"] = (float(low), float(high))
        return limits

    def _regress(self, clusters: Sequence[Array]) -> Regression:
        return regress(self.y, self.terms, self._design.has_intercept, clusters=clusters)

    def _covariance(self) -> Array:
        """That of Linf and K, from that of the coefficients."""
        line = self.regression

        def estimates(vector: Array) -> list[float]:
            coefficients = dict(zip(line.coefficients, vector, strict=True))
            return list(self._growth(coefficients, self.means).values())

        covariance = delta_method(estimates, line.vector, line.covariance)
        # With two kinds of cluster, a variance can come out below zero. No error is then known.
        if min(*line.covariance.diagonal(), *covariance.diagonal()) < 0:
            estimated = [self.Linf is None, True]
            covariance[np.ix_(estimated, estimated)] = np.nan
        return covariance

    def _on_estimates(self) -> list[Message]:
        K = self.params["K"]
        warnings = []
        if not self.direct:
            warnings += long_intervals(K, self._records.years)
        slowest, fastest = LIKELY_K
        if not slowest < K < fastest:
            text = (
                f"K is {figure(K)} per year, which is unlikely for a fish. "
                f"Are the intervals really in {self.unit}?"
            )
            warnings.append(Message("doubtful_unit", text))
        if self.Linf is None:
            warnings += beyond(self._records, self._final_length)
        return warnings

    @property
    def _final_length(self) -> float:
        return float(self.params[self._final] ** (1 / self._power))

    def _if_dates_matter(self) -> list[Message]:
        release = self._records.release
        if release is None or not np.isfinite(release).all():
            return []
        codes, months = pd.factorize(np.floor(12 * release))
        if not FEWEST_MONTHS <= len(months) <= len(release) / RECORDS_A_MONTH:
            return []
        by_month = self._regress([codes]).stderr
        if all(by_month[name] < TOO_NARROW * self.regression.stderr[name] for name in self.terms):
            return []
        text = (
            "Fish that were measured at the same time grew alike, so these intervals are far too "
            "narrow. Name a column of the sampling period with cluster=."
        )
        return [Message("not_independent", text)]

    def scenario(self, **values: float) -> dict[str, float]:
        """Linf and K under some conditions.

        Parameters
        ----------
        **values : float
            Covariates by name, each in its unit in the data. The others take their mean.

        Returns
        -------
        dict
            Linf or Winf in the unit of the data, and K per year.
        """
        conditions = dict(self.means)
        for name, value in values.items():
            known(name, self.covariates, "covariate")
            conditions[name] = number(value, name)
        growth = self._growth(self.regression.coefficients, conditions)
        if min(growth.values()) <= 0:
            raise DataError("The regression predicts no growth under these conditions.")
        return growth

    @property
    def standardised(self) -> dict[str, float]:
        """Each coefficient in standard deviations (in root mean squares, if through the origin)."""
        spread = np.std if self._design.has_intercept else np.linalg.norm
        coefficients = self.regression.coefficients
        return {
            name: float(coefficients[name] * spread(values) / spread(self.y))
            for name, values in self.terms.items()
        }

    def sequential(self) -> pd.DataFrame:
        """The sum of squares that each term explains when they enter in the order given."""
        has_intercept = self._design.has_intercept
        centre = self.y.mean() if has_intercept else 0
        total = float(((self.y - centre) ** 2).sum())
        unexplained = total
        entered = {}
        sums = []
        for name, values in self.terms.items():
            entered[name] = values
            rss = regress(self.y, entered, has_intercept).rss
            sums.append(unexplained - rss)
            unexplained = rss
        squares = pd.Series([*sums, unexplained], index=[*self.terms, "unexplained"])
        return pd.DataFrame({"sum of squares": squares, "per cent": 100 * squares / total})

    def validate(self, data: Increments) -> Validation:
        """Compare the predictions with other records.

        Parameters
        ----------
        data : Increments
            Their times and lengths are converted to the units of the fit, where both units are
            known. Their covariates must be in the same units already.

        Returns
        -------
        Validation
        """
        _require_records(data)
        if (data.size == "weight") != self._weighed:
            raise DataError("The fit and these records must both be in length, or both in weight.")
        units = {data.measured_in.weight, self.measured_in.weight} - {None}
        if len(units) > 1:
            raise DataError("The fit and these records are in different units of weight.")
        lengths = _converted(self._as_lengths(data), self.measured_in.length)
        records, warnings = self._design.usable(lengths)
        if len(records) < FEWEST_TO_VALIDATE:
            raise DataError(
                f"Validation needs at least {FEWEST_TO_VALIDATE} records, "
                f"and there are {len(records)}."
            )
        observed, terms = self._design.variables(records)
        coefficients = self.regression.coefficients
        predicted = np.full(len(records), coefficients.get(INTERCEPT, 0.0))
        for name, values in terms.items():
            predicted += coefficients[name] * values
        return compared(observed, predicted, warnings)

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw growth rate against length, with the line for mean conditions.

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
        from ..plots.fits import Fitted
        from ..plots.lines import plot_rates

        Linf = self._final_length
        K = self.params["K"]
        x = self._records.mean_length
        ends = np.array([x.min(), max(Linf, x.max())])
        rates = K / PER_YEAR[self.unit] * (Linf - ends)
        root = f"^(1/{self._power:g})" if self._weighed else ""
        size = f"weight{root}" if self._weighed else "length"
        xname = f"Mean {size}"
        if self.Linf is not None:
            x = Linf - x
            ends = Linf - ends
            xname = f"{self._final}{root} − mean {size}"
        fitted = Fitted(self._estimates(), (x, self._records.rate), (ends, rates))
        unit = unit or self.measured_in.size
        return plot_rates(ax, fitted, xname, unit and unit + root, self.unit.removesuffix("s"))

    def _estimates(self) -> str:
        final, K = self.params.values()
        return f"{self._final} = {figure(final, 3)}, K = {figure(K, 3)} per year"

    def _regrowth(self) -> Regrowth:
        records = self._records
        if not self._weighed:
            return Regrowth(self, records.first, records.second, records.years)
        first = records.first**self._power
        second = records.second**self._power
        return Regrowth(self, first, second, records.years, self._grown_in_weight)

    def _grown_in_weight(self, result: Result, first: ArrayLike, time: ArrayLike) -> Array:
        Winf, K = result.params.values()
        return grown(np.asarray(first, float), np.asarray(time, float), Winf, K, self._power)

    def finding(self) -> list[str]:
        sentences = self._regrowth().finding()
        if self.covariates:
            sentences.append(f"That is at the average {' and '.join(self.covariates)}.")
        return sentences

    def tables(self) -> dict[str, pd.DataFrame]:
        return self._regrowth().tables()

    def pictures(self) -> list[Picture]:
        return [self._regrowth().picture(), *super().pictures()]

    def title(self) -> str:
        return f"{self._design.name}: {self._estimates()}"

    def assumption(self) -> str:
        text = (
            "Handling did not slow growth, and nothing that was left unrecorded changed along with "
            "length or with a covariate."
        )
        return f"{text} The fish did not grow fatter or thinner." if self._weighed else text

    def on_weights(self) -> list[str]:
        """A sentence on what stands for length, if the fish were weighed."""
        if not self._weighed:
            return []
        return [
            f"Weight was taken to follow length to the power b = {self._power:g}, so “length” here "
            f"is weight to the power 1/{self._power:g}, and Winf is its limit to the power b."
        ]

    def table(self) -> pd.DataFrame:
        table = self.regression.table().drop(columns="t")
        limits = pd.DataFrame(self.regression.intervals, ["95% from", "to"]).T
        return table.assign(standardised=pd.Series(self.standardised)).join(limits)

    def remarks(self) -> list[str]:
        response = "K per year" if self.direct else f"growth per {self.unit.removesuffix('s')}"
        summary = f"Response: {response}. n = {self.n}, R² = {self.regression.r2:.3f}"
        if not self._design.has_intercept:
            summary += " (measured from zero: do not compare it with others)"
        remarks = [summary, *self.on_weights()]
        if self.cluster:
            alike = " or ".join(self.cluster)
            remarks.append(f"The intervals allow for records that share their {alike}.")
        return remarks


def _require_records(data: object) -> None:
    if not isinstance(data, Increments):
        raise DataError("Give the records as gl.Increments(first, second, interval, unit).")


def _names(given: Sequence[str] | None) -> list[str]:
    """One name, several or none, as a list."""
    if given is None:
        return []
    return [given] if isinstance(given, str) else list(given)


def _clusters(records: Increments, names: Sequence[str]) -> tuple[list[Array], list[Message]]:
    """A column of codes for each of these covariates, and warnings on those with few values."""
    if len(names) > 2:
        raise DataError("cluster takes one or two covariates, such as the fish and the date.")
    clusters = []
    warnings = []
    for name in names:
        known(name, records.covariates, "covariate in cluster:")
        codes, values = pd.factorize(records.covariates[name], use_na_sentinel=False)
        if len(values) < 2:
            raise DataError(f"{name!r} has only one value, so it cannot be a cluster.")
        if len(values) < FEW_CLUSTERS:
            text = f"With only {len(values)} values of {name!r}, intervals are rough."
            warnings.append(Message("few_data", text))
        clusters.append(codes)
    return clusters, warnings


def _converted(data: Increments, length_unit: str | None) -> Increments:
    """The records in this unit of length, if both it and theirs are known."""
    factor = length_factor(data.length_unit, length_unit)
    if factor == 1:
        return data
    records = data._measured_as(factor * data.first, factor * data.second, length_unit)
    text = f"Converted lengths from {data.length_unit} to {length_unit}, the unit of the fit."
    records.warnings.append(Message("converted", text))
    return records


@recorded("gulland_holt", under="ponds")
def gulland_holt(
    data: Increments,
    covariates: Sequence[str] = (),
    Linf: float | None = None,
    cluster: Sequence[str] | None = None,
    b: float = CUBE,
) -> PondFit:
    """Regress growth rate on length: the Gulland-Holt plot.

    With ``covariates`` it is the extended plot, in which they change Linf. With ``Linf`` it is the
    forced plot. With both it is the forced extended plot, in which the covariates change K.

    Parameters
    ----------
    data : Increments
        The records, in any units. Their intervals should be short.
    covariates : list of str
        The names of the conditions to regress on, each in its own unit.
    Linf : float, optional
        A known value, in the unit of the lengths.
    cluster : list of str, optional
        One or two covariates, such as the fish or pond and the sampling period, whose records are
        not independent. By default it is the id of fish that were read from several rows.
    b : float
        For records in weight, the power in W = a L^b. It has no unit. The b-th root of weight then
        stands for length, ``Linf`` takes a known Winf, and the result has Winf in place of Linf.

    Returns
    -------
    PondFit
        Linf, and K per year, at the mean of each covariate.

    References
    ----------
    Gulland, J. A. and Holt, S. J. (1959). Estimation of growth parameters for data at unequal
    time intervals. Journal du Conseil 25: 47–49.

    de Graaf, G. and Prein, M. (2005). Fitting growth with the von Bertalanffy growth function: a
    comparison of three approaches of multivariate analysis of fish growth in aquaculture
    experiments. Aquaculture Research 36: 100–109.

    Examples
    --------
    >>> import growthlab as gl
    >>> records = gl.Increments([8, 18.5, 29], [12, 21.5, 31], 1, "months")
    >>> fit = gl.ponds.gulland_holt(records)
    >>> round(fit.params["Linf"], 1), round(fit.params["K"], 2)
    (50.0, 1.2)
    """
    return PondFit(data, covariates, Linf, direct=False, cluster=cluster, b=b)


@recorded("direct_k", under="ponds")
def direct_k(
    data: Increments,
    Linf: float,
    covariates: Sequence[str] = (),
    cluster: Sequence[str] | None = None,
    b: float = CUBE,
) -> PondFit:
    """Work out K for every increment from a known Linf, then regress it on the covariates.

    It holds for long intervals too. A record that reaches Linf has no K, and is left out.

    Parameters
    ----------
    data : Increments
        The records, in any units.
    Linf : float
        A known value, in the unit of the lengths.
    covariates : list of str
        The names of the conditions to regress on, each in its own unit.
    cluster : list of str, optional
        As for ``gulland_holt``.
    b : float
        As for ``gulland_holt``. It has no unit.

    Returns
    -------
    PondFit
        K per year, at the mean of each covariate.

    References
    ----------
    de Graaf, G. and Prein, M. (2005). Fitting growth with the von Bertalanffy growth function: a
    comparison of three approaches of multivariate analysis of fish growth in aquaculture
    experiments. Aquaculture Research 36: 100–109.

    Examples
    --------
    >>> import growthlab as gl
    >>> records = gl.Increments([20, 30, 35], [30, 35, 37.5], 1, "years")
    >>> round(gl.ponds.direct_k(records, Linf=40).params["K"], 3)
    0.693
    """
    return PondFit(
        data, covariates, number(Linf, "Linf", above=0), direct=True, cluster=cluster, b=b
    )


def days_to_reach(length: float, start: float, Linf: float, K: float) -> float:
    """The days that a fish takes to grow from one length to another.

    Parameters
    ----------
    length, start : float
        The length to reach and the length now, in the unit of ``Linf``.
    Linf : float
        The asymptotic length, in any unit.
    K : float
        The growth coefficient, per year.

    Returns
    -------
    float
        Days. It is infinite for a length that is never reached.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(gl.ponds.days_to_reach(13, start=2.5, Linf=30.8, K=2.2))
    77
    """
    length = number(length, "length", above=0)
    start = number(start, "start", above=0)
    Linf = number(Linf, "Linf", above=0)
    K = number(K, "K", above=0)
    if length <= start:
        return 0.0
    if length >= Linf:
        return np.inf
    return float(PER_YEAR["days"] * np.log((Linf - start) / (Linf - length)) / K)
