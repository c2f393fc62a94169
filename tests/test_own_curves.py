"""A learner's own function gets all that a named model gets, however it is written."""

import html
import math
import re
from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import curve_fit

import growthlab as gl

SNAPPER = gl.read(gl.datasets.path("simulated_snapper"), by="sex")
AGE, LENGTH, SEX = SNAPPER.age, SNAPPER.length, SNAPPER.group
START, NAMED = {"top": 130, "rate": 0.5, "zero": 0}, gl.fit(AGE, LENGTH)


def with_numpy(t, top, rate, zero):
    return top * (1 - np.exp(-rate * (t - zero)))


def with_math(t, top, rate, zero):
    if t < zero:
        return 0
    return top - top * math.exp(-rate * (t - zero))


def with_a_loop(ages, top, rate, zero):
    return [top * (1 - math.exp(-rate * (t - zero))) for t in ages]


def changing_its_arguments(t, /, top, *, rate, zero):
    t -= zero
    rate *= -1
    return top * (1 - np.exp(rate * t))


def right_only_for_one_curve_at_a_time(t, top, rate, zero):
    return top * (1 - np.exp(-np.max(rate) * (t - zero)))


def values(result):
    return np.array(list(result.values()))


@pytest.mark.parametrize(
    "curve",
    [
        with_numpy,
        with_math,
        with_a_loop,
        changing_its_arguments,
        right_only_for_one_curve_at_a_time,
        partial(lambda label, t, top, rate, zero: with_numpy(t, top, rate, zero), "mine"),
    ],
)
def test_however_it_is_written_it_matches_the_named_model(curve):
    fit = gl.fit(AGE, LENGTH, curve, start=START)
    assert list(fit.params) == list(START) and not fit.warnings
    assert values(fit.params) == approx(values(NAMED.params), rel=1e-5)
    assert values(fit.stderr) == approx(values(NAMED.stderr), rel=1e-4)
    assert fit.predict(3) == approx(NAMED.predict(3)) and fit.predict([[1, 2]]).shape == (1, 2)
    assert fit.band([2, 9]).to_numpy() == approx(NAMED.band([2, 9]).to_numpy(), rel=1e-5)
    ours, theirs = (f.bootstrap(20).samples.to_numpy() for f in (fit, NAMED))
    assert ours == approx(theirs, abs=1e-3)


@pytest.mark.parametrize("days", [1, 365])
@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_poor_starts_still_give_the_fit_and_its_profile(days, error):
    start = {"top": 1, "rate": 0.1, "zero": 0}
    own = gl.fit(AGE * days, LENGTH * 100, with_numpy, start=start, error=error)
    named = gl.fit(AGE * days, LENGTH * 100, error=error)
    assert values(own.profile().intervals) == approx(values(named.profile().intervals), rel=1e-3)


def test_a_curve_that_we_do_not_have_is_fitted_as_scipy_fits_it():
    def hill(t, floor, rise, half, power=1):
        return floor + rise / (1 + (half / t) ** power)

    fit = gl.fit(AGE, LENGTH, hill, start={"floor": 5, "rise": 60, "half": 3})
    params, covariance = curve_fit(hill, AGE, LENGTH, [5, 60, 3, 1], xtol=1e-12, ftol=1e-12)
    assert values(fit.params) == approx(params, rel=1e-4)
    assert values(fit.stderr) == approx(covariance.diagonal() ** 0.5, rel=1e-3)
    assert fit.title() == "hill curve" and fit.plot(bands=True)


def test_of_equal_solutions_the_one_near_the_start_is_kept():
    def wavy(t, top, rate, phase):
        return top * (1 - np.exp(-rate * t)) + np.sin(2 * np.pi * (t - phase))

    age = np.arange(1, 50) / 10
    length = wavy(age, 40, 0.8, 0.3) + np.cos(age * 77) / 5
    fit = gl.fit(age, length, wavy, start={"top": 50, "rate": 1, "phase": 2.2})
    assert fit.params["phase"] == approx(2.3, abs=0.02)


