"""The straight lines, the linearised fits, the hatching correction, and derived quantities."""

import numpy as np
import pytest
from pytest import approx

import growthlab as gl
from growthlab import curves


@pytest.mark.parametrize("method", [gl.ford_walford, gl.chapman])
def test_equal_interval_methods(method):
    age = np.arange(1, 5, 0.5)[::-1]
    assert method(age, curves.vbgf(age, 50, 0.4)).params == approx({"Linf": 50, "K": 0.4})
    with pytest.raises(gl.DataError, match="equal intervals"):
        method([1, 2, 4, 5], [10, 17, 25, 27])


@pytest.mark.parametrize(
    ("age", "length", "says"),
    [
        ([1, 2, 3], [1, 2, 2.5], "Too few ages"),
        ([1, 2, 2, 3], [1, 2, 2, 3], "more than once"),
        ([1, 2, 3, 4], [1, 2, 4, 8], "does not slow"),
    ],
)
def test_gulland_holt_refusals(age, length, says):
    with pytest.raises(gl.DataError, match=says):
        gl.gulland_holt(age, length)


def test_gulland_holt_with_unequal_intervals():
    # Rates of 20, 10 and 2 at mean lengths of 10, 30 and 46 lie on the line 25 - L/2.
    fit = gl.gulland_holt([0, 1, 3, 9], [0, 20, 40, 52])
    assert fit.params == approx({"Linf": 50, "K": 0.5}) and "intervals are long" in fit.warnings[0]


def test_linearised_fits_are_exact_on_exact_data():
    t, truth = np.arange(1, 60) / 5, {"Linf": 100, "K": 0.2, "t0": -0.3}
    dipped = truth | {"th": 5, "h": 0.1}
    assert gl.linearised_biphasic(t, curves.biphasic_k(t, **dipped), 100, 5).params == approx(
        dipped
    )
    for ts in (0.1, 0.4, 0.6, 0.9):  # one in each quadrant of the arctangent
        waved = truth | {"ts": ts, "C": 0.7}
        assert gl.linearised_seasonal(t, curves.somers(t, **waved)).params == approx(
            waved, rel=1e-3
        )


def test_seasonal_procedure_chooses_by_c_and_uses_weights():
    age, length = gl.datasets.load("atlantic_salmon").to_numpy().T
    assert gl.seasonal_procedure(age, length).fit.model == "ngt"
    weights = 1 / length
    weighted = gl.seasonal_procedure(age, length, weights)
    assert weighted.fit.rss == approx(gl.fit(age, length, "ngt", weights).rss)
    mild = gl.seasonal_procedure(age, curves.somers(age, 130, 0.7, 0, 0.2, 0.5))
    assert mild.fit.model == "somers" and "Newton-Raphson" in repr(mild)


def test_seasonal_curves_reduce_to_simpler_ones():
    t, base = np.linspace(0.1, 4, 50), (30, 0.5, -0.2)
    assert curves.ngt(t, *base, 0.3, 0) == approx(curves.somers(t, *base, 0.3, 1))
    assert curves.generalised(t, *base, 0.3, 0.6, 1) == approx(curves.somers(t, *base, 0.3, 0.6))
    assert curves.step(t, *base, 0.3, 0) == approx(curves.vbgf(t, *base))
    assert curves.sager(t, *base, 0.3, 1, 0.5) == approx(curves.vbgf(t, *base))
    assert curves.generalised(2, 30, 0.5, 0, 0, 0, 0.5) == approx(30 * (1 - np.exp(-0.5)) ** 2)


@pytest.mark.parametrize("curve", [curves.ngt, curves.step])
def test_the_pause_is_centred_on_the_winter_point(curve):
    winter = 1 + curves.winter_point(0.8)
    before, first, last, after = curve(
        winter + np.array([-0.2, -0.15, 0.15, 0.2]), 30, 1, 0, 0.8, 0.3
    )
    assert before < first == approx(last) and last < after


@pytest.mark.parametrize("anchors", [(3, 6), (1, 5), (6.5, 2), (3, 6.0001)])
def test_corrected_curve_passes_through_its_three_points(anchors):
    lengths = gl.hatching_correction(179.8, 0.37, -1.46, 4, anchors).predict([0, *anchors])
    assert lengths == approx([4, *curves.vbgf(anchors, 179.8, 0.37, -1.46)])


@pytest.mark.parametrize(
    ("t0", "L0", "anchors", "says"),
    [
        (-1.46, 150, (1, 2), "No curve exists"),
        (0.4, 4, (0.5, 1), "No curve exists"),
        (-1.46, 4, (3, 3), "must differ"),
        (-1.46, -4, (3, 6), "negative"),
    ],
)
def test_correction_refusals(t0, L0, anchors, says):
    with pytest.raises(gl.DataError, match=says):
        gl.hatching_correction(179.8, 0.37, t0, L0, anchors)


def test_derived_quantities():
    assert gl.length_to_weight([10, 20], 0.01) == approx([10, 80])
    assert gl.weight_to_length(80, 0.01) == approx(20)
    assert gl.phi_prime(100, 0.1) == approx(3)
    assert gl.maintenance_ratio(1, 16, d=0.75) == approx(0.5)
    assert gl.specific_growth_rate(1, np.e, 50) == approx(2)
    with pytest.raises(gl.DataError, match="K must be finite and above 0"):
        gl.phi_prime(100, 0)


def test_diet_curve_says_how_it_treats_zero_and_one():
    diet = gl.datasets.load("nile_perch_diet").to_numpy().T
    dropped = gl.diet_curve(*diet, clip=None)
    assert round(dropped.params["L50"], 1) == 36.8
    assert dropped.warnings == ["Left out 6 shares of 0 or 1."]


def test_diet_curve_through_exact_shares():
    diet = gl.diet_curve([20, 30, 40], [0.25, 0.5, 0.75])  # the odds treble every 10 cm
    assert diet.params == approx({"g": np.log(3) / 10, "L50": 30})
    assert diet.predict(50) == approx(0.9)


def test_the_von_bertalanffy_plot_gives_back_a_known_curve():
    age = np.array([1, 2, 4, 7, 8.5])
    length, truth = 50 * (1 - np.exp(-0.3 * (age + 0.4))), {"Linf": 50, "K": 0.3, "t0": -0.4}
    for Linf in (None, 50):
        line = gl.von_bertalanffy_plot(age, length, Linf)
        assert line.params == pytest.approx(truth, rel=1e-5) and not line.warnings
    assert "t0 = -0.4" in [text.get_text() for text in line.plot().get_legend().get_texts()]
    assert "asymptote" in gl.von_bertalanffy_plot(age, 5 * age).warnings[0]
    assert "single fish" in gl.von_bertalanffy_plot([*age, 1], [*length, 18]).warnings[0]
    with pytest.raises(gl.DataError, match="above the largest length"):
        gl.von_bertalanffy_plot(age, length, 40)
