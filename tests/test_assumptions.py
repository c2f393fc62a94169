"""Every result names, once, the assumption that its data cannot check."""

from html import escape

import pytest

import growthlab as gl

from . import studies

# These are only ever the base of another result.
BASES = {"GrowthCurve", "Solution"}


def descendants(kind):
    for child in kind.__subclasses__():
        yield child
        yield from descendants(child)


def test_every_kind_of_result_has_an_assumption():
    ours = [kind for kind in descendants(gl.Result) if kind.__module__.startswith("growthlab.")]
    without = {kind.__name__ for kind in ours if kind.assumption is gl.Result.assumption}
    assert len(ours) > 30 and without == BASES


def test_james_names_a_pause_and_a_key_names_the_ages_and_the_gear():
    james = gl.analyse(gl.read(studies.tagged(600, 0)), method="james")
    assert "pause after tagging" in james.assumption()
    key = gl.analyse(gl.read(studies.aged_by_length(600, 0)), method="key")
    assert "ageing" in key.assumption() and "gear" in key.assumption()


@pytest.mark.parametrize(
    "make, method",
    [
        pytest.param(studies.aged, "least_squares", marks=pytest.mark.full),
        pytest.param(studies.tagged, "james", marks=pytest.mark.full),
        (studies.aged_by_length, "key"),
    ],
)
def test_it_is_said_once_for_all_groups_and_steps(make, method, cli, tmp_path, short_bootstrap):
    studies.by_sex(make).to_csv(file := tmp_path / "fish.csv", index=False)
    result = gl.analyse(gl.read(file, by="sex"), method=method)
    line = result.assumption()
    assert line and result.to_dict()["assumption"] == line and line not in result.warnings
    assert repr(result).count(line) == result._repr_html_().count(escape(line)) == 1
    report = tmp_path / "r.html"
    _, output, _ = cli("fit", file, "--by", "sex", "--method", method, "--report", report)
    assert output.count(line) == report.read_text("utf-8").count(escape(line)) == 1


def test_intervals_and_comparisons_rest_on_what_their_fit_assumes():
    data = gl.read(studies.aged(600, 0))
    fit = data.fit()
    assert fit.profile().assumption() == data.compare().assumption() == fit.assumption() != ""
