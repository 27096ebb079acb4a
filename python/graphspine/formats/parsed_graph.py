"""Building a network from a file that lists nodes by id, and edges by the ids of their ends."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._core.messages import Locator, quoted_list
from .._graph import parts
from .._graph.edges import Indices
from .._graph.headers import find_weight
from .._graph.labels import unique_labels
from .._graph.meaning import called
from .._graph.rows import EDGE_COLUMNS, NODE_COLUMNS, Rows, is_numeric
from .._graph.weights import choose_weight
from ..errors import InputError
from ..network import Network
from .numbers import is_missing, is_number, parse_weights, require_weights
from .source import Source
from .text import TEXT, null_if_empty, one_array, values_as_text


@dataclasses.dataclass(kw_only=True)
class ParsedGraph:
    """A file's nodes and edges as a reader found them, for `build_network`.

    A column of attributes is an Arrow array or a list. Labels and weights are still among them.
    """

    ids: Any  # of the nodes, as an Arrow array of strings
    source: Any  # the id at which each edge starts, likewise
    target: Any
    directed: NDArray[np.bool_] | bool  # for each edge, or for all
    locate_edge: Locator
    locate_node: Locator = "node {}".format
    nodes: dict[str, Any] = dataclasses.field(default_factory=dict)  # their attributes
    edges: dict[str, Any] = dataclasses.field(default_factory=dict)  # their attributes
    attributes: dict[str, Any] = dataclasses.field(default_factory=dict)  # of the graph itself
    default_weight: float | None = None  # of an edge without the attribute `weight`
    keep_ids: bool = True  # as an attribute, where the nodes have labels too


def build_network(parsed: ParsedGraph, source: Source) -> Network:
    """Choose the labels and the weights, and return the network.

    A node that only an edge mentions is added. Where arcs and edges mix, each edge becomes two
    arcs.
    """
    ids, nodes = _distinct_nodes(parsed, source)
    labels = _take_labels(ids, nodes, parsed.keep_ids)
    ends, undeclared = _number_ends(parsed, ids, source)
    node_rows = Rows.of({"label": labels, **_renamed_to_avoid(nodes, NODE_COLUMNS)})
    if len(undeclared):
        node_rows = node_rows.take_or_null(np.arange(len(ids) + len(undeclared)))
        node_rows = node_rows.replace({"label": pa.concat_arrays([one_array(labels), undeclared])})

    edges = dict(parsed.edges)
    columns: dict[str, Any] = {"source": ends[0], "target": ends[1]}
    name = _weight_attribute(edges, source)
    if name is not None:
        columns["weight"] = _weights(edges.pop(name), name, parsed, source)
    source.inferred["weights"] = "none" if name is None else f"the attribute {name!r}"
    edge_rows = Rows.of({**columns, **_renamed_to_avoid(edges, EDGE_COLUMNS)})
    has_arcs = bool(np.any(parsed.directed))
    network = Network(node_rows, edge_rows, directed=has_arcs, attributes=parsed.attributes)
    network = parts.with_meaning(network, called(name))
    mixes_arcs_and_edges = has_arcs and not np.all(parsed.directed)
    if mixes_arcs_and_edges and source.options.directed is not False:
        source.inferred["direction"] = "since arcs and edges mix; each edge became two arcs"
        return parts.with_reverse_arcs(network, ~np.asarray(parsed.directed))
    return network


def _renamed_to_avoid(columns: Mapping[str, Any], reserved: Collection[str]) -> dict[str, Any]:
    """Attributes under names that leave the reserved ones free: `source` becomes `source_`."""
    renamed = {}
    for name, values in columns.items():
        if name in reserved:
            while name in reserved or name in columns:
                name += "_"
        renamed[name] = values
    return renamed


def _distinct_nodes(parsed: ParsedGraph, source: Source) -> tuple[pa.Array, dict[str, Any]]:
    """The ids and attributes of the nodes, without any node that repeats an earlier id."""
    ids, nodes = one_array(parsed.ids), dict(parsed.nodes)
    if ids.null_count:
        row = pc.index(ids.is_null(), True).as_py()
        raise InputError("a node has no id", place=parsed.locate_node(row))
    is_first = pc.index_in(ids, ids).to_numpy() == np.arange(len(ids))
    if is_first.all():
        return ids, nodes
    repeat, *other_repeats = np.flatnonzero(~is_first).tolist()
    more = f", and {len(other_repeats):,} more such" if other_repeats else ""
    source.warn(
        f"passed over a second node with the id {ids[repeat].as_py()!r}{more}",
        place=parsed.locate_node(repeat),
    )
    if nodes:
        rows = Rows.of(nodes).take(np.flatnonzero(is_first))
        nodes = {name: rows.column(name) for name in nodes}
    return ids.filter(is_first), nodes


def _take_labels(ids: pa.Array, nodes: dict[str, Any], keep_ids: bool) -> Any:
    """Take the labels out of the attributes, and put the ids in if they say more."""
    has_labels = False
    if "label" in nodes:
        has_labels = null_if_empty(values_as_text(nodes["label"])).null_count < len(ids)
    if has_labels and "label_" in nodes and _same_text(nodes["label"], nodes["label_"]):
        # graphspine writes this for a network whose nodes have an attribute `label` of their own.
        del nodes["label"]
        return ids
    if has_labels:
        labels = values_as_text(nodes.pop("label"))
    elif "name" in nodes and pc.all(pc.match_substring_regex(ids, r"^n?\d+$")).as_py():
        labels = values_as_text(nodes.pop("name"))  # as igraph and Cytoscape write
        keep_ids = keep_ids and not are_row_numbers(ids)
    else:
        labels = ids
    nodes.pop("label", None)
    if pc.index(ids, "").as_py() < 0:  # else the empty label is a label like any other
        labels = null_if_empty(labels)
    labels = one_array(pc.coalesce(labels, ids))
    if keep_ids and not labels.equals(ids) and unique_labels(labels.to_pylist()) != ids.to_pylist():
        nodes.update(_renamed_to_avoid({"id": ids}, nodes))
    return labels


def _same_text(first: Any, second: Any) -> bool:
    return bool(one_array(values_as_text(first)).equals(one_array(values_as_text(second))))


def are_row_numbers(ids: Any) -> bool:
    """Whether ids only count from 0 or 1, perhaps after a letter, and so say nothing."""
    if ids.null_count:
        return False
    numbers = pc.ascii_ltrim(ids, "ne")  # as in n0 for a node and e0 for an edge
    rows = np.arange(len(ids))
    return any(
        pc.all(pc.equal(numbers, pa.array(rows + first).cast(TEXT))).as_py() is not False
        for first in (0, 1)
    )


def _number_ends(
    parsed: ParsedGraph, ids: pa.Array, source: Source
) -> tuple[list[Indices], pa.Array]:
    """The node numbers of the edges' ends, and the ids that only edges have, which come last."""
    columns = (parsed.source, parsed.target)
    rows = [pc.index_in(column, ids) for column in columns]
    unknown_ids = []
    for end, column, found in zip(("source", "target"), columns, rows, strict=True):
        if not found.null_count:
            continue
        blank = pc.and_(found.is_null(), pc.equal(column.fill_null(""), ""))
        if (row := pc.index(blank, True).as_py()) >= 0:
            ends = [each[row].as_py() or "" for each in columns]
            raise InputError(
                f"the edge from {ends[0]!r} to {ends[1]!r} has an empty {end}",
                "fill it in or drop the edge",
                place=parsed.locate_edge(row),
            )
        unknown_ids.append(one_array(column.filter(found.is_null())))
        first = pc.index(found.is_null(), True).as_py()
    undeclared = pa.concat_arrays([ids[:0], *unknown_ids]).unique()
    if len(undeclared):
        if len(ids):
            source.warn(
                f"edges lead to nodes that the file does not list, "
                f"which were added: {quoted_list(undeclared[:13].to_pylist())}",
                place=parsed.locate_edge(first),
            )
        rows = [pc.index_in(column, pa.concat_arrays([ids, undeclared])) for column in columns]
    return [np.asarray(found.to_numpy(), np.int32) for found in rows], undeclared


