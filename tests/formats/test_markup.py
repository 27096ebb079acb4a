"""GraphML, GEXF and GML, as the usual programs write them."""

import gzip
from pathlib import Path

import igraph
import networkx as nx
import pytest

import graphspine as gs
from definition import triples


def graphml(keys, body, default="undirected"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">\n'
        f'{keys}\n<graph edgedefault="{default}">\n{body}\n</graph>\n</graphml>'
    )


def keys(domain, **types):
    return "".join(
        f'<key id="{n}" for="{domain}" attr.name="{n}" attr.type="{t}"/>' for n, t in types.items()
    )


def data(**values):
    return "".join(f'<data key="{name}">{value}</data>' for name, value in values.items())


def gexf(body, namespace="http://gexf.net/1.3", default="undirected"):
    return (
        f'<gexf xmlns="{namespace}" xmlns:viz="{namespace}/viz">\n'
        f'<graph defaultedgetype="{default}">\n{body}\n</graph></gexf>'
    )


NODES = '<node id="a"/><node id="b"/>'


def test_gephi_s_graphml(read):
    declared = keys("node", label="string", r="int", g="int", b="int", x="float", y="float")
    net = read(
        "a.graphml",
        graphml(
            declared + keys("edge", weight="double"),
            f'<node id="0">{data(label="Ash", r=255, g=136, b=0, x=1.5, y=-2)}</node><node id="1"/>'
            f'<edge id="0" source="0" target="1">{data(weight=2.0)}</edge>',
        ),
    )
    assert net.nodes.select(["label", "id", "x", "y", "color"]).to_pylist() == [
        {"label": "Ash", "id": "0", "x": 1.5, "y": -2, "color": "#ff8800"},
        {"label": "1", "id": "1", "x": None, "y": None, "color": None},
    ]
    assert triples(net) == [("Ash", "1", 2)]


def test_yed_s_graphml_with_an_open_group(read):
    shape = (
        '<data key="d"><y:ShapeNode><y:Geometry x="10" y="20" width="30" height="10"/>'
        '<y:Fill color="#FFCC00"/><y:NodeLabel hasText="false"/>'
        "<y:NodeLabel>Ash<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>"
    )
    group = (
        '<data key="d"><y:ProxyAutoBoundsNode><y:Realizers><y:GroupNode>'
        "<y:NodeLabel>Trees</y:NodeLabel></y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode></data>"
    )
    arrow = '<data key="e"><y:PolyLineEdge><y:EdgeLabel>near</y:EdgeLabel></y:PolyLineEdge></data>'
    net = read(
        "a.graphml",
        graphml(
            '<key id="d" for="node" yfiles.type="nodegraphics"/>'
            '<key id="e" for="edge" yfiles.type="edgegraphics"/>',
            f'<node id="n0">{group}<graph><node id="n0::n0">{shape}</node></graph></node>'
            f'<node id="n1"/><edge id="e0" source="n0::n0" target="n1">{arrow}</edge>',
            "directed",
        ),
    )
    assert (net.labels, net.directed) == (["Trees", "Ash", "n1"], True)
    assert net.nodes.to_pylist()[1] == {
        "label": "Ash", "id": "n0::n0", "parent": "n0", "x": 25, "y": 25, "color": "#FFCC00",
    }  # fmt: skip
    assert net.edges["label"].to_pylist() == ["near"]


def test_cytoscape_s_graphml_uses_one_key_in_several_domains(read):
    net = read(
        "a.graphml",
        graphml(
            "".join(keys(domain, name="string") for domain in ("graph", "node", "edge")),
            f'{data(name="Trees")}<node id="71">{data(name="ash")}</node>'
            f'<node id="72">{data(name="elm")}</node>'
            f'<edge source="71" target="72">{data(name="ash (pp) elm")}</edge>',
        ),
    )
    assert (net.labels, net.attributes) == (["ash", "elm"], {"name": "Trees"})
    assert net.edges["name"].to_pylist() == ["ash (pp) elm"]


