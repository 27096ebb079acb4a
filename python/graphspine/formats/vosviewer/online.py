"""The JSON files of VOSviewer Online."""

from __future__ import annotations

import itertools
import json
import math
import re
from typing import Any

import numpy as np
import pyarrow as pa

from ..._core.limits import require_memory
from ..._core.messages import quoted_list
from ..._graph import parts
from ..._graph.rows import arrow_text, columns_of, is_numeric, records_of
from ..._graph.signs import from_name
from ...errors import InputError
from ...network import Network
from ..losses import Losses, is_text, plain_weights
from ..output import Output
from ..parsed_graph import ParsedGraph
from ..source import Source
from ..text import TEXT, as_text, numbered_labels
from .strengths import TEXT_COLUMNS, strength_network

# Any JSON object, so that JSON of another kind gets the advice in `read_json`.
JSON_OPENING = rb'\s*+\{\s*"[^"]*"\s*:'

# The name of a column that JSON keeps inside an item's `weights` or `scores`.
_GROUPED = re.compile(r"(weight|score)<(.*)>", re.DOTALL)
_CLUSTER_NUMBERS = range(1, 1001)


def read_json(source: Source) -> Network:
    """Return the network that `network.items` and `network.links` describe."""
    require_memory("reading this file", 12 * len(source.utf8))
    try:
        document = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not valid JSON: {error.msg}", place=f"line {error.lineno}"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this JSON cannot be read: {error}") from None
    network = document.get("network") if isinstance(document, dict) else None
    if not isinstance(network, dict) or not {"items", "links"} & set(network):
        raise InputError(
            "this is JSON, but not VOSviewer's, which has network.items and network.links",
            "load other kinds yourself, as with networkx.node_link_graph, and pass the graph",
        )
    nodes, edges = (_columns(network, kind, source) for kind in ("items", "links"))
    item_count, link_count = (len(network.get(kind, [])) for kind in ("items", "links"))
    ids = _ids(nodes.pop("id")) if "id" in nodes else numbered_labels(item_count)
    ends = [_ids(edges.pop(name, [None] * link_count)) for name in ("source_id", "target_id")]
    if "strength" in edges:
        edges["weight"] = edges.pop("strength")
    info = document.get("info") if isinstance(document.get("info"), dict) else {}
    facts = {"name": info.get("title"), "description": info.get("description")}
    parsed = ParsedGraph(
        ids=ids,
        source=ends[0],
        target=ends[1],
        directed=False,
        locate_edge="link {}".format,
        locate_node="item {}".format,
        nodes=nodes,
        edges=edges,
        attributes={name: value for name, value in facts.items() if value},
        default_weight=1.0,
    )
    if network.get("clusters"):
        parsed.attributes["clusters"] = network["clusters"]
    return strength_network(parsed, source)


def _columns(network: dict[str, Any], kind: str, source: Source) -> dict[str, Any]:
    """The items or the links as columns, with `weights` and `scores` as `weight<…>` and so on."""
    records = network.get(kind, [])
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(f"network.{kind} must be a list of objects")
    for record, group in itertools.product(records, ("weight", "score")):
        if isinstance(record.get(f"{group}s"), dict):
            record.update(
                {f"{group}<{name}>": value for name, value in record.pop(f"{group}s").items()}
            )
    source.check_expansion(8 * len(records) * len({name for record in records for name in record}))
    return {str(arrow_text(name)): values for name, values in columns_of(records).items()}


def _ids(values: list[Any]) -> Any:
    return pa.array(list(map(arrow_text, values)), TEXT)


def write_json(network: Network, file: Output) -> None:
    """Write JSON for VOSviewer. Other numeric node attributes become scores."""
    losses = Losses(network, "VOSviewer's JSON")
    losses.direction()
    losses.labels()
    links = {"source_id": network.edges["source"], "target_id": network.edges["target"]}
    links = {name: (column.to_numpy() + 1).tolist() for name, column in links.items()}
    if network.weighted:
        strengths = plain_weights(network, losses).to_numpy()
        if (wrong := np.flatnonzero((strengths < 0) | np.isinf(strengths))).size:
            where = parts.edge_locator(network)(int(wrong[0]))
            raise InputError(
                f"VOSviewer needs strengths that are finite and "
                f"not negative, and this one is {strengths[wrong[0]]}",
                place=where,
            )
        links["strength"] = strengths.tolist()
        meaning = from_name(parts.meaning(network).handed_on(), strengths)
        if meaning.are_distances:
            losses.add("distances: it takes every weight for a strength")
        elif meaning.similarity != "inverse":
            losses.meaning()
    single = parts.merged(parts.replace(network, directed=False), "first")
    if parallel := network.number_of_edges() - single.number_of_edges():
        losses.add(f"{parallel:,} parallel edges, whose strengths are added up on reading")
    losses.attributes("edge", network.edges.column_names[3:])
    facts = network.attributes
    losses.graph_attributes(except_for=("clusters",))
    content = {
        "items": _items(network, losses),
        "links": list(records_of(links, network.number_of_edges())),
    }
    if "clusters" in facts:
        content["clusters"] = facts["clusters"]
    info = {
        key: str(facts[name])
        for key, name in (("title", "name"), ("description", "description"))
        if facts.get(name)
    }
    losses.warn()
    document: dict[str, Any] = {"network": content}
    if info:
        document["info"] = info
    file.write(json.dumps(document, default=str, separators=(",", ":")).encode() + b"\n")


def _items(network: Network, losses: Losses) -> list[dict[str, Any]]:
    """An object for each node, and a note of the attributes that VOSviewer has no place for."""
    labels = as_text(network.nodes["label"]).to_pylist()
    if "" in labels:
        losses.add("an empty label, which comes back as the item's number")
    items: list[dict[str, Any]] = [{"id": i, "label": label} for i, label in enumerate(labels, 1)]
    left_out, scores = [], []
    for name in network.nodes.column_names[1:]:
        column = network.nodes[name]
        values = column.to_pylist()
        has_right_type = is_text(column) if name in TEXT_COLUMNS else is_numeric(column)
        is_finite = all(math.isfinite(value) for value in values if isinstance(value, float))
        if name == "id" or not has_right_type or not is_finite:
            left_out.append(name)
            continue
        are_clusters = name == "cluster" and all(v is None or v in _CLUSTER_NUMBERS for v in values)
        if are_clusters or name in (*TEXT_COLUMNS, "x", "y"):
            group, key = None, name
        elif grouped := _GROUPED.fullmatch(name):
            group, key = f"{grouped[1]}s", grouped[2]
        else:
            group, key = "scores", name
            scores.append(name)
        for item, value in zip(items, values, strict=True):
            if value is not None:
                holder = item if group is None else item.setdefault(group, {})
                holder[key] = value
    losses.attributes("node", left_out)
    if scores:
        losses.add(f"{quoted_list(scores)} but as scores, such as 'score<{scores[0]}>'")
    return items
