"""The JSON files of VOSviewer Online."""

from __future__ import annotations

import html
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
# VOSviewer takes a label for HTML. A file with this key has escaped those that need it.
_ESCAPED = "graphspine_escaped_labels"
# It also makes a number, or nothing, of such a label. Most numbers still look the same then.
_CONVERTED = re.compile(r"(?i)\s*([-+]?[\d.]+(e[-+]?\d+)?|0[box][\da-f]+|null|nan)\s*")
_SAME_AS_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,14}|-?(0|[1-9][0-9]{0,7})\.[0-9]{0,5}[1-9]")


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
    if document.get(_ESCAPED) is True and "label" in nodes:
        nodes["label"] = [html.unescape(t) if isinstance(t, str) else t for t in nodes["label"]]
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
        if (strengths == 0).any():
            losses.add("links of strength 0: it takes those for 1")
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
    labels = as_text(network.nodes["label"]).to_pylist()
    shown = [label and _as_html(label) for label in labels]
    content = {
        "items": _items(network, shown, losses),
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
    if shown != labels:
        document[_ESCAPED] = True
    if info:
        document["info"] = info
    file.write(json.dumps(document, default=str, separators=(",", ":")).encode() + b"\n")


def _as_html(label: str) -> str:
    """A label that VOSviewer draws as it is. Most stay the same, since its panel shows them raw."""
    if "<" in label or html.unescape(label) != label:
        return html.escape(label, quote=False)
    if _CONVERTED.fullmatch(label) and not _SAME_AS_NUMBER.fullmatch(label):
        return re.sub(r"\S", lambda first: f"&#{ord(first[0])};", label, count=1)
    return label


def _items(network: Network, labels: list[str], losses: Losses) -> list[dict[str, Any]]:
    """An object for each node, and a note of the attributes that VOSviewer has no place for."""
    if "" in labels:
        losses.add("an empty label, which comes back as the item's number")
    items: list[dict[str, Any]] = [{"id": i, "label": label} for i, label in enumerate(labels, 1)]
    columns = {}
    for name in network.nodes.column_names[1:]:
        column = network.nodes[name]
        values = column.to_pylist()
        has_right_type = is_text(column) if name in TEXT_COLUMNS else is_numeric(column)
        is_finite = all(math.isfinite(value) for value in values if isinstance(value, float))
        if name != "id" and has_right_type and is_finite:
            columns[name] = values
    losses.attributes("node", [n for n in network.nodes.column_names[1:] if n not in columns])
    renamed = {}
    for name, values in columns.items():
        group, key = _place_of(name, columns)
        if group is not None and name != f"{group}<{key}>":
            renamed[name] = f"{group}<{key}>"
        for item, value in zip(items, values, strict=True):
            if value is not None:
                (item if group is None else item.setdefault(f"{group}s", {}))[key] = value
    if renamed:
        losses.add(
            f"{quoted_list(renamed)} but as scores, such as {next(iter(renamed.values()))!r}"
        )
    return items


def _place_of(name: str, columns: dict[str, list[Any]]) -> tuple[str | None, str]:
    """Where VOSviewer Online accepts a column: under a key of its own, or of the weights or scores.

    It refuses a file with a gap in a position or a weight, or with all items in one place.
    """
    values = columns[name]
    if name in ("x", "y"):
        axes = [columns[axis] for axis in "xy" if axis in columns]
        are_apart = len(values) < 2 or len(set(zip(*axes, strict=True))) > 1
        if are_apart and not any(None in axis for axis in axes):
            return None, name
    are_clusters = name == "cluster" and all(v is None or v in _CLUSTER_NUMBERS for v in values)
    if are_clusters or name in TEXT_COLUMNS:
        return None, name
    group, key = grouped.groups() if (grouped := _GROUPED.fullmatch(name)) else ("score", name)
    # It takes any key with one of these words for that kind, unless the word is in capitals.
    words = [] if key == "cluster" else ["[cC]luster"]
    if not all(value is not None and value >= 0 for value in values):
        group, words = "score", [*words, "[wW]eight"]
    return group, re.sub("|".join(words), lambda word: word[0].upper(), key)
