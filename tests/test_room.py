"""`growthlab room`, with tiny made-up packages and no network. test_packaging.py has start.py."""

import os
import shutil
import zipfile

import pytest

import start
from growthlab import datasets
from growthlab.course.room import wheels
from growthlab.course.room.platforms import PLATFORMS

from .conftest import ROOT

NEEDS = {
    "growthlab": ["terminal[colour]>=1", 'marker; extra == "instructor"'],
    "terminal": [
        'for_windows; os_name == "nt"',
        'for_mac; platform_system == "Darwin"',
        'for_unix; sys_platform != "win32"',
        'for_old; python_version < "3.12"',
        'paint; extra == "colour"',
    ],
    **{name: [] for name in ("for_windows", "for_mac", "for_unix", "for_old", "paint")},
}


def wheel(folder, name, version="1"):
    folder.mkdir(exist_ok=True)
    path = folder / f"{name}-{version}-py3-none-any.whl"
    lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    lines += ["Provides-Extra: colour", *(f"Requires-Dist: {need}" for need in NEEDS[name])]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(f"{name}-{version}.dist-info/METADATA", "\n".join(lines))
        archive.writestr(f"{name}-{version}.dist-info/WHEEL", "Wheel-Version: 1.0")
    return path


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    """A folder of packages, which is all that pip can see. The real data are one made-up file."""
    for name in NEEDS:
        wheel(tmp_path / "shelf", name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "shelf").as_uri())
    monkeypatch.setattr(wheels, "build", lambda project, folder: wheel(folder, "growthlab"))
    monkeypatch.setenv("GROWTHLAB_OFFLINE", "1")
    monkeypatch.setenv("GROWTHLAB_CACHE", str(tmp_path))
    monkeypatch.setattr(datasets, "PUBLIC", {"west_brook": datasets.PUBLIC["west_brook"]})
    (tmp_path / "west_brook_salmon_1.csv").write_text("fish")
    return tmp_path / "shelf"


@pytest.fixture
def copying(shelf, monkeypatch):
    """In place of pip, copy the whole shelf."""
    monkeypatch.setattr(
        wheels, "download", lambda *given: shutil.copytree(shelf, given[-1], dirs_exist_ok=True)
    )
    return shelf


@pytest.mark.parametrize(
    "platform, python, missing",
    [
        ("windows", "3.12", ["for_windows", "paint"]),
        ("macos", "3.13", ["for_mac", "for_unix", "paint"]),
        ("linux", "3.11", ["for_old", "for_unix", "paint"]),
    ],
)
def test_what_is_missing_is_judged_for_the_other_computer(tmp_path, platform, python, missing):
    files = [wheel(tmp_path, "growthlab"), wheel(tmp_path, "terminal")]
    assert wheels.unmet("growthlab", files, PLATFORMS[platform].markers(python)) == missing


def test_a_version_that_is_too_old_is_missing(tmp_path):
    files = [wheel(tmp_path, "growthlab"), wheel(tmp_path, "terminal", "0.9")]
    assert wheels.unmet("growthlab", files, PLATFORMS["linux"].markers("3.12")) == ["terminal>=1"]


@pytest.mark.full
def test_pip_gets_what_each_platform_needs_and_no_more(cli, shelf, tmp_path):
    for platform, python, own in (
        ("windows", "3.12", ["for-windows"]),
        ("macos-intel", "3.11", ["for-mac", "for-old", "for-unix"]),
    ):
        assert cli("room", platform, tmp_path / "room", "--python", python)[0] == 0
        listed = (tmp_path / "room/packages" / f"for-{platform}-{python}.txt").read_text().split()
        assert listed == [f"{name}==1" for name in (*own, "paint", "terminal")]
    assert len(list(tmp_path.glob("room/packages/*.whl"))) == len(NEEDS)


@pytest.mark.full
def test_a_failure_of_pip_names_the_package(cli, shelf, tmp_path):
    next(shelf.glob("paint*")).unlink()
    code, _, error = cli("room", "linux", tmp_path / "room")
    assert code == 1 and "paint" in error and not (tmp_path / "room").exists()


def test_the_folder_is_what_start_looks_for(cli, copying, tmp_path, monkeypatch):
    room = tmp_path / "room"
    assert cli("room", "macos", room, "--python", "3.13")[0] == 0
    assert (room / "start.py").read_bytes() == (ROOT / "start.py").read_bytes()
    assert (room / start.DATA.name / "west_brook_salmon_1.csv").read_text() == "fish"
    monkeypatch.setattr(start, "PACKAGES", room / start.PACKAGES.name)
    assert "terminal==1" in start.room_list("macos", "3.13").read_text()
    assert set(start.PLATFORMS.values()) == set(PLATFORMS)


def test_a_missing_package_leaves_no_folder(cli, copying, tmp_path):
    next(copying.glob("for_windows*")).unlink()
    code, _, error = cli("room", "windows", tmp_path / "room")
    assert code == 1 and "for_windows" in error and not (tmp_path / "room").exists()


def test_missing_data_are_named(cli, copying, tmp_path):
    (tmp_path / "west_brook_salmon_1.csv").unlink()
    code, _, error = cli("room", "linux", tmp_path / "room")
    assert code == 1 and "west_brook" in error and (tmp_path / "room/start.py").exists()


@pytest.mark.parametrize(
    "platform, python, cause",
    [
        ("window", "3.12", "Did you mean 'windows'"),
        ("linux", "3.10", "3.11 or later"),
        ("linux", "3.12.1", "two numbers"),
        ("linux", "3.12", "holds other files"),
    ],
)
def test_bad_input_is_named(cli, copying, platform, python, cause):
    code, _, error = cli("room", platform, copying, "--python", python)
    assert code == 1 and cause in error
