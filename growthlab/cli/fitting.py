"""`growthlab fit`: from a file to estimates."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..checks import DataError
from ..output.files import write_new
from ..reading.reader import read
from ..reports.page import check_ending, render
from ..reports.study import Study
from . import flags


def add_commands(commands: Any) -> None:
    command = commands.add_parser("fit", help="fit a growth curve to a CSV file or a workbook")
    command.add_argument("file", help="the file, or - for standard input")
    command.add_argument("--json", action="store_true", help="print the result as JSON")
    command.add_argument("--report", type=Path, metavar="FILE", help="also save an HTML report")
    flags.add_flags(command)
    command.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    check_ending(arguments.report or "")
    source = sys.stdin.buffer if arguments.file == "-" else Path(arguments.file)
    data = read(source, arguments.kind, **flags.reading(arguments))
    study = Study.of(data, **flags.settings(arguments))
    if study.no_groups:
        raise DataError(study.no_groups)
    if arguments.json:
        print(json.dumps(study.shown.to_dict(), indent=2))
    else:
        text = _as_text(study)
        notes = [note for note in data.notes if note not in text]
        print(flags.as_flags("\n".join([*notes, "", text])))
    if arguments.report:
        print(f"Wrote {write_new(arguments.report, render(study))}", file=sys.stderr)


def _as_text(study: Study) -> str:
    """The findings that a report would open with."""
    lines = [f"Warning: {warning}" for warning in study.warnings]
    findings = study.shown.findings()
    if study.shown.headline():
        lines.append(study.shown.headline())
    for finding in findings:
        if len(findings) > 1:
            lines += ["", f"== {finding.heading} =="]
        for caption, result in finding.results.items():
            if caption:
                lines.append(caption)
            lines += [f"Warning: {warning}" for warning in study.further_warnings(result)]
            lines += [result.table_text(), *result.shown_remarks()]
    if study.shown.closing():
        lines.append(study.shown.closing())
    return "\n".join(lines)
