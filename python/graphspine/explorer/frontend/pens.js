// Three ways to draw the same shapes: on a canvas, in SVG and in PDF. Lengths are in pixels.
import { jsPDF } from "jspdf";
import { xmlElement, xmlFile } from "./dom.js";
import { COLORS } from "./look.js";

export const LABEL_SIZE = 12;
const FONT = "Helvetica, Arial, sans-serif";
const RIM = 3; // the width of the white line around a label

// The lengths of a dash and of a gap, in a line of the given width.
const dashesFor = (width) => [3 + 1.5 * width, 2 + width];

// What traces a line through some points, on a canvas.
const through = (points) => (path) => {
  for (const { x, y } of points) path.lineTo(x, y);
};

let ruler;

export function textWidth(text, size) {
  ruler ??= document.createElement("canvas").getContext("2d");
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

export class CanvasPen {
  constructor(width, height, scale = 3, canvas = document.createElement("canvas")) {
    this.canvas = Object.assign(canvas, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
    this.context = canvas.getContext("2d");
    this.context.scale(scale, scale);
  }

  shape(trace, style) {
    const context = Object.assign(this.context, style);
    context.beginPath();
    trace(context);
    style.fillStyle ? context.fill() : context.stroke();
  }

  box(x, y, width, height, fillStyle) {
    this.shape((path) => path.rect(x, y, width, height), { fillStyle });
  }

  line(from, to, strokeStyle, lineWidth, isDashed = false) {
    if (isDashed) this.context.setLineDash(dashesFor(lineWidth));
    this.shape(through([from, to]), { strokeStyle, lineWidth });
    if (isDashed) this.context.setLineDash([]);
  }

  triangle(corners, fillStyle) {
    this.shape(through(corners), { fillStyle });
  }

  disc({ x, y }, radius, fillStyle) {
    this.shape((path) => path.arc(x, y, radius, 0, 2 * Math.PI), { fillStyle });
  }

  text(x, y, text, size, rimmed) {
    const style = {
      font: `${size}px ${FONT}`,
      fillStyle: COLORS.text,
      strokeStyle: "white",
      lineWidth: RIM,
      lineJoin: "round",
    };
    Object.assign(this.context, style);
    if (rimmed) this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }

  blob() {
    return new Promise((resolve) => this.canvas.toBlob(resolve));
  }
}

export class SvgPen {
  constructor(width, height) {
    const size = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT };
    this.root = xmlElement("http://www.w3.org/2000/svg", "svg", size);
  }

  add(tag, attributes, text) {
    const rounded = Object.entries(attributes).map(([name, value]) => [name, value.toFixed?.(2) ?? value]);
    xmlElement(this.root, tag, Object.fromEntries(rounded), text);
  }

  box(x, y, width, height, fill) {
    this.add("rect", { x, y, width, height, fill });
  }

  line(from, to, stroke, width, isDashed = false) {
    const dashes = isDashed && {
      "stroke-dasharray": dashesFor(width)
        .map((length) => length.toFixed(2))
        .join(" "),
    };
    this.add("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, stroke, "stroke-width": width, ...dashes });
  }

  triangle(corners, fill) {
    this.add("polygon", { points: corners.map(({ x, y }) => `${x.toFixed(2)},${y.toFixed(2)}`).join(" "), fill });
  }

  disc({ x, y }, r, fill) {
    this.add("circle", { cx: x, cy: y, r, fill });
  }

  text(x, y, text, size, rimmed) {
    const rim = rimmed && { stroke: "white", "stroke-width": RIM, "stroke-linejoin": "round", "paint-order": "stroke" };
    this.add("text", { x, y, "font-size": size, fill: COLORS.text, ...rim }, text);
  }

  blob() {
    return xmlFile(this.root, "image/svg+xml");
  }
}

// The letters of the fonts that every reader of PDF has.
const WESTERN = /^[\x20-\x7e\xa0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]*$/;

export class PdfPen {
  constructor(width, height) {
    const orientation = width > height ? "landscape" : "portrait";
    this.pdf = new jsPDF({
      unit: "pt",
      format: [width, height],
      orientation,
      compress: true,
      floatPrecision: 3,
      putOnlyUsedFonts: true,
    });
  }

  box(x, y, width, height, color) {
    this.pdf.setFillColor(color).rect(x, y, width, height, "F");
  }

  line(from, to, color, width, isDashed = false) {
    if (isDashed) this.pdf.setLineDashPattern(dashesFor(width), 0);
    this.pdf.setDrawColor(color).setLineWidth(width).line(from.x, from.y, to.x, to.y);
    if (isDashed) this.pdf.setLineDashPattern([], 0);
  }

  triangle(corners, color) {
    this.pdf.setFillColor(color).triangle(...corners.flatMap(({ x, y }) => [x, y]), "F");
  }

  disc({ x, y }, radius, color) {
    this.pdf.setFillColor(color).circle(x, y, radius, "F");
  }

  text(x, y, text, size, rimmed) {
    if (!WESTERN.test(text)) return this.textAsImage(x, y, text, size, rimmed);
    const pdf = this.pdf.setFontSize(size).setTextColor(COLORS.text);
    if (rimmed)
      pdf.setDrawColor("#ffffff").setLineWidth(RIM).setLineJoin("round").text(text, x, y, { renderingMode: "stroke" });
    pdf.text(text, x, y, { renderingMode: "fill" });
  }

  // A page cannot read the browser's fonts, and so cannot put them into the file.
  textAsImage(x, y, text, size, rimmed) {
    const [width, height] = [textWidth(text, size) + 2 * RIM, 2 * size];
    const pen = new CanvasPen(width, height, 6);
    pen.text(RIM, 1.3 * size, text, size, rimmed);
    this.pdf.addImage(pen.canvas.toDataURL(), "PNG", x - RIM, y - 1.3 * size, width, height);
  }

  blob() {
    return this.pdf.output("blob");
  }
}
