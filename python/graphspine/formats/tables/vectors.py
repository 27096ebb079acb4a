"""Reading a table with a vector in each row."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.messages import quoted_list
from ...errors import InputError
from ...points import LABEL_NAMES
from ..cells import Row, columns_from_rows
from ..numbers import have_decimal_comma, is_missing, is_number, parse_numbers
from ..source import Source
from .faults import SAMPLE_CELLS, warn_of_thousands
from .labels import is_total
from .reading import sheet_or_text_grid

_LABEL_NAMES = ("", *LABEL_NAMES)


def vectors_and_labels(source: Source) -> tuple[Any, list[str] | None]:
    """Return the vectors in delimited text or a workbook, and their labels if they have any."""
    grid = sheet_or_text_grid(source)
    rows = list(grid.rows())
    if not rows:
        raise InputError("it holds no data")
    has_header = source.options.header
    if has_header is None:
        has_header = _is_header(rows, source)
    body = rows[has_header:]
    if not body:
        raise InputError("it has a header and no rows")
    width = len(body[0].cells)
    names = rows[0].cells if has_header else []
    if len(names) == width - 1:  # as R writes row names
        names = ["", *names]
    columns = columns_from_rows(body, max(width, len(names)), grid.unit)

    # A column that is named as the labels may stand anywhere.
    named = [i for i, name in enumerate(names) if name and name.lower() in _LABEL_NAMES]
    has_other_labels = len(named) == 1 or (len(columns) > 2 and _are_words(columns[1].to_pylist()))
    if has_other_labels and names[:1] == [""] and _counts_up(columns[0].to_pylist()):
        del names[0], columns[0]  # the numbers of the rows, as R and pandas write them
        named = [i - 1 for i in named]
    if len(named) == 1 and names[0]:
        names.insert(0, names.pop(named[0]))
        columns.insert(0, columns.pop(named[0]))

    def name_of(column: int) -> str:
        return repr(names[column]) if column < len(names) else str(column + 1)

    def locate(column: int, row: int) -> str:
        return f"{grid.unit} {body[row].line}, column {name_of(column)}"

    labels = columns[0].to_pylist()
    has_labels = _are_labels(labels, names[0] if names else None, source)
    if len(columns) == has_labels:
        raise InputError("each row needs numbers, after any label")
    if has_labels and is_total(labels[-1]):
        source.warn(f"the last row, {labels[-1]!r}, is taken as a point; remove it if it is none")
    # A comma is judged once for the whole table, since one column may not show what it is.
    numbers = columns[has_labels:]
    has_commas = any(have_decimal_comma(cells, None, prefer_comma=False) for cells in numbers)
    decimal = source.options.decimal or ("," if has_commas else None)
    sampled_rows = SAMPLE_CELLS // len(numbers) + 1
    warn_of_thousands([c.as_py() for cells in numbers for c in cells[:sampled_rows]], grid, source)
    vectors = np.empty((len(body), len(columns) - has_labels))
    for column in range(has_labels, len(columns)):
        where = functools.partial(locate, column)
        values = parse_numbers(columns[column], where, decimal, prefer_comma=grid.prefer_comma)
        if (gaps := np.flatnonzero(~np.isfinite(values))).size:
            raise InputError("the value is missing or infinite", place=where(int(gaps[0])))
        if column and len(values) > 3 and values[0] in (0, 1) and (np.diff(values) == 1).all():
            source.warn(
                f"column {name_of(column)} counts the rows, but is taken as a value of each "
                "vector; remove it if it is none"
            )
        vectors[:, column - has_labels] = values
    return vectors, labels if has_labels else None


def _is_header(rows: Sequence[Row], source: Source) -> bool:
    """Whether the first row names the columns. If its names are numbers, that is a guess."""
    first = rows[0].cells
    if any(not is_number(cell) and not is_missing(cell) for cell in first[1:]) or not first[0]:
        return True
    if first[0].lower() in _LABEL_NAMES:
        return True
    if len(rows) > 1 and is_number(rows[1].cells[0]) and not is_number(first[0]):
        return True
    numbered = first if is_number(first[0]) else first[1:]
    if (
        numbered == ["0", "1"] == first
        or (len(numbered) > 2 and _counts_up(numbered))
        or _are_years(rows)
    ):
        source.warn(
            f"the first row, {quoted_list(first[:4])}, …, is taken as a header.",
            "if it is a point, {pass} {header=False}",
        )
        return True
    return False


def _are_years(rows: Sequence[Row]) -> bool:
    """Whether the first row, unlike the second, holds years after its first cell."""
    first, *second = (
        len(row.cells) > 1 and all(re.fullmatch(r"(19|20)\d\d", cell) for cell in row.cells[1:])
        for row in rows[:2]
    )
    return first and not all(second)


def _are_labels(cells: list[str], name: str | None, source: Source) -> bool:
    """Whether the first column holds labels, and not the first value of each vector."""
    if name is not None and name.lower() in _LABEL_NAMES:
        return True
    if _are_words(cells):
        return True
    if len(cells) > 2 and _counts_up(cells, by_one=False):
        source.warn(
            "the first column holds rising whole numbers, which are taken as the first value of "
            "each vector.",
            "if it holds labels, name it `label` in a header",
        )
    return False


def _are_words(cells: list[str]) -> bool:
    """Whether half of the cells are no numbers. A few would be mistakes among numbers."""
    return 2 * sum(not is_number(cell) and not is_missing(cell) for cell in cells) >= len(cells)


def _counts_up(cells: list[str], *, by_one: bool = True) -> bool:
    """Whether cells are whole numbers that rise."""
    if not all(cell.isascii() and cell.isdecimal() and len(cell) < 18 for cell in cells):
        return False
    steps = np.diff([int(cell) for cell in cells])
    return bool((steps == 1 if by_one else steps > 0).all())
