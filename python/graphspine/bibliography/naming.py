"""Clusters of a literature's network, named by what their records are about."""

from __future__ import annotations

import itertools
import re
from typing import Any

import numpy as np
import pyarrow as pa

from .._core.words import ENGLISH_STOP_WORDS, words
from .._graph.labels import NodeIndex
from ..community import communities
from ..network import Network
from .networks import Literature

_TERMS_IN_A_NAME = 3
_LEAST_RECORDS = 2  # of the cluster, that have a term
_PHRASE_BONUS = 1.3  # a phrase says more than a word that is a little more telling
_SHORTEST_WORD = 3
_STEM_LETTERS = 5
# Words of titles that say nothing of their subject.
_EMPTY_WORDS = ENGLISH_STOP_WORDS | {
    *("analysis", "approach", "based", "case", "early", "effect", "effects", "introduction"),
    *("late", "making", "new", "note", "part", "review", "role", "studies", "study"),
}


def with_named_clusters(
    literature: Literature, resolution: float = 1, seed: int = 0, threads: int | None = None
) -> Network:
    """Return the network with the attributes `cluster` and `cluster_name`.

    A record belongs to the clusters in which it has most nodes. A cluster's name is the terms, of
    titles and keywords, that most distinguish its records from the others by the log-likelihood
    ratio (Dunning 1993). A cluster without such terms has no name.
    """
    import scipy.sparse

    network = literature.network
    clusters = communities(network, resolution=resolution, seed=seed, threads=threads)
    nodes = np.arange(len(clusters))
    hits = (
        literature.incidence @ scipy.sparse.csr_array((np.ones(len(nodes)), (nodes, clusters)))
    ).tocoo()
    most = np.zeros(hits.shape[0])
    np.maximum.at(most, hits.row, hits.data)
    is_own = hits.data == most[hits.row]
    members = scipy.sparse.csr_array(
        (np.ones(is_own.sum()), (hits.col[is_own], hits.row[is_own])), hits.shape[::-1]
    )
    terms, has_term = _terms(literature.records)
    inside, overall = members @ has_term, has_term.sum(axis=0)
    names = []
    for cluster, size in enumerate(np.diff(members.indptr)):
        row = slice(*inside.indptr[cluster : cluster + 2])
        found, counts = inside.indices[row], inside.data[row]
        scores = log_likelihood_ratios(counts, overall[found], size, len(literature.records))
        candidates = [
            (-score * (_PHRASE_BONUS if " " in terms[term] else 1), terms[term])
            for term, count, score in zip(found, counts, scores, strict=True)
            if count >= _LEAST_RECORDS and score > 0
        ]
        names.append("; ".join(_different([term for _, term in sorted(candidates)])) or None)
    return network.with_nodes(
        cluster=clusters, cluster_name=pa.array([names[each] for each in clusters], pa.string())
    )


def log_likelihood_ratios(inside: Any, overall: Any, size: int, total: int) -> Any:
    """Return G² for terms in so many of a group's records and of all. It is 0 for a rarer term."""
    outside = overall - inside
    observed = np.array([inside, size - inside, outside, total - size - outside], float)
    rate = overall / total
    expected = np.array(
        [size * rate, size * (1 - rate), (total - size) * rate, (total - size) * (1 - rate)]
    )
    ratios = np.divide(observed, expected, out=np.ones_like(observed), where=observed > 0)
    return np.where(inside * total > size * overall, 2 * (observed * np.log(ratios)).sum(axis=0), 0)


def _terms(records: pa.Table) -> tuple[list[str], Any]:
    """The terms, and a CSR matrix of ones, records by terms."""
    import scipy.sparse

    index = NodeIndex([])
    columns: list[int] = []
    starts = [0]
    for title, keywords in zip(
        records["title"].to_pylist(), records["keywords"].to_pylist(), strict=True
    ):
        own = [keyword.lower() for keyword in keywords or () if keyword]
        columns += index.add_all(dict.fromkeys([*_title_terms(title or ""), *own]))
        starts.append(len(columns))
    cells = np.ones(len(columns)), np.array(columns, int), starts
    return index.labels, scipy.sparse.csr_array(cells, (len(records), len(index.labels)))


def _title_terms(title: str) -> list[str]:
    """The words of a title that carry meaning, and each two that follow each other."""
    terms = []
    for clause in re.split(r"[.,:;?!()\[\]\"“”]", title):
        found = [word.removesuffix("'s") if _is_telling(word) else None for word in words(clause)]
        terms += [word for word in found if word]
        terms += [f"{a} {b}" for a, b in itertools.pairwise(found) if a and b]
    return terms


def _is_telling(word: str) -> bool:
    return len(word) >= _SHORTEST_WORD and word not in _EMPTY_WORDS and not word[0].isdecimal()


def _different(terms: list[str]) -> list[str]:
    """The first few terms that share no word, nor the start of one, with an earlier one."""
    chosen: list[str] = []
    stems: set[str] = set()
    for term in terms:
        own = {word[:_STEM_LETTERS] for word in re.split(r"[\s-]+", term)} - ENGLISH_STOP_WORDS
        if not own & stems:
            chosen.append(term)
            stems |= own
        if len(chosen) == _TERMS_IN_A_NAME:
            break
    return chosen
