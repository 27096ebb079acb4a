"""Finding the header of an edge list, if it has one, below any title."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..._graph.headers import find_ends, is_heading
from ..._graph.rows import EDGE_COLUMNS
from ...errors import InputError
from ..cells import Row, Sample, column_of
from ..formulas import unescape_formulas
from ..numbers import is_missing, is_number
from ..options import ReadOptions
from .labels import are_serial_numbers

HEAD_ROWS = 200  # how many rows show the shape of a table that is too long for a matrix
_SEARCHED_ROWS = 10  # how far down a header is sought
_NUMERIC_ROWS = 20  # how many rows show that a column holds numbers
_CONVINCING_ROWS = 5  # how many numeric ends make a word above them a heading


class Header(NamedTuple):
    """The names of an edge list's columns."""

    names: list[str]
    place: str  # where they were found, or empty if they are the usual ones
    titles: int  # how many rows stand above the table
    first_edge: int  # the position of its row


def find_edge_header(head: Sequence[Row], options: ReadOptions) -> int | None:
    """Return the position of a row that names the two ends, as `from,to` does, or None."""
    for position, row in enumerate(head[: _SEARCHED_ROWS if options.skip is None else 1]):
        names = _names(row)
        ends = find_ends(names, options.source, options.target)
        if ends is not None and (options.source, options.target) != ("source", "target"):
            return position
        if ends is not None:
            # The header may be repeated, as where files were joined end to end.
            later_rows = [later.cells for later in head[position + 1 :] if later.cells != row.cells]
            # If the names recur, "u v" may be an edge like "v w".
            ends_recur = any(end in cells for cells in later_rows for end in ends)
            if any(map(is_number, names)):  # from,to,2019 is a header, but u,v,3 is an edge
                if len(str(ends[0])) > 1 and not ends_recur:
                    return position
            elif len(names) > 2 or not ends_recur:
                return position
        if len(names) > 1 and is_number(names[-1]):
            break  # this row is data, so no header follows
    return None


def _names(row: Row) -> list[str]:
    """A row's cells as the names of columns, without any comment mark before the first."""
    names = [name.strip() for name in (row.cells[0].lstrip("#%"), *row.cells[1:])]
    return [str(name) for name in unescape_formulas(pa.array(names)).to_pylist()]


def find_header(head: Sequence[Row], sample: Sample, options: ReadOptions) -> Header:
    """Return the names of the columns: from a header, from a comment, or else the usual ones."""
    position = None if options.header is False else find_edge_header(head, options)
    if position is not None:
        return _header_at(head, position)
    least = commonest_width(head)
    # A last column may be empty in most rows, which were then still written with it.
    usual = next(row for row in head if len(row.cells) == least)
    alike = (
        r for r in head if r.width == usual.width and (r.line >= usual.line or _weight_fits(r))
    )
    width = max(len(row.cells) for row in alike)
    # How often each cell occurs in the first two columns. Nodes tend to recur, and headings not.
    occurrences = Counter(cell for row in head for cell in row.cells[:2])
    is_title = (options.skip is None and _is_title(row, least, width, occurrences) for row in head)
    titles = next((i for i, passed in enumerate(is_title) if not passed), 0)
    rows, has_header = head[titles:], options.header
    if has_header is None:
        has_header = _is_header(rows, occurrences)
        if options.has_pairs and not has_header:  # A pair that shares nothing counts for nothing.
            ends = np.unique([column_of(rows, 0), column_of(rows, 1)], return_inverse=True)[1]
            has_header = stands_apart(rows[0].cells, *ends.reshape(2, -1))
    if has_header:
        return _header_at(head, titles)
    if names := _names_after_number_sign(sample, rows) or _commented_names(sample, width, options):
        return Header(names, "a comment", titles, titles)
    asked = (options.source, options.target, options.weight)
    names = [f"column{i + 1}" for i in range(width)]
    for i, role in enumerate(EDGE_COLUMNS[:width]):
        names[i] = names[i] if names[i] in asked else role
    return Header(names, "", titles, titles)


def _header_at(head: Sequence[Row], position: int) -> Header:
    """The header that is at this position."""
    names, body = _names(head[position]), head[position + 1 :]
    numbered = all(row.cells[0] == str(i + 1) for i, row in enumerate(body))
    if body and numbered and all(len(row.cells) == len(names) + 1 for row in body):
        names = ["", *names]  # R leaves out the corner above its row numbers
    return Header(names, head[position].place, position, position + 1)


