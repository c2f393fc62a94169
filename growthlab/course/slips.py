"""The usual slips of someone who knows spreadsheets, named in place of Python's own error."""

import ast
import inspect
import keyword
import re
import traceback
import warnings
from difflib import SequenceMatcher
from textwrap import dedent
from typing import Any

from ..checks import DataError
from ..core.result import Result

POWER = "In Python, a power is written ** and not ^. Write 40**3, and np.exp(x) for e to the x."
COMMA = "Python takes a decimal point, and not a decimal comma. Write 0.01, not 0,01."
TIMES = "A * seems to be missing. Python needs every one: write 2*K, and K*(t - t0)."
RETURN = "Your function gives nothing back. End it with return and the result: print only shows it."
CALL = "A function needs round brackets after its name, with what it is given: weight(30)."
DOTS = "The line `return ...` is still there. Put your result in place of its three dots."
NOTHING = "Your answer is empty: `print` and `plot` show something, and give nothing back."
SQUARE = "Square brackets pick from a list or a table. In a formula, write round ones: 3*(4 + 1)."
PARAMS = (
    'Pick a parameter by its name, as in fit.params["K"]: print(fit.params) shows the names. '
    "For the length at an age, write fit.predict(age)."
)
POSITION = "There is no such position. Python counts from 0, so three values are [0], [1] and [2]."
UNCALLED = r"(?<!argument )'(function|method)'"
SYMBOLS = {
    **dict.fromkeys("×·∙⋅", "*"),
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("“”„‘’", '"'),
    **{"÷": "/", "²": "**2", "³": "**3", "√": "np.sqrt( )", "∞": "inf, as in Linf"},
    **{"≤": "<=", "≥": ">=", "\xa0": "a plain space"},
}
FUNCTIONS = {
    **{name: f"np.{name}" for name in ("exp", "sqrt", "log10", "mean", "median", "cos", "sin")},
    **{name: f"np.{name}" for name in ("sum", "max", "min", "abs", "pi", "polyfit")},
    **{"ln": "np.log", "average": "np.mean", "stdev": "np.std", "π": "np.pi", "power": "np.power"},
    **{"log": "np.log for ln, or np.log10 for base 10", "e": "np.exp(x) for e to the x"},
}


def code_of(source: str) -> str:
    """Without its comments and the text between quotation marks."""

    def emptied(match: re.Match[str]) -> str:
        return "" if match[0].startswith("#") else '""'

    return re.sub(r""""[^"\n]*"|'[^'\n]*'|#.*""", emptied, source)


def _kinds_of(kind: type) -> set[str]:
    """The names of a class and of all that descend from it."""
    return {kind.__name__}.union(*map(_kinds_of, kind.__subclasses__()))


def explain(error: BaseException) -> str:
    """The slip behind an error and how to mend it, or nothing if it is not a usual one."""
    if isinstance(error, DataError):
        return str(error)
    line = code_of(line_of(error))
    message = str(error)
    if isinstance(error, SyntaxError):
        return _in_syntax(line)
    if isinstance(error, NameError):
        return _in_name(error.name or "", line)
    if isinstance(error, LookupError):
        return _in_picking(error, line)
    if isinstance(error, TypeError | AttributeError) and re.search(UNCALLED, message):
        return CALL
    if isinstance(error, AttributeError) and "'numpy'" in message and is_function(error.name or ""):
        return f"There is no np.{error.name}. Write {FUNCTIONS[str(error.name).casefold()]}."
    if not isinstance(error, TypeError):
        return ""
    indexed = re.search(r"'(\w+)' object is not subscriptable", message)
    if indexed and indexed[1] in _kinds_of(Result):
        return 'Put .params before the square brackets, as in fit.params["K"].'
    if re.search(r"'(int|float)' object is not subscriptable", message) and re.search(
        r"\b\d+\[", line
    ):
        return SQUARE
    if "^" in line and re.search(r"for \^|xor", message):
        return POWER
    if re.search(r"(int|float|Series|ndarray)\d*' object is not callable", message):
        passed = re.search(r"\bestimate\(", line)
        return "Give the function's name alone, with no brackets after it." if passed else TIMES
    if (name := re.search(r"math\.(\w+)", line)) and re.search("[Ss]eries|arrays|list", message):
        return f"{name[0]} takes one number only. For a whole column, write np.{name[1]}."
    return COMMA if "sequence" in message and re.search(r"\d,\d", line) else ""


def line_of(error: BaseException) -> str:
    """The learner's own line on which the error arose."""
    if isinstance(error, SyntaxError):
        return (error.text or "").strip()
    frames = zip(
        traceback.walk_tb(error.__traceback__),
        traceback.extract_tb(error.__traceback__),
        strict=False,
    )
    own = [
        each.line for (frame, _), each in frames if frame.f_globals.get("__name__") == "__main__"
    ]
    return own[-1] or "" if own else ""


