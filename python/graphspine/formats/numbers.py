"""Columns of text as numbers, in any of the ways that people write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core.messages import Locator, locate_row
from .._graph.edges import Floats, Indices
from .._graph.weights import EXACT_INTEGERS, as_stored
from .._messages import Message, Phrase
from ..errors import InputError

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "–", "—", ".", "?")

# What may stand between groups of three digits, besides a point or a comma.
_GROUPING = "['’_ \u00a0\u202f\u2009]"
_ANY_NUMBER = re.compile(
    rf"[-+−]?(([0-9]+([.,][0-9]+|{_GROUPING}[0-9]{{3}})*[.,]?|[.,][0-9]+)((e[-+]?|d[-+])[0-9]+)?"
    r"|inf|infinity|∞)",
    re.IGNORECASE,
)
_PLAIN_NUMBER = r"(?i)^[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$"
_INTEGER = re.compile(r"[-+]?[0-9]{1,310}")
# A number whose thousands are grouped by the mark {0}, and whose decimal mark is {1}.
_THOUSANDS = r"^[-+]?[1-9][0-9]{{0,2}}(\{0}[0-9]{{3}})+(\{1}[0-9]*)?$"
_FIRST_CELLS = 100  # these usually suffice to show that a column is text


def is_number(cell: str) -> bool:
    """Whether a cell is a number under some convention."""
    return _ANY_NUMBER.fullmatch(cell.strip()) is not None


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or is one of the usual marks for a missing value."""
    return cell.strip().lower() in MISSING


def parse_numbers(
    cells: Any,
    locate: Locator,
    decimal: str | None = None,
    *,
    prefer_comma: bool = False,
) -> Floats:
    """Strings as floats, with NaN for those that mark a missing value.

    Unless `decimal` gives the decimal mark, it is inferred from all the cells together.
    `prefer_comma` settles cells such as `1,234` in its favour.
    """
    if not isinstance(cells, pa.Array | pa.ChunkedArray):
        cells = pa.array(cells, pa.large_string())
    if decimal != ",":
        try:
            return np.asarray(cells.cast(pa.float64()).to_numpy(zero_copy_only=False))
        except pa.ArrowInvalid:
            pass
    text = pc.utf8_lower(pc.utf8_trim_whitespace(cells))
    text = pc.if_else(pc.is_in(text, pa.array(MISSING, text.type)), None, text)
    text = pc.replace_substring(pc.replace_substring(text, "−", "-"), "∞", "inf")
    text = pc.replace_substring_regex(text, _GROUPING + "([0-9]{3})", r"\1")
    text = pc.replace_substring_regex(text, r"([0-9.])d([-+][0-9])", r"\1e\2")  # as Fortran writes
    decimal = decimal or _decimal_mark(text, locate, prefer_comma)
    other = "," if decimal == "." else "."
    grouped = pc.match_substring_regex(text, _THOUSANDS.format(other, decimal))
    text = pc.if_else(grouped, pc.replace_substring(text, other, ""), text)
    stray = pc.match_substring(text, other)
    text = pc.replace_substring(text, decimal, ".")
    wrong = pc.or_(stray, pc.invert(pc.match_substring_regex(text, _PLAIN_NUMBER)))
    if (row := pc.index(wrong, True).as_py()) >= 0:
        cell = cells[row].as_py()
        hint = f" with the decimal mark {decimal!r}" if is_number(cell) else ""
        raise InputError(f"{cell[:40]!r} is not a number{hint}", place=locate(row))
    return np.asarray(text.cast(pa.float64()).to_numpy(zero_copy_only=False))


def parse_weights(
    cells: Any,
    locate: Locator,
    decimal: str | None = None,
    *,
    prefer_comma: bool = False,
) -> NDArray[Any]:
    """Parse strings as `parse_numbers` does, but keep exact the integers that floats round."""
    floats = parse_numbers(cells, locate, decimal, prefer_comma=prefer_comma)
    large = np.flatnonzero(np.isfinite(floats) & (abs(floats) >= EXACT_INTEGERS))
    if not large.size:
        return floats
    is_arrow = hasattr(cells, "to_pylist")
    texts = cells.take(large).to_pylist() if is_arrow else [cells[i] for i in large]
    return with_exact_integers(floats, large.tolist(), texts)


