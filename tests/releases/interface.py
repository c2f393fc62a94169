"""What programs can rely on, as plain data: names, arguments, flags, keys and numbers.

`record.py` saves this for a release, and `test_releases.py` compares it with today's.
"""

import argparse
import contextlib
import inspect
import io
import json
import re
import tempfile
from functools import cache, cached_property
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.cli import Parser, main

from .examples import RECORDED_AGES, STUDIES, results, write_table

MODULES = ("", ".curves", ".lfq", ".ponds", ".simulate", ".datasets", ".explorers", ".course")
STUDENTS = ("ana", "007", "B. Okoro")


def arguments(function):
    """Each argument's name, kind and default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception class
        return []
    return [
        f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" {p.default!r}")
        for p in parameters
    ]


def members(kind):
    """The arguments of a class's own public methods, and None for its properties."""
    found = {}
    for name, value in inspect.getmembers(kind):
        ours = any(name in vars(base) and "growthlab" in base.__module__ for base in kind.__mro__)
        if ours and name[0] != "_" and isinstance(value, property | cached_property):
            found[name] = None
        elif ours and name[0] != "_" and callable(value):
            found[name] = arguments(value)
    return found


def names():
    """Every public name by its import path, and again by the module that defines it."""
    found = {}

    def add(path, value, built_by_users=True):
        found[path] = {"arguments": arguments(value) if callable(value) and built_by_users else []}
        if inspect.isclass(value):
            found[path]["members"] = members(value)

    for suffix in (*MODULES, ".plots"):
        module = getattr(gl, suffix[1:]) if suffix else gl
        constants = re.findall(r"^([A-Z_]+)\b.* = ", inspect.getsource(module), re.M)
        own = [
            name
            for name, value in vars(module).items()
            if name in constants or getattr(value, "__module__", "") == module.__name__
        ]
        for name in getattr(module, "__all__", [name for name in own if name[0] != "_"]):
            add(f"growthlab{suffix}:{name}", value := getattr(module, name))
            if callable(value):
                add(f"{value.__module__}:{value.__name__}", value)
    for result in results().values():
        path = f"{type(result).__module__}:{type(result).__name__}"
        if path not in found:
            add(path, type(result), built_by_users=False)
    return found


def attributes():
    """What each kind of result holds, and the keys of its `params`."""
    return {
        kind: [name for name in dir(result) if name[0] != "_"]
        + [f"params[{name}]" for name in getattr(result, "params", {})]
        for kind, result in results().items()
    }


def columns():
    """The columns of each result's table."""
    return {
        kind: [str(column) for column in result.table()]
        for kind, result in results().items()
        if hasattr(result, "table")
    }


def estimates(result):
    """A result's estimates with their errors, and its table's columns of numbers, as lists."""
    found = {}
    for part in ("params", "stderr", "intervals", "coefficients"):
        for name, value in dict(getattr(result, part, {})).items():
            found[f"{part}[{name}]"] = np.array(value, float).ravel().tolist()
    for number, cohort in enumerate(getattr(result, "cohorts", [])):
        found[f"cohorts[{number}]"] = [cohort.mean, cohort.sd, cohort.n]
    if hasattr(result, "table"):
        for name, column in result.table().select_dtypes("number").items():
            found[f"table[{name}]"] = column.astype(float).tolist()
    return found


@cache
def all_estimates():
    """The estimates of each result, and those that the command prints for each study."""
    found = {kind: estimates(result) for kind, result in results().items()}
    for name in STUDIES:
        printed = json_of(name)
        parts = {part: printed.get(part) or {} for part in ("params", "stderr", "intervals")}
        found[f"json: {name}"] = estimates(SimpleNamespace(**parts))
    return found


def flags():
    """Each command's flags with their choices, and its positional arguments."""
    with mock.patch.object(Parser, "print_help", autospec=True) as helped:
        main([])
    actions = helped.call_args.args[0]._actions
    (commands,) = (a.choices for a in actions if isinstance(a, argparse._SubParsersAction))
    return {
        command: [
            f"{flag} {choice}".strip()
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
            for choice in ["", *(action.choices or [])]
        ]
        for command, parser in commands.items()
    } | {"": [flag for action in actions for flag in action.option_strings]}


def printed_json(*words):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main([*map(str, words), "--json"]) == 0
    return json.loads(output.getvalue())


def _as_flags(options):
    for name, value in options.items():
        flag = "--" + name.replace("_", "-").lower()
        if isinstance(value, dict):
            for key, held in value.items():
                yield from (flag, f"{key}={held}")
        else:
            yield from (flag, *np.ravel(value))


@cache
def json_of(name):
    """What `growthlab fit --json` prints for a study."""
    study = STUDIES[name]
    with tempfile.TemporaryDirectory() as folder:
        file = write_table(study.table, folder)
        return printed_json("fit", file, *_as_flags(study.reading | study.options))


def _paths(value, above=""):
    if isinstance(value, list):
        return _paths(value[0], above) if value else []
    pairs = value.items() if isinstance(value, dict) else []
    return [path for key, item in pairs for path in [above + key, *_paths(item, f"{above}{key}.")]]


def json_keys(ledger):
    """The keys, at every depth, of each command that prints JSON."""
    folder = gl.datasets.path("porgy").parent / "templates"
    printed = {"ages": printed_json("fit", RECORDED_AGES)}
    for kind in ("increments", "frequencies"):
        printed[kind] = printed_json("fit", folder / f"{kind}.csv")
    printed["groups"] = printed_json("fit", gl.datasets.path("simulated_snapper"), "--by", "sex")
    printed["verify"] = ledger[0]
    printed |= {f"study: {name}": json_of(name) for name in STUDIES}
    return {name: _paths(value) for name, value in printed.items()}


@cache
def lists():
    """Things that may gain entries, and may never lose one."""
    ledger = printed_json("verify")
    return {
        "attributes": attributes(),
        "columns": columns(),
        "flags": flags(),
        "json": json_keys(ledger),
        "models": {name: [" ".join(model.names)] for name, model in gl.MODELS.items()},
        "tables": {name: list(gl.datasets.load(name)) for name in gl.datasets.catalogue().index},
        "ledger": {"ids": [row["id"] for row in ledger]},
    }


def fingerprint(data):
    """The size of a student's data, and two sums that any changed or moved number would alter."""
    if isinstance(data, str):
        data = pd.read_csv(io.StringIO(data), sep=";", decimal=",", skiprows=2)
    data = pd.DataFrame([data]) if isinstance(data, dict) else data
    table = data if isinstance(data, pd.DataFrame) else data.to_frame()
    numbers = table.select_dtypes("number").fillna(0).to_numpy(float).ravel()
    sums = [numbers.sum(), numbers @ np.sqrt(np.arange(1, len(numbers) + 1))]
    return {"columns": list(table), "sums": [len(table), *map(float, sums)]}
