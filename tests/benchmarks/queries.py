"""Connection queries between random nodes. Each library has its graph built beforehand."""

import functools
import time

import igraph
import networkx as nx
import numpy as np
import rustworkx
from scipy.sparse.csgraph import dijkstra, yen

import graphspine as gs
from harness import RUN, check, faster, faster_within, report, seconds, symmetric_csr, timed, within
from inputs import columns, jaccard, real, steiner_problems

LIMIT = 40  # seconds for a peer


@functools.cache
def networks():
    """The roads by their lengths, and ego-Twitter by Jaccard distance plus 0.001, since SciPy
    would drop a distance of 0.
    """
    found = {}
    twitter = jaccard("ego-twitter-undirected")
    for name, net in (("NY roads", real("USA-road-d").to_undirected()), ("ego-Twitter", twitter)):
        source, target, weight = columns(net.edges)
        found[name] = gs.Network.from_edges(
            source, target, 1 / weight - 0.999 if net is twitter else weight
        )
        gs.connect(found[name], [0])  # prepares it
    return found


def each(work, questions):
    """The mean time, and the answers."""
    start = time.perf_counter()
    answers = [work(question) for question in questions]
    return (time.perf_counter() - start) / len(questions), answers


def paths():
    for name, net in networks().items():
        size, (source, target, weight) = net.number_of_nodes(), columns(net.edges)
        matrix, graph = (
            symmetric_csr(size, source, target, weight),
            igraph.Graph(size, np.column_stack([source, target])),
        )
        graph.es["weight"] = weight
        start, far = np.random.default_rng(0).integers(size, size=2).tolist()
        compare_paths(f"100 paths, {name}, a random pair", net, matrix, graph, (start, far))
        if name == "NY roads":  # a pair on which the peers finish
            near = graph.neighborhood(start, 10, mindist=10)[0]
            compare_paths("… a pair 10 links apart", net, matrix, graph, (start, near))


def compare_paths(job, net, matrix, graph, ends):
    def by_igraph():
        routes = graph.get_k_shortest_paths(*ends, 100, weights="weight", output="epath")
        return [sum(graph.es[route]["weight"]) for route in routes]

    ours, found = timed(lambda: gs.k_shortest_paths(net, *ends, 100, **RUN))
    outcomes = [within(LIMIT, lambda: yen(matrix, *ends, 100)), within(LIMIT, by_igraph)]
    check(len(set(map(tuple, found.paths))) == 100, f"{job}: different paths")
    check(np.isclose(found.lengths[0], dijkstra(matrix, indices=ends[0])[ends[1]]), job)
    for _, lengths in outcomes:
        check(lengths is None or np.allclose(found.lengths, lengths), job)
    faster_within(
        job, ours, "the faster of SciPy yen and igraph", min(outcomes, key=lambda o: o[0]), 5
    )


def trees():
    for name, net in networks().items():
        size, edges = (
            net.number_of_nodes(),
            list(zip(*(c.tolist() for c in columns(net.edges)), strict=True)),
        )
        graph, other = rustworkx.PyGraph(), nx.Graph()
        graph.extend_from_weighted_edge_list(edges)
        other.add_weighted_edges_from(edges)
        for count in (5, 100):
            sets = [
                np.random.default_rng(i).choice(size, count, replace=False).tolist()
                for i in range(3)
            ]
            ours, found = each(lambda s, net=net: gs.connect(net, s, **RUN), sets)
            theirs, weights = each(
                lambda s, g=graph: sum(rustworkx.steiner_tree(g, s, float).edges()), sets
            )
            _, more = each(
                lambda s, g=other: nx.approximation.steiner_tree(g, s, method="mehlhorn").size(
                    "weight"
                ),
                sets,
            )
            for tree, terminals in zip(found, sets, strict=True):
                shape = tree.network.to_networkx()
                check(nx.is_tree(shape) and set(terminals) <= set(shape), f"a tree on {name}")
            faster(f"connect {count} terminals, {name}", ours, "rustworkx steiner_tree", theirs, 2)
            mean, best = (
                np.mean([tree.total_weight for tree in found]),
                min(np.mean(weights), np.mean(more)),
            )
            report(
                "… mean weight",
                f"{mean:,.1f}",
                "the lighter of its and NetworkX's",
                f"{best:,.1f}",
                mean / best,
                at_most=1,
            )


def steiner():
    problems = list(steiner_problems())
    for restarts, most_mean, most_worst in ((None, 1.03, 1.12), (32, 1.015, None)):
        took, found = each(lambda p, n=restarts: gs.connect(*p[:2], restarts=n, **RUN), problems)
        ratios = []
        for tree, (_, terminals, best) in zip(found, problems, strict=True):
            shape = tree.network.to_networkx()
            check(nx.is_tree(shape) and set(terminals) <= set(shape), "a tree of PACE 2018")
            ratios.append(shape.size("weight") / best)
        job = f"connect, 20 problems of PACE 2018, restarts={restarts}, {seconds(took)} each"
        for name, ratio, most in (
            (f"{job}: mean weight", np.mean(ratios), most_mean),
            ("… worst", max(ratios), most_worst),
        ):
            report(name, f"{ratio - 1:.1%} over", "the best known", "", ratio, at_most=most)


def shortcuts():
    for name, net in networks().items():
        ends = np.random.default_rng(1).integers(net.number_of_nodes(), size=(20, 2)).tolist()
        exact, best = each(lambda e, net=net: gs.k_shortest_paths(net, *e, 10, **RUN), ends)
        wide = {
            tuple(e): gs.k_shortest_paths(net, *e, 3, context=True, **RUN).network for e in ends
        }
        for way, work in {
            "reduce=True": lambda e, net=net: gs.k_shortest_paths(net, *e, 10, reduce=True, **RUN),
            "re-query of 3 with context": lambda e, wide=wide: gs.k_shortest_paths(
                wide[tuple(e)], *e, 10, **RUN
            ),
        }.items():
            took, found = each(work, ends)
            both = list(zip(found, best, strict=True))
            right = sum(tuple(p) in set(map(tuple, b.paths)) for a, b in both for p in a.paths) / (
                10 * len(ends)
            )
            excess = np.mean([a.lengths[0] / b.lengths[0] - 1 for a, b in both])
            check(excess > -1e-9, f"{way} on {name}")
            faster(
                f"10 paths, {name}, {way}: {right:.0%} found, the first {excess:.0%} longer",
                took,
                "our exact search",
                exact,
            )


GROUPS = [paths, trees, steiner, shortcuts]
