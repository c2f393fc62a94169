import dataclasses
import json
from importlib import import_module

import numpy as np
import pytest
from scipy.optimize import least_squares

import growthlab as gl
from growthlab.course import published
from growthlab.course.ledger import results
from growthlab.course.ledger.rows import KINDS, SOURCES, rows_of

from .conftest import ROOT


def test_every_row_has_its_recorded_status(cli):
    code, output, _ = cli("verify", "--json")
    rows = json.loads(output)
    assert code == 0 and len({row["id"] for row in rows}) == len(rows) >= 250
    assert {row["source"] for row in rows} == set(SOURCES.values())
    for row in rows:
        assert (row["computed"] is None) == (row["status"] == "unavailable")
        assert row["kind"] in KINDS
        assert row["note"] or row["status"] == "exact"


def test_readme_gives_the_current_totals():
    readme = (ROOT / "README.md").read_text("utf-8")
    for status, count in results.everything().from_data.totals.items():
        assert f"| {status} | {count} |" in readme
    others = [result for result in results.everything().results if result.row.kind != "data"]
    assert f"Another {len(others)} rows" in readme


def test_no_result_from_data_is_a_cell_of_the_data():
    tables = (gl.datasets.load(path.stem) for path in (ROOT / "datasets").glob("[!cs]*.csv"))
    tables = [*tables, *map(gl.datasets.load, ["clupeoids", "croaker_fish"])]
    cells = {cell for table in tables for cell in table.select_dtypes("number").to_numpy().ravel()}
    cells -= set(range(10))  # a count or an age can equal some cell by chance
    ledger = results.everything()
    copied = {
        result.row.id: result.row.kind for result in ledger.results if result.computed in cells
    }
    assert "manual.croaker.mean1" in copied and "data" not in copied.values(), copied


SLOW = {"soriano": pytest.mark.full}  # it refits all fifteen sets for each printed input


@pytest.mark.parametrize("key", [pytest.param(key, marks=SLOW.get(key, ())) for key in SOURCES])
def test_no_printed_number_feeds_its_own_check(key):
    class Watched(dict):
        def __getitem__(self, name):
            used.add(name)
            return super().__getitem__(name)

    used, compute = set(), import_module(f"growthlab.course.ledger.{key}").compute
    printed = {row.id.split(".", 1)[1]: float(row.printed) for row in rows_of(key)}
    before = compute(Watched(printed))
    assert before.keys() & printed.keys()
    for name in used & before.keys():
        assert compute(printed | {name: printed[name] * 1.01})[name] == before[name], name


def test_a_changed_status_or_a_moved_pin_fails_verify(cli, monkeypatch):
    exact, differs = published("manual.gh.K", "soriano.J.th").results
    moved = [dataclasses.replace(r, computed=r.computed * 1.01) for r in (exact, differs)]
    monkeypatch.setattr(results, "everything", lambda: results.Ledger(moved))
    code, _, errors = cli("verify")
    assert code == 1
    assert "manual.gh.K is recorded as exact" in errors and "soriano.J.th has moved" in errors


def test_html_report_has_every_row(cli, tmp_path):
    assert cli("verify", "--html", tmp_path / "v.html")[0] == 0
    page, ledger = (tmp_path / "v.html").read_text("utf-8"), results.everything()
    for result in ledger.results:
        assert f"<td>{result.row.printed}</td><td>{result.text}</td>" in page


def test_croaker_means_are_those_of_the_public_males(croaker):
    males = croaker[croaker.sex == "M"].groupby("age").tl
    means = gl.datasets.load("croaker_means")
    assert males.mean().to_numpy() == pytest.approx(means.length_mm, abs=0.0501)
    assert list(males.size()) == list(means.fish)


def test_evidence_in_the_notes_on_nile_perch():
    lakes = dict(list(gl.datasets.load("nile_perch").groupby("lake")))
    age, length = lakes["Nasser"].age_years, lakes["Nasser"].length_cm
    free = [gl.fit(age, length, model).rss for model in ("biphasic_linf", "biphasic_k")]
    assert free == pytest.approx([82.0, 83.3], abs=0.05)
    assert sum((gl.curves.vbgf(age, 872, 0.001, -1.915) - length) ** 2) == pytest.approx(98e3, 0.01)
    assert round(gl.von_bertalanffy_plot(age, length, 8720).params["K"], 3) == 0.001
    old = lakes["Chad north"].query("age_years > 7")
    assert (
        round(gl.von_bertalanffy_plot(old.age_years, old.length_cm, 152.25).params["t0"], 3)
        == 1.186
    )
    for lake, params, rss in [
        ("Chad north", (149.5, 0.088, -0.587, 6.683, 0.063), 25.4),
        ("Chad south", (171.6, 0.073, -1.053, 7.671, 0.054), 28.5),
    ]:
        residuals = gl.curves.biphasic_k(lakes[lake].age_years, *params) - lakes[lake].length_cm
        assert sum(residuals**2) == pytest.approx(rss, abs=0.1)


def test_evidence_in_the_notes_on_seasonal_growth():
    age, length = gl.datasets.load("atlantic_salmon").to_numpy().T
    assert round(np.sum((gl.curves.ngt(age, 156, 0.76, 0.1, 0.16, 0.27) - length) ** 2)) == 373
    search = least_squares(lambda p: gl.curves.ngt(age, *p) - length, [156, 0.76, 0.1, 0.16, 0.27])
    assert round(2 * search.cost) == 225
    months, length = gl.datasets.load("norway_pout").to_numpy().T
    errors = gl.fit(months / 12, length, "ngt", fixed={"NGT": 0.05}).stderr.values()
    assert [round(error, 2) for error in errors] == [0.98, 0.19, 0.08, 0.02, 0]
