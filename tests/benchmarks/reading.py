"""Reading and writing files."""

import tempfile

import igraph
import numpy as np
import pyarrow as pa

import graphspine as gs
from harness import check, extra_memory, faster, in_turns, megabytes, report, seconds, slower, timed
from inputs import columns


def _reading(path):
    return lambda: gs.read(path)


def pajek():
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        for nodes in (50_000, 500_000):
            path, net = f"{folder}/{nodes}.net", gs.generate.watts_strogatz(nodes, 20, 1.0, seed=1)
            gs.write(net, path)
            ours, back = timed(lambda path=path: gs.read(path))
            check(back.edges.equals(net.edges), "the edges read back")
            figures.append((ours, extra_memory(_reading, path)))
        theirs, graph = timed(lambda: igraph.Graph.Read_Pajek(path))
    check(np.array_equal(graph.es["weight"], back.edges["weight"]), "igraph's weights")
    faster("read Pajek, 5 M edges", ours, "igraph Read_Pajek", theirs, 3)
    (t1, m1), (t2, m2) = figures
    report("… time", seconds(t2), "a tenth of the size", seconds(t1), t2 / t1, at_most=13)
    report("… memory", megabytes(m2), "a tenth of the size", megabytes(m1), m2 / m1, at_most=13)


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
        slower("write GraphML, 600,000 edges", our_time, "igraph", their_time, 1.5)
        graph.write_gml(gml)
        for job, path, target in (
            ("read that GraphML", ours, 1.5),
            ("read igraph's GraphML of it", theirs, 1.5),
            ("read igraph's GML of it", gml, None),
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

        large = f"{folder}/large.graphml"
        for job, small, big in (
            (
                "writing",
                extra_memory(_writing, 60_000, ours),
                extra_memory(_writing, 600_000, large),
            ),
            ("reading", extra_memory(_reading, ours), extra_memory(_reading, large)),
        ):
            job = f"memory of {job} GraphML, 6 M edges"
            report(
                job,
                megabytes(big),
                "a tenth of the size",
                megabytes(small),
                big / small,
                at_most=13,
            )


GROUPS = [pajek, markup]
