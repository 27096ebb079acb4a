"""UCINET DL, SIF, GDF, lists, KONECT, VOSviewer, folders, and formats that are only recognised."""

import json
import subprocess
import sys
import zipfile

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.io
import scipy.sparse

import graphspine as gs
from definition import network, triples
from graphspine.cli import main

TRIANGLE = [("a", "b", 1), ("a", "c", 2.5), ("b", "c", 3)]


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        ("DL N = 3\nlabels:\na,b,c\nData:\n0 1 2.5\n1 0 3\n2.5 3 0", False),
        (
            "dl n 3, format fullmatrix labels embedded data:\na b c\na 0 1 2.5 c 2.5\n3 0 b 1 0 3",
            False,
        ),
        (
            'DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL ABSENT\nROW LABELS:\n"a"\n"b"\n"c"\n'
            'COLUMN LABELS:\n"a"\n"b"\n"c"\nDATA:\n1 2.5\n1 3\n2.5 3',
            False,
        ),
        ("dl n=3 format=lowerhalf labels: a b c data:\n0\n1 0\n2.5 3 0", False),
        ("dl n=3 format=upperhalf diagonal=absent labels: a b c data:\n1 2.5\n3", False),
        ("dl n=3 format=edgelist1 labels: a b c data:\n1 2\n1 3 2.5\n2 3 3\n3 1 0", True),
        (
            "dl n=3\r\nformat=edgelist1\r\nlabels embedded:\r\ndata:\r\na b 1\r\na c 2.5\r\nb c 3",
            True,
        ),
    ],
    ids=range(7),
)
def test_dl(read, text, directed):
    net = read("a.txt", text)
    assert (triples(net), net.directed) == (TRIANGLE, directed)


@pytest.mark.parametrize(
    "body",
    [
        "row labels: p q col labels: x y z data:\n1 1 0\n0 0 1",
        "labels embedded data:\nx y z\np 1 1 0\nq 0 0 1",
        "format=nodelist2 labels embedded data:\np x y\nq z",
        "format=edgelist2 row labels: p q column labels: x y z data:\n1 1\n1 2\n2 3",
    ],
)
def test_dl_of_two_modes(read, body):
    net = read("a.dl", f"dl nr=2, nc=3 {body}")
    assert triples(net) == [("p", "x", 1), ("p", "y", 1), ("q", "z", 1)]
    assert (net.nodes["mode"].to_pylist(), net.directed) == ([1, 1, 2, 2, 2], False)


def test_dl_with_several_matrices(read):
    text = "dl n=2 nm=2 matrix labels: likes knows data:\n0 1\n0 0\n0 2\n2 0"
    net = read("a.dl", text)
    assert triples(net) == [("1", "2", 1), ("1", "2", 2), ("2", "1", 2)]
    assert net.edges["relation"].to_pylist() == ["likes", "knows", "knows"]
    assert triples(read("a.dl", text, relation="knows")) == [("1", "2", 2)]


def test_sif(read):
    net = read("a.sif", "New York\troad\tBoston\tAlbany\nlone\n")
    assert net.labels == ["New York", "Boston", "Albany", "lone"]
    assert net.edges["interaction"].to_pylist() == ["road", "road"]
    assert triples(read("a.sif", "1 pp 2\n2 pd 3")) == [("1", "2", 1), ("2", "3", 1)]


def test_gdf(read):
    net = read(
        "a.txt",
        "nodedef> name VARCHAR,label VARCHAR,x DOUBLE,color VARCHAR,size INT default 4\n"
        "s1,\"Ash, red\",1.5,'255,136,0',2\ns2,O'Neil,2,,\n"
        "edgedef> node1,node2,weight DOUBLE,directed BOOLEAN\ns1,s2,1e-05,true\ns2,s2,3,false\n",
    )
    assert triples(net) == [("Ash, red", "O'Neil", 1e-5), ("O'Neil", "O'Neil", 3)]
    assert net.nodes.drop_columns("label").to_pydict() == {
        "id": ["s1", "s2"], "x": [1.5, 2], "color": ["#ff8800", None], "size": [2, 4],
    }  # fmt: skip
    assert net.directed


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_s_lists(tmp_path, delimiter):
    graph = nx.complete_graph("abcd")
    nx.write_adjlist(graph, tmp_path / "a.txt", delimiter=delimiter)
    assert [edge[:2] for edge in triples(gs.read(tmp_path / "a.txt"))] == list(graph.edges)
    for weight, (*_, data) in zip(
        [1, np.float64(2.5), np.inf, 1e-5, -3, 4], graph.edges(data=True), strict=True
    ):
        data.update(weight=weight, **({"note": "x, {y}"} if weight == 4 else {}))
    nx.write_edgelist(graph, tmp_path / "a.txt", delimiter=delimiter)
    assert list(gs.read(tmp_path / "a.txt").to_networkx().edges(data=True)) == list(
        graph.edges(data=True)
    )


