"""Directed graphs with few cycles or none, for which "auto" may sweep instead of searching."""

import functools

import numpy as np

import graphspine as gs
from harness import RUN, check, in_turns, timed
from inputs import acyclic, graph, hep_th, papers
from rows import faster, faster_within, larger, longer, slower
from scaling import TooSlow, check_sample, named, prune_within, pruning_memory, same

prune = functools.partial(gs.pathfinder, **RUN)
SEARCHES = 'our searches, "sparse"'


def citations():
    undirected = graph("R-MAT 16")
    net = acyclic(undirected)
    for r, target in ((np.inf, 8), (1, 15)):
        job = f"{named(r)}, acyclic R-MAT 16"
        (ours, kept), (base, _) = in_turns(
            functools.partial(prune, net, r), lambda: prune(undirected, 1)
        )
        check_sample(net, kept, r, job)
        slower(job, ours, "r=1, undirected", base, target)
    many_papers()
    net = hep_th()
    for r, target in ((np.inf, 3), (1, 1.5)):
        job = f"{named(r)}, hep-th with random weights"
        (ours, kept), (theirs, other) = in_turns(
            *(functools.partial(prune, net, r, method=method) for method in ("auto", "sparse"))
        )
        check(same(kept, other), job)
        faster(job, ours, SEARCHES, theirs, target)


def many_papers():
    large, small, job = papers(200_000), papers(20_000), "r=∞, 200,000 papers that cite ten each"
    (ours, kept), (tenth, _) = in_turns(lambda: prune(large), lambda: prune(small))
    check_sample(large, kept, np.inf, job)
    limit = round(21 * ours)
    try:
        outcome = timed(lambda: prune_within(limit, large, np.inf, None, "sparse"), 1)
        check(same(kept, outcome[1]), job)
    except TooSlow:
        outcome = limit, None
    faster_within(job, ours, SEARCHES, outcome, 20)
    longer("… time", ours, "20,000 papers", tenth)
    a, b = (pruning_memory(net, np.inf) for net in (large, small))
    larger("… memory", a, "20,000 papers", b, 13)
