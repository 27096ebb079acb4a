"""`DynamicBackbone` against a fresh computation."""

import copy
import math
import pickle
from collections import Counter

import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import graphspine as gs
from definition import INF, edge_lists, from_triples, network, pairs, tied_weights, triples

nodes = st.integers(0, 9)


class Updates(RuleBasedStateMachine):
    @initialize(
        edges=edge_lists,
        r=st.sampled_from([1, 1, 2, 2.5, INF]),
        directed=st.booleans(),
        similarity=st.sampled_from([None, True]),
    )
    def start(self, edges, r, directed, similarity):
        self.edges, self.directed = list(edges), directed
        self.nodes = {node for edge in edges for node in edge[:2]}
        self.options = {"r": r, "similarity": similarity}
        self.backbone = gs.DynamicBackbone(from_triples(edges, directed), **self.options)

    def fresh(self):
        return triples(gs.pathfinder(from_triples(self.edges, self.directed), **self.options))

    def newest(self, u, v):
        ends = [(u, v)] if self.directed else [(u, v), (v, u)]
        return max(i for i, edge in enumerate(self.edges) if edge[:2] in ends)

    def check(self, before, change, weights=True):
        """What was there, plus what entered, less what left, is what is there now."""
        old, entered, left, new = (
            Counter(edge[: 2 + weights] for edge in edges)
            for edges in (before, *change, self.fresh())
        )
        assert old + entered == new + left
        assert left <= old

    @rule(edges=st.lists(st.tuples(nodes, nodes, tied_weights), min_size=1, max_size=3))
    def add(self, edges):
        before = self.fresh()
        self.edges += edges
        self.nodes |= {node for edge in edges for node in edge[:2]}
        self.check(before, self.backbone.add_edges(edges))

    @precondition(lambda self: self.edges)
    @rule(data=st.data())
    def remove(self, data):
        before, ends = self.fresh(), []
        for _ in range(min(len(self.edges), data.draw(st.integers(1, 3)))):
            ends.append(data.draw(st.sampled_from(self.edges))[:2])
            del self.edges[self.newest(*ends[-1])]
        self.check(before, self.backbone.remove_edges(ends))

    @precondition(lambda self: self.edges)
    @rule(data=st.data(), weight=tied_weights)
    def reweight(self, data, weight):
        before, (u, v, _) = self.fresh(), data.draw(st.sampled_from(self.edges))
        row = self.newest(u, v)
        self.edges[row] = (*self.edges[row][:2], weight)
        self.check(before, self.backbone.reweight_edge(u, v, weight), weights=False)

    @rule(node=nodes)
    def add_or_remove_node(self, node):
        before = self.fresh()
        self.edges = [edge for edge in self.edges if node not in edge[:2]]
        update = self.backbone.remove_node if node in self.nodes else self.backbone.add_node
        self.nodes ^= {node}
        self.check(before, update(node))

    @rule(u=nodes, v=nodes)
    def rejected(self, u, v):
        for update, batch in [
            (self.backbone.add_edges, [(u, 99, 0.5), (u, v, math.nan)]),
            (self.backbone.remove_edges, [edge[:2] for edge in self.edges] + [(u, v)]),
            (self.backbone.remove_nodes, [u, 99]),
        ]:
            with pytest.raises(gs.InputError):
                update(batch)

    @invariant()
    def equals_a_fresh_computation(self):
        assert triples(self.backbone.network()) == self.fresh()
        graph = self.backbone.graph()
        assert (triples(graph), sorted(graph.labels)) == (self.edges, sorted(self.nodes))


TestUpdates = Updates.TestCase
TestUpdates.settings = settings(max_examples=60, stateful_step_count=20)


def test_attributes_survive():
    graph = nx.Graph([("a", "b", {"weight": 1, "note": (1, 2)})], name="g")
    graph.nodes["a"]["age"] = 3
    backbone = gs.DynamicBackbone(graph)
    backbone.add_edge("b", (0, 1), 2)
    graph.add_edge("b", (0, 1), weight=2)
    assert nx.utils.graphs_equal(backbone.network().to_networkx(), graph)


def test_copies_are_independent():
    backbone = gs.DynamicBackbone(network("ab 1, bc 1, ac 5"), 2)
    twins = [copy.copy(backbone), pickle.loads(pickle.dumps(backbone))]
    backbone.remove_node("b")
    assert [pairs(each.network()) for each in (backbone, *twins)] == ["ac", "ab bc", "ab bc"]


def test_errors_name_the_edge():
    backbone = gs.DynamicBackbone(network("ab 1, bc 1"))
    with pytest.raises(gs.InputError, match=r"edge \('a', 'c'\): there is no such edge"):
        backbone.reweight_edge("a", "c", 1)
    with pytest.raises(gs.InputError, match=r"edge \('a', 'c'\).*negative"):
        backbone.add_edge("a", "c", -1)
    with pytest.raises(gs.InputError, match=r"edge 0 must be \(source, target, weight\)"):
        backbone.add_edges([("a", "c")])
    with pytest.raises(gs.InputError, match="reflect"):
        gs.DynamicBackbone(network("ab 1"), similarity="reflect")
