"""Profiles, subsets and places, and every question that needs no list of all their pairs."""

import itertools
import math
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import haversine_distances

import graphspine as gs
from definition import INF, network, triples

METRICS = ("euclidean", "cosine", "correlation", "hamming", "jaccard", "haversine")
QUESTIONS = [
    gs.pathfinder,
    gs.minimum_spanning_forest,
    gs.maximum_spanning_forest,
    gs.proximity.nearest_neighbors,
    lambda graph: gs.proximity.nearest_neighbors(graph, 7),
    gs.proximity.threshold,
    lambda graph: gs.proximity.threshold(graph, 1),
    lambda graph: gs.proximity.threshold(graph, links=200),
]


def rows_full_of_ties(seed, metric):
    random = np.random.default_rng(seed)
    count, columns = random.integers(2, 70), 2 if metric == "haversine" else random.choice([3, 9])
    rows = random.integers(3, size=(count, columns))
    rows[:, 0] = 3  # so that each has a length, a variance, and a column in common with the others
    return rows[random.integers(count, size=count)]


def points_full_of_ties(seed, metric):
    missing = 0 if metric == "hamming" else None
    return gs.Points(rows_full_of_ties(seed, metric), metric=metric, missing=missing)


def distances(points):
    return gs.as_network(points).edges["weight"].to_pylist()


@pytest.mark.filterwarnings("ignore:Every edge has the weight")
@given(st.integers(0, 1000), st.sampled_from(METRICS))
def test_each_question_equals_the_matrix_route(seed, metric):
    points = points_full_of_ties(seed, metric)
    matrix = gs.Network.from_matrix(squareform(distances(points)), zeros="link")
    for ask in QUESTIONS:
        assert triples(ask(points)) == triples(ask(matrix))
    assert np.array_equal(gs.communities(points, within=1), gs.communities(matrix, within=1))


@given(st.integers(0, 1000), st.sampled_from(METRICS))
def test_linkage_equals_that_of_scipy(seed, metric):
    points = points_full_of_ties(seed, metric)
    expected = hierarchy.linkage(distances(points), "single")
    assert np.array_equal(gs.linkage(points), expected)
    assert np.array_equal(gs.linkage(gs.as_network(points)), expected)
    cut = hierarchy.fcluster(expected, 1, "distance")
    assert adjusted_rand_score(cut, gs.communities(points, within=1)) == 1


def test_linkage_of_any_undirected_graph():
    graph = network("ab 4, bc 2, ac 1, de 8, ee 1")
    assert gs.linkage(graph).tolist() == [[0, 2, 1, 2], [1, 5, 2, 3], [3, 4, 8, 2], [6, 7, INF, 5]]
    assert gs.linkage(graph, similarity=True)[:, 2].tolist() == [1 / 8, 1 / 4, 1 / 2, INF]
    assert gs.linkage(network("ab -1, bc 2"))[:, 2].tolist() == [-1, 2]
    assert gs.linkage(gs.Points([[1]])).shape == (0, 4)
    assert gs.communities(graph, within=1).tolist() == [0, 1, 0, 2, 3]
    assert gs.communities(graph, within=1 / 4, similarity=True).tolist() == [0, 0, 2, 1, 1]
    with pytest.raises(gs.InputError, match="needs an undirected graph"):
        gs.linkage(gs.Network.from_edges("a", "b", [1], directed=True))
    with pytest.raises(gs.InputError, match="no resolution"):
        gs.communities(graph, within=1, resolution=2)


@given(st.integers(0, 1000))
def test_the_distances_follow_their_definitions(seed):
    rows = rows_full_of_ties(seed, "hamming")
    pairs = list(itertools.combinations(rows, 2))
    hamming = [((a != b) & (a != 0) & (b != 0)).sum() for a, b in pairs]
    assert distances(gs.Points(rows, metric="hamming", missing=0)) == hamming
    assert distances(gs.Points(rows, metric="hamming")) == [(a != b).sum() for a, b in pairs]
    for given_rows in (rows, rows != 0, scipy.sparse.coo_matrix(rows), pd.DataFrame(rows)):
        jaccard = distances(gs.Points(given_rows, metric="jaccard"))
        assert jaccard == pdist(rows != 0, "jaccard").tolist()
    places = np.random.default_rng(seed).uniform([-90, -180], [90, 360], (20, 2))
    expected = squareform(6371.0088 * haversine_distances(np.radians(places)), checks=False)
    assert distances(gs.Points(places, metric="haversine")) == pytest.approx(expected, rel=1e-9)


WITH_GAP = [[1, 2, 3], [1, None, 4], [5, 6, 4]]


