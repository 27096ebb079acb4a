"""Edges as people have them: with names or large ids, in a table or a CSV file."""

import functools
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.csv

import graphspine as gs
from harness import RUN, check, extra_memory, in_turns
from inputs import graph, names, relabelled
from rows import faster, larger, longer, slower

prune = functools.partial(gs.pathfinder, **RUN)


def labels():
    edges = graph("R-MAT 20").edges
    ids = pa.array(np.random.default_rng(0).integers(2**63, size=2**20))
    for job, given, convert, target in (
        ("names, Arrow", names(), lambda table: table, 6),
        ("names, Polars", names(), pl.from_arrow, 6),
        ("DOIs of 28 bytes, Arrow", names("10.1016/j.ipm.2006.{:09}"), lambda table: table, None),
        ("sparse 64-bit ids, Arrow", ids, lambda table: table, 3),
    ):
        table = convert(relabelled(edges, given))
        (ours, kept), (base, expected) = in_turns(
            functools.partial(prune, table), functools.partial(prune, edges)
        )
        for name, column in zip(edges.column_names, relabelled(expected, given), strict=True):
            check(np.array_equal(kept[name].to_numpy(), column.to_numpy()), f"{job}: {name}")
        slower(f"r=∞, R-MAT 20, {job}", ours, "int32 ids", base, target)


def _write_csv(table, path):
    options = pyarrow.csv.WriteOptions(quoting_style="none")
    pyarrow.csv.write_csv(table, path, options)
    return Path(path).stat().st_size


def _reading(path):
    return lambda: gs.read(path, **RUN)


def _compare_reading(job, table, path):
    size = _write_csv(table, path)
    (ours, net), (theirs, expected) = in_turns(_reading(path), lambda: pyarrow.csv.read_csv(path))
    found = relabelled(net.edges, net.nodes["label"]).cast(expected.schema)
    check(found.equals(expected), job)
    del net, found, expected
    slower(job, ours, "pyarrow, which only splits the text", theirs, 1.5)
    memory = extra_memory(_reading, path)
    larger("The memory of that reading", memory, "the file", size, 2)


def csv():
    with tempfile.TemporaryDirectory() as folder:
        table = relabelled(graph("R-MAT 20").edges, names())
        _compare_reading("Reading that CSV file alone", table, f"{folder}/edges.csv")


def more_csv():
    edges = graph("R-MAT 20").edges
    with tempfile.TemporaryDirectory() as folder:
        path, small = f"{folder}/edges.csv", f"{folder}/small.csv"
        _compare_reading("read R-MAT 20 as CSV, numbers", edges, path)
        table = relabelled(edges, names())
        _write_csv(table, path)
        _write_csv(table[: len(table) // 10], small)
        job, other = "read R-MAT 20 as CSV, names", "a tenth of the rows"
        (large, _), (tenth, _) = in_turns(_reading(path), _reading(small), rounds=3)
        longer(job, large, other, tenth, 13)
        larger("… memory", extra_memory(_reading, path), other, extra_memory(_reading, small), 13)


def _edges_in(path):
    return sorted((min(u, v), max(u, v), weight) for u, v, weight in pl.read_csv(path).iter_rows())


def command():
    """Whole processes, from their start to a file of the kept edges."""
    with tempfile.TemporaryDirectory() as folder:
        path, ours, theirs = (f"{folder}/{name}.csv" for name in ("edges", "ours", "theirs"))
        _write_csv(relabelled(graph("R-MAT 20").edges, names()), path)

        def python(*arguments):
            return lambda: subprocess.run(
                [sys.executable, *arguments], check=True, capture_output=True
            )

        (our_time, _), (their_time, _) = in_turns(
            python("-m", "graphspine", "prune", path, "-o", ours),
            python(Path(__file__).with_name("script.py"), path, theirs),
        )
        check(_edges_in(ours) == _edges_in(theirs), "the two files")
    job = "`graphspine prune`, from a CSV file of 15.7 million named edges to a file"
    faster(job, our_time, "pandas and NetworKit", their_time)
