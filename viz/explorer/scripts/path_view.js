// The Path tab: the changes on the way from a start to the point, one at a time.
// `views.js` says what a view has. This one is painted like the Winners tab.

import { button, make } from "./elements.js";
import { midpoint } from "./exact.js";
import { regionButton } from "./map_drawing.js";
import { changeBetween, MOST_SEARCHED, safestRoute, shortestRoute, swapsBetween } from "./paths.js";
import { pointInside } from "./plane.js";
import { changeText, counted, integerText, leaderName, percent, regionNoun } from "./wording.js";

const STEPS_LISTED = 9;

export const ROUTES = new Map([
  ["straight", { name: "Straight", aim: "The weights change evenly from start to end." }],
  [
    "shortest",
    { name: "Shortest", aim: "It has the fewest swaps of two items.", find: shortestRoute },
  ],
  [
    "safest",
    { name: "Safest", aim: "Its smallest patch is as large as can be.", find: safestRoute },
  ],
]);

/** Find a path's `steps`, each a region with a point in it, and the `line` to draw. */
function findPath(map, route, from, to) {
  const { find } = ROUTES.get(route);
  if (!find) return { steps: map.walk(from, to), line: [from, to] };
  const regions = find(map, map.touching(from, Infinity), map.touching(to, Infinity)) ?? [];
  const steps = regions.map((region) => ({ region, point: pointInside(region.polygon) }));
  const crossings = regions.slice(1).map((region, i) => {
    const { ends } = map.borders(regions[i]).find(({ beyond }) => beyond === region);
    return midpoint(...ends);
  });
  const between = crossings.flatMap((at, i) => (i ? [steps[i].point, at] : [at]));
  return { steps, line: steps.length ? [from, ...between, to] : [from] };
}

/** The last path found. A long one is slow to find, and stepping along it does not change it. */
let lastPath = {};

/** The state's path, with the number of the `step` to show: the chosen one, or else the last. */
function pathOf(state, map) {
  const key = [state.route, state.from, state.w].join(" ");
  if (key !== lastPath.key || map !== lastPath.map) {
    lastPath = { key, map, ...findPath(map, state.route, state.from, map.slice.pointOf(state.w)) };
  }
  return { ...lastPath, step: Math.min(state.step ?? Infinity, lastPath.steps.length - 1) };
}

/**
 * Each new leader along a path, with its `name` and `step`. The step is null in an unordered map,
 * where the leader can change inside a region.
 */
function leadersAlong({ slice, ordered }, { steps, line }) {
  const stretches = ordered
    ? steps
    : line.slice(1).flatMap((end, i) => slice.map(1).walk(line[i], end));
  return stretches
    .map(({ region }, step) => ({
      region,
      name: leaderName(slice, region),
      step: ordered ? step : null,
    }))
    .filter(({ name }, i, all) => name !== all[i - 1]?.name);
}

/** If the path is too long to list in full, make rows for the steps at which the leader changes. */
function leaderRows(map, path, update) {
  if (path.steps.length <= STEPS_LISTED) return [];
  return leadersAlong(map, path)
    .filter(({ step }) => step)
    .map(({ region, name, step }) => {
      const parts = [make("span.position", step), make("span.change", `${name} comes first`)];
      const row = regionButton(region, parts, () => update({ step }));
      row.classList.add("step", "new-leader");
      return row;
    });
}

function pathSummary(state, map, path) {
  const { steps } = path;
  const leaders = leadersAlong(map, path).map(({ name }) => name);
  const story =
    leaders.length > 1
      ? `First place: ${leaders.join(" → ")}.`
      : `${leaders[0]} is first at every step.`;
  const swaps = steps
    .slice(1)
    .reduce((sum, { region }, i) => sum + swapsBetween(map, steps[i].region, region), 0);
  const between = steps.slice(1, -1).map(({ region }) => region.share);
  const least = between.reduce((a, b) => Math.min(a, b), 1);
  const narrowest = between.length
    ? ` The smallest patch on the way has ${percent(least)} of the map.`
    : "";
  return [
    make("p.finding", story),
    make("p.quiet", `${ROUTES.get(state.route).aim} ${counted(swaps, "swap")} in all.${narrowest}`),
  ];
}

function stepRows(map, path, update) {
  const { steps, step } = path;
  const leaders = leadersAlong(map, path);
  const first = Math.max(0, Math.min(step - (STEPS_LISTED >> 1), steps.length - STEPS_LISTED));
  return steps.slice(first, first + STEPS_LISTED).map(({ region }, offset) => {
    const i = first + offset;
    const text = i ? changeText(map, steps[i - 1].region, region) : "Start";
    const parts = [make("span.position", i || ""), make("span.change", text)];
    const row = regionButton(region, parts, () => update({ step: i }));
    row.classList.add("step");
    row.classList.toggle("new-leader", i > 0 && leaders.some((leader) => leader.step === i));
    row.ariaCurrent = i === step;
    return row;
  });
}

export const pathView = {
  tab: "Path",
  keys: ["from", "route", "step"],
  caption: () => "The line runs from the start to the point. The colour shows who is first.",

  focus({ state, map }) {
    const { steps, step, line } = pathOf(state, map);
    if (state.step === null || !steps.length) return { route: line };
    const before = steps[Math.max(0, step - 1)].region;
    const { entering, leaving, swaps } = changeBetween(map, before, steps[step].region);
    return {
      route: line,
      title: step ? `Ranking after step ${step}` : "Ranking at the start",
      stop: steps[step].point,
      marked: [...entering, ...leaving, ...swaps.flat()],
    };
  },

  detail({ state, map, update }) {
    const path = pathOf(state, map);
    const { steps, step } = path;
    if (steps.length < 2) {
      const advice = steps.length
        ? `The ${regionNoun(map)} does not change on this path. Move the point further.`
        : `No path was found within ${integerText(MOST_SEARCHED)} patches. Bring its ends closer.`;
      return ["Step by step", [make("p", advice)]];
    }
    function stepper(label, target) {
      const element = button("button", label, () => update({ step: target }), label);
      element.disabled = !steps[target];
      return element;
    }
    const steppers = make(
      "div.steppers",
      stepper("To the start", step ? 0 : -1),
      stepper("Back", step - 1),
      stepper("Next", step + 1),
    );
    const title = `${counted(steps.length - 1, "step")} from start to end`;
    const overview = [...pathSummary(state, map, path), ...leaderRows(map, path, update)];
    return [title, [...overview, steppers, ...stepRows(map, path, update)]];
  },
};
