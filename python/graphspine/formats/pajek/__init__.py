"""Pajek's files: networks (.net, .mat), projects (.paj), partitions (.clu) and vectors (.vec)."""

from .reading import OPENING, read_pajek
from .writing import write_net, write_project

__all__ = ["OPENING", "read_pajek", "write_net", "write_project"]
