"""The data of a DL file, as lists or as matrices."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.options import Options
from ..._graph import parts
from ...errors import InputError
from ...network import network_of_matrix
from ..cells import Row
from ..numbers import is_number, parse_weights, require_weights
from ..source import Source
from .header import Header


@dataclasses.dataclass
class Links:
    """The links of one list or matrix, by the numbers of their rows and columns."""

    source: NDArray[Any]
    target: NDArray[Any]
    weight: NDArray[Any] | None
    directed: bool


def read_lists(header: Header, source: Source) -> Iterator[Links]:
    """The links of each edge list or node list. A line with ! ends one."""
    sections: list[list[Row]] = [[]]
    for row in header.data:
        if row.cells == ["!"]:
            sections.append([])
        else:
            sections[-1].append(row)
    for rows in sections[:-1] if len(sections) > 1 and not sections[-1] else sections:
        yield _list(rows, header, source)


def _list(rows: list[Row], header: Header, source: Source) -> Links:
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
        return Links(ends[:, 0], ends[:, 1], None, True)

    def locate(row: int) -> str:
        return f"line {lines[row]}"

    weights = parse_weights([value or "1" for value in values], locate, ".")
    require_weights(weights, locate)
    linked = (weights != 0) | (source.options.zeros == "link")
    return Links(ends[linked, 0], ends[linked, 1], weights[linked], True)


def read_matrices(header: Header, source: Source) -> Iterator[Links]:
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


def _matrix_links(table: NDArray[Any], header: Header, source: Source) -> Links:
    zeros = source.options.zeros or "missing"
    if header.rows is not header.columns:
        linked = (table == table) & ((table != 0) | (zeros == "link"))
        rows, columns = linked.nonzero()
        return Links(rows, columns, table[linked], False)
    if header.layout != "fullmatrix":
        table = np.where(table != table, table.T, table)
    options = Options(zeros=zeros, directed=source.options.directed, threads=source.options.threads)
    network = network_of_matrix(table, header.rows.all_labels(), options)
    return Links(
        *parts.ends(network),
        np.asarray(parts.edge_rows(network).column("weight")),
        network.directed,
    )
