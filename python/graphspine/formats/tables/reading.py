"""Judging from its whole shape whether a table is an edge list, a matrix or a two-mode table."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow.compute as pc

from ..._core.limits import require_memory
from ...errors import InputError, LimitError
from ...network import Network
from ..cells import BLANKS, Grid, Role, Row, SheetGrid, TextGrid
from ..numbers import is_number
from ..source import Source
from . import edges, faults, header, layouts, matrix
from .labels import are_numbered_alike, are_values, is_serial_header, serial_stem
from .placement import Layout
from .significance import advice_on_significance
from .squares import MAX_AMBIGUOUS_SIZE, ambiguous_square

_HEAD_ROWS = 200  # a table too long to be a matrix is judged by so many rows, its `head`
_ROWS_PER_MEMORY_CHECK = 64
# A matrix has no more rows than columns, but for its header, titles and totals.
_SPARE_ROWS = 12
_SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", BLANKS: "blanks"}


def read_text(source: Source) -> Network:
    """Read a table in delimited text."""
    if b"\0\0" in source.opening[:4096]:
        raise InputError("this is not text, nor any binary format that graphspine reads")
    return _read(text_grid(source), source)


def text_grid(source: Source) -> TextGrid:
    """A file's rows of cells, under the separator that was given or is inferred."""
    grid = TextGrid(source, source.options.separator, source.options.threads)
    source.inferred["separator"] = _SEPARATOR_NAMES.get(grid.separator, repr(grid.separator))
    grid.warn_on_rowlike_comments(source.warn)
    return grid


def sheet_or_text_grid(source: Source) -> Grid:
    """The rows of cells in a workbook or in delimited text, whichever a file is."""
    return SheetGrid(source) if source.suffixes[-1:] == ["xlsx"] else text_grid(source)


def read_sheet(source: Source) -> Network:
    """Read a table in a workbook."""
    return _read(SheetGrid(source), source)


def _read(grid: Grid, source: Source) -> Network:
    """Read a table. If that fails, and it is one of correlations with more in it, say so."""
    head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    if not head:
        raise InputError("it holds no data")
    try:
        return _read_by_layout(head, grid, source)
    except LimitError:
        raise
    except InputError:
        options = source.options
        is_edge_list = (
            options.format == "edgelist" or header.find_edge_header(head, options) is not None
        )
        if not is_edge_list and (advice := advice_on_significance(head, grid.unit)):
            raise InputError(advice) from None
        raise


def _read_by_layout(head: list[Row], grid: Grid, source: Source) -> Network:
    """Read a table as `format=` says. Otherwise try a matrix first, and then an edge list."""
    asked = source.options.format
    empty = set() if asked == "matrix" else _empty_columns(head, grid)
    if empty:
        grid = _GridWithoutColumns(grid, empty)
        head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    if asked == "twomode":
        return matrix.read_two_mode(list(grid.rows()), grid, source)
    if asked == "matrix":
        rows = list(grid.rows())
        layout = layouts.find_layout(rows, grid.unit, forced=True)
        if layout is None:
            raise InputError(faults.why_no_matrix(rows, grid.unit))
        return matrix.read_matrix(layout, grid, source)
    if asked != "edgelist":
        edge_header = header.find_edge_header(head, source.options)
        if source.options.two_mode and edge_header is None and faults.is_two_mode(head):
            return matrix.read_two_mode(list(grid.rows()), grid, source)
        rows = _rows_unless_too_many(grid)
        layout = _matrix_layout(rows, edge_header, grid.unit)
        if layout:
            return matrix.read_matrix(layout, grid, source)
        if edge_header is None or are_numbered_alike(head[edge_header].cells):
            faults.refuse_unless_edges(rows or head, grid.unit, all_rows=bool(rows))
    return edges.read_edges(header.find_columns(head, grid, source), grid, source)


