"""The definition of PFNET(r, q), through every method."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs
from definition import (
    INF,
    edge_lists,
    exponents,
    from_triples,
    link_limits,
    network,
    pairs,
    pfnet,
    triples,
)

FIGURE_1 = "ab 1, ac 3, ad 2, ae 3, bc 1, bd 4, be 6, cd 5, ce 5, de 4"
ANY = [(r, q) for r in (1, 2.5, INF) for q in (2, None)]
CASES = [
    ("ab 3, bc 3, ac 3", [(INF, None)], "ab bc ac"),
    ("ac 4, ad 2, bc 4, bd 3, be 2", [(INF, None)], "ac ad bc bd be"),
    (FIGURE_1, [(INF, None), (INF, 4), (1e300, None)], "ab ad ae bc"),
    (FIGURE_1, [(1, None)], "ab ad ae bc ce de"),
    ("ab 0.1, bc 0.7, ac 0.8", [(1, None)], "ab bc ac"),
    ("ab 0, ac 2, bc 2", ANY, "ab ac bc"),
    ("ab 1, bc 1, cd 1, ac 3, ad 5", [(1, 2)], "ab bc cd"),
    ("ab 1, bc 1, cd 1, ad 5", [(1, 2)], "ab bc cd ad"),
    ("ab 1, bc 1, cd 1, ad 5", [(1, 3)], "ab bc cd"),
    (
        "ab 1e9, bc 1e9, ac 1.5e9, xy 1e-9, yz 1e-9, xz 1.5e-9",
        [(100, None), (100, 2)],
        "ab bc xy yz",
    ),
    ("ab 1, ab 1, ab 7, aa 0", [*ANY, (1, 1)], "ab ab"),
    ("ab 1e308, bc 1e308, ac 1.7e308, cd 1e-308", [(1, None)], "ab bc ac cd"),
    ("ab 5e-324, bc 5e-324, ac 1.5e-323", [(1, None), (2, None)], "ab bc"),
    ("ab 1, bc inf", ANY, "ab"),
    ("ab -3, bc -2, ac -1, cd -inf", [(INF, None), (INF, 2)], "ab bc cd"),
]


def methods(net, r, q):
    whole = q is None or q >= net.number_of_nodes() - 1
    mst = whole and r == INF and not net.directed
    special = ["floyd"] * whole + ["mst"] * mst + ["topological"] * (whole and net.directed)
    return ["auto", "sparse", "three_phase", "binary", *special]


@pytest.mark.parametrize(("text", "parameters", "kept"), CASES)
def test_cases(text, parameters, kept):
    net = network(text)
    for r, q in parameters:
        for method in methods(net, r, q):
            assert pairs(gs.pathfinder(net, r, q, method=method)) == kept, (r, q, method)


@pytest.mark.parametrize("r", [1, INF])
def test_arcs(r):
    net = network("ab 1, bc 1, ac 5, ca 5", directed=True)
    for method in methods(net, r, None):
        assert pairs(gs.pathfinder(net, r, method=method)) == "ab bc ca"


def test_sweeps_serve_only_arcs_and_any_number_of_links():
    with pytest.raises(gs.InputError, match="serves only directed graphs"):
        gs.pathfinder(network("ab 1"), 1, method="topological")
    with pytest.raises(gs.InputError, match="q"):
        gs.pathfinder(network("ab 1, bc 1, cd 1", directed=True), 1, 2, method="topological")


@pytest.mark.parametrize("r", [1, 2, INF])
@pytest.mark.parametrize("backwards", [0, 0.01])
def test_methods_agree_on_a_citation_network(r, backwards):
    random = np.random.default_rng(0)
    citing = np.repeat(np.arange(10, 3000), 10)
    ends = np.stack([citing, random.integers(citing)])
    ends = random.permutation(3000)[
        np.where(random.random(len(citing)) < backwards, ends[::-1], ends)
    ]
    weights = random.integers(1, 50, len(citing)) / 10
    net = gs.Network.from_edges(*ends, weights, directed=True)
    searched = gs.pathfinder(net, r, method="sparse")
    assert 3000 < searched.number_of_edges() < len(citing)
    for method in ("auto", "topological"):
        assert gs.pathfinder(net, r, method=method).edges.equals(searched.edges)


def test_tiny_is_not_missing():
    matrix = np.array([[0, 1, 3], [1, 0, 1], [3, 1, 0]]) * 1e-9
    for method in ("auto", "sparse", "floyd", "binary"):
        pruned = gs.pathfinder(matrix, 1, method=method)
        assert (pruned == np.where(matrix > 2e-9, 0, matrix)).all()


@given(edge_lists, exponents, link_limits, st.booleans())
def test_methods_match_exact_arithmetic(edges, r, q, directed):
    net = from_triples(edges, directed)
    expected = [edges[row] for row in pfnet(edges, r, q, directed)]
    for method in methods(net, r, q):
        assert triples(gs.pathfinder(net, r, q, method=method)) == expected


def test_tolerance():
    net = network("ab 0.1, bc 0.7, ac 0.8, cd 1, ad 2")
    for method in methods(net, 1, None):
        assert pairs(gs.pathfinder(net, 1, rtol=0, method=method)) == "ab bc cd"
        assert pairs(gs.pathfinder(net, 1, rtol=0.2, method=method)) == "ab bc ac cd ad"


@pytest.mark.parametrize(
    ("similarity", "distance"),
    [
        (True, lambda w: 1 / w),
        ("inverse_minus_one", lambda w: 1 / w - 1),
        ("reflect", lambda w: w.min() + w.max() - w),
        ("neglog", lambda w: -np.log(w)),
    ],
)
@pytest.mark.parametrize("r", [1, 2, INF])
def test_similarities(similarity, distance, r):
    u, v = np.triu_indices(12, 1)
    w = np.random.default_rng(0).integers(1, 17, len(u)) / 16
    rows = pfnet(list(zip(u, v, distance(w), strict=True)), r)
    pruned = gs.pathfinder(gs.Network.from_edges(u, v, w), r, similarity=similarity)
    assert triples(pruned) == [(u[i], v[i], w[i]) for i in rows]


def test_similarity_extremes():
    assert pairs(gs.pathfinder(network("ab 0, bc inf, cd 1"), 1, similarity=True)) == "bc cd"
    # With a negative minimum, the distances are 0, 0.5 and 1.5.
    assert (
        pairs(gs.pathfinder(network("ab 1, bc 0.5, ac -0.5"), 1, similarity="reflect")) == "ab bc"
    )
    # 1/w would overflow, and 1 - w would round to a tie.
    faint = network("ab 2e-320, bc 2e-320, ac 1e-320, cd 1")
    for similarity in (True, "reflect"):
        assert pairs(gs.pathfinder(faint, similarity=similarity)) == "ab bc cd"


def test_named_backbones():
    net = network("ab 1, bc 1, cd 1, ad 5, ac 1.5")
    assert pairs(gs.metric_backbone(net)) == "ab bc cd ac"
    assert pairs(gs.ultrametric_backbone(net)) == "ab bc cd"
    square = network("ab 1, bc 1, cd 1, ad 5")
    assert [gs.metric_backbone(square, order=k).number_of_edges() for k in (1, 2)] == [4, 3]


def test_forests():
    assert pairs(gs.minimum_spanning_forest(network("ab 0, ac 2, bc 2"))) == "ab ac"
    net = network("ab -1, bc 5, ac 5, ac 7, xy 1, yy 9")
    assert pairs(gs.minimum_spanning_forest(net)) == "ab bc xy"
    assert triples(gs.maximum_spanning_forest(net)) == [("b", "c", 5), ("a", "c", 7), ("x", "y", 1)]
    strong = network("ab 1, bc 2, ac 3")
    for forest in (gs.minimum_spanning_forest, gs.maximum_spanning_forest):
        assert pairs(forest(strong, similarity=True)) == "bc ac"
    with pytest.raises(gs.InputError, match="to_undirected"):
        gs.minimum_spanning_forest(network("ab 1", directed=True))


def test_thread_count_changes_nothing():
    net = gs.generate.rmat(13, seed=5)
    for r, q in [(1, None), (INF, None), (2, 4)]:
        one, many = (gs.pathfinder(net, r, q, threads=t).edges for t in (1, 10**9))
        assert one.equals(many)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("ab 1, bc nan", {}, r"row 1 \('b' – 'c'\).*NaN"),
        ("ab 1, bc -1", {"r": 1}, "row 1.*negative"),
        ("ab -1", {"similarity": True}, "row 0.*reflect"),
        ("ab 2", {"similarity": "neglog"}, "above 1.*reflect"),
        ("ab 2", {"similarity": "inverse_minus_one"}, "above 1.*reflect"),
        ("ab inf", {"similarity": "reflect"}, "finite"),
        ("ab 1", {"similarity": "cosine"}, "'neglog'"),
        ("ab 1", {"r": 0.5}, "r must be at least 1"),
        ("ab 1", {"r": math.nan}, "r must be at least 1"),
        ("ab 1", {"r": "1"}, "r must be a number"),
        ("ab 1", {"q": 0}, "q must be a whole number"),
        ("ab 1", {"q": 2.5}, "q must be a whole number"),
        ("ab 1", {"rtol": 1}, "rtol"),
        ("ab 1", {"threads": 0}, "threads"),
        ("ab 1", {"weight": "cost"}, "'cost'.*'weight'"),
        ("ab 1", {"wieght": "w"}, "no option 'wieght'"),
        ("ab 1", {"method": "fast"}, "unknown method"),
        ("ab 1", {"method": "mst", "r": 1}, "only r=inf"),
        ("ab 1", {"method": "mst", "directed": True}, "to_undirected"),
        ("ab 1, bc 1, cd 1", {"method": "floyd", "q": 2}, "only q = n-1"),
    ],
)
def test_errors(text, options, message):
    with pytest.raises(gs.InputError, match=message):
        gs.pathfinder(network(text), **options)


@pytest.mark.parametrize("method", ["floyd", "binary"])
def test_dense_method_that_cannot_fit_is_refused(method):
    with pytest.raises(gs.LimitError, match=r"sparse.*needs .* GB"):
        gs.pathfinder(gs.generate.watts_strogatz(1_000_000, 2), 1, method=method)