@pytest.mark.parametrize(
    ("rows", "missing"),
    [
        (WITH_GAP, None),
        (np.array(WITH_GAP, float), None),
        (np.ma.masked_equal([[1, 2, 3], [1, 9, 4], [5, 6, 4]], 9), None),
        (np.array([[1, 2, 3], [1, -128, 127], [5, 6, 127]], np.int8), -128),
        (np.array([[1, 2, 2**62], [1, 0, 2**62 + 1], [5, 6, 2**62 + 1]]), [0, "-"]),
        ([[0.0, 2, 3], [-0.0, math.nan, 4], [5, 6, 4]], None),
        ([["a", 2, "c"], ["a", math.nan, "d"], ["b", 6, "d"]], None),
        (np.array([["a", "b", "c"], ["a", "LNF", "d"], ["e", "f", "d"]]), "LNF"),
        (["ACG", "ANT", "TGT"], "N-"),
        (pd.Series(["ACG", "A-T", "TGT"]), ["N", "-"]),
        (pl.DataFrame({"sequence": ["ACG", "A-T", "TGT"]}), "-"),
        (pd.DataFrame(WITH_GAP).astype("Int64"), None),
        (pd.DataFrame(WITH_GAP).astype("category"), None),
        (pd.DataFrame(WITH_GAP).astype("string"), None),
        (pl.DataFrame(WITH_GAP, orient="row"), None),
        (pa.table({"a": ["x", "x", "y"], "b": [True, None, False], "c": [3, 4, 4]}), None),
        (pd.DataFrame({"a": ["x", "x", "y"], "b": [2, -1, 6], "c": [3, 4, 4]}), "-1"),
        (pa.table({"profile": WITH_GAP}), None),
    ],
    ids=lambda value: type(value).__name__,
)
def test_kinds_of_profiles(rows, missing):
    points = pickle.loads(pickle.dumps(gs.Points(rows, metric="hamming", missing=missing)))
    assert distances(points) == [1, 3, 1]


@pytest.mark.parametrize("rows", [["A-", "AC"], pd.DataFrame({"a": [1, 2], "b": ["3", "LNF"]})])
def test_marks_that_count_as_categories_get_a_warning(rows):
    with pytest.warns(gs.GraphspineWarning, match="count as categories.*missing="):
        gs.Points(rows, metric="hamming")


@pytest.mark.parametrize("metric", METRICS)
def test_merging_joins_only_identical_rows(metric):
    rows = [[1, 0], [0, 2], [1, -0.0], [3, 0], [0, 2], [1, 0]]
    merged = gs.as_network(gs.Points(rows, list("abcdef"), metric=metric, merge=True)).nodes
    members = (
        [list("acdf"), list("be")] if metric == "jaccard" else [list("acf"), list("be"), ["d"]]
    )
    assert merged["members"].to_pylist() == members
    assert merged["count"].to_pylist() == list(map(len, members))
    assert merged["label"].to_pylist() == [each[0] for each in members]


def test_the_names_of_columns_say_which_is_the_latitude():
    table = pd.DataFrame({"size": [1, 2], "decimalLongitude": [0, 90], "decimalLatitude": [60, 60]})
    expected = distances(gs.Points([[60, 0], [60, 90]], metric="haversine"))
    assert distances(gs.Points(table, metric="haversine")) == expected
    table.columns = ["size", "x", "y"]
    assert distances(gs.Points(table, metric="haversine")) == expected


@pytest.mark.parametrize(
    ("rows", "metric", "message"),
    [
        ([[1, None], [2, 2], [None, 1]], "hamming", "'a' and 'c' have no column"),
        ([[1, 1], [None, None], [1, 2]], "hamming", r"\('b'\) has only missing"),
        (["AC", "AC", "A"], "hamming", "row 2 has 1 values"),
        ([[1, 0], [0, 0], [0, 1]], "jaccard", r"\('b'\) is all zeros"),
        (scipy.sparse.csr_array([[1], [1], [np.nan]]), "jaccard", r"\('c'\) has a missing"),
        ([[0, 0], [120, 30], [0, 0]], "haversine", r"\('b'\) has a latitude .* latitude first"),
        (np.ones((3, 3)), "haversine", "have 3 values"),
    ],
)
def test_rows_without_a_distance_are_named(rows, metric, message):
    with pytest.raises(gs.InputError, match=message):
        gs.pathfinder(gs.Points(rows, list("abc"), metric=metric))


def test_the_clusters_of_points_are_the_digits():
    vectors, digits = load_digits(return_X_y=True)
    assert adjusted_rand_score(digits, gs.communities(gs.Points(vectors))) > 0.8


def test_few_points_and_copies_have_sensible_clusters():
    assert gs.communities(gs.Points([[0], [1], [50], [51]])).tolist() == [0, 0, 1, 1]
    rows = np.random.default_rng(0).integers(2, size=(3000, 2))
    assert adjusted_rand_score(rows @ [1, 2], gs.communities(gs.Points(rows))) == 1


def test_more_points_than_could_list_their_pairs():
    points = gs.Points(np.arange(70_000)[:, None])
    assert gs.proximity.nearest_neighbors(points).number_of_edges() == 2 * 69_999
    assert gs.proximity.threshold(points, 2).number_of_edges() == 69_999 + 69_998
    assert gs.communities(points, within=1).max() == 0
    assert np.count_nonzero(np.diff(clusters := gs.communities(points))) == clusters.max()


def test_the_isolates_of_agona(data):
    points = gs.read(data / "observations/agona.profile.gz", metric="hamming")
    assert gs.pathfinder(points).number_of_edges() == 89
    assert sum(gs.minimum_spanning_forest(points).edges["weight"].to_pylist()) == 1229
    assert [gs.communities(points, within=d).max() + 1 for d in (2, 5, 10)] == [62, 42, 33]
