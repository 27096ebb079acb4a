"""Keeping text from running as a formula when a spreadsheet opens a CSV file."""

from __future__ import annotations

import re
from typing import Any

import pyarrow.compute as pc

# Text that already has apostrophes before such a character gets one more, so that
# reading can always take exactly one off.
_FORMULA = r"('*[=+\-@\t\r])"


def escape_formulas(text: Any) -> Any:
    """Put an apostrophe before each string that a spreadsheet would evaluate."""
    if not pc.any(pc.match_substring_regex(text, f"^{_FORMULA}")).as_py():
        return text
    number = pc.match_substring_regex(text, r"^-[0-9]+(\.[0-9]+)?$")
    return pc.if_else(
        number, text, pc.replace_substring_regex(text, f"^{_FORMULA}", r"'\1", max_replacements=1)
    )


def protect_apostrophe(text: str) -> str:
    """Double an apostrophe that reading would take off, for a cell that is marked as text."""
    return f"'{text}" if re.match(f"'{_FORMULA}", text) else text


def unescape_formulas(text: Any) -> Any:
    """Take off the apostrophes that `escape_formulas` puts before strings."""
    if not pc.any(pc.starts_with(text, "'")).as_py():
        return text
    return pc.replace_substring_regex(text, f"^'{_FORMULA}", r"\1", max_replacements=1)
