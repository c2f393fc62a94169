"""Results that other programs and authors give on public data."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl


def test_all_best_known_fits_with_no_starting_values(public):
    cases = pd.read_csv(public / "best_fits.csv")
    assert len(cases) == 52
    for case in cases.itertuples():
        fish = pd.read_csv(public / case.file)
        if isinstance(case.group_column, str):
            fish = fish[fish[case.group_column].astype(str) == case.group]
        fit = gl.fit(
            fish[case.age_column] / case.age_per_year, fish[case.length_column], case.model
        )
        assert fit.n == case.n
        assert fit.rss == approx(case.rss, rel=1e-4 if case.asymptote else 5e-3), case
        assert case.asymptote != any("do not determine an asymptote" in w for w in fit.warnings), (
            case
        )


def test_croaker_males_as_in_r(croaker):
    males = croaker[croaker.sex == "M"]
    fit = gl.fit(males.age, males.tl)
    assert list(fit.params.values()) == approx([366.415, 0.31480, -1.7142], rel=2e-4)
    assert list(fit.stderr.values()) == approx([16.755, 0.10765, 1.0486], rel=5e-4)
    assert fit.aic == approx(1128.563, abs=1e-3)
    # R reads its limits off a spline through a few points of the profile.
    limits = np.ravel(list(fit.profile().intervals.values()))
    assert limits == approx([345.09, 440.66, 0.1242, 0.5427, -5.242, -0.322], rel=5e-3)
    age, length, fish = gl.datasets.load("croaker_means").to_numpy().T
    assert gl.fit(age, length, weights=fish).params == approx(fit.params, rel=1e-3)


@pytest.mark.parametrize(
    ("model", "params", "rss"),
    [
        ("francis", [572.975, 1157.463, 1194.248], 147606.47),
        ("schnute", [559.41, 1206.71, 0.094195, 2.6362], 140684.495),
        ("richards", [1216.99, 0.094196, -8.755, 1 / 0.37935], 140684.495),  # FSA's b is 1/shape
    ],
)
def test_black_drum_as_in_fsa(public, model, params, rss):
    males = pd.read_csv(public / "BlackDrum2001.csv").query("sex == 'male' and otoage < 50")
    fit = gl.fit(males.otoage, males.tl, model)
    assert list(fit.params.values()) == approx(params, rel=1e-4)
    assert fit.rss == approx(rss, abs=0.01)


def test_kimura_on_croaker(croaker):
    table = gl.kimura(croaker.age, croaker.tl, croaker.sex).table()
    assert list(table.RSS[["same curve", "all differ"]]) == approx([647328.5, 541854.3], abs=0.2)
    assert list(table.loc["same curve", ["chi-squared", "d.f."]]) == approx([56.56, 3], abs=0.005)


@pytest.mark.parametrize(
    ("file", "Linf", "K"),
    [("RBTroutKenai.csv", 659.06, 0.2954), ("BluegillIL.csv", 252.73, 0.5527)],
)
def test_fabens(public, file, Linf, K):
    params = gl.read(public / file, unit="years").fabens().params
    assert params == approx({"Linf": Linf, "K": K}, rel=2e-4)


def test_no_growth_curve_as_in_fsa():
    lengths = gl.curves.ngt([0, 0.3, 0.5, 0.9, 1.4, 3], 30, 0.35, -0.1, 0.05, 0.3)
    expected = [1.63657488, 5.64599942, 5.75568746, 6.51886385, 11.02386655, 16.39958282]
    assert lengths == approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("site", "model", "printed"),
    [
        (None, "somers", [71.9, 0.27, -1.92, 0.09, 1.00, 1435.9]),
        (None, "ngt", [71.7, 0.31, -1.64, 0.09, 0.13, 1435.4]),
        (2, "somers", [35.9, 2.01, -0.02, 0.88, 1.95, 4159.4]),
        (2, "ngt", [35.1, 4.64, 0.43, 0.92, 0.43, 4175.4]),
        (4, "somers", [46.0, 1.05, -0.20, 0.75, 1.28, 4070.6]),
        (4, "ngt", [44.0, 1.60, 0.07, 0.76, 0.26, 4059.9]),
        (9, "somers", [41.6, 1.31, -0.21, 0.72, 0.62, 4995.8]),
        (9, "ngt", [47.0, 0.77, -0.41, 0.61, 0.00, 5018.4]),
    ],
)
def test_ogle_2017(public, site, model, printed):
    if site:
        fish = pd.read_csv(public / "Mosquitofish.csv").query("sitenum == @site")
        fit = gl.fit(fish.age2, fish.sl, model)
    else:
        fish = pd.read_csv(public / "Bonito.csv")
        fit = gl.fit(fish.age, fish.fl, model, monotone=True)
    last_digit = np.array([0.1, 0.01, 0.01, 0.01, 0.01, 0.1])
    assert (np.abs(np.r_[list(fit.params.values()), fit.aic] - printed) <= 1.5 * last_digit).all()


def test_a_staircase_is_set_aside_unless_asked_for(public):
    fish = pd.read_csv(public / "Mosquitofish.csv").query("sitenum == 2")
    usual = gl.fit(fish.age2, fish.sl, "ngt")
    assert any("staircase" in warning for warning in usual.warnings)
    assert gl.fit(fish.age2, fish.sl, "ngt", bounds={"K": (0, 1e4)}).rss < usual.rss


SCORES = {
    ("alba", 5, 6.472902): [
        (11, 2.5, 0.3, 0, 0, 1.03228942),
        (14.5, 1.1, 0.4, 0.2, 0, 1.63669373),
        (9.5, 1.5, 0.6, 0, 0, 1.50959020),
    ],
    ("synLFQ4", 11, 113.0432): [
        (80, 0.5, 0.25, 0.75, 0.5, 74.1663674),
        (80, 0.5, 0.25, 0, 0, 39.2076351),
        (70, 0.8, 0.6, 0, 0, 21.9753308),
    ],
}


@pytest.mark.parametrize(("name", "window", "asp"), SCORES)
def test_elefan_scores_as_in_tropfishr(public, name, window, asp):
    peaks = gl.lfq.read(public / f"{name}.csv").restructure(window)
    expected = pd.read_csv(next(public.glob(f"{name}_restructured*")), index_col=0)
    assert peaks.values == approx(expected.to_numpy(), abs=1e-6)
    assert peaks.asp == approx(asp, rel=1e-6)
    *params, esp = np.transpose(SCORES[name, window, asp])
    assert peaks.score(*params).esp == approx(esp, rel=1e-7)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.full
def test_elefan_search_reaches_the_best_known_scores(public, seed):
    alba, synthetic = (gl.lfq.read(public / f"{name}.csv") for name in ("alba", "synLFQ4"))
    assert gl.lfq.elefan(alba, 5, {"Linf": (8, 15), "K": (0.3, 4)}, seed=seed).rn >= 0.410
    assert gl.lfq.elefan(synthetic, 11, {"Linf": (70, 110), "K": (0.1, 1)}, True, seed).rn >= 0.51
