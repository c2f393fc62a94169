"""The panel, driven through its widgets. `test_browser.py` drives it by mouse."""

import html
import re

import ipywidgets as widgets
import numpy as np
import pytest
from pytest import approx

import growthlab as gl
from growthlab.explorers import Panel
from growthlab.explorers.panel.choices import Choices

from .test_cases import WARNED, case

SNAPPER = gl.datasets.path("simulated_snapper")


def inside(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from inside(child)


def text_of(panel):
    parts = (each.value for each in inside(panel.widget) if isinstance(each, widgets.HTML))
    return html.unescape(re.sub(r"<[^>]*>", " ", " ".join(parts)))


def control(panel, label):
    labelled = (w for w in inside(panel.widget) if not isinstance(w, widgets.HTML))
    return next(w for w in labelled if label in (getattr(w, "description", ""), w.tooltip))


def upload(panel, name, content, step=1000):
    for at in range(0, len(content), step):
        about = {"name": name, "size": len(content), "at": at}
        panel.picker.button._handle_custom_msg(about, [content[at : at + step]])


def opened(name):
    upload(panel := Panel(), case(name).name, case(name).read_bytes())
    return panel


@pytest.mark.full
def test_a_question_is_answered_by_a_button_and_taken_back_by_another():
    panel = Panel(SNAPPER)
    panel.picker.box.value = "Edad;TL;FL\n1;12;11\n2;21;19\n3;27;25\n4;31;29\n5;34;31\n6+;37;34"
    assert "More than one column could be the length" in text_of(panel)
    control(panel, "length: FL").click()
    control(panel, "leave it out").click()
    assert list(panel.read().length) == [11, 19, 25, 29, 31] and "phi-prime" in text_of(panel)
    assert control(panel, "FL").label == "length" and control(panel, "TL").label == "not used"
    control(panel, "TL").label = "length"
    assert list(panel.read().length) == [12, 21, 27, 31, 34]
    control(panel, "Undo “leave it out”").click()
    assert "To settle first" in text_of(panel) and panel._report()
    control(panel, "Go back to that result").click()
    assert "To settle first" not in text_of(panel) and panel.choices.given["plus_group"] == "drop"


@pytest.mark.full
def test_the_code_shown_does_what_was_clicked(tmp_path, monkeypatch):
    panel = opened("clean_ages")
    control(panel, "compare by sex").click()
    control(panel, "Model").label = "Gompertz"
    control(panel, "Error").label = "spread grows with length"
    control(panel, "Hold Linf at").value = "55,5"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "clean_ages.csv").write_bytes(case("clean_ages").read_bytes())
    exec(text_of(panel).split("clicked:")[1].strip(), names := {})
    data = gl.read(case("clean_ages"), by="sex")
    direct = data.kimura("gompertz", error="multiplicative", fixed={"Linf": 55.5})
    assert names["result"].table().equals(direct.table())
    assert panel._report() == (
        "clean_ages report.html",
        (tmp_path / "clean_ages report.html").read_bytes(),
    )


@pytest.mark.parametrize("name", WARNED)
def test_each_setting_that_a_warning_offers_settles_it(name):
    warnings = gl.read(case(name)).warnings
    offers = [pair for remedy in warnings[-1].remedies for pair in remedy.items()]
    if not offers:
        assert warnings[-1].kind == "no_year"  # which only the user knows
        offers = [("year", 2021)]
    for option, value in offers:
        (choices := Choices()).set(option, value)
        data = gl.read(case(name), **choices.reading)
        settled = gl.analyse(data, method=value) if option == "method" else data
        assert warnings[-1] not in settled.warnings


