"""Rows of cells as text, before anything is known of what they mean.

`grid` has Go's one parser read them. `sheets` turns a `workbook` into text for it.
"""

from .grid import BLANKS, COMMENT, SAMPLE_ROWS, Grid, Role, Row, Sample, column_of

__all__ = ["BLANKS", "COMMENT", "SAMPLE_ROWS", "Grid", "Role", "Row", "Sample", "column_of"]
