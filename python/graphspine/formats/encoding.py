"""Turning text in any encoding into UTF-8, a block at a time."""

from __future__ import annotations

import codecs
import itertools
import re
import string
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..errors import InputError

# chardet knows many more. But with any other code page to choose from, it takes some short files in
# Western languages for Russian or Chinese, so those need `encoding=`.
_CODE_PAGES = ("cp1252", "iso8859-1")
_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-32")
_WITHOUT_MARK = ("utf-16-le", "utf-16-be")

# Text in UTF-16 seldom starts so, and other text nearly always does, even if a label holds zeros.
_PLAIN_START = re.compile(rb"[\t-\r -~]{2}|.?\Z", re.DOTALL)
# Where it does, as with some Chinese characters, its separators and line ends show it.
_WIDE_MARK = re.compile(rb"[\t\n\r ,;|]\0|\0[\t\n\r ,;|]")
_NOT_ASCII = re.compile(rb"[^\x00-\x7f]")
_SAMPLE_BYTES = 2**16
_LEAST_BYTES = 10  # in which chardet finds UTF-16
# chardet expects prose. It takes UTF-16 that is mostly digits for no text at all, and a file that
# starts with "BMI" for a picture. So it is shown a letter in place of each such character.
_AS_LETTERS = bytes(ord("a") if chr(byte) in string.printable else byte for byte in range(256))

# What cannot be decoded becomes a byte that UTF-8 never has, so that the parser names its line.
_SPOIL = "graphspine.spoil"
codecs.register_error(_SPOIL, lambda error: ("\udcff", getattr(error, "end", 0)))


class Decoder:
    """The decoder of one file.

    Attributes
    ----------
    encoding
        The one that was given, or that was found. It is None while all the text has been ASCII.
    declared
        The encoding that the file names for itself. It stands in for a guess.
    """

    def __init__(self, encoding: str | None, warn: Callable[..., None]) -> None:
        self.encoding = encoding
        self.declared: str | None = None
        self._warn = warn

    def as_utf8(self, blocks: Iterable[bytes], *, is_cut: bool = False) -> Iterator[bytes]:
        """Yield the text from its start, without a byte-order mark. UTF-8 is not checked."""
        decode = None
        pairs = itertools.pairwise(itertools.chain(blocks, [b""]))
        for number, (block, following) in enumerate(pairs):
            may_be_wide = number == 0 and _may_be_wide(block)
            # ASCII reads the same in all the others, and so is no sign of any.
            if self.encoding is None and (
                may_be_wide or np.frombuffer(block, np.uint8).max(initial=0) > 127
            ):
                # Some more bytes show that the last character of the file is not cut short.
                end = b"" if is_cut or may_be_wide else b"\n" * 4
                text = block + (following[:_SAMPLE_BYTES] or end)
                self.encoding = self._detect(text, may_be_wide, starts_file=number == 0)
            if self.name != "utf-8":
                decode = decode or codecs.getincrementaldecoder(self.name)(_SPOIL).decode
                block = decode(block, not following).encode(errors="surrogateescape")
            if number == 0:
                block = block.removeprefix(codecs.BOM_UTF8)
            # Old DOS programs end a file with Ctrl-Z.
            yield block if following else block.removesuffix(b"\x1a")

    @property
    def name(self) -> str:
        """The usual name of the encoding so far."""
        try:
            b"a".decode(self.encoding or "utf-8", "ignore")  # which refuses codecs such as "zip"
        except (LookupError, ValueError):
            raise InputError(f"unknown encoding {self.encoding!r}") from None
        return codecs.lookup(self.encoding or "utf-8").name.removesuffix("-sig")

    def _detect(self, text: bytes, may_be_wide: bool, *, starts_file: bool) -> str | None:
        """The encoding of a text, or None if it is ASCII after all."""
        import chardet  # which is slow to import

        at = found.start() if (found := _NOT_ASCII.search(text)) else 0
        sample = text[0 if may_be_wide else max(at - 2, 0) :][:_SAMPLE_BYTES].translate(_AS_LETTERS)
        if may_be_wide and len(sample) < _LEAST_BYTES:
            sample *= _LEAST_BYTES
        choices = (*_UNICODE, *_CODE_PAGES, *_WITHOUT_MARK * may_be_wide)
        encoding = chardet.detect(
            sample, include_encodings=choices, prefer_superset=True, compat_names=False
        )["encoding"]
        if encoding in _UNICODE + _WITHOUT_MARK:
            return encoding
        if self.declared or sample.isascii():
            return self.declared
        encoding = encoding or _CODE_PAGES[0]
        before = re.split(rb"[\r\n]", text[max(0, at - 20) : at])[-1]
        after = re.split(rb"[\r\n]", text[at : at + 20])[0]
        self._warn(
            f"the text is not UTF-8, so the file was read as {encoding}: "
            f"{(before + after).decode(encoding, 'replace')!r}.",
            "if that is wrong, {pass} {encoding}",
            place=f"line {line_at(text, at)}" if starts_file else "",
        )
        return encoding

    def refusal(self, line: int) -> InputError:
        """The error for a line that has not become UTF-8."""
        return InputError(
            f"the text is not {self.name.replace('utf', 'UTF')}",
            "mend that line, or {pass} {encoding}",
            place=f"line {line}",
        )


def _may_be_wide(start: bytes) -> bool:
    return not _PLAIN_START.match(start) or len(_WIDE_MARK.findall(start[:4096])) > 1


def line_at(data: bytes, offset: int) -> int:
    """The number of the line that holds a byte."""
    ends = data.count(b"\n", 0, offset) + data.count(b"\r", 0, offset)
    return 1 + ends - data.count(b"\r\n", 0, offset)
