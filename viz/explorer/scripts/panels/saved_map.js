// The map as a picture that stands alone: with its title, labels, point, key and weights.

import { byId, make } from "../drawing/elements.js";
import { HEIGHT } from "../geometry/plane.js";
import { criterionWeights } from "../model/scores.js";
import { CRITERIA, DATA } from "../page_data.js";
import { weightText } from "../text/wording.js";

const [WIDTH, MARGIN, LINE, SHARPNESS] = [760, 30, 22, 2];
const INSIDE = WIDTH - 2 * MARGIN;
const FACE = "system-ui, sans-serif";
const INK = "#1d2733";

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
  Object.assign(context, {
    font: `${font} ${FACE}`,
    textAlign: align,
    textBaseline: "top",
    fillStyle: INK,
  });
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
  context.fillStyle = "#fdf0dc";
  context.fillRect(MARGIN, top, INSIDE, y + 3 - top);
  context.globalCompositeOperation = "source-over";
  context.strokeStyle = "#c77700";
  context.strokeRect(MARGIN, top, INSIDE, y + 3 - top);
  return y + 15;
}

function drawMap(context, top) {
  context.drawImage(byId("picture"), MARGIN, top, INSIDE, INSIDE * HEIGHT);
  const placed = ({ style }) => [
    MARGIN + (INSIDE * Number.parseFloat(style.left)) / 100,
    top + (INSIDE * HEIGHT * Number.parseFloat(style.top)) / 100,
  ];
  for (const id of ["excluded", "current", "route"]) {
    const path = new Path2D();
    path.addPath(
      new Path2D(byId(id).getAttribute("d")),
      new DOMMatrix([INSIDE, 0, 0, INSIDE, MARGIN, top]),
    );
    Object.assign(context, { strokeStyle: INK, lineWidth: id === "excluded" ? 0.5 : 2 }).stroke(
      path,
    );
  }
  for (const label of byId("labels").children) {
    const [x, y] = placed(label);
    const style = { width: 170, align: "center", font: "600 14px" };
    context.font = `${style.font} ${FACE}`;
    const lines = wrapped(context, label.textContent, style.width);
    const [across, down] = [
      Math.max(...lines.map((line) => context.measureText(line).width)) + 10,
      lines.length * LINE,
    ];
    Object.assign(context, { fillStyle: "#ffffffd0" }).fillRect(
      x - across / 2,
      y - down / 2,
      across,
      down,
    );
    write(context, label.textContent, [x, y - down / 2 + 4], style);
  }
  for (const pin of document.querySelectorAll(".pin:not([hidden])")) {
    const { backgroundColor, borderColor } = getComputedStyle(pin);
    Object.assign(context, { fillStyle: backgroundColor, strokeStyle: borderColor, lineWidth: 3 });
    context.beginPath();
    context.arc(...placed(pin), 9, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
  return top + INSIDE * HEIGHT + 12;
}

function drawKey(context, top) {
  let y = write(context, byId("detail-title").textContent, [MARGIN, top], { font: "600 15px" });
  for (const row of byId("detail").querySelectorAll(".row, .finding, h3")) {
    const fill = row.querySelector(".fill");
    if (fill)
      Object.assign(context, { fillStyle: fill.style.background }).fillRect(MARGIN, y, 15, 15);
    const words = row.children.length
      ? [...row.children].map((part) => part.textContent)
      : [row.textContent];
    y = write(context, words.filter(Boolean).join("   "), [MARGIN + 24, y], { width: INSIDE - 24 });
  }
  return y + 10;
}

/** Draw everything, and return the height that it takes. */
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
  y = write(context, "Weights at the point", [MARGIN, drawKey(context, y + 12)], {
    font: "600 15px",
  });
  for (const [j, { name, term }] of CRITERIA.entries()) {
    y = write(context, `${name}: ${weightText(weights, j)}% (${term})`, [MARGIN, y]);
  }
  for (const note of byId("notes").children) y = write(context, note.textContent, [MARGIN, y]);
  return y + MARGIN;
}

export function mapPicture(state) {
  const [canvas, weights] = [make("canvas"), criterionWeights(state.w)];
  const context = canvas.getContext("2d");
  const height = draw(context, weights);
  Object.assign(canvas, { width: SHARPNESS * WIDTH, height: SHARPNESS * height });
  context.scale(SHARPNESS, SHARPNESS);
  Object.assign(context, { fillStyle: "white" }).fillRect(0, 0, WIDTH, height);
  draw(context, weights);
  return canvas;
}
