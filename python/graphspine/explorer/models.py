"""The statistical models as the explorer offers them: each with a slider over α."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.options import Options
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network
from ..significance import USUAL_ALPHA, p_values, rule_params, significant_rows

ALPHAS = (0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001, 1e-4, 1e-6)  # on the slider


@dataclasses.dataclass(frozen=True)
class Testing:
    """How edges are tested, as in `statistical_backbone`, and the model that is on show first.

    If `model` is None, the Pathfinder network is.
    """

    model: str | None = None
    alpha: float = USUAL_ALPHA
    correction: str | None = None
    connected: bool = False

    def __post_init__(self) -> None:
        self._params(self.model or "disparity", self.alpha)

    def _params(self, model: str, alpha: float) -> dict[str, object]:
        return rule_params(model, alpha, self.correction, connected=self.connected)

    @property
    def alphas(self) -> list[float]:
        """The values on the slider. As with r, each keeps a part of what the one before keeps."""
        return sorted({*ALPHAS, float(self.alpha)}, reverse=True)

    def settings(self) -> dict[str, Any]:
        """What the front end needs before it asks for any model."""
        notes = [f"corrected by {self.correction}"] * bool(self.correction)
        notes += ["with the spanning forest"] * self.connected
        return {
            "model": self.model or "",
            "alphas": [repr(alpha) for alpha in self.alphas],
            "alphaLevel": self.alphas.index(self.alpha),
            "testNote": ", ".join(notes),
        }

    def rows(self, network: Network, options: Options, model: str, alpha: float) -> NDArray[Any]:
        """The edges that a model keeps at a level of significance."""
        return significant_rows(_adapter(network, options), self._params(model, alpha))

    def columns(
        self, network: Network, options: Options, model: str, *, with_p: bool = True
    ) -> dict[str, Any]:
        """For each edge, the last position of the slider that keeps it, or -1; and its p-value."""
        levels = np.full(network.number_of_edges(), -1)
        for level, alpha in enumerate(self.alphas):
            levels[self.rows(network, options, model, alpha)] = level
        columns = {"level": levels.tolist()}
        if with_p:
            values = p_values(_adapter(network, options), model).tolist()
            columns["p"] = [None if math.isnan(p) else float(f"{p:.3g}") for p in values]
        return columns


def _adapter(network: Network, options: Options) -> NetworkAdapter:
    if network.weighted and not options.transform:
        raise InputError(
            "A statistical model takes weights as strengths, and these are taken as distances. "
            "If larger means closer, open the network with its weights as similarities."
        )
    return NetworkAdapter(network, options)
