"""Communities, compared with igraph's."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graphspine as gs
from definition import INF, network

SQUARE = "ab {0}, cd {0}, bc {1}, ad {1}"


def assert_as_good_as_igraph(net, resolution=1):
    graph = net.to_igraph()
    weights = net.edges["weight"].to_numpy()
    weights = np.minimum(weights, weights[np.isfinite(weights)].max()).tolist()
    random.seed(0)
    theirs = graph.community_leiden("modularity", weights, resolution, n_iterations=-1).membership
    ours = gs.communities(net, resolution=resolution)
    quality = [graph.modularity(list(each), weights, resolution) for each in (ours, theirs)]
    assert quality[0] >= 0.99 * quality[1]
    inside = [edge.index for edge in graph.es if ours[edge.source] == ours[edge.target]]
    parts = graph.subgraph_edges(inside, delete_vertices=False).connected_components()
    assert len(parts) == ours.max() + 1
    assert (np.diff(np.bincount(ours)) <= 0).all()


@pytest.mark.parametrize("resolution", [0.5, 1, 3])
def test_built_in_graphs(resolution):
    for graph in (nx.les_miserables_graph(), nx.karate_club_graph(), gs.generate.rmat(11, 8)):
        assert_as_good_as_igraph(gs.as_network(graph), resolution)


@pytest.mark.parametrize(
    "file",
    [
        "networks/netscience.net.gz",
        "networks/cond-mat-2005.net.gz",
        "networks/astro-ph.net.gz",
        "networks/USAir97.net",
        "networks/celegansneural.gml",
        "proximity/statistics-journal-citations.csv",
        "vosviewer/Economics_journal_co-citation_map.txt",
        "vosviewer/Scientometrics_term_co-occurrence_map.txt.gz",
    ],
)
def test_real_networks(data, file):
    assert_as_good_as_igraph(gs.read(data / file).to_undirected("sum"))


@pytest.mark.parametrize(
    ("close", "far", "how"),
    [
        (9, 1, {}),
        (9, 1, {"similarity": True}),
        (INF, 0, {}),
        (1, 9, {"similarity": False}),
        (0, INF, {"similarity": False}),
        (-5, 2, {"similarity": False}),
        (0.3, -0.9, {"similarity": "correlation"}),
        (-0.9, 0.1, {"similarity": "abs_correlation"}),
        (-1, -3, {"similarity": "reflect"}),
    ],
)
def test_close_nodes_go_together(close, far, how):
    assert gs.communities(network(SQUARE.format(close, far)), **how).tolist() == [0, 0, 1, 1]


def test_weights_that_are_named_distances_count_as_such(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,distance\na,b,1\nb,c,9\nc,d,1\nd,a,9\n")
    assert gs.communities(tmp_path / "a.csv").tolist() == [0, 0, 1, 1]


def test_seeds_and_odd_graphs():
    ring = nx.cycle_graph(300)
    first, again, other = (gs.communities(ring, seed=seed).tolist() for seed in (1, 1, 2))
    assert first == again != other
    assert gs.communities(nx.Graph()).tolist() == []
    assert gs.communities(nx.empty_graph(2)).tolist() == [0, 1]


def test_errors():
    with pytest.raises(gs.InputError, match=r"'b' – 'c'.*negative.*correlation"):
        gs.communities(network("ab 1, bc -1"))
    with pytest.raises(gs.InputError, match="resolution must be finite and at least 0, not -1"):
        gs.communities(network("ab 1"), resolution=-1)


@pytest.mark.parametrize(
    "labelled",
    [
        lambda ends: ends + 1,
        lambda ends: ends * -(10**12),
        lambda ends: pd.Categorical.from_codes(ends, [*"ecafbd", "unused"]),
    ],
    ids=["from 1", "sparse", "categories"],
)
def test_an_edge_table_gives_them_in_the_order_of_its_labels(labelled):
    source, target = np.array([[5, 1, 3, 0, 2, 4], [1, 3, 5, 2, 4, 0]])
    table = pd.DataFrame({"source": labelled(source), "target": labelled(target), "weight": 1})
    found = dict(zip(gs.as_network(table).labels, gs.communities(table), strict=True))
    assert [found[label] for label in table["source"]] in ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0])
