"""Turning text in any encoding into UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterable

import pyarrow as pa

from ..errors import InputError

_NOT_IN_CP1252 = rb"[\x81\x8d\x8f\x90\x9d]"
_DOS_END = b"\x1a"  # old DOS programs end a file with Ctrl-Z
# The byte-order marks. UTF-32 comes first, since one of its marks starts with one of UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def to_utf8(data: bytes, encoding: str | None, warn: Callable[..., None]) -> tuple[bytes, str]:
    """Text as UTF-8 without a byte-order mark, and the encoding that it was in."""
    encoding = encoding or marked_encoding(data)
    if encoding is None and not _is_utf8(data):
        encoding = _guess_code_page(data, warn)
    if encoding is not None:
        try:
            data = data.decode(encoding).encode()
        except LookupError:
            raise InputError(f"unknown encoding {encoding!r}") from None
        except UnicodeError as error:
            line = line_at(data, getattr(error, "start", 0))
            raise InputError(
                f"the text is not {encoding}", "{pass} another {encoding}", place=f"line {line}"
            ) from None
    return data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END), encoding or "utf-8"


def _guess_code_page(data: bytes, warn: Callable[..., None]) -> str:
    """The encoding to assume, with a warning, for text that is not UTF-8."""
    encoding = "latin-1" if re.search(_NOT_IN_CP1252, data) else "cp1252"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        line = line_at(data, error.start)
        # Text in a code page hardly ever forms valid UTF-8 sequences.
        valid = len(re.findall(r"[^\x00-\x7f]", data.decode(errors="ignore")))
        invalid = data.decode(errors="replace").count("\ufffd")
        if valid >= invalid:
            raise InputError(
                "a byte is not UTF-8, though the rest of the file is",
                "mend that line, or {pass} {encoding}",
                place=f"line {line}",
            ) from None
        before = re.split(rb"[\r\n]", data[max(0, error.start - 20) : error.start])[-1]
        after = re.split(rb"[\r\n]", data[error.start : error.start + 20])[0]
        warn(
            f"the text is not UTF-8, so the file was read as {encoding}: "
            f"{(before + after).decode(encoding)!r}.",
            "if that is wrong, {pass} {encoding}",
            place=f"line {line}",
        )
    return encoding


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the first bytes show, if it is UTF-16 or UTF-32."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as zero bytes in every other place.
    even, odd = data[0:4096:2], data[1:4096:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        often_zero = len(zeros) > 1 and 4 * zeros.count(0) > len(zeros)
        if often_zero and zeros.count(0) > 8 * others.count(0):
            return encoding
    return None


def are_utf8(blocks: Iterable[bytes]) -> bool:
    """Whether blocks of text make UTF-8 that `to_utf8` would rid of nothing but its mark."""
    carried = block = b""  # `carried` is a character that the last block may have cut short
    for block in blocks:
        text = carried + block
        last = re.search(rb"[\xc0-\xff][\x80-\xbf]{0,2}\Z", text[-3:])
        carried = last[0] if last else b""
        if not _is_utf8(text[: len(text) - len(carried)]):
            return False
    return _is_utf8(carried) and not block.endswith(_DOS_END)


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    try:
        pa.array([data], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def line_at(data: bytes, offset: int) -> int:
    """The number of the line that holds a byte."""
    ends = data.count(b"\n", 0, offset) + data.count(b"\r", 0, offset)
    return 1 + ends - data.count(b"\r\n", 0, offset)
