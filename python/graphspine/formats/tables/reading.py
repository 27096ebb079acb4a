"""Judging what a table is, from its whole shape."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Sequence

from ..._core.limits import require_memory
from ...errors import InputError
from ...network import Network
from ..cells import BLANKS, Grid, Row, SheetGrid, TextGrid
from ..numbers import is_number
from ..source import Source
from . import edges, faults, header, layouts, matrix
from .labels import are_numbered_alike, are_values, serial_stem

_HEAD_ROWS = 200
# A matrix has no more rows than columns, but for its header, titles and totals.
_SPARE_ROWS = 12
_SEPARATORS = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", BLANKS: "blanks"}


def read_text(source: Source) -> Network:
    """Read a table in delimited text."""
    if b"\0\0" in source.opening[:4096]:
        raise InputError("this is not text, nor any binary format that graphspine reads")
    return _read(text_grid(source), source)


def text_grid(source: Source) -> TextGrid:
    """A file's rows of cells, under the separator that was given or is inferred."""
    grid = TextGrid(source.utf8, source.options.separator)
    source.inferred["separator"] = _SEPARATORS.get(grid.separator, repr(grid.separator))
    return grid


def read_sheet(source: Source) -> Network:
    """Read a table in a workbook."""
    return _read(SheetGrid(source), source)


def _read(grid: Grid, source: Source) -> Network:
    asked = source.options.format
    head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    if not head:
        raise InputError("it holds no data")
    if asked != "matrix" and (empty := _empty_columns(head, grid)):
        grid = _Closed(grid, empty)
        head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    if asked == "twomode":
        return matrix.read_two_mode(list(grid.rows()), grid, source)
    if asked == "matrix":
        rows = list(grid.rows())
        if (layout := layouts.find_layout(rows, grid.unit, forced=True)) is None:
            raise InputError(faults.why_no_matrix(rows, grid.unit))
        return matrix.read_matrix(layout, grid, source)
    if asked != "edgelist":
        named = header.named_header(head, source.options)
        if source.options.two_mode and named is None and faults.is_two_mode(head):
            return matrix.read_two_mode(list(grid.rows()), grid, source)
        rows = _rows_if_square(grid)
        if layout := _matrix_reading(rows, named, grid.unit):
            return matrix.read_matrix(layout, grid, source)
        if named is None or are_numbered_alike(head[named].cells):
            faults.refuse_unless_edges(rows or head, grid.unit, whole=bool(rows))
    return edges.read_edges(header.find_columns(head, grid, source), grid, source)


def _rows_if_square(grid: Grid) -> list[Row]:
    """All the rows, or none if they are too many for their width to be a matrix."""
    rows: list[Row] = []
    widest = cells = 0
    for row in grid.rows():
        rows.append(row)
        widest, cells = max(widest, len(row.cells)), cells + len(row.cells)
        if len(rows) > max(widest + _SPARE_ROWS, _HEAD_ROWS):
            return []
        if len(rows) % 64 == 0:  # room for the next rows, and for turning all into numbers
            require_memory("reading this matrix", 64 * 64 * widest + 48 * cells)
    return rows


def _matrix_reading(rows: Sequence[Row], named: int | None, unit: str) -> layouts.Layout | None:
    """The matrix that the rows form, unless they are better read as edges.

    `named` is the position of a header that names two ends, as V1 and V2 or Gene_1 and Gene_2
    do. It makes the rows an edge list only if they do not fit a matrix too.
    """
    if not rows or named is None:
        return layouts.find_layout(rows, unit, forced=False)
    names, body = rows[named].cells, rows[named + 1 :]
    if {*names[1:]} <= {row.cells[0] for row in body}:
        return layouts.find_layout(rows, unit, forced=False)
    if layouts.are_serial(names):
        layout = layouts.find_layout(rows, unit, forced=False)
        square = len(body) == len(names) - (serial_stem(names) is None)
        if (
            layout is None
            and square
            and all(are_values(row.cells[1:]) and is_number(row.cells[0]) for row in body)
        ):
            raise layouts.both_fit(len(body))
        return layout
    if len(names) > layouts.SMALL:
        with contextlib.suppress(InputError):
            layout = layouts.find_layout(rows, unit, forced=False)
            return layout if layout and layout.is_symmetric() else None
    return None


def _empty_columns(head: Sequence[Row], grid: Grid) -> set[int]:
    """The columns that are empty in every row of the table."""
    table = [row.cells for row in head if len(row.cells) > 1]
    empty = set(range(max(map(len, table), default=0)))
    empty -= {i for cells in table for i, cell in enumerate(cells) if cell}
    for row in itertools.islice(grid.rows(), len(head), None) if empty else ():
        if len(row.cells) > 1:
            empty -= {i for i in empty if i < len(row.cells) and row.cells[i]}
    return empty


class _Closed:
    """A grid without its empty columns."""

    def __init__(self, grid: Grid, empty: set[int]) -> None:
        self._grid, self._empty = grid, empty
        self.unit, self.comments, self.prefer_comma = grid.unit, grid.comments, grid.prefer_comma

    def rows(self) -> Iterator[Row]:
        for line, cells, width in self._grid.rows():
            kept = [cell for i, cell in enumerate(cells) if cell or i not in self._empty]
            yield Row(line, kept, width - len(cells) + len(kept))

    def columns(self, first_line: int, width: int) -> None:
        return None
