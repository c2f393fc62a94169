"""How far real counts stray from the expected ones.

Besides counting noise, each class may be noisier by itself (`dispersion`), and each date may catch
more of some run of lengths and less of another (`patchiness`), because fish go in schools.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...checks import Array
from ..deviance import deviance_residuals
from .catch import Catch

REACH = 0.1  # of the largest fish: lengths this near each other are caught together
UNKNOWNS = 10  # about how many the data settle


@dataclass(frozen=True)
class Noise:
    """On each date, patterns across the classes, and how strongly patchiness acts on each.

    `misfit` is minus twice the log likelihood of the residuals that it was fitted to.
    """

    patterns: Array
    strengths: Array
    dispersion: float = 1.0
    patchiness: float = 0.3
    misfit: float = np.nan

    @classmethod
    def of(cls, catch: Catch) -> "Noise":
        size = catch.mids / catch.largest
        near = np.exp(-0.5 * ((size[:, None] - size) / REACH) ** 2)
        root = np.sqrt((catch.counts + catch.pooled) / 2)
        # The constant lets a date's total go free, since the fit has already matched it.
        strengths, patterns = np.linalg.eigh(root[:, :, None] * (near + 10) * root[:, None])
        return cls(patterns, np.maximum(strengths, 0))

    @cached_property
    def whitening(self) -> Array:
        """Residuals times this matrix of their date are independent, and of variance 1."""
        return (
            self.patterns / np.sqrt(self.dispersion + self.patchiness**2 * self.strengths)[:, None]
        )

    def fitted(self, catch: Catch, expected: Array, cells_from: Array | None = None) -> "Noise":
        """The most likely dispersion and patchiness, if these are the counts to expect.

        Two misfits can be compared if the classes that count are judged from the same `cells_from`.
        """
        residuals = deviance_residuals(catch.counts, expected)
        squares = np.einsum("dj,djk->dk", residuals, self.patterns)[:, :-1] ** 2
        ratios = np.r_[0, np.geomspace(0.002, 3, 80)]
        spread = 1 + ratios[:, None, None] ** 2 * self.strengths[:, :-1]
        # A class that is all but sure to be empty adds little to the deviance, so it counts less.
        cells = np.minimum(1.3 * np.sqrt(expected if cells_from is None else cells_from), 1).sum()
        free = max(cells - len(residuals) - UNKNOWNS, 1)
        total = (squares / spread).sum(axis=(1, 2))
        dispersion = np.maximum(total / free, 1)
        misfit = total / dispersion + free * np.log(dispersion) + np.log(spread).sum(axis=(1, 2))
        best = misfit.argmin()
        found = dispersion[best], ratios[best] * dispersion[best] ** 0.5, misfit[best]
        return Noise(self.patterns, self.strengths, *map(float, found))
