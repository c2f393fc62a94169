"""Ranking models by AIC, and their average."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, known
from ..core.curve import GrowthCurve, below_zero
from ..core.result import Composite, Finding, Picture, Result, paths
from ..fitting.settings import by_parameter
from ..messages import Message
from ..output.calls import recorded
from .curve_fit import Fit, fit
from .models import ModelLike, model_named, name_of
from .slips import slips_among

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Models = Sequence[ModelLike] | Mapping[str, ModelLike]
USUAL_MODELS = ("vbgf", "gompertz", "logistic")
ANCHORS = ("t1", "t3")


class Comparison(Composite, GrowthCurve):
    """Several curves fitted to the same fish.

    Its ``params``, ``stderr`` and ``intervals`` are those of the best curve. ``predict`` and
    ``age_at`` use the average of all the curves.

    Attributes
    ----------
    fits : dict
        Each model's fit by its name, best first.
    criterion : str
        "AICc" or "AIC".
    weights : dict
        Each model's Akaike weight. They add up to 1.
    """

    digits = 5

    def __init__(self, fits: Mapping[str, Fit], criterion: str, warnings: Iterable[str]) -> None:
        scores = {name: fit.aicc if criterion == "AICc" else fit.aic for name, fit in fits.items()}
        ranked = pd.Series(scores).sort_values(kind="stable")
        self.fits = {name: fits[name] for name in ranked.index}
        self.criterion = criterion
        self._delta = (ranked - ranked.min()).fillna(0)
        support = np.exp(-self._delta / 2)
        self.weights: dict[str, float] = (support / support.sum()).to_dict()
        super().__init__(self.best, warnings)
        _, notes = below_zero(self.predict, *self._age_range(), self.best.largest)
        self.notes += notes

    @property
    def best(self) -> Fit:
        """The fit with the lowest criterion."""
        return next(iter(self.fits.values()))

    def _age_range(self) -> tuple[float, float]:
        return self.best.age.min(), self.best.age.max()

    def predict(self, ages: ArrayLike) -> Array:
        """The model average: each curve's length, weighted by its Akaike weight.

        Parameters
        ----------
        ages : number or array
            In the unit of the fits.

        Returns
        -------
        number or array
            In the unit of the lengths.
        """
        supported = {name: weight for name, weight in self.weights.items() if weight > 0}
        shares = [weight * self.fits[name].predict(ages) for name, weight in supported.items()]
        return np.sum(shares, axis=0)

    def finding(self) -> list[str]:
        best = f"Of the {len(self.fits)} curves tried, the {self.best.title()} fits best"
        support = f"with {max(self.weights.values()):.0%} of the support"
        return [f"{best}, {support}. These numbers are from it.", *self.best.finding()]

    def tables(self) -> dict[str, pd.DataFrame]:
        return {}  # the best curve has its own

    def title(self) -> str:
        return f"Models ranked by {self.criterion}"

    def table(self) -> pd.DataFrame:
        rows = {name: (f.n - f.dof, f.rss, f.aic, f.aicc) for name, f in self.fits.items()}
        columns = ["parameters", "RSS", "AIC", "AICc"]
        table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
        return table.assign(delta=self._delta.round(2), weight=pd.Series(self.weights).round(3))

    def remarks(self) -> list[str]:
        return ["Lower is better. The data hardly separate models whose delta is under 2."]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fish, each curve and their average, on `ax` or in a new figure."""
        from ..plots.fits import Fitted, plot_rivals

        ages = np.linspace(*self._age_range(), 400)
        rivals = {
            f"{name} (weight {self.weights[name]:.2f})": own.predict(ages)
            for name, own in self.fits.items()
        }
        fish = self.best.age, self.best.length
        average = Fitted("model average", fish, (ages, self.predict(ages)))
        return plot_rivals(ax, average, rivals, **self.measured_in.axis_labels())

    def findings(self) -> list[Finding]:
        picture = Picture.of("Each curve, and their average by Akaike weights.", self.plot)
        return [
            Finding(self.title(), {"": self}, [picture]),
            Finding("The best curve", {self.best.title(): self.best}, self.best.pictures()),
        ]

    def _facts(self) -> dict[str, object]:
        fits = {name: own.to_dict() for name, own in self.fits.items()}
        return super()._facts() | {"models": fits, "weights": self.weights}

    def parts(self) -> dict[str, Result]:
        return paths("fits", self.fits)


