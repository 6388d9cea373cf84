// The bars and colour scales of the views' cards.

import { percent } from "../text/wording.js";
import { cssColor } from "./colors.js";
import { make } from "./elements.js";

/** The parts of one bar of a chart, in which `longest` fills the width. */
export function bar(label, share, longest, color) {
  const fill = make("span.fill");
  Object.assign(fill.style, { width: `${(100 * share) / longest}%`, background: color });
  const text = Object.assign(make("span.label", label), { title: label });
  return [text, make("span.value", percent(share)), make("span.track", fill)];
}

export function colorScale(lightEnd, darkEnd, shade) {
  const strip = make("div.strip");
  const stops = [0, 0.25, 0.5, 0.75, 1].map((part) => cssColor(shade(part)));
  strip.style.background = `linear-gradient(to right, ${stops})`;
  return make("div.scale", strip, make("span", lightEnd), make("span", darkEnd));
}
