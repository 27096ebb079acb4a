"""A file's content, out of any archive around it, and within limits."""

from __future__ import annotations

import codecs
import contextlib
import dataclasses
import functools
import gzip
import io
import re
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import IO, Any

from .._core.limits import require_memory
from .._core.messages import quoted_list
from .._core.progress import Progress, Reporter
from .._messages import Message, Phrase
from ..errors import InputError, LimitError, MissingFileError, warn
from .encoding import are_utf8, marked_encoding, to_utf8
from .options import ReadOptions
from .paths import refuse_if_output

# Unless `max_bytes` is given, an archive may expand to the greater of these.
_FREE_BYTES, _MAX_RATIO = 256 * 2**20, 100
_MAX_LAYERS = 3
_HEAD_BYTES, _BLOCK_BYTES = 2**16, 2**22

# Text is refused once so many bytes in a row are all but a thousandth filler.
_FILLER, _MAX_FILLER_BYTES = b" \t\r\n\0,;|\"'#%", 2**24
_SAMPLE_STEP = 1009

_ZIP_OPENINGS = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP_OPENING = b"\x1f\x8b"
# A member of an archive that accompanies a network, and is none itself.
_COMPANION = r"(?i)(^|/)(readme|licen[cs]e|terms\.txt)|\.(trm|trm\.txt|md|pdf|html|clu|vec)$"


