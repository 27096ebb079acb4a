// The choice between the Pathfinder network, with its slider over r, and a statistical model, with one over α.

export class Models {
  name = ""; // of the model on show, or "" for the Pathfinder network

  constructor(app) {
    Object.assign(this, { app, $: app.$ });
    app.on("model", "change", () => this.choose(this.$("model").value));
    this.$("alpha").addEventListener("input", () => app.draw());
  }

  // Starts on a new view with the Pathfinder network, and returns the model to choose next.
  load(view, fresh) {
    const { $ } = this;
    const wanted = fresh ? view.model : this.name;
    this.name = "";
    // A page without a server has every model's columns, or the reason why it does not apply.
    this.columns = { ...view.models };
    for (const option of $("model").options) {
      const error = this.columns[option.value]?.error;
      Object.assign(option, { disabled: Boolean(error), title: error ?? "" });
    }
    const level = fresh ? view.alphaLevel : $("alpha").value;
    Object.assign($("alpha"), { max: view.alphas.length - 1, value: level });
    return wanted;
  }

  async choose(name) {
    const { app, columns } = this;
    try {
      if (name) columns[name] ??= await app.backend.call("model", { name });
      if (columns[name]?.error) throw new Error(columns[name].error);
      if (columns === this.columns) this.name = name; // unless another view was loaded meanwhile
    } finally {
      app.queries.showAnswer();
      app.draw();
    }
  }

  // For each edge, the last position of the slider in use that keeps it.
  get levels() {
    return this.name ? this.columns[this.name].level : this.app.view.edges.level;
  }

  get level() {
    return Number(this.$(this.name ? "alpha" : "r").value);
  }

  get alpha() {
    return this.app.view.alphas[this.$("alpha").value];
  }

  // Updates the controls.
  show() {
    const { $, name } = this;
    $("model").value = name;
    $("pathfinderControls").hidden = Boolean(name);
    $("alphaControls").hidden = !name;
    $("significance").textContent = this.alpha;
    $("testNote").textContent = this.app.view.testNote;
  }

  // Why an edge stays or goes, in the form of the server's explanations.
  reason(e, subject) {
    const [kept, p] = [this.levels[e] >= this.level, this.columns[this.name].p?.[e]];
    if (p === null) return { kept, path: [], sentence: `${subject} is no link, so it is not tested.` };
    const { testNote } = this.app.view;
    const score = p === undefined ? "" : ` has p = ${p}, and`;
    return {
      kept,
      path: [],
      sentence: `${subject}${score} is ${kept ? "kept" : "dropped"} at α = ${this.alpha}${testNote && `, ${testNote}`}.`,
    };
  }
}
