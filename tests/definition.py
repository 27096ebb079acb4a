"""The definitions in plain Python, and small graphs to try them on."""

import math
from fractions import Fraction

from hypothesis import strategies as st

import graphspine as gs

INF = math.inf


def network(text, directed=False):
    """A network from text such as "ab 3, bc 1"."""
    items = [item.split() for item in text.split(",")]
    ends, weights = [pair for pair, _ in items], [float(w) for _, w in items]
    return gs.Network.from_edges(*zip(*ends, strict=True), weights, directed=directed)


def pairs(net):
    """The reverse, without the weights."""
    table = net.to_arrow().to_pydict()
    return " ".join(f"{u}{v}" for u, v in zip(table["source"], table["target"], strict=True))


def triples(net):
    table = net.to_arrow().to_pydict()
    return list(zip(table["source"], table["target"], table["weight"], strict=True))


def power(weight, r):
    return weight if r == INF else Fraction(weight) ** r


def best_costs(edges, start, r, q, directed):
    """The exact r-th power of the length of the best path of at most q links to each node."""
    arcs = [(u, v, w) for u, v, w in edges if w < INF]
    arcs += [] if directed else [(v, u, w) for u, v, w in arcs]
    cost = {start: -INF if r == INF else 0}
    for _ in range(q or len(arcs)):
        before = dict(cost)
        for u, v, w in arcs:
            if u in before:
                through = max(before[u], w) if r == INF else before[u] + power(w, r)
                cost[v] = min(cost.get(v, INF), through)
        if cost == before:
            break
    return cost


def pfnet(edges, r, q=None, directed=False):
    """The rows of PFNET(r, q), in exact arithmetic, for whole r or infinity."""
    shrink = 1 if r == INF else (1 - Fraction(1, 10**12)) ** r
    return [
        row
        for row, (u, v, w) in enumerate(edges)
        if u != v and w < INF and best_costs(edges, u, r, q, directed)[v] >= power(w, r) * shrink
    ]


def from_triples(edges, directed=False, nodes=None):
    columns = list(zip(*edges, strict=True)) or [[], [], []]
    return gs.Network.from_edges(*columns, directed=directed, nodes=nodes)


tied_weights = st.sampled_from([0.0, 0.1, 0.7, 0.8, 1.0, 2.0, 3.0, 4.0, 5.0, 9.0, INF])
edge_lists = st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7), tied_weights), max_size=25)
exponents = st.sampled_from([1, 2, 3, INF])
link_limits = st.sampled_from([None, None, 1, 2, 3, 5])
