"""Recognising a matrix among rows of cells.

Each way of laying one out has a function, which returns None if the rows do not fit it. They take
the candidate `header` and the `body` below it. With `forced`, the user has said that the rows are
a matrix, so the tests that only weigh it against an edge list are left out.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..._graph.headers import is_heading
from ..._messages import Message
from ...errors import InputError
from ..cells import Row
from ..numbers import is_missing, is_number
from . import faults
from .labels import (
    are_default_names,
    are_serial_numbers,
    are_values,
    distinct_floats,
    serial_stem,
    spelling,
)
from .placement import BOTH_SIDES, Layout, PlacedRow, labelled_layout
from .squares import MAX_AMBIGUOUS_SIZE, is_matrix_not_edges, is_matrix_of_two

_SAMPLE_SIDE = 50  # without a header, so many rows and columns are checked for being values


def find_layout(rows: Sequence[Row], titles: int, *, forced: bool = False) -> Layout | None:
    """Return the layout of the matrix that these rows form below up to so many titles, or None.

    It raises an error if the rows are nearly a matrix, or could as well be something else.
    """
    if layout := _below_its_size(rows):
        return layout
    for first, header in enumerate(rows[: titles + 1]):
        body = rows[first + 1 :]
        layout = (
            _staggered_triangle(header, body)
            or _with_matching_labels(header, body, forced=forced)
            or _with_different_labels(header, body, forced=forced)
            or _without_header(rows[first:], forced=forced)
        )
        if layout:
            layout.top = header
            # A symmetric matrix's first row and column agree, so numbers there may be no labels.
            is_sure = layout.has_words_on_both_sides()
            return layout if is_sure else _unless_header_was_skipped(layout, rows[:first])
        if is_number(header.cells[-1]) and are_values(header.cells[1:]):
            break  # this row is data, so no matrix starts below it
    return None


def _below_its_size(rows: Sequence[Row]) -> Layout | None:
    """PHYLIP's layout: the size, and then labelled rows, each of which may take several lines."""
    size = "".join(rows[0].cells)
    if not size.isdecimal() or len(size) > 9 or int(size) < 2:
        return None
    has_words = not are_values([row.cells[0] for row in rows[1:]])
    labels: list[str] = []
    body: list[Row] = []
    for row in rows[1:]:
        if body and has_words and is_number(row.cells[0]) and len(rows) - 1 > int(size):
            cells = body[-1].cells + row.cells
            body[-1] = body[-1]._replace(cells=cells, width=len(cells))
        else:  # A name may hold blanks, and one of ten letters may touch the first number.
            if len(row.cells) == int(size) and re.fullmatch(r".{10}\d\.\d+", name := row.cells[0]):
                row = row._replace(
                    cells=[name[:10], name[10:], *row.cells[1:]], width=row.width + 1
                )
            words = next((i for i, c in enumerate(row.cells) if i and are_values([c])), row.width)
            labels.append(" ".join(row.cells[:words]))
            body.append(row._replace(cells=row.cells[words:], width=row.width - words))
    lengths, count = [len(row.cells) for row in body], len(body)
    if count != int(size) or len(set(labels)) < count or labels[0].endswith(" ".join(labels[1:])):
        return None
    layout = labelled_layout(labels, range(count), body, "labels beside")
    is_lower = lengths == list(range(count))
    has_diagonal = lengths in ([count] * count, list(range(1, count + 1)))
    return layout if is_lower or (has_diagonal and layout.has_constant_diagonal()) else None


def two_mode_layout(rows: Sequence[Row], has_header: bool | None) -> Layout:
    """Return the layout of a table whose rows and columns are different things."""
    rows = faults.from_first_wide_row(rows)
    top = rows[0]
    if has_header is None:
        has_header = not top.cells[0] or not are_values(top.cells[1:])
    names, body = (top.cells, rows[1:]) if has_header else ([], rows)
    if not body:
        raise InputError("there are no rows below this header", place=top.place)
    lacks_corner = has_header and max(len(row.cells) for row in body) > len(names)
    has_corner = has_header and (not names[0] or is_heading(names[0]))
    labels = None
    if lacks_corner or has_corner or not are_values([row.cells[0] for row in body]):
        labels, body = [row.cells[0] for row in body], [row.without_label() for row in body]
        names = names if lacks_corner else names[1:]
    names = names or [str(i + 1) for i in range(max(len(row.cells) for row in body))]
    if not names:
        raise InputError("a two-mode table needs values after its labels", place=top.place)
    placed = [PlacedRow(i, 0, row) for i, row in enumerate(body)]
    return Layout(labels, len(body), placed, top.place if has_header else "", "", top, names)


