"""Reading rows of cells as an edge list."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._core.limits import MAX_SIZE
from ..._core.messages import Locator, quoted_list
from ..._graph import parts
from ..._graph.headers import find_ends, find_weight, is_weight_name
from ..._graph.weights import choose_weight
from ...adapters.doubts import warn_if_arcs
from ...adapters.tables import ArrowAdapter
from ...errors import InputError, LimitError
from ...network import Network
from ..cells import Grid, Row, columns_from_rows, row_locator
from ..formulas import unescape_formulas
from ..numbers import is_number, numbers_if_lossless, parse_weights, require_weights
from ..options import ReadOptions
from ..source import Source
from ..text import joined, null_if_empty
from .header import Columns, is_marked
from .labels import are_numbered_alike, serial_stem

_SAMPLE_ROWS = 1000
_ROW_ID = re.compile(
    r"(?i)(edge|link|row)?[ _]?(id|index|idx|suid|no\.?|nr\.?|number|key|row)|unnamed: 0|x|\.\.\.1"
)
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's
_OTHER_READINGS = (
    ". If the first row names the columns, pass header=True; if each row is a node and its "
    'neighbours, format="adjlist"; and if it is a node, a relation and nodes, format="sif"'
)


def read_edges(found: Columns, grid: Grid, source: Source) -> Network:
    """The network of an edge list. Labels stay text, exactly as typed."""
    options, width = source.options, len(found.names)

    def body() -> Iterator[Row]:
        for row in grid.rows():
            comment = is_marked(row) and len(row.cells) != width
            if row.line >= found.first_line and not comment:
                yield row

    locate = row_locator(body, grid.unit)
    source.inferred.update(layout="edge list", header=found.header or "none")
    try:
        quick = grid.columns(found.first_line, width) if found.first_line < MAX_SIZE else None
        columns = _named(found.names, quick or columns_from_rows(body(), width, grid.unit))
        if found.header is None:
            _refuse_interactions(columns, locate)
        network = _network(columns, locate, grid, source)
    except InputError as error:
        doubtful = found.header is None and options.format != "edgelist"
        if doubtful and not isinstance(error, LimitError) and "=" not in str(error):
            raise InputError(f"{error}{_OTHER_READINGS}") from None
        raise
    if found.header is not None and not network.weighted:  # else the row is no number
        _warn_of_repeated_header(columns, locate, source)
    if found.header is None and options.header is None:
        _warn_of_possible_header(network, columns, locate, source)
    return network


def _named(names: list[str], cells: list[Any]) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    for name, column in zip(names, cells, strict=True):
        if name in columns:
            raise InputError(f"two columns are named {name!r}; rename one")
        if name:  # a column without a name is an index
            columns[name] = column
    return columns


def _network(columns: dict[str, Any], locate: Locator, grid: Grid, source: Source) -> Network:
    options = source.options
    columns = _with_cytoscape_ends(columns, options)
    ends, weight = _roles(columns, source)
    table: dict[str, Any] = {}
    weights = None
    for name, cells in columns.items():
        if name == weight:
            weights = parse_weights(cells, locate, options.decimal, prefer_comma=grid.prefer_comma)
            require_weights(weights, locate)
            table[name] = weights.astype(np.float64) if weights.dtype == object else weights
        else:
            cells = unescape_formulas(null_if_empty(cells))
            table[name] = cells if name in ends else numbers_if_lossless(cells)
    arcs, stated = _gephi_arcs(columns), _commented_direction(grid)
    directed = options.directed
    if arcs is not None:
        stated, source.inferred["direction"] = bool(arcs.any()), "as the column Type says"
    elif stated is not None:
        source.inferred["direction"] = "as a comment says"
    directed = stated if directed is None else directed
    two_mode = any(re.match(r"\s*% *bip\b", comment) for comment in grid.comments)
    if two_mode:  # KONECT numbers each mode from 1, so a mark keeps them apart for now
        for mode, end in enumerate(ends, 1):
            table[end] = pc.if_else(table[end].is_valid(), joined(str(mode), table[end]), None)
    changes: dict[str, Any] = {"source": ends[0], "target": ends[1], "weight": weight}
    network = table_network(
        pa.table(table), dataclasses.replace(options, directed=directed, **changes), locate, source
    )
    if weights is not None and weights.dtype == object:
        network = parts.replace(
            network, edges=parts.edge_rows(network).replace({"weight": weights})
        )
    if two_mode:
        marked = network.nodes["label"]
        modes = pc.utf8_slice_codeunits(marked, 0, 1).cast(pa.int64())
        nodes = {"label": pc.utf8_slice_codeunits(marked, 1), "mode": modes}
        network = parts.replace(network, nodes=parts.node_rows(network).replace(nodes))
        source.inferred["layout"] = "edge list of two modes, each numbered by itself"
    if directed and arcs is not None and arcs.any() and not arcs.all():
        return parts.with_reverse_arcs(network, ~arcs)
    return network


def _with_cytoscape_ends(columns: dict[str, Any], options: ReadOptions) -> dict[str, Any]:
    """Cytoscape's edge table has the ends only in a name such as `ash (pp) birch`."""
    name = "shared name" if "shared name" in columns else "name"
    if not {name, "interaction"} <= set(columns) or find_ends(
        list(columns), options.source, options.target
    ):
        return columns
    rows = zip(columns[name].to_pylist(), columns["interaction"].to_pylist(), strict=True)
    pairs = [text.split(f" ({interaction}) ") for text, interaction in rows]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        return columns
    source, target = (pa.array(end, pa.large_string()) for end in zip(*pairs, strict=True))
    return {"source": source, "target": target, **columns}


