"""`as_network`: any kind of graph as a `Network`."""

from __future__ import annotations

from typing import Any, Unpack

from ._arguments.graphs import open_graph
from ._arguments.options import GraphRunOptions
from ._arguments.signatures import takes
from ._core.options import Options
from ._core.progress import Reporter
from ._prepared.carried import network_with_meaning
from .network import Network


@takes(GraphRunOptions)
def as_network(graph: Any, **options: Unpack[GraphRunOptions]) -> Network:
    """Convert any graph that graphspine takes to a `Network`.

    Parameters
    ----------
    {graph}
    {options}

    Returns
    -------
    Network
        The same nodes and edges, with their attributes.

    Raises
    ------
    InputError
        If the object is no graph, or an end or a weight is missing.

    Notes
    -----
    Cost: linear in the nodes and edges. A `Network` is returned without a copy.

    Examples
    --------
    >>> import networkx as nx
    >>> as_network(nx.les_miserables_graph())
    <Network: 77 nodes, 254 edges, undirected>
    """
    checked = Options.of(options)
    with Reporter(checked.progress, "convert"):
        return network_with_meaning(open_graph(graph, checked, "nothing").adapter)
