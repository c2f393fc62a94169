"""An error in a widget's callback passes nbval, so every control is driven here."""

import datetime

import ipywidgets as widgets
import numpy as np
import pytest

import growthlab as gl
from growthlab import explorers


def columns(name):
    return gl.datasets.load(name).to_numpy().T


CROAKER, SALMON = columns("croaker_means"), columns("atlantic_salmon")
MAKERS = {
    **{m: lambda m=m: explorers.CurveExplorer(*SALMON, m) for m in gl.MODELS},
    "own": lambda: explorers.CurveExplorer(
        *CROAKER[:2], lambda t, top, half: top * t / (half + t), start={"top": 300, "half": 1}
    ),
    "fixed": lambda: explorers.CurveExplorer(*CROAKER[:2], fixed={"t0": 0}, error="multiplicative"),
    "no asymptote": lambda: explorers.CurveExplorer(*CROAKER[:2, :6]),
    "lines": lambda: explorers.LineExplorer(*columns("manual_cohort")),
    "surface": lambda: explorers.SurfaceExplorer(*CROAKER),
    "ageing": explorers.AgeingExplorer,
    "tags": explorers.TagExplorer,
    "yield": lambda: explorers.YieldExplorer(
        gl.advise(
            {"Linf": 60, "K": 0.25},
            M=(0.3, 0.4),
            catch=gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2),
        )
    ),
    "hatching": explorers.HatchingExplorer,
    "pause": lambda: explorers.SeasonExplorer(*SALMON),
    "shrinking": lambda: explorers.SeasonExplorer(*SALMON, "somers"),
    "pond": lambda: explorers.PondExplorer(gl.simulate.ponds()),
    "cohorts": lambda: explorers.CohortExplorer(*columns("porgy")),
    "likelihood": lambda: explorers.LikelihoodExplorer(gl.simulate.fishery(), pulses=1),
    "elefan": lambda: explorers.ElefanExplorer(gl.simulate.fishery(C=0.5), seasonal=True),
}


def test_showing_a_widget_needs_nothing_that_ipywidgets_7_lacks(monkeypatch):
    upload = explorers.Upload(gl.datasets.path("simulated_carp"))
    view = "application/vnd.jupyter.widget-view+json"
    expected = upload.widget._repr_mimebundle_()[view]
    monkeypatch.delattr(widgets.Widget, "_repr_mimebundle_")
    assert upload._repr_mimebundle_()[view] == expected
    assert view in explorers.HatchingExplorer()._repr_mimebundle_()[0]


def settings(control):
    if isinstance(control, widgets.SelectionRangeSlider):
        low, high = control.options[0][1], control.options[-1][1]
        return [(low, low), (low, high), (high, high)]
    if hasattr(control, "options"):
        return control.options
    return [control.min, (control.min + control.max) / 2, control.max]


def press(explorer, label):
    """As a click does, but letting an error through."""
    for callback in explorer.buttons[label]._click_handlers.callbacks:
        callback(None)


@pytest.mark.parametrize("kind", MAKERS)
@pytest.mark.full
def test_every_control_to_both_ends_and_every_button(kind):
    explorer = MAKERS[kind]()
    first = explorer.image.value, explorer.text
    for name, control in explorer.controls.items():
        assert control.description
        seen = set()
        for value in settings(control):
            control.value = value
            seen.add((explorer.image.value, explorer.text))
            assert "nan" not in explorer.text.split()
        # With no dip, pause or wave, the sliders that place one have nothing to move.
        assert len(seen) > 1 or name in ("th", "ts", "ta"), name
        press(explorer, "Reset")
    for end in (0, -1):
        for control in explorer.controls.values():
            control.value = settings(control)[end]
    for label in explorer.buttons:
        press(explorer, label)
    assert (explorer.image.value, explorer.text) == first
    assert "image/png" in explorer._repr_mimebundle_()[0]


