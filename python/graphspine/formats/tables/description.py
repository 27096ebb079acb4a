"""All that is worked out about a table before it is read."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Literal

from ..._core.messages import counted
from ..._graph.headers import find_ends
from ..._messages import Message
from ..cells import BLANKS, Grid, Role, Row, Sample
from ..numbers import is_number
from .placement import Layout

SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", BLANKS: "blanks"}
_QUOTE_NAMES = {'"': "double", "'": "single", "": "none"}
_WIDEST_EDGE = 4  # KONECT heads rows of up to four numbers with a comment that counts them


@dataclasses.dataclass(frozen=True, kw_only=True)
class Description:
    """How to read a table. Its sample has the dialect, and its source the encoding."""

    sample: Sample
    layout: Literal["edge list", "matrix", "two-mode table", "points"]
    top: Row  # its header, or else its first row. Any rows above that are titles.
    header: str = ""  # where the names are, in words; empty if there are none
    decimal: str | None = None  # None if the sample does not show it
    doubts: Sequence[Message | str] = ()  # to be given as warnings

    # A matrix or a two-mode table has its values placed, since its sample is all of it.
    placement: Layout | None = None
    # Any other table is read from a line on, and has a name and a role for each column.
    first_line: int = 0
    names: Sequence[str] = ()
    roles: Sequence[Role] = ()

    def name_of(self, role: Role) -> str | None:
        """Return the name of the column that has a role."""
        return self.names[self.roles.index(role)] if role in self.roles else None

    def announce(self, grid: Grid) -> None:
        """Give the warnings, and note the fields for `graphspine info --verbose`."""
        for doubt in self.doubts:
            grid.source.warn(doubt)
        dialect, facts = self.sample.dialect, grid.source.inferred
        if not dialect.sheet:
            facts["encoding"] = grid.source.decoder.name
            facts["separator"] = SEPARATOR_NAMES.get(dialect.separator, repr(dialect.separator))
            facts["quote"] = _QUOTE_NAMES[dialect.quote]
        facts["decimal"] = "comma" if self.decimal == "," else "point"
        facts["skip"] = counted(self.top.line - 1, self.top.unit)
        facts.update(header=self.header or "none", layout=self.layout)


def warn_of_comments(grid: Grid, sample: Sample) -> None:
    """Warn of the first comment that may be a row."""
    for row, is_tag in grid.comments.values():
        if is_tag and sample.dialect.separator != BLANKS:  # Any sentence splits at blanks.
            remedy = "give them as many cells as the others"
        elif is_tag or not _is_like_a_row(row, sample):
            continue
        elif sample.dialect.sheet:
            remedy = "save the sheet as CSV with quotes around its text"
        else:
            remedy = "put that cell in quotes"
        cause = f"this row starts with {row.cells[0][:40]!r}, and such rows are passed over"
        grid.source.warn(f"{cause} as comments", f"if they are data, {remedy}", place=row.place)
        return


def _is_like_a_row(comment: Row, sample: Sample) -> bool:
    """Whether a comment has as many cells as the rows, and their look."""
    if sample.dialect.sheet:
        return comment.line > sample.rows[0].line
    usual, numbers = sample.rows[:20][-1], [is_number(cell) for cell in comment.cells[1:]]
    if comment.width != usual.width or comment.cells[0][:2] not in ("# ", "% ", "#", "%"):
        return False
    if sample.dialect.separator == BLANKS:
        return usual.width > _WIDEST_EDGE and all(numbers)
    if any(map(is_number, usual.cells[1:])):
        return any(numbers)
    return not any(numbers) and find_ends(comment.cells) is None
