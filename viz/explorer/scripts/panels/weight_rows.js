// A slider and a box for each weight.

import { byId, make, setText } from "../drawing/elements.js";
import { toPlane } from "../geometry/plane.js";
import { floats, withoutAxis } from "../geometry/vectors.js";
import { AXES } from "../model/page_data.js";
import { Mistake, pointOf } from "../text/weight_parsing.js";
import { textsNear } from "../text/weight_texts.js";
import { weightPercent } from "../text/wording.js";

const weightRows = AXES.map((name, j) => {
  const slider = Object.assign(make("input"), {
    type: "range",
    min: 0,
    max: 100,
    id: `slider-${j}`,
  });
  const box = Object.assign(make("input"), {
    type: "text",
    id: `weight-${j}`,
    autocomplete: "off",
  });
  const label = Object.assign(make("label", name), { htmlFor: box.id, title: name });
  const part = make("span.value");
  slider.ariaLabel = `${name}, in percent`;
  return { slider, box, part, row: make(`div.weight.criterion-${j}`, label, slider, box, part) };
});

export function connectWeightRows(store) {
  weightRows.forEach(({ slider, box, row }, axis) => {
    connectSlider(store, slider, axis);
    box.oninput = () => readBoxes(store);
    byId("weights").append(row);
  });
}

/** The other two weights keep the ratio that they had before the slider began to move. */
function connectSlider(store, slider, axis) {
  let [others, lastSet] = [null, null];
  slider.oninput = () => {
    const { w } = store.state;
    if (w !== lastSet) others = floats(withoutAxis(pointOf(w), axis));
    const own = slider.valueAsNumber / 100;
    lastSet = textsNear(toPlane(others.map((part, j) => (j === axis ? own : part * (1 - own)))));
    store.update({ w: lastSet });
  };
}

function readBoxes(store) {
  const texts = weightRows.map(({ box }) => box.value);
  try {
    pointOf(texts);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    setText(
      byId("weights-problem"),
      `${error.message} The page still shows the last usable weights.`,
    );
    return;
  }
  store.update({ w: texts });
}

export function showWeightRows(state) {
  floats(pointOf(state.w)).forEach((weight, j) => {
    const { slider, box, part } = weightRows[j];
    slider.value = 100 * weight;
    if (box.value !== state.w[j]) box.value = state.w[j];
    setText(part, weightPercent(weight));
  });
  setText(byId("weights-problem"), "");
}
