"""Slips, typed into a real kernel."""

import re

import pytest
from nbclient import NotebookClient
from nbformat import v4

SET_UP = """import math
import numpy as np
from growthlab.course import check, use_course_style
use_course_style(); use_course_style()
K, t, croaker = 0.3, np.arange(3.0), gl.datasets.load("croaker_means")"""
ERRORS = {
    "0.01 * 40^3": r"written \*\*",
    "t^2": r"written \*\*",
    "croaker['length_mm']^0.5": r"written \*\*",
    "x = 0,01 * 40**3": "decimal point",
    "x = (2,5) * 1.5": "decimal point",
    "0.25(366 - 250)": r"\* seems to be missing",
    "K(t - 1)": r"\* seems to be missing",
    "x = 2K": r"\* seems to be missing",
    "x = (366 - 250)0.25": r"\* seems to be missing",
    "x = 3 × 4": r"'×'. Type \*",
    "x = 366 − 250": "'−'. Type -",
    "x = 40³": r"Type \*\*3",
    "x = “c”": 'Type "',
    "x = 54 cm": "without cm",
    "x = =40*2": "does not start with =",
    "ln(2)": "Write np.log.",
    "np.ln(2)": "no np.ln. Write np.log.",
    "EXP(1)": "Write np.exp.",
    "x = TRUE": "Write True",
    "gl.natural_mortality(60, 0.3)['M']": "Put .params before",
    "gl.fit(t + 1, t + 5, fixed={'t0': 0})['K']": "Put .params",
    "2 * check": "round brackets",
    "x = c": 'write "c" with quotation marks',
    "check('5.5', c)": 'write "c" with quotation marks',
    "yield = 3 * 4": "keeps the word yield",
    "def f(t, lambda): return t": "keeps the word lambda",
    "gl.fit(t + 1, t + 5, fixed={'t0': 0}).params[30]": "by its name",
    "croaker['length']": "nothing called 'length'",
    "t[3]": "counts from 0",
    "3(4 + 1)": r"\* seems to be missing",
    "3[4 + 1]": "write round ones",
    "croaker[fish]": 'write "fish"',
    "math.exp(croaker['age_years'])": "write np.exp",
    "gl.fit([1, 2], [3, 4])": "DataError: Too few ages",
}
REPLIES = {
    "check('0.1', 40^3)": r"written \*\*",
    "x = 2,7\ncheck('1.1', x)": "decimal point",
    "def f(a, b, days):\n    print((b - a) / days * 365)\ncheck('0.3', f)": "return and the result",
    "def f(a, b, days):\n    return ...\ncheck('0.3', f)": "waiting",
    "def f(a, b, days):\n    return 365(b - a) / days\ncheck('0.3', f)": r"\* seems to be missing",
    "def f(a, b, days):\n    rate = (b - a) / days\n    return ...\ncheck('0.3', f)": "still there",
    "check('0.5', len(croaker))": "You use `croaker`, from an earlier",
    "x = print(640)\ncheck('0.1', x)": "give nothing back",
    "check('0.1', 641.9 - 100)  # not 40^3": "too low",
}
OTHERS = ["1 / 0", "unknown_thing + 1", "x = (1 +", "for age in t print(age)", "len(5)"]
OTHERS += ["gl.fabens([1], [2], [3], method='james')"]
BEFORE = "import growthlab as gl\ngl.fit([1, 2], [3, 4])"


@pytest.fixture(scope="module")
def outputs():
    sources = [BEFORE, SET_UP, *ERRORS, *REPLIES, *OTHERS]
    book = v4.new_notebook(cells=[v4.new_code_cell(source) for source in sources])
    NotebookClient(book, allow_errors=True).execute()
    assert "SyntaxWarning" not in str([cell.outputs for cell in book.cells])
    return {cell.source: cell.outputs[-1] for cell in book.cells if cell.outputs}


@pytest.mark.full
@pytest.mark.parametrize("source", ERRORS)
def test_a_slip_is_named_in_a_few_lines_and_the_cell_still_fails(outputs, source):
    assert outputs[source].output_type == "error"
    first, _, last = outputs[source].traceback
    assert first.endswith(source) and re.search(ERRORS[source], last)


@pytest.mark.full
@pytest.mark.parametrize("source", REPLIES)
def test_a_slip_that_reaches_check_is_named(outputs, source):
    assert re.search(REPLIES[source], outputs[source].data["text/plain"])


@pytest.mark.full
@pytest.mark.parametrize("source", [*OTHERS, BEFORE])
def test_other_errors_and_a_plain_import_are_as_python_gives_them(outputs, source):
    shown = "".join(outputs[source].traceback)
    assert "Cell" in shown and "In this line" not in shown
