"""A graph means the same after any chain of steps, or else a warning says that it may not."""

import copy
import dataclasses
import itertools
import math
import pickle
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphspine as gs
from definition import from_triples, triples
from graphspine._graph import note_places

KINDS = {
    "Network": lambda net: net,
    "NetworkX": gs.Network.to_networkx,
    "igraph": gs.Network.to_igraph,
    "pandas": gs.Network.to_pandas,
    "Arrow": gs.Network.to_arrow,
    "Polars": lambda net: pl.from_arrow(net.to_arrow()),
    "NumPy": gs.Network.to_numpy,
    "SciPy": gs.Network.to_scipy,
    "labelled matrix": lambda net: pd.DataFrame(net.to_numpy()),
}
# The last two are made by another library, from an object whose note it does not take along.
CONVERSIONS = [kind for kind in KINDS if kind not in ("Polars", "labelled matrix")]
WITHOUT_A_PLACE = ("NumPy", "SciPy", "Polars")
FORMATS_WITH_A_PLACE = ("parquet", "arrow", "graphml", "gexf", "net")
COPIES = {
    "own": lambda graph: getattr(graph, "copy", getattr(graph, "clone", lambda: graph))(),
    "deep": copy.deepcopy,
    "pickle": lambda graph: pickle.loads(pickle.dumps(graph)),
}
STEPS = [
    *(("prune", r) for r in (1, 2, math.inf)),
    *(("copy", how) for how in COPIES),
    *(("convert", kind) for kind in CONVERSIONS),
    *(("store", suffix) for suffix in (*FORMATS_WITH_A_PLACE, "csv")),
    *(("look", what) for what in ("communities", "communities", "layout", "draw")),
]
MEANINGS = [False, "inverse", "inverse_minus_one", "neglog", "correlation"]


@st.composite
def complete_graphs(draw):
    ends = list(itertools.combinations(range(draw(st.integers(5, 8))), 2))
    weight = st.sampled_from([0.05, 0.1, 0.25, 0.3, 0.5, 0.7, 0.75, 0.9])
    weights = draw(st.lists(weight, min_size=len(ends) - 2, max_size=len(ends) - 2))
    return from_triples([(*pair, w) for pair, w in zip(ends, [0.2, 0.8, *weights], strict=True)])


def converted(graph):
    """A copy of an array has no note on its zeros either, and may rightly warn of them."""
    return heard(gs.as_network, graph)[0]


def links(graph):
    return sorted((*sorted(map(str, ends)), w) for *ends, w in triples(converted(graph)))


def picture(graph, **options):
    lines = gs.draw(graph, color="cluster", labels=0, **options).axes[0].collections
    return [
        np.concatenate([each.get_linewidths(), each.get_edgecolors().ravel()]).tolist()
        for each in lines
    ]


LOOKS = {
    "communities": lambda graph, **options: gs.communities(graph, **options).tolist(),
    "layout": lambda graph, **options: gs.layout(graph, method="tree", **options).tolist(),
    "draw": picture,
}


def heard(call, *arguments, **options):
    """The result of a call, and whether it warned of what the weights mean."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call(*arguments, **options)
    texts = [str(each.message) for each in caught]
    return result, any("pass similarity" in text or "the weights are" in text for text in texts)


@dataclasses.dataclass
class Chain:
    """A graph on its way, beside a twin for which every call says what the weights mean."""

    graph: object
    kind: str
    twin: gs.Network
    meaning: object
    may_be_lost: bool = False

    def check(self, call, same):
        """Return the call's result, once it is that of the call that says the meaning."""
        unsaid, warned = heard(call, self.graph)
        said, _ = heard(call, self.graph, similarity=self.meaning)
        if self.may_be_lost and warned:
            return said
        assert not warned
        assert same(unsaid) == same(said)
        return unsaid

    def said(self, graph, r=None):
        """A graph pruned with its meaning said. Without r, it keeps every edge."""
        return heard(gs.pathfinder, graph, r or 1, None if r else 1, similarity=self.meaning)[0]

    def prune(self, r):
        self.graph = self.check(lambda graph, **how: gs.pathfinder(graph, r, **how), links)
        self.twin = self.said(self.twin, r)

    def copy(self, how):
        self.graph = COPIES[how](self.graph)
        self.may_be_lost |= self.kind in WITHOUT_A_PLACE

    def convert(self, kind):
        network = converted(self.graph)
        is_in_order = list(map(int, network.labels)) == list(range(network.number_of_nodes()))
        if kind in WITHOUT_A_PLACE and not is_in_order:  # as a matrix without labels needs them
            network = gs.Network.from_edges(
                *zip(*[(int(u), int(v), w) for u, v, w in triples(network)], strict=True),
                nodes=range(network.number_of_nodes()),
            )
            network = self.said(network)
        self.graph, self.kind = KINDS[kind](network), kind

    def store(self, suffix):
        with tempfile.TemporaryDirectory() as folder:
            _, warned = heard(gs.write, self.graph, path := Path(folder, f"graph.{suffix}"))
            self.graph, self.kind = gs.read(path), "Network"
        if suffix in FORMATS_WITH_A_PLACE:
            assert not warned
            return
        assert warned or self.may_be_lost
        self.graph = self.said(self.graph)
        self.may_be_lost = False

    def look(self, what):
        self.check(LOOKS[what], lambda result: result)


def follow(kind, network, meaning, steps):
    note_places._latest.clear()  # or an earlier chain's equal result could give the warning
    first = gs.metric_backbone(KINDS[kind](network), similarity=meaning)
    chain = Chain(first, kind, gs.metric_backbone(network, similarity=meaning), meaning)
    for step, argument in [*steps, ("look", "communities"), ("prune", math.inf)]:
        getattr(chain, step)(argument)
        assert links(chain.graph) == links(chain.twin)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(complete_graphs(), st.sampled_from(MEANINGS), st.lists(st.sampled_from(STEPS), max_size=6))
def test_the_meaning_survives_any_chain(kind, network, meaning, steps):
    follow(kind, network, meaning, steps)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("meaning", [False, "inverse"])
def test_the_meaning_survives_each_single_step(kind, meaning):
    """Random chains may miss a step, or meet it on a graph where the meaning changes nothing."""
    ends, weights = itertools.combinations(range(9), 2), np.random.default_rng(0).random(36)
    network = from_triples([(*pair, w) for pair, w in zip(ends, weights.tolist(), strict=True)])
    for step in dict.fromkeys(STEPS):
        follow(kind, network, meaning, [step])
