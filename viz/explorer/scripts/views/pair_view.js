// A pair: where each of two items is ahead.

import { bar } from "../drawing/chart_parts.js";
import { OTHER_COLOR } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { drawLetters } from "../drawing/overlay.js";
import { paintShapes } from "../drawing/patches.js";
import { shapeOf } from "../geometry/plane.js";
import { clipped } from "../geometry/polygons.js";
import { dot } from "../geometry/vectors.js";
import { OUTLINE, OUTLINE_SHAPE, shareOf } from "../model/allowed_weights.js";
import { advantage, areIdentical } from "../model/scores.js";
import { named } from "../text/wording.js";

const PAIR_COLORS = ["#88ccee", "#ddcc77"];

/** The part of the map where each of the two is ahead. Identical items have none. */
function sidesOf(state) {
  const pair = [state.first, state.second];
  if (areIdentical(...pair)) return [];
  return pair.map((item, i) => {
    const polygon = clipped(OUTLINE, advantage(item, pair[1 - i]));
    return { item, polygon, color: PAIR_COLORS[i], letter: "AB"[i] };
  });
}

export const pairView = {
  tab: "A pair",
  keys: ["first", "second"],
  caption: () => "",
  picture: ({ state }) => `pair ${state.first} ${state.second}`,
  focus: ({ state }) => ({ marked: [state.first, state.second] }),

  paint(context, { state }) {
    const shapes = sidesOf(state).map(({ polygon, color }) => [shapeOf(polygon), color]);
    paintShapes(context, shapes.length ? shapes : [[OUTLINE_SHAPE, OTHER_COLOR]]);
    drawLetters(sidesOf(state).filter(({ polygon }) => polygon.length));
  },

  detail({ state, point }) {
    const title = "Which of the two is ahead";
    if (state.first === state.second)
      return [title, [make("p.finding", "Choose two different items.")]];
    const rows = sidesOf(state).map(({ item, polygon, color, letter }) => {
      const parts = bar(`${named(item)} is ahead`, shareOf(polygon), 1, color);
      return make("div.row.bar.lettered", make("span.letter", letter), ...parts);
    });
    const shares = rows.length
      ? [make("h3", "Share of the map"), ...rows]
      : [make("p", "They tie everywhere.")];
    return [title, [make("p.finding", this.describe({ state, point }).lines[0]), ...shares]];
  },

  describe({ state, point }) {
    const [first, second] = [named(state.first), named(state.second)];
    const lead = dot(advantage(state.first, state.second), point);
    if (lead === 0n) return { lines: [`${first} and ${second} tie here.`] };
    const [ahead, behind] = lead > 0n ? [first, second] : [second, first];
    return { lines: [`${ahead} is ahead of ${behind} here.`] };
  },
};
