"""The HTML page around the front end."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import os
from pathlib import Path
from typing import Any

from .._messages import entering
from .._methods import METHODS, PATHFINDER, Method
from ..drawing.content import warn_about_backbone
from ..errors import GraphspineError, InputError, LimitError
from ..formats import creating
from . import doors
from .chart import MAX_EDGES_WITH_DETOURS
from .session import MAX_EDGES, MAX_NODES, Session

BUNDLE = Path(__file__).with_name("static") / "explorer.js"
_STORED_STEPS = 2 * 10**6  # that a method may take which nobody has chosen


def bundle() -> str:
    """Return the script of the front end, which is built with the package."""
    if not BUNDLE.exists():
        raise GraphspineError(
            "this copy of graphspine was built without Node.js, so it lacks the explorer.",
            "install Node.js 20 or later with npm, then install graphspine again (pip install "
            "--force-reinstall --no-cache-dir --no-deps), or install a wheel",
        )
    return BUNDLE.read_text(encoding="utf-8")


def page(title: str, start: dict[str, Any]) -> str:
    """Return a page that runs only the front end, and can call only the server that it came from.

    `start` is the JSON that the front end begins with.
    """
    script = bundle().replace("</script", "<\\/script") + "\nglobalThis.graphspineStart();"
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        "img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'"
    )
    data = json.dumps(start, separators=(",", ":")).replace("<", "\\u003c")
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{html.escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        '<body style="margin:0"><div id="explorer" style="height:100vh"></div>'
        f'<script id="start" type="application/json">{data}</script>'
        f'<script type="module">{script}</script></html>'
    )


def write_page(session: Session, path: str | os.PathLike[str]) -> None:
    """Write a page that needs no server. The caller hears its warnings too."""
    bundle()  # a missing front end is reported before the view is computed
    if session.shown is None:
        raise LimitError(
            f"a page can show up to {MAX_NODES:,} nodes and {MAX_EDGES:,} edges",
            "prune the graph first, or use `graphspine explore`",
        )
    chart = session.chart
    warn_about_backbone(chart.graph, session.first, chart.first_rows(session.first))
    view = session.view(doors.PAGE)
    with entering(doors.PAGE):
        others = [method for method in METHODS if method is not PATHFINDER]
        view["models"] = {method.name: _stored_model(session, method) for method in others}
    view["layouts"] = chart.other_layouts()
    drawn = chart.map.for_gephi(chart.map.points)
    view["gephi"] = {"size": drawn["size"].round(2).tolist(), "color": drawn["color"].tolist()}
    view["detours"] = chart.detours(session.exponents, session.pathfinder["q"])
    text = page(session.name or "graphspine", {"view": view})
    with creating(path) as file:
        file.write(text.encode())


def _stored_model(session: Session, method: Method) -> dict[str, Any]:
    """A method's columns, or why the page lacks them."""
    graph = session.graph
    if method.name != session.first.name and method.affordable(graph, _STORED_STEPS) is not method:
        return {"error": "It takes long, so a page has it only if it was made for this method."}
    try:
        return session.model(method.name, with_p=len(graph.edges) <= MAX_EDGES_WITH_DETOURS)
    except InputError as error:
        return {"error": str(error)}
