"""Open the growthlab course, or test it. Needs only Python 3.11 or later.

    python start.py [FOLDER] [JupyterLab arguments]   open the course
    python start.py test [pytest arguments]           run the tests
    python start.py COMMAND ...                       any other growthlab command, such as verify

The first run installs what it needs into the folder .venv beside this file.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Written last, so it exists only after an install that finished.
STAMP = HOME / "growthlab-installed"
UNFINISHED = HOME / "growthlab-unfinished"
LONGEST_FOLDER = 97  # Windows allows a path 259 characters, and JupyterLab's files take 162
SIDE_BY_SIDE = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
COMMANDS = (
    *("lab", "reset", "data", "template", "fit"),
    *("verify", "solutions", "nbgrader", "mark", "key", "site", "kit", "overview"),
    *("copy", "build", "check"),
)


def fingerprint() -> str:
    """Changes when the dependencies change or the folder moves."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run([str(part) for part in command]).returncode == 0
    except OSError:
        return False


def likely_cause(folder: Path, system: str) -> str:
    """What to try after a failed install."""
    if system == "nt" and len(str(folder)) > LONGEST_FOLDER:
        return (
            f"This folder's path has {len(str(folder))} characters, and on Windows over "
            f"{LONGEST_FOLDER} is too long. Move it to a place such as C:\\growthlab, and retry."
        )
    return "Check your network, and run this again."


def install(extra: str) -> None:
    """Make sure that the environment is whole, and has this optional set of packages."""
    stamp = STAMP.read_text().split() if STAMP.exists() else []
    current = stamp[:1] == [fingerprint()] and succeeds(PYTHON, "-I", "-S", "-c", "")
    extras = set(stamp[1:]) | ({extra} - {""})
    if current and extras == set(stamp[1:]):
        return
    if not current:
        print("Setting up growthlab. This takes a few minutes, and happens only once.", flush=True)
        # Half-installed packages can look whole to pip, so a broken environment is emptied.
        broken = UNFINISHED.exists() or (bool(stamp) and not PYTHON.exists())
        HOME.mkdir(exist_ok=True)
        UNFINISHED.touch()
        if not succeeds(sys.executable, "-m", "venv", *["--clear"] * broken, HOME):
            sys.exit("Could not make an environment. On Debian or Ubuntu, install python3-venv.")
    UNFINISHED.touch()
    STAMP.unlink(missing_ok=True)
    target = f"{ROOT}[{','.join(sorted(extras))}]" if extras else ROOT
    pip = PYTHON, "-m", "pip", "install", "--disable-pip-version-check"
    if not succeeds(*pip, "--editable", target):
        if current:  # only an extra is missing, and the course must still open with no network
            STAMP.write_text("\n".join(stamp))
            UNFINISHED.unlink()
        sys.exit(f"The install failed; see above. {likely_cause(ROOT, os.name)}")
    STAMP.write_text("\n".join([fingerprint(), *sorted(extras)]))
    UNFINISHED.unlink()


def plan(arguments: list[str]) -> tuple[str, list[str]]:
    """The optional packages that these arguments need, and the arguments for Python."""
    first = arguments[0] if arguments else ""
    if first == "test":
        return "test", ["-m", "pytest", *SIDE_BY_SIDE, *arguments[1:]]
    command = arguments if first in COMMANDS else ["lab", *arguments]
    return "instructor" if first == "nbgrader" else "", ["-m", "growthlab", *command]


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is how an older Python finds out)
        sys.exit(f"growthlab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if sys.argv[1:] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    extra, arguments = plan(sys.argv[1:])
    install(extra)
    if extra == "test":
        os.chdir(ROOT)
        os.environ.setdefault("OMP_NUM_THREADS", "1")  # the tests already run side by side
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    with subprocess.Popen(command) as child:  # Windows cannot replace a process
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:  # the child gets it too, and decides when to stop
                continue


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command again to finish.")
