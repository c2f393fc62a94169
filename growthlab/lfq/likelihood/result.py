"""`LengthFit`, which is what `gl.lfq.fit` returns."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...checks import Array, number, whole
from ...core.curve import GrowthCurve
from ...core.derived import LIMITED, final_size
from ...core.result import COLUMNS, Interval, Picture, Result
from ...curves import vbgf
from ...messages import Message
from ...output.calls import recorded
from ...output.display import figure
from ...values.units import Units
from ..cohort_curves import cohort_curves, default_max_age
from ..deviance import poisson_deviance
from ..parameters import UNITS, CurveBootstrap, performance
from ..peaks import Peaks
from ..sample import Sample
from . import verdicts
from .catch import SMALL_SHARE
from .curve import ModalCurve
from .limits import Limits, allowance_at, covariance_from
from .posterior import Mode, Posterior
from .profile import LengthProfile, profile_of_k

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..elefan_search.search import Elefan

USUAL_LEVEL = 0.95
REFIT_STEPS = 10  # a bootstrap's descent starts at the best mode, so it needs few
DRAWN_LENGTHS = 150  # at which the cohorts are worked out for a figure
MOST_PANELS = 12
GROWTH_SHARES = (SMALL_SHARE, 0.5, 1 - SMALL_SHARE)
NEAR_LINF = 0.9  # as a share of it
QUICK_K = 1.5  # above this, a year is most of a life, so growth is told for a quarter of one


class LengthFit(GrowthCurve):
    """A growth curve fitted to dated lengths. ``gl.lfq.fit`` makes it.

    Its times are in years. ``t_anchor`` is the time of year at which the larger pulse of births
    starts from length 0. Besides what every ``Result`` has, it has these.

    Attributes
    ----------
    phi_prime : float
        Growth performance. ``intervals`` has its limits too.
    covariance : array
        For Linf and K it agrees with ``intervals``, which take in rival curves, and so it can be
        wider than ``stderr``, which is for the best curve alone.
    pulses : int
        The pulses of births in a year.
    seasonal : bool
        Whether growth has the seasons C and ts.
    bounds : dict
        The limits within which each parameter was searched for.
    sample : Sample
        The lengths that were fitted, after any pooling of dates.
    elefan : Elefan or None
        ELEFAN's answer for the same sample. ``gl.analyse`` puts it here.
    posterior, found
        The model, and the modes that the search found, best first.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.population(Linf=40, K=0.6, fish=400)
    >>> growth = gl.lfq.fit(simulated, pulses=1, seasonal=False)
    >>> lower, upper = growth.intervals["K"]
    >>> lower < 0.6 < upper
    True
    >>> round(float(growth.age_at(28)))
    2
    """

    elefan: Elefan | None = None

    def __init__(
        self,
        sample: Sample,
        posterior: Posterior,
        found: list[Mode],
        given: Mapping[str, Interval],
        likely_Linf: float | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        allowance = allowance_at(USUAL_LEVEL, posterior)
        self.found, branches = profile_of_k(posterior, found, allowance)
        best = self.found[0]
        self.sample = sample
        self.posterior = posterior.of(best.variant)
        self.pulses = best.variant.pulses
        self.seasonal = best.variant.seasonal

        curve = ModalCurve(self.posterior, best, given)
        self._curve = curve
        self.bounds = curve.bounds
        self.phi_prime = curve.estimates["phi_prime"]
        self._usual = Limits(curve, self.found, branches, USUAL_LEVEL)
        self.intervals = self._usual.of_estimates()
        stderr = {name: curve.standard_error(name) for name in curve.params}
        super().__init__(
            curve.params,
            covariance=covariance_from(curve.params, stderr, self.intervals),
            stderr=stderr,
            n=round(sample.counts.sum()),
            warnings=[
                *verdicts.on_evidence(curve, self.found),
                *verdicts.on_knowledge(curve, likely_Linf),
                *sample.too_brief(),
                *posterior.catch.warnings,
                *sample.warnings,
            ],
            notes=[
                *notes,
                *posterior.catch.notes,
                *verdicts.notes_on(curve, self.intervals["K"]),
            ],
            units=UNITS,
            measured_in=Units(length=sample.length_unit, time="years"),
        )

    # The curve and the rest of the model

    def predict(self, ages: ArrayLike) -> Array:
        """The mean length at these ages, with no seasons.

        Parameters
        ----------
        ages : number or array
            In years, counted from length 0, because lengths alone give no t0.

        Returns
        -------
        number or array
            In the unit of the lengths.
        """
        return vbgf(ages, self.params["Linf"], self.params["K"])

    def _age_range(self) -> tuple[float, float]:
        return 0.0, float(default_max_age(self.params["K"]))

    def growth(self, years: float = 1) -> pd.DataFrame:
        """How much the sampled fish grow. Lengths show this much better than Linf or K.

        Parameters
        ----------
        years : float
            The time in which they grow. Seasons are averaged out.

        Returns
        -------
        pandas table
            The growth and its 95% limits, for the lengths that 5%, 50% and 95% of the fish stay
            under. A length that is near Linf or above it is left out.
        """
        years = number(years, "years", above=0)
        lengths = [self.posterior.catch.length_at(share) for share in GROWTH_SHARES]
        growing = [length for length in lengths if length < NEAR_LINF * self.params["Linf"]]
        rows = [self._usual.of_growth(length, years) for length in growing]
        index = pd.Index(growing, name="length")
        return pd.DataFrame(rows, index, columns=["growth", "lower", "upper"])

    @property
    def details(self) -> dict[str, float]:
        """The rest of the model. These help to fit the lengths, and are no estimates to use."""
        curve = self._curve
        details = {}
        for name in ("Linf cv", "birth sd", "Z/K"):
            details[name] = float(np.exp(curve.mode.value(f"ln {name}")))
        if self.pulses == 2:
            births = curve.births_at(curve.mode.unknowns)
            details["second pulse"] = float(births[1 - curve.main_pulse] % 1)
            details["second pulse share"] = float(1 - curve.pulse_shares[curve.main_pulse])
        details["dispersion"] = self.posterior.noise.dispersion
        details["patchiness"] = self.posterior.noise.patchiness
        return details

    def deviance(self, **changes: float) -> float:
        """How far the counts lie from those expected.

        Parameters
        ----------
        **changes : float
            Other values to try for any of ``params``, in their units. The rest stays as fitted.

        Returns
        -------
        float
            The Poisson deviance, with no priors and no allowance for patchy samples.
        """
        expected = self.posterior.expected_at(self._curve.unknowns_with(changes))
        return poisson_deviance(self.posterior.catch.counts, expected)

    def bells(self, **changes: float) -> tuple[Array, Array]:
        """The lengths of each cohort on each date, as smooth curves to lay over the histograms.

        Parameters
        ----------
        **changes : float
            Other values to try for any of ``params``, in their units. The rest stays as fitted.

        Returns
        -------
        lengths : array
            Closely spaced, in the unit of the sample.
        heights : array
            By date, cohort and length, the fish to expect in a class of the sample's width there.
        """
        catch = self.posterior.catch
        edges = np.linspace(catch.edges[0], catch.edges[-1], DRAWN_LENGTHS + 1)
        # The model takes only each date's total from these counts. It is raised by as much as the
        # classes are narrower, so that the curves are as high as the sample's bars.
        shares = np.full(DRAWN_LENGTHS, self.sample.width / np.ptp(edges))
        fine = replace(catch, edges=edges, counts=np.outer(self.sample.counts.sum(axis=0), shares))
        population = replace(self.posterior.population, catch=fine)
        unknowns = self._curve.unknowns_with(changes)
        return fine.mids, population.expected_by_cohort(unknowns[None])[0]

    # Other intervals

    @recorded("length_profile")
    def profile(self, level: float = 0.95) -> LengthProfile:
        """Intervals at any level, made in the same way as ``intervals``.

        Parameters
        ----------
        level : float
            The confidence level, from 0 to 1.

        Returns
        -------
        LengthProfile
            Its ``plot`` shows the profile of K.
        """
        level = number(level, "level", above=0, below=1)
        limits = replace(self._usual, level=level)
        if level > USUAL_LEVEL:  # the branches may not go far enough
            _, branches = profile_of_k(self.posterior, self.found, limits.allowance)
            limits = replace(limits, branches=branches)
        return LengthProfile(self, limits)

    @recorded("length_bootstrap")
    def bootstrap(
        self,
        n: int = 100,
        seed: int | None = 0,
        level: float = 0.95,
        effort: float = 0.15,
        progress: bool = True,
    ) -> CurveBootstrap:
        """Refit with the dates reweighted at random, and with the means of the priors redrawn.

        It stays near the best curve, so prefer ``intervals``, which take in rival curves and the
        error of the model too.

        Parameters
        ----------
        n : int
            The number of refits.
        seed : int or None
            The same seed gives the same result.
        level : float
            The confidence level, from 0 to 1.
        effort : float
            It is for ELEFAN's bootstrap, and does nothing here.
        progress : bool
            Whether to show a progress bar.

        Returns
        -------
        CurveBootstrap
            Its ``samples`` has a row for each refit.
        """
        from tqdm.auto import tqdm

        n = whole(n, "n", 2)
        level = number(level, "level", above=0, below=1)
        rng = np.random.default_rng(seed)
        weights = rng.exponential(size=(n, len(self.sample.times)))
        weights /= weights.mean(axis=1, keepdims=True)
        priors = self.posterior.priors
        sd = np.nan_to_num(priors.sd, posinf=0)  # the mean of a flat prior has no effect
        means = rng.normal(priors.mean, sd, (n, len(sd)))

        start = self._curve.mode.unknowns[None]
        refits = []
        for draw in tqdm(range(n), desc="Bootstrap", disable=not progress):
            (mode,) = self.posterior.descend_from(
                start, REFIT_STEPS, prior_means=means[draw], date_weights=weights[draw]
            )
            refits.append(self._curve.params_at(mode.unknowns))
        return CurveBootstrap(self, refits, level, self.bounds)

    # Beside ELEFAN

    def with_elefan(self, found: Elefan | Message) -> LengthFit:
        """A copy of this fit with ELEFAN's answer beside it, and a note if they disagree.

        Parameters
        ----------
        found : Elefan or Message
            What ``gl.lfq.elefan`` gave for the same sample, or its reason for giving nothing.

        Returns
        -------
        LengthFit
            It has the answer in ``elefan``, or else the reason among its ``notes``.
        """
        both = copy.copy(self)
        both.notes = list(self.notes)
        both.warnings = list(self.warnings)
        if isinstance(found, Message):
            note = Message("no_elefan", f"ELEFAN gave no answer. {found}", found.remedies)
            both.notes.append(note)
            return both
        both.elefan = found
        both.notes += verdicts.on_elefan(self.params["K"], found.params["K"])
        return both

    def parts(self) -> dict[str, Result]:
        return {"elefan": self.elefan} if self.elefan else {}

    @cached_property
    def peaks(self) -> Peaks:
        """The sample as ELEFAN restructures it."""
        return self.sample.restructure()

    @property
    def options(self) -> dict[str, Any]:
        """What ``peaks.score`` takes besides ``params``."""
        max_age = self.posterior.max_age
        return {"D": 1, "max_age": max_age if max_age < np.inf else None}

    @property
    def esp(self) -> float:
        """ELEFAN's explained sum of peaks for this curve."""
        return float(self.peaks.score(**self.params, **self.options).esp)

    @property
    def rn(self) -> float:
        """ELEFAN's score for this curve."""
        return float(self.peaks.score(**self.params, **self.options).rn)

    # Showing it

    def _sizes_at(self, ages: Array) -> pd.DataFrame:
        return pd.DataFrame([self._usual.of_growth(0, age) for age in ages], columns=LIMITED)

    def finding(self) -> list[str]:
        if not self._curve.evidence.supports_a_curve:
            return ["These lengths do not show how fast the fish grow."]
        level = final_size(self, self.sample.mids.max())
        return [sentence for sentence in (self._growth_in_words(), *level) if sentence]

    def tables(self) -> dict[str, pd.DataFrame]:
        if not self._curve.evidence.supports_a_curve:
            return {}
        tables = super().tables().items()
        return {f"{caption}. Age counts from a length of zero": table for caption, table in tables}

    def title(self) -> str:
        return "Growth from lengths, by likelihood"

    def assumption(self) -> str:
        return (
            "The largest fish of the stock are in the samples. If the gear misses them or they "
            "have moved away, Linf comes out too low and K too high."
        )

    def opening(self) -> str:
        told = self._growth_in_words()
        return told and f"{told} Lengths show this growth better than they show Linf or K."

    def _growth_in_words(self) -> str:
        is_quick = self.params["K"] > QUICK_K
        growth = self.growth(0.25 if is_quick else 1)
        if growth.empty or not self._curve.evidence.supports_a_curve:
            return ""
        unit = f" {self.measured_in.size}".rstrip()
        told = [
            f"a fish of {figure(length, 3)}{unit} grows {figure(grown, 2)}{unit} "
            f"({figure(lower, 2)} to {figure(upper, 2)})"
            for length, grown, lower, upper in growth.itertuples()
        ]
        return (
            f"In {'three months' if is_quick else 'a year'}, {'; '.join(told)}. The brackets hold "
            "95% intervals."
        )

    def table(self) -> pd.DataFrame:
        rows = {
            name: (value, self._curve.standard_error(name), *self.intervals[name])
            for name, value in self._curve.estimates.items()
        }
        table = pd.DataFrame.from_dict(rows, orient="index", columns=COLUMNS)
        if self.elefan:
            table["ELEFAN"] = pd.Series(self.elefan.params | {"phi_prime": self.elefan.phi_prime})
        return table.rename(index={"phi_prime": "phi-prime"})

    def remarks(self) -> list[str]:
        births = "One pulse of births a year"
        if self.pulses == 2:
            when = self.details["second pulse"]
            share = self.details["second pulse share"]
            births = f"Two pulses of births a year ({share:.0%} of the catch born at {when:.2f})"
        seasons = "seasonal growth" if self.seasonal else "no seasons in growth"
        return [
            f"{self.n:,} fish on {len(self.sample.times)} dates. {births}, and {seasons}.",
            performance(self.measured_in.length),
        ]

    def _facts(self) -> dict[str, object]:
        return {
            "phi_prime": self.phi_prime,
            "growth_in_a_year": self.growth().reset_index().to_dict("records"),
            "pulses": self.pulses,
            "rn": self.rn if self.elefan else None,
            "elefan": self.elefan.to_dict() if self.elefan else None,
        }

    def plot(self, ax: Axes | None = None, restructured: bool = False, unit: str = "") -> Axes:
        """Draw the dated histograms, the fitted ones, and the curve of each cohort.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        restructured : bool
            Whether to draw ELEFAN's peaks and troughs in place of the histograms.
        unit : str
            The unit of length for the label, in place of the sample's own.

        Returns
        -------
        matplotlib axes
        """
        from ...plots.frequencies import outlines
        from ...plots.style import RED

        curve = self.params | self.options
        background = self.peaks if restructured else self.sample
        ax = background.plot(ax, curve, unit or self.measured_in.size)
        if self.pulses == 2:
            second = curve | {"t_anchor": self.details["second pulse"]}
            ax.plot(*cohort_curves(ax.get_xlim(), second), "--", color="black", lw=0.8)
        if not restructured:
            fitted = outlines(*self.bells(), self.sample.times, self.sample.counts)
            ax.plot(*fitted, color=RED, lw=1.2)
        return ax

    def plot_cohorts(self, figure: Figure | None = None, unit: str = "") -> list[Axes]:
        """Draw the fitted cohorts in a panel for each date: twelve at most, evenly chosen.

        Parameters
        ----------
        figure : matplotlib figure, optional
            An empty figure to draw in. By default, a new one.
        unit : str
            The unit of length for the label, in place of the sample's own.

        Returns
        -------
        list of matplotlib axes
        """
        from ...plots.frequencies import plot_cohort_panels

        sample = self.sample
        count = len(sample.times)
        dates = np.linspace(0, count - 1, min(count, MOST_PANELS)).round().astype(int)
        lengths, bells = self.bells()
        panels = {sample.labels[date]: (sample.counts[:, date], bells[date]) for date in dates}
        unit = unit or self.measured_in.size
        return plot_cohort_panels(figure, sample.mids, lengths, panels, unit).axes

    def plot_profile(self, ax: Axes | None = None) -> Axes:
        """Draw how much worse the fit is at each K. A rival curve has a valley of its own.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib axes
        """
        return self.profile().plot(ax)

    def pictures(self) -> list[Picture]:
        by_date = "Lengths by date, with the fitted histograms (orange) and the cohorts' curves."
        return [
            Picture.of(by_date, self.plot),
            Picture("The cohorts fitted to each sample.", self.plot_cohorts, height=6.2),
            Picture.of("How much worse the fit is at each K.", self.plot_profile, height=3.6),
        ]
