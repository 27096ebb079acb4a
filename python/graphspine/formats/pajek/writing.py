"""Writing Pajek files.

A .net file keeps to what NetworkX and igraph also read: one section of links, with modes,
relations and times as parameters. A .paj project uses Pajek's own notation for those, and holds
numeric node attributes as partitions and vectors.
"""

from __future__ import annotations

import re
import sys
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._graph import notes, parts
from ..._graph.rows import is_numeric
from ...errors import warn
from ...network import Network
from ..losses import Losses, is_text, plain_weights
from ..numbers import numbers_if_lossless
from ..output import Output
from ..text import TEXT, as_text, escaped, joined, scalar_columns, write_lines

_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
# Pajek's own parameters whose values must be numbers.
_VERTEX_NUMBERS = ("x_fact", "y_fact", "s_size", "phi", "r", "q", "bw", "la", "lr", "lphi", "fos")
_LINK_NUMBERS = (
    *("w", "s", "ap", "lp", "lr", "lphi", "la", "fos"),
    *("h1", "h2", "a1", "a2", "k1", "k2"),
)


# igraph takes a vertex's first unknown word for its shape, so parameters need a shape before
# them. Pajek's default serves, in a spelling that the note tells our reader to ignore.
NO_SHAPE = "Ellipse"
NO_SHAPE_NOTE = b"% The shape Ellipse, with a capital, stands for none."

NOTE_START = b"% graphspine: "
_NOTE_WITNESSES = 8  # few, so that the line is short enough for any program


def write_net(network: Network, file: Output) -> None:
    """Write a .net file."""
    nodes, edges = _columns(network)
    vertices = _vertex_pieces(file, nodes, project=False)
    _write_note(network, file)
    file.write(b"*Vertices %d\n" % network.number_of_nodes())
    write_lines(file, *vertices)
    file.write(b"*Arcs\n" if network.directed else b"*Edges\n")
    write_lines(file, *_link_pieces(edges, project=False))


def write_project(network: Network, file: Output) -> None:
    """Write a .paj project."""
    nodes, edges = _columns(network)
    size = network.number_of_nodes()
    first_mode_size = _take_first_mode_size(nodes)
    vectors = _take_vectors(nodes)
    vertices = _vertex_pieces(file, nodes, project=True)
    _write_note(network, file)
    file.write(f"*Network {_quoted_text(network.attributes.get('name', ''))}\n".encode())
    sizes = f"{size} {first_mode_size}" if first_mode_size else f"{size}"
    file.write(f"*Vertices {sizes}\n".encode())
    write_lines(file, *vertices)
    keyword = "*Arcs" if network.directed else "*Edges"
    prefix: Any = ""
    if "relation" in edges:
        prefix = _declare_relations(file, keyword, as_text(edges.pop("relation")), network)
    file.write(f"{keyword}\n".encode())
    write_lines(file, prefix, *_link_pieces(edges, project=True))
    for name, column in vectors.items():
        kind = "Partition" if pa.types.is_integer(column.type) else "Vector"
        file.write(f"\n*{kind} {_quoted_text(name)}\n*Vertices {size}\n".encode())
        write_lines(file, column)


def _write_note(network: Network, file: Output) -> None:
    """Write any note on the weights, as a comment."""
    if found := parts.notes(network, most=_NOTE_WITNESSES):
        file.write(NOTE_START + notes.as_text(found).encode() + b"\n")


def _take_vectors(nodes: dict[str, Any]) -> dict[str, Any]:
    """Take out the attributes that can be partitions or vectors: a finite number for each node."""
    vectors = {}
    for name, column in list(nodes.items()):
        is_pajeks_own = name in ("label", "x", "y", "z", *_VERTEX_NUMBERS)
        if not is_pajeks_own and _is_finite(column) and not column.null_count:
            vectors[name] = nodes.pop(name)
    return vectors


def _declare_relations(file: Output, keyword: str, relation: Any, network: Network) -> Any:
    """Write a line for each relation, and return what starts each link's line, such as `2: `."""
    numbers = dict(network.attributes.get("relations", {}))
    for name in relation.drop_null().unique().to_pylist():
        numbers.setdefault(name, max(numbers.values(), default=0) + 1)
    for name, number in numbers.items():
        file.write(f"{keyword} :{number} {_quoted_text(name)}\n".encode())
    position = pc.index_in(relation, pa.array(list(numbers), TEXT))
    return joined(pa.array(list(numbers.values()), pa.int64()).take(position), ": ")


def _columns(network: Network) -> tuple[dict[str, Any], dict[str, Any]]:
    """The node and edge columns to write. It warns of what they cannot hold."""
    losses = Losses(network, "A Pajek file")
    edges = scalar_columns(network.edges)
    losses.labels()
    losses.types(parts.node_rows(network), network.nodes.column_names[1:], _survives)
    losses.types(parts.edge_rows(network), network.edges.column_names[3:], _survives)
    losses.graph_attributes()
    edges["weight"] = plain_weights(network, losses)
    weight = edges["weight"].to_numpy()
    if not network.weighted:
        del edges["weight"]
    elif (infinite := np.isinf(weight)).any():
        # igraph cannot read "inf".
        edges["weight"] = pa.array(weight.clip(-sys.float_info.max, sys.float_info.max))
        if "infinite" in edges:
            losses.add("both infinite weights and the edge attribute 'infinite', which is left out")
        edges["infinite"] = pa.array(np.ones(len(weight), int), mask=~infinite)
    losses.warn()
    return scalar_columns(network.nodes), edges


