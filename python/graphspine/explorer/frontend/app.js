// The controls around the picture. A control is found by its data-name in panel.html.
import { count, element, fillSelect } from "./dom.js";
import { saveNetwork, savePicture } from "./downloads.js";
import { wireFrame } from "./frame.js";
import { Legend } from "./legend.js";
import { COLORS, Look } from "./look.js";
import { Models } from "./models.js";
import panel from "./panel.html";
import { Picture } from "./picture.js";
import { Queries } from "./queries.js";
import style from "./style.css";

export class App {
  constructor(host, backend) {
    host.innerHTML = `<style>${style}</style>${panel}`;
    const $ = (name) => host.querySelector(`[data-name="${name}"]`);
    Object.assign(this, { host, backend, $, number: new Map(), pending: 0, isolated: null });
    host.explorer = this;
    for (const part of host.querySelectorAll("[data-needs]")) {
      if (!backend[part.dataset.needs]) part.matches("option") ? part.remove() : part.classList.add("absent");
    }
    this.queries = new Queries(this);
    this.models = new Models(this);
    this.picture = new Picture($("picture"), {
      node: (i) => this.queries.clickNode(this.view.nodes.name[i]),
      edge: (e) => this.attempt(() => this.clickEdge(e)),
      hover: (i) => this.hover(i),
      edgesOf: (i) => this.edgesOf(i),
    });
    this.legend = new Legend($("legend"), (place) => this.isolate(place));
    wireFrame(this);
    this.wire();
    this.attempt(async () => this.load(backend.view ?? (await backend.call("view", {}))));
  }

