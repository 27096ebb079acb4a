"""Square matrices as edge lists, under the rules for zeros and symmetry."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _bridge
from ._bridge import Edges
from ._options import Options
from ._weights import as_floats
from .errors import InputError, warn


def noise(dtype: np.dtype[Any]) -> float:
    """The relative difference between mirrored cells that rounding can explain."""
    if dtype.kind in "biu":
        return 0.0
    return {2: 2e-3, 4: 1e-5}.get(dtype.itemsize, 1e-9)


def require_square(shape: tuple[int, ...]) -> int:
    """The side of a square matrix."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"a matrix must be square, and this one has shape {shape}; for rows of edges use "
            "Network.from_edges, and for a two-mode table gs.cooccurrence"
        )
    return shape[0]


def dense_edges(matrix: NDArray[Any], options: Options) -> tuple[Edges, bool]:
    """The links of a matrix, and whether each stands for two mirrored cells."""
    size = require_square(matrix.shape)
    _bridge.check_size(size, size * size)
    cells = as_floats(
        np.asarray(matrix).reshape(-1),
        lambda cell: "row {}, column {}".format(*divmod(cell, size)),
        ordinal=options.ordinal,
    )
    if np.ma.is_masked(matrix):
        cells = np.where(np.ma.getmaskarray(matrix).reshape(-1), np.nan, cells)
    params = {
        "size": size,
        "zeroLinks": options.zeros == "link",
        "noise": noise(matrix.dtype),
        "fold": not options.directed,
    }
    result = _bridge.run("matrix", params, [_bridge.batch(cell=cells)], threads=options.threads)
    folded, zeros = result.report["folded"], result.report["zeros"]
    pairs = size * (size - 1) // (2 if folded else 1)
    if options.zeros is None and not options.similarity and 0 < 4 * zeros < pairs:
        warn(
            f"{zeros:,} of this matrix's {pairs:,} pairs are 0, which is read as no link. If they "
            'are distances of 0, pass zeros="link"; to confirm, pass zeros="missing".'
        )
    directed = not folded if options.directed is None else options.directed
    return Edges.from_result(result, size, directed), folded


def sparse_edges(matrix: Any, options: Options) -> tuple[Edges, bool]:
    """The same for a SciPy matrix, where only stored cells can be links."""
    import scipy.sparse

    size = require_square(matrix.shape)
    _bridge.check_size(size, matrix.nnz)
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
    folded = not options.directed and _symmetric(rows, noise(matrix.dtype))
    source = np.repeat(np.arange(size, dtype=np.int32), np.diff(rows.indptr))
    target, weight = rows.indices.astype(np.int32, copy=False), rows.data
    if folded:
        upper = source <= target
        source, target, weight = source[upper], target[upper], weight[upper]
    directed = not folded if options.directed is None else options.directed
    return Edges(size, source, target, weight, directed), folded


def _symmetric(rows: Any, tolerance: float) -> bool:
    columns = rows.tocsc()
    return (
        np.array_equal(rows.indptr, columns.indptr)
        and np.array_equal(rows.indices, columns.indices)
        and np.allclose(rows.data, columns.data, rtol=tolerance, atol=0)
    )