def with_exact_integers(floats: Floats, rows: list[int], texts: list[str]) -> NDArray[Any]:
    """Weights with some rows as they were written, if those are whole numbers."""
    exact = {
        row: int(t) for row, t in zip(rows, texts, strict=True) if _INTEGER.fullmatch(t.strip())
    }
    if not exact:
        return floats
    values = [int(value) if value.is_integer() else value for value in floats.tolist()]
    for row, value in exact.items():
        values[row] = value
    return as_stored(values, locate_row)


def require_weights(weights: NDArray[Any], locate: Locator, *remedies: str) -> None:
    """Refuse weights of which some are missing."""
    if (missing := np.flatnonzero(weights != weights)).size:
        raise InputError(
            "the weight is missing",
            "fill it in or drop the edge",
            *remedies,
            place=locate(int(missing[0])),
        )


def node_numbers(values: Floats, size: int, locate: Locator) -> Indices:
    """Turn a file's node numbers, which must run from 1 to `size`, into numbers from 0."""
    wrong = ~((values >= 1) & (values <= size) & (values == np.floor(values)))
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"there is no node {values[row]:g}; they are 1 to {size}", place=locate(row)
        )
    return np.asarray(values - 1, np.int32)


def _decimal_mark(text: Any, locate: Locator, prefer_comma: bool) -> str:
    """Whether the point or the comma marks decimals, judging by all the cells together."""

    def first(mask: Any) -> int:
        return int(pc.index(mask, True).as_py())

    def proof(mark: str, other: str) -> int:
        """The first cell that holds the mark where it cannot be grouping thousands, or -1."""
        grouping = pc.match_substring_regex(text, _THOUSANDS.format(mark, other))
        return first(pc.and_not(pc.match_substring_regex(text, rf"\{mark}[0-9]"), grouping))

    row = first(pc.match_substring(text, ","))
    if row < 0:
        return "."
    comma, point = proof(",", "."), proof(".", ",")
    if comma >= 0:
        return "." if 0 <= point < comma else ","  # where cells disagree, the later is at fault
    if point >= 0 or first(pc.match_substring_regex(text, ",.*,")) >= 0:
        return "."
    if prefer_comma:
        return ","
    raise InputError(
        f"the comma in {text[row].as_py()!r} may mark decimals or thousands",
        "say which mark is the decimal one with {decimal=,} or {decimal=.}",
        place=locate(row),
    )


def doubt_about_thousands(cells: Sequence[str]) -> Message | None:
    """Return a warning, if weights that are read as 1.2 and 950 may well mean 1,200 and 950."""
    texts = [cell.strip() for cell in cells if not is_missing(cell)]
    others = [text for text in texts if not re.fullmatch("[-+]?[0-9]{1,3}", text)]
    whole = {*texts} - {*others, "0", "1"}  # A diagonal of 0 or 1 may be written without decimals.
    for mark, other in (".,", ",."):
        grouped = re.compile(rf"[-+]?[1-9][0-9]{{0,2}}\{mark}[0-9]{{3}}")
        if whole and others and all(map(grouped.fullmatch, others)):
            return Message.of(
                f"the mark in {others[0]!r} is taken as a decimal mark",
                Phrase("{pass} {decimal} if it groups thousands", decimal=other),
                Phrase("or {decimal} to confirm", decimal=mark),
            )
    return None


def have_decimal_comma(cells: Any, decimal: str | None, *, prefer_comma: bool) -> bool:
    """Whether `parse_numbers` would take the comma for the decimal mark of these strings."""
    try:
        return (decimal or _decimal_mark(cells, locate_row, prefer_comma)) == ","
    except InputError:
        return False


def numbers_if_lossless(cells: Any) -> Any:
    """Return a column of strings as integers or floats if that loses nothing, else as it is.

    So it stays text if a cell has a leading zero, as 007 does, or over 15 digits before the point.
    """
    integer = r"-?(0|[1-9][0-9]{0,14})"
    fraction = r"(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+][0-9]+)?"
    for kind, pattern in ((pa.int64(), integer), (pa.float64(), integer + fraction)):
        whole_cell = f"^{pattern}$"
        if pc.all(pc.match_substring_regex(cells[:_FIRST_CELLS], whole_cell)).as_py() is False:
            continue
        if pc.all(pc.match_substring_regex(cells, whole_cell)).as_py():
            return cells.cast(kind)
    return cells