@pytest.mark.parametrize(
    "kind",
    [
        "vbgf",
        "ngt",
        "own",
        "richards",
        "schnute",
        "francis",
        "fixed",
        "no asymptote",
        "lines",
        "surface",
        "pause",
    ],
)
def test_fit_reaches_the_lowest_rss(kind):
    explorer = MAKERS[kind]()

    def both():
        return explorer.text.split("RSS = ")[1].split(". ")[0], explorer.text.split("possible is ")[
            1
        ]

    assert not both()[1].startswith(both()[0])
    press(explorer, "Fit")
    assert both()[1].startswith(both()[0])


def test_fit_reaches_the_fitted_deviance():
    explorer = MAKERS["likelihood"]()
    lowest = f"Deviance = {explorer.best.deviance():,.0f}."
    assert not explorer.text.startswith(lowest)
    press(explorer, "Fit")
    assert explorer.text.startswith(lowest)


def test_subtract_and_undo():
    explorer = MAKERS["cohorts"]()
    for run in [(9.5, 11.5), (13.5, 15.5)]:
        explorer.set(run=run)
        press(explorer, "Subtract")
    assert explorer.result.means == pytest.approx([11.05, 15.34], abs=0.01)
    explorer.set(run=(20.5, 22.5))
    press(explorer, "Subtract")
    assert "does not fall" in explorer.text and len(explorer.ranges) == 2
    press(explorer, "Undo")
    assert explorer.ranges == [(9.5, 11.5)] and explorer.values["run"] == (13.5, 15.5)


def test_peeling_keeps_a_table_follows_the_fish_left_and_ends_in_peace():
    explorer, tops = MAKERS["cohorts"](), []
    for run in [(9.5, 11.5), (13.5, 15.5), (17.5, 19.5), (21.5, 23.5), (25.5, 27.5)]:
        tops.append(explorer.figure.axes[0].get_ylim()[1])
        explorer.set(run=run)
        press(explorer, "Subtract")
    assert tops == sorted(tops, reverse=True) and tops[-1] < tops[0] / 10
    assert explorer.text.startswith("You have finished") and "11.05" in explorer.table.value


def test_elefan_sliders_keep_to_their_bounds():
    explorer = explorers.ElefanExplorer(gl.simulate.fishery(), bounds={"K": (0.25, 1.5)})
    rate = explorer.controls["K"]
    assert (rate.min, rate.max, rate.step) == (0.25, 1.5, 0.001)
    with pytest.raises(gl.DataError, match="'k'"):
        explorers.ElefanExplorer(gl.simulate.fishery(), bounds={"k": (0.25, 1.5)})


def test_impossible_settings_are_explained():
    explorer = explorers.HatchingExplorer()
    explorer.set(first=6.0)
    assert "must differ" in explorer.text


def test_upload_prefers_the_latest_source_and_keeps_names_as_text():
    upload = explorers.Upload(gl.datasets.path("simulated_snapper"))
    assert len(upload.read().age) == 192
    upload.box.value = "age\tlength\n1\t10\n2\t15"
    assert np.array_equal(upload.read().length, [10, 15])
    content = memoryview(b"age,TL,FL\n1,10,9\n2,15,14\n")
    file = {"name": "<b>x.csv", "type": "", "size": 1, "content": content}
    upload.button.value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]
    assert "&lt;b&gt;x.csv" in upload.status.value and "length=" in upload.status.value
    assert np.array_equal(upload.read(length="FL").length, [9, 14])


def test_ponds_measured_in_mm_grow_as_those_in_cm():
    in_cm = gl.simulate.ponds()
    lengths = 10 * in_cm.first, 10 * in_cm.second
    in_mm = gl.Increments(*lengths, in_cm.interval, in_cm.unit, in_cm.covariates)
    in_mm.length_unit = "mm"
    texts = []
    for data in (in_cm, in_mm):
        explorer = explorers.PondExplorer(data)
        explorer.set(Linf=40, manure=120)
        texts.append(explorer.text)
    assert texts[0] == texts[1] and "reach 60 g after" in texts[0]


def test_the_mesh_is_in_the_unit_of_the_catch():
    catch = gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2)
    catch.length_unit = "cm"
    explorer = explorers.YieldExplorer(gl.advise({"Linf": 60, "K": 0.25}, M=0.35, catch=catch))
    assert explorer.controls["mesh"].description == "Mesh size (cm)"
    assert " cm. The long-run catch" in explorer.text
