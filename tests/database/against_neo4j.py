"""The backbone inside a real Neo4j server. `make test-neo4j` runs these, since they need Java."""

import neo4j
import networkx as nx
import numpy as np
import pytest

import graphspine as gs
from graphspine.cli import main
from graphspine.neo4j import writing
from graphspine.neo4j.session import escaped
from neo4j_server import PASSWORD, running

TOWNS = 40


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running(tmp_path_factory.mktemp("neo4j")) as uri_and_driver:
        yield uri_and_driver


@pytest.fixture
def roads():
    """They are full of ties, and have loops and parallel roads."""
    random = np.random.default_rng(0)
    rows = np.column_stack([*random.integers(0, TOWNS, (2, 300)), random.integers(1, 9, 300)])
    return [{"a": a, "b": b, "km": km, "n": n} for n, (a, b, km) in enumerate(rows.tolist())]


@pytest.fixture
def driver(server, roads, monkeypatch):
    monkeypatch.setattr(writing, "_BATCH", 25)
    driver = server[1]
    run(driver, "MATCH (n) DETACH DELETE n")
    run(driver, "UNWIND range(0, $n) AS i CREATE (:Town {id: i, name: 'town ' + i})", n=TOWNS)
    run(
        driver,
        """UNWIND $roads AS road MATCH (a:Town {id: road.a}), (b:Town {id: road.b})
        CREATE (a)-[:ROAD {km: road.km, n: road.n, tags: ['x'], built: date('2001-02-03')}]->(b)""",
        roads=roads,
    )
    run(driver, "MATCH (a:Town {id: 0}), (b:Town {id: $n}) CREATE (a)-[:FERRY]->(b)", n=TOWNS)
    return driver


def run(driver, query, **values):
    return [record.values() for record in driver.execute_query(query, values).records]


def stored(driver, kind):
    """Each relationship of a type with its ends and properties, but not our mark, by number."""
    query = "MATCH (a)-[r]->(b) WHERE type(r) = $kind RETURN a.id, b.id, properties(r) ORDER BY r.n"
    rows = run(driver, query, kind=kind)
    for _, _, properties in rows:
        properties.pop(f"graphspine:{kind}", None)
    return rows


def everything(driver):
    nodes = run(driver, "MATCH (n) RETURN elementId(n), labels(n), properties(n) ORDER BY n.id")
    links = "MATCH (a)-[r]->(b) RETURN elementId(r) AS id, type(r), a.id, b.id, properties(r)"
    return nodes, run(driver, links + " ORDER BY id")


def backbone(driver, **options):
    return gs.metric_backbone(gs.neo4j.read(driver, "ROAD", weight="km", **options))


def expected(driver, roads, directed=False):
    """The roads that are shortest paths, according to NetworkX."""
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_weighted_edges_from((road["a"], road["b"], road["km"]) for road in roads)
    lengths = dict(nx.all_pairs_dijkstra_path_length(graph))
    return [(a, b, r) for a, b, r in stored(driver, "ROAD") if r["km"] == lengths[a][b]]


def assert_holds_backbone(driver, roads, kind="MAIN", directed=False):
    assert [tuple(row) for row in stored(driver, kind)] == expected(driver, roads, directed)
    assert gs.neo4j.read(driver, kind, weight="km").number_of_edges() > 50


def test_read(driver, roads):
    network = gs.neo4j.read(driver, "ROAD", weight="km", label="name", directed=True)
    found = [(e["source"], e["target"], e["weight"]) for e in network.to_arrow().to_pylist()]
    assert sorted(found) == sorted((f"town {r['a']}", f"town {r['b']}", r["km"]) for r in roads)
    assert (network.number_of_nodes(), network.directed) == (TOWNS, True)
    assert not gs.neo4j.read(driver, "FERRY", weight=None).weighted


@pytest.mark.parametrize("directed", [False, True])
def test_write_adds_the_backbone_and_changes_nothing(driver, roads, directed):
    nodes, links = everything(driver)
    gs.neo4j.write(driver, backbone(driver, directed=directed), "MAIN")
    assert_holds_backbone(driver, roads, directed=directed)
    nodes_after, links_after = everything(driver)
    assert (nodes_after, [link for link in links_after if link[1] != "MAIN"]) == (nodes, links)


