"""Pictures of networks: `layouts` places the nodes, and `maps` draws them.

A figure and the explorer share `look`, which holds what the user asked for, `measures`, which finds
the values of the nodes, and `colors` and `style`, which turn those into colours and sizes.

`figure`, `lettering`, `legends` and `palettes` use Matplotlib, through `library`, and are imported
on first use.
"""

from .layouts import layout
from .maps import draw

__all__ = ["draw", "layout"]
