"""The explorer in Jupyter."""

from __future__ import annotations

import base64
import contextlib
from typing import Any

from .._core.messages import exact_text
from ..connections import Connection
from ..drawing.maps import draw_map
from ..errors import GraphspineError
from ..network import Network
from .page import bundle
from .session import Session

try:
    import anywidget
    import traitlets
except ImportError:
    raise GraphspineError(
        "the widget needs anywidget",
        "install graphspine with the extra [notebook]",
        'or write a page with explore(graph, "map.html")',
    ) from None


class Explorer(anywidget.AnyWidget):  # type: ignore[misc]
    """The widget that `graphspine.explore` returns. Observe `picked` to follow the selection."""

    _esm = bundle()
    height = traitlets.Int(620).tag(sync=True)
    picked = traitlets.List(traitlets.Unicode()).tag(sync=True)
    exponent = traitlets.Unicode("inf").tag(sync=True)
    model = traitlets.Unicode("").tag(sync=True)
    alpha = traitlets.Float(0.05).tag(sync=True)

    def __init__(self, session: Session, height: int) -> None:
        first = session.first
        state: dict[str, Any] = {"exponent": exact_text(session.pathfinder["r"])}
        if first is not session.pathfinder:
            state |= {"model": first.name, "alpha": first[first.slider.name] if first.slider else 0}
        super().__init__(height=height, **state)
        self._session = session
        self.on_msg(self._answer)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Add a picture, which is saved with the notebook and shown where the widget cannot run."""
        data, metadata = super()._repr_mimebundle_(**options)
        # Without Matplotlib there is no picture, and the widget itself reports any other error.
        with contextlib.suppress(GraphspineError):
            figure = draw_map(self._session.chart.map)
            data["image/png"] = base64.b64encode(figure._repr_png_()).decode()
        return data, metadata

    def _answer(self, _: Any, request: Any, buffers: Any) -> None:
        self.send({"id": request["id"], **self._session.handle(request)})

    @property
    def selection(self) -> list[Any]:
        """The labels of the picked nodes."""
        return [self._session.label_of[name] for name in self.picked]

    @property
    def connection(self) -> Connection | None:
        """The answer to the last query."""
        return self._session.connection

    @property
    def network(self) -> Network:
        """The backbone on show: at the slider's r, or that of the chosen model at its slider."""
        return self._session.pruned(self.model, self.alpha if self.model else float(self.exponent))
