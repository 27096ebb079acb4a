"""Proximity tools, co-occurrence networks and the Orange 2 interface."""

import itertools
import math
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs
from definition import edge_lists, from_triples, network, pairs, triples


@pytest.mark.parametrize(("symmetric", "gaps"), list(itertools.product([True, False], repeat=2)))
def test_coherence_matches_its_definition(symmetric, gaps):
    random = np.random.default_rng(1)
    d = random.integers(1, 9, (12, 12)).astype(float)
    d[gaps & (random.random(d.shape) < 0.1)] = np.nan
    d = d + d.T if symmetric else d
    direct, indirect = [], []
    for i, j in itertools.permutations(range(12), 2):
        if not np.isnan(d[i, j]):
            rows = [k for k in range(12) if k not in (i, j) and not np.isnan(d[k, i] + d[k, j])]
            direct.append(d[i, j])
            indirect.append(np.corrcoef(d[rows, i], d[rows, j])[0, 1])
    expected = -np.corrcoef(direct, indirect)[0, 1]
    assert gs.proximity.coherence(d) == pytest.approx(expected)
    assert gs.proximity.coherence(20 - d, similarity="reflect") == pytest.approx(expected)
    assert math.isnan(gs.proximity.coherence(np.ones((5, 5))))


def test_average_matches_by_label():
    raters = [network("ab 1, bc 2, ac 3"), network("cb 4, ba 2"), network("ca 5, ab 9, bc 4")]
    assert triples(gs.proximity.average(raters)) == [
        ("a", "b", 4),
        ("a", "c", 4),
        ("b", "c", 10 / 3),
    ]
    median = gs.proximity.average(raters, method="median")
    assert median.edges.to_pydict()["weight"] == [2, 4, 4]
    assert median.edges.to_pydict()["raters"] == [3, 2, 3]
    with pytest.raises(gs.InputError, match=r"graphs 0 and 1.*'c'.*'z'"):
        gs.proximity.average([raters[0], network("ab 1, bz 1")])


def test_compare():
    result = gs.proximity.compare(
        network("ab 1, bc 1, cd 1, de 1"), network("ed 1, ba 1, ac 1, cc 1")
    )
    assert (result.links, result.possible, result.common) == ((4, 3), 10, 2)
    assert (result.similarity, result.corrected_similarity) == pytest.approx((2 / 5, (2 - 1.2) / 5))
    assert result.p_value == pytest.approx((6 * 6 + 4) / math.comb(10, 3))
    mixed = gs.proximity.compare(network("ab 1, bc 1"), network("ba 1, ac 1", directed=True))
    assert (mixed.links, mixed.possible, mixed.common) == ((4, 2), 6, 1)


@given(edge_lists, st.integers(1, 3), st.booleans())
def test_nearest_neighbors(edges, k, directed):
    arcs = {}
    for u, v, w in edges + ([] if directed else [(v, u, w) for u, v, w in edges]):
        if u != v and w < arcs.get((u, v), math.inf):
            arcs[u, v] = w
    expected = {
        (u, v, w)
        for (u, v), w in arcs.items()
        if sum(a == u and x < w for (a, _), x in arcs.items()) < k
    }
    assert sorted(
        triples(gs.proximity.nearest_neighbors(from_triples(edges, directed), k))
    ) == sorted(expected)


def test_threshold():
    net = network("ab 1, bc 2, cd 2, ad 3, ac 4, bd 5, aa 0")
    assert (
        pairs(gs.proximity.threshold(net, 2))
        == pairs(gs.proximity.threshold(net, links=2))
        == "ab bc cd"
    )
    assert pairs(gs.proximity.threshold(net, 4, similarity=True)) == "ac bd"
    assert pairs(gs.proximity.threshold(net)) == "ab bc cd ad"


@given(st.lists(st.lists(st.sampled_from("abcde"), max_size=6), max_size=8), st.integers(1, 3))
def test_cooccurrence_measures(documents, min_count):
    held = {t: {i for i, d in enumerate(documents) if t in d} for d in documents for t in d}
    for measure, divisor in {
        "share": lambda a, b: len(documents),
        "count": lambda a, b: 1,
        "cosine": lambda a, b: math.sqrt(len(a) * len(b)),
        "jaccard": lambda a, b: len(a | b),
        "association": lambda a, b: len(a) * len(b),
    }.items():
        net = gs.cooccurrence(documents, measure=measure, min_count=min_count)
        assert net.labels == list(held)
        assert triples(net) == [
            (s, t, len(a & b) / divisor(a, b))
            for (s, a), (t, b) in itertools.combinations(held.items(), 2)
            if len(a & b) >= min_count
        ]


