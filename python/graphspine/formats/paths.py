"""The paths that users give: naming them in errors, and creating the files."""

from __future__ import annotations

import contextlib
import contextvars
import glob
import gzip
import itertools
import os
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any, cast

from .._core.limits import memory_errors_as_limits
from ..errors import GraphspineError, InputError, InputTypeError, amended
from .atomic import replacing

FilePath = str | os.PathLike[str]

# As a path, this string is standard input or output.
STANDARD_STREAM = "-"
_outputs: contextvars.ContextVar[tuple[Path, ...]] = contextvars.ContextVar("outputs", default=())
_RESERVED_IN_WINDOWS = re.compile(
    r"(?i)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)"
)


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
        name = stream_name if is_stream else os.fspath(path)
        raise amended(error, place=name) from error.__cause__


@contextlib.contextmanager
def about_to_write(paths: Iterable[FilePath]) -> Iterator[None]:
    """Refuse to read, during a block, any file that these outputs would replace."""
    files = [Path(os.path.expanduser(path)) for path in paths if path != STANDARD_STREAM]
    for first, second in itertools.combinations(files, 2):
        if first.resolve() == second.resolve() and not first.is_char_device():
            raise InputError(f"two outputs both name {second}", "give each its own file")
    token = _outputs.set(tuple(file for file in files if file.is_file()))
    try:
        yield
    finally:
        _outputs.reset(token)


def refuse_if_output(path: Path) -> None:
    """Refuse an input, a file or a folder, that an output would destroy.

    The error is no `InputError`, which would pass for a fault of that one input.
    """
    for output in _outputs.get() if path.exists() else ():
        if output.samefile(path) or path.resolve() in output.resolve().parents:
            raise GraphspineError(
                f"{output} is named twice: it is one of the inputs, and would be overwritten",
                "give the output a file of its own",
            )


def safe_file_name(name: str) -> str:
    """Return a name that means one ordinary file in a folder, on every system."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]|[. ]$', "_", name) or "_"
    return f"_{name}" if _RESERVED_IN_WINDOWS.match(name) else name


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