def named_models(models: Models) -> dict[str, ModelLike]:
    """Each model under a name of its own."""
    if isinstance(models, str) or callable(models) or not models:
        raise DataError("models must be a list of names, such as ['vbgf', 'gompertz'].")
    if isinstance(models, Mapping):
        return dict(models)
    named: dict[str, ModelLike] = {}
    for place, model in enumerate(models, 1):
        name = name_of(model)
        if named.get(name, model) != model:
            name = f"{name} ({place})"
        named[name] = model
    return named


@recorded("compare")
def compare(
    age: ArrayLike,
    length: ArrayLike,
    models: Models = USUAL_MODELS,
    criterion: str = "AICc",
    **options: Any,
) -> Comparison:
    """Fit several curves to the same fish, rank them, and average them.

    Parameters
    ----------
    age, length : array
        Each fish's age and length, in any units, as for ``gl.fit``.
    models : list or dict
        Names from ``gl.MODELS``, or your own functions. A dictionary gives them names.
    criterion : {"AICc", "AIC"}
        What to rank by. AICc allows for a small sample.
    **options
        Those of ``gl.fit``, such as ``weights`` or ``error``. Each model takes from ``start``,
        ``fixed`` and ``bounds`` the parameters that it has.

    Returns
    -------
    Comparison
        With ``fits``, ``best``, ``weights``, and the model average in ``predict``.

    References
    ----------
    Burnham, K. P. and Anderson, D. R. (2002). Model Selection and Multimodel Inference, 2nd
    edition. Springer, New York.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read(gl.datasets.path("simulated_snapper"))
    >>> comparison = gl.compare(fish.age, fish.length)
    >>> list(comparison.fits)
    ['vbgf', 'gompertz', 'logistic']
    >>> round(comparison.predict(5))
    44
    """
    known(criterion, ["AICc", "AIC"], "criterion")
    named = named_models(models)
    takes = {name: _parameters_of(model) for name, model in named.items()}
    of_any = list(dict.fromkeys(parameter for names in takes.values() for parameter in names))
    start = by_parameter(options.pop("start", None), of_any, "start")
    fixed = by_parameter(options.pop("fixed", None), of_any, "fixed")
    bounds = by_parameter(options.pop("bounds", None), of_any, "bounds")
    anchors = {name: options.pop(name, None) for name in ANCHORS}
    anchors = {name: at for name, at in anchors.items() if at is not None}
    given = {
        "start": start,
        "fixed": {**fixed, **by_parameter(anchors, of_any, "the call")},
        "bounds": bounds,
    }
    fits = {}
    warnings = []
    for name, model in named.items():
        own: dict[str, Any] = {key: _only(values, takes[name]) for key, values in given.items()}
        fits[name] = fit(age, length, model, **(options | own))
        slips = slips_among(fits[name].warnings)  # which are the same for every model
        warnings += [each.about(name) for each in fits[name].warnings if each not in slips]
        lacking = {*fixed, *bounds} - {*takes[name], *ANCHORS}
        if lacking:
            text = f"{name}: it has no {' or '.join(sorted(lacking))} to fix or bound."
            warnings.append(Message("setting_unused", text))
    if criterion == "AICc" and all(own.aicc == np.inf for own in fits.values()):
        criterion = "AIC"
        text = "There are too few rows for AICc, so the ranking uses AIC. It is weak."
        warnings.append(Message("few_data", text))
    return Comparison(fits, criterion, [*slips, *warnings])


def _parameters_of(model: ModelLike) -> tuple[str, ...]:
    definition = model_named(model)
    return (*definition.names, *definition.constants)


def _only(values: Mapping[str, Any], names: Sequence[str]) -> dict[str, Any]:
    return {name: values[name] for name in names if name in values}
