"""From the exports of Web of Science, Scopus and OpenAlex to networks of a literature.

`records` reads the exports. `references` takes a cited reference apart, `matching` finds the
spellings of one work, `works` labels them, and `thesaurus` holds the user's corrections. `items`
says what each record has of the things that become nodes, `networks` links those, and `naming`
names their clusters.
"""

from .networks import network
from .records import read
from .works import matches

__all__ = ["matches", "network", "read"]
