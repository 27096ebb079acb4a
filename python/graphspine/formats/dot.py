"""Writing Graphviz's DOT."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..network import Network
from .losses import Losses
from .output import Output
from .text import as_text, escaped, joined, scalar_columns, write_lines

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "&": "&amp;"}


def write_dot(network: Network, file: Output) -> None:
    """Write a line for each node and each edge. Nodes go by number, with a `label` attribute."""
    losses = Losses(network, "DOT")
    losses.graph_attributes()
    losses.warn()
    nodes, edges = scalar_columns(network.nodes), scalar_columns(network.edges)
    source, target = edges.pop("source"), edges.pop("target")
    if not network.weighted:
        del edges["weight"]
    file.write(b"digraph {\n" if network.directed else b"graph {\n")
    write_lines(file, "  ", pa.array(np.arange(network.number_of_nodes())), *_attributes(nodes))
    sign = " -> " if network.directed else " -- "
    write_lines(file, "  ", source, sign, target, *_attributes(edges))
    file.write(b"}\n")


def _quoted(column: Any) -> Any:
    """A column as escaped strings in quotes. A null stays null."""
    safe = escaped(
        as_text(column), r'[\\"&\x00-\x1f]', lambda m: _ESCAPES.get(m[0], f"&#{ord(m[0])};")
    )
    return pc.if_else(safe.is_valid(), joined('"', safe, '"'), None)


def _attributes(columns: dict[str, Any]) -> list[Any]:
    """The pieces of ` [ key="value" ];`, which ends a line."""
    keys = _quoted(pa.array(list(columns), pa.string())).to_pylist()
    pairs = [joined(f" {key}=", _quoted(c)) for key, c in zip(keys, columns.values(), strict=True)]
    return [" [", *pairs, " ];"] if pairs else [";"]
