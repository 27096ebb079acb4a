"""The explorer: one front end, as a notebook widget, an HTML file, or a local web application."""

from __future__ import annotations

import math
import os
from typing import Any, Unpack

from .._inputs import open_as_remembered
from .._options import Options, PathOptions, takes


@takes(PathOptions)
def explore(
    graph: Any,
    path: str | os.PathLike[str] | None = None,
    *,
    r: float = math.inf,
    q: int | None = None,
    height: int = 620,
    **options: Unpack[PathOptions],
) -> Any:
    """Explore a network and its backbones. Give it the graph before pruning.

    Unless `similarity` is given, it follows the transform that the graph remembers.

    Parameters
    ----------
    path
        Write a self-contained HTML file there, and return None.
    r, q
        The Pathfinder network to show first.
    height
        Of the widget, in pixels. The other parameters are `pathfinder`'s.

    Returns
    -------
    A widget for Jupyter, which needs the extra `notebook`. Its `selection` lists the picked labels,
    `connection` is the last query's `Connection`, and `network` is the backbone on show.
    """
    from .session import Session

    network, checked = open_as_remembered(graph, Options(**options))
    session = Session(network, checked.transform, r, q, rtol=checked.rtol, threads=checked.threads)
    if path is None:
        from .widget import Explorer

        return Explorer(session, height)
    from .page import write_page

    write_page(session, path)
    return None
