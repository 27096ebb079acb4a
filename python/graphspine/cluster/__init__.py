"""Pruning on a cluster of Go workers.

The rest of the package runs its work through `jobs` and `frames`. The modules of this folder
share the private members of `Cluster` and `EdgeTable`, which are hidden only from users.
"""

from .client import Cluster, Run, Worker
from .tables import EdgeTable

__all__ = ["Cluster", "EdgeTable", "Run", "Worker"]
