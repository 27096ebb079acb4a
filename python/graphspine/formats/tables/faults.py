"""Tables that are neither a matrix nor an edge list, and why."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ..._graph.headers import is_weight_name
from ...errors import InputError
from ..cells import Row
from ..numbers import is_number
from .labels import are_values, is_total, spelling

_AS_EDGES = 'if the rows are edges, pass format="edgelist"'
MAX_TITLES = 8  # the most rows that may stand above a matrix


def taken_as_title(row: Row, unit: str) -> str:
    """The warning for a row that was passed over, though it may be part of the table."""
    return f"took {unit} {row.line} as a title: {' '.join(row.cells)[:60]!r}"


def stranger(row: Row, unit: str) -> str:
    """The message for a row whose label is not among the columns'."""
    if is_total(row.cells[0]):
        return f"{unit} {row.line}: {row.cells[0]!r} looks like a row of totals; delete it"
    return f"{unit} {row.line}: the label {row.cells[0]!r} heads no column of the matrix"


def different_labels(header: Row, first: Row, unit: str) -> str:
    """The message for a table whose rows and columns share no label."""
    return (
        f"{unit} {header.line}: the rows and columns have different labels, such as "
        f"{first.cells[0]!r} and {header.cells[-1]!r}. If they are different things, pass "
        'format="twomode"; if they are the same things in the same order, format="matrix"; '
        f"{_AS_EDGES}"
    )


def why_no_matrix(rows: Sequence[Row], unit: str) -> str:
    """The first thing that keeps these rows from being a matrix."""
    header, *body = rows = rows[_labelled_header(rows) or 0 :]
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in body:
        if wrong := [cell for cell in row.cells[1:] if not are_values([cell])]:
            return f"{unit} {row.line}: {wrong[0][:40]!r} is not a number"
    if not are_values(header.cells) or not header.cells[0]:
        known, seen = set(map(spelling, header.cells)), set()
        for row in body if any(spelling(row.cells[0]) in known for row in body) else ():
            if spelling(row.cells[0]) not in known:
                return stranger(row, unit)
            if row.cells[0] in seen:
                return f"{unit} {row.line}: the label {row.cells[0]!r} is on an earlier row too"
            seen.add(row.cells[0])
        if is_total(header.cells[-1]):
            return (
                f"{unit} {header.line}: {header.cells[-1]!r} looks like a column of totals; "
                "delete it"
            )
    if is_total(rows[-1].cells[0]):
        return stranger(rows[-1], unit)
    for row in body:
        if not len(row.cells) <= width <= row.width:
            return f"{unit} {row.line}: {len(row.cells)} cells where other rows have {width}"
    return (
        f"{unit} {rows[-1].line}: {len(rows)} rows of {width} cells are no square matrix; "
        f'{_AS_EDGES}, and if rows and columns are different things, format="twomode"'
    )


def _labelled_header(rows: Sequence[Row]) -> int | None:
    """The position of a row whose cells also start the rows below it, as a matrix's header does."""
    for position, header in enumerate(rows[:MAX_TITLES]):
        body = rows[position + 1 :]
        if len(header.cells) < 3 or (header.cells[0] and are_values(header.cells[1:])):
            continue
        shared = set(map(spelling, header.cells[1:])) & {spelling(row.cells[0]) for row in body}
        numeric = sum(are_values(row.cells[1:2]) for row in body)
        if 2 * len(shared) >= max(len(body), 3) and 2 * numeric >= len(body):
            return position
    return None


def _names_weights(header: Row) -> bool:
    """Whether a column is named as weights are. A lone w may be any label."""
    return any(len(name) > 1 and is_weight_name(name) for name in header.cells)


def is_two_mode(rows: Sequence[Row]) -> bool:
    """Whether the rows are numbers with a name for each row, and another for each column."""
    header, *body = rows = rows[next((i for i, r in enumerate(rows) if len(r.cells) > 1), 0) :]
    names = [row.cells[0] for row in body]
    if (
        len(body) < 2
        or len(set(names)) < len(names)
        or not all(map(is_total, set(names) & set(header.cells)))
    ):
        return False
    if not all(are_values(row.cells[1:]) for row in body):
        return False
    if header.cells[0] and (are_values(header.cells[1:]) or _names_weights(header)):
        return False
    binary = {cell for row in body for cell in row.cells[1:]} <= {"0", "1", ""}
    if all(map(is_number, names)):  # they may be the index of an edge list
        return binary and len(header.cells) > 3
    # Two columns of other numbers under a corner may be an edge list's targets and weights.
    return len(header.cells) > (2 if binary or not header.cells[0] else 3)


def refuse_unless_edges(rows: Sequence[Row], unit: str, *, whole: bool) -> None:
    """Refuse rows without usual column names that are no matrix, and no edge list either.

    `whole` says that they are the whole table, and not only its first rows.
    """
    table = [row for row in rows if len(row.cells) > 1]
    if len(table) < 2:
        return
    if (position := _labelled_header(rows)) is not None:
        numbered = are_values(rows[position].cells)  # as pandas heads and indexes an edge list too
        raise InputError(why_no_matrix(rows, unit) + f"; {_AS_EDGES}" * numbered)
    if is_two_mode(rows):
        raise InputError(different_labels(table[0], table[1], unit))
    width = max(len(row.cells) for row in table[1:])
    # A matrix may have a stray word, or a column of remarks.
    values = [are_values([cell]) for row in table[1:] for cell in row.cells[1:]]
    numeric = sum(values) >= 0.8 * len(values)
    nearly_square = whole and width > 4 and abs(len(table) - width) <= 2
    headed = not are_values(table[0].cells[1:]) and _names_weights(table[0])
    last = rows[-1].cells
    wide = len(last) > 6 and are_values(last[1:]) and bool(rows[0].cells[0] or numeric)
    if (wide or (numeric and nearly_square)) and not headed:
        hint = '; if each row is a node and its neighbours, format="adjlist"'
        ragged = len({len(row.cells) for row in table}) > 2
        raise InputError(
            why_no_matrix(rows, unit) + hint * ragged
            if whole
            else _too_long(table, unit) + hint * ragged
        )
    ends = [cell for row in table[1:] for cell in row.cells[:2]]
    fractions = {cell for cell in ends if re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell)}
    if len(ends) > 4 and 4 * len(fractions) > 3 * len(ends):
        raise InputError(
            f"{unit} {table[1].line}: the first two columns hold measurements such as "
            f"{min(fractions)}, not the names of nodes, and the table is no square matrix; "
            f"{_AS_EDGES}"
        )


def _too_long(table: Sequence[Row], unit: str) -> str:
    return (
        f"{unit} {table[0].line}: rows of {len(table[-1].cells)} cells are no usual edge list, and "
        f"there are too many for a square matrix; {_AS_EDGES}, and if rows and columns are "
        'different things, format="twomode"'
    )
