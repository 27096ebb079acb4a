"""Telling a small square of numbers from an edge list with as many rows as columns."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError
from ..cells import Row
from .labels import are_values, distinct_floats

# Up to this many rows, a square of whole numbers could as well be an edge list.
MAX_AMBIGUOUS_SIZE = 4
_MAX_DIGITS = 30  # `int` refuses very long numbers


def ambiguous_square(size: int) -> InputError:
    """The error for a square that is as good an edge list as it is a matrix."""
    return InputError(
        f"these {size} rows could be a matrix or {size} edges",
        "say which with {format=matrix} or {format=edgelist}",
    )


def is_matrix_not_edges(rows: Sequence[Row], size: int) -> bool:
    """Whether a square of values is a matrix. It raises an error if it could well be either."""
    if size > MAX_AMBIGUOUS_SIZE:
        return True
    cells = [row.cells[:size] + [""] * (size - len(row.cells)) for row in rows]
    starts_with_node_numbers = all(cell.isdecimal() for row in cells for cell in row[:2])
    if not starts_with_node_numbers:
        return size > 2 or all(map(are_values, cells))
    diagonal = {cells[i][i] for i in range(size)}
    zero_diagonal = distinct_floats(diagonal) == {0.0}
    symmetric = all(cells[i][j] == cells[j][i] for i in range(size) for j in range(i))
    if symmetric and zero_diagonal:
        return True
    values = {cell for row in cells for cell in row}
    # Counts of co-occurrence are symmetric, and greatest on the diagonal.
    greatest_on_diagonal = all(map(str.isdecimal, values)) and all(
        int(cells[i][i][:_MAX_DIGITS]) >= int(cell[:_MAX_DIGITS])
        for i in range(size)
        for cell in cells[i]
    )
    like_adjacency = values <= {"0", "1"}
    like_similarities = symmetric and (len(diagonal) == 1 or greatest_on_diagonal)
    like_matrix = size > 2 and (like_adjacency or like_similarities)
    # Two or three columns are the usual edge list, and four are not.
    if size == MAX_AMBIGUOUS_SIZE or zero_diagonal or like_matrix:
        raise ambiguous_square(size)
    return False


def is_matrix_of_two(rows: Sequence[Row]) -> bool:
    """Whether two pairs of values are a matrix, and not the targets and weights of two edges."""
    first, upper = rows[0].cells
    lower, last = rows[1].cells
    usual_diagonal = first == last and first in ("0", "1")
    return (upper == lower or usual_diagonal) and is_matrix_not_edges(rows, 2)
