// The drawing: sigma.js over a graphology graph whose keys are row numbers.
import { MultiGraph } from "graphology";
import Sigma from "sigma";
import { Overlay } from "./overlay.js";
import { CanvasPen } from "./pens.js";

// Among nodes that are smaller than this, a drag moves the map, since it would always start on one.
const LEAST_DRAGGED_RADIUS = 2.5;

export class Picture {
  hovered = null;

  constructor(container, handlers) {
    Object.assign(this, { container, handlers });
  }

  close() {
    this.resizing?.disconnect();
    this.sigma?.kill();
    this.sigma = this.view = this.hovered = null;
  }

  load(view) {
    this.close();
    const { nodes, edges } = view;
    this.view = view;
    const graph = new MultiGraph();
    for (const i of nodes.name.keys()) graph.addNode(i, { label: this.label(i), x: nodes.x[i], y: -nodes.y[i] });
    for (const [e, source] of edges.source.entries()) graph.addDirectedEdgeWithKey(e, source, edges.target[e]);
    const isSmall = nodes.name.length <= 200 || view.look.labels > 60;
    let proposed = [];
    this.sigma = new Sigma(graph, this.container, {
      allowInvalidContainer: true,
      defaultEdgeType: view.directed && edges.source.length < 20000 ? "arrow" : "line",
      hideEdgesOnMove: edges.source.length > 30000,
      defaultDrawNodeLabel: (_, node) => proposed.push(+node.key),
      defaultDrawNodeHover: () => {},
      labelRenderedSizeThreshold: 0,
      labelDensity: isSmall ? 8 : 1,
      labelGridCellSize: isSmall ? 70 : 115,
      minEdgeThickness: nodes.name.length > 5000 ? 1 : 1.7,
      stagePadding: 42,
      zIndex: true,
      nodeReducer: (key, data) => Object.assign(data, this.look.node(+key)),
      edgeReducer: (key, data) =>
        Object.assign(data, this.look.edge(+key), this.look.dashed.has(+key) && { hidden: true }),
    });
    this.overlay = new Overlay(this);
    this.sigma.on("beforeRender", () => (proposed = []));
    this.sigma.on("afterRender", () => {
      this.overlay.proposed = proposed;
      this.overlay.draw();
    });
    if (edges.negativeRows.length) this.addDashedLayer();
    this.listen();
    this.fit();
    this.resizing = new ResizeObserver(() => this.sigma?.scheduleRefresh());
    this.resizing.observe(this.container);
  }

  // The dashed edges are hidden from sigma, and drawn on a canvas between its edges and its nodes.
  addDashedLayer() {
    const canvas = this.sigma.createCanvas("dashes", {
      beforeLayer: "nodes",
      style: { width: "100%", height: "100%" },
    });
    this.sigma.on("afterRender", () => {
      const { width, height } = this.sigma.getDimensions();
      const pen = new CanvasPen(width, height, devicePixelRatio, canvas);
      const { source, target } = this.view.edges;
      for (const e of this.look.dashed) this.paintEdge(pen, e, this.place(source[e]), this.place(target[e]));
    });
  }

  listen() {
    const { sigma, handlers } = this;
    let [held, wasDragged] = [null, false];
    const hover = (i) => {
      this.hovered = i;
      handlers.hover(i);
      this.overlay.draw();
    };
    sigma.on("enterNode", ({ node }) => held || hover(+node));
    sigma.on("leaveNode", () => held || hover(null));
    sigma.on("leaveStage", () => hover(null));
    sigma.on("clickNode", ({ node }) => wasDragged || handlers.node(+node));
    sigma.on("clickStage", ({ event }) => wasDragged || handlers.edge(this.edgeNear(event)));
    sigma.on("downStage", () => (wasDragged = false));
    sigma.on("downNode", ({ node, event }) => {
      [held, wasDragged] = [
        this.radius(+node) >= LEAST_DRAGGED_RADIUS ? { node: +node, x: event.x, y: event.y } : null,
        false,
      ];
    });
    sigma.on("moveBody", ({ event }) => {
      if (!held) return;
      event.preventSigmaDefault();
      wasDragged ||= Math.hypot(event.x - held.x, event.y - held.y) > 3;
      if (wasDragged) this.move(held.node, sigma.viewportToGraph(event));
    });
    for (const captor of [sigma.getMouseCaptor(), sigma.getTouchCaptor()]) {
      for (const name of ["mouseup", "touchup"]) captor.on(name, () => (held = null));
    }
  }

