// Drawing the map. The canvas has the colours, and is painted again only when the view or the slice
// changes. The overlay above it has what moves: outlines, pins and labels.

import {
  button,
  byId,
  cssColor,
  make,
  positionShade,
  sensitivityShade,
  setText,
} from "./elements.js";
import {
  CORNERS,
  clipped,
  cyclicNext,
  greatest,
  magnitude,
  middleOf,
  polygonThrough,
  quotient,
} from "./exact.js";
import { DATA, NAMES, SLIDERS } from "./page_data.js";
import {
  distance,
  fromPlane,
  HEIGHT,
  IS_STRIP,
  nearestOnRim,
  nearestOnSegment,
  pointInside,
  shapeOf,
  xyOf,
} from "./plane.js";

/** The canvas has this width on every screen. It is enough for paper and for the saved map. */
const PIXELS_ACROSS = 1000;

export function blankPicture() {
  const canvas = byId("picture");
  canvas.width = PIXELS_ACROSS;
  canvas.height = Math.round(canvas.width * HEIGHT);
  return canvas.getContext("2d");
}

const MOST_OUTLINED = 600;
const MOST_PAIRED = 25;

function trace(context, shape) {
  const size = context.canvas.width;
  context.beginPath();
  for (const [x, y] of shape) context.lineTo(size * x, size * y);
  context.closePath();
}

/** Paint each [shape, colour]: with white borders, or if there are many, paler and without. */
export function paintShapes(context, shapes) {
  const isCrowded = shapes.length > MOST_OUTLINED;
  context.globalAlpha = isCrowded ? 0.6 : 1;
  context.lineJoin = "round";
  context.lineWidth = context.canvas.width / (shapes.length > 60 ? 1000 : 450);
  // On a border, each shape covers part of a pixel. Adding their colours leaves no seam.
  context.globalCompositeOperation = "lighter";
  for (const [shape, color] of shapes) {
    trace(context, shape);
    context.fillStyle = color;
    context.fill();
  }
  context.globalCompositeOperation = "source-over";
  context.strokeStyle = "white";
  for (const [shape] of isCrowded ? [] : shapes) {
    trace(context, shape);
    context.stroke();
  }
}

const shapesOf = (map) => Array.from({ length: map.count }, (_, id) => map.shape(id));

/**
 * For each pair of items, the shape on one side of their tie line. Stroked, these outline all the
 * rankings without finding them.
 */
function pairSides({ slice, contenders, isFull }) {
  if (!isFull || contenders.length > MOST_PAIRED) return [];
  return contenders.flatMap((a) =>
    contenders.slice(0, a).map((b) => shapeOf(clipped(slice.outline, slice.advantage(a, b)))),
  );
}

/** Show a map's regions as light shades and lines over the colours already painted. */
export function paintFinerRegions(context, map) {
  const shapes = map.isPrecomputed ? shapesOf(map) : pairSides(map);
  context.lineWidth = context.canvas.width / 900;
  context.strokeStyle = "#ffffff70";
  shapes.forEach((shape, id) => {
    trace(context, shape);
    if (map.isPrecomputed) {
      context.fillStyle = `rgb(255 255 255 / ${4 * (id % 5)}%)`;
      context.fill();
    }
    if (shapes.length <= MOST_OUTLINED) context.stroke();
  });
}

export function paintRegions(context, map) {
  const colored = shapesOf(map).map((shape, id) => [shape, map.color(id)]);
  paintShapes(context, colored);
}

/** Call `visit(index, xy)` for each pixel whose centre is in a convex shape. */
function forEachPixel({ width, height }, shape, visit) {
  const ys = shape.map(([, y]) => y * width);
  const last = Math.min(height - 1, Math.max(...ys) - 0.5);
  for (let row = Math.max(0, Math.ceil(Math.min(...ys) - 0.5)); row <= last; row++) {
    const y = (row + 0.5) / width;
    let [left, right] = [1, 0];
    shape.forEach(([ax, ay], i) => {
      const [bx, by] = cyclicNext(shape, i);
      if (ay < y === by < y) return;
      const x = ax + ((y - ay) / (by - ay)) * (bx - ax);
      [left, right] = [Math.min(left, x), Math.max(right, x)];
    });
    for (let column = Math.ceil(left * width - 0.5); column + 0.5 <= right * width; column++) {
      visit(row * width + column, [(column + 0.5) / width, y]);
    }
  }
}

