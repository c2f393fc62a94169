"""How a result shows itself: a titled table and plain sentences, as text or as HTML."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
import pandas as pd


def figure(value: Any, digits: int = 4) -> str:
    """A table cell as text, with numbers rounded to significant digits."""
    if not isinstance(value, float | np.floating):
        return "" if value is None else str(value)
    value = float(value)
    if np.isnan(value):
        return "–"
    if 10**digits - 0.5 <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def _as_text(table: pd.DataFrame, digits: int) -> pd.DataFrame:
    return table.astype(object).map(lambda value: figure(value, digits))


def html_table(table: pd.DataFrame, digits: int = 4) -> str:
    """A table as HTML in which every cell is text, whatever it holds."""
    head = "".join(f"<th>{escape(str(name))}</th>" for name in [table.index.name or "", *table])
    rows = "".join(
        f"<tr><th>{escape(str(label))}</th>"
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for label, *cells in _as_text(table, digits).itertuples()
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"


def html_box(content: str, colour: str) -> str:
    """HTML set off by a coloured bar."""
    style = f"border-left:4px solid {colour};padding:.2em .7em;margin:.4em 0;max-width:55em"
    return f'<div style="{style}">{content}</div>'


class Shown:
    """A result that shows itself in a notebook and in a terminal, with any warnings first."""

    digits = 4
    data: Any = None  # what `gl.read` gave, if this is a fit to that
    settings: Mapping[str, Any] = {}  # the options with which it was fitted

    def title(self) -> str:
        """What this result is."""
        raise NotImplementedError

    def table(self) -> pd.DataFrame:
        """The numbers, as a pandas table."""
        raise NotImplementedError

    def remarks(self) -> Sequence[str]:
        """Sentences that help to read the table."""
        return []

    def table_html(self) -> str:
        """The table as HTML."""
        return html_table(self.table(), self.digits)

    def table_text(self) -> str:
        """The table as plain text."""
        return str(_as_text(self.table(), self.digits).to_string())

    def _warnings(self) -> Sequence[str]:
        return getattr(self, "warnings", [])

    def __repr__(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self._warnings())
        return "\n".join([self.title(), *warnings, self.table_text(), *self.remarks()])

    def _repr_html_(self) -> str:
        parts = [
            f"<p><b>{escape(self.title())}</b></p>",
            *(html_box(f"<b>Warning:</b> {escape(w)}", "#E69F00") for w in self._warnings()),
            self.table_html(),
            *(f'<p style="max-width:55em">{escape(remark)}</p>' for remark in self.remarks()),
        ]
        # The classes stop Jupyter from typesetting a user's $...$ as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
