"""Every function that judges an edge gives the same verdict, on extreme weights too."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
from hypothesis import example, given, settings
from hypothesis import strategies as st

import graphspine as gs
from definition import INF, from_triples, network, pairs, pfnet, triples

BIG = 2**53
FAMILIES = [
    [0.0, 0.1, 0.7, 0.8, 1.0, 2.0, 3.0, INF],
    [5e-324, 1e-320, 3e-308, 1e-300, 1.0, 1e300, 9e307, 1e308, 1.7976931348623157e308],
    [1.0, 1 + 2**-52, 1 + 2**-51, 2.0, 2 + 2**-51],
    [BIG - 1, BIG, BIG + 1, BIG + 2, BIG + 3, 2 * BIG + 1, 2**63 - 2, 2**63 - 1],
    [10**30, 10**30 + 1, 10**30 + 2, 1e30, 0.5],
    [Fraction(1, 3), 1 / 3, Fraction(1, 3) + Fraction(1, 10**30), Fraction(2, 3)],
]


@st.composite
def graphs(draw):
    weights = st.sampled_from(draw(st.sampled_from(FAMILIES)))
    node = st.integers(0, 4)
    return draw(st.lists(st.tuples(node, node, weights), min_size=1, max_size=10))


def verdicts(edges, r, directed, folder):
    """The rows that each function keeps, by its name."""
    net, rows = from_triples(edges, directed), list(range(len(edges)))
    table = pd.DataFrame({"source": [e[0] for e in edges], "target": [e[1] for e in edges]})
    table["weight"] = pd.Series([e[2] for e in edges], dtype=object)
    graph = (nx.MultiDiGraph if directed else nx.MultiGraph)()
    graph.add_edges_from((u, v, row, {"weight": w}) for row, (u, v, w) in enumerate(edges))

    def reported(graph, **options):
        return np.flatnonzero(
            gs.edge_report(graph, r, directed=directed, **options)["kept"]
        ).tolist()

    for method in ("auto", "sparse", "three_phase", "floyd", "binary", *["topological"] * directed):
        yield method, list(gs.pathfinder(table, r, method=method, directed=directed).index)
    yield "networkx", sorted(key for *_, key in gs.pathfinder(graph, r).edges)
    yield "edge_report", reported(net)
    yield "edge_report, all columns", reported(net, columns="all")
    yield "pickle", reported(pickle.loads(pickle.dumps(net)))
    largest = gs.sweep(net, [1, 2, INF])["r"].to_numpy()
    yield "sweep", np.flatnonzero(largest >= r).tolist()

    def best_of_pair(row):
        ends = edges[row][:2] if directed else set(edges[row][:2])
        twins = [w for u, v, w in edges if ends == ((u, v) if directed else {u, v})]
        return edges[row][2] == min(twins)

    kept = reported(net)
    explained = [
        gs.explain(net, *edges[row][:2], r).kept if best_of_pair(row) else row in kept
        for row in rows
    ]
    yield "explain", np.flatnonzero(explained).tolist()

    numbered = gs.as_network(table.assign(row=rows), directed=directed)
    merges = len({float(w) for *_, w in edges}) < len({w for *_, w in edges})
    if merges and r == INF:
        with pytest.raises(gs.InputError, match="equal as floats"):
            gs.DynamicBackbone(numbered, r)
    else:
        yield "DynamicBackbone", gs.DynamicBackbone(numbered, r).network().edges["row"].to_pylist()
    if all(isinstance(w, int | float) for *_, w in edges):
        (folder / "a.csv").write_text(
            "from,to,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in edges)
        )
        yield "csv", reported(folder / "a.csv")
    if not merges or all(isinstance(w, int) and w < 2**63 for *_, w in edges):
        for suffix in ("net", "graphml", "gexf", "parquet"):
            gs.write(net, folder / f"a.{suffix}")
            yield suffix, reported(folder / f"a.{suffix}")


@pytest.mark.filterwarnings("ignore:The weights are greatest on the diagonal")
@settings(max_examples=150)
@given(edges=graphs(), r=st.sampled_from([1, 2, INF, INF]), directed=st.booleans())
@example(edges=[(0, 1, BIG), (1, 2, BIG), (0, 2, BIG + 1)], r=INF, directed=False)
def test_one_verdict(tmp_path_factory, edges, r, directed):
    found = dict(verdicts(edges, r, directed, tmp_path_factory.getbasetemp()))
    assert found == dict.fromkeys(found, pfnet(edges, r, directed=directed))


@pytest.mark.parametrize(
    "weights",
    [
        np.array([BIG, BIG, BIG + 1]),
        np.array([-BIG - 1, -BIG - 1, -BIG]),
        np.array([2**64 - 2, 2**64 - 2, 2**64 - 1], np.uint64),
        np.array([Decimal("0.1"), Decimal("0.1"), Decimal("0.1000000000000000000001")]),
    ],
    ids=["int64", "negative", "uint64", "decimal"],
)
def test_weights_that_floats_merge_in_every_kind_of_graph(weights):
    matrix = np.zeros((3, 3), weights.dtype)
    matrix[[0, 1, 0], [1, 2, 2]] = matrix[[1, 2, 2], [0, 1, 0]] = weights
    table = pa.table({"source": [0, 1, 0], "target": [1, 2, 2], "weight": pa.array(weights)})
    kinds = [table, matrix, gs.Network.from_matrix(matrix)]
    kinds += [scipy.sparse.csr_array(matrix)] if weights.dtype != object else []
    for graph in kinds:
        assert pairs(gs.as_network(gs.pathfinder(graph))) == "01 12"
        assert pairs(gs.pathfinder(gs.as_network(graph))) == "01 12"
        assert pairs(gs.as_network(gs.proximity.threshold(graph, links=1))) == "01 12"
        assert not gs.explain(graph, 0, 2).kept


def test_large_integers_as_similarities_and_cutoffs():
    net = gs.Network.from_edges("aba", "bcc", [BIG + 1, BIG + 1, BIG])
    assert gs.edge_report(net, similarity=True, columns="all")["kept"].to_pylist() == [
        True,
        True,
        False,
    ]
    assert pairs(gs.proximity.threshold(net, BIG)) == "ac"
    twins = gs.Network.from_edges("aa", "bb", [BIG + 1, BIG])
    assert triples(twins.to_undirected("min")) == [("a", "b", BIG)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.csv", ",a,b,c\na,0,{0},{1}\nb,{0},0,{0}\nc,{1},{0},0\n"),
        ("a.gr", "p sp 3 3\na 1 2 {0}\na 2 3 {0}\na 1 3 {1}\n"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate integer symmetric\n3 3 3\n2 1 {0}\n3 2 {0}\n3 "
            "1 {1}\n",
        ),
        ("a.dl", "dl n=3 format=edgelist1 data:\n1 2 {0}\n2 3 {0}\n1 3 {1}\n"),
        ("a.edgelist", "a b {{'weight': {0}}}\nb c {{'weight': {0}}}\na c {{'weight': {1}}}\n"),
    ],
)
def test_large_integers_in_files(tmp_path, name, text):
    (tmp_path / name).write_text(text.format(BIG, BIG + 1))
    assert gs.pathfinder(tmp_path / name).edges["weight"].to_pylist() == [BIG, BIG]


def test_an_update_that_floats_would_merge_is_refused():
    backbone = gs.DynamicBackbone(gs.Network.from_edges("ab", "bc", [BIG, BIG]), INF)
    with pytest.raises(gs.InputError, match="equal as floats"):
        backbone.add_edge("a", "c", BIG + 1)
    assert backbone.graph().number_of_edges() == 2


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array, pd.DataFrame])
def test_fidelity_when_pruning_leaves_a_directed_matrix_symmetric(kind):
    matrix = kind([[0, 1, 5], [1, 0, 1], [7, 1, 0]])
    pruned = gs.metric_backbone(matrix)
    for part in (pruned, gs.as_network(pruned)):
        result = gs.fidelity(matrix, part)
        assert (result.max_distance_error, result.dropped_share) == (0, pytest.approx(1 / 3))


def test_queries_follow_a_network_that_is_pruned_in_place():
    net = gs.orange.Network.from_edges("aba", "bcc", [2, 2, 3])
    assert gs.k_shortest_paths(net, "a", "c").paths == [["a", "c"]]
    gs.orange.Pathfinder().simplify(2**31 - 1, 2, net)
    assert gs.k_shortest_paths(net, "a", "c").paths == [["a", "b", "c"]]


@pytest.mark.parametrize(
    "build",
    [
        lambda c: gs.Network.from_edges(*c.values()),
        lambda c: gs.Network(pa.table({"label": [0, 1, 2]}), pa.table(c)),
        lambda c: gs.as_network(pa.table(c)),
        lambda c: gs.as_network(pd.DataFrame(c, copy=False)),
    ],
)
def test_a_network_does_not_change_with_the_arrays_that_it_was_built_from(build):
    ends = np.array([[0, 1, 0], [1, 2, 2]], np.int32)
    columns = {"source": ends[0], "target": ends[1], "weight": np.array([1.0, 1, 5])}
    net = build(columns)
    for values in columns.values():
        values[:] = 0
    assert triples(net) == [(0, 1, 1), (1, 2, 1), (0, 2, 5)]


def test_an_update_is_whole_when_its_progress_function_raises():
    armed = []

    def progress(fraction):
        if armed and fraction == 1:
            raise RuntimeError(armed.pop())

    backbone = gs.DynamicBackbone(network("ab 1"), progress=progress)
    for change, labels in (
        (lambda: backbone.add_edge("b", "new", 1), ["a", "b", "new"]),
        (lambda: backbone.remove_node("a"), ["b", "new"]),
    ):
        armed.append("stop")
        with pytest.raises(RuntimeError, match="stop"):
            change()
        assert backbone.graph().labels == labels
    assert backbone.remove_edge("b", "new").left == [("b", "new", 1)]


def test_paths_whose_length_overflows():
    net = network("ab 1e308, bc 1e308, ad 1.5e308, dc 1.5e308")
    with pytest.warns(gs.GraphspineWarning, match="too large for a float"):
        found = gs.k_shortest_paths(net, "a", "c", 2)
    assert (found.paths, found.lengths) == ([list("abc"), list("adc")], [INF, INF])
    with pytest.warns(gs.GraphspineWarning, match="too large for a float"):
        assert pairs(gs.connect(net, ["a", "c"]).network) == "ab bc"
    assert gs.k_shortest_paths(net, "a", "b").lengths == [1e308]
    with pytest.raises(gs.InputError, match="too far apart"):
        gs.k_shortest_paths(network("ab 1e308, bc 5e-324"), "a", "c")


def test_other_sums_that_would_overflow():
    net = network("ab 1e308, bc 1e308, cd 1e308")
    assert gs.fidelity(net, network("ab 1e308, cd 1e308")).max_distance_error == INF
    assert gs.fidelity(net, net).max_distance_error == 0
    assert gs.proximity.average([net, net]).edges["weight"].to_pylist() == [1e308] * 3
    with pytest.raises(gs.InputError, match=r"row 1 .*more than a float can hold"):
        network("ab 1e308, ba 1e308").to_undirected("sum")


@pytest.mark.parametrize("weight", [5e-324, 1e-320, 2e-308, 1e-300])
@pytest.mark.parametrize("r", [1, INF])
def test_neglog_of_the_least_floats(weight, r):
    report = gs.edge_report(network(f"ab {weight}"), r, similarity="neglog")
    assert report["distance"].to_pylist() == pytest.approx([-math.log(weight)], rel=1e-14)
