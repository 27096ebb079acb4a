// The three ways in. Each gives the app a backend: what it can ask, and how.
import { App } from "./app.js";

function unwrap(answer) {
  if (answer.error) throw new Error(answer.error);
  return answer.result;
}

function serverBackend({ examples, limit }) {
  let version; // of the server's network, as this page last saw it
  let last = Promise.resolve();
  // Requests go one at a time, so that each has the version that the one before it left.
  const post = (route, options) => (last = last.catch(() => {}).then(() => send(route, options())));
  async function send(route, options) {
    const response = await fetch(route + location.search, { method: "POST", ...options }).catch(() => {
      throw new Error("The explorer's server does not answer. Is `graphspine explore` still running?");
    });
    const answer = await response.json();
    version = answer.version ?? version;
    return unwrap(answer);
  }
  const headers = { "Content-Type": "application/json" };
  return {
    examples,
    limit,
    call: (action, args) =>
      post("call", () => ({ headers, body: JSON.stringify({ action, arguments: args, version }) })),
    upload: (form) => post("upload", () => ({ body: form })),
  };
}

function widgetBackend(model) {
  const waiting = new Map();
  model.on("msg:custom", (answer) => waiting.get(answer.id)?.(answer));
  return {
    isEmbedded: true,
    async call(action, args) {
      const id = Math.random().toString(36);
      const answer = new Promise((resolve) => waiting.set(id, resolve));
      model.send({ id, action, arguments: args });
      return unwrap(await answer.finally(() => waiting.delete(id)));
    },
    report(state) {
      for (const [name, value] of Object.entries(state)) model.set(name, value);
      model.save_changes();
    },
  };
}

globalThis.graphspineStart = () => {
  const start = JSON.parse(document.getElementById("start").textContent);
  new App(document.getElementById("explorer"), start.view ? { view: start.view } : serverBackend(start));
};

export default {
  render({ model, el }) {
    el.style.height = `${model.get("height")}px`;
    const app = new App(el, widgetBackend(model));
    return () => app.picture.close();
  },
};
