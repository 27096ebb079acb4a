"""The statistical backbones, the salience and the closure, beside their peers."""

import netbone_cpp
import networkit as nk
import numpy as np
from scipy.sparse.csgraph import dijkstra

import graphspine as gs
from harness import RUN, check, faster, faster_within, in_turns, symmetric_csr, timed, within
from inputs import columns, real, reweighted, rmat
from peers import cppbone_graph, networkit_graph

LIMIT = 20  # seconds for cppbone


def counts(scale, degree):
    """R-MAT with whole weights, of which a few are very heavy."""
    return reweighted(rmat(scale, degree), lambda weight: np.ceil(weight**-0.7))


def in_pair_order(source, target, values):
    source, target = np.asarray(source, int), np.asarray(target, int)
    return np.asarray(values)[np.lexsort([np.minimum(source, target), np.maximum(source, target)])]


def their_scores(column):
    def scores(backbone):
        frame = backbone.to_dataframe()
        return in_pair_order(frame["source"], frame["target"], frame[column])

    return scores


def our_scores(net, model, **options):
    scores = gs.edge_scores(net, model, **options, **RUN)[model]
    return in_pair_order(*columns(net.edges)[:2], scores)


def statistical():
    """Our time is of the whole backbone. The peers' is only of the scores, without a filter."""
    net = counts(16, 36)
    other = networkit_graph(net.number_of_nodes(), *columns(net.edges))
    (ours, _), (theirs, scores) = in_turns(
        lambda: gs.statistical_backbone(net, **RUN),
        lambda: nk.sparsification.MultiscaleSparsifier().scores(other),
    )
    ends = columns(net.edges)[:2]
    by_row = [scores[other.edgeId(u, v)] for u, v in zip(*(e.tolist() for e in ends), strict=True)]
    expected = 1 - in_pair_order(*ends, by_row)
    check(np.allclose(our_scores(net, "disparity"), expected), "NetworKit's disparity")
    faster("disparity, 1 M edges", ours, "NetworKit MultiscaleScore", theirs, 5)

    other = cppbone_graph(net)
    for model in ("disparity", "marginal_likelihood", "lans", "noise_corrected"):
        compare_model(net, other, model)


def compare_model(net, other, model):
    ours, kept = timed(lambda: gs.statistical_backbone(net, model, **RUN), 5)
    p = our_scores(net, model)
    check(kept.number_of_edges() == (p < 0.05).sum(), f"the edges that {model} keeps")
    if model == "noise_corrected":  # Its formulas differ from ours, so only its time counts.
        outcome = within(LIMIT, lambda: netbone_cpp.noise_corrected(other, False), bool)
    else:
        outcome = within(LIMIT, lambda: getattr(netbone_cpp, model)(other), their_scores("p_value"))
        # It gives no p-value to an edge between two nodes of degree 1.
        agree = outcome[1] is None or np.allclose(p, np.nan_to_num(outcome[1], nan=1), atol=1e-6)
        check(agree, f"cppbone's {model}")
    faster_within(f"{model}, 1 M edges", ours, "cppbone", outcome, 5)


def salience():
    net = rmat(13, 24).largest_component()
    other = cppbone_graph(net)
    ours, _ = timed(lambda: gs.salience_skeleton(net, similarity=True, **RUN))
    outcome = within(
        3 * LIMIT, lambda: netbone_cpp.high_salience_skeleton(other), their_scores("salience")
    )
    scores = our_scores(net, "salience", similarity=True)
    check(outcome[1] is None or np.allclose(scores, outcome[1]), "cppbone's salience")
    size = f"{net.number_of_nodes():,} nodes and {net.number_of_edges():,} edges"
    faster_within(f"salience, {size}", ours, "cppbone", outcome, 5)


def closure():
    net = reweighted(real("facebook-like-messages").to_undirected("sum"), lambda count: 1 / count)
    matrix = symmetric_csr(net.number_of_nodes(), *columns(net.edges))
    (ours, closed), (theirs, lengths) = in_turns(
        lambda: gs.closure(net, **RUN), lambda: dijkstra(matrix)
    )
    source, target, weight = columns(closed.edges)
    check(len(weight) == np.triu(np.isfinite(lengths), 1).sum(), "the closure's pairs")
    check(np.allclose(weight, lengths[source, target], rtol=1e-12), "the closure's distances")
    faster("closure, facebook-like-messages", ours, "SciPy dijkstra", theirs)


GROUPS = [statistical, salience, closure]
