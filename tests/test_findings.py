"""A report opens with what was found, and shows no Python before its last section."""

import html
import re

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import growthlab as gl
from growthlab.reports.page import render
from growthlab.reports.study import Study

from . import studies
from .conftest import CASES
from .test_methods import STUDIES

PYTHON = re.compile(r"\bgl\.\w|\b[a-z_A-Z]{2,}=|\w\(\)")


def words_of(result):
    page = render(Study.behind(result)).decode().split("<h2>For those who use Python")[0]
    return html.unescape(re.sub(r"<[^>]*>", " ", page.split("<body>")[1]))


def test_length_at_age_has_the_limits_of_a_curve_through_that_length():
    """With the length at age 3 as a parameter, SciPy gives its error directly."""
    age = np.repeat(np.arange(1.0, 9), 6)
    length = gl.curves.vbgf(age, 60, 0.3, -0.4) + np.tile([-2, -1, -0.5, 0.5, 1, 2], 8)
    best, covariance = optimize.curve_fit(
        lambda t, at_3, Linf, K: Linf - (Linf - at_3) * np.exp(-K * (t - 3)),
        age,
        length,
        [38, 60, 0.3],
    )
    half = stats.t.ppf(0.975, 45) * np.sqrt(covariance[0, 0])
    (table,) = gl.fit(age, length).tables().values()
    assert list(table.loc["3"]) == approx([best[0], best[0] - half, best[0] + half], abs=0.05)


def test_tags_give_a_curve_from_their_smallest_size():
    fit = gl.fabens([20, 30, 35, 20], [30, 35, 37.5, 35], [1, 1, 1, 2])  # the gap to 40 halves
    ((caption, table),) = fit.tables().items()
    assert "20" in caption and list(table.loc[["1", "2"], "estimate"]) == approx([30, 35])


def test_groups_are_told_apart_by_a_difference_in_length():
    age = np.tile(np.repeat(np.arange(1.0, 9), 2), 2)
    Linf = np.repeat([60, 50], 16)
    length = Linf * (1 - 0.5**age) + np.tile([-1, 1], 16)
    told = " ".join(gl.kimura(age, length, np.repeat(["F", "M"], 16)).finding())
    assert "group F level off at a length of 60 " in told
    assert "age 6 is 59.1 in group F and 49.2 in group M: a difference of 9.84 (95%" in told


def test_fish_that_still_grow_in_a_line_are_given_no_final_size():
    fit = gl.fit([1, 2, 3, 4, 5, 6], [10, 20.5, 29.5, 40.4, 49.6, 59.5])
    assert "do not show at what length" in fit.finding()[0]


def test_an_interval_is_told_at_its_own_level():
    fit = gl.fit([1, 2, 3, 4, 5, 6], [20, 31, 34, 38, 38.5, 40])
    assert "(80% interval" in fit.profile(level=0.8).finding()[0]


def test_length_and_weight_give_r2_the_test_of_b_and_the_condition_factor():
    mm = np.array([100, 140, 200, 260, 310, 380])
    kg = np.array([0.011, 0.033, 0.092, 0.23, 0.37, 0.75])
    rows = "\n".join(f"{length},{weight}" for length, weight in zip(mm, kg, strict=True))
    fit = gl.analyse(gl.read(f"length (mm),weight (kg)\n{rows}", "weights"))
    assert fit.r2 == approx(stats.linregress(np.log(mm), np.log(kg)).rvalue ** 2)
    assert fit.p_isometric == approx(stats.linregress(np.log(mm), np.log(kg / mm**3)).pvalue)
    assert fit.condition[0] == approx(1.1)  # 11 g at 10 cm
    assert fit.to_dict()["r2"] == fit.r2


@pytest.mark.full
@pytest.mark.parametrize("method", STUDIES)
def test_each_method_opens_with_its_own_finding(method, short_bootstrap):
    make, reading, options = STUDIES[method]
    result = gl.analyse(gl.read(make(studies.LINF["F"], 0), **reading), method=method, **options)
    assert result.finding() != gl.Result.finding(result)
    words = words_of(result)
    assert words.index(result.finding()[0]) < words.index(result.findings()[0].heading)
    assert not PYTHON.findall(words)


@pytest.mark.full
def test_no_case_has_python_in_its_warnings_or_notes():
    for path in sorted(CASES.glob("*/*")):
        try:
            data = gl.read(path)
            result = data if data.kind == "frequencies" else gl.analyse(data)
        except gl.DataError:
            continue
        for message in [*result.warnings, *result.notes]:
            assert not PYTHON.findall(gl.reports.wording.plain_words(message)), message
