// Exact geometry of weights, in BigInts.
//
// A *point* is a list of integers, and stands for its multiple that sums to 1.
// A *form* is such a list too, and stands for the linear function dot(form, point).
// A *polygon* is convex, and is a counterclockwise list of sides. Each side has the `point` where
// it starts, a `form` that is positive inside, and `isBorder` if it was made by `clipped`.

export const fromHex = (digits) =>
  digits[0] === "-" ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
export const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
export const magnitude = (a) => (a < 0n ? -a : a);
// biome-ignore lint/complexity/useMathMinMax: Math.max refuses BigInts
export const greatest = (values) => values.reduce((a, b) => (b > a ? b : a));

export const total = (a) => a.reduce((sum, part) => sum + part, 0n);

export function dot(a, b) {
  let sum = a[0] * b[0];
  for (let j = 1; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

export const negated = (a) => a.map((part) => -part);
export const minus = (a, b) => a.map((part, j) => part - b[j]);
/** The linear combination s * a + t * b. */
export const combined = (s, a, t, b) => a.map((part, j) => s * part + t * b[j]);
export const midpoint = (a, b) => combined(total(b), a, total(a), b);

export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Divide a point by the greatest common divisor of its parts. */
export function inLowestTerms(point) {
  let divisor = 0n;
  for (let part of point) {
    while (part) [divisor, part] = [part, divisor % part];
  }
  return point.map((part) => part / divisor);
}

/** Divide two BigInts to a float, even if each is too large to be one. */
export function quotient(top, bottom) {
  const [a, b] = [Number(top), Number(bottom)];
  if (Number.isFinite(a) && Number.isFinite(b)) return a / b;
  const bits = 4 * greatest([magnitude(top), magnitude(bottom)]).toString(16).length;
  const excess = BigInt(bits - 1000);
  return Number(top >> excess) / Number(bottom >> excess);
}

/** Convert a point to float weights that sum to 1. These are for display, never for ranking. */
export const toFloats = (point) => point.map((part) => quotient(part, total(point)));

export const CORNERS = [
  [1n, 0n, 0n],
  [0n, 1n, 0n],
  [0n, 0n, 1n],
];

export const cyclicNext = (list, i) => list[(i + 1) % list.length];

export function polygonThrough(points) {
  return points.map((point, i) => ({ point, form: cross(point, cyclicNext(points, i)) }));
}

/** The part of the polygon where the form is not negative, or [] if that has no area. */
export function clipped(polygon, form) {
  const values = polygon.map(({ point }) => dot(form, point));
  if (values.every((value) => value >= 0n)) return polygon;
  if (values.every((value) => value <= 0n)) return [];
  const border = (point) => ({ point, form, isBorder: true });
  return polygon.flatMap((side, i) => {
    const here = values[i];
    const next = cyclicNext(values, i);
    if (here < 0n) return next > 0n ? [{ ...side, point: intersection(side.form, form) }] : [];
    if (next >= 0n) return [side];
    return here > 0n ? [side, border(intersection(side.form, form))] : [border(side.point)];
  });
}

/** The point at which two forms are both zero. */
function intersection(one, other) {
  const point = cross(one, other);
  return total(point) < 0n ? negated(point) : point;
}

export const contains = (polygon, point) => polygon.every(({ form }) => dot(form, point) >= 0n);

/** The mean of a polygon's corners, which is strictly inside it. */
export function middleOf(polygon) {
  const add = (sum, { point }, count) =>
    combined(BigInt(count) * total(point), sum, total(sum), point);
  return polygon.reduce(add, polygon[0].point);
}

/** Cut a polygon into triangles, and return each one's area as [numerator, denominator]. */
function fanAreas(polygon) {
  return polygon.slice(2).map(({ point: c }, i) => {
    const a = polygon[0].point;
    const b = polygon[i + 1].point;
    return [dot(a, cross(b, c)), total(a) * total(b) * total(c)];
  });
}

/** A polygon's fraction of the whole triangle. All terms are positive, so no digits cancel. */
export const areaOf = (polygon) =>
  fanAreas(polygon).reduce((area, part) => area + quotient(...part), 0);

/** Compare the areas of two polygons exactly. */
export function compareAreas(one, other) {
  const add = ([a, b], [c, d]) => [a * d + c * b, b * d];
  const [[a, b], [c, d]] = [one, other].map((polygon) => fanAreas(polygon).reduce(add));
  return compare(a * d, c * b);
}
