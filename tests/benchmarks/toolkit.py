"""Limited q, weighting, updates and sweeps, and the claims of Kalavri et al. (2016)."""

import functools
import math
import time

import igraph
import networkit as nk
import numpy as np

import graphspine as gs
from graphspine._arguments.graphs import open_graph
from graphspine._core.options import Options
from harness import RUN, check, faster, slower, timed
from inputs import columns, jaccard, real
from peers import networkit_graph

JACCARD = {"similarity": "inverse_minus_one", **RUN}


@functools.cache
def exact_backbone():
    net = jaccard("ego-twitter-undirected")
    return timed(lambda: gs.metric_backbone(net, **JACCARD))


def limited():
    table = real("astro-ph").edges
    base, _ = timed(lambda: gs.pathfinder(table, 1, similarity=True, **RUN), 7)
    source, target, weight = columns(table)
    for q in (3, 5, 10):
        ours, kept = timed(lambda q=q: gs.pathfinder(table, np.inf, q, similarity=True, **RUN), 7)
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


def twitter():
    net = jaccard("ego-twitter-undirected")
    source, target, weight = columns(net.edges)
    graph, bare = networkit_graph(net.number_of_nodes(), source, target), net.edges.select([0, 1])
    graph.indexEdges()

    def peer():
        triangles = nk.sparsification.TriangleEdgeScore(graph)
        triangles.run()
        counts = triangles.scores()
        # In NetworKit 11 this returns an empty list, so the peer's time is a lower bound.
        nk.distance.JaccardDistance(graph, counts).getAttribute()
        return counts

    ours, first = timed(
        lambda: gs.metric_backbone(gs.weighting.jaccard(bare, **RUN), order=1, **JACCARD)
    )
    theirs, counts = timed(peer)
    degree = np.bincount(np.concatenate([source, target]))
    shared = np.array(
        [counts[graph.edgeId(u, v)] for u, v in zip(source.tolist(), target.tolist(), strict=True)]
    )
    check(
        np.array_equal(weight, (shared + 2) / (degree[source] + degree[target] - shared)),
        "the Jaccard scores",
    )
    faster("Jaccard and order 1, ego-Twitter", ours, "NetworKit triangles and Jaccard", theirs, 1)

    ours, kept = exact_backbone()
    check(gs.metric_backbone(first, **JACCARD).equals(kept.edges), "the order-1 backbone")

    exponents = [1, 1.25, 1.5, 2, 3, 5, 10, math.inf]
    swept, table = timed(lambda: gs.sweep(net, exponents, **JACCARD))
    for r in (1, 3, math.inf):
        rows = np.flatnonzero(table["r"].to_numpy() >= r)
        check(
            net.edges.take(rows).equals(gs.pathfinder(net, r, **JACCARD).edges),
            f"the sweep at r={r}",
        )
    slower("sweep of 8 values of r, ego-Twitter", swept, "our r=1", ours, 3)


def updates():
    net = jaccard("ego-twitter-undirected")
    whole, _ = exact_backbone()
    backbone, labels = gs.DynamicBackbone(net, **JACCARD), net.labels
    source, target, weight = columns(net.edges)
    random, times, moved = np.random.default_rng(0), [], []

    def measure(update, *arguments):
        start = time.perf_counter()
        change = update(*arguments)
        times.append(time.perf_counter() - start)
        moved.append(any(change))

    # Each round removes a random edge, reweights another, and adds the first one back.
    for e, f in random.choice(len(weight), (500, 2), replace=False):
        ends = labels[source[e]], labels[target[e]]
        measure(backbone.remove_edge, *ends)
        changed = min(1, weight[f] * 2 ** random.uniform(-1, 1))
        measure(backbone.reweight_edge, labels[source[f]], labels[target[f]], changed)
        measure(backbone.add_edge, *ends, weight[e])
    fresh = gs.metric_backbone(backbone.graph(), **JACCARD)
    check(backbone.network().edges.equals(fresh.edges), "the backbone after the updates")
    faster("median update, ego-Twitter", np.median(times), "our recomputing", whole, 1000)
    faster(
        "… of those that change the backbone",
        np.median(np.array(times)[moved]),
        "our recomputing",
        whole,
    )
    faster("… 99th percentile of all", np.percentile(times, 99), "our recomputing", whole)


def claims():
    """A table of its own, so this group runs last."""
    print(
        "\n| network | dropped | order 1 | order 2 | order 3+ | left after phase two "
        "| shortest paths | components | PageRank | PageRank's Spearman |\n|---|" + "--:|" * 9
    )
    for name, net, similarity in [
        ("ego-Twitter", jaccard("ego-twitter-undirected"), "inverse_minus_one"),
        ("web-NotreDame", jaccard("web-NotreDame"), "inverse_minus_one"),
        ("US airports", real("USairport500").to_undirected("max"), "inverse"),
        ("cond-mat-2005", real("cond-mat-2005"), "inverse"),
    ]:
        report = gs.edge_report(net, 1, similarity=similarity, columns="order", **RUN)
        orders = np.bincount(report["order"].drop_null().to_numpy().clip(1, 3), minlength=4)[1:]
        options = Options(similarity=similarity, method="three_phase", **RUN)
        searched = (
            open_graph(net, options).run("prune", options.pruning(1, None)).report["searched"]
        )
        kept, distance = report["kept"].to_numpy(), report["distance"].to_numpy()
        whole, part = (_analyses(net, distance, rows) for rows in (np.ones_like(kept), kept))
        check(
            np.allclose(whole[0][1], part[0][1]) and whole[1][1] == part[1][1],
            f"analyses on {name}",
        )
        pruned = gs.metric_backbone(net, similarity=similarity, **RUN)
        cells = [
            f"{share:.1%}"
            for share in (1 - kept.mean(), *orders / orders.sum(), searched / len(kept))
        ]
        cells += [f"{a[0] / b[0]:.1f}×" for a, b in zip(whole, part, strict=True)]
        cells.append(
            f"{gs.fidelity(net, pruned, similarity=similarity, samples=1).pagerank_spearman:.2f}"
        )
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def _analyses(net, distance, rows):
    source, target, _ = (column[rows] for column in columns(net.edges))
    graph = igraph.Graph(net.number_of_nodes(), np.column_stack([source, target]))
    lengths, strengths = (
        distance[rows].tolist(),
        (1 / distance[rows].clip(1e-3 * np.median(distance))).tolist(),
    )
    return [
        timed(lambda: graph.distances(range(10), weights=lengths), 2),
        timed(lambda: len(graph.connected_components()), 2),
        timed(lambda: graph.pagerank(weights=strengths), 2),
    ]


GROUPS = [limited, twitter, updates]
