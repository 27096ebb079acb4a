// Picking and excluding, explanations of edges, and the queries.
import { chip, element } from "./dom.js";
import { COLORS } from "./look.js";

export class Queries {
  constructor(app) {
    this.app = app;
    this.$ = app.$;
    this.reset();
    for (const kind of ["paths", "tree", "around"]) app.on(kind, "click", () => this.ask(kind));
    app.on("clear", "click", () => {
      this.reset();
      app.draw();
    });
  }

  reset() {
    Object.assign(this, { picked: [], excludedNodes: [], excludedEdges: [] });
    this.forgetAnswer();
    this.light();
  }

  forgetAnswer() {
    this.answer = null;
    this.$("within").checked = false;
  }

  // Lights up nodes by name and edges by the names of their ends, and shows some text.
  light(nodes = [], edges = [], ...text) {
    const { number } = this.app;
    this.litNodes = new Map(
      nodes.filter(([name]) => number.has(name)).map(([name, color]) => [number.get(name), color]),
    );
    this.litEdges = new Map(
      edges.flatMap(([u, v, color, size]) => this.app.edgesBetween(u, v).map((e) => [e, { color, size }])),
    );
    this.$("answer").replaceChildren(...text);
  }

  clickNode(name) {
    const list = this.$("excluding").checked ? "excludedNodes" : "picked";
    const had = this[list].includes(name);
    for (const each of ["picked", "excludedNodes"]) this[each] = this[each].filter((other) => other !== name);
    if (!had) this[list].push(name);
    this.app.draw();
  }

  // `findReason` gives the edge's explanation.
  async clickEdge(ends, findReason) {
    if (!ends) {
      this.showAnswer();
    } else if (this.$("excluding").checked) {
      this.excludedEdges.push(ends);
    } else {
      const { path, sentence, kept } = await findReason();
      const steps = path.slice(1).map((name, i) => [path[i], name, COLORS.path, 4]);
      const nodes = [...path.map((name) => [name, COLORS.path]), ...ends.map((name) => [name, COLORS.query])];
      this.light(nodes, [...steps, [...ends, kept ? COLORS.kept : COLORS.query, 3]], element("p", sentence));
    }
    this.app.draw();
  }

  async ask(kind) {
    const settings = { avoidNodes: this.excludedNodes, avoidEdges: this.excludedEdges };
    for (const name of ["k", "depth", "neighbors", "expand"]) settings[name] = Number(this.$(name).value);
    for (const name of ["varied", "pairwise", "reduce"]) settings[name] = this.$(name).checked;
    const within = this.$("within").checked;
    this.answer = { kind, ...(await this.app.backend.call("query", { kind, nodes: this.picked, settings, within })) };
    if (this.answer.view) this.app.load(this.answer.view, false);
    this.app.warn(this.answer.warnings);
    this.showAnswer();
    this.app.draw();
    if (this.litNodes.size) this.app.reveal([...this.litNodes.keys()]);
  }

  showAnswer() {
    if (!this.answer) return this.light();
    const { kind, nodes, edges, paths, lengths, total, exact } = this.answer;
    const short = (number) => Number(number.toPrecision(4));
    const heading = {
      paths: paths.length ? `${paths.length} path${paths.length > 1 ? "s" : ""}` : "No path joins them",
      tree: `A tree of total distance ${short(total)}`,
      around: `${nodes.length - this.picked.length} key neighbours`,
    }[kind];
    const list = element("ol", "");
    const joint = this.app.view.directed ? " → " : " – ";
    list.append(...paths.map((path, i) => element("li", `${path.join(joint)} (${short(lengths[i])})`)));
    this.light(
      nodes.map(([name, role, hops]) => [name, hops > 1 ? COLORS.far : COLORS[role]]),
      edges.map(([u, v, role]) => (role === "path" ? [u, v, COLORS.path, 3.5] : [u, v, COLORS.contextEdge, 1.5])),
      element("p", heading + (exact ? "." : ", not proven the shortest.")),
      list,
    );
  }

  // Updates the controls, and returns what the picture should mark.
  marks() {
    const { app, $ } = this;
    const without = (list, item) => () => {
      this[list] = this[list].filter((other) => other !== item);
      app.draw();
    };
    $("picked").replaceChildren(...this.picked.map((name) => chip(name, without("picked", name))));
    $("excluded").replaceChildren(
      ...this.excludedNodes.map((name) => chip(`not ${name}`, without("excludedNodes", name))),
      ...this.excludedEdges.map((ends) => chip(`not ${ends.join(" – ")}`, without("excludedEdges", ends))),
    );
    $("hint").hidden = this.picked.length > 0;
    $("paths").disabled = this.picked.length !== 2;
    $("tree").disabled = this.picked.length < 2;
    $("around").disabled = this.picked.length < 1;
    $("within").disabled = $("saveAnswer").disabled = !this.answer;
    const rows = (names) => new Set(names.map((name) => app.number.get(name)));
    return {
      litNodes: this.litNodes,
      litEdges: this.litEdges,
      picked: rows(this.picked),
      excludedNodes: rows(this.excludedNodes),
      excludedEdges: new Set(this.excludedEdges.flatMap((ends) => app.edgesBetween(...ends))),
    };
  }
}
