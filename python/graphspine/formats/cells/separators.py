"""Inferring the separator of delimited text, by trying each on the first lines."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable

from ...errors import InputError
from ..numbers import is_number
from .rows import COMMENT
from .splitting import BLANKS, split_rows

_CANDIDATES = ("\t", ";", ",", "|", BLANKS)  # the earlier wins a tie
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"((?:[^"]|"")*+)"(?![^\s,;|])')
_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 2**20


def infer_separator(lines: Iterable[str]) -> str:
    """Return the separator under which most rows split, and most end in a number.

    Labels often hold spaces, so any other separator that splits half of the rows beats blanks.
    """
    sample = _sample_lines(lines)
    rows_by_mark = {mark: _split_leniently(sample, mark) for mark in _CANDIDATES}
    total = max(map(len, rows_by_mark.values()))
    splits = {mark: sum(len(row) > 1 for row in rows) for mark, rows in rows_by_mark.items()}
    rows_by_blanks = rows_by_mark.pop(BLANKS)
    likely = [mark for mark in rows_by_mark if splits[mark] and 2 * splits[mark] >= total]
    if not likely:
        if splits[BLANKS] or not any(splits.values()):
            return BLANKS
        return max(splits, key=splits.__getitem__)

    def score(mark: str) -> int:
        """From 0 to 4. It is coarse, so that near ties go by the order of the candidates."""
        numeric_ends = sum(len(row) > 1 and is_number(row[-1]) for row in rows_by_mark[mark])
        return round(2 * (splits[mark] + numeric_ends) / total)

    best = max(likely, key=score)
    for mark, rows in rows_by_mark.items():
        if mark != best and _only_divides_lists(best, rows):
            return mark
    below_header = rows_by_blanks[1:] or rows_by_blanks
    return BLANKS if _blanks_fit_better(best, rows_by_mark[best], below_header) else best


def _sample_lines(lines: Iterable[str]) -> list[str]:
    """The first lines of data, with a stand-in for each quoted cell.

    A separator inside quotes is no sign of anything.
    """
    sample = []
    size = 0
    for line in lines:
        if line.strip() and not COMMENT.match(line):
            sample.append(line)
            size += len(line)
            if len(sample) >= _SAMPLE_ROWS or (size > _SAMPLE_BYTES and len(sample) > 2):
                break
    plain = _QUOTED_CELL.sub(lambda cell: '"0"' if is_number(cell[1]) else '"x"', "".join(sample))
    return re.split(r"[\r\n]+", plain)


def _split_leniently(lines: list[str], separator: str) -> list[list[str]]:
    """The cells of the rows before the first that cannot be split at this separator."""
    rows: list[list[str]] = []
    with contextlib.suppress(InputError):
        rows.extend(row.cells for row in split_rows(lines, separator))
    return rows


def _only_divides_lists(mark: str, rows: list[list[str]]) -> bool:
    """Whether a mark stands only within later cells of these rows, as `;` does in `a,b,2019;2020`.

    The rows are split at another mark. It takes a header to tell: a row of words without the mark,
    which is as wide as the rows below it.
    """
    first_marked = next((i for i, row in enumerate(rows) if any(mark in c for c in row)), 0)
    body = rows[first_marked:]
    if not first_marked or (width := max(map(len, body))) < 2:
        return False
    has_header = any(
        len(row) == width and not any(map(is_number, row)) for row in rows[:first_marked]
    )
    before_lists = min(2, width - 1)
    return has_header and all(
        len(row) > 1 and not any(mark in cell for cell in row[:before_lists]) for row in body
    )


def _blanks_fit_better(mark: str, by_mark: list[list[str]], by_blanks: list[list[str]]) -> bool:
    """Whether rows that split at the mark, as `1 2<tab>0.5` and `a b 0,5` do, mean blanks.

    The two lists hold the rows as split each way.
    """
    if not by_blanks or not all(_is_labels_then_numbers(row, mark) for row in by_blanks):
        return False
    if mark == ",":  # then it is a decimal mark, provided that there are weights
        return max(map(len, by_blanks)) > 2
    has_empty_corner = by_mark[0][:1] == [""]
    if has_empty_corner and all(all(row) and len(row) == len(by_mark[0]) for row in by_mark[1:]):
        return False  # the header of a matrix, above full rows
    if mark != "\t":
        return False
    widths_by_tabs = {sum(map(bool, row)) for row in by_mark}
    widths_by_blanks = set(map(len, by_blanks))
    has_gaps = any("" in row[1:] for row in by_mark)
    aligned_with_tabs = has_gaps and widths_by_blanks == widths_by_tabs == {3}
    mixes_tabs_and_spaces = min(widths_by_tabs) < 3 and min(widths_by_blanks) == 3
    return aligned_with_tabs or mixes_tabs_and_spaces


def _is_labels_then_numbers(cells: list[str], mark: str) -> bool:
    """Whether a row is all numbers, or is two labels without the mark and then numbers."""
    label_count = 2 if len(cells) > 2 else 0
    for position, cell in enumerate(cells):
        is_value = is_number(cell) and not cell.startswith(",") and not cell.endswith(",")
        is_label = position < label_count and mark not in cell
        if not (is_value or is_label):
            return False
    return len(cells) > 1
