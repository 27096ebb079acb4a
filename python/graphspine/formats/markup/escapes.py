"""Any text in XML, and back.

XML cannot hold control characters, and turns a carriage return into a line feed. Such
characters are written as _x0001_, as spreadsheets do.
"""

from __future__ import annotations

import re
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ..text import TEXT, as_text, escaped

_UNSAFE = '[&<>"\\x00-\\x1f\ufffe\uffff]|_x[0-9A-F]{4}|^_x0_$'
_REFERENCES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
_ESCAPED = "_x(00[01][0-9A-F]|005F|FFF[EF])_|^_x0_$"
# igraph refuses an empty id, so this stands for one.
EMPTY = "_x0_"


def xml_text(column: Any) -> Any:
    """A column as strings that can stand in an element or between double quotes."""
    if pa.types.is_floating(column.type):
        text = as_text(column)
        special = pc.invert(pc.is_finite(column.cast(pa.float64())))
        if not pc.any(special).as_py():
            return text
        # XML Schema spells it INF, but Gephi takes that for no weight. All read this one.
        return pc.replace_substring(pc.replace_substring(text, "inf", "Infinity"), "nan", "NaN")
    return escaped(
        as_text(column),
        _UNSAFE,
        lambda match: _REFERENCES.get(match[0]) or f"_x{ord(match[0][0]):04X}_{match[0][1:]}",
    )


def xml_string(value: object) -> str:
    """`xml_text` for one value."""
    return str(xml_text(pa.array([str(value)], TEXT))[0])


def unescaped(text: pa.Array) -> pa.Array:
    """Strings with the characters that `xml_text` wrote as _x0001_."""
    stored = text.buffers()[2]
    # One search of all the bytes is far quicker than one for each string.
    if stored is None or re.search(b"_x[0F]", stored) is None:
        return text
    return escaped(text, _ESCAPED, lambda match: chr(int(match[1], 16)) if match[1] else "")
