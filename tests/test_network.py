"""`Network` and the generators."""

import copy
import pickle

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest

import graphspine as gs
from definition import network, triples


@pytest.mark.parametrize(
    ("combine", "weight"), [("min", 1), ("max", 6), ("sum", 9), ("mean", 3), ("first", 2)]
)
def test_to_undirected(combine, weight):
    net = network("ab 2, bc 7, ba 1, ab 6, cc 4", directed=True).to_undirected(combine)
    assert not net.directed
    assert [({u, v}, w) for u, v, w in triples(net)] == [
        ({"a", "b"}, weight),
        ({"b", "c"}, 7),
        ({"c"}, 4),
    ]


def test_largest_component():
    net = network("xy 1, ab 2, cb 3", directed=True).largest_component()
    assert (net.labels, triples(net)) == (list("abc"), [("a", "b", 2), ("c", "b", 3)])


def test_conversions():
    net = gs.Network.from_edges("aab", "bbc", [4, 2, 3], nodes="zabc")
    assert net.edges.to_pydict() == {"source": [1, 1, 2], "target": [2, 2, 3], "weight": [4, 2, 3]}
    assert net.to_numpy()[1:, 1:].tolist() == [[0, 2, 0], [2, 0, 3], [0, 3, 0]]
    assert net.to_scipy(combine="sum")[2, 1] == 6
    assert net.to_pandas().values.tolist() == [["a", "b", 4], ["a", "b", 2], ["b", "c", 3]]
    assert type(net.to_networkx()) is nx.MultiGraph
    assert triples(gs.Network.from_matrix([[0, 1], [2, 0]], "xy")) == [("x", "y", 1), ("y", "x", 2)]


def test_labels_keep_their_types():
    labels = [1, "1", 1.5, (1, 2), frozenset([3])]
    net = gs.Network.from_edges(labels[:-1], labels[1:], [1, 2, 3, 4])
    for twin in (net, copy.copy(net), copy.deepcopy(net), pickle.loads(pickle.dumps(net))):
        assert [(type(x), x) for x in gs.pathfinder(twin).labels] == [(type(x), x) for x in labels]
    assert net.to_pandas()["target"].tolist() == labels[1:]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: gs.Network.from_edges("ab", "c"), "2 sources and 1 targets"),
        (lambda: gs.Network.from_edges("a", "b", [1, 2]), "1 edges and 2 weights"),
        (lambda: gs.Network.from_edges([[1]], [2]), "row 0.*not hashable"),
        (lambda: gs.Network.from_matrix(np.ones((2, 2)), "abc"), "2 nodes and 3 labels"),
        (
            lambda: gs.Network(pa.table({"label": [1]}), pa.table({"source": [0], "target": [1]})),
            "row numbers",
        ),
        (lambda: network("ab 1").to_undirected("avg"), "'mean'"),
        (lambda: gs.generate.rmat(31), "scale"),
        (lambda: gs.generate.uniform(30, 64), "limit"),
        (lambda: gs.generate.watts_strogatz(10, 3), "even"),
    ],
)
def test_errors(build, message):
    with pytest.raises(gs.InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("generate", "size"),
    [
        (gs.generate.rmat, 13),
        (gs.generate.ssca2, 13),
        (gs.generate.uniform, 13),
        (gs.generate.watts_strogatz, 2**13),
    ],
)
def test_generators_are_seeded_and_simple(generate, size):
    net = generate(size, 16, seed=1, threads=1)
    assert net.edges.equals(generate(size, 16, seed=1, threads=3).edges)
    assert not net.edges.equals(generate(size, 16, seed=2).edges)
    graph = net.to_networkx()
    assert (type(graph), len(graph), nx.number_of_selfloops(graph)) == (nx.Graph, 2**13, 0)
    assert 13 < 2 * len(graph.edges) / len(graph) < 17
    assert (max(degree for _, degree in graph.degree) > 500) == (generate is gs.generate.rmat)
    clustered = nx.average_clustering(graph, range(200)) > 0.4
    assert clustered == (generate in (gs.generate.ssca2, gs.generate.watts_strogatz))
