"""The ledger as a web page."""

from html import escape

import pandas as pd

from ...output.display import html_box, html_table
from ...output.pages import page
from .results import Ledger
from .rows import KINDS, STATUSES


def totals(ledger: Ledger) -> pd.DataFrame:
    """The results from data by source and status, and how many rows are of other kinds."""
    parts = ledger.by("source") | {"All": ledger}
    table = pd.DataFrame({source: part.from_data.totals for source, part in parts.items()}).T
    rows = [len(part.results) for part in parts.values()]
    return table.assign(**{"other kinds": rows - table.sum(axis=1)}, rows=rows)


def html_report(ledger: Ledger) -> bytes:
    """Every row, by source and table, printed beside computed."""
    title = "Published numbers, recomputed by growthlab"
    failures = [html_box(f"<b>Failed:</b> {escape(text)}", "#D55E00") for text in ledger.failures]
    body = [f"<h1>{title}</h1>", *(failures or ["<p>Every row has its recorded status.</p>"])]
    body += [html_table(totals(ledger)), "<ul>"]
    others = "; ".join(means for kind, means in KINDS.items() if kind != "data")
    terms = STATUSES | {"other kinds": f"rows that test no method ({others})"}
    body += [*(f"<li><b>{name}</b>: {means}.</li>" for name, means in terms.items()), "</ul>"]
    for source, part in ledger.by("source").items():
        body.append(f"<h2>{escape(source)}</h2>")
        for where, rows in part.by("where").items():
            table = html_table(rows.table()).replace("<td>differs</td>", "<td><b>differs</b></td>")
            body += [f"<h3>{escape(where)}</h3>", table]
            body += [f"<p>{escape(remark)}</p>" for remark in rows.remarks()]
    return page(title, "\n".join(body))
