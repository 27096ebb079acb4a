"""Points, from few dimensions to many, and profiles of alleles."""

import numpy as np
import quitefastmst
import scipy.sparse
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist

import graphspine as gs
import texts
from graphspine._core.options import Options
from graphspine.adapters.points import PointsAdapter
from harness import RUN, THREADS, check, extra_memory, in_turns, timed, within
from rows import faster, faster_within, larger, longer, report, slower

MILLION = 1_000_000
DIMENSIONS = (1, 2, 4, 6, 8, 12, 16, 24, 32, 64)
MOST_TREE_DIMENSIONS = 16  # Beyond these, the k-d tree takes many times as long as the cells.


def normal(count, dimensions):
    return np.random.default_rng(1).normal(size=(count, dimensions))


def clustered(count, dimensions, groups=100, spread=4):
    random = np.random.default_rng(2)
    centres = spread * random.normal(size=(groups, dimensions))
    return centres[random.integers(groups, size=count)] + normal(count, dimensions)


def prune(rows, metric="euclidean", **options):
    return gs.pathfinder(gs.Points(rows, metric=metric), **options, **RUN)


def columns(network):
    return [network.edges[name].to_numpy() for name in ("source", "target", "weight")]


def check_lengths(job, ours, theirs):
    check(np.allclose(np.sort(ours), np.sort(theirs), rtol=1e-7, atol=1e-13), job)


