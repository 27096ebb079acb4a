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
from .header import NO_ROWS, Columns, starts_as_comment
from .labels import are_numbered_alike, are_serial_numbers

_SAMPLE_ROWS = 1000
_WEIGHT_SAMPLE_ROWS = 20
_MAX_GUESSED_COLUMNS = 8  # in a wider table, the first two are the ends only if they share labels
# The name of a column that numbers the rows.
_ROW_ID = re.compile(
    r"(?i)(edge|link|row)?[ _]?(id|index|idx|suid|no\.?|nr\.?|number|key|row)|unnamed: 0|x|\.\.\.1"
)
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's
_OTHER_READINGS = (
    ". If the first row names the columns, pass header=True; if each row is a node and its "
    'neighbours, format="adjlist"; and if it is a node, a relation and nodes, format="sif"'
)


def read_edges(found: Columns, grid: Grid, source: Source) -> Network:
    """Return the network of an edge list. Labels stay text, exactly as typed."""
    options, width = source.options, len(found.names)

    def body() -> Iterator[Row]:
        for row in grid.rows():
            is_comment = starts_as_comment(row) and len(row.cells) != width
            if row.line >= found.first_line and not is_comment:
                yield row

    locate = row_locator(body, grid.unit)
    source.inferred.update(layout="edge list", header=found.header or "none")
    try:
        cells = None if found.first_line == NO_ROWS else grid.columns(found.first_line, width)
        cells = cells or columns_from_rows(body(), width, grid.unit)
        columns = _columns_by_name(found.names, cells)
        if found.header is None:
            _refuse_interactions(columns, locate)
        network = _network(columns, locate, grid, source)
    except InputError as error:
        layout_was_guessed = found.header is None and options.format != "edgelist"
        names_an_option = "=" in str(error)
        if layout_was_guessed and not names_an_option and not isinstance(error, LimitError):
            raise InputError(f"{error}{_OTHER_READINGS}") from None
        raise
    # Among weights, a repeated header would have been refused as no number.
    if found.header is not None and not network.weighted:
        _warn_of_repeated_header(columns, locate, source)
    if found.header is None and options.header is None:
        _warn_of_possible_header(network, columns, locate, source)
    return network


def _columns_by_name(names: list[str], cells: list[Any]) -> dict[str, Any]:
    """The columns that have a name. No two may have the same."""
    columns: dict[str, Any] = {}
    for name, column in zip(names, cells, strict=True):
        if name in columns:
            raise InputError(f"two columns are named {name!r}; rename one")
        if name:  # a column without a name is an index
            columns[name] = column
    return columns


def _network(columns: dict[str, Any], locate: Locator, grid: Grid, source: Source) -> Network:
    """The network of named columns of text, with the conventions of Gephi, SNAP and KONECT."""
    options = source.options
    columns = _with_cytoscape_ends(columns, options)
    ends, weight = _ends_and_weight(columns, source)
    table: dict[str, Any] = {}
    exact_weights = None  # Python integers, which Arrow cannot hold
    for name, cells in columns.items():
        if name == weight:
            weights = parse_weights(cells, locate, options.decimal, prefer_comma=grid.prefer_comma)
            require_weights(weights, locate)
            if weights.dtype == object:
                exact_weights = weights
                weights = weights.astype(np.float64)
            table[name] = weights
        else:
            cells = unescape_formulas(null_if_empty(cells))
            table[name] = cells if name in ends else numbers_if_lossless(cells)
    is_arc = _gephi_arcs(columns)
    stated = _stated_direction(is_arc, grid, source)
    directed = stated if options.directed is None else options.directed
    two_mode = any(re.match(r"\s*% *bip\b", comment) for comment in grid.comments)
    if two_mode:  # KONECT numbers each mode from 1, so a prefix keeps them apart for now
        for mode, end in enumerate(ends, 1):
            table[end] = pc.if_else(table[end].is_valid(), joined(str(mode), table[end]), None)
    settled = dataclasses.replace(
        options, directed=directed, source=ends[0], target=ends[1], weight=weight
    )
    network = table_network(pa.table(table), settled, locate, source)
    if exact_weights is not None:
        edges = parts.edge_rows(network).replace({"weight": exact_weights})
        network = parts.replace(network, edges=edges)
    if two_mode:
        network = _with_prefix_as_mode(network)
        source.inferred["layout"] = "edge list of two modes, each numbered by itself"
    if directed and is_arc is not None:
        mixes_arcs_and_edges = is_arc.any() and not is_arc.all()
        if mixes_arcs_and_edges:
            return parts.with_reverse_arcs(network, ~is_arc)
    return network


def _with_prefix_as_mode(network: Network) -> Network:
    """The network with the first character of each label moved to the attribute `mode`."""
    prefixed = network.nodes["label"]
    modes = pc.utf8_slice_codeunits(prefixed, 0, 1).cast(pa.int64())
    labels = pc.utf8_slice_codeunits(prefixed, 1)
    nodes = parts.node_rows(network).replace({"label": labels, "mode": modes})
    return parts.replace(network, nodes=nodes)


