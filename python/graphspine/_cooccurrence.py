"""Networks of the items that occur in the same documents."""

from __future__ import annotations

import functools
import os
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

import numpy as np

from ._bridge import check_size, require_memory
from ._inputs import as_network
from ._memory import memory_errors_as_limits
from ._options import one_of, whole
from ._rows import Rows
from .errors import InputError, InputTypeError, LimitError, warn
from .network import Network

_PAIRS_AT_A_TIME = 2_000_000
_BYTES_PER_PAIR = 72  # its ends, count and weight, and the arrays that they are computed in
_REGROUP = "for a table with a row per document and item, pass .groupby(document)[item].agg(list)"


@memory_errors_as_limits()
def cooccurrence(
    documents: Any,
    *,
    measure: Literal["share", "count", "cosine", "jaccard"] = "share",
    min_count: int = 1,
    labels: Iterable[Hashable] | None = None,
    mode: Literal[1, 2] = 2,
) -> Network:
    """Link the items that occur in the same documents.

    The weights are similarities, as the result remembers. Prune it with `similarity=True`.

    Parameters
    ----------
    documents
        Lists of tokens or references; plain texts, which are split into lower-case words; a
        document-term matrix (NumPy, SciPy or a DataFrame); or a two-mode network or its file.
        An item counts once in a document, however often it occurs there.
    measure
        For items in a and b documents of N, c of them shared: "share" is c/N, "count" c,
        "cosine" c/√(ab), and "jaccard" c/(a + b − c).
    min_count
        The fewest documents that two items must share to be linked.
    labels
        The names of a matrix's columns.
    mode
        Which nodes of a two-mode network are the items: those with this `mode` attribute (or
        NetworkX's `bipartite` plus 1).

    Returns
    -------
    An undirected `Network` of all the items. Nodes and edges have their `count` of documents.

    Examples
    --------
    >>> net = cooccurrence([["cell", "stem"], ["stem", "cell", "gene"]], min_count=2)
    >>> net.to_arrow().to_pylist()
    [{'source': 'cell', 'target': 'stem', 'weight': 1.0, 'count': 2}]
    """
    one_of("measure", measure, ("share", "count", "cosine", "jaccard"))
    one_of("mode", mode, (1, 2))
    holds, items = _incidence(documents, mode)
    if labels is not None:
        items = Rows.of({"label": list(labels)})
    if len(items) != holds.shape[1]:
        raise InputError(f"there are {holds.shape[1]} items and {len(items)} labels")
    frequency = np.bincount(holds.indices, minlength=len(items))
    source, target, count = _pairs(holds, frequency, whole("min_count", min_count))
    a, b = frequency[source], frequency[target]
    if measure == "cosine":
        weight = count / np.sqrt(a * b)
    elif measure == "jaccard":
        weight = count / (a + b - count)
    else:
        weight = count / (holds.shape[0] if measure == "share" else 1)
    edges = {"source": source, "target": target, "weight": weight, "count": count}
    return Network(items.replace({"count": frequency}), Rows.of(edges))._with(similarity="inverse")


def _pairs(holds: Any, frequency: Any, min_count: int) -> list[Any]:
    """The pairs of items with enough shared documents, a block of items at a time."""
    common = np.flatnonzero(frequency >= min_count)
    holds = holds[:, common]
    _refuse_too_many(len(common), _least_pairs(holds, min_count))
    held_by = holds.T.tocsr()
    work = np.cumsum(held_by @ np.diff(holds.indptr).astype(np.int64)) // _PAIRS_AT_A_TIME
    starts = [0, *(np.flatnonzero(np.diff(work)) + 1)]
    blocks, total = [], 0
    for start, end in zip(starts, [*starts[1:], len(common)], strict=True):
        shared = (held_by[start:end] @ holds).sorted_indices().tocoo()
        keep = (shared.row + start < shared.col) & (shared.data >= min_count)
        ends = common[shared.row[keep] + start], common[shared.col[keep]]
        blocks.append((*ends, shared.data[keep]))
        _refuse_too_many(len(common), total := total + len(ends[0]))
    return [np.concatenate(column) for column in zip(*blocks, strict=True)]


def _least_pairs(holds: Any, min_count: int) -> int:
    """So many pairs at least will be linked: those that the longest documents all hold."""
    longest = np.argsort(np.diff(holds.indptr))[-min_count:]
    shared = int((np.bincount(holds[longest].indices) >= min_count).sum())
    return shared * (shared - 1) // 2


