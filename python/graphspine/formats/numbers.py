"""Columns of text as numbers, in any of the ways that people write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core import bridge
from .._core.messages import Locator, locate_row
from .._graph.edges import Floats, Indices
from .._graph.weights import EXACT_INTEGERS, as_stored
from .._messages import Message, Phrase
from ..errors import InputError
from .text import TEXT, one_array

# Go reads the numbers, in gopkg/delimited/number.go. These only tell what a cell looks like.
MISSING = ("", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "-", "--", "–", "—", ".", "?")

# What may stand between groups of three digits, besides a point or a comma.
_GROUPING = "['’_ \u00a0\u202f\u2009]"
_ANY_NUMBER = re.compile(
    rf"[-+−]?(([0-9]+([.,][0-9]+|{_GROUPING}[0-9]{{3}})*[.,]?|[.,][0-9]+)((e[-+]?|d[-+])[0-9]+)?"
    r"|inf|infinity|∞)",
    re.IGNORECASE,
)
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
    cells: Any, locate: Locator, decimal: str | None = None, *, prefer_comma: bool = False
) -> Floats:
    """Strings as floats, with NaN for those that mark a missing value.

    Unless `decimal` gives the decimal mark, it is inferred from all the cells together.
    `prefer_comma` settles cells such as `1,234` in its favour.
    """
    cells = _as_strings(cells)
    batch = pa.record_batch({"cell": cells.fill_null("") if cells.null_count else cells})
    result = bridge.run("parse_numbers", {"decimal": decimal}, [batch], brief=len(cells) < 2**16)
    if not (fault := result.report):
        return result.column("value")
    if fault["kind"] == "comma" and (mark := settled_decimal(cells, prefer_comma=prefer_comma)):
        return parse_numbers(cells, locate, mark)
    raise InputError(fault["cause"], *fault["remedies"] or (), place=locate(fault["line"]))


def _as_strings(cells: Any) -> pa.Array:
    if not isinstance(cells, pa.Array | pa.ChunkedArray):
        return pa.array(cells, TEXT)
    return one_array(cells.cast(TEXT))


def parse_weights(
    cells: Any, locate: Locator, decimal: str | None = None, *, prefer_comma: bool = False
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


def parse_finite(
    cells: Any, locate: Locator, decimal: str | None = None, *, prefer_comma: bool = False
) -> Floats:
    """Parse strings as `parse_numbers` does, and refuse any that is missing or infinite."""
    values = parse_numbers(cells, locate, decimal, prefer_comma=prefer_comma)
    if (gaps := np.flatnonzero(~np.isfinite(values))).size:
        raise InputError(
            "the value is missing or infinite",
            "fill it in, or drop the row",
            place=locate(int(gaps[0])),
        )
    return values


def _numbers_in(cell: str) -> list[str]:
    """The parts of a cell such as `[0.3, 0.9]`, as Python, NumPy and databases print it."""
    return re.split(r"[\s,;]+", cell.strip("[](){} \t\r\n"))


def is_vector(cell: str) -> bool:
    """Whether a cell is a list of numbers: in brackets, or else with fractions among them."""
    parts = _numbers_in(cell)
    if cell.startswith("(") and len(parts) == 1:
        return False  # Accountants write a negative number so: (1.25).
    is_list = cell[:1] + cell[-1:] in ("[]", "()", "{}") or (
        "." in cell and len(parts) > 1 and not is_number(cell)
    )
    return is_list and all(is_number(part) or part == "..." for part in parts)


def parse_vectors(cells: list[str], locate: Locator) -> Floats:
    """Return the matrix of cells that each hold a list of numbers."""
    vectors = [pa.array(_numbers_in(cell), TEXT) for cell in cells]
    size = len(vectors[0])
    for row, vector in enumerate(vectors):
        if "..." in cells[row]:
            raise InputError("NumPy has left out most of this vector", place=locate(row))
        if len(vector) != size:
            raise InputError(f"{len(vector)} values where others have {size}", place=locate(row))
    values = parse_finite(pa.concat_arrays(vectors), lambda cell: locate(cell // size), ".")
    return values.reshape(-1, size)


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


def shown_decimal(cells: Any) -> str | None:
    """Return the decimal mark that the first telling cell shows, as 0,5 and 1,000,000 do."""
    text = pc.utf8_trim_whitespace(_as_strings(cells))
    rows = {}
    for mark, other in (".,", ",."):
        may_group = pc.match_substring_regex(text, _THOUSANDS.format(mark, other))
        marks_decimals = pc.and_not(pc.match_substring_regex(text, rf"\{mark}[0-9]"), may_group)
        if (row := pc.index(marks_decimals, True).as_py()) >= 0:
            rows[mark] = row
    if not rows and pc.any(pc.match_substring_regex(text, ",[0-9]{3},")).as_py():
        return "."
    return min(rows, key=rows.__getitem__, default=None)


def settled_decimal(cells: Any, *, prefer_comma: bool) -> str | None:
    """Return the decimal mark of cells that have commas, or None if it cannot be told."""
    return shown_decimal(cells) or ("," if prefer_comma else None)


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
