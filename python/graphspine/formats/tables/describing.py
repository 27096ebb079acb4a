"""Judging from its whole shape whether a table is an edge list, a matrix or a two-mode table."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from ..._graph.headers import is_heading
from ...errors import InputError
from ..cells import Row, Sample, column_of
from ..cells.grid import SAMPLE_ROWS, SPARE_ROWS
from ..numbers import is_number
from ..options import ReadOptions
from . import faults, layouts
from .description import Description
from .header import HEAD_ROWS, find_edge_header
from .labels import are_numbered_alike, are_values, is_serial_header, serial_stem
from .placement import Layout
from .roles import decimal_of, describe_edges
from .squares import MAX_AMBIGUOUS_SIZE, ambiguous_square


def describe(sample: Sample, options: ReadOptions) -> Description:
    """Describe a table as `format=` says. Otherwise try a matrix first, and then an edge list."""
    asked, titles = options.format, faults.MAX_TITLES if options.skip is None else 0
    empty = [] if asked == "matrix" else _empty_columns(sample.rows)
    rows = [row.without(empty) for row in sample.rows] if empty else sample.rows
    head, layout = rows[:HEAD_ROWS], None
    if asked == "matrix":
        if (layout := layouts.find_layout(rows, titles, forced=True)) is None:
            raise InputError(faults.why_no_matrix(rows))
    elif asked == "twomode":
        layout = None if _are_pairs(rows) else layouts.two_mode_layout(rows, options.header)
    elif asked != "edgelist":
        edge_header = find_edge_header(head, options)
        widest = max(len(row.cells) for row in rows)
        is_short = sample.is_whole and len(rows) <= max(widest + SPARE_ROWS, HEAD_ROWS)
        if options.two_mode and edge_header is None and faults.is_two_mode(head):
            layout = layouts.two_mode_layout(rows, options.header)
        elif is_short:
            layout = _matrix_layout(rows, edge_header, titles)
        if not layout and (edge_header is None or are_numbered_alike(head[edge_header].cells)):
            faults.refuse_unless_edges(rows if is_short else head, all_rows=is_short)
    if layout is None:
        return describe_edges(sample, rows, empty, options)
    values = [cell for placed in layout.rows[:SAMPLE_ROWS] for cell in placed.row.cells[:HEAD_ROWS]]
    decimal, doubts = decimal_of(values[:SAMPLE_ROWS], sample, options)
    return Description(
        sample=sample,
        layout="matrix" if layout.columns is None else "two-mode table",
        top=layout.top or rows[0],
        header=layout.labelling,
        decimal=decimal,
        doubts=[*filter(None, [layout.warning]), *doubts],
        placement=layout,
    )


def _matrix_layout(rows: Sequence[Row], edge_header: int | None, titles: int) -> Layout | None:
    """The matrix that the rows form, unless they are better read as edges.

    `edge_header` is the position of a row that names two ends, as V1 and V2 or Gene_1 and Gene_2
    do. Such names can head a matrix too, but then it takes more evidence.
    """
    if edge_header is None:
        return layouts.find_layout(rows, titles)
    names, body = rows[edge_header].cells, rows[edge_header + 1 :]
    if {*names[1:]} <= {row.cells[0] for row in body}:  # They label the rows too.
        return layouts.find_layout(rows, titles)
    if is_serial_header(names):
        layout = layouts.find_layout(rows, titles)
        has_corner = serial_stem(names) is None
        column_count = len(names) - 1 if has_corner else len(names)
        if layout is None and len(body) == column_count:
            all_numbers = all(is_number(row.cells[0]) and are_values(row.cells[1:]) for row in body)
            if all_numbers:
                raise ambiguous_square(len(body))
        return layout
    if len(names) > MAX_AMBIGUOUS_SIZE or (body and body[0].cells[0] == "1.0"):  # as in `corr()`
        with contextlib.suppress(InputError):
            layout = layouts.find_layout(rows, titles)
            return layout if layout and layout.is_symmetric() else None
    return None


def _are_pairs(rows: Sequence[Row]) -> bool:
    """Whether rows are pairs such as `person,event`, with any weight, and not rows of a table."""
    header, *body = faults.from_first_wide_row(rows)
    firsts, seconds = column_of(body, 0), column_of(body, 1)
    have_labels = is_heading(header.cells[0]) or not are_values(firsts)
    if have_labels and len({*firsts}) < 0.9 * len(firsts) and len(header.cells) <= 4:
        return not {*seconds} <= {"0", "1", ""}
    return bool(body) and not any(are_values([cell]) for cell in seconds)


def _empty_columns(rows: Sequence[Row]) -> list[int]:
    """The columns that are empty in every row. A row of one cell is a title, and does not count."""
    table = [row.cells for row in rows if len(row.cells) > 1]
    empty = range(max(map(len, table), default=0))
    return [i for i in empty if not any(i < len(cells) and cells[i] for cells in table)]
