"""Queries in Neo4j on a whole graph and on its metric backbone (Kalavri et al. 2016)."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

import graphspine as gs
import neo4j_server
from harness import check, in_turns, symmetric_csr, timed
from inputs import Unavailable, columns, graph, real, reweighted
from rows import faster, larger, longer

REACH = """
    UNWIND $pairs AS pair MATCH (a:Node {number: pair[0]}), (b:Node {number: pair[1]})
    RETURN shortestPath((a)-[:%s*]-(b)) IS NOT NULL AS reached
"""


def load(driver, net):
    run = driver.execute_query
    run("CREATE CONSTRAINT FOR (n:Node) REQUIRE n.number IS UNIQUE")
    run("UNWIND range(0, $n - 1) AS i CREATE (:Node {number: i})", n=net.number_of_nodes())
    query = """
        UNWIND $rows AS row MATCH (a:Node {number: row[0]}), (b:Node {number: row[1]})
        CREATE (a)-[:WHOLE {weight: row[2]}]->(b)
    """
    rows = list(zip(*(column.tolist() for column in columns(net.edges)), strict=True))
    for start in range(0, len(rows), 20_000):
        run(query, rows=rows[start : start + 20_000])


def store_bytes(home):
    """The records of nodes, relationships and properties, without the logs and the indexes."""
    return sum(file.stat().st_size for file in home.glob("data/databases/neo4j/neostore.*store.db"))


def store_backbone(driver):
    whole = gs.neo4j.read(driver, "WHOLE")
    gs.neo4j.write(driver, gs.metric_backbone(whole, progress=False), "BACKBONE")


def weighted_paths(home, pairs):
    """The least seconds of two turns, and the distances, for the whole graph and the backbone."""
    np.savetxt(home / "pairs.txt", pairs, "%d")
    program = Path(neo4j_server.__file__).with_name("Distances.java")
    command = [*neo4j_server.JAVA, program, home, home / "pairs.txt", *["BACKBONE", "WHOLE"] * 2]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, timeout=1500)
    lines = [line.split() for line in output.stdout.splitlines()]
    return [
        min((float(line[1]), list(map(float, line[2:]))) for line in lines if line[0] == kind)
        for kind in ("WHOLE", "BACKBONE")
    ]


def measure(name, net, weighted_pairs):
    if not neo4j_server.JARS.is_dir():
        raise Unavailable("it needs Java and Maven")
    random, nodes = np.random.default_rng(0), net.number_of_nodes()
    pairs = np.array([random.choice(nodes, 2, replace=False) for _ in range(500)])
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        with neo4j_server.running(home) as (_, driver):
            loading, _ = timed(lambda: load(driver, net), 1)
        whole_bytes = store_bytes(home)
        with neo4j_server.running(home) as (_, driver):
            storing, _ = timed(lambda: store_backbone(driver), 1)

            def reach(kind):
                return lambda: driver.execute_query(REACH % kind, pairs=pairs.tolist()).records

            reach_whole, reach_backbone = in_turns(reach("WHOLE"), reach("BACKBONE"))
        added = store_bytes(home) - whole_bytes
        whole, backbone = weighted_paths(home, pairs[:weighted_pairs])

    matrix = symmetric_csr(nodes, *columns(net.edges))
    expected = [dijkstra(matrix, indices=a)[b] for a, b in pairs[:weighted_pairs]]
    check(np.allclose([whole[1], backbone[1]], expected, rtol=1e-9), f"distances in {name}")
    component = connected_components(matrix)[1]
    for _, records in (reach_whole, reach_backbone):
        reached = [record["reached"] for record in records]
        check(reached == np.equal(*component[pairs.T]).tolist(), f"reachability in {name}")
    job = f"{weighted_pairs} weighted paths in {name}, on its backbone"
    faster(job, backbone[0], "the whole graph", whole[0])
    job = "Whether 500 pairs are connected"
    faster(job, reach_backbone[0], "the whole graph", reach_whole[0])
    larger("What the backbone adds to the store", added, "the whole graph's", whole_bytes)
    longer("Reading, pruning and writing it", storing, "loading the graph", loading)


def neo4j():
    measure("ego-Twitter", graph("ego-Twitter"), 20)


def more_neo4j():
    airports = reweighted(real("USairport500").to_undirected("max"), lambda seats: 1 / seats)
    measure("the US airports", airports, 500)
