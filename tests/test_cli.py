import ast
import json
import re

import pytest

import growthlab as gl
from growthlab.cli.flags import as_flags, flag

from .conftest import CASES, ROOT
from .releases.interface import flags

SNAPPER = gl.datasets.path("simulated_snapper")


def test_fit_json_is_the_librarys_fit(cli):
    code, output, _ = cli("fit", SNAPPER, "--model", "gompertz", "--fixed", "ti=1", "--json")
    fit, found = gl.read(SNAPPER).fit("gompertz", fixed={"ti": 1}), json.loads(output)
    assert code == 0
    for name in ("params", "stderr", "rss", "n", "warnings"):
        assert found[name] == getattr(fit, name)


def test_fit_by_group(cli):
    found = json.loads(cli("fit", SNAPPER, "--by", "SEX", "--json")[1])
    assert found["params"]["Linf[F]"] == pytest.approx(found["groups"]["F"]["params"]["Linf"])
    assert found["tests"]["same Linf"]["P"] < 0.001 and found["tests"]["all differ"]["P"] is None


def test_lengths_go_to_the_likelihood_with_elefan_beside_it(cli):
    arguments = "--pulses", 1, "--seasonal", "no", "--bounds", "K=0.2:", "--likely-linf", 12
    found = json.loads(
        cli("fit", CASES / "lengths" / "low_K_no_warning.csv", *arguments, "--json")[1]
    )
    assert found["intervals"]["K"][0] < 1.8 < found["intervals"]["K"][1] and found["n"] == 3600
    assert (found["method"], found["elefan"]["method"]) == ("likelihood", "elefan")


def test_one_sample_goes_to_the_mixture(cli):
    arguments = "--cohorts", 5, "--spread", "constant_cv", "--json"
    found = json.loads(cli("fit", CASES / "lengths" / "five_cohorts.csv", *arguments)[1])
    assert [c["mean"] for c in found["cohorts"]] == pytest.approx([20, 30, 38, 47, 56], rel=0.03)


def test_warnings_speak_of_flags(cli):
    output = cli(
        "fit", CASES / "lengths" / "no_signal.csv", "--effort", 0.1, "--bounds", "K=0.05:0.06"
    )[1]
    assert output.count("ELEFAN: Rn") == 1 and "--max-age" in output and "max_age" not in output
    assert as_flags('try pulses=1, or pool="none".') == "try --pulses 1, or --pool none."


def test_every_setting_that_a_warning_on_lengths_names_has_a_flag():
    named = {
        name
        for path in (ROOT / "growthlab" / "lfq").rglob("*.py")
        if path.stem != "wetherall"  # which the command does not run
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and "\n" not in str(node.value)
        for name in re.findall(r"\b(\w+)=", str(node.value))
    }
    assert {"bounds", "max_age", "pool"} <= named
    assert {flag(name) for name in named} <= set(flags()["fit"])


@pytest.mark.parametrize("kind", ["ages", "increments", "frequencies"])
def test_each_template_can_be_fitted(cli, kind, tmp_path):
    assert "simulated" in cli("template", kind, tmp_path / "t.csv")[1]
    code, output, _ = cli("fit", tmp_path / "t.csv")
    assert code == 0 and "Took" in output and "Linf" in output


@pytest.mark.parametrize(
    ("text", "arguments", "says"),
    [
        ("age,TL,FL\n1,2,3\n", [], "Choose one with --length"),
        ("age,TL\n1,2\n5+,3\n", [], "--plus-group keep or --plus-group drop"),
        ('age,TL\n1,"1,234"\n', [], '--decimal ","'),
        ("age,TL\n1,2\n2,3\n", [], "Too few ages"),
        ("age,TL\n1,2\n", ["--model", "cubic"], "Unknown model 'cubic'"),
        ("age,TL\n1,2\n", ["--by", "sex"], "Unknown column 'sex'"),
        ("age,TL\n1,2\n", ["--fixed", "K"], "K in fixed must be a number"),
        ("age,TL\n1,2\n", ["--colour"], "unrecognized arguments"),
        ("age,TL\n1,2\n", ["--max-age", "3"], "--max-age applies only to length frequencies"),
        ("age,TL\n1,2\n", ["--bounds", "K=3"], "--bounds K=LOW:HIGH"),
        (None, [], "Cannot open"),
    ],
)
def test_errors_take_one_line(cli, tmp_path, text, arguments, says):
    if text:
        (tmp_path / "f.csv").write_text(text)
    code, output, errors = cli("fit", tmp_path / "f.csv", *arguments)
    assert code and not output and errors.count("\n") == 1 and says in errors
