"""Reports, explanations, sweeps, weighting and fidelity."""

import itertools
import math

import distanceclosure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs
from definition import (
    INF,
    best_costs,
    edge_lists,
    exponents,
    from_triples,
    link_limits,
    network,
    pfnet,
    triples,
)


def length(cost, r):
    return cost if r == INF else float(cost) ** (1 / r)


@given(edge_lists, exponents, link_limits, st.booleans())
def test_report(edges, r, q, directed):
    net = from_triples(edges, directed)
    report = gs.edge_report(net, r, q, columns="all").to_pylist()
    assert [row for row, line in enumerate(report) if line["kept"]] == pfnet(edges, r, q, directed)
    branches = [(e["source"], e["target"], e["weight"]) for e in report if e["role"] == "branch"]
    assert branches == ([] if directed else triples(gs.minimum_spanning_forest(net)))
    for row, ((u, v, w), line) in enumerate(zip(edges, report, strict=True)):
        assert (line["role"] == "dropped") != line["kept"]
        if u == v or w == INF:
            assert line["detour"] is line["distortion"] is line["order"] is None
            continue
        best = length(best_costs(edges, u, r, q, directed)[v], r)
        assert line["detour"] == pytest.approx(best)
        assert line["distortion"] == pytest.approx(1 if line["kept"] else w / best if best else INF)
        orders = (k for k in itertools.count() if row not in pfnet(edges, r, k + 1, directed))
        assert line["order"] == (None if line["kept"] else next(orders))


def test_report_columns_and_similarities():
    net = network("ab 4, bc 2, ac 1")
    assert gs.edge_report(net).column_names == ["source", "target", "weight", "kept", "role"]
    for r, detour in ((INF, 0.5), (1, 0.75)):
        report = gs.edge_report(net, r, similarity=True, columns="detour").to_pydict()
        assert (report["distance"], report["detour"]) == ([0.25, 0.5, 1], [0.25, 0.5, detour])
        assert "order" not in report
    with pytest.raises(gs.InputError, match="'distortion'"):
        gs.edge_report(net, columns=["distorsion"])


def test_distortions_agree_with_distanceclosure(data):
    net = gs.read(data / "networks/USairport500.txt").to_undirected("max")
    graph = nx.Graph((u, v, {"distance": 1 / w}) for u, v, w in triples(net))
    _, theirs = distanceclosure.metric_backbone(graph, weight="distance", distortion=True)
    report = gs.edge_report(net, 1, similarity=True, columns="distortion").to_pylist()
    ours = {frozenset((e["source"], e["target"])): e["distortion"] for e in report if not e["kept"]}
    assert len(ours) == 2980 - 784
    assert ours == pytest.approx({frozenset(edge): value for edge, value in theirs.items()})


@given(edge_lists, exponents, link_limits, st.booleans())
def test_each_explanation_holds(edges, r, q, directed):
    net, kept = from_triples(edges, directed), pfnet(edges, r, q, directed)
    arcs = edges + ([] if directed else [(v, u, w) for u, v, w in edges])
    for u, v in {(u, v) for u, v, _ in arcs}:
        answer = gs.explain(net, u, v, r, q)
        weight = min(w for a, b, w in arcs if (a, b) == (u, v))
        assert answer.kept == any(
            arcs[i][:2] == (u, v) for i in range(len(arcs)) if i % len(edges) in kept
        )
        assert (answer.path is None) == (answer.kept or u == v or weight == INF)
        if answer.path:
            assert (answer.path[0], answer.path[-1]) == (u, v)
            assert set(zip(answer.path, answer.path[1:], answer.weights, strict=False)) <= set(arcs)
            assert len(answer.weights) == len(answer.path) - 1 <= (q or INF)
            assert answer.length == pytest.approx(np.linalg.norm(answer.weights, r))
            assert answer.length < weight


