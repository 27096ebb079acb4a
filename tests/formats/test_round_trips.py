"""What is written comes back with the same values, or the write warns of what is lost."""

import datetime
import warnings
import xml.etree.ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphspine as gs
from definition import network, triples

TARGETS = [
    *(
        (suffix, None)
        for suffix in ("net", "paj", "csv", "parquet", "arrow", "graphml", "gexf", "json", "xlsx")
    ),
    ("csv", "matrix"),
    ("xlsx", "edgelist"),
]
VALUES = [
    [1, -2, 10**17],
    [0.1, 1e-300, 0.30000000000000004, float("inf")],
    ["1.10", "2", "1e5"],
    ["007", "NA", "", " a ", "true", "=1"],
    ["box", "Ellipse", "#ff8800"],
    [True, False],
    [datetime.date(2020, 1, 2)],
    [[1, 2], []],
    [(1, 2)],
    [1, "one"],
]
NAMES = [
    "note",
    "x",
    "y",
    "id",
    "name",
    "label",
    "shape",
    "color",
    "size",
    "type",
    "value",
    "key",
    "time",
    "mode",
    "r",
    "l",
    "cluster",
    "a b",
]


@st.composite
def graphs(draw):
    graph = draw(st.sampled_from([nx.Graph, nx.DiGraph]))()
    labels = draw(st.sampled_from(["abcd", "0123", ["1.10", "x y", "#c", "=d"]]))
    graph.add_edges_from([(labels[0], labels[1]), (labels[1], labels[2]), (labels[1], labels[3])])
    records = [[d for _, d in graph.nodes(data=True)], [d for *_, d in graph.edges(data=True)]]
    if draw(st.booleans()):
        for data in records[1]:
            data["weight"] = draw(st.sampled_from([0, 1, 0.30000000000000004, 1e-300, 1e22]))
    for group in records:
        for name in draw(st.lists(st.sampled_from(NAMES), max_size=2)):
            values = st.sampled_from([*draw(st.sampled_from(VALUES)), None])
            for data in group:
                if (value := draw(values)) is not None:
                    data[name] = value
    return graph


def contents(graph):
    def plain(data):
        return {name: (value, isinstance(value, bool)) for name, value in data.items()}

    ends = tuple if graph.is_directed() else frozenset
    nodes = {node: plain(data) for node, data in graph.nodes(data=True)}
    return nodes, {
        ends((u, v)): {"weight": (1, False), **plain(data)} for u, v, data in graph.edges(data=True)
    }


@pytest.mark.parametrize(("suffix", "format"), TARGETS)
@settings(max_examples=120)
@given(graph=graphs())
def test_the_same_values_or_a_warning(tmp_path_factory, suffix, format, graph):
    path = tmp_path_factory.getbasetemp() / f"trip.{suffix}"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", gs.GraphspineWarning)
        gs.write(graph, path, format=format)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gs.GraphspineWarning)
        back = gs.read(path, weight="weight" if nx.is_weighted(graph) or not caught else None)
    if not caught:
        assert contents(back.to_networkx()) == contents(graph)
    if suffix == "net":
        assert (
            igraph.Graph.Read_Pajek(str(path)).ecount()
            == nx.read_pajek(path).number_of_edges()
            == 3
        )
    if suffix in ("graphml", "gexf"):
        assert getattr(nx, f"read_{suffix}")(path).number_of_edges() == 3


def with_attribute(name, *values):
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, dict(zip("ab", values, strict=True)), name)
    return graph


@pytest.mark.parametrize(
    ("suffix", "graph"),
    [
        ("parquet", with_attribute("born", datetime.date(2020, 1, 2), datetime.date(1999, 3, 4))),
        ("arrow", with_attribute("tags", ["x", "y"], [])),
        *(
            (suffix, with_attribute("version", "1.10", "2"))
            for suffix in ("net", "paj", "graphml", "gexf")
        ),
        *(
            (suffix, with_attribute("label", "Ash", "Birch"))
            for suffix in ("net", "graphml", "gexf")
        ),
    ],
)
def test_values_that_need_no_warning(tmp_path, suffix, graph):
    gs.write(graph, tmp_path / f"a.{suffix}")
    assert contents(gs.read(tmp_path / f"a.{suffix}").to_networkx()) == contents(graph)


