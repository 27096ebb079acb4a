"""Time whole Python calls beside their peers, check the answers, and print a Markdown table.

Arguments choose groups by name. The exit status is 1 for a wrong answer or a missed target.
"""

import importlib.metadata
import platform
import sys

import backbones
import citations
import databases
import harness
import inputs
import maps
import named
import peers
import queries
import reading
import scaling
import starts
import toolkit
import workers

PACKAGES = "numpy pyarrow polars scipy networkx igraph networkit rustworkx cppbone distanceclosure"
SECTIONS = {
    "Pruning": peers.GROUPS,
    "Other backbones": backbones.GROUPS,
    "Names, files and citations": named.GROUPS + citations.GROUPS,
    "Vectors and exports": starts.GROUPS,
    "Scaling": scaling.GROUPS,
    "Toolkit": toolkit.GROUPS + reading.GROUPS + maps.GROUPS,
    "Paths and trees": queries.GROUPS,
    "The cluster": workers.GROUPS,
    "Neo4j": databases.GROUPS,
}
GROUPS = {group.__name__: group for groups in SECTIONS.values() for group in groups}
GROUPS["claims"] = toolkit.claims
HEADINGS = {
    groups[0].__name__: f"| **{title}**: {', '.join(f'`{g.__name__}`' for g in groups)} ||||||"
    for title, groups in SECTIONS.items()
}


def main(names):
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"no group {', '.join(unknown)}; there are {', '.join(GROUPS)}")
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in PACKAGES.split())
    print(f"Python {platform.python_version()}, {versions}; {harness.THREADS} threads\n")
    print("| job | graphspine | against | theirs | ratio | target |\n|---|--:|---|--:|--:|---|")
    for name in names or GROUPS:
        if name in HEADINGS:
            print(HEADINGS[name])
        try:
            GROUPS[name]()
        except inputs.NoData:
            print(f"skipped the rest of {name}: set GRAPHSPINE_DATA", file=sys.stderr)
    if harness.missed:
        sys.exit(f"missed: {'; '.join(harness.missed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