class Source:
    """What a reader is given: the content of a file, or with `path` None, of standard input.

    A reader takes the content as `data`, `utf8` or `text`, or in `text_blocks` or `utf8_blocks`.
    It gives its warnings through `warn`, and notes what it had to work out in `inferred`.

    Attributes
    ----------
    name
        The name of the file, or of the chosen member of an archive.
    head
        The first bytes of the content, unpacked but not decoded.
    size
        The number of bytes as they are stored.
    limit
        The most bytes that the content may expand to.
    parsing
        The progress of parsing, for a reader that can tell it. That of loading is shown anyway.
    """

    def __init__(
        self, path: Path | None, options: ReadOptions, reporter: Reporter | None = None
    ) -> None:
        refuse_if_output(path or Path("/dev/stdin"))  # which a shell may have opened on a file
        self.path, self.options = path, options
        reporter = reporter or Reporter(False, "")
        self._loading = reporter.between(0, 0.1)
        self.parsing = reporter.between(0.1, 0.9)
        self.name = "" if path is None else path.name
        # What the reader worked out by itself, for `graphspine info --verbose`.
        self.inferred: dict[str, str] = {}
        self.is_folder = path is not None and path.is_dir()
        self._archive: zipfile.ZipFile | None = None
        self._stored: bytes | None = None  # the bytes, unless they are still on disk
        self._unpack: Callable[[IO[bytes]], Any] | None = None
        with _as_input_errors():
            if path is None:
                self._stored = sys.stdin.buffer.read()
            elif not path.is_file() and not self.is_folder:  # a pipe can be read only once
                self._stored = path.read_bytes()
            if path is not None and self._stored is None:
                self.size = path.stat().st_size
            else:
                self.size = len(self._stored or b"")
            self.set_limit_for(self.size)
            self.head = b"" if self.is_folder else self._open_archives()

    @property
    def suffixes(self) -> list[str]:
        """The suffixes of the innermost name, in lower case, without the dots."""
        return [part for part in self.name.lower().split(".")[1:] if part not in ("gz", "zip")]

    def set_limit_for(self, stored_bytes: int) -> None:
        """Set the limit on expansion for content that takes so many bytes on disk."""
        self.limit = self.options.max_bytes or max(_FREE_BYTES, _MAX_RATIO * stored_bytes)

    def check_expansion(self, size: float) -> None:
        """Refuse content that unpacks to more than the limit."""
        if size > self.limit:
            raise LimitError(
                f"it expands beyond the limit of {self.limit:,} bytes", "raise it with {max_bytes}"
            )

    def warn(self, cause: str | Phrase | Message, *remedies: str | Phrase, place: str = "") -> None:
        """Warn about this file, or about a place in it."""
        warn(Message.of(cause, *remedies, place=place), place=str(self.path or "standard input"))

    def _blocks(self, progress: Progress) -> Iterator[bytes]:
        """The content from its start, a few megabytes at a time."""
        total = 0
        with contextlib.ExitStack() as files:
            with _as_input_errors():
                raw, stream = files.enter_context(self._open())
            while True:
                with _as_input_errors():
                    block = stream.read(_BLOCK_BYTES)
                if not block:
                    return
                if self._unpack is not None:
                    total += len(block)
                    self.check_expansion(total)
                yield block
                if callable(progress) and len(block) == _BLOCK_BYTES:
                    progress(min(raw.tell() / max(self.size, 1), 1.0))

    def text_blocks(self, progress: Progress) -> Iterator[bytes]:
        """The content in blocks, refusing a long run of filler, which would stall any reader."""
        filler = 0
        for block in self._blocks(progress):
            # A sample of the block rules out nearly all real text.
            if _is_filler(block[::_SAMPLE_STEP]) and _is_filler(block):
                filler += len(block)
            else:
                filler = 0
            if filler >= _MAX_FILLER_BYTES and self.options.max_bytes is None:
                raise LimitError(
                    f"it holds {filler // 2**20} consecutive MB that contain only separators and "
                    "blank lines",
                    "if that is meant, allow it with {max_bytes}",
                )
            yield block

    @functools.cached_property
    def data(self) -> bytes:
        """The whole content."""
        return _concatenated(self._blocks(self._loading))

    @functools.cached_property
    def utf8(self) -> bytes:
        """The whole content as UTF-8, without a byte-order mark."""
        return self._decode(_concatenated(self.text_blocks(self._loading)))

    def utf8_blocks(self) -> Iterator[bytes]:
        """The same in blocks, which may end anywhere, so that a large file is seldom held whole.

        This may be called many times. It shows its progress as that of `parsing`.
        """
        if self._is_plain_utf8:
            for number, block in enumerate(self._blocks(self.parsing)):
                yield block.removeprefix(codecs.BOM_UTF8) if number == 0 else block
            return
        data = self.utf8
        for start in range(0, len(data), _BLOCK_BYTES):
            if start and callable(self.parsing):
                self.parsing(start / len(data))
            yield data[start : start + _BLOCK_BYTES]

    @property
    def utf8_size(self) -> int:
        """About how many bytes those blocks have."""
        return self.size if self._is_plain_utf8 else len(self.utf8)

    @functools.cached_property
    def _is_plain_utf8(self) -> bool:
        """Whether the content is on disk, large, not packed, and needs no decoding."""
        is_on_disk = self._stored is None and self._unpack is None and self.size > _BLOCK_BYTES
        encoding = self.options.encoding
        if not is_on_disk or marked_encoding(self.head):
            return False
        if encoding is not None and encoding.lower() not in ("utf-8", "utf8"):
            return False
        if not are_utf8(self.text_blocks(self._loading)):
            return False
        self.inferred["encoding"] = encoding or "utf-8"
        return True

    @property
    def text(self) -> str:
        """The whole content as a string."""
        return self.utf8.decode()

    @functools.cached_property
    def opening(self) -> bytes:
        """The start of the content as UTF-8, good enough to recognise a format by."""
        head = self.head
        if encoding := marked_encoding(head):
            head = head.decode(encoding, errors="ignore").encode()
        return head.removeprefix(codecs.BOM_UTF8)

    def sibling(self, names: Sequence[str]) -> Source | None:
        """The first of these files that lies beside this one, compressed or not."""
        options = dataclasses.replace(self.options, member=None)
        names = [_comparable(name) for name in names]
        if self._archive is not None and self.path is not None:
            inside = {_comparable(PurePosixPath(n).name): n for n in self._archive.namelist()}
            if found := [inside[name] for name in names if name in inside]:
                return Source(self.path, dataclasses.replace(options, member=found[0]))
        if self.path is None:
            return None
        with _as_input_errors():
            in_folder = {_comparable(path.name): path for path in self.path.parent.iterdir()}
        wanted = [name + suffix for suffix in ("", ".gz") for name in names]
        for name in wanted:
            if name in in_folder:
                return Source(in_folder[name], options)
        return None

    def _decode(self, data: bytes) -> bytes:
        if not data.isascii():
            require_memory("decoding this file", 3 * len(data))
        data, self.inferred["encoding"] = to_utf8(data, self.options.encoding, self.warn)
        return data

    @contextlib.contextmanager
    def _open(self) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
        """The stored bytes, and the content that they unpack to."""
        on_disk = self.path if self._stored is None else None
        with on_disk.open("rb") if on_disk else io.BytesIO(self._stored or b"") as raw:
            yield raw, raw if self._unpack is None else self._unpack(raw)

    def _open_archives(self) -> bytes:
        """Find the way into any .gz or .zip, and return the first bytes within."""
        for _ in range(_MAX_LAYERS + 1):
            with self._open() as (_, stream):
                head = stream.read(_HEAD_BYTES)
            zipped = head.startswith(_ZIP_OPENINGS)
            if not zipped and not head.startswith(_GZIP_OPENING):
                return head
            if zipped or self._unpack is not None:  # only the innermost layer is streamed
                self._stored = _concatenated(self._blocks(self._loading))
                self._unpack = None
            if not zipped:
                self._unpack = gzip.open
                continue
            archive = zipfile.ZipFile(io.BytesIO(self._stored or b""))
            if "xl/workbook.xml" in archive.namelist():  # a workbook, which openpyxl unpacks
                self.check_expansion(sum(member.file_size for member in archive.infolist()))
                self.name += ".xlsx"
                return head
            self.name = self._choose_member(archive)
            self._archive = archive
            self._unpack = functools.partial(_open_member, self.name)
        raise LimitError("archives are nested more than three deep", "unpack the file first")

    def _choose_member(self, archive: zipfile.ZipFile) -> str:
        """The member that `member=` names, or else the only one that can be a network."""
        files = _files_in(archive)
        if self.options.member is not None:
            found = [name for name in files if name == self.options.member]
            found = found or [n for n in files if PurePosixPath(n).name == self.options.member]
        else:
            found = [name for name in files if not re.search(_COMPANION, name)] or files
            # A VOSviewer map is read together with its network file.
            maps = [name for name in found if "map" in name.lower()]
            networks = [name for name in found if "net" in name.lower() and name not in maps]
            if len(found) == 2 and len(maps) == len(networks) == 1:
                found = maps
        if len(found) != 1:
            raise InputError(f"the archive holds {quoted_list(files)}", "choose one with {member}")
        return found[0]


