"""A folder of Parquet files as one table."""

from __future__ import annotations

import re
from pathlib import Path

import pyarrow as pa

from ..._core.messages import quoted_list
from ...errors import InputError
from ..source import Source
from .expansion import budget, parquet_table, unreadable


def folder_table(folder: Path, source: Source) -> pa.Table:
    """The rows of all the files, in order of their names. A folder `key=value` gives a column."""
    import pyarrow.dataset

    # Names that start with . or _ hold checksums and marks of success, not rows.
    files = [
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] in "._" for part in path.relative_to(folder).parts)
    ]
    files.sort(key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path)))
    parts = [path for path in files if _starts_as_parquet(path)]
    if not parts:
        raise InputError("this directory holds no Parquet files; name a file in it")
    others = [path for path in files if path not in set(parts)]
    if damaged := [path for path in others if path.suffix.lower() in (".parquet", ".pq")]:
        raise InputError(f"{damaged[0].relative_to(folder)} is not readable as Parquet")
    if others:
        source.warn(
            f"passed over {quoted_list(path.name for path in others[:13])}, not being Parquet"
        )
    source.allow_for(sum(path.stat().st_size for path in parts))
    source.inferred["files"] = f"{len(parts):,}"
    spend, tables = budget(source), []
    for path in parts:
        try:
            tables.append(parquet_table(path.read_bytes(), spend))
        except InputError as error:
            raise type(error)(f"in {path.relative_to(folder)}, {error}") from None
    with unreadable("one table"):
        names = [str(path) for path in parts]
        dataset = pyarrow.dataset.dataset(
            names, partitioning="hive", partition_base_dir=str(folder)
        )
        for i, fragment in enumerate(dataset.get_fragments()):
            for name, value in pyarrow.dataset.get_partition_keys(
                fragment.partition_expression
            ).items():
                if name not in tables[i].column_names:
                    column = pa.repeat(
                        pa.scalar(value, dataset.schema.field(name).type), len(tables[i])
                    )
                    tables[i] = tables[i].append_column(name, column)
        whole = pa.concat_tables(tables, promote_options="permissive")
    return whole.replace_schema_metadata(_common_metadata(tables, source))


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