def _weight_attribute(edges: Mapping[str, Any], source: Source) -> str | None:
    """The attribute that `weight=` names, or else one of numbers with a usual name for weights."""
    asked = source.options.weight
    name = choose_weight(asked, edges)
    if name is None and asked is not None:
        name = find_weight([name for name, column in edges.items() if _holds_numbers(column)])
    return None if name is None else str(name)


def _holds_numbers(column: Any) -> bool:
    """Whether a column starts with numbers, though a file may declare them as text."""
    if not isinstance(column, list) and is_numeric(column):
        return bool(column.null_count < len(column))
    cells = [
        cell for cell in values_as_text(column[:100]).to_pylist() if cell and not is_missing(cell)
    ]
    return 2 * sum(map(is_number, cells)) > len(cells)


def _weights(column: Any, name: str, parsed: ParsedGraph, source: Source) -> Any:
    """The attribute of this name as numbers. Every edge must have one, or the default."""
    if parsed.default_weight is not None and name == "weight":
        column = null_if_empty(values_as_text(column)).fill_null(str(parsed.default_weight))
    if not isinstance(column, list) and is_numeric(column) and not column.null_count:
        weights = column.to_numpy()
    else:
        weights = parse_weights(values_as_text(column), parsed.locate_edge, source.options.decimal)
    require_weights(weights, parsed.locate_edge, "or {pass} {weight=None}")
    return weights
