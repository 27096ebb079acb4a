"""Reading the records of files and folders."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..._core.limits import require_memory
from ..._core.messages import counted, quoted_list
from ..._core.progress import Progress, Reporter
from ...errors import InputError, warn
from ..options import ReadOptions
from ..paths import FilePath, about_to_write, matching, named_in_errors
from ..source import Source, archive_members
from . import bibtex, openalex, ris, science, tables
from .kinds import Kind, export_kind
from .record import Record

_READERS: dict[Kind, Callable[[Source], Iterator[Record]]] = {
    "science": science.read_tagged,
    "science table": science.read_table,
    "scopus": tables.read_scopus,
    "openalex table": tables.read_openalex,
    "openalex": openalex.read_json,
    "bibtex": bibtex.read_bibtex,
    "ris": ris.read_ris,
}
_BYTES_PER_BYTE = 5  # of text, while it is parsed

HOW_TO_EXPORT_REFERENCES = (
    'To get them, choose "Full Record and Cited References" in Web of Science, tick "Include '
    'references" in Scopus, or keep the field referenced_works in OpenAlex'
)


class _File(NamedTuple):
    """A file, or a member of an archive."""

    path: FilePath
    member: str | None = None


def is_export(path: FilePath, member: str | None = None) -> bool:
    """Whether a file, or this member of an archive, starts as an export does."""
    try:
        with about_to_write(()):  # Looking at a file does not make it an input.
            return export_kind(Source(Path(path), ReadOptions(member=member))) is not None
    except InputError:
        return False


def read_exports(
    paths: Sequence[FilePath], encoding: str | None, progress: Progress
) -> list[Record]:
    """Return the records of files, and of the exports in folders and archives, in order."""
    files = [file for name in paths for path in matching(name) for file in _exports_in(path)]
    records: list[Record] = []
    without_references = []
    with Reporter(progress, "read") as reporter:
        for done, file in enumerate(files):
            reporter.update(done / len(files))
            found = _read_file(file, encoding)
            if not any(record.references for record in found):
                without_references.append(file.member or Path(file.path).name)
            records += found
    if without_references:
        warn(
            f"There are no cited references in {quoted_list(without_references)}, as co-citation "
            f"and coupling need. {HOW_TO_EXPORT_REFERENCES}."
        )
    return records


def _exports_in(path: FilePath) -> list[_File]:
    """The exports in a folder and those below it, or in an archive; or else the path itself."""
    with named_in_errors(path, "standard input") as found:
        if found is None:
            return [_File(path)]
        if found.is_dir():
            files = [
                file
                for each in sorted(found.rglob("*"))
                if each.is_file() and not any(p[0] == "." for p in each.relative_to(found).parts)
                for file in _unpacked(each)
            ]
        elif len(files := _unpacked(found)) == 1:
            return [_File(path)]
        exports = [file for file in files if is_export(*file)]
        if not exports:
            kind = "folder" if found.is_dir() else "archive"
            raise InputError(f"this {kind} holds no bibliographic export")
    if others := [file.member or Path(file.path).name for file in files if file not in exports]:
        warn(
            f"these files are no exports, and are passed over: {quoted_list(others)}",
            place=str(path),
        )
    return exports


def _unpacked(path: Path) -> list[_File]:
    """The members of an archive that has several, or else the file itself."""
    members = archive_members(path)
    return [_File(path, name) for name in members] if len(members) > 1 else [_File(path)]


def _read_file(export: _File, encoding: str | None) -> list[Record]:
    with named_in_errors(export.path, "standard input") as file:
        source = Source(file, ReadOptions(encoding=encoding, member=export.member))
        if (kind := export_kind(source)) is None:
            raise InputError(
                "this is not an export that graphspine reads: those are Web of Science's plain "
                "text, tab-delimited file or BibTeX, Scopus's CSV or BibTeX, OpenAlex's JSON or "
                "CSV, and RIS"
            )
        require_memory("reading this export", _BYTES_PER_BYTE * len(source.utf8))
        found = list(_READERS[kind](source))
        records = [
            r for r in found if r.id or r.title or r.doi or r.authors or r.references or r.keywords
        ]
        if not records:
            raise InputError("it holds no records")
        if len(records) < len(found):
            source.warn(f"passed over {counted(len(found) - len(records), 'empty record')}")
        return records
