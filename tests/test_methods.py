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
        lambda: gl.fit_weight([1, 2, 3, 4, 5, 6], [40, 190, 370, 560, 700, 830], error="additive"),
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


def settings_in(path):
    """The report's table of settings, as the value and who set it by name."""
    table = path.read_text("utf-8").split("<h2>Settings</h2>")[1].split("</table>")[0]
    rows = [re.findall(r"<t[hd](?: [^>]*)?>(.*?)</t[hd]>", row) for row in table.split("</tr>")]
    return {row[0]: tuple(map(html.unescape, row[1:])) for row in rows if row}


def weighed_at_age():
    fish = gl.simulate.length_at_age(range(1, 9), {"Linf": 60, "K": 0.3, "t0": -0.3}, each=5)
    return gl.read(pd.DataFrame({"age": fish.age, "weight (g)": 0.01 * fish.length**3}))


@pytest.mark.parametrize("model", ["vbgf_l0", "gompertz", "schnute"])
def test_a_curve_of_length_fitted_to_weights_says_so_and_has_no_phi_prime(model, tmp_path):
    page = gl.report(weighed_at_age().fit(model), tmp_path / "r.html").read_text("utf-8")
    assert "fitted to the weights themselves" in page and "phi-prime" not in page.lower()


def test_advice_never_takes_a_weight_for_a_length():
    with pytest.raises(gl.DataError, match="curve in length"):
        gl.advise(weighed_at_age().fit("vbgf_l0", fixed={"Linf": 2500}), Lc=300, M=0.4)


def test_a_report_lists_the_settings_that_the_data_called_for(tmp_path):
    fit = weighed_at_age().fit()
    assert "weights themselves" not in str(fit)
    listed = settings_in(gl.report(fit, tmp_path / "weights.html"))
    assert listed["error"] == ("'multiplicative'", "the data")
    assert listed["model"] == ("'vbgf_weight'", "the data")
    assert listed["monotone"] == ("False", "default")
    listed = settings_in(gl.report(weighed_at_age().fit(error="additive"), tmp_path / "own.html"))
    assert listed["error"] == ("'additive'", "you")
    means = {"age": [1, 2, 3, 4, 5], "mean length": [14, 25, 32, 38, 41], "n": [9, 30, 20, 8, 3]}
    listed = settings_in(gl.report(gl.read(pd.DataFrame(means)).fit(), tmp_path / "means.html"))
    assert listed["weights"] == ("[9.0, 30.0, 20.0, 8.0, 3.0]", "the data")


def test_a_report_on_a_further_method_lists_that_method_s_settings(tmp_path):
    fish = gl.simulate.aged_by_length(fish=600)
    by_hand = gl.fit_stratified(fish.age, fish.length, "gompertz")
    from_file = gl.analyse(gl.read(fish), "gompertz", method="stratified")
    for number, result in enumerate((by_hand, from_file)):
        listed = settings_in(gl.report(result, tmp_path / f"{number}.html"))
        assert listed["model"] == ("'gompertz'", "you")
    tags = gl.analyse(gl.read(gl.simulate.tags()), method="grotag", lengths=(20, 45))
    listed = settings_in(gl.report(tags, tmp_path / "tags.html"))
    assert listed["lengths"] == ("(20, 45)", "you") and listed["terms"] == ("()", "default")
    assert "model" not in listed
