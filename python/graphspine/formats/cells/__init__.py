"""Rows of cells as text, before anything is known of what they mean."""

from .grid import BLANKS, COMMENT, SAMPLE_ROWS, Grid, Role, Row, Sample, column_of

__all__ = ["BLANKS", "COMMENT", "SAMPLE_ROWS", "Grid", "Role", "Row", "Sample", "column_of"]
