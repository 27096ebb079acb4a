"""The CSV files of Scopus and of OpenAlex."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ...errors import InputError
from ..source import Source
from ..tables.records import plain_names, rows_from_header
from .kinds import HEADERS, Kind
from .record import Record, surname_first
from .scopus import split_authors, split_references


def named_rows(source: Source, kind: Kind, **known: str) -> Iterator[dict[str, str]]:
    """Yield each row by its columns' names, in lower case. A column that is not there is empty."""
    names: list[str] = []
    source.utf8  # noqa: B018  # This names a faulty byte, which the search for a header would hide.
    for row in rows_from_header(source, HEADERS[kind], **known) or ():
        # Where files were joined, a later one has its own header.
        if not names or plain_names(row._replace(cells=row.cells[:2])) == names[:2]:
            names = plain_names(row)
        elif len(row.cells) > len(names) or row.width < len(names) - (kind == "science table"):
            raise InputError(
                f"{row.width} cells under {len(names)} names; the file was cut short, or damaged "
                "by a spreadsheet",
                place=row.place,
            )
        else:
            yield defaultdict(str, zip(names, row.cells, strict=False))


def read_scopus(source: Source) -> Iterator[Record]:
    """Read Scopus's CSV, in its old layout or its new one."""
    for row in named_rows(source, "scopus"):
        yield Record.of(
            id=row["eid"],
            title=row["title"],
            year=row["year"],
            source=row["source title"],
            doi=row["doi"],
            authors=split_authors(row["authors"]) if row["authors"][:1] != "[" else (),
            keywords=(row["author keywords"] or row["index keywords"]).split(";"),
            references=split_references(row["references"]),
        )


def read_openalex(source: Source) -> Iterator[Record]:
    """Read OpenAlex's CSV, in which bars stand between the items of a list."""
    for row in named_rows(source, "openalex table"):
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