def archive_members(path: Path) -> list[str]:
    """Return the names of the files in a .zip archive, or none for any other file."""
    if not path.is_file() or path.suffix.lower() != ".zip":
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            return _files_in(archive)
    except (zipfile.BadZipFile, OSError):
        return []  # Reading the file raises this later.


def _files_in(archive: zipfile.ZipFile) -> list[str]:
    """An archive's members, without its folders and the hidden files that systems add."""
    return [
        name
        for name in archive.namelist()
        if not name.endswith("/") and not re.search(r"(^|/)(\.|__MACOSX/)", name)
    ]


def _comparable(name: str) -> str:
    """A file's name without what differs between systems: case, and how accents are stored."""
    return unicodedata.normalize("NFC", name).lower()


def _is_filler(text: bytes) -> bool:
    return 1000 * len(text.translate(None, _FILLER)) < len(text)


def _open_member(name: str, archive: IO[bytes]) -> IO[bytes]:
    return zipfile.ZipFile(archive).open(name)


def _concatenated(blocks: Iterator[bytes]) -> bytes:
    """The blocks end to end, for as long as there is memory for them."""
    whole = io.BytesIO()
    for block in blocks:
        require_memory("reading this file", len(block) + whole.tell() // 4)
        whole.write(block)
    return whole.getvalue()


@contextlib.contextmanager
def _as_input_errors() -> Iterator[None]:
    """Turn a failure of the disk or of an archive into an `InputError` that says what it means."""
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise MissingFileError("there is no such file") from None
    except (gzip.BadGzipFile, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError) as error:
        raise InputError(f"the archive cannot be unpacked: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
