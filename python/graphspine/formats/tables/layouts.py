"""Recognising a matrix among rows of cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ..cells import Row
from ..numbers import is_missing, is_number
from . import faults
from .labels import are_default_names, are_values, serial_stem, spelling

# Up to this many rows, a square of whole numbers could as well be an edge list.
SMALL = 4
_BOTH_SIDES = "labels above and beside"


@dataclass
class Layout:
    """Where the labels and values of a matrix are."""

    labels: list[str] | None
    size: int
    # For each row of the file: its row in the matrix, its first column, and its cells.
    rows: list[tuple[int, int, Row]]
    labelling: str = _BOTH_SIDES
    doubt: str = ""  # a warning to give, if this reading is only the likelier one

    def _cells(self) -> dict[tuple[int, int], str]:
        return {
            (position, start + i): cell
            for position, start, row in self.rows
            for i, cell in enumerate(row.cells)
            if not is_missing(cell)
        }

    def has_words_on_both_sides(self) -> bool:
        """Whether rows and columns are both labelled, and not only by numbers."""
        labels = self.labels or []
        return self.labelling == _BOTH_SIDES and all(labels) and not are_values(labels)

    def is_symmetric(self) -> bool:
        """Whether no two mirrored cells differ. A triangle is symmetric."""
        cells = self._cells()
        return all(cells.get((j, i), cell)[:10] == cell[:10] for (i, j), cell in cells.items())

    def has_plain_diagonal(self) -> bool:
        """Whether the diagonal is empty or holds one value, as in distances and correlations."""
        diagonal = {
            row.cells[position - start] if 0 <= position - start < len(row.cells) else ""
            for position, start, row in self.rows
        }
        return len(_floats(diagonal) or diagonal) == 1

    def is_binary(self) -> bool:
        """Whether the values are only 0 and 1, as in a table of memberships."""
        return all({*row.cells} <= {"0", "1", ""} for _, _, row in self.rows)


def are_serial(names: Sequence[str]) -> bool:
    """Whether a header only counts its columns, as V1, V2, V3 does, perhaps after a corner."""
    return any(len(part) > 2 and serial_stem(part) is not None for part in (names, names[1:]))


def both_fit(size: int) -> InputError:
    """The error for a square that is as good an edge list as it is a matrix."""
    return InputError(
        f"these {size} rows could be a matrix or {size} edges; "
        'say which with format="matrix" or format="edgelist"'
    )


def find_layout(rows: Sequence[Row], unit: str, *, forced: bool) -> Layout | None:
    """The layout of the matrix that these rows form, below any title.

    With `forced`, the rows are known to be a matrix, so no other reading is weighed.
    """
    for title in range(min(len(rows), faults.MAX_TITLES)):
        header, body = rows[title], rows[title + 1 :]
        layout = (
            _staggered(header, body)
            or _with_header(header, body, forced=forced)
            or _with_other_labels(header, body, unit, forced=forced)
        )
        # A symmetric matrix's first row and column agree, so numbers there may be no labels.
        if layout and layout.has_words_on_both_sides():
            return layout
        if layout := layout or _without_header(rows[title:], forced=forced):
            return _below_titles(layout, rows[:title], unit)
        cells = rows[title].cells
        if is_number(cells[-1]) and (
            (len(cells) > 1 and are_values(cells[1:])) or are_values(cells)
        ):
            break  # this row is data, so no matrix starts below it
    return None


def _below_titles(layout: Layout, titles: Sequence[Row], unit: str) -> Layout | None:
    """A layout without words on both sides, unless a row above it is a faulty header."""
    labels = set(map(spelling, layout.labels or []))
    for row in titles:
        # A title may mention one label. A row with an empty corner is no title.
        if len(labels & set(map(spelling, row.cells))) > bool(row.cells[0]):
            return None
        if len(row.cells) >= max(layout.size, 3):
            if not row.cells[0]:
                return None
            if layout.labelling == _BOTH_SIDES and len(row.cells) > layout.size:
                return None
            layout.doubt = faults.taken_as_title(row, unit)
    return None if "" in labels else layout


def _staggered(header: Row, body: Sequence[Row]) -> Layout | None:
    """A triangle without its empty row and column: columns a b c, say, and rows b c d."""
    # Between blanks, an empty corner leaves no cell.
    above, beside = header.cells[not header.cells[0] :], [row.cells[0] for row in body]
    if (header.cells[0] and are_values(above[-1:])) or len(above) != len(beside) or len(above) < 2:
        return None
    rows = [row.without_label() for row in body]
    if not all(are_values(row.cells) for row in rows):
        return None
    columns, names = ([spelling(label) for label in labels] for labels in (above, beside))
    if len({*columns, *names}) != len(rows) + 1:
        return None
    if columns[1:] == names[:-1] and all(len(r.cells) <= i + 1 for i, r in enumerate(rows)):
        placed = [(i + 1, 0, row) for i, row in enumerate(rows)]
        return Layout([above[0], *beside], len(rows) + 1, placed)
    if columns[:-1] == names[1:] and not any(any(r.cells[:i]) for i, r in enumerate(rows)):
        return Layout([beside[0], *above], len(rows) + 1, [(i, 1, r) for i, r in enumerate(rows)])
    return None


def _with_header(header: Row, body: Sequence[Row], *, forced: bool) -> Layout | None:
    """Labels above the columns, and perhaps beside the rows."""
    if not body:
        return None
    for labels in (header.cells[1:], header.cells):
        column = {label: i for i, label in enumerate(labels)}
        if not all(row.cells[0] in column for row in body):
            column = {spelling(label): i for i, label in enumerate(labels)}
            names = [spelling(row.cells[0]) for row in body]
        else:
            names = [row.cells[0] for row in body]
        in_order = [spelling(row.cells[0]) for row in body] == [spelling(label) for label in labels]
        known = len(column) == len(labels) and len(set(names) & set(column)) == len(names)
        if len(labels) < 2 or not (in_order or (known and len(body) >= max(2, len(labels) - 1))):
            continue
        positions = range(len(body)) if in_order else [column[name] for name in names]
        labels = list(labels)
        for position, row in zip(positions, body, strict=True):
            labels[position] = row.cells[0]
        rows = [row.without_label() for row in body]
        # One slip leaves it a matrix, but words in most rows are the targets of edges.
        numeric = sum(are_values(row.cells[:1]) for row in rows)
        if numeric == len(rows) or (len(labels) > 2 and 2 * numeric > len(rows)):
            # Numbers can label a matrix too, but then its corner is empty or a word.
            corner = header.cells[0]
            is_value = (
                bool(corner) and are_values([corner]) and (is_number(corner) or are_values(labels))
            )
            repeats = are_values(labels) and len(set(labels)) < len(labels)
            if (is_value or repeats) and all(len(r.cells) <= len(header.cells) for r in body):
                return None
            return _placed(labels, list(positions), rows)
    size = len(header.cells)
    square = size == len(body) and all(len(r.cells) <= size and are_values(r.cells) for r in body)
    counting = size > 2 and any(header.cells == [str(i + k) for i in range(size)] for k in (0, 1))
    named = all(header.cells) and (forced or counting or not any(map(is_number, header.cells)))
    if square and named and (forced or _clear(body, size)):
        return _placed(header.cells, list(range(size)), body, "labels above")
    return None


def _with_other_labels(
    header: Row, body: Sequence[Row], unit: str, *, forced: bool
) -> Layout | None:
    """A square whose rows are labelled otherwise than its columns.

    One side may only be numbered, or abbreviate the other. But a label may also be mistyped, or
    rows and columns may be different things.
    """
    size, corner = len(body), header.cells[0] if len(header.cells) > len(body) else None
    above, beside = header.cells[-size:], [row.cells[0] for row in body]
    if size < 2 or len(header.cells) - size not in (0, 1) or not all([*above, *beside]):
        return None
    rows = [row.without_label() for row in body]
    longest = max(len(row.cells) for row in rows)
    if not size - (corner is not None) <= longest <= size or not all(
        are_values(row.cells) for row in rows
    ):
        return None
    if (
        corner != ""
        and are_values(above)
        and not (serial_stem(above) == "" and not are_values(header.cells[:1]))
    ):
        return None  # the first row is data like the others
    numbered, numeric = serial_stem(beside) == "", all(map(is_number, beside))
    # Names say more than numbers do, and numbers more than V1, V2.
    mostly_numbers = 2 * sum(map(is_number, beside)) > size
    by_columns = numbered or (mostly_numbers and not are_default_names(above))
    layout = _placed(above if by_columns else beside, list(range(size)), rows)
    if not forced and size <= SMALL:  # so few columns may be edges, perhaps after an index
        evident = size > 2 and layout.is_symmetric() and layout.has_plain_diagonal()
        if numbered and (corner == "" or size == SMALL):
            if not _clear(rows, size):
                return None
        elif (numeric or size == 2) and corner != "" and not evident:
            return None
    one_side_counts = numbered or are_default_names(above)
    both_count = numbered and serial_stem(above) is not None
    if not both_count and set(map(spelling, above)) & set(map(spelling, beside)):
        raise InputError(faults.why_no_matrix([header, *body], unit))
    if forced:
        return layout
    plain, large = layout.has_plain_diagonal(), size > SMALL
    if one_side_counts and (plain or not layout.is_binary()):
        return layout
    if (plain or large) and layout.is_symmetric():
        return layout
    if plain and large:
        layout.doubt = (
            f"the rows and columns have different labels, such as {beside[0]!r} and {above[0]!r}, "
            'and were matched by position; to confirm, pass format="matrix"'
        )
        return layout
    raise InputError(faults.different_labels(header, body[0], unit))


def _placed(
    labels: list[str], positions: list[int], rows: Sequence[Row], labelling: str = _BOTH_SIDES
) -> Layout:
    """Rows start at the first column, unless they shrink as a bare upper triangle does."""
    size, lengths = len(labels), [len(row.cells) for row in rows]
    shrinking = lengths[0] >= size - 1 and lengths == list(range(lengths[0], -1, -1))[: len(rows)]
    starts = [size - length if shrinking else 0 for length in lengths]
    return Layout(labels, size, list(zip(positions, starts, rows, strict=True)), labelling)


def _without_header(rows: Sequence[Row], *, forced: bool) -> Layout | None:
    """Values alone, or with a label at the start of each row."""
    labels = None
    if not all(are_values(row.cells[:1]) for row in rows):
        labels = [row.cells[0] for row in rows]
        rows = [row.without_label() for row in rows]
    count, lengths = len(rows), [len(row.cells) for row in rows]
    if (
        count < 2
        or max(lengths) > count
        or not all(are_values(row.cells[:50]) for row in rows[:50])
    ):
        return None
    rising = lengths == list(range(lengths[0], lengths[0] + count))
    falling = lengths == list(range(lengths[0], lengths[0] - count, -1))
    if labels is not None:
        if max(lengths) >= count - 1 and (rising or falling or max(lengths) == count):
            clear = forced or count > 2 or (lengths == [2, 2] and _is_matrix_of_two(rows))
            return _placed(labels, list(range(count)), rows, "labels beside") if clear else None
        return None
    if (rising or falling) and min(lengths) == 1 and (count > 2 or forced):
        starts = {row.cells[0] for row in rows}
        if not forced and len(starts) == count and all({*row.cells} <= starts for row in rows):
            raise InputError(
                "these rows could be a triangle of a matrix, or nodes with their neighbours; "
                'say which with format="matrix" or format="adjlist"'
            )
        # A triangle's diagonal, if it has one, is all 0 or all 1.
        rim = {row.cells[-1 if rising else 0].replace(",", ".") for row in rows}
        diagonal = all(map(is_missing, rim)) or _floats(rim) in ({0.0}, {1.0})
        size = count if diagonal else count + 1
        return Layout(
            None,
            size,
            [
                (i + size - count, 0, row) if rising else (i, size - len(row.cells), row)
                for i, row in enumerate(rows)
            ],
            "none",
        )
    if max(lengths) == count and (forced or _clear(rows, count)):
        return Layout(None, count, [(i, 0, row) for i, row in enumerate(rows)], "none")
    return None


def _is_matrix_of_two(rows: Sequence[Row]) -> bool:
    """Whether two pairs of values are a matrix, and not the targets and weights of two edges."""
    (first, upper), (lower, last) = (row.cells for row in rows)
    return (upper == lower or (first == last and first in ("0", "1"))) and _clear(rows, 2)


def _floats(cells: set[str]) -> set[float] | None:
    try:
        return set(map(float, cells))
    except ValueError:
        return None


def _clear(rows: Sequence[Row], size: int) -> bool:
    """Whether a square of numbers is a matrix. A small one could be as many edges."""
    if size > SMALL:
        return True
    cells = [[*row.cells, *[""] * size][:size] for row in rows]
    if not all(cell.isdecimal() for row in cells for cell in row[:2]):
        return size > 2 or all(map(are_values, cells))
    diagonal = {cells[i][i] for i in range(size)}
    symmetric = all(cells[i][j] == cells[j][i] for i in range(size) for j in range(i))
    if symmetric and _floats(diagonal) == {0.0}:
        return True
    values = {cell for row in cells for cell in row}
    # Counts of co-occurrence are symmetric, and greatest on the diagonal.
    counts = all(map(str.isdecimal, values)) and all(
        int(cells[i][i][:30]) >= int(cell[:30]) for i in range(size) for cell in cells[i]
    )
    like_matrix = values <= {"0", "1"} or (symmetric and (len(diagonal) == 1 or counts))
    if size == SMALL or _floats(diagonal) == {0.0} or (like_matrix and size > 2):
        raise both_fit(size)
    return False
