// The data that `payload.py` wrote into the page. An item is its row number in `NAMES`.

export const DATA = JSON.parse(document.getElementById("data").textContent);
export const NAMES = DATA.items;
export const CRITERIA = DATA.criteria;

/** One slider for each criterion, except that criteria in a fixed ratio share one. */
export const SLIDERS = DATA.sliders;

/** Whether the map shows only a slice of the weights, in which some sliders are fixed. */
export const IS_SLICED = DATA.axes.length < SLIDERS.length;
