"""Tables that are neither a matrix nor an edge list, and why."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..._graph.headers import is_weight_name
from ..._messages import Message, Phrase
from ...errors import InputError
from ..cells import Row, column_of
from ..numbers import is_number, is_vector
from .labels import are_values, is_total, spelling
from .squares import MAX_AMBIGUOUS_SIZE

_AS_EDGES = "if the rows are edges, {pass} {format=edgelist}"
_AS_TWO_MODES = "if rows and columns are different things, {pass} {format=twomode}"
_AS_VECTORS = (
    "if each row is a vector, such as an embedding, use {points=True}",
    "if it is a profile of alleles or other categories, {pass} {metric=hamming}",
    "if the columns are variables to be correlated, give the matrix of their correlations instead",
)
MAX_TITLES = 7  # the most rows that may stand above a matrix
_MAX_EDGE_CELLS = 6  # a longer row of numbers is no usual edge
_NUMERIC_SHARE = 0.8  # of a matrix's cells; it may have a stray word, or a column of remarks


def taken_as_title(row: Row) -> str:
    """The warning for a row that was passed over, though it may be part of the table."""
    return f"took {row.place} as a title: {' '.join(row.cells)[:60]!r}"


def fault_in(row: Row, cause: str, *remedies: str | Phrase) -> Message:
    """The message for a fault in one row."""
    return Message.of(cause, *remedies, place=row.place)


def _unmatched_row(row: Row) -> Message:
    """The message for a row whose label is not among the columns'."""
    if is_total(row.cells[0]):
        return fault_in(row, f"{row.cells[0]!r} looks like a row of totals", "delete it")
    return fault_in(row, f"the label {row.cells[0]!r} heads no column of the matrix")


def different_labels(header: Row, first: Row) -> Message:
    """The message for a table whose rows and columns share no label."""
    cause = (
        f"the rows and columns have different labels, such as {first.cells[0]!r} and "
        f"{header.cells[-1]!r}."
    )
    as_matrix = "if they are the same things in the same order, {pass} {format=matrix}"
    return fault_in(header, cause, _AS_TWO_MODES, as_matrix, _AS_EDGES, *_AS_VECTORS)


def why_no_matrix(rows: Sequence[Row]) -> Message:
    """The message for the first thing that keeps these rows from being a matrix."""
    rows = rows[_find_matrix_header(rows) or 0 :]
    header, *body = rows
    for row in body:
        if words := [cell for cell in row.cells[1:] if not are_values([cell])]:
            return fault_in(row, f"{words[0][:40]!r} is not a number")
    has_column_labels = not are_values(header.cells) or not header.cells[0]
    if has_column_labels and (fault := _fault_in_labels(header, body)):
        return fault
    if is_total(rows[-1].cells[0]):
        return _unmatched_row(rows[-1])
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in body:
        if not len(row.cells) <= width <= row.width:
            return fault_in(row, f"{len(row.cells)} cells where other rows have {width}")
    cause = f"{len(rows)} rows of {width} cells are no square matrix"
    return fault_in(rows[-1], cause, _AS_EDGES, _AS_TWO_MODES, *_AS_VECTORS)


def _fault_in_labels(header: Row, body: Sequence[Row]) -> Message | None:
    """The message for a row's label that is unknown or repeated, or for a column of totals."""
    columns = set(map(spelling, header.cells))
    rows_have_labels = any(spelling(row.cells[0]) in columns for row in body)
    if rows_have_labels:
        seen = set()
        for row in body:
            label = row.cells[0]
            if spelling(label) not in columns:
                return _unmatched_row(row)
            if label in seen:
                return fault_in(row, f"the label {label!r} is on an earlier row too")
            seen.add(label)
    last = header.cells[-1]
    if is_total(last):
        return fault_in(header, f"{last!r} looks like a column of totals", "delete it")
    return None


def _find_matrix_header(rows: Sequence[Row]) -> int | None:
    """The position of a row whose cells also start the rows below it, as a matrix's header does."""
    for position, header in enumerate(rows[: MAX_TITLES + 1]):
        body = rows[position + 1 :]
        if len(header.cells) < 3 or (header.cells[0] and are_values(header.cells[1:])):
            continue
        shared = set(map(spelling, header.cells[1:])) & {spelling(row.cells[0]) for row in body}
        numeric = sum(are_values(row.cells[1:2]) for row in body)
        # Half of the rows must have one of its labels, and half must go on with a value.
        is_square = len(shared) == len(body) == len(header.cells) - 1 > MAX_AMBIGUOUS_SIZE
        if is_square or (2 * len(shared) >= max(len(body), 3) and 2 * numeric >= len(body)):
            return position
    return None


def _names_weights(header: Row) -> bool:
    """Whether a column is named as weights are. A lone w may be any label."""
    return any(len(name) > 1 and is_weight_name(name) for name in header.cells)


def from_first_wide_row(rows: Sequence[Row]) -> Sequence[Row]:
    """Return the rows without the titles of one cell above them, unless that leaves none."""
    start = next((i for i, row in enumerate(rows) if len(row.cells) > 1), 0)
    return rows[start:]


