"""Parts of error messages and warnings."""

from __future__ import annotations

from collections.abc import Callable, Iterable

# Given a row's number, says where a user finds that row: "line 12", or "edge ('a', 'b')".
Locator = Callable[[int], str]

_MOST_NAMES = 12


def locate_row(row: int) -> str:
    """The `Locator` for rows that have no better name than their number."""
    return f"row {row}"


def quoted_list(names: Iterable[object]) -> str:
    """Return names in quotes with commas between them, cut short if there are many."""
    quoted = [repr(name) for name in names]
    if len(quoted) > _MOST_NAMES:
        quoted[_MOST_NAMES:] = ["…"]
    return ", ".join(quoted) or "none"


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, as in "1 path" or "2,000 paths"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def exact_text(number: float) -> str:
    """Return a number as short text that reads back as the same number."""
    short = f"{number:g}"
    return short if float(short) == number else repr(float(number))
