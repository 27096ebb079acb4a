"""The CSV files of Scopus and of OpenAlex."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ...errors import InputError
from ..cells import TextGrid
from ..source import Source
from .kinds import header_cells
from .record import Record, surname_first
from .scopus import split_authors, split_references


def _rows(source: Source) -> Iterator[dict[str, str]]:
    """Each row by the names of the columns. A column that is not there is empty."""
    rows = TextGrid(source.utf8, header_cells(source)[1]).rows()
    header = next(rows, None)
    if header is None:
        raise InputError("it holds no data")
    for row in rows:
        if [cell.strip('\ufeff"') for cell in row.cells] == header.cells:  # of a joined file
            continue
        if len(row.cells) > len(header.cells) or row.width < len(header.cells):
            raise InputError(
                f"{row.width} cells under {len(header.cells)} names; the file "
                "was cut short, or damaged by a spreadsheet",
                place=f"line {row.line}",
            )
        yield defaultdict(str, zip(header.cells, row.cells, strict=False))


def read_scopus(source: Source) -> Iterator[Record]:
    """Read Scopus's CSV, in its old layout or its new one."""
    for row in _rows(source):
        yield Record.of(
            id=row["EID"],
            title=row["Title"],
            year=row["Year"],
            source=row["Source title"],
            doi=row["DOI"],
            authors=split_authors(row["Authors"]) if row["Authors"][:1] != "[" else (),
            keywords=(row["Author Keywords"] or row["Index Keywords"]).split(";"),
            references=split_references(row["References"]),
        )


def read_openalex(source: Source) -> Iterator[Record]:
    """Read OpenAlex's CSV, in which bars stand between the items of a list."""
    for row in _rows(source):
        authors = row["authorships.author.display_name"] or row["authorships.raw_author_name"]
        keywords = row["keywords.display_name"] or row["topics.display_name"]
        yield Record.of(
            id=row["id"],
            title=row["display_name"] or row["title"],
            year=row["publication_year"],
            source=row["primary_location.source.display_name"],
            doi=row["doi"],
            authors=map(surname_first, authors.split("|")),
            keywords=keywords.split("|"),
            references=row["referenced_works"].split("|"),
        )
