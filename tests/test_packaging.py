import ast
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import growthlab as gl
import start

from .conftest import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize("file", ["environment.yml", "binder/environment.yml"])
def test_conda_files_follow_pyproject(file):
    listed = yaml.safe_load((ROOT / file).read_text())["dependencies"]
    python = PROJECT["requires-python"].replace(">", "python")
    *by_conda, by_pip = listed
    found = {*by_conda, *by_pip["pip"]} - {"-e ."}
    assert found == {python, *PROJECT["dependencies"], "pip"}


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


@pytest.mark.full
def test_every_imported_package_is_declared():
    lines = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["instructor"]
    declared = {canonicalize_name(Requirement(line).name) for line in lines} | {"pip"}
    modules = {name for file in ROOT.glob("growthlab/**/*.py") for name in imported_by(file)}
    owners = packages_distributions()
    for module in modules - sys.stdlib_module_names - {"growthlab"}:
        assert declared & set(map(canonicalize_name, owners[module])), module


def test_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]


def test_catalogue_lists_every_table():
    files = {path.stem for path in (ROOT / "datasets").glob("*.csv")}
    assert set(gl.datasets.catalogue().index) == files - {"catalogue"}


def test_numerical_work_loads_no_plotting():
    code = "import sys, growthlab as gl; gl.fit([1, 2, 3, 4], [5, 8, 9.5, 10]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "growthlab.lfq" in loaded and not {"matplotlib", "ipywidgets"} & set(loaded)


class Installer:
    """Stands in for venv and pip, and records what start.py asks of them."""

    def __init__(self):
        self.calls, self.pip_works = [], True

    def __call__(self, *command):
        if "venv" in command:
            start.PYTHON.parent.mkdir(parents=True, exist_ok=True)
            start.PYTHON.touch()
            self.calls.append("clear" if "--clear" in command else "venv")
        elif "pip" in command:
            self.pip = command
            self.calls.append("pip" + str(command[-1]).removeprefix(str(start.ROOT)))
            return self.pip_works
        return start.PYTHON.exists()


@pytest.fixture
def installer(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text("one")
    for name in ("HOME", "PYTHON", "STAMP", "UNFINISHED", "PACKAGES"):
        monkeypatch.setattr(start, name, tmp_path / getattr(start, name).relative_to(ROOT))
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "succeeds", Installer())
    monkeypatch.setattr(start, "step", start.succeeds)
    return start.succeeds


def test_start_installs_only_when_something_changed(installer):
    for extra in ("", "", "test", "", "test"):
        start.install(extra)
    (start.ROOT / "pyproject.toml").write_text("two")
    start.install("")
    assert installer.calls == ["venv", "pip", "pip[test]", "venv", "pip[test]"]


def test_start_recovers_from_an_interrupted_install(installer):
    installer.pip_works = False
    with pytest.raises(SystemExit, match="run this again"):
        start.install("")
    installer.pip_works = True
    start.install("")
    start.install("")
    assert installer.calls == ["venv", "pip", "clear", "pip"]


def test_a_failed_extra_leaves_the_course_usable(installer):
    start.install("")
    installer.pip_works = False
    with pytest.raises(SystemExit):
        start.install("test")
    start.install("")
    assert installer.calls == ["venv", "pip", "pip[test]"]


def test_a_step_shows_one_line_and_a_failure_shows_the_end_of_its_log(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(start, "LOG", tmp_path / "install.log")
    talk = "for n in range(100): print('line', n, flush=True)"
    assert start.step("Talking", sys.executable, "-S", "-c", talk)
    assert capfd.readouterr().out.replace(".", "") == "  Talking  done\n"
    assert not start.step("Talking", sys.executable, "-S", "-c", f"{talk}\n1 / 0")
    shown = capfd.readouterr().out
    assert "line 99" in shown and "ZeroDivisionError" in shown and str(start.LOG) in shown
    assert "line 50" not in shown and "line 50" in start.LOG.read_text()


@pytest.fixture
def room(installer, monkeypatch):
    """start.py in a folder for Windows with Python 3.12, and on such a computer."""
    (start.ROOT / "pyproject.toml").unlink()
    start.PACKAGES.mkdir()
    (start.PACKAGES / "for-windows-3.12.txt").touch()
    (start.PACKAGES / "growthlab-1-py3-none-any.whl").write_text("one")
    monkeypatch.setattr(start, "this_computer", lambda: ("windows", "3.12"))
    return installer


def test_a_room_installs_from_its_folder_and_afresh_for_a_new_course(room):
    start.install("")
    start.install("")
    assert {"--no-index", start.PACKAGES / "for-windows-3.12.txt"} <= set(room.pip)
    start.source().write_text("two")
    start.install("")
    assert room.calls[::2] == ["clear", "clear"]


@pytest.mark.parametrize(
    "computer, advice",
    [
        (("windows", "3.13"), "py -3.12 start.py"),
        (("macos-intel", "3.12"), "room macos-intel --python 3.12"),
        (("win32", "3.12"), "has them for windows with Python 3.12.$"),
    ],
)
def test_a_room_for_another_computer_says_so_before_it_installs(
    room, monkeypatch, computer, advice
):
    monkeypatch.setattr(start, "this_computer", lambda: computer)
    with pytest.raises(SystemExit, match=advice):
        start.install("")
    assert not start.HOME.exists()


def test_a_room_says_what_it_lacks(room):
    with pytest.raises(SystemExit, match="only the course"):
        start.install("test")
    start.source().unlink()
    with pytest.raises(SystemExit, match="whole folder"):
        start.install("")


def test_start_passes_arguments_on(cli):
    assert start.plan(["--port", "9"]) == ("", ["-m", "growthlab", "lab", "--port", "9"])
    assert start.plan(["verify", "--json"])[1] == ["-m", "growthlab", "verify", "--json"]
    assert start.plan(["test", "-k", "x"])[1][-2:] == ["-k", "x"]
    listed = [line.split()[0] for line in cli()[1].splitlines() if line[:4] == "    " != line[1:5]]
    assert set(listed) == set(start.COMMANDS)


def test_a_long_folder_on_windows_is_named_and_the_network_is_not_blamed():
    assert "too long" in start.likely_cause("C:/" + "x" * 95, "nt")
    for folder, system in (("C:/" + "x" * 94, "nt"), ("/" + "x" * 200, "posix")):
        assert "network" in start.likely_cause(folder, system)
