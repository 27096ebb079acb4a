"""Layouts and communities."""

import functools
import random

import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

import graphspine as gs
from geometry import crossings, ends_of
from harness import RUN, check, faster, in_turns, report, seconds, slower, timed
from inputs import network, real


def layout():
    net = gs.pathfinder(real("cond-mat-2005"), similarity=True)
    graph = net.to_igraph()
    ours, points = timed(lambda: gs.layout(net, method="stress", **RUN))
    theirs, other = timed(lambda: np.array(graph.layout_drl().coords))
    faster("stress layout, PFNET of cond-mat-2005", ours, "igraph DrL", theirs, 3)
    # Stress: the mean squared relative error of the hop counts from 100 nodes, at the best scale.
    sources = np.random.default_rng(0).choice(len(points), 100, replace=False)
    hops = shortest_path(net.to_scipy(), unweighted=True, indices=sources)
    joined = np.isfinite(hops) & (hops > 0)
    ratios = (cdist(xy[sources], xy)[joined] / hops[joined] for xy in (points, other))
    a, b = (1 - ratio.mean() ** 2 / (ratio**2).mean() for ratio in ratios)
    report("… sampled stress", f"{a:.3f}", "igraph DrL", f"{b:.3f}", a / b, at_most=1)


def _check_tree(net, points):
    """No two branches cross, among those that start in the left twentieth of the picture."""
    ends = ends_of(gs.minimum_spanning_forest(net, similarity=bool(net.similarity), **RUN))
    left = points[ends, 0].min(axis=1)
    check(crossings(points, ends[left <= np.percentile(left, 5)]) == 0, "a tree layout")


def tree_layout():
    def lay_out(net, method="tree"):
        return lambda: gs.layout(net, method=method, **RUN)

    net = gs.pathfinder(real("cond-mat-2005"), similarity=True)
    (ours, points), (stress, _) = in_turns(lay_out(net), lay_out(net, "stress"), rounds=3)
    _check_tree(net, points)
    slower("tree layout, PFNET of cond-mat-2005", ours, 'our "stress"', stress, 1)
    large, small = (
        network(nodes, np.random.default_rng(1).integers(nodes), np.ones(len(nodes)))
        for nodes in (np.arange(1, 400_000), np.arange(1, 40_000))
    )
    (ours, points), (tenth, _) = in_turns(lay_out(large), lay_out(small))
    _check_tree(large, points)
    job = "tree layout, a random tree of 400,000 nodes"
    report(job, seconds(ours), "40,000 nodes", seconds(tenth), ours / tenth, at_most=13)


def communities():
    for name in ("cond-mat-2005", "ego-twitter-undirected"):
        net = real(name).to_undirected("sum")
        graph, weights = net.to_igraph(), net.edges["weight"].to_numpy()
        weights = np.minimum(weights, weights[np.isfinite(weights)].max()).tolist()
        random.seed(0)
        (ours, found), (theirs, other) = in_turns(
            functools.partial(gs.communities, net, **RUN),
            functools.partial(graph.community_leiden, "modularity", weights),
        )
        slower(f"communities, {name}", ours, "igraph Leiden", theirs, 2)
        a, b = (graph.modularity(list(each), weights) for each in (found, other.membership))
        report("… modularity", f"{a:.4f}", "igraph Leiden", f"{b:.4f}", a / b, at_least=0.99)


GROUPS = [layout, tree_layout, communities]
