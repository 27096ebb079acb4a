"""A graph that is ready for work, with the meaning of its weights settled.

`graph` holds the class, `carried` finds the meaning that a graph brings along, `strengths` reads
weights as strengths, and `input_warnings` tells of input that may not mean what its owner thinks.
"""

from . import input_warnings
from .graph import Prepared, prepare

__all__ = ["Prepared", "input_warnings", "prepare"]
