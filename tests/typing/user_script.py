"""A user's script, for mypy. Each `type: ignore` marks a mistake that mypy must report."""

from pathlib import Path
from typing import assert_type

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from numpy.typing import NDArray

import graphspine as gs


def the_kind_that_goes_in_comes_out(
    net: gs.Network,
    old: gs.orange.Network,
    matrix: NDArray[np.int64],
    frame: pl.DataFrame,
    lazy: pl.LazyFrame,
    table: gs.EdgeTable,
) -> None:
    assert_type(gs.pathfinder(net), gs.Network)
    assert_type(gs.pathfinder(old, 1, 2), gs.orange.Network)
    assert_type(gs.pathfinder(matrix, r=2, method="floyd"), NDArray[np.int64])
    assert_type(gs.pathfinder(table, method="graphray"), gs.EdgeTable)
    assert_type(gs.metric_backbone(frame, order=1), pl.DataFrame)
    assert_type(gs.ultrametric_backbone(lazy, similarity="neglog"), pl.LazyFrame)
    assert_type(gs.minimum_spanning_forest(frame, method="ghs"), pl.DataFrame)
    assert_type(gs.maximum_spanning_forest(matrix), NDArray[np.int64])
    assert_type(gs.weighting.jaccard(frame), pl.DataFrame)
    assert_type(gs.weighting.adamic_adar(lazy), pl.LazyFrame)
    assert_type(gs.proximity.threshold(matrix, 2), NDArray[np.int64])
    assert_type(old.largest_component(), gs.orange.Network)


def a_path_or_an_answer_gives_a_network(answer: gs.Connection) -> None:
    assert_type(gs.pathfinder("a.net"), gs.Network)
    assert_type(gs.pathfinder(answer), gs.Network)
    assert_type(gs.metric_backbone(Path("a.net")), gs.Network)
    assert_type(gs.ultrametric_backbone("a.net"), gs.Network)
    assert_type(gs.minimum_spanning_forest("a.net"), gs.Network)
    assert_type(gs.maximum_spanning_forest(Path("a.net")), gs.Network)
    assert_type(gs.weighting.jaccard("a.net"), gs.Network)
    assert_type(gs.weighting.adamic_adar("a.net"), gs.Network)
    assert_type(gs.proximity.threshold("a.net", links=3), gs.Network)


def other_results(net: gs.Network) -> None:
    assert_type(gs.read("a.net"), gs.Network)
    assert_type(gs.connect(net, ["a", "b"]).total_weight, float)
    assert_type(gs.explain(net, "a", "b").kept, bool)
    assert_type(gs.DynamicBackbone(net, rtol=0).add_edge("a", "b", 1), gs.Change)
    assert_type(gs.layout(net), NDArray[np.float64])
    assert_type(gs.draw(net), Figure)
    assert_type(gs.explore(net, "map.html"), None)
    assert_type(gs.explore(net).network, gs.Network)


def a_method_must_be_one_of_the_functions_own(net: gs.Network) -> None:
    gs.pathfinder(net, method="flyod")  # type: ignore[call-overload]
    gs.minimum_spanning_forest(net, method="floyd")  # type: ignore[call-overload]
    gs.edge_report(net, method="ghs")  # type: ignore[arg-type]
    gs.sweep(net, [1, 2], method="graphray")  # type: ignore[arg-type]
    gs.k_shortest_paths(net, "a", "b", method="pairwise")  # type: ignore[arg-type]
    gs.connect(net, ["a", "b"], method="yen")  # type: ignore[arg-type]
    gs.layout(net, method="spring")  # type: ignore[arg-type]


def only_the_options_that_a_function_takes(net: gs.Network) -> None:
    gs.pathfinder(net, ordinal=True)  # type: ignore[call-overload]
    gs.pathfinder(net, similarity="inverted")  # type: ignore[call-overload]
    gs.pathfinder(net, cluster="host:1")  # type: ignore[call-overload]
    gs.minimum_spanning_forest(net, rtol=0)  # type: ignore[call-overload]
    gs.explain(net, "a", "b", method="auto")  # type: ignore[call-arg]
    gs.layout(net, rtol=0)  # type: ignore[call-arg]
    gs.as_network(net, rtol=0)  # type: ignore[call-arg]
    gs.generate.rmat(4, weight=None)  # type: ignore[call-arg]
