"""Formats with a line for each node or edge that are not tables: SIF, and NetworkX's lists."""

from __future__ import annotations

import ast
import functools
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from .._core.limits import MAX_SIZE, require_memory
from .._core.options import Options
from .._graph.rows import columns_of
from .._prepared.input_warnings import warn_if_arcs
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network
from .cells import COMMENT, Grid
from .parsed_graph import ParsedGraph, build_network
from .source import Source
from .tables.description import SEPARATOR_NAMES, warn_of_comments
from .text import TEXT

# A first line of data that ends in a Python dictionary.
NETWORKX_EDGES_OPENING = rb"(\s|#[^\r\n]*)*+[^\r\n{\"]+[ \t,;|]\{('[^\r\n]*)?\}[ \t]*([\r\n]|$)"
# NetworkX starts an adjacency list with the command that wrote it, and the time.
NETWORKX_ADJACENCY_OPENING = rb"#[^\r\n]*+\s++# GMT "

# A Python string and a few references for each word of two bytes.
_MEMORY_PER_BYTE = 40
_ESCAPE = re.compile(r"""\\(?:([\\'"abfnrtv0-7xNuU])|.)""")
_ONLY_WEIGHT = re.compile(r"\{'weight': (-?\d+(?:\.\d+)?(?:e[-+]\d+)?)\}")
# A word like `#tag` after the first, on a line that is no comment, and outside any dictionary.
_LATER_TAG = re.compile(rb"(?<![^\r\n])(?![ \t]*#+\s)[^\r\n{]*?[^\s{,;|][ \t,;|]++#[^\s#]")


class _Collector:
    """Collects edges between labels, in order of appearance."""

    def __init__(self, source: Source) -> None:
        require_memory("reading this file", _MEMORY_PER_BYTE * len(source.utf8))
        self.nodes: dict[str, None] = {}
        self.ends: tuple[list[str], list[str]] = ([], [])
        self.lines: list[int] = []

    def add(self, line: int, node: str, neighbours: list[str]) -> None:
        """Add a node, and an edge from it to each neighbour."""
        self.nodes.update(dict.fromkeys([node, *neighbours]))
        self.ends[0].extend([node] * len(neighbours))
        self.ends[1].extend(neighbours)
        self.lines.extend([line] * len(neighbours))

    def network(self, source: Source, edges: dict[str, Any]) -> Network:
        """Return the network of all that was added, with these columns of edge attributes."""
        if not self.nodes:
            raise InputError("it holds no data")
        source.inferred["direction"] = "since the file does not say"
        parsed = ParsedGraph(
            ids=pa.array(list(self.nodes), TEXT),
            source=pa.array(self.ends[0], TEXT),
            target=pa.array(self.ends[1], TEXT),
            directed=False,
            locate_edge=lambda row: f"line {self.lines[row]}",
            edges=edges,
        )
        return build_network(parsed, source)


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers."""
    has_tags = _has_tags(source)
    for number, line in enumerate(io.StringIO(source.text, newline=""), 1):
        text = line.strip()
        if text and (not text.startswith("#") or (has_tags and not COMMENT.match(text))):
            yield number, text


def _has_tags(source: Source) -> bool:
    """Whether some label is like `#tag`, so that a line which starts so is no comment."""
    return b"#" in source.utf8 and _LATER_TAG.search(source.utf8) is not None


def read_sif(source: Source) -> Network:
    """Cytoscape's SIF: a node alone, or a node, an interaction and one or more other nodes."""
    collector = _Collector(source)
    interactions: list[str] = []
    # A tab anywhere makes tabs the separator, so that names can hold spaces.
    separator = source.options.separator or ("\t" if b"\t" in source.utf8 else " ")
    source.inferred["separator"] = SEPARATOR_NAMES.get(separator, repr(separator))
    for number, line in _lines(source):
        words = [word for part in line.split(separator) if (word := part.strip())]
        if len(words) in (0, 2):
            raise InputError(
                f"expected a node, an interaction and other nodes, found {line[:60]!r}",
                place=f"line {number}",
            )
        neighbours = words[2:]
        collector.add(number, words[0], neighbours)
        interactions += [words[1] for _ in neighbours]
    return collector.network(source, {"interaction": pa.array(interactions, TEXT)})


