"""`Edges`: a graph as the Go kernels take it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._core import bridge
from .._core.limits import check_size

# Numbers of nodes, or of rows of edges.
Indices = NDArray[np.int32]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Edges:
    """An edge list over the nodes 0 to `nodes` − 1, with no labels and no attributes."""

    nodes: int
    source: Indices
    target: Indices
    weight: Floats
    directed: bool

    def __post_init__(self) -> None:
        check_size(self.nodes, len(self.source))

    def __len__(self) -> int:
        return len(self.source)

    @classmethod
    def from_result(cls, result: bridge.Result, nodes: int, directed: bool) -> Edges:
        """Return the edges that an operation has emitted."""
        source, target, weight = (result.column(name) for name in ("source", "target", "weight"))
        return cls(nodes, source, target, weight, directed)

    def take(self, rows: NDArray[Any]) -> Edges:
        """Return the edges in these rows, on the same nodes."""
        columns = self.source[rows], self.target[rows], self.weight[rows]
        return Edges(self.nodes, *columns, self.directed)

    def run(
        self, operation: str, params: Mapping[str, object], *more: pa.RecordBatch, **running: Any
    ) -> bridge.Result:
        """Run an operation on this graph and on any further batches. See `bridge.run`."""
        edges = bridge.batch(source=self.source, target=self.target, weight=self.weight)
        shape = {"nodes": self.nodes, "directed": self.directed}
        return bridge.run(operation, {**shape, **params}, [edges, *more], **running)
