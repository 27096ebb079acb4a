"""The rows of a sheet in an .xlsx workbook."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..._core.messages import quoted_list
from ...errors import GraphspineError, InputError
from ..source import Source
from .comments import HEAD_ROWS, marked_labels, passed_over
from .rows import COMMENT, Role, Row

# A sheet does not store the empty cells that end a row, so every row counts as this wide.
if TYPE_CHECKING:
    from .workbook import Workbook

_SHEET_WIDTH = 2**14
_SHEET_HEIGHT = 2**20
_ROWS_PER_REPORT = 2**12
_WITHOUT_VALUE = re.compile(rb"</f>(?!<v>[^<])")


class SheetGrid:
    """A `Grid` of the sheet that `sheet=` asks for, or else of the first that is not empty."""

    unit = "row"
    separator = "\t"
    prefer_comma = False

    def __init__(self, source: Source) -> None:
        self.comments: list[str] = []
        try:
            self._rows = _load_rows(source, self.comments)
        except (GraphspineError, MemoryError):
            raise
        except Exception as error:  # openpyxl raises whatever it trips over
            raise InputError(f"the workbook cannot be read: {error!r}") from None

    def rows(self) -> Iterator[Row]:
        """Return the rows from the start, without blank ones and comments."""
        return iter(self._rows)

    def table(self, first_line: int, roles: Sequence[Role], *, decimal_comma: bool = False) -> None:
        """Return None, since a workbook has no quicker way than `rows`."""


def _open_workbook(source: Source) -> Workbook:
    from .workbook import Workbook  # openpyxl is slow to import

    return Workbook(source.data)


def filled_sheet_titles(source: Source) -> list[str]:
    """Return the titles of the sheets that are not empty."""
    return _filled_titles(_open_workbook(source), source)


def _filled_titles(book: Workbook, source: Source) -> list[str]:
    return [title for title in book.sheets if next(_sheet_rows(book, title, source), None)]


def _load_rows(source: Source, comments: list[str]) -> list[Row]:
    """Open the workbook, choose a sheet and read all its rows. Note the comments above them."""
    book, asked = _open_workbook(source), source.options.sheet
    if asked is None:
        titles = _filled_titles(book, source)
        if len(titles) > 1:
            source.warn(
                f"read sheet {titles[0]!r} and passed over {quoted_list(titles[1:])}",
                "choose with {sheet}",
            )
    else:
        titles = [title for i, title in enumerate(book.sheets) if asked in (i, title)]
        if not titles:
            raise InputError(f"there is no sheet {asked!r}; it has {quoted_list(book.sheets)}")
    if not titles:
        return []
    source.inferred["sheet"] = titles[0]
    rows = list(_sheet_rows(book, titles[0], source, comments))
    _warn_of_uncomputed_formulas(book, titles[0], source)
    return rows


def _warn_of_uncomputed_formulas(book: Workbook, title: str, source: Source) -> None:
    """Warn of a formula whose value is not stored, as when a script wrote the workbook."""
    from openpyxl.utils import get_column_letter

    # Reading a sheet again is slow, so it is done only if its text gives cause.
    if not _WITHOUT_VALUE.search(book.xml(title)):
        return
    both = zip(book.rows(title), book.rows(title, formulas=True), strict=True)
    for (number, cells), (_, formulas) in both:
        for cell, formula in zip(cells, formulas, strict=True):
            # A formula that gave an empty text has another type.
            if formula["data_type"] == "f" and cell["value"] is None and cell["data_type"] == "n":
                source.warn(
                    f"the formula in {get_column_letter(cell['column'])}{number} was never "
                    "computed, and such cells are read as empty",
                    "open the workbook in a spreadsheet program, and save it",
                )
                return


def _sheet_rows(
    book: Workbook, title: str, source: Source, comments: list[str] | None = None
) -> Iterator[Row]:
    """The rows of one sheet, without blank ones and comments. Those above go to `comments`."""
    size = 0
    rows, has_warned = 0, False
    labels: set[str] = set()
    for number, cells in book.rows(title):
        by_column = {cell["column"]: cell["value"] for cell in cells}
        values = [by_column.get(column + 1) for column in range(max(by_column, default=0))]
        size += 64 + 8 * len(values)  # a few bytes can place a cell very far away
        source.check_expansion(size)
        if number % _ROWS_PER_REPORT == 0 and callable(source.parsing):
            source.parsing(number / _SHEET_HEIGHT)  # a sheet's own count is often wrong
        row = Row.of(number, [_cell_text(value) for value in values], _SHEET_WIDTH)
        if row.cells and (not COMMENT.match(row.cells[0]) or row.cells[0] in labels):
            rows += 1
            if rows <= HEAD_ROWS:
                labels |= marked_labels([row])
            yield row
        elif row.cells and not rows and comments is not None:
            comments.append(SheetGrid.separator.join(row.cells))
        elif len(row.cells) > 1 and rows and not has_warned:  # its first cell may be a label
            has_warned = True
            source.warn(
                passed_over(row.cells[0]),
                "if they are data, save the sheet as CSV with quotes around its text",
                place=f"row {number}",
            )


def _cell_text(value: object) -> str:
    """A cell's value as text, with no ".0" after a whole number that a float holds exactly."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()
