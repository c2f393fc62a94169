"""Commands for learners: lab, reset, data, room and template."""

import os
import shlex
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Thread
from typing import Any

import pandas as pd

from .. import datasets
from ..checks import counted
from ..output.export import save_table
from ..output.files import OWN, bundled, own_source, write_new
from ..reading.kinds import KINDS

FOLDER = "growthlab-lessons"
ROOM = "growthlab-room"
JUPYTER_DEFAULTS = Path(__file__).with_name("jupyter")  # no news box; a user's own choice wins


def add_commands(commands: Any) -> None:
    about = "copy the lessons to a folder and open JupyterLab; further arguments go to JupyterLab"
    command = commands.add_parser("lab", help=about, description=about)
    command.add_argument("folder", nargs="?", default=FOLDER, type=Path, help=f"default: {FOLDER}")
    command.set_defaults(run=lab)

    command = commands.add_parser("reset", help="get a fresh copy of a lesson, keeping a backup")
    command.add_argument("lesson", help="its number, such as 3")
    command.add_argument("folder", nargs="?", type=Path, help=f"default: {FOLDER}")
    command.set_defaults(run=reset)

    command = commands.add_parser("data", help="download the real data that lessons use")
    command.set_defaults(run=data)

    about = "prepare a folder that installs the course in a room with no network"
    command = commands.add_parser("room", help=about, description=about)
    command.add_argument("platform", help="the learners': windows, macos, macos-intel or linux")
    command.add_argument("folder", nargs="?", default=ROOM, type=Path, help=f"default: {ROOM}")
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    command.add_argument("--python", default=python, help=f"learners' version; default: {python}")
    command.set_defaults(run=room)

    command = commands.add_parser("template", help="write an example file to fill with your data")
    command.add_argument("kind", choices=list(KINDS))
    command.add_argument("file", nargs="?", type=Path, help="default: KIND.csv")
    command.set_defaults(run=template)


def deliver(folder: Path, files: dict[str, bytes]) -> list[str]:
    """Put files in a folder and say what happened. Returns the names that were left alone."""
    from ..course import workspace

    done = workspace.deliver(folder.expanduser(), files)
    added, updated = (counted(len(done[what]), "file") for what in ("added", "updated"))
    print(f"{folder}: {added} added, {updated} updated.", flush=True)
    for name in done["kept"]:
        print(f"Left your own {name} alone, though a newer one exists.", flush=True)
    return done["kept"]


def _use_lessons_in(folder: Path) -> None:
    """A folder that an instructor handed out has the source of their lessons in it."""
    if (source := folder.expanduser() / OWN).is_dir() and not own_source().is_dir():
        os.environ["GROWTHLAB_LESSONS"] = str(source.resolve())


def lab(options: Namespace) -> None:
    from jupyterlab.labapp import LabApp

    from ..course.masters import own_lessons
    from ..course.workspace import learner_files

    _use_lessons_in(options.folder)
    files = learner_files()
    first = next(iter(files))
    for name, source in own_lessons().items():
        # In a handout, an instructor's notebook stays as they built it.
        is_handout = source.parents[1].resolve() == options.folder.expanduser().resolve()
        if is_handout and (source.parents[1] / f"{name}.ipynb").is_file():
            del files[f"{name}.ipynb"]
    if deliver(options.folder, files):
        print("For a fresh copy and a backup of yours, run: growthlab reset LESSON", flush=True)
    for name in datasets.PUBLIC:  # in the background, so that the start never waits for them
        Thread(target=_fetched, args=[name], daemon=True).start()
    ours = {
        "root_dir": f"--ServerApp.root_dir={options.folder.expanduser().resolve()}",
        "default_url": f"--LabApp.default_url=/lab/tree/{first}",
    }
    given = " ".join(options.passed_on).replace("notebook-dir", "root_dir")
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # our kernel, before any of the user's
    searched = [os.environ.get("JUPYTER_CONFIG_PATH"), str(JUPYTER_DEFAULTS)]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, searched))
    LabApp.launch_instance(
        [*(a for name, a in ours.items() if name not in given), *options.passed_on]
    )


def reset(options: Namespace) -> None:
    from ..course import workspace

    inside = Path(workspace.MANIFEST).exists()
    _use_lessons_in(folder := options.folder or Path("." if inside else FOLDER))
    path, backup = workspace.reset(folder, options.lesson)
    print(f"{path} is fresh." + (f" Your copy is now {backup}." if backup else ""))


def _fetched(name: str) -> str:
    """Download a public file if need be. Returns what went wrong, or nothing."""
    try:
        datasets.fetch(name)
    except datasets.Unavailable as error:
        return str(error)
    return ""


def _fetch_all() -> dict[str, str]:
    """What went wrong with each public file, or nothing."""
    with ThreadPoolExecutor(len(datasets.PUBLIC)) as pool:  # one slow file holds up no other
        return dict(zip(datasets.PUBLIC, pool.map(_fetched, datasets.PUBLIC), strict=True))


def data(options: Namespace) -> None:
    problems = _fetch_all()
    for name, problem in problems.items():
        print(f"{name}: {problem or datasets.fetch(name)}")
    if missing := [name for name, problem in problems.items() if problem]:
        raise datasets.Unavailable(
            f"Still missing: {', '.join(missing)}. The lessons run, and skip these real data."
        )


def room(options: Namespace) -> None:
    from ..course.room.folder import add_data, add_packages

    folder = options.folder.expanduser()
    computers = f"{options.platform} with Python {options.python}"
    print(f"Getting the packages for {computers}. This takes a few minutes.", flush=True)
    count = add_packages(folder, options.platform, options.python)
    print(f"Got {count} packages. Getting the real data.", flush=True)
    missing = [name for name, problem in _fetch_all().items() if problem]
    add_data(folder)
    if missing:
        raise datasets.Unavailable(
            f"{folder} installs the course, but lacks these real data: {', '.join(missing)}. "
            "To see why, run: growthlab data. Then run this again."
        )
    print(f"{folder} is ready for {computers}.")
    print("Each learner copies the folder, and runs in it: python start.py")


def template(options: Namespace) -> None:
    source = bundled("datasets", "templates", f"{options.kind}.csv")
    path = options.file or Path(source.name)
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        path = save_table(pd.read_csv(source), path)
    else:
        path = write_new(path, source.read_bytes())
    print(f"Wrote {path}. Its rows are simulated: replace them with your own.")
    print(f"Then run: growthlab fit {shlex.quote(str(path))} --kind {options.kind}")
