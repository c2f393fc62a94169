"""How a notebook is told to show a live widget."""

from typing import Any

import ipywidgets as widgets

VIEW = "application/vnd.jupyter.widget-view+json"


def live(widget: widgets.Widget) -> dict[str, Any]:
    """A widget's display data. Its own `_repr_mimebundle_` is missing in Colab's ipywidgets 7."""
    return {VIEW: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}
