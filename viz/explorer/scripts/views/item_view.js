// One item: its position at all weights.

import { bar, colorScale } from "../drawing/chart_parts.js";
import { OTHER_COLOR, positionShade } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { paintPositions } from "../drawing/heatmaps.js";
import { greatest } from "../geometry/vectors.js";
import { properPart } from "../model/allowed_weights.js";
import { positionAt } from "../model/scores.js";
import { named, wholeText } from "../text/wording.js";

/** The colour of each position, in the picture that was painted last. */
let positionColor;

export const itemView = {
  tab: "One item",
  keys: ["item"],
  caption: () => "Lighter is a better place.",
  picture: ({ state }) => `item ${state.item}`,
  focus: ({ state }) => ({ marked: [state.item] }),

  paint(context, { state }) {
    positionColor = paintPositions(context, state.item);
  },

  detail({ state, map, point }) {
    const shares = map.positionShares[map.contenders.indexOf(state.item)] ?? [[map.k + 1, 1]];
    const longest = greatest(shares.map(([, share]) => share));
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
    const here = make("p.finding", this.describe({ state, point }).lines[0]);
    const scale = colorScale("better", "worse", positionShade);
    return [
      `Where ${named(state.item)} stands`,
      [here, scale, make("h3", "Share of the map"), ...rows],
    ];
  },

  describe: ({ state, point }) => ({
    lines: [`${named(state.item)} is in place ${wholeText(positionAt(point, state.item))} here.`],
  }),
};
