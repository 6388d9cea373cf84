// Exact arithmetic. A point is a list of BigInts, and stands for its multiple that sums to 1.
// A form is such a list too: the linear function dot(form, point).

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
export const combined = (s, a, t, b) => a.map((part, j) => s * part + t * b[j]);
export const midpoint = (a, b) => combined(total(b), a, total(a), b);

export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The same point in the smallest integers. */
export function reduced(point) {
  let divisor = 0n;
  for (let part of point) {
    while (part) [divisor, part] = [part, divisor % part];
  }
  return point.map((part) => part / divisor);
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
