"""The cluster, from Parquet files, with one thread for each worker."""

import contextlib
import os
import signal
import tempfile
import time
import warnings

import numpy as np
import pyarrow.compute as pc
import pyarrow.parquet as pq

import graphspine as gs
from harness import RUN, check, faster, megabytes, report, seconds, slower, timed

MODELS = {"R-MAT": gs.generate.rmat, "SSCA2": gs.generate.ssca2, "uniform": gs.generate.uniform}


@contextlib.contextmanager
def parquet(edges):
    with tempfile.TemporaryDirectory() as folder:
        pq.write_table(
            edges, f"{folder}/edges.parquet", row_group_size=min(2**20, len(edges) // 32)
        )
        del edges
        yield folder


def on_cluster(folder, workers, prune, expected, *, without=None, **options):
    with gs.Cluster.local(workers, threads=1) as cluster:
        cluster._without = without or {}
        took, kept = timed(
            lambda: prune(cluster.read_parquet(folder), progress=False, **options), 1
        )
        check(kept.collect().equals(expected), f"{options} on {workers} workers")
        return took, cluster.last_run


def runs_in_turns(folder, prune, expected, turns, **options):
    """The runs on one, two and eight workers. They take turns, so that a slow spell of the
    machine falls on all alike.
    """
    runs = {1: [], 2: [], 8: []}
    for _ in range(turns):
        for workers, own in runs.items():
            own.append(on_cluster(folder, workers, prune, expected, **options)[1])
    return runs


def scaling(job, edges, prune, targets=None, turns=2, **options):
    targets = targets or {}
    ends = np.concatenate([edges[end].to_numpy() for end in ("source", "target")])
    nodes = np.count_nonzero(np.bincount(ends))
    with parquet(edges) as folder:
        del edges, ends
        alone, expected = timed(lambda: prune(pq.read_table(folder), **RUN), 2)
        runs = runs_in_turns(folder, prune, expected, turns, **options)
    took = {w: min(run.seconds for run in runs[w]) for w in runs}
    busiest = {w: min(run.processor_seconds for run in runs[w]) for w in runs}
    peak = {w: max(runs[w][0].peak_memory.values()) for w in runs}

    slower(f"{job}: busiest of two workers", busiest[2], "one", busiest[1], targets.get("two"))
    slower("… busiest of eight", busiest[8], "one", busiest[1], targets.get("eight"))
    sizes = megabytes(peak[8]), "one", megabytes(peak[1])
    report("… peak memory of eight", *sizes, peak[8] / peak[1], at_most=targets.get("memory"))
    faster("… wall clock, two workers", took[2], "one", took[1], targets.get("second worker"))
    slower("… the same", took[2], "in process, with reading", alone, targets.get("in process"))
    run = runs[8][0]
    if run.algorithm == "graphray":
        model = 7 / 8 * nodes * (50 + 30 * np.log2(8))  # see docs/development.md
        traffic = f"{megabytes(run.bytes)}, {run.rounds} rounds"
        report("… traffic of eight", traffic, "the cost model", megabytes(model), run.bytes / model)
    if allowed := targets.get("traffic"):
        sizes = megabytes(run.bytes), "the most allowed", megabytes(allowed)
        report("… the same", *sizes, run.bytes / allowed, at_most=1)


def graphray():
    targets = {"two": 0.6, "eight": 0.2, "memory": 0.25, "second worker": 1.5, "in process": 3}
    for name, generate in MODELS.items():
        own = targets | ({"traffic": 800e6} if name == "uniform" else {})
        scaling(f"GraphRay, {name} 22", generate(22, 32, seed=1).edges, gs.pathfinder, own, turns=4)


def text_ids():
    edges = gs.generate.rmat(20, 32, seed=1).edges
    for i, end in enumerate(("source", "target")):
        labels = pc.binary_join_element_wise("https://example.org/", edges[end].cast("string"), "")
        edges = edges.set_column(i, end, labels)
    with parquet(edges) as folder:
        runs = runs_in_turns(folder, gs.pathfinder, gs.pathfinder(edges, directed=False, **RUN), 2)
    one, eight = (min(run.processor_seconds for run in runs[w]) for w in (1, 8))
    traffic = megabytes(runs[8][0].bytes)
    slower(f"GraphRay, R-MAT 20 with text ids: busiest of eight ({traffic})", eight, "one", one)


def ghs():
    forest = gs.minimum_spanning_forest
    for name, generate in MODELS.items():
        scaling(f"GHS, {name} 18", generate(18, 32, seed=1).edges, forest, method="ghs")
    edges = gs.generate.rmat(17, 32, seed=1).edges
    with parquet(edges) as folder:

        def run(**without):
            runs = [
                on_cluster(folder, 2, forest, forest(edges), without=without, method="ghs")[1]
                for _ in range(3)
            ]
            return min(runs, key=lambda run: run.phases["ghs"])

        base = run()
        for technique in ("aggregation", "compaction", "hashing", "testQueue"):
            other = run(**{technique: True})
            messages, size = other.messages / base.messages, other.bytes / base.bytes
            traffic = f"without {technique} ({messages:.3g}× messages, {size:.3g}× bytes)"
            faster(
                "GHS phase, R-MAT 17, two workers", base.phases["ghs"], traffic, other.phases["ghs"]
            )


def cluster_backbone():
    for name, generate in MODELS.items():
        edges = generate(16, 32, seed=1).edges
        scaling(
            f"backbone, partitioned, {name} 16", edges, gs.metric_backbone, method="partitioned"
        )
    edges = gs.generate.rmat(18, 32, seed=1).edges
    scaling("backbone, replicated, R-MAT 18", edges, gs.metric_backbone, method="replicated")


def scale24():
    with parquet(gs.generate.rmat(24, 32, seed=1, simple=False).edges) as folder:
        alone, expected = timed(
            lambda: gs.pathfinder(pq.read_table(folder), directed=False, progress=False), 1
        )
        took, run = on_cluster(folder, 2, gs.pathfinder, expected)
    peak = max(run.peak_memory.values()) / 1e9
    job = f"GraphRay, R-MAT 24 (268 M edges), two workers of {peak:.1f} GB"
    slower(job, took, "in process, with reading", alone)


def faults():
    net = gs.Network.from_edges([0], [1], np.ones(1))
    with gs.Cluster.local(2) as cluster, warnings.catch_warnings(action="ignore"):
        os.kill(cluster.workers[0].pid, signal.SIGSTOP)
        start = time.perf_counter()
        check(gs.pathfinder(net, cluster=cluster).number_of_edges() == 1, "the job after a freeze")
        took = time.perf_counter() - start
    report(
        "notice a frozen worker and run again",
        seconds(took),
        "the promise",
        "10 s",
        took / 10,
        at_most=1,
    )


GROUPS = [graphray, text_ids, ghs, cluster_backbone, scale24, faults]