def test_an_adjacency_list_that_gives_each_edge_twice(read):
    text = "a: b c\nb: a\nc: a\nd:\n"
    assert triples(read("a.adjlist", text)) == [("a", "b", 1), ("a", "c", 1)]
    net = read("a.adjlist", text, directed=True)
    assert (net.number_of_edges(), net.labels) == (4, list("abcd"))


def test_konect_s_two_modes_stay_apart(read):
    net = read("out.x", "% bip positive\n% 3 2 2\n1 1 5 99\n1 2 1 99\n2 1 2 99\n")
    assert net.nodes.to_pydict() == {"label": ["1", "1", "2", "2"], "mode": [1, 2, 2, 1]}
    assert gs.cooccurrence(net).number_of_edges() == 1


@pytest.mark.parametrize("count", [2, 4])
def test_dimacs_colouring(read, count):
    net = read("a.txt", f"c FILE: x\np edge 4 {count}\ne 1 2\ne 2 3\n")
    assert (triples(net), net.number_of_nodes(), net.directed) == ([(1, 2, 1), (2, 3, 1)], 4, False)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(tmp_path, dense, symmetry):
    lower = np.tril(np.random.default_rng(0).integers(0, 4, (6, 6)) / 3, -1)
    matrix = lower + {"general": 2, "symmetric": 1, "skew-symmetric": -1}[symmetry] * lower.T
    scipy.io.mmwrite(
        tmp_path / "a.mtx", matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry
    )
    assert gs.read(tmp_path / "a.mtx").to_numpy() == pytest.approx(matrix)


def test_fortran_s_exponents(read):
    banner = "%%MatrixMarket matrix coordinate real symmetric\n"
    assert triples(read("a.mtx", f"{banner} 2  2 1\n  2 1  1.5D+02\n")) == [(1, 2, 150)]
    assert triples(read("a.txt", "a b 1.5D+02\n")) == [("a", "b", 150)]


def test_pajek_as_other_programs_write_it(read):
    net = read(
        "a.txt",
        '# made by hand\n*Vertices\n1 "a" ic Red 0.1 0.2 # first\n*Edges\n# links\n1 3 yes\n'
        "1 2 no\n",
    )
    assert (net.labels, net.edges["l"].to_pylist()) == (["a", "2", "3"], ["yes", "no"])
    assert net.nodes.to_pylist()[0] == {"label": "a", "x": 0.1, "y": 0.2, "ic": "Red"}
    with pytest.warns(gs.GraphspineWarning, match=r"line 1: passed over \*Origin"):
        assert read("a.net", "*Origin survey\n*Vertices 2\n").number_of_nodes() == 2


MAP = (
    "id\tlabel\tx\ty\tcluster\tweight<Links>\n5\tash\t-0.5\t1\t2\t2\n7\telm\t0.25\t0\t1\t1\n"
    "9\tfir\t1\t1\t1\t1\n"
)
LINKS = "5\t7\t3\n5\t9\t1.5\n"


def test_a_vosviewer_map_finds_its_network(tmp_path):
    (tmp_path / "trees_map.txt").write_text(MAP)
    with pytest.raises(gs.InputError, match=r"'trees_network\.txt'.*network="):
        gs.read(tmp_path / "trees_map.txt")
    (tmp_path / "other.txt").write_text("5,0,3,1.5\n7,3,0,0\n9,1.5,0,0\n")
    named = gs.read(tmp_path / "trees_map.txt", network="other.txt")
    (tmp_path / "trees_network.txt").write_text(LINKS)
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("map.txt", MAP)
        archive.writestr("net.txt", LINKS)
    for net in (named, gs.read(tmp_path / "trees_map.txt"), gs.read(tmp_path / "both.zip")):
        assert (triples(net), net.similarity) == (
            [("ash", "elm", 3), ("ash", "fir", 1.5)],
            "inverse",
        )
        assert net.nodes.to_pylist()[0] == {
            "label": "ash",
            "id": "5",
            "x": -0.5,
            "y": 1,
            "cluster": 2,
            "weight<Links>": 2,
        }


def test_vosviewer_s_json(tmp_path):
    item = {
        "id": 1,
        "label": "ash",
        "x": 0.5,
        "y": 1.0,
        "cluster": 2,
        "weights": {"Links": 1},
        "scores": {"Year": 2001.5},
    }
    content = {
        "items": [item, {"id": 2, "label": "elm", "x": 0.0, "y": 0.0, "weights": {"Links": 1}}],
        "links": [{"source_id": 1, "target_id": 2, "strength": 3}],
    }
    document = {"network": content, "info": {"title": "Trees"}}
    (tmp_path / "a.json").write_text(json.dumps(document))
    net = gs.read(tmp_path / "a.json")
    assert (triples(net), net.similarity) == ([("ash", "elm", 3)], "inverse")
    gs.write(net, tmp_path / "b.json")
    assert json.loads((tmp_path / "b.json").read_text()) == document
    with pytest.raises(gs.InputError, match="not negative"):
        gs.write(network("ab -1"), tmp_path / "b.json")


