"""What the GraphML and GEXF writers share."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._graph import notes, parts
from ..._graph.edges import Floats
from ..._graph.labels import unique_labels
from ..._graph.rows import is_numeric
from ...network import Network
from ..losses import Losses, is_text, plain_weights
from ..text import TEXT, as_text, null_if_empty
from .escapes import EMPTY, xml_text

GEPHI_RADIUS = 10  # of a node that has no size


@dataclasses.dataclass
class XmlColumns:
    """A network as XML holds it. Ids and labels are escaped; the attributes are not yet."""

    ids: Any
    labels: Any | None  # None where the ids say it all
    source: Any
    target: Any
    weights: Any | None
    nodes: dict[str, Any]
    edges: dict[str, Any]
    note: str  # on the weights, or empty


def xml_columns(network: Network, losses: Losses) -> XmlColumns:
    """Take a network apart. A node's id is its label, made unique, as NetworkX expects."""
    labels = as_text(network.nodes["label"]).fill_null("None").combine_chunks()
    nodes = {name: network.nodes[name] for name in network.nodes.column_names if name != "label"}
    edges = {name: network.edges[name] for name in network.edges.column_names[3:]}
    ids = labels
    shown = None  # the labels to write, if the ids do not suffice
    if len(labels.unique()) < len(labels):
        ids = pa.array(unique_labels(labels.to_pylist()), TEXT)
        shown = labels
    elif "label_" in nodes and pc.any(pc.not_equal(as_text(nodes["label_"]), "")).as_py():
        shown = as_text(nodes["label_"])  # their attribute `label`, which other programs show
    elif "name" in nodes:  # which would otherwise be taken for the label
        shown = labels
    losses.labels()
    losses.types(parts.node_rows(network), nodes, _has_xml_type)
    losses.types(parts.edge_rows(network), edges, _has_xml_type)
    losses.mistaken_for_weights(edges)
    ids = null_if_empty(xml_text(ids)).fill_null(EMPTY)
    source, target = (ids.take(ends) for ends in parts.ends(network))
    weights = plain_weights(network, losses) if network.weighted else None
    return XmlColumns(
        ids=ids,
        labels=None if shown is None else xml_text(shown),
        source=source,
        target=target,
        weights=weights,
        nodes=nodes,
        edges=edges,
        note=notes.as_text(found) if (found := parts.notes(network)) else "",
    )


def spacing_for_gephi(points: Floats, radius: float = GEPHI_RADIUS) -> float:
    """Return the factor for positions at which nine in ten nodes of this radius touch no other."""
    from scipy.spatial import KDTree

    distinct = np.unique(points[np.isfinite(points).all(axis=1)], axis=0)
    if len(distinct) < 2:
        return 1.0
    nearest = KDTree(distinct).query(distinct, k=[2])[0]
    return float(2.5 * radius / np.clip(np.quantile(nearest, 0.1), 1e-9, None))


def _has_xml_type(column: Any) -> bool:
    return xml_type(column) != "string" or is_text(column)


def xml_type(column: Any) -> str:
    """The name that both formats have for a column's type."""
    if pa.types.is_boolean(column.type):
        return "boolean"
    if is_numeric(column):
        return "long" if pa.types.is_integer(column.type) else "double"
    return "string"
