import subprocess
import sys
import tomllib

import pytest
import yaml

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
            self.calls.append("pip" + str(command[-1]).removeprefix(str(start.ROOT)))
            return self.pip_works
        return start.PYTHON.exists()


@pytest.fixture
def installer(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text("one")
    for name in ("HOME", "PYTHON", "STAMP", "UNFINISHED"):
        monkeypatch.setattr(start, name, tmp_path / getattr(start, name).relative_to(ROOT))
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "succeeds", Installer())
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