def test_groups_and_comparison():
    own, named = (SNAPPER.kimura(with_numpy, start=START).table(), SNAPPER.kimura().table())
    assert own.to_numpy() == approx(named.to_numpy(), rel=1e-3, abs=1e-9, nan_ok=True)
    groups = gl.fit_groups(AGE, LENGTH, SEX, with_math, ["rate"], start=START)
    assert groups.rss == approx(named.RSS["same K"]) and groups.plot()
    lines = [lambda t, slope=1: slope * t, lambda t, level=30, slope=1: level + slope * t]
    table = SNAPPER.compare(["vbgf", with_numpy, *lines], start=START).table()
    assert table.AIC["with_numpy"] == approx(table.AIC["vbgf"])
    assert list(table.index[2:]) == ["Your own (4)", "Your own"]
    assert table.RSS.iloc[2] == approx(np.polyfit(AGE, LENGTH, 1, full=True)[1][0])


def test_a_comparison_says_which_models_a_fixed_value_misses():
    ranking = gl.compare(AGE, LENGTH, ["vbgf", "gompertz"], fixed={"t0": 0})
    assert ranking.warnings == ["gompertz: it has no t0 to fix or bound."]
    with pytest.raises(gl.DataError, match="Did you mean 'Linf'"):
        gl.compare(AGE, LENGTH, fixed={"linf": 50})


def test_fixed_bounds_monotone_and_simulation():
    fit = gl.fit(
        AGE, LENGTH, with_numpy, None, {"top": 50, "rate": 1}, {"zero": 0}, {"top": (0, 52)}
    )
    assert fit.rss == approx(gl.fit(AGE, LENGTH, fixed={"t0": 0, "Linf": 52}).rss)
    assert "top sits on its upper bound" in fit.warnings[0]

    def arch(t, a=10, b=8, c=-0.4):
        return a + b * t + c * t**2

    assert "shrinks" in gl.fit(AGE, LENGTH, arch).warnings[0]
    _, b, c = gl.fit(AGE, LENGTH, arch, monotone=True).params.values()
    assert -b / (2 * c) == approx(12, abs=0.01)  # its top is at the oldest age
    assert gl.simulate.length_at_age([2], {"a": 1, "b": 2, "c": 3}, arch, cv=0).length[0] == 17


def test_our_own_plain_functions_need_no_start():
    assert gl.fit(AGE, LENGTH, gl.curves.vbgf).params == NAMED.params


def test_what_the_data_cannot_determine_is_named():
    straight = gl.fit([1, 2, 3, 4, 5, 6], [10, 21, 28, 40, 47, 56], with_numpy, start=START)
    assert any("top is poorly determined" in warning for warning in straight.warnings)
    twice = gl.fit(AGE, LENGTH, lambda t, a=1, b=1, c=0.5: a * b * t**c)
    assert any("do not determine a, b" in warning for warning in twice.warnings)
    stuck = gl.fit(AGE, LENGTH, lambda t, top=50, late=1e9: top * (t < late))
    assert "Try starting values" in stuck.warnings[0]


def test_a_report_holds_the_function(tmp_path):
    options = {"start": {"top": 60, "rate": 0.5}, "fixed": {"zero": 0}}
    page = gl.report(SNAPPER, tmp_path / "r.html", with_numpy, **options).read_text("utf-8")
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names := {})
    assert names["result"].rss == approx(gl.fit(AGE, LENGTH, fixed={"t0": 0}).rss)
    assert "Not available" not in page


@pytest.mark.parametrize(
    ("curve", "start", "says"),
    [
        (with_numpy, {"top": 60}, 'starting value for rate, zero: start={"rate": ..., "zero"'),
        (with_numpy, START | {"Top": 1}, "Did you mean 'top'"),
        (lambda t, a: print(end=""), {"a": 1}, "returns nothing"),
        (lambda t, a: a * t ^ 2, {"a": 1}, "stopped at age 1 .* TypeError"),
        (lambda t, a: a * np.log(t - 3), {"a": 1}, "no length for age 1"),
        (lambda t, a: a * math.log(t - 3), {"a": 1}, "stopped at age 1 .* ValueError"),
        (lambda t, a: a * (t - t.min()), {"a": 1}, "depends on the other ages"),
        (lambda t, a: (a * t, t), {"a": 1}, "one length for each age"),
        (lambda t, *p: p[0] * t, {}, "each parameter by its name"),
        (lambda t: t, {}, "each parameter by its name"),
        (with_numpy(AGE, 60, 0.3, 0), {}, "no brackets"),
    ],
)
def test_slips_are_named(curve, start, says):
    with pytest.raises(gl.DataError, match=says):
        gl.fit(AGE, LENGTH, curve, start=start)
