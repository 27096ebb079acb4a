// The choice among the methods. The Pathfinder network comes with the view, and has a slider over r. Any other is
// asked for when it is chosen, and may have a slider of its own.
import { element } from "./dom.js";

export class Models {
  name = ""; // of the method on show, or "" for the Pathfinder network

  constructor(app) {
    Object.assign(this, { app, $: app.$ });
    app.on("model", "change", () => this.choose(this.$("model").value));
    this.$("alpha").addEventListener("input", () => app.draw());
  }

  // Starts on a new view with the Pathfinder network, and returns the method to choose next.
  load(view, fresh) {
    const wanted = fresh ? view.model : this.name;
    this.name = "";
    if (fresh) this.sliderStops = null;
    // A page without a server has every method's columns, or the reason why it lacks them.
    this.columns = { "": { level: view.edges.level, strokes: view.strokes }, ...view.models };
    const options = view.methods.map(([value, title]) => {
      const error = this.columns[value]?.error;
      return element("option", title, { value, disabled: Boolean(error), title: error ?? "" });
    });
    this.$("model").replaceChildren(...options);
    return wanted;
  }

  async choose(name) {
    const { app, columns } = this;
    try {
      columns[name] ??= await app.backend.call("model", { name });
      if (columns[name].error) throw new Error(columns[name].error);
      if (columns !== this.columns) return; // another view was loaded meanwhile
      this.name = name;
      if (name) this.fitSlider(columns[name]);
      app.warn(app.view.warnings, columns[name].warnings);
    } finally {
      app.queries.showAnswer();
      app.draw();
    }
  }

  // Methods with the same stops share the slider's position.
  fitSlider({ stops, first }) {
    if (!stops.length || stops.join() === this.sliderStops) return;
    this.sliderStops = stops.join();
    Object.assign(this.$("alpha"), { max: stops.length - 1, value: first });
  }

  get chosen() {
    return this.columns[this.name];
  }

  // For each edge, the last position of the slider in use that keeps it.
  get levels() {
    return this.chosen.level;
  }

  get level() {
    if (!this.name) return Number(this.$("r").value);
    return this.chosen.symbol ? Number(this.$("alpha").value) : 0;
  }

  // At the slider of a method other than the Pathfinder network.
  get value() {
    return this.chosen.stops?.[this.level];
  }

  // Updates the controls.
  show() {
    const { $, name, chosen } = this;
    $("model").value = name;
    $("pathfinderControls").hidden = Boolean(name);
    $("alphaControls").hidden = !chosen.symbol;
    $("symbol").textContent = chosen.symbol ?? "";
    $("significance").textContent = this.value ?? "";
    $("testNote").textContent = chosen.note ?? "";
  }

  // Why an edge stays or goes, in the form of the server's explanations.
  reason(e, subject) {
    const { scoreName, symbol, note } = this.chosen;
    const [kept, score] = [this.levels[e] >= this.level, this.chosen[scoreName]?.[e]];
    if (score === null) return { kept, path: [], sentence: `${subject} is no link, so it is not tested.` };
    const has = score === undefined ? "" : ` has ${scoreName} = ${score}, and`;
    const where = symbol ? ` at ${symbol} = ${this.value}` : "";
    return {
      kept,
      path: [],
      sentence: `${subject}${has} is ${kept ? "kept" : "dropped"}${where}${note && `, ${note}`}.`,
    };
  }
}
