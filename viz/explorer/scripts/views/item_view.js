// One item: its position at all weights.

import { bar, colorScale } from "../drawing/chart_parts.js";
import { OTHER_COLOR, positionShade } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { paintPositions } from "../drawing/heatmaps.js";
import { positionAt } from "../model/scores.js";
import { properPart } from "../model/slices.js";
import { named, wholeText } from "../text/wording.js";

/** The colour of each position, in the picture that was painted last. */
let positionColor;

export const itemView = {
  tab: "One item",
  keys: ["item"],
  caption: () => "Lighter is a better place.",
  picture: ({ state }) => `item ${state.item}`,
  focus: ({ state }) => ({ marked: [state.item] }),

  paint(context, { state, slice }) {
    positionColor = paintPositions(context, slice, state.item);
  },

  detail({ state, slice, map, point }) {
    const shares = map.canBeDrawn ? map.positionShares(state.item) : [];
    const longest = Math.max(...shares.map(([, share]) => share));
    const rows = shares.map(([position, share]) => {
      const isOnePlace = position <= map.k && (map.ordered || map.k === 1);
      const label = isOnePlace
        ? `Place ${position}`
        : `${position > map.k ? "Outside" : "In"} the top ${map.k}`;
      const color = isOnePlace ? positionColor(position) : OTHER_COLOR;
      return make(
        "div.row.bar",
        ...bar(label, shares.length > 1 ? properPart(share) : 1, longest, color),
      );
    });
    const here = make("p.finding", this.describe({ state, slice, point }).lines[0]);
    const scale = colorScale("better", "worse", positionShade);
    return [
      `Where ${named(state.item)} stands`,
      [here, scale, ...(rows.length ? [make("h3", "Share of the map"), ...rows] : [])],
    ];
  },

  describe: ({ state, slice, point }) => ({
    lines: [
      `${named(state.item)} is in place ${wholeText(positionAt(slice.weightsAt(point), state.item))} here.`,
    ],
  }),
};