def stands_apart(first: Sequence[str], sources: NDArray[Any], targets: NDArray[Any]) -> bool:
    """Whether the first edge may be a header, since it alone is words that no other edge has."""
    counts_columns = are_serial_numbers(first) and first[0] == "0"  # as pandas names columns
    if len(sources) < 3 or (not counts_columns and any(map(is_number, first))):
        return False
    degree = np.bincount(np.concatenate([sources, targets]))
    is_alone = (degree[sources] == 1) & (degree[targets] == 1)
    return bool(is_alone[0] and is_alone[1:].mean() < 0.5)


def commonest_width(head: Sequence[Row]) -> int:
    """The commonest number of cells above one. In a tie the later wins, as titles come first."""
    widths = Counter(len(row.cells) for row in head if len(row.cells) > 1)
    if not widths:
        raise InputError(
            f"an edge needs two cells, and {head[0].cells[0][:60]!r} is one",
            "for an unusual separator {pass} {separator}",
            place=head[0].place,
        )
    return max(reversed(widths), key=widths.__getitem__)


def starts_as_comment(row: Row) -> bool:
    """Whether a row starts as a comment does."""
    return row.cells[0].startswith(("#", "%"))


def _is_title(row: Row, least: int, width: int, occurrences: Counter[str]) -> bool:
    """Whether a row at the top is neither the header nor an edge, with `least` to `width` cells."""
    if least <= len(row.cells) <= width:
        return starts_as_comment(row) and occurrences[row.cells[0]] == 1 and not _weight_fits(row)
    recurring = sum(occurrences[cell] > 1 for cell in row.cells[:2])
    if len(row.cells) == 1:
        return not recurring or is_number(row.cells[0])  # which may count the nodes
    # An edge with a cell missing or added must not be passed over, so that it gives an error.
    is_faulty_edge = recurring == 2 or (recurring == 1 and _weight_fits(row))
    return not is_faulty_edge


def _weight_fits(row: Row) -> bool:
    """Whether a row's third cell, if it has one, could be a weight."""
    return len(row.cells) < 3 or is_number(row.cells[2]) or is_missing(row.cells[2])


def _is_header(rows: Sequence[Row], occurrences: Counter[str]) -> bool:
    """Whether the first row is unlike the edges below it, though it names no usual two ends."""
    first, body = rows[0].cells, rows[1:]
    if not body:
        return False
    # pandas numbers the columns that have no names, after an empty corner if there is an index.
    if not first[0] and are_serial_numbers(first[1:]):
        return True
    if are_serial_numbers(first):
        return not any(is_number(cell) for row in body for cell in row.cells[:2])
    if any(occurrences[cell] > 1 or is_number(cell) for cell in first[:2]):
        return False  # it starts with a node
    holds_numbers = [
        all(i < len(row.cells) and is_number(row.cells[i]) for row in body[:_NUMERIC_ROWS])
        for i in range(len(first))
    ]
    if all(map(is_heading, first[:2])) or holds_numbers[:2] == [True, True]:
        return True
    if any(map(is_number, first)):
        return False
    if not first[0]:
        return True
    words_above_numbers = [
        i for i, cell in enumerate(first) if holds_numbers[i] and not is_missing(cell)
    ]
    if not words_above_numbers:
        return False
    if words_above_numbers[-1] >= 2:  # beyond the ends, where no node can stand
        return True
    return len(body) >= _CONVINCING_ROWS or is_heading(first[words_above_numbers[0]])


def _names_after_number_sign(sample: Sample, rows: Sequence[Row]) -> list[str] | None:
    """Column names after a cell `#` that heads the rows' numbers, and so looks like a comment."""
    comment = "".join(sample.heading[-1:])
    mark, *names = (cell.strip() for cell in comment.rstrip().split("\t"))
    is_as_wide = len(names) + 1 == max(len(row.cells) for row in rows)
    numbers = [int(row.cells[0]) for row in rows if re.fullmatch(r"[0-9]{1,18}", row.cells[0])]
    count_rows = len(numbers) == len(rows) and all(a < b for a, b in itertools.pairwise(numbers))
    return ["", *names] if mark == "#" and len(names) > 1 and is_as_wide and count_rows else None


def _commented_names(sample: Sample, width: int, options: ReadOptions) -> list[str] | None:
    """Column names in a comment, as in `# FromNodeId ToNodeId`."""
    for comment in reversed(sample.heading):
        names = re.findall(r"[^\s,;|#%]+", comment)
        if len(names) == width and find_ends(names, options.source, options.target):
            return names
    return None
