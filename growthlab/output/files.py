"""Where the bundled course lives, and how to write a file without replacing one."""

import itertools
import os
from os import PathLike
from pathlib import Path

OWN = "lesson-source"  # the folder that holds an instructor's own lessons


def bundled(*parts: str) -> Path:
    """A path among the lessons, datasets and docs: inside a wheel, or beside a checkout."""
    package = Path(__file__).resolve().parents[1]
    root = package / "bundled" if (package / "bundled").is_dir() else package.parent
    return root.joinpath(*parts)


def own_source() -> Path:
    """Where own lessons are looked for: in the working folder, unless GROWTHLAB_LESSONS says."""
    return Path(os.environ.get("GROWTHLAB_LESSONS") or OWN).expanduser().absolute()


def write_new(path: str | PathLike[str], content: bytes) -> Path:
    """Write to `path`, or to "name-2", "name-3" and so on if it is taken. Returns the path used."""
    wanted = Path(path).expanduser()
    wanted.parent.mkdir(parents=True, exist_ok=True)
    for count in itertools.count(1):
        target = wanted if count == 1 else wanted.with_stem(f"{wanted.stem}-{count}")
        try:
            with target.open("xb") as file:
                file.write(content)
            break
        except FileExistsError:
            continue
    return target
