"""Writing rows of values as a workbook of one sheet."""

from __future__ import annotations

import contextlib
import io
import math
import re
from collections.abc import Iterable
from typing import Any

from ..._core.messages import quoted_list
from ...errors import LimitError
from ..formulas import protect_apostrophe
from ..losses import Losses
from ..output import Output

_SHEET_ROWS, _SHEET_COLUMNS = 2**20, 2**14
# What a cell of a workbook cannot hold, or loses on being read.
_UNFIT_FOR_SHEET = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def require_room(rows: int, columns: int) -> None:
    """Refuse a table that is too large for a sheet."""
    if rows > _SHEET_ROWS or columns > _SHEET_COLUMNS:
        raise LimitError(
            f"a sheet has at most {_SHEET_ROWS:,} rows and {_SHEET_COLUMNS:,} columns, and this "
            f"needs {rows:,} and {columns:,}",
            "write .csv",
        )


def write_sheet(rows: Iterable[Iterable[Any]], file: Output, losses: Losses | None) -> None:
    """Write the rows, and give the warning of all losses."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("table" if losses is None else "network")
    changed: set[str] = set()

    def cell(value: Any) -> Any:
        if value is None or isinstance(value, bool) or value == 0:
            return value
        # Left to itself, openpyxl drops a float's 17th digit and takes "=…" for a formula.
        is_finite_number = not isinstance(value, str) and math.isfinite(value)
        text = (
            repr(value) if is_finite_number else _UNFIT_FOR_SHEET.sub("\ufffd", str(value)).strip()
        )
        if isinstance(value, str) and text != value:
            changed.add(value)
        sheet_cell = WriteOnlyCell(sheet, protect_apostrophe(text))
        sheet_cell.data_type = "n" if is_finite_number else "s"
        return sheet_cell

    workbook = io.BytesIO()  # the stream may be unable to seek
    try:
        for row in rows:
            sheet.append([cell(value) for value in row])
            file.advance(1)
        book.save(workbook)
    except BaseException:
        # The rows go to a temporary file. Left open on a full disk, it would fail again at exit.
        for unfinished in filter(None, (sheet._rows, sheet._writer)):  # noqa: SLF001
            with contextlib.suppress(Exception):
                unfinished.close()
        raise
    if changed and losses is not None:
        losses.add(f"the control characters or outer blanks in {quoted_list(sorted(changed)[:13])}")
    if losses is not None:
        losses.warn()
    file.write(workbook.getbuffer())
