"""Markdown, mathematics and code as HTML that needs no script."""

import re
from html import escape
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

CODE_STYLE = "".join(HtmlFormatter().get_token_style_defs("code"))


def _coloured(source: str, language: str = "python", _: str = "") -> str:
    if language != "python":
        return escape(source)
    return str(highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)))


def _math(latex: str, options: dict[str, Any]) -> str:
    mathml = convert(latex, display="block" if options["display_mode"] else "inline")
    mathml = mathml.replace("<mi>&#x000B1;</mi>", "<mo>&#x000B1;</mo>")  # ± needs its spaces
    return re.sub(r"<mi>(sin|cos|ln)</mi>", r'<mo lspace=".2em" rspace=".2em">\1</mo>', mathml)


_MARKDOWN = (
    MarkdownIt("commonmark", {"highlight": _coloured})
    .enable("table")
    .use(dollarmath_plugin, renderer=_math)
)


def code(source: str) -> str:
    return f"<pre><code>{_coloured(source)}</code></pre>"


def markdown(text: str) -> str:
    """Links to notebooks become plain text, so that each page stands alone."""
    return re.sub(r'<a href="(?!http)[^"]*">(.*?)</a>', r"\1", _MARKDOWN.render(text), flags=re.S)
