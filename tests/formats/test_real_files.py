"""Other people's files load with the contents that their sources list."""

import contextlib

import pytest

import graphspine as gs
from definition import triples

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