def check_nearest(job, network, distances_from):
    """For an answer that no other tool gives in time: it is connected, by each point's nearest."""
    source, target, weight = columns(network)
    count = network.number_of_nodes()
    check(network.largest_component().number_of_nodes() == count, job)
    for point in range(0, count, count // 20):
        nearest = np.partition(distances_from(point), 1)[1]
        check(np.isclose(weight[(source == point) | (target == point)].min(), nearest), job)


def _pruning(make, count, *arguments):
    rows = make(count, *arguments)
    metric = "hamming" if make is profiles else "euclidean"
    return lambda: prune(rows, metric)


def few_dimensions():
    for dimensions in (2, 3, 5):
        job, rows = f"A million points in {dimensions} dimensions", normal(MILLION, dimensions)
        (ours, kept), (theirs, (lengths, _)) = in_turns(
            lambda rows=rows: prune(rows), lambda rows=rows: quitefastmst.mst_euclid(rows), rounds=3
        )
        check_lengths(job, columns(kept)[2], lengths)
        faster(job, ours, "quitefastmst", theirs, 1.5)

    job, on_sphere = "A million places", normal(MILLION, 3)
    on_sphere /= np.linalg.norm(on_sphere, axis=1, keepdims=True)
    x, y, z = on_sphere.T
    places = np.degrees(np.column_stack([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]))
    (ours, kept), (theirs, (chords, _)) = in_turns(
        lambda: prune(places, "haversine"), lambda: quitefastmst.mst_euclid(on_sphere), rounds=3
    )
    check_lengths(job, 2 * np.sin(columns(kept)[2] / (2 * 6371.0088)), chords)
    faster(job, ours, "quitefastmst, given unit vectors", theirs, 1.5)
    added, tenth = (extra_memory(_pruning, normal, count, 3) for count in (MILLION, MILLION // 10))
    larger("The memory for a million in 3 dimensions", added, "a tenth of them", tenth, 11)


def _by_method(rows, method):
    return lambda: PointsAdapter(gs.Points(rows), Options(**RUN)).tree("minimum", method)


def any_dimension():
    """For each kind of data, the dimension in which we do worst."""
    count = 20_000
    real = texts.embeddings(count, max(DIMENSIONS))
    real = real @ np.linalg.svd(real - real.mean(axis=0), full_matrices=False)[2].T
    kinds = {"normal": normal, "clustered": clustered, "real": lambda _, d: real[:, :d].copy()}
    for kind, make in kinds.items():
        against_peer, against_best = [], []
        for dimensions in DIMENSIONS:
            job, rows = f"20,000 {kind} points", make(count, dimensions)
            methods = ["auto", "cells", *["kdtree"] * (dimensions <= MOST_TREE_DIMENSIONS)]
            outcomes = in_turns(*(_by_method(rows, method) for method in methods), rounds=3)
            repeats = 3 if dimensions <= 8 else 1
            wide = np.pad(rows, [(0, 0), (0, int(dimensions == 1))])  # It refuses one dimension.
            theirs, (lengths, _) = timed(lambda wide=wide: quitefastmst.mst_euclid(wide), repeats)
            for _, edges in outcomes:
                check_lengths(job, edges.weight, lengths)
            auto, best = outcomes[0][0], min(took for took, _ in outcomes[1:])
            against_peer.append((auto / theirs, dimensions, auto, theirs))
            against_best.append((auto / best, dimensions, auto, best))
        _, dimensions, ours, theirs = max(against_peer)
        faster(f"{job}, at our worst: d = {dimensions}", ours, "quitefastmst", theirs, 1)
        _, dimensions, ours, best = max(against_best)
        slower(
            f"The choice of method at its worst: d = {dimensions}",
            ours,
            "our better one",
            best,
            1.3,
        )


def _product_of_pairs(vectors, block=2000):
    """NumPy's float32 product of each pair, once."""
    out = np.empty((block, block), np.float32)
    for first in range(0, len(vectors), block):
        for second in range(first, len(vectors), block):
            np.matmul(vectors[first : first + block], vectors[second : second + block].T, out=out)


def real_embeddings():
    job, vectors = "60,000 real embeddings of 256 dimensions", texts.embeddings(60_000, 256)
    narrow = vectors.astype(np.float32)
    (ours, kept), (theirs, _) = in_turns(
        lambda: prune(vectors, "cosine"), lambda: _product_of_pairs(narrow), rounds=3
    )
    check_nearest(job, kept, lambda point: 1 - vectors @ vectors[point])
    faster(job, ours, "NumPy, for only their float32 products", theirs, 1.4)


def _tree_of_neighbors(neighbors, distances):
    """The edges of SciPy's minimum spanning forest of some lists of neighbours."""
    count, k = neighbors.shape
    ends = np.repeat(np.arange(count), k), neighbors.ravel().astype(np.int64).clip(0, count - 1)
    weights = np.nan_to_num(distances.ravel().astype(float), posinf=9) + 1  # 0 would be no link
    return minimum_spanning_tree(scipy.sparse.csr_array((weights, ends), (count, count))).nonzero()


def _by_pynndescent(vectors):
    from pynndescent import NNDescent

    found = NNDescent(vectors, n_neighbors=15, n_jobs=THREADS, random_state=1)
    return _tree_of_neighbors(*found.neighbor_graph)


def _by_usearch(vectors):
    from usearch.index import Index

    index = Index(ndim=vectors.shape[1], metric="cos", dtype="i8")
    index.add(np.arange(len(vectors)), vectors, threads=THREADS)
    found = index.search(vectors, 15, threads=THREADS)
    return _tree_of_neighbors(found.keys, found.distances)


def approximate():
    job, vectors = "A million real embeddings of 128, approximately", texts.embeddings(MILLION, 128)
    exact_time, exact = timed(lambda: prune(vectors, "cosine"))
    check_nearest(job, exact, lambda point: 1 - vectors @ vectors[point])

    def pairs(source, target, *_):
        return np.minimum(source, target).astype(np.int64) * MILLION + np.maximum(source, target)

    def share(ends):
        return np.isin(pairs(*columns(exact)), pairs(*ends)).mean()

    ours, kept = timed(lambda: prune(vectors, "cosine", method="approximate"))
    check(kept.largest_component().number_of_nodes() == MILLION, job)
    faster(job, ours, "our exact method", exact_time, 8)
    narrow = vectors.astype(np.float32)
    outcome = within(round(2 * ours), lambda: _by_usearch(narrow), share).run()
    faster_within(job, ours, "usearch with SciPy's tree", outcome, 1)
    _by_pynndescent(narrow[:5000])  # which compiles it
    theirs, ends = timed(lambda: _by_pynndescent(narrow))
    faster(job, ours, "pynndescent with SciPy's tree", theirs, 1)
    found, job = share(columns(kept)), "Its share of the exact edges"
    for other, value in (("the target", 0.97), ("pynndescent's", share(ends))):
        difference = f"{100 * (found - value):+.1f} points"
        report(job, f"{found:.1%}", other, f"{value:.1%}", found / value, difference, at_least=1)


def awkward_points():
    count = 30_000
    for dimensions in (3, 128):
        ordinary = normal(count, dimensions)
        awkward = {
            "10 groups a million widths apart": clustered(count, dimensions, 10, 1e6),
            "300 such groups": clustered(count, dimensions, 300, 1e6),
            "four distinct rows": ordinary[np.random.default_rng(1).integers(4, size=count)],
        }
        (usual, _), *outcomes = in_turns(
            *(
                lambda rows=rows: gs.minimum_spanning_forest(gs.Points(rows), **RUN)
                for rows in (ordinary, *awkward.values())
            ),
            rounds=3,
        )
        for (name, rows), (took, kept) in zip(awkward.items(), outcomes, strict=True):
            job = f"A forest of 30,000 in {dimensions} dimensions: {name}"
            check_nearest(job, kept, lambda i, rows=rows: np.linalg.norm(rows - rows[i], axis=1))
            longer(job, took, "normal points", usual, 2)


def profiles(count, loci):
    """Fifty lineages. Each profile is an earlier one of its lineage with some new alleles."""
    random = np.random.default_rng(1)
    rows = random.integers(1, 30, (count, loci), dtype=np.int32)
    newest = np.full(loci, 30, np.int32)
    for row in range(50, count):
        rows[row] = rows[random.integers(row // 50) * 50 + row % 50]
        changed = random.choice(loci, random.geometric(1 / 40) % loci, replace=False)
        newest[changed] += 1
        rows[row, changed] = newest[changed]
    return rows


def alleles():
    job, rows = "20,000 profiles of 3,000 loci", profiles(20_000, 3000)
    sample = rows[:2000].astype(float)
    (ours, kept), (theirs, _) = in_turns(
        lambda: prune(rows, "hamming"), lambda: pdist(sample, "hamming"), rounds=2
    )
    check_nearest(job, kept, lambda point: (rows != rows[point]).sum(axis=1))
    faster(job, ours, "SciPy's pdist (projected)", theirs * (len(rows) / len(sample)) ** 2, 20)
    larger(
        "Their memory", extra_memory(_pruning, profiles, 20_000, 3000), "the input", rows.nbytes, 2
    )
