"""Known answers on real networks that need no outside file: those that come with NetworkX.

Each count is checked twice. It is fixed here, and the edges are found again by the plain
definition or by another library.
"""

import math
from fractions import Fraction

import distanceclosure
import igraph
import networkx as nx
import pytest

import graphspine as gs
from definition import INF, best_costs, power
from graphspine.cli import main
from test_pruning import methods

GRAPHS = {"novel": nx.les_miserables_graph(), "club": nx.karate_club_graph()}
# The edges kept at each (r, q), with the weights as similarities.
COUNTS = {
    "novel": {(1, None): 163, (1, 2): 176, (2, None): 140, (INF, 3): 119, (INF, None): 118},
    "club": {(1, None): 70, (1, 2): 71, (2, None): 53, (INF, 3): 50, (INF, None): 48},
}


def pairs_of(graph):
    return set(map(frozenset, graph.edges))


def by_definition(graph, r, q):
    edges = [(u, v, Fraction(1, weight)) for u, v, weight in graph.edges(data="weight")]
    best = {node: best_costs(edges, node, r, q, directed=False) for node in graph}
    return {frozenset((u, v)) for u, v, distance in edges if best[u][v] >= power(distance, r)}


@pytest.mark.parametrize(("name", "r", "q"), [(n, *rq) for n in COUNTS for rq in COUNTS[n]])
def test_pathfinder_networks(name, r, q):
    graph = GRAPHS[name]
    expected = by_definition(graph, r, q)
    assert len(expected) == COUNTS[name][r, q]
    for method in methods(gs.as_network(graph), r, q):
        assert pairs_of(gs.pathfinder(graph, r, q, similarity=True, method=method)) == expected


@pytest.mark.parametrize(("name", "least", "greatest"), [("novel", 105, 366), ("club", 68, 120)])
def test_spanning_forests(name, least, greatest):
    graph = GRAPHS[name]
    assert nx.minimum_spanning_tree(graph).size("weight") == least
    assert nx.maximum_spanning_tree(graph).size("weight") == greatest
    assert gs.minimum_spanning_forest(graph).size("weight") == least
    assert gs.maximum_spanning_forest(graph).size("weight") == greatest


@pytest.mark.parametrize("name", GRAPHS)
def test_the_metric_backbone_keeps_every_shortest_path(name):
    def lengths(graph):
        found = nx.all_pairs_dijkstra_path_length(graph, weight=lambda u, v, e: 1 / e["weight"])
        return {(u, v): length for u, row in found for v, length in row.items()}

    backbone = gs.metric_backbone(GRAPHS[name], similarity=True)
    assert lengths(backbone) == pytest.approx(lengths(GRAPHS[name]), rel=1e-12)


def test_distortions_agree_with_distanceclosure():
    novel = GRAPHS["novel"]
    distances = nx.Graph((u, v, {"distance": 1 / w}) for u, v, w in novel.edges(data="weight"))
    _, theirs = distanceclosure.metric_backbone(distances, weight="distance", distortion=True)
    report = gs.edge_report(novel, 1, similarity=True, columns="distortion").to_pylist()
    ours = {frozenset((e["source"], e["target"])): e["distortion"] for e in report if not e["kept"]}
    assert len(ours) == 254 - 163
    assert ours == pytest.approx({frozenset(edge): value for edge, value in theirs.items()})


def test_figure_1_of_1989_from_a_file_to_other_readers(tmp_path):
    """The example of Schvaneveldt, Durso and Dearholt (1989), as a labelled matrix."""
    matrix, pruned = tmp_path / "figure.csv", tmp_path / "pruned.net"
    matrix.write_text(",a,b,c,d,e\na,0,1,3,2,3\nb,1,0,1,4,6\nc,3,1,0,5,5\nd,2,4,5,0,4\ne,3,6,5,4,0")
    for r, links in (("inf", "ab ad ae bc"), ("1", "ab ad ae bc ce de")):
        assert main(["prune", str(matrix), "--r", r, "-o", str(pruned)]) == 0
        assert pairs_of(nx.Graph(nx.read_pajek(pruned))) == set(map(frozenset, links.split()))
        assert igraph.Graph.Read_Pajek(str(pruned)).ecount() == len(links.split())


def test_the_southern_women_share_events_as_in_networkx():
    events = nx.davis_southern_women_graph()
    expected = nx.bipartite.weighted_projected_graph(events, events.graph["top"])
    women = gs.cooccurrence(events, mode=1, measure="count").to_networkx()
    assert (len(women), women.number_of_edges()) == (18, 139)
    assert all(women[u][v]["weight"] == shared for u, v, shared in expected.edges(data="weight"))


def test_the_florentine_families_are_weighted_as_in_networkx():
    families = nx.florentine_families_graph()
    weighted = gs.weighting.adamic_adar(families)
    for u, v, score in nx.adamic_adar_index(families, families.edges):
        assert weighted[u][v]["weight"] == pytest.approx(score)
    # Their one shared neighbour, the Ridolfi, married into three families.
    assert weighted["Medici"]["Tornabuoni"]["weight"] == pytest.approx(1 / math.log(3))
