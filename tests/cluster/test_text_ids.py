"""Node ids that are text, bytes or categories: a cluster keeps the rows of one machine."""

import uuid

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest

import graphspine as gs

JOBS = [
    (gs.pathfinder, {}),
    (gs.minimum_spanning_forest, {"method": "ghs"}),
    (gs.metric_backbone, {"method": "three_phase"}),
    (gs.pathfinder, {"r": 2, "q": 3, "directed": True}),
]
# Some differ only in case, accents, length or their last byte. Two have one CRC-32C.
WORDS = ["a", "A", "á", "7", "007", "7.0", "NA", "x, y", 'say "y"', "李", "1371838", "2000402"]
WORDS += ["same start " * 3 + str(i) for i in range(150)]
KINDS = {
    "text": pa.array(WORDS),
    "large text": pa.array(WORDS, pa.large_string()),
    "categories": pa.array(WORDS).dictionary_encode(),
    "categories of integers": pa.array(range(0, 10**12, 10**10)).dictionary_encode(),
    "bytes": pa.array([bytes([i % 3]) * (i // 3 + 1) for i in range(150)]),
    "fixed bytes": pa.array([uuid.UUID(int=i << 60).bytes for i in range(150)], pa.binary(16)),
}


def edges_between(labels, rows=2000):
    random = np.random.default_rng(0)
    source, target = (labels.take(random.integers(0, len(labels), rows)) for _ in range(2))
    return pa.table(
        {"source": source, "target": target, "weight": random.integers(1, 40, rows) / 2}
    )


def assert_as_on_one_machine(table, edges):
    for prune, options in JOBS:
        options = {"directed": False, **options}
        assert prune(table, **options).collect().to_pydict() == prune(edges, **options).to_pydict()
    twice = gs.pathfinder(gs.metric_backbone(table))
    assert twice.collect().to_pydict() == gs.pathfinder(edges, directed=False).to_pydict()


@pytest.mark.parametrize("kind", KINDS)
def test_parquet(clusters, tmp_path, kind):
    edges = edges_between(KINDS[kind])
    pq.write_table(edges, tmp_path / "a.parquet", row_group_size=300)
    assert_as_on_one_machine(clusters(3).read_parquet(tmp_path), edges)


def test_csv(clusters, tmp_path):
    edges = edges_between(KINDS["text"])
    integers = pa.table({"source": ["7"], "target": ["1371838"], "weight": [0.25]})
    pyarrow.csv.write_csv(integers, tmp_path / "a.csv")  # Alone, this file would have integers.
    pyarrow.csv.write_csv(edges, tmp_path / "b.csv")
    assert_as_on_one_machine(clusters(3).read_csv(tmp_path), pa.concat_tables([integers, edges]))


def test_more_labels_than_a_worker_holds_at_once(clusters, tmp_path):
    edges = edges_between(pa.array([f"{i:0200}" for i in range(60_000)]), 200_000)
    pq.write_table(edges, tmp_path / "a.parquet", row_group_size=70_000)
    pruned = gs.pathfinder(clusters(2).read_parquet(tmp_path))
    assert pruned.collect().equals(gs.pathfinder(edges, directed=False))


@pytest.mark.parametrize("seven", ["007", "+7", "7.0", "99999999999999999999"])
def test_csv_ids_that_only_look_like_integers(clusters, tmp_path, seven):
    path = tmp_path / "a.csv"
    path.write_text(f"source,target,weight\n7, 8,1\n8,{seven},2\n")
    rows = gs.pathfinder(clusters(2).read_csv(path)).collect().to_pydict()
    assert rows == {"source": ["7", "8"], "target": ["8", seven], "weight": [1, 2]}

    path.write_text("source,target,weight\n" + "7,8,1\n" * 20_000 + f"8,{seven},2\n")
    assert clusters(2).read_csv(path).collect()["target"][-1].as_py() == seven
    assert gs.pathfinder(clusters(2).read_csv(path, text_ids=True)).count() == 20_001


def test_an_empty_cell_is_no_id(clusters, tmp_path):
    (tmp_path / "a.csv").write_text("source,target,weight\na,b,1\nb, ,1\n")
    with pytest.raises(gs.InputError, match="line 3: the target is missing"):
        gs.pathfinder(clusters(2).read_csv(tmp_path))


@pytest.mark.parametrize("workers", [1, 3])
def test_files_with_different_kinds_of_id(clusters, tmp_path, workers):
    pq.write_table(edges_between(pa.array([1, 2])), tmp_path / "a.parquet")
    pq.write_table(edges_between(pa.array(["1", "2"])), tmp_path / "b.parquet")
    with pytest.raises(gs.InputError, match=r"integers in .*a\.parquet, but text in .*b\.parquet"):
        gs.pathfinder(clusters(workers).read_parquet(tmp_path))


def test_files_with_plain_and_categorical_ids(clusters, tmp_path):
    plain, coded = edges_between(KINDS["text"]), edges_between(KINDS["categories"])
    pq.write_table(plain[:900], tmp_path / "a.parquet")
    pq.write_table(coded[900:], tmp_path / "b.parquet")
    pruned = gs.pathfinder(clusters(2).read_parquet(tmp_path))
    assert pruned.collect() == gs.pathfinder(plain, directed=False)
