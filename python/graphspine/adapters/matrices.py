"""Adapters for square matrices: NumPy, labelled DataFrames and SciPy."""

from __future__ import annotations

import functools
import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._bridge import Edges, Floats, Indices, require_memory
from .._matrix import Cells, aligned, sparse_edges, sparse_stored_weights
from .._meaning import Evidence, from_diagonal, remembered
from .._options import Options
from ..errors import warn
from ..network import Network
from .base import MANY_TIES, Adapter

# So many weights nearly always show that not all are equal.
_SAMPLE = 32


class MatrixAdapter(Adapter):
    """`folded` says that each edge stands for a cell and its mirror image."""

    folded: bool
    labels: list[Any] | None = None

    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        self.find_weights(("weight",))

    def weighed(self, edges: Edges) -> Edges:
        """The links with the weights that were asked for."""
        if self.weighted:
            return edges
        return Edges(edges.nodes, edges.source, edges.target, np.ones(len(edges)), edges.directed)

    @abstractmethod
    def stored_weights(self) -> NDArray[Any]:
        """The links' weights as a `Network` keeps them."""

    def network(self) -> Network:
        weights = self.stored_weights() if self.weighted else None
        return Network._of(self.edges, self.labels, weights)._with(weighted=self.weighted)

    def only_weight(self) -> float | None:
        """A matrix of zeros and ones is an adjacency matrix, however small it is."""
        first = self.all_weights().reshape(-1)[:_SAMPLE].tolist()
        if len(list(filter(math.isfinite, {*first} - {0}))) > 1:
            return None
        links = self.link_weights()
        if len(links) and (links == links[0]).all():
            pairs = len(links) // 2
            return float(links[0]) if pairs > (2 if links[0] == 1 else MANY_TIES) else None
        return None

    def link_weights(self) -> Floats:
        """The weights of the links, once for each cell off the diagonal."""
        edges = self.edges
        return np.tile(edges.weight[edges.source != edges.target], 1 + self.folded)

    def loses_direction(self) -> bool:
        """A matrix says that it is undirected only by being symmetric."""
        if self.options.directed is not False or self.is_folded():
            return False
        source, target = self.edges.source, self.edges.target
        # In a triangle, one cell stands for both directions, and so it does in the result.
        if (source < target).any() and (source > target).any():
            warn(
                "This matrix is not symmetric, and so neither is the result: passed on, it "
                "would be read as directed. Pass directed=False again, or convert first with "
                "gs.as_network(matrix, directed=False), which gives an undirected result."
            )
        return True

    def is_folded(self) -> bool:
        """`folded`, which is known once the edges are listed."""
        return len(self.edges) == 0 or self.folded

    def warn_if_similarities(self) -> None:
        super().warn_if_similarities()
        known = self.provenance() if self.options.directed is None else None
        if known and known.undirected and not self.is_folded():
            warn(
                "This matrix was pruned with directed=False, but is now read as directed, since "
                "it is not symmetric. Pass directed=False again, or directed=True to confirm."
            )

    def place(self, row: int) -> str:
        return f"row {self.edges.source[row]}, column {self.edges.target[row]}"

    def cells(self, rows: Indices) -> tuple[Indices, Indices]:
        """The rows and columns of the cells behind these edges."""
        source, target = self.edges.source[rows], self.edges.target[rows]
        if not self.folded:
            return source, target
        return np.concatenate([source, target]), np.concatenate([target, source])


