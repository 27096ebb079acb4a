"""Finding the header of an edge list, if it has one, below any title."""

from __future__ import annotations

import dataclasses
import itertools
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
from .labels import are_serial_numbers

NO_ROWS = MAX_SIZE  # as `Columns.first_line`: nothing follows the header

_SEARCHED_ROWS = 10  # how far down a header is sought
_SAMPLE_ROWS = 20  # how many rows show that a column holds numbers
_CONVINCING_ROWS = 5  # how many numeric ends make a word above them a heading


@dataclasses.dataclass
class Columns:
    """The columns of an edge list, and where its rows begin."""

    names: list[str]
    first_line: int
    header: str | None  # where the names were found, or None if they are the usual ones


def find_edge_header(head: Sequence[Row], options: ReadOptions) -> int | None:
    """Return the position of a row that names the two ends, as `from,to` does, or None."""
    for position, row in enumerate(head[:_SEARCHED_ROWS]):
        names = _names(row)
        ends = find_ends(names, options.source, options.target)
        if ends is not None:
            # The header may be repeated, as where files were joined end to end.
            later_rows = [later.cells for later in head[position + 1 :] if later.cells != row.cells]
            # If the names recur, "u v" may be an edge like "v w".
            ends_recur = any(end in cells for cells in later_rows for end in ends)
            if any(map(is_number, names)):  # from,to,2019 is a header, but u,v,3 is an edge
                is_distinctive = len(str(ends[0])) > 1 or options.source != "source"
                if is_distinctive and not ends_recur:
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


def _usual_names(width: int) -> list[str]:
    """The names for the columns of an edge list that has no header."""
    return ["source", "target", "weight", *(f"column{i + 1}" for i in range(3, width))][:width]


def find_columns(head: Sequence[Row], grid: Grid, source: Source) -> Columns:
    """Return the names of the columns: from a header, from a comment, or else the usual ones."""
    options = source.options
    position = None if options.header is False else find_edge_header(head, options)
    if position is not None:
        for row in head[:position]:
            if len(row.cells) == len(head[position].cells) and not starts_as_comment(row):
                source.warn(taken_as_title(row, grid.unit))
        return _columns_from_header(head[position:], grid.unit)

    width = _commonest_width(head, grid.unit)
    # How often each cell occurs in the first two columns. Nodes tend to recur, and headings not.
    occurrences = Counter(cell for row in head for cell in row.cells[:2])
    start = next((i for i, row in enumerate(head) if not _is_title(row, width, occurrences)), 0)
    for row in head[:start]:
        if len(row.cells) > 1 and not starts_as_comment(row):
            source.warn(taken_as_title(row, grid.unit))
    rows = head[start:]
    has_header = _is_header(rows, occurrences) if options.header is None else options.header
    if has_header:
        return _columns_from_header(rows, grid.unit)
    if names := _names_after_number_sign(grid, rows) or _commented_names(grid, width, options):
        return Columns(names, rows[0].line, "a comment")
    return Columns(_usual_names(width), rows[0].line, None)


def _columns_from_header(rows: Sequence[Row], unit: str) -> Columns:
    """The columns that the first of these rows names."""
    header, *body = rows
    names = _names(header)
    numbered = all(row.cells[0] == str(i + 1) for i, row in enumerate(body))
    if body and numbered and all(len(row.cells) == len(names) + 1 for row in body):
        names = ["", *names]  # R leaves out the corner above its row numbers
    return Columns(names, body[0].line if body else NO_ROWS, f"{unit} {header.line}")


def _commonest_width(head: Sequence[Row], unit: str) -> int:
    """The commonest number of cells above one. In a tie the later wins, as titles come first."""
    widths = Counter(len(row.cells) for row in head if len(row.cells) > 1)
    if not widths:
        raise InputError(
            f"an edge needs two cells, and {head[0].cells[0][:60]!r} is one",
            "for an unusual separator {pass} {separator}",
            place=f"{unit} {head[0].line}",
        )
    return max(reversed(widths), key=widths.__getitem__)


def starts_as_comment(row: Row) -> bool:
    """Whether a row starts as a comment does."""
    return row.cells[0].startswith(("#", "%"))


def _is_title(row: Row, width: int, occurrences: Counter[str]) -> bool:
    """Whether a row at the top is neither the header nor an edge of a table this wide."""
    if len(row.cells) == width:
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
        all(i < len(row.cells) and is_number(row.cells[i]) for row in body[:_SAMPLE_ROWS])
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


def _names_after_number_sign(grid: Grid, rows: Sequence[Row]) -> list[str] | None:
    """Column names after a cell `#` that heads the rows' numbers, and so looks like a comment."""
    comment = next((line for line in reversed(grid.comments) if line.strip()), "")
    mark, *names = (cell.strip() for cell in comment.rstrip().split("\t"))
    is_as_wide = len(names) + 1 == max(len(row.cells) for row in rows)
    numbers = [int(row.cells[0]) for row in rows if re.fullmatch(r"[0-9]{1,18}", row.cells[0])]
    count_rows = len(numbers) == len(rows) and all(a < b for a, b in itertools.pairwise(numbers))
    return ["", *names] if mark == "#" and len(names) > 1 and is_as_wide and count_rows else None


def _commented_names(grid: Grid, width: int, options: ReadOptions) -> list[str] | None:
    """Column names in a comment, as in `# FromNodeId ToNodeId`."""
    for comment in reversed(grid.comments):
        names = re.findall(r"[^\s,;|#%]+", comment)
        if len(names) == width and find_ends(names, options.source, options.target):
            return names
    return None