def read_adjacency(source: Source) -> Network:
    """A node and its neighbours on each line. An edge listed from both ends is one edge."""
    collector = _Collector(source)
    unmatched: Counter[tuple[str, str]] = Counter()  # the edges seen from one end only, so far
    has_tags = _has_tags(source)
    command_line = 1 if re.match(NETWORKX_ADJACENCY_OPENING, source.opening) else None
    grid = Grid(source)
    separator, sample = grid.dialect.separator, grid.sample(whole=True)
    source.inferred["separator"] = SEPARATOR_NAMES.get(separator, repr(separator))
    warn_of_comments(grid, sample)
    for row in sample.rows:
        node, *cells = row.cells
        if node.startswith("#") and (not has_tags or row.line == command_line):
            continue
        if cells and cells[0].startswith("{"):
            raise InputError(
                "this is NetworkX's multiline adjacency list",
                "write the graph with networkx.write_edgelist or write_graphml instead",
                place=f"line {row.line}",
            )
        node = node.removesuffix(":")
        if not node:
            raise InputError(
                "the row starts with an empty cell, not with a node", place=f"line {row.line}"
            )
        neighbours = []
        for other in filter(None, cells):
            if not source.options.directed and unmatched[other, node] and other != node:
                unmatched[other, node] -= 1
            else:
                unmatched[node, other] += 1
                neighbours.append(other)
        collector.add(row.line, node, neighbours)
    return collector.network(source, {})


def read_networkx_edges(source: Source) -> Network:
    """What `networkx.write_edgelist` writes by default: `ash birch {'weight': 2}`."""
    collector = _Collector(source)
    records = []
    for number, line in _lines(source):
        start = line.find("{") if "{" in line else len(line)
        before_dictionary = line[start - 1] if 0 < start < len(line) else " "
        separator = source.options.separator or before_dictionary
        ends = line[:start].removesuffix(separator).split(None if separator == " " else separator)
        if len(ends) != 2 or not all(ends):
            raise InputError(
                f"expected two nodes, found {line[:start][:60]!r}; labels with "
                "spaces need another delimiter= in networkx.write_edgelist",
                place=f"line {number}",
            )
        collector.add(number, ends[0], ends[1:])
        try:
            records.append(_parse_attributes(line[start:] or "{}"))
        except (ValueError, SyntaxError, TypeError, RecursionError, OverflowError, MemoryError):
            raise InputError(
                f"{line[start:][:60]!r} is not a dictionary of plain values", place=f"line {number}"
            ) from None
    source.check_expansion(8 * len(records) * len({name for record in records for name in record}))
    network = collector.network(source, {str(k): v for k, v in columns_of(records).items()})
    if source.options.directed is None and network.weighted:
        warn_if_arcs(NetworkAdapter(network, Options(threads=source.options.threads)), MAX_SIZE)
    return network


@functools.lru_cache(maxsize=1024)
def _parse_attributes(text: str) -> dict[Any, Any]:
    """The dictionary that the text spells. Nothing in it is ever run."""
    if weight := _ONLY_WEIGHT.fullmatch(text):
        return {"weight": int(weight[1]) if weight[1].lstrip("-").isdecimal() else float(weight[1])}
    # Python would warn of a backslash that starts no escape, and then take it as it stands.
    text = _ESCAPE.sub(lambda found: found[0] if found[1] else "\\" + found[0], text)
    record = ast.literal_eval(_ToLiterals().visit(ast.parse(text, mode="eval")))
    if not isinstance(record, dict):
        raise ValueError(text)
    return record


class _ToLiterals(ast.NodeTransformer):
    """Turns `inf`, `nan` and NumPy's `np.float64(2.0)` into literals."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Constant(float(node.id))

    def visit_Call(self, node: ast.Call) -> Any:
        wrapped = re.match(r"(np|numpy)\.(float|u?int|str_)", ast.unparse(node.func))
        return self.visit(node.args[0]) if wrapped and len(node.args) == 1 else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        return ast.Constant(node.attr == "True_") if node.attr in ("True_", "False_") else node