def test_sentences():
    net = network("ab 4, bc 2, ac 1, cd 0, dd 1")
    assert [str(gs.explain(net, u, v, similarity=True)) for u, v in ("ca", "ab", "cd", "dd")] == [
        "c – a (weight 1; distance 1) is dropped at r=inf: the path c – b – a "
        "(weights 2, 4; distances 0.5, 0.25) has length 0.5.",
        "a – b (weight 4; distance 0.25) is kept at r=inf: no path between them is shorter.",
        "c – d (weight 0; distance inf) is dropped: its distance is infinite, so it is no link.",
        "d – d (weight 1) is dropped: it is a loop.",
    ]
    with pytest.raises(gs.InputError, match="no edge from 'a' to 'd'"):
        gs.explain(net, "a", "d")
    with pytest.raises(gs.InputError, match="no node 'valjaen'; did you mean 'Valjean'"):
        gs.explain(nx.les_miserables_graph(), "valjaen", "Javert")


@given(edge_lists, st.lists(exponents, min_size=1, max_size=4), link_limits, st.booleans())
def test_sweep(edges, rs, q, directed):
    expected = [None] * len(edges)
    for r in sorted(rs):
        for row in pfnet(edges, r, q, directed):
            expected[row] = r
    assert gs.sweep(from_triples(edges, directed), rs, q)["r"].to_pylist() == expected


@pytest.mark.parametrize(("q", "method"), [(3, "auto"), (None, "sparse")])
def test_a_sweep_to_infinity_tells_apart_weights_whose_distances_tie(q, method):
    net = gs.Network.from_edges("abacde", "bccdef", [0.1 + 0.2, 0.1 + 0.2, 0.3, 0.5, 0.5, 0.5])
    found = gs.sweep(net, [1, math.inf], q, similarity="correlation", method=method)
    assert found["r"].to_pylist() == [math.inf, math.inf, 1, math.inf, math.inf, math.inf]


@given(edge_lists, st.booleans())
def test_weighting(edges, closed):
    links = [(u, v) for u, v, _ in edges if u != v]
    graph = nx.Graph(links)
    near = {u: {*graph[u], *[u] * closed} for u in graph}
    net = from_triples(edges)
    assert triples(gs.weighting.jaccard(net, closed=closed)) == [
        (u, v, len(near[u] & near[v]) / len(near[u] | near[v])) for u, v in links
    ]
    assert triples(gs.weighting.adamic_adar(net, closed=closed)) == [
        (u, v, pytest.approx(sum(1 / math.log(len(near[x])) for x in near[u] & near[v])))
        for u, v in links
    ]


def test_weighting_keeps_the_kind():
    graph = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3)])
    net = gs.as_network(graph)
    matrix, frame = net.to_numpy().astype(int), pd.DataFrame(graph.edges, columns=["from", "to"])
    for given_graph in (
        graph,
        net,
        net.to_igraph(),
        net.to_arrow(),
        frame,
        matrix,
        scipy.sparse.csr_array(matrix),
    ):
        weighted = gs.weighting.jaccard(given_graph)
        assert type(weighted) is type(given_graph)
        assert triples(gs.as_network(weighted)) == [
            (0, 1, 1),
            (0, 2, 0.75),
            (1, 2, 0.75),
            (2, 3, 0.5),
        ]
    assert not nx.get_edge_attributes(graph, "weight")
    with pytest.raises(gs.InputError, match="to_undirected"):
        gs.weighting.jaccard(graph.to_directed())


def test_fidelity():
    graph = nx.les_miserables_graph()
    for *_, data in graph.edges(data=True):
        data["distance"] = 1 / data["weight"]
    pruned = gs.pathfinder(graph, similarity=True)
    result = gs.fidelity(
        graph, gs.as_network(pruned).to_pandas()[::-1], similarity=True, samples=77
    )
    old, new = (dict(nx.shortest_path_length(g, weight="distance")) for g in (graph, pruned))
    errors = [new[u][v] / old[u][v] - 1 for u, v in itertools.permutations(graph, 2)]
    ranks = [
        np.round(list(nx.pagerank(g, tol=1e-14, max_iter=999).values()), 11)
        for g in (graph, pruned)
    ]
    assert result == gs.Fidelity(
        *map(pytest.approx, (1 - 118 / 254, 1, 1, np.mean(errors), max(errors))),
        pytest.approx(scipy.stats.spearmanr(*ranks).statistic, abs=1e-4),
    )
    cut = gs.fidelity(network("ab 0, bc 1"), network("ab 0"))
    assert (cut.components, cut.pruned_components, cut.max_distance_error) == (1, 2, INF)