def test_an_earlier_backbone_is_replaced(driver, roads, tmp_path):
    gs.neo4j.write(driver, gs.neo4j.read(driver, "ROAD", weight="km"), "MAIN")
    gs.write(backbone(driver), tmp_path / "main.parquet")
    gs.neo4j.write(driver, gs.read(tmp_path / "main.parquet"), "MAIN")
    assert_holds_backbone(driver, roads)


@pytest.mark.parametrize(
    ("kind", "addition", "message"),
    [
        ("ROAD", "RETURN 1", "the type that was read"),
        ("FERRY", "RETURN 1", "1 relationship that graphspine did not write"),
        ("MAIN", "CREATE (a)-[:MAIN]->(b)", "1 relationship that"),
        ("MAIN", "CREATE (a)-[c:MAIN]->(b) SET c = properties(r)", "1 relationship that"),
        ("COPY", "CREATE (a)-[c:COPY]->(b) SET c = properties(r)", "1 relationship that"),
    ],
)
def test_a_type_with_the_users_relationships_is_refused(driver, kind, addition, message):
    pruned = backbone(driver)
    gs.neo4j.write(driver, pruned, "MAIN")
    run(driver, f"MATCH (a)-[r:MAIN]->(b) WITH a, r, b LIMIT 1 {addition}")
    before = everything(driver)
    with pytest.raises(gs.InputError, match=message):
        gs.neo4j.write(driver, pruned, kind)
    assert everything(driver) == before


@pytest.mark.parametrize(
    "change",
    [
        "SET r.km = r.km + 1",
        "DELETE r",
        "CREATE (a)-[:ROAD {km: 1}]->(b)",
        "DELETE r CREATE (b)-[:ROAD {km: 1}]->(a)",
    ],
)
def test_a_changed_graph_is_noticed(driver, change):
    pruned = backbone(driver)
    gs.neo4j.write(driver, pruned, "MAIN")
    run(driver, f"MATCH (a)-[r:ROAD {{n: 7}}]->(b) {change}")
    before = everything(driver)
    with pytest.raises(gs.InputError, match=r"changed since they were read.*nothing was written"):
        gs.neo4j.write(driver, pruned, "MAIN")
    assert everything(driver) == before


def test_other_changes_do_not_matter(driver, roads):
    pruned = backbone(driver)
    run(driver, "MATCH (a)-[r:ROAD]->(b) SET r.toll = true, a.size = 1 CREATE (a)-[:PATH]->(b)")
    gs.neo4j.write(driver, pruned, "MAIN")
    assert_holds_backbone(driver, roads)


def before_the_second_batch(monkeypatch, event):
    copy, calls = writing._copy, []

    def copy_after_event(*arguments):
        calls.append(None)
        if len(calls) == 2:
            event()
        copy(*arguments)

    monkeypatch.setattr(writing, "_copy", copy_after_event)


