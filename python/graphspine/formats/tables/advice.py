"""What a table that could not be read may be instead."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..._messages import Message, Phrase
from ...errors import InputError, LimitError, amended
from ..cells import Row, Sample
from ..numbers import is_number
from ..options import ReadOptions
from .description import Description
from .faults import fault_in
from .header import HEAD_ROWS, find_edge_header
from .labels import are_values

_OTHER_READINGS = (
    "if the first row names the columns, {pass} {header=True}",
    "if each row is a node and its neighbours, {pass} {format=adjlist}",
    "if it is a node, a relation and nodes, {pass} {format=sif}",
)
_COEFFICIENT = re.compile(r"(?i)pearson correlation|correlation coefficient|pearson's r")


def with_advice(
    error: InputError, sample: Sample, options: ReadOptions, found: Description | None = None
) -> InputError:
    """Return the error of describing a table or of reading it, with what else the table may be."""
    rows = sample.rows[:HEAD_ROWS]
    is_edge_list = options.format == "edgelist" or find_edge_header(rows, options) is not None
    if is_edge_list or isinstance(error, LimitError):
        return error
    if advice := _on_significance(rows):
        return InputError(advice)
    is_guess = found is not None and found.layout == "edge list" and not found.header
    has_remedy = any(remedy.settings for remedy in error.message.remedies)
    return amended(error, *_OTHER_READINGS) if is_guess and not has_remedy else error


def _on_significance(rows: Sequence[Row]) -> Message | None:
    """What to delete from correlations as SPSS and journals print them, if the rows are such."""
    named = [(row, name) for row in rows if (name := _name_before_correlations(row))]
    if len(named) > 1:
        row, name = named[0]
        remedy = Phrase(
            "keep only the header and the rows marked {}, and then delete the column of those "
            "marks, and any stars after the numbers",
            repr(name),
        )
        return fault_in(row, "this table of correlations holds more than their matrix.", remedy)
    for row in rows:
        for cell in row.cells[1:]:
            if cell.endswith("*") and is_number(cell.rstrip("*")):
                advice = "delete the stars of significance, and any notes on them below the table"
                return fault_in(row, f"{cell!r} is not a number", advice)
    return None


def _name_before_correlations(row: Row) -> str | None:
    """The cell that names a coefficient, if only values follow it, with or without stars."""
    for position, cell in enumerate(row.cells[:3]):
        values = [value.rstrip("*") for value in row.cells[position + 1 :]]
        if _COEFFICIENT.fullmatch(cell) and len(values) > 1 and are_values(values):
            return cell
    return None
