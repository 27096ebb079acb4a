"""UCINET's DL: matrices, edge lists and node lists, of one mode or two (Borgatti et al. 2002)."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._bridge import require_memory
from .._labels import unique_keys
from .._options import Options
from .._rows import Rows
from .._weights import listing
from ..errors import InputError
from ..network import Network
from .cells import Row
from .listed import two_mode_network
from .numbers import is_number, parse_weights, require_weights
from .source import Source
from .text import TEXT

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_DIRECTIVE = re.compile(
    r"""(?ix) "[^"]*" | (?<![^\s,]) (?:
        (?P<size>n[rcm]?) (?:\s*=\s*|[ ]+) (?P<count>\d{1,18}) \b
      | format [\s=]+ (?P<format>\w+)
      | diagonal [\s=]+ (?P<diagonal>present|absent)
      | (?: (?P<side>row|col|column|matrix|level) \s+ )? labels
        (?: [\s:=]* (?P<embedded>embedded) \s*:? | \s* (?P<listed>:) )
      | (?P<data>data) \s*: )"""
)
_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "fm", "matrix"), "fullmatrix"),
    **dict.fromkeys(("upperhalf", "uh"), "upperhalf"),
    **dict.fromkeys(("lowerhalf", "lh"), "lowerhalf"),
    **dict.fromkeys(("edgelist1", "edgelist", "el1"), "edgelist1"),
    **dict.fromkeys(("edgelist2", "el2"), "edgelist2"),
    **dict.fromkeys(("nodelist1", "nodelist", "nl1"), "nodelist1"),
    **dict.fromkeys(("nodelist2", "nl2"), "nodelist2"),
    "nodelist1b": "nodelist1b",
}


class _Axis:
    """The nodes of the rows, or of the columns."""

    def __init__(self, size: int, labels: list[str], embedded: bool) -> None:
        self.size, self.labels, self.embedded = size, list(labels), embedded
        self._number = {label: i for i, label in reversed(list(enumerate(labels)))}
        self._numbered = False
        # Whether a matrix of one mode has its labels beside the rows, and above the columns.
        self.sides = (embedded, embedded)

    def find(self, word: str, line: int) -> int:
        """The node that a word in the data stands for: a label if embedded, or else a number."""
        if not self.embedded and re.fullmatch(r"[0-9]{1,18}", word):
            self._numbered = True
            if not 1 <= int(word) <= self.size:
                raise InputError(f"line {line}: there is no node {word}; they are 1 to {self.size}")
            return int(word) - 1
        if word not in self._number:
            if self._numbered or len(self.labels) >= self.size:
                raise InputError(f"line {line}: {word[:40]!r} is not among the {self.size} nodes")
            self._number[word], self.embedded = len(self.labels), True
            self.labels.append(word)
        return self._number[word]

    def all_labels(self) -> list[str]:
        """A label for each node: its number where the file gives none."""
        require_memory("this many nodes", 80 * self.size)
        return self.labels + [str(i + 1) for i in range(len(self.labels), self.size)]


@dataclasses.dataclass
class _Header:
    layout: str
    diagonal: bool
    rows: _Axis
    columns: _Axis  # the same object, if there is one mode
    matrices: int
    relations: list[str]
    data: list[Row]


@dataclasses.dataclass
class _Links:
    source: NDArray[Any]
    target: NDArray[Any]
    weight: NDArray[Any] | None
    directed: bool


def read_dl(source: Source) -> Network:
    """The network. Several matrices become the edge attribute `relation`."""
    require_memory("reading this file", 60 * len(source.utf8))
    header = _header(source)
    source.inferred["layout"] = header.layout
    found = list((_lists if "list" in header.layout else _matrices)(header, source))
    names = unique_keys(
        [*header.relations, *map(str, range(len(header.relations) + 1, len(found) + 1))]
    )
    chosen = _chosen(names[: len(found)], source)
    parts = [found[i] for i in chosen]
    counts = [len(part.source) for part in parts]
    edges = {end: np.concatenate([getattr(p, end) for p in parts]) for end in ("source", "target")}
    if any(part.weight is not None for part in parts):
        weights = [np.ones(len(p.source), int) if p.weight is None else p.weight for p in parts]
        edges["weight"] = np.concatenate(weights)
    if header.rows is header.columns:
        network = Network(Rows.of({"label": header.rows.all_labels()}), Rows.of(edges))
    else:
        network = two_mode_network(
            header.rows.all_labels(), header.columns.all_labels(), *edges.values()
        )
    if len(found) > 1:
        relation = pa.array(names, TEXT).take(np.repeat(chosen, counts))
        network = network._with(edges=network._edges.replace({"relation": relation}))
    if header.rows is header.columns and any(part.directed for part in parts):
        return network._both_ways(np.repeat([not part.directed for part in parts], counts))
    return network


def _chosen(names: list[str], source: Source) -> list[int]:
    """The matrices that `relation=` asks for, by name or by number from 1."""
    asked = source.options.relation
    if asked is None:
        return list(range(len(names)))
    chosen = []
    for choice in [asked] if isinstance(asked, int | str) else asked:
        found = [i for i, name in enumerate(names) if choice in (name, i + 1)]
        if not found:
            raise InputError(f"there is no relation {choice!r}; the file has {listing(names)}")
        chosen += found
    if not chosen:
        raise InputError("relation= names no relation")
    return sorted(set(chosen))


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _header(source: Source) -> _Header:
    text = re.sub(r"\r\n?", "\n", source.text)
    if (start := re.match(r"(?i)\s*dl\b", text)) is None:
        raise InputError("line 1: a DL file starts with the word DL")
    sizes, labels, embedded = dict[str, int](), dict[str, list[str]](), set[str]()
    layout, diagonal, listing_side, at = "fullmatrix", True, None, start.end()
    for found in _DIRECTIVE.finditer(text, at):
        if found[0].startswith('"') or (
            listing_side is not None and found["size"] and "=" not in found[0]
        ):
            continue  # a label
        between, line = _words(text[at : found.start()]), text.count("\n", 0, found.start()) + 1
        if listing_side is not None:
            labels[listing_side] = between
        elif between:
            raise InputError(
                f"line {line}: the header has the unknown word {between[0][:40]!r} before this"
            )
        side = (found["side"] or "").lower()[:3].replace("lev", "mat")
        listing_side, at = side if found["listed"] else None, found.end()
        if found["size"]:
            source.options.check_nodes(int(found["count"]), f"line {line}")
            sizes[found["size"].lower()] = int(found["count"])
        elif found["format"]:
            if (layout := _LAYOUTS.get(found["format"].lower(), "")) == "":
                known = listing(dict.fromkeys(_LAYOUTS.values()))
                raise InputError(
                    f"line {line}: the format must be one of {known}, not {found['format'][:40]!r}"
                )
        elif found["diagonal"]:
            diagonal = found["diagonal"].lower() == "present"
        elif found["embedded"]:
            embedded.add(side)
        elif found["data"]:
            lines = enumerate(text[at:].split("\n"), line + found[0].count("\n"))
            data = [row for number, each in lines if (row := Row.of(number, _words(each))).cells]
            rows, columns = _axes(sizes, labels, embedded, layout, line)
            return _Header(
                layout,
                diagonal,
                rows,
                columns,
                max(sizes.get("nm", 1), 1),
                labels.get("mat", []),
                data,
            )
    raise InputError(f"line {len(text.splitlines())}: the file ends without `data:`")


def _axes(
    sizes: dict[str, int], labels: dict[str, list[str]], embedded: set[str], layout: str, line: int
) -> tuple[_Axis, _Axis]:
    axes = []
    for side, key in (("row", "nr"), ("col", "nc")):
        size, given = sizes.get(key, sizes.get("n")), labels.get(side, labels.get("", []))
        if size is None:
            raise InputError(f"line {line}: the header gives no size, such as n=5")
        if given and len(given) != size:
            raise InputError(
                f"line {line}: {len(given)} labels for {size} nodes; quote labels that hold spaces"
            )
        axes.append(_Axis(size, given, bool(embedded & {side, ""})))
    rows, columns = axes
    differ = bool(rows.labels and columns.labels and rows.labels != columns.labels)
    # Labels in the data are not known yet, so there nr= and nc= are taken to mean two modes.
    apart = "n" not in sizes and rows.embedded and columns.embedded
    if rows.size != columns.size or layout.endswith("2") or differ or apart:
        if layout not in ("fullmatrix", "edgelist2", "nodelist2"):
            raise InputError(f"line {line}: {layout} needs the same nodes on rows and columns")
        return rows, columns
    only = rows if rows.labels or not columns.labels else columns
    only.sides = (rows.embedded, columns.embedded)
    only.embedded = rows.embedded or columns.embedded
    return only, only


def _lists(header: _Header, source: Source) -> Iterator[_Links]:
    """The links of each edge list or node list. A line with ! ends one."""
    sections: list[list[Row]] = [[]]
    for row in header.data:
        if row.cells == ["!"]:
            sections.append([])
        else:
            sections[-1].append(row)
    for rows in sections[:-1] if len(sections) > 1 and not sections[-1] else sections:
        yield _list(rows, header, source)


def _list(rows: list[Row], header: _Header, source: Source) -> _Links:
    links: list[tuple[int, int]] = []
    values, lines = list[str | None](), list[int]()
    for position, (line, cells, _) in enumerate(rows):
        if header.layout == "nodelist1b":  # a row for each node, which starts with a count
            if cells[0] != str(len(cells) - 1) or position >= header.rows.size:
                raise InputError(
                    f"line {line}: expected a row for each node, with a count and so many nodes"
                )
            node = position
        else:
            node = header.rows.find(cells[0], line)
        weighted = header.layout.startswith("edge") and len(cells) > 2
        if weighted and (len(cells) > 3 or not is_number(cells[2])):
            raise InputError(
                f"line {line}: expected two nodes and a value; quote labels that hold spaces"
            )
        for word in cells[1:2] if weighted else cells[1:]:
            links.append((node, header.columns.find(word, line)))
            values.append(cells[2] if weighted else None)
            lines.append(line)
    ends = np.array(links, np.int32).reshape(-1, 2)
    if not any(values):
        return _Links(ends[:, 0], ends[:, 1], None, True)

    def place(row: int) -> str:
        return f"line {lines[row]}"

    weights = parse_weights([value or "1" for value in values], place, ".")
    require_weights(weights, place)
    linked = (weights != 0) | (source.options.zeros == "link")
    return _Links(ends[linked, 0], ends[linked, 1], weights[linked], True)


def _matrices(header: _Header, source: Source) -> Iterator[_Links]:
    """The links of each matrix. Its values may wrap across lines."""
    words = [word for row in header.data for word in row.cells]
    lines = np.repeat([row.line for row in header.data], [len(row.cells) for row in header.data])
    rows, columns = header.rows, header.columns
    beside, above = rows.sides if rows is columns else (rows.embedded, columns.embedded)
    size, missing = rows.size, 0 if header.diagonal else min(rows.size, columns.size)
    values = rows.size * columns.size if header.layout == "fullmatrix" else size * (size + 1) // 2
    each = values - missing + beside * rows.size + above * columns.size
    if len(words) != each * header.matrices or not each:
        line = lines[min(each * header.matrices, len(lines) - 1)] if len(lines) else 1
        raise InputError(
            f"line {line}: expected {each * header.matrices:,} values and labels, found "
            f"{len(words):,}"
        )
    filled = np.ones((rows.size, columns.size), bool)
    filled = {"lowerhalf": np.tril, "upperhalf": np.triu}.get(header.layout, np.asarray)(filled)
    if not header.diagonal:
        np.fill_diagonal(filled, False)
    for start in range(0, len(words), each):
        at = start + above * columns.size
        across = [columns.find(words[i], lines[i]) for i in range(start, at)] or range(columns.size)
        down, positions = list[int](), list[int]()
        for row, count in enumerate(filled.sum(axis=1).tolist()):
            down.append(rows.find(words[at], lines[at]) if beside else row)
            positions += range(at + beside, at := at + beside + count)
        for order in (across, down):
            if len(set(order)) < len(order):
                raise InputError(
                    f"line {lines[start]}: the matrix that starts here repeats a label"
                )
        weights = _values(words, lines, positions)
        table = np.full(filled.shape, np.nan, np.float64 if weights.dtype == np.float64 else object)
        cell_rows, cell_columns = filled.nonzero()
        table[np.array(down)[cell_rows], np.array(across)[cell_columns]] = weights
        yield _matrix_links(table, header, source)


def _values(words: list[str], lines: NDArray[Any], positions: list[int]) -> NDArray[Any]:
    return parse_weights(
        [words[i] for i in positions], lambda i: f"line {lines[positions[i]]}", "."
    )


def _matrix_links(table: NDArray[Any], header: _Header, source: Source) -> _Links:
    zeros = source.options.zeros or "missing"
    if header.rows is not header.columns:
        linked = (table == table) & ((table != 0) | (zeros == "link"))
        rows, columns = linked.nonzero()
        return _Links(rows, columns, table[linked], False)
    if header.layout != "fullmatrix":
        table = np.where(table != table, table.T, table)
    options = Options(zeros=zeros, directed=source.options.directed, threads=source.options.threads)
    network = Network._of_matrix(table, header.rows.all_labels(), options)
    return _Links(*network._ends(), np.asarray(network._edges.column("weight")), network.directed)
