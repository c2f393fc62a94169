"""A report says truly how its result was made."""

import html
import re

import pandas as pd
import pytest

import growthlab as gl


def settings_in(path):
    """The report's table of settings, as the value and who set it by name."""
    table = path.read_text("utf-8").split("<h3>Settings</h3>")[1].split("</table>")[0]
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
