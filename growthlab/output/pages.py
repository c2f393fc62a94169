"""Self-contained web pages: nothing is fetched from a network."""

from html import escape

STYLE = """
body{font:16px/1.55 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:52em;
margin:0 auto;padding:1em 1.2em 4em}
h1,h2,h3{line-height:1.25}h2{margin-top:1.8em;border-bottom:1px solid #ddd}
a{color:#005a8f}img{max-width:100%;height:auto}summary{cursor:pointer}
table{border-collapse:collapse;font-size:.9em;margin:.7em 0;display:block;overflow-x:auto;border:0}
th,td{padding:.25em .7em;text-align:left;vertical-align:top;border:0;border-bottom:1px solid #ddd}
pre{background:#f5f6f7;padding:.7em;overflow-x:auto;font-size:.85em;line-height:1.4}
blockquote{margin:1em 0;padding:0 1em;border-left:4px solid #0072B2}
math{font-family:"Cambria Math","STIX Two Math","Latin Modern Math","DejaVu Math TeX Gyre",math}
math[display=block]{margin:.8em 0;font-size:1.1em}
details>p{margin:.3em 1.2em}
"""


def page(title: str, body: str, style: str = "") -> bytes:
    """A whole page around `body`, which must already be safe HTML."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        '<link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title><style>{STYLE}{style}</style></head>\n"
        f"<body>\n{body}\n</body></html>\n"
    ).encode(errors="replace")


def image(png: str, description: str) -> str:
    """A base64 PNG as an image with alt text."""
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{png}">'
