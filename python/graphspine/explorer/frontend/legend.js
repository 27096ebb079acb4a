// The strip below the picture that says what the colours mean. A click on a category isolates it.
import { element } from "./dom.js";
import { COLORS } from "./look.js";
import { textWidth } from "./pens.js";

const QUERY = { query: "asked", path: "path", context: "1 hop away", far: "farther" };
const [FONT_SIZE, ROW, MARGIN] = [11, 17, 14];

export class Legend {
  items = [];

  constructor(strip, isolate) {
    Object.assign(this, { strip, isolate });
  }

  // `isolated` is the place of the only category on show, or null.
  show(look, isolated) {
    const isLit = look?.litNodes.size > 0;
    const litColors = new Set(look?.litNodes.values());
    // The strip keeps its height while an answer is lit, or the picture would jump.
    this.strip.style.minHeight = isLit ? `${this.strip.offsetHeight}px` : "";
    this.items = !look
      ? []
      : isLit
        ? Object.entries(QUERY)
            .filter(([role]) => litColors.has(COLORS[role]))
            .map(([role, text]) => ({
              text,
              colors: [COLORS[role]],
              shape: "dot",
            }))
        : itemsOf(look, isolated);
    this.strip.replaceChildren(...this.items.map((item) => this.entry(item, isolated)));
  }

  entry({ text, colors, shape, place, isOff }, isolated) {
    const mark = element("i", "", { className: shape });
    mark.style.background = colors.length > 1 ? `linear-gradient(to right, ${colors.join()})` : colors[0];
    const item = element(place === undefined ? "span" : "button", text, { className: isOff ? "off" : "" });
    if (place !== undefined) {
      item.title = `${text}\n${place === isolated ? "Show all again" : "Show only these"}`;
      item.ariaPressed = String(place === isolated);
      item.onclick = () => this.isolate(place === isolated ? null : place);
    }
    item.prepend(mark);
    return item;
  }

  // The legend laid out in rows of a given width, for a picture file.
  forPrint(width) {
    let [x, y] = [MARGIN, ROW];
    const placed = this.items
      .filter((item) => !item.isOff)
      .map((item) => {
        const mark = { dot: 10, line: 16, dashes: 16, bar: 120 }[item.shape];
        const length = mark + 5 + textWidth(item.text, FONT_SIZE);
        if (x > MARGIN && x + length > width - MARGIN) [x, y] = [MARGIN, y + ROW];
        x += length + MARGIN;
        return { ...item, mark, left: x - length - MARGIN, y };
      });
    const paint = (pen, top) => {
      for (const { text, colors, shape, mark, left, y } of placed) {
        if (shape === "dot") pen.disc({ x: left + 5, y: top + y - 4 }, 5, colors[0]);
        const [height, step] = [shape === "bar" ? 10 : 3, mark / colors.length];
        if (shape === "dashes")
          pen.line({ x: left, y: top + y - 4 }, { x: left + mark, y: top + y - 4 }, colors[0], 2, true);
        if (shape === "line" || shape === "bar") {
          for (const [k, color] of colors.entries())
            pen.box(left + k * step, top + y - 4 - height / 2, step + 0.3, height, color);
        }
        pen.text(left + mark + 5, top + y, text, FONT_SIZE, false);
      }
    };
    return { height: y + MARGIN, paint };
  }
}

function itemsOf(look, isolated) {
  const line = (text, color) => ({ text, colors: [color], shape: "line" });
  const [other, branch] = look.strokes.map((stroke) => line(stroke.name, look.sampleOf(stroke)));
  const items = look.branchesOnly || !other.text ? [branch] : [branch, other];
  if (look.original) items.push(line("dropped", COLORS.dropped));
  if (look.dashed.size) items.push({ ...line("negative", COLORS.branch), shape: "dashes" });
  else if (look.negatives.length)
    items.push(line(`${look.negatives.length.toLocaleString("en")} negative, too many to dash`, other.colors[0]));
  const { legend = [], scale, name } = look.colors ?? {};
  if (scale) {
    const [low, high] = scale.slice(0, 2).map((value) => Number(value.toPrecision(4)));
    items.push({ text: `${name} ${low} to ${high}`.trim(), colors: scale[2], shape: "bar" });
  }
  const isOff = (place) => isolated !== null && place !== isolated;
  const categories = legend.map(([text, color], place) => ({
    text,
    colors: [color],
    shape: "dot",
    place,
    isOff: isOff(place),
  }));
  return [...items, ...categories.filter(({ place }) => look.entriesPresent.has(place))];
}
