"""Small files that readers are known to get wrong, each with its right result."""

import contextlib
import json
from pathlib import Path

import igraph
import pytest

import graphspine as gs

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())

# Where a case may also be refused, or must be, the message that graphspine gives.
ERRORS = {
    "empty-target.graphml": "line 6: the edge from 'a' to '' has an empty target",
    "matrix-label-typo.csv": "line 4: the label 'ceder' heads no column",
    "neighbours-gephi.csv": 'format="adjlist"',
    "size-in-comment.mtx": "line 3: the size line is missing",
    "two-mode-table.csv": "rows and columns have different labels",
}
# The option that such a message names, with which the case is read.
OPTIONS = {
    "neighbours-gephi.csv": {"format": "adjlist"},
    "two-mode-table.csv": {"format": "twomode"},
}


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name):
    expected = EXPECTED[name]
    if name in ERRORS:
        assert "error" in expected or "error" in expected["or"]
        with pytest.raises(gs.InputError, match=ERRORS[name]):
            gs.read(CASES / name)
        if name not in OPTIONS:
            return
    warns = contextlib.nullcontext()
    if "warning" in expected:
        warns = pytest.warns(gs.GraphspineWarning, match=expected["warning"])
    with warns:
        net = gs.read(CASES / name, **OPTIONS.get(name, {}))
    assert (net.number_of_nodes(), net.number_of_edges()) == (expected["nodes"], expected["edges"])
    assert sum(net.edges["weight"].to_pylist()) == pytest.approx(expected["weight_sum"], rel=1e-12)
    assert net.directed == expected["directed"]
    assert net.labels == expected.get("labels", net.labels)


def test_igraph_reads_nodes_with_attributes_and_no_coordinates(tmp_path):
    net = gs.read(CASES / "written-for-igraph.graphml")
    gs.write(net, tmp_path / "a.net")
    graph = igraph.Graph.Read_Pajek(str(tmp_path / "a.net"))
    assert (graph.vs["club"], graph.ecount()) == (["red", "blue"], 1)
    assert gs.read(tmp_path / "a.net").nodes.to_pydict() == net.nodes.to_pydict()
