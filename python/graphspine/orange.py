"""The Pathfinder interface of Orange 2 (Vavpetič 2010), for scripts written against it.

Replace `from orangeom import Pathfinder` and `from orngNetwork import Network` with
`from graphspine.orange import Network, Pathfinder`.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import network
from ._core.checks import as_number
from ._graph import parts
from ._messages import Phrase
from .errors import InputTypeError
from .files import read, write
from .pruning import pathfinder

__all__ = ["Network", "Pathfinder"]

# Orange 2 had no infinity; its scripts pass `sys.maxint`.
_INFINITE = 2**31 - 1


class Network(parts.Wrapper, network.Network):
    """A `graphspine.Network` under Orange 2's names. `Pathfinder.simplify` puts in another.

    Parameters
    ----------
    nodes, edges : pyarrow.Table
        The tables of a `graphspine.Network`. Scripts for Orange 2 use `read` instead.
    directed : bool, default False
        Whether an edge leads only from its source to its target.
    attributes : mapping, optional
        Facts about the whole graph.

    Notes
    -----
    Cost: `getNeighbours` and ``net[u, v]`` each look at every edge.

    References
    ----------
    Vavpetič (2010).

    Examples
    --------
    >>> Network.from_edges("ab", "bc", [1, 2]).save("chain.net")
    >>> net = Network.read("chain.net")
    >>> net.nVertices, net.getEdges(), net[1, 2]
    (3, [(0, 1), (1, 2)], 2.0)
    """

    def __init__(
        self,
        nodes: pa.Table,
        edges: pa.Table,
        *,
        directed: bool = False,
        attributes: Mapping[Any, Any] | None = None,
    ) -> None:
        self._network = network.Network(nodes, edges, directed=directed, attributes=attributes)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_network" not in state:  # In the first releases, it had a network's own fields.
            inner = object.__new__(network.Network)
            inner.__setstate__(state)
            state = {"_network": inner}
        vars(self).update(state)

    @classmethod
    def read(cls, path: str | os.PathLike[str], directed: bool | None = None) -> Network:
        """Load a Pajek file, or any other that `graphspine.read` takes.

        Parameters
        ----------
        path : str or path-like
            The file.
        directed : bool, optional
            True takes every link as an arc. Otherwise the file decides.

        Returns
        -------
        Network
            The file's network.

        Raises
        ------
        InputError
            If the file is missing or damaged.
        """
        # Orange 2's default of 0 left the direction to the file.
        return parts.wrapped(cls, read(path, directed=bool(directed) or None))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the network to a file.

        Parameters
        ----------
        path : str or path-like
            The file. Its suffix chooses the format, which is Pajek's if there is none.
        """
        write(self, path, format=None if os.path.splitext(path)[1] else "net")

    saveNetwork = save

    @property
    def nVertices(self) -> int:
        """The number of nodes."""
        return self.number_of_nodes()

    @property
    def coors(self) -> NDArray[np.float64]:
        """The nodes' x in row 0 and y in row 1; NaN where the file gave none."""
        missing = np.full(self.nVertices, np.nan)
        names = self.nodes.column_names
        return np.array([self.nodes[a].to_numpy() if a in names else missing for a in "xy"])

    def getEdges(self) -> list[tuple[int, int]]:
        """List the edges.

        Returns
        -------
        list of tuple
            Each edge as a pair of node numbers, from 0.
        """
        source, target = parts.ends(self)
        return list(zip(source.tolist(), target.tolist(), strict=True))

    def getNeighbours(self, node: int) -> list[int]:
        """List the nodes that are linked to one, in either direction.

        Parameters
        ----------
        node : int
            Its number, from 0.

        Returns
        -------
        list of int
            The neighbours' numbers, in order.
        """
        source, target = parts.ends(self)
        return [int(n) for n in np.union1d(target[source == node], source[target == node])]

    def __getitem__(self, pair: tuple[int, int]) -> float | None:
        """The weight of the edge between two node numbers, or None."""
        edges, (u, v) = parts.kernel_edges(self), pair
        found = (edges.source == u) & (edges.target == v)
        if not self.directed:
            found |= (edges.source == v) & (edges.target == u)
        return float(edges.weight[found].min()) if found.any() else None


class Pathfinder:
    """Orange 2's object for pruning networks in place.

    Notes
    -----
    Cost: that of `graphspine.pathfinder`, which does the work.

    References
    ----------
    Vavpetič (2010).

    Examples
    --------
    >>> net = Network.from_edges("aba", "bcc", [1, 1, 5])
    >>> Pathfinder().simplify(1, 2, net)
    >>> net.getEdges()
    [(0, 1), (1, 2)]
    """

    def __init__(self) -> None:
        self._callback: Callable[[float], object] | None = None

    def setProgressCallback(self, callback: Callable[[float], object]) -> None:
        """Have a function told of the progress of `simplify`.

        Parameters
        ----------
        callback : callable
            It is called with the finished fraction.
        """
        if not callable(callback):
            raise InputTypeError(f"the progress callback must be callable, not {callback!r}")
        self._callback = callback

    def simplify(self, r: float, q: int, net: Any) -> None:
        """Reduce a network to PFNET(r, q), in place.

        Parameters
        ----------
        r : float
            The Minkowski exponent. 2**31 − 1 or more means infinity.
        q : int
            The most links that a path may have.
        net : Network
            A `graphspine.orange.Network`, or one of orange3-network.

        Raises
        ------
        InputError
            If `net` is another kind of graph, or `r` or `q` is below 1.
        """
        if not isinstance(net, Network) and not type(net).__module__.startswith("orangecontrib."):
            raise InputTypeError(
                "simplify changes a graphspine.orange.Network or an orange3-network Network in "
                "place",
                Phrase("for a {} use graphspine.pathfinder", type(net).__name__),
            )
        exponent = math.inf if as_number("r", r) >= _INFINITE else r
        # For a single node, the usual q = n − 1 is 0.
        links = None if q == 0 and net.number_of_nodes() <= 1 else q
        # The caller's object takes the result's contents. No `graphspine.Network` changes.
        vars(net).update(vars(pathfinder(net, exponent, links, progress=self._callback)))
