"""The course in real JupyterLab, and the static site, in Chromium."""

import os

import pytest
from playwright.sync_api import expect

from growthlab.course.masters import lesson_names

from . import lab

pytestmark = [
    pytest.mark.full,
    pytest.mark.skipif(
        not lab.CHROMIUM and not os.environ.get("GROWTHLAB_REQUIRE_BROWSER"),
        reason="Chromium is not on PATH",
    ),
]
expect.set_options(timeout=60_000)
PIXELS = "async image => [...new Uint8Array(await (await fetch(image.src)).arrayBuffer())].join()"


@pytest.fixture(scope="module")
def browser():
    assert lab.CHROMIUM, "GROWTHLAB_REQUIRE_BROWSER is set, and Chromium is not on PATH"
    with lab.chromium() as browser:
        yield browser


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


def test_an_uploaded_file_reaches_the_report(run, home, tmp_path):
    file = tmp_path / "mis peces.csv"
    rows = "".join(f"{age};{50 * (1 - 0.7**age) + age % 2:.1f}\n" for age in range(1, 14))
    file.write_text("Edad (años);Talla (cm)\n" + rows.replace(".", ","), encoding="cp1252")
    book = run("10_your_own_data")
    cell = book.select(book.containing("Upload(")[0])
    with book.page.expect_file_chooser() as chooser:
        cell.get_by_role("button", name="Upload").click()
    chooser.value.set_files(file)
    expect(cell).to_contain_text("mis peces.csv: Length at age, 13 rows")
    book.select(book.containing("upload.read()")[0])
    book.command("notebook:run-all-below")
    assert_ran_cleanly(book)
    reports = [path.read_text("utf-8") for path in (home / "lessons").glob("growth_report*.html")]
    assert any("mis peces.csv" in text and "n = 13" in text for text in reports)


def test_site_reads_with_no_network(browser, cli, tmp_path):
    assert cli("site", tmp_path)[0] == 0
    page, requests = browser.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "index.html").as_uri())
    page.get_by_role("link", name="06 Seasonal growth").click()
    assert page.locator("math[display=block]").first.bounding_box()["height"] > 25
    assert page.locator("img").evaluate_all("all => all.every(i => i.naturalWidth > 300 && i.alt)")
    assert all(url.startswith(("file:", "data:")) for url in requests)
    page.close()