def _unless_header_was_skipped(layout: Layout, titles: Sequence[Row]) -> Layout | None:
    """The layout, or None if one of the supposed titles is a header that does not fit it.

    This is for layouts without words on both sides, which a part of a faulty matrix can fit.
    """
    labels = set(map(spelling, layout.labels or []))
    for row in titles:
        has_empty_corner = not row.cells[0]
        # A title may mention one label. A row with an empty corner is no title.
        mentions_allowed = 0 if has_empty_corner else 1
        if len(labels & set(map(spelling, row.cells))) > mentions_allowed:
            return None
        as_wide_as_matrix = len(row.cells) >= max(layout.size, 3)
        if as_wide_as_matrix:
            if has_empty_corner:
                return None
            if layout.labelling == BOTH_SIDES and len(row.cells) > layout.size:
                return None
            layout.warning = faults.taken_as_title(row)
    return None if "" in labels else layout


def _staggered_triangle(header: Row, body: Sequence[Row]) -> Layout | None:
    """A triangle without its empty row and column: columns a b c, say, and rows b c d."""
    if header.cells[0]:  # between blanks, an empty corner leaves no cell
        above = header.cells
        if are_values(above[-1:]):
            return None
    else:
        above = header.cells[1:]
    beside = [row.cells[0] for row in body]
    if len(above) != len(beside) or len(above) < 2:
        return None
    rows = [row.without_label() for row in body]
    if not all(are_values(row.cells) for row in rows):
        return None
    column_names = [spelling(label) for label in above]
    row_names = [spelling(label) for label in beside]
    size = len(rows) + 1
    if len({*column_names, *row_names}) != size:
        return None
    empty_above = all(len(row.cells) <= i + 1 for i, row in enumerate(rows))
    if column_names[1:] == row_names[:-1] and empty_above:
        lower = [PlacedRow(i + 1, 0, row) for i, row in enumerate(rows)]
        return Layout([above[0], *beside], size, lower)
    if column_names[:-1] != row_names[1:]:
        return None
    if any(any(row.cells[:i]) for i, row in enumerate(rows)):
        return None
    upper = [PlacedRow(i, 1, row) for i, row in enumerate(rows)]
    return Layout([beside[0], *above], size, upper)


def _with_matching_labels(header: Row, body: Sequence[Row], *, forced: bool) -> Layout | None:
    """Labels above the columns, and either the same labels or none beside the rows."""
    if not body:
        return None
    for above in (header.cells[1:], header.cells):  # with a corner, and without
        positions = _match_rows_to_columns(above, body)
        if positions is None:
            continue
        labels = list(above)
        for position, row in zip(positions, body, strict=True):
            labels[position] = row.cells[0]  # programs garble the header, and not the rows
        rows = [row.without_label() for row in body]
        # A stray word leaves it a matrix, but words in most rows are the targets of edges.
        numeric = sum(are_values(row.cells[:1]) for row in rows)
        if numeric == len(rows) or (len(labels) > 2 and 2 * numeric > len(rows)):
            if _header_is_data(header, labels, body):
                return None
            return labelled_layout(labels, positions, rows)
    return _with_labels_above_only(header, body, forced=forced)


