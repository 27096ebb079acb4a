"""Pictures of networks: `layouts` places the nodes, and `maps` draws them.

`style` chooses sizes and colours, for the explorer too. `figure` holds all use of Matplotlib.
"""

from .layouts import layout
from .maps import draw

__all__ = ["draw", "layout"]
