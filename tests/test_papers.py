"""The notebook of each source: it holds the published numbers, and each can be found."""

import re
import shutil

import pandas as pd
import pytest

import growthlab as gl
from growthlab.course import beside, papers, printed
from growthlab.course.ledger.rows import rows_of
from growthlab.course.masters import lesson_names, read_master
from growthlab.course.workspace import learner_files

from .conftest import ROOT
from .test_notebooks import nbval

each_paper = pytest.mark.parametrize("name", papers.NAMES)
# The tables and figures of each source, in its own order.
PLACES = {
    "sathianandan_2014": [
        *(f"Croaker {part}" for part in ("fish", "means", "growth curve", "growth rates")),
        *(f"{name} method" for name in ("Probability paper", "Parabola", "Bhattacharya")),
        *(
            f"{name} {part}"
            for name in ("Gulland-Holt", "Ford-Walford", "Chapman")
            for part in ("working table", "regression", "estimates", "plot")
        ),
        "ELEFAN search",
        "Seasonal curve",
    ],
    "lopez_veiga_1979": ["Table 1", "Table 2", "Table 3", "Figure 1"],
    "soriano_1992": [
        "Figure 1",
        "Table 1",
        "Figure 2",
        "Table 2",
        "Figure 3",
        "Table 3",
        "Figure 4",
        "Appendix",
    ],
    "pauly_1992": ["Figure 1", "Figure 2", "Figure 3"],
    "de_graaf_prein_2005": [
        *("Figure 1", "Figure 2", "Table 1", "Table 2", "Figure 3"),
        *("Figure 4", "Figure 5", "Table 3", "Table 4", "Figure 6"),
    ],
}
# A slip in each paper's own method: the file, the right code and the wrong code.
FAULTS = {
    "sathianandan_2014": ("ages/lines.py", "(length[:-1] + length[1:]) / 2", "length[:-1]"),
    "lopez_veiga_1979": ("ages/hatching.py", "(L1**2 - L2 * L0)", "(L1**2 + L2 * L0)"),
    "soriano_1992": ("curves.py", "(t - th) ** 2 + 1)", "(t - th) ** 2 + 2)"),
    "pauly_1992": ("curves.py", "season = 1 - NGT", "season = 1"),
    "de_graaf_prein_2005": (
        "increments/pond_design.py",
        "- records.mean_length",
        "- records.first",
    ),
}


@each_paper
def test_a_paper_gives_its_stored_tables(name, tmp_path):
    result = nbval(shutil.copy(papers.stored_path(name), tmp_path / f"{name}.ipynb"))
    assert result.returncode == 0, result.stdout


def failure_with(fault, name, tmp_path):
    """What nbval says of a paper's notebook, which must fail, in a copy with this fault."""
    project = tmp_path / "project"
    for folder in ("growthlab", "datasets"):
        shutil.copytree(ROOT / folder, project / folder)
    file, right, wrong = fault
    text = (project / "growthlab" / file).read_text("utf-8")
    assert text.count(right) == 1
    (project / "growthlab" / file).write_text(text.replace(right, wrong), "utf-8")
    book = shutil.copy(papers.stored_path(name), tmp_path / f"{name}.ipynb")
    result = nbval(book, PYTHONPATH=str(project))
    assert result.returncode == 1
    return result.stdout


@each_paper
@pytest.mark.full
def test_a_fault_in_its_method_fails_a_paper(name, tmp_path):
    said = failure_with(FAULTS[name], name, tmp_path)
    if name == "de_graaf_prein_2005":  # the ledger has no simulated value, but the notebook has
        assert "Cell outputs differ" in said and 'beside("degraaf.table1.forced.' in said
        assert "Cell execution caused an exception" not in said
    else:
        assert "are not those on record" in said


@pytest.mark.full
def test_a_fault_in_the_arithmetic_on_printed_values_fails_the_tilapia_paper(tmp_path):
    fault = ("biology.py", "+ 2 * np.log10(", "+ 3 * np.log10(")
    assert "are not those on record" in failure_with(fault, "de_graaf_prein_2005", tmp_path)


@each_paper
def test_every_recomputed_value_is_shown_as_on_record_in_a_cell_that_nbval_compares(name):
    shown = {row for place in papers.places(name) for row in place.ids}
    wanted = {row.id for row in rows_of(papers.NAMES[name]) if row.recorded != "unavailable"}
    assert not wanted - shown
    for cell in papers.stored(name).cells:
        if "beside(" in cell.source and cell.cell_type == "code":
            assert "nbval-check-output" in cell.metadata.tags, cell.source
            assert "are not those on record" not in str(cell.outputs)


@each_paper
def test_a_paper_has_its_places_in_order_with_open_code_and_no_exercise(name):
    cells = papers.stored(name).cells
    headings = [place.heading for place in papers.places(name)]
    assert [heading for heading in headings if heading in PLACES[name]] == PLACES[name]
    assert headings == re.findall(r"^## (.*)", "\n".join(cell.source for cell in cells), re.M)
    assert all(re.fullmatch(r"[A-Za-z0-9 -]+", heading) for heading in headings)  # a plain anchor
    linked = re.findall(r"\]\(#([\w-]+)\)", cells[0].source)
    assert linked and set(linked) <= {heading.replace(" ", "-") for heading in headings}
    for cell in cells:
        assert "jupyter" not in cell.metadata and not re.search(r"check\(|fetch\(", cell.source)
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 30
    assert learner_files()[f"papers/{name}.ipynb"] == papers.stored_path(name).read_bytes()


def test_links_to_the_papers_lead_to_a_place():
    texts = [cell.source for name in lesson_names() for cell in read_master(name).cells]
    texts += [(ROOT / page).read_text("utf-8") for page in ("README.md", "docs/papers.md")]
    links = re.findall(r"papers/(\w+)\.ipynb(?:#([\w-]+))?\)", "\n".join(texts))
    assert {name for name, _ in links} == set(papers.NAMES)
    anchors = {
        name: ["", *(place.heading.replace(" ", "-") for place in papers.places(name))]
        for name in papers.NAMES
    }
    assert not [(name, anchor) for name, anchor in links if anchor not in anchors[name]]


def test_a_table_keeps_the_papers_rows_and_columns_and_marks_a_difference():
    ours = pd.DataFrame({"2&4": [162.812, 161.38], "3&6": [172.96, 168.42]}, ["Linf", "L6"])
    found = beside("lopez.table3.{column}.{row}", ours, {"L6": "age 6", "2&4": "2 and 4"})
    assert found.table().loc["age 6"].to_dict() == {
        "2 and 4 printed": "161.77",
        "2 and 4 ours": "≠ 161.38 [2]",
        "3&6 printed": "168.42",
        "3&6 ours": "168.42",
    }
    assert found.table().loc["Linf", "2 and 4 ours"] == "≈ 162.81 [1]" and not found.warnings
    assert found.remarks()[2].startswith("[2] The column's own") and "≠" in found._repr_html_()


def test_a_changed_input_gives_a_warning_and_no_error():
    (warning,) = beside("lopez.Fmax.{row}", {"original": 1.22, "corrected": 1.3}).warnings
    assert "lopez.Fmax.corrected" in warning and printed("lopez.Fmax.corrected") == 1.06


def test_simulated_values_never_pass_for_a_reproduction():
    standard = {"Linf": 25.8, "K": 3.24}
    with pytest.raises(gl.DataError, match="gives no data"):
        beside("degraaf.standard.{row}", standard)
    shown = repr(beside("degraaf.standard.{row}", standard, simulated=True))
    assert "SIMULATED" in shown and "exact" not in shown and "ours" not in shown
