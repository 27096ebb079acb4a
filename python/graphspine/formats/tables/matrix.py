"""Reading the values of a matrix or of a two-mode table."""

from __future__ import annotations

import itertools
from typing import Any, cast

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ...adapters.own import NetworkAdapter
from ...errors import InputError
from ...network import Network, network_of_matrix
from ..cells import Grid, Row
from ..formulas import unescape_formulas
from ..numbers import parse_weights
from ..source import Source
from ..two_mode import two_mode_network
from .description import Description
from .labels import is_total
from .placement import Layout

# How closely a row must equal the sum of the others to be their total: under any label, and
# under one such as "Total" or "Mean", where it may have been rounded.
_EXACT_TOLERANCE = 1e-9
_ROUNDED_TOLERANCE = 0.02


def read_matrix(found: Description, grid: Grid) -> Network:
    """Return the network of a matrix. An empty cell is no link, and a triangle is undirected."""
    source, options = grid.source, grid.source.options.graph_options
    layout, labels, matrix = _read(found, source)
    if layout.size > 2:
        _refuse_totals(matrix, (labels[-1], labels[-1]), layout.rows[-1].row)
    empty = matrix != matrix  # `isnan` cannot take the Python integers that it may hold
    above_diagonal = ~np.tri(layout.size, dtype=bool)
    is_triangle = empty[above_diagonal].all() or empty.T[above_diagonal].all()
    if not is_triangle:
        _refuse_short_rows(layout, layout.size)
        if absent := set(range(layout.size)) - {placed.position for placed in layout.rows}:
            names = quoted_list(labels[i] for i in absent)
            source.warn(f"the matrix has no row for the column {names}")
    elif not options.directed:
        matrix = np.where(empty, matrix.T, matrix)
    network = network_of_matrix(matrix, labels, options)
    shape = "a triangle" if is_triangle else "asymmetric" if network.directed else "symmetric"
    source.inferred["layout"] += f" of {layout.size:,} rows"
    source.inferred["direction"] = f"since the matrix is {shape}"
    return NetworkAdapter(network, options).network()


def read_two_mode(found: Description, grid: Grid) -> Network:
    """The network of a table whose rows and columns are different things. A 0 is no link."""
    source = grid.source
    layout, labels, table = _read(found, source)
    names = _unescaped(layout.columns or [])
    _refuse_short_rows(layout, len(names))
    _refuse_totals(table, (labels[-1], names[-1]), layout.rows[-1].row)
    linked = (table == table) & ((table != 0) | (source.options.zeros == "link"))
    source.inferred["layout"] += f" of {len(labels):,} rows and {len(names):,} columns"
    source.inferred["direction"] = "as a two-mode table is"
    rows, columns = linked.nonzero()
    network = two_mode_network(labels, names, rows, columns, table[linked])
    return NetworkAdapter(network, source.options.graph_options).network()


def _unescaped(labels: list[str]) -> list[str]:
    """Labels without the apostrophes that keep a spreadsheet from evaluating them."""
    return list(unescape_formulas(pa.array(labels, pa.large_string())).to_pylist())


def _read(found: Description, source: Source) -> tuple[Layout, list[str], NDArray[Any]]:
    """The layout, the rows' labels, and the cells as an array with NaN where there is no value."""
    layout = cast(Layout, found.placement)
    rows, shape = (
        layout.rows,
        (layout.size, layout.size if layout.columns is None else len(layout.columns)),
    )
    for _, start, row in rows:
        if start < 0 or start + len(row.cells) > shape[1]:
            raise _wrong_length(row, shape[1])
    source.check_expansion(shape[0] * shape[1])
    require_memory("reading this matrix", 32 * shape[0] * shape[1])
    ends = np.cumsum([len(row.cells) for _, _, row in rows])
    values = parse_weights(
        list(itertools.chain.from_iterable(row.cells for _, _, row in rows)),
        lambda cell: rows[int(np.searchsorted(ends, cell, "right"))].row.place,
        found.decimal,
        prefer_comma=found.sample.dialect.prefers_comma,
    )
    matrix = np.full(shape, np.nan, np.float64 if values.dtype == np.float64 else object)
    for (position, start, row), end in zip(rows, ends, strict=True):
        matrix[position, start : start + len(row.cells)] = values[end - len(row.cells) : end]
    return layout, _unescaped(layout.labels or [str(i + 1) for i in range(layout.size)]), matrix


def _refuse_totals(table: NDArray[Any], labels: tuple[str, str], last: Row) -> None:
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
                    place=last.place,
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


def _refuse_short_rows(layout: Layout, columns: int) -> None:
    if short := [placed.row for placed in layout.rows if placed.row.width < columns]:
        raise _wrong_length(short[0], columns)


def _wrong_length(row: Row, columns: int) -> InputError:
    return InputError(f"{len(row.cells)} values in a matrix of {columns} columns", place=row.place)
