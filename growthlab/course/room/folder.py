"""Fill the folder: `start.py`, `packages` with a list for each platform, and `data`."""

import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from ... import datasets
from ...checks import DataError, known
from ...output.files import bundled
from . import wheels
from .platforms import PLATFORMS

OLDEST_PYTHON = 11  # 3.11
README = """\
growthlab: a course on fish growth. This folder installs it with no network.

1. Copy this whole folder to your own computer. On Windows, choose a short
   place, such as C:\\growthlab.
2. Open a terminal in your copy, and type:

       python start.py

   On Windows, type py if python is not found. On macOS and Linux, type python3.

The first start takes a few minutes. Use the same command each time.
Your work is saved in the folder growthlab-lessons.

The files in packages and data belong to their authors, and keep their licences.
"""


def add_packages(folder: Path, platform: str, python: str) -> int:
    """Add all that one platform needs, and keep what others need. Returns how many packages."""
    _check(folder, platform, python)
    with TemporaryDirectory() as scratch:  # so that a failure leaves the folder as it was
        own = wheels.build(bundled(), Path(scratch, "own"))
        wheels.download(own, PLATFORMS[platform], python, Path(scratch))
        files = sorted(Path(scratch).glob("*.whl"))
        if missing := wheels.unmet("growthlab", files, PLATFORMS[platform].markers(python)):
            raise DataError(f"pip left out what {platform} needs: {', '.join(missing)}.")
        _store(files, folder / "packages" / f"for-{platform}-{python}.txt")
    shutil.copyfile(bundled("start.py"), folder / "start.py")
    (folder / "README.txt").write_text(README)
    return len(files)


def _check(folder: Path, platform: str, python: str) -> None:
    known(platform, PLATFORMS, "platform")
    version = re.fullmatch(r"3\.([1-9]\d)", python)
    if not version or int(version[1]) < OLDEST_PYTHON:
        raise DataError(
            f"Give the version of Python as two numbers, 3.{OLDEST_PYTHON} or later, not {python}."
        )
    if not bundled("pyproject.toml").is_file():
        raise DataError("This needs a copy of the project. In one, run: python start.py room")
    prepared_before = any(folder.glob("packages/for-*.txt"))
    if folder.exists() and any(folder.iterdir()) and not prepared_before:
        raise DataError(f"{folder} holds other files. Name a new folder.")


def _store(files: list[Path], listing: Path) -> None:
    """Put wheels beside a list of their versions, from which start.py installs."""
    packages = listing.parent
    packages.mkdir(parents=True, exist_ok=True)
    for earlier in packages.glob("growthlab-*.whl"):  # all platforms share today's course
        earlier.unlink()
    for file in files:
        shutil.copyfile(file, packages / file.name)
    versions = {name: version for name, version, _ in map(wheels.described, files)}
    del versions["growthlab"]
    listing.write_text("".join(f"{name}=={version}\n" for name, version in versions.items()))


def add_data(folder: Path) -> None:
    """Add the real data that this computer has, ready for use."""
    (folder / "data").mkdir(exist_ok=True)
    for name in filter(datasets.is_cached, datasets.PUBLIC):
        source = datasets.fetch(name)
        (folder / "data" / source.name).write_bytes(source.read_bytes())
