"""Connection queries between random nodes. Each library has its graph built beforehand."""

import functools
import time

import igraph
import networkx as nx
import numpy as np
import rustworkx
from scipy.sparse.csgraph import yen

import graphspine as gs
from harness import THREADS, check, columns, faster, real, report, symmetric_csr

RUN = {"threads": THREADS, "progress": False}


@functools.cache
def networks():
    """The roads by their lengths, and ego-Twitter by Jaccard distance plus 0.001, since SciPy
    would drop a distance of 0.
    """
    found = {}
    twitter = gs.weighting.jaccard(real("ego-twitter-undirected").to_undirected(), **RUN)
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
        # On the roads a peer takes minutes for a far pair, so the ends are 60 links apart.
        random, ends = np.random.default_rng(0), []
        for node in random.integers(size, size=2).tolist():
            ring = graph.neighborhood(node, 60, mindist=60) if name == "NY roads" else range(size)
            ends.append((node, int(random.choice(ring))))
        ours, found = each(
            lambda e, net=net: gs.k_shortest_paths(net, *e, 100, **RUN).lengths, ends
        )
        scipy_time, lengths = each(lambda e, m=matrix: yen(m, *e, 100), ends)
        igraph_time, routes = each(
            lambda e, g=graph: g.get_k_shortest_paths(*e, 100, weights="weight", output="epath"),
            ends,
        )
        check(
            np.allclose(found, [[weight[r].sum() for r in answer] for answer in routes]),
            f"paths on {name}",
        )
        check(np.allclose(found, lengths), f"paths on {name}, by SciPy")
        peer = "SciPy yen" if scipy_time < igraph_time else "igraph get_k_shortest_paths"
        faster(f"100 paths, {name}", ours, f"{peer} (the faster)", min(scipy_time, igraph_time), 5)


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


GROUPS = [paths, trees, shortcuts]
