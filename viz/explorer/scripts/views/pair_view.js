// A pair: where each of two items is ahead.

import { bar } from "../drawing/chart_parts.js";
import { OTHER_COLOR } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { drawLabels } from "../drawing/overlay.js";
import { paintShapes } from "../drawing/patches.js";
import { shapeOf } from "../geometry/plane.js";
import { clipped } from "../geometry/polygons.js";
import { dot } from "../geometry/vectors.js";
import { named } from "../text/wording.js";

const PAIR_COLORS = ["#88ccee", "#ddcc77"];

/** The part of the map where each of the two is ahead. Identical items have none. */
function sidesOf(state, slice) {
  const pair = [state.first, state.second];
  if (slice.areIdentical(...pair)) return [];
  return pair.map((item, i) => {
    const polygon = clipped(slice.outline, slice.advantage(item, pair[1 - i]));
    return { item, polygon, color: PAIR_COLORS[i] };
  });
}

export const pairView = {
  tab: "A pair",
  keys: ["first", "second"],
  caption: () => "The colour shows which of the two is ahead.",
  picture: ({ state }) => `pair ${state.first} ${state.second}`,
  focus: ({ state }) => ({ marked: [state.first, state.second] }),

  paint(context, { state, slice }) {
    const shapes = sidesOf(state, slice).map(({ polygon, color }) => [shapeOf(polygon), color]);
    paintShapes(context, shapes.length ? shapes : [[slice.shape, OTHER_COLOR]]);
    const sides = sidesOf(state, slice).filter(({ polygon }) => polygon.length);
    drawLabels(sides.map(({ polygon, item }) => [polygon, named(item)]));
  },

  detail({ state, slice, point }) {
    const title = "Which of the two is ahead";
    if (state.first === state.second)
      return [title, [make("p.finding", "Choose two different items.")]];
    const rows = sidesOf(state, slice).map(({ item, polygon, color }) => {
      const parts = bar(`${named(item)} is ahead`, slice.shareOf(polygon), 1, color);
      return make("div.row.bar", ...parts);
    });
    const shares = rows.length
      ? [make("h3", "Share of the map"), ...rows]
      : [make("p", "They tie all over the map.")];
    return [title, [make("p.finding", this.describe({ state, slice, point }).lines[0]), ...shares]];
  },

  describe({ state, slice, point }) {
    const [first, second] = [named(state.first), named(state.second)];
    const lead = dot(slice.advantage(state.first, state.second), point);
    if (lead === 0n) return { lines: [`${first} and ${second} tie here.`] };
    const [ahead, behind] = lead > 0n ? [first, second] : [second, first];
    return { lines: [`${ahead} is ahead of ${behind} here.`] };
  },
};
