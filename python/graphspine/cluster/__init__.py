"""Pruning on a cluster of Go workers."""

from .client import Cluster, Run, Worker
from .tables import EdgeTable

__all__ = ["Cluster", "EdgeTable", "Run", "Worker"]
