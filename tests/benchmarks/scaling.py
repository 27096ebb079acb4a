"""Pruning beside itself: more threads, other methods, more edges and unkind inputs."""

import functools
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import scipy.sparse
from scipy.sparse.csgraph import breadth_first_order, dijkstra

import graphspine as gs
from harness import RUN, THREADS, check, extra_memory, in_turns, symmetric_csr, timed
from inputs import BACKBONES, DIRECTED, FORESTS, MATRICES, UNKIND, columns, graph, rmat
from rows import faster, megabytes, report, seconds, slower


def named(r, q=None):
    return f"r={'∞' if r == np.inf else r}" + (f", q={q}" if q else "")


def same(a, b):
    return np.array_equal(a, b) if isinstance(a, np.ndarray) else a.edges.equals(b.edges)


def large_graphs():
    for names, r in ((FORESTS, np.inf), (BACKBONES, 1)):
        yield from ((name, graph(name), r) for name in names)


def threads():
    for name, given, r in (*large_graphs(), ("5,000 points", MATRICES["5,000 points"](), 1)):
        work = functools.partial(gs.pathfinder, given, r, progress=False)
        (two, a), (one, b) = in_turns(
            *(functools.partial(work, threads=count) for count in (THREADS, 1)), rounds=9
        )
        check(same(a, b), f"{name} on one thread")
        faster(f"two threads, {named(r)}, {name}", two, "one thread", one, 1.7)


class TooSlow(Exception):
    pass


def methods():
    for name, given, r in large_graphs():
        compare_methods(name, given, r, None)
    for name, r in (("facebook-like-messages", 1), ("astro-ph", np.inf)):
        compare_methods(name, graph(name), r, None)
    for name, make in MATRICES.items():
        matrix = make()
        for r in (1, 2, np.inf):
            for q in (None, 2):
                compare_methods(name, matrix, r, q)


def directed():
    """Whether "auto" sweeps where that wins, and only there."""
    for name, make in DIRECTED.items():
        net = make()
        for r in (1, np.inf):
            compare_methods(name, net, r, None)


def prune_within(patience, given, r, q, method):
    """Prune, or raise TooSlow after so many seconds."""
    deadline = time.perf_counter() + patience

    def watch(_):
        if time.perf_counter() > deadline:
            raise TooSlow

    return gs.pathfinder(given, r, q, method=method, threads=THREADS, progress=watch)


def compare_methods(name, given, r, q):
    """Time "auto" and its best rival. A method is stopped once it is far behind."""
    job = f'"auto", {named(r, q)}, {name}'

    def run(method, patience=np.inf):
        return prune_within(patience, given, r, q, method)

    rivals = ["sparse", "three_phase"]
    if isinstance(given, np.ndarray) or given.number_of_nodes() <= 5000:
        rivals += ["binary"] if q else ["binary", "floyd"]
    if getattr(given, "directed", False):
        rivals.append("topological")
    elif r == np.inf and not q:
        rivals.append("mst")
    (first, kept), times = timed(lambda: run("auto"), 2), {}
    for method in rivals:
        try:
            times[method], other = timed(lambda method=method: run(method, 1.5 * first + 0.5), 1)
        except TooSlow:
            continue
        check(same(kept, other), f"{job}: {method}")
    best = min(times, key=times.get)
    (ours, _), (theirs, _) = in_turns(lambda: run("auto"), lambda: run(best), rounds=3)
    slower(job, ours, f'our best, "{best}"', theirs, 1.5)


def _load_and_prune(path, r, directed):
    table = pa.ipc.open_file(Path(path).read_bytes()).read_all()
    return lambda: gs.pathfinder(table, r, directed=directed, **RUN)


def pruning_memory(net, r):
    with tempfile.TemporaryDirectory() as folder:
        with pa.ipc.new_file(f"{folder}/edges", net.edges.schema) as file:
            file.write_table(net.edges)
        return extra_memory(_load_and_prune, f"{folder}/edges", r, net.directed)


def memory():
    a, b = (pruning_memory(net, 1) / net.number_of_edges() for net in (rmat(18), rmat(16)))
    job = "extra memory an edge, r=1, R-MAT 18"
    report(job, f"{a:.0f} B", "R-MAT 16", f"{b:.0f} B", a / b, at_most=1.5)


def growth():
    for name, (make, exponents) in UNKIND.items():
        nets = make(2_000_000), make(200_000)
        for r in exponents:
            outcomes = [timed(functools.partial(gs.pathfinder, net, r, **RUN), 5) for net in nets]
            for net, (_, kept) in zip(nets, outcomes, strict=True):
                check_sample(net, kept, r, f"{name} at {named(r)}")
            (large, _), (small, _) = outcomes
            a, b = (megabytes(pruning_memory(net, r)) for net in nets)
            job = f"2 M edges, {named(r)}, {name}"
            report(job, f"{seconds(large)}, {a}", "0.2 M", f"{seconds(small)}, {b}", large / small)


def check_sample(net, kept, r, job):
    """Judge a few kept edges and a few of any kind by SciPy's searches."""
    size, (source, target, weight) = net.number_of_nodes(), columns(net.edges)
    random, (u, v, w) = np.random.default_rng(0), columns(kept.edges)
    rows = [*random.choice(len(weight), 4), *random.choice(np.flatnonzero(np.isin(weight, w)), 4)]

    def matrix(rows):
        if net.directed:
            return scipy.sparse.csr_array(
                (weight[rows], (source[rows], target[rows])), (size, size)
            )
        return symmetric_csr(size, source[rows], target[rows], weight[rows])

    for e in rows:
        lighter = matrix(weight < weight[e])
        if r == 1:
            length = dijkstra(lighter, indices=source[e], limit=weight[e])[target[e]]
            beaten = length < weight[e] * (1 - 1e-12)
        else:
            beaten = target[e] in breadth_first_order(lighter, source[e], True, False)
        found = ((u == source[e]) & (v == target[e]) & (w == weight[e])).any()
        check(found != (beaten or source[e] == target[e]), f"{job}, row {e}")
