"""The `growthlab` command."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from ..checks import DataError
from . import authoring, fitting, learning, teaching
from .flags import as_flags, with_limits_joined


class Parser(argparse.ArgumentParser):
    """Reports a wrong argument in one line."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser = Parser(prog="growthlab", description="A course and a library on fish growth.")
    parser.add_argument("--version", action="version", version=f"growthlab {version('growthlab')}")
    commands = parser.add_subparsers(metavar="COMMAND")
    for module in (learning, fitting, teaching, authoring):
        module.add_commands(commands)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console has no φ or ²
    passed_on: list[str] = []
    if arguments[:1] == ["lab"] and arguments[1:] not in (["-h"], ["--help"]):
        own = 1 if len(arguments) == 1 or arguments[1].startswith("-") else 2
        arguments, passed_on = arguments[:own], arguments[own:]
    options = parser.parse_args(
        with_limits_joined(arguments), argparse.Namespace(passed_on=passed_on)
    )
    if "run" not in options:
        parser.print_help()
        return 0
    try:
        return int(options.run(options) or 0)
    except BrokenPipeError:  # the output went to a command such as head
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except DataError as error:
        problem = as_flags(str(error))
    except OSError as error:
        problem = f"{error.strerror}: {error.filename}" if error.filename else str(error)
    except KeyboardInterrupt:
        return 130
    lines = [" ".join(line.split()) for line in re.split(r"\n(?=\(\d\) )", problem)]
    print("growthlab:", "\n".join(lines), file=sys.stderr)  # a line for each question
    return 1
