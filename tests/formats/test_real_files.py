"""Other people's files load with the contents that their sources list."""

import contextlib
import os
import sys
from collections import Counter

import igraph
import networkx as nx
import pytest

import graphspine as gs
from definition import triples
from graphspine.cli import main

# Nodes, edges, whether directed, and what reading warns of. In a file of arcs and edges, an
# edge counts as two arcs.
FILES = {
    "networks/USA-road-d.NY.gr.gz": (264346, 733846, True),
    "networks/USAir97.net": (332, 2126, False),
    "networks/USairport500.txt": (500, 5960, False),
    "networks/astro-ph.net.gz": (16706, 121251, False),
    "networks/ca-GrQc.txt.gz": (5242, 28980, False),
    "networks/celegansneural.gml": (297, 2359, True),
    "networks/celegansneural.net.gz": (297, 2359, True),
    "networks/cond-mat-2005.net.gz": (40421, 175693, False),
    "networks/ego-twitter-undirected.csv.gz": (81306, 1342310, False, "line 1 as a title"),
    "networks/facebook-like-messages.txt": (1899, 20296, False, "opposite directions"),
    "networks/netscience.net.gz": (1589, 2742, False),
    "networks/web-NotreDame.txt.gz": (325729, 1497134, True),
    "pajek/A95.NET": (36, 57, True),
    "pajek/Bales.mat": (20, 55 + 29, True),
    "pajek/Bales.net": (20, 55 + 29, True),
    "pajek/Chesapeake.paj": (39, 177, True),
    "pajek/ERDOS98.CLU": (5822, 0, False, "5823 values for 5822"),
    "pajek/ERDOS982.NET": (5822, 9505, False, "not UTF-8"),
    "pajek/GraphList.net": (12, 19 + 2 * 4, True),
    "pajek/GraphMat.net": (12, 26, True),
    "pajek/GraphSet.net": (12, 19 + 2 * 4, True),
    "pajek/KnokBur.paj": (10, 49, True, "passed over"),
    "pajek/KnokRat.vec": (10, 0, False),
    "pajek/LondonTube.net": (352, 3 + 2 * 462, True, "quote is not closed"),
    "pajek/Sampson.paj": (25, 322, True, "passed over"),
    "pajek/Stranke94.net": (10, 90 // 2, False),
    "pajek/StudentGov.clu": (11, 0, False),
    "pajek/StudentGov.net": (11, 41, True),
    "pajek/TableA11.net": (103, 146, True),
    "pajek/divorce.net": (59, 225, False),
    "pajek/igraph-links.net": (4, 7, True),
    # Of its 34 non-zero values, 9 are in a sixth column that no vertex owns. igraph also reads 25.
    "pajek/igraph-pajek_bip2.net": (15, 25, False, "last of each are ignored"),
    "pajek/igraph-utf8_with_bom.net": (10, 6, False),
    "pajek/orange-airtraffic.net": (517, 3117, False),
    "pajek/orange-davis.net": (32, 93, False),
    "proximity/assoc.prx.xlsx": (11, 42, True),
    "proximity/aviation.prx.txt": (22, 231, False),
    "proximity/bio.prx.xlsx": (25, 300, False),
    "proximity/diagnosis.prx.txt": (21, 210, False),
    "proximity/psy.prx.xlsx": (25, 300, False),
    "proximity/psycsv.prx.csv": (25, 300, False),
    "proximity/psyinf.prx.xlsx": (25, 299, False, "passed over 'nocolterms'"),
    "proximity/psyt.prx.xlsx": (25, 300, False),
    "proximity/statistics-journal-citations.csv": (47, 1466, True),
    "proximity/voting.csv": (15, 105, False),
    "networks/hep-th.net.gz": (27240, 342437, True),
    "vosviewer/Economics_journal_co-citation_map.txt": (232, 4344, False),
    # The same without its 232 loops.
    "vosviewer/Economics_journal_co-citation_network.json.gz": (232, 4344 - 232, False),
    "vosviewer/Scientometrics_term_co-occurrence_map.txt.gz": (1165, 110003, False),
}


@pytest.mark.parametrize("name", FILES)
def test_contents(data, tmp_path, name):
    nodes, edges, directed, *warning = FILES[name]
    expected = (
        pytest.warns(gs.GraphspineWarning, match=warning[0])
        if warning
        else contextlib.nullcontext()
    )
    with expected:
        net = gs.read(data / name)
    assert (net.number_of_nodes(), net.number_of_edges(), net.directed) == (nodes, edges, directed)
    if edges < 200_000:
        gs.write(net, tmp_path / "out.paj")
        back = gs.read(tmp_path / "out.paj")
        assert back.nodes.to_pylist() == net.nodes.to_pylist()
        assert back.edges.to_pylist() == net.edges.to_pylist()


@pytest.mark.parametrize(
    "names",
    [
        ["pajek/Bales.mat", "pajek/Bales.net"],
        ["pajek/GraphList.net", "pajek/GraphSet.net"],
        ["networks/celegansneural.gml", "networks/celegansneural.net.gz"],
        ["proximity/psy.prx.xlsx", "proximity/psyt.prx.xlsx", "proximity/psycsv.prx.csv"],
    ],
)
def test_twins(data, names):
    first, *others = (sorted(triples(gs.read(data / name))) for name in names)
    assert all(other == first for other in others)


def tally(edges, directed):
    """Edges between node numbers, in no order."""
    return Counter((u, v, w) if directed or u <= v else (v, u, w) for u, v, w in edges)


# NetworkX takes minutes over the large files, so they are left to GRAPHSPINE_LARGE=1.
MOST_EDGES = 10**7 if os.environ.get("GRAPHSPINE_LARGE") else 25_000


@pytest.mark.timeout(600)
@pytest.mark.filterwarnings("ignore::graphspine.GraphspineWarning")
@pytest.mark.parametrize("suffix", ["net", "graphml", "gexf"])
@pytest.mark.parametrize("name", [name for name in FILES if FILES[name][1] <= MOST_EDGES])
def test_networkx_and_igraph_open_what_is_written(data, tmp_path, name, suffix):
    net, path = gs.read(data / name), str(tmp_path / f"out.{suffix}")
    gs.write(net, path)
    source, target, weight = (column.to_pylist() for column in net.edges.columns[:3])
    if suffix == "net":  # which has the largest float in place of infinity
        weight = [min(w, sys.float_info.max) for w in weight]
    expected = tally(zip(source, target, weight, strict=True), net.directed)

    # NetworkX's Pajek reader knows a node only by its label, and so joins namesakes.
    if suffix != "net" or len(set(net.labels)) == len(net.labels):
        graph = (nx.read_pajek if suffix == "net" else getattr(nx, f"read_{suffix}"))(path)
        number = {node: i for i, node in enumerate(graph)}
        edges = ((number[u], number[v], w) for u, v, w in graph.edges(data="weight", default=1))
        assert (len(graph), graph.is_directed()) == (net.number_of_nodes(), net.directed)
        assert tally(edges, net.directed) == expected
    if suffix != "gexf":
        graph = igraph.Graph.Read(path)
        weights = graph.es["weight"] if net.weighted else [1] * graph.ecount()
        edges = ((*ends, w) for ends, w in zip(graph.get_edgelist(), weights, strict=True))
        assert (graph.vcount(), graph.is_directed()) == (net.number_of_nodes(), net.directed)
        assert tally(edges, net.directed) == expected


def test_pruning_a_vosviewer_map(data, tmp_path, capsys):
    path = data / "vosviewer/Scientometrics_term_co-occurrence_map.txt.gz"
    assert main(["prune", str(path), "--similarity", "-o", str(tmp_path / "out.net")]) == 0
    assert "keeps 1,633 of 110,003 edges" in capsys.readouterr().out
    pruned = gs.read(tmp_path / "out.net")
    assert (pruned.number_of_edges(), pruned.labels[:2]) == (1633, ["21st century", "ability"])


@pytest.mark.parametrize(
    "name",
    [
        "scopus-recent.csv.gz",
        "scopus-old.csv.gz",
        "openalex-recent.csv.gz",
        "wos-plain-50.txt.gz",
        "wos-tab-utf16.txt.gz",
        "example.ris.gz",
        "scopus.bib.gz",
    ],
)
def test_a_bibliographic_export_is_not_taken_for_a_network(data, name):
    with pytest.raises(gs.InputError, match="bibliographic export"):
        gs.read(data / "bibliography" / name)
