"""Whether groups of tagged fish grow alike, where each group may have a scatter of its own."""

import numpy as np

from ..fitting.settings import Constraints
from ..fitting.weighted_test import johansen_p
from .grotag_model import RATES, TERMS, GrotagModel, Optimum


def p_for_any_spread(model: GrotagModel, best: Optimum, constraints: Constraints) -> float:
    """Fit each group alone, and judge the differences in growth by each one's own errors.

    It is NaN if a growth rate has no error, as when it is on a bound.
    """
    rates = []
    precisions = []
    dofs = []
    for group in model.groups:
        own = _alone(model, best, constraints, group)
        free = np.flatnonzero(own.likelihood.free[: len(RATES)])
        n = int((model.fish["group"] == group).sum())
        dof = n - own.estimated
        # Maximum likelihood makes a scatter too small, by about dof / n.
        covariance = own.likelihood.covariance(own.vector)[np.ix_(free, free)] * n / dof
        if not np.isfinite(covariance).all() or np.linalg.det(covariance) <= 0:
            return np.nan
        rates.append(own.vector[free])
        precisions.append(np.linalg.inv(covariance))
        dofs.append(dof)
    leverages = np.linalg.solve(np.sum(precisions, axis=0), precisions)
    gaps = np.array(rates) - np.einsum("gij,gj->gi", leverages, rates).sum(axis=0)
    statistic = np.einsum("gi,gij,gj", gaps, precisions, gaps)
    return johansen_p(statistic, gaps.size - len(free), len(free), list(leverages), dofs)


def _alone(model: GrotagModel, best: Optimum, constraints: Constraints, group: object) -> Optimum:
    """One group's own growth rates and scatter. Further terms stay as all the fish gave them."""
    fish = model.fish[model.fish["group"] == group]
    own = GrotagModel(fish, model.lengths, model.terms, model.without_zeros)
    together = dict(zip(model.plain_names, best.vector.tolist(), strict=True))
    fixed = {model.plain_names[name]: value for name, value in constraints.fixed.items()}
    fixed |= {name: together[name] for term in model.terms for name in TERMS[term]}
    bounds = {model.plain_names[name]: pair for name, pair in constraints.bounds.items()}
    return own.fit(Constraints(start={}, fixed=fixed, bounds=bounds))
