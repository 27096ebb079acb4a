// The controls around the picture. A control is found by its data-name in panel.html.
import { count, csvCell, element, fillSelect, save, swatch } from "./dom.js";
import panel from "./panel.html";
import { COLORS, Picture } from "./picture.js";
import { Queries } from "./queries.js";
import style from "./style.css";

export class App {
  constructor(host, backend) {
    host.innerHTML = `<style>${style}</style>${panel}`;
    const $ = (name) => host.querySelector(`[data-name="${name}"]`);
    Object.assign(this, { host, backend, $, number: new Map(), pending: 0 });
    host.explorer = this;
    for (const part of host.querySelectorAll("[data-needs]")) if (!backend[part.dataset.needs]) part.classList.add("absent");
    this.queries = new Queries(this);
    this.picture = new Picture($("picture"), {
      node: (i) => this.queries.clickNode(this.view.nodes.name[i]),
      edge: (e) => this.attempt(() => this.clickEdge(e)),
      hover: (i) => this.hover(i),
    });
    this.wire();
    this.attempt(async () => this.load(backend.view ?? (await backend.call("view", {}))));
  }

  wire() {
    const { $, backend } = this;
    for (const name of ["r", "original", "color", "size"]) $(name).addEventListener("input", () => this.draw());
    for (const name of ["q", "similarity"]) this.on(name, "change", () => this.redefine());
    this.on("search", "keydown", (event) => event.key === "Enter" && this.find());
    $("search").addEventListener("input", () => this.suggest());
    this.on("showBackbone", "click", async () => this.load(await backend.call("backbone", {})));
    this.on("savePicture", "click", async () => save("map.png", await this.picture.png()));
    this.on("saveBackbone", "click", () => this.download("backbone"));
    this.on("saveAnswer", "click", () => this.download("answer"));
    this.on("fit", "click", () => this.picture.sigma?.getCamera().animatedReset());
    this.on("file", "change", () => this.upload());
    this.on("reread", "click", () => this.upload());
    this.on("example", "change", async () => {
      if ($("example").value) this.load(await backend.call("example", { name: $("example").value }));
    });
    fillSelect($("example"), backend.examples ?? [], "or an example…");
    $("limit").textContent = `Up to ${Math.round(backend.limit / 2 ** 20)} MB: Pajek, CSV, Excel, GraphML and more.`;
  }

  on(name, event, action) {
    this.$(name).addEventListener(event, (e) => this.attempt(() => action(e)));
  }

  // Runs an action with a sign of work, and shows its error in the page.
  async attempt(action) {
    this.tell("");
    this.$("busy").hidden = ++this.pending === 0;
    try {
      await action();
    } catch (error) {
      this.tell(error.message, "error");
    } finally {
      this.$("busy").hidden = --this.pending === 0;
    }
  }

  tell(text, kind = "") {
    Object.assign(this.$("message"), { textContent: text, className: `message ${kind}`, hidden: !text });
  }

  async upload() {
    const [form, files] = [new FormData(), [...this.$("file").files]];
    if (files.reduce((total, file) => total + file.size, 0) > this.backend.limit) {
      throw new Error(`That file is too large. ${this.$("limit").textContent} Name a larger one on the command line.`);
    }
    for (const file of files) form.append("file", file);
    for (const field of this.host.querySelectorAll("[data-read]")) form.append(field.dataset.read, field.value);
    this.load(await this.backend.upload(form));
    this.$("example").value = "";
  }

  async redefine() {
    const { $ } = this;
    const changes = { q: $("q").value ? Number($("q").value) : null, similarity: $("similarity").value };
    try {
      const [level, view] = [$("r").value, await this.backend.call("view", changes)];
      this.queries.answer = null;
      this.load({ ...view, level }, false);
    } finally {
      [$("q").value, $("similarity").value] = [this.view.q ?? "", this.view.similarity];
    }
  }

  load(view, fresh = true) {
    const { $ } = this;
    this.view = view;
    this.number = new Map(view?.nodes?.name.map((name, i) => [name, i]));
    this.incident = null;
    fresh ? this.queries.reset() : this.queries.light();
    $("welcome").hidden = Boolean(view);
    $("controls").hidden = !view;
    $("offer").hidden = !view?.tooLarge;
    $("drawn").hidden = $("fit").hidden = !view?.nodes;
    this.picture.close();
    if (!view) return;
    const size = `${count(view.size[0])} nodes, ${count(view.size[1])} ${view.directed ? "arcs" : "edges"}`;
    $("title").textContent = view.name || "Network";
    $("facts").textContent = `${size}. ${view.weighted ? "" : "It has no weights, so nothing is pruned."} ${view.note}`;
    [$("q").value, $("similarity").value] = [view.q ?? "", view.similarity];
    if (view.warnings?.length) this.tell(view.warnings.join("\n"), "warning");
    if (view.nodes) {
      Object.assign($("r"), { max: view.exponents.length - 1, value: view.level });
      fillSelect($("color"), Object.keys(view.colors), "plain");
      fillSelect($("size"), Object.keys(view.sizes), "equal");
      if (fresh) $("size").value = "degree";
    }
    this.draw();
    if (view.nodes) this.picture.load(view);
  }

