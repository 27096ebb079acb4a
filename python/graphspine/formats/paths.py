"""The paths that users give: naming them in errors, and creating the files."""

from __future__ import annotations

import contextlib
import glob
import gzip
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, cast

from .._core.limits import memory_errors_as_limits
from ..errors import InputError, InputTypeError
from .atomic import replacing

FilePath = str | os.PathLike[str]

# As a path, this string is standard input or output.
STANDARD_STREAM = "-"


@contextlib.contextmanager
def named_in_errors(path: FilePath, stream_name: str) -> Iterator[Path | None]:
    """Put the file's name before any `InputError` that the block raises.

    The block gets the path, or None for the standard stream, which errors call `stream_name`.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected the path of a file, not a {type(path).__name__}")
    is_stream = path == STANDARD_STREAM
    try:
        with memory_errors_as_limits():
            yield None if is_stream else Path(os.path.expanduser(path))
    except InputError as error:
        message = str(error)
        punctuation = ", " if re.match(r"(line|row) \d", message) else ": "
        name = stream_name if is_stream else os.fspath(path)
        raise type(error)(f"{name}{punctuation}{message}") from error.__cause__


def matching(path: FilePath) -> list[FilePath]:
    """Return the files that a name such as `*.txt` stands for, or else the path itself.

    The shells of Windows leave such a name to the program.
    """
    if not isinstance(path, str | os.PathLike):
        return [path]  # `named_in_errors` refuses it
    pattern = os.path.expanduser(path)
    found = [] if os.path.exists(pattern) else sorted(glob.glob(pattern))
    return [*found] or [path]


@contextlib.contextmanager
def creating(path: FilePath) -> Iterator[IO[bytes]]:
    """Open a new file for writing, compressed as its suffix asks; or standard output."""
    with named_in_errors(path, "standard output") as file, contextlib.ExitStack() as layers:
        if file is None:
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
            return
        stream: Any = layers.enter_context(replacing(file))
        if file.suffix.lower() == ".gz":
            compressed = gzip.GzipFile(file.stem, "wb", compresslevel=6, fileobj=stream, mtime=0)
            stream = layers.enter_context(compressed)
        elif file.suffix.lower() == ".zip":
            archive = layers.enter_context(zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED))
            stream = layers.enter_context(archive.open(file.stem, "w", force_zip64=True))
        yield cast(IO[bytes], stream)
