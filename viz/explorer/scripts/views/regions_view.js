// Rankings, and Top few: a patch for each region, and bars for the largest.

import { bar } from "../drawing/chart_parts.js";
import { OTHER_COLOR } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { drawLabels } from "../drawing/overlay.js";
import { paintRegions } from "../drawing/patches.js";
import { goToButton } from "../drawing/region_buttons.js";
import { agreedItems } from "../model/changes.js";
import { properPart } from "../model/slices.js";
import {
  changeText,
  counted,
  listed,
  named,
  percent,
  regionText,
  resultName,
  tooManyText,
} from "../text/wording.js";
import { leaderBars, winnersView } from "./winners_view.js";

const MOST_SPELLED_OUT = 6;

/** Long rankings look alike at their start, so all but the largest say how they differ from it. */
function labelOf(map, region, common) {
  const [largest] = map.largest;
  if (map.ordered && map.k > MOST_SPELLED_OUT && region !== largest) {
    return `As ${largest.letter}, but ${changeText(map, largest, region)}`;
  }
  const own = regionText(
    map,
    region.top.filter((item) => !common.includes(item)),
  );
  return common.length ? `+ ${own}` : own;
}

function regionBars({ slice, map, touching, update }) {
  const others = map.count - map.largest.length;
  // Large groups mostly hold the same items, so their bars name only the rest.
  const common = map.ordered || map.k <= 3 || map.count === 1 ? [] : agreedItems(map, map.largest);
  const rows = map.largest.map((region) => {
    const parts = bar(
      labelOf(map, region, common),
      region.share,
      map.largest[0].share,
      region.color,
    );
    const row = goToButton(slice, region, [make("span.letter", region.letter), ...parts], update);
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
  return rows;
}

export const regionsView = {
  keys: [],
  showsRegions: true,
  caption: ({ map }) =>
    map.canBeDrawn ? `Each patch is one ${resultName(map)}.` : tooManyText(map),
  picture: ({ map }) => `regions ${map.k} ${map.ordered}`,

  paint(context, scene) {
    if (!scene.map.canBeDrawn) return winnersView.paint(context, scene);
    paintRegions(context, scene.map);
    drawLabels(scene.map.largest.map(({ polygon, letter }) => [polygon, letter]));
  },

  detail(scene) {
    const { state, map } = scene;
    if (!map.canBeDrawn) return winnersView.detail(scene);
    const title =
      map.count > map.largest.length ? "Largest shares of the map" : "Shares of the map";
    if (state.view === "top") return [title, regionBars(scene)];
    const leaders = [make("h3", "Who comes first"), ...leaderBars(scene, false)];
    return [title, [...leaders, make("h3", "Whole rankings"), ...regionBars(scene)]];
  },

  describe({ map, point }) {
    const region = map.regionAt(point);
    return { region, lines: [`${percent(region.share)} of the map`, regionText(map, region.top)] };
  },
};
