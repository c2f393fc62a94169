"""An instructor's own lessons: starting one, checking it, and the files that go with it."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..checks import DataError
from ..output.files import OWN, own_source
from . import notebooks
from .assignments import EXAMPLE, answer_key
from .masters import folders, lesson_named, own_lessons, read_master, require_free
from .pictures import TYPES

KIT = ("slides.md", "worksheet.md")  # these quote their lesson, so they do not suit a changed copy
PRIVATE = ("assignment.md", "teaching.md", *KIT)  # never handed to students


def _files(folder: Path) -> dict[str, bytes]:
    """Those in the folder, and any pictures in the folders inside it."""
    paths = [path for path in sorted(folder.rglob("[!.]*")) if path.is_file()]
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if path.name != notebooks.BUILT and (path.parent == folder or path.suffix.lower() in TYPES)
    }


def source_files(names: Iterable[str] | None = None, private: bool = False) -> dict[str, bytes]:
    """The files of these own lessons (by default all), which must lie beside their notebooks."""
    return {
        f"{OWN}/{name}/{file}": content
        for name, folder in own_lessons().items()
        if names is None or name in names
        for file, content in _files(folder).items()
        if private or file not in PRIVATE
    }


def copy(lesson: str, name: str | None = None) -> Path:
    """Copy a lesson's folder among one's own. Under a new number, its exercises are renumbered."""
    old = lesson_named(lesson)
    require_free(name := name or old, folders())
    if (target := own_source() / name).exists():
        raise DataError(f"{target} is there already. Rename it, or choose another name.")
    files = {file: x for file, x in _files(folders()[old]).items() if file not in KIT}
    target.mkdir(parents=True)
    for file, content in files.items():
        if file.endswith((".md", ".py")):
            content = _renumbered(content.decode(), old[:2], name[:2]).encode()
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        (target / file).write_bytes(content)
    return target


def _renumbered(text: str, old: str, new: str) -> str:
    numbers = "|".join(re.findall(r"\.(\d+)", " ".join(read_master(old).exercises)))
    text = re.sub(
        rf'("|[Ee]xercises? |answer to |as in ){int(old)}\.({numbers})\b',
        rf"\g<1>{int(new)}.\2",
        text,
    )
    return re.sub(rf'(\A# |assignment_data\("){old}\b', rf"\g<1>{new}", text)


def check(name: str) -> str:
    """Run a lesson with its solutions, and its assignment. Says what passed, or raises."""
    master = read_master(name)
    notebooks.with_outputs(name, solved=True)
    try:
        key = answer_key(name[:2], EXAMPLE)
    except Exception as error:  # an author's code may raise anything
        raise DataError(
            f"The assignment of {name} failed. {type(error).__name__}: {error}"
        ) from None
    return f"{name}: {len(master.exercises)} exercises pass, and {len(key)} questions have a key."
