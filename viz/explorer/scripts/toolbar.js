// The title, and the buttons that reset, share, save and print the page.

import { byId, make, setText } from "./drawing/elements.js";
import { fragmentOf } from "./links.js";
import { mapPicture } from "./panels/saved_map.js";
import { tableText } from "./panels/saved_table.js";
import { render } from "./render.js";
import { initialState } from "./state.js";

/** In CSS pixels, what fits inside the margins of both A4 and Letter paper. */
const PAPER = { width: 715, height: 965 };

/** The handout takes the first of these widths at which it has the paper's proportions. */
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

/** The handout is laid out on the screen first, so that it can be measured and fitted to a page. */
function layOutHandout(store, isHandout) {
  const { body, documentElement } = document;
  documentElement.classList.toggle("handout", isHandout);
  body.removeAttribute("style");
  render(store);
  if (!isHandout) return;
  for (const width of HANDOUT_WIDTHS) {
    body.style.width = `${width}px`;
    if (body.offsetHeight / width <= PAPER.height / PAPER.width) break;
  }
  render(store); // the map's labels depend on its size
  body.style.zoom = Math.min(PAPER.width / body.offsetWidth, PAPER.height / body.offsetHeight);
}

export function connectToolbar(store) {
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
