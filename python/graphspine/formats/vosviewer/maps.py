"""A VOSviewer map file, with the network file beside it."""

from __future__ import annotations

import itertools
import re
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pyarrow as pa

from ..._core.limits import MAX_SIZE
from ..._core.messages import Locator
from ..._graph.rows import is_numeric
from ..._messages import Phrase
from ...errors import InputError, MissingFileError, amended
from ...network import Network
from ..cells import Grid
from ..numbers import is_number, numbers_if_lossless, parse_numbers
from ..parsed_graph import ParsedGraph
from ..source import Source
from ..tables.description import warn_of_comments
from ..text import null_if_empty, numbered_labels
from .strengths import TEXT_COLUMNS, strength_network

_COLUMN = (
    rb'"?(id|label|sublabel|description|url|x|y|cluster|red|green|blue|(normalized )?(weight|'
    rb'score)(<[^\r\n]*?>)?)"?'
)
# A header of a map's columns alone, with one that an edge list or a matrix would not have.
MAP_OPENING = (
    rb'(?i)\s*+(?=[^\r\n]*(<|cluster|description|\bx"?[\t,;]"?y\b|id\tlabel[\r\n]))"?(id|label)"?([\t,;]'
    + _COLUMN
    + rb")+[\t,; ]*[\r\n]"
)


def read_map(source: Source) -> Network:
    """The items of a map file, with the links of the network file beside it."""
    grid = Grid(source)
    header = (sample := grid.sample()).rows[0]
    names = [name if "<" in name else name.lower() for name in header.cells]
    if not {"id", "label"} & set(names) or len(set(names)) < len(names):
        raise InputError(
            "a map file has columns such as id and label, each once", place=header.place
        )
    first_line = sample.rows[1].line if len(sample.rows) > 1 else MAX_SIZE
    columns, locate, _ = grid.columns(first_line, ["text"] * len(names))
    warn_of_comments(grid, sample)
    cells = dict(zip(names, map(null_if_empty, columns), strict=True))
    ids = cells.pop("id") if "id" in cells else numbered_labels(len(columns[0]))
    nodes = {
        name: c if name in TEXT_COLUMNS else _numbers(c, locate, source)
        for name, c in cells.items()
    }
    network_file = _network_file(source)
    source.inferred["network file"] = network_file.name
    try:
        parsed = _parse_network_file(network_file, ids)
    except InputError as error:
        raise amended(error, place=f"in {network_file.name}") from None
    parsed.nodes, parsed.locate_node = nodes, locate
    return strength_network(parsed, source)


def _numbers(cells: Any, locate: Locator, source: Source) -> Any:
    """A column as numbers, with either decimal mark, unless its first cell is no number."""
    column = numbers_if_lossless(cells)
    starts_with_number = all(map(is_number, cells.drop_null()[:1].to_pylist()))
    if is_numeric(column) or not starts_with_number:
        return column
    values = parse_numbers(cells, locate, source.options.decimal, prefer_comma=True)
    return pa.array(values, mask=np.isnan(values))


def _network_file(source: Source) -> Source:
    """The file that `network=` names, or the one named like the map."""
    if (asked := source.options.network) is not None:
        found = source.sibling([str(asked)])
        if found is None and not Path(str(asked)).exists():
            raise MissingFileError(f"there is no network file {asked}")
        return found or Source(Path(str(asked)), source.options)
    name = re.sub(r"(?i)\.gz$", "", PurePosixPath(source.name).name)
    stem, dot, suffix = name.rpartition(".") if "." in name else (name, "", "")
    stems = []
    if "map" in stem.lower():
        before, _, after = stem.lower().rpartition("map")
        stems += [before + other + after for other in ("network", "net")]
    stems += [stem + joint + other for joint in "_- ." for other in ("network", "net")]
    found = source.sibling([each + dot + suffix for each in stems])
    if found is None:
        raise InputError(
            "this is a table of nodes, as a VOSviewer map is, and its links are in another file.",
            Phrase(
                "put that beside it as {}, or name it with {network}", repr(stems[0] + dot + suffix)
            ),
            "if its rows are edges, {pass} {format=edgelist}",
        )
    return found


def _parse_network_file(file: Source, ids: Any) -> ParsedGraph:
    """A network file: rows of two ids and a strength, or in older files a full matrix."""
    grid = Grid(file)
    head = list(itertools.islice(grid.rows(), 200))
    width = max([2, *(len(row.cells) for row in head)])
    if width > 3 and width - len(ids) not in (0, 1):
        raise InputError(
            f"a link has two ids and a strength, not {width} cells", place=f"line {head[0].line}"
        )
    columns, locate_line, _ = grid.columns(grid.dialect.skip + 1, ["text"] * width)
    if width > 3:
        rows, source, target, strength = _matrix_edges(columns, ids, locate_line)
    else:
        rows = np.arange(len(columns[0]))
        source, target = columns[:2]
        strength = columns[2] if width == 3 else None
    return ParsedGraph(
        ids=ids,
        source=source,
        target=target,
        directed=False,
        locate_edge=lambda link: f"in {file.name}, {locate_line(int(rows[link]))}",
        edges={} if strength is None else {"weight": strength},
        default_weight=1.0,
    )


def _matrix_edges(columns: list[Any], ids: Any, locate_line: Locator) -> tuple[Any, Any, Any, Any]:
    """The row, the two ids and the strength of each link. A row may start with its item's id."""
    size = len(ids)
    if len(columns[0]) != size:
        raise InputError(
            f"a matrix of {len(columns[0])} rows for {size} items", place=locate_line(0)
        )
    order = columns[0] if len(columns) > size else ids
    values = [parse_numbers(column, locate_line, prefer_comma=True) for column in columns[-size:]]
    matrix = np.nan_to_num(np.column_stack(values))
    if not np.array_equal(matrix, matrix.T):
        raise InputError(
            "the matrix is not symmetric, as VOSviewer's links are", place=locate_line(0)
        )
    rows, others = np.triu(matrix).nonzero()
    return rows, order.take(rows), order.take(others), pa.array(matrix[rows, others])