  get exponent() {
    return this.view.exponents[this.$("r").value];
  }

  keptEdges() {
    const level = Number(this.$("r").value);
    return [...this.view.edges.level.keys()].filter((e) => this.view.edges.level[e] >= level);
  }

  draw() {
    const { $, view } = this;
    const marks = this.queries.marks();
    this.backend.report?.({ picked: [...this.queries.picked], ...(view?.nodes && { exponent: this.exponent }) });
    if (!view?.nodes) return $("legend").replaceChildren();
    const colors = view.colors[$("color").value];
    const original = $("original").checked;
    $("exponent").textContent = this.exponent.replace("inf", "∞");
    $("kept").textContent = `${count(this.keptEdges().length)} of ${count(view.edges.level.length)} edges kept`;
    const legend = marks.litNodes.size
      ? [swatch("asked", COLORS.query), swatch("path", COLORS.path), swatch("1 hop away", COLORS.context), swatch("farther", COLORS.far)]
      : [
          swatch("branch", COLORS.branch, "line"),
          swatch("pathfinder edge", COLORS.pathfinder, "line"),
          ...(original ? [swatch("dropped", COLORS.dropped, "line")] : []),
          ...Object.entries(colors?.legend ?? {}).map(([name, color]) => swatch(name, color)),
        ];
    $("legend").replaceChildren(...legend);
    this.picture.show({ ...marks, original, level: Number($("r").value), colors: colors?.each, sizes: view.sizes[$("size").value] });
  }

  edgesOf(node) {
    const { nodes, edges } = this.view;
    if (!this.incident) {
      this.incident = nodes.name.map(() => []);
      edges.source.forEach((u, e) => new Set([u, edges.target[e]]).forEach((end) => this.incident[end].push(e)));
    }
    return this.incident[node];
  }

  edgesBetween(source, target) {
    const [u, v] = [this.number.get(source), this.number.get(target)];
    if (u === undefined || v === undefined) return [];
    const { edges, directed } = this.view;
    const runs = (e, a, b) => edges.source[e] === a && edges.target[e] === b;
    return this.edgesOf(u).filter((e) => runs(e, u, v) || (!directed && runs(e, v, u)));
  }

  async clickEdge(e) {
    const { nodes, edges, exponents } = this.view;
    const ends = e === null ? null : [nodes.name[edges.source[e]], nodes.name[edges.target[e]]];
    if (this.backend.call || !ends) return this.queries.clickEdge(ends);
    const fate = edges.level[e] < 0 ? "dropped at every r" : `kept up to r = ${exponents[edges.level[e]].replace("inf", "∞")}`;
    const text = element("p", `${ends.join(" – ")} (weight ${edges.weight[e]}) is ${fate}.`);
    this.queries.light(ends.map((name) => [name, COLORS.query]), [[...ends, COLORS.query, 3]], text);
    this.draw();
  }

  hover(i) {
    const tip = this.$("tip");
    tip.hidden = i === null;
    if (i === null) return;
    const edges = this.edgesOf(i);
    const kept = edges.filter((e) => this.view.edges.level[e] >= Number(this.$("r").value));
    tip.textContent = `${this.view.nodes.name[i]}: ${kept.length} of its ${edges.length} edges kept`;
  }

  matches() {
    const wanted = this.$("search").value.toLowerCase();
    const found = wanted ? [...this.number.keys()].filter((name) => name.toLowerCase().includes(wanted)) : [];
    return found.sort((a, b) => a.length - b.length).slice(0, 6);
  }

  suggest() {
    const buttons = this.matches().map((name) => element("button", name, { onclick: () => this.find(name) }));
    this.$("matches").replaceChildren(...buttons);
  }

  find(name = this.matches()[0]) {
    const typed = this.$("search").value;
    // Where only part of the network is loaded, the server may still know the name.
    if (name === undefined && !this.view.tooLarge && !this.view.note) throw new Error(`No node's name contains “${typed}”.`);
    this.$("search").value = "";
    this.suggest();
    this.queries.clickNode(name ?? typed);
    if (name !== undefined) this.picture.focus([this.number.get(name)]);
  }

  async download(what) {
    if (this.backend.call) {
      const r = this.view.nodes ? this.exponent : "inf";
      const { name, data } = await this.backend.call("download", { what, r, format: this.$("format").value });
      return save(name, new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]));
    }
    const { nodes, edges } = this.view;
    const line = (e) => [nodes.name[edges.source[e]], nodes.name[edges.target[e]], edges.weight[e]].map(csvCell).join(",");
    save("backbone.csv", new Blob([["source,target,weight", ...this.keptEdges().map(line), ""].join("\n")]));
  }
}
