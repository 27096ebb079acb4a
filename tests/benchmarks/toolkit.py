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
from harness import RUN, check, in_turns, timed
from inputs import columns, jaccard, real
from peers import networkit_graph
from rows import faster, longer, slower

JACCARD = {"similarity": "inverse_minus_one", **RUN}


EXPONENTS = [1, 1.25, 1.5, 2, 3, 5, 10, math.inf]


def limited():
    table = real("astro-ph").edges
    source, target, weight = columns(table)
    for q in (3, 5, 10):
        (ours, kept), (base, _) = in_turns(
            functools.partial(gs.pathfinder, table, np.inf, q, similarity=True, **RUN),
            functools.partial(gs.pathfinder, table, 1, similarity=True, **RUN),
        )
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


def weighting():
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

    (ours, first), (theirs, counts) = in_turns(
        lambda: gs.metric_backbone(gs.weighting.jaccard(bare, **RUN), order=1, **JACCARD), peer
    )
    degree = np.bincount(np.concatenate([source, target]))
    shared = np.array(
        [counts[graph.edgeId(u, v)] for u, v in zip(source.tolist(), target.tolist(), strict=True)]
    )
    check(
        np.array_equal(weight, (shared + 2) / (degree[source] + degree[target] - shared)),
        "the Jaccard scores",
    )
    exact = gs.metric_backbone(net, **JACCARD)
    check(gs.metric_backbone(first, **JACCARD).equals(exact.edges), "the order-1 backbone")
    job = "Weighting ego-Twitter by shared neighbours, and pruning its triangles"
    faster(job, ours, "NetworKit, for the weights only", theirs, 1)


def sweep():
    net = jaccard("ego-twitter-undirected")
    (swept, table), (one_by_one, networks) = in_turns(
        lambda: gs.sweep(net, EXPONENTS, **JACCARD),
        lambda: [gs.pathfinder(net, r, **JACCARD) for r in EXPONENTS],
    )
    for r, expected in zip(EXPONENTS, networks, strict=True):
        rows = np.flatnonzero(table["r"].to_numpy() >= r)
        check(net.edges.take(rows).equals(expected.edges), f"the sweep at r={r}")
    faster("A sweep of eight values of r on ego-Twitter", swept, "our pruning at each", one_by_one)


def cost_of_sweep():
    net = jaccard("ego-twitter-undirected")
    (swept, table), (once, kept) = in_turns(
        lambda: gs.sweep(net, EXPONENTS, **JACCARD), lambda: gs.metric_backbone(net, **JACCARD)
    )
    check(net.edges.filter(table["r"].is_valid()).equals(kept.edges), "the sweep at r=1")
    longer("sweep of 8 values of r, ego-Twitter", swept, "our r=1", once, 3)


def updates():
    net = jaccard("ego-twitter-undirected")
    backbone, labels = gs.DynamicBackbone(net, **JACCARD), net.labels
    source, target, weight = columns(net.edges)
    random, times = np.random.default_rng(0), []

    def measure(update, *arguments):
        start = time.perf_counter()
        update(*arguments)
        times.append(time.perf_counter() - start)

    # Each step removes a random edge, reweights another, and adds the first one back.
    whole = math.inf
    for steps in random.choice(len(weight), (5, 100, 2), replace=False):
        for e, f in steps:
            ends = labels[source[e]], labels[target[e]]
            measure(backbone.remove_edge, *ends)
            changed = min(1, weight[f] * 2 ** random.uniform(-1, 1))
            measure(backbone.reweight_edge, labels[source[f]], labels[target[f]], changed)
            measure(backbone.add_edge, *ends, weight[e])
        took, fresh = timed(functools.partial(gs.metric_backbone, backbone.graph(), **JACCARD), 1)
        check(backbone.network().edges.equals(fresh.edges), "the backbone after the updates")
        whole = min(whole, took)
    # The time of pruning ego-Twitter has a row of its own, so it is not shown again.
    again = "pruning it again", whole
    faster("A typical update of its backbone", np.median(times), *again, 1000, shown="")
    faster("The 99th percentile of the updates", np.percentile(times, 99), *again, shown="")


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
            open_graph(net, options)
            .run("prune", options.pruning_params(1, None))
            .report["searched"]
        )
        kept, distance = report["kept"].to_numpy(), report["distance"].to_numpy()
        whole, part = (_analyses(net, distance, rows) for rows in (np.ones_like(kept), kept))
        outcomes = [in_turns(*works, rounds=3) for works in zip(whole, part, strict=True)]
        lengths, components, _ = ([result for _, result in pair] for pair in outcomes)
        check(np.allclose(*lengths) and components[0] == components[1], f"analyses on {name}")
        pruned = gs.metric_backbone(net, similarity=similarity, **RUN)
        cells = [
            f"{share:.1%}"
            for share in (1 - kept.mean(), *orders / orders.sum(), searched / len(kept))
        ]
        cells += [f"{a[0] / b[0]:.1f}×" for a, b in outcomes]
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
        lambda: graph.distances(range(10), weights=lengths),
        lambda: len(graph.connected_components()),
        lambda: graph.pagerank(weights=strengths),
    ]
