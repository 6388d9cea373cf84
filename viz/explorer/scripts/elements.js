// Making elements, bars and colour scales.
// Text enters the page only as text nodes, so no name can be read as markup.

import { DATA } from "./page_data.js";
import { counted, percent } from "./wording.js";

export const byId = (id) => document.getElementById(id);

/** Make an element. `make("p.quiet", "text")` is a paragraph with the class "quiet". */
export function make(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children);
  return element;
}

/** Make a table's heading cell, whose scope is "row" or "col". */
export const headingCell = (scope, ...children) =>
  Object.assign(make("th", ...children), { scope });

export const isHandout = () => document.documentElement.classList.contains("handout");

/** Set an element's text only if it differs, so that a screen reader does not repeat it. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Replace the children. The keyboard's focus stays on the same button, or else on the first. */
export function refill(container, children) {
  const focused = container.contains(document.activeElement) && document.activeElement;
  container.replaceChildren(...children);
  if (!focused) return;
  const buttons = [...container.querySelectorAll("button:enabled")];
  const same = buttons.find((button) => button.dataset.key === focused.dataset.key);
  (same ?? buttons[0])?.focus({ preventScroll: true });
}

/** Make a button. `refill` uses its `key` to give the focus back to it. */
export function button(selector, key, action, ...children) {
  const element = make(selector, ...children);
  element.dataset.key = key;
  element.addEventListener("click", action);
  return element;
}

const MOST_BARS = 10;

export const OTHER_COLOR = "#c5cad1";

/** An item's hue, which is the same on every map and in the figures. */
export const itemColor = (item) => `#${DATA.hues.slice(6 * item, 6 * item + 6)}`;

/** Make a function from [0, 1] to [red, green, blue] that runs through evenly spaced colours. */
const ramp =
  (...stops) =>
  (part) => {
    const along = Math.min(1, Math.max(0, part || 0)) * (stops.length - 1);
    const i = Math.min(Math.floor(along), stops.length - 2);
    return stops[i].map((low, j) => Math.round(low + (along - i) * (stops[i + 1][j] - low)));
  };

export const positionShade = ramp([250, 252, 200], [160, 218, 184], [50, 160, 195], [35, 60, 150]);
export const sensitivityShade = ramp(
  [244, 249, 253],
  [150, 195, 225],
  [55, 125, 185],
  [10, 50, 110],
);
export const cssColor = (channels) => `rgb(${channels})`;

/** Make the label, the value and the bar of a chart's row. A share of `longest` fills the width. */
export function bar(label, share, longest, color, format = percent) {
  const fill = make("span.fill");
  Object.assign(fill.style, { width: `${(100 * share) / longest}%`, background: color });
  const text = Object.assign(make("span.label", label), { title: label });
  return [text, make("span.value", format(share)), make("span.track", fill)];
}

/** Make the label and the value of the row for all unlisted entries, such as "7 others". */
export const othersCells = (count, share, format) =>
  bar(counted(count, "other"), share, 1, OTHER_COLOR, format).slice(0, 2);

/** Make a row for each of the first entries, and one for the sum of the others' `share`. */
export function withOthers(entries, rowOf, format) {
  const rows = entries.slice(0, MOST_BARS).map(rowOf);
  const others = entries.slice(rows.length);
  const rest = others.reduce((sum, { share }) => sum + share, 0);
  if (others.length) rows.push(make("div.row.bar", ...othersCells(others.length, rest, format)));
  return rows;
}

/** Make a chart's row that is no button. The arguments are those of `bar`. */
export const barRow = (...details) => make("div.row.bar", ...bar(...details));

export function colorScale(lightEnd, darkEnd, shade) {
  const strip = make("div.strip");
  const stops = [0, 0.25, 0.5, 0.75, 1].map((part) => cssColor(shade(part)));
  strip.style.background = `linear-gradient(to right, ${stops})`;
  return make("div.scale", strip, make("span", lightEnd), make("span", darkEnd));
}
