"""`growthlab fit`: from a file to estimates."""

import json
import math
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..ages.data import AgeData
from ..ages.models import MODELS
from ..checks import DataError
from ..lfq import Elefan, LengthFit, Sample, Separation
from ..output.files import write_new
from ..reading.reader import KINDS, read
from ..reports.page import check_ending, render
from ..reports.study import Study
from . import flags
from .flags import AGES, CURVES, LENGTHS, OTHER, READING, REPEATED, as_flags, flag


def add_commands(commands: Any) -> None:
    command = commands.add_parser("fit", help="fit a growth curve to a CSV file or a workbook")
    command.add_argument("file", help="the file, or - for standard input")
    command.add_argument("--model", default="vbgf", metavar="M", help=", ".join(MODELS))
    command.add_argument("--json", action="store_true", help="print the result as JSON")
    command.add_argument("--report", type=Path, metavar="FILE", help="also save an HTML report")
    for title, group in (
        ("curves", CURVES),
        ("length at age", AGES),
        ("length frequencies", LENGTHS),
        ("other methods", OTHER),
    ):
        part = command.add_argument_group(title)
        for name, details in group.items():
            part.add_argument(flag(name), dest=name, **details)
    reading = command.add_argument_group("reading the file")
    reading.add_argument(
        "--kind", choices=list(KINDS), help="default: judged from the headings and values"
    )
    for name, about in READING.items():
        reading.add_argument(
            flag(name),
            action="append" if name in REPEATED else "store",
            type={"width": float, "header": int, "skip": int}.get(name, str),
            help=about + "; may be repeated" * (name in REPEATED),
        )
    command.set_defaults(run=run)


def run(options: Namespace) -> None:
    check_ending(options.report or "")
    source = sys.stdin.buffer if options.file == "-" else Path(options.file)
    data = read(source, options.kind, **flags.reading(options))
    settings = flags.settings(options)
    for group, kind, what in (
        (AGES, AgeData, "length at age"),
        (LENGTHS, Sample, "length frequencies"),
    ):
        if (misplaced := settings.keys() & group) and not isinstance(data, kind):
            raise DataError(f"{flag(misplaced.pop())} applies only to {what}.")
    if (misplaced := settings.keys() & OTHER) and "method" not in settings:
        raise DataError(f"{flag(misplaced.pop())} needs its method. Name that with --method.")
    study = Study.of(data, options.model, **settings)
    if study.no_groups:
        raise DataError(study.no_groups)
    tests, result = study.tests, study.groups or study.result
    if options.json:
        summary = _summary(result) | {"notes": data.notes, "columns": data.account.columns}
        summary["rows"] = {fate: len(rows) for fate, rows in data.account.rows.items()}
        if tests:
            summary["warnings"] = tests.warnings
            summary["groups"] = {str(name): _summary(f) for name, f in result.separate.items()}
            summary["tests"] = tests.table().to_dict("index")
        print(json.dumps(_finite(summary), indent=2))
    else:
        parts = [*data.notes, "", result]
        parts += ["", tests.title(), tests.table_text(), *tests.remarks()] if tests else []
        print(as_flags("\n".join(map(str, parts))))
    if options.report:
        print(f"Wrote {write_new(options.report, render(study))}", file=sys.stderr)


def _summary(result: Any) -> dict[str, Any]:
    fields: dict[str, Any] = {"params": {}, "stderr": {}, "rss": None}

    def own(*names: str) -> dict[str, Any]:
        return {name: getattr(result, name) for name in names if hasattr(result, name)}

    if isinstance(result, Separation):
        fields |= {"method": "mixture", "n": round(result.counts.sum())}
        fields["cohorts"] = [cohort._asdict() for cohort in result.cohorts]
    elif isinstance(result, Elefan):
        fields |= {"method": "elefan", "n": round(result.peaks.sample.counts.sum())}
        fields |= own("params", "phi_prime", "rn") | {"stderr": dict.fromkeys(result.params)}
    elif isinstance(result, LengthFit):
        fields |= own("params", "stderr", "intervals", "n", "phi_prime", "pulses")
        fields |= {"method": "likelihood", "rn": result.elefan and result.rn}
        fields["elefan"] = result.elefan and _summary(result.elefan)
    elif hasattr(result, "call"):
        fields |= own("params", "stderr", "intervals", "n", "aic")
        fields |= {"method": result.settings["method"], "remarks": result.remarks()}
        fields["table"] = result.table().rename(index=str).to_dict("index")
    else:
        fields |= own("params", "stderr", "rss", "aic")
        fields["n"] = round(result.observed.w.sum())  # a mean is weighted by its number of fish
    return fields | {"warnings": result.warnings}


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
