"""Finding the header of an edge list, if it has one, below any title."""

from __future__ import annotations

import dataclasses
import re
from collections import Counter
from collections.abc import Sequence

import pyarrow as pa

from ..._core.limits import MAX_SIZE
from ..._graph.headers import find_ends, is_heading
from ...errors import InputError
from ..cells import Grid, Row
from ..formulas import unescape_formulas
from ..numbers import is_missing, is_number
from ..options import ReadOptions
from ..source import Source
from .faults import taken_as_title
from .labels import serial_stem


@dataclasses.dataclass
class Columns:
    """The columns of an edge list, and where its rows begin."""

    names: list[str]
    first_line: int
    header: str | None  # where the names were found, or None if they are the usual ones


def named_header(head: Sequence[Row], options: ReadOptions) -> int | None:
    """The position of a row that names the two ends."""
    for position, row in enumerate(head[:10]):
        names = _names(row)
        ends = find_ends(names, options.source, options.target)
        if ends is not None:
            below = {
                cell
                for later in head[position + 1 :]
                if later.cells != row.cells
                for cell in later.cells
            }
            recurs = bool(below & set(ends))  # then "u v" is an edge like "v w"
            if not any(map(is_number, names)):
                if len(names) > 2 or not recurs:
                    return position
            elif not recurs and (len(str(ends[0])) > 1 or options.source != "source"):
                return position  # as in from,to,2019
        if len(names) > 1 and is_number(names[-1]):
            break
    return None


def _names(row: Row) -> list[str]:
    names = [name.strip() for name in (row.cells[0].lstrip("#%"), *row.cells[1:])]
    return [str(name) for name in unescape_formulas(pa.array(names)).to_pylist()]


def _usual_names(width: int) -> list[str]:
    return ["source", "target", "weight", *(f"column{i + 1}" for i in range(3, width))][:width]


def find_columns(head: Sequence[Row], grid: Grid, source: Source) -> Columns:
    """The names of the columns: from a header, from a comment, or else the usual ones."""
    options = source.options
    position = None if options.header is False else named_header(head, options)
    for row in head[: position or 0]:
        if len(row.cells) == len(head[position or 0].cells) and not is_marked(row):
            source.warn(taken_as_title(row, grid.unit))
    if position is None:
        widths = Counter(len(row.cells) for row in head if len(row.cells) > 1)
        if not widths:
            raise InputError(
                f"{grid.unit} {head[0].line}: an edge needs two cells, and "
                f"{head[0].cells[0][:60]!r} is one; for an unusual separator pass separator="
            )
        width = max(reversed(widths), key=widths.__getitem__)
        labels = Counter(cell for row in head for cell in row.cells[:2])
        position = next((i for i, row in enumerate(head) if not _is_title(row, width, labels)), 0)
        for row in head[:position]:
            if len(row.cells) > 1 and not is_marked(row):
                source.warn(taken_as_title(row, grid.unit))
        if not (_is_header(head[position:], labels) if options.header is None else options.header):
            if names := _commented_names(grid, width, options):
                return Columns(names, head[position].line, "a comment")
            return Columns(_usual_names(width), head[position].line, None)
    names, body = _names(head[position]), head[position + 1 :]
    numbered = all(row.cells[0] == str(i + 1) for i, row in enumerate(body))
    if body and numbered and all(len(row.cells) == len(names) + 1 for row in body):
        names = ["", *names]  # R leaves out the corner above its row numbers
    return Columns(names, body[0].line if body else MAX_SIZE, f"{grid.unit} {head[position].line}")


def is_marked(row: Row) -> bool:
    """Whether a row starts as a comment does."""
    return row.cells[0].startswith(("#", "%"))


def _is_title(row: Row, width: int, labels: Counter[str]) -> bool:
    if len(row.cells) == width:
        return is_marked(row) and labels[row.cells[0]] == 1 and not _is_data(row)
    # A row of another width may be an edge with a cell missing or added: that is an error.
    recurring = sum(labels[cell] > 1 for cell in row.cells[:2])
    if len(row.cells) == 1:
        return not recurring or is_number(row.cells[0])  # which may count the nodes
    return not (recurring == 2 or (recurring == 1 and _is_data(row)))


def _is_data(row: Row) -> bool:
    return len(row.cells) < 3 or is_number(row.cells[2]) or is_missing(row.cells[2])


def _is_header(rows: Sequence[Row], labels: Counter[str]) -> bool:
    """Whether the first row is unlike the edges below it."""
    first, body = rows[0].cells, rows[1:]
    if not body:
        return False
    numeric = [
        all(i < len(row.cells) and is_number(row.cells[i]) for row in body[:20])
        for i in range(len(first))
    ]
    # pandas numbers the columns that have no names.
    if not first[0] and serial_stem(first[1:]) == "":
        return True
    if serial_stem(first) == "":
        return not any(is_number(cell) for row in body for cell in row.cells[:2])
    if any(labels[cell] > 1 or is_number(cell) for cell in first[:2]):
        return False
    if all(map(is_heading, first[:2])) or numeric[:2] == [True, True]:
        return True
    words = [
        above and not is_missing(cell) and not is_number(cell)
        for cell, above in zip(first, numeric, strict=True)
    ]
    if any(map(is_number, first)):
        return False
    return (
        any(words[2:])
        or (any(words) and (len(body) >= 5 or is_heading(first[words.index(True)])))
        or not first[0]
    )


def _commented_names(grid: Grid, width: int, options: ReadOptions) -> list[str] | None:
    """Column names in a comment, as in `# FromNodeId ToNodeId`."""
    for comment in reversed(grid.comments):
        names = re.findall(r"[^\s,;|#%]+", comment)
        if len(names) == width and find_ends(names, options.source, options.target):
            return names
    return None
