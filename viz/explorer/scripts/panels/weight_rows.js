// A slider and a box for each weight, in percent.

import { byId, make, setText } from "../drawing/elements.js";
import { floats } from "../geometry/vectors.js";
import { STOPS, Track } from "../model/sliders.js";
import { CRITERIA, SLIDERS } from "../page_data.js";
import { Mistake, offTheMap, parsePercent } from "../text/weight_parsing.js";
import { weightText } from "../text/wording.js";

const KEY_SIGNS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The box whose text is being read, and must not be rewritten under the reader's hands. */
let typing = null;

const input = (properties) => Object.assign(make("input"), properties);

const weightRows = SLIDERS.map(({ name, criteria }, j) => {
  const slider = input({ type: "range", min: 0, max: 100, step: 100 / STOPS, id: `slider-${j}` });
  const box = input({ type: "text", id: `weight-${j}`, autocomplete: "off", inputMode: "decimal" });
  const keep = input({ type: "checkbox", id: `keep-${j}`, ariaLabel: `Keep ${name}` });
  slider.ariaLabel = `${name}, in percent`;
  const label = Object.assign(make("label", name), { htmlFor: box.id });
  const terms = criteria.map(
    (c) => (criteria.length > 1 ? `${CRITERIA[c].name}: ` : "") + CRITERIA[c].term,
  );
  const keeper = Object.assign(make("label.keep", keep, "Keep"), { hidden: SLIDERS.length < 3 });
  const about = make("div.about", label, " ", make("span.quiet", terms.join(". ")));
  return {
    slider,
    box,
    keep,
    row: make("div.weight", about, slider, make("span.box", box, "%"), keeper),
  };
});

export function connectWeightRows(store) {
  weightRows.forEach(({ slider, box, keep, row }, j) => {
    slider.oninput = () => slide(store, j, slider.valueAsNumber);
    slider.onkeydown = (event) => {
      if (!KEY_SIGNS[event.key] || event.shiftKey || event.altKey) return;
      event.preventDefault();
      slide(store, j, Math.round(slider.valueAsNumber) + KEY_SIGNS[event.key]);
    };
    box.oninput = () => readBox(store, j);
    box.onblur = () => showWeightRows(store.state);
    keep.onchange = () => {
      const others = store.state.keep.filter((kept) => kept !== j);
      store.update({ keep: keep.checked ? [...others, j] : others });
    };
    byId("weights").append(row);
  });
}

const move = (store, track, w) =>
  store.update({ w, earlier: track.earlier, keep: store.state.keep });

/** The slider goes as far toward the percentage as the constraints and the kept weights allow. */
function slide(store, j, percentage) {
  const [track, now] = [new Track(store.state, j), STOPS * floats(store.state.w)[j]];
  const wanted = Math.round((percentage * STOPS) / 100);
  const back = Math.sign(now - wanted);
  for (let stop = wanted; back && back * (now - stop) >= 0; stop += back) {
    const weights = track.atStop(stop);
    if (weights) return move(store, track, weights);
  }
  showWeightRows(store.state);
}

function readBox(store, j) {
  const track = new Track(store.state, j);
  try {
    const [top, bottom] = parsePercent(weightRows[j].box.value, SLIDERS[j].name);
    if (top * track.whole > bottom * track.room) {
      throw new Mistake("With the weights that you keep, that is more than 100%.");
    }
    const weights = track.room ? track.at(top, bottom) : store.state.w;
    if (!weights) throw offTheMap();
    typing = j;
    move(store, track, weights);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    setText(
      byId("weights-problem"),
      `${error.message} The page still shows the last usable weights.`,
    );
  } finally {
    typing = null;
  }
}

export function showWeightRows({ w, keep: kept, axes }) {
  floats(w).forEach((weight, j) => {
    const { slider, box, keep, row } = weightRows[j];
    const text = weightText(w, j);
    slider.value = 100 * weight;
    slider.ariaValueText = `${text}%`;
    if (j !== typing && box.value !== text) box.value = text;
    keep.checked = kept.includes(j);
    // Two weights must stay free, or none could move.
    keep.disabled = !keep.checked && kept.length >= SLIDERS.length - 2;
    row.className = axes.includes(j) ? `weight criterion-${axes.indexOf(j)}` : "weight";
  });
  const { scrollHeight, clientHeight } = byId("weights");
  setText(
    byId("more-weights"),
    scrollHeight > clientHeight ? `Scroll the list for all ${SLIDERS.length}.` : "",
  );
  setText(byId("weights-problem"), "");
}
