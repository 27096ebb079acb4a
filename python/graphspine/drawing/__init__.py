"""Pictures of networks: `layouts` places the nodes, and `maps` draws them.

`content` holds the `Map` that a figure and the explorer both render. It is made from `look`, what
the user asked for, `measures`, the values of the nodes, and `colors`, `style` and `strokes`.

`figure`, `lettering`, `legends`, `palettes` and `saving` use Matplotlib, through `library`, and are
imported on first use.
"""

from .layouts import layout
from .maps import draw

__all__ = ["draw", "layout"]
