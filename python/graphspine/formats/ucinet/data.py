"""The data of a DL file, as lists or as matrices."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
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
class Relation:
    """The links of one list or matrix, by the numbers of their rows and columns."""

    source: NDArray[Any]
    target: NDArray[Any]
    weight: NDArray[Any] | None
    directed: bool


def read_lists(header: Header, source: Source) -> Iterator[Relation]:
    """The links of each edge list or node list. A line with ! ends one."""
    sections: list[list[Row]] = [[]]
    for row in header.data:
        if row.cells == ["!"]:
            sections.append([])
        else:
            sections[-1].append(row)
    if len(sections) > 1 and not sections[-1]:
        sections.pop()
    for rows in sections:
        yield _list_relation(rows, header, source)


def _list_relation(rows: list[Row], header: Header, source: Source) -> Relation:
    """The links of one edge list or node list. A value of 0 is no link, unless `zeros=` says so."""
    pairs: list[tuple[int, int]] = []
    values: list[str | None] = []
    lines: list[int] = []
    for position, (line, cells, *_) in enumerate(rows):
        if header.layout == "nodelist1b":  # a row for each node, which starts with a count
            if cells[0] != str(len(cells) - 1) or position >= header.rows.size:
                raise InputError(
                    "expected a row for each node, with a count and so many nodes",
                    place=f"line {line}",
                )
            node = position
        else:
            node = header.rows.find(cells[0], line)
        weighted = header.layout.startswith("edge") and len(cells) > 2
        if weighted and (len(cells) > 3 or not is_number(cells[2])):
            raise InputError(
                "expected two nodes and a value; quote labels that hold spaces",
                place=f"line {line}",
            )
        for word in cells[1:2] if weighted else cells[1:]:
            pairs.append((node, header.columns.find(word, line)))
            values.append(cells[2] if weighted else None)
            lines.append(line)
    ends = np.array(pairs, np.int32).reshape(-1, 2)
    if not any(values):
        return Relation(ends[:, 0], ends[:, 1], None, True)

    def locate(row: int) -> str:
        return f"line {lines[row]}"

    weights = parse_weights([value or "1" for value in values], locate, ".")
    require_weights(weights, locate)
    linked = (weights != 0) | (source.options.zeros == "link")
    return Relation(ends[linked, 0], ends[linked, 1], weights[linked], True)


def read_matrices(header: Header, source: Source) -> Iterator[Relation]:
    """The links of each matrix. Its values may wrap across lines."""
    words = [word for row in header.data for word in row.cells]
    lines = np.repeat([row.line for row in header.data], [len(row.cells) for row in header.data])
    rows, columns = header.rows, header.columns
    if header.is_one_mode:
        has_row_labels, has_column_labels = rows.sides
    else:
        has_row_labels, has_column_labels = rows.embedded, columns.embedded
    label_count = (rows.size if has_row_labels else 0) + (columns.size if has_column_labels else 0)
    words_per_matrix = _value_count(header) + label_count
    expected = words_per_matrix * header.matrices
    if len(words) != expected or not expected:
        line = lines[min(expected, len(lines) - 1)] if len(lines) else 1
        raise InputError(
            f"expected {expected:,} values and labels, found {len(words):,}", place=f"line {line}"
        )
    filled = _filled_cells(header)
    for start in range(0, len(words), words_per_matrix):
        at = start
        column_order: Sequence[int] = range(columns.size)
        if has_column_labels:
            at += columns.size
            column_order = [columns.find(words[i], lines[i]) for i in range(start, at)]
        row_order: list[int] = []
        positions: list[int] = []  # of the values among the words
        for row, count in enumerate(filled.sum(axis=1).tolist()):
            if has_row_labels:
                row_order.append(rows.find(words[at], lines[at]))
                at += 1
            else:
                row_order.append(row)
            positions += range(at, at + count)
            at += count
        for order in (column_order, row_order):
            if len(set(order)) < len(order):
                raise InputError(
                    "the matrix that starts here repeats a label", place=f"line {lines[start]}"
                )
        weights = _values(words, lines, positions)
        table = np.full(filled.shape, np.nan, np.float64 if weights.dtype == np.float64 else object)
        cell_rows, cell_columns = filled.nonzero()
        table[np.array(row_order)[cell_rows], np.array(column_order)[cell_columns]] = weights
        yield _matrix_relation(table, header, source)


def _value_count(header: Header) -> int:
    """How many values the file gives for each matrix."""
    rows, columns = header.rows.size, header.columns.size
    count = rows * columns if header.layout == "fullmatrix" else rows * (rows + 1) // 2
    return count if header.diagonal else count - min(rows, columns)


def _filled_cells(header: Header) -> NDArray[np.bool_]:
    """For each cell of a matrix, whether the file gives its value."""
    filled = np.ones((header.rows.size, header.columns.size), bool)
    if header.layout == "lowerhalf":
        filled = np.tril(filled)
    elif header.layout == "upperhalf":
        filled = np.triu(filled)
    if not header.diagonal:
        np.fill_diagonal(filled, False)
    return filled


def _values(words: list[str], lines: NDArray[Any], positions: list[int]) -> NDArray[Any]:
    return parse_weights(
        [words[i] for i in positions], lambda i: f"line {lines[positions[i]]}", "."
    )


def _matrix_relation(table: NDArray[Any], header: Header, source: Source) -> Relation:
    """The links of one matrix, which has NaN where the file gives no value."""
    zeros = source.options.zeros or "missing"
    if not header.is_one_mode:
        linked = (table == table) & ((table != 0) | (zeros == "link"))
        rows, columns = linked.nonzero()
        return Relation(rows, columns, table[linked], False)
    if header.layout != "fullmatrix":
        table = np.where(table != table, table.T, table)
    options = Options(zeros=zeros, directed=source.options.directed, threads=source.options.threads)
    network = network_of_matrix(table, header.rows.all_labels(), options)
    return Relation(
        *parts.ends(network),
        np.asarray(parts.edge_rows(network).column("weight")),
        network.directed,
    )
