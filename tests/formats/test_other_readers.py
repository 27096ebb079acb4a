"""DIMACS, Matrix Market, proximity files and markup."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import graphspine as gs
from definition import triples

PRX = "DATA: x\n{}\n3 terms\n\n0 min\n9 max\n{}\n"
MARKET = "%%MatrixMarket matrix coordinate real {}\n% note\n{}\n"


@pytest.mark.parametrize(
    ("kind", "body", "weights", "directed"),
    [
        ("distance", "lower triangle\n0\n4 5", [0, 4, 5], False),
        ("Dissimilarity", "upper\n3 4,5\n99", [3, 4.5], False),
        ("similarities", "matrix\n9,8,7\n8,9,1\n7,1,9", [1, 2, 8], False),
        ("distance", "matrix\n0 1 -1\n2 0 10\n10 10 0", [1, 2], True),
        ("distance", "list\n2 pairs\nsymmetric\n1 2 3\n3 1 4", [3, 4], False),
        ("distance", "list\n1 pair\nnonsymmetric\n2 1 3", [3], True),
        ("distance", "coordinates\n2 dimensions\nEuclidean\n0 0\n3 0\n0 4", [3, 4, 5], False),
        ("distance", "coordinates\n2\ncity block\n0 0\n3 0\n0 4", [3, 4, 7], False),
    ],
)
def test_prx(read, tmp_path, kind, body, weights, directed):
    (tmp_path / "a.trm.txt").write_text("one thing \ntwo\n007\n\n")
    net = read("a.prx.txt", PRX.format(kind, body))
    assert (net.labels, net.directed) == (["one thing", "two", "007"], directed)
    assert [w for *_, w in triples(net)] == weights


def test_numbered_formats(read):
    road = read("a.gr", "c note\np sp 3 2\nc more\na 1 2 7\nc between\na 2 1 8\n")
    assert (road.labels, road.directed, triples(road)) == ([1, 2, 3], True, [(1, 2, 7), (2, 1, 8)])
    for symmetry, expected in (("symmetric", [(1, 2, 0.5)]), ("general", [(2, 1, 0.5)])):
        net = read("a.mtx", MARKET.format(symmetry, "3 3 1\n2 1 0.5"))
        assert (triples(net), net.directed) == (expected, symmetry == "general")


def test_gml_with_repeated_arcs(read):
    edge = "edge [ source 0 target 1 value %d ]\n"
    net = read(
        "a.gml", f'graph [ directed 1 node [ id 0 label "x" ] node [ id 1 ]\n{edge % 2}{edge % 3} ]'
    )
    assert (triples(net), net.directed) == ([("x", "1", 2), ("x", "1", 3)], True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-2"])
def test_graphml_encodings_and_defaults(read, encoding):
    text = f"""<?xml version="1.0" encoding="{encoding}"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="Weight" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected"><node id="Kočar"/><node id="b"/><edge source="Kočar" target="b"/>
</graph></graphml>"""
    assert triples(read("a.graphml", text.encode(encoding))) == [("Kočar", "b", 2)]


def test_parquet_from_elsewhere(tmp_path):
    pq.write_table(pa.table({"src": [2**40], "dst": [5], "cost": [1.5]}), tmp_path / "a.parquet")
    assert triples(gs.pathfinder(tmp_path / "a.parquet")) == [(2**40, 5, 1.5)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.prx", PRX.format("distance", "lower\n1\n2"), "line 9: expected 3 values, found 2"),
        ("a.prx", PRX.format("distance", "lower\n1\n2 x"), "line 9: 'x' is not a number"),
        ("a.prx", PRX.format("distance", "spiral"), "line 7: the shape"),
        ("a.prx", "data\ndistance\n5000000000\n", "line 3.*max_nodes="),
        ("a.gr", "p sp 2 1\na 1 3 1\n", "line 2: there is no node 3"),
        ("a.gr", "p sp 2 2\na 1 2 1\n", "line 1: it announces 2 links"),
        ("a.gr", "p sp 5000000000 0\n", "line 1.*max_nodes="),
        ("a.mtx", MARKET.format("general", "2 2 1\n1 3 1"), "line 4"),
        ("a.mtx", MARKET.format("general", "2 2 9000000000\n1 2 1"), "announces"),
        ("a.mtx", MARKET.format("general", "2000000000 2000000000 1\n1 2 1"), "max_nodes="),
        ("a.graphml", "<graphml>\n<graph>\n</graphml>", "line 3"),
        ("a.gml", "graph [\nnode [ id 1 @ ] ]", "line 2"),
        ("a.parquet", "PAR1 no", "not readable as Parquet"),
        ("a.xlsx", "text", "workbook cannot be read"),
    ],
)
def test_errors(read, name, text, message):
    with pytest.raises(gs.InputError, match=message):
        read(name, text)
