"""The table of methods: each is reached from a file, by the command, the panel and a report."""

import html
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl
from growthlab.analysis import runnable
from growthlab.explorers import Panel

from . import studies
from .conftest import ROOT
from .studies import assert_same_numbers, by_sex, rerun
from .test_panel import control, text_of

RINGS = {"radius": "radius", "rings": "anu1"}
QUICK_LENGTHS = {"pulses": 1, "seasonal": False}
# For each method: its data, how to read them, and options that hold a value where it can.
STUDIES = {
    "least_squares": (studies.aged, {}, {"fixed": {"t0": -6}, "error": "multiplicative"}),
    "compare": (studies.aged, {}, {"models": ["vbgf", "gompertz"], "fixed": {"Linf": 550}}),
    "stratified": (studies.aged_by_length, {}, {"fixed": {"t0": -6}}),
    "key": (studies.aged_by_length, {}, {"key_width": 30}),
    "individuals": (studies.repeated, {"fish": "id"}, {"fixed": {"t0": -6}}),
    "back_calculation": (studies.rings, RINGS, {}),
    "length_weight": (studies.weighed, {"kind": "weights"}, {"fixed": {"b": 3}}),
    "fabens": (studies.tagged, {}, {"fixed": {"K": 0.25}}),
    "grotag": (studies.tagged, {}, {"lengths": [200, 400], "fixed": {"s": 5}}),
    "james": (studies.tagged, {}, {"fixed": {"K": 0.25}}),
    "gulland_holt": (studies.tagged, {}, {"fixed": {"Linf": 620}}),
    "gain": (studies.fed, {}, {}),
    "likelihood": (studies.sampled, {}, {"fixed": {"K": 0.8}, **QUICK_LENGTHS}),
    "elefan": (studies.sampled, {}, {"fixed": {"K": 0.8}, "effort": 0.1}),
    "mixture": (studies.sampled, {}, {"cohorts": 2}),
    "advice": (studies.aged, {}, {"Lc": 200, "fixed": {"t0": -6}}),
}


def as_flags(options):
    for name, value in options.items():
        flag = "--" + name.replace("_", "-").lower()
        if isinstance(value, dict):
            yield from (part for key in value for part in (flag, f"{key}={value[key]}"))
        elif name == "models":
            yield from (part for each in value for part in (flag, each))
        else:
            yield from (flag, *np.ravel("no" if value is False else value))


def test_every_method_that_runs_on_a_file_has_a_study_here():
    assert set(STUDIES) == set(runnable())
    assert all(f'"{name}"' in gl.analyse.__doc__ for name in runnable())


@pytest.mark.parametrize("method", STUDIES)
def test_the_library_the_command_and_the_report_agree(method, cli, tmp_path, short_bootstrap):
    make, reading, options = STUDIES[method]
    make(600, 0).round(3).to_csv(file := tmp_path / "fish.csv", index=False)
    result = gl.analyse(gl.read(file, **reading), method=method, **options)
    flags = [*as_flags(reading | options), "--method", method, "--report", tmp_path / "r.html"]
    code, output, errors = cli("fit", file, *flags, "--json")
    assert code == 0, errors
    assert json.loads(output) == result.to_dict() and result.to_dict()["method"] == method
    assert_same_numbers(rerun(tmp_path / "r.html")["result"], result)
    for name, value in options.get("fixed", {}).items():
        if method != "advice":
            assert (result.params[name], result.stderr[name]) == (approx(value), 0)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    if method == "gain":
        return  # a ratio of weights has no unit
    assert re.search(r"\bmm\b", repr(result))
    if method != "advice":  # its figure has rates only
        ax = result.plot()
        assert "mm" in ax.get_xlabel() + ax.get_ylabel()


SLOW_IN_GROUPS = pytest.param("likelihood", marks=pytest.mark.full)


@pytest.mark.parametrize(
    "method", [*(name for name in STUDIES if name != "likelihood"), SLOW_IN_GROUPS]
)
@pytest.mark.full
def test_groups_work_with_every_method(method, cli, tmp_path, short_bootstrap):
    make, reading, options = STUDIES[method]
    by_sex(make).to_csv(file := tmp_path / "fish.csv", index=False)
    flags = [*as_flags(reading | options), "--method", method, "--report", tmp_path / "r.html"]
    code, output, errors = cli("fit", file, *flags, "--by", "sex", "--json")
    assert code == 0, errors
    printed = json.loads(output)
    names = rerun(tmp_path / "r.html")
    grouped = names.get("groups", names["result"])
    assert grouped.to_dict()["params"] == approx(printed["params"])
    assert any(name.endswith("[M]") for name in printed["params"])
    assert repr(pickle.loads(pickle.dumps(grouped))) == repr(grouped) and grouped.plot()
    if method in ("grotag", "gain", "back_calculation", "elefan", "mixture", "likelihood"):
        return  # the groups share an error, a line of length on radius, or their length classes
    males = gl.analyse(gl.read(file, where={"sex": "M"}, **reading), method=method, **options)
    assert printed["groups"]["M"]["params"] == approx(males.to_dict()["params"], rel=1e-5)


