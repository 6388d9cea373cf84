// Pictures made of patches of one colour each.

import { shapeOf } from "../geometry/plane.js";
import { clipped } from "../geometry/polygons.js";

const MOST_OUTLINED = 600;
const MOST_PAIRED = 25;

function trace(context, shape) {
  const size = context.canvas.width;
  context.beginPath();
  for (const [x, y] of shape) context.lineTo(size * x, size * y);
  context.closePath();
}

/** Paint each [shape, colour]. A few get white gaps; a crowd is paler, so the point stands out. */
export function paintShapes(context, shapes) {
  const isCrowded = shapes.length > MOST_OUTLINED;
  context.globalAlpha = isCrowded ? 0.6 : 1;
  context.lineJoin = "round";
  context.lineWidth = context.canvas.width / (shapes.length > 60 ? 1000 : 450);
  // Neighbours each cover part of a pixel. Adding the parts up leaves no seam between them.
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

export const shapesOf = (map) => Array.from({ length: map.count }, (_, id) => map.shape(id));

/** One side of each pair's tie line. Together their edges are those of all whole rankings. */
function pairSides({ slice, contenders, isFull }) {
  if (!isFull || contenders.length > MOST_PAIRED) return [];
  return contenders.flatMap((a) =>
    contenders.slice(0, a).map((b) => shapeOf(clipped(slice.outline, slice.advantage(a, b)))),
  );
}

/** Shades and lines that show a map's regions and leave the hue beneath them. */
export function paintFinerRegions(context, map) {
  const shapes = map.isReady ? shapesOf(map) : pairSides(map);
  context.lineWidth = context.canvas.width / 900;
  context.strokeStyle = "#ffffff70";
  shapes.forEach((shape, id) => {
    trace(context, shape);
    if (map.isReady) {
      context.fillStyle = `rgb(255 255 255 / ${4 * (id % 5)}%)`;
      context.fill();
    }
    if (shapes.length <= MOST_OUTLINED) context.stroke();
  });
}

export function paintRegions(context, map) {
  paintShapes(
    context,
    shapesOf(map).map((shape, id) => [shape, map.color(id)]),
  );
}