def _in_syntax(line: str) -> str:
    for symbol in (symbol for symbol in line if symbol in SYMBOLS):
        return f"Python does not know the sign {symbol!r}. Type {SYMBOLS[symbol]} in its place."
    if word := _reserved_name(line):
        return (
            f"Python keeps the word {word} for its own use. Choose another name, such as my_{word}."
        )
    if re.search(r"(?<![\w.])\d+,0\d", line):
        return COMMA
    if unit := re.search(r"\d ?(%|[cm]m|k?g|days?|years?)\s*$", line):
        return f"Give the number alone, without {unit[1]}."
    if re.search(r"^\w+\s*=\s+=|^=", line):
        return "A formula does not start with = in Python. Write the name, one =, and the formula."
    if re.search(r"(?<![\w.])[\d.]*\d(?![eE][-+]?\d)[A-Za-z]|\)\w|[\d)] x [\d(]", line):
        return TIMES
    return ""


def _reserved_name(line: str) -> str:
    """One of Python's own words, where the line sets it as a name or calculates with it."""
    places = r"\b(\w+)\s*=(?!=)", r"^for (\w+) in\b", r"\b(yield|lambda|class)\s*(?:[-+*/,)]|$)"
    words = [word for place in places for word in re.findall(place, line)]
    return next(filter(keyword.iskeyword, words), "")


def _in_picking(error: LookupError, line: str) -> str:
    """For square brackets that ask for something which is not there."""
    if isinstance(error, IndexError):
        return POSITION if re.search(r"\w\[\d+\]", line) and "out of" in str(error) else ""
    if not isinstance(error, KeyError):
        return ""
    if f"params[{error}]" in line_of(error).replace('"', "'"):
        return PARAMS
    if f"[{error}]" in line_of(error).replace('"', "'"):
        return (
            f"There is nothing called {error} here. Print what stands before the square "
            "brackets to see its names, and check the spelling and the capitals."
        )
    return ""


def is_function(name: str) -> bool:
    """Whether a spreadsheet would know this name."""
    return name.casefold() in FUNCTIONS


def _in_name(name: str, line: str) -> str:
    called = re.search(rf"\b{name}\s*(\(|\*\*|\^)", line) or name.casefold() in ("pi", "π")
    if name.casefold() in ("true", "false"):
        return f"Write {name.capitalize()}, with only its first letter a capital."
    if called and is_function(name):
        return f"Python does not know {name} by itself. Write {FUNCTIONS[name.casefold()]}."
    # A name that is not known may also come from a cell that has not been run.
    in_check = rf"""\b(check|ready)\("",\s*{name}\s*\)"""
    if re.search(rf"\w\[{name}\]|==\s*{name}\b|^\w+\s*=\s*{name}\s*$|{in_check}", line):
        return (
            f'Python does not know the name {name}. If you mean that text, write "{name}" with '
            "quotation marks. If not, check its spelling, and run the cells above."
        )
    return ""


def in_answer(answer: Any, values: int) -> str:
    """A slip that raises no error, in a wrong answer that should have had this many values."""
    if cell_has("^"):
        return POWER
    split = isinstance(answer, tuple) and len(answer) > values and isinstance(answer[0], int)
    return COMMA if split and re.search(r"\d,\d", _Kernel.cell or "0,0") else ""


def cell_has(*parts: str) -> bool:
    """Whether the code of the running cell has one of these parts."""
    return any(part in code_of(_Kernel.cell) for part in parts)


def names_used() -> set[str]:
    """The names that the running cell reads and does not set."""
    try:
        nodes = list(ast.walk(ast.parse(_Kernel.cell)))
    except SyntaxError:
        return set()
    names = [(node.id, type(node.ctx)) for node in nodes if isinstance(node, ast.Name)]
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    return {name for name, _ in names if (name, ast.Store) not in names} - own


def likeness(code: str) -> float:
    """How much of this code is in the running cell, from 0 to 1, if most of it is."""
    ours = re.sub(r"\s", "", code_of(code))
    theirs = re.sub(r"\s", "", code_of(_Kernel.cell))
    matches = SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks()
    share = sum(match.size for match in matches) / len(ours)
    return share if share > 0.7 else 0


def wrote_past_dots(function: Any) -> bool:
    """Whether a function that still returns its three dots has other lines of work in it."""
    try:
        body = ast.parse(dedent(inspect.getsource(function))).body[0]
    except (OSError, TypeError, SyntaxError):
        return False
    returns_dots = any(ast.unparse(node) == "return ..." for node in ast.walk(body))
    return returns_dots and isinstance(body, ast.FunctionDef) and len(body.body) > 1


class _Kernel:
    cell = ""  # the source of the cell that is running


def name_slips(shell: Any) -> None:
    """Have a kernel show a slip or a `DataError` in a few lines. The cell still fails."""
    usual = shell._showtraceback

    def shown(kind: Any, error: Any, lines: list[str]) -> None:
        if isinstance(error, BaseException) and (advice := explain(error)):
            lines = [f"In this line:  {line_of(error)}", "", f"{kind.__name__}: {advice}"]
        usual(kind, error, lines)

    # Python warns of 3(4 + 1) before it fails on it, and suggests a comma. The error says it all.
    warnings.filterwarnings("ignore", ".* object is not (callable|subscriptable)", SyntaxWarning)
    # IPython has no public hook that sees syntax errors and still marks the cell as failed.
    shell._showtraceback = shown
    shell.events.register("pre_run_cell", lambda cell: setattr(_Kernel, "cell", cell.raw_cell))
