"""Web of Science, as plain text and as a table with tabs.

The parser wosfile is not used, since it stops without a word at the end of the first of several
files that were joined, and splits a DOI that holds a semicolon.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ...errors import InputError
from ..source import Source
from .record import Record

_TAGGED = re.compile(r"[A-Z][A-Z0-9]( |$)")


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers. Files that were joined keep their marks."""
    for number, line in enumerate(source.utf8.splitlines(), 1):
        if line.strip():
            yield number, line.decode().lstrip("\ufeff")


def read_tagged(source: Source) -> Iterator[Record]:
    """Read plain text: a tag of two letters starts a field, and ER ends a record."""
    fields: dict[str, list[str]] = {}
    values: list[str] | None = None
    start = 0
    for number, line in _lines(source):
        tag = line[:2]
        if tag.isspace() and values is not None:
            values.append(line.strip())
        elif tag in ("FN", "VR", "EF") and not fields:
            continue
        elif not _TAGGED.match(line):
            raise InputError(
                f"expected a tag such as TI, not {line[:40]!r}", place=f"line {number}"
            )
        elif tag == "ER":
            if fields:
                yield _record(fields)
            fields, values = {}, None
        elif tag in ("FN", "EF") or (tag in fields and tag in ("PT", "UT", "TI")):
            raise InputError(f"this record has no ER before line {number}", place=f"line {start}")
        else:
            start = start if fields else number
            values = fields.setdefault(tag, [])
            values.append(line[3:])
    if fields:
        raise InputError(
            "the file ends inside this record, so it was cut short", place=f"line {start}"
        )


def read_table(source: Source) -> Iterator[Record]:
    """Read a table under a row of tags. It has no quoting, so a quote is a plain letter."""
    lines = _lines(source)
    _, header = next(lines)
    tags = _cells(header.strip())
    for number, line in lines:
        cells = _cells(line)
        if cells[:2] == tags[:2]:  # the header of a file that was joined on
            tags = _cells(line.strip())
            continue
        if len(cells) < len(tags) - 1 or any(cell.strip() for cell in cells[len(tags) :]):
            raise InputError(f"{len(cells)} cells under {len(tags)} tags", place=f"line {number}")
        yield _record(
            {
                tag: re.split(r";\s", cell) if tag in ("AU", "CR") else [cell]
                for tag, cell in zip(tags, cells, strict=False)
            }
        )


def _cells(line: str) -> list[str]:
    """A spreadsheet that saved the file again may have put quotes around some cells."""
    return [c[1:-1].replace('""', '"') if _is_quoted(c) else c for c in line.split("\t")]


def _is_quoted(cell: str) -> bool:
    return len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', "")


def _record(fields: Mapping[str, list[str]]) -> Record:
    def text(tag: str) -> str:
        return " ".join(fields.get(tag, ())).strip()

    return Record.of(
        id=text("UT"),
        title=text("TI"),
        year=text("PY") or text("EA"),  # EA is the date of early access
        source=text("SO"),
        doi=text("DI"),
        authors=fields.get("AU", ()),
        keywords=(text("DE") or text("ID")).split(";"),
        references=fields.get("CR", ()),
    )
