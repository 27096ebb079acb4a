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
from .tables import named_rows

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
    """Read a table under a row of tags. Between tabs it has no quoting, so a quote is a letter."""
    has_tabs = re.search(rb"(?i)\bPT *\t", source.opening)
    for row in named_rows(source, "science table", quote="" if has_tabs else '"'):
        # A spreadsheet that saved the file again may have put quotes around some cells.
        cells = {
            tag.upper(): cell[1:-1].replace('""', '"') if _is_quoted(cell) else cell
            for tag, cell in row.items()
        }
        yield _record(
            {tag: re.split(r";\s", c) if tag in ("AU", "CR") else [c] for tag, c in cells.items()}
        )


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
