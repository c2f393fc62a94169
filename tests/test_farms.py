"""Farms and tanks: one cohort on several dates, feeding trials, and Gulland-Holt in weight."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import curve_fit

import growthlab as gl
from growthlab.cli import main
from growthlab.explorers.panel.choices import Choices

from .test_cases import case
from .test_questions import refusal

TRIAL = case("10_feeding_trial")


def batch(days=(0, 45, 90, 150, 210, 270), each=30):
    """Simulated fish with Linf = 30 and K = 2, which are 0.15 years old on the first date."""
    rng = np.random.default_rng(0)
    day = np.repeat(days, each)
    length = 30 * (1 - np.exp(-2 * (day / 365 + 0.15))) * rng.lognormal(0, 0.05, len(day))
    date = pd.Timestamp("2024-03-01") + pd.to_timedelta(day, "D")
    tank = rng.choice(["A", "B"], len(day))
    return pd.DataFrame({"date": date, "tank": tank, "length": length.round(1)})


def test_three_dates_give_the_curve_through_their_means():
    fish = pd.read_csv(case("09_one_cohort_in_a_tank"), parse_dates=["date"])
    means = fish.groupby("date")["length"].mean()
    fit = gl.analyse(gl.read(case("09_one_cohort_in_a_tank")))
    assert fit.predict((means.index - means.index[0]).days / 365) == approx(means.to_numpy())
    assert fit.intervals["Linf"][0] < 27 < fit.intervals["Linf"][1]
    assert fit.intervals["K"][0] < 1.6 < fit.intervals["K"][1]


def test_the_result_says_where_its_ages_start():
    data = gl.read(batch(), by="tank")
    for result in (gl.analyse(data), data.kimura()):
        assert "time since 2024-03-01" in str(result) and "one cohort" in result.assumption()
    assert data.labels()["xlabel"] == "Time since 2024-03-01 (years)"
    assert gl.analyse(data).params == approx({"Linf": 30, "K": 2, "t0": -0.15}, rel=0.1)


@pytest.mark.parametrize("unused", [[], ["tank"]])
def test_a_cohort_in_weight(unused):
    fish = batch()
    fish["peso (g)"] = 0.02 * fish.pop("length") ** 3
    found = gl.analyse(gl.read(fish.drop(columns=unused))).params
    years = (fish["date"] - fish["date"][0]).dt.days / 365

    def ln_weight(t, Winf, K, t0):
        return np.log(Winf) + 3 * np.log(1 - np.exp(-K * (t - t0)))

    Winf, K, _ = curve_fit(ln_weight, years, np.log(fish["peso (g)"]), [540, 2, -0.15])[0]
    assert (found["Winf"], found["K"]) == approx((Winf, K), rel=1e-4)


def test_the_note_on_unused_weights_leads_to_the_cohort_in_weight():
    path = case("09_one_cohort_in_a_tank")
    (note,) = (n for n in gl.read(path).notes if getattr(n, "kind", "") == "unused_weights")
    assert "Winf" in gl.analyse(gl.read(path, **note.remedies[0])).params


def test_what_may_be_a_wild_annual_is_asked_about():
    fish = batch().drop(columns="tank")
    assert refusal(fish).remedies == [{"kind": "cohort"}, {"kind": "frequencies"}]
    assert gl.read(fish, "cohort").since == "2024-03-01"


def test_two_cohorts_in_a_pond_stay_frequencies():
    young = batch().rename(columns={"tank": "pond"})
    older = young.assign(length=young["length"] * 0.4 + 22)
    assert gl.read(pd.concat([young, older])).kind == "frequencies"


def test_one_mean_weight_for_each_pond_and_date_stays_increments():
    means = batch().groupby(["date", "tank"], as_index=False).mean()
    means["weight"] = 0.02 * means.pop("length") ** 3
    assert gl.read(means).kind == "increments"


def test_a_trial_is_asked_its_duration_and_none_is_made_up():
    error = refusal(TRIAL)
    assert error.kind == "no_duration" and error.remedies == [{"interval": "unknown"}]
    result = gl.analyse(gl.read(TRIAL, interval="unknown"))
    expected = {"ln gain[A]": 1.2, "ln gain[B]": 1.4, "ln gain[C]": 1.55}
    assert result.params == approx(expected, abs=0.02)
    assert refusal(TRIAL, interval=8).kind == "no_unit"
    assert "interval" in str(refusal(TRIAL, interval=-8, unit="days"))


def test_diets_are_compared_as_in_r():
    # R: aov(SGR ~ diet) on the means of the tanks, with confint and TukeyHSD.
    result = gl.analyse(gl.read(TRIAL, interval=56, unit="days"))
    assert result.test == approx(
        {"F": 368.292, "between": 2, "within": 6, "P": 5.274934e-07}, rel=1e-4
    )
    assert result.intervals["SGR[A]"] == approx((2.131316, 2.208561), rel=1e-5)
    assert result.differences["B - A"] == approx((0.3033478, 0.2348572, 0.3718385), rel=1e-4)
    assert "K" not in result.params


@pytest.mark.parametrize(
    "headings",
    [
        ["estanque", "dieta", "peso inicial (g)", "peso final (g)"],
        ["unit no", "protein", "start wt", "end wt"],
        ["Becken", "Futter", "vorher (g)", "nachher (g)"],
    ],
)
def test_a_trial_under_other_headings(headings):
    trial = pd.read_csv(TRIAL).iloc[:, :4].set_axis(headings, axis=1)
    assert gl.analyse(gl.read(trial, interval=8, unit="weeks")).test["F"] == approx(
        368.292, rel=1e-4
    )


def test_tanks_may_be_numbered_within_each_diet_or_have_one_row():
    trial = pd.read_csv(TRIAL).assign(days=56)
    numbered = trial.assign(tank=np.arange(45) // 5 % 3 + 1)
    assert gl.analyse(gl.read(numbered)).test["F"] == approx(368.292, rel=1e-4)
    means = trial.groupby(["tank", "diet"], as_index=False).mean()
    assert gl.analyse(gl.read(means)).test["within"] == 6


def test_a_fish_with_no_tank_is_no_tank_of_its_own():
    trial = pd.read_csv(TRIAL).assign(days=56)
    trial.loc[9, "tank"] = None
    assert gl.analyse(gl.read(trial)).test["within"] == 6


def test_one_tank_for_each_diet_is_no_replicate():
    data = gl.read(TRIAL, interval="unknown", where={"tank": ["T1", "T4", "T7"]})
    assert [warning.kind for warning in gl.analyse(data).warnings] == ["no_replicates"]


@pytest.mark.full
def test_the_duration_in_the_command_the_panel_and_the_report(capsys, tmp_path):
    main(["fit", str(TRIAL), "--interval", "56", "--unit", "days"])
    assert "SGR[C]" in capsys.readouterr().out
    study = Choices({"interval": 56, "unit": "days"}).run(TRIAL).study
    gl.report(study.result, tmp_path / "trial.html")
    assert "The groups differ" in (tmp_path / "trial.html").read_text(encoding="utf-8")


def weighed_ponds():
    return gl.WeightIncrements(
        [12, 25, 48, 80, 118, 160, 205, 30],
        [24, 47, 71, 115, 146, 199, 228, 52],
        30,
        "days",
        {"manure": [20, 80, 30, 90, 40, 100, 25, 60]},
        length_unit="g",
    )


def test_gulland_holt_in_weight_is_as_in_r():
    # R: lm(rate ~ mean + manure) on the cube roots, and through the origin on 750^(1/2.9) - mean.
    fit = gl.analyse(weighed_ponds(), method="gulland_holt", covariates=["manure"])
    assert list(fit.params.values()) == approx([568.9209, 1.509815], rel=1e-5)
    assert fit.stderr["K"] == approx(0.08017195, rel=1e-5) and fit.unit_of("Winf") == "g"
    forced = gl.analyse(weighed_ponds(), method="gulland_holt", fixed={"Winf": 750, "b": 2.9})
    assert forced.params == approx({"Winf": 750, "K": 1.241072}, rel=1e-5)


def test_weights_give_what_their_lengths_give():
    weights = weighed_ponds()
    lengths = weights.to_lengths(a=0.02)
    of_lengths = gl.ponds.gulland_holt(lengths)
    limits = 0.02 * np.array(of_lengths.intervals["Linf"]) ** 3
    assert gl.ponds.gulland_holt(weights).intervals["Winf"] == approx(tuple(limits), rel=1e-4)
    K = gl.ponds.direct_k(lengths, 30).params["K"]
    assert gl.ponds.direct_k(weights, 540).params["K"] == approx(K)
