"""Paths, trees and context. The Go tests compare them with brute force on many more graphs."""

import gc
import itertools
import json
import pickle

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs
from definition import INF, edge_lists, from_triples, network, pairs
from graphspine import connections
from graphspine.cli import main

METHODS = ["auto", "pairwise"]


def test_grid():
    found = gs.k_shortest_paths(nx.grid_2d_graph(4, 4), (0, 0), (3, 3), 1000)
    assert (len(set(map(tuple, found.paths))), len(found.paths), found.exact) == (184, 184, True)
    assert found.lengths == sorted(len(path) - 1 for path in found.paths)
    assert (
        gs.k_shortest_paths(nx.grid_2d_graph(4, 4), (0, 0), (3, 3), 30, threads=1).paths
        == found.paths[:30]
    )


@pytest.mark.parametrize("method", ["auto", "edge_removal"])
def test_trivial_and_missing_routes(method):
    net = network("ab 1, cd 1", directed=True)
    same, none = (gs.k_shortest_paths(net, *ends, 5, method=method) for ends in ("aa", "ba"))
    assert (same.paths, same.lengths) == ([["a"]], [0])
    assert (none.paths, none.exact, none.network.labels) == ([], True, ["a", "b"])


@given(edge_lists, st.booleans(), st.integers(1, 30))
def test_lengths_equal_networkx_enumeration(edges, directed, k):
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from([0, 1])
    graph.add_weighted_edges_from(sorted((e for e in edges if e[2] < INF), key=lambda e: -e[2]))
    lengths = sorted(nx.path_weight(graph, p, "weight") for p in nx.all_simple_paths(graph, 0, 1))
    found = gs.k_shortest_paths(from_triples(edges, directed, nodes=[0, 1]), 0, 1, k)
    assert found.lengths == pytest.approx(lengths[:k])
    assert found.lengths == [nx.path_weight(graph, path, "weight") for path in found.paths]


def test_edge_removal_is_varied_and_says_that_it_is_not_exact():
    net = network("ab 1, ax 1, xb 1, bc 1, by 1, yc 2")
    varied = gs.k_shortest_paths(net, "a", "c", 4, method="edge_removal")
    assert (varied.lengths, varied.exact) == ([2, 3, 5], False)
    assert gs.k_shortest_paths(net, "a", "c", 4).lengths == [2, 3, 4, 5]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "terminals", "total", "edges"),
    [
        ("ab 1, bc 1, dd 1", "ac", 2, 2),
        ("ab 2, ab 50, bc 2", "ac", 4, 2),
        ("ab 9, ac 1, cd 1, db 1", "ab", 3, 3),
        ("ab 0, bc 0, cd 0, da 0", "abcd", 0, 3),
        ("ab 1", "aa", 0, 0),
    ],
)
def test_trees(method, text, terminals, total, edges):
    tree = gs.connect(network(text), list(terminals), method=method)
    assert (tree.total_weight, tree.network.number_of_edges()) == (total, edges)
    assert (sum(tree.lengths), tree.exact) == (total, len(set(terminals)) <= 2)


def test_local_improvement_helps():
    # c joins the path from a to b at its middle more cheaply than at either end.
    net = network("am 3, mb 3, ac 6.5, cx 2, xm 2")
    assert [gs.connect(net, list("abc"), method=m).total_weight for m in METHODS] == [10, 12.5]


@pytest.mark.parametrize("method", METHODS)
def test_terminals_that_cannot_be_joined(method):
    with pytest.raises(gs.InputError, match="no path joins 'd' to 'a', 'c'"):
        gs.connect(network("ab 1, bc 1, dd 1"), list("dac"), method=method)
    with pytest.raises(gs.InputError, match="to_undirected"):
        gs.connect(network("ab 1", directed=True), list("ab"), method=method)


def test_avoiding():
    net = network("ab 1, ab 2, bc 1, ax 2, xc 2, ac 9")
    for avoid, total in [
        ({"avoid_nodes": ["b"]}, 4),
        ({"avoid_edges": [("b", "a"), ("x", "c")]}, 9),
        ({}, 2),
    ]:
        assert gs.k_shortest_paths(net, "a", "c", **avoid).lengths == [total]
        assert gs.connect(net, ["a", "c"], **avoid).total_weight == total
    with pytest.raises(gs.InputError, match="'a' cannot be both"):
        gs.connect(net, ["a", "c"], avoid_nodes=["a"])


