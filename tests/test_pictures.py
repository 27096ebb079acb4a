"""Layouts, figures and notebook summaries."""

import itertools

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.collections import LineCollection
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial.distance import cdist

import graphspine as gs
from definition import edge_lists, from_triples, network
from graphspine.cli import main

METHODS = ["stress", "forceatlas2"]


def stress(net, points):
    """The mean squared relative error of the hop counts, at the best scale."""
    hops = shortest_path(net.to_scipy(), unweighted=True, indices=range(0, len(points), 7))
    ratio = cdist(points[::7], points)[hops > 0] / hops[hops > 0]
    return 1 - ratio.mean() ** 2 / (ratio**2).mean()


@pytest.mark.parametrize("side", [12, 40])  # all pairs, and pivots
def test_stress_unfolds_a_grid(side):
    net = gs.as_network(nx.grid_2d_graph(side, side))
    perfect = stress(net, np.array(net.labels, float))
    assert stress(net, gs.layout(net)) < 1.1 * perfect


def test_stress_is_as_good_as_kamada_kawai():
    graph = gs.pathfinder(nx.les_miserables_graph(), similarity=True)
    theirs = np.array(list(nx.kamada_kawai_layout(graph, weight=None).values()))
    assert stress(gs.as_network(graph), gs.layout(graph)) < 1.02 * stress(
        gs.as_network(graph), theirs
    )


def test_forceatlas_parts_communities():
    points = gs.layout(nx.planted_partition_graph(4, 50, 0.3, 0.005, seed=1), method="forceatlas2")
    centers = points.reshape(4, 50, 2).mean(axis=1)
    assert (cdist(points, centers).argmin(axis=1) == np.repeat(range(4), 50)).mean() > 0.98


@pytest.mark.parametrize("method", METHODS)
def test_seeded(method):
    net = gs.generate.watts_strogatz(1200, 4, 0.02)
    one, many, other = (
        gs.layout(net, method=method, seed=s, threads=t) for s, t in ((1, 1), (1, 3), (2, 1))
    )
    assert (one == many).all()
    assert (one != other).any()


@settings(max_examples=50)
@given(edge_lists, st.sampled_from(METHODS))
def test_components_do_not_overlap(edges, method):
    net = from_triples([(u, v, 1) for u, v, _ in edges[:9]], nodes=range(12))
    points, (count, part) = gs.layout(net, method=method), connected_components(net.to_scipy())
    assert np.isfinite(points).all()
    for a, b in itertools.combinations((points[part == i] for i in range(count)), 2):
        assert (a.max(axis=0) < b.min(axis=0)).any() or (b.max(axis=0) < a.min(axis=0)).any()


def test_stored_coordinates(tmp_path):
    (tmp_path / "a.net").write_text("*Vertices 2\n1 a 0.1 0.2\n2 b 0.3 0.9\n*Edges\n1 2\n")
    assert gs.layout(tmp_path / "a.net").tolist() == [[0.1, 0.2], [0.3, 0.9]]
    assert np.linalg.norm(
        np.subtract(*gs.layout(tmp_path / "a.net", method="stress"))
    ) == pytest.approx(1)


def test_figure():
    graph = nx.les_miserables_graph()
    nx.set_node_attributes(graph, {node: node[0] < "M" for node in graph}, "early")
    pruned = gs.pathfinder(graph, similarity=True)
    before, after = gs.draw(
        pruned, original=graph, similarity=True, color="early", labels=True
    ).axes
    lines = [
        [len(c.get_segments()) for c in a.collections if isinstance(c, LineCollection)]
        for a in (before, after)
    ]
    assert lines == [[254], [118 - 76, 76]]
    boxes = [text.get_window_extent() for text in after.texts]
    assert after.texts[0].get_text() == "Valjean"
    assert len(boxes) > 40
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert [text.get_text() for text in after.get_legend().get_texts()][2:] == [
        "early False",
        "early True",
    ]


def test_closer_links_are_wider():
    for similarity in (None, True):
        (lines, _) = gs.draw(network("ab 1, bc 5"), similarity=similarity).axes[0].collections
        light, heavy = lines.get_linewidths()
        assert (heavy > light) == bool(similarity)


def test_odd_graphs_and_connections(tmp_path):
    found = gs.k_shortest_paths(nx.les_miserables_graph(), "Napoleon", "Cosette", 3, context=True)
    for graph in (found, nx.Graph(), nx.empty_graph(1), nx.DiGraph([(r"$\oops$", "a\nb"), (1, 1)])):
        assert gs.draw(graph)._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(gs.InputError, match="no node attribute 'age'"):
        gs.draw(found, color="age")
    with pytest.raises(gs.InputError, match=r"\.svg"):
        gs.draw(found, tmp_path / "map.doc")


@pytest.mark.parametrize(
    ("suffix", "opening"),
    [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF"), ("html", b"<!doctype")],
)
def test_command(tmp_path, suffix, opening):
    gs.write(nx.karate_club_graph(), tmp_path / "a.net")
    assert (
        main(
            [
                "draw",
                str(tmp_path / "a.net"),
                "--similarity",
                "--color",
                "club",
                "-o",
                str(tmp_path / f"a.{suffix}"),
            ]
        )
        == 0
    )
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(opening)


def test_summaries_escape_labels():
    net = gs.Network(
        pa.table({"label": ["<b>", "x"], "<i>": [1, 2]}),
        pa.table({"source": [0] * 9, "target": [1] * 9}),
    )
    for html, fact in (
        (net._repr_html_(), "and 3 more"),
        (gs.connect(net, ["x", "<b>"])._repr_html_(), "total weight 1"),
    ):
        assert "&lt;b&gt;" in html
        assert "<i>" not in html
        assert fact in html
