"""Quantities built on a growth curve: weight, growth performance, metabolism and diet."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from .checks import Array, DataError, column, complete_rows, counted, number, numbers, positive
from .core.result import Result
from .fitting.intervals import delta_method
from .fitting.regression import regress
from .messages import Message
from .output.calls import recorded

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def length_to_weight(length: ArrayLike, a: float, b: float = 3.0) -> Array:
    """The weight at a length, W = a L^b.

    Parameters
    ----------
    length : number or array
        In the unit that ``a`` was estimated in, which is usually cm.
    a : float
        The weight at a length of 1, usually in grams.
    b : float
        The power of length. It has no unit.

    Returns
    -------
    number or array
        In the unit of ``a``.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.length_to_weight([10, 20], a=0.01).round().tolist()
    [10.0, 80.0]
    """
    return positive(a, "a") * numbers(length, "length") ** positive(b, "b")


def weight_to_length(weight: ArrayLike, a: float, b: float = 3.0) -> Array:
    """The length at which W = a L^b gives a weight.

    Parameters
    ----------
    weight : number or array
        In the unit of ``a``.
    a : float
        The weight at a length of 1, usually in grams at 1 cm.
    b : float
        The power of length. It has no unit.

    Returns
    -------
    number or array
        In the unit that ``a`` was estimated in.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.weight_to_length([10, 80], a=0.01).round().tolist()
    [10.0, 20.0]
    """
    return (numbers(weight, "weight") / positive(a, "a")) ** (1 / positive(b, "b"))


def phi_prime(Linf: ArrayLike, K: ArrayLike) -> Array:
    """Growth performance, log10 K + 2 log10 Linf.

    It varies far less among the stocks of a species than Linf and K do.

    Parameters
    ----------
    Linf : number or array
        By custom, in cm.
    K : number or array
        By custom, per year.

    Returns
    -------
    number or array
        Compare it only with values in the same units.

    References
    ----------
    Pauly, D. and Munro, J. L. (1984). Once more on the comparison of growth in fish and
    invertebrates. Fishbyte 2: 21.

    Examples
    --------
    >>> import growthlab as gl
    >>> float(gl.phi_prime(Linf=100, K=0.1))
    3.0
    """
    return np.log10(positive(K, "K")) + 2 * np.log10(positive(Linf, "Linf"))


def maintenance_ratio(Winf_small: ArrayLike, Winf_large: ArrayLike, d: float = 0.85) -> Array:
    """M_r: the upkeep of a gram of fish in the second growth phase, as a share of the first.

    Parameters
    ----------
    Winf_small, Winf_large : number or array
        The final weights of the first and the second phase, in one unit.
    d : float
        The power of body weight that gill area follows. It has no unit.

    Returns
    -------
    number or array
        A ratio, with no unit.

    References
    ----------
    Equation 4 of Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the
    analysis of two-phase growth of juvenile and adult fishes, with application to Nile perch.
    Transactions of the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> float(gl.maintenance_ratio(10, 160, d=0.75))
    0.5
    """
    ratio = positive(Winf_small, "Winf_small") / positive(Winf_large, "Winf_large")
    return ratio ** (1 - number(d, "d", above=0, below=1))


def specific_growth_rate(
    first_weight: ArrayLike, second_weight: ArrayLike, days: ArrayLike
) -> Array:
    """The specific growth rate, 100 (ln W2 - ln W1) / days.

    Parameters
    ----------
    first_weight, second_weight : number or array
        In one unit.
    days : number or array
        The time between the two, in days.

    Returns
    -------
    number or array
        In per cent of body weight a day.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(float(gl.specific_growth_rate(50, 100, days=70)), 2)
    0.99
    """
    ratio = positive(second_weight, "second_weight") / positive(first_weight, "first_weight")
    return 100 * np.log(ratio) / positive(days, "days")


class DietCurve(Result):
    """`params` holds the steepness `g` and `L50`, the length at which the share is one half."""

    units = {"L50": "length"}

    def __init__(self, length: Array, share: Array, warnings: Iterable[str]) -> None:
        self._points = length, share
        self.regression = line = regress(logit(share), {"length": length})
        if np.ptp(share) == 0:
            raise DataError("The share is the same at every length, so there is no curve to fit.")

        def estimates(coefficients: Array) -> tuple[float, float]:
            intercept, slope = coefficients
            return slope, -intercept / slope

        g, L50 = estimates(line.vector)
        covariance = delta_method(estimates, line.vector, line.covariance)
        super().__init__(
            {"g": g, "L50": L50}, covariance=covariance, dof=line.dof, n=line.n, warnings=warnings
        )

    def predict(self, length: ArrayLike) -> Array:
        """The share of the diet at these lengths, which are in the unit of the fit."""
        return expit(self.params["g"] * (np.asarray(length) - self.params["L50"]))

    def finding(self) -> list[str]:
        return [f"This food makes up half of the diet at a length of {self.stated('L50')}."]

    def title(self) -> str:
        return "Logistic diet curve"

    def assumption(self) -> str:
        return (
            "Small and large fish had the same prey to choose from, so that only length explains "
            "the change in diet."
        )

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the shares and the curve.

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
        from .plots.fits import Fitted, plot_rivals

        length, _ = self._points
        lengths = np.linspace(length.min(), length.max(), 200)
        fitted = Fitted(self.title(), self._points, (lengths, self.predict(lengths)))
        xlabel = self.measured_in.axis_labels(unit)["ylabel"]
        return plot_rivals(ax, fitted, {}, xlabel, "Share of the diet")


@recorded("diet_curve")
def diet_curve(length: ArrayLike, share: ArrayLike, clip: float | None = 0.01) -> DietCurve:
    """Fit a logistic curve to shares of the diet, by regressing their logits on length.

    Parameters
    ----------
    length : array
        In any unit. L50 is then in that unit.
    share : array
        Of the diet at each length, from 0 to 1.
    clip : float or None
        Shares of 0 and 1 have no logit, and are moved inwards by this much. With None they are
        left out.

    Returns
    -------
    DietCurve
        The steepness g, and L50, the length at which the share is one half.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(gl.diet_curve([20, 30, 40], [0.2, 0.5, 0.8]).params["L50"])
    30
    """
    length = column(length, "length")
    share = column(share, "share")
    keep, warnings = complete_rows(length=length, share=share)
    length = length[keep]
    share = share[keep]
    if (share > 1).any():
        raise DataError(
            f"A share must be from 0 to 1, not {share.max():g}. Divide percentages by 100."
        )
    at_ends = (share == 0) | (share == 1)
    if not at_ends.any():
        return DietCurve(length, share, warnings)
    shares = f"{counted(int(at_ends.sum()), 'share')} of 0 or 1"
    if clip is None:
        warnings.append(Message("extreme_shares", f"Left out {shares}."))
        return DietCurve(length[~at_ends], share[~at_ends], warnings)
    clip = number(clip, "clip", above=0, below=0.5)
    warnings.append(Message("extreme_shares", f"Moved {shares} inwards by {clip:g}."))
    return DietCurve(length, np.where(at_ends, np.abs(share - clip), share), warnings)
