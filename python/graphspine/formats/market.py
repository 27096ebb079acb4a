"""Matrix Market (Boisvert, Pozo and Remington 1996): a square matrix, sparse or dense."""

from __future__ import annotations

import dataclasses
import itertools
import re
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core.limits import require_memory
from .._core.messages import Locator
from .._graph import parts
from .._graph.edges import Indices
from ..errors import InputError
from ..network import Network, network_of_matrix
from .cells import BLANKS, Grid, Row
from .numbers import node_numbers, parse_numbers, parse_weights
from .source import Source

OPENING = rb"(?i)\s*+%%? ?matrixmarket"

# The number of cells in an entry, by what it holds.
_VALUE_ONLY, _ENDS_ONLY, _ENDS_AND_VALUE = 1, 2, 3

_BANNER = re.compile(
    rb"(?i)\s*+%%? ?matrixmarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(real|double|integer|"
    rb"pattern|complex)"
    rb"[ \t]+(general|symmetric|skew-symmetric|hermitian)"
)


def read_market(source: Source) -> Network:
    """The network of the matrix, whose nodes are the numbers from 1.

    Values are read as they are written, whatever type the banner gives them.
    """
    if (banner := _BANNER.match(source.opening)) is None:
        raise InputError(
            "expected a banner such as `%%MatrixMarket matrix coordinate real general`",
            place="line 1",
        )
    layout, field, symmetry = (word.decode().lower() for word in banner.groups())
    source.inferred["layout"] = f"{layout} {field} {symmetry}"
    grid = Grid(source, comment_marks="%", separator=BLANKS, quote="")
    header, *first_entry = list(itertools.islice(grid.rows(), 2)) or [Row(1, [], 0)]
    size, count = _sizes(header, layout, field, symmetry, source)
    if layout == "array":
        width = _VALUE_ONLY
    elif field == "pattern":
        width = _ENDS_ONLY
    else:
        width = _ENDS_AND_VALUE
    if first_entry and field == "pattern" and len(first_entry[0].cells) == _ENDS_AND_VALUE:
        source.warn("the banner says pattern, but the values were read", place=first_entry[0].place)
        width = _ENDS_AND_VALUE
    columns, locate, _ = grid.columns(header.line + 1, ["text"] * width)
    if len(columns[0]) != count:
        raise InputError(
            f"it announces {count:,} entries, and there are {len(columns[0]):,}",
            place=f"line {header.line}",
        )
    if width == _ENDS_ONLY:
        values = np.ones(count)
    elif (row := pc.index(columns[-1], "").as_py()) >= 0:
        raise InputError("the value is missing", place=locate(row))
    else:
        written = pc.replace_substring(pc.ascii_lower(columns[-1]), "d", "e")  # as Fortran writes
        values = parse_weights(written, locate, source.options.decimal)
    if layout == "array":
        ends = list(_array_cells(size, symmetry))
    else:
        ends = [node_numbers(parse_numbers(column, locate), size, locate) for column in columns[:2]]
    matrix = _matrix(size, ends[0], ends[1], values, symmetry, locate, source)
    options = dataclasses.replace(
        source.options.graph_options, zeros=source.options.zeros or "missing"
    )
    network = network_of_matrix(matrix, np.arange(1, size + 1), options)
    return parts.replace(network, weighted=width != _ENDS_ONLY)


def _sizes(header: Row, layout: str, field: str, symmetry: str, source: Source) -> tuple[int, int]:
    """The side of the matrix, and how many entries follow."""
    where = f"line {header.line}"
    sparse = layout == "coordinate"
    all_integers = all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in header.cells)
    if len(header.cells) != (3 if sparse else 2) or not all_integers:
        counts = "rows, columns and entries" if sparse else "rows, columns"
        raise InputError(
            f"the size line is missing; it gives the numbers of {counts}, and is not a comment",
            place=where,
        )
    rows, columns, *entries = map(int, header.cells)
    source.options.check_nodes(max(rows, columns), where)
    if rows != columns or field == "complex":
        raise InputError(
            f"it announces a {field} {rows:,} × {columns:,} matrix, and a network needs "
            "a real, square one",
            place=where,
        )
    require_memory("this many nodes", 100 * rows)
    if sparse:
        return rows, entries[0]
    if symmetry == "general":
        return rows, rows * rows
    below_diagonal = rows * (rows - 1) // 2
    return rows, below_diagonal if symmetry == "skew-symmetric" else below_diagonal + rows


def _array_cells(size: int, symmetry: str) -> tuple[Any, Any]:
    """The row and column of each value of a dense matrix, which goes down the columns."""
    first_diagonal = {"general": -size, "skew-symmetric": 1}.get(symmetry, 0)
    columns, rows = np.triu_indices(size, first_diagonal)
    return rows, columns


def _matrix(
    size: int,
    rows: Indices,
    columns: Indices,
    values: NDArray[Any],
    symmetry: str,
    locate: Locator,
    source: Source,
) -> Any:
    """The entries as a SciPy matrix, with both halves filled."""
    import scipy.sparse

    if values.dtype == object:
        raise InputError("its values are too large for floats or 64-bit integers to tell apart")
    is_skew = symmetry == "skew-symmetric"
    upper = rows < columns
    if symmetry != "general":  # bring every entry to the lower half
        rows, columns = np.maximum(rows, columns), np.minimum(rows, columns)
        values = np.where(upper, -values, values) if is_skew else values
    _, first, cell = np.unique(
        rows.astype(np.int64) * size + columns, return_index=True, return_inverse=True
    )
    original = first[cell]  # for each entry, the first that is in the same cell
    mirrors = upper != upper[original]  # some files list both halves, though one is enough
    if (clash := np.flatnonzero(mirrors & (values != values[original]))).size:
        raise InputError(
            f"the banner says {symmetry}, but this entry differs from its "
            f"mirror image on {locate(original[clash[0]])}",
            place=locate(clash[0]),
        )
    if (repeats := np.flatnonzero(~mirrors & (original != np.arange(len(rows))))).size:
        source.warn(
            f"{repeats.size:,} entries repeat a cell, and were added to it",
            place=locate(repeats[0]),
        )
    rows, columns, values = rows[~mirrors], columns[~mirrors], values[~mirrors]
    if symmetry != "general":
        off_diagonal = rows != columns
        rows, columns = (
            np.append(rows, columns[off_diagonal]),
            np.append(columns, rows[off_diagonal]),
        )
        values = np.append(values, -values[off_diagonal] if is_skew else values[off_diagonal])
    return scipy.sparse.coo_array((values, (rows, columns)), shape=(size, size))
