"""Text files: their encoding, and the mark between their cells."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import pandas as pd

from ..checks import DataError
from ..messages import Message, offered, setting
from .grid import Grid, check_shape

SAVE_AS = "Save it as .xlsx or CSV and try again."
GUESSED = Message(
    "guessed_encoding", "Read the text as Windows-1252. If names look wrong, set encoding=."
)
GARBLED = "garbled_text"  # the kind of the warning that offers these
ALPHABETS = {
    "cp1251": "Cyrillic",
    "gbk": "Chinese",
    "shift_jis": "Japanese",
    "cp949": "Korean",
    "cp874": "Thai",
    "cp1253": "Greek",
    "cp1256": "Arabic",
}
HEAD = 1000  # lines; a longer file is split by pandas, if it is regular
_LONG = re.compile(r"\d{1,3}\.\d{7,}")


def has_kind(sentences: Iterable[str], kind: str) -> bool:
    """Whether any of these notes or warnings is of this kind."""
    return any(isinstance(each, Message) and each.kind == kind for each in sentences)


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and what is to be said on how it was read."""
    head = content[:2000]
    notes: list[str] = []
    if encoding is None:
        if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif head.count(0) > len(head) / 4:
            encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        remedies = [{"encoding": "cp1251"}]
        raise DataError(
            f"Unknown encoding {encoding!r}. Try one like {offered(remedies)}.", remedies=remedies
        ) from None
    except UnicodeError:
        if encoding:
            raise DataError(f"The file is not valid {encoding} text. {SAVE_AS}") from None
        # Digits are the same in every Windows code page, so only names can be affected.
        text = content.decode("cp1252", errors="replace")
        notes.append(GUESSED)
        if re.search(r"[^\x00-\x7f]{4}", text[:5000]):
            notes.append(_garbled(content))
    if head.startswith(b"%PDF") or re.search(r"[\x01-\x08]|\x1a\n\x00", text[:5000]):
        raise DataError(f"The file is not a text table or a workbook. {SAVE_AS}")
    return text, notes


def _garbled(content: bytes) -> Message:
    """Offer the encodings in which the file is valid."""
    valid = [name for name in ALPHABETS if "\ufffd" not in content.decode(name, "replace")]
    choices = ", ".join(f"{setting('encoding', name)} for {ALPHABETS[name]}" for name in valid)
    text = f"The text does not look like Western European letters. Name its alphabet: {choices}."
    return Message(GARBLED, text, [{"encoding": name} for name in valid])


def split(text: str, notes: list[str]) -> Grid:
    """The cells of a text."""
    if re.search(r"<(\?xml|!doctype html|html|table)\b", text[:20].lower()):
        raise DataError(f"This is a web page or XML. Open it in a spreadsheet program. {SAVE_AS}")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    warnings = [note for note in notes if isinstance(note, Message) and note.kind == GARBLED]
    notes = [note for note in notes if note not in warnings]
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        notes.append(f"Read NUL characters as spaces. The first is in row {row}.")
        text = text.replace("\0", " ")
    check_shape(lines := text.count("\n") + (not text.endswith("\n")))
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter = declared[1]
        text = text[declared.end() - 1 :]
    else:
        top = text[:200_000].split("\n", 200)[:200]
        delimiter = _delimiter([line for line in top if line.strip()])
    rows = _rows(text, delimiter, HEAD if lines > HEAD else None)
    widths = [len(row) for row in rows[:HEAD]]
    if delimiter == "\t" and (aligned := _without_padding(text, rows)):
        notes.append("Read several tabs in a row as one.")
        return Grid.of(aligned, delimiter=delimiter, notes=notes, warnings=warnings)
    below = _regular(text, delimiter, lines, rows) if lines > HEAD else None
    if below is None and lines > HEAD:
        rows = _rows(text, delimiter, None)
    return Grid.of(rows, below, delimiter=delimiter, notes=notes, warnings=warnings, widths=widths)


