"""Reports, exported tables and labels: repeatable, never overwriting, and text stays text."""

import html
import math
import re

import openpyxl
import pandas as pd
import pytest

import growthlab as gl
from growthlab.output.display import figure

from .conftest import CASES, ROOT

NASTY = ["<script>alert(1)</script>", r"=SUM(A1) $\nope$"]


def templated(kind):
    return gl.read(ROOT / "datasets" / "templates" / f"{kind}.csv")


@pytest.fixture
def grouped():
    fish = gl.datasets.load("simulated_snapper")
    return gl.read(fish.assign(sex=fish.sex.map({"F": NASTY[0], "M": NASTY[1]})), by="sex")


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("ages", {}),
        (
            "ages",
            {"model": "gompertz", "error": "multiplicative", "bounds": {"K": (0.1, float("inf"))}},
        ),
        ("increments", {}),
        ("ages", {"model": "schnute", "t1": 2}),
        ("frequencies", {"max_age": 8, "pulses": 1}),
        ("frequencies", {"bounds": {"K": (0.4, 1)}, "effort": 0.2}),
    ],
)
def test_the_code_in_a_report_repeats_it(kind, options, tmp_path, capsys, short_bootstrap):
    data = templated(kind)
    page = gl.report(data, tmp_path / "report.html", **options).read_text("utf-8")
    assert "numpy" in page and not re.search(r'(src|href)="(?!data:)', page)
    assert re.search(r'<img alt=".{20,}?" src="data:image/png', page)
    names = {}
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names)
    assert names["result"].params == gl.analyse(data, **options).params
    assert all(f"<td>{figure(value)}</td>" in page for value in names["result"].params.values())
    assert re.search("intervals|95% from", capsys.readouterr().out)


def test_a_report_on_one_sample_shows_its_cohorts(tmp_path):
    page = gl.report(gl.lfq.read(gl.datasets.path("porgy")), tmp_path / "r.html").read_text("utf-8")
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names := {})
    assert len(names["result"].cohorts) == 5 and names["result"].table_html() in page


def test_report_keeps_text_as_text_and_earlier_reports(grouped, tmp_path):
    (tmp_path / "r.html").write_text("mine")
    path = gl.report(grouped, tmp_path / "r.html", title=NASTY[0])
    assert path.name == "r-2.html" and (tmp_path / "r.html").read_text() == "mine"
    page = path.read_text("utf-8")
    assert "<script" not in page and html.escape(NASTY[0]) in page and "Tests between" in page


def text_of(path):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8"))).split())


def test_report_survives_groups_too_small_to_fit(tmp_path):
    text = (ROOT / "datasets/templates/ages.csv").read_text() + "1,18,U\n"
    page = text_of(gl.report(gl.read(text, by="sex"), tmp_path / "r.html"))
    assert "Left out the group 'U'" in page and "Group F" in page
    page = text_of(gl.report(gl.read(text.replace("M", "F"), by="sex"), tmp_path / "r.html"))
    assert "could not be compared. Group 'U'" in page


def test_a_report_on_a_result_has_its_file_units_settings_and_methods(tmp_path):
    file = tmp_path / "hake.csv"
    rows = [(m, 500 * (1 - math.exp(-0.02 * m)) + (-1) ** m * 0.01) for m in range(5, 120, 7)]
    pd.DataFrame(rows, columns=["age (months)", "TL (mm)"]).to_csv(file, index=False)
    result = gl.analyse(gl.read(file, na=-9), fixed={"t0": 0})
    page = text_of(gl.report(result, tmp_path / "r.html"))
    assert "Data: hake.csv" in page and re.search(
        r"Linf 500 (\S+ )+mm K 0.02 (\S+ )+per month", page
    )
    assert f"phi-prime {math.log10(0.24 * 50**2):.3f}" in page  # in cm, and per year
    assert "fixed {'t0': 0} you" in page and "error 'additive' default" in page
    assert (
        "na (reading) -9" in page and "(von Bertalanffy 1938)" in page and "Human Biology" in page
    )
    with pytest.raises(gl.DataError, match="reported as it is"):
        gl.report(result, tmp_path / "r.html", "gompertz")


