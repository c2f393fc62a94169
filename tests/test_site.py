"""The book, as files and in a browser."""

import contextlib
import io
import re
from posixpath import dirname, join, normpath
from urllib.parse import unquote

import pytest

import growthlab as gl
from growthlab.cli import main
from growthlab.course import papers
from growthlab.course.masters import lesson_names
from growthlab.course.workspace import learner_files

from .conftest import ROOT

RELEASED = ["index", "api", "verify", "commands", "contributing", "differences", "files"]
RELEASED += ["glossary", "install", "instructors", "ledger", "library", "methods"]
RELEASED += ["other-software", "performance", "which-method"]
RELEASED += [path.stem for path in (ROOT / "tests/releases/version1/solved").iterdir()]


def build(*arguments):
    with contextlib.redirect_stderr(io.StringIO()) as faults:
        assert main(["site", *map(str, arguments)]) == 0
    assert not faults.getvalue()
    folder = arguments[0]
    pages = [*folder.glob("*.html"), *folder.glob("papers/*.html")]
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in pages}


def assert_links_lead_somewhere(folder, pages):
    for name, page in pages.items():
        assert not re.search(r'<(?:script|img|link)[^>]*(?:src|href)="(?:https?:)?//', page)
        for target, anchor in re.findall(
            r'(?:href|src)="(?!https?:|data:)([^"#?]*)#?([^"?]*)', page
        ):
            path = normpath(join(dirname(name), target)) if target else name
            assert (folder / path).is_file(), (name, target)
            assert not anchor or f'id="{unquote(anchor)}"' in pages[path], (name, anchor)


@pytest.mark.full
def test_the_book_and_then_the_students_book_in_its_place(tmp_path, browser):
    pages = build(tmp_path)
    assert {f"{name}.html" for name in RELEASED} <= pages.keys()
    assert_links_lead_somewhere(tmp_path, pages)
    for name in lesson_names():
        page, notebook = pages[f"{name}.html"], f"{name}.ipynb"
        assert "still picture" in page and "<summary>Solution</summary>" in page
        assert "are not here" not in page and f'href="notebooks/{notebook}"' in page
        assert (tmp_path / "notebooks" / notebook).read_bytes() == learner_files()[notebook]
    for name in papers.NAMES:
        assert f'href="papers/{name}.html#' in pages["papers.html"]
        assert "printed" in pages[f"papers/{name}.html"]
    assert_is_the_reference(pages["api.html"])
    assert_reads_well(tmp_path, browser)

    pages = build(tmp_path, "--student")
    assert "instructors.html" not in pages and "contributing.html" not in pages
    assert_links_lead_somewhere(tmp_path, pages)
    assert not any(
        "<summary>Solution" in page or "Closing task:" in page for page in pages.values()
    )
    assert "misconcept" not in (tmp_path / "searchindex.js").read_text("utf-8")


def assert_is_the_reference(page):
    entries = set(re.findall(r'<dt class="sig sig-object py" id="([\w.]+)"', page))
    for module, prefix in ((gl, "gl"), (gl.lfq, "gl.lfq")):
        for name in module.__all__:
            assert f"{prefix}.{name}" in entries or not callable(getattr(module, name))
    useful = {"gl.Result.to_dict", "gl.Fit.bootstrap", "gl.Fit.age_at", "gl.explorers.Upload.read"}
    assert useful <= entries
    assert any(entry.endswith(".Comparison.predict") for entry in entries)
    hooks = {"title", "remarks", "shown_table", "record", "carry", "made_by", "draw", "update"}
    assert not hooks & {entry.split(".")[-1] for entry in entries}
    assert "numpy._typing" not in page and "-----" not in page


def assert_reads_well(folder, browser):
    page, asked = browser.new_page(viewport={"width": 390, "height": 800}), []
    page.on("request", lambda request: asked.append(request.url))
    for name in [*lesson_names(), "glossary"]:
        page.goto((folder / f"{name}.html").as_uri())
        page.evaluate("MathJax.startup.promise")
        assert page.locator("mjx-container").count() == page.locator(".math").count() > 0
        pictures = page.locator("article img")
        assert pictures.evaluate_all("all => all.every(i => i.naturalWidth > 300 && i.alt[30])")
        assert not page.locator("mjx-merror").count()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
        assert page.evaluate(
            """[...document.querySelectorAll("div.math")].every(box =>
                [...box.querySelectorAll("mjx-math")].every(math =>
                    math.getBoundingClientRect().top >= box.getBoundingClientRect().top))"""
        )
    page.goto((folder / "search.html").as_uri() + "?q=otolith")
    page.locator("ul.search").get_by_text("12 Where ages come from").first.wait_for()
    assert all(url.startswith(("file:", "data:")) for url in asked)


def test_a_stored_explorer_shows_its_fit():
    text = (ROOT / "lessons" / "01_von_bertalanffy.ipynb").read_text("utf-8")
    now, lowest = re.search(r"RSS = ([\d,.]+?)\. .*?possible is ([\d,.]*\d)", text).groups()
    assert now == lowest


def test_readme_links_and_examples():
    for path in (ROOT / "README.md", ROOT / "docs" / "library.md"):
        text, names = path.read_text("utf-8"), {}
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (path.parent / target).exists(), target
        for block in re.findall(r"```python\n(.*?)```", text, re.S):
            exec(block, names)
        assert "gl" in names


@pytest.mark.full
def test_the_students_book_can_have_its_results_and_still_no_solutions(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("growthlab.course.site.pages.lesson_names", lambda: ["00_start_here"])
    monkeypatch.setattr("growthlab.course.site.book.built_from", lambda pages: pages)
    assert cli("site", tmp_path, "--student", "--run")[0] == 0
    page = (tmp_path / "00_start_here.ipynb").read_text("utf-8")
    assert "Another 64 carp" in page and "runs on your answer" not in page
    assert "Solution" not in page.split("## Your turn")[1] and "heavy_enough = ..." in page
