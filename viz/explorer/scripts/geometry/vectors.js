// Exact arithmetic. A point is three BigInts, and stands for its multiple that sums to 1.
// A form is three BigInts too: the linear function dot(form, point).

export const fromHex = (digits) => BigInt(`0x${digits}`);
export const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
export const magnitude = (a) => (a < 0n ? -a : a);
// biome-ignore lint/complexity/useMathMinMax: Math.max refuses BigInts
export const greatest = (values) => values.reduce((a, b) => (b > a ? b : a));

export const total = (a) => a[0] + a[1] + a[2];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const negated = (a) => a.map((part) => -part);
export const minus = (a, b) => a.map((part, j) => part - b[j]);
export const combined = (s, a, t, b) => a.map((part, j) => s * part + t * b[j]);
export const midpoint = (a, b) => combined(total(b), a, total(a), b);

export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The point with one weight at zero. If that leaves nothing, the other two are equal. */
export function withoutAxis(point, axis) {
  const rest = point.map((part, j) => (j === axis ? 0n : part));
  return total(rest) ? rest : rest.map((_, j) => (j === axis ? 0n : 1n));
}

/** top / bottom as a float, also where they are themselves too large for one. */
export function quotient(top, bottom) {
  const [a, b] = [Number(top), Number(bottom)];
  if (Number.isFinite(a) && Number.isFinite(b)) return a / b;
  const bits = 4 * greatest([magnitude(top), magnitude(bottom)]).toString(16).length;
  const excess = BigInt(bits - 1000);
  return Number(top >> excess) / Number(bottom >> excess);
}

/** A point's weights as floats. They are for drawing and for words, never for ranking. */
export const floats = (point) => point.map((part) => quotient(part, total(point)));
