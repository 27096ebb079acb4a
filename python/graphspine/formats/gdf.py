"""GDF, the format of GUESS: a table of nodes, and then a table of edges."""

from __future__ import annotations

import dataclasses
import io
import re
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.limits import require_memory
from ..errors import InputError
from ..network import Network
from .attributes import as_declared
from .cells import Row, column_of
from .parsed_graph import ParsedGraph, build_network
from .source import Source
from .text import TEXT, null_if_empty

OPENING = rb"(?i)(\s|#[^\r\n]*)*+(node|edge)def>"

# A cell may stand in single or double quotes. A quote ends it only before a comma.
_CELL = re.compile(r"""[ \t]*(?:(["'])(.*?)\1[ \t]*(?=,|$)|([^,]*))(,|$)""")
_DEFINITION = re.compile(
    r"""(?ix) (?P<name>.*?)
    (?: \s+ (?P<kind> varchar|string|text|boolean|double|float|real|(tiny|big)?int(eger)?|long)
        (\s*\(\d+\))? )?
    (?: \s+ default \s+ (?P<default>.*) )?"""
)


@dataclasses.dataclass
class _Section:
    """The table of nodes or of edges: its header's line and cells, and the rows below."""

    line: int
    definitions: list[str]
    rows: list[Row] = dataclasses.field(default_factory=list)

    def locate(self, row: int) -> str:
        return f"line {self.rows[row].line}"


def read_gdf(source: Source) -> Network:
    """The network, which is undirected but for edges whose `directed` is true."""
    require_memory("reading this file", 40 * len(source.utf8))
    sections = _sections(source)
    nodes = sections.get("node", _Section(0, ["name"]))
    edges = sections.get("edge", _Section(0, ["node1", "node2"]))
    if len(edges.definitions) < 2:
        raise InputError(
            "edgedef> needs the two columns node1 and node2", place=f"line {edges.line}"
        )
    (ids,), node_columns = _columns(nodes, 1, source)
    ends, edge_columns = _columns(edges, 2, source)
    directed: Any = False
    if "directed" in edge_columns:
        flags = edge_columns.pop("directed")
        flags = as_declared(flags.cast(TEXT), "boolean", "directed", source)
        if pa.types.is_boolean(flags.type):
            directed = np.asarray(flags.fill_null(False))
    parsed = ParsedGraph(
        ids=ids,
        source=ends[0],
        target=ends[1],
        directed=directed,
        locate_edge=edges.locate,
        locate_node=nodes.locate,
        nodes=node_columns,
        edges=edge_columns,
    )
    return build_network(parsed, source)


def _sections(source: Source) -> dict[str, _Section]:
    """The tables that the file has, under "node" and "edge"."""
    sections: dict[str, _Section] = {}
    current = None
    for number, line in enumerate(io.StringIO(source.text, newline=""), 1):
        line = line.strip()
        if start := re.match(r"(?i)(node|edge)def>", line):
            kind = start[1].lower()
            if kind in sections:
                raise InputError(f"this is a second {start[0]}", place=f"line {number}")
            current = sections[kind] = _Section(number, _cells(line[start.end() :]))
        elif current is None:
            if line and not line.startswith("#"):
                raise InputError(f"expected nodedef>, found {line[:40]!r}", place=f"line {number}")
        elif (row := Row.of(number, _cells(line))).cells:
            current.rows.append(row)
    if not sections:
        raise InputError("there is no nodedef> line", place="line 1")
    return sections


def _cells(line: str) -> list[str]:
    """Split a line at its commas. A quote in a quoted cell is doubled or follows a backslash."""
    if '"' not in line and "'" not in line:
        return [cell.strip() for cell in line.split(",")]
    cells = []
    for cell in _CELL.finditer(line):
        quote, quoted, bare, comma = cell.groups()
        if quote:
            cells.append(quoted.replace(2 * quote, quote).replace(f"\\{quote}", quote))
        else:
            cells.append(bare.strip())
        if not comma:
            break
    return cells


def _columns(section: _Section, id_count: int, source: Source) -> tuple[list[Any], dict[str, Any]]:
    """The first columns, which are ids, and the others as attributes."""
    source.check_expansion(8 * len(section.rows) * len(section.definitions))
    width = len(section.definitions)
    if long := next((row for row in section.rows if len(row.cells) > width), None):
        raise InputError(
            f"{len(long.cells)} cells where other rows have {width}",
            "quote any cell that holds the separator",
            place=long.place,
        )
    cells = [null_if_empty(pa.array(column_of(section.rows, i), TEXT)) for i in range(width)]
    attributes = {}
    for definition, column in zip(section.definitions[id_count:], cells[id_count:], strict=True):
        found = _DEFINITION.fullmatch(definition)
        assert found is not None  # every part of the pattern is optional
        name = found["name"].strip("'\"")
        name = name.lower() if name.lower() in ("label", "directed") else name
        if name in attributes:
            raise InputError(
                f"two columns are named {name!r}", "rename one", place=f"line {section.line}"
            )
        if found["default"]:
            column = column.fill_null(found["default"].strip("'\""))
        kind = "string" if name == "label" else found["kind"]
        attributes[name] = (
            _color(column) if name == "color" else as_declared(column, kind, name, source)
        )
    return cells[:id_count], attributes


def _color(column: Any) -> Any:
    """Colours such as 255,136,0 as #ff8800."""

    def as_hex(text: str) -> str:
        channels = re.fullmatch(r"(\d{1,3}), ?(\d{1,3}), ?(\d{1,3})", text)
        if channels is None or max(map(int, channels.groups())) > 255:
            return text
        return "#" + bytes(map(int, channels.groups())).hex()

    return pa.array([text and as_hex(text) for text in column.to_pylist()], TEXT)
