"""GML, the Graph Modelling Language (Himsolt 1997)."""

from __future__ import annotations

import contextlib
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...network import Network
from ..attributes import first_values, group_by_key
from ..parsed_graph import ParsedGraph, are_row_numbers, build_network
from ..source import Source
from ..text import place_in_rows
from .tree import Items, Tree, parse_gml

# `graph [`, after any comments and the keys that describe the file.
OPENING = rb"(?i)(\s|#[^\r\n]*|(creator|version|comment)\s+(\"[^\"]*\"|\S+))*+graph\s*\["

# The columns for the parts of a drawing. Any other nested key is named as in `graphics.w`.
_DRAWING = {
    "graphics.x": "x",
    "graphics.y": "y",
    "graphics.z": "z",
    "graphics.fill": "color",
    "LabelGraphics.text": "label",
}
_MAX_LISTS = 100  # kinds of nested list, each of which costs a pass over the tree
# NetworkX puts this first, so that a list of one value is still a repeated key.
_LIST_MARK = "_networkx_list_start"


def read_gml(source: Source) -> Network:
    """The network of a `graph [ … ]`."""
    tree = parse_gml(source)
    structure = ("graph", "node", "edge")
    tree.names = [name.lower() if name.lower() in structure else name for name in tree.names]
    graphs = tree.children(np.array([-1]), "graph")[0]  # those at the top, which have no parent
    names = pc.coalesce(tree.value(graphs, "name"), tree.value(graphs, "label"))
    graph = np.array(tree.choose_graph(graphs, names, source)[:1])
    nodes, edges = (tree.children(graph, kind)[0] for kind in ("node", "edge"))
    tree.warn_of_others(nodes, {*tree.names} - {"graph"}, source)

    facts = _attributes(tree, graph, ("node", "edge", "directed", "multigraph"), source)
    directed = _directed_flags(tree, graph).fill_null(False)
    if len(edges):  # Gephi and Cytoscape state each edge's direction
        directed = _directed_flags(tree, edges).fill_null(directed[0])
    ids = tree.value(nodes, "id")
    parsed = ParsedGraph(
        ids=pc.coalesce(ids, tree.value(nodes, "label")),
        source=tree.value(edges, "source"),
        target=tree.value(edges, "target"),
        directed=np.asarray(directed),
        locate_edge=tree.locate(edges),
        locate_node=tree.locate(nodes),
        nodes=_attributes(tree, nodes, ("id", "graph"), source),
        edges=_attributes(tree, edges, ("source", "target", "directed"), source),
        attributes=first_values(facts),
        keep_ids=not are_row_numbers(ids),
    )
    is_gephis = parsed.attributes.get("Creator") == "Gephi" and "weight" not in parsed.edges
    if is_gephis and "value" in parsed.edges and source.options.weight == "weight":
        parsed.edges["weight"] = parsed.edges.pop("value")  # whatever other attributes are called
    if (labels := tree.value(nodes, "label")).null_count < len(nodes):
        parsed.nodes["label"] = labels  # as they were written, even if that is a bare 007
    return build_network(parsed, source)


def _directed_flags(tree: Tree, owners: Items) -> Any:
    """The key `directed` of each owner, or null."""
    words = pc.utf8_lower(tree.value(owners, "directed"))
    found = pc.index_in(words, pa.array(["0", "false", "1", "true"]))
    if (row := pc.index(pc.and_(words.is_valid(), found.is_null()), True).as_py()) >= 0:
        raise InputError(
            f"`directed` is 0 or 1, not {words[row].as_py()[:40]!r}", place=tree.locate(owners)(row)
        )
    return pc.greater_equal(found, 2)


def _attributes(
    tree: Tree, owners: Items, skipped: tuple[str, ...], source: Source
) -> dict[str, Any]:
    """A column for each key below these owners, going down a level of nesting at a time."""
    is_list = np.zeros(len(tree.parent) + 1, bool)
    is_list[tree.parent] = True
    columns: dict[str, Any] = {}
    # Each entry: the path so far, the lists that it leads to, and the owner of each.
    waiting = [("", owners, np.arange(len(owners)))]
    for prefix, lists, list_owners in waiting:
        children, position = tree.children(lists)
        for number, rows in group_by_key(pa.array(tree.name[children]), len(owners), source):
            name = prefix + tree.names[number]
            items = children[rows]
            item_owners = list_owners[position[rows]]
            nested = is_list[items]
            if name in skipped:
                continue
            if nested.any() and len(waiting) < _MAX_LISTS:
                waiting.append((f"{name}.", items[nested], item_owners[nested]))
            elif nested.any():
                line = tree.line[items[0]]
                source.warn(
                    f"passed over {name!r}, one of too many kinds of list", place=f"line {line}"
                )
            if not nested.all():
                source.check_expansion(8 * len(owners) * len(columns))
                column = _column(tree, items[~nested], item_owners[~nested], len(owners))
                short = _DRAWING.get(name, name)
                columns[name if short in columns else short] = column
    return columns


def _column(tree: Tree, items: Items, owner: Items, count: int) -> Any:
    """One key's values: numbers where they are bare, and a list where the key is repeated."""
    text = tree.text.take(items)
    quoted = tree.quoted[items] == 1
    values = None  # unless one Arrow type holds them all
    if quoted.all():
        values = text
    elif not quoted.any():
        values = _numbers(text)
    is_repeated = (np.diff(owner) == 0).any()
    if values is not None and not is_repeated:
        return place_in_rows(values, owner, count)
    found: list[list[Any]] = [[] for _ in range(count)]
    for row, word, is_text in zip(owner.tolist(), text.to_pylist(), quoted.tolist(), strict=True):
        found[row].append(word if is_text else _number(word))
    return [_value_or_list(each) for each in found]


def _value_or_list(values: list[Any]) -> Any:
    if len(values) > 1:
        return [value for value in values if value != _LIST_MARK]
    return values[0] if values else None


def _numbers(words: Any) -> Any | None:
    """Bare words as Arrow numbers, or None if that would change some."""
    for kind in (pa.int64(), pa.float64()):
        with contextlib.suppress(pa.ArrowInvalid):
            numbers = words.cast(kind)
            rounded = (
                kind == pa.float64()
                and pc.any(pc.match_substring_regex(words, r"^-?\d{16,}$")).as_py()
            )
            return None if rounded else numbers
    return None


def _number(word: str) -> int | float | str:
    """A bare word as a number, if it is one. Python takes 1_000 for one, and GML does not."""
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return word if "_" in word else kind(word)
    return word
