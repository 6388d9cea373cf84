// The map's tabs. Each is a *view*, an object with:
//   tab                    its name
//   keys                   the keys of the state that only this view uses
//   showsRegions           whether the region at the point is outlined
//   caption(scene)         a sentence on how to read its picture
//   pictureKey(scene)      a text that changes whenever the picture must be painted again
//   paint(context, scene)  paints the canvas
//   detail(scene)          the title and the children of the card below the map
//   describe(scene)        the tooltip's `lines` at the scene's `point`, and a `region` to mark
//   focus(scene)           optional: the items `marked` in the ranking; the `route` to draw; a
//                          `stop` on it, to rank at instead of the point; and the ranking's `title`
//
// A *scene* has the `state`, its `slice` and its `map`. For `detail` it also has the `point`, the
// regions `touching` it, and `update(changes)`, which changes the state.

import {
  bar,
  barRow,
  colorScale,
  itemColor,
  make,
  OTHER_COLOR,
  othersCells,
  positionShade,
  sensitivityShade,
  withOthers,
} from "./elements.js";
import { clipped, dot } from "./exact.js";
import {
  goToButton,
  paintFinerRegions,
  paintPositions,
  paintRegions,
  paintSensitivity,
  paintShapes,
  setLabels,
} from "./map_drawing.js";
import { DATA, SLIDERS } from "./page_data.js";
import { pathView } from "./path_view.js";
import { agreedItems, gapToChange } from "./paths.js";
import { shapeOf } from "./plane.js";
import { strictShare } from "./regions.js";
import { positionAt } from "./scores.js";
import { stableRanges } from "./sliders.js";
import {
  changeText,
  distanceText,
  integerText,
  itemName,
  leaderName,
  listed,
  MAPPED,
  percent,
  regionNoun,
  regionText,
  tooManyText,
} from "./wording.js";

/** Make a bar for each leader. Without `hasHues` they are grey, for a map in other colours. */
function leaderBars({ slice, point, update }, hasHues) {
  const leaders = slice.map(1);
  const { regions } = leaders;
  const here = leaders.touching(point);
  return withOthers(regions, (region) => {
    const color = hasHues ? itemColor(region.top[0]) : OTHER_COLOR;
    const parts = bar(leaderName(slice, region), region.share, regions[0].share, color);
    const row = goToButton(slice, region, parts, update);
    row.classList.add("bar", "leader");
    row.ariaCurrent = here.includes(region);
    return row;
  });
}

/** A hue for each item that can be first, with the finer regions as shades of it. */
const winnersView = {
  tab: "Winners",
  keys: [],
  showsRegions: true,
  caption: ({ map }) =>
    `The colour shows who is first; within it, each patch is one ${regionNoun(map)}.`,
  pictureKey: ({ map }) => `winners ${map.k} ${map.ordered}`,

  paint(context, { slice, map }) {
    const { regions } = slice.map(1);
    const colored = regions.map((region) => [shapeOf(region.polygon), itemColor(region.top[0])]);
    paintShapes(context, colored);
    paintFinerRegions(context, map);
    setLabels(regions.map((region) => [region.polygon, leaderName(slice, region)]));
  },

  detail: (scene) => [`Who comes first, as a share of ${MAPPED}`, leaderBars(scene, true)],

  describe({ slice, map, point }) {
    const region = slice.map(1).regionAt(point);
    const finer = map.regionAt(point);
    const lead = `${leaderName(slice, region)} is first on ${percent(region.share)} of ${MAPPED}`;
    return { region, lines: map.k > 1 ? [lead, regionText(map, finer.top)] : [lead] };
  },
};

const MOST_SPELLED_OUT = 6;

/** A region's label. A long ranking is given as its differences from the largest region's. */
function labelOf(map, region, common) {
  const [largest] = map.largest;
  if (map.ordered && map.k > MOST_SPELLED_OUT && region !== largest) {
    return `As ${largest.letter}, but ${changeText(map, largest, region)}`;
  }
  const own = region.top.filter((item) => !common.includes(item));
  return (common.length ? "+ " : "") + regionText(map, own);
}