def _refuse_too_many(items: int, pairs: int) -> None:
    try:
        check_size(items, pairs)
        require_memory(f"linking {pairs:,} pairs", _BYTES_PER_PAIR * pairs)
    except LimitError as error:
        raise LimitError(
            f"{error}. Fewer pairs are linked with a higher min_count=, or shorter documents"
        ) from None


def _incidence(documents: Any, mode: int) -> tuple[Any, Rows]:
    """A CSR matrix of ones, documents by items, and the items."""
    import scipy.sparse

    if isinstance(documents, str | os.PathLike):
        from .formats import ReadOptions, read_file

        matrix, items = _two_mode(read_file(documents, ReadOptions(two_mode=True)), mode)
    elif isinstance(documents, Network) or hasattr(documents, "is_directed"):
        matrix, items = _two_mode(as_network(documents), mode)
    elif scipy.sparse.issparse(documents) or getattr(documents, "ndim", 0) == 2:
        names = getattr(documents, "columns", np.arange(documents.shape[1]))
        items, matrix = Rows.of({"label": list(names)}), documents
        if not scipy.sparse.issparse(documents):
            try:
                matrix = np.nan_to_num(np.asarray(documents, dtype=float))
            except (ValueError, TypeError) as error:
                raise InputError(
                    f"a document-term matrix must hold only numbers ({error}); {_REGROUP}"
                ) from None
            if hasattr(documents, "columns") and len(names) == 2:
                warn(f"The two columns are taken as the only two items; {_REGROUP}.")
    else:
        matrix, items = _tokens(documents)
    return (scipy.sparse.csr_array(matrix) != 0).astype(np.int64), items


@functools.cache
def _word() -> re.Pattern[str]:
    """`\\w` alone would split words at their vowel signs and accents."""
    marks = "".join(c for c in map(chr, range(0x300, 0x20000)) if unicodedata.category(c)[0] == "M")
    part = rf"\w[\w{marks}]*"
    return re.compile(rf"{part}(?:['’\u200c\u200d-]{part})*")


def _words(text: str) -> list[str]:
    return _word().findall(unicodedata.normalize("NFC", text.lower()))


def _tokens(documents: Any) -> tuple[Any, Rows]:
    import scipy.sparse

    if not isinstance(documents, Iterable):
        raise InputTypeError(f"expected documents, not a {type(documents).__name__}")
    number: dict[Hashable, int] = {}
    columns, ends = [], [0]
    for i, document in enumerate(
        documents.values() if isinstance(documents, Mapping) else documents
    ):
        tokens = _words(document) if isinstance(document, str) else document
        try:
            columns += [number.setdefault(token, len(number)) for token in dict.fromkeys(tokens)]
        except TypeError:
            raise InputError(
                f"document {i} is neither a text nor a list of hashable items: {document!r:.60}"
            ) from None
        ends.append(len(columns))
    shape = (len(ends) - 1, len(number))
    matrix = scipy.sparse.csr_array((np.ones(len(columns)), np.array(columns, int), ends), shape)
    return matrix, Rows.of({"label": list(number)})


def _two_mode(network: Network, mode: int) -> tuple[Any, Rows]:
    import scipy.sparse

    source, target = network._ends()
    names = network.nodes.column_names
    if marks := [name for name in ("mode", "bipartite", "type") if name in names]:
        values = network._nodes.values(marks[0])
        item = np.array([value == mode - (marks[0] != "mode") for value in values], bool)
    else:  # an edge list of documents and their items
        item = np.zeros(network.number_of_nodes(), bool)
        item[target if mode == 2 else source] = True
    if (within := np.flatnonzero(item[source] == item[target])).size:
        raise InputError(
            f"{network._place(int(within[0]))}: this edge does not join a document to an item; "
            "a two-mode network needs the node attribute `mode`, 1 for documents and 2 for items"
        )
    position = np.where(item, np.cumsum(item), np.cumsum(~item)) - 1
    rows, columns = np.where(item[target], (source, target), (target, source))
    present = network._kernel_edges().weight != 0
    shape = (int((~item).sum()), int(item.sum()))
    matrix = scipy.sparse.coo_array((present, (position[rows], position[columns])), shape)
    return matrix, network._nodes.take(np.flatnonzero(item))
