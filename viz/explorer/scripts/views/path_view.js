// Path: the changes along a straight line, one at a time.

import { button, make } from "../drawing/elements.js";
import { regionButton } from "../drawing/region_buttons.js";
import { changeBetween } from "../model/changes.js";
import { pointOf } from "../text/weight_parsing.js";
import { changeText, counted, resultName } from "../text/wording.js";
import { regionsView } from "./regions_view.js";

const STEPS_LISTED = 9;

/** A long walk is slow to find, and stepping along it does not change it. */
let lastRoute = {};

/** The walk, and the number of the step that is shown. With none chosen, that is the last. */
function routeOf(state, map) {
  const key = [map.k, state.from, state.w].join(" ");
  if (key !== lastRoute.key) {
    lastRoute = { key, walk: map.walk(pointOf(state.from), pointOf(state.w)) };
  }
  const { walk } = lastRoute;
  return [walk, Math.min(state.step ?? Infinity, walk.length - 1)];
}

export const pathView = {
  ...regionsView,
  tab: "Path",
  keys: ["from", "step"],
  caption: () => "Drag either end of the path.",

  focus({ state, map }) {
    const [walk, step] = routeOf(state, map);
    const start = pointOf(state.from);
    if (state.step === null) return { start };
    const { entering, leaving, swaps } = changeBetween(
      map,
      walk[Math.max(0, step - 1)].region,
      walk[step].region,
    );
    const title = step ? `Ranking after step ${step}` : "Ranking at the start";
    return {
      start,
      title,
      stop: walk[step].point,
      marked: [...entering, ...leaving, ...swaps.flat()],
    };
  },

  detail({ state, map, update }) {
    const [walk, step] = routeOf(state, map);
    const last = walk.length - 1;
    if (!last) {
      const advice = `The ${resultName(map)} does not change on this path. Pick another place on the map to go to.`;
      return ["Step by step", [make("p", advice)]];
    }
    const stepper = (label, target) =>
      Object.assign(
        button("button", label, () => update({ step: target }), label),
        { disabled: !walk[target] },
      );
    const first = Math.max(0, Math.min(step - (STEPS_LISTED >> 1), walk.length - STEPS_LISTED));
    const rows = walk.slice(first, first + STEPS_LISTED).map(({ region }, offset) => {
      const i = first + offset;
      const text = i ? changeText(map, walk[i - 1].region, region) : "Start";
      const row = regionButton(
        region,
        [make("span.position", i || ""), make("span.change", text)],
        () => update({ step: i }),
      );
      row.classList.add("step");
      row.ariaCurrent = i === step;
      return row;
    });
    const steppers = make(
      "div.steppers",
      stepper("To the start", step ? 0 : -1),
      stepper("Back", step - 1),
      stepper("Next", step + 1),
    );
    return [`${counted(last, "step")} from start to end`, [steppers, ...rows]];
  },
};
