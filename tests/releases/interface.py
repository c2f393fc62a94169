"""What programs can rely on, as plain data: names, arguments, flags, keys and numbers.

`record.py` saves this for a release, and `test_releases.py` compares it with today's.
"""

import argparse
import contextlib
import inspect
import io
import json
from functools import cached_property
from importlib import import_module
from unittest import mock

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.cli import Parser, main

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
        module = import_module(f"growthlab{suffix}")
        own = [
            name
            for name, value in vars(module).items()
            if (name.isupper() and name != "TYPE_CHECKING")
            or getattr(value, "__module__", "") == module.__name__
        ]
        for name in getattr(module, "__all__", [name for name in own if name[0] != "_"]):
            add(f"{module.__name__}:{name}", value := getattr(module, name))
            if callable(value):
                add(f"{value.__module__}:{value.__name__}", value)
    for result in results().values():
        path = f"{type(result).__module__}:{type(result).__name__}"
        if path not in found:
            add(path, type(result), built_by_users=False)
    return found


def results():
    """One result of each kind."""
    fish = gl.read(gl.datasets.path("simulated_snapper"), by="sex")
    cohort, salmon, porgy, diet = (
        gl.datasets.load(name).to_numpy().T
        for name in ("manual_cohort", "atlantic_salmon", "porgy", "nile_perch_diet")
    )
    fit, ponds, sample = fish.fit(), gl.simulate.ponds(), gl.simulate.fishery()
    pond_fit, found = gl.ponds.gulland_holt(ponds), gl.lfq.elefan(sample, effort=0.05)
    return {
        "ages": fish,
        "model": gl.MODELS["somers"],
        "fit": fit,
        "bootstrap": fit.bootstrap(20),
        "profile": fit.profile(),
        "diagnostics": fit.diagnostics(),
        "comparison": fish.compare(),
        "kimura": fish.kimura(),
        "groups": gl.fit_groups(fish.age, fish.length, fish.group),
        "line": gl.gulland_holt(*cohort),
        "regression": gl.chapman(*cohort).regression,
        "linearised": gl.linearised_seasonal(*salmon),
        "procedure": gl.seasonal_procedure(*salmon),
        "correction": gl.hatching_correction(180, 0.37, -1.46, 4),
        "diet": gl.diet_curve(*diet),
        "increments": ponds,
        "fabens": ponds.fabens(),
        "ponds": pond_fit,
        "validation": pond_fit.validate(ponds),
        "sample": sample,
        "separation": gl.lfq.bhattacharya(*porgy),
        "mixture": gl.lfq.mixture(*porgy, 3),
        "peaks": found.peaks,
        "score": found.peaks.score(40, 0.6, 0.25),
        "elefan": found,
        "elefan bootstrap": found.bootstrap(2, effort=0.05, progress=False),
        "surface": gl.lfq.k_scan(found.peaks, 40),
        "analysed lengths": gl.analyse(sample),
        "reply": gl.course.check("1.1", 29),
        "ledger": gl.course.published("manual.gh.K"),
    }


def attributes():
    """What each kind of result holds, and the keys of its `params`."""
    return {
        kind: [name for name in dir(result) if name[0] != "_"]
        + [f"params[{name}]" for name in getattr(result, "params", {})]
        for kind, result in results().items()
    }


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


def _paths(value, above=""):
    pairs = value.items() if isinstance(value, dict) else []
    return [path for key, item in pairs for path in [above + key, *_paths(item, f"{above}{key}.")]]


def json_keys():
    """The keys, at every depth, of each command that prints JSON."""
    folder = gl.datasets.path("porgy").parent / "templates"
    printed = {
        kind: printed_json("fit", folder / f"{kind}.csv")
        for kind in ("ages", "increments", "frequencies")
    }
    printed["groups"] = printed_json("fit", gl.datasets.path("simulated_snapper"), "--by", "sex")
    printed["verify"] = printed_json("verify")[0]
    return {name: _paths(value) for name, value in printed.items()}


def lists():
    """Things that may gain entries, and may never lose one."""
    return {
        "attributes": attributes(),
        "flags": flags(),
        "json": json_keys(),
        "models": {name: [" ".join(model.names)] for name, model in gl.MODELS.items()},
        "tables": {name: list(gl.datasets.load(name)) for name in gl.datasets.catalogue().index},
        "ledger": {"ids": [row["id"] for row in printed_json("verify")]},
    }


def fingerprint(data):
    """The size of a student's data, and two sums that any changed or moved number would alter."""
    if isinstance(data, str):
        data = pd.read_csv(io.StringIO(data), sep=";", decimal=",", skiprows=2)
    data = pd.DataFrame([data]) if isinstance(data, dict) else data
    table = data if isinstance(data, pd.DataFrame) else data.to_frame()
    numbers = table.select_dtypes("number").to_numpy(float).ravel()
    sums = [numbers.sum(), numbers @ np.sqrt(np.arange(1, len(numbers) + 1))]
    return {"columns": list(table), "sums": [len(table), *map(float, sums)]}
