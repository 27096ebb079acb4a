"""Published and independently computed counts of kept edges."""

import pytest

import graphspine as gs
from definition import INF

# Table I of Schvaneveldt, Durso and Dearholt (1989). Our copy of it has 51 at q = 4, r = 1.4,
# which cannot be: that network contains the 52 links of q = 24. The definition gives 53.
EXPONENTS = [1, 1.01, 1.05, 1.1, 1.15, 1.2, 1.4, 1.6, 1.8, 2, 3, 4, 5, 6, INF]
TABLE = {
    2: [119, 102, 95, 86, 76, 72, 63, 56, 50, 47, 39, 35, 32, 32, 32],
    3: [104, 89, 83, 75, 66, 65, 53, 51, 47, 44, 37, 31, 30, 30, 28],
    4: [103, 87, 81, 70, 62, 60, 53, 51, 45, 42, 36, 31, 29, 28, 27],
    24: [103, 87, 81, 70, 61, 59, 52, 50, 45, 42, 34, 29, 27, 26, 25],
}


@pytest.mark.parametrize("q", TABLE)
def test_table_of_1989(data, q):
    net = gs.read(data / "proximity/psycsv.prx.csv")
    for r, count in zip(EXPONENTS[:-1], TABLE[q], strict=False):
        best = direct = net.to_numpy() ** r
        for _ in range(q - 1):
            best = (best[:, :, None] + direct).min(axis=1)
        assert (best >= direct * (1 - 1e-12)).sum() == 2 * count + 25
    for method in ["auto", "sparse", "binary"] + ["floyd"] * (q == 24):
        counts = [gs.pathfinder(net, r, q, method=method).number_of_edges() for r in EXPONENTS]
        assert counts == TABLE[q]


@pytest.mark.parametrize("name", ["celegansneural.net.gz", "celegansneural.gml"])
def test_c_elegans_as_in_graphray(data, name):
    net = gs.read(data / "networks" / name).to_undirected("first")
    assert (net.number_of_edges(), gs.pathfinder(net).number_of_edges()) == (2148, 947)


@pytest.mark.parametrize(
    ("name", "combine", "edges", "kept"),
    [
        ("celegansneural.net.gz", None, 2359, {(INF, None): 1288, (1, None): 1747, (2, 3): 1648}),
        (
            "celegansneural.net.gz",
            "sum",
            2148,
            {(INF, None): 369, (1, None): 796, (1, 2): 1202, (2, None): 489, (INF, 3): 527},
        ),
        ("netscience.net.gz", None, 2742, {(INF, None): 2586, (1, None): 2618}),
        ("astro-ph.net.gz", None, 121251, {(INF, None): 64005, (1, None): 80978}),
        ("cond-mat-2005.net.gz", None, 175693, {(INF, None): 95695, (1, None): 124586}),
        ("USairport500.txt", "max", 2980, {(INF, None): 507, (1, None): 784}),
        ("facebook-like-messages.txt", "sum", 13838, {(INF, None): 2480, (1, None): 4557}),
    ],
)
def test_similarity_networks(data, name, combine, edges, kept):
    net = gs.read(data / "networks" / name, directed=True if combine else None)
    net = net.to_undirected(combine) if combine else net
    assert net.number_of_edges() == edges
    for method in ["auto", "sparse"] + ["binary"] * (net.number_of_nodes() < 2000):
        for (r, q), count in kept.items():
            assert (
                gs.pathfinder(net, r, q, similarity=True, method=method).number_of_edges() == count
            )


@pytest.mark.parametrize(("name", "kept"), [("astro-ph", 62421), ("cond-mat-2005", 91776)])
def test_largest_components(data, name, kept):
    net = gs.read(data / f"networks/{name}.net.gz").largest_component()
    assert gs.pathfinder(net, similarity=True).number_of_edges() == kept


@pytest.mark.filterwarnings("ignore:.*as a title")
@pytest.mark.parametrize(
    ("name", "jaccard", "counts"),
    [
        ("ego-twitter-undirected.csv.gz", True, (1342296, 83993, 581536)),
        ("web-NotreDame.txt.gz", True, (1090108, 632576, 767207)),
        ("USA-road-d.NY.gr.gz", False, (365050, 265304, 365042)),
    ],
)
def test_large_networks(data, name, jaccard, counts):
    net = gs.read(data / "networks" / name).to_undirected("min")
    net = gs.weighting.jaccard(net) if jaccard else net
    options = {"similarity": "inverse_minus_one" if jaccard else None}
    pruned = [gs.pathfinder(net, r, **options) for r in (INF, 1)]
    assert tuple(each.number_of_edges() for each in (net, *pruned)) == counts
    assert gs.metric_backbone(net, method="three_phase", **options).edges.equals(pruned[1].edges)
