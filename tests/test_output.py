"""Reports, exported tables and labels: repeatable, never overwriting, and text stays text."""

import html
import re

import openpyxl
import pandas as pd
import pytest

import growthlab as gl

from .conftest import ROOT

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
    assert names["result"].table_html() in page and re.search(
        "intervals|95% from", capsys.readouterr().out
    )


def test_a_report_on_one_sample_shows_its_cohorts(tmp_path):
    page = gl.report(gl.lfq.read(gl.datasets.path("porgy")), tmp_path / "r.html").read_text("utf-8")
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names := {})
    assert len(names["result"].cohorts) == 5 and names["result"].table_html() in page


def test_report_keeps_text_as_text_and_earlier_reports(grouped, tmp_path):
    (tmp_path / "r.html").write_text("mine")
    path = gl.report(grouped, tmp_path / "r.html", title=NASTY[0])
    assert path.name == "r-2.html" and (tmp_path / "r.html").read_text() == "mine"
    page = path.read_text("utf-8")
    assert "<script" not in page and html.escape(NASTY[0]) in page and "Likelihood-ratio" in page


def test_report_survives_a_group_too_small_to_fit(tmp_path):
    data = gl.read((ROOT / "datasets/templates/ages.csv").read_text() + "1,18,U\n", by="sex")
    assert "Not available. Group &#x27;U&#x27;" in gl.report(data, tmp_path / "r.html").read_text(
        "utf-8"
    )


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
