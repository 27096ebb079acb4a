"""GraphML, GEXF and GML, through NetworkX."""

from __future__ import annotations

import dataclasses
import io
import re
from collections.abc import Callable
from typing import IO, Any

from .._headers import find_weight
from ..adapters.graphs import NetworkXAdapter
from ..errors import InputError
from ..network import Network
from .source import Source

# XML cannot hold control characters, and turns a carriage return into a line feed. They are
# written as _x0001_, as spreadsheets do.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-F]{4})")
_ESCAPED = re.compile("_x(00[01][0-9A-F]|005F|FFF[EF])_")


def read_graphml(source: Source) -> Network:
    import networkx as nx

    return _network(lambda: nx.read_graphml(_xml(source), force_multigraph=True), source)


def read_gexf(source: Source) -> Network:
    import networkx as nx

    return _network(lambda: nx.read_gexf(_xml(source)), source)


def read_gml(source: Source) -> Network:
    import networkx as nx

    # NetworkX refuses repeated edges unless the file announces them.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", source.text)
    text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    return _network(lambda: nx.parse_gml(re.split(r"\r\n?|\n", text), label="id"), source)


def _xml(source: Source) -> IO[bytes]:
    """The document as UTF-8, whatever encoding it declares or was saved in."""
    declaration = rb"\s*<\?xml[^>]*?(?:encoding=.([-\w]+)[^>]*)?\?>"
    declared = re.match(declaration, source.data)
    if declared and declared[1] and not re.match(rb"(?i)utf", declared[1]):
        encoding = source.options.encoding or declared[1].decode()
        source.options = dataclasses.replace(source.options, encoding=encoding)
    data = source.utf8
    if declared := re.match(declaration, data):
        data = b"\n" * declared[0].count(b"\n") + data[declared.end() :]
    return io.BytesIO(data)


def _network(parse: Callable[[], Any], source: Source) -> Network:
    try:
        graph = parse()
    except InputError:
        raise
    except Exception as error:  # NetworkX raises whatever it trips over
        text = re.sub(r"at \((\d+), (\d+)\)", r"at line \1, column \2", str(error))
        raise InputError(f"{type(error).__name__}: {text}") from None
    for kind in ("node_default", "edge_default"):
        items = graph.nodes(data=True) if kind == "node_default" else graph.edges(data=True)
        defaults = graph.graph.pop(kind, {})
        for *_, data in items:
            data.update(_mapped({**defaults, **data}, _unescape))
    options = dataclasses.replace(source.options.graph_options, directed=None)
    names = list(dict.fromkeys(name for *_, data in graph.edges(data=True) for name in data))
    if options.weight == "weight":
        options.weight = find_weight(names)
    labels = [data.pop("label", None) for _, data in graph.nodes(data=True)]
    if not any(label is not None for label in labels) and all(
        re.fullmatch(r"n?\d+", str(n)) for n in graph
    ):
        labels = [data.pop("name", None) for _, data in graph.nodes(data=True)]  # as igraph writes
    labels = [
        _unescape(str(n)) if label is None else str(label)
        for n, label in zip(graph, labels, strict=True)
    ]
    network = NetworkXAdapter(graph, options).network()
    return network._with(nodes=network._nodes.replace({"label": labels}))


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)


def _escape(text: str) -> str:
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _mapped(data: dict[Any, Any], change: Callable[[str], str]) -> dict[Any, Any]:
    return {key: change(value) if isinstance(value, str) else value for key, value in data.items()}


def _writable(network: Network, reserved: tuple[str, ...] = ()) -> Any:
    """A NetworkX graph whose labels and attributes XML can hold."""

    def plain(data: dict[Any, Any]) -> dict[str, Any]:
        return {
            f"{key}_" if key in reserved else _escape(str(key)): value
            if isinstance(value, int | float)
            else _escape(str(value))
            for key, value in data.items()
        }

    labels = [str(label) for label in network.labels]
    graph = network._with(nodes=network._nodes.replace({"label": labels})).to_networkx()
    safe = type(graph)()
    safe.graph.update(plain(graph.graph))
    safe.add_nodes_from((_escape(node), plain(data)) for node, data in graph.nodes(data=True))
    safe.add_edges_from((_escape(u), _escape(v), plain(d)) for u, v, d in graph.edges(data=True))
    if safe.is_multigraph():  # keys become edge ids, which must differ across the graph
        edges = list(safe.edges(data=True))
        safe.clear_edges()
        safe.add_edges_from((u, v, key, data) for key, (u, v, data) in enumerate(edges))
    return safe


def write_graphml(network: Network, file: IO[bytes]) -> None:
    import networkx as nx

    graph = _writable(network, ("node_default", "edge_default"))
    nx.write_graphml_xml(graph, file, infer_numeric_types=True)


def write_gexf(network: Network, file: IO[bytes]) -> None:
    import networkx as nx

    # GEXF gives these attributes a meaning of its own.
    special = ("id", "pid", "start", "end", "type", "key", "viz", "parents", "spells", "slices")
    nx.write_gexf(_writable(network, (*special, "mode", "node_default", "edge_default")), file)
