// The Path tab: the changes on the way from a start to the point, one at a time.
// `views.js` says what a view has. This one is painted like the Winners tab.

import { button, make } from "./elements.js";
import { dot, midpoint } from "./exact.js";
import { regionButton } from "./map_drawing.js";
import {
  changeBetween,
  MOST_SEARCHED,
  safestRoute,
  shortestRoute,
  swapsBetween,
  tautLine,
} from "./paths.js";
import { IS_STRIP, pointInside } from "./plane.js";
import {
  changeText,
  counted,
  integerText,
  leaderName,
  MAPPED,
  percent,
  regionNoun,
  weightsText,
} from "./wording.js";

const STEPS_LISTED = 9;

/** The kinds of path, by their names in a link. `parts` sets `tautLine`'s margins. */
export const ROUTES = new Map(
  Object.entries({
    straight: { name: "Straight", aim: "The weights change evenly from start to end." },
    shortest: {
      name: "Shortest",
      aim: "It has the fewest swaps of two items, and then the fewest changes of first place.",
      find: shortestRoute,
      parts: 20n,
    },
    safest: {
      name: "Steadiest",
      aim: "This path depends least on exact weights, as it avoids small patches.",
      find: safestRoute,
      parts: 4n,
    },
  }),
);

/** Find a path's `steps`, each a region with a point in it, and the `line` to draw. */
function findPath(map, route, from, to) {
  const { find, parts } = ROUTES.get(route);
  // On a strip there is only one way to go.
  if (!find || IS_STRIP) return { steps: map.walk(from, to), line: [from, to] };
  const regions = find(map, from, to);
  if (!regions) return { steps: [], line: [from] };
  const line = tautLine(map, from, regions, to, parts);
  const steps = regions.map((region, i) => ({ region, point: midpoint(line[i], line[i + 1]) }));
  return { steps, line };
}

/** The point at which a step is shown. The first and the last are the path's own ends. */
function stopOf({ steps, step, line }) {
  if (step === 0 || step === steps.length - 1) return step ? line.at(-1) : line[0];
  const { region, point } = steps[step];
  const isOnSide = region.polygon.some(({ form }) => dot(form, point) === 0n);
  return isOnSide ? point : pointInside(region.polygon, point);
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
    ? ` The smallest patch on the way has ${percent(least)} of ${MAPPED}.`
    : "";
  const weightsAt = (point) => weightsText(map.slice.weightsAt(point), state.axes);
  return [
    make("p.finding", story),
    make("p.ends", `Weights at the start: ${weightsAt(state.from)}.`),
    make("p.ends", `Weights at the end: ${weightsAt(path.line.at(-1))}.`),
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
  showsRegions: false, // an outline would be taken for a part of the line
  caption: () =>
    "The line runs from the white dot to the black one. The colour shows who is first.",

  focus({ state, map }) {
    const path = pathOf(state, map);
    const { steps, step, line } = path;
    if (state.step === null || !steps.length) return { route: line };
    const before = steps[Math.max(0, step - 1)].region;
    const { entering, leaving, swaps } = changeBetween(map, before, steps[step].region);
    return {
      route: line,
      title: step ? `Ranking after step ${step}` : "Ranking at the start",
      stop: stopOf(path),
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
