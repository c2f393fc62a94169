"""Commands for those who write lessons: copy, build and check."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from .learning import deliver

HANDOUT = Path("handout")


def add_commands(commands: Any) -> None:
    command = commands.add_parser("copy", help="start a lesson of your own from one of ours")
    command.add_argument("lesson", help="its number, such as 1")
    command.add_argument(
        "name", nargs="?", help="such as 21_tilapia; without one, it replaces ours"
    )
    command.set_defaults(run=copy)

    command = commands.add_parser("build", help="make the notebooks from the lessons' folders")
    command.add_argument("lessons", nargs="*", help="default: all of yours, or else all of ours")
    command.add_argument("--check", action="store_true", help="write nothing; fail if stale")
    command.set_defaults(run=build)

    command = commands.add_parser("check", help="run lessons and assignments with their solutions")
    command.add_argument("lessons", nargs="*", help="default: all of yours, or else all of ours")
    command.set_defaults(run=check)


def copy(options: Namespace) -> None:
    from ..course import own

    print(f"Edit the files in {own.copy(options.lesson, options.name)}. Then run: growthlab check")


def build(options: Namespace) -> bool:
    from ..course import build, masters, workspace

    if options.check:
        if stale := build.stale():
            print(f"Stale: {', '.join(stale)}. Run: growthlab build", file=sys.stderr)
        return bool(stale)
    for path in build.build(options.lessons):
        print(f"Wrote {path.parent.name}/{path.name}", flush=True)
    if masters.own_lessons():
        deliver(HANDOUT, workspace.learner_files())
    return False


def check(options: Namespace) -> None:
    from ..course import build, masters, own

    for lesson in options.lessons or build.usual_lessons():
        print(own.check(masters.lesson_named(lesson)), flush=True)