def _regular(text: str, delimiter: str, lines: int, head: list[list[str]]) -> pd.DataFrame | None:
    """The rows below the `head`, if each line is one row and none is wider."""
    width = max(map(len, head))
    check_shape(lines, width)
    bracketed = delimiter == " " and re.search(r"\s[(\[]", text)
    if len(head) != HEAD or not delimiter.isascii() or bracketed:
        return None
    types: dict[int, Any] = {width: "category"}
    for at, cells in enumerate(itertools.zip_longest(*head[-200:], fillvalue="")):
        # Long decimals can be read in only one way, so pandas may turn them into numbers itself.
        if not all(map(_LONG.fullmatch, cells[-5:])):
            types[at] = "category" if len(set(cells)) < 195 else object
    try:
        table = pd.read_csv(
            io.BytesIO(text.split("\n", HEAD)[HEAD].encode(errors="replace")),
            sep=r"\s+" if delimiter == " " else delimiter,
            names=range(width + 1),  # the last stays empty, unless a row is too wide
            dtype=dict.fromkeys(range(len(head[-1]), width), object) | types,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except ValueError:
        return None
    regular = len(table) == lines - HEAD and (table.pop(width) == "").all()
    return table if regular else None


def _rows(text: str, delimiter: str, most: int | None) -> list[list[str]]:
    lines = io.StringIO(text if most is None else "\n".join([*text.split("\n", most)[:most], ""]))
    if delimiter == " ":
        return [_words(line) for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(reader)
    except csv.Error as error:
        raise DataError(f"Cannot read line {reader.line_num}: {error}. Check its quotes.") from None
    if reader.line_num > len(rows):  # some cell spans lines: a note, or rows swallowed by a quote
        width = max(map(len, rows[:HEAD]))
        for number, row in enumerate(rows, 1):
            for line in itertools.chain(*(cell.split("\n")[1:] for cell in row if "\n" in cell)):
                cells = line.split(delimiter)
                if len(cells) >= width and any(re.fullmatch(r" ?[\d.,]+", c) for c in cells):
                    raise DataError(
                        f"Row {number} opens a quotation mark that swallows later rows."
                    )
    return rows


def _without_padding(text: str, rows: list[list[str]]) -> list[list[str]]:
    """Where tabs were typed to line the columns up, the rows with one cell to a column."""
    filled = [row for row in rows if any(row)]
    sizes = {sum(map(bool, row)) for row in filled}
    ends = {max(at for at, cell in enumerate(row) if cell) for row in filled}
    if len(sizes) > 1 or len(ends) < 2 or max(ends) < len(filled[0]):
        return []
    return [[cell for cell in row if cell] for row in _rows(text, "\t", None)]


def _words(line: str) -> list[str]:
    """Split at spaces, keeping a unit in brackets with its name."""
    return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])?', line)]


def _delimiter(lines: list[str]) -> str:
    """The mark that splits the most lines alike. Ties go to the one least likely inside a cell."""

    def agreement(mark: str) -> int:
        if mark == " ":
            rows = [_words(line) for line in lines if not re.search(r"[,;|] |\t", line)]
            rows = [row for row in rows if not any(re.search(r"\D,|,\D|;", word) for word in row)]
        else:
            rows = [next(csv.reader([line[:100_000]], delimiter=mark)) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0) + widths.total()

    scores = {mark: agreement(mark) for mark in ("\t", ";", "|", ",", " ")}
    best = max(scores, key=lambda mark: scores[mark])
    if best == "\t" and _has_spaced_header(lines):
        return " "
    return best if scores[best] > len(lines) / 2 else ","


def _has_spaced_header(lines: list[str]) -> bool:
    """Whether headings were typed with spaces, above numbers that were pasted with tabs."""
    lines = [line for line in lines if not line.startswith("#")]
    first = next((at for at, line in enumerate(lines) if "\t" in line), 0)
    if not first or not any(re.fullmatch(r"[\d.,]+", word) for word in _words(lines[first])):
        return False
    return len({len(_words(line)) for line in lines[first - 1 :]}) == 1
