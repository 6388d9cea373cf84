// Rankings, and Top few: a patch for each region, and bars for the largest.

import { bar } from "../drawing/chart_parts.js";
import { OTHER_COLOR } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { drawLetters } from "../drawing/overlay.js";
import { paintRegions } from "../drawing/patches.js";
import { goToButton } from "../drawing/region_buttons.js";
import { properPart } from "../model/allowed_weights.js";
import { agreedItems } from "../model/changes.js";
import { counted, listed, named, percent, regionText, resultName } from "../text/wording.js";

export const regionsView = {
  keys: [],
  showsRegions: true,
  caption: ({ map }) =>
    `Drag the point toward what matters more. Each patch is one ${resultName(map)}.`,
  picture: ({ map }) => `regions ${map.k} ${map.ordered}`,

  paint(context, { map }) {
    paintRegions(context, map);
    drawLetters(map.largest);
  },

  detail({ map, touching, update }) {
    const others = map.count - map.largest.length;
    const longest = map.largest[0].share;
    // Large groups mostly hold the same items, so their bars name only the rest.
    const common =
      map.ordered || map.k <= 3 || map.count === 1 ? [] : agreedItems(map, map.largest);
    const rows = map.largest.map((region) => {
      const own = regionText(
        map,
        region.top.filter((item) => !common.includes(item)),
      );
      const parts = bar(common.length ? `+ ${own}` : own, region.share, longest, region.color);
      const row = goToButton(region, [make("span.letter", region.letter), ...parts], update);
      row.classList.add("bar", "lettered");
      row.ariaCurrent = touching.includes(region);
      return row;
    });
    if (others) {
      const [label, value] = bar(
        counted(others, "other"),
        properPart(map.otherShare),
        1,
        OTHER_COLOR,
      );
      rows.push(make("div.row.bar.lettered", make("span"), label, value));
      rows.at(-1).dataset.key = "other";
    }
    if (common.length) {
      const last = map.largest.at(-1).letter;
      rows.unshift(make("p.quiet", `A to ${last} all include ${listed(common, named)}.`));
    }
    return [others ? "Largest shares of the map" : "Shares of the map", rows];
  },

  describe({ map, point }) {
    const region = map.regionAt(point);
    return { region, lines: [`${percent(region.share)} of the map`, regionText(map, region.top)] };
  },
};
