"""Small simulated studies with two sexes, in mm and months, as tables that a user might save."""

import contextlib
import html
import io
import re

import numpy as np
import pandas as pd

import growthlab as gl

LINF = {"F": 600, "M": 480}  # mm; K is 0.25 a year for both


def by_sex(make):
    parts = [make(Linf, seed).assign(sex=sex) for seed, (sex, Linf) in enumerate(LINF.items())]
    return pd.concat(parts, ignore_index=True).round(3)


def aged(Linf, seed):
    fish = gl.simulate.length_at_age(
        range(1, 11), {"Linf": Linf, "K": 0.25, "t0": -0.5}, each=4, seed=seed
    )
    return pd.DataFrame({"age (months)": 12 * fish.age, "length (mm)": fish.length})


def aged_by_length(Linf, seed):
    fish = gl.simulate.aged_by_length(Linf, fish=400, each=6, width=30, seed=seed)
    return pd.DataFrame({"age (months)": 12 * fish.age, "length (mm)": fish.length.round()})


def repeated(Linf, seed):
    rows = gl.simulate.histories(Linf, error=8, fish=20, seed=seed)
    columns = {"id": rows.fish + 100 * seed, "age (months)": 12 * rows.age}
    return pd.DataFrame(columns | {"length (mm)": rows.length})


def rings(Linf, seed):
    rows = gl.simulate.histories(Linf, error=2, fish=20, seed=seed)
    marks = ((rows.pivot(index="fish", columns="age", values="length") - 20) / 100).add_prefix(
        "anu"
    )
    edge = 1.02 * marks.max(axis=1)
    return marks.assign(radius=edge, **{"length (mm)": 20 + 100 * edge + np.sin(edge * 99)})


def weighed(Linf, seed):
    length = np.linspace(100, 0.8 * Linf, 30)
    weight = 1e-5 * length**3 * (1 + np.sin(length) / 20)
    return pd.DataFrame({"length (mm)": length, "weight (g)": weight})


def tagged(Linf, seed):
    tags = gl.simulate.tags(Linf, Linf_cv=0.03, error=4, fish=120, seed=seed)
    lengths = {"release length (mm)": tags["first"], "recapture length (mm)": tags["second"]}
    return pd.DataFrame(lengths | {"months": 12 * tags["years"]})


def fed(Linf, seed):
    tags = gl.simulate.tags(Linf, Linf_cv=0.03, error=4, fish=30, seed=seed)
    weights = {"first weight (g)": tags["first"] ** 3, "last weight (g)": tags["second"] ** 3}
    return (1e-5 * pd.DataFrame(weights)).assign(months=12 * tags["years"])


def caught(Linf, seed):
    counts, edges = np.histogram(gl.simulate.catch(Linf, Lc=200, seed=seed), range(140, 620, 20))
    return pd.DataFrame({"length (mm)": edges[:-1] + 10, "count": counts})


def sampled(Linf, seed):
    sample = gl.simulate.population(Linf, 0.8, months=12, every=2, width=25, seed=seed)
    table = sample.to_frame().stack().reset_index()
    return table.set_axis(["length (mm)", "date", "count"], axis=1)


def rerun(report):
    """The names that the code in a report makes."""
    code = re.search(r'<pre id="code">(.*)</pre>', report.read_text("utf-8"), re.S)[1]
    with contextlib.redirect_stdout(io.StringIO()):
        exec(html.unescape(code), names := {})
    return names


def assert_same_numbers(again, result):
    pd.testing.assert_frame_equal(again.shown_table(), result.shown_table(), rtol=1e-7)
    for name in ("params", "stderr", "intervals"):
        ours, theirs = getattr(result, name), getattr(again, name)
        assert list(ours) == list(theirs)
        np.testing.assert_allclose(list(theirs.values()), list(ours.values()), rtol=1e-7)
