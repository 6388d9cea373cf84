// The files that the reader can save: the map as a picture with its key, and the ranking as CSV.

import { byId, make } from "./elements.js";
import { toFloats } from "./exact.js";
import { CRITERIA, DATA, NAMES } from "./page_data.js";
import { HEIGHT } from "./plane.js";
import { criterionWeights, rankingAt, rowsOf, shownScore } from "./scores.js";
import { weightText } from "./wording.js";

const WIDTH = 760;
const MARGIN = 30;
const LINE = 22;
const PIXEL_RATIO = 2;
const INSIDE = WIDTH - 2 * MARGIN;
const FACE = "system-ui, sans-serif";
const INK = "#1d2733";

function fillBox(context, color, ...box) {
  context.fillStyle = color;
  context.fillRect(...box);
}

function wrapped(context, text, width) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(longer).width <= width)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Write a paragraph, and return the y below it. */
function write(context, text, [x, y], { width = INSIDE, align = "left", font = "15px" } = {}) {
  context.font = `${font} ${FACE}`;
  context.textAlign = align;
  context.textBaseline = "top";
  context.fillStyle = INK;
  const lines = text ? wrapped(context, text, width) : [];
  for (const [i, line] of lines.entries()) context.fillText(line, x, y + i * LINE, width);
  return y + lines.length * LINE;
}

/** Draw any assumptions in an amber box, and return the y below it. */
function drawAssumptions(context, top) {
  if (!DATA.assumptions.length) return top;
  let y = top + 10;
  for (const text of DATA.assumptions) {
    y = write(context, text, [MARGIN + 12, y], { width: INSIDE - 24 });
  }
  // The box's height is known only now, so it is multiplied onto the text, which stays dark.
  context.globalCompositeOperation = "multiply";
  fillBox(context, "#fdf0dc", MARGIN, top, INSIDE, y + 3 - top);
  context.globalCompositeOperation = "source-over";
  context.strokeStyle = "#c77700";
  context.strokeRect(MARGIN, top, INSIDE, y + 3 - top);
  return y + 15;
}

