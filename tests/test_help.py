"""Every public name has full help, and every example in the help is true."""

import doctest
import inspect
import re
from importlib import import_module
from unittest.mock import patch

import matplotlib
import pytest

import growthlab as gl
from growthlab.core.dataset import Dataset
from growthlab.course import exercises
from growthlab.course.site.reference import modules, public
from growthlab.output.display import Shown

from .conftest import ROOT

PUBLIC = {
    f"{prefix}.{name}": value
    for prefix, module in modules().items()
    for name, value in public(module).items()
}
# What ArrayLike and NDArray turn into when an annotation is evaluated.
EXPANDED_TYPES = re.compile(r"numpy\._typing|numpy\.ndarray\[|numpy\.dtype\[|_SupportsArray")
LONGEST_ARGUMENT = 120  # characters, with its type and its default


def is_built_by_users(value):
    """Users call functions, and build data and explorers. The library builds the results."""
    if value in (gl.lfq.Cohort, gl.datasets.Unavailable):
        return False
    if inspect.isclass(value) and issubclass(value, Shown):
        return value is gl.Result or issubclass(value, Dataset)
    return True


CALLED = [name for name, value in PUBLIC.items() if is_built_by_users(value)]


def sections(name):
    """The text under each heading of its own help. A class does not inherit any."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}$", inspect.cleandoc(PUBLIC[name].__doc__), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def described(section):
    """The names on the lines such as ``age, length : array`` and ``**options``."""
    heads = re.findall(r"^(\S[^:\n]*).*\n +\S", section, re.M)
    return {name.strip(" *\\") for head in heads for name in head.split(",")}


def test_the_public_names_are_found():
    some = "fit curves.vbgf lfq.read ponds.direct_k simulate.tags datasets.load"
    some += " explorers.Upload course.check"
    assert {f"gl.{name}" for name in some.split()} <= set(CALLED)
    assert "gl.Fit" in PUBLIC and "gl.Fit" not in CALLED and "gl.curves.ArrayLike" not in PUBLIC


@pytest.mark.parametrize("name", PUBLIC)
def test_help_opens_with_a_summary(name):
    summary = inspect.cleandoc(PUBLIC[name].__doc__).split("\n\n")[0]
    assert summary.endswith(".") and "\n" not in summary


@pytest.mark.parametrize("name", CALLED)
def test_help_describes_every_argument(name):
    arguments = inspect.signature(PUBLIC[name]).parameters
    text = sections(name).get("Parameters", "") + sections(name).get("Other Parameters", "")
    assert set(arguments) <= described(text)
    if not any(each.kind == each.VAR_KEYWORD for each in arguments.values()):
        assert described(text) <= set(arguments)


@pytest.mark.parametrize("name", CALLED)
def test_help_says_what_is_returned_and_gives_an_example(name):
    assert inspect.isclass(PUBLIC[name]) or sections(name).get("Returns", "").strip()
    assert ">>> import growthlab as gl" in sections(name).get("Examples", "")


@pytest.mark.parametrize("name", CALLED)
def test_the_signature_is_short(name):
    signature = inspect.signature(PUBLIC[name])
    assert not EXPANDED_TYPES.search(str(signature))
    for argument in signature.parameters.values():
        assert len(str(argument)) <= LONGEST_ARGUMENT, argument


def examples():
    """The doctests of every module, public or not."""
    found = []
    for path in sorted((ROOT / "growthlab").rglob("*.py")):
        if ">>>" in path.read_text("utf-8"):  # the others may need optional packages
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            found += doctest.DocTestFinder().find(import_module(name.removesuffix(".__init__")))
    return [test for test in found if test.examples]


@pytest.mark.parametrize("example", examples(), ids=lambda test: test.name)
def test_example_runs_and_leaves_no_file(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = []
    with matplotlib.rc_context(), patch.dict(exercises.solved), patch.dict(exercises._mistakes):
        failed, _ = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert not failed, "".join(report)
    assert not list(tmp_path.iterdir())
