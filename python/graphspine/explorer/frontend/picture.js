// The drawing: sigma.js over a graphology graph whose keys are row numbers.
import { MultiGraph } from "graphology";
import Sigma from "sigma";

export const COLORS = {
  node: "#4477aa", faded: "#e3e8ee", branch: "#66727e", pathfinder: "#eab27f", dropped: "#dfe5eb",
  query: "#cc3311", path: "#ee9933", context: "#4477aa", far: "#8866bb", excluded: "#1a202c",
};

const FONT = "system-ui, sans-serif";

export class Picture {
  labels = [];

  constructor(container, handlers) {
    Object.assign(this, { container, handlers });
  }

  close() {
    this.resizing?.disconnect();
    this.sigma?.kill();
    this.sigma = this.view = null;
  }

  load(view) {
    this.close();
    const { nodes, edges } = view;
    const graph = new MultiGraph();
    nodes.name.forEach((label, i) => graph.addNode(i, { label, x: nodes.x[i], y: -nodes.y[i] }));
    edges.source.forEach((source, e) => graph.addDirectedEdgeWithKey(e, source, edges.target[e]));
    this.view = view;
    this.unit = Math.min(4, Math.max(0.6, 34 / Math.sqrt(nodes.name.length)));
    this.sigma = new Sigma(graph, this.container, {
      allowInvalidContainer: true,
      defaultEdgeType: view.directed && edges.source.length < 20000 ? "arrow" : "line",
      hideEdgesOnMove: edges.source.length > 30000,
      defaultDrawNodeLabel: (context, node) => this.labels.push({ context, ...node }),
      labelFont: FONT,
      labelSize: 12,
      labelRenderedSizeThreshold: 0,
      labelDensity: nodes.name.length <= 200 ? 8 : 1,
      labelGridCellSize: nodes.name.length <= 200 ? 70 : 170,
      minEdgeThickness: edges.source.length > 10000 ? 0.6 : 1.3,
      stagePadding: 55,
      zIndex: true,
      nodeReducer: (key, data) => Object.assign(data, this.nodeLook(+key)),
      edgeReducer: (key, data) => Object.assign(data, this.edgeLook(+key)),
    });
    this.drawLabels();
    this.sigma.on("afterRender", () => this.drawLabels());
    this.sigma.on("clickNode", ({ node }) => this.handlers.node(+node));
    this.sigma.on("enterNode", ({ node }) => this.handlers.hover(+node));
    this.sigma.on("leaveNode", () => this.handlers.hover(null));
    this.sigma.on("clickStage", ({ event }) => this.handlers.edge(this.edgeNear(event)));
    this.resizing = new ResizeObserver(() => this.sigma?.scheduleRefresh());
    this.resizing.observe(this.container);
  }

  // `look` has the level of r, the colours and sizes, and any nodes and edges that are lit.
  show(look) {
    this.look = look;
    this.sigma?.refresh();
  }

  nodeLook(i) {
    const { colors, sizes, litNodes, picked, excludedNodes } = this.look;
    const size = this.unit * (sizes?.[i] ?? 1.4);
    const large = { size: Math.max(size, 6), forceLabel: litNodes.size < 60, zIndex: 2 };
    if (excludedNodes.has(i)) return { ...large, color: COLORS.excluded };
    if (picked.has(i)) return { ...large, color: COLORS.query, forceLabel: true };
    if (litNodes.has(i)) return { ...large, color: litNodes.get(i) };
    if (litNodes.size) return { size, color: COLORS.faded, label: null };
    return { size, color: colors?.[i] ?? COLORS.node };
  }

  edgeLook(e) {
    const { level, original, litEdges, litNodes, excludedEdges } = this.look;
    const { edges } = this.view;
    if (excludedEdges.has(e)) return { color: COLORS.excluded, size: 2, zIndex: 3 };
    if (litEdges.has(e)) return { ...litEdges.get(e), zIndex: 3 };
    if (edges.level[e] < level) return { hidden: !original, color: litNodes.size ? "#f1f4f7" : COLORS.dropped, size: 0.7 };
    const size = (this.unit / 2.2) * (0.8 + 1.6 * edges.strength[e]);
    const color = litNodes.size ? COLORS.faded : edges.branch[e] ? COLORS.branch : COLORS.pathfinder;
    return { size, color, zIndex: 1 + edges.branch[e] };
  }

  // Sigma proposes labels; they are drawn largest first, on whichever side is free.
  drawLabels() {
    const taken = [];
    const order = (a, b) => (b.forceLabel ?? 0) - (a.forceLabel ?? 0) || b.size - a.size;
    for (const { context, label, x, y, size } of this.labels.splice(0).sort(order)) {
      if (!label) continue;
      Object.assign(context, { font: `12px ${FONT}`, fillStyle: "#1a202c", strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
      const text = label.length > 40 ? `${label.slice(0, 39)}…` : label;
      const { width } = context.measureText(text);
      const free = (left) => !taken.some((box) => Math.abs(box.y - y) < 14 && left < box.right + 4 && box.left < left + width + 4);
      const left = [x + size + 3, x - size - 3 - width].find(free);
      if (left === undefined) continue;
      taken.push({ left, right: left + width, y });
      context.strokeText(text, left, y + 4);
      context.fillText(text, left, y + 4);
    }
  }

  // A node's place in pixels.
  place(i) {
    return this.sigma.graphToViewport({ x: this.view.nodes.x[i], y: -this.view.nodes.y[i] });
  }

  // Edges are too thin to hit, so a click takes the nearest within a few pixels.
  edgeNear({ x, y }) {
    const { nodes, edges } = this.view;
    const at = this.sigma.viewportToGraph({ x, y });
    let [best, least] = [null, Math.abs(this.sigma.viewportToGraph({ x: x + 6, y }).x - at.x)];
    edges.source.forEach((u, e) => {
      const v = edges.target[e];
      const [px, py] = [at.x - nodes.x[u], -at.y - nodes.y[u]];
      const [dx, dy] = [nodes.x[v] - nodes.x[u], nodes.y[v] - nodes.y[u]];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)));
      const distance = Math.hypot(px - along * dx, py - along * dy);
      if (distance < least && !this.edgeLook(e).hidden) [best, least] = [e, distance];
    });
    return best;
  }

  // Brings some nodes into view, unless they are in it and far enough apart.
  focus(nodes) {
    const points = nodes.map((i) => this.sigma.getNodeDisplayData(i));
    const range = (axis) => points.reduce(([lo, hi], p) => [Math.min(lo, p[axis]), Math.max(hi, p[axis])], [Infinity, -Infinity]);
    const [[left, right], [bottom, top]] = [range("x"), range("y")];
    const ratio = Math.min(1, Math.max(1.7 * Math.max(right - left, top - bottom), 9 / Math.sqrt(this.view.nodes.x.length)));
    const state = ratio === 1 ? { x: 0.5, y: 0.5 } : { x: (left + right) / 2, y: (bottom + top) / 2 };
    this.sigma.getCamera().animate({ ...state, ratio }, { duration: 300 });
  }

  png() {
    this.sigma.refresh(); // WebGL forgets its picture after each frame
    const layers = Object.values(this.sigma.getCanvases());
    const canvas = Object.assign(document.createElement("canvas"), { width: layers[0].width, height: layers[0].height });
    const context = canvas.getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    for (const layer of layers) context.drawImage(layer, 0, 0, canvas.width, canvas.height);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }
}