function regionBars({ slice, map, touching, update }) {
  const others = map.count - map.largest.length;
  // Large groups mostly hold the same items, so their bars name only the rest.
  const common = map.ordered || map.k <= 3 || map.count === 1 ? [] : agreedItems(map, map.largest);
  const rows = map.largest.map((region) => {
    const label = labelOf(map, region, common);
    const parts = bar(label, region.share, map.largest[0].share, region.color);
    const row = goToButton(slice, region, [make("span.letter", region.letter), ...parts], update);
    row.classList.add("bar", "lettered");
    row.ariaCurrent = touching.includes(region);
    return row;
  });
  if (others) {
    const parts = othersCells(others, strictShare(map.otherShare));
    rows.push(make("div.row.bar.lettered", make("span"), ...parts));
    rows.at(-1).dataset.key = "other";
  }
  if (common.length) {
    const [first, last] = [0, -1].map((i) => map.largest.at(i).letter);
    rows.unshift(make("p.quiet", `${first} to ${last} all include ${listed(common, itemName)}.`));
  }
  return rows;
}

/** A colour for each region, and bars for the largest. The Rankings and Top few tabs use it. */
const regionsView = {
  keys: [],
  showsRegions: true,
  caption: ({ map }) =>
    map.canBeDrawn ? `Each patch is one ${regionNoun(map)}.` : tooManyText(map),
  pictureKey: ({ map }) => `regions ${map.k} ${map.ordered}`,

  paint(context, scene) {
    if (!scene.map.canBeDrawn) return winnersView.paint(context, scene);
    paintRegions(context, scene.map);
    setLabels(scene.map.largest.map(({ polygon, letter }) => [polygon, letter]));
  },

  detail(scene) {
    const { state, map } = scene;
    if (!map.canBeDrawn) return winnersView.detail(scene);
    const title =
      map.count > map.largest.length ? `Largest shares of ${MAPPED}` : `Shares of ${MAPPED}`;
    if (state.view === "top") return [title, regionBars(scene)];
    const leaders = [make("h3", "Who comes first"), ...leaderBars(scene, false)];
    return [title, [...leaders, make("h3", "Whole rankings"), ...regionBars(scene)]];
  },

  describe({ map, point }) {
    const region = map.regionAt(point);
    return {
      region,
      lines: [`${percent(region.share)} of ${MAPPED}`, regionText(map, region.top)],
    };
  },
};

/** The colour of each position, in the picture that was painted last. */
let positionColor;

/** One item's position at all weights. */
const itemView = {
  tab: "One item",
  keys: ["item"],
  caption: () => "Lighter is a better position.",
  pictureKey: ({ state }) => `item ${state.item}`,
  focus: ({ state }) => ({ marked: [state.item] }),

  paint(context, { state, slice }) {
    positionColor = paintPositions(context, slice, state.item);
  },

  detail({ state, slice, map, point }) {
    const shares = map.canBeDrawn ? map.positionShares(state.item) : [];
    const longest = Math.max(...shares.map(([, share]) => share));
    const rows = shares.map(([position, share]) => {
      const isOnePosition = position <= map.k && (map.ordered || map.k === 1);
      const label = isOnePosition
        ? `Position ${position}`
        : `${position > map.k ? "Outside" : "In"} the top ${map.k}`;
      const color = isOnePosition ? positionColor(position) : OTHER_COLOR;
      const shown = shares.length > 1 ? strictShare(share) : 1;
      return barRow(label, shown, longest, color);
    });
    const here = make("p.finding", this.describe({ state, slice, point }).lines[0]);
    const scale = colorScale("better", "worse", positionShade);
    if (rows.length) rows.unshift(make("h3", `Share of ${MAPPED}`));
    return [`Where ${itemName(state.item)} stands`, [here, scale, ...rows]];
  },

  describe({ state, slice, point }) {
    const position = positionAt(slice.weightsAt(point), state.item);
    return { lines: [`${itemName(state.item)} is in position ${integerText(position)} here.`] };
  },
};

const PAIR_COLORS = ["#88ccee", "#ddcc77"];

