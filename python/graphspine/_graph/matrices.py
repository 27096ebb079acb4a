"""Square matrices as edge lists, under the rules for zeros and symmetry."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core import bridge
from .._core.bridge import Result
from .._core.limits import check_size, require_memory
from .._core.messages import quoted_list
from .._core.options import Options
from .._messages import Phrase
from ..errors import InputError, warn
from .edges import Edges
from .signs import zeros_join_like_rows
from .weights import as_floats, as_stored

# Any method prunes a matrix of up to this many rows within milliseconds, so its job runs on the
# calling thread.
_SMALL_SIDE = 64


def rounding_noise(dtype: np.dtype[Any]) -> float:
    """The relative difference between mirrored cells that rounding can explain."""
    if dtype.kind in "biu":
        return 0.0
    return {2: 2e-3, 4: 1e-5}.get(dtype.itemsize, 1e-9)


def require_square(shape: tuple[int, ...]) -> int:
    """The side of a square matrix."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"a matrix must be square, and this one has shape {shape}",
            "for rows of edges use Network.from_edges, for a two-mode table gs.cooccurrence, and "
            "for a vector in each row {points=True}",
        )
    return shape[0]


def aligned(frame: Any) -> Any:
    """A labelled square DataFrame with its columns in the order of its rows."""
    rows, columns = list(frame.index), list(frame.columns)
    if rows == columns or list(map(str, rows)) == list(map(str, columns)):
        return frame
    if len(set(rows)) == len(rows) == len(columns) and set(rows) == set(columns):
        return frame[rows]
    raise InputError(
        "a DataFrame must be an edge table, or a matrix with the same labels on rows and columns; "
        f"this one has columns {quoted_list(columns)} and rows {quoted_list(rows[:13])}",
        "for an edge table, name its columns with {source} and {target}",
    )


