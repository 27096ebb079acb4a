"""Tests of cells: whether they are values, and what kind of label they are if not."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..numbers import is_missing, is_number
from ..text import as_text

_TOTAL = re.compile(
    r"(?i)((grand|row|col|column)[ ._]?)?(totals?|sums?|all|means?|average|avg|gesamt|summe|"
    r"totaa?le?|Σ):?"
)
_DEFAULT_STEM = re.compile(r"(?i)(v|x|var|c|col|column|column_|unnamed: |\.\.\.)?")


def are_values(cells: Sequence[str]) -> bool:
    """Whether each cell is a number or marks a missing one."""
    return all(is_number(cell) or is_missing(cell) for cell in set(cells))


def is_gephi_type(name: str, cells: Any) -> bool:
    """Whether an Arrow column is Gephi's `Type`, which calls each edge directed or undirected."""
    if name.lower() != "type":
        return False
    words = {word.lower() for word in as_text(cells).unique().to_pylist() if word}
    return bool(words) and words <= {"directed", "undirected"}


def spelling(label: str) -> str:
    """Return a label without what may differ between the header and the rows.

    That is case, punctuation and an X before a leading digit, which R's `make.names` puts there.
    """
    plain = "".join(c for c in unicodedata.normalize("NFKC", label).casefold() if c.isalnum())
    return re.sub(r"^x(?=\d)", "", plain) or label


def is_total(label: str) -> bool:
    """Whether a label is what spreadsheets call a row or column of sums or means."""
    return _TOTAL.fullmatch(label) is not None


def serial_stem(labels: Sequence[str]) -> str | None:
    """Return the common start of labels that count from 0 or 1, such as V for V1, V2, V3.

    It is None if they do not count.
    """
    first = re.fullmatch(r"(.*?)0*([01])", labels[0], re.DOTALL) if labels else None
    if first is None:
        return None
    stem, start = first[1], int(first[2])
    for number, label in enumerate(labels, start):
        digits = label[len(stem) :].lstrip("0") or "0"
        if not label.startswith(stem) or digits != str(number):
            return None
    return stem


def are_serial_numbers(labels: Sequence[str]) -> bool:
    """Whether labels are bare numbers that count from 0 or 1."""
    return serial_stem(labels) == ""


def is_serial_header(names: Sequence[str]) -> bool:
    """Whether a header only counts its columns, as V1, V2, V3 does, perhaps after a corner."""
    return any(len(part) > 2 and serial_stem(part) is not None for part in (names, names[1:]))


def distinct_floats(cells: set[str]) -> set[float] | None:
    """Return the numbers that the cells spell, or None if some cell is no plain number."""
    try:
        return set(map(float, cells))
    except ValueError:
        return None


def are_numbered_alike(names: Sequence[str]) -> bool:
    """Whether three or more names differ only in a number, so that no two stand out as ends."""
    stems = Counter(found[1] for name in names if (found := re.fullmatch(r"(\D*)\d+", name)))
    return max(stems.values(), default=0) > max(2, len(names) / 2)


def are_default_names(labels: Sequence[str]) -> bool:
    """Whether labels are those that R, pandas or a spreadsheet makes up."""
    stem = serial_stem(labels)
    return stem is not None and _DEFAULT_STEM.fullmatch(stem) is not None
