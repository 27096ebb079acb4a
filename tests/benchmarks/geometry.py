"""Plain geometry of drawings, to check layouts with."""

import numpy as np


def ends_of(net):
    return np.column_stack([net.edges["source"], net.edges["target"]])


def crossings(points, ends):
    """How many pairs of edges cross. Each is tried with all whose ranges of x meet its own."""
    at = points @ [1, 1j]
    ends = ends[np.argsort(at.real[ends].min(axis=1))]
    left, right = np.sort(at.real[ends], axis=1).T
    found = 0
    for e, stop in enumerate(np.searchsorted(left, right, side="right")):
        (a, b), others = ends[e], ends[e + 1 : stop]
        others = others[((others != a) & (others != b)).all(axis=1)]
        # Seen from this edge, which runs from 0 to 1, where does each other meet its line?
        p, q = (at[others].T - at[a]) / (at[b] - at[a])
        p, q = (end[(p.imag > 0) != (q.imag > 0)] for end in (p, q))
        meets = p.real + (q - p).real * p.imag / (p - q).imag
        found += int(((meets >= 0) & (meets <= 1)).sum())
    return found


def distances_to_edges(points, ends):
    """From each node to each edge; infinite to its own."""
    at = points @ [1, 1j]
    start, edge = at[ends[:, 0]], at[ends[:, 1]] - at[ends[:, 0]]
    along = np.clip(((at[:, None] - start) / edge).real, 0, 1)
    distances = abs(start + along * edge - at[:, None])
    distances[ends.T, np.arange(len(ends))] = np.inf
    return distances
