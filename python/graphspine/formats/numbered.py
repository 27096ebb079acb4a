"""DIMACS and Matrix Market: formats whose nodes are the numbers 1 to n."""

from __future__ import annotations

import io
import itertools
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from .._bridge import Edges, Indices
from ..errors import InputError
from ..network import Network
from .cells import SPACE, TextGrid
from .numbers import parse_numbers
from .source import Source, line_at


def read_dimacs(source: Source) -> Network:
    """`p sp NODES LINKS`, then arcs `a FROM TO LENGTH` or edges `e FROM TO`."""
    data = source.utf8.lower()
    problem = re.search(rb"(?<![^\r\n])[ \t]*p[ \t]+\S+[ \t]+(\d{1,18})[ \t]+(\d{1,18})\b", data)
    if problem is None:
        raise InputError("line 1: there is no problem line, such as `p sp 100 250`")
    where = f"line {line_at(data, problem.start())}"
    size, count = int(problem[1]), int(problem[2])
    source.options.check_nodes(size, where)
    grid = TextGrid(data, SPACE)

    def links() -> Any:
        return (row for row in grid.rows() if row.cells[0][0] not in "cpn")

    def place(row: int) -> str:
        return f"line {next(itertools.islice(links(), row, None)).line}"

    first = next(links(), None)
    width = 4 if first is None else min(max(len(first.cells), 3), 4)
    columns = first and grid.columns(first.line, width)
    if not columns or columns[0].unique().to_pylist() not in (["a"], ["e"]):
        rows = list(links())
        for row in rows:
            if (
                len(row.cells) != width
                or row.cells[0] != rows[0].cells[0]
                or row.cells[0] not in ("a", "e")
            ):
                raise InputError(f"line {row.line}: expected a link such as `a 1 2 7`")
        columns = [pa.array([row.cells[i] for row in rows], pa.string()) for i in range(width)]
    if len(columns[0]) != count:
        raise InputError(
            f"{where}: it announces {count:,} links, and there are {len(columns[0]):,}"
        )
    ends = [node_numbers(parse_numbers(column, place), size, place) for column in columns[1:3]]
    weight = (
        parse_numbers(columns[3], place, source.options.decimal) if width == 4 else np.ones(count)
    )
    if np.isnan(weight).any():
        raise InputError(f"{place(int(np.isnan(weight).argmax()))}: the length is missing")
    edges = Edges(size, ends[0], ends[1], weight, first is None or first.cells[0] == "a")
    return Network._of(edges, np.arange(1, size + 1))._with(weighted=width == 4)


def node_numbers(values: Any, size: int, place: Callable[[int], str]) -> Indices:
    """Numbers from 1 to `size` as rows."""
    wrong = ~((values >= 1) & (values <= size) & (values == np.floor(values)))
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(f"{place(row)}: there is no node {values[row]:g}; they are 1 to {size}")
    return np.asarray(values - 1, np.int32)


def read_market(source: Source) -> Network:
    import scipy.io

    # SciPy wants line feeds, the banner first, and one at the end.
    data = source.utf8.replace(b"\r\n", b"\n").replace(b"\r", b"\n").replace(b"\0", b"?")
    data = re.sub(rb"(?i)^\s*%%matrixmarket", b"%%MatrixMarket", data) + b"\n"
    try:
        rows, columns, entries, layout, field, _ = scipy.io.mminfo(io.BytesIO(data))
        source.options.check_nodes(max(rows, columns), "the header")
        if entries > len(data) or rows != columns or field == "complex":
            raise ValueError(
                f"the header announces {entries:,} {field} entries of a {rows:,} × {columns:,} "
                f"matrix in {len(data):,} bytes; a network needs a real, square matrix"
            )
        matrix = scipy.io.mmread(io.BytesIO(data))
    except InputError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        raise InputError(str(error).replace("Line ", "line ")) from None
    options = source.options
    network = Network.from_matrix(
        matrix, np.arange(1, rows + 1), directed=options.directed, zeros=options.zeros or "missing"
    )
    return network._with(weighted=field != "pattern" or layout == "array")
