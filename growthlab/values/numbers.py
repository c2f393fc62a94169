"""Numbers as people type them, and the marks that mean "no value"."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

MISSING = {
    *("", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "null", "none", "nil", "nd"),
    *("n/d", "n.d.", "s/d", "missing", "\\n", "-", "--", "---", "–", "—", ".", "?"),
}
_GROUPED = {".": r"\d{1,3}(,\d{3})+", ",": r"\d{1,3}(\.\d{3})+"}
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def tidy(cell: Any) -> Any:
    """Text without padding, invisible characters or a spreadsheet's text markers."""
    if not isinstance(cell, str):
        return "" if cell is None or pd.isna(cell) else cell
    if cell.isalnum():
        return cell
    text = re.sub(r"[\u200b-\u200f\ufeff]", "", cell).replace("\u2212", "-")
    return re.sub(r"""^="(.*)"$|^'(?=[-+=@\d])""", r"\1", " ".join(text.split()))


def parse(text: str, decimal: str) -> float | None:
    """The number that the text spells with this decimal mark, or None."""
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", text.translate(_FULL_WIDTH))
    mark = re.escape(decimal)
    if re.fullmatch(rf"[-+]?{_GROUPED[decimal]}({mark}\d*)?", text) and text[0] != "0":
        text = text.replace("," if decimal == "." else ".", "")
    if not re.fullmatch(rf"[-+]?(\d+({mark}\d*)?|{mark}\d+)([eE][-+]?\d+)?", text):
        return None
    value = float(text.replace(",", "."))
    return value if np.isfinite(value) else None


def could_be_either(text: str) -> bool:
    """Whether its one mark could be decimal or could group thousands, as in 1,234."""
    return bool(_EITHER.fullmatch(text.translate(_FULL_WIDTH)))


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            readable = [mark for mark in ".," if parse(cell, mark) is not None]
            marks.update(readable if len(readable) == 1 else [])
    return marks


def roman(text: str) -> int | None:
    """The value of a Roman numeral below 40."""
    match = re.fullmatch(r"(X{0,3})(IX|IV|V?I{0,3})", text.upper())
    if not (match and text):
        return None
    ones = {"IX": 9, "IV": 4}.get(match[2]) or 5 * match[2].count("V") + match[2].count("I")
    return 10 * len(match[1]) + ones