class DenseMatrix:
    """A square NumPy matrix, with its cells as the floats that Go takes."""

    def __init__(
        self, matrix: NDArray[Any], options: Options, labels: Sequence[Any] | None = None
    ) -> None:
        self.size = size = require_square(matrix.shape)
        check_size(size, size * size)
        if matrix.dtype != np.float64 or not matrix.flags.c_contiguous:
            require_memory("this matrix", 8 * size * size)
        self._matrix, self._labels = matrix, range(size) if labels is None else labels
        cells = as_floats(
            np.asarray(matrix).reshape(-1),
            lambda cell: _cell_name(self._labels, *divmod(cell, size)),
            ordinal=options.ordinal,
        )
        if type(matrix) is not np.ndarray and np.ma.is_masked(matrix):
            cells = np.where(np.ma.getmaskarray(matrix).reshape(-1), np.nan, cells)
        if options.zeros == "link" and not options.expected_transform and np.isposinf(cells).any():
            cells = np.where(np.isposinf(cells), np.nan, cells)  # as pruning marks a dropped cell
        self.floats = cells.reshape(size, size)
        self._options, self._batch = options, bridge.batch(cell=cells)
        self._has_warned = False
        self._params = {
            "size": size,
            "zeroLinks": options.zeros == "link",
            "noise": rounding_noise(matrix.dtype),
            "directed": options.directed,
        }

    def edges(self) -> tuple[Edges, bool]:
        """Return the links, and whether each stands for a cell and for its mirror image."""
        result = self.run("matrix", {})
        mirrored = result.report["mirrored"]
        directed = not mirrored if self._options.directed is None else self._options.directed
        return Edges.from_result(result, self.size, directed), mirrored

    def stored_weights(self, edges: Edges) -> NDArray[Any]:
        """The weights of these links as a `Network` keeps them."""
        return _stored_weights(np.asarray(self._matrix), edges)

    def run(self, operation: str, params: Mapping[str, object], **running: Any) -> Result:
        """Run an operation on the matrix, and warn of what Go finds doubtful in its cells."""
        small = self.size <= _SMALL_SIDE
        running.update(threads=1 if small else self._options.threads, brief=small)
        result = bridge.run(operation, {**params, **self._params}, [self._batch], **running)
        if not self._has_warned:
            self._has_warned = True
            self._warn_about_cells(result.report)
        return result

    def _warn_about_cells(self, report: Mapping[str, Any]) -> None:
        options, mirrored = self._options, report["mirrored"]
        is_taken_as_directed = options.directed is None and not mirrored
        are_correlations = options.expected_transform in ("correlation", "abs_correlation")
        if is_taken_as_directed and _is_triangle(self.floats):
            warn(
                "Only one triangle of this matrix is filled, so it is read as directed.",
                "if each cell stands for both directions, {pass} {directed=False}",
                "to confirm, {pass} {directed=True}",
            )
        elif is_taken_as_directed and are_correlations and not report["typos"]:
            warn(
                "Correlations are symmetric, but this matrix is not, so it is read as directed.",
                "if one triangle holds something else, such as p-values, empty it",
                "to confirm, {pass} {directed=True}",
            )
        if differing := report["typos"]:
            first_cell = differing["Row"], differing["Column"]
            _warn_of_asymmetry(self.floats, self._labels, differing["Count"], *first_cell)
        if undefined := self._undefined_rows(are_correlations):
            warn(
                f"The row and the column of {quoted_list(self._labels[i] for i in undefined)} hold "
                "no number, so each such node has no link.",
                "leave it out; a correlation is undefined for a constant variable",
            )
        zeros = report["zeros"]
        pairs = self.size * (self.size - 1) // (2 if mirrored else 1)
        if options.zeros is None and zeros and (meaning := self._meaning_of_zeros(zeros / pairs)):
            warn(
                f"{zeros:,} of this matrix's {pairs:,} pairs are 0, which is read as no link.",
                Phrase("if they are {} of 0, {pass} {zeros=link}", meaning),
                "to confirm, {pass} {zeros=missing}",
            )

    def _undefined_rows(self, are_correlations: bool) -> list[int]:
        """The nodes that lack every cell. Among correlations, the diagonal does not count."""
        # Such a node lacks its cell in the first row too.
        if not self.size or not math.isnan(sum(self.floats[0].tolist())):
            return []
        diagonal = self.floats.diagonal()
        is_suspect = np.isnan(diagonal)
        if are_correlations:
            is_suspect = diagonal != 0  # pruning leaves a 0 there, and may leave NaN elsewhere
        elif is_suspect.all():
            return []
        has_number = ~np.isnan(self.floats)
        np.fill_diagonal(has_number, False)
        is_alone = ~has_number.any(axis=0) & ~has_number.any(axis=1)
        return list(np.flatnonzero(is_alone & is_suspect & (self.size > 2)).tolist())

    def _meaning_of_zeros(self, share: float) -> str | None:
        """What the zeros may be other than missing links, given their share of the pairs.

        A few zeros among many links may be values, and so may any number between rows that are
        alike. That matters if 0 is closer than some link.
        """
        transform = self._options.expected_transform
        if not transform:
            return "distances" if share < 1 / 4 or zeros_join_like_rows(self.floats) else None
        # A pruned matrix has lost its negative values, or has mostly zeros.
        signed = transform in ("correlation", "reflect") and (self.floats < 0).any()
        return "similarities" if signed and share < 1 / 2 else None


def _cell_name(labels: Sequence[Any], row: int, column: int) -> str:
    return f"row {labels[row]!r}, column {labels[column]!r}"


def _stored_weights(matrix: Any, edges: Edges) -> NDArray[Any]:
    """The links' own cells where float64 may have rounded them, and otherwise their floats."""
    if matrix.dtype == np.float64 or not len(edges):
        return edges.weight
    return as_stored(matrix[edges.source, edges.target], "link {}".format)


def _warn_of_asymmetry(
    matrix: Any, labels: Sequence[Any], count: int, row: int, column: int
) -> None:
    cells = [
        f"{_cell_name(labels, i, j)} is "
        + ("empty" if np.isnan(matrix[i, j]) else f"{matrix[i, j]:.15g}")
        for i, j in ((row, column), (column, row))
    ]
    pairs = (
        "one pair of cells" if count == 1 else f"{count:,} pairs of cells, of which the first is"
    )
    warn(
        f"This matrix is read as directed, though it is symmetric but for {pairs}: {cells[0]}, "
        f"and {cells[1]}.",
        "mend the wrong cell, or {pass} {directed=True} to confirm",
    )


