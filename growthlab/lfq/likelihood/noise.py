"""How far real counts stray from the expected ones.

Besides counting noise, each class may be noisier by itself (`dispersion`), and each date may catch
more of some run of lengths and less of another (`patchiness`), because fish go in schools.
So the deviance residuals of one date have the covariance

    dispersion * identity + patchiness**2 * schooling

where `schooling` links classes of like length. Along the eigenvectors of `schooling` the
residuals are independent, which makes the likelihood a plain sum.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks import Array
from ..deviance import deviance_residuals
from .catch import Catch

SCHOOL_WIDTH = 0.1  # of the largest fish: lengths this near each other are caught together
# A large variance that all classes share. It lets a date's total go free, since the model is
# scaled to match that total anyway.
TOTAL_VARIANCE = 10
FITTED_UNKNOWNS = 10  # about how many the data settle, each of which uses a degree of freedom
# A class that is all but sure to be empty adds little to the deviance. It counts as this times the
# root of its expected count in degrees of freedom, up to 1.
SPARSE_CLASS = 1.3
RATIOS = np.r_[0, np.geomspace(0.002, 3, 80)]  # tried for patchiness over the root of dispersion


@dataclass(frozen=True)
class Noise:
    """The covariance of the residuals on each date.

    Attributes
    ----------
    eigenvectors, eigenvalues : array
        Of each date's schooling matrix: patterns across the classes, and how strongly patchiness
        acts on each. The last pattern is the date's total.
    dispersion, patchiness : float
        The defaults serve until there is a fit to learn them from.
    deviance : float
        Minus twice the log likelihood of the residuals that they were learnt from.
    """

    eigenvectors: Array
    eigenvalues: Array
    dispersion: float = 1.0
    patchiness: float = 0.3
    deviance: float = np.nan

    @classmethod
    def of(cls, catch: Catch) -> Noise:
        """The noise to assume of a catch before anything is fitted."""
        lengths = catch.mids / catch.largest
        correlation = np.exp(-0.5 * ((lengths[:, None] - lengths) / SCHOOL_WIDTH) ** 2)
        # A relative change in a count moves its residual by that change times the count's root.
        # The count to expect is not known yet, so it is put between the observed and the pooled.
        root = np.sqrt((catch.counts + catch.pooled) / 2)
        schooling = root[:, :, None] * (correlation + TOTAL_VARIANCE) * root[:, None]
        eigenvalues, eigenvectors = np.linalg.eigh(schooling)
        return cls(eigenvectors, np.maximum(eigenvalues, 0))

    @cached_property
    def whitening(self) -> Array:
        """Residuals times this matrix of their date are independent, and of variance 1."""
        variances = self.dispersion + self.patchiness**2 * self.eigenvalues
        return self.eigenvectors / np.sqrt(variances)[:, None]

    def fitted(self, catch: Catch, expected: Array, dof_from: Array | None = None) -> Noise:
        """The most likely dispersion and patchiness, if these are the counts to expect.

        Two deviances can be compared if their degrees of freedom are counted from the same
        expected counts, `dof_from`.
        """
        dof = _degrees_of_freedom(expected if dof_from is None else dof_from)
        residuals = deviance_residuals(catch.counts, expected)
        along_patterns = np.einsum("dj,djk->dk", residuals, self.eigenvectors)
        squares = along_patterns[:, :-1] ** 2  # all but the date's total

        # For each ratio, the best dispersion is the mean square, but no less than counting gives.
        variances = 1 + RATIOS[:, None, None] ** 2 * self.eigenvalues[:, :-1]
        sums = (squares / variances).sum(axis=(1, 2))
        dispersions = np.maximum(sums / dof, 1)
        log_determinants = np.log(variances).sum(axis=(1, 2))
        deviances = sums / dispersions + dof * np.log(dispersions) + log_determinants

        best = deviances.argmin()
        return replace(
            self,
            dispersion=float(dispersions[best]),
            patchiness=float(RATIOS[best] * dispersions[best] ** 0.5),
            deviance=float(deviances[best]),
        )


def _degrees_of_freedom(expected: Array) -> float:
    """The classes that count, less one for each date's total and one for each fitted unknown."""
    classes = np.minimum(SPARSE_CLASS * np.sqrt(expected), 1).sum()
    return float(max(classes - len(expected) - FITTED_UNKNOWNS, 1))
