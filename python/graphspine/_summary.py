"""What a `Network` or a `Connection` shows in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

ROWS = 6


def summary(
    heading: str,
    facts: Iterable[str],
    names: Sequence[str],
    rows: Sequence[Sequence[object]],
    total: int,
) -> str:
    """A heading, some facts, and the first rows of a table, all escaped."""

    def line(tag: str, values: Iterable[object]) -> str:
        texts = (
            f"{value:.6g}" if isinstance(value, float) else str(value)[:300] for value in values
        )
        cells = "".join(f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in texts)
        return f"<tr>{cells}</tr>"

    notes = "".join(f"<br><small>{escape(fact)}</small>" for fact in facts)
    body = "".join(line("td", row) for row in rows[:ROWS])
    more = f"<small>and {total - ROWS:,} more</small>" if total > ROWS else ""
    table = (
        f"<table><thead>{line('th', names)}</thead><tbody>{body}</tbody></table>" if rows else ""
    )
    return f"<div><b>{escape(heading)}</b>{notes}{table}{more}</div>"
