"""Building a network whose weights are strengths, for both of VOSviewer's notations."""

from __future__ import annotations

from ..._graph import parts
from ..._graph.meaning import STRENGTHS
from ...network import Network
from ..parsed_graph import ParsedGraph, are_row_numbers, build_network
from ..source import Source

# The columns of an item that hold text.
TEXT_COLUMNS = ("label", "description", "url")


def strength_network(parsed: ParsedGraph, source: Source) -> Network:
    """The network, in which a pair has one link, whose strength is a similarity."""
    parsed.keep_ids = not are_row_numbers(parsed.ids)
    source.inferred["direction"] = "as VOSviewer's networks are"
    network = build_network(parsed, source)
    if not network.weighted or parts.meaning(network).column:
        return network
    single = parts.merged(network, "sum")
    if repeats := network.number_of_edges() - single.number_of_edges():
        source.warn(
            f"{repeats:,} links repeat a pair; their strengths were added up, as VOSviewer does"
        )
    return parts.with_meaning(single if repeats else network, STRENGTHS)
