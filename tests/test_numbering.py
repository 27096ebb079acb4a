"""Labels become node numbers alike, however a table holds them."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphspine as gs

# Labels that differ only in their length, in a zero byte, or far from their start.
TEXTS = st.one_of(
    st.sampled_from(["", " ", "a", "a\0", "\0", "é", "e\u0301", "7", "07"]),
    st.builds(lambda size, end: "x" * size + end, st.integers(0, 40), st.sampled_from("ab")),
)
IDS = st.sampled_from([0, 1, -1, 2**31, 2**32, 2**53, 2**53 + 1, 2**63 - 1, -(2**63)])


def chunked(labels, kind):
    """Several chunks, among them an empty one and one that starts within its buffer."""
    whole = pa.array(labels, kind)
    return pa.chunked_array([whole[:1], whole[:0], pa.array(labels[:1] + labels[1:], kind)[1:]])


def coded(labels):
    """Two chunks, each with its own dictionary, of which one has an entry that is not used."""
    first = pa.array(["unused", *labels[:2]]).dictionary_encode()[1:]
    return pa.chunked_array([first, pa.array(labels[2:], pa.string()).dictionary_encode()])


def arrow(column, other=None):
    return lambda s, t: pa.table({"source": column(s), "target": (other or column)(t)})


TABLES = {
    "string": arrow(lambda labels: chunked(labels, pa.string())),
    "large_string": arrow(lambda labels: chunked(labels, pa.large_string())),
    "string_view": arrow(lambda labels: chunked(labels, pa.string_view())),
    "dictionary": arrow(coded),
    "dictionary and string": arrow(coded, pa.array),
    "pandas": lambda s, t: pd.DataFrame({"source": s, "target": t}),
    "pandas object": lambda s, t: pd.DataFrame({"source": s, "target": t}, dtype=object),
    "polars": lambda s, t: pl.DataFrame({"source": s, "target": t}),
    "polars categorical": lambda s, t: pl.DataFrame({"source": s, "target": t}).cast(
        pl.Categorical
    ),
}


def labelled_edges(net):
    ends = zip(*(net.edges[end].to_pylist() for end in ("source", "target")), strict=True)
    labels = net.labels
    return [(labels[source], labels[target]) for source, target in ends]


@pytest.mark.parametrize("kind", TABLES)
@given(edges=st.lists(st.tuples(TEXTS, TEXTS), min_size=1, max_size=12))
def test_text_is_numbered_in_order_of_appearance(kind, edges):
    net = gs.as_network(TABLES[kind](*map(list, zip(*edges, strict=True))), directed=True)
    assert net.labels == list(dict.fromkeys(label for edge in edges for label in edge))
    assert labelled_edges(net) == edges


@given(st.lists(st.tuples(IDS, IDS), min_size=1, max_size=12), st.booleans())
def test_ids_are_numbered_in_rising_order(edges, unsigned):
    if unsigned:
        edges = [(source % 2**64, target % 2**64) for source, target in edges]
    table = arrow(lambda ids: chunked(ids, pa.uint64() if unsigned else pa.int64()))
    net = gs.as_network(table(*map(list, zip(*edges, strict=True))), directed=True)
    assert net.labels == sorted({label for edge in edges for label in edge})
    assert labelled_edges(net) == edges


@pytest.mark.parametrize("kind", TABLES)
def test_a_missing_label_is_refused_with_its_row(kind):
    with pytest.raises(gs.InputError, match=r"\b2\b.*the target is missing"):
        gs.as_network(TABLES[kind](["a", "b", "c"], ["b", "c", None]))


@pytest.mark.parametrize("threads", [1, 3])
def test_many_labels_prune_as_their_numbers_do(threads):
    edges = gs.generate.rmat(15, seed=1).edges
    names = pa.array([f"{'10.1000/journal.' * (i % 3)}{i}" for i in range(2**15)])
    ids = pa.array(np.random.default_rng(0).integers(-(2**63), 2**63, 2**15))
    for labels in (names, ids):

        def named(table, labels=labels):
            ends = {end: labels.take(table[end]) for end in ("source", "target")}
            return pa.table({**ends, "weight": table["weight"]})

        assert gs.pathfinder(named(edges), threads=threads).equals(named(gs.pathfinder(edges)))