def _survives(column: Any) -> bool:
    """Whether a column comes back from parameters with its values. Text is quoted, and so does."""
    return is_text(column) or (
        is_numeric(column) and is_numeric(numbers_if_lossless(as_text(column)))
    )


def _take_first_mode_size(nodes: dict[str, Any]) -> int:
    """Take out the `mode` column if it is ones and then twos, and count the ones."""
    mode = nodes["mode"].to_pylist() if "mode" in nodes else []
    ones = mode.count(1)
    if not ones or mode != [1] * ones + [2] * (len(mode) - ones):
        return 0
    del nodes["mode"]
    return ones


def _quoted(column: Any) -> Any:
    """Strings in quotes, with character references for whatever could end them or the line."""
    unsafe = '["\\\\\\x00-\\x1f\\x7f\x85\u2028\u2029]|&#'
    safe = escaped(as_text(column), unsafe, lambda m: f"&#{ord(m[0][0])};{m[0][1:]}")
    return pc.if_else(safe.is_valid(), joined('"', safe, '"'), None)


def _quoted_text(value: object) -> str:
    return str(_quoted(pa.array([str(value)]))[0])


def _vertex_pieces(file: Output, nodes: dict[str, Any], *, project: bool) -> list[Any]:
    """The pieces of the vertex lines. It writes the note about shapes, if they need it."""
    label = nodes.pop("label")
    pieces = [pa.array(np.arange(1, len(label) + 1)), " ", _quoted(as_text(label).fill_null(""))]
    if axes := _axes(nodes):
        coordinates = [nodes.pop(axis) for axis in axes]
        pieces.append(joined(*(part for column in coordinates for part in (" ", column))))
    shapes = pa.nulls(len(label), TEXT)
    if "shape" in nodes:
        names = set(as_text(nodes["shape"]).drop_null().to_pylist())
        if NO_SHAPE not in names and {name.lower() for name in names} <= set(_SHAPES):
            shapes = as_text(nodes.pop("shape"))
    if nodes and shapes.null_count:
        file.write(NO_SHAPE_NOTE + b"\n")
        shapes = shapes.fill_null(NO_SHAPE)
    return [
        *pieces,
        joined(" ", shapes),
        *_parameter_pieces(nodes, _VERTEX_NUMBERS, project=project),
    ]


def _axes(nodes: dict[str, Any]) -> str:
    """The attributes that can stand as coordinates: finite, and given for the same nodes."""
    for axes in ("xyz", "xy"):
        if not all(axis in nodes and _is_finite(nodes[axis]) for axis in axes):
            continue
        if all(nodes[axis].is_valid().equals(nodes["x"].is_valid()) for axis in axes):
            return axes
    return ""


def _link_pieces(edges: dict[str, Any], *, project: bool) -> list[Any]:
    """The pieces of the link lines: the ends from 1, any weight, and the parameters."""
    pieces = [pc.add(edges.pop("source"), 1), " ", pc.add(edges.pop("target"), 1)]
    if "weight" in edges:
        pieces += [" ", edges.pop("weight")]
    return pieces + _parameter_pieces(edges, _LINK_NUMBERS, project=project)


def _parameter_pieces(
    columns: dict[str, Any], numeric_keys: tuple[str, ...], *, project: bool
) -> list[Any]:
    """The pieces of ` key value` for each attribute. It warns of names that had to change."""
    pieces = []
    keys: set[str] = set()
    renamed = []
    for name, column in columns.items():
        may_be_intervals = project and name == "time" and is_text(column)
        if may_be_intervals and _all_match(column, r"^[0-9*, -]+$"):
            pieces.append(joined(" [", column, "]"))
            continue
        key = _parameter_key(name, column, numeric_keys)
        while key in keys:
            key += "_"
        keys.add(key)
        if key != name:
            renamed.append(f"{name!r} is written to the Pajek file as {key!r}")
        pieces.append(joined(f" {key} ", column if _is_plain_number(column) else _quoted(column)))
    if renamed:
        more = f", and {len(renamed) - 1} more are renamed likewise" if len(renamed) > 1 else ""
        warn(f"The attribute {renamed[0]}{more}.")
    return pieces


def _parameter_key(name: str, column: Any, numeric_keys: tuple[str, ...]) -> str:
    """The key under which an attribute is written.

    Other readers stop at a key that is no word, or at one of Pajek's with the wrong kind of value.
    """
    key = re.sub(r"[^A-Za-z0-9_]+", "_", name)
    if not key[:1].isalpha() or key.lower() in (*_SHAPES, "inf", "infinity", "nan"):
        return f"attribute_{key}"
    if key.lower() in numeric_keys and not _is_plain_number(column):
        return f"{key}_text"
    if key in ("relation", "l") and is_numeric(column):  # these are always read as text
        return f"{key}_number"
    return key


def _is_finite(column: Any) -> bool:
    """Whether a column holds only finite numbers. As text, both "inf" and "nan" have an n."""
    return is_numeric(column) and _all_match(column, "^[^n]*$")


def _is_plain_number(column: Any) -> bool:
    """Whether a column holds numbers that need no quotes, as "inf" and "nan" do."""
    return is_numeric(column) and _all_match(column, "^[-0-9]+[^i]*$")


def _all_match(column: Any, pattern: str) -> bool:
    return pc.all(pc.match_substring_regex(as_text(column), pattern)).as_py() is not False
