"""How widely fish scatter about a fitted curve, when that may change with their size.

The s.d. is a scale times a power of size: 0 is an even spread, and 1 is a constant c.v. A small
sample cannot settle the power, so each power counts by how likely it makes the residuals. Groups
of fish share the power, and have a scale each. The estimates of the curve are left alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import softmax

from ..checks import Array

if TYPE_CHECKING:
    from .solution import Solution

POWERS = np.linspace(-1, 2, 61)
# Before the data are seen, an even spread and a constant c.v. are thought equally likely.
USUAL_POWER = 0.5
POWER_SD = 0.5
SMALLEST = 0.05  # of the largest size: a curve may reach zero, but the spread of fish does not
NARROWEST = 1e-8  # of the sum of squares of all groups: a group on its curve has this much


class Spread:
    """The spread about each of these fits, which are groups of one study.

    Attributes
    ----------
    variances : list of array
        For each group, the variance in each of its cells of an observation of weight 1.
    """

    def __init__(self, fits: Sequence[Solution]) -> None:
        self._log = fits[0].problem.log
        self._dofs = np.array([fit.dof for fit in fits])
        self._sizes = sizes = [fit.sizes() for fit in fits]
        self._largest = np.abs(np.hstack(sizes)).max(axis=1, keepdims=True)
        shapes = [self._shapes(own) for own in sizes]
        least_rss = max(NARROWEST * sum(fit.rss for fit in fits), np.finfo(float).tiny)
        prior = -0.5 * ((POWERS - USUAL_POWER) / POWER_SD) ** 2
        support = np.tile(prior, len(self._largest))
        scales = []
        for fit, own in zip(fits, shapes, strict=True):
            scale, log_likelihood = _restricted_fit(fit, own, least_rss)
            scales.append(scale)
            support = support + log_likelihood
        self._scales = np.array(scales)
        self._probabilities = softmax(support)
        self.variances = [self.variance_at(own, group) for group, own in enumerate(sizes)]

    def variance_at(self, sizes: Array, group: int = 0) -> Array:
        """The variance at any sizes, laid out as `Solution.sizes` gives them."""
        return np.asarray(self._probabilities @ self._by_shape(sizes, group))

    def dof_of_sums(self, multipliers: Sequence[Array]) -> Array:
        """Satterthwaite's degrees of freedom for sums of the variances, such as squared errors.

        Each group has an array of multipliers, with a row for each cell and a column for each sum.
        Doubt about each group's scale lowers them, and so does doubt about the power.
        """
        parts = np.array(
            [
                self._by_shape(self._sizes[group], group) @ own
                for group, own in enumerate(multipliers)
            ]
        )
        by_shape = parts.sum(axis=0)
        by_group = self._probabilities @ parts
        total = by_group.sum(axis=0)
        with np.errstate(all="ignore"):
            of_scales = (1 / self._dofs) @ (by_group / total) ** 2
            of_power = self._probabilities @ (by_shape / total - 1) ** 2 / 2
            return np.where(total > 0, 1 / (of_scales + of_power), self._dofs.sum())

    def _by_shape(self, sizes: Array, group: int) -> Array:
        return np.asarray(self._scales[group][:, None] * self._shapes(sizes))

    def _shapes(self, sizes: Array) -> Array:
        """Variances up to a scale, with a row for each power of each measure of size."""
        with np.errstate(all="ignore"):
            relative = np.fmax(sizes / self._largest, SMALLEST)
        shapes = np.vstack([measure ** (2 * POWERS[:, None]) for measure in relative])
        if self._log:  # the s.d. of a logarithm is the c.v.
            return np.asarray(shapes / relative[0] ** 2)
        return shapes


def _restricted_fit(fit: Solution, shapes: Array, least_rss: float) -> tuple[Array, Array]:
    """For each shape of the variance, its best scale and its restricted log likelihood.

    Near the estimates the curve is nearly a straight line in its parameters, so a weighted
    regression of the residuals stands for a refit with that shape.
    """
    cell = fit.observed.cell
    mean, weight = fit.observed.means(y=fit.residuals)
    squares = np.bincount(cell, fit.observed.w * fit.residuals**2)
    basis = fit.tangent.basis
    precision = weight / shapes
    information = np.array([basis.T * row @ basis for row in precision])
    score = (precision * mean) @ basis
    step = np.linalg.solve(information, score[..., None])[..., 0]
    rss = np.maximum((1 / shapes) @ squares - np.vecdot(score, step), least_rss)
    deviance = fit.dof * np.log(rss) + np.log(shapes) @ np.bincount(cell)
    deviance += np.linalg.slogdet(information).logabsdet
    return rss / fit.dof, -deviance / 2
