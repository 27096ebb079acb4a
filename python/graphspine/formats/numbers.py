"""Columns of text as numbers, in any of the ways that people write them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._bridge import Floats
from ..errors import InputError

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", ".", "?")

_GROUPING = "['’_ \u00a0\u202f\u2009]"
_LOOSE = re.compile(
    rf"[-+−]?(([0-9]+([.,][0-9]+|{_GROUPING}[0-9]{{3}})*[.,]?|[.,][0-9]+)(e[-+]?[0-9]+)?"
    r"|inf|infinity|∞)",
    re.IGNORECASE,
)
_PLAIN = r"(?i)^[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$"
_THOUSANDS = r"^[-+]?[1-9][0-9]{{0,2}}(\{0}[0-9]{{3}})+(\{1}[0-9]*)?$"


def is_number(cell: str) -> bool:
    """Whether a cell is a number under some convention."""
    return _LOOSE.fullmatch(cell.strip()) is not None


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def parse_numbers(
    cells: Any,
    place: Callable[[int], str],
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
    decimal = decimal or _decimal_mark(text, place, prefer_comma)
    other = "," if decimal == "." else "."
    grouped = pc.match_substring_regex(text, _THOUSANDS.format(other, decimal))
    text = pc.if_else(grouped, pc.replace_substring(text, other, ""), text)
    stray = pc.match_substring(text, other)
    text = pc.replace_substring(text, decimal, ".")
    wrong = pc.or_(stray, pc.invert(pc.match_substring_regex(text, _PLAIN)))
    if (row := pc.index(wrong, True).as_py()) >= 0:
        cell = cells[row].as_py()
        hint = f" with the decimal mark {decimal!r}" if is_number(cell) else ""
        raise InputError(f"{place(row)}: {cell[:40]!r} is not a number{hint}")
    return np.asarray(text.cast(pa.float64()).to_numpy(zero_copy_only=False))


def _decimal_mark(text: Any, place: Callable[[int], str], prefer_comma: bool) -> str:
    def first(mask: Any) -> int:
        return int(pc.index(mask, True).as_py())

    def proves(mark: str, other: str) -> bool:
        """Whether some cell holds the mark where it cannot be grouping thousands."""
        grouping = pc.match_substring_regex(text, _THOUSANDS.format(mark, other))
        return first(pc.and_not(pc.match_substring_regex(text, rf"\{mark}[0-9]"), grouping)) >= 0

    row = first(pc.match_substring(text, ","))
    if row < 0:
        return "."
    if proves(",", "."):
        return ","
    if proves(".", ",") or first(pc.match_substring_regex(text, ",.*,")) >= 0:
        return "."
    if prefer_comma:
        return ","
    raise InputError(
        f"{place(row)}: the comma in {text[row].as_py()!r} may mark decimals or thousands; "
        'say which mark is the decimal one with decimal="," or decimal="."'
    )


def typed(cells: Any) -> Any:
    """An attribute column as integers or floats if that loses nothing, else as it is."""
    fraction = r"(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+][0-9]+)?"
    for kind, pattern in ((pa.int64(), ""), (pa.float64(), fraction)):
        if pc.all(pc.match_substring_regex(cells, rf"^-?(0|[1-9][0-9]{{0,14}}){pattern}$")).as_py():
            return cells.cast(kind)
    return cells
