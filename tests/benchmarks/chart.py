"""A chart of the rows that compare our time with another tool's."""

from matplotlib.figure import Figure

PEERS = (
    *("SciPy", "NetworKit", "NetworkX", "cppbone", "distanceclosure", "pandas", "pyarrow"),
    *("igraph", "quitefastmst", "rustworkx"),
)
FASTER, SLOWER = "#0072b2", "#d55e00"


def _with_strongest_peer(rows):
    """For each job that another tool did too, the row of the quickest."""
    best = {}
    for row in rows:
        if row.speedup and row.other.startswith(PEERS):
            best[row.job] = min(best.get(row.job, row), row, key=lambda each: each.speedup)
    return list(best.values())


def draw(answers, path):
    lines = []  # headings and rows
    for question, rows in answers.items():
        if own := _with_strongest_peer(rows):
            lines += [question, *own]
    figure = Figure(figsize=(11, 0.23 * len(lines) + 0.7), layout="constrained")
    axes = figure.subplots()
    for place, row in enumerate(lines):
        if not isinstance(row, str):
            color = FASTER if row.speedup >= 1 else SLOWER
            axes.barh(place, row.speedup - 1, left=1, color=color)
            label = f"{row.verdict.strip('*')} than {row.other}".replace("same than", "same as")
            axes.text(1.12 * max(row.speedup, 1), place, label, va="center", fontsize=8.5)
    names = [line if isinstance(line, str) else line.job for line in lines]
    axes.set_yticks(range(len(lines)), [name.replace("`", "") for name in names], fontsize=8.5)
    for line, label in zip(lines, axes.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if isinstance(line, str) else "normal")
    worst = min(line.speedup for line in lines if not isinstance(line, str))
    axes.set(xscale="log", xlim=(0.8 * min(worst, 1), 3e7), ylim=(len(lines) - 0.4, -0.6))
    axes.set_xticks([10**k for k in range(5)], [f"{10**k:,}×" for k in range(5)])
    axes.set_xlabel("Times faster than the quickest other tool that we tried")
    axes.axvline(1, color="black", linewidth=0.6)
    axes.tick_params(axis="y", length=0)
    axes.minorticks_off()
    axes.spines[["top", "right", "left"]].set_visible(False)
    figure.savefig(path, dpi=110)
