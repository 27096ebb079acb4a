"""`Network.with_nodes` and `Network.subgraph`."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import graphspine as gs
from definition import network, triples

NET = network("ab 1, bc 2, ca 3")


@pytest.mark.parametrize(
    "values",
    [
        [5, None, 7],
        pa.array([5, None, 7]),
        pl.Series([5, None, 7]),
        np.ma.array([5, 0, 7], mask=[0, 1, 0]),
        {"c": 7, "a": 5},
        pd.Series([7, None, 5, 9], index=list("cbaz"), dtype="Int64"),
        pd.Series([7, None, 5], index=list("cba"), dtype="category"),
    ],
    ids=lambda values: type(values).__name__,
)
def test_values_reach_their_nodes(values):
    changed = NET.with_nodes(age=values)
    assert changed.nodes["age"].to_pylist() == [5, None, 7]
    assert triples(changed) == triples(NET)
    assert NET.nodes.column_names == ["label"]


def test_a_series_goes_by_its_index_even_if_that_is_of_numbers():
    net = gs.Network.from_edges([2, 1], [1, 0], nodes=[2, 1, 0])
    assert net.with_nodes(x=pd.Series(list("abc"))).nodes["x"].to_pylist() == list("cba")
    as_text = gs.Network.from_edges(["1"], ["0"])
    assert as_text.with_nodes(x={0: "a", 1: "b"}).nodes["x"].to_pylist() == list("ba")


def test_values_are_copied_and_objects_kept():
    ages = np.array([1, 2, 3])
    changed = NET.with_nodes(age=ages, pair={"a": (1, 2)}, label={"b": "B"})
    ages[0] = 9
    assert dict(changed.to_networkx().nodes(data=True)) == {
        "a": {"age": 1, "pair": (1, 2)},
        "B": {"age": 2},
        "c": {"age": 3},
    }


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, 2], "age has 2 values for 3 nodes"),
        ("abc", "not a str"),
        (7, "age must be an array"),
        (pd.Series([1, 2, 3]), "no label in age is that of a node.*as an array"),
        (pd.Series([1, 2], index=["a", "a"]), "two values for 'a'"),
    ],
)
def test_bad_values(values, message):
    with pytest.raises(gs.InputError, match=message):
        NET.with_nodes(age=values)


def test_a_label_that_may_be_misspelt_is_named():
    with pytest.warns(gs.GraphspineWarning, match="no value for 1 node, such as 'c'.*'C'"):
        NET.with_nodes(age={"a": 1, "b": 2, "C": 3})


@pytest.mark.parametrize(
    "nodes",
    [
        ["c", "a", "c"],
        {"a", "c"},
        {"a": True, "b": False, "c": True},
        pl.Series([True, None, True]),
        np.array([True, False, True]),
        pd.Series([True, True, False], index=list("cab")),
        pd.Series(["a", "c"]),
        pa.array(["a", "c"]),
        pl.Series([True, False, True]),
    ],
    ids=lambda nodes: type(nodes).__name__,
)
def test_subgraph(nodes):
    similar = gs.pathfinder(NET.with_nodes(age=[1, 2, 3]), similarity=True)
    part = similar.subgraph(nodes)
    assert part.nodes.to_pydict() == {"label": ["a", "c"], "age": [1, 3]}
    assert (triples(part), part.similarity) == (triples(network("ca 3")), "inverse")


def test_bad_subgraphs():
    assert NET.subgraph([]).number_of_nodes() == 0
    for nodes, message in ((["a", "x"], "no node 'x'"), ("a", "a list"), ([True], "1 value for 3")):
        with pytest.raises(gs.InputError, match=message):
            NET.subgraph(nodes)


def test_a_shared_label_means_every_node_that_has_it():
    net = NET.with_nodes(label=["Li", "Wu", "Li"])
    assert net.subgraph(["Li"]).labels == ["Li", "Li"]
    assert net.subgraph(["Li (2)"]).labels == ["Li"]
    for values, expected in (
        ({"Li": 1}, [1, None, 1]),
        ({"Li": 1, "Li (2)": 2}, [1, None, 2]),
        (pd.Series([1, 2, 3], index=net.labels), [1, 2, 3]),
    ):
        assert net.with_nodes(x=values).nodes["x"].to_pylist() == expected


def test_zeros_and_ones_may_be_meant_as_a_mask():
    with pytest.warns(gs.GraphspineWarning, match="taken as labels"):
        assert gs.Network.from_edges([0, 1], [1, 2]).subgraph([0, 1, 1]).labels == [0, 1]
