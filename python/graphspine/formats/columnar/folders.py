"""A folder of Parquet files as one table."""

from __future__ import annotations

import re
from pathlib import Path

import pyarrow as pa

from ..._core.messages import quoted_list
from ..._graph.partitions import with_partition_columns
from ...errors import InputError, amended
from ..source import Source
from .expansion import budget, parquet_table, unreadable

# What marks a folder in which only a log says which files count. Workers know the same.
_TABLE_FORMATS = {
    "_delta_log": ("a Delta Lake table", "deltalake.DeltaTable(path).to_pyarrow_table()"),
    ".hoodie": ("a Hudi table", "Hudi's own reader"),
}


def folder_table(folder: Path, source: Source) -> pa.Table:
    """The rows of all the files, in order of their names. A folder `key=value` gives a column."""
    for mark, (kind, reader) in _TABLE_FORMATS.items():
        if any(folder.glob(mark)) or any(folder.glob(f"*/{mark}")):
            raise InputError(
                f"this is {kind}, whose files also hold the rows that were deleted",
                f"read it with {reader}, and pass that table or save it as Parquet",
            )
    files = _parquet_files(folder, source)
    source.set_limit_for(sum(path.stat().st_size for path in files))
    source.inferred["files"] = f"{len(files):,}"
    spend = budget(source)
    tables = []
    for path in files:
        try:
            tables.append(parquet_table(path.read_bytes(), spend))
        except InputError as error:
            raise amended(error, place=f"in {path.relative_to(folder)}") from None
    partitions = [path.parent.relative_to(folder).as_posix() for path in files]
    with unreadable("one table"):
        tables = with_partition_columns(tables, partitions, categorical=False)
        whole = pa.concat_tables(tables, promote_options="permissive")
    return whole.replace_schema_metadata(_common_metadata(tables, source))


def _parquet_files(folder: Path, source: Source) -> list[Path]:
    """The Parquet files at any depth, with part-2 before part-10. It warns of other files."""
    # Names that start with . or _ hold checksums and marks of success, not rows.
    files = [
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] in "._" for part in path.relative_to(folder).parts)
    ]
    files.sort(key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path)))
    parquet = [path for path in files if _starts_as_parquet(path)]
    if not parquet:
        raise InputError("this directory holds no Parquet files", "name a file in it")
    others = [path for path in files if path not in set(parquet)]
    if damaged := [path for path in others if path.suffix.lower() in (".parquet", ".pq")]:
        raise InputError(f"{damaged[0].relative_to(folder)} is not readable as Parquet")
    if others:
        names = quoted_list(path.name for path in others[:13])
        source.warn(f"passed over {names}, not being Parquet")
    return parquet


def _starts_as_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def _common_metadata(tables: list[pa.Table], source: Source) -> dict[bytes, bytes]:
    """The metadata of graphspine's that all the files of a folder share."""
    common = {}
    for key, what in (
        (b"graphspine", "direction and attributes"),
        (b"graphspine.nodes", "node tables"),
    ):
        values = {(table.schema.metadata or {}).get(key) for table in tables}
        if len(values) > 1:
            source.warn(f"its files differ in their {what}, which were passed over")
        elif (value := values.pop()) is not None:
            common[key] = value
    return common
