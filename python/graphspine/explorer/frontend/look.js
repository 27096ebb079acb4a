// The colour and size of each node and edge, given what the controls say. Python has chosen every colour, opacity
// and width: drawing/strokes.py says how they are applied.

// The view's table of colours.
export const COLORS = {};

const MOST_DASHED = 2000; // sigma has no dashes, and more than this many on a canvas would make the map jerk

const SHADES = 64;
const shades = new Map();

// A colour at some opacity on white. Sigma blends translucent colours badly.
function paler(color, opacity) {
  if (!shades.has(color)) shades.set(color, []);
  const step = Math.round(opacity * SHADES);
  const channel = (at) => Math.round(255 - (step / SHADES) * (255 - parseInt(color.slice(at, at + 2), 16)));
  shades.get(color)[step] ??= `#${[1, 3, 5].map((at) => channel(at).toString(16).padStart(2, "0")).join("")}`;
  return shades.get(color)[step];
}

export class Look {
  // `state` has the edges' levels and the slider's, the strokes of other edges and of branches, the colours and sizes,
  // which nodes are visible, and any nodes and edges that are lit.
  constructor(view, state) {
    Object.assign(this, state, { nodes: view.nodes, edges: view.edges });
    const shown = this.visible.filter(Boolean).length;
    this.unit = Math.min(4.5, 0.95 + 50 / Math.sqrt(shown));
    this.negatives = view.edges.negativeRows.filter((e) => this.isKept(e) && this.hasVisibleEnds(e));
    this.dashed = new Set(this.negatives.length <= MOST_DASHED ? this.negatives : []);
  }

  colorOf(stroke) {
    return ((this.colors?.legend.length || this.colors?.scale) && stroke.beside_colors) || stroke.color;
  }

  // A stroke as the legend shows it.
  sampleOf(stroke) {
    return paler(this.colorOf(stroke), Math.max(stroke.opacity, 0.5));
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
      return { hidden: !this.original, color: litNodes.size ? COLORS.droppedAndFaded : COLORS.dropped, size: 0.7 };
    const stroke = this.strokes[edges.branch[e]];
    const size = Math.min(2.1, this.unit / 2) * stroke.width * edges.width[e];
    if (litNodes.size) return { size, color: COLORS.faded, zIndex: 1 };
    let color = this.colorOf(stroke);
    if (stroke.between && this.colors?.legend.length) {
      const [first, second] = [this.colors.each[edges.source[e]], this.colors.each[edges.target[e]]];
      color = first === second ? first : stroke.between;
    }
    const opacity = stroke.opacity * edges.spokes[e] * (stroke.fades ? edges.nearness[e] : 1);
    return { size, color: paler(color, opacity), zIndex: edges.branch[e] + Math.ceil(4 * opacity) / 4 };
  }
}
