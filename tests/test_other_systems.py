"""What Windows and macOS do differently, imitated here; and the ways around private members."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import graphspine as gs
from graphspine.adapters import graphs

NET = gs.Network.from_edges("aba", "bcc", [1, 1, 5], directed=True)


def test_output_in_an_encoding_without_arrows(tmp_path):
    gs.write(NET, tmp_path / "a.net")
    command = [sys.executable, "-m", "graphspine", "explain", tmp_path / "a.net", "a", "c"]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    printed = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    assert b"a -> c (weight 5) is dropped" in printed


@pytest.mark.parametrize("refusals", [1, 100])
def test_a_file_that_another_program_has_open(tmp_path, monkeypatch, refusals):
    path, replace, left = tmp_path / "a.net", Path.replace, iter(range(refusals))
    path.write_text("old")

    def refusing(draft, target):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    if refusals == 1:
        gs.write(NET, path)
        assert gs.read(path).number_of_edges() == 3
    else:
        with pytest.raises(gs.InputError, match="if another program has it open"):
            gs.write(NET, path)
        assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_wildcard_that_the_shell_left_alone(tmp_path):
    for name in ("ann", "bo"):
        gs.write(NET.to_undirected(), tmp_path / f"{name}.net")
    assert gs.proximity.report(tmp_path / "*.net")["rater"].to_pylist() == ["ann", "bo"]


def test_terms_whose_name_has_its_accents_stored_apart(tmp_path):
    (tmp_path / "caf\u00e9.prx").write_text("data\ndistance\n2\n\n0\n9\nlower\n3\n")
    (tmp_path / "cafe\u0301.trm").write_text("ash\nelm\n")
    assert gs.read(tmp_path / "caf\u00e9.prx").labels == ["ash", "elm"]


def test_networkx_with_other_private_members(monkeypatch):
    graph = NET.to_networkx()
    expected = gs.pathfinder(graph)
    assert graphs._can_fill()
    add_edge = nx.DiGraph.add_edge

    def counting(self, *ends, **data):
        self._edge_count = getattr(self, "_edge_count", 0) + 1
        add_edge(self, *ends, **data)

    monkeypatch.setattr(nx.DiGraph, "add_edge", counting)
    monkeypatch.setattr(graphs, "_can_fill", graphs._can_fill.__wrapped__)
    assert not graphs._can_fill()
    assert nx.utils.graphs_equal(gs.pathfinder(graph), expected)
