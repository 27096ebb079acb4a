"""The benchmarks' inputs. Each graph is a `Network` weighted by distance, built once."""

import csv
import functools
import gzip
import os
import warnings
from pathlib import Path

import numpy as np
import pyarrow as pa
from scipy.spatial.distance import pdist, squareform

import graphspine as gs

DATA = Path(os.environ.get("GRAPHSPINE_DATA", "GRAPHSPINE_DATA is not set"))


class Unavailable(Exception):
    """A benchmark lacks its data or its program."""


@functools.cache
def real(name):
    if not DATA.is_dir():
        raise Unavailable("set GRAPHSPINE_DATA")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gs.GraphspineWarning)
        return gs.read(next((DATA / "networks").glob(f"{name}.*")))


@functools.cache
def jaccard(name):
    return gs.weighting.jaccard(real(name).to_undirected(), progress=False)


def columns(table):
    return [table[name].to_numpy() for name in ("source", "target", "weight")]


def network(source, target, weight, directed=False):
    nodes = pa.table({"label": np.arange(max(source.max(), target.max()) + 1)})
    edges = pa.table({"source": source, "target": target, "weight": weight.astype(float)})
    return gs.Network(nodes, edges, directed=directed)


def reweighted(net, change, directed=False):
    source, target, weight = columns(net.edges)
    return network(source, target, change(weight), directed)


def names(pattern="node {}"):
    """A label for each node of R-MAT 20."""
    return pa.array([pattern.format(i) for i in range(2**20)])


def relabelled(edges, labels):
    ends = {end: labels.take(edges[end]) for end in ("source", "target")}
    return pa.table({**ends, "weight": edges["weight"]})


def rmat(scale, degree=32):
    return gs.generate.rmat(scale, degree, seed=1)