def test_osmnx_s_graphml(read):
    edge = '<edge id="0" source="a" target="b">{}</edge>'.format
    net = read(
        "a.graphml",
        graphml(
            keys("graph", crs="string") + keys("node", x="string") + keys("edge", length="string"),
            f'<node id="a">{data(x="14.5")}</node><node id="b">{data(x="14.6")}</node>'
            f"{edge(data(length='100.0'))}{edge(data(length='9.5'))}{data(crs='epsg:4326')}",
            "directed",
        ),
    )
    assert triples(net) == [("a", "b", 100), ("a", "b", 9.5)]
    assert net.nodes["x"].to_pylist() == [14.5, 14.6]


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "gml"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_what_networkx_writes(tmp_path, suffix, kind):
    graph = kind()
    graph.add_node("é & <b>", age=3, seen="007")
    graph.add_weighted_edges_from([("é & <b>", "b", 1), ("b", "c", 1e-05), ("b", "c", 2.5)])
    getattr(nx, f"write_{suffix}")(graph, tmp_path / f"a.{suffix}")
    net = gs.read(tmp_path / f"a.{suffix}")
    assert (triples(net), net.directed) == (list(graph.edges(data="weight")), graph.is_directed())
    assert net.nodes.to_pylist()[0] == {"label": "é & <b>", "age": 3, "seen": "007"}


@pytest.mark.parametrize("suffix", ["graphml", "gml"])
def test_what_igraph_writes(tmp_path, suffix):
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True)
    graph.vs["name"], graph.es["weight"] = ['a "x"', "b", "c"], [1e-5, 2, 3]
    graph.write(str(tmp_path / f"a.{suffix}"))
    net = gs.read(tmp_path / f"a.{suffix}")
    assert triples(net) == [('a "x"', "b", 1e-5), ('a "x"', "b", 2), ("b", "c", 3)]
    assert (net.directed, net.nodes.column_names) == (True, ["label"])


def test_mixed_directions_and_undeclared_keys(read):
    body = (
        f'{NODES}<edge source="a" target="b" directed="true">{data(weight=2, note="x")}</edge>'
        f'<edge source="a" target="b">{data(weight=3)}</edge>'
    )
    net = read("a.graphml", graphml("", body))
    assert (triples(net), net.directed) == ([("a", "b", 2), ("a", "b", 3), ("b", "a", 3)], True)
    assert net.edges["note"].to_pylist() == ["x", None, None]
    assert read("a.graphml", graphml("", body), directed=False).number_of_edges() == 2


@pytest.mark.parametrize(
    "namespace",
    ["http://www.gexf.net/1.1draft", "http://www.gephi.org/gexf", "http://gexf.net/1.2", ""],
)
def test_gephi_s_gexf(read, namespace):
    body = (
        '<attributes class="node"><attribute id="0" title="Class" type="integer">'
        "<default>7</default></attribute></attributes>"
        '<nodes><node id="0" label="Ash"><attvalues><attvalue for="0" value="3"/></attvalues>'
        '<viz:size value="4.0"/><viz:position x="1.5" y="-2"/><viz:color r="255" g="136" b="0"/>'
        '<nodes><node id="1" label="Twig"><viz:color hex="#00ff00"/></node></nodes></node></nodes>'
        '<edges><edge source="0" target="1"/><edge source="1" target="1" weight="2.5"/></edges>'
    )
    net = read("a.xml", gexf(body, namespace))
    assert net.nodes.to_pydict() == {
        "label": ["Ash", "Twig"], "id": ["0", "1"], "Class": [3, 7], "parent": [None, "0"],
        "x": [1.5, None], "y": [-2, None], "size": [4, None], "color": ["#ff8800", "#00ff00"],
    }  # fmt: skip
    assert triples(net) == [("Ash", "Twig", 1), ("Twig", "Twig", 2.5)]


