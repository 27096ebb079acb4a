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
from .labels import are_values, is_total
from .layouts import Layout

PlacedRows = Sequence[tuple[int, int, Row]]


def read_matrix(layout: Layout, grid: Grid, source: Source) -> Network:
    """The network of a matrix. An empty cell is no link, and a triangle is undirected."""
    size, rows, options = layout.size, layout.rows, source.options
    matrix = _values(rows, (size, size), grid, source)
    labels = _unguarded(layout.labels or [str(i + 1) for i in range(size)])
    if size > 2:
        _refuse_totals(matrix, (labels[-1], labels[-1]), rows[-1][2], grid)
    empty, above = matrix != matrix, ~np.tri(size, dtype=bool)
    triangle = empty[above].all() or empty.T[above].all()
    if triangle and not options.directed:
        matrix = np.where(empty, matrix.T, matrix)
    elif not triangle:
        if short := [row for _, _, row in rows if row.width < size]:
            raise _wrong_length(short[0], size, grid)
        if absent := set(range(size)) - {position for position, _, _ in rows}:
            source.warn(
                f"the matrix has no row for the column {quoted_list(labels[i] for i in absent)}"
            )
    if layout.doubt:
        source.warn(layout.doubt)
    network = network_of_matrix(matrix, labels, options.graph_options)
    shape = "a triangle" if triangle else "asymmetric" if network.directed else "symmetric"
    source.inferred.update(
        layout=f"matrix of {size:,} rows",
        header=layout.labelling,
        direction=f"since the matrix is {shape}",
    )
    return NetworkAdapter(network, options.graph_options).network()


def read_two_mode(rows: Sequence[Row], grid: Grid, source: Source) -> Network:
    """The network of a table whose rows and columns are different things. A 0 is no link."""
    rows = rows[next((i for i, row in enumerate(rows) if len(row.cells) > 1), 0) :]
    header = source.options.header
    if header is None:
        header = not rows[0].cells[0] or not are_values(rows[0].cells[1:])
    names, body = (rows[0].cells, rows[1:]) if header else ([], rows)
    if not body:
        raise InputError(f"{grid.unit} {rows[0].line}: there are no rows below this header")
    longer = header and max(len(row.cells) for row in body) > len(names)
    labelled = longer or names[:1] == [""] or not are_values([row.cells[0] for row in body])
    labelled = labelled or (bool(header) and is_heading(names[0]))
    row_labels = [row.cells[0] if labelled else str(i + 1) for i, row in enumerate(body)]
    body = [row.without_label() for row in body] if labelled else body
    names = names[1:] if labelled and not longer else names
    names = names or [str(i + 1) for i in range(max(len(row.cells) for row in body))]
    if short := [row for row in body if row.width < len(names)]:
        raise _wrong_length(short[0], len(names), grid)
    table = _values(
        [(i, 0, row) for i, row in enumerate(body)], (len(body), len(names)), grid, source
    )
    _refuse_totals(table, (row_labels[-1], names[-1]), body[-1], grid)
    linked = (table == table) & ((table != 0) | (source.options.zeros == "link"))
    source.inferred.update(
        layout=f"two-mode table of {len(body):,} rows and {len(names):,} columns",
        header=f"{grid.unit} {rows[0].line}" if header else "none",
        direction="as a two-mode table is",
    )
    row_numbers, column_numbers = linked.nonzero()
    network = two_mode_network(
        _unguarded(row_labels), _unguarded(names), row_numbers, column_numbers, table[linked]
    )
    return NetworkAdapter(network, source.options.graph_options).network()


def _unguarded(labels: list[str]) -> list[str]:
    return list(unescape_formulas(pa.array(labels, pa.large_string())).to_pylist())


def _values(rows: PlacedRows, shape: tuple[int, int], grid: Grid, source: Source) -> NDArray[Any]:
    """The cells as an array, with NaN where there is no value."""
    for _, start, row in rows:
        if start < 0 or start + len(row.cells) > shape[1]:
            raise _wrong_length(row, shape[1], grid)
    source.check_expansion(shape[0] * shape[1])
    require_memory("reading this matrix", 32 * shape[0] * shape[1])
    ends = np.cumsum([len(row.cells) for _, _, row in rows])
    values = parse_weights(
        list(itertools.chain.from_iterable(row.cells for _, _, row in rows)),
        lambda cell: f"{grid.unit} {rows[int(np.searchsorted(ends, cell, 'right'))][2].line}",
        source.options.decimal,
        prefer_comma=grid.prefer_comma,
    )
    matrix = np.full(shape, np.nan, np.float64 if values.dtype == np.float64 else object)
    for (position, start, row), end in zip(rows, ends, strict=True):
        matrix[position, start : start + len(row.cells)] = values[end - len(row.cells) : end]
    return matrix


def _refuse_totals(table: NDArray[Any], labels: tuple[str, str], last: Row, grid: Grid) -> None:
    """Refuse a last row or column, with these labels, that sums up the others."""
    cells = np.nan_to_num(table.astype(np.float64, copy=False), posinf=0, neginf=0)
    with np.errstate(over="ignore", invalid="ignore"):
        # Under any label, it is no chance if both add up, down to the corner.
        both = min(cells.shape) > 3 and all(_sums_up(side, 1, 1e-9) for side in (cells, cells.T))
        for label, side in zip(labels, (cells, cells.T), strict=True):
            # Means may leave out the diagonal, and are rounded.
            divisors = (1, len(side) - 1, len(side) - 2) if is_total(label) else ()
            inner = side[:, :-1] if side.shape[1] > 1 else side
            if both or any(_sums_up(inner, divisor, 0.02) for divisor in divisors if divisor > 0):
                raise InputError(
                    f"{grid.unit} {last.line}: {label!r} holds the totals of the other rows or "
                    "columns, and is no node; delete it"
                )


def _sums_up(cells: NDArray[np.float64], divisor: int, tolerance: float) -> bool:
    """Whether the last row is the sum of the others, over the divisor."""
    sums = cells[:-1].sum(axis=0) / divisor
    return bool(cells[-1].any() and np.allclose(cells[-1], sums, rtol=tolerance, atol=0))


def _wrong_length(row: Row, size: int, grid: Grid) -> InputError:
    count = len(row.cells)
    return InputError(f"{grid.unit} {row.line}: {count} values in a matrix of {size} columns")
