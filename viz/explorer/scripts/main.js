// Starts the page and its toolbar. Every action updates the store, and every update renders.

import { showOverallWinners } from "./cards.js";
import { connectMenus, connectTriangle, connectWeightRows } from "./controls.js";
import { byId, make, setText } from "./elements.js";
import { drawLabels } from "./map_drawing.js";
import { DATA, IS_SLICED } from "./page_data.js";
import { render } from "./render.js";
import { mapPicture, tableText } from "./saving.js";
import {
  cancelLinkWriting,
  fragmentOf,
  initialState,
  readLink,
  Store,
  writeLink,
} from "./state.js";

/** The size in CSS pixels that fits inside the margins of both A4 and Letter paper. */
const PAPER = { width: 715, height: 965 };

/** The handout is laid out at whichever of these widths gives the largest print. */
const HANDOUT_WIDTHS = [840, 920, 1000, 1100, 1240, 1400];

function download(blob, name) {
  const link = Object.assign(make("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function copyLink(state) {
  const link = location.href.split("#")[0] + fragmentOf(state);
  try {
    await navigator.clipboard.writeText(link);
    setText(byId("status"), "The link is copied. It opens this file as it is now.");
  } catch {
    setText(byId("status"), `The browser did not allow copying. The link is ${link}`);
  }
}

/** Switch to the handout's layout and zoom it to fit one page, or switch back. */
function layOutHandout(store, isHandout) {
  const { body, documentElement } = document;
  documentElement.classList.toggle("handout", isHandout);
  byId("method").open = isHandout;
  body.removeAttribute("style");
  render(store);
  if (!isHandout) return;
  const zoom = () => Math.min(PAPER.width / body.offsetWidth, PAPER.height / body.offsetHeight);
  const zooms = HANDOUT_WIDTHS.map((width) => {
    body.style.width = `${width}px`;
    return zoom();
  });
  body.style.width = `${HANDOUT_WIDTHS[zooms.indexOf(Math.max(...zooms))]}px`;
  render(store); // the map's labels depend on its size
  body.style.zoom = zoom();
}

function connectToolbar(store) {
  byId("title").oninput = ({ target }) => store.update({ title: target.value });
  byId("reset").onclick = () => store.update({ ...initialState(), title: store.state.title });
  byId("copy-link").hidden = location.protocol === "about:"; // a notebook's frame
  byId("copy-link").onclick = () => copyLink(store.state);
  byId("save-map").onclick = () => {
    mapPicture(store.state).toBlob((blob) => download(blob, "map.png"));
  };
  byId("save-table").onclick = () =>
    download(new Blob([tableText(store.state.w)], { type: "text/csv" }), "ranking.csv");
  byId("print").onclick = () => print();
  addEventListener("beforeprint", () => layOutHandout(store, true));
  addEventListener("afterprint", () => layOutHandout(store, false));
}

const store = new Store((state) => {
  setText(byId("link-problem"), "");
  setText(byId("status"), "");
  setText(byId("gave-way"), "");
  render(store);
  writeLink(state);
});

function followLink() {
  const { state, problem } = readLink(location.hash);
  cancelLinkWriting();
  store.reset(state);
  setText(byId("link-problem"), problem);
  render(store);
}

byId("assumptions").append(...DATA.assumptions.map((text) => make("p", text)));
document.body.classList.toggle("has-assumptions", DATA.assumptions.length > 0);
byId("notes").append(...DATA.notes.map((note) => make("p", note)));
setText(byId("source"), DATA.source);
setText(byId("method-text"), [DATA.method, DATA.uncertainty?.assumptions].join(" "));
byId("of-ranges").hidden = !DATA.weighsRanges;
if (IS_SLICED) setText(byId("map-title"), "The map of one slice of the weights");
if (DATA.overall) showOverallWinners(DATA.overall);
connectTriangle(store);
connectMenus(store);
connectWeightRows(store);
connectToolbar(store);
followLink();
addEventListener("hashchange", followLink);
new ResizeObserver(drawLabels).observe(byId("triangle"));
