"""Connection queries between random nodes. Each library has its graph built beforehand."""

import functools

import igraph
import networkx as nx
import numpy as np
import rustworkx
from scipy.sparse.csgraph import dijkstra, yen

import graphspine as gs
from harness import RUN, SelfTimed, check, in_turns, symmetric_csr, timed, within
from inputs import columns, jaccard, real, steiner_problems
from rows import faster, faster_within, report

LIMIT = 30  # seconds for a peer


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
    """Work for `in_turns`, whose time is the mean over some questions."""

    def run():
        took, answers = timed(lambda: [work(question) for question in questions], 1)
        return took / len(questions), answers

    return SelfTimed(run)


def paths():
    net = networks()["NY roads"]
    start, far = _random_pair(net)
    compare_paths("The 100 shortest paths between two random places on the roads", net, start, far)
    near = _igraph(net).neighborhood(start, 10, mindist=10)[0]  # on which the peers finish
    compare_paths("The same between two that are ten links apart", net, start, near)


def more_paths():
    net = networks()["ego-Twitter"]
    compare_paths("100 paths, ego-Twitter, a random pair", net, *_random_pair(net))


def _random_pair(net):
    return np.random.default_rng(0).integers(net.number_of_nodes(), size=2).tolist()


def _igraph(net):
    source, target, weight = columns(net.edges)
    graph = igraph.Graph(net.number_of_nodes(), np.column_stack([source, target]))
    graph.es["weight"] = weight
    return graph


def compare_paths(job, net, *ends):
    matrix, graph = symmetric_csr(net.number_of_nodes(), *columns(net.edges)), _igraph(net)

    def by_igraph():
        routes = graph.get_k_shortest_paths(*ends, 100, weights="weight", output="epath")
        return [sum(graph.es[route]["weight"]) for route in routes]

    (ours, found), *outcomes = in_turns(
        lambda: gs.k_shortest_paths(net, *ends, 100, **RUN),
        within(LIMIT, lambda: yen(matrix, *ends, 100)),
        within(LIMIT, by_igraph),
        rounds=3,
    )
    check(len(set(map(tuple, found.paths))) == 100, f"{job}: different paths")
    check(np.isclose(found.lengths[0], dijkstra(matrix, indices=ends[0])[ends[1]]), job)
    for _, lengths in outcomes:
        check(lengths is None or np.allclose(found.lengths, lengths), job)
    best = min(outcomes, key=lambda outcome: outcome[0])
    faster_within(job, ours, "SciPy or igraph, whichever is faster", best, 5)


def trees():
    compare_trees("A tree that joins 100 places on the roads", networks()["NY roads"], 100)


def more_trees():
    for name, count in (("NY roads", 5), ("ego-Twitter", 5), ("ego-Twitter", 100)):
        compare_trees(f"connect {count} terminals, {name}", networks()[name], count)


def compare_trees(job, net, count):
    edges = list(zip(*(column.tolist() for column in columns(net.edges)), strict=True))
    graph, other = rustworkx.PyGraph(), nx.Graph()
    graph.extend_from_weighted_edge_list(edges)
    other.add_weighted_edges_from(edges)
    sets = [
        np.random.default_rng(i).choice(net.number_of_nodes(), count, replace=False).tolist()
        for i in range(3)
    ]
    (ours, found), (theirs, weights) = in_turns(
        each(lambda terminals: gs.connect(net, terminals, **RUN), sets),
        each(lambda terminals: sum(rustworkx.steiner_tree(graph, terminals, float).edges()), sets),
    )
    more = [
        nx.approximation.steiner_tree(other, terminals, method="mehlhorn").size("weight")
        for terminals in sets
    ]
    for tree, terminals in zip(found, sets, strict=True):
        _check_tree(tree, terminals, job)
    faster(job, ours, "rustworkx", theirs, 2)
    mean = np.mean([tree.total_weight for tree in found])
    best = min(np.mean(weights), np.mean(more))
    peer, verdict = "the lighter of its and NetworkX's", f"{mean / best - 1:+.1%}"
    report("Its weight", f"{mean:,.0f}", peer, f"{best:,.0f}", mean / best, verdict, at_most=1)


def _check_tree(tree, terminals, job):
    shape = tree.network.to_networkx()
    check(nx.is_tree(shape) and set(terminals) <= set(shape), job)


def steiner():
    compare_with_best("The weight of the trees of 20 problems of PACE 2018", None, 1.03, 1.12)


def steiner_with_restarts():
    compare_with_best("the same with restarts=32", 32, 1.015, None)


def compare_with_best(job, restarts, most_mean, most_worst):
    ratios = []
    for net, terminals, best in steiner_problems():
        tree = gs.connect(net, terminals, restarts=restarts, **RUN)
        _check_tree(tree, terminals, job)
        ratios.append(sum(tree.network.edges["weight"].to_pylist()) / best)
    for name, ratio, most in (
        (f"{job}, on average", np.mean(ratios), most_mean),
        ("The worst of those", max(ratios), most_worst),
    ):
        report(name, "", "the best known", "", ratio, f"**{ratio - 1:+.1%}**", at_most=most)


def shortcuts():
    for name, net in networks().items():
        ends = np.random.default_rng(1).integers(net.number_of_nodes(), size=(20, 2)).tolist()
        in_full = each(lambda e, net=net: gs.k_shortest_paths(net, *e, 10, **RUN), ends)
        wide = {
            tuple(e): gs.k_shortest_paths(net, *e, 3, context=True, **RUN).network for e in ends
        }
        for way, work in {
            "reduce=True": lambda e, net=net: gs.k_shortest_paths(net, *e, 10, reduce=True, **RUN),
            "re-query of 3 with context": lambda e, wide=wide: gs.k_shortest_paths(
                wide[tuple(e)], *e, 10, **RUN
            ),
        }.items():
            (took, found), (exact, best) = in_turns(each(work, ends), in_full, rounds=3)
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