class ArrayAdapter(MatrixAdapter):
    """It lists its edges only if they are asked for: pruning goes from cells to cells."""

    def __init__(self, graph: NDArray[Any], options: Options) -> None:
        super().__init__(graph, options)
        self.matrix = Cells(graph, options, self.labels)

    @functools.cached_property
    def edges(self) -> Edges:  # type: ignore[override]
        edges, self.folded = self.matrix.edges()
        return self.weighed(edges)

    def prune(self, params: Mapping[str, object]) -> Any:
        if not self.weighted:
            return super().prune(params)
        how = {"place": self.place, "progress": self.options.progress}
        marks = self.matrix.run("prune_matrix", params, **how).column("kept")
        kept = marks.view(bool).reshape(self.graph.shape)
        return self.remember(self.keep(self.graph, kept), lambda: self.matrix.floats[kept])

    def stored_weights(self) -> NDArray[Any]:
        return self.matrix.stored_weights(self.edges)

    def all_weights(self) -> Floats:
        return self.matrix.floats

    def link_weights(self) -> Floats:
        cells = self.matrix.floats
        linked = np.isfinite(cells) & ((cells != 0) | (self.options.zeros == "link"))
        np.fill_diagonal(linked, False)
        return np.asarray(cells[linked])

    def evidence(self) -> Evidence | None:
        return remembered(self.remembered()) or from_diagonal(self.matrix.floats)

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        matrix, cells, kept = self.graph, self.cells(rows), np.zeros(self.graph.shape, bool)
        kept[cells] = True
        if weights is not None:
            matrix = np.zeros_like(matrix, dtype=np.float64)
            matrix[cells] = np.tile(weights, 1 + self.folded)
        return self.keep(matrix, kept)

    def keep(self, matrix: NDArray[Any], kept: NDArray[np.bool_]) -> Any:
        """A graph of the caller's kind with these cells of its own matrix, or of a new one."""
        require_memory("the result", matrix.size * max(matrix.itemsize, 8))
        if self.options.zeros == "link":
            # A 0 would read as a link, so a dropped cell needs another value.
            pruned = np.where(kept, matrix, np.nan if self.options.similarity else np.inf)
            np.fill_diagonal(pruned, 0)
        else:
            pruned = np.zeros(matrix.shape, matrix.dtype)
            np.copyto(pruned, matrix, where=kept)
        return pruned if type(matrix) is np.ndarray else pruned.view(type(matrix))


class FrameAdapter(ArrayAdapter):
    """A square DataFrame with the same labels on its rows and columns."""

    def __init__(self, graph: Any, options: Options) -> None:
        self.frame = aligned(graph)
        cells = self.frame.to_numpy()
        if cells.dtype == object:
            cells = self.frame.to_numpy(dtype=object, na_value=np.nan)
        self.labels = self.frame.index.tolist()
        super().__init__(cells, options)
        self.given = graph

    def network(self) -> Network:
        return super().network()._with(attributes=dict(self.frame.attrs))

    def place(self, row: int) -> str:
        labels = self.frame.index.tolist()
        return f"row {labels[self.edges.source[row]]!r}, column {labels[self.edges.target[row]]!r}"

    def keep(self, matrix: NDArray[Any], kept: NDArray[np.bool_]) -> Any:
        cells, frame = super().keep(matrix, kept), self.frame
        pruned = type(frame)(cells, index=frame.index, columns=frame.columns)
        mixed = cells.dtype == object or len(set(frame.dtypes)) > 1
        own = matrix is self.graph
        if mixed and own and self.options.zeros != "link" and frame.columns.is_unique:
            pruned = pruned.astype(frame.dtypes.to_dict())
        pruned.attrs = dict(frame.attrs)
        return pruned if frame is self.given else pruned[self.given.columns]


class SparseAdapter(MatrixAdapter):
    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        edges, self.folded = sparse_edges(graph, options)
        self.edges = self.weighed(edges)

    def stored_weights(self) -> NDArray[Any]:
        return sparse_stored_weights(self.graph, self.edges)

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        import scipy.sparse

        cells = self.cells(rows)
        if weights is not None:
            values = np.tile(weights, 1 + self.folded)
        elif len(rows):
            values = scipy.sparse.csr_array(self.graph)[cells]
        else:
            values = np.empty(0, self.graph.dtype)
        pruned = scipy.sparse.coo_array((values, cells), shape=self.graph.shape)
        return type(self.graph)(pruned.asformat(self.graph.format))
