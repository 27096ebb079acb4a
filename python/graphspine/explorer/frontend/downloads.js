// Files of what is on the screen: pictures, and networks.
import { csvCell, save, xmlElement, xmlFile } from "./dom.js";
import { CanvasPen, PdfPen, SvgPen } from "./pens.js";

const PENS = { png: CanvasPen, svg: SvgPen, pdf: PdfPen };

export async function savePicture({ picture, legend }, format) {
  const { width, height } = picture.sigma.getDimensions();
  const key = legend.forPrint(width);
  const pen = new PENS[format](width, height + key.height);
  pen.box(0, 0, width, height, "#ffffff");
  picture.paint(pen);
  pen.box(0, height, width, key.height, "#ffffff");
  key.paint(pen, height);
  save(`map.${format}`, await pen.blob());
}

export async function saveNetwork(app, what, format) {
  const { backend, view, look } = app;
  if (!backend.call) return save(`backbone.${format}`, format === "csv" ? edgeList(app) : graphML(app));
  const screen = view.nodes && {
    x: view.nodes.x,
    y: view.nodes.y,
    level: look.level,
    model: app.models.name,
    visible: look.visible,
    branchesOnly: look.branchesOnly,
  };
  const { name, data, warnings } = await backend.call("download", {
    what,
    format,
    r: view.nodes ? app.exponent : "inf",
    screen,
  });
  app.warn(warnings);
  save(name, new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]));
}

// A page without a server writes these two itself.

function edgeList(app) {
  const { nodes, edges } = app.view;
  const line = (e) =>
    [nodes.name[edges.source[e]], nodes.name[edges.target[e]], edges.weight[e]].map(csvCell).join(",");
  return new Blob([["source,target,weight", ...app.edgesOnShow().map(line), ""].join("\n")]);
}

function graphML(app) {
  const { nodes, edges, directed, weighted, layouts, gephi } = app.view;
  const spread = (values) => values.map((value) => value * layouts[app.$("layout").value].gephiSpacing);
  const attributes = { x: spread(nodes.x), y: spread(nodes.y), ...gephi, cluster: nodes.cluster };
  const root = xmlElement("http://graphml.graphdrawing.org/xmlns", "graphml");
  const clusterType = nodes.cluster.every((cluster) => cluster === null || /^(0|[1-9]\d{0,8})$/.test(cluster))
    ? "int"
    : "string";
  const keys = [
    ["node", "x", "double"],
    ["node", "y", "double"],
    ["node", "size", "double"],
    ["node", "color", "string"],
    ["node", "cluster", clusterType],
  ];
  if (weighted) keys.push(["edge", "weight", "double"]);
  for (const [owner, id, type] of keys) xmlElement(root, "key", { id, for: owner, "attr.name": id, "attr.type": type });
  const graph = xmlElement(root, "graph", { edgedefault: directed ? "directed" : "undirected" });
  nodes.name.forEach((id, i) => {
    if (!app.look.visible[i]) return;
    const node = xmlElement(graph, "node", { id });
    for (const [key, values] of Object.entries(attributes))
      if (values[i] !== null) xmlElement(node, "data", { key }, values[i]);
  });
  for (const e of app.edgesOnShow()) {
    const edge = xmlElement(graph, "edge", {
      source: nodes.name[edges.source[e]],
      target: nodes.name[edges.target[e]],
    });
    if (weighted) xmlElement(edge, "data", { key: "weight" }, edges.weight[e]);
  }
  return xmlFile(root, "application/xml");
}
