"""Pruning beside the strongest peers, each on its own kind of input, built beforehand."""

import functools
import subprocess
import sys

import distanceclosure
import netbone_cpp
import networkit as nk
import networkx as nx
import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import floyd_warshall, minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

import graphspine as gs
from harness import (
    RUN,
    THREADS,
    bounded_dijkstra,
    check,
    faster,
    faster_within,
    in_turns,
    report,
    seconds,
    slower,
    timed,
    within,
)
from inputs import BACKBONES, FORESTS, MATRICES, columns, graph

LIMIT = 60  # seconds for a peer, or more where the target could not be shown in less
prune = functools.partial(gs.pathfinder, **RUN)


def networkit_graph(nodes, source, target, weight=None):
    nk.setNumberOfThreads(THREADS)
    ends = (source.astype(np.uint64), target.astype(np.uint64))
    data = ends if weight is None else (np.array(weight), ends)
    return nk.GraphFromCoo(data, n=nodes, weighted=weight is not None, edgesIndexed=True)


def cppbone_graph(net):
    other = netbone_cpp.Graph()
    for u, v, weight in zip(*(column.tolist() for column in columns(net.edges)), strict=True):
        other.add_edge(str(u), str(v), {"weight": weight})
    return other


def pairs(edges):
    """Undirected edges in a form that compares."""
    return sorted((min(u, v), max(u, v)) for u, v, *_ in edges)


def pairs_of(table):
    return pairs(zip(*(column.tolist() for column in columns(table)), strict=True))


def forest():
    for name in FORESTS:
        compare_forests(name, graph(name))


def compare_forests(name, net):
    size, (source, target, weight) = net.number_of_nodes(), columns(net.edges)
    negated = networkit_graph(size, source, target, -weight)

    def peer():
        union = nk.graph.UnionMaximumSpanningForest(negated)
        union.run()
        return union

    (ours, kept), (theirs, union) = in_turns(lambda: prune(net), peer, rounds=9)
    check(pairs(union.getUMSF().iterEdges()) == pairs_of(kept.edges), f"NetworKit on {name}")
    faster(f"r=∞, {name}", ours, "NetworKit UnionMaximumSpanningForest", theirs, 5)
    if name.startswith("R-MAT"):
        matrix = scipy.sparse.csr_array((weight, (source, target)), shape=(size, size))
        theirs, tree = timed(lambda: minimum_spanning_tree(matrix))
        one = gs.minimum_spanning_forest(kept).edges["weight"]
        check(np.array_equal(np.sort(tree.data), np.sort(one)), f"SciPy on {name}")
        faster(f"r=∞, {name}", ours, "SciPy minimum_spanning_tree", theirs, 10)


def backbone():
    # The last is small enough for cppbone to finish.
    for name in (*BACKBONES, "facebook-like-messages"):
        compare_backbones(name, graph(name))


def compare_backbones(name, net):
    job, (ours, kept) = f"r=1, {name}", timed(lambda: prune(net, 1), 5)
    theirs = bounded_dijkstra(net, kept.edges, 600 if net.number_of_edges() < 200_000 else 150)
    target = {"ego-Twitter": 1500, "R-MAT 16": 300, "cond-mat-2005": 300}.get(name)
    faster(job, ours, "SciPy Dijkstra per node (projected)", theirs, target)

    other = cppbone_graph(net)
    outcome = within(
        max(LIMIT, round(35 * ours)),
        lambda: netbone_cpp.metric_backbone(other, weight="weight"),
        lambda found: pairs((int(u), int(v)) for u, v in found.edges()),
    )
    check(outcome[1] in (None, pairs_of(kept.edges)), f"cppbone on {name}")
    faster_within(job, ours, "cppbone metric_backbone", outcome, 30 if name in BACKBONES else None)


def networkx():
    given = graph("facebook-like-messages").to_networkx()
    ours, kept = timed(lambda: prune(given, 1), 9)
    theirs, other = timed(lambda: distanceclosure.metric_backbone(given, weight="weight"))
    check(pairs(kept.edges) == pairs(other.edges), "distanceclosure's backbone")
    job = "NetworkX in and out, r=1, facebook-like-messages"
    faster(job, ours, "distanceclosure metric_backbone", theirs, 300)

    given = graph("astro-ph").to_networkx()
    (ours, kept), (theirs, tree) = in_turns(
        lambda: prune(given), lambda: nx.minimum_spanning_tree(given), rounds=9
    )
    check(set(pairs(tree.edges)) <= set(pairs(kept.edges)), "NetworkX's tree")
    check(pairs(kept.edges) == pairs_of(prune(graph("astro-ph")).edges), "the NetworkX result")
    faster("NetworkX in and out, r=∞, astro-ph", ours, "NetworkX minimum_spanning_tree", theirs, 2)


def dense():
    for name, make in MATRICES.items():
        compare_dense(name, make())


def compare_dense(name, matrix):
    ours, kept = timed(lambda: prune(matrix, 1), 5)
    outcome = within(
        max(3 * LIMIT, round(18 * ours)),
        lambda: floyd_warshall(matrix, directed=False),
        lambda lengths: np.array_equal(kept, matrix * (lengths >= matrix * (1 - 1e-12))),
    )
    check(outcome[1] is not False, f"the backbone of {name}")
    faster_within(f"r=1, {name}", ours, "SciPy floyd_warshall", outcome, 15)


def small():
    random = np.random.default_rng(1)
    matrices = [squareform(pdist(random.random((25, 5)))).round(1) + 0.1 for _ in range(10_000)]
    for r, q, name in ((np.inf, None, "r=∞"), (1, None, "r=1"), (np.inf, 2, "r=∞, q=2")):
        took, found = timed(lambda r=r, q=q: [gs.pathfinder(m, r, q) for m in matrices])
        for matrix, kept in zip(matrices[::50], found[::50], strict=True):
            check(np.array_equal(kept, by_definition(matrix, r, q or 24)), f"a matrix at {name}")
        took /= len(matrices)
        job = f"10,000 matrices of 25 concepts, {name}, a call"
        report(job, seconds(took), "the target", "0.3 ms", took / 3e-4, at_most=1)

    def importing(names):
        return lambda: subprocess.run([sys.executable, "-c", f"import {names}"], check=True)

    (ours, _), (theirs, _) = in_turns(
        importing("graphspine"), importing("networkx, pyarrow"), rounds=9
    )
    slower("import graphspine", ours, "import networkx, pyarrow", theirs, 1)


def by_definition(matrix, r, q):
    join, lengths = np.add if r == 1 else np.maximum, matrix
    for _ in range(q - 1):
        lengths = np.minimum(lengths, join(lengths[:, :, None], matrix).min(axis=1))
    return matrix * (lengths >= matrix * (1 - 1e-12)) * ~np.eye(len(matrix), dtype=bool)


GROUPS = [forest, backbone, networkx, dense, small]