def _rows_unless_too_many(grid: Grid) -> list[Row]:
    """All the rows, or none if they are too many for their width to be a matrix."""
    rows: list[Row] = []
    widest = cells = 0
    for row in grid.rows():
        rows.append(row)
        widest = max(widest, len(row.cells))
        cells += len(row.cells)
        if len(rows) > max(widest + _SPARE_ROWS, _HEAD_ROWS):
            return []
        if len(rows) % _ROWS_PER_MEMORY_CHECK == 0:
            for_next_rows = 64 * _ROWS_PER_MEMORY_CHECK * widest
            for_parsing_numbers = 48 * cells
            require_memory("reading this matrix", for_next_rows + for_parsing_numbers)
    return rows


def _matrix_layout(rows: Sequence[Row], edge_header: int | None, unit: str) -> Layout | None:
    """The matrix that the rows form, unless they are better read as edges.

    `edge_header` is the position of a row that names two ends, as V1 and V2 or Gene_1 and Gene_2
    do. Such names can head a matrix too, but then it takes more evidence.
    """
    if not rows or edge_header is None:
        return layouts.find_layout(rows, unit, forced=False)
    names, body = rows[edge_header].cells, rows[edge_header + 1 :]
    names_label_the_rows = {*names[1:]} <= {row.cells[0] for row in body}
    if names_label_the_rows:
        return layouts.find_layout(rows, unit, forced=False)
    if is_serial_header(names):
        layout = layouts.find_layout(rows, unit, forced=False)
        has_corner = serial_stem(names) is None
        column_count = len(names) - 1 if has_corner else len(names)
        if layout is None and len(body) == column_count:
            all_numbers = all(is_number(row.cells[0]) and are_values(row.cells[1:]) for row in body)
            if all_numbers:
                raise ambiguous_square(len(body))
        return layout
    if len(names) > MAX_AMBIGUOUS_SIZE:
        with contextlib.suppress(InputError):
            layout = layouts.find_layout(rows, unit, forced=False)
            return layout if layout and layout.is_symmetric() else None
    return None


def _empty_columns(head: Sequence[Row], grid: Grid) -> set[int]:
    """The columns that are empty in every row. A row of one cell is a title, and does not count."""
    table = [row.cells for row in head if len(row.cells) > 1]
    empty = set(range(max(map(len, table), default=0)))
    empty -= {i for cells in table for i, cell in enumerate(cells) if cell}
    if not empty:
        return empty
    # A first column is left to the rows, which tell a title from a cell.
    if len(head) == _HEAD_ROWS and 0 not in empty:
        width = max(row.width for row in head)
        roles: list[Role] = ["text" if i in empty else "unused" for i in range(width)]
        if columns := grid.table(head[-1].line, roles):
            return {i for i in empty if not pc.max(pc.binary_length(columns[i])).as_py()}
    for row in itertools.islice(grid.rows(), len(head), None):
        if len(row.cells) > 1:
            empty -= {i for i in empty if i < len(row.cells) and row.cells[i]}
    return empty


class _GridWithoutColumns:
    """A `Grid` without some empty columns. A title that stands in one of them stays."""

    def __init__(self, grid: Grid, empty: set[int]) -> None:
        self._grid = grid
        self._empty = empty
        self.unit = grid.unit
        self.separator = grid.separator
        self.comments = grid.comments
        self.prefer_comma = grid.prefer_comma

    def rows(self) -> Iterator[Row]:
        for line, cells, width in self._grid.rows():
            kept = [cell for i, cell in enumerate(cells) if cell or i not in self._empty]
            yield Row(line, kept, width - len(cells) + len(kept))

    def table(
        self, first_line: int, roles: Sequence[Role], *, decimal_comma: bool = False
    ) -> list[Any] | None:
        all_roles = list(roles)
        for i in sorted(self._empty):
            all_roles.insert(i, "unused")
        if 0 in self._empty or max(self._empty) >= len(all_roles) - 1:
            return None  # titles and comments would be told from rows otherwise than in `rows`
        columns = self._grid.table(first_line, all_roles, decimal_comma=decimal_comma)
        return columns and [column for i, column in enumerate(columns) if i not in self._empty]