def test_groups_come_first_only_when_they_differ(tmp_path):
    for name, first in (("01_two_species", True), ("22_small_groups", False)):
        by = "species" if first else "sex"
        page = text_of(gl.report(gl.read(CASES / f"ages/{name}.csv", by=by), tmp_path / "r.html"))
        assert (page.index("A curve for each group") < page.index("All fish together")) == first


def test_a_report_on_groups_that_share_a_parameter_tests_that(tmp_path):
    page = text_of(gl.report(gl.fit_groups(*SNAPPER, shared=["K"]), tmp_path / "r.html"))
    assert "sharing K" in page and "same K" in page and "(Kimura 1980)" in page


SNAPPER = gl.datasets.load("simulated_snapper").to_numpy().T


@pytest.mark.parametrize(
    "make",
    [
        lambda: gl.fit(*SNAPPER[:2], "gompertz", weights=SNAPPER[0], bounds={"K": (0.5, 1)}),
        lambda: gl.fit_groups(*SNAPPER, shared=["K"], error="multiplicative"),
        lambda: gl.fabens([10, 20, 30, 40], [20, 29, 35, 44], [1, 1, 1, 1]),
        lambda: gl.read(CASES / "ages/09_age_length_counts.csv").fit(),
        lambda: (
            gl.read(CASES / "ages/15_tags_by_sex.csv", by="sex").kimura().fits["all differ"].pooled
        ),
        lambda: gl.lfq.elefan(templated("frequencies"), 3, effort=0.1, seed=4),
        lambda: gl.lfq.fit(templated("frequencies"), pulses=1, seasonal=False, likely_Linf=50),
    ],
)
@pytest.mark.full
def test_the_code_in_a_report_on_a_result_repeats_that_result(make, tmp_path, short_bootstrap):
    page = gl.report(result := make(), tmp_path / "r.html").read_text("utf-8")
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names := {})
    assert names.get("groups", names["result"]).params == pytest.approx(result.params, rel=1e-6)


def test_files_get_the_type_and_place_that_their_names_promise(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    assert gl.save_table(templated("ages"), "~/t.csv") == tmp_path / "t.csv"
    assert cli("template", "ages", tmp_path / "t.xlsx")[0] == 0
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").active["A1"].value == "age (years)"
    code, _, errors = cli("fit", tmp_path / "t.xlsx", "--report", tmp_path / "r.pdf")
    assert code and ".html, not .pdf" in errors and not (tmp_path / "r.pdf").exists()


@pytest.mark.filterwarnings("error")  # matplotlib warns of each character that it cannot draw
def test_groups_named_in_other_scripts_are_drawn_or_numbered():
    tests = gl.read(CASES / "tables/group_scripts.csv", by="<i>site</i> $x$").kimura()
    tests.fits["all differ"].plot().figure.canvas.draw()


def test_plot_labels_stay_text(grouped):
    ax = gl.fit_groups(grouped.age, grouped.length, grouped.group).plot(xlabel=NASTY[1])
    ax.figure.canvas.draw()  # as mathematics, \nope would be an error
    assert [t.get_text().replace(r"\$", "$") for t in ax.get_legend().get_texts()] == NASTY


def test_exports_hold_no_formulas(grouped, tmp_path):
    sheet = openpyxl.load_workbook(gl.save_table(grouped, tmp_path / "t.xlsx")).active
    assert (sheet["C193"].value, sheet["C193"].data_type, sheet["A193"].value) == (
        NASTY[1],
        "s",
        12,
    )
    assert pd.read_csv(gl.save_table(grouped, tmp_path / "t.csv")).group.iloc[-1] == "'" + NASTY[1]
    assert list(gl.read(tmp_path / "t.csv", by="group").group) == list(grouped.group)


def test_a_saved_result_has_its_units(tmp_path):
    fit = gl.read(gl.datasets.path("simulated_carp")).fit()
    saved = pd.read_csv(gl.save_table(fit, tmp_path / "fit.csv"), index_col=0)
    assert saved["unit"].to_dict() == {"Linf": "cm", "K": "per year", "t0": "years"}
