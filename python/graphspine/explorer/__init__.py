"""The explorer: one front end, as a notebook widget, an HTML file, or a local web application."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, Any, Unpack, overload

from .._arguments.graphs import open_as_remembered, open_as_strengths
from .._arguments.options import DetourOptions
from .._arguments.signatures import takes
from .._core.options import Options
from ..drawing.layouts import LayoutMethod
from ..drawing.look import Look
from ..significance import USUAL_ALPHA, Model

if TYPE_CHECKING:
    from .widget import Explorer


@overload
def explore(
    graph: Any,
    path: None = ...,
    *,
    r: float = ...,
    q: int | None = ...,
    model: Model | None = ...,
    alpha: float = ...,
    height: int = ...,
    size: Any = ...,
    color: Any = ...,
    palette: Any = ...,
    method: LayoutMethod = ...,
    seed: int = ...,
    title: str | None = ...,
    **options: Unpack[DetourOptions],
) -> Explorer: ...
@overload
def explore(
    graph: Any,
    path: str | os.PathLike[str],
    *,
    r: float = ...,
    q: int | None = ...,
    model: Model | None = ...,
    alpha: float = ...,
    height: int = ...,
    size: Any = ...,
    color: Any = ...,
    palette: Any = ...,
    method: LayoutMethod = ...,
    seed: int = ...,
    title: str | None = ...,
    **options: Unpack[DetourOptions],
) -> None: ...
@takes(DetourOptions)
def explore(
    graph: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    r: float = math.inf,
    q: int | None = None,
    model: Model | None = None,
    alpha: float = USUAL_ALPHA,
    height: int = 620,
    size: Any = "degree",
    color: Any = "cluster",
    palette: Any = None,
    method: LayoutMethod = "auto",
    seed: int = 0,
    title: str | None = None,
    **options: Unpack[DetourOptions],
) -> Explorer | None:
    """Explore a network and its backbones. Give it the graph before pruning.

    A slider moves through values of r, or for a statistical model through values of α. A click on
    an edge says why it stays or goes, and picked nodes can be joined. Unless `similarity` is given,
    it follows the transform that the graph remembers.

    Parameters
    ----------
    {graph}
    path : str or path-like, optional
        Write a self-contained HTML file there, in place of making a widget.
    {r}
    {q}
    model : {"disparity", "noise_corrected", "marginal_likelihood", "lans"}, optional
        Start with this `statistical_backbone`, and take the weights as strengths.
    alpha : float, default 0.05
        Where the slider over α starts.
    height : int, default 620
        The height of the widget, in pixels.
    size, color : str, array_like, Series, dict or None
        What first sizes and colours the nodes, as in `draw`: by default "degree" and "cluster".
    palette : str, list or dict, optional
        The colours for `color`, as in `draw`.
    method : {"auto", "tree", "stress", "forceatlas2"}, default "auto"
        The first method of `layout`.
    seed : int, default 0
        The same seed gives the same picture.
    title : str, optional
        A heading, in place of the graph's name.
    {options}

    Returns
    -------
    widget or None
        Without `path`, a widget for Jupyter, which needs the extra `notebook`. Its `selection`
        lists the picked labels, `connection` is the last query's `Connection`, and `network` is
        the backbone on show.

    Raises
    ------
    LimitError
        If an HTML file would have more than 100,000 nodes or 300,000 edges.
    GraphspineError
        If the package was built without Node.js, or the widget lacks anywidget.

    Notes
    -----
    Cost: that of `sweep` over eight values of r, of `layout` and of `communities`.

    References
    ----------
    The queries follow the explorer of Freitas, Cao, Tong and Xia (2017).

    Examples
    --------
    >>> import networkx as nx
    >>> explore(nx.les_miserables_graph(), "novel.html", similarity=True)
    """
    from .models import Testing
    from .session import Session

    testing = Testing(model, alpha)
    opened = open_as_remembered if model is None else open_as_strengths
    network, checked = opened(graph, Options.of(options))
    look = Look(size=size, color=color, palette=palette, method=method, seed=seed, title=title)
    how: dict[str, Any] = {"rtol": checked.rtol, "threads": checked.threads, "look": look}
    session = Session(network, checked.transform, r, q, **how)
    session.testing = testing
    if path is None:
        from .widget import Explorer

        return Explorer(session, height)
    from .page import write_page

    write_page(session, path)
    return None
