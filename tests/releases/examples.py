"""One result of each kind, and one study by each method, all made once in a run.

The records hold their estimates by name, so add examples, and do not change them.
"""

import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import growthlab as gl

# The template as it was when the records were made. Its sexes grow differently.
RECORDED_AGES = Path(__file__).parent / "version2/lessons/templates/ages.csv"
# A random search decides these, and another processor may end on a neighbouring curve.
SEARCHED = ("elefan", "elefan bootstrap", "study: elefan", "json: elefan")


class Study(NamedTuple):
    """One of `tables`, with the options of `gl.read` and those of `gl.analyse`."""

    table: str
    reading: dict
    options: dict


RINGS = {"radius": "radius", "rings": "anu1"}
STUDIES = {
    "least_squares": Study("ages", {"ignore": ["sex"]}, {"method": "least_squares"}),
    "held": Study("ages", {"ignore": ["sex"]}, {"fixed": {"t0": 0}, "error": "multiplicative"}),
    "ages_by_sex": Study("ages", {"by": "sex"}, {}),
    "weight_at_age": Study("weights at age", {"weight": "weight (g)"}, {}),
    "stratified": Study("aged by length", {}, {"method": "stratified"}),
    "key": Study("aged by length", {}, {"method": "key", "key_width": 3}),
    "individuals": Study("rings", RINGS, {"method": "individuals"}),
    "back_calculation": Study("rings", RINGS, {"method": "back_calculation"}),
    "length_weight": Study("weights", {"kind": "weights"}, {"method": "length_weight"}),
    "fabens": Study("tags", {"ignore": ["sex"]}, {"method": "fabens"}),
    "tags_by_sex": Study("tags", {"by": "sex"}, {}),
    "fabens_weight": Study("weighed tags", {}, {}),
    "grotag": Study("tags", {"ignore": ["sex"]}, {"method": "grotag", "lengths": (20, 45)}),
    "grotag_by_sex": Study("tags", {"by": "sex"}, {"method": "grotag", "lengths": (20, 45)}),
    "james": Study("many tags", {}, {"method": "james"}),
    "gulland_holt": Study("tags", {"ignore": ["sex"]}, {"method": "gulland_holt"}),
    "likelihood": Study("frequencies", {}, {"method": "likelihood"}),
    "elefan": Study("frequencies", {}, {"method": "elefan", "effort": 0.2}),
    "mixture": Study("porgy", {}, {"method": "mixture", "cohorts": 3}),
    "advice": Study("ages", {"ignore": ["sex"]}, {"method": "advice", "Lc": 25}),
    "advice_by_length": Study("aged by length", {}, {"method": "advice", "Lc": 25}),
    "advice_from_catch": Study("catch", {}, {"method": "advice", "fixed": {"Linf": 60, "K": 0.25}}),
}


def _rings():
    fish = gl.simulate.histories(fish=30)
    lengths = fish.pivot(index="fish", columns="age", values="length")
    marks = ((lengths - 2) / 10).add_prefix("anu")
    edge = 1.02 * marks.max(axis=1)
    return marks.assign(radius=edge, length=2 + 10 * edge)


@cache
def tables():
    """What a user's files might hold. All but the porgy are simulated."""
    templates = gl.datasets.path("porgy").parent / "templates"
    ages = pd.read_csv(RECORDED_AGES)
    tags = gl.simulate.tags(fish=120)
    weighed_tags = 0.01 * gl.simulate.tags(Linf_cv=0, fish=120)[["first", "second"]] ** 3
    counts, edges = np.histogram(gl.simulate.catch(), np.arange(14, 62, 2))
    return {
        "ages": ages,
        "weights at age": pd.DataFrame(
            {"age (years)": ages["age (years)"], "weight (g)": 0.01 * ages["length (cm)"] ** 3}
        ),
        "aged by length": gl.simulate.aged_by_length(fish=600).set_axis(
            ["age (years)", "length (cm)"], axis=1
        ),
        "rings": _rings(),
        "weights": pd.read_csv(templates / "weights.csv"),
        "tags": tags.assign(sex=np.resize(["F", "M"], len(tags))),
        "many tags": gl.simulate.tags(fish=600),
        "weighed tags": weighed_tags.add_suffix(" weight (g)").assign(years=tags["years"]),
        "frequencies": pd.read_csv(templates / "frequencies.csv"),
        "porgy": gl.datasets.load("porgy"),
        "catch": pd.DataFrame({"mid length (cm)": edges[:-1] + 1, "count": counts}),
    }


def write_table(name, folder):
    path = Path(folder, f"{name}.csv")
    tables()[name].round(3).to_csv(path, index=False)
    return path


@cache
def data_of(study):
    with tempfile.TemporaryDirectory() as folder:
        return gl.read(write_table(STUDIES[study].table, folder), **STUDIES[study].reading)


@cache
def result_of(study):
    return gl.analyse(data_of(study), **STUDIES[study].options)


@cache
def results():
    """One result of each kind, and the result of each study."""
    studied = {f"study: {name}": result_of(name) for name in STUDIES}
    return _of_version_1() | _of_version_2() | studied


def _of_version_1():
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


def _of_version_2():
    fish = data_of("least_squares")
    tags = data_of("tags_by_sex")
    catch = data_of("advice_from_catch")
    lengths = result_of("likelihood")
    cohort = gl.datasets.load("manual_cohort").to_numpy().T
    porgy = gl.datasets.load("porgy").to_numpy().T
    ponds = gl.simulate.ponds()
    growth = result_of("least_squares")
    tag_tests = tags.kimura()
    return {
        "account": fish.account,
        "weights at age": data_of("weight_at_age"),
        "lengths and weights": data_of("length_weight"),
        "weight increments": data_of("fabens_weight"),
        "ages with rings": data_of("individuals"),
        "tags": tags,
        "frequencies": data_of("likelihood"),
        "progress": gl.course.progress(),
        "weight fit": gl.fit_weight([1, 2, 3, 4, 5, 6], [40, 190, 370, 560, 700, 830]),
        "seasonal fit": gl.fit(*gl.datasets.load("atlantic_salmon").to_numpy().T, "somers"),
        "bertalanffy plot": gl.von_bertalanffy_plot(*cohort),
        "ford-walford": gl.ford_walford(*cohort),
        "tag tests": tag_tests,
        "tag groups": tag_tests.fits["all differ"],
        "tag profile": result_of("fabens").profile(),
        "ponds with covariates": gl.ponds.gulland_holt(
            ponds, list(ponds.covariates.select_dtypes("number"))[-2:]
        ),
        "direct k": gl.ponds.direct_k(ponds, gl.simulate.TILAPIA_LINF),
        "parabola": gl.lfq.parabola(*porgy),
        "probability paper": gl.lfq.probability_paper(*porgy),
        "cohort": result_of("mixture").cohorts[0],
        "powell-wetherall": gl.lfq.powell_wetherall(catch),
        "length profile": lengths.profile(),
        "length bootstrap": lengths.bootstrap(4, progress=False),
        "natural mortality": gl.natural_mortality(60, 0.25),
        "catch curve": gl.catch_curve(catch.mids, catch.counts.sum(axis=1), 60, 0.25),
        "advice": gl.advise(growth, Lc=25, M=(0.25, 0.5)),
        "advice with a catch": gl.advise(growth, M=(0.25, 0.5), catch=catch),
    }
