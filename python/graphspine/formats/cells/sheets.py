"""The rows of a sheet in an .xlsx workbook."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from ..._core.messages import quoted_list
from ...errors import GraphspineError, InputError
from ..source import Source
from .comments import HEAD_ROWS, marked_labels, passed_over
from .rows import COMMENT, Role, Row

# A sheet does not store the empty cells that end a row, so every row counts as this wide.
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
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", module="openpyxl")  # about styles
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


def _open_sheets(source: Source, *, data_only: bool = True) -> list[Any]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated ones are often wrong
    return list(book.worksheets)


def filled_sheet_titles(source: Source) -> list[str]:
    """Return the titles of the sheets that are not empty."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles
        return [s.title for s in _open_sheets(source) if next(_sheet_rows(s, source), None)]


def _load_rows(source: Source, comments: list[str]) -> list[Row]:
    """Open the workbook, choose a sheet and read all its rows. Note the comments above them."""
    sheets, asked = _open_sheets(source), source.options.sheet
    if asked is None:
        candidates = [sheet for sheet in sheets if next(_sheet_rows(sheet, source), None)]
        if len(candidates) > 1:
            source.warn(
                f"read sheet {candidates[0].title!r} and passed over "
                f"{quoted_list(sheet.title for sheet in candidates[1:])}; choose with sheet="
            )
    else:
        candidates = [sheet for i, sheet in enumerate(sheets) if asked in (i, sheet.title)]
        if not candidates:
            titles = quoted_list(sheet.title for sheet in sheets)
            raise InputError(f"there is no sheet {asked!r}; it has {titles}")
    if not candidates:
        return []
    source.inferred["sheet"] = candidates[0].title
    rows = list(_sheet_rows(candidates[0], source, comments))
    _warn_of_uncomputed_formulas(candidates[0], source)
    return rows


def _warn_of_uncomputed_formulas(sheet: Any, source: Source) -> None:
    """Warn of a formula whose value is not stored, as when a script wrote the workbook."""
    # Reading a sheet again is slow, so it is done only if the text of some sheet gives cause.
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if not any(_WITHOUT_VALUE.search(archive.read(name)) for name in members):
            return
    (formulas,) = (s for s in _open_sheets(source, data_only=False) if s.title == sheet.title)
    for rows in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, formula in zip(*rows, strict=True):
            # A formula that gave an empty text has another type.
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                source.warn(
                    f"the formula in {formula.coordinate} was never computed, and such cells are "
                    "read as empty; open the workbook in a spreadsheet program, and save it"
                )
                return


def _sheet_rows(sheet: Any, source: Source, comments: list[str] | None = None) -> Iterator[Row]:
    """The rows of one sheet, without blank ones and comments. Those above go to `comments`."""
    size = 0
    rows, has_warned = 0, False
    labels: set[str] = set()
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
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
                f"row {number} {passed_over(row.cells[0])}; if they are data, save the sheet as "
                "CSV with quotes around its text"
            )


def _cell_text(value: object) -> str:
    """A cell's value as text, with no ".0" after a whole number that a float holds exactly."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()
