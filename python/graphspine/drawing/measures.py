"""The values that can colour or size the nodes of a map."""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._core.messages import quoted_list
from .._graph import parts
from .._graph.edges import Floats
from .._graph.node_values import in_node_order
from .._graph.rows import Rows
from .._prepared import Prepared
from .._prepared.strengths import strengths
from ..community import clusters, parts_within
from ..errors import InputError
from ..network import Network
from .look import Look

# These can be asked for by name. A node attribute of the same name comes first.
QUANTITIES = ("degree", "strength", "betweenness")
COMPUTED = (*QUANTITIES, "cluster")


class Values(NamedTuple):
    """A value for each node."""

    name: str  # empty if the caller gave the values, and they had no name
    column: Any  # an Arrow array


class Measures:
    """Finds values for the nodes of a network, each when it is first asked for.

    `whole` has the same nodes, with the edges before pruning. Clusters and strengths come from it,
    since pruning drops most of the evidence for them.
    """

    def __init__(self, network: Network, whole: Prepared, look: Look) -> None:
        self.network = network
        self._whole = whole
        self.look = look

    def values(self, asked: Any, argument: str) -> Values:
        """Return the values that have a name, or that the caller gave as `argument`."""
        if not isinstance(asked, str):
            column = Rows.of({"value": in_node_order(self.network, argument, asked)}).table["value"]
            name = getattr(asked, "name", "")  # of a Series
            return Values(name if isinstance(name, str) else "", column)
        attributes = self.network.nodes.column_names
        if asked in attributes and (asked != "cluster" or self.look.within is None):
            return Values(asked, self.network.nodes[asked])
        if asked in COMPUTED:
            return Values(asked, pa.array(getattr(self, asked)))
        names = quoted_list(dict.fromkeys([*COMPUTED, *attributes]))
        hint = ["for one colour, leave out {color} and {pass} {palette} with that colour"] * (
            argument == "color"
        )
        raise InputError(f"there is no node attribute {asked!r}; there are {names}", *hint)

    @functools.cached_property
    def names(self) -> list[Any]:
        """What a legend calls each node: its text on the map, or else its label."""
        asked, labels = self.look.labels, self.network.labels
        if not isinstance(asked, str) or asked not in self.network.nodes.column_names:
            return labels
        texts = zip(self.network.nodes[asked].to_pylist(), labels, strict=True)
        return [label if text is None else text for text, label in texts]

    @functools.cached_property
    def degree(self) -> Any:
        """How many edges of the map end at each node."""
        ends = np.concatenate(parts.ends(self.network))
        return np.bincount(ends, minlength=self.network.number_of_nodes())

    @functools.cached_property
    def strength(self) -> Floats:
        """The total strength of each node's links before pruning."""
        return node_strengths(self._whole)

    @functools.cached_property
    def betweenness(self) -> Any:
        """The share of the map's paths of fewest edges that pass through each node."""
        result = parts.kernel_edges(self.network).run(
            "betweenness", {}, **self._whole.options.run_arguments
        )
        return result.column("betweenness")

    @functools.cached_property
    def cluster(self) -> Any:
        """Each node's community before pruning."""
        if self.look.within is not None:
            return parts_within(self._whole, self.look.within)
        return clusters(self._whole, self.look.resolution, self.look.seed)


def node_strengths(graph: Prepared) -> Floats:
    """Return the total strength of each node's links to other nodes."""
    ends = np.concatenate(parts.ends(graph.network))
    totals = np.bincount(ends, np.tile(strengths(graph), 2), graph.network.number_of_nodes())
    return totals.astype(float)
