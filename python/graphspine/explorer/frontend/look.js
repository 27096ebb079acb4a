// The colour and size of each node and edge, given what the controls say.

export const COLORS = {
  node: "#4477aa",
  faded: "#e3e8ee",
  branch: "#66727e",
  pathfinder: "#eab27f",
  between: "#858e98",
  tie: "#8795a1",
  dropped: "#dfe5eb",
  query: "#cc3311",
  path: "#ee9933",
  context: "#4477aa",
  far: "#8866bb",
  excluded: "#1a202c",
  text: "#1a202c",
};

const MOST_UNFADED = 1000;
const MOST_DASHED = 2000; // sigma has no dashes, and more than this many on a canvas would make the map jerk

// A colour that is `share` of the way from white to the given one. Sigma blends translucent colours badly.
export function paler(color, share) {
  const channel = (at) => Math.round(255 - share * (255 - parseInt(color.slice(at, at + 2), 16)));
  return `#${[1, 3, 5].map((at) => channel(at).toString(16).padStart(2, "0")).join("")}`;
}

export class Look {
  // `state` has the edges' levels and the slider's, the colours and sizes, which nodes are visible, and any nodes and edges that are lit.
  constructor(view, state) {
    Object.assign(this, state, { nodes: view.nodes, edges: view.edges });
    const shown = this.visible.filter(Boolean).length;
    this.unit = Math.min(4.5, 0.95 + 50 / Math.sqrt(shown));
    const { level, branch } = view.edges;
    const ties = [...level.keys()].filter((e) => this.isKept(e) && !branch[e] && this.hasVisibleEnds(e));
    // Orange would look like the colour of a category. The more such edges there are, the fainter they get.
    const isPlain = !this.colors?.legend.length && !this.colors?.scale;
    const strength = Math.min(1, Math.max(0.22, 5 / Math.sqrt(ties.length + 1)));
    this.tieColor = paler(isPlain ? COLORS.pathfinder : COLORS.tie, isPlain ? Math.sqrt(strength) : strength);
    // Among very many, the long ones fade further, or they would hold most of the ink.
    const lengths = Float64Array.from(ties.length > MOST_UNFADED ? ties : [], (e) => this.length(e));
    this.usualLength = lengths.sort()[Math.floor(0.3 * lengths.length)] ?? Infinity;
    this.fades = [1, 0.5, 0.25, 0.12].map((share) => paler(this.tieColor, share));
    this.tints = new Map(
      this.colors?.legend.length ? [...new Set(this.colors.each)].map((color) => [color, paler(color, 0.85)]) : [],
    );
    this.negatives = view.edges.negativeRows.filter((e) => this.isKept(e) && this.hasVisibleEnds(e));
    this.dashed = new Set(this.negatives.length <= MOST_DASHED ? this.negatives : []);
  }

  length(e) {
    const [{ x, y }, u, v] = [this.nodes, this.edges.source[e], this.edges.target[e]];
    return Math.hypot(x[u] - x[v], y[u] - y[v]);
  }

  isKept(e) {
    return this.levels[e] >= this.level && (!this.branchesOnly || this.edges.branch[e] === 1);
  }

  hasVisibleEnds(e) {
    return this.visible[this.edges.source[e]] && this.visible[this.edges.target[e]];
  }

  node(i) {
    const { colors, sizes, litNodes, picked, excludedNodes } = this;
    const size = this.unit * (sizes?.[i] ?? 1.4);
    const large = { size: Math.max(size, 6), forceLabel: litNodes.size < 60, zIndex: 5 };
    if (excludedNodes.has(i)) return { ...large, color: COLORS.excluded };
    if (picked.has(i)) return { ...large, color: COLORS.query, forceLabel: true };
    if (litNodes.has(i)) return { ...large, color: litNodes.get(i) };
    if (!this.visible[i]) return { size, hidden: true };
    if (litNodes.size) return { size, color: COLORS.faded, label: null };
    return { size, color: colors?.each[i] ?? COLORS.node, zIndex: sizes?.[i] ?? 1 };
  }

  edge(e) {
    const { edges, litEdges, litNodes, excludedEdges } = this;
    if (excludedEdges.has(e)) return { color: COLORS.excluded, size: 2, zIndex: 3 };
    if (litEdges.has(e)) return { ...litEdges.get(e), zIndex: 3 };
    if (!this.hasVisibleEnds(e)) return { hidden: true };
    if (!this.isKept(e))
      return { hidden: !this.original, color: litNodes.size ? "#f1f4f7" : COLORS.dropped, size: 0.7 };
    const size = Math.min(1.6, this.unit / 2.6) * (0.8 + 1.3 * edges.strength[e]);
    if (litNodes.size) return { size, color: COLORS.faded, zIndex: 1 };
    if (!edges.branch[e]) {
      const fade = Math.min(
        this.fades.length - 1,
        Math.floor(Math.log2(Math.max(1, this.length(e) / this.usualLength || 1))),
      );
      return { size: 0.75 * size, color: this.fades[fade], zIndex: 1 - fade / 10 };
    }
    if (!this.tints.size) return { size, color: COLORS.branch, zIndex: 2 };
    const [first, second] = [this.colors.each[edges.source[e]], this.colors.each[edges.target[e]]];
    return { size, color: first === second ? this.tints.get(first) : COLORS.between, zIndex: 2 };
  }
}