def uniform(edges):
    """Degree 16, with no more triangles than chance gives."""
    random = np.random.default_rng(1)
    return network(*random.integers(edges // 8, size=(2, edges)), random.random(edges))


def skewed(edges):
    """R-MAT of degree 16 or so, cut to a number of edges."""
    source, target, weight = columns(rmat(int(np.log2(edges / 4))).edges)
    rows = np.sort(np.random.default_rng(1).choice(len(weight), edges, replace=False))
    return network(source[rows], target[rows], weight[rows])


def grid(edges):
    side = round((edges / 2) ** 0.5)
    node = np.arange(side * side).reshape(side, side)
    source = np.concatenate([node[:, :-1].ravel(), node[:-1].ravel()])
    target = np.concatenate([node[:, 1:].ravel(), node[1:].ravel()])
    return network(source, target, np.random.default_rng(1).random(len(source)))


def hub(edges):
    """A node linked to all others, among which the other edges fall at random."""
    random, nodes = np.random.default_rng(1), edges // 3
    source, target = random.integers(1, nodes + 1, size=(2, edges))
    source[:nodes], target[:nodes] = 0, np.arange(1, nodes + 1)
    return network(source, target, random.random(edges))


def shuffled_arcs(source, target, weight):
    """A directed network whose node numbers say nothing of its order."""
    name = np.random.default_rng(2).permutation(max(source.max(), target.max()) + 1)
    return network(name[source], name[target], weight, directed=True)


def acyclic(net):
    """The edges of a network, each leading from the lower id to the higher."""
    source, target, weight = columns(net.edges)
    return shuffled_arcs(np.minimum(source, target), np.maximum(source, target), weight)


def papers(count, forwards=0.0):
    """Papers that each cite ten earlier ones, drawn at random, with random weights.

    A share of the citations may lead forwards instead, which makes cycles.
    """
    random = np.random.default_rng(1)
    citing = np.repeat(np.arange(10, count), 10)
    ends, weight = np.stack([citing, random.integers(citing)]), random.random(len(citing))
    return shuffled_arcs(*np.where(random.random(len(citing)) < forwards, ends[::-1], ends), weight)


def random_arcs(net):
    return reweighted(net, lambda w: np.random.default_rng(1).random(len(w)), directed=True)


def hep_th():
    """A real citation network, which has cycles, with random weights."""
    return random_arcs(real("hep-th"))


def steiner_problems():
    """Every tenth problem of PACE 2018 track C: a network, its terminals, the best known weight."""
    if not DATA.is_dir():
        raise Unavailable("set GRAPHSPINE_DATA")
    with (DATA / "steiner/best.csv").open() as file:
        for row in csv.DictReader(file):
            text = gzip.decompress((DATA / "steiner" / row["file"]).read_bytes()).decode()
            lines = [line.split() for line in text.splitlines()]
            edges = np.array([line[1:] for line in lines if line[:1] == ["E"]], np.int64)
            terminals = [int(line[1]) for line in lines if line[:1] == ["T"]]
            yield network(*edges.T), terminals, int(row["best"])


def twelve_orders(weight):
    return 10 ** (12 * weight)


def points(count, dimensions=2):
    return squareform(pdist(np.random.default_rng(1).random((count, dimensions))))


def correlations(count):
    """Series driven by twenty common factors, as distances √(2(1 − ρ))."""
    random = np.random.default_rng(1)
    loadings = random.normal(size=(count, 20)) * (random.random((count, 20)) < 0.15)
    series = loadings @ random.normal(size=(20, 500)) + random.normal(size=(count, 500))
    distances = np.sqrt(np.maximum(2 * (1 - np.corrcoef(series)), 0))
    np.fill_diagonal(distances, 0)
    return (distances + distances.T) / 2


_GRAPHS = {
    "R-MAT 20": lambda: rmat(20),
    "R-MAT 20, ten weights": lambda: reweighted(graph("R-MAT 20"), lambda w: np.floor(10 * w) + 1),
    "R-MAT 16": lambda: rmat(16),
    "ego-Twitter": lambda: reweighted(jaccard("ego-twitter-undirected"), lambda w: 1 / w - 1),
    "web-NotreDame": lambda: reweighted(jaccard("web-NotreDame"), lambda w: 1 / w - 1),
    "NY roads": lambda: real("USA-road-d").to_undirected(),
    "cond-mat-2005": lambda: reweighted(real("cond-mat-2005"), lambda w: 1 / w),
    "astro-ph": lambda: reweighted(real("astro-ph"), lambda w: 1 / w),
    "facebook-like-messages": lambda: reweighted(
        real("facebook-like-messages").to_undirected("sum"), lambda w: 1 / w
    ),
}

FORESTS = ("R-MAT 20", "R-MAT 20, ten weights", "ego-Twitter", "NY roads")
BACKBONES = ("ego-Twitter", "web-NotreDame", "cond-mat-2005", "R-MAT 16")

MATRICES = {
    "2,000 points": lambda: points(2000),
    "5,000 points": lambda: points(5000),
    "2,000 correlated series": lambda: correlations(2000),
}

# Each takes a number of edges, and comes with the values of r that it is hard for.
UNKIND = {
    "R-MAT": (skewed, (1, np.inf)),
    "uniform": (uniform, (1, np.inf)),
    "twelve orders of magnitude": (lambda m: reweighted(skewed(m), twelve_orders), (1, np.inf)),
    "weights within 10⁻⁹": (lambda m: reweighted(skewed(m), lambda w: 1 + w / 1e9), (1, np.inf)),
    "one huge hub": (hub, (1, np.inf)),
    "grid": (grid, (1, np.inf)),
    "grid, twelve orders": (lambda m: reweighted(grid(m), twelve_orders), (1,)),
    "directed R-MAT": (lambda m: reweighted(skewed(m), lambda w: w, directed=True), (np.inf,)),
    "directed uniform": (lambda m: reweighted(uniform(m), lambda w: w, directed=True), (np.inf,)),
}

# From no cycles at all to one strong component.
DIRECTED = {
    "acyclic grid": lambda: acyclic(grid(1_000_000)),
    "30,000 papers": lambda: papers(30_000),
    "30,000 papers, 1% of citations forwards": lambda: papers(30_000, 0.01),
    "directed R-MAT": lambda: random_arcs(skewed(1_000_000)),
    "directed uniform": lambda: random_arcs(uniform(300_000)),
    "hep-th, ten weights": lambda: reweighted(hep_th(), lambda w: np.floor(10 * w) + 1, True),
    "web-NotreDame, random weights": lambda: random_arcs(real("web-NotreDame")),
}


@functools.cache
def graph(name):
    return _GRAPHS[name]()
