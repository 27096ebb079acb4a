"""The two promises: released programs keep working, and what they stored still opens.

Each folder of `released/` is named after a released commit. `interface.json` lists its names with
their positional and keyword parameters, and `contents.json` says what each stored file holds.
The files were written by that commit, and are never edited.

`examples/` has the examples of that commit's docs: a doctest for each page, and the commands that
need no server. What they print of a heuristic answer is left open.
"""

import doctest
import functools
import importlib
import inspect
import json
import pickle
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import graphspine as gs
from graphspine.cli import main
from graphspine.drawing.figure import Map
from users_files import write_users_files

RELEASES = sorted((Path(__file__).parent / "released").iterdir())


def entries(file, wanted=lambda name: True):
    return [
        pytest.param(release, name, value, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, value in json.loads((release / file).read_text(encoding="utf-8")).items()
        if wanted(name)
    ]


def is_command(name):
    return name.startswith("graphspine ")


def is_module(name):
    return name.startswith("graphspine.")


@pytest.mark.parametrize(
    ("release", "name", "parameters"),
    entries("interface.json", lambda name: not is_command(name) and not is_module(name)),
)
def test_a_released_name_takes_its_released_arguments(release, name, parameters):
    positional, keywords = parameters
    value = functools.reduce(getattr, name.split("."), gs)
    if positional or keywords:
        signature = inspect.signature(value)
        assert list(signature.parameters)[: len(positional)] == positional
        assert set(keywords) <= set(signature.parameters)
        # Binding fails if a parameter has become keyword-only, or a new one is required.
        signature.bind(*positional, **dict.fromkeys(keywords))


@pytest.mark.parametrize(("release", "name", "contents"), entries("interface.json", is_module))
def test_a_released_module_has_its_names(release, name, contents):
    module = importlib.import_module(name)
    assert [member for member in contents[1] if not hasattr(module, member)] == []


@pytest.mark.parametrize(("release", "name", "flags"), entries("interface.json", is_command))
def test_a_released_command_has_its_flags(release, name, flags):
    command = [sys.executable, "-m", *name.split(), "--help"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert set(flags[1]) <= set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", done.stdout + done.stderr))


def stored_network(path):
    if path.suffix != ".pickle":
        return gs.read(path)
    stored = pickle.loads(path.read_bytes())
    if isinstance(stored, gs.DynamicBackbone):
        return stored.graph()
    return gs.as_network(stored)


@pytest.mark.parametrize(("release", "name", "contents"), entries("contents.json"))
def test_a_stored_file_opens_whole(release, name, contents):
    net = stored_network(release / name)
    assert {
        "directed": net.directed,
        "similarity": net.similarity,
        "nodes": net.nodes.to_pydict(),
        "edges": net.to_arrow().to_pydict(),
    } == {"similarity": None, **contents}


@pytest.mark.parametrize(("release", "name", "contents"), entries("contents.json"))
def test_a_stored_network_can_be_pruned_and_stored_again(release, name, contents):
    pruned = gs.pathfinder(stored_network(release / name), similarity=False)
    kept = {"points": [1 - 0.5**0.5] * 2, "similarities": [1 / 3] * 3}
    expected = kept.get(Path(name).stem, [0.1, 0.7, 1e-9])
    weights = pickle.loads(pickle.dumps(pruned)).edges["weight"].to_pylist()
    assert weights == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize(
    "page",
    [page for release in RELEASES for page in sorted(release.glob("examples/*.md"))],
    ids=lambda page: f"{page.parents[1].name}-{page.stem}",
)
@pytest.mark.longer
def test_the_examples_of_a_released_page_still_hold(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_users_files(page.with_name("ingredients.csv"))
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    result = doctest.testfile(str(page), False, optionflags=flags, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize(
    ("listing", "command"),
    [
        pytest.param(listing, command, id=f"{release.name}-{command}")
        for release in RELEASES
        for listing in release.glob("examples/commands.txt")
        for command in listing.read_text(encoding="utf-8").splitlines()
    ],
)
@pytest.mark.longer
def test_a_released_command_still_runs(listing, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_users_files(listing.with_name("ingredients.csv"))
    words = shlex.split(command)
    assert main(words) == 0
    if "-o" in words and (output := words[words.index("-o") + 1]) != "-":
        assert Path(output).stat().st_size > 0


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_stored_backbone_takes_updates(release):
    backbone = pickle.loads((release / "backbone.pickle").read_bytes())
    assert backbone.remove_edge("007", 'oak "red"').entered == [("007", "=žir", 3.0)]


@pytest.mark.parametrize(
    ("former", "value"),
    [
        ("_cooccurrence cooccurrence", gs.cooccurrence),
        ("_drawing draw", gs.draw),
        ("_fidelity Fidelity", gs.Fidelity),
        ("_fidelity fidelity", gs.fidelity),
        ("_figure Map", Map),
        ("_inputs as_network", gs.as_network),
        ("_layout layout", gs.layout),
        ("cluster.client Run", gs.cluster.Run),
        ("cluster.client Worker", gs.cluster.Worker),
        ("proximity Comparison", gs.proximity.Comparison),
        ("reasons Explanation", gs.Explanation),
    ],
)
def test_a_pickle_finds_a_class_or_function_where_the_release_had_it(former, value):
    module, name = former.split()
    assert pickle.loads(f"cgraphspine.{module}\n{name}\n.".encode()) is value


def test_a_pickle_opens_before_the_package_is_imported():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    stored = b"cgraphspine._rows\nRows\n."
    done = subprocess.run([sys.executable, "-c", script], input=stored, capture_output=True)
    assert done.stdout.strip() == b"<class 'graphspine._graph.rows.Rows'>"