def _match_rows_to_columns(above: list[str], body: Sequence[Row]) -> list[int] | None:
    """For each row, the column that has its label; or None if the labels do not match.

    Either the rows are in the order of the columns, or all labels are distinct and at most one
    column lacks a row.
    """
    if len(above) < 2:
        return None
    beside = [row.cells[0] for row in body]
    spelt_above, spelt_beside = list(map(spelling, above)), list(map(spelling, beside))
    if spelt_beside == spelt_above:
        return list(range(len(body)))
    if not set(beside) <= set(above):  # exact labels come first, since `a` and `A` may both occur
        above, beside = spelt_above, spelt_beside
    column_of = {label: i for i, label in enumerate(above)}
    columns_are_distinct = len(column_of) == len(above)
    each_row_has_own_column = len(set(beside) & set(column_of)) == len(beside)
    enough_rows = len(body) >= max(2, len(above) - 1)
    if columns_are_distinct and each_row_has_own_column and enough_rows:
        return [column_of[label] for label in beside]
    return None


def _header_is_data(header: Row, labels: list[str], body: Sequence[Row]) -> bool:
    """Whether the supposed labels are only the first row and column of a symmetric matrix.

    Numbers can label a matrix too, but then they are distinct, and its corner is empty or a word.
    """
    corner = header.cells[0]
    numeric_labels = are_values(labels)
    marks_missing = corner != "" and is_missing(corner)
    corner_is_value = is_number(corner) or (marks_missing and numeric_labels)
    numbers_repeat = numeric_labels and len(set(labels)) < len(labels)
    if not (corner_is_value or numbers_repeat):
        return False
    return all(len(row.cells) <= len(header.cells) for row in body)


def _with_labels_above_only(header: Row, body: Sequence[Row], *, forced: bool) -> Layout | None:
    """A square of values under a header of words, or of numbers that count the columns."""
    labels, size = header.cells, len(header.cells)
    if size != len(body) or not all(labels):
        return None
    if not all(len(row.cells) <= size and are_values(row.cells) for row in body):
        return None
    if not forced:
        counts_columns = size > 2 and any(
            labels == [str(start + i) for i in range(size)] for start in (0, 1)
        )
        if any(map(is_number, labels)) and not counts_columns:
            return None
        if not is_matrix_not_edges(body, size):
            return None
    return labelled_layout(labels, range(size), body, "labels above")


def _with_different_labels(header: Row, body: Sequence[Row], *, forced: bool) -> Layout | None:
    """A square whose rows are labelled otherwise than its columns.

    One side may only be numbered, or abbreviate the other. But a label may also be mistyped, or
    rows and columns may be different things, and then this raises an error.
    """
    size = len(body)
    if size < 2 or len(header.cells) not in (size, size + 1):
        return None
    has_corner = len(header.cells) > size
    has_empty_corner = has_corner and not header.cells[0]
    above = header.cells[-size:]
    beside = [row.cells[0] for row in body]
    if not all(above) or not all(beside):
        return None
    rows = [row.without_label() for row in body]
    full_lengths = (size - 1, size) if has_corner else (size,)  # the diagonal may be empty
    if max(len(row.cells) for row in rows) not in full_lengths:
        return None
    if not all(are_values(row.cells) for row in rows):
        return None
    if not has_empty_corner and are_values(above):
        numbered_after_word = are_serial_numbers(above) and not are_values(header.cells[:1])
        if not numbered_after_word:
            return None  # the first row is data like the others

    # Names say more than numbers do, and numbers more than V1, V2.
    rows_numbered = are_serial_numbers(beside)
    rows_mostly_numbers = 2 * sum(map(is_number, beside)) > size
    prefer_above = rows_numbered or (rows_mostly_numbers and not are_default_names(above))
    layout = labelled_layout(above if prefer_above else beside, range(size), rows)
    if not forced and _may_be_edges(layout, beside, has_empty_corner):
        return None
    both_sides_count = rows_numbered and serial_stem(above) is not None
    if not both_sides_count and set(map(spelling, above)) & set(map(spelling, beside)):
        # Some labels match, so the others are mistakes.
        raise InputError(faults.why_no_matrix([header, *body]))
    if forced or _has_same_nodes_on_both_sides(layout, above, beside):
        return layout
    if size > MAX_AMBIGUOUS_SIZE and layout.has_constant_diagonal():
        layout.warning = Message.of(
            f"the rows and columns have different labels, such as {beside[0]!r} and {above[0]!r}, "
            "and were matched by position",
            "to confirm, {pass} {format=matrix}",
        )
        return layout
    raise InputError(faults.different_labels(header, body[0]))


