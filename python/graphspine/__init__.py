"""Find the links that matter in a weighted network."""

from . import generate, orange, proximity
from ._cooccurrence import cooccurrence
from ._inputs import as_network
from .errors import GraphspineError, GraphspineWarning, InputError, LimitError
from .files import read, write
from .network import Network
from .pruning import (
    maximum_spanning_forest,
    metric_backbone,
    minimum_spanning_forest,
    pathfinder,
    ultrametric_backbone,
)

__version__ = "0.1.0"

__all__ = [
    "GraphspineError",
    "GraphspineWarning",
    "InputError",
    "LimitError",
    "Network",
    "as_network",
    "cooccurrence",
    "generate",
    "maximum_spanning_forest",
    "metric_backbone",
    "minimum_spanning_forest",
    "orange",
    "pathfinder",
    "proximity",
    "read",
    "ultrametric_backbone",
    "write",
]
