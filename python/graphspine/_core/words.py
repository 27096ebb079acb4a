"""The words of a text."""

from __future__ import annotations

import functools
import re
import unicodedata

_ENGLISH = """
    a about above across after again against all almost along also although always am among an and
    another any are around as at be because been before being below between beyond both but by can
    cannot could did do does doing done down during each either else even ever every few for from
    further had has have having he her here hers herself him himself his how however i if in into is
    it its itself just less many may me might more most much must my myself neither no nor not now
    of off often on once one only onto or other others our ours out over own per rather same shall
    she should since so some still such than that the their theirs them themselves then there
    therefore these they this those though through thus to too toward towards under until up upon us
    use used using versus very via was we were what when where whether which while who whom
    whose why will with within without would yet you your yours
"""
ENGLISH_STOP_WORDS = frozenset(_ENGLISH.split())


@functools.cache
def _word() -> re.Pattern[str]:
    """The pattern of a word. `\\w` alone would split words at their vowel signs and accents."""
    marks = "".join(c for c in map(chr, range(0x300, 0x20000)) if unicodedata.category(c)[0] == "M")
    part = rf"\w[\w{marks}]*"
    return re.compile(rf"{part}(?:['’\u200c\u200d-]{part})*")


def words(text: str) -> list[str]:
    """Return a text's words, in lower case."""
    return _word().findall(unicodedata.normalize("NFC", text.lower()))


def folded(text: str) -> str:
    """Return a text in lower case and without accents, for comparing spellings."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


# Letters that Unicode does not count as a plain one with an accent.
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "\u0131": "i", "æ": "ae", "œ": "oe"})
