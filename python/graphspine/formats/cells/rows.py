"""Rows of cells, whether they come from delimited text or from a workbook."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, Protocol

import pyarrow as pa

from ..._core.limits import require_memory
from ..._core.messages import Locator
from ...errors import InputError

# The start of a line that is surely a comment. `#tag` is not, since it may be a label.
COMMENT = re.compile(r"[ \t]*([#%]+(\s|$)|%%)")
_BLOCK_CELLS = 2**18  # how many cells are held as Python strings before they go to Arrow


# How a column is read. The two ends come as indices into one dictionary of labels, the weights as
# floats if all are plain numbers and otherwise as text, and an unused column as None.
Role = Literal["text", "source", "target", "weight", "unused"]


class Row(NamedTuple):
    """A row that is not blank."""

    line: int  # its number in the file, from 1
    cells: list[str]  # without the empty ones at the end
    width: int  # the number of cells, with the empty ones at the end

    @classmethod
    def of(cls, line: int, cells: list[str], width: int | None = None) -> Row:
        """Make a row, taking the empty cells off the end of the given list."""
        width = width or len(cells)
        while cells and not cells[-1]:
            cells.pop()
        return cls(line, cells, width)

    def without_label(self) -> Row:
        """Return the row without its first cell."""
        return Row(self.line, self.cells[1:], self.width - 1)


class Grid(Protocol):
    """A source of rows that can be read many times."""

    unit: str  # what a message calls a row: "line" or "row"
    separator: str  # between the cells of a line, and so of a comment
    comments: list[str]  # the comment lines above the first row
    prefer_comma: bool  # whether the comma in a cell such as 1,234 is a decimal mark

    def rows(self) -> Iterator[Row]:
        """Return the rows from the start, without blank ones and comments."""

    def table(
        self, first_line: int, roles: Sequence[Role], *, decimal_comma: bool = False
    ) -> list[Any] | None:
        """Return the rows from that line on as Arrow columns, or None if there is no quick way.

        A short row is filled with empty cells. One that starts with # or % is a comment if it has
        just one cell, or among blanks if it is short or long. If any other such row was not written
        with all its cells, the answer is None.
        """


def columns_from_rows(rows: Iterable[Row], width: int, unit: str = "line") -> list[Any]:
    """Rows as Arrow columns. A short row is filled with empty cells; a long one is an error."""
    blocks: list[list[Any]] = [[] for _ in range(width)]
    cells: list[str] = []

    def store() -> None:
        require_memory("reading this file", 128 * len(cells))
        for i, block in enumerate(blocks):
            block.append(pa.array(cells[i::width], pa.large_string()))
        cells.clear()

    for row in rows:
        if len(row.cells) > width:
            raise InputError(
                f"{len(row.cells)} cells where other rows have {width}; "
                "quote any cell that holds the separator",
                place=f"{unit} {row.line}",
            )
        cells += row.cells
        cells += [""] * (width - len(row.cells))
        if len(cells) >= _BLOCK_CELLS:
            store()
    store()
    return [pa.chunked_array(block) for block in blocks]


def row_locator(rows: Callable[[], Iterator[Row]], unit: str = "line") -> Locator:
    """A function that names the line of the n-th row. It reads the rows again, to save memory."""
    return lambda row: f"{unit} {next(itertools.islice(rows(), row, None)).line}"
