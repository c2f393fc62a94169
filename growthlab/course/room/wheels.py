"""Get the wheels (packages ready to install) for another computer, and check them."""

import json
import subprocess
import sys
import zipfile
from importlib.metadata import PathDistribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from ...checks import DataError
from .platforms import Platform

LAST_LINES = 3  # of pip's errors, which end with the cause


def build(project: Path, folder: Path) -> Path:
    """Make growthlab's own wheel, so that the room needs no tool to build it."""
    _run(["-m", "pip", "wheel", "--no-deps", f"--wheel-dir={folder}", str(project)])
    return next(folder.glob("*.whl"))


def download(wheel: Path, platform: Platform, python: str, folder: Path) -> None:
    """Put a wheel in a folder, with all that it needs on that platform and version of Python."""
    script = Path(__file__).with_name("pip_for.py")
    pip = ["-P", str(script), json.dumps(platform.markers(python))]
    there = [f"--python-version={python}", *(f"--platform={tag}" for tag in platform.tags)]
    _run([*pip, "download", "--only-binary=:all:", *there, f"--dest={folder}", str(wheel)])


def _run(arguments: list[str]) -> None:
    command = [sys.executable, *arguments, "--no-input", "--disable-pip-version-check"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        ending = " ".join(done.stderr.strip().splitlines()[-LAST_LINES:])
        raise DataError(
            "Could not get the packages. Check your network. If the version of Python is very "
            f"new, try an older one. pip said: {ending}"
        )


def described(wheel: Path) -> tuple[str, str, list[Requirement]]:
    """A wheel's name, its version, and what it requires."""
    with zipfile.ZipFile(wheel) as archive:
        (info,) = (p for p in zipfile.Path(archive).iterdir() if p.name.endswith(".dist-info"))
        package = PathDistribution(info)  # type: ignore[arg-type]
        required = [Requirement(line) for line in package.requires or []]
        return canonicalize_name(package.name), package.version, required


def unmet(wanted: str, wheels: list[Path], markers: dict[str, str]) -> list[str]:
    """What a package needs, directly or not, on a computer with these markers, and wheels lack."""
    found = {name: (version, needs) for name, version, needs in map(described, wheels)}
    waiting = [Requirement(wanted)]
    seen = set()
    missing = set()
    while waiting:
        need = waiting.pop()
        if need in seen:
            continue
        seen.add(need)
        version, needs = found.get(canonicalize_name(need.name), ("", []))
        if version and need.specifier.contains(version, prereleases=True):
            waiting += [further for further in needs if _applies(further, need.extras, markers)]
        else:
            missing.add(f"{need.name}{need.specifier}")
    return sorted(missing)


def _applies(need: Requirement, extras: set[str], markers: dict[str, str]) -> bool:
    if need.marker is None:
        return True
    return any(need.marker.evaluate(markers | {"extra": extra}) for extra in {"", *extras})
