"""Reading and writing files."""

import tempfile

import igraph
import numpy as np
import pyarrow as pa

import graphspine as gs
from harness import check, extra_memory, in_turns
from inputs import columns
from rows import faster, larger, longer, slower


def _reading(path):
    return lambda: gs.read(path)


def _write_pajek(nodes, path):
    net = gs.generate.watts_strogatz(nodes, 20, 1.0, seed=1)
    gs.write(net, path)
    return net


def pajek():
    with tempfile.TemporaryDirectory() as folder:
        net = _write_pajek(500_000, path := f"{folder}/large.net")
        (ours, back), (theirs, graph) = in_turns(
            _reading(path), lambda: igraph.Graph.Read_Pajek(path)
        )
    check(back.edges.equals(net.edges), "the edges read back")
    check(np.array_equal(graph.es["weight"], back.edges["weight"]), "igraph's weights")
    faster("Reading a Pajek file of 5 million edges", ours, "igraph", theirs, 3)


def _named_network(nodes):
    net = gs.generate.watts_strogatz(nodes, 20, 1.0, seed=1, simple=False)
    return gs.Network(pa.table({"label": [f"node {i}" for i in range(nodes)]}), net.edges)


def _writing(nodes, path):
    net = _named_network(nodes)
    return lambda: gs.write(net, path)


def markup():
    net = _named_network(60_000)
    graph = net.to_igraph()

    def check_edges(ends, weights, whose):
        expected = np.sort(np.column_stack(columns(net.edges)[:2]))
        check(np.array_equal(np.sort(ends), expected), f"the edges in {whose}")
        # igraph writes 15 digits.
        check(
            np.allclose(weights, net.edges["weight"], rtol=1e-14, atol=0), f"the weights in {whose}"
        )

    with tempfile.TemporaryDirectory() as folder:
        ours, theirs, gml = (f"{folder}/{name}" for name in ("a.graphml", "b.graphml", "c.gml"))
        (our_time, _), (their_time, _) = in_turns(
            lambda: gs.write(net, ours), lambda: graph.write_graphml(theirs)
        )
        slower("Writing GraphML, 600,000 edges", our_time, "igraph", their_time, 1.5)
        graph.write_gml(gml)
        for job, path, target in (
            ("Reading that file", ours, 1),
            ("Reading igraph's GraphML of the same", theirs, 1),
            ("Reading igraph's GML of the same", gml, None),
        ):
            (our_time, back), (their_time, peer) = in_turns(
                lambda path=path: gs.read(path), lambda path=path: igraph.Graph.Read(path)
            )
            check(back.labels == net.labels, "the labels read back")
            check_edges(
                np.column_stack(columns(back.edges)[:2]), back.edges["weight"], "our reading"
            )
            check_edges(peer.get_edgelist(), peer.es["weight"], "igraph's reading")
            slower(job, our_time, "igraph", their_time, target)


def growth_of_files():
    other = "a tenth of the size"
    with tempfile.TemporaryDirectory() as folder:
        large, small = f"{folder}/large.net", f"{folder}/small.net"
        nets = _write_pajek(500_000, large), _write_pajek(50_000, small)
        outcomes = in_turns(_reading(large), _reading(small))
        for net, (_, back) in zip(nets, outcomes, strict=True):
            check(back.edges.equals(net.edges), "the edges read back")
        longer("read Pajek, 5 M edges", outcomes[0][0], other, outcomes[1][0], 13)
        larger("… memory", extra_memory(_reading, large), other, extra_memory(_reading, small), 13)

        large, small = f"{folder}/large.graphml", f"{folder}/small.graphml"
        a, b = extra_memory(_writing, 600_000, large), extra_memory(_writing, 60_000, small)
        larger("memory of writing GraphML, 6 M edges", a, other, b, 13)
        a, b = extra_memory(_reading, large), extra_memory(_reading, small)
        larger("memory of reading GraphML, 6 M edges", a, other, b, 13)
