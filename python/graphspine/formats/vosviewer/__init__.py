"""VOSviewer's files (van Eck and Waltman 2010): a map with its network, and JSON.

The strength of a link is a similarity. An item's weights and scores are the node attributes
`weight<…>` and `score<…>`, as a map file heads them.
"""

from __future__ import annotations

from ...network import Network
from ..source import Source
from .maps import MAP_HEADER, read_map
from .online import read_json, write_json

__all__ = ["MAP_HEADER", "read_either", "read_json", "write_json"]


def read_either(source: Source) -> Network:
    """A map file or a JSON file, whichever this is."""
    return (read_json if source.opening.lstrip().startswith(b"{") else read_map)(source)