def _roles(columns: dict[str, Any], source: Source) -> tuple[list[str], str | None]:
    """The columns of the two ends, and that of the weights."""
    options, names = source.options, list(columns)
    found = find_ends(names, options.source, options.target)
    if len(names) < 2 or (
        found is None and (options.source, options.target) != ("source", "target")
    ):
        raise InputError(
            f"there are no columns {options.source!r} and {options.target!r}; "
            f"it has {quoted_list(names)}"
        )
    unclear = InputError(
        f"the columns {quoted_list(names)} are neither a usual edge list nor a square matrix; "
        "name them with source=, target= and weight="
    )
    if found is None and not _starts_with_ends(columns):
        raise unclear
    ends = [str(name) for name in found or names[:2]]
    others = [name for name in names if name not in ends]
    weight = choose_weight(options.weight, others)
    if weight is None and options.weight is not None:
        weight = find_weight(others)
        numeric = [n for n in others if _mostly_numbers(columns[n])]
        if weight is None and len(others) == 1 == len(numeric):
            weight = others[0]
        elif (
            weight is None
            and (found is None or are_numbered_alike(names))
            and len(names) > 3
            and numeric
            and options.source == "source"
        ):
            raise unclear
    return ends, None if weight is None else str(weight)


def _mostly_numbers(cells: Any) -> bool:
    """A slip in one cell must not turn the weights into a mere attribute."""
    sample = cells[:20].to_pylist()
    return 4 * sum(map(is_number, sample)) >= 3 * len(sample)


def _starts_with_ends(columns: dict[str, Any]) -> bool:
    """Whether the first two columns can be the ends, though their names do not say so."""
    samples = {
        name: set(cells[:_SAMPLE_ROWS].to_pylist()) - {""} for name, cells in columns.items()
    }
    (name, first), (_, second), *later = samples.items()
    if not later:
        return True
    if _ROW_ID.fullmatch(name) and len(first) == min(len(columns[name]), _SAMPLE_ROWS):
        third_name, third = later[0]
        if len(later) > 1 or (second & third and not is_weight_name(third_name)):
            return False
    if first & second:
        return True
    if len(later) > 6:
        return False
    # The ends share their labels, so another pair that does is the likelier.
    texts = [
        labels for labels in samples.values() if len(labels) > 1 and not all(map(is_number, labels))
    ]
    return not any(len(a | b) > 2 and a & b for a, b in itertools.combinations(texts, 2))