  move(i, { x, y }) {
    [this.view.nodes.x[i], this.view.nodes.y[i]] = [x, -y];
    this.sigma.getGraph().mergeNodeAttributes(i, { x, y });
  }

  show(look) {
    this.look = look;
    this.sigma?.refresh();
  }

  // Makes the visible nodes fill the picture. The frame then stays, even if one is dragged out of it.
  fit() {
    const { nodes } = this.view;
    const shown = (values) => values.filter((_, i) => this.look.visible[i]);
    const [x, [top, bottom]] = [range(shown(nodes.x)), range(shown(nodes.y))];
    if (x[0] <= x[1]) this.sigma.setCustomBBox({ x, y: [-bottom, -top] });
    this.sigma.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1 });
    this.sigma.refresh();
  }

  label(i) {
    return (this.view.nodes.text ?? this.view.nodes.name)[i];
  }

  // A node's radius in pixels.
  radius(i) {
    return this.sigma.scaleSize(this.look.node(i).size);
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
      if (distance < least && !this.look.edge(e).hidden) [best, least] = [e, distance];
    });
    return best;
  }

  // Brings some nodes into view, unless they are in it and far enough apart.
  focus(nodes) {
    const points = nodes.map((i) => this.sigma.getNodeDisplayData(i));
    const [[left, right], [bottom, top]] = ["x", "y"].map((axis) => range(points.map((point) => point[axis])));
    const ratio = Math.min(
      1,
      Math.max(1.7 * Math.max(right - left, top - bottom), 9 / Math.sqrt(this.look.visible.filter(Boolean).length)),
    );
    const state = ratio === 1 ? { x: 0.5, y: 0.5 } : { x: (left + right) / 2, y: (bottom + top) / 2 };
    this.sigma.getCamera().animate({ ...state, ratio }, { duration: 300 });
  }

  // Draws with a pen what is on the screen, as sigma does.
  paint(pen) {
    const { sigma, look } = this;
    const { nodes, edges } = this.view;
    const { width, height } = sigma.getDimensions();
    const places = nodes.name.map((_, i) => this.place(i));
    const isOutside = (...points) =>
      [({ x }) => x < -30, ({ x }) => x > width + 30, ({ y }) => y < -30, ({ y }) => y > height + 30].some((side) =>
        points.every(side),
      );
    const backToFront = (rows, lookOf) =>
      rows
        .map((_, row) => ({ row, zIndex: 0, ...lookOf(row) }))
        .filter((each) => !each.hidden)
        .sort((a, b) => a.zIndex - b.zIndex);
    for (const { row } of backToFront(edges.source, (e) => look.edge(e))) {
      const [from, to] = [places[edges.source[row]], places[edges.target[row]]];
      if (!isOutside(from, to) && from !== to) this.paintEdge(pen, row, from, to);
    }
    for (const { row, color } of backToFront(nodes.name, (i) => look.node(i))) {
      if (!isOutside(places[row])) pen.disc(places[row], this.radius(row), color);
    }
    this.overlay.paint(pen);
  }

  paintEdge(pen, e, from, to) {
    const { color, size } = this.look.edge(e);
    const thickness = Math.max(this.sigma.scaleSize(size), 0.3);
    pen.line(from, to, color, thickness, this.look.dashed.has(e));
    if (this.sigma.getSetting("defaultEdgeType") !== "arrow") return;
    pen.triangle(arrowhead(from, to, this.radius(this.view.edges.target[e]), thickness), color);
  }
}

function range(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

// The corners of an arrowhead whose tip touches a node of the given radius.
function arrowhead(from, to, radius, thickness) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [dx, dy, size] = [(to.x - from.x) / length, (to.y - from.y) / length, Math.max(4, 3 * thickness)];
  const corner = (back, aside) => ({ x: to.x - back * dx - aside * dy, y: to.y - back * dy + aside * dx });
  return [corner(radius, 0), corner(radius + size, 0.4 * size), corner(radius + size, -0.4 * size)];
}