def test_cooccurrence_chooses_its_items():
    texts = ["The map of a tree", "the tree and the leaf", "A map, a tree"]
    for how, labels in (
        ({"stop_words": "english"}, ["map", "tree", "leaf"]),
        ({"stop_words": ["THE", "a"], "min_item_count": 2}, ["map", "tree"]),
        ({"top": 2}, ["the", "tree"]),
    ):
        assert gs.cooccurrence(texts, **how).labels == labels
    keywords = pd.Series(["Gene map; stem cell;", np.nan, " stem cell ;Gene map"])
    assert triples(gs.cooccurrence(keywords, separator=";")) == [("Gene map", "stem cell", 2 / 3)]
    with pytest.raises(gs.InputError, match="a list of words"):
        gs.cooccurrence(texts, stop_words="the")


def test_cooccurrence_inputs(tmp_path):
    counts = np.array([[2, 1, 0], [1, 1, 1]])
    two_mode = nx.Graph([(0, "a"), (0, "b"), (1, "a"), (1, "b"), (1, "c")])
    nx.set_node_attributes(two_mode, {n: int(isinstance(n, str)) for n in two_mode}, "bipartite")
    (tmp_path / "t.net").write_text("*Vertices 5 2\n3 a\n4 b\n5 c\n*Matrix\n2 1 0\n1 1 1\n")
    for documents, labels in [
        (["A b, a.", "a B c"], None),
        ({"one": ["a", "b"], "two": ("a", "b", "c")}, None),
        (pd.Series([["a", "b"], ["a", "b", "c"]]), None),
        (counts, "abc"),
        (scipy.sparse.csc_matrix(counts), "abc"),
        (pd.DataFrame(counts, columns=list("abc")), None),
        (two_mode, None),
        (tmp_path / "t.net", None),
    ]:
        assert triples(gs.cooccurrence(documents, labels=labels)) == [
            ("a", "b", 1),
            ("a", "c", 0.5),
            ("b", "c", 0.5),
        ]
    assert triples(gs.cooccurrence(two_mode, mode=1, measure="count")) == [(0, 1, 2)]
    with pytest.raises(gs.InputError, match="document 1"):
        gs.cooccurrence([["a"], None])
    with pytest.raises(gs.InputError, match="two-mode"):
        gs.cooccurrence(network("ab 1, bc 1"))


def test_orange_2_script(tmp_path):
    from graphspine.orange import Network, Pathfinder

    (tmp_path / "demo.net").write_text(
        "*Vertices 3\n1 a 0 1\n2 b 2 3\n3 c 4 5\n*Edges\n1 2 2\n2 3 2\n1 3 3\n"
    )
    net, pathfinder, seen = Network.read(tmp_path / "demo.net"), Pathfinder(), []
    pathfinder.setProgressCallback(seen.append)
    pathfinder.simplify(1, 2, net)
    assert len(net.getEdges()) == 3
    assert pathfinder.simplify(sys.maxsize, net.nVertices - 1, net) is None
    assert (net.getEdges(), net[1, 0], net[0, 2], seen[-1]) == ([(0, 1), (1, 2)], 2, None, 1)
    assert (net.coors.tolist(), net.getNeighbours(1)) == ([[0, 2, 4], [1, 3, 5]], [0, 2])
    net.save(tmp_path / "out.net")
    assert pairs(gs.read(tmp_path / "out.net")) == "ab bc"
    with pytest.raises(TypeError):
        pathfinder.setProgressCallback(3)


def test_dropped_cells_are_no_links():
    matrix = np.array([[0, 1, 5], [1, 0, 0], [5, 0, 0.0]])
    pruned = gs.pathfinder(matrix, zeros="link")
    assert gs.as_network(pruned, zeros="link").number_of_edges() == 2
    assert gs.proximity.compare(pruned, matrix, zeros="link").links == (2, 3)
    raters = {"x": network("ab 1, bc inf"), "y": network("ab 3, bc 4")}
    mean = gs.proximity.average(raters).edges
    assert (mean["weight"].to_pylist(), mean["raters"].to_pylist()) == ([2, 4], [2, 1])


def test_average_names_a_missing_weight():
    table = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [1, np.nan]})
    with pytest.raises(gs.InputError, match=r"row 1 .*missing or NaN"):
        gs.proximity.average([table])


def test_words_keep_their_marks():
    assert gs.cooccurrence(["हिन्दी भाषा"]).labels == ["हिन्दी", "भाषा"]
    assert gs.cooccurrence(["Nai\u0308ve", "naïve"]).labels == ["naïve"]


def test_a_row_per_reference_is_no_document_term_matrix():
    table = pd.DataFrame({"paper": [1, 1, 2, 2], "ref": [10, 11, 10, 12]})
    with pytest.warns(gs.GraphspineWarning, match="groupby"):
        gs.cooccurrence(table)
    with pytest.raises(gs.InputError, match="groupby"):
        gs.cooccurrence(table.assign(ref=list("abac")))
    net = gs.cooccurrence(table.groupby("paper")["ref"].agg(list))
    assert triples(net) == [(10, 11, 0.5), (10, 12, 0.5)]
