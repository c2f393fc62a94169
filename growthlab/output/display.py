"""How a result shows itself: a titled table and plain sentences, as text or as HTML."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .calls import Call

if TYPE_CHECKING:
    from ..core.dataset import Dataset
    from ..core.result import Result

WARNING_COLOUR = "#E69F00"
SMALLEST_P = 0.001  # that a finding gives exactly


def figure(value: object, digits: int = 4) -> str:
    """A table cell as text, with numbers rounded to significant digits."""
    if not isinstance(value, float | np.floating):
        return "" if value is None else str(value)
    value = float(value)
    if np.isnan(value):
        return "–"
    if 10**digits - 0.5 <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def p_value(p: float) -> str:
    """As a sentence gives it, such as "P = 0.03" or "P < 0.001"."""
    return f"P < {SMALLEST_P}" if p < SMALLEST_P else f"P = {figure(p, 2)}"


def with_interval(
    value: float, limits: Sequence[float] | None, unit: str = "", level: float = 0.95
) -> str:
    """A number in a sentence, with its unit and whatever is known of its limits."""
    amount = f"{figure(float(value), 3)} {unit}".strip()
    if limits is None or np.isnan(limits).any():
        return amount
    low, high = map(float, limits)
    if low == high:
        return f"{amount} (taken as known)"
    if np.isinf(high):
        return f"{amount} (the data set no upper limit)"
    digits = next((n for n in (3, 4, 5) if figure(low, n) != figure(high, n)), 3)
    return f"{amount} ({100 * level:g}% interval {figure(low, digits)} to {figure(high, digits)})"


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


def _paragraph(text: str) -> str:
    return f'<p style="max-width:55em">{escape(text)}</p>'


class Shown:
    """Anything that shows itself in a notebook and in a terminal, with any warnings first.

    Attributes
    ----------
    call : Call or None
        The call that made it.
    settings : dict
        The options of that call.
    data : Dataset or None
        What ``gl.read`` gave, if it was made from that.
    """

    digits = 4
    call: Call | None = None
    settings: Mapping[str, object] = {}
    data: "Dataset | None" = None

    def title(self) -> str:
        """What this is."""
        raise NotImplementedError

    def opening(self) -> str:
        """What is printed between the warnings and the table, if anything."""
        return ""

    def table(self) -> pd.DataFrame:
        """The numbers, as a pandas table."""
        raise NotImplementedError

    def remarks(self) -> Sequence[str]:
        """Sentences that help to read the table."""
        return []

    def closing(self) -> str:
        """What is printed last, if anything."""
        return ""

    def shown_table(self) -> pd.DataFrame:
        """The table as it is printed and saved."""
        return self.table()

    def shown_remarks(self) -> Sequence[str]:
        """All the sentences that are printed beneath the table."""
        return self.remarks()

    def shown_warnings(self) -> Sequence[str]:
        """The sentences that are printed above the table."""
        return getattr(self, "warnings", [])

    def table_html(self) -> str:
        """The table as HTML."""
        return html_table(self.shown_table(), self.digits)

    def table_text(self) -> str:
        """The table as plain text."""
        return str(_as_text(self.shown_table(), self.digits).to_string())

    def methods_used(self) -> "Sequence[tuple[str, Result]]":
        """The methods that a report should describe, each with the result that it gave."""
        return []

    def made_by(self) -> Call | None:
        """A call that makes it again."""
        return self.call

    def made_for(self, options: Mapping[str, object]) -> Call | None:
        """The same, with only what a method that is given these options can use."""
        return self.made_by()

    def record(self, call: Call, method: str = "") -> None:
        """Keep the call that has just made it. Entry points do this."""
        self.call = call

    def __repr__(self) -> str:
        warnings = [f"Warning: {warning}" for warning in self.shown_warnings()]
        lines = [self.title(), *warnings, self.opening(), self.table_text(), *self.shown_remarks()]
        return "\n".join(line for line in [*lines, self.closing()] if line)

    def _repr_html_(self) -> str:
        return self.html(closed=True)

    def html(self, closed: bool, worded: Callable[[str], str] = str) -> str:
        """The display as HTML. A page that has said the `closing` already can leave it out.

        `worded` rewrites each warning and remark, for a page that shows no Python.
        """
        parts = [f"<p><b>{escape(self.title())}</b></p>"]
        for warning in self.shown_warnings():
            parts.append(html_box(f"<b>Warning:</b> {escape(worded(warning))}", WARNING_COLOUR))
        if self.opening():
            parts.append(_paragraph(worded(self.opening())))
        parts.append(self.table_html())
        parts += [_paragraph(worded(remark)) for remark in self.shown_remarks()]
        if closed and self.closing():
            parts.append(_paragraph(self.closing()))
        # The classes stop Jupyter from typesetting a user's $...$ as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
