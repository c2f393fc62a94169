"""A test between groups that holds whatever their spread: Welch's idea, for curves.

Johansen, S. (1980). The Welch-James approximation to the distribution of the residual sum of
squares in a weighted linear regression. Biometrika 67: 85–92.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import fdtrc

from ..checks import Array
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
    leverages = [basis[cells].T @ basis[cells] for cells in general.cells_by_group()]
    groups = general.separate.values()
    estimated = general.pooled.n - general.pooled.dof
    return johansen_p(rise, dof, estimated, leverages, [own.dof for own in groups])


def johansen_p(
    statistic: float, dof: int, estimated: int, leverages: Sequence[Array], dofs: Sequence[int]
) -> float:
    """The P of a statistic that would be chi-squared on `dof`, if each group's scale were known.

    Each group has so many `estimated` parameters, a matrix of its share in the information of the
    simpler fit, and the degrees of freedom of its scale.
    """
    # A and B grow when the test leans on a group whose scale rests on few fish.
    A = 0.0
    B = 0.0
    for leverage, own_dof in zip(leverages, dofs, strict=True):
        A += (estimated - 2 * leverage.trace() + (leverage @ leverage).trace()) / own_dof
        B += (estimated - leverage.trace()) ** 2 / own_dof
    divisor = dof + 2 * A - 2 * (2 * A + B) / (dof + 2)
    error_dof = dof * (dof + 2) / (2 * A + B)
    return float(fdtrc(dof, error_dof, statistic / divisor))
