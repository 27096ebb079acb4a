"""What graphspine writes, it and others read."""

import csv
import os
from contextlib import nullcontext

import igraph
import networkx as nx
import pyarrow as pa
import pydot
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphspine as gs
from definition import network, triples

FORMATS = ["net", "paj", "csv", "tsv", "parquet", "arrow", "graphml", "gexf", "net.gz", "csv.zip"]
PIECES = [
    '"',
    "'",
    "\\",
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "=",
    "-",
    "#",
    "%",
    "*Edges",
    "&#34;",
    "&amp;",
]
PIECES += [
    "<b>",
    "]]>",
    "\x00",
    "\x1a",
    "_x0001_",
    "\ufeff",
    "\u2028",
    "007",
    "1",
    "NA",
    "é",
    "😀",
    "source",
]
hostile = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join) | st.text(
    min_size=1
)
weights = st.floats(min_value=-1e300, allow_nan=False, allow_subnormal=False)


@st.composite
def hostile_networks(draw):
    labels = draw(st.lists(hostile, min_size=2, max_size=5, unique=True))
    count = len(labels) - 1
    edges = {
        "source": list(range(count)),
        "target": list(range(1, count + 1)),
        "weight": draw(st.lists(weights, min_size=count, max_size=count)),
        "note": ["a" + draw(hostile) for _ in range(count)],
    }
    return gs.Network(pa.table({"label": labels}), pa.table(edges), directed=draw(st.booleans()))


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=60)
@given(net=hostile_networks())
def test_hostile_labels_round_trip(tmp_path_factory, suffix, net):
    path = tmp_path_factory.getbasetemp() / f"hostile.{suffix}"
    loses_direction = net.directed and suffix[:3] in ("csv", "tsv")
    with (
        pytest.warns(gs.GraphspineWarning, match="direction") if loses_direction else nullcontext()
    ):
        gs.write(net, path)
    back = gs.read(path)
    assert (back.labels, triples(back)) == (net.labels, triples(net))
    assert back.edges["note"].to_pylist() == net.edges["note"].to_pylist()
    assert back.directed == (net.directed and suffix[:3] not in ("csv", "tsv"))


@settings(max_examples=40)
@given(net=hostile_networks())
def test_hostile_labels_break_no_other_reader(tmp_path_factory, net):
    folder, count = tmp_path_factory.getbasetemp(), net.number_of_edges()
    for suffix in ("net", "graphml", "dot"):
        gs.write(net, folder / f"other.{suffix}")
    assert nx.read_pajek(folder / "other.net").number_of_edges() == count
    assert igraph.Graph.Read_Pajek(str(folder / "other.net")).ecount() == count
    assert igraph.Graph.Read_GraphML(str(folder / "other.graphml")).ecount() == count
    (dot,) = pydot.graph_from_dot_data((folder / "other.dot").read_text())
    assert (len(dot.get_nodes()), len(dot.get_edges())) == (count + 1, count)


@pytest.mark.parametrize("directed", [False, True])
def test_networkx_and_igraph_see_the_same_edges(tmp_path, directed):
    net = network("ab 0.30000000000000004, ab 2, bc 1e-300, cd 3, de -1e22", directed)
    for suffix in ("net", "graphml", "gexf"):
        gs.write(net, tmp_path / f"a.{suffix}")
        graph = getattr(nx, f"read_{suffix.replace('net', 'pajek')}")(tmp_path / f"a.{suffix}")
        assert (list(graph.edges(data="weight")), graph.is_directed()) == (triples(net), directed)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path)
        for graph in (igraph.Graph.Read_Pajek("a.net"), igraph.Graph.Read_GraphML("a.graphml")):
            assert graph.get_edgelist() == [(0, 1), (0, 1), (1, 2), (2, 3), (3, 4)]
            assert (graph.es["weight"], graph.is_directed()) == (
                net.edges["weight"].to_pylist(),
                directed,
            )


@pytest.mark.parametrize("suffix", ["net", "paj", "parquet", "arrow", "graphml", "gexf"])
def test_twin_labels_isolated_nodes_and_attributes(tmp_path, suffix):
    nodes = pa.table({"label": ["Li", "Li", "lone", ""], "age": [30, None, 50, 1]})
    gs.write(gs.Network(nodes, pa.table({"source": [0], "target": [1]})), tmp_path / f"a.{suffix}")
    back = gs.read(tmp_path / f"a.{suffix}")
    assert back.nodes.select(["label", "age"]).to_pydict() == nodes.to_pydict()
    assert (back.edges.select([0, 1]).to_pylist(), back.weighted) == (
        [{"source": 0, "target": 1}],
        False,
    )


def test_dot_warns_of_the_graph_attributes_that_it_drops(tmp_path):
    with pytest.warns(gs.GraphspineWarning, match="DOT cannot hold the graph attribute 'year'"):
        gs.write(nx.Graph([(1, 2)], year=2020), tmp_path / "a.dot")


def test_csv_is_safe_in_a_spreadsheet(tmp_path):
    net = gs.Network.from_edges(["=1+1", "@x"], ["-1", "-x"], [-1, 2], nodes=["lone"])
    with pytest.warns(gs.GraphspineWarning, match="1 isolated"):
        gs.write(net, tmp_path / "a.csv")
    with (tmp_path / "a.csv").open() as file:
        assert list(csv.reader(file))[1:] == [["'=1+1", "-1", "-1"], ["'@x", "'-x", "2"]]


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("format", [None, "matrix"])
def test_apostrophes_before_formulas_come_back(tmp_path, name, format):
    labels = ["=a", "'=a", "''=a", "'a"]
    net = gs.Network.from_edges(labels[:-1], labels[1:], [1, 2, 3])
    gs.write(net, tmp_path / name, format=format)
    assert gs.read(tmp_path / name).labels == labels


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "a.net"
    path.write_text("old")
    path.chmod(0o600)
    with pytest.raises(gs.InputError, match="NaN"):
        gs.write(network("ab nan"), path)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: os.close(-1))
        with pytest.raises(gs.InputError, match="cannot write"):
            gs.write(network("ab 1"), path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["a.net"])
    (tmp_path / "link.net").symlink_to(path)
    gs.write(network("ab 1"), tmp_path / "link.net")
    assert (gs.read(path).number_of_edges(), path.stat().st_mode & 0o777) == (1, 0o600)
