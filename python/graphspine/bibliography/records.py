"""The table of records."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from .._arguments.signatures import takes
from .._core.messages import counted, quoted_list
from .._core.progress import Progress
from .._core.words import folded
from ..errors import InputError, InputTypeError, warn

if TYPE_CHECKING:
    from ..formats.exports.record import Record

_TEXTS = pa.list_(pa.string())
SCHEMA = pa.schema(
    {
        "id": pa.string(),
        "title": pa.string(),
        "year": pa.int64(),
        "source": pa.string(),
        "doi": pa.string(),
        "authors": _TEXTS,
        "keywords": _TEXTS,
        "references": _TEXTS,
    }
)
_LEAST_TITLE = 20  # a shorter title, such as "Editorial", says nothing of whether two are the same
_DATABASE = re.compile(r"WOS:|2-s2\.0-|https://openalex")


@takes()
def read(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    encoding: str | None = None,
) -> pa.Table:
    """Read the records in bibliographic exports.

    It reads Web of Science (plain text, tab-delimited and BibTeX), Scopus (CSV and BibTeX),
    OpenAlex (JSON, JSON Lines and CSV) and RIS. Records that occur twice are merged, with a warning
    that counts them.

    Parameters
    ----------
    paths : path, or list of paths
        Files, which may be compressed and of different kinds, or folders of them.
    encoding : str, optional
        The encoding of the files. By default it is inferred.

    Returns
    -------
    pyarrow.Table
        A row for each record: its `id` in the database, `title`, `year`, `source` and `doi`, and
        lists of its `authors`, `keywords` and `references`. The keywords are the authors' own, or
        if they gave none, the database's.

    Raises
    ------
    InputError
        If a file is no export, or is cut short or damaged.

    Notes
    -----
    Cost: linear in the size of the files.

    References
    ----------
    The formats are those that VOSviewer reads (van Eck and Waltman 2010).

    Examples
    --------
    >>> import pathlib
    >>> text = "PT J\\nAU Ash, A\\nTI On trees\\nCR Elm E, 1990, FORESTS\\nPY 2020\\nER\\n"
    >>> _ = pathlib.Path("savedrecs.txt").write_text(text)
    >>> read("savedrecs.txt").select(["title", "year", "references"]).to_pylist()
    [{'title': 'On trees', 'year': 2020, 'references': ['Elm E, 1990, FORESTS']}]
    """
    return read_counting(paths, encoding)[0]


def read_counting(
    paths: Any, encoding: str | None = None, progress: Progress = None
) -> tuple[pa.Table, int]:
    """Return what `read` does, and the number of records that were merged into others."""
    from ..formats.exports.reading import read_exports

    listed = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    if not listed:
        raise InputError("there are no files to read")
    found = read_exports(listed, encoding, progress)
    records = _merged(found)
    if repeats := len(found) - len(records):
        warn(f"{counted(repeats, 'record')} repeated an earlier one, and {len(records):,} remain.")
    columns = {name: [getattr(record, name) for record in records] for name in SCHEMA.names}
    return pa.table(columns, schema=SCHEMA), repeats


def _merged(records: list[Record]) -> list[Record]:
    """The records without repeats. A repeat fills the gaps of the first."""
    kept: list[Record] = []
    by_key: dict[object, Record] = {}
    for record in records:
        keys = _keys(record)
        earlier = (by_key[key] for key in keys if key in by_key)
        first = next((other for other in earlier if not _differ(other, record)), None)
        if first is None:
            kept.append(first := record)
        else:
            _fill(first, record)
        for key in keys:
            by_key.setdefault(key, first)
    return kept


def _keys(record: Record) -> list[object]:
    """What a record shares with a repeat of it: an id, a DOI, or a title with a year and author."""
    keys: list[object] = [key for key in (record.id, record.doi) if key]
    title = re.sub(r"[\W_]", "", folded(record.title or ""))
    if len(title) >= _LEAST_TITLE:
        surname = folded("".join(record.authors[:1])).partition(",")[0]
        keys.append((title, record.year, surname))
    elif title:
        keys.append(repr(record))
    return keys


def _differ(first: Record, second: Record) -> bool:
    """Whether two records have different DOIs, or different ids in the same database."""
    if first.id and first.id == second.id:
        return False
    one, other = (_DATABASE.match(record.id or "") for record in (first, second))
    same_database = one is not None and other is not None and one[0] == other[0]
    return same_database or bool(first.doi and second.doi and first.doi != second.doi)


def _fill(record: Record, repeat: Record) -> None:
    """Give a record the best of both, so that the order of the files matters little."""
    for name in ("title", "year", "source", "doi"):
        setattr(record, name, getattr(record, name) or getattr(repeat, name))
    # OpenAlex's id is the one by which other records cite this one.
    if record.id is None or is_openalex_id(repeat.id):
        record.id = repeat.id
    record.authors = max(record.authors, repeat.authors, key=lambda each: (len(each), each))
    record.keywords = max(record.keywords, repeat.keywords, key=lambda each: (len(each), each))
    record.references = max(
        record.references,
        repeat.references,
        key=lambda each: (bool(each) and not is_openalex_id(each[0]), len(each), each),
    )


def is_openalex_id(text: str | None) -> bool:
    """Whether a record's id, or a reference, is one of OpenAlex."""
    return text is not None and text.startswith("https://openalex.org/")


def as_records(records: Any) -> pa.Table:
    """Return the table of records that a caller gave, or that is in the caller's files."""
    if hasattr(records, "iloc"):
        known = [name for name in records.columns if name in SCHEMA.names]
        records = _converted(lambda: pa.Table.from_pandas(records[known], preserve_index=False))
    elif hasattr(records, "to_arrow") and hasattr(records, "columns"):
        records = records.to_arrow()
    if not isinstance(records, pa.Table):
        if isinstance(records, str | os.PathLike | Iterable):
            return read(records)
        raise InputTypeError(f"expected a table of records or a path, not {type(records).__name__}")
    if not {"authors", "keywords", "references"} & set(records.column_names):
        raise InputError(
            "the records need a column `references`, `authors` or `keywords`, as "
            f"gs.bibliography.read gives them; they have {quoted_list(records.column_names)}"
        )
    columns = [
        _cast(records[field.name], field)
        if field.name in records.column_names
        else pa.nulls(len(records), field.type)
        for field in SCHEMA
    ]
    return pa.table(columns, schema=SCHEMA)


def _converted(convert: Any) -> pa.Table:
    try:
        return convert()
    except pa.ArrowException as error:
        raise InputError(
            f"a column of the records holds values of several kinds: {error}"
        ) from None


def _cast(column: Any, field: pa.Field) -> Any:
    try:
        return column.cast(field.type)
    except pa.ArrowException:
        wanted = "lists of texts" if field.type == _TEXTS else field.type
        raise InputError(
            f"the column {field.name!r} must hold {wanted}, not {column.type}"
        ) from None