def _with_cytoscape_ends(columns: dict[str, Any], options: ReadOptions) -> dict[str, Any]:
    """The columns, with ends added if they are only in names such as `ash (pp) birch`.

    That is how Cytoscape exports its edge table.
    """
    name = "shared name" if "shared name" in columns else "name"
    if name not in columns or "interaction" not in columns:
        return columns
    if find_ends(list(columns), options.source, options.target):
        return columns
    rows = zip(columns[name].to_pylist(), columns["interaction"].to_pylist(), strict=True)
    pairs = [text.split(f" ({interaction}) ") for text, interaction in rows]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        return columns
    source, target = (pa.array(end, pa.large_string()) for end in zip(*pairs, strict=True))
    return {"source": source, "target": target, **columns}


def _ends_and_weight(columns: dict[str, Any], source: Source) -> tuple[list[str], str | None]:
    """The names of the columns of the two ends, and of the weights if there are any."""
    options, names = source.options, list(columns)
    named_ends = find_ends(names, options.source, options.target)
    ends_were_given = (options.source, options.target) != ("source", "target")
    if len(names) < 2 or (named_ends is None and ends_were_given):
        raise InputError(
            f"there are no columns {options.source!r} and {options.target!r}; "
            f"it has {quoted_list(names)}"
        )
    unclear = InputError(
        f"the columns {quoted_list(names)} are neither a usual edge list nor a square matrix; "
        "name them with source=, target= and weight="
    )
    if named_ends is None and not _starts_with_ends(columns):
        raise unclear
    ends = [str(name) for name in named_ends or names[:2]]
    others = [name for name in names if name not in ends]
    weight = choose_weight(options.weight, others)
    if weight is None and options.weight is not None:
        weight = find_weight(others)
    if weight is not None:
        return ends, str(weight)
    if options.weight is None or not any(_mostly_numbers(columns[name]) for name in others):
        return ends, None
    if len(others) == 1:
        return ends, others[0]
    # There are numbers, and no telling which are weights. Unless the ends are certain, the table
    # may be no edge list at all.
    ends_were_guessed = named_ends is None or are_numbered_alike(names)
    if ends_were_guessed and len(names) > 3 and options.source == "source":
        raise unclear
    return ends, None


def _mostly_numbers(cells: Any) -> bool:
    """Whether three in four cells are numbers. One typo must not make weights a mere attribute."""
    sample = cells[:_WEIGHT_SAMPLE_ROWS].to_pylist()
    return 4 * sum(map(is_number, sample)) >= 3 * len(sample)


def _starts_with_ends(columns: dict[str, Any]) -> bool:
    """Whether the first two columns can be the ends, though their names do not say so."""
    samples = {
        name: set(cells[:_SAMPLE_ROWS].to_pylist()) - {""} for name, cells in columns.items()
    }
    if len(samples) == 2:
        return True
    first_name, _, third_name, *_ = samples
    first, second, third, *_ = samples.values()
    first_is_unique = len(first) == min(len(columns[first_name]), _SAMPLE_ROWS)
    if _ROW_ID.fullmatch(first_name) and first_is_unique:
        # The first column numbers the rows, if the others can be an edge list without it.
        ends_follow = bool(second & third) and not is_weight_name(third_name)
        if len(samples) > 3 or ends_follow:
            return False
    if first & second:
        return True
    if len(samples) > _MAX_GUESSED_COLUMNS:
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
    counts_columns = are_serial_numbers(first) and first[0] == "0"  # as pandas names columns
    if not counts_columns and any(map(is_number, first)):
        return
    sources, targets = parts.ends(network)
    degree = np.bincount(np.concatenate([sources, targets]))
    touches_no_other = (degree[sources] == 1) & (degree[targets] == 1)
    stands_out = touches_no_other[0] and touches_no_other[1:].mean() < 0.5
    if counts_columns and "weight" in columns:  # it also stands out as the only whole weight
        is_integer = pc.match_substring_regex(columns["weight"][1:_SAMPLE_ROWS], r"^\d+$")
        stands_out = stands_out or not pc.any(is_integer).as_py()
    if stands_out:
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


def _stated_direction(is_arc: NDArray[np.bool_] | None, grid: Grid, source: Source) -> bool | None:
    """Whether the file says that it is directed, in Gephi's column or in a comment; or None."""
    if is_arc is not None:
        source.inferred["direction"] = "as the column Type says"
        return bool(is_arc.any())
    for comment in grid.comments:
        snap = re.match(r"(?i)\s*# *(?P<negated>un)?directed graph", comment)
        konect = re.match(r"(?i)\s*% *(?P<negated>a)?sym\b", comment)
        if stated := snap or konect:
            source.inferred["direction"] = "as a comment says"
            return not stated["negated"] if snap else bool(stated["negated"])
    return None


def table_network(
    table: pa.Table, options: ReadOptions, locate: Locator, source: Source
) -> Network:
    """The network of an edge table that came from a file."""

    class FileAdapter(ArrowAdapter):
        """An adapter that owns its table, and names a row by its place in the file."""

        borrowed = False

        def row_name(self, row: int) -> str:
            return locate(row)

    graph_options = dataclasses.replace(options.graph_options, directed=bool(options.directed))
    adapter = FileAdapter(table, graph_options)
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
