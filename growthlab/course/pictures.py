"""Picture files that a lesson shows. They travel inside its cells, so no copy can lose them."""

import base64
import re
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ..checks import DataError

TYPES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".svg": "svg+xml"}
IN_MARKDOWN = re.compile(r'!\[([^\]]*)\]\(<?([^()<>"]+?)>?(?:\s+"[^"]*")?\)')
IN_HTML = re.compile(r"""(<img\b[^>]*?\bsrc=)["']([^"']+)["']""")
CODE = re.compile(r"(```.*?```|`[^`\n]*`)", re.S)


def attach(cell: Any, folder: Path) -> None:
    """Make each picture file that a Markdown cell names an attachment of that cell."""
    attachments: dict[str, dict[str, str]] = {}

    def attached(address: str) -> str:
        if re.match(r"(https?|data|attachment):", address):
            return address
        path = folder / unquote(address)
        if not (path.is_file() and path.resolve().is_relative_to(folder.resolve())):
            raise DataError(f"Put the picture {address!r} in the lesson's folder, {folder.name}.")
        if path.suffix.lower() not in TYPES:
            raise DataError(f"Save the picture {address!r} as one of: {', '.join(TYPES)}.")
        name = f"picture{len(attachments) + 1}{path.suffix.lower()}"
        content = base64.b64encode(path.read_bytes()).decode()
        attachments[name] = {f"image/{TYPES[path.suffix.lower()]}": content}
        return f"attachment:{name}"

    pieces = CODE.split(cell.source)
    for at in range(0, len(pieces), 2):  # the others are code
        text = IN_MARKDOWN.sub(lambda found: f"![{found[1]}]({attached(found[2])})", pieces[at])
        pieces[at] = IN_HTML.sub(lambda found: f'{found[1]}"{attached(found[2])}"', text)
    cell.source = "".join(pieces)
    if attachments:
        cell.attachments = attachments


def inlined(cell: Any) -> str:
    """A Markdown cell's text for a web page, with its attachments written into it."""
    text = str(cell.source)
    for name, bundle in cell.get("attachments", {}).items():
        ((kind, content),) = bundle.items()
        marked = re.compile(rf"!\[([^\]]*)\]\((attachment:{re.escape(name)})\)")
        text = marked.sub(lambda found: f'<img alt="{escape(found[1])}" src="{found[2]}">', text)
        text = text.replace(f'"attachment:{name}"', f'"data:{kind};base64,{content}"')
    return text
