"""Getting a learner's own file into a notebook."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..checks import DataError
from ..output.display import html_box
from ..plots.style import GREEN, RED
from ..reading.reader import read
from ..reading.source import Named
from ..reading.workbooks import check_size
from .live import live
from .transfer import UploadButton

STILL = "[An upload button and a box to paste into appear here when the cell runs.]"


class Picker:
    """An upload button and a box for pasted cells. Until one is used, `example` stands in."""

    def __init__(self, example: str | PathLike[str] | None, changed: Callable[[], None]) -> None:
        self.example = Path(example) if example else None
        self.changed = changed
        self.button = UploadButton()
        self.box = widgets.Textarea(
            placeholder="Or paste cells from a spreadsheet here, with their header row. "
            "Then click outside this box.",
            continuous_update=False,
            layout=widgets.Layout(width="500px", max_width="95%", height="4em"),
        )
        self.button.observe(self._uploaded, "value")
        self.box.observe(lambda _: changed(), "value")

    @property
    def is_own(self) -> bool:
        """Whether the user has given anything."""
        return bool(self.button.value or self.box.value.strip())

    @property
    def name(self) -> str:
        """The name of the file in use."""
        if self.box.value.strip():
            return "pasted text"
        if self.button.value:
            return str(self.button.value[-1]["name"])
        return self.example.name if self.example else ""

    def source(self) -> Any:
        """What to give to `gl.read`. After a failed upload, the example does not stand in."""
        if self.box.value.strip():
            return self.box.value + "\n"
        if not self.button.value:
            if not self.example:
                raise DataError("Press Upload, or paste cells from a spreadsheet.")
            return self.example
        file = self.button.value[-1]
        check_size(file["size"])
        if file["content"] is None:
            raise DataError(
                "The file did not arrive. Close it in other programs, and upload again."
            )
        return Named(file["name"], bytes(file["content"]))

    def _uploaded(self, _: Any) -> None:
        if self.button.value and self.box.value:
            self.box.value = ""  # which calls `changed`
        elif self.button.value:
            self.changed()


class Upload(Picker):
    """An upload button and a box to paste into, for those who go on in code.

    A line beneath them says what was found. Call ``read`` in the next cell to get the data.

    Parameters
    ----------
    example : str or path
        A file that stands in until you give your own.

    Examples
    --------
    >>> import growthlab as gl
    >>> upload = gl.explorers.Upload(gl.datasets.path("simulated_carp"))
    >>> upload.is_own, upload.read().length_unit
    (False, 'cm')
    """

    def __init__(self, example: str | PathLike[str]) -> None:
        super().__init__(example, self._check)
        self.status = widgets.HTML()
        self.widget = widgets.VBox([self.button, self.box, self.status])
        self._check()

    def read(self, kind: str | None = None, **options: Any) -> Any:
        """Read whatever is in use: the pasted cells, the uploaded file or the example.

        Parameters
        ----------
        kind : str, optional
            The kind of data, as for ``gl.read``. By default, it is found from the table.
        **options
            Those of ``gl.read``.

        Returns
        -------
        Dataset
            What ``gl.read`` gives.
        """
        return read(self.source(), kind, **options)

    def _check(self) -> None:
        try:
            found = f"{self.read().title()}."
            colour = GREEN
            found += (
                " Now run the cells below." if self.is_own else " This example stands in for yours."
            )
        except DataError as error:
            found = f"{error} Options go inside upload.read(...), in the next cell."
            colour = RED
        text = f"<b>{escape(self.name)}</b>: {escape(found)}".replace("$", "<span>$</span>")
        self.status.value = html_box(f'<p style="line-height:1.4;margin:0">{text}</p>', colour)

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return live(self.widget) | {"text/plain": STILL}
