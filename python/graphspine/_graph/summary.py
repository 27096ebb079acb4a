"""What a `Network` or a `Connection` shows in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

SHOWN_ROWS = 6
_MOST_CHARACTERS = 300


def html_summary(
    heading: str,
    facts: Iterable[str],
    names: Sequence[str],
    rows: Sequence[Sequence[object]],
    total: int,
) -> str:
    """Return a heading, some facts, and the first of a table's `total` rows, all escaped."""
    html = f"<b>{escape(heading)}</b>"
    html += "".join(f"<br><small>{escape(fact)}</small>" for fact in facts)
    if rows:
        body = "".join(_table_row("td", row) for row in rows[:SHOWN_ROWS])
        html += f"<table><thead>{_table_row('th', names)}</thead><tbody>{body}</tbody></table>"
    if total > SHOWN_ROWS:
        html += f"<small>and {total - SHOWN_ROWS:,} more</small>"
    return f"<div>{html}</div>"


def _table_row(tag: str, values: Iterable[object]) -> str:
    cells = ""
    for value in values:
        text = f"{value:.6g}" if isinstance(value, float) else str(value)[:_MOST_CHARACTERS]
        cells += f'<{tag} style="text-align:left">{escape(text)}</{tag}>'
    return f"<tr>{cells}</tr>"
