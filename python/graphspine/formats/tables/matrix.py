"""Reading the values of a matrix or of a two-mode table."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ..._graph.headers import is_heading
from ...adapters.own import NetworkAdapter
from ...errors import InputError
from ...network import Network, network_of_matrix
from ..cells import Grid, Row
from ..formulas import unescape_formulas
from ..numbers import parse_weights
from ..source import Source
from ..two_mode import two_mode_network
from .faults import SAMPLE_CELLS, from_first_wide_row, warn_of_thousands
from .labels import are_values, is_total
from .placement import Layout, PlacedRow

# How closely a row must equal the sum of the others to be their total: under any label, and
# under one such as "Total" or "Mean", where it may have been rounded.
_EXACT_TOLERANCE = 1e-9
_ROUNDED_TOLERANCE = 0.02


def read_matrix(layout: Layout, grid: Grid, source: Source) -> Network:
    """Return the network of a matrix. An empty cell is no link, and a triangle is undirected."""
    size, options = layout.size, source.options
    matrix = _values(layout.rows, (size, size), grid, source)
    labels = _unescaped(layout.labels or [str(i + 1) for i in range(size)])
    if size > 2:
        _refuse_totals(matrix, (labels[-1], labels[-1]), layout.rows[-1].row, grid)
    empty = matrix != matrix  # `isnan` cannot take the Python integers that it may hold
    above_diagonal = ~np.tri(size, dtype=bool)
    is_triangle = empty[above_diagonal].all() or empty.T[above_diagonal].all()
    if not is_triangle:
        _check_full_square(layout, labels, grid, source)
    elif not options.directed:
        matrix = np.where(empty, matrix.T, matrix)
    if layout.warning:
        source.warn(layout.warning)
    network = network_of_matrix(matrix, labels, options.graph_options)
    if is_triangle:
        shape = "a triangle"
    elif network.directed:
        shape = "asymmetric"
    else:
        shape = "symmetric"
    source.inferred.update(
        layout=f"matrix of {size:,} rows",
        header=layout.labelling,
        direction=f"since the matrix is {shape}",
    )
    return NetworkAdapter(network, options.graph_options).network()


def _check_full_square(layout: Layout, labels: list[str], grid: Grid, source: Source) -> None:
    """Refuse a row that is too short, and warn of columns that have no row."""
    for placed in layout.rows:
        if placed.row.width < layout.size:
            raise _wrong_length(placed.row, layout.size, grid)
    absent = set(range(layout.size)) - {placed.position for placed in layout.rows}
    if absent:
        names = quoted_list(labels[i] for i in absent)
        source.warn(f"the matrix has no row for the column {names}")


def read_two_mode(rows: Sequence[Row], grid: Grid, source: Source) -> Network:
    """The network of a table whose rows and columns are different things. A 0 is no link."""
    rows = from_first_wide_row(rows)
    header = source.options.header
    if header is None:
        header = not rows[0].cells[0] or not are_values(rows[0].cells[1:])
    names = rows[0].cells if header else []
    body = rows[1:] if header else rows
    if not body:
        raise InputError("there are no rows below this header", place=f"{grid.unit} {rows[0].line}")
    lacks_corner = header and max(len(row.cells) for row in body) > len(names)
    has_corner = header and (not names[0] or is_heading(names[0]))
    starts_with_words = not are_values([row.cells[0] for row in body])
    if lacks_corner or has_corner or starts_with_words:
        row_labels = [row.cells[0] for row in body]
        body = [row.without_label() for row in body]
        if not lacks_corner:
            names = names[1:]
    else:
        row_labels = [str(i + 1) for i in range(len(body))]
    names = names or [str(i + 1) for i in range(max(len(row.cells) for row in body))]
    if short := [row for row in body if row.width < len(names)]:
        raise _wrong_length(short[0], len(names), grid)
    placed = [PlacedRow(i, 0, row) for i, row in enumerate(body)]
    table = _values(placed, (len(body), len(names)), grid, source)
    _refuse_totals(table, (row_labels[-1], names[-1]), body[-1], grid)
    linked = (table == table) & ((table != 0) | (source.options.zeros == "link"))
    source.inferred.update(
        layout=f"two-mode table of {len(body):,} rows and {len(names):,} columns",
        header=f"{grid.unit} {rows[0].line}" if header else "none",
        direction="as a two-mode table is",
    )
    row_numbers, column_numbers = linked.nonzero()
    network = two_mode_network(
        _unescaped(row_labels), _unescaped(names), row_numbers, column_numbers, table[linked]
    )
    return NetworkAdapter(network, source.options.graph_options).network()


def _unescaped(labels: list[str]) -> list[str]:
    """Labels without the apostrophes that keep a spreadsheet from evaluating them."""
    return list(unescape_formulas(pa.array(labels, pa.large_string())).to_pylist())


def _values(
    rows: Sequence[PlacedRow], shape: tuple[int, int], grid: Grid, source: Source
) -> NDArray[Any]:
    """The cells as an array, with NaN where there is no value."""
    for _, start, row in rows:
        if start < 0 or start + len(row.cells) > shape[1]:
            raise _wrong_length(row, shape[1], grid)
    source.check_expansion(shape[0] * shape[1])
    require_memory("reading this matrix", 32 * shape[0] * shape[1])
    ends = np.cumsum([len(row.cells) for _, _, row in rows])

    def locate(cell: int) -> str:
        placed = rows[int(np.searchsorted(ends, cell, "right"))]
        return f"{grid.unit} {placed.row.line}"

    cells = list(itertools.chain.from_iterable(row.cells for _, _, row in rows))
    values = parse_weights(cells, locate, source.options.decimal, prefer_comma=grid.prefer_comma)
    warn_of_thousands(cells[:SAMPLE_CELLS], grid, source)
    del cells  # to make room for the matrix
    matrix = np.full(shape, np.nan, np.float64 if values.dtype == np.float64 else object)
    for (position, start, row), end in zip(rows, ends, strict=True):
        matrix[position, start : start + len(row.cells)] = values[end - len(row.cells) : end]
    return matrix


def _refuse_totals(table: NDArray[Any], labels: tuple[str, str], last: Row, grid: Grid) -> None:
    """Refuse a last row or column, with these labels, that sums up the others."""
    cells = np.nan_to_num(table.astype(np.float64, copy=False), posinf=0, neginf=0)
    with np.errstate(over="ignore", invalid="ignore"):
        sides = (cells, cells.T)
        # Under any label, it is no chance if both add up, down to the corner.
        both_add_up = min(cells.shape) > 3 and all(
            _sums_up(side, 1, _EXACT_TOLERANCE) for side in sides
        )
        for label, side in zip(labels, sides, strict=True):
            if both_add_up or (is_total(label) and _ends_in_sums_or_means(side)):
                raise InputError(
                    f"{label!r} holds the totals of the other rows or columns, and is no node",
                    "delete it",
                    place=f"{grid.unit} {last.line}",
                )


def _ends_in_sums_or_means(cells: NDArray[np.float64]) -> bool:
    """Whether the last row, but for its corner, holds the sums or the means of the others."""
    without_corner = cells[:, :-1] if cells.shape[1] > 1 else cells
    others = len(cells) - 1
    divisors = (1, others, others - 1)  # a mean may leave out the diagonal
    return any(
        _sums_up(without_corner, divisor, _ROUNDED_TOLERANCE) for divisor in divisors if divisor > 0
    )


def _sums_up(cells: NDArray[np.float64], divisor: int, tolerance: float) -> bool:
    """Whether the last row is the sum of the others, over the divisor."""
    sums = cells[:-1].sum(axis=0) / divisor
    return bool(cells[-1].any() and np.allclose(cells[-1], sums, rtol=tolerance, atol=0))


def _wrong_length(row: Row, size: int, grid: Grid) -> InputError:
    count = len(row.cells)
    return InputError(
        f"{count} values in a matrix of {size} columns", place=f"{grid.unit} {row.line}"
    )