def test_a_failed_upload_is_never_replaced_by_the_example():
    panel = Panel(SNAPPER)
    panel.picker.button._handle_custom_msg({"name": "big.csv", "size": 10**9, "at": -1}, [])
    assert re.search("big.csv.*over the limit of 100 MB", text_of(panel)) and not panel._report()
    upload(panel, "photo.png", b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")
    assert "not a text table" in text_of(panel) and "snapper" not in text_of(panel)
    with pytest.raises(gl.DataError):
        panel.read()
    upload(panel, "mine.csv", case("roman").read_bytes())
    assert panel.outcome.study.result.params["Linf"] == approx(55.08, abs=0.01)


def test_a_fault_of_ours_is_a_sentence(monkeypatch):
    monkeypatch.setattr(np, "interp", lambda *_: 1 / 0)
    assert "fault in growthlab" in text_of(panel := Panel(SNAPPER))
    monkeypatch.undo()
    panel.choose("by", "sex")
    assert "The groups differ" in text_of(panel)


@pytest.mark.full
def test_names_in_a_file_stay_text():
    panel = opened("group_scripts")
    panel.choose("by", "<i>site</i> $x$")
    shown = "".join(w.value for w in inside(panel.widget) if isinstance(w, widgets.HTML))
    assert "&lt;b&gt;bold" in shown and "<b>bold" not in shown and "<i>" not in shown


@pytest.mark.full
def test_lengths_and_tags_have_their_own_choices():
    panel = opened("clean_wide")
    control(panel, "Births").label = "once a year"
    assert panel.outcome.study.result.settings == {"pulses": 1} and "phi-prime" in text_of(panel)
    panel = opened("15_tags_by_sex")
    control(panel, "Groups").label = "sex"
    assert "Group F: Fabens" in text_of(panel)


@pytest.mark.full
def test_units_that_the_file_lacks_are_chosen_and_reach_phi_prime():
    panel = opened("16_header_missed")  # Linf 507.2 mm and K 0.3285 give 2.927
    control(panel, "Lengths in").label = "mm"
    control(panel, "Time in").label = "years"
    assert re.search(r"phi-prime\s+2.927", text_of(panel)) and "no unit" not in text_of(panel)


@pytest.mark.full
def test_the_controls_show_what_is_in_force():
    panel = opened("01_two_species")
    control(panel, "Rows").label = "species: alpha"
    control(panel, "Rows").label = "species: beta"
    assert panel.outcome.study.result.params["Linf"] == approx(35.10, abs=0.01)
    control(panel, "Hold Linf at").value = "36"
    assert control(panel, "Hold Linf at").value == "36"
    control(panel, "Hold Linf at").value = ""
    assert "fixed" not in panel.choices.given
    assert not [w for w in inside(panel.widget) if getattr(w, "description", "") == "Class width"]


@pytest.mark.parametrize(
    ("name", "method", "shows"),
    [
        ("18_length_stratified", "curve that allows for the design", "136 aged fish, of 1,500"),
        ("18_length_stratified", "age-length key", "136 aged fish stand for"),
        ("02_repeated_fish", "a curve for each fish", "63 lengths of 12 fish"),
        ("15_tags_by_sex", "GROTAG: growth rates", "g_alpha"),
        ("15_tags_by_sex", "James: fish that differ", "James's fit"),
        ("15_tags_by_sex", "Gulland-Holt plot", "Standard Gulland-Holt"),
    ],
)
@pytest.mark.full
def test_other_methods_are_in_a_menu(name, method, shows):
    panel = opened(name)
    control(panel, "Method").label = method
    assert shows in text_of(panel) and shows in html.unescape(panel._report()[1].decode())


def test_advice_asks_for_what_it_lacks():
    panel = opened("roman")
    control(panel, "Method").label = "mortality, yield and advice"
    assert "Caught from length" in text_of(panel) and "F0.1" not in text_of(panel)
    control(panel, "Caught from length").value = "20"
    assert "F0.1" in text_of(panel)
    control(panel, "Natural mortality").value = "0,2:0,3"
    assert panel.outcome.study.shown.intervals["M"] == approx((0.2, 0.3), abs=0.01)