/** For each item of the pair, the part of the map where it is ahead. Identical items give []. */
function sidesOf(state, slice) {
  const pair = [state.first, state.second];
  if (slice.areIdentical(...pair)) return [];
  return pair.map((item, i) => {
    const polygon = clipped(slice.outline, slice.advantage(item, pair[1 - i]));
    return { item, polygon, color: PAIR_COLORS[i] };
  });
}

/** Where each of two items is ahead. */
const pairView = {
  tab: "A pair",
  keys: ["first", "second"],
  caption: () => "The colour shows which of the two is ahead.",
  pictureKey: ({ state }) => `pair ${state.first} ${state.second}`,
  focus: ({ state }) => ({ marked: [state.first, state.second] }),

  paint(context, { state, slice }) {
    const sides = sidesOf(state, slice).filter(({ polygon }) => polygon.length);
    const shapes = sides.map(({ polygon, color }) => [shapeOf(polygon), color]);
    paintShapes(context, shapes.length ? shapes : [[slice.shape, OTHER_COLOR]]);
    setLabels(sides.map(({ polygon, item }) => [polygon, itemName(item)]));
  },

  detail({ state, slice, point }) {
    const title = "Which of the two is ahead";
    if (state.first === state.second)
      return [title, [make("p.finding", "Choose two different items.")]];
    const rows = sidesOf(state, slice).map(({ item, polygon, color }) =>
      barRow(`${itemName(item)} is ahead`, slice.shareOf(polygon), 1, color),
    );
    const shares = rows.length
      ? [make("h3", `Share of ${MAPPED}`), ...rows]
      : [make("p", `They tie all over ${MAPPED}.`)];
    return [title, [make("p.finding", this.describe({ state, slice, point }).lines[0]), ...shares]];
  },

  describe({ state, slice, point }) {
    const [first, second] = [itemName(state.first), itemName(state.second)];
    const lead = dot(slice.advantage(state.first, state.second), point);
    if (lead === 0n) return { lines: [`${first} and ${second} tie here.`] };
    const [ahead, behind] = lead > 0n ? [first, second] : [second, first];
    return { lines: [`${ahead} is ahead of ${behind} here.`] };
  },
};

/** How far the weights are from any change. */
const sensitivityView = {
  tab: "Sensitivity",
  keys: [],
  caption: ({ map }) =>
    map.canBeDrawn ? `Darker is farther from any change of ${regionNoun(map)}.` : tooManyText(map),
  pictureKey: ({ map }) => `sensitivity ${map.k}`,
  showsRegions: true,
  paint: (context, scene) =>
    scene.map.canBeDrawn ? paintSensitivity(context, scene.map) : regionsView.paint(context, scene),
  describe: regionsView.describe,

  detail({ state, slice, map, point, touching }) {
    const title = `How steady this ${regionNoun(map)} is`;
    const scale = colorScale("about to change", "steady", sensitivityShade);
    if (touching.length > 1)
      return [title, [make("p.finding", "These weights are on a border."), scale]];
    const gap = gapToChange(map, point, touching[0]);
    const finding = Number.isFinite(gap)
      ? `The nearest change on ${MAPPED} is ${distanceText(slice, gap)} away.`
      : `No weights on ${MAPPED} change it.`;
    const ranges = stableRanges(state, map).map((range, j) => {
      const value = make("span.value", range.map(percent).join(" to "));
      return make("div.row.bar", make("span.label", SLIDERS[j].name), value);
    });
    const heading = make("h3", "It stays the same within these ranges");
    const how = make("p.quiet", "One slider moves at a time.");
    return [title, [make("p.finding", finding), scale, heading, ...ranges, how]];
  },
};

/** The views, by their names in a link. */
export const VIEWS = new Map([
  ["winners", winnersView],
  ...(DATA.full ? [["rankings", { ...regionsView, tab: "Rankings" }]] : []),
  ["top", { ...regionsView, tab: "Top few" }],
  ["item", itemView],
  ["pair", pairView],
  ["sensitivity", sensitivityView],
  ["path", { ...winnersView, ...pathView }],
]);
