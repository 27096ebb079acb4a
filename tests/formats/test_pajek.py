"""Pajek files. In these texts `/` is a line end."""

import pytest

import graphspine as gs
from definition import pairs, triples

PROJECT = """\
*Partition party / *Vertices 3 / 1 / 2 / 2
*Network first / *Vertices 3 1
1 "Ko&#269;ar" 0.1 0.2 0.3 box ic Red x_fact 2 [5-10,12-*] / 3 c 0,5 0.5
*Edges :4 "likes" / 1 2 0.30000000000000004 c Blue [3] / 2: 2 3 1e-300 / 1 3 inf
*Network second / *Vertices 2 / *Arcs / 2 1
*Vector size / *Vertices 3 / 1.5 / 2 / 3"""


@pytest.fixture
def pajek(read):
    return lambda text, name="a.net", **options: read(name, text.replace(" / ", "\n"), **options)


@pytest.mark.parametrize(
    ("text", "nodes", "links", "directed"),
    [
        ("*Vertices 4 / *Edges / 1 2", 4, "12", False),
        ("*Vertices 3 / *Edgeslist / 1 2 -3", 3, "12 13", False),
        ('*Vertices 3 / *Arcs :1 "x" / 1 2 / *Arcs :2 "y" / 2 3', 3, "12 23", True),
        ("*Vertices 3 / *Arcs / 1 2 / *Edges / 2 3", 3, "12 23 32", True),
        ("*VERTICES 2\r*arcs\r\r*edges\r1 2 % note", 2, "12", False),
        ("*Vertices 2 / *Matrix / 5 1 / 1 0", 2, "11 12", False),
        ("*Vertices 2 / *Matrix / 0 1 2 / 0", 2, "12 21", True),
        ("*Vertices 3 1 / *Matrix / 0 4", 3, "13", False),
        ("*Vertices 2 2 / *Matrix / 0 1 / 1 0", 2, "12", False),
        ("*Vertices 0", 0, "", False),
    ],
)
def test_links(pajek, text, nodes, links, directed):
    net = pajek(text)
    assert (net.number_of_nodes(), pairs(net), net.directed) == (nodes, links, directed)


def test_twin_labels_stay_two_nodes(pajek):
    net = pajek('*Vertices 2 / 1 "Li" / 2 "Li" / *Edges / % note / 1 2')
    assert net.labels == ["Li", "Li"]
    assert list(net.to_networkx().edges) == [("Li", "Li (2)")]


def test_relations(pajek, tmp_path):
    text = '*Vertices 3 / *Arcs :1 "x" / 1 2 / *Edges :2 "y" / 2 3'
    assert pajek(text).edges["relation"].to_pylist() == ["x", "y", "y"]
    for choice in (2, "y", ["y"]):
        chosen = pajek(text, relation=choice)
        assert (pairs(chosen), chosen.directed) == ("23", False)
    gs.write(pajek(text), tmp_path / "out.net")
    assert pairs(gs.read(tmp_path / "out.net", relation="x")) == "12"
    with pytest.raises(gs.InputError, match=r'no relation "z".*"x".*"y"'):
        pajek(text, relation="z")


def test_project(pajek):
    with pytest.warns(gs.GraphspineWarning, match="passed over network 'second'"):
        net = pajek(PROJECT, "a.paj")
    assert net.nodes.to_pylist()[0] == {
        "label": "Kočar",
        "x": 0.1,
        "y": 0.2,
        "z": 0.3,
        "mode": 1,
        "shape": "box",
        "ic": "Red",
        "x_fact": 2,
        "time": "5-10,12-*",
        "party": 1,
        "size": 1.5,
    }
    assert (net.labels, net.nodes["x"].to_pylist()) == (["Kočar", "2", "c"], [0.1, None, 0.5])
    assert net.edges["relation"].to_pylist() == ["likes", "2", "likes"]
    for choice in (1, "second"):
        assert pairs(pajek(PROJECT, "a.paj", network=choice)) == "21"


@pytest.mark.parametrize("name", ["out.net", "out.paj"])
def test_read_prune_write_loses_nothing(pajek, tmp_path, name):
    net = gs.pathfinder(pajek(PROJECT, "a.paj", network=0), q=1, similarity=True)
    gs.write(net, tmp_path / name)
    back = gs.read(tmp_path / name)
    assert (back.nodes.to_pylist(), back.edges.to_pylist()) == (
        net.nodes.to_pylist(),
        net.edges.to_pylist(),
    )
    assert [w for *_, w in triples(back)] == [0.1 + 0.2, 1e-300, float("inf")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2 / *Edges / 1 9", r"a\.net, line 3: there is no vertex 9"),
        ("*Vertices 2 / *Edges / 1", "line 3: a link needs two"),
        ("*Vertices 2 / *Edges / 1 2 heavy", 'line 3: "heavy" is neither'),
        ("*Vertices 2 / *Edges / 1 2 nan", "line 3: the weight is NaN"),
        ("*Vertices 2 / 1 a / 1 b", "line 3: vertex 1 is described twice"),
        ("*Edges / 1 2", r"line 1: \*Edges comes before"),
        ("*Vertices 2 / *Egdes", "line 2: unknown section"),
        ("*Vertices 2 / *Matrix / 0 1 / 1", "line 4: the 2 × 2 matrix"),
        ('*Vertices 2 / 1 "cut', "line 2: the file ends inside a quote"),
        ("", r"without a \*Vertices"),
    ],
)
def test_errors(pajek, text, message):
    with pytest.raises(gs.InputError, match=message):
        pajek(text)


def test_limit_on_vertices(pajek):
    for count in (4 * 10**9, 10**30):
        with pytest.raises(gs.LimitError, match=r"line 1.*max_nodes="):
            pajek(f"*Vertices {count}")
    with pytest.raises(gs.LimitError):
        pajek("*Vertices 11", max_nodes=10)
    assert pajek("*Vertices 11", max_nodes=11).number_of_nodes() == 11


def test_an_attribute_named_infinite_changes_no_weight(pajek, tmp_path):
    net = pajek("*Vertices 3 / *Edges / 1 2 2 infinite 0 / 2 3 3 infinite 1")
    assert net.edges.select([2, 3]).to_pydict() == {"weight": [2, 3], "infinite": [0, 1]}

    net = pajek("*Vertices 3 / *Edges / 1 2 2 infinite 0 / 2 3 inf")
    with pytest.warns(gs.GraphspineWarning, match="attribute 'infinite', which is left out"):
        gs.write(net, tmp_path / "out.net")
    assert triples(gs.read(tmp_path / "out.net")) == triples(net)
