"""The cells of a workbook, as openpyxl parses them.

`load_workbook` also loads styles, print areas and extensions, and warns of those that it cannot
keep. Only the process's warning filters could silence that, so just its parsers of values are used.
"""

from __future__ import annotations

import contextlib
import io
from collections.abc import Iterator
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import ROW_TAG, WorkSheetParser
from openpyxl.xml.constants import ARC_STYLE
from openpyxl.xml.functions import fromstring, iterparse


class Workbook:
    """An .xlsx file. `sheets` has the member of the archive for each sheet's title."""

    def __init__(self, data: bytes) -> None:
        self._reader = reader = ExcelReader(io.BytesIO(data), read_only=True)
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        self.sheets: dict[str, str] = {
            sheet.name: link.target
            for sheet, link in reader.parser.find_sheets()
            if link.target in reader.valid_files and "chartsheet" not in link.Type
        }
        self._styles = Stylesheet()
        if ARC_STYLE in reader.valid_files:
            self._styles = Stylesheet.from_tree(fromstring(reader.archive.read(ARC_STYLE)))

    def xml(self, title: str) -> bytes:
        """Return the text of a sheet."""
        return bytes(self._reader.archive.read(self.sheets[title]))

    def rows(self, title: str, *, formulas: bool = False) -> Iterator[tuple[int, list[Any]]]:
        """Yield each stored row's number, and its cells with their column, value and data_type."""
        strings = self._reader.shared_strings
        with self._reader.archive.open(self.sheets[title]) as stream:
            parser = WorkSheetParser(stream, strings, data_only=not formulas)
            for _, element in iterparse(stream):
                if element.tag == ROW_TAG:
                    number, cells = parser.parse_row(element)
                    yield number, list(map(self._with_date, cells))
                    element.clear()

    def _with_date(self, cell: dict[str, Any]) -> dict[str, Any]:
        """Only its style tells a date from a number. One that no date can be stays a number."""
        style = cell["style_id"]
        if (
            style in self._styles.date_formats
            and cell["data_type"] == "n"
            and cell["value"] is not None
        ):
            is_duration = style in self._styles.timedelta_formats
            with contextlib.suppress(OverflowError, ValueError):
                date = from_excel(cell["value"], self._reader.wb.epoch, timedelta=is_duration)
                return {**cell, "value": date, "data_type": "d"}
        return cell