/** Copy the map and its overlay from the page, and return the y below them. */
function drawMap(context, top) {
  context.drawImage(byId("picture"), MARGIN, top, INSIDE, INSIDE * HEIGHT);
  const xyOfElement = ({ style }) => [
    MARGIN + (INSIDE * Number.parseFloat(style.left)) / 100,
    top + (INSIDE * HEIGHT * Number.parseFloat(style.top)) / 100,
  ];
  for (const id of ["excluded", "current", "route"]) {
    const path = new Path2D();
    const toCanvas = new DOMMatrix([INSIDE, 0, 0, INSIDE, MARGIN, top]);
    path.addPath(new Path2D(byId(id).getAttribute("d")), toCanvas);
    context.strokeStyle = INK;
    context.lineWidth = id === "excluded" ? 0.5 : 2;
    context.stroke(path);
  }
  for (const label of byId("labels").children) {
    const [x, y] = xyOfElement(label);
    const style = { width: 170, align: "center", font: "600 14px" };
    context.font = `${style.font} ${FACE}`;
    const lines = wrapped(context, label.textContent, style.width);
    const width = Math.max(...lines.map((line) => context.measureText(line).width)) + 10;
    const height = lines.length * LINE;
    fillBox(context, "#ffffffd0", x - width / 2, y - height / 2, width, height);
    write(context, label.textContent, [x, y - height / 2 + 4], style);
  }
  for (const pin of document.querySelectorAll(".pin:not([hidden])")) {
    const { backgroundColor, borderColor } = getComputedStyle(pin);
    Object.assign(context, { fillStyle: backgroundColor, strokeStyle: borderColor, lineWidth: 3 });
    context.beginPath();
    context.arc(...xyOfElement(pin), 9, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
  return top + INSIDE * HEIGHT + 12;
}

/** Copy the title and the rows of a card, and return the y below them. */
function drawKey(context, id, top) {
  let y = write(context, byId(`${id}-title`).textContent, [MARGIN, top], { font: "600 15px" });
  for (const row of byId(id).querySelectorAll(".row, .finding, .ends, h3")) {
    const fill = row.querySelector(".fill");
    if (fill) fillBox(context, fill.style.background, MARGIN, y, 15, 15);
    const words = row.children.length
      ? [...row.children].map((part) => part.textContent)
      : [row.textContent];
    y = write(context, words.filter(Boolean).join("   "), [MARGIN + 24, y], { width: INSIDE - 24 });
  }
  return y + 10;
}

/** Draw the picture to save (heading, map, key, weights, notes), and return its height. */
function draw(context, weights) {
  const text = (id) => byId(id).textContent;
  const corner = (align) => ({ align, width: INSIDE / 2 - 10, font: "600 15px" });
  let y = write(context, text("heading"), [MARGIN, MARGIN], { font: "600 20px" }) + 6;
  y = drawAssumptions(context, y);
  y = write(context, `${text("caption")} ${text("slice")}`, [MARGIN, y]) + 10;
  y = drawMap(context, write(context, text("corner-2"), [WIDTH / 2, y], corner("center")));
  y = Math.max(
    write(context, text("corner-1"), [MARGIN, y], corner("left")),
    write(context, text("corner-0"), [WIDTH - MARGIN, y], corner("right")),
  );
  y = drawKey(context, "detail", y + 12);
  if (DATA.overall) {
    y = write(context, text("overall-basis"), [MARGIN, drawKey(context, "overall", y) - 10]) + 10;
  }
  y = write(context, "Weights at the point", [MARGIN, y], { font: "600 15px" });
  for (const [j, { name, about }] of CRITERIA.entries()) {
    y = write(context, `${name}: ${weightText(weights, j)}% (${about})`, [MARGIN, y]);
  }
  for (const note of byId("notes").children) y = write(context, note.textContent, [MARGIN, y]);
  y = write(context, `${DATA.source} ${DATA.method}`, [MARGIN, y + 10], { font: "12px" });
  return y + MARGIN;
}

/** Return a canvas with the title, any assumptions, the map, its key and the weights. */
export function mapPicture(state) {
  const weights = criterionWeights(state.w);
  const canvas = make("canvas");
  const context = canvas.getContext("2d");
  const height = draw(context, weights); // only to measure: resizing the canvas clears it
  Object.assign(canvas, { width: PIXEL_RATIO * WIDTH, height: PIXEL_RATIO * height });
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  fillBox(context, "white", 0, 0, WIDTH, height);
  draw(context, weights);
  return canvas;
}

/** Quote a CSV field. Text that a spreadsheet would run as a formula gets an apostrophe first. */
function csvField(value) {
  const text = String(value);
  const isFormula = /^\s*[-=+@]|^[\t\r]/.test(text) && !Number.isFinite(Number(text));
  return `"${isFormula ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** Return the whole ranking, with its scores, values and weights, as CSV. */
export function tableText(weights) {
  const parts = toFloats(criterionWeights(weights));
  const headings = CRITERIA.map(
    ({ name, description }, j) =>
      `${name} (weight ${Number((100 * parts[j]).toPrecision(6))}%; ${description})`,
  );
  const rows = rowsOf(rankingAt(weights, NAMES.length)).map(({ position, item }) => [
    position,
    NAMES[item],
    Number(shownScore(weights, item).toPrecision(12)),
    ...CRITERIA.map(({ texts }) => texts[item]),
  ]);
  const table = [["Place", "Item", `Score (${DATA.score.words})`, ...headings], ...rows];
  // The first character tells Excel that the file is in UTF-8.
  return `\ufeff${table.map((row) => `${row.map(csvField).join(",")}\r\n`).join("")}`;
}
