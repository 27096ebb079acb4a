"""Rows of cells as text, before anything is known of what they mean.

`rows` has what all sources of rows share. `sheets` reads a workbook, and `delimited` reads text
with the help of `separators`, of `splitting` for single rows, and of `bulk` for whole columns.
`comments` tells a comment from a row whose label starts as one does.
"""

from .delimited import TextGrid
from .rows import Grid, Role, Row, columns_from_rows, row_locator
from .sheets import SheetGrid
from .splitting import BLANKS

__all__ = [
    "BLANKS",
    "Grid",
    "Role",
    "Row",
    "SheetGrid",
    "TextGrid",
    "columns_from_rows",
    "row_locator",
]
