// What `payload.py` wrote into the page. Items are row numbers in `NAMES`.

export const DATA = JSON.parse(document.getElementById("data").textContent);
export const NAMES = DATA.items;
export const CRITERIA = DATA.criteria;

/** One for each criterion, except that criteria in a fixed ratio share one. */
export const SLIDERS = DATA.sliders;
