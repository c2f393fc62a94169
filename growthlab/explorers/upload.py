"""Getting a learner's own file into a notebook."""

from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..checks import DataError
from ..output.display import html_box
from ..plots.style import GREEN, RED
from ..reading.reader import read

STILL = "[An upload button and a box to paste into appear here when the cell runs.]"


class Upload:
    """An upload button and a box for pasted cells. Until one is used, `example` stands in."""

    def __init__(self, example: str | PathLike[str]) -> None:
        self.example = Path(example)
        self.button = widgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Upload")
        self.box = widgets.Textarea(
            placeholder="Or paste cells from a spreadsheet here, with their header row.",
            continuous_update=False,
            layout=widgets.Layout(width="500px", height="5em"),
        )
        self.status = widgets.HTML()
        self.widget = widgets.VBox([self.button, self.box, self.status])
        self.button.observe(self._uploaded, "value")
        self.box.observe(lambda _: self._check(), "value")
        self._file: tuple[str, bytes] | None = None
        self._check()

    @property
    def name(self) -> str:
        """The name of the file in use."""
        if self.box.value.strip():
            return "pasted text"
        return self._file[0] if self._file else self.example.name

    def read(self, kind: str | None = None, **options: Any) -> Any:
        """`gl.read` on whatever is in use, with the same options."""
        source: Any = self._file[1] if self._file else self.example
        return read(self.box.value + "\n" if self.box.value.strip() else source, kind, **options)

    def _uploaded(self, _: Any) -> None:
        if self.button.value:
            self._file = self.button.value[-1]["name"], bytes(self.button.value[-1]["content"])
            self.box.value = ""
            self._check()

    def _check(self) -> None:
        own = self._file or self.box.value.strip()
        try:
            found, colour = f"{self.read().title()}.", GREEN
            found += " Now run the cells below." if own else " This example stands in for yours."
        except DataError as error:
            found, colour = f"{error} Options go inside upload.read(...), in the next cell.", RED
        text = f"<b>{escape(self.name)}</b>: {escape(found)}".replace("$", "<span>$</span>")
        self.status.value = html_box(f'<p style="line-height:1.4;margin:0">{text}</p>', colour)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self.widget._repr_mimebundle_(**options) | {"text/plain": STILL}
