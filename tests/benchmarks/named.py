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
from harness import RUN, check, extra_memory, faster, in_turns, megabytes, report, seconds, slower
from inputs import graph

prune = functools.partial(gs.pathfinder, **RUN)
NODES = 2**20


def names(pattern="node {}"):
    return pa.array([pattern.format(i) for i in range(NODES)])


def relabelled(edges, labels):
    ends = {end: labels.take(edges[end]) for end in ("source", "target")}
    return pa.table({**ends, "weight": edges["weight"]})


def labels():
    edges = graph("R-MAT 20").edges
    ids = pa.array(np.random.default_rng(0).integers(2**63, size=NODES))
    for job, given, convert, target in (
        ("names, Arrow", names(), lambda table: table, 6),
        ("names, pandas", names(), pa.Table.to_pandas, 6),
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


def csv():
    edges = graph("R-MAT 20").edges
    with tempfile.TemporaryDirectory() as folder:
        path, small = f"{folder}/edges.csv", f"{folder}/small.csv"
        for kind, table in (("numbers", edges), ("names", relabelled(edges, names()))):
            size = _write_csv(table, path)
            (ours, net), (theirs, expected) = in_turns(
                _reading(path), lambda: pyarrow.csv.read_csv(path)
            )
            found = relabelled(net.edges, net.nodes["label"]).cast(expected.schema)
            check(found.equals(expected), f"the edges read, with {kind}")
            del net, found, expected
            slower(f"read R-MAT 20 as CSV, {kind}", ours, "pyarrow read_csv", theirs, 2)
            memory = extra_memory(_reading, path)
            report(
                "… memory", megabytes(memory), "the file", megabytes(size), memory / size, at_most=2
            )
        _write_csv(table[: len(table) // 10], small)
        (large, _), (tenth, _) = in_turns(_reading(path), _reading(small), rounds=3)
        report(
            "… time",
            seconds(large),
            "a tenth of the rows",
            seconds(tenth),
            large / tenth,
            at_most=13,
        )
        less = extra_memory(_reading, small)
        report(
            "… memory",
            megabytes(memory),
            "a tenth of the rows",
            megabytes(less),
            memory / less,
            at_most=13,
        )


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
    job = "`graphspine prune`, from a CSV file of 15.7 M named edges to a file"
    faster(job, our_time, "a script of pandas and NetworKit", their_time)


GROUPS = [labels, csv, command]
