// What `data.py` wrote into the page. Items are row numbers in `NAMES`.

export const DATA = JSON.parse(document.getElementById("data").textContent);
export const NAMES = DATA.items;
export const AXES = DATA.axes;
