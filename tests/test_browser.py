"""The course in real JupyterLab, in Chromium."""

import math
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from growthlab.course.masters import lesson_names

from . import lab
from .test_output import text_of

pytestmark = pytest.mark.full
expect.set_options(timeout=60_000)
PIXELS = "async image => [...new Uint8Array(await (await fetch(image.src)).arrayBuffer())].join()"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(home):
    with lab.server(home) as address:
        yield address


@pytest.fixture
def run(browser, address):
    opened = []

    def run(name):
        opened.append(book := lab.Notebook(browser, address, name))
        book.command("notebook:clear-all-cell-outputs")
        book.command("notebook:run-all-cells")
        assert_ran_cleanly(book)
        return book

    yield run
    for book in opened:
        book.close()


def assert_ran_cleanly(book):
    for cell in book.cells():
        if cell["cell_type"] == "code" and cell["source"]:
            bad = [o for o in cell["outputs"] if "ename" in o or o.get("name") == "stderr"]
            assert not bad, cell["source"]
            assert cell["execution_count"], cell["source"]


def test_lab_opens_on_the_first_lesson(browser, address):
    page = browser.new_page()
    page.goto(address.format(""))
    expect(page.locator(".jp-Notebook h1")).to_contain_text("00 Start here")
    page.close()


def test_lab_opens_with_no_news_box_and_saves_no_setting(browser, address, home):
    page = browser.new_page()
    page.goto(address.format(""))
    expect(page.locator(".jp-Notebook h1").first).to_be_visible()
    page.evaluate("async () => { await jupyterapp.restored }")
    page.wait_for_timeout(3000)  # the box comes a moment after the notebook
    assert page.get_by_text("Jupyter news").count() == 0
    assert not list(home.glob("CONFIG/**/notification.*"))
    page.close()


@pytest.mark.parametrize("name", lesson_names())
def test_lesson_runs_and_its_sliders_move_the_picture(run, name):
    book = run(name)
    explorers = book.containing("Explorer(")
    assert explorers
    for index in explorers:
        cell = book.select(index)
        image, readout = cell.locator("img.widget-image"), cell.locator(".widget-html b")
        expect(image).to_be_visible()
        picture, text = image.evaluate(PIXELS), readout.inner_text()
        book.drag(cell.locator(".noUi-handle").last, 45)
        expect(readout).not_to_have_text(text)
        book.page.wait_for_timeout(500)
        assert image.evaluate(PIXELS) != picture
        cell.get_by_role("button", name="Reset").click()
        expect(readout).to_have_text(text)


def test_fit_button_reaches_the_lowest_rss(run):
    book = run("01_von_bertalanffy")
    cell = book.select(book.containing("Explorer(")[0])
    cell.get_by_role("button", name="Fit").click()
    book.page.wait_for_timeout(1000)  # the browser rounds each slider and sends it back
    expect(cell.locator(".widget-html b")).to_have_text("RSS = 2033. The lowest possible is 2033.")


@pytest.fixture
def panel(browser, address):
    """Lesson 10, run only as far as its panel."""
    book = lab.Notebook(browser, address, "10_your_own_data")
    index = book.containing("Panel(")[0]
    for at in (index - 1, index):
        book.select(at)
        book.command("notebook:run-cell")
    cell = book.select(index)
    expect(cell).to_contain_text("This example stands in")
    yield book, cell
    assert not cell.locator("[data-mime-type*=stderr]").count()
    book.close()


def upload(book, cell, file):
    with book.page.expect_file_chooser() as chooser:
        cell.get_by_role("button", name="Upload").click()
    chooser.value.set_files(file)


def test_by_mouse_from_two_lengths_and_two_sexes_to_the_right_report(panel, home, tmp_path):
    (book, cell), file = panel, tmp_path / "mis peces.csv"
    rows = [
        f"{age};{1.1 * fork:.3f};{fork:.3f};{sex}\n"
        for sex, Linf in (("hembra", 60), ("macho", 45))
        for age in range(1, 11)
        for fork in (Linf * (1 - math.exp(-0.3 * age)) + off for off in (-1, 1))
    ]
    text = "Edad (años);TL (cm);FL (cm);Sexo\n" + "".join(rows).replace(".", ",")
    file.write_text(text, encoding="cp1252")
    upload(book, cell, file)
    cell.get_by_role("button", name="length: FL (cm)").click()
    cell.get_by_role("button", name="decimal comma").click()  # 14,551 could be thousands
    cell.get_by_role("button", name="compare by Sexo").click()
    expect(cell).to_contain_text("The groups differ")
    expect(cell).to_contain_text(
        'gl.read("mis peces.csv", length="FL (cm)", decimal=",", by="Sexo")'
    )
    with book.page.expect_download() as download:
        cell.get_by_role("button", name="Download the report").click()
    assert download.value.suggested_filename == "mis peces report.html"
    page = text_of(Path(download.value.path()))
    assert re.search(
        r"Data: mis peces.csv.*Group hembra.*?Linf 60 (\S+ ){3}cm K 0.3 (\S+ ){3}per year"
        r".*Group macho.*?Linf 45 (\S+ ){3}cm K 0.3 .*All fish together",
        page,
    )
    book.select(book.containing("panel.read()")[0])
    book.command("notebook:run-all-below")
    assert_ran_cleanly(book)
    saved = map(text_of, (home / "lessons").glob("growth_report*.html"))
    assert any("Data: mis peces.csv" in text and "n = 40" in text for text in saved)


def test_a_large_upload_arrives_and_one_over_the_limit_is_refused(panel, tmp_path):
    book, cell = panel
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(100_000_001)
    upload(book, cell, tmp_path / "huge.csv")
    expect(cell).to_contain_text("huge.csv The file is over the limit of 100 MB")
    rows = "".join(f"{age},{50 - 40 * 0.7**age:.1f},{'x' * 200}\n" for age in range(1, 11))
    (tmp_path / "large.csv").write_text("age,length,note\n" + rows * 6000)  # 12.5 MB
    upload(book, cell, tmp_path / "large.csv")
    expect(cell).to_contain_text("large.csv: Length at age, 60,000 rows")
