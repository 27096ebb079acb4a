"""Edge lists and matrices in CSV, TSV, whitespace text and .xlsx."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import IO

import pyarrow as pa
import pyarrow.csv

from ..errors import InputError, warn
from ..network import Network
from . import grid_edges, grid_matrix
from .cells import Grid, Row, SheetGrid, TextGrid
from .source import Source
from .spreadsheet import guarded
from .text import scalar_columns

_HEAD_ROWS = 200


def read_text(source: Source) -> Network:
    if b"\0\0" in source.utf8[:4096]:
        raise InputError("this is not text, nor any binary format that graphspine reads")
    return _read(TextGrid(source.utf8, source.options.separator), source)


def read_sheet(source: Source) -> Network:
    return _read(SheetGrid(source), source)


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


def _read(grid: Grid, source: Source) -> Network:
    options = source.options
    head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    if not head:
        raise InputError("it holds no data")
    table = [row.cells for row in head if len(row.cells) > 1]
    empty = set(range(max(map(len, table), default=0)))
    empty -= {i for cells in table for i, cell in enumerate(cells) if cell}
    if empty and options.format != "matrix":
        grid = _Closed(grid, empty)
        head = list(itertools.islice(grid.rows(), _HEAD_ROWS))
    forced = options.format == "matrix"
    if forced or (options.format != "edgelist" and _may_be_matrix(head, source)):
        rows = list(grid.rows())
        if layout := grid_matrix.find_layout(rows, forced=forced):
            return grid_matrix.read_matrix(layout, grid, options)
        if forced or grid_matrix.is_wide(head):
            raise InputError(grid_matrix.explain_shape(rows, grid))
    return grid_edges.read_edges(grid_edges.find_layout(head, grid, source), grid, source)


def _may_be_matrix(head: list[Row], source: Source) -> bool:
    """A test on the first rows, which spares long edge lists a second reading."""
    header = grid_edges.named_header(head, source.options)
    if header is not None and not {*head[header].cells[1:]} <= {row.cells[0] for row in head}:
        return False
    return len(head) < _HEAD_ROWS or max(len(row.cells) for row in head) > 12


def write_csv(network: Network, file: IO[bytes], separator: str = ",") -> None:
    linked = network._linked().sum()
    if isolated := network.number_of_nodes() - linked:
        warn(f"An edge list cannot hold the {isolated:,} isolated nodes; .net and .parquet can.")
    table = network.to_arrow()
    columns = scalar_columns(table if network.weighted else table.drop_columns("weight"))
    for end in ("source", "target"):
        if pa.types.is_large_string(columns[end].type) and "" in columns[end].unique().to_pylist():
            raise InputError("an edge list cannot hold an empty label; write .net or .parquet")
    write_cells(pa.table(columns), file, separator)


def write_cells(table: pa.Table, file: IO[bytes], separator: str = ",") -> None:
    """Write any table as CSV."""
    columns = scalar_columns(table)
    arrays = [guarded(c) if pa.types.is_large_string(c.type) else c for c in columns.values()]
    pyarrow.csv.write_csv(
        pa.table(arrays, names=guarded(pa.array(list(columns))).to_pylist()),
        file,
        pyarrow.csv.WriteOptions(delimiter=separator),
    )


def write_tsv(network: Network, file: IO[bytes]) -> None:
    write_csv(network, file, "\t")