def test_gml_with_a_drawing_lists_and_directions(read):
    net = read(
        "a.gml",
        'Creator "yFiles" graph [ label "Trees" # a note\n'
        'node [ id 7 label 007 graphics [ x 1.5 y 2 w 30 fill "#FFCC00" ] tag "a" tag "b" ]\n'
        'node [ id 9 label "&#269; &amp;" ] edge [ source 7 target 9 value 1E+2 directed 1 ] ]',
    )
    assert (triples(net), net.directed) == ([("007", "č &", 100)], True)
    assert net.to_networkx().nodes["007"] == {
        "id": "7", "x": 1.5, "y": 2, "graphics.w": 30, "color": "#FFCC00", "tag": ["a", "b"],
    }  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        (
            "a.graphml",
            graphml("", f"{NODES}<hyperedge/>"),
            "line 5: passed over 1 element.*hyperedge",
        ),
        ("a.graphml", graphml("", f'{NODES}<node id="a"/>'), "second node with the id 'a'"),
        ("a.graphml", graphml("", '<node id="a"/><edge source="a" target="b"/>'), "added: 'b'"),
        (
            "a.graphml",
            graphml(keys("node", n="int"), f'<node id="a">{data(n="x")}</node><node id="b"/>'),
            "'n' is declared as int",
        ),
        ("a.gexf", gexf('<nodes><node id="a"><spells/></node><node id="b"/></nodes>'), "spells"),
        (
            "a.gexf",
            gexf(
                '<nodes><node id="a"><attvalues><attvalue for="n" value="1" start="1"/>'
                '<attvalue for="n" value="2" start="2"/></attvalues></node><node id="b"/></nodes>'
            ),
            "all but the first value where 'n'",
        ),
        (
            "a.gml",
            'graph [ node [ id "a" ] node [ id "b" ] ]\ngraph [ ]',
            "line 2: the second graph",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_passed_over_gets_a_warning(read, name, text, warning):
    with pytest.warns(gs.GraphspineWarning, match=warning):
        assert read(name, text).labels == ["a", "b"]


def test_choosing_among_graphs(read):
    text = f'<graphml><graph>{NODES}</graph><graph id="late"><node id="z"/></graph></graphml>'
    assert (
        read("a.graphml", text, network=1).labels
        == read("a.graphml", text, network="late").labels
        == ["z"]
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.graphml", graphml("", f'{NODES}\n<edge source="a"/>'), "line 6.*empty target"),
        ("a.graphml", graphml("", "<node/>"), "line 5: a node has no id"),
        (
            "a.graphml",
            graphml(
                "",
                f'{NODES}<edge source="a" target="b">{data(weight=1)}</edge>\n<edge '
                'source="a" target="b"/>',
            ),
            "line 6: the weight is missing",
        ),
        ("a.graphml", graphml("", NODES)[:-12], "cut short"),
        ("a.graphml", "<html/>", "neither GraphML nor GEXF"),
        ("a.graphml", "<graphml/>", "no graph"),
        ("a.gexf", gexf(f'{NODES}<edge source="a" target="b" weight="heavy"/>'), "line 3: 'heavy'"),
        ("a.gexf", gexf(f'{NODES}<edge source="a" target="b" type="up"/>'), "line 3.*not 'up'"),
        ("a.gml", "graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2.*empty target"),
    ],
    ids=lambda value: value[:20],
)
def test_errors(read, name, text, message):
    with pytest.raises(gs.InputError, match=message):
        read(name, text)


def test_entities_are_not_expanded(read, tmp_path):
    (tmp_path / "secret").write_text("secret")
    for definition in ('"ha"', f'SYSTEM "{(tmp_path / "secret").as_uri()}"'):
        text = (
            f"<!DOCTYPE graphml [<!ENTITY e {definition}>]>\n<graphml><graph><node "
            'id="&e;"/></graph></graphml>'
        )
        with pytest.raises(gs.InputError, match=r"line 2.*entities are not expanded"):
            read("a.graphml", text)


def test_a_code_page_under_a_declaration_of_utf_8(read):
    with pytest.warns(gs.GraphspineWarning, match="not UTF-8"):
        assert read("a.graphml", graphml("", '<node id="Zoë"/>').encode("cp1252")).labels == ["Zoë"]


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_a_document_of_many_blocks(tmp_path, suffix):
    net = gs.generate.uniform(13)
    gs.write(net, tmp_path / f"a.{suffix}.gz")
    assert len(gzip.decompress((tmp_path / f"a.{suffix}.gz").read_bytes())) > 2**23
    assert gs.read(tmp_path / f"a.{suffix}.gz").edges.equals(net.edges)


@pytest.mark.parametrize("name", ["Ash 1990", "Ash and Elm", "[Anon] 2001", 'a "b" #c'])
def test_gephi_writes_ids_in_gml_without_quotes(read, name):
    text = (Path(__file__).parent / "cases/gephi-ids-with-spaces.gml").read_text()
    net = read("a.gml", text.replace('    label "Ash 1990"\n', "").replace("Ash 1990", name))
    assert triples(net) == [(name, "Elm 1991", 2)]


def test_gephi_s_weights_that_change_with_time():
    with pytest.warns(gs.GraphspineWarning, match="all but the first value"):
        net = gs.read(Path(__file__).parent / "cases/weight-twice.gexf")
    assert triples(net) == [("a", "b", 2), ("b", "c", 4)]
