"""The small widgets from which the panel is built."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

STYLE = """<style>
.growthlab-text{line-height:1.45;max-width:55em;overflow-wrap:anywhere}
.growthlab-text h3{margin:.9em 0 .2em}.growthlab-text p{margin:.4em 0}
.growthlab-text figure{margin:.5em 0}.growthlab-text img{max-width:100%;max-height:26em}
.growthlab-text table{border-collapse:collapse}.growthlab-text pre{white-space:pre-wrap}
.growthlab-text td,.growthlab-text th{padding:.15em .7em;text-align:left;
border-bottom:1px solid #ccc}
</style>"""


def as_html(content: str) -> str:
    """Jupyter would typeset a user's $...$ as mathematics."""
    return f'<div class="growthlab-text tex2jax_ignore mathjax_ignore">{content}</div>'


def text_widget(content: str) -> Any:
    return widgets.HTML(as_html(content))


def button(label: str, clicked: Callable[[], None], style: str = "") -> Any:
    made = widgets.Button(description=label[:90], button_style=style, layout={"width": "auto"})
    made.on_click(lambda _: clicked())
    return made


def wrapped(children: list[Any]) -> Any:
    return widgets.HBox(children, layout={"flex_flow": "row wrap"})


def close(widget: Any, keep: Any) -> None:
    """Free a widget that is no longer shown, with all that it holds."""
    if widget is not keep:
        for child in getattr(widget, "children", ()):
            close(child, keep)
        widget.close()
