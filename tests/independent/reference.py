"""The simulated fish, R's answers for them, and how closely two calculations should agree."""

import json
from pathlib import Path

import pandas as pd
from pytest import approx

HERE = Path(__file__).parent
R = json.loads((HERE / "references.json").read_text(encoding="utf-8"))

# Relative, where both sides work out a formula or a root: only rounding can differ.
EXACT = 1e-7
# Relative, where both sides search for least squares.
SEARCHED = 1e-4
# In standard errors, where both sides search a likelihood. Stopping 0.00005 short costs this much.
SAME_PEAK = 0.01
# Relative, for standard errors that come from finite differences of a likelihood.
SAME_CURVATURE = 0.01
# In standard errors, for a limit that either side interpolates between points of a profile.
SAME_LIMIT = 0.05


def simulated(name):
    return pd.read_csv(HERE / "data" / f"{name}.csv")


def assert_same(result, expected, rel=EXACT):
    """Estimates, standard errors and limits all agree to one relative tolerance."""
    assert result.params == approx(expected["params"], rel=rel)
    assert result.stderr == approx(expected["stderr"], rel=rel)
    for name, limits in expected["intervals"].items():
        assert result.intervals[name] == approx(limits, rel=rel), name


def assert_same_peak(result, expected, within=SAME_PEAK):
    """Estimates agree `within` a share of their standard errors, and those errors agree."""
    assert result.params.keys() == expected["params"].keys()
    for name, error in expected["stderr"].items():
        assert result.params[name] == approx(expected["params"][name], abs=within * error), name
        assert result.stderr[name] == approx(error, rel=SAME_CURVATURE), name


def assert_same_limits(intervals, expected, within=SAME_LIMIT):
    """Limits agree `within` a share of the standard error."""
    for name, limits in expected["intervals"].items():
        assert intervals[name] == approx(limits, abs=within * expected["stderr"][name]), name
