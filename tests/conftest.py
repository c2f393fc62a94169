import os
import shutil
from contextlib import suppress
from functools import partialmethod
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pandas as pd
import pytest
from hypothesis import settings

from growthlab import datasets
from growthlab.cli import main
from growthlab.course.real_data import needed_by
from growthlab.lfq import Elefan

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")
ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"  # small simulated files
PUBLIC = Path(os.environ.get("GROWTHLAB_PUBLIC_DATA", ROOT.parent / "shared" / "data" / "public"))


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the tests marked full")


def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.get_closest_marker("full") and not config.getoption("--full"):
            item.add_marker(pytest.mark.skip(reason="runs only with --full"))


def is_here(name):
    with suppress(datasets.Unavailable):
        datasets.fetch(name)
    return datasets.is_cached(name)


def run_cells(book, **names):
    """Run a notebook's code in this process, which is far quicker than starting a kernel."""
    with matplotlib.rc_context():
        for cell in book.cells:
            needed = needed_by(cell.source)
            if cell.cell_type == "code" and (not needed or is_here(needed)):
                exec(cell.source, names)
    return names


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("GROWTHLAB_OFFLINE", "1")
    monkeypatch.setenv("GROWTHLAB_CACHE", str(tmp_path_factory.getbasetemp() / "empty-cache"))
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def public():
    """The folder of third-party data, which is not part of the project."""
    if not PUBLIC.is_dir():
        pytest.skip("the third-party data are absent; see docs/contributing.md")
    return PUBLIC


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    """A cache that holds the third-party data, if they are here."""
    folder = tmp_path_factory.mktemp("cache")
    for file, _ in datasets.PUBLIC.values():
        if PUBLIC.is_dir():
            shutil.copyfile(PUBLIC / file, folder / file)
    return folder


@pytest.fixture
def cached(public, cache, monkeypatch):
    """The real data, as if they had been downloaded."""
    monkeypatch.setenv("GROWTHLAB_CACHE", str(cache))


@pytest.fixture(scope="session")
def croaker(public):
    return pd.read_csv(public / "Croaker2.csv")


@pytest.fixture
def cli(capsys):
    """Runs the command line, and gives its exit code, output and errors."""

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def short_bootstrap(monkeypatch):
    """Three searches in place of a hundred, where the limits themselves are not under test."""
    monkeypatch.setattr(Elefan, "bootstrap", partialmethod(Elefan.bootstrap, n=3))


@pytest.fixture(scope="module")
def browser():
    from . import lab

    if not lab.CHROMIUM and not os.environ.get("GROWTHLAB_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not on PATH")
    assert lab.CHROMIUM, "GROWTHLAB_REQUIRE_BROWSER is set, and Chromium is not on PATH"
    with lab.chromium() as browser:
        yield browser
