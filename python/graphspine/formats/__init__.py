"""Reading and writing files."""

from __future__ import annotations

import contextlib
import dataclasses
import gzip
import os
import re
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, cast

import pyarrow as pa
import pyarrow.compute as pc

from .._core.checks import require_one_of
from .._core.limits import memory_errors_as_limits
from .._core.options import Options
from .._graph import parts
from ..adapters.own import NetworkAdapter
from ..errors import InputError, InputTypeError
from ..network import Network
from . import registry
from .atomic import replacing
from .options import ReadOptions
from .source import Source
from .tables.writing import write_cells

__all__ = [
    "STANDARD_STREAM",
    "ReadOptions",
    "creating",
    "find_writer",
    "read_file",
    "read_for",
    "read_with_inferences",
    "table_writer",
    "write_file",
]

FilePath = str | os.PathLike[str]

# As a path, this string is standard input or output.
STANDARD_STREAM = "-"


@contextlib.contextmanager
def _about(path: FilePath, stream: str) -> Iterator[Path | None]:
    """Put the file's name before any error. It gives None for the standard stream."""
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected the path of a file, not a {type(path).__name__}")
    standard = path == STANDARD_STREAM
    try:
        with memory_errors_as_limits():
            yield None if standard else Path(os.path.expanduser(path))
    except InputError as error:
        text = str(error)
        joint = ", " if re.match(r"(line|row) \d", text) else ": "
        name = stream if standard else os.fspath(path)
        raise type(error)(f"{name}{joint}{text}") from error.__cause__


def read_file(path: FilePath, options: ReadOptions) -> Network:
    """See `graphspine.read`."""
    return read_with_inferences(path, options)[0]


def read_with_inferences(path: FilePath, options: ReadOptions) -> tuple[Network, dict[str, str]]:
    """A file's network, and what was inferred about the file, by topic."""
    require_one_of("format", options.format, (None, *registry.READABLE))
    general = options.graph_options
    with _about(path, "standard input") as file:
        source = Source(file, options)
        format = registry.recognise(source)
        for option in ("network", "relation", "sheet"):
            if getattr(options, option) is not None and option not in format.options:
                raise InputError(f"{option}= does not apply to this format")
        source.inferred["format"] = format.title
        network = format.reader()(source)
        if format.fixed_weights:
            network = NetworkAdapter(network, general).described()
        elif general.directed is not None:
            network = parts.replace(network, directed=general.directed)
        _warn_of_lookalikes(network, source)
    reason = source.inferred.pop("direction", "as the file says")
    source.inferred["direction"] = (
        f"{'directed' if network.directed else 'undirected'}, "
        f"{reason if options.directed is None else 'as was asked for'}"
    )
    return network, source.inferred


def _warn_of_lookalikes(network: Network, source: Source) -> None:
    """Warn of labels that differ only in how their accents are stored, as macOS and Windows do."""
    labels = network.nodes["label"]
    if not (pa.types.is_string(labels.type) or pa.types.is_large_string(labels.type)):
        return
    spellings: dict[str, str] = {}
    for label in labels.filter(pc.invert(pc.string_is_ascii(labels))).to_pylist():
        if spellings.setdefault(unicodedata.normalize("NFC", label), label) != label:
            source.warn(
                f"two nodes are labelled {label!r}, with their accents stored in different ways; "
                "if they are one, convert the file to Unicode's form NFC"
            )
            return


def read_for(path: FilePath, options: Options) -> tuple[Network, Options]:
    """Read a file given as a `graph` argument, and return the options that are left to apply."""
    reading = ReadOptions(
        directed=options.directed,
        weight=options.weight,
        source=options.source,
        target=options.target,
        zeros=options.zeros,
        similarities=options.similarity,
        threads=options.threads,
        # A function is told of the work that it was given for, which starts after reading.
        progress=False if options.progress is False else None,
    )
    weight = None if options.weight is None else "weight"
    return read_file(path, reading), dataclasses.replace(options, weight=weight)


def _suffixes(file: Path | None) -> list[str]:
    """The suffixes that say what to write. Standard output takes CSV."""
    return ["csv"] if file is None else re.sub(r"\.(gz|zip)$", "", file.name.lower()).split(".")


def find_writer(path: FilePath, format: str | None = None) -> registry.Writer:
    """The writer that `format`, or else the path's suffix, asks for."""
    with _about(path, "standard output") as file:
        return registry.find_writer(_suffixes(file), format)


def write_file(network: Network, path: FilePath, format: str | None) -> None:
    """See `graphspine.write`."""
    writer = find_writer(path, format)
    with creating(path) as stream:
        writer(network, stream)


def table_writer(path: FilePath) -> Callable[[pa.Table], None]:
    """A function that writes a table to this path as CSV, TSV or Parquet."""
    import pyarrow.parquet as pq

    with _about(path, "standard output") as file:
        format = registry.BY_NAME.get(_suffixes(file)[-1])
        name = format and format.names[0]
        if name not in ("csv", "tsv", "parquet"):
            raise InputError("a table is written as .csv, .tsv or .parquet")

    def write(table: pa.Table) -> None:
        with creating(path) as stream:
            if name == "parquet":
                pq.write_table(table, stream)
            else:
                write_cells(table, stream, "," if name == "csv" else "\t")

    return write


@contextlib.contextmanager
def creating(path: FilePath) -> Iterator[IO[bytes]]:
    """A new file, compressed as its suffix asks; or standard output."""
    with _about(path, "standard output") as file, contextlib.ExitStack() as layers:
        if file is None:
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
            return
        stream: Any = layers.enter_context(replacing(file))
        if file.suffix.lower() == ".gz":
            stream = layers.enter_context(gzip.GzipFile(file.stem, "wb", 6, stream, mtime=0))
        elif file.suffix.lower() == ".zip":
            archive = layers.enter_context(zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED))
            stream = layers.enter_context(archive.open(file.stem, "w", force_zip64=True))
        yield cast(IO[bytes], stream)
