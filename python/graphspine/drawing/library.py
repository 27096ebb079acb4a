"""Matplotlib, with a clear error if it is not installed."""

from ..errors import GraphspineError

try:
    import matplotlib
    import matplotlib.backends.backend_agg
    import matplotlib.cm
    import matplotlib.collections
    import matplotlib.colors
    import matplotlib.figure
    import matplotlib.lines
    import matplotlib.patheffects
    import matplotlib.text
    import matplotlib.ticker
except ImportError:
    raise GraphspineError(
        "drawing needs Matplotlib: install graphspine with the extra [plot]"
    ) from None

__all__ = ["matplotlib"]
