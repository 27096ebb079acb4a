"""Reading rows of cells as an edge list."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import itertools
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._core.limits import MAX_SIZE
from ..._core.messages import Locator
from ..._graph import parts
from ..._graph.numbering import Numbering
from ..._messages import Phrase
from ..._prepared.carried import network_with_meaning
from ..._prepared.input_warnings import warn_if_arcs
from ...adapters.tables import ArrowAdapter
from ...errors import InputError, LimitError, amended
from ...network import Network
from ..cells import BLANKS, Grid, Role, Row, TextGrid, columns_from_rows, row_locator
from ..cells.comments import passed_over
from ..formulas import unescape_formulas
from ..numbers import (
    have_decimal_comma,
    is_number,
    numbers_if_lossless,
    parse_weights,
    require_weights,
)
from ..options import ReadOptions
from ..source import Source
from ..text import as_text, joined, null_if_empty
from .faults import warn_of_thousands
from .header import NO_ROWS, Columns, starts_as_comment
from .labels import are_serial_numbers
from .roles import SAMPLE_ROWS, ends_and_weight, is_gephi_type, with_cytoscape_ends

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's
_OTHER_READINGS = (
    "if the first row names the columns, {pass} {header=True}",
    "if each row is a node and its neighbours, {pass} {format=adjlist}",
    "if it is a node, a relation and nodes, {pass} {format=sif}",
)


def read_edges(found: Columns, grid: Grid, source: Source) -> Network:
    """Return the network of an edge list. Labels stay text, exactly as typed."""
    options, width = source.options, len(found.names)

    doubted: list[Row] = []  # the first comment that may be an edge

    def body() -> Iterator[Row]:
        for row in grid.rows():
            if row.line < found.first_line:
                continue
            if not _is_comment(row, width):
                yield row
            elif not doubted and _may_be_an_edge(row, grid):
                doubted.append(row)
                source.warn(
                    passed_over(row.cells[0]),
                    Phrase("if they are data, give them {} cells like the others", width),
                    place=f"{grid.unit} {row.line}",
                )

    locate = row_locator(body, grid.unit)
    source.inferred.update(layout="edge list", header=found.header or "none")
    try:
        first_rows = itertools.islice(body(), SAMPLE_ROWS)
        sample = _columns_by_name(found.names, columns_from_rows(first_rows, width, grid.unit))
        cells = _read_in_bulk(found, sample, grid, options)
        if cells and isinstance(grid, TextGrid):
            row_count = max(len(column) for column in cells if column is not None)
            locate = _counting_locator(grid, found.first_line, row_count, locate)
        columns = _columns_by_name(
            found.names, cells or columns_from_rows(body(), width, grid.unit)
        )
        if found.header is None:
            _refuse_interactions(sample, locate)
        network = _network(columns, sample, locate, grid, source)
    except InputError as error:
        layout_was_guessed = found.header is None and options.format != "edgelist"
        names_an_option = any(remedy.settings for remedy in error.message.remedies)
        if layout_was_guessed and not names_an_option and not isinstance(error, LimitError):
            raise amended(error, *_OTHER_READINGS) from None
        raise
    # Among weights, a repeated header would have been refused as no number.
    if found.header is not None and not network.weighted:
        _warn_of_repeated_header(columns, locate, source)
    if found.header is None and options.header is None:
        _warn_of_possible_header(network, sample, locate, source)
    return network


def _is_comment(row: Row, width: int) -> bool:
    """Whether a row that starts as `#tag` does is a comment, since it does not fit the columns."""
    fits = 1 < len(row.cells) <= width <= row.width  # it may end in empty cells
    return starts_as_comment(row) and not fits


def _may_be_an_edge(comment: Row, grid: Grid) -> bool:
    """Whether a comment has several cells. Where blanks separate them, any sentence has."""
    return len(comment.cells) > 1 and grid.separator != BLANKS


def _read_in_bulk(
    found: Columns, sample: dict[str, Any], grid: Grid, options: ReadOptions
) -> list[Any] | None:
    """All the columns, with the ends numbered and the weights parsed; or None if that fails."""
    if found.first_line == NO_ROWS:
        return None
    roles: dict[str, Role] = dict.fromkeys(sample, "text")
    decimal_comma = False
    if with_cytoscape_ends(sample, options) is sample:
        with contextlib.suppress(InputError):  # a faulty row comes first, and then this again
            (source, target), weight = ends_and_weight(sample, options)
            if source != target:
                roles[source], roles[target] = "source", "target"
            if weight is not None:
                roles[weight] = "weight"
                decimal_comma = have_decimal_comma(
                    sample[weight], options.decimal, prefer_comma=grid.prefer_comma
                )
    if not roles:
        return None
    by_position = [roles.get(name, "unused") for name in found.names]
    return grid.table(found.first_line, by_position, decimal_comma=decimal_comma)


def _counting_locator(grid: TextGrid, first_line: int, rows: int, otherwise: Locator) -> Locator:
    """A locator that need not split the text again, if the rows take one line each."""

    def locate(row: int) -> str:
        is_line_for_row = row > SAMPLE_ROWS and grid.last_line == first_line + rows - 1
        return f"line {first_line + row}" if is_line_for_row else otherwise(row)

    return locate


def _columns_by_name(names: list[str], cells: list[Any]) -> dict[str, Any]:
    """The columns that have a name. No two may have the same."""
    columns: dict[str, Any] = {}
    for name, column in zip(names, cells, strict=True):
        if name in columns:
            raise InputError(f"two columns are named {name!r}", "rename one")
        if name:  # a column without a name is an index
            columns[name] = column
    return columns


def _network(
    columns: dict[str, Any], sample: dict[str, Any], locate: Locator, grid: Grid, source: Source
) -> Network:
    """The network of named columns, with the conventions of Gephi, SNAP and KONECT.

    `sample` holds their first rows as text.
    """
    options = source.options
    if with_cytoscape_ends(sample, options) is not sample:
        columns = with_cytoscape_ends(columns, options)
        sample = {name: cells[:SAMPLE_ROWS] for name, cells in columns.items()}
    ends, weight = ends_and_weight(sample, options)
    table: dict[str, Any] = {}
    exact_weights = None  # Python integers, which Arrow cannot hold
    for name, cells in columns.items():
        if name in ends:
            table[name] = _relabelled(cells, _as_typed)
        elif name != weight:
            table[name] = numbers_if_lossless(_as_typed(cells))
        elif pa.types.is_floating(cells.type):
            table[name] = cells
        else:
            weights = parse_weights(cells, locate, options.decimal, prefer_comma=grid.prefer_comma)
            require_weights(weights, locate)
            if weights.dtype == object:
                exact_weights = weights
                weights = weights.astype(np.float64)
            table[name] = weights
    if weight is not None:
        warn_of_thousands(sample[weight].to_pylist(), grid, source)
    is_arc = _gephi_arcs(columns, sample)
    stated = _stated_direction(is_arc, grid, source)
    directed = stated if options.directed is None else options.directed
    two_mode = any(re.match(r"\s*% *bip\b", comment) for comment in grid.comments)
    if two_mode:  # KONECT numbers each mode from 1, so a prefix keeps them apart for now
        for mode, end in enumerate(ends, 1):
            table[end] = _relabelled(table[end], functools.partial(_prefixed, str(mode)))
    settled = dataclasses.replace(
        options, directed=directed, source=ends[0], target=ends[1], weight=weight
    )
    numbering = None if two_mode else _ready_numbering(columns[ends[0]], *map(table.get, ends))
    network = table_network(pa.table(table), settled, locate, source, numbering)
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


def _ready_numbering(as_read: Any, source: Any, target: Any) -> Numbering | None:
    """The numbers that the ends were given as they were read, unless their labels have changed."""
    if not pa.types.is_dictionary(as_read.type) or not source.dictionary.equals(as_read.dictionary):
        return None
    labels = source.dictionary
    numbers = source.indices.to_numpy(), target.indices.to_numpy()
    return Numbering(*numbers, len(labels), labels, is_compact=True) if len(labels) else None


def _as_typed(cells: Any) -> Any:
    """Strings without the marks that keep a spreadsheet from running them, and null if empty."""
    return unescape_formulas(null_if_empty(cells))


def _prefixed(prefix: str, labels: Any) -> Any:
    return pc.if_else(labels.is_valid(), joined(prefix, labels), None)


def _relabelled(end: Any, change: Callable[[Any], Any]) -> Any:
    """A column of ends with its labels changed. Of a dictionary, each is changed only once."""
    if not pa.types.is_dictionary(end.type):
        return change(end)
    return pa.DictionaryArray.from_arrays(end.indices, change(end.dictionary), safe=False)


def _with_prefix_as_mode(network: Network) -> Network:
    """The network with the first character of each label moved to the attribute `mode`."""
    prefixed = network.nodes["label"]
    modes = pc.utf8_slice_codeunits(prefixed, 0, 1).cast(pa.int64())
    labels = pc.utf8_slice_codeunits(prefixed, 1)
    nodes = parts.node_rows(network).replace({"label": labels, "mode": modes})
    return parts.replace(network, nodes=nodes)


def _refuse_interactions(sample: dict[str, Any], locate: Locator) -> None:
    """Refuse SIF under another name, where rows such as `1 pp 2` would pass for weighted edges."""
    if len(sample) < 3 or len(sample["source"]) < 2:
        return
    first, middle, last = (set(c.to_pylist()) for c in list(sample.values())[:3])
    if middle <= _INTERACTIONS and not middle & first and first & last:
        raise InputError(
            "the middle column names a relation", "{pass} {format=sif}", place=locate(0)
        )


def _warn_of_repeated_header(columns: dict[str, Any], locate: Locator, source: Source) -> None:
    """Warn of a header among the rows, as where files were joined end to end."""
    for name, cells in columns.items():
        if pa.types.is_dictionary(cells.type) and pc.index(cells.dictionary, name).as_py() < 0:
            return
    repeats = functools.reduce(pc.and_, (pc.equal(cells, name) for name, cells in columns.items()))
    if (row := pc.index(repeats, True).as_py()) >= 0:
        source.warn(
            "this row repeats the header, and was read as an edge",
            "delete it if it is none",
            place=locate(row),
        )


def _warn_of_possible_header(
    network: Network, sample: dict[str, Any], locate: Locator, source: Source
) -> None:
    """Warn if the first row was taken as an edge, though it is unlike the others."""
    if network.number_of_edges() < 3:
        return
    first = [cells[0].as_py() for cells in sample.values()]
    counts_columns = are_serial_numbers(first) and first[0] == "0"  # as pandas names columns
    if not counts_columns and any(map(is_number, first)):
        return
    sources, targets = parts.ends(network)
    degree = np.bincount(np.concatenate([sources, targets]))
    touches_no_other = (degree[sources] == 1) & (degree[targets] == 1)
    stands_out = touches_no_other[0] and touches_no_other[1:].mean() < 0.5
    if counts_columns and "weight" in sample:  # it also stands out as the only whole weight
        is_integer = pc.match_substring_regex(sample["weight"][1:], r"^\d+$")
        stands_out = stands_out or not pc.any(is_integer).as_py()
    if stands_out:
        source.warn(
            f"this row may be a header, but was read as an edge from {first[0]!r} to {first[1]!r}",
            "say which it is with {header=True} or {header=False}",
            place=locate(0),
        )


def _gephi_arcs(columns: dict[str, Any], sample: dict[str, Any]) -> NDArray[np.bool_] | None:
    """Which rows Gephi's `Type` column calls directed, if there is such a column.

    A row that leaves it empty is an arc if any other is.
    """
    for name, first_cells in sample.items():
        if is_gephi_type(name, first_cells) and is_gephi_type(name, columns[name]):
            cells = as_text(columns[name])
            words = pc.unique(cells)
            arc_words = [word for word in words.to_pylist() if word.lower() == "directed"]
            arc_words += [""] if arc_words else []
            return np.asarray(pc.is_in(cells, pa.array(arc_words, words.type)))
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
    table: pa.Table,
    options: ReadOptions,
    locate: Locator,
    source: Source,
    numbering: Numbering | None = None,
) -> Network:
    """The network of an edge table that came from a file, whose ends may be numbered already."""

    class FileAdapter(ArrowAdapter):
        """An adapter that owns its table, and names a row by its place in the file."""

        borrowed = False

        def row_name(self, row: int) -> str:
            return locate(row)

        def numbered_ends(self) -> Numbering:
            return numbering or super().numbered_ends()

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
    return network_with_meaning(adapter)