def is_two_mode(rows: Sequence[Row]) -> bool:
    """Whether the rows are numbers with a name for each row, and another for each column."""
    header, *body = from_first_wide_row(rows)
    names = [row.cells[0] for row in body]
    if len(body) < 2 or len(set(names)) < len(names):
        return False
    on_both_sides = set(names) & set(header.cells)
    if not all(map(is_total, on_both_sides)):
        return False
    if not all(are_values(row.cells[1:]) for row in body):
        return False
    has_empty_corner = not header.cells[0]
    if not has_empty_corner and (are_values(header.cells[1:]) or _names_weights(header)):
        return False
    binary = {cell for row in body for cell in row.cells[1:]} <= {"0", "1", ""}
    value_columns = len(header.cells) - 1
    if all(map(is_number, names)):  # they may be the index of an edge list
        return binary and value_columns >= 3
    if binary or has_empty_corner:
        return value_columns >= 2
    # Two columns of other numbers after a word may be an edge list's targets and weights.
    return value_columns >= 3


def refuse_unless_edges(rows: Sequence[Row], *, all_rows: bool) -> None:
    """Refuse rows without usual column names that are no matrix, and no edge list either.

    Nearly anything can be read as edges, so this is what keeps a faulty matrix from becoming a
    wrong network. `all_rows` says that the rows are the whole table, and not only its start.
    """
    table = [row for row in rows if len(row.cells) > 1]
    if len(table) < 2:
        return
    position = _find_matrix_header(rows)
    if position is not None:
        message = why_no_matrix(rows)
        if are_values(rows[position].cells):  # pandas heads and indexes an edge list so too
            message = Message.of(message, _AS_EDGES)
        raise InputError(message)
    if is_two_mode(rows):
        raise InputError(different_labels(table[0], table[1]))
    if _is_block_of_numbers(rows, table, all_rows=all_rows):
        cause = f"rows of {len(table[-1].cells)} cells are no usual edge list, and there are too"
        others = _AS_EDGES, _AS_TWO_MODES, *_AS_VECTORS
        too_long = fault_in(table[0], f"{cause} many for a square matrix", *others)
        message = why_no_matrix(rows) if all_rows else too_long
        is_ragged = len({len(row.cells) for row in table}) > 2
        if is_ragged:
            as_lists = "if each row is a node and its neighbours, {pass} {format=adjlist}"
            message = Message.of(message, as_lists)
        raise InputError(message)
    ends = [cell for row in table[1:] for cell in row.cells[:2]]
    if len(ends) > 4 and (example := _measurement_among(ends)):
        cause = (
            f"the first two columns hold measurements such as {example}, not the names of nodes, "
            "and the table is no square matrix"
        )
        raise InputError(fault_in(table[1], cause, _AS_EDGES, _AS_VECTORS[0]))


def _measurement_among(cells: Sequence[str]) -> str | None:
    """One of the cells, if most are distinct fractions."""
    fractions = {cell for cell in cells if re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*(e-\d+)?", cell)}
    return min(fractions) if 4 * len(fractions) > 3 * len(cells) else None


def signs_of_points(names: Sequence[str], body: Sequence[Row]) -> Iterator[Message]:
    """Yield a doubt if rows that are taken as edges look like labels with their coordinates."""
    # The first row may be a header that was not recognised.
    named = [column_of(body[1:], i) for i, name in enumerate(names) if name]
    if len(body) < 3 or len({*named[0]}) < 0.9 * len(named[0]) or {*named[0]} & {*named[1]}:
        return
    has_axes = {"x", "y"} <= {name.lower() for name in names}
    has_vectors = any(all(map(is_vector, cells)) for cells in named[1:])
    if has_axes or has_vectors or _measurement_among(named[1]):
        cause = f"this row was read as an edge from {named[0][0][:30]!r} to {named[1][0][:30]!r}"
        yield fault_in(body[1], cause, _AS_VECTORS[0], _AS_EDGES)


def _is_block_of_numbers(rows: Sequence[Row], table: Sequence[Row], *, all_rows: bool) -> bool:
    """Whether rows are too wide or too nearly square for edges, and name no column of weights.

    `table` holds those of the rows that have more than one cell.
    """
    header, *body = table
    if not are_values(header.cells[1:]) and _names_weights(header):
        return False
    is_value = [are_values([cell]) for row in body for cell in row.cells[1:]]
    mostly_values = sum(is_value) >= _NUMERIC_SHARE * len(is_value)
    width = max(len(row.cells) for row in body)
    nearly_square = all_rows and width > MAX_AMBIGUOUS_SIZE and abs(len(table) - width) <= 2
    last = rows[-1].cells
    ends_in_wide_row = len(last) > _MAX_EDGE_CELLS and are_values(last[1:])
    if mostly_values:
        return ends_in_wide_row or nearly_square
    return ends_in_wide_row and rows[0].cells[0] != ""