@pytest.mark.parametrize("suffix", ["gexf", "graphml", "net", "parquet"])
def test_a_column_of_numbers_and_text(tmp_path, suffix):
    with pytest.warns(gs.GraphspineWarning, match="types of the values of 'code'"):
        gs.write(with_attribute("code", 1, "one"), tmp_path / f"a.{suffix}")
    assert gs.read(tmp_path / f"a.{suffix}").nodes["code"].to_pylist() == ["1", "one"]


def test_gexf_carries_the_drawing(tmp_path):
    nodes = pa.table({"label": ["a"], "x": [1.5], "y": [2], "color": ["#ff8800"]})
    gs.write(gs.Network(nodes, pa.table({"source": [0], "target": [0]})), tmp_path / "a.gexf")
    drawing = nx.read_gexf(tmp_path / "a.gexf").nodes["a"]["viz"]
    assert (drawing["position"]["x"], drawing["color"]["g"]) == (1.5, 136)


@pytest.mark.parametrize(
    ("name", "format"), [("a.csv", "matrix"), ("a.prx.csv", None), ("a.xlsx", None)]
)
def test_pandas_reads_a_written_matrix(tmp_path, name, format):
    net = network("ab 0.30000000000000004, bc 2, cd 1e-20")
    gs.write(net, tmp_path / name, format=format)
    if name == "a.xlsx":
        frame = pd.read_excel(tmp_path / name, index_col=0)
    else:  # In some versions, pandas' own parser rounds the last digit.
        frame = pd.read_csv(tmp_path / name, index_col=0, dtype=str).map(float)
    assert list(frame.index) == list(frame.columns) == net.labels
    assert frame.to_numpy() == pytest.approx(net.to_numpy(), abs=0)
    assert triples(gs.read(tmp_path / name)) == triples(net)


def test_a_matrix_of_parallel_edges_warns(tmp_path):
    with pytest.warns(gs.GraphspineWarning, match="1 parallel edges"):
        gs.write(network("ab 2, ba 1"), tmp_path / "a.xlsx")
    assert np.array_equal(gs.read(tmp_path / "a.xlsx").to_numpy(), [[0, 1], [1, 0]])


def test_control_characters_do_not_break_svg(tmp_path):
    nodes = pa.table({"label": ["a\0b", "c"], "kind": ["x\x01", "y"]})
    net = gs.Network(nodes, pa.table({"source": [0], "target": [1]}))
    gs.draw(net, tmp_path / "a.svg", color="kind", title="\x02")
    assert xml.etree.ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_a_read_only_file_is_not_replaced(tmp_path):
    path = tmp_path / "a.net"
    path.write_text("old")
    path.chmod(0o444)
    with pytest.raises(gs.InputError, match="read-only"):
        gs.write(network("ab 1"), path)
    assert path.read_text() == "old"


def test_igraph_opens_graphml_with_an_empty_label(tmp_path):
    net = gs.Network.from_edges(["", "_x0_"], ["a", "a"])
    gs.write(net, tmp_path / "a.graphml")
    assert igraph.Graph.Read_GraphML(str(tmp_path / "a.graphml")).ecount() == 2
    assert gs.read(tmp_path / "a.graphml").labels == net.labels


def test_arcs_in_one_triangle_beside_empty_cells_warn(tmp_path):
    net = network("ab 0, ac 3, bc 2", directed=True)
    with pytest.warns(gs.GraphspineWarning, match="directed=True"):
        gs.write(net, tmp_path / "a.csv", format="matrix")
    back = gs.read(tmp_path / "a.csv", zeros="link", directed=True)
    assert triples(back) == triples(net)


def test_a_row_of_a_sheet_is_not_taken_for_a_comment_in_silence(tmp_path):
    net = network("ab 1, %b 2, bc 3")
    gs.write(net, tmp_path / "a.xlsx", format="matrix")
    assert gs.read(tmp_path / "a.xlsx").number_of_edges() == 3
    with pytest.warns(gs.GraphspineWarning, match="rows that start with '%'"):
        gs.write(net, tmp_path / "a.xlsx", format="edgelist")
    with pytest.warns(gs.GraphspineWarning, match="row 3: this row starts with '%'"):
        assert gs.read(tmp_path / "a.xlsx").number_of_edges() == 2
