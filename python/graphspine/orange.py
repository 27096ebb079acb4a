"""The Pathfinder interface of Orange 2 (Vavpetič 2010), for scripts written against it.

Replace `from orangeom import Pathfinder` and `from orngNetwork import Network` with
`from graphspine.orange import Network, Pathfinder`.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import network
from ._options import real
from .errors import InputTypeError
from .files import read, write
from .pruning import pathfinder

__all__ = ["Network", "Pathfinder"]

# Orange 2 had no infinity; its scripts pass `sys.maxint`.
_INFINITE = 2**31 - 1


class Network(network.Network):
    """A `graphspine.Network` with Orange 2's names, which `simplify` changes in place."""

    @classmethod
    def read(cls, path: str | os.PathLike[str], directed: bool | None = None) -> Network:
        """Load a Pajek file, or any other that `graphspine.read` takes."""
        loaded = object.__new__(cls)
        # Orange 2's default of 0 left the direction to the file.
        vars(loaded).update(vars(read(path, directed=bool(directed) or None)))
        return loaded

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the network, as Pajek if the path has no suffix."""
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
        """The edges as pairs of node numbers, from 0."""
        source, target = self._ends()
        return list(zip(source.tolist(), target.tolist(), strict=True))

    def getNeighbours(self, node: int) -> list[int]:
        """The nodes linked to this one, in either direction."""
        source, target = self._ends()
        return [int(n) for n in np.union1d(target[source == node], source[target == node])]

    def __getitem__(self, pair: tuple[int, int]) -> float | None:
        """The weight of the edge between two node numbers, or None."""
        edges, (u, v) = self._kernel_edges(), pair
        found = (edges.source == u) & (edges.target == v)
        if not self.directed:
            found |= (edges.source == v) & (edges.target == u)
        return float(edges.weight[found].min()) if found.any() else None


class Pathfinder:
    """Prunes networks in place."""

    def __init__(self) -> None:
        self._callback: Callable[[float], object] | None = None

    def setProgressCallback(self, callback: Callable[[float], object]) -> None:
        """Have `callback(fraction)` called while `simplify` runs."""
        if not callable(callback):
            raise InputTypeError(f"the progress callback must be callable, not {callback!r}")
        self._callback = callback

    def simplify(self, r: float, q: int, net: Any) -> None:
        """Reduce `net` to PFNET(r, q). An `r` of 2**31 − 1 or more means infinity."""
        if not isinstance(net, Network) and not type(net).__module__.startswith("orangecontrib."):
            raise InputTypeError(
                f"simplify changes a graphspine.orange.Network or an orange3-network Network in "
                f"place; for a {type(net).__name__} use graphspine.pathfinder"
            )
        exponent = math.inf if real("r", r) >= _INFINITE else r
        # For a single node, the usual q = n − 1 is 0.
        links = None if q == 0 and net.number_of_nodes() <= 1 else q
        vars(net).update(vars(pathfinder(net, exponent, links, progress=self._callback)))
