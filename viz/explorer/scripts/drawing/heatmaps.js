// Pictures that are painted pixel by pixel.

import { distance, fromPlane, nearestOnRim, nearestOnSegment } from "../geometry/plane.js";
import { cyclicNext } from "../geometry/polygons.js";
import { greatest, magnitude, quotient } from "../geometry/vectors.js";
import { DATA, NAMES } from "../page_data.js";
import { cssColor, positionShade, steadinessShade } from "./colors.js";
import { shapesOf } from "./patches.js";

/** Call `visit(index, place)` for each pixel whose centre is in the convex shape. */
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

/** An item's position at every pixel. It needs no map, only the item's own tie lines. */
function positionPixels({ width, height }, slice, item) {
  const lines = NAMES.map((_, rival) => slice.advantage(rival, item)).filter(
    (form) => greatest(form) > 0n,
  );
  const slopes = new Float64Array(
    lines.flatMap((form) => {
      const unit = greatest(form.map(magnitude));
      const [right, left, top] = form.map((part) => quotient(part, unit));
      return [right - left, left, top - (right + left) / 2];
    }),
  );
  const positions = new Int32Array(width * height);
  for (let row = 0; row < height; row++) {
    // Along a row, a rival is ahead on one side of one column: note the changes, then add up.
    const changes = new Int32Array(width + 1);
    const [, , top] = fromPlane([0, (row + 0.5) / width]);
    for (let i = 0; i < slopes.length; i += 3) {
      const slope = slopes[i];
      const atLeft = slopes[i + 1] + slopes[i + 2] * top;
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

/** Returns the colour that each position got. */
export function paintPositions(context, slice, item) {
  const positions = positionPixels(context.canvas, slice, item);
  let [best, worst] = [Infinity, 1];
  forEachPixel(context.canvas, slice.shape, (pixel) => {
    best = Math.min(best, positions[pixel]);
    worst = Math.max(worst, positions[pixel]);
  });
  // Over very many places, an even scale would give all the good ones one colour.
  const measure = worst - best > 200 ? Math.log : Number;
  const part = (position) => (measure(position) - measure(best)) / (measure(worst) - measure(best));
  paintValues(context, slice, (pixel) => part(positions[pixel]), positionShade);
  return (position) => cssColor(positionShade(part(position)));
}

/** Darker is farther from any change. The rim of the allowed weights is no change. */
export function paintSteadiness(context, map) {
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
    forEachPixel(context.canvas, shape, (pixel, place) => {
      let gap = 1;
      for (const [a, b] of borders)
        gap = Math.min(gap, distance(place, nearestOnSegment(place, a, b)));
      gaps[pixel] = gap;
      widest = Math.max(widest, gap);
    });
  }
  // The root keeps small regions visible beside large ones.
  paintValues(context, slice, (pixel) => Math.sqrt(gaps[pixel] / widest), steadinessShade);
}
