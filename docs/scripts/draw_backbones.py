"""Draw backbones.png: Les Misérables under each method, with every node in one place."""

from pathlib import Path

import networkx as nx
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import graphspine as gs


def main() -> None:
    novel = nx.les_miserables_graph()
    backbones = {
        "The whole network": novel,
        "Spanning forest": gs.maximum_spanning_forest(novel),
        "Pathfinder, r = ∞": gs.pathfinder(novel, similarity=True),
        "Metric backbone": gs.metric_backbone(novel, similarity=True),
        "Salience ≥ 0.5": gs.salience_skeleton(novel, similarity=True),
        "Disparity filter": gs.statistical_backbone(novel, "disparity"),
        "LANS": gs.statistical_backbone(novel, "lans"),
        "Marginal likelihood": gs.statistical_backbone(novel, "marginal_likelihood"),
        "Noise-corrected": gs.statistical_backbone(novel, "noise_corrected"),
    }
    points = gs.layout(novel, method="stress", weight=None)
    place = dict(zip(novel, points, strict=True))

    figure = Figure(figsize=(10.5, 9), layout="constrained")
    for axes, (name, kept) in zip(figure.subplots(3, 3).flat, backbones.items(), strict=True):
        edges = list(kept.edges(data="weight"))
        lines = [(place[u], place[v]) for u, v, _ in edges]
        widths = [0.45 * weight**0.5 for _, _, weight in edges]
        axes.add_collection(LineCollection(lines, linewidths=widths, colors="#3d4852", alpha=0.75))
        colors = ["#d55e00" if kept.degree[node] else "#c9d1d9" for node in novel]
        axes.scatter(*points.T, s=16, c=colors, edgecolors="white", linewidths=0.4, zorder=2)
        axes.set_title(f"{name}: {len(edges)} edges", fontsize=11)
        axes.set(aspect="equal")
        axes.set_axis_off()
    figure.savefig(Path(__file__).parents[1] / "backbones.png", dpi=100)


if __name__ == "__main__":
    main()
