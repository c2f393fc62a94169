"""A test between groups that holds whatever their spread: Welch's idea, for curves.

Johansen, S. (1980). The Welch-James approximation to the distribution of the residual sum of
squares in a weighted linear regression. Biometrika 67: 85–92.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import fdtrc

from .tangent import tangent_at

if TYPE_CHECKING:
    from .joint import JointFit


def weighted_p(simpler: JointFit, general: JointFit) -> float:
    """The P of the simpler fit, against the one in which the groups share nothing.

    Both are fitted again, with each fish weighted by 1 over its variance. The rise in the sum of
    squares would be chi-squared if the variances were known. They are only estimated, and
    Johansen's correction allows for that.
    """
    dof = simpler.dof - general.dof
    if not dof or not general.rss:
        return np.nan
    means, weights = general.observed.means()
    weights = weights / np.concatenate(general.spread.variances)
    restricted = simpler.refit(means, weights)
    rise = max(float(restricted.rss - general.refit(means, weights).rss), 0)

    basis = tangent_at(simpler.problem, restricted.params, weights).basis
    basis = basis * np.sqrt(weights)[:, None]
    # A and B grow when the test leans on a group whose scale rests on few fish.
    A = 0.0
    B = 0.0
    for own, cells in zip(general.separate.values(), general.cells_by_group(), strict=True):
        leverage = basis[cells].T @ basis[cells]
        estimated = own.n - own.dof
        A += (estimated - 2 * leverage.trace() + (leverage**2).sum()) / own.dof
        B += (estimated - leverage.trace()) ** 2 / own.dof
    divisor = dof + 2 * A - 2 * (2 * A + B) / (dof + 2)
    error_dof = dof * (dof + 2) / (2 * A + B)
    return float(fdtrc(dof, error_dof, rise / divisor))
