"""Seeded random graphs.

Each is an undirected `Network` with weights uniform in (0, 1]. Repeated draws of a pair are
dropped, so the mean degree can fall a little short of `degree`.
"""

from __future__ import annotations

from typing import Unpack

from ._arguments.options import RunOptions
from ._arguments.signatures import takes
from ._core import bridge
from ._core.checks import as_integer, as_number, as_seed
from ._core.limits import check_size
from ._core.options import Options
from ._graph.edges import Edges
from .network import Network, network_of_edges

__all__ = ["rmat", "ssca2", "uniform", "watts_strogatz"]


@takes(RunOptions)
def rmat(
    scale: int,
    degree: int = 32,
    *,
    seed: int = 0,
    simple: bool = True,
    **options: Unpack[RunOptions],
) -> Network:
    """Draw an R-MAT graph, whose degrees are skewed like a social network's.

    Parameters
    ----------
    {scale}
    {random}
    {options}

    Returns
    -------
    Network
        An undirected graph with weights uniform in (0, 1], whose labels are numbers from 0.

    Raises
    ------
    LimitError
        If the graph does not fit in memory.

    Notes
    -----
    Cost: close to linear in the edges.

    References
    ----------
    Chakrabarti, Zhan and Faloutsos (2004), with the probabilities of Graph 500.

    Examples
    --------
    >>> rmat(10, 8, seed=1).number_of_nodes()
    1024
    """
    return _generate("rmat", as_integer("scale", scale), degree, seed, simple, options)


@takes(RunOptions)
def ssca2(
    scale: int,
    degree: int = 32,
    *,
    seed: int = 0,
    simple: bool = True,
    **options: Unpack[RunOptions],
) -> Network:
    """Draw an SSCA2 graph: cliques of random size, loosely joined.

    Parameters
    ----------
    {scale}
    {random}
    {options}

    Returns
    -------
    Network
        An undirected graph with weights uniform in (0, 1], whose labels are numbers from 0.

    Raises
    ------
    LimitError
        If the graph does not fit in memory.

    Notes
    -----
    Cost: close to linear in the edges.

    References
    ----------
    After Bader and Madduri (2005).

    Examples
    --------
    >>> ssca2(8, 6).number_of_nodes()
    256
    """
    return _generate("ssca2", as_integer("scale", scale), degree, seed, simple, options)


@takes(RunOptions)
def uniform(
    scale: int,
    degree: int = 32,
    *,
    seed: int = 0,
    simple: bool = True,
    **options: Unpack[RunOptions],
) -> Network:
    """Draw a graph in which every pair of nodes is equally likely to be linked.

    Parameters
    ----------
    {scale}
    {random}
    {options}

    Returns
    -------
    Network
        An undirected graph with weights uniform in (0, 1], whose labels are numbers from 0.

    Raises
    ------
    LimitError
        If the graph does not fit in memory.

    Notes
    -----
    Cost: close to linear in the edges.

    References
    ----------
    Erdős and Rényi (1959).

    Examples
    --------
    >>> uniform(8, 6).number_of_nodes()
    256
    """
    return _generate("uniform", as_integer("scale", scale), degree, seed, simple, options)


@takes(RunOptions)
def watts_strogatz(
    n: int,
    degree: int = 4,
    p: float = 0.1,
    *,
    seed: int = 0,
    simple: bool = True,
    **options: Unpack[RunOptions],
) -> Network:
    """Draw a small world: a ring in which some edges are moved to random nodes.

    Parameters
    ----------
    n : int
        The number of nodes.
    degree : int, default 4
        How many of the nearest nodes on the ring each one starts out linked to.
    p : float, default 0.1
        The probability that an edge is moved.
    {random}
    {options}

    Returns
    -------
    Network
        An undirected graph with weights uniform in (0, 1], whose labels are numbers from 0.

    Raises
    ------
    LimitError
        If the graph does not fit in memory.

    Notes
    -----
    Cost: close to linear in the edges.

    References
    ----------
    Watts and Strogatz (1998).

    Examples
    --------
    >>> watts_strogatz(100, 4, 0.1).number_of_nodes()
    100
    """
    return _generate(
        "watts_strogatz", as_integer("n", n), degree, seed, simple, options, as_number("p", p)
    )


def _generate(
    model: str,
    size: int,
    degree: int,
    seed: int,
    simple: bool,
    options: RunOptions,
    rewire: float = 0.0,
) -> Network:
    degree = as_integer("degree", degree)
    check_size(size, degree)
    params = {
        "model": model,
        "size": size,
        "degree": degree,
        "simple": bool(simple),
        "rewire": rewire,
        "seed": as_seed(seed),
    }
    result = bridge.run("generate", params, **Options.of(options).run_arguments)
    return network_of_edges(Edges.from_result(result, nodes=result.report, directed=False))
