"""Pruning on one machine."""

import functools
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import scipy.sparse
from scipy.sparse.csgraph import floyd_warshall, minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

import graphspine as gs
from harness import (
    THREADS,
    bounded_dijkstra,
    check,
    columns,
    extra_memory,
    faster,
    real,
    report,
    seconds,
    slower,
    timed,
)

prune = functools.partial(gs.pathfinder, threads=THREADS, progress=False)


def _load_and_prune(path, r):
    table = pa.ipc.open_file(Path(path).read_bytes()).read_all()
    return lambda: prune(table, r)


def pruning_memory(table, r):
    with tempfile.TemporaryDirectory() as folder:
        with pa.ipc.new_file(f"{folder}/edges", table.schema) as file:
            file.write_table(table)
        return extra_memory(_load_and_prune, f"{folder}/edges", r)


def forest():
    net = gs.generate.rmat(20, 32, seed=1)
    source, target, weight = columns(net.edges)
    matrix = scipy.sparse.csr_array((weight, (source, target)), shape=(net.number_of_nodes(),) * 2)
    ours, kept = timed(lambda: prune(net.edges))
    theirs, tree = timed(lambda: minimum_spanning_tree(matrix))
    check(np.array_equal(np.sort(tree.data), np.sort(kept["weight"])), "R-MAT's spanning forest")
    job = f"r=∞, R-MAT 20 ({len(weight) / 1e6:.1f} M edges)"
    faster(job, ours, "SciPy minimum_spanning_tree", theirs, 5)
    extra, size = pruning_memory(net.edges, np.inf), net.edges.nbytes
    report(
        "… extra memory",
        f"{extra / 1e6:.0f} MB",
        "input columns",
        f"{size / 1e6:.0f} MB",
        extra / size,
        at_most=2,
    )


def backbone():
    small, large = (gs.generate.rmat(scale, 32, seed=1) for scale in (16, 18))
    ours, kept = timed(lambda: prune(small.edges, 1))
    theirs = bounded_dijkstra(2**16, small.edges, columns(small.edges)[2], kept)
    faster("r=1, R-MAT 16", ours, "SciPy Dijkstra per node (projected)", theirs, 300)
    a, b = (pruning_memory(net.edges, 1) / net.number_of_edges() for net in (large, small))
    report(
        "… extra memory an edge, R-MAT 18",
        f"{a:.0f} B",
        "R-MAT 16",
        f"{b:.0f} B",
        a / b,
        at_most=1.5,
    )
    net = real("cond-mat-2005")
    ours, kept = timed(lambda: prune(net.edges, 1, similarity=True))
    theirs = bounded_dijkstra(
        net.number_of_nodes(), net.edges, 1 / columns(net.edges)[2], kept, 600
    )
    faster("r=1, cond-mat-2005", ours, "SciPy Dijkstra per node (projected)", theirs, 300)


def dense():
    matrix = squareform(pdist(np.random.default_rng(1).random((2000, 2))))
    ours, kept = timed(lambda: prune(matrix, 1))
    theirs, lengths = timed(lambda: floyd_warshall(matrix, directed=False))
    check(np.array_equal(kept, matrix * (lengths >= matrix * (1 - 1e-12))), "the dense backbone")
    faster("r=1, 2,000 Euclidean points", ours, "SciPy floyd_warshall", theirs, 5)


def limited():
    table = real("astro-ph").edges
    base, _ = timed(lambda: prune(table, 1, similarity=True), 7)
    source, target, weight = columns(table)
    for q in (3, 5, 10):
        ours, kept = timed(lambda q=q: prune(table, np.inf, q, similarity=True), 7)
        pairs = set(zip(*columns(kept)[:2], strict=True))
        for e in np.random.default_rng(q).choice(len(weight), 200):
            stronger = weight > weight[e]
            u, v, reached = (
                source[stronger],
                target[stronger],
                np.zeros(target.max() + source.max(), bool),
            )
            reached[source[e]] = True
            for _ in range(q):
                reached[np.concatenate([v[reached[u]], u[reached[v]]])] = True
            check(reached[target[e]] != ((source[e], target[e]) in pairs), f"edge {e} at q={q}")
        slower(f"r=∞, q={q}, astro-ph", ours, "our r=1, q=n−1", base, 3)


def _reading(path):
    return lambda: gs.read(path)


def pajek():
    import igraph

    figures = []
    with tempfile.TemporaryDirectory() as folder:
        for nodes in (50_000, 500_000):
            path, net = f"{folder}/{nodes}.net", gs.generate.watts_strogatz(nodes, 20, 1.0, seed=1)
            gs.write(net, path)
            ours, back = timed(lambda path=path: gs.read(path))
            check(back.edges.equals(net.edges), "the edges read back")
            figures.append((ours, extra_memory(_reading, path)))
        theirs, graph = timed(lambda: igraph.Graph.Read_Pajek(path))
    check(np.array_equal(graph.es["weight"], back.edges["weight"]), "igraph's weights")
    faster("read Pajek, 5 M edges", ours, "igraph Read_Pajek", theirs, 3)
    (t1, m1), (t2, m2) = figures
    report("… time", seconds(t2), "a tenth of the size", seconds(t1), t2 / t1, at_most=13)
    report(
        "… memory",
        f"{m2 / 1e6:.0f} MB",
        "a tenth of the size",
        f"{m1 / 1e6:.0f} MB",
        m2 / m1,
        at_most=13,
    )


GROUPS = [forest, backbone, dense, limited, pajek]