def _may_be_edges(layout: Layout, beside: list[str], has_empty_corner: bool) -> bool:
    """Whether a square with labels that differ is better read as an edge list with a header."""
    size = layout.size
    if size > MAX_AMBIGUOUS_SIZE:
        return False
    if are_serial_numbers(beside) and (has_empty_corner or size == MAX_AMBIGUOUS_SIZE):
        # The first column may be an index, with the edges after it.
        return not is_matrix_not_edges([placed.row for placed in layout.rows], size)
    if has_empty_corner:
        return False
    if size == 2:
        return True
    like_matrix = layout.is_symmetric() and layout.has_constant_diagonal()
    return all(map(is_number, beside)) and not like_matrix


def _has_same_nodes_on_both_sides(layout: Layout, above: list[str], beside: list[str]) -> bool:
    """Whether a square with labels that differ is clearly a matrix, and not a two-mode table."""
    constant_diagonal = layout.has_constant_diagonal()
    one_side_counts = are_serial_numbers(beside) or are_default_names(above)
    if one_side_counts and (constant_diagonal or not layout.is_binary()):
        return True
    return (constant_diagonal or layout.size > MAX_AMBIGUOUS_SIZE) and layout.is_symmetric()


def _without_header(rows: Sequence[Row], *, forced: bool) -> Layout | None:
    """A square or a triangle of values alone, or with a label at the start of each row."""
    labels = None
    if not all(are_values(row.cells[:1]) for row in rows):
        labels = [row.cells[0] for row in rows]
        rows = [row.without_label() for row in rows]
    count = len(rows)
    lengths = [len(row.cells) for row in rows]
    if count < 2 or max(lengths) > count:
        return None
    if not all(are_values(row.cells[:_SAMPLE_SIDE]) for row in rows[:_SAMPLE_SIDE]):
        return None
    is_lower = lengths == list(range(lengths[0], lengths[0] + count))
    is_upper = lengths == list(range(lengths[0], lengths[0] - count, -1))
    is_triangle = is_lower or is_upper
    is_square = max(lengths) == count
    if labels is not None:
        if not (is_square or (is_triangle and max(lengths) == count - 1)):
            return None
        if forced or count > 2 or (lengths == [2, 2] and is_matrix_of_two(rows)):
            return labelled_layout(labels, range(count), rows, "labels beside")
        return None
    if is_triangle and min(lengths) == 1 and (count > 2 or forced):
        return _bare_triangle(rows, is_lower=is_lower, forced=forced)
    if is_square and (forced or is_matrix_not_edges(rows, count)):
        return Layout(None, count, [PlacedRow(i, 0, row) for i, row in enumerate(rows)], "")
    return None


def _bare_triangle(rows: Sequence[Row], *, is_lower: bool, forced: bool) -> Layout:
    """A triangle of values without labels, which may include its diagonal or not."""
    first_cells = {row.cells[0] for row in rows}
    if not forced and len(first_cells) == len(rows):
        every_cell_starts_a_row = all({*row.cells} <= first_cells for row in rows)
        if every_cell_starts_a_row:
            raise InputError(
                "these rows could be a triangle of a matrix, or nodes with their neighbours",
                "say which with {format=matrix} or {format=adjlist}",
            )
    # The triangle's long side is the diagonal if it is all missing, all 0 or all 1.
    long_side = {row.cells[-1 if is_lower else 0].replace(",", ".") for row in rows}
    has_diagonal = all(map(is_missing, long_side)) or distinct_floats(long_side) in ({0.0}, {1.0})
    size = len(rows) if has_diagonal else len(rows) + 1
    if is_lower:
        first_position = 0 if has_diagonal else 1
        placed = [PlacedRow(i, 0, row) for i, row in enumerate(rows, first_position)]
    else:
        placed = [PlacedRow(i, size - len(row.cells), row) for i, row in enumerate(rows)]
    return Layout(None, size, placed, "")