def test_a_folder_of_parquet_files(tmp_path):
    table = pa.table(
        {"src": [1, 2, 3], "dst": [2, 3, 4], "cost": [1.0, 2, 3], "year": [1999, 2000, 2000]}
    )
    pq.write_to_dataset(table, tmp_path, partition_cols=["year"])
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / "year=1999" / ".part.crc").write_text("x")
    net = gs.read(tmp_path)
    assert (triples(net), net.edges["year"].to_pylist()) == (
        [(1, 2, 1), (2, 3, 2), (3, 4, 3)],
        [1999, 2000, 2000],
    )
    (tmp_path / "year=2000" / "cut.parquet").write_bytes(b"PAR1 and no more")
    with pytest.raises(gs.InputError, match=r"cut\.parquet.*not readable"):
        gs.read(tmp_path)


def test_standard_input_and_output():
    def run(arguments, given):
        command = [sys.executable, "-m", "graphspine", "prune", "-", "-o", "-", *arguments]
        done = subprocess.run(command, input=given, capture_output=True, timeout=60, check=True)
        assert b"keeps 2 of" in done.stderr
        return done.stdout

    parquet = run(["--to", "parquet"], b"a b 1\nb c 2\na c 3\n")
    assert run([], parquet) == b'"source","target","weight"\n"a","b",1\n"b","c",2\n'


def test_info_says_what_was_inferred(tmp_path, capsys):
    (tmp_path / "a.txt").write_text("Trips\nFrom;To;Count;Mode\na;b;2;bus\n")
    assert main(["info", "--verbose", str(tmp_path / "a.txt")]) == 0
    assert dict(
        line.strip().split(": ", 1) for line in capsys.readouterr().out.splitlines()[1:]
    ) == {
        "format": "delimited text",
        "encoding": "utf-8",
        "separator": "semicolon",
        "quote": "double",
        "decimal": "point",
        "skip": "1 line",
        "layout": "edge list",
        "header": "line 2",
        "columns": "'From' (source), 'To' (target), 'Count' (weight), 'Mode' (attribute)",
        "direction": "undirected, since the file does not say",
        "edge attributes": "Mode",
        "meaning": (
            "The weights are named 'Count', which suggests similarities (--similarity inverse)"
        ),
    }


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.txt", "digraph G {\na -> b\nb -> c\n}", "Graphviz DOT"),
        ("a.txt", '{"nodes": [], "links": []}', "JSON, but not VOSviewer's"),
        ("a.txt", '[{"source": 1, "target": 2}]', "JSON array"),
        ("a.txt", '<?xml version="1.0"?>\n<graph label="x">', "neither GraphML nor GEXF"),
        ("a.txt", "FN Clarivate Analytics\nVR 1.0\nPT J\n", "bibliographic export"),
        ("a.lgl", "# a\nb 1\n", "LGL"),
        ("a.txt", "LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("a.txt", "1 pp 2\n2 pp 3\n", 'format="sif"'),
        ("a.txt", "ash likes elm\nelm likes fir\n", 'format="sif"'),
        ("a.sif", "a pp b\nc pp\n", "line 2: expected a node, an interaction"),
        ("a.dl", "dl n=2\ndata:\n0 1\n1", "line 4: expected 4 values"),
        ("a.dl", "dl n=2 format=edgelist1\ndata:\n1 3", "line 3: there is no node 3"),
        ("a.dl", "dl n=2\nformat=blockmatrix\ndata:\n", "line 2: the format must be"),
        ("a.dl", "dl n=3 labels: a b data:\n", "2 labels for 3 nodes"),
        ("a.gdf", "nodedef>name\na\nedgedef>node1,node2\na,a,1\n", "line 4: 3 cells"),
        ("a.edgelist", "a b {}\nNew York b {}\n", "line 2: expected two nodes"),
        ("a.edgelist", "a b {'weight': open('x')}\n", "line 1.*plain values"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 5\n1 2 6\n",
            "line 4.*line 3",
        ),
        ("a.net", "*Vertices 3\n*Edges\n1 2 4\n2 3 NA\n", 'line 4: "NA" is neither'),
        ("a.net", "*Vertices 1\n1 New York 0.1 0.2 0.5\n", "line 2.*quote labels"),
        ("a.net", "*Vertices 2\n*Arks :1\n1 2\n", "line 2: unknown section"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_errors(read, name, text, message):
    with pytest.raises(gs.InputError, match=message):
        read(name, text)
