"""VOSviewer's files (van Eck and Waltman 2010): a map with its network, and JSON.

The strength of a link is a similarity. An item's weights and scores are the node attributes
`weight<…>` and `score<…>`, as a map file heads them.
"""

from __future__ import annotations

from ...network import Network
from ..source import Source
from .maps import MAP_OPENING, read_map
from .online import JSON_OPENING, read_json, write_json

__all__ = ["JSON_OPENING", "MAP_OPENING", "read_json", "read_map_or_json", "write_json"]


def read_map_or_json(source: Source) -> Network:
    """Read a file that is known to be VOSviewer's, in whichever of its two notations it is."""
    if source.opening.lstrip().startswith(b"{"):
        return read_json(source)
    return read_map(source)
