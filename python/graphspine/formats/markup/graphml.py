"""GraphML (Brandes et al. 2002), as Gephi, yEd, Cytoscape, igraph, OSMnx and NetworkX write it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._graph.note_places import KEY
from ..._graph.rows import Rows, is_numeric
from ...network import Network
from ..attributes import as_declared, coalesced, first_value_per_row, first_values, group_by_key
from ..losses import Losses
from ..numbers import numbers_if_lossless
from ..output import Output
from ..parsed_graph import ParsedGraph, are_row_numbers, build_network
from ..source import Source
from ..text import joined, null_if_empty, place_in_rows, write_lines
from .escapes import xml_string, xml_text
from .tree import BEFORE_XML_ROOT, Items, Tree, hex_colors, parse_xml
from .writing import xml_columns, xml_type

OPENING = BEFORE_XML_ROOT + b"graphml"

# yEd puts a group's label six levels below its node.
_YED_DEPTH = 6


class _Key(NamedTuple):
    """The declaration of an attribute."""

    id: str
    domain: str  # what has the attribute: "node", "edge", "graph" or "all"
    name: str
    kind: str | None
    default: str | None
    is_drawing: bool  # it holds yEd's own elements, and no value


def read_graphml(source: Source) -> Network:
    """The network of a graph with all the graphs nested in it."""
    tree = parse_xml(source, "graphml")
    keys = _keys(tree)
    outermost = tree.children(np.array([0]), "graph")[0]
    start, end = tree.choose_graph(outermost, tree.value(outermost, "@id"), source)
    graphs = tree.named("graph")
    graphs = graphs[(graphs >= start) & (graphs < end)]
    nodes, node_graph = tree.children(graphs, "node")
    edges, edge_graph = tree.children(graphs, "edge")
    known = ("node", "edge", "graph", "data", "key", "desc")
    tree.warn_of_others(np.sort(np.concatenate([graphs, nodes, edges])), known, source)

    parsed = ParsedGraph(
        ids=tree.value(nodes, "@id"),
        source=tree.value(edges, "@source"),
        target=tree.value(edges, "@target"),
        directed=_directions(tree, graphs, edges, edge_graph),
        locate_edge=tree.locate(edges),
        locate_node=tree.locate(nodes),
        nodes=_attributes(tree, nodes, "node", keys, source),
        edges=_attributes(tree, edges, "edge", keys, source),
    )
    parsed.attributes = first_values(_attributes(tree, graphs[:1], "graph", keys, source))
    _add_structure(tree, parsed, nodes, graphs[node_graph], edges)
    _add_drawing(tree, parsed, nodes, edges, source)
    if "crs" in parsed.attributes:  # OSMnx declares every attribute as text
        for columns in (parsed.nodes, parsed.edges):
            columns.update(
                {name: numbers_if_lossless(c) for name, c in columns.items() if _is_string(c)}
            )
    return build_network(parsed, source)


def _is_string(column: Any) -> bool:
    return not isinstance(column, list) and pa.types.is_large_string(column.type)


def _keys(tree: Tree) -> list[_Key]:
    """The declarations of all the attributes in the file."""
    items = tree.named("key")
    keys = []
    for item, default in zip(items, tree.value(items, "default").to_pylist(), strict=True):
        fields = tree.fields(item)
        id = fields.get("id", "")
        key = _Key(
            id=id,
            domain=fields.get("for", "all"),
            name=fields.get("attr.name", id),
            kind=fields.get("attr.type", "string"),
            default=default or None,
            is_drawing="yfiles.type" in fields,
        )
        keys.append(key)
    return keys


def _directions(tree: Tree, graphs: Items, edges: Items, edge_graph: Items) -> Any:
    """Whether each edge is an arc; or without edges, whether the graph is directed."""
    defaults = [
        (text or "").strip().lower() for text in tree.value(graphs, "@edgedefault").to_pylist()
    ]
    # A nested graph that says nothing is like the outermost.
    by_graph = np.array([(default or defaults[0]) == "directed" for default in defaults])
    if not len(edges):
        return bool(by_graph[0])
    directed = by_graph[edge_graph]
    for name, arc, edge in (("@type", "directed", "undirected"), ("@directed", "true", "false")):
        stated, position = tree.children(edges, name)
        words = pc.utf8_lower(pc.utf8_trim_whitespace(tree.text.take(stated)))
        directed[position[np.asarray(pc.is_in(words, pa.array([arc, "1"])))]] = True
        directed[position[np.asarray(pc.is_in(words, pa.array([edge, "0"])))]] = False
    return directed


def _attributes(
    tree: Tree, owners: Items, domain: str, keys: list[_Key], source: Source
) -> dict[str, Any]:
    """The <data> of these nodes, edges or graphs, as a column for each attribute."""
    # Some programs use one id in several domains, and some declare the wrong domain.
    own = {key.id: key for key in keys if key.domain in (domain, "all")}
    declared = {**{key.id: key for key in keys}, **own}
    data, position = tree.children(owners, "data")
    texts = {}
    for id, rows in group_by_key(tree.value(data, "@key").fill_null("data"), len(owners), source):
        key = declared.get(id) or _Key(id, domain, id, None, None, False)
        if not key.is_drawing:
            values = tree.text.take(data[rows])
            if not pc.max(pc.binary_length(values)).as_py():  # it may hold elements instead
                tree.warn_of_others(data[rows], (), source)
            texts[key] = first_value_per_row(values, position[rows], len(owners), key.name, source)
    with_default = [key for key in own.values() if key.default is not None and not key.is_drawing]
    source.check_expansion(len(owners) * sum(8 + len(key.default or "") for key in with_default))
    for key in with_default:
        texts.setdefault(key, pa.nulls(len(owners), pa.large_string()))
    columns: dict[str, Any] = {}
    # NetworkX declares a key for each type that an attribute's values have.
    for key, text in texts.items():
        column = as_declared(text, key.kind, key.name, source)
        columns[key.name] = coalesced(columns[key.name], column) if key.name in columns else column
    for key in with_default:
        default = pa.repeat(pa.scalar(key.default, pa.large_string()), len(owners))
        columns[key.name] = coalesced(
            columns[key.name], as_declared(default, key.kind, key.name, source)
        )
    description = tree.value(owners, "desc")
    if description.null_count < len(owners):
        columns.setdefault("description", description)
    return columns


def _add_structure(
    tree: Tree, parsed: ParsedGraph, nodes: Items, graphs: Items, edges: Items
) -> None:
    """Add the id of each node's group, given the graph that it is in, and the edges' ids."""
    groups = tree.parent[graphs]
    position = np.minimum(np.searchsorted(nodes, groups), len(nodes) - 1)
    if (nested := nodes[position] == groups).any():
        parsed.nodes.setdefault("parent", parsed.ids.take(pa.array(position, mask=~nested)))
    ids = tree.value(edges, "@id")
    if ids.null_count < len(edges) and not are_row_numbers(ids):
        parsed.edges.setdefault("id", ids)


def _add_drawing(
    tree: Tree, parsed: ParsedGraph, nodes: Items, edges: Items, source: Source
) -> None:
    """Add `label`, `x`, `y`, `color` and `shape_type` from yEd's elements and Gephi's r, g, b."""

    def drawn(owners: Items, element: str, field: str | None = None) -> Any:
        items, owner = tree.within(owners, element, _YED_DEPTH)
        values = null_if_empty(tree.text.take(items) if field is None else tree.value(items, field))
        given = np.asarray(values.is_valid())
        return place_in_rows(values.filter(given), owner[given], len(owners))

    def measure(field: str) -> Any:
        text = drawn(nodes, "Geometry", f"@{field}")
        column = as_declared(text, "double", field, source)
        return column if is_numeric(column) else pa.nulls(len(nodes), pa.float64())

    found_for_nodes = {
        "label": pc.coalesce(drawn(nodes, "NodeLabel"), drawn(nodes, "Label.Text")),
        # yEd gives the corner of a node's box.
        "x": pc.add(measure("x"), pc.divide(measure("width").fill_null(0), 2)),
        "y": pc.add(measure("y"), pc.divide(measure("height").fill_null(0), 2)),
        "color": drawn(nodes, "Fill", "@color"),
        "shape_type": drawn(nodes, "Shape", "@type"),
    }
    found_for_edges = {
        "label": drawn(edges, "EdgeLabel"),
        "color": drawn(edges, "LineStyle", "@color"),
    }
    for columns, found in ((parsed.nodes, found_for_nodes), (parsed.edges, found_for_edges)):
        channels = [columns.get(channel, []) for channel in "rgb"]
        if all(not isinstance(c, list) and pa.types.is_integer(c.type) for c in channels):
            found["color"] = hex_colors(*channels)
        for name, column in found.items():
            if column.null_count < len(column):
                columns.setdefault(name, column)


def write_graphml(network: Network, file: Output) -> None:
    """Write GraphML, a block of lines at a time."""
    losses = Losses(network, "GraphML")
    xml = xml_columns(network, losses)
    attributes = network.attributes | ({KEY: xml.note} if xml.note else {})
    facts = Rows.of({str(name): [value] for name, value in attributes.items()})
    losses.types(facts, facts.names, lambda column: True)
    losses.warn()
    keys: list[str] = []

    def declare(domain: str, name: str, kind: str, text: Any) -> Any:
        """Add a key, and return the pieces of a line that give its values."""
        id = f"d{len(keys)}"
        keys.append(
            f'<key id="{id}" for="{domain}" attr.name="{xml_string(name)}" attr.type="{kind}"/>\n'
        )
        opening = f'<data key="{id}">'
        return [joined(opening, text, "</data>")] if text.null_count else [opening, text, "</data>"]

    def data(domain: str, columns: dict[str, Any]) -> list[Any]:
        return [
            piece
            for name, column in columns.items()
            for piece in declare(domain, name, xml_type(column), xml_text(column))
        ]

    graph_data = data("graph", {name: facts.table[name] for name in facts.names})
    label = [] if xml.labels is None else declare("node", "label", "string", xml.labels)
    node_data = label + data("node", xml.nodes)
    weights = {} if xml.weights is None else {"weight": xml.weights}
    edge_data = data("edge", weights | xml.edges)
    file.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n{"".join(keys)}'
        f'<graph edgedefault="{"directed" if network.directed else "undirected"}">\n'.encode()
    )
    if graph_data:
        write_lines(file, *graph_data)
    write_lines(file, '<node id="', xml.ids, '">', *node_data, "</node>")
    edge_tag = ['<edge source="', xml.source, '" target="', xml.target, '">']
    write_lines(file, *edge_tag, *edge_data, "</edge>")
    file.write(b"</graph>\n</graphml>\n")
