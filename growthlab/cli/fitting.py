"""`growthlab fit`: from a file to estimates."""

import json
import math
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..ages.data import AgeData
from ..ages.models import MODELS
from ..analysis import analyse
from ..checks import DataError
from ..reading.reader import KINDS, read
from ..reports.page import report

READING = {
    "age": "the column of ages",
    "length": "the column of lengths",
    "by": "a column of groups, such as sex, to fit apart and compare",
    "plus_group": 'keep or drop an age such as "5+"',
    "first": "increments: the column of first lengths",
    "second": "increments: the column of second lengths",
    "interval": "increments: the column of time between them",
    "unit": "increments: days, weeks, months or years",
    "date": "frequencies: the column of dates",
    "count": "frequencies: the column of counts",
    "width": "frequencies: the width of a length class",
    "classes": "frequencies: mid or lower, for what a class's length marks",
    "date_order": "dmy or mdy",
    "sheet": "the sheet of a workbook",
    "encoding": "the text's encoding, such as cp1251",
    "decimal": 'the decimal mark, "." or ","',
    "na": "a spelling of no value; may be repeated",
}


def add_commands(commands: Any) -> None:
    command = commands.add_parser("fit", help="fit a growth curve to a CSV, TSV or xlsx file")
    command.add_argument("file", help="the file, or - for standard input")
    command.add_argument("--model", default="vbgf", metavar="M", help=", ".join(MODELS))
    command.add_argument("--error", choices=["additive", "multiplicative"])
    command.add_argument("--fixed", action="append", metavar="NAME=VALUE", help="hold a parameter")
    command.add_argument("--monotone", action="store_true", help="forbid a curve that shrinks")
    command.add_argument("--json", action="store_true", help="print the result as JSON")
    command.add_argument("--report", type=Path, metavar="FILE", help="also save an HTML report")
    reading = command.add_argument_group("reading the file")
    reading.add_argument("--kind", choices=list(KINDS), help="default: taken from the headings")
    for name, about in READING.items():
        action, kind = "append" if name == "na" else "store", float if name == "width" else str
        reading.add_argument(f"--{name.replace('_', '-')}", action=action, type=kind, help=about)
    command.set_defaults(run=run)


def run(options: Namespace) -> None:
    given = {name: value for name in READING if (value := getattr(options, name)) is not None}
    data = read(
        sys.stdin.buffer if options.file == "-" else Path(options.file), options.kind, **given
    )
    fixed = {
        name: value for name, _, value in (pair.partition("=") for pair in options.fixed or [])
    }
    settings = {"error": options.error, "fixed": fixed, "monotone": options.monotone}
    settings = {name: value for name, value in settings.items() if value}
    if settings and not isinstance(data, AgeData):
        raise DataError(f"--{next(iter(settings))} applies only to length at age.")
    tests = data.kimura(options.model, **settings) if options.by else None
    result = tests.fits["all differ"] if tests else analyse(data, options.model, **settings)
    if options.json:
        summary = _summary(result) | {"notes": data.notes}
        if tests:
            summary["warnings"] = tests.warnings
            summary["groups"] = {str(name): _summary(f) for name, f in result.separate.items()}
            summary["tests"] = tests.table().to_dict("index")
        print(json.dumps(_finite(summary), indent=2))
    else:
        print(*data.notes, "", result, *(["", tests] if tests else []), sep="\n")
    if options.report:
        print(f"Wrote {report(data, options.report, options.model, **settings)}", file=sys.stderr)


def _summary(result: Any) -> dict[str, Any]:
    if hasattr(result, "rn"):  # ELEFAN has a score, and no sum of squares
        n = round(result.peaks.sample.counts.sum())
        fields = {"stderr": dict.fromkeys(result.params), "rss": None, "n": n, "rn": result.rn}
    else:
        fields = {name: getattr(result, name) for name in ("stderr", "rss", "n", "aic")}
    return {"params": result.params, **fields, "warnings": result.warnings}


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
