"""The explorer as a web application on this machine."""

from __future__ import annotations

import logging
import secrets
import tempfile
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, make_server

from .._arguments.graphs import open_as_remembered
from .._core.checks import require_one_of
from .._core.options import Options, Similarity
from ..conversion import as_network
from ..errors import GraphspineError, GraphspineWarning
from ..files import read
from ..network import Network
from .examples import EXAMPLES
from .page import page
from .session import Session

UPLOAD_LIMIT = 256 * 2**20
_READ_OPTIONS = (
    "format",
    "source",
    "target",
    "weight",
    "zeros",
    "decimal",
    "encoding",
    "sheet",
    "member",
    "network",
)


def create(
    session: Session | None, port: int = 0, limit: int = UPLOAD_LIMIT
) -> tuple[BaseWSGIServer, str]:
    """A server on loopback that is yet to run, and the URL that opens it."""
    token, lock, app = (
        secrets.token_urlsafe(24),
        threading.Lock(),
        flask.Flask(__name__, static_folder=None),
    )
    app.config["MAX_CONTENT_LENGTH"] = limit
    start = page("graphspine", {"examples": list(EXAMPLES), "limit": limit})
    logging.getLogger("werkzeug").setLevel(
        logging.ERROR
    )  # its log of requests would show the token
    server = make_server("127.0.0.1", port, app, threaded=True)
    hosts = {f"{name}:{server.port}" for name in ("127.0.0.1", "localhost")}

    @app.before_request
    def admit() -> None:
        # Any web page can aim a request at this port, or point its own name at this machine.
        request = flask.request
        own = f"http://{request.host}"
        if request.host not in hosts or request.headers.get("Origin", own) != own:
            flask.abort(403, "This request did not come from the explorer's own page.")
        if not secrets.compare_digest(request.args.get("token", "").encode(), token.encode()):
            flask.abort(403, "Open the address that `graphspine explore` printed, with its token.")

    @app.after_request
    def confine(response: flask.Response) -> flask.Response:
        response.headers.update(
            {
                "Referrer-Policy": "no-referrer",
                "X-Frame-Options": "DENY",
                "Cache-Control": "no-store",
            }
        )
        return response

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> Any:
        too_large = (
            f"The upload exceeds the limit of {limit / 2**20:g} MB. "
            "Name the file on the command line."
        )
        return {"error": too_large if error.code == 413 else error.description}, error.code

    def replace(build: Callable[[], Session]) -> dict[str, Any]:
        """Show another network, or keep the present one if that fails."""
        nonlocal session
        with lock, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", GraphspineWarning)
            try:
                fresh = build()
                view = fresh.view()
            except GraphspineError as error:
                return {"error": str(error)}
            session = fresh
        return {
            "result": {
                **view,
                "warnings": [str(w.message) for w in caught if w.category is GraphspineWarning],
            }
        }

    @app.get("/")
    def index() -> str:
        return start

    @app.post("/call")
    def call() -> dict[str, Any]:
        request = flask.request.get_json()
        if request.get("action") == "example":
            return replace(lambda: _example(request["arguments"]["name"]))
        with lock:
            return {"result": None} if session is None else session.handle(request)

    @app.post("/upload")
    def upload() -> dict[str, Any]:
        form, files = flask.request.form, flask.request.files.getlist("file")
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, "x" + Path(file.filename or "").name[-120:]) for file in files]
            for file, path in zip(files, paths, strict=True):
                file.save(path)
            if not paths:
                return {"error": "Choose a file."}
            path = min(paths, key=_is_companion)
            options: dict[str, Any] = {name: form[name] for name in _READ_OPTIONS if form.get(name)}
            directed = {"yes": True, "no": False}.get(form.get("directed", ""))
            answer = replace(
                lambda: _uploaded(
                    read(path, directed=directed, **options),
                    form.get("similarity", ""),
                    path.name[1:],
                )
            )
        return _without(answer, f"{folder}/x")  # type: ignore[no-any-return]

    return server, f"http://127.0.0.1:{server.port}/?token={token}"


def _is_companion(path: Path) -> tuple[bool, bool]:
    """A proximity file may come with its terms, and a VOSviewer map with its network file."""
    return ".trm" in path.name.lower(), "map" not in path.name.lower()


def _uploaded(network: Network, meaning: str, name: str) -> Session:
    """A session on an upload, whose weights are "distance", a transform, or "" if unsaid."""
    unsaid_or_distance = {"": None, "distance": False}
    options = Options(similarity=cast(Similarity, unsaid_or_distance.get(meaning, meaning)))
    network, options = open_as_remembered(network, options)
    return Session(network, options.transform, name=name)


def _example(name: str) -> Session:
    require_one_of("the example", name, tuple(EXAMPLES))
    build, similarity = EXAMPLES[name]
    return Session(as_network(build()), similarity, name=name)


def _without(answer: dict[str, Any], prefix: str) -> Any:
    """An answer whose messages name the file as its owner does."""
    if "error" in answer:
        return {"error": answer["error"].replace(prefix, "")}
    answer["result"]["warnings"] = [
        text.replace(prefix, "") for text in answer["result"]["warnings"]
    ]
    return answer
