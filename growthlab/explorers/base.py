"""What every explorer shares: controls, buttons, a readout, and a picture that redraws fast.

Axes, labels and data are drawn once. A move of a slider restores that background and draws only
the moving lines on it, into an image of fixed size, so nothing flickers or jumps.
"""

from __future__ import annotations

import base64
import io
import os
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..checks import Array, DataError
from ..plots.output import caption, picture
from ..plots.style import STYLE
from .live import live


class Explorer:
    """Controls, buttons, a readout and a live picture. Every explorer is one of these.

    To make your own, write a subclass with two methods. ``draw(figure)`` draws what stays still,
    and returns the artists that move. ``update(values)`` moves them, and returns the readout.

    Parameters
    ----------
    description : str
        What the picture shows. It is the caption and the alt text.
    controls : dict
        Sliders and menus of ipywidgets, by name.
    actions : dict, optional
        For the label of each button, a function with no arguments. Reset is always added.

    Attributes
    ----------
    controls, buttons : dict
        The widgets, by name and by label.
    text : str
        The readout.
    figure : matplotlib figure
        The picture.

    Examples
    --------
    >>> import growthlab as gl
    >>> from ipywidgets import FloatSlider
    >>> class Rate(gl.explorers.Explorer):
    ...     def draw(self, figure):
    ...         ax = figure.subplots(subplot_kw={"xlim": (0, 5), "ylim": (0, 50)})
    ...         (self.point,) = ax.plot([], [], "o")
    ...         return [self.point]
    ...     def update(self, values):
    ...         length = gl.curves.vbgf(2, Linf=50, K=values["K"])
    ...         self.point.set_data([2], [length])
    ...         return f"At age 2, it is {length:.0f} cm long."
    >>> Rate("One fish.", {"K": FloatSlider(0.3, max=1)}).text
    'At age 2, it is 23 cm long.'
    """

    size = (7.6, 4.0)  # inches, at 100 dots each
    scene: tuple[str, ...] = ()  # controls that change the background
    still: Mapping[str, Any] = {}  # telling settings, where there is nothing to fit

    def __init__(
        self,
        description: str,
        controls: Mapping[str, Any],
        actions: Mapping[str, Callable[[], None]] | None = None,
    ) -> None:
        self.description = description
        self.controls = dict(controls)
        self._initial = {name: control.value for name, control in controls.items()}
        self._exact: dict[str, Any] = {}
        self._paused = False
        self.figure = Figure(self.size, dpi=100, layout="constrained")
        self._canvas = FigureCanvasAgg(self.figure)
        width, height = self._canvas.get_width_height()
        shape = widgets.Layout(max_width="100%", object_fit="contain", object_position="left top")
        self.image = widgets.Image(format="jpeg", width=width, height=height, layout=shape)
        self.readout = widgets.HTML(layout=widgets.Layout(min_height="3em", max_width="750px"))
        self.buttons = {}
        for label, action in {**(actions or {}), "Reset": self.reset}.items():
            self.buttons[label] = widgets.Button(description=label)
            self.buttons[label].on_click(lambda _, action=action: self._guarded(action))
        for name, control in self.controls.items():
            control.observe(lambda _, name=name: self.refresh(name in self.scene), "value")
        wrapped = widgets.Layout(flex_flow="row wrap", max_width="770px")
        self.widget = widgets.VBox(
            [
                widgets.Box(list(self.controls.values()), layout=wrapped),
                widgets.HBox(list(self.buttons.values())),
                self.readout,
                self.image,
                widgets.HTML(caption(description)),
            ]
        )
        self.refresh(background=True)

    def draw(self, figure: Figure) -> list[Artist]:
        """Draw what stays still, and return the artists that move."""
        raise NotImplementedError

    def update(self, values: dict[str, Any]) -> str:
        """Move the artists to these settings, and return the text of the readout."""
        raise NotImplementedError

    @property
    def values(self) -> dict[str, Any]:
        """The settings. A slider within half a step of a fitted value stands for it exactly."""
        values = {name: control.value for name, control in self.controls.items()}
        for name, exact in self._exact.items():
            if abs(values[name] - exact) <= 0.5001 * self.controls[name].step:
                values[name] = exact
        return values

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once.

        Parameters
        ----------
        **values
            Each new setting, by its name in ``controls`` and in the unit on its label.
            A slider is made longer if the value is beyond its ends.

        Returns
        -------
        None
            The picture and the readout change in place.
        """
        self._paused = True
        try:
            for name, value in values.items():
                control = self.controls[name]
                if isinstance(control, widgets.FloatSlider):
                    self._exact[name] = value
                    steps = np.ceil(max(control.min - value, 0) / control.step)
                    control.min -= steps * control.step
                    control.max = max(control.max, value)
                control.value = value
        finally:
            self._paused = False
        self.refresh(any(name in self.scene for name in values))

    def reset(self) -> None:
        """Go back to the first settings."""
        self.set(**self._initial)

    def pose(self) -> None:
        """Go to the settings that a still picture should show: the fit, if there is one."""
        if "Fit" in self.buttons:
            self.buttons["Fit"].click()
        self.set(**self.still)

    def refresh(self, background: bool = False) -> None:
        """Redraw the moving artists, and first the `background` if it has changed."""
        if self._paused:
            return
        if background:
            with matplotlib.style.context(STYLE):
                self.figure.clear()
                self._moving = self.draw(self.figure)
                for artist in self._moving:
                    artist.set(animated=True, in_layout=False)
                self._canvas.draw()
            self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._canvas.restore_region(self._background)
        self._guarded(self._move)
        buffer = io.BytesIO()
        self._pixels().save(buffer, "jpeg", quality=90, subsampling=0)
        self.image.value = buffer.getvalue()

    def _move(self) -> None:
        with np.errstate(all="ignore"):
            self._say(self.update(self.values))
        for artist in self._moving:
            self.figure.draw_artist(artist)

    def _guarded(self, action: Callable[[], None]) -> None:
        """Settings that have no answer are explained in the readout."""
        try:
            action()
        except DataError as error:
            self._say(str(error))

    def _say(self, text: str) -> None:
        self.text = text
        self.readout.value = f'<p style="line-height:1.4;margin:0"><b>{escape(text)}</b></p>'

    def _pixels(self) -> Image.Image:
        size = self._canvas.get_width_height()
        return Image.frombuffer("RGBX", size, self._canvas.buffer_rgba(), "raw", "RGBX", 0, 1)

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers with no kernel."""
        buffer = io.BytesIO()
        about = self.description
        if os.environ.get("GROWTHLAB_STILLS"):  # set while a notebook is run to be stored
            self.pose()
            about += f" {self.text}"
        self._pixels().convert("RGB").save(buffer, "png")
        data, metadata = picture(base64.b64encode(buffer.getvalue()).decode(), about)
        return live(self.widget) | data, metadata


def sticks(x: Array, start: Any, end: Any) -> tuple[Array, Array]:
    """Vertical strokes at each x, as one line with gaps."""
    x, start, end = np.broadcast_arrays(x, start, end)
    return np.repeat(x, 3), np.column_stack([start, end, np.full(len(x), np.nan)]).ravel()