@pytest.mark.parametrize(("depth", "neighbors", "expand"), [(1, 4, 0), (2, 3, 1), (3, 5, 2)])
def test_key_neighbors(depth, neighbors, expand):
    graph, level = nx.les_miserables_graph(), ["Cosette", "Napoleon"]
    position, hops = {node: i for i, node in enumerate(graph)}, dict.fromkeys(level, 0)
    for step in range(1, depth + 1):
        onward = []
        for node in level:
            hubs = [
                n
                for n in graph[node]
                if graph.degree[n] > 2 * 254 / 77 and hops.get(n, step) == step
            ]
            hubs = sorted(set(hubs) - {"Javert"}, key=lambda n: (-graph.degree[n], position[n]))[
                :neighbors
            ]
            hops.update(dict.fromkeys(hubs, step))
            onward += hubs[:expand]
        level = list(dict.fromkeys(onward))
    controls = {"depth": depth, "neighbors": neighbors, "expand": expand, "avoid_nodes": ["Javert"]}
    found = gs.key_neighbors(graph, ["Cosette", "Napoleon"], **controls).network
    assert dict(zip(found.labels, found.nodes["hops"].to_pylist(), strict=True)) == hops


def test_restarts_give_lighter_trees_that_do_not_depend_on_threads():
    cube = nx.convert_node_labels_to_integers(nx.hypercube_graph(7))
    terminals = [node for node in cube if node.bit_count() % 2 == 0]
    weights = []
    for restarts in (0, 4, 64):
        found = gs.connect(cube, terminals, restarts=restarts)
        assert found.paths == gs.connect(cube, terminals, restarts=restarts, threads=1).paths
        tree = found.network.to_networkx()
        assert nx.is_tree(tree)
        assert set(terminals) <= set(tree)
        weights.append(found.total_weight)
    assert weights == sorted(weights, reverse=True)
    assert weights[-1] < weights[0]


def test_a_branch_point_on_no_shortest_path_is_found():
    net = network("ab 5, bc 5, ac 5, ax 3, bx 3, cx 3")
    assert pairs(gs.connect(net, list("abc"), restarts=0).network) == "ax bx cx"


@pytest.mark.parametrize(
    "options", [{"restarts": -1}, {"restarts": 1.5}, {"restarts": 2, "method": "pairwise"}]
)
def test_bad_restarts(options):
    with pytest.raises(gs.GraphspineError, match="restarts"):
        gs.connect(network("ab 1"), ["a", "b"], **options)


def test_context_roles_and_requery():
    graph = nx.les_miserables_graph()
    found = gs.k_shortest_paths(graph, "Napoleon", "Cosette", 2, similarity=True, context=1)
    nodes = found.network.to_networkx().nodes
    on_paths = set(itertools.chain(*found.paths))
    assert {n for n in nodes if nodes[n]["role"] == "query"} == {"Napoleon", "Cosette"}
    assert {n for n in nodes if nodes[n]["hops"] == 0} == on_paths < set(nodes)
    assert {(nodes[n]["role"], nodes[n]["hops"]) for n in set(nodes) - on_paths} == {("context", 1)}
    again = gs.k_shortest_paths(found.network, "Napoleon", "Cosette", 2, similarity=True)
    assert (again.paths, again.lengths) == (found.paths, found.lengths)


def test_reduce_is_labelled_and_falls_back():
    hubs = gs.k_shortest_paths(nx.les_miserables_graph(), "Napoleon", "Cosette", 3, reduce=True)
    assert (len(hubs.paths), hubs.exact) == (3, False)
    line = gs.connect(nx.path_graph(30), [0, 29], reduce=True)
    assert (line.total_weight, line.exact) == (29, True)


def test_a_network_is_prepared_once_and_then_forgotten():
    net = network("ab 1, bc 4, ac 3")
    gs.connect(net, ["a", "c"])
    (prepared,) = connections._cache[net].values()
    assert pairs(gs.connect(net, ["b", "c"]).network) in ("bc", "ab ac")
    assert list(connections._cache[net].values()) == [prepared]
    assert gs.connect(pickle.loads(pickle.dumps(net)), ["a", "b"], similarity=True).paths == [
        list("acb")
    ]
    del net
    gc.collect()
    assert all(prepared not in ways.values() for ways in connections._cache.values())


def test_unknown_labels():
    with pytest.raises(gs.InputError, match="no node 'Cosete'; did you mean 'Cosette'"):
        gs.k_shortest_paths(nx.les_miserables_graph(), "Cosete", "Javert")
    assert gs.k_shortest_paths(gs.Network.from_edges("1", "2"), 1, 2).paths == [["1", "2"]]


def test_commands(tmp_path, capsys):
    path = str(tmp_path / "a.net")
    gs.write(network("ab 1, bc 1, ac 5, cd 2"), path)
    assert main(["paths", path, "a", "c", "-k", "3"]) == 0
    assert capsys.readouterr().out.splitlines()[1:] == ["2: a – b – c", "5: a – c"]
    assert main(["connect", path, "a", "b", "d", "--restarts", "3"]) == 0
    assert "total weight 4," in capsys.readouterr().out
    tree = str(tmp_path / "tree.net")
    assert main(["connect", path, "a", "d", "--json", "--avoid-node", "b", "-o", tree]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["paths"], answer["total_weight"], answer["exact"]) == ([list("acd")], 7, True)
    assert answer["nodes"][1] == {"label": "c", "role": "path", "hops": 0}
    assert pairs(gs.read(tree)) == "ac cd"
