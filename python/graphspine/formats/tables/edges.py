"""Reading an edge list by its description."""

from __future__ import annotations

import dataclasses
import functools
import re
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..._core.messages import Locator
from ..._graph import parts
from ..._graph.headers import find_ends
from ..._graph.numbering import Numbering
from ...network import Network
from ..cells import Grid, column_of
from ..edge_table import table_network
from ..numbers import numbers_if_lossless, with_exact_integers
from ..source import Source
from ..text import TEXT, as_text, joined, null_if_empty
from ..two_mode import with_prefix_as_mode
from .description import Description
from .header import stands_apart
from .labels import is_gephi_type
from .roles import cytoscape_ends


def read_edges(found: Description, grid: Grid) -> Network:
    """Return the network of an edge list, with the habits of Gephi, SNAP and KONECT."""
    source, options = grid.source, grid.source.options
    body = grid.columns(found.first_line, found.roles, found.decimal, edge_list=True)
    columns = {name: c for name, c in zip(found.names, body.cells, strict=True) if c is not None}
    ends = found.name_of("source") or "source", found.name_of("target") or "target"
    weight = found.name_of("weight")
    if "source" not in found.roles:
        in_names = cytoscape_ends({name: cells.to_pylist() for name, cells in columns.items()})
        columns = {end: pa.array(labels, TEXT) for end, labels in in_names.items()} | columns
    # Among weights, a repeated header would have been refused as no number.
    if found.header and weight is None:
        _warn_of_repeated_header(columns, body.locate, source)
    is_arc = gephi_arcs(columns)
    directed = options.directed
    if directed is None:
        directed = direction_in_comments(found) if is_arc is None else bool(is_arc.any())
        says = "a comment" if is_arc is None else "the column Type"
        source.inferred["direction"] = f"as {says} says"

    has_modes = is_konect_two_mode(found) or options.format == "twomode"
    has_modes = has_modes or (options.two_mode and _share_ids(found, columns, ends))
    table = {
        name: cells if name in (*ends, weight) else numbers_if_lossless(null_if_empty(cells))
        for name, cells in columns.items()
    }
    numbering = None
    if has_modes:  # Each column numbers its own nodes, so a prefix keeps them apart for now.
        table |= {end: joined(str(mode), table[end]) for mode, end in enumerate(ends, 1)}
    elif "source" in found.roles and len(labels := table[ends[0]].dictionary):
        numbers = (table[end].indices.to_numpy() for end in ends)
        numbering = Numbering(next(numbers), next(numbers), len(labels), labels, is_compact=True)
    settled = dataclasses.replace(
        options, directed=directed, source=ends[0], target=ends[1], weight=weight
    )
    network = table_network(pa.table(table), settled, body.locate, source, numbering)
    if weight is not None and (large := body.large_weights):
        exact = with_exact_integers(table[weight].to_numpy(), [*large], [*large.values()])
        network = parts.replace(network, edges=parts.edge_rows(network).replace({"weight": exact}))
    if has_modes:
        network = with_prefix_as_mode(network)
        source.inferred["layout"] += " of two modes, each numbered by itself"
    if options.header is None:
        _warn_of_first_row(network, found, source)
    if directed and is_arc is not None and is_arc.any() and not is_arc.all():
        return parts.with_reverse_arcs(network, ~is_arc)
    return network


def is_konect_two_mode(found: Description) -> bool:
    """Whether a comment says that each column numbers its own nodes."""
    return any(re.match(r"\s*% *bip\b", comment) for comment in found.sample.heading)


def _share_ids(found: Description, columns: dict[str, Any], ends: tuple[str, str]) -> bool:
    """Whether the ends are of two kinds, as persons and events are, and some id is in both."""
    if find_ends(ends) and found.header:
        return False
    first, second = (as_text(columns[end]).unique() for end in ends)
    shared = first.filter(pc.is_in(first, second)).to_pylist()
    return bool(shared) and bool(found.header or all(map(str.isdecimal, shared)))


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


def _warn_of_first_row(network: Network, found: Description, source: Source) -> None:
    """Warn if all the edges together show that the first row may be a header, or may be none."""
    first = [cell for cell in found.top.cells if cell]
    if not found.header:
        # pandas' names 0, 1, 2 also stand out as the only whole weight.
        weights = column_of([row for row in found.sample.rows if row.line > found.top.line], 2)
        is_only_whole = first == ["0", "1", "2"] and not any(map(str.isdecimal, weights))
        if not ((is_only_whole and len(weights) > 1) or stands_apart(first, *parts.ends(network))):
            return
        cause = f"may be a header, but was read as an edge from {first[0]!r} to {first[1]!r}"
    elif source.options.has_pairs and pc.index(network.nodes["label"], first[-1]).as_py() >= 0:
        cause = f"was taken as a header, though {first[-1]!r} is also a node"
    else:
        return
    remedy = "say which it is with {header=True} or {header=False}"
    source.warn(f"this row {cause}", remedy, place=found.top.place)


def gephi_arcs(columns: dict[str, Any]) -> NDArray[np.bool_] | None:
    """Return which rows Gephi's `Type` calls directed, or None. An empty one is if any other is."""
    for name, cells in columns.items():
        if is_gephi_type(name, cells):
            words = pc.utf8_lower(as_text(cells))
            is_arc = np.asarray(pc.equal(words, "directed"))
            return np.asarray(pc.not_equal(words, "undirected")) if is_arc.any() else is_arc
    return None


def direction_in_comments(found: Description) -> bool | None:
    """Return whether a comment of SNAP's or KONECT's calls the edges directed, if any speaks."""
    for comment in found.sample.heading:
        if snap := re.match(r"(?i)\s*# *(un)?directed graph", comment):
            return not snap[1]
        if konect := re.match(r"(?i)\s*% *(a)?sym\b", comment):
            return bool(konect[1])
    return None
