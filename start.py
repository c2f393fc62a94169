"""Open the growthlab course, or test it. Needs only Python 3.11 or later.

    python start.py [FOLDER] [JupyterLab arguments]   open the course
    python start.py test [pytest arguments]           run the tests
    python start.py COMMAND ...                       any other growthlab command, such as verify

The first run installs what it needs into the folder .venv beside this file. In a folder made by
the command room, it needs no network.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Written last, so it exists only after an install that finished.
STAMP = HOME / "growthlab-installed"
UNFINISHED = HOME / "growthlab-unfinished"
LOG = ROOT / "install.log"
LAST_LINES = 15  # of the log, shown after a failure
SECONDS_PER_DOT = 5
# A folder for a room with no network has these two, in place of the project.
PACKAGES = ROOT / "packages"
DATA = ROOT / "data"
PLATFORMS = {
    "win-amd64": "windows",
    "macosx-arm64": "macos",
    "macosx-x86_64": "macos-intel",
    "linux-x86_64": "linux",
}
LONGEST_FOLDER = 97  # Windows allows a path 259 characters, and JupyterLab's files take 162
SIDE_BY_SIDE = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
COMMANDS = (
    *("lab", "reset", "data", "room", "template", "fit"),
    *("verify", "solutions", "nbgrader", "mark", "key", "site", "kit", "overview"),
    *("copy", "build", "check"),
)


def in_room() -> bool:
    """Is this a folder for a room with no network, and not a copy of the project?"""
    return not (ROOT / "pyproject.toml").exists()


def source() -> Path:
    """The file that says what to install."""
    found = [*ROOT.glob("pyproject.toml"), *PACKAGES.glob("growthlab-*.whl")]
    if not found:
        sys.exit("Files are missing beside start.py. Copy or unzip the whole folder, and retry.")
    return found[0]


def fingerprint() -> str:
    """Changes when what must be installed changes, or the folder moves."""
    return hashlib.sha256(source().read_bytes() + os.fsencode(ROOT)).hexdigest()


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run([str(part) for part in command]).returncode == 0
    except OSError:
        return False


def step(words: str, *command: str | Path) -> bool:
    """Run a command with its output in the log, and show dots meanwhile. Says if it worked."""
    print(f"  {words} ", end="", flush=True)
    with LOG.open("wb") as log, subprocess.Popen(command, stdout=log, stderr=log) as child:
        while child.returncode is None:
            print(".", end="", flush=True)
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(SECONDS_PER_DOT)
    if child.returncode == 0:
        print(" done", flush=True)
        return True
    ending = LOG.read_text(errors="replace").splitlines()[-LAST_LINES:]
    print(f" failed\n\nThe end of {LOG}:", *ending, "", sep="\n", flush=True)
    return False


def likely_cause(folder: Path, system: str) -> str:
    """What to try after a failed install."""
    if system == "nt" and len(str(folder)) > LONGEST_FOLDER:
        return (
            f"This folder's path has {len(str(folder))} characters, and on Windows over "
            f"{LONGEST_FOLDER} is too long. Move it to a place such as C:\\growthlab, and retry."
        )
    if in_room():
        return "Check that the disk has space and that you copied the whole folder, and retry."
    return "Check your network, and run this again."


def this_computer() -> tuple[str, str]:
    """Its platform, as the command room names it, and its version of Python."""
    kind = sysconfig.get_platform()
    if kind.startswith("macosx"):  # one Python serves both kinds of Mac
        kind = f"macosx-{platform.machine()}"
    return PLATFORMS.get(kind, kind), f"{sys.version_info.major}.{sys.version_info.minor}"


def room_list(name: str, python: str) -> Path:
    """The list of packages for this platform and Python. With none, say what can be done."""
    listing = PACKAGES / f"for-{name}-{python}.txt"
    if listing.exists():
        return listing
    held = [file.stem[len("for-") :].rsplit("-", 1) for file in sorted(PACKAGES.glob("for-*.txt"))]
    lines = [f"This folder has no packages for {name} with Python {python}, which you are using."]
    for other, version in held:
        lines.append(f"It has them for {other} with Python {version}.")
        if other == name:
            program = f"py -{version}" if name == "windows" else f"python{version}"
            lines.append(f"  If you have that Python, run: {program} start.py")
    if name in PLATFORMS.values():
        command = f"python start.py room {name} --python {python}"
        lines.append(f"With a network, your instructor can add yours: {command}")
    sys.exit("\n".join(lines))


def wanted(extras: set[str]) -> list[str | Path]:
    """What pip must install, and from where."""
    if not in_room():
        return ["--editable", f"{ROOT}[{','.join(sorted(extras))}]" if extras else ROOT]
    if extras:
        sys.exit("This folder holds only the course. That command needs a copy of the project.")
    listing = room_list(*this_computer())
    return ["--no-index", "--find-links", PACKAGES, "--requirement", listing, source()]


def make_environment(empty_first: bool) -> None:
    print("Setting up growthlab. This takes a few minutes, and happens only once.", flush=True)
    HOME.mkdir(exist_ok=True)
    UNFINISHED.touch()
    options = ["--clear"] if empty_first else []
    if not step("Making a place for the packages", sys.executable, "-m", "venv", *options, HOME):
        sys.exit("Could not make an environment. On Debian or Ubuntu, install python3-venv.")


def install(extra: str) -> None:
    """Make sure that the environment is whole, and has this optional set of packages."""
    stamp = STAMP.read_text().split() if STAMP.exists() else []
    current = stamp[:1] == [fingerprint()] and succeeds(PYTHON, "-I", "-S", "-c", "")
    extras = set(stamp[1:]) | ({extra} - {""})
    if current and extras == set(stamp[1:]):
        return
    packages = wanted(extras)
    if not current:
        # Half-installed packages can look whole to pip, so a broken environment is emptied.
        broken = UNFINISHED.exists() or (bool(stamp) and not PYTHON.exists())
        make_environment(empty_first=broken or in_room())  # a new wheel may keep its version
    UNFINISHED.touch()
    STAMP.unlink(missing_ok=True)
    pip = PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--no-input"
    if not step("Installing JupyterLab and the other packages", *pip, *packages):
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
    if in_room():
        os.environ.setdefault("GROWTHLAB_CACHE", str(DATA))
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
        sys.exit("\nStopped. Run the same command again to finish.")