/** Paint each pixel of the allowed weights in the shade of its value, which is from 0 to 1. */
function paintValues(context, slice, valueAt, shade) {
  const image = context.createImageData(context.canvas.width, context.canvas.height);
  const palette = Array.from({ length: 256 }, (_, level) => [...shade(level / 255), 255]);
  forEachPixel(image, slice.shape, (pixel) => {
    image.data.set(palette[Math.round(255 * Math.min(1, valueAt(pixel) || 0))], 4 * pixel);
  });
  context.putImageData(image, 0, 0);
}

/** Compute an item's position at every pixel, from its own tie lines alone. */
function positionPixels({ width, height }, slice, item) {
  const lines = NAMES.map((_, rival) => slice.advantage(rival, item)).filter(
    (form) => greatest(form) > 0n,
  );
  // Three floats for each rival: its lead is a * x + b + c * (the top corner's weight).
  const coefficients = new Float64Array(
    lines.flatMap((form) => {
      const unit = greatest(form.map(magnitude));
      const [right, left, top] = form.map((part) => quotient(part, unit));
      return [right - left, left, top - (right + left) / 2];
    }),
  );
  const positions = new Int32Array(width * height);
  for (let row = 0; row < height; row++) {
    // In a row, each rival is ahead on one side of some column. Note the changes, then sum them.
    const changes = new Int32Array(width + 1);
    const [, , top] = fromPlane([0, (row + 0.5) / width]);
    for (let i = 0; i < coefficients.length; i += 3) {
      const slope = coefficients[i];
      const atLeft = coefficients[i + 1] + coefficients[i + 2] * top;
      if (slope < 0 || (slope === 0 && atLeft > 0)) changes[0]++;
      if (slope === 0) continue;
      const column = Math.min(width, Math.max(0, Math.round((-atLeft / slope) * width)));
      changes[column] += Math.sign(slope);
    }
    for (let column = 0, position = 1; column < width; column++) {
      position += changes[column];
      positions[row * width + column] = position;
    }
  }
  return positions;
}

/** Paint an item's position, and return a function from a position to its colour. */
export function paintPositions(context, slice, item) {
  const positions = positionPixels(context.canvas, slice, item);
  let [best, worst] = [Infinity, 1];
  forEachPixel(context.canvas, slice.shape, (pixel) => {
    best = Math.min(best, positions[pixel]);
    worst = Math.max(worst, positions[pixel]);
  });
  // Over very many positions, a linear scale would give all the good ones the same colour.
  const measure = worst - best > 200 ? Math.log : Number;
  const part = (position) => (measure(position) - measure(best)) / (measure(worst) - measure(best));
  paintValues(context, slice, (pixel) => part(positions[pixel]), positionShade);
  return (position) => cssColor(positionShade(part(position)));
}

/** Paint the distance to the nearest change. The rim of the map does not count as a change. */
export function paintSensitivity(context, map) {
  const { slice } = map;
  const gaps = new Float32Array(context.canvas.width * context.canvas.height);
  let widest = 0;
  for (const shape of shapesOf(map)) {
    const borders = shape
      .map((corner, i) => [corner, cyclicNext(shape, i)])
      .filter(([[ax, ay], [bx, by]]) => {
        const middle = [(ax + bx) / 2, (ay + by) / 2];
        return distance(middle, nearestOnRim(middle, slice.shape)) > 2 / DATA.grid;
      });
    forEachPixel(context.canvas, shape, (pixel, xy) => {
      let gap = 1;
      for (const [a, b] of borders) gap = Math.min(gap, distance(xy, nearestOnSegment(xy, a, b)));
      gaps[pixel] = gap;
      widest = Math.max(widest, gap);
    });
  }
  // The square root keeps small regions visible beside large ones.
  paintValues(context, slice, (pixel) => Math.sqrt(gaps[pixel] / widest), sensitivityShade);
}

