"""Each further method is reached from a file, by the command and in a report whose code runs."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

import growthlab as gl
from growthlab.methods import METHODS


def rings():
    fish = gl.simulate.histories(fish=30)
    marks = ((fish.pivot(index="fish", columns="age", values="length") - 2) / 10).add_prefix("anu")
    edge = 1.02 * marks.max(axis=1)
    return marks.assign(radius=edge, length=2 + 10 * edge)


def weighed():
    length = np.linspace(10, 40, 40)
    return pd.DataFrame({"length": length, "weight": 0.01 * length**3 * (1 + np.sin(length) / 20)})


def catch():
    counts, edges = np.histogram(gl.simulate.catch(), np.arange(14, 62, 2))
    return pd.DataFrame({"length": edges[:-1] + 1, "count": counts})


RINGS = {"radius": "radius", "rings": "anu1"}
STUDIES = {
    "stratified": (lambda: gl.simulate.aged_by_length(fish=600), {}, {}),
    "key": (gl.simulate.aged_by_length, {}, {"key_width": 3}),
    "individuals": (rings, RINGS, {}),
    "back_calculation": (rings, RINGS, {}),
    "length_weight": (weighed, {"length": "length", "weight": "weight"}, {}),
    "grotag": (gl.simulate.tags, {}, {"lengths": (20, 45)}),
    "james": (gl.simulate.tags, {}, {}),
    "gulland_holt": (gl.simulate.tags, {}, {}),
    "advice": (catch, {}, {"M": 0.35, "fixed": {"Linf": 60, "K": 0.25}}),
}


def as_flags(options):
    for name, value in options.items():
        flag = "--" + name.replace("_", "-").lower()
        if isinstance(value, dict):
            yield from (part for key in value for part in (flag, f"{key}={value[key]}"))
        else:
            yield from (flag, *np.ravel(value))


def rerun(path):
    code = re.search(r'<pre id="code">(.*)</pre>', path.read_text("utf-8"), re.S)[1]
    exec(html.unescape(code), names := {})
    return names["result"]


@pytest.mark.parametrize("method", METHODS)
def test_the_library_the_command_and_the_report_agree(method, cli, tmp_path):
    make, reading, options = STUDIES[method]
    make().round(3).to_csv(file := tmp_path / "fish.csv", index=False)
    table = gl.analyse(gl.read(file, **reading), method=method, **options).table()
    flags = [*as_flags(reading | options), "--method", method, "--report", tmp_path / "r.html"]
    code, output, errors = cli("fit", file, *flags, "--json")
    assert code == 0, errors
    printed = pd.DataFrame(json.loads(output)["table"], dtype=float).T
    assert np.allclose(printed, table.replace(np.inf, np.nan).astype(float), equal_nan=True)
    pd.testing.assert_frame_equal(rerun(tmp_path / "r.html").table(), table, rtol=1e-4)
    assert "data:image/png" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    "make",
    [
        lambda: gl.natural_mortality(60, 0.25),
        lambda: gl.catch_curve(*catch().to_numpy().T, 60, 0.25),
        lambda: gl.advise(gl.fabens(*gl.simulate.tags(Linf_cv=0).to_numpy().T), Lc=20),
        lambda: gl.fabens_weight(*(gl.simulate.tags(Linf_cv=0).to_numpy() ** [3, 3, 1]).T),
        lambda: gl.fit_weight([1, 2, 3, 4, 5, 6], [40, 190, 370, 560, 700, 830]),
    ],
)
def test_a_report_on_a_result_made_by_hand_repeats_it(make, tmp_path):
    result = make()
    assert rerun(gl.report(result, tmp_path / "r.html")).params == pytest.approx(result.params)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"method": "stratified"}, "is for length at age"),
        ({"method": "james", "Lc": 3}, "does not apply"),
        ({"method": "grotog"}, "grotag"),
    ],
)
def test_a_method_that_does_not_fit_says_why(options, says):
    with pytest.raises(gl.DataError, match=says):
        gl.analyse(gl.read(gl.simulate.tags()), **options)
