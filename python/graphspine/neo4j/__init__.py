"""Keep a backbone inside Neo4j, beside the graph that it came from (Kalavri et al. 2016)."""

from .reading import read
from .writing import write

__all__ = ["read", "write"]