def test_groups_of_length_frequencies_each_get_their_own_curve():
    sample = gl.read(by_sex(studies.sampled), by="sex")
    found = gl.analyse(sample, method="advice", fixed={"K": 0.8}, M=1.2).params
    assert [found["Linf[F]"], found["Linf[M]"]] == approx(list(studies.LINF.values()), rel=0.1)


def test_a_group_that_a_method_refuses_is_left_out_with_its_reason():
    tags = by_sex(studies.tagged)
    tags.loc[:4, "sex"] = "U"
    result = gl.analyse(gl.read(tags, by="sex"), method="james")
    (warning,) = (each for each in result.warnings if each.kind == "group_left_out")
    assert list(result.separate) == ["F", "M"] and "'U'. Too few fish" in warning
    joint = gl.analyse(gl.read(tags, by="sex"), method="grotag")
    assert list(joint.groups) == ["F", "M"] and joint.warnings[-1].kind == "group_left_out"


def test_unaged_fish_with_no_group_are_named_as_the_cause():
    fish = by_sex(studies.aged_by_length)
    fish["sex"] = fish["sex"].where(fish["age (months)"].notna())
    with pytest.raises(gl.DataError, match="need their group too"):
        gl.analyse(gl.read(fish, by="sex"), method="stratified")


def test_one_curve_for_groups_says_so():
    result = gl.analyse(gl.read(by_sex(studies.aged), by="sex"))
    assert list(result.params) == ["Linf", "K", "t0"] and "one curve for all groups" in str(result)


def test_the_method_in_the_contributors_guide_reaches_everything(cli, tmp_path, monkeypatch):
    guide = (ROOT / "docs" / "contributing.md").read_text("utf-8").split("## Adding a method")[1]
    names = dict(vars(gl.methods.ages)) | {"METHODS": {}}
    exec(re.search(r"```python\n(.*?)```", guide, re.S)[1], names)
    monkeypatch.setitem(gl.METHODS, "largest", names["METHODS"]["largest"])
    lengths = [10, 20, 30, 40, 44, 48]
    fish = pd.DataFrame({"age": [1, 2, 3, 4, 5, 6], "length (mm)": lengths})
    pd.concat([fish.assign(sex="F"), (fish * [1, 0.5]).assign(sex="M")]).to_csv(
        file := tmp_path / "fish.csv", index=False
    )

    assert "--top" in cli("fit", "--help")[1]
    flags = "--method", "largest", "--top", 2, "--by", "sex", "--report", tmp_path / "r.html"
    printed = json.loads(cli("fit", file, *flags, "--json")[1])
    assert printed["params"] == {"Lmax[F]": 46, "Lmax[M]": 23} and printed["method"] == "largest"
    assert printed["stderr"]["Lmax[F]"] == approx(2) and printed["units"]["Lmax[F]"] == "mm"
    page = html.unescape((tmp_path / "r.html").read_text("utf-8"))
    assert "mean length of the largest fish" in page and "data:image/png" in page
    assert rerun(tmp_path / "r.html")["result"].params == printed["params"]

    panel = Panel(file)
    control(panel, "Method").label = "mean of the largest fish"
    control(panel, "How many fish").value = "3"
    assert panel.outcome.study.result.params == {"Lmax": 44} and "top=3" in text_of(panel)


@pytest.mark.parametrize(
    ("options", "says", "remedies"),
    [
        ({"method": "stratified"}, "is for length at age", []),
        ({"method": "james", "Lc": 3}, "does not apply", [{"method": "advice"}]),
        ({"max_age": 3}, "applies only to length frequencies", []),
        ({"method": "grotog"}, "Did you mean 'grotag'", []),
        ({"fixd": {"K": 1}}, "Did you mean 'fixed'", []),
    ],
)
def test_a_method_or_option_that_does_not_fit_says_why(options, says, remedies):
    with pytest.raises(gl.DataError, match=says) as refusal:
        gl.analyse(gl.read(gl.simulate.tags()), **options)
    assert refusal.value.remedies == remedies


def test_a_fact_about_the_data_chooses_the_estimator_and_no_warning_does():
    fish = gl.simulate.aged_by_length().round(1)
    data = gl.read(fish)
    data.warnings = []
    advice = gl.analyse(data, method="advice", Lc=20)
    assert advice.params["Linf"] == approx(gl.fit_stratified(fish.age, fish.length).params["Linf"])


def test_a_method_drops_only_the_warnings_that_it_deals_with():
    data = gl.read(by_sex(studies.aged_by_length))
    kinds = {warning.kind for warning in data.warnings}
    assert {"aged_by_length", "pooled_groups"} <= kinds
    left = {warning.kind for warning in gl.analyse(data, method="key").warnings}
    assert left == kinds - {"aged_by_length"}
    assert "missing age" not in repr(gl.analyse(data, method="key"))
