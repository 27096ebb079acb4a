"""The statistical backbones, the salience and the closure, beside their peers."""

import netbone_cpp
import networkit as nk
import numpy as np
from scipy.sparse.csgraph import dijkstra

import graphspine as gs
from harness import RUN, check, in_turns, symmetric_csr, within
from inputs import columns, real, reweighted, rmat
from peers import cppbone_graph, networkit_graph
from rows import faster, faster_within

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
    nodes, ends = net.number_of_nodes(), columns(net.edges)[:2]
    indexed, other = networkit_graph(nodes, *columns(net.edges)), cppbone_graph(net)

    def by_networkit():
        return nk.sparsification.MultiscaleSparsifier().scores(indexed)

    job = "The disparity filter, 1 million edges"
    ours, (theirs, scores) = compare_model(job, net, other, "disparity", by_networkit)
    pairs = zip(*(end.tolist() for end in ends), strict=True)
    expected = 1 - in_pair_order(*ends, [scores[indexed.edgeId(u, v)] for u, v in pairs])
    check(np.allclose(our_scores(net, "disparity"), expected), "NetworKit's disparity")
    faster(job, ours, "NetworKit", theirs, 5)
    compare_model("Marginal likelihood, on the same", net, other, "marginal_likelihood")
    compare_model("LANS, on the same", net, other, "lans")
    compare_model("Noise-corrected, on the same", net, other, "noise_corrected")


def compare_model(job, net, other, model, *more):
    """It returns our time, and the outcome of any more work that took turns too."""
    if model == "noise_corrected":  # Its formulas differ from ours, so only its time counts.
        peer = within(LIMIT, lambda: netbone_cpp.noise_corrected(other, False), lambda _: True)
    else:
        peer = within(LIMIT, lambda: getattr(netbone_cpp, model)(other), their_scores("p_value"))
    (ours, kept), outcome, *others = in_turns(
        lambda: gs.statistical_backbone(net, model, **RUN), peer, *more, rounds=5
    )
    p = our_scores(net, model)
    check(kept.number_of_edges() == (p < 0.05).sum(), f"the edges that {model} keeps")
    if model != "noise_corrected" and outcome[1] is not None:
        # It gives no p-value to an edge between two nodes of degree 1.
        check(np.allclose(p, np.nan_to_num(outcome[1], nan=1), atol=1e-6), f"cppbone's {model}")
    faster_within(job, ours, "cppbone", outcome, 5)
    return ours, *others


def salience():
    net = rmat(13, 24).largest_component()
    other = cppbone_graph(net)
    (ours, _), outcome = in_turns(
        lambda: gs.salience_skeleton(net, similarity=True, **RUN),
        within(
            3 * LIMIT, lambda: netbone_cpp.high_salience_skeleton(other), their_scores("salience")
        ),
    )
    scores = our_scores(net, "salience", similarity=True)
    check(outcome[1] is None or np.allclose(scores, outcome[1]), "cppbone's salience")
    faster_within("The salience skeleton, 80,000 edges", ours, "cppbone", outcome, 5)


def closure():
    net = reweighted(real("facebook-like-messages").to_undirected("sum"), lambda count: 1 / count)
    matrix = symmetric_csr(net.number_of_nodes(), *columns(net.edges))
    (ours, closed), (theirs, lengths) = in_turns(
        lambda: gs.closure(net, **RUN), lambda: dijkstra(matrix)
    )
    source, target, weight = columns(closed.edges)
    check(len(weight) == np.triu(np.isfinite(lengths), 1).sum(), "the closure's pairs")
    check(np.allclose(weight, lengths[source, target], rtol=1e-12), "the closure's distances")
    faster("The closure of the messages, 1,899 nodes", ours, "SciPy's Dijkstra", theirs)
