"""Writing a network or a table to a file of any format."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

import pyarrow as pa

from .._core.progress import Progress, Reporter
from ..errors import InputError
from ..network import Network
from .columnar import write_parquet_table
from .output import Output
from .paths import FilePath, creating, named_in_errors
from .recognition import choose_writer
from .registry import BY_NAME, Writer
from .tables.writing import write_cells, write_table_sheet


def write_file(
    network: Network, path: FilePath, format: str | None, progress: Progress = None
) -> None:
    """Write a network to a file, as `graphspine.write` describes."""
    writer = find_writer(path, format)
    rows = network.number_of_nodes() + network.number_of_edges()
    with Reporter(progress, "write") as reporter, creating(path) as stream:
        writer(network, Output(stream, reporter, rows))


def find_writer(path: FilePath, format: str | None = None) -> Writer:
    """Return the writer that `format`, or else the path's suffix, asks for."""
    with named_in_errors(path, "standard output") as file:
        return choose_writer(_suffixes(file), format)


def table_writer(path: FilePath) -> Callable[[pa.Table], None]:
    """Return a function that writes a table to this path as CSV, TSV, Parquet or a workbook.

    The suffix is checked at once, so a caller can find a wrong one before making the table.
    """
    with named_in_errors(path, "standard output") as file:
        format = BY_NAME.get(_suffixes(file)[-1])
        name = None if format is None else format.names[0]
        if name not in ("csv", "tsv", "parquet", "xlsx"):
            raise InputError("a table is written as .csv, .tsv, .xlsx or .parquet")

    def write(table: pa.Table) -> None:
        with Reporter(None, "write") as reporter, creating(path) as stream:
            output = Output(stream, reporter, len(table))
            if name == "parquet":
                write_parquet_table(table, output)
            elif name == "xlsx":
                write_table_sheet(table, output)
            else:
                write_cells(table, output, "," if name == "csv" else "\t")

    return write


def _suffixes(file: Path | None) -> list[str]:
    """The parts of a name between its dots, without .gz or .zip. Standard output takes CSV."""
    if file is None:
        return ["csv"]
    return re.sub(r"\.(gz|zip)$", "", file.name.lower()).split(".")
