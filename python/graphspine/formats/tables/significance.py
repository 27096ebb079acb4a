"""Tables of correlations that also hold their significance, as SPSS and journals print them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..._messages import Message, Phrase
from ..cells import Row
from ..numbers import is_number
from .faults import fault_in
from .labels import are_values

_COEFFICIENT = re.compile(r"(?i)pearson correlation|correlation coefficient|pearson's r")


def advice_on_significance(rows: Sequence[Row], unit: str) -> Message | None:
    """Return what to delete so that the rows are a plain matrix, or None if they look otherwise."""
    named = [(row, name) for row in rows if (name := _name_before_correlations(row))]
    if len(named) > 1:
        row, name = named[0]
        remedy = Phrase(
            "keep only the header and the rows marked {}, and then delete the column of those "
            "marks, and any stars after the numbers",
            repr(name),
        )
        return fault_in(
            row, unit, "this table of correlations holds more than their matrix.", remedy
        )
    for row in rows:
        for cell in row.cells[1:]:
            if cell.endswith("*") and is_number(cell.rstrip("*")):
                advice = "delete the stars of significance, and any notes on them below the table"
                return fault_in(row, unit, f"{cell!r} is not a number", advice)
    return None


def _name_before_correlations(row: Row) -> str | None:
    """The cell that names a coefficient, if only values follow it, with or without stars."""
    for position, cell in enumerate(row.cells[:3]):
        values = [value.rstrip("*") for value in row.cells[position + 1 :]]
        if _COEFFICIENT.fullmatch(cell) and len(values) > 1 and are_values(values):
            return cell
    return None
