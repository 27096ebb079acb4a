"""The quickest way that we know to prune a CSV file without graphspine: `script.py IN OUT`."""

import sys

import networkit as nk
import numpy as np
import polars as pl

kinds = {"source": pl.Categorical, "target": pl.Categorical, "weight": pl.Float64}
edges = pl.read_csv(sys.argv[1], schema=kinds)
ends = tuple(edges[end].to_physical().to_numpy().astype(np.uint64) for end in ("source", "target"))
nodes = int(max(end.max() for end in ends)) + 1
graph = nk.GraphFromCoo(
    (-edges["weight"].to_numpy(), ends), n=nodes, weighted=True, edgesIndexed=True
)
union = nk.graph.UnionMaximumSpanningForest(graph)
union.run()
edges.filter(np.array(union.getAttribute(True), bool)).write_csv(sys.argv[2])
