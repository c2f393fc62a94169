"""A report's paragraph on methods, with its references, and its list of settings."""

from collections.abc import Iterable
from html import escape
from importlib.metadata import version

import pandas as pd

from ..core.result import Result
from ..fitting.model import Model
from ..methods import METHODS, references
from ..output.calls import Call
from ..output.display import Shown, html_table
from ..output.plain import plain
from .code import curve_name
from .estimates import has_phi_prime, text

LONGEST_SETTING = 200  # characters


def paragraph(result: Result, further: Iterable[Shown]) -> str:
    """What was done, in words that could go into a paper, as HTML."""
    sentences = []
    cited = set()
    for shown in (result, *further):
        for name, described in shown.methods_used():
            if name in METHODS:
                words, sources = METHODS[name].describe(described)
                sentences.append(words)
                cited.update(sources)
    tables = [each for finding in result.findings() for each in finding.results.values()]
    if any(map(has_phi_prime, tables)):
        sentences.append("Growth performance is phi-prime (Pauly and Munro 1984).")
        cited.add(references.PAULY_MUNRO_1984)
    sentences.append(f"The software was growthlab {version('growthlab')}.")
    items = "".join(f"<li>{escape(source)}</li>" for source in sorted(cited, key=str.casefold))
    return f"<p>{text(' '.join(dict.fromkeys(sentences)))}</p><ul>{items}</ul>"


def settings(result: Result) -> str:
    """Every setting of the fit, defaults too, and those with which the file was read, as HTML.

    The call that the user made passes the work on to a plain function. Whatever that is given
    besides the user's own options was called for by the data, such as weights for mean lengths.
    """
    _, first = result.methods_used()[0]
    inner = first.call.innermost if first.call else Call("", {})
    method = METHODS.get(result.method_name)
    names = method.arguments if method and method.run else list(inner.defaults)
    account = result.data.account if result.data else None
    reading = account.options if account else {}
    layers = {
        "default": {name: value for name, value in inner.defaults.items() if name in names},
        "the data": {name: value for name, value in inner.options.items() if name in names},
        "you": result.call.outermost_options if result.call else {},
    }
    layers["you"] |= {f"{name} (reading)": value for name, value in reading.items()}
    rows = {
        name: (_short(value), who) for who, layer in layers.items() for name, value in layer.items()
    }
    return html_table(pd.DataFrame.from_dict(rows, orient="index", columns=["value", "set by"]))


def _short(value: object) -> str:
    if callable(value) or isinstance(value, Model):
        return curve_name(value)
    written = repr(plain(value))
    if isinstance(value, Call) or len(written) > LONGEST_SETTING:
        return "see the code below"
    return written
