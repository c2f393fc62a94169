"""Whatever the panel offers gives a result, and nothing takes the last report away."""

from copy import deepcopy

import ipywidgets as widgets
import pytest

import growthlab as gl
from growthlab.explorers import Panel
from growthlab.explorers.panel.trials import Trials

from .conftest import CASES
from .test_panel import SNAPPER, control, inside, text_of

QUICK = {"clean_ages"}
ADVICE = gl.METHODS["advice"].label
FILES = [
    pytest.param(path, id=path.stem, marks=[] if path.stem in QUICK else pytest.mark.full)
    for path in sorted(CASES.glob("*/*"))
    if path.suffix not in (".md", ".py", "")
]


@pytest.fixture
def no_figures_or_length_fits(monkeypatch):
    run = gl.explorers.panel.choices.Choices.run
    monkeypatch.setattr("growthlab.reports.estimates._figure", lambda picture: "")
    monkeypatch.setattr(
        "growthlab.explorers.panel.choices.Choices.run",
        lambda self, source, unfitted=(): run(self, source, {"frequencies"}),
    )


def of_type(panel, kind):
    return [each for each in inside(panel.widget) if isinstance(each, kind)]


def answers(panel):
    return [each for each in of_type(panel, widgets.Button) if each.button_style == "info"]


def answer_all(panel):
    for _ in range(6):
        if panel.outcome.data is None and answers(panel):
            answers(panel)[0].click()


@pytest.mark.parametrize("path", FILES)
def test_each_button_and_each_method_gives_a_result(path, no_figures_or_length_fits, monkeypatch):
    panel = Panel(path)
    for answer in answers(panel) if panel.outcome.data is None else []:
        panel.choices.given = {}
        answer.click()
        answer_all(panel)
        assert panel.outcome.data is not None, answer.description
    assert "fault in growthlab" not in text_of(panel)
    if panel.outcome.study is None:
        return
    start = deepcopy(panel.choices)
    menus = [each for each in of_type(panel, widgets.Dropdown) if each.description == "Method"]
    methods = [(menu, label) for menu in menus for label in menu.options[1:]]
    # These offers have been tried. What a click would offer next is not under test, and is slow.
    monkeypatch.setattr(Trials, "works", lambda self, remedy: True)
    for offer, label in [*((each, None) for each in answers(panel)), *methods]:
        panel.choices = deepcopy(start)
        if label:
            offer.label = label
        else:
            offer.click()
        assert panel.download in panel.body.children
        if label == ADVICE and not panel.outcome.study:
            control(panel, "Caught from length").value = "1"
        answer_all(panel)
        assert not panel.outcome.problems, label or offer.description
        assert "fault in growthlab" not in text_of(panel), label or offer.description


@pytest.mark.full
def test_a_choice_that_fails_leaves_the_result_and_its_report():
    panel = Panel(SNAPPER)
    before = panel._report()
    control(panel, "Hold Linf at").value = "large"
    assert "“Hold Linf at”" in text_of(panel) and "level off" in text_of(panel)
    assert panel._report() == before and panel.download in panel.body.children


def test_columns_in_use_come_first_and_questions_are_answered_in_any_order():
    panel = Panel()
    panel.picker.box.value = (
        "boat;Edad;TL;FL\nA;1;12;11\nA;2;21;19\nA;3;27;25\nA;4;31;29\nA;5;34;31\nA;6+;37;34"
    )
    assert "There are 2 questions" in text_of(panel)
    control(panel, "leave it out").click()
    control(panel, "length: FL").click()
    columns = [menu.tooltip for menu in of_type(panel, widgets.Dropdown) if menu.tooltip]
    assert columns == ["Edad", "FL", "boat", "TL"]
    assert "It was read as ages, because" in text_of(panel)
