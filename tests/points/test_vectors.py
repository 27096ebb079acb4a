"""`Points`, compared with the matrix of their distances."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform

import graphspine as gs
from definition import INF, triples
from graphspine.cli import main

VECTORS = np.array([[0, 0], [3, 4], [3, 5]])
EXPECTED = [("a", "b", 5), ("b", "c", 1)]
PRUNINGS = [
    gs.pathfinder,
    gs.minimum_spanning_forest,
    gs.maximum_spanning_forest,
    gs.metric_backbone,
    lambda graph: gs.pathfinder(graph, INF, 2),
    lambda graph: gs.pathfinder(graph, 2, method="floyd"),
]


def complete(distances):
    return gs.Network.from_matrix(squareform(distances), zeros="link")


@pytest.mark.filterwarnings("ignore:Every edge has the weight")
@given(
    st.integers(0, 1000),
    st.sampled_from([1, 2, 5, 33]),
    st.sampled_from([0, 1e6, 1e15]),
    st.sampled_from(PRUNINGS),
)
def test_points_equal_the_matrix_route(seed, dimensions, offset, prune):
    random = np.random.default_rng(seed)
    count = random.integers(2, 90)
    vectors = random.integers(3, size=(count, dimensions)) + offset * random.integers(
        1, 3, (count, 1)
    )
    # On ARM, pdist fuses each product with the sum, and so rounds differently.
    first, second = np.triu_indices(count, 1)
    distances = np.sqrt(sum((column[first] - column[second]) ** 2.0 for column in vectors.T))
    assert triples(prune(gs.Points(vectors))) == triples(prune(complete(distances)))


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation"])
@pytest.mark.parametrize("offset", [0, 100])
def test_metrics_are_those_of_scipy(metric, offset):
    vectors = np.random.default_rng(0).normal(size=(400, 20)).astype(np.float32) + offset
    ours = gs.pathfinder(gs.Points(vectors, metric=metric)).edges
    theirs = gs.pathfinder(complete(pdist(vectors.astype(float), metric))).edges
    assert ours.select(["source", "target"]).equals(theirs.select(["source", "target"]))
    assert ours["weight"].to_numpy() == pytest.approx(theirs["weight"].to_numpy(), abs=1e-14)


@pytest.mark.parametrize("metric", ["cosine", "correlation"])
def test_equal_angles_between_whole_numbers_tie(metric):
    vectors = np.random.default_rng(0).integers(4, size=(70, 4)) * np.arange(1, 71)[:, None]
    vectors = vectors[np.ptp(vectors, axis=1) > 0]
    exact = 4 * vectors - vectors.sum(axis=1, keepdims=True) if metric == "correlation" else vectors
    products = (exact @ exact.T).tolist()
    closeness = [
        Fraction(products[i][j] * abs(products[i][j]), products[i][i] * products[j][j])
        for i, j in zip(*np.triu_indices(len(vectors), 1), strict=True)
    ]
    rank = {value: i for i, value in enumerate(sorted(set(closeness), reverse=True))}
    theirs = gs.pathfinder(complete([rank[value] for value in closeness]))
    ours = gs.pathfinder(gs.Points(vectors, metric=metric))
    assert [edge[:2] for edge in triples(ours)] == [edge[:2] for edge in triples(theirs)]


@pytest.mark.parametrize(
    ("vectors", "labels"),
    [
        (VECTORS.tolist(), ["a", "b", "c"]),
        (np.asfortranarray(VECTORS, np.float32), np.array(list("abc"))),
        (scipy.sparse.csr_array(VECTORS), pd.Series(list("abc"))),
        (pd.DataFrame(VECTORS, index=list("abc")).astype("Int64"), None),
        (pd.DataFrame(VECTORS).assign(name=list("abc")), "name"),
        (pd.Series(list(VECTORS), index=list("abc")), None),
        (pl.DataFrame({"x": VECTORS[:, 0], "name": list("abc"), "y": VECTORS[:, 1]}), "name"),
        (pl.DataFrame({"name": list("abc"), "vector": VECTORS}), "name"),
        (pl.Series(VECTORS.tolist()), pl.Series(list("abc"))),
        (pa.table({"name": list("abc"), "vector": VECTORS.tolist()}), "name"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_kinds_of_vectors(vectors, labels):
    points = pickle.loads(pickle.dumps(gs.Points(vectors, labels)))
    assert triples(gs.pathfinder(points)) == EXPECTED


def test_points_are_a_graph_everywhere_and_keep_their_own_copy():
    vectors = VECTORS.astype(float)
    points = gs.Points(vectors, list("abc"))
    vectors[0] = 9
    assert triples(gs.as_network(points))[1] == ("a", "c", math.sqrt(34))
    assert gs.explain(points, "a", "c").path == ["a", "b", "c"]
    assert triples(gs.proximity.threshold(points, 5)) == EXPECTED
    assert gs.communities(points).shape == (3,)
    for count in (0, 1):
        assert gs.pathfinder(gs.Points(np.ones((count, 2)))).number_of_nodes() == count


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2], [np.nan, 1]], ["a", "b"]), r"row 1 \('b'\) has a missing"),
        ((pl.DataFrame({"x": [1, None]}),), r"row 1 .* missing"),
        (([[1, 2], [3]],), "row 1 has 1 values, and row 0 has 2"),
        (([1, 2, 3],), "reshape"),
        (([["1", "2"]],), "real numbers"),
        (([[1e200]],), "scale them down"),
        ((VECTORS, ["a"]), "3 vectors and 1 labels"),
        ((VECTORS, "name"), "no table"),
        ((pd.DataFrame({"x": [1], "kind": ["a"]}),), "these do not: 'kind'.*labels="),
    ],
)
def test_bad_vectors(arguments, message):
    with pytest.raises(gs.InputError, match=message):
        gs.Points(*arguments)


def test_small_angles_and_small_differences_keep_their_digits():
    random = np.random.default_rng(0)
    vectors = random.normal(size=(200, 5))
    far = gs.pathfinder(gs.Points(vectors + 1e8, metric="cosine"))
    across = gs.pathfinder(gs.Points(vectors - vectors.mean(axis=1, keepdims=True)))
    assert [edge[:2] for edge in triples(far)] == [edge[:2] for edge in triples(across)]
    tiny = gs.pathfinder(gs.Points(np.vstack([vectors[1:] * 1e-170, np.full(5, 1e-100)])))
    # The last point is equally far from all the others, as far as a float can tell.
    among_tiny = [edge[:2] for edge in triples(tiny) if edge[1] != 199]
    assert among_tiny == [edge[:2] for edge in triples(gs.pathfinder(gs.Points(vectors[1:])))]


def test_a_forest_of_many_copies():
    vectors = np.random.default_rng(0).integers(2, size=(150_000, 2))
    forest = gs.minimum_spanning_forest(gs.Points(vectors))
    assert np.bincount(forest.edges["weight"].to_numpy().astype(int)).tolist() == [149_996, 3]
    with pytest.raises(gs.LimitError, match="merge=True"):
        gs.pathfinder(gs.Points(vectors))


def test_the_approximate_method():
    points = gs.Points(np.random.default_rng(0).normal(size=(300, 40)))
    for prune in (gs.pathfinder, gs.minimum_spanning_forest):
        assert triples(prune(points, method="approximate")) == triples(prune(points))
    for call in (
        lambda: gs.pathfinder(points, 2, method="approximate"),
        lambda: gs.pathfinder(gs.as_network(points), method="approximate"),
        lambda: gs.minimum_spanning_forest(np.ones((3, 3)), method="approximate"),
    ):
        with pytest.raises(gs.InputError, match="of points can be approximate"):
            call()


def test_anndata_is_refused_before_it_is_iterated():
    class AnnData:
        X = obsm = None

        def __getitem__(self, row):
            raise AssertionError

    with pytest.raises(gs.InputError, match=r"\.X or \.obsm"):
        gs.Points(AnnData())


def test_other_errors():
    for call, message in (
        (lambda: gs.Points(VECTORS, metric="cosine"), "row 0 .* all zeros"),
        (lambda: gs.Points([[1, 1]], metric="correlation"), "constant"),
        (lambda: gs.pathfinder(gs.Points(VECTORS), similarity=True), "leave out similarity="),
        (lambda: gs.pathfinder(gs.Points(VECTORS), rtol=-1), "rtol"),
        (lambda: gs.Points(VECTORS, missing=0), "cannot pass over a missing"),
        (lambda: gs.Points("a.csv"), r"gs\.read"),
        (lambda: gs.pathfinder(VECTORS), r"gs\.Points"),
    ):
        with pytest.raises(gs.InputError, match=message):
            call()
    with pytest.raises(gs.LimitError, match="nearest_neighbors"):
        gs.metric_backbone(gs.Points(np.zeros((70_000, 1))))


@pytest.mark.parametrize(
    "text",
    [
        "a,0,0\nb,3,4\nc,3,5\n",
        "word\tx\ty\na\t0\t0\nb\t3\t4\nc\t3\t5\n",
        "x,name,y\n0,a,0\n3,b,4\n3,c,5\n",
        ",word,x,y\n0,a,0,0\n1,b,3,4\n2,c,3,5\n",
        ",0,1\na,0,0\nb,3,4\nc,3,5\n",
        '"x" "y"\n"a" 0 0\n"b" 3 4\n"c" 3 5\n',
        "name;x;y\na;0,5;0\nb;3,5;4\nc;3,5;5\n",
    ],
)
@pytest.mark.parametrize("r", ["inf", "9"])
def test_the_command(tmp_path, capsys, text, r):
    (tmp_path / "a.csv").write_text(text)
    assert (
        main(["prune", str(tmp_path / "a.csv"), "--points", "-r", r, "-o", f"{tmp_path}/b.net"])
        == 0
    )
    assert triples(gs.read(tmp_path / "b.net")) == EXPECTED
    assert "keeps 2 of 3 edges" in capsys.readouterr().out


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"text": list("abc"), "year": 2020, "vector": [[0, 0], [3, 4], [3, 5]]}),
        pd.DataFrame({"x": [0, 3, 3], "y": [0, 4, 5]}, index=list("abc")),
        pd.DataFrame({"x": [0, 3, 3], "word": list("abc"), "y": [0, 4, 5]}, index=[9, 20, 7]),
    ],
)
def test_the_command_takes_parquet(tmp_path, frame):
    frame.to_parquet(tmp_path / "a.parquet")
    assert main(["prune", f"{tmp_path}/a.parquet", "--points", "-o", f"{tmp_path}/b.net"]) == 0
    assert triples(gs.read(tmp_path / "b.net")) == EXPECTED


@pytest.mark.parametrize("labelled", [False, True])
def test_vectors_without_the_flag_get_a_hint(tmp_path, capsys, labelled):
    values = np.random.default_rng(0).random((30, 8))
    table = pd.DataFrame(values, [f"word{i}" for i in range(30)], list("abcdefgh"))
    table.to_csv(tmp_path / "a.csv", index=labelled)
    assert main(["prune", str(tmp_path / "a.csv")]) == 1
    assert "use --points" in capsys.readouterr().err


def test_the_command_draws_a_numpy_file_and_names_a_bad_cell(tmp_path, capsys):
    np.save(tmp_path / "a.npy", np.random.default_rng(0).random((30, 4)))
    flags = ["--points", "--metric", "cosine", "-o", str(tmp_path / "a.png")]
    assert main(["draw", str(tmp_path / "a.npy"), *flags]) == 0
    assert "29 of 435 edges" in capsys.readouterr().out
    (tmp_path / "a.csv").write_text("id,x,y\n1,0,1\n2,3,\n")
    assert main(["draw", str(tmp_path / "a.csv"), *flags]) == 1
    assert "line 3, column 'y': the value is missing" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("country,2001,2005\nfr,1,2\nde,3,4\nuk,9,9\n", "taken as a header"),
        ("0,1\n1.5,2.5\n3.5,4.5\n9.5,9.5\n", "taken as a header"),
        ("subject,x\n101,1\n202,3\n303,9\n", "rising whole numbers"),
    ],
)
def test_a_guess_about_a_table_is_said(tmp_path, capsys, text, doubt):
    (tmp_path / "a.csv").write_text(text)
    assert main(["prune", str(tmp_path / "a.csv"), "--points"]) == 0
    printed = capsys.readouterr()
    assert "on 3 nodes" in printed.out
    assert doubt in printed.err


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_column_of_ids_is_doubted(frame):
    with pytest.warns(gs.GraphspineWarning, match="labels='id'"):
        gs.Points(frame({"id": [7, 9], "x": [0.5, 1]}))
