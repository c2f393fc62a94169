"""Putting course files in someone's folder without ever replacing their work."""

import hashlib
import json
import os
from collections.abc import Collection, Mapping
from pathlib import Path

from ..checks import DataError
from ..output.files import bundled, write_new
from . import papers
from .masters import lesson_named, own_lessons, read_master
from .notebooks import lesson, not_run, to_bytes
from .own import source_files

MANIFEST = ".growthlab.json"  # the hash of each file as we last wrote it


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _manifest(folder: Path) -> dict[str, str]:
    """Without a readable manifest, every file that is there counts as the owner's work."""
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _replace(path: Path, content: bytes) -> None:
    """Write in one step, so that an interruption leaves no half file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    os.replace(write_new(path.with_name(f".{path.name}.new"), content), path)


def _record(folder: Path, hashes: Mapping[str, str]) -> None:
    _replace(folder / MANIFEST, json.dumps({"files": hashes}, indent=1).encode())


def deliver(folder: Path, files: Mapping[str, bytes]) -> dict[str, list[str]]:
    """Add the files that are missing, and update those unchanged since we wrote them.

    Returns the names "added", "updated", and "kept" although we have a newer version.
    """
    if folder.exists() and not folder.is_dir():
        raise DataError(f"{folder} is a file. Give the name of a folder.")
    hashes = _manifest(folder)
    done: dict[str, list[str]] = {"added": [], "updated": [], "kept": []}
    for name, content in files.items():
        path = folder / name
        new = _digest(content)
        found = _digest(path.read_bytes()) if path.exists() else None
        if found not in (None, new, hashes.get(name)):
            if hashes.get(name) != new:
                done["kept"].append(name)
            continue
        if found != new:
            _replace(path, content)
            done["updated" if found else "added"].append(name)
        hashes[name] = new
    _record(folder, hashes)
    return done


def withdraw(folder: Path, keep: Collection[str]) -> list[str]:
    """Remove what we once wrote and is not in `keep`. Returns those left, as they were edited."""
    hashes = _manifest(folder)
    edited = []
    for name in hashes.keys() - set(keep):
        path = folder / name
        digest = hashes.pop(name)
        if path.is_file() and path.resolve().is_relative_to(folder.resolve()):
            if _digest(path.read_bytes()) == digest:
                path.unlink()
            else:
                edited.append(name)
    _record(folder, hashes)
    return edited


def learner_files() -> dict[str, bytes]:
    """The notebooks and the file templates, by their names in a learner's folder."""
    books = sorted(bundled("lessons").glob("*.ipynb"))
    files = {path.name: not_run(path.read_bytes()) for path in books}
    for name in own_lessons():
        files[f"{name}.ipynb"] = not_run(to_bytes(lesson(read_master(name))))
    files |= papers.files()
    files |= source_files()
    templates = sorted(bundled("datasets", "templates").glob("*.csv"))
    return files | {f"templates/{path.name}": path.read_bytes() for path in templates}


def reset(folder: Path, wanted: str) -> tuple[Path, Path | None]:
    """Put back a fresh copy of a lesson. Returns its path, and the backup of what was there."""
    if not folder.is_dir():
        raise DataError(f"There is no folder {folder}. Name the folder that holds your lessons.")
    files = learner_files()
    name = (
        lesson_named(wanted, [n.removesuffix(".ipynb") for n in files if "/" not in n]) + ".ipynb"
    )
    path = folder / name
    backup = None
    if path.exists() and path.read_bytes() != files[name]:
        backup = write_new(folder / "backups" / name, path.read_bytes())
    _replace(path, files[name])
    _record(folder, _manifest(folder) | {name: _digest(files[name])})
    return path, backup