  wire() {
    const { $, backend } = this;
    for (const name of ["r", "original", "branches", "size"]) $(name).addEventListener("input", () => this.draw());
    this.on("color", "input", () => (this.isolated === null ? this.draw() : this.isolate(null)));
    this.on("largest", "input", () => this.isolate(null));
    this.on("layout", "change", () => this.layOut());
    for (const name of ["q", "similarity"]) this.on(name, "change", () => this.redefine());
    this.on("search", "keydown", (event) => event.key === "Enter" && this.find());
    $("search").addEventListener("input", () => this.suggest());
    this.on("showBackbone", "click", async () => this.load(await backend.call("backbone", {})));
    for (const [name, format] of Object.entries({ savePicture: "png", saveSvg: "svg", savePdf: "pdf" })) {
      this.on(name, "click", () => savePicture(this, format));
    }
    this.on("saveBackbone", "click", () => saveNetwork(this, "backbone", $("format").value));
    this.on("saveAnswer", "click", () => saveNetwork(this, "answer", $("format").value));
    this.on("file", "change", () => this.upload());
    this.on("reread", "click", () => this.upload());
    this.on("example", "change", async () => {
      if ($("example").value) this.load(await backend.call("example", { name: $("example").value }));
    });
    fillSelect($("example"), backend.examples ?? [], "or an example…");
    $("limit").textContent =
      `Up to ${Math.round(backend.limit / 2 ** 20)} MB: Pajek, CSV, Excel, GraphML and more, or exports from Web of Science, Scopus and OpenAlex.`;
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

  // Shows how the file was read, given pairs of a topic and what was found.
  showReading(pairs) {
    const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    this.$("reading").hidden = !pairs.length;
    this.$("description").replaceChildren(
      ...pairs.flatMap(([topic, found]) => [element("dt", topic), element("dd", found)]),
    );
  }

  // Shows the warnings in some lists, any of which may be missing.
  warn(...lists) {
    const texts = new Set(lists.flatMap((list) => list ?? []));
    if (texts.size) this.tell([...texts].join("\n"), "warning");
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
    const similarity = $("similarity").value === "unsaid" ? null : $("similarity").value;
    const changes = { q: $("q").value ? Number($("q").value) : null, similarity };
    try {
      const [exponent, view] = [this.view.nodes && this.exponent, await this.backend.call("view", changes)];
      const level = view.exponents?.includes(exponent) ? view.exponents.indexOf(exponent) : view.level;
      this.queries.forgetAnswer();
      this.load({ ...view, level }, false);
    } finally {
      this.showDefinition();
    }
  }

  showDefinition() {
    const { $, view } = this;
    [$("q").value, $("similarity").value] = [view.q ?? "", view.isInDoubt ? "unsaid" : view.similarity];
  }

  load(view, fresh = true) {
    const { $ } = this;
    this.view = view;
    this.number = new Map(view?.nodes?.name.map((name, i) => [name, i]));
    this.incident = this.isolated = null;
    fresh ? this.queries.reset() : this.queries.light();
    $("welcome").hidden = Boolean(view);
    $("controls").hidden = !view;
    $("offer").hidden = !view?.tooLarge;
    for (const name of ["drawn", "appearance", "zoom", "pictures"]) $(name).hidden = !view?.nodes;
    this.picture.close();
    if (!view) return this.legend.show(null);
    const size = `${count(view.size[0])} nodes, ${count(view.size[1])} ${view.directed ? "arcs" : "edges"}`;
    $("title").textContent = view.name || "Network";
    $("facts").textContent = `${size}. ${view.weighted ? "" : "It has no weights, so nothing is pruned."} ${view.note}`;
    this.showReading(view.reading);
    this.showDefinition();
    this.warn(view.warnings);
    Object.assign(COLORS, view.inks);
    const model = view.nodes && this.models.load(view, fresh);
    if (view.nodes) {
      Object.assign($("r"), { max: view.exponents.length - 1, value: view.level });
      const isFirst = fresh || !$("color").options.length;
      fillSelect($("color"), Object.keys(view.colors), "plain");
      fillSelect($("size"), Object.keys(view.sizes), "equal");
      if (isFirst)
        [$("color").value, $("size").value, $("original").checked] = [
          view.look.color,
          view.look.size,
          view.showsDropped,
        ];
      $("layout").value = view.look.layout;
      for (const option of $("layout").options)
        option.disabled = Boolean(view.layouts) && !(option.value in view.layouts);
    }
    this.draw();
    if (view.nodes) this.picture.load(view);
    if (model) this.models.choose(model).catch((error) => this.tell(error.message, "error"));
  }

  get exponent() {
    return this.view.exponents[this.$("r").value];
  }

  edgesOnShow() {
    return [...this.view.edges.level.keys()].filter((e) => this.look.isKept(e) && this.look.hasVisibleEnds(e));
  }

  // Shows only the nodes of one entry of the legend, or with null, of all.
  isolate(place) {
    this.isolated = place;
    this.draw();
    this.picture.fit();
  }

  async layOut() {
    const { $, view } = this;
    const method = $("layout").value;
    const { x, y, nearness } =
      view.layouts?.[method] ?? (await this.backend.call("layout", { method, level: Number($("r").value) }));
    Object.assign(view.nodes, { x: [...x], y: [...y] });
    view.edges.nearness = nearness;
    this.draw();
    this.picture.load(view);
  }

  draw() {
    const { $, view, models } = this;
    const marks = this.queries.marks();
    this.backend.report?.({
      picked: [...this.queries.picked],
      ...(view?.nodes && { exponent: this.exponent, model: models.name }),
      ...(view?.nodes && models.value && { alpha: Number(models.value) }),
    });
    if (!view?.nodes) return this.legend.show(null);
    const colors = view.colors[$("color").value];
    const isPresent = view.nodes.inLargest.map((inLargest) => inLargest === 1 || !$("largest").checked);
    this.look = new Look(view, {
      ...marks,
      colors,
      sizes: view.sizes[$("size").value],
      levels: models.levels,
      level: models.level,
      strokes: models.chosen.strokes[models.level],
      original: $("original").checked,
      branchesOnly: $("branches").checked,
      visible: isPresent.map((present, i) => present && (this.isolated === null || colors.entry[i] === this.isolated)),
      entriesPresent: new Set(colors?.entry.filter((_, i) => isPresent[i])),
    });
    const [kept, shown] = [models.levels.filter((last) => last >= this.look.level).length, this.edgesOnShow().length];
    $("exponent").textContent = this.exponent.replace("inf", "∞");
    $("kept").textContent =
      `${count(kept)} of ${count(view.edgeCount)} edges kept${shown < kept ? `, ${count(shown)} on show` : ""}`;
    models.show();
    this.legend.show(this.look, this.isolated);
    this.picture.show(this.look);
  }

  edgesOf(node) {
    const { nodes, edges } = this.view;
    if (!this.incident) {
      this.incident = nodes.name.map(() => []);
      for (const [e, u] of edges.source.entries()) {
        for (const end of new Set([u, edges.target[e]])) this.incident[end].push(e);
      }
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
    const { nodes, edges } = this.view;
    const ends = e === null ? null : [nodes.name[edges.source[e]], nodes.name[edges.target[e]]];
    await this.queries.clickEdge(ends, () => {
      if (this.models.name) return this.models.reason(e, this.nameOf(e));
      return this.backend.call ? this.backend.call("explain", { ends, r: this.exponent }) : this.storedReason(e);
    });
  }

  nameOf(e) {
    const { nodes, edges, directed } = this.view;
    return `${nodes.name[edges.source[e]]}${directed ? " → " : " – "}${nodes.name[edges.target[e]]} (weight ${edges.weight[e]})`;
  }

  // What a page without a server knows of an edge, in the form of the server's answer.
  storedReason(e) {
    const { nodes, edges, exponents, detours, directed } = this.view;
    const [sign, last] = [directed ? " → " : " – ", edges.level[e]];
    const kept = last >= this.look.level;
    const limit = last < 0 ? "dropped at every r" : `kept up to r = ${exponents[last].replace("inf", "∞")}`;
    const subject = this.nameOf(e);
    const steps = kept ? undefined : detours?.[e];
    if (!steps) return { kept, path: [], sentence: `${subject} is ${limit}.` };
    const path = [edges.source[e]];
    for (const step of steps) path.push(edges.source[step] === path.at(-1) ? edges.target[step] : edges.source[step]);
    const names = path.map((i) => nodes.name[i]);
    const detour = `the path ${names.join(sign)} (weights ${steps.map((step) => edges.weight[step]).join(", ")}) is shorter`;
    return { kept, path: names, sentence: `${subject} is ${limit}${last < 0 ? ":" : ". Beyond that,"} ${detour}.` };
  }

  hover(i) {
    const tip = this.$("tip");
    tip.hidden = i === null;
    if (i === null) return;
    const edges = this.edgesOf(i);
    const kept = edges.filter((e) => this.models.levels[e] >= this.models.level);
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
    if (name === undefined && !this.view.tooLarge && !this.view.note)
      throw new Error(`No node's name contains “${typed}”.`);
    this.$("search").value = "";
    this.suggest();
    this.queries.clickNode(name ?? typed);
    if (name !== undefined) this.reveal([this.number.get(name)]);
  }

  // Brings some nodes into view, and first ends any filter that hides them.
  reveal(nodes) {
    if (!nodes.every((i) => this.look.visible[i])) {
      this.$("largest").checked &&= nodes.every((i) => this.view.nodes.inLargest[i]);
      this.isolate(null);
    }
    this.picture.focus(nodes);
  }
}
