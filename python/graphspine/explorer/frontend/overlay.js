// What is drawn over sigma's picture: the links of the hovered and picked nodes, and the labels.
import { COLORS } from "./look.js";
import { CanvasPen, LABEL_SIZE, textWidth } from "./pens.js";

const MOST_NEIGHBOURS_LABELLED = 40;
const MOST_NODES_AVOIDED = 2000; // in a larger map, a label hides some wherever it stands

export class Overlay {
  proposed = []; // the nodes that sigma would label
  labels = []; // those on show, with their places
  litLinks = [];

  constructor(picture) {
    this.picture = picture;
    this.canvas = Object.assign(document.createElement("canvas"), { className: "overlay" });
    picture.container.append(this.canvas);
  }

  draw() {
    const { width, height } = this.picture.sigma.getDimensions();
    const pen = new CanvasPen(width, height, devicePixelRatio, this.canvas);
    if (this.picture.hovered !== null) pen.box(0, 0, width, height, "#ffffffa8");
    this.paint(pen, this.picture.hovered);
  }

  paint(pen, hovered = null) {
    const { look, view, handlers } = this.picture;
    const centres =
      hovered !== null ? [hovered] : look.litNodes.size ? [] : [...look.picked].filter((i) => i !== undefined);
    this.litLinks = centres.flatMap(handlers.edgesOf).filter((e) => look.isKept(e) && look.hasVisibleEnds(e));
    const { source, target } = view.edges;
    const near = [...new Set([...centres, ...this.litLinks.flatMap((e) => [source[e], target[e]])])];
    this.drawLinks(pen, centres, near);
    const others = hovered === null ? this.proposed : [];
    const bySize = (a, b) => this.picture.radius(b) - this.picture.radius(a);
    const forced = others.filter((i) => look.node(i).forceLabel);
    const first = [...centres, ...forced, ...near.sort(bySize).slice(0, MOST_NEIGHBOURS_LABELLED)];
    this.placeLabels(new Set(first), [...others].sort(bySize));
    for (const { text, x, y } of this.labels) pen.text(x, y, text, LABEL_SIZE, true);
  }

  drawLinks(pen, centres, near) {
    const { picture } = this;
    const { source, target } = picture.view.edges;
    const width = this.litLinks.length > 60 ? 0.7 : 1.6;
    for (const e of this.litLinks) {
      pen.line(picture.place(source[e]), picture.place(target[e]), COLORS.query, width, picture.look.dashed.has(e));
    }
    for (const i of near) {
      pen.disc(picture.place(i), picture.radius(i) + (centres.includes(i) ? 2 : 0.7), COLORS.text);
      pen.disc(picture.place(i), picture.radius(i), picture.look.node(i).color);
    }
  }

  // Labels go, in order, to the free side that hides the fewest nodes. The first do not count towards the user's limit.
  placeLabels(first, others) {
    const { picture } = this;
    const { width: right, height: bottom } = picture.sigma.getDimensions();
    const most = first.size + (picture.view.look.labels ?? Infinity);
    const taken = [];
    const avoided = picture.view.nodes.name.length <= MOST_NODES_AVOIDED ? [...picture.view.nodes.name.keys()] : [];
    const discs = avoided
      .filter((i) => picture.look.visible[i])
      .map((i) => ({ ...picture.place(i), radius: picture.radius(i) }));
    for (const i of new Set([...first, ...others])) {
      const name = picture.label(i);
      if (taken.length >= most || !name) continue;
      const text = name.length > 40 ? `${name.slice(0, 39)}…` : name;
      const [{ x, y }, gap, width] = [picture.place(i), picture.radius(i) + 3, textWidth(text, LABEL_SIZE)];
      const sides = [
        [x + gap, y + 4],
        [x - gap - width, y + 4],
        [x - width / 2, y - gap],
        [x - width / 2, y + gap + 9],
      ];
      const isFree = ([left, base]) =>
        left >= 0 &&
        left + width <= right &&
        base > 10 &&
        base < bottom &&
        !taken.some((box) => Math.abs(box.y - base) < 14 && left < box.x + box.width + 5 && box.x < left + width + 5);
      const hidden = ([left, base]) =>
        discs.filter(
          (disc) =>
            Math.abs(disc.x - left - width / 2) < width / 2 + disc.radius &&
            Math.abs(disc.y - base + 4) < 5 + disc.radius,
        ).length;
      const [side] = sides
        .filter(isFree)
        .map((free) => [...free, hidden(free)])
        .sort((a, b) => a[2] - b[2]);
      if (side) taken.push({ text, x: side[0], y: side[1], width });
    }
    this.labels = taken;
  }
}