export function drawShapes(id, shapes) {
  byId(id).setAttribute("d", shapes.map((shape) => `M${shape.join("L")}Z`).join(""));
}

export function drawRoute(line) {
  byId("route").setAttribute("d", line.length ? `M${line.join("L")}` : "");
}

/** Set the picture's proportions, shade the excluded weights and name the corners. */
export function drawFrame({ axes, shape }) {
  byId("triangle").style.aspectRatio = 1 / HEIGHT;
  byId("overlay").setAttribute("viewBox", `0 0 1 ${HEIGHT}`);
  drawShapes("excluded", [shapeOf(polygonThrough(CORNERS)), shape]);
  for (const c of CORNERS.keys()) setText(byId(`corner-${c}`), SLIDERS[axes[c]]?.name ?? "");
}

/** Put an element at an xy, or hide it if there is none. */
export function moveElement(element, xy) {
  element.hidden = !xy;
  if (xy) {
    element.style.left = `${100 * xy[0]}%`;
    element.style.top = `${(100 * xy[1]) / HEIGHT}%`;
  }
  return element;
}

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The labels of the picture that was painted last. */
let labels = [];

/** Give the picture its labels, each a [polygon, text], for `drawLabels` to write. */
export function setLabels(list) {
  labels = list.map(([polygon, text]) => {
    const [x, y] = xyOf(middleOf(polygon));
    return { text, shape: shapeOf(polygon), middle: [x, IS_STRIP ? 0.35 * HEIGHT : y] };
  });
}

/** Move a label up or down until it is clear of the pins, toward the side with more room. */
function dodgePins(label, [x, y], roomAt) {
  const size = byId("triangle").clientWidth;
  const pins = [...document.querySelectorAll(".pin")].map((pin) => pin.getBoundingClientRect());
  const sign = roomAt([x, y + 6 / size]) >= roomAt([x, y - 6 / size]) ? 1 : -1;
  for (const pixels of [0, 8, -8, 16, -16, 24, -24, 32, -32, 44, -44]) {
    const box = moveElement(label, [x, y + (sign * pixels) / size]).getBoundingClientRect();
    if (!pins.some((pin) => overlap(box, pin))) return;
  }
}

/** Write each label in its polygon, clear of the pins. One that does not fit whole is left out. */
export function drawLabels() {
  const taken = [];
  const size = byId("triangle").clientWidth;
  byId("labels").replaceChildren();
  for (const { text, shape, middle } of labels) {
    const roomAt = (at) => distance(at, nearestOnRim(at, shape)) * size;
    const room = roomAt(middle);
    if (room <= 7) continue;
    const label = byId("labels").appendChild(make("span", text));
    label.style.maxWidth = `${Math.max(3.2 * room, 24)}px`;
    dodgePins(label, middle, roomAt);
    const box = label.getBoundingClientRect();
    const fits = label.scrollWidth <= label.clientWidth && box.height <= Math.max(2 * room, 20);
    if (fits && !taken.some((other) => overlap(box, other))) taken.push(box);
    else label.remove();
  }
}

/** Highlight a region on the map and in the lists. Null clears the highlight. */
export function highlight(region) {
  drawShapes("highlight", region ? [shapeOf(region.polygon)] : []);
  const keys = region ? [region.key, ...(region.letter ? [] : ["other"])] : [];
  for (const row of document.querySelectorAll(".row")) {
    row.classList.toggle("lit", keys.includes(row.dataset.key));
  }
}

/** Make a row that highlights its region while it has the pointer or the focus. */
export function regionButton(region, children, action) {
  const element = button("button.row", region.key, action, ...children);
  element.onpointerenter = ({ pointerType }) => pointerType === "mouse" && highlight(region);
  element.onfocus = () => element.matches(":focus-visible") && highlight(region);
  element.onpointerleave = element.onblur = () => highlight(null);
  return element;
}

/** Make a `regionButton` that moves the point into its region when it is clicked. */
export function goToButton(slice, region, children, update) {
  return regionButton(region, children, () =>
    update({ w: slice.weightsAt(pointInside(region.polygon)) }),
  );
}
