"""The salience and the closure, against their definitions and their peers."""

import distanceclosure
import netbone_cpp
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from scipy.sparse.csgraph import floyd_warshall

import graphspine as gs

NOVEL = nx.les_miserables_graph()


def random_graph(seed, directed=False):
    graph = nx.gnm_random_graph(60, 130, seed, directed=directed)
    for (u, v), weight in zip(graph.edges, np.random.default_rng(seed).random(130), strict=True):
        graph.edges[u, v]["weight"] = weight + 0.01
    return graph


def by_pair(edges):
    return {frozenset(map(int, (u, v))): value for u, v, value in edges}


@pytest.mark.parametrize("seed", range(3))
def test_salience_against_cppbone(seed):
    graph = random_graph(seed)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    other = netbone_cpp.Graph()
    for u, v, data in graph.edges(data=True):
        other.add_edge(str(u), str(v), data)
    theirs = netbone_cpp.high_salience_skeleton(other).to_dataframe()
    ours = gs.edge_scores(graph, "salience", similarity=True).to_pandas()
    ours, theirs = (by_pair(t[["source", "target", "salience"]].values) for t in (ours, theirs))
    assert ours == pytest.approx(theirs)
    kept = gs.salience_skeleton(graph, 0.3, similarity=True)
    assert set(map(frozenset, kept.edges)) == {pair for pair, s in theirs.items() if s >= 0.3}


def test_every_tied_path_counts():
    assert gs.edge_scores(nx.cycle_graph(4), "salience")["salience"].to_pylist() == [1] * 4
    everything = gs.salience_skeleton(NOVEL, 0, similarity=True)
    assert set(everything.edges) == set(gs.metric_backbone(NOVEL, similarity=True).edges)


def test_only_the_ids_in_a_table_are_nodes():
    table = pd.DataFrame({"source": [1, 3, 5], "target": [3, 5, 5], "weight": [1, 2, 3]})
    assert gs.edge_scores(table, "salience")["salience"].to_pylist() == [1, 1, None]
    assert gs.closure(table).values.tolist() == [[1, 3, 1], [1, 5, 3], [3, 5, 2]]
    assert gs.compare_backbones(table)["components"][0].as_py() == 1


def test_sampled_roots():
    graph = gs.generate.watts_strogatz(600, 6)
    exact, *sampled = (
        gs.edge_scores(graph, "salience", **how)["salience"].to_numpy()
        for how in (
            {},
            {"samples": 200},
            {"samples": 200, "threads": 1},
            {"samples": 200, "seed": 1},
        )
    )
    assert np.array_equal(sampled[0], sampled[1])
    assert abs(sampled[0] - sampled[2]).max() > 0
    assert abs(sampled[0] - exact).max() < 0.15


def test_salience_warns():
    pieces = gs.Network.from_edges("ace", "bdf", [1, 2, 3])
    with pytest.warns(gs.GraphspineWarning, match=r"the greatest is 0\.33"):
        assert gs.salience_skeleton(pieces).number_of_edges() == 0
    with pytest.warns(gs.GraphspineWarning, match="takes the weights as strengths too"):
        mixed = gs.edge_scores(NOVEL, ["lans", "salience"])
    assert mixed["salience"] == gs.edge_scores(NOVEL, "salience", similarity=True)["salience"]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("kind", "r"), [("metric", 1), ("ultrametric", np.inf)])
def test_closure_against_distanceclosure(kind, r, directed):
    graph = random_graph(1, directed)
    theirs = distanceclosure.distance_closure(graph, kind=kind, weight="weight")
    ours = gs.closure(graph, r)
    expected = nx.to_numpy_array(theirs, list(graph), weight=f"{kind}_distance")
    np.fill_diagonal(expected, 0)
    np.testing.assert_allclose(nx.to_numpy_array(ours), expected, rtol=1e-12)


@pytest.mark.parametrize("density", [0.004, 0.02, 1])
@pytest.mark.parametrize("r", [1, 2])
def test_closure_against_scipy(density, r):
    random = np.random.default_rng(0)
    cells = random.integers(1, 30, (300, 300)) * (random.random((300, 300)) < density)
    expected = floyd_warshall(cells**r) ** (1 / r)
    np.testing.assert_allclose(gs.closure(cells, r, similarity=False), expected, rtol=1e-12)


def test_the_closure_of_similarities_holds_distances():
    net = gs.Network.from_edges("ab", "bc", [0.5, 0.25]).with_nodes(kind=["x", "y", "z"])
    closed = gs.closure(net, similarity="inverse_minus_one")
    assert (closed.edges["weight"].to_pylist(), closed.similarity) == ([1, 4, 3], None)
    assert closed.nodes == net.nodes
    assert gs.closure(net, np.inf, similarity=True).edges["weight"].to_pylist() == [2, 4, 4]
    assert gs.closure(net, q=1).edges == net.edges


def test_the_closure_is_of_the_kind_given():
    net = gs.Network.from_edges("ab", "bc", [1, 2])
    expected = gs.closure(net).to_numpy()
    table = net.to_arrow()
    for graph in (
        net.to_networkx(),
        nx.MultiGraph(net.to_networkx()),
        net.to_igraph(),
        table,
        table.to_batches()[0],
        net.to_pandas(),
        net.to_pandas().astype({"source": "category", "target": "category"}),
        net.to_pandas().astype({"source": object}).replace("a", 7),
        pl.from_arrow(table),
        pl.from_arrow(table).lazy(),
        net.to_numpy(),
        pd.DataFrame(net.to_numpy(), net.labels, net.labels),
        scipy.sparse.coo_matrix(net.to_numpy()),
    ):
        closed = gs.closure(graph)
        assert type(closed) is type(graph)
        assert gs.as_network(closed).labels == gs.as_network(graph).labels
        assert np.array_equal(gs.as_network(closed).to_numpy(), expected)
    named = pa.table({"from": ["a"], "to": ["b"], "km": [2], "note": ["x"]})
    assert gs.closure(named, weight="km").column_names == ["from", "to", "km"]
    assert gs.closure(named, weight="km", similarity=True).column_names == ["from", "to", "weight"]
    assert gs.closure(gs.Points([[0], [1], [3]]), np.inf).edges["weight"].to_pylist() == [1, 2, 2]


def test_a_closure_that_ignores_direction_is_undirected():
    arcs = gs.Network.from_edges("ca", "bb", [1, 2], directed=True)
    for graph in (arcs.to_networkx(), arcs.to_igraph()):
        closed = gs.as_network(gs.closure(graph, directed=False))
        assert (closed.directed, closed.number_of_edges()) == (False, 3)


def test_a_closure_that_cannot_fit_is_refused():
    path = gs.Network.from_edges(np.arange(10**6), np.arange(10**6) + 1)
    with pytest.raises(gs.LimitError, match=r"500000500000 pairs.*Limit the paths with q="):
        gs.closure(path)
    with pytest.raises(gs.LimitError, match="a closure of at least"):
        gs.closure(gs.as_network(path.to_arrow()[:200_000], directed=True))
    assert gs.closure(path, q=2).number_of_edges() == 2 * 10**6 - 1
