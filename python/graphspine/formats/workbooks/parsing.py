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
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, WorkSheetParser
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
        self.uncomputed: dict[str, str] = {}  # by sheet, the first formula met that has no value
        self._styles = Stylesheet()
        if ARC_STYLE in reader.valid_files:
            self._styles = Stylesheet.from_tree(fromstring(reader.archive.read(ARC_STYLE)))

    def rows(self, title: str) -> Iterator[tuple[int, dict[int, Any]]]:
        """Yield each stored row's number, and its values by their columns, from 1."""
        with self._reader.archive.open(self.sheets[title]) as stream:
            parser = WorkSheetParser(stream, self._reader.shared_strings, data_only=True)
            for _, element in iterparse(stream):
                if element.tag == ROW_TAG:
                    number, cells = parser.parse_row(element)
                    for cell, stored in zip(cells, element, strict=True):
                        # A formula that gave an empty text has another type.
                        is_empty = cell["value"] is None and cell["data_type"] == "n"
                        if is_empty and stored.find(FORMULA_TAG) is not None:
                            name = f"{get_column_letter(cell['column'])}{number}"
                            self.uncomputed.setdefault(title, name)
                    yield number, {cell["column"]: self._value(cell) for cell in cells}
                    element.clear()

    def _value(self, cell: dict[str, Any]) -> Any:
        """Only its style tells a date from a number. One that no date can be stays a number."""
        value, style = cell["value"], cell["style_id"]
        if style in self._styles.date_formats and cell["data_type"] == "n" and value is not None:
            is_duration = style in self._styles.timedelta_formats
            with contextlib.suppress(OverflowError, ValueError):
                return from_excel(value, self._reader.wb.epoch, timedelta=is_duration)
        return value
