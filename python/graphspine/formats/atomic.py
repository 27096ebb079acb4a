"""Writing a file whole or not at all."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..errors import InputError, MissingFileError

_WRITE_BITS = 0o222  # for the owner, the group and others
_PAUSES = (0.02, 0.1, 0.5)  # seconds


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    real = Path(os.path.realpath(path))  # a link keeps pointing at the file
    draft = real.with_name(f".{real.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        if path.exists() and not path.is_file():  # a pipe or device cannot be replaced
            with path.open("wb") as file:
                yield file
            return
        # Renaming would replace a read-only file, since it asks only the folder's permission.
        if real.exists() and not (os.access(real, os.W_OK) and real.stat().st_mode & _WRITE_BITS):
            raise InputError("cannot write it: the file is read-only")
        try:
            with draft.open("xb") as file:
                if real.exists():
                    shutil.copymode(real, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            _replace(draft, real)
        finally:
            draft.unlink(missing_ok=True)
    except FileNotFoundError:
        raise MissingFileError(f"there is no folder {path.parent}") from None
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror or error}") from error


def _replace(draft: Path, real: Path) -> None:
    """Rename a file over another, which Windows refuses while any program has either open."""
    # A virus scanner may hold the new file for a moment.
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            draft.replace(real)
            return
        time.sleep(pause)
    try:
        draft.replace(real)
    except PermissionError as error:
        raise InputError(
            f"cannot replace it ({error.strerror})",
            "if another program has it open, close it there",
        ) from error
