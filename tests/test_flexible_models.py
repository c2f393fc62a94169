"""Richards, Schnute and Francis."""

import pytest
from pytest import approx

import growthlab as gl

AGE, LENGTH, SEX = gl.datasets.load("simulated_snapper").to_numpy().T
# NIST's Statistical Reference Dataset Rat43 (Ratkowsky 1983): onion bulbs, in the public domain.
RAT43 = [16.08, 33.83, 65.80, 97.20, 191.55, 326.20, 386.87, 520.53]
RAT43 += [590.03, 651.92, 724.93, 699.56, 689.96, 637.56, 717.41]


def test_rat43_needs_a_shape_beyond_the_gompertz():
    richards, schnute = (gl.fit(range(1, 16), RAT43, name) for name in ("richards", "schnute"))
    assert [richards.rss, schnute.rss] == approx([8786.4] * 2, abs=0.05)
    assert richards.params["shape"] < -1 and not richards.warnings


@pytest.mark.parametrize(("name", "shape"), [("vbgf", 1), ("gompertz", 0), ("logistic", -1)])
def test_the_classic_curves_are_special_cases(name, shape):
    classic = gl.fit(AGE, LENGTH, name)
    richards = gl.fit(AGE, LENGTH, "richards", fixed={"shape": shape})
    assert list(richards.params.values())[:3] == approx(list(classic.params.values()), rel=1e-4)
    assert gl.fit(AGE, LENGTH, "schnute", fixed={"b": shape}).rss == approx(classic.rss)


@pytest.mark.parametrize("seed", range(3))
def test_an_interval_for_the_shape_passes_through_the_gompertz(seed):
    truth = {"Linf": 60, "K": 0.45, "ti": 2}
    fish = gl.simulate.length_at_age(range(1, 13), truth, "gompertz", each=6, seed=seed)
    fits = [gl.fit(fish.age, fish.length, name) for name in ("richards", "schnute")]
    low, high = fits[0].profile(0.99).intervals["shape"]
    assert low < 0 < high and fits[1].profile(0.99).intervals["b"] == approx((low, high), abs=1e-3)


def test_a_profile_reaches_shapes_that_start_steeply():
    truth = {"Linf": 1200, "K": 0.1, "ti": -8, "shape": 2.6}
    fish = gl.simulate.length_at_age(range(3, 43), truth, "richards", each=2, cv=0.04)
    richards, schnute = (gl.fit(fish.age, fish.length, name) for name in ("richards", "schnute"))
    assert richards.profile().intervals["shape"] == approx(schnute.profile().intervals["b"], 1e-3)


@pytest.mark.parametrize(
    ("options", "ages"),
    [({}, [1, 6.5, 12]), ({"t1": 2, "t3": 8}, [2, 5, 8]), ({"fixed": {"t3": 15}}, [1, 8, 15])],
)
def test_francis_gives_the_von_bertalanffy_lengths_and_their_errors(options, ages):
    fit, band = gl.fit(AGE, LENGTH, "francis", **options), gl.fit(AGE, LENGTH).band(ages)
    assert list(fit.params.values()) == approx(band.length, rel=1e-6)
    assert fit.band(ages).upper.to_numpy() == approx(band.upper, rel=1e-5)
    assert f"L2 at age {ages[1]:g}" in repr(fit)


def test_groups_share_their_reference_ages():
    keep = (SEX == "F") | (AGE < 9)
    groups = gl.fit_groups(AGE[keep], LENGTH[keep], SEX[keep], "francis")
    males = gl.fit(AGE[keep & (SEX == "M")], LENGTH[keep & (SEX == "M")])
    assert groups.params["L3[M]"] == approx(males.predict(12), rel=1e-5)


def test_francis_says_when_its_last_two_lengths_are_the_same():
    truth = {"Linf": 60, "K": 0.9, "t0": 0}
    fish = gl.simulate.length_at_age(range(1, 61), truth, each=3, cv=0.03)
    assert any("younger t3" in w for w in gl.fit(fish.age, fish.length, "francis").warnings)
    nearer = gl.fit(fish.age, fish.length, "francis", t3=5)
    assert not nearer.warnings and nearer.rss == approx(gl.fit(fish.age, fish.length).rss)


@pytest.mark.parametrize(
    ("model", "options", "says"),
    [
        ("schnute", {"t1": 20}, "t1 must be a younger age than t3"),
        ("francis", {"t3": "old"}, "t3 in the call must be a number"),
        ("vbgf", {"t1": 2}, "apply only to"),
    ],
)
def test_bad_reference_ages(model, options, says):
    with pytest.raises(gl.DataError, match=says):
        gl.fit(AGE, LENGTH, model, **options)


@pytest.mark.parametrize("model", ["richards", "schnute", "francis"])
@pytest.mark.parametrize("length", [[30] * 8, [50, 44, 40, 37, 33, 32, 30, 29]])
def test_fish_that_do_not_grow_are_named(model, length):
    assert any("does not increase" in w for w in gl.fit(range(1, 9), length, model).warnings)
