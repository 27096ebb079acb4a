"""The quickest way that we know to prune a CSV file without graphspine: `script.py IN OUT`.

Polars numbers the names more slowly than pandas, and igraph builds a graph more slowly than
NetworKit.
"""

import sys

import networkit as nk
import numpy as np
import pandas as pd

edges = pd.read_csv(sys.argv[1], engine="pyarrow")
numbers, names = pd.factorize(pd.concat([edges["source"], edges["target"]]))
graph = nk.Graph(len(names), weighted=True)
graph.addEdges((-edges["weight"].to_numpy(), tuple(numbers.astype(np.uint64).reshape(2, -1))))
union = nk.graph.UnionMaximumSpanningForest(graph)
union.run()
source, target, weight = map(np.array, zip(*union.getUMSF(True).iterEdgesWeights(), strict=True))
kept = pd.DataFrame({"source": names[source], "target": names[target], "weight": -weight})
kept.to_csv(sys.argv[2], index=False)