def _refuse_interactions(columns: dict[str, Any], locate: Locator) -> None:
    """Refuse SIF under another name, where rows such as `1 pp 2` would pass for weighted edges."""
    if len(columns) < 3 or len(columns["source"]) < 2:
        return
    first, middle, last = (set(c[:_SAMPLE_ROWS].to_pylist()) for c in list(columns.values())[:3])
    if middle <= _INTERACTIONS and not middle & first and first & last:
        raise InputError(f'{locate(0)}: the middle column names a relation; pass format="sif"')


def _warn_of_repeated_header(columns: dict[str, Any], locate: Locator, source: Source) -> None:
    """Warn of a header among the rows, as where files were joined end to end."""
    repeats = functools.reduce(pc.and_, (pc.equal(cells, name) for name, cells in columns.items()))
    if (row := pc.index(repeats, True).as_py()) >= 0:
        source.warn(
            f"{locate(row)} repeats the header, and was read as an edge; delete it if it is none"
        )


def _warn_of_possible_header(
    network: Network, columns: dict[str, Any], locate: Locator, source: Source
) -> None:
    """Warn if the first row was taken as an edge, though it is unlike the others."""
    if network.number_of_edges() < 3:
        return
    first = [cells[0].as_py() for cells in columns.values()]
    counting = serial_stem(first) == "" and first[0] == "0"  # as pandas names columns
    if not counting and any(map(is_number, first)):
        return
    starts, ends = parts.ends(network)
    degree = np.bincount(np.concatenate([starts, ends]))
    alone = (degree[starts] == 1) & (degree[ends] == 1)
    doubtful = alone[0] and alone[1:].mean() < 0.5
    if counting and "weight" in columns:  # or it is the only whole weight
        whole = pc.match_substring_regex(columns["weight"][1:_SAMPLE_ROWS], r"^\d+$")
        doubtful = doubtful or not pc.any(whole).as_py()
    if doubtful:
        source.warn(
            f"{locate(0)} may be a header, but was read as an edge from {first[0]!r} to "
            f"{first[1]!r}; say which it is with header=True or header=False"
        )


def _gephi_arcs(columns: dict[str, Any]) -> NDArray[np.bool_] | None:
    """Which rows Gephi's `Type` column calls directed, if there is such a column."""
    for name, cells in columns.items():
        if name.lower() == "type":
            kinds = pc.utf8_lower(cells)
            if len(kinds) and set(pc.unique(kinds).to_pylist()) <= {"directed", "undirected"}:
                return np.asarray(pc.equal(kinds, "directed"))
    return None


def _commented_direction(grid: Grid) -> bool | None:
    """The direction in the comments of SNAP and KONECT."""
    for comment in grid.comments:
        if stated := re.match(r"(?i)\s*(?:# *(un)?directed graph|% *(a)?sym\b)", comment):
            return stated[2] is not None if "%" in stated[0] else stated[1] is None
    return None


def table_network(
    table: pa.Table, options: ReadOptions, locate: Locator, source: Source
) -> Network:
    """The network of an edge table that came from a file."""

    class FileAdapter(ArrowAdapter):
        borrowed = False

        def row_name(self, row: int) -> str:
            return locate(row)

    adapter = FileAdapter(
        table, dataclasses.replace(options.graph_options, directed=bool(options.directed))
    )
    if options.directed is None:
        source.inferred["direction"] = "since the file does not say"
        if adapter.weighted:
            warn_if_arcs(adapter, MAX_SIZE)
    roles = dict(zip(adapter.end_names, ("source", "target"), strict=True))
    roles[adapter.weight_name] = "weight"
    source.inferred["columns"] = ", ".join(
        f"{name!r} ({roles.get(name, 'attribute')})" for name in table.column_names
    )
    return adapter.described()