def test_an_interrupted_write_is_seen_and_mended(driver, roads, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    before_the_second_batch(monkeypatch, interrupt)
    with pytest.raises(KeyboardInterrupt):
        gs.neo4j.write(driver, backbone(driver), "MAIN")
    check = (  # as in the docs
        "MATCH ()-[r:MAIN]->() WITH r.`graphspine:MAIN` AS mark "
        "RETURN coalesce(count(mark) = max(mark[0]), false)"
    )
    assert run(driver, check.replace("MAIN", "ABSENT")) == [[False]]
    assert (len(stored(driver, "MAIN")), run(driver, check)) == (25, [[False]])
    with pytest.raises(gs.InputError, match="unfinished"):
        gs.neo4j.read(driver, "MAIN", weight="km")
    gs.neo4j.write(driver, backbone(driver), "MAIN")
    assert_holds_backbone(driver, roads)
    assert run(driver, check) == [[True]]


def test_a_change_during_a_write_leaves_it_unfinished(driver, monkeypatch):
    change = "MATCH ()-[r:ROAD {n: 7}]->() SET r.km = 0.5"
    before_the_second_batch(monkeypatch, lambda: run(driver, change))
    with pytest.raises(gs.InputError, match=r"changed since.*unfinished"):
        gs.neo4j.write(driver, backbone(driver), "MAIN")
    with pytest.raises(gs.InputError, match="unfinished"):
        gs.neo4j.read(driver, "MAIN", weight="km")


def test_two_writes_at_once_are_noticed_and_mended(driver, roads, monkeypatch):
    pruned = backbone(driver)
    before_the_second_batch(monkeypatch, lambda: gs.neo4j.write(driver, pruned, "MAIN"))
    with pytest.raises(gs.GraphspineError, match="meanwhile"):
        gs.neo4j.write(driver, pruned, "MAIN")
    gs.neo4j.write(driver, pruned, "MAIN")
    assert_holds_backbone(driver, roads)


@pytest.mark.parametrize(
    "name", ["a b", "é李", "a`b", "x`]->() DELETE r //", "a\\b", "a\\u0060b", "\\\\u0060", "$x{y}"]
)
def test_any_name(driver, roads, name):
    gs.neo4j.write(driver, backbone(driver), name)
    assert_holds_backbone(driver, roads, name)
    run(driver, f"MATCH ()-[r:{escaped(name)}]->() SET r += $more", more={name: 2})
    gs.neo4j.write(driver, gs.neo4j.read(driver, name, weight=name), "AGAIN")
    assert len(stored(driver, "AGAIN")) == len(stored(driver, name))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ("RETURN 1", {"relationship": "road"}, "no relationship of type 'road'.*'ROAD'"),
        ("RETURN 1", {"weight": "weight"}, "no property 'weight', only .*'km'"),
        ("RETURN 1", {"label": "title"}, "has the property 'title'"),
        ("RETURN 1", {"relationship": ""}, "must be a name"),
        ("SET r.km = '3'", {}, "element id .* has '3' as its 'km'"),
        ("SET r.km = true", {}, "has True as its 'km'"),
        ("REMOVE r.km", {}, "element id .* has no property 'km'"),
    ],
)
def test_bad_input(driver, change, options, message):
    run(driver, f"MATCH ()-[r:ROAD {{n: 7}}]->() {change}")
    with pytest.raises(gs.InputError, match=message):
        gs.neo4j.read(driver, **{"relationship": "ROAD", "weight": "km", **options})


def test_bad_arguments(driver, server):
    with pytest.raises(gs.InputError, match="does not know its relationships"):
        gs.neo4j.write(driver, gs.Network.from_edges("a", "b"), "MAIN")
    with pytest.raises(gs.InputError, match="must come from neo4j"):
        gs.neo4j.read(server[0], "ROAD")
    with pytest.raises(gs.GraphspineError, match="absent"):
        gs.neo4j.read(driver, "ROAD", database="absent")
    with (
        neo4j.GraphDatabase.driver(server[0], auth=("neo4j", "wrong")) as stranger,
        pytest.raises(gs.GraphspineError, match="unauthorized"),
    ):
        gs.neo4j.read(stranger, "ROAD")


def test_command(driver, server, roads, monkeypatch, capsys):
    command = ["neo4j", server[0], "--relationship", "ROAD", "--into", "MAIN"]
    monkeypatch.delenv("NEO4J_PASSWORD", raising=False)
    assert main(command) == 1
    assert "NEO4J_PASSWORD" in capsys.readouterr().err
    monkeypatch.setenv("NEO4J_PASSWORD", PASSWORD)
    assert main(command) == 1
    assert "with --weight, or count each as 1 with --no-weight" in capsys.readouterr().err
    assert main([*command, "--weight", "km", "--directed"]) == 0
    assert_holds_backbone(driver, roads, directed=True)
    assert f"keeps {len(stored(driver, 'MAIN'))} of 300 ROAD" in capsys.readouterr().out