def _is_triangle(cells: NDArray[np.float64]) -> bool:
    """Whether one side of the diagonal is empty, and the other nearly full."""
    size = len(cells)
    if size <= 2:
        return False
    for matrix in (cells, cells.T):
        if np.nan_to_num(matrix[0, 1:]).any():
            continue  # the first row alone shows that the upper triangle is not empty
        filled = np.nan_to_num(matrix) != 0
        if not np.triu(filled, 1).any():
            return bool(np.tril(filled, -1).sum() > 0.75 * size * (size - 1) / 2)
    return False


def sparse_edges(
    matrix: Any, options: Options, labels: Sequence[Any] | None = None
) -> tuple[Edges, bool]:
    """`DenseMatrix.edges` for a SciPy matrix, where only stored cells can be links."""
    import scipy.sparse

    size = require_square(matrix.shape)
    check_size(size, matrix.nnz)
    require_memory("this matrix", 16 * size + 48 * matrix.nnz)
    rows = scipy.sparse.csr_array(matrix, copy=True)
    rows.sum_duplicates()
    rows.data = as_floats(rows.data, "stored value {}".format, ordinal=options.ordinal)
    absent = np.isnan(rows.data)
    if options.zeros != "link":
        absent |= rows.data == 0
    if absent.any():
        cells = rows.tocoo()
        ends = (cells.row[~absent], cells.col[~absent])
        rows = scipy.sparse.csr_array((cells.data[~absent], ends), shape=rows.shape)
    mirrored = not options.directed and _symmetric(rows, rounding_noise(matrix.dtype))
    if options.directed is None and not mirrored:
        _warn_if_nearly_symmetric(
            rows, rounding_noise(matrix.dtype), range(size) if labels is None else labels
        )
    source = np.repeat(np.arange(size, dtype=np.int32), np.diff(rows.indptr))
    target, weight = rows.indices.astype(np.int32, copy=False), rows.data
    if mirrored:
        upper = source <= target
        source, target, weight = source[upper], target[upper], weight[upper]
    directed = not mirrored if options.directed is None else options.directed
    return Edges(size, source, target, weight, directed), mirrored


def sparse_stored_weights(matrix: Any, edges: Edges) -> NDArray[Any]:
    """`DenseMatrix.stored_weights` for a SciPy matrix."""
    import scipy.sparse

    return _stored_weights(scipy.sparse.csr_array(matrix), edges)


def _warn_if_nearly_symmetric(rows: Any, tolerance: float, labels: Sequence[Any]) -> None:
    """Warn if so few mirrored cells differ that they look like typing errors, by Go's rule."""
    import scipy.sparse

    columns = rows.T.tocsr()
    greater = abs(rows).maximum(abs(columns))
    differing = scipy.sparse.triu(abs(rows - columns) > tolerance * greater, 1).tocoo()
    linked = scipy.sparse.triu(greater, 1).nnz
    if differing.nnz and bridge.native().LookLikeTypos(differing.nnz, linked):
        _warn_of_asymmetry(
            rows, labels, differing.nnz, int(differing.row[0]), int(differing.col[0])
        )


def _symmetric(rows: Any, tolerance: float) -> bool:
    columns = rows.tocsc()
    return (
        np.array_equal(rows.indptr, columns.indptr)
        and np.array_equal(rows.indices, columns.indices)
        and np.allclose(rows.data, columns.data, rtol=tolerance, atol=0)
    )


def csr_of(edges: Edges) -> Any:
    """Edges without parallels as a SciPy array."""
    import scipy.sparse

    mirrored = (edges.source != edges.target) & (not edges.directed)
    rows = np.concatenate([edges.source, edges.target[mirrored]])
    columns = np.concatenate([edges.target, edges.source[mirrored]])
    weights = np.concatenate([edges.weight, edges.weight[mirrored]])
    return scipy.sparse.csr_array((weights, (rows, columns)), shape=(edges.nodes,) * 2)
