"""Headless Chromium, on local files. Every page must stay off the network and log nothing."""

import os
import shutil
from fractions import Fraction
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest

QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # This replaces Playwright's list, so it begins with those of them that use the network.
    "--disable-features=OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch,"
    "MediaRouter,LensOverlay,PaintHolding,"
    # These take nearly half of the time to start, and to load a page.
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,RenderDocument",
]

READ_PAGE = """() => {
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  return {
    order: texts("#ranking .name"),
    positions: texts("#ranking .position").map(Number),
    tied: texts("#ranking .tie").map(Boolean),
    share: texts("#share")[0],
    linkProblem: texts("#link-problem")[0],
    next: texts("#next .change"),
    nextNotes: texts("#next .quiet"),
    winners: texts("#next-winner .change"),
    winnerMoves: texts("#next-winner .quiet"),
    scores: texts("#ranking .score").map(Number),
    leaders: texts("#detail .leader .label"),
    leaderShares: texts("#detail .leader .value"),
    labels: texts("#detail .row:not(.leader) .label"),
    values: texts("#detail .row:not(.leader) .value"),
    findings: texts("#detail p"),
    route: document.getElementById("route").getAttribute("d"),
    weights: [...document.querySelectorAll("#weights [type=text]")].map((box) => box.value),
  };
}"""

# In one go, and hidden until the last, because layout and drawing would take most of the time.
FOLLOW_LINKS = f"""(fragments) => fragments.map((fragment, index) => {{
  document.body.style.display = index < fragments.length - 1 ? "none" : "";
  history.replaceState(null, "", fragment);
  dispatchEvent(new HashChangeEvent("hashchange"));
  return ({READ_PAGE})();
}})"""

READ_PIXEL = """([x, y]) => {
  const canvas = document.getElementById("picture");
  const pixel = new OffscreenCanvas(1, 1).getContext("2d");
  pixel.drawImage(canvas, -Math.floor(x * canvas.width), -Math.floor(y * canvas.height));
  return [...pixel.getImageData(0, 0, 1, 1).data];
}"""


def unavailable(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(f"The browser tests must run in CI. {reason}", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="package")
def tab():
    """It lives no longer than these tests: Playwright's event loop would disturb others."""
    setting = os.environ.get("ARRANGEMENT_CHROMIUM")
    names = [setting] if setting else ["chromium", "chromium-browser"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable(f"There is no {names[0]}: install Chromium, or set ARRANGEMENT_CHROMIUM.")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is missing: pip install '.[test]'.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)
        opener = chromium.new_context(offline=True, has_touch=True).new_page()
        with opener.expect_popup() as popup:  # it has no toolbar to draw at each change of link
            opener.evaluate("void open('', '', 'popup')")
        yield popup.value
        chromium.close()


def draw_only_a_corner(page):
    """The page keeps its size and its layout, but few of the pixels that nobody sees are made."""
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setVisibleSize", {"width": 64, "height": 64})


class Reader:
    """Someone in front of the page."""

    def __init__(self, page):
        self.page = page

    def sees(self):
        return self.page.evaluate(READ_PAGE)

    def follows(self, **fields):
        return self.follows_each([fields])[0]

    def follows_each(self, links):
        sights = self.page.evaluate(FOLLOW_LINKS, list(map(fragment_of, links)))
        assert not any(seen["linkProblem"] for seen in sights)
        return sights

    def types(self, slider, percentage):
        self.page.fill(f"#weight-{slider}", str(percentage))
        return self.sees()

    def slides(self, slider, percentage):
        self.page.fill(f"#slider-{slider}", str(percentage))
        return self.sees()

    def weights(self):
        """The exact weights of the sliders, which the page's link holds."""
        with self.page.expect_event("framenavigated"):
            self.page.dispatch_event("#title", "input")
        parts = parse_qs(urlsplit(self.page.url).fragment)["w"][0].split(",")
        return [Fraction(int(part), sum(map(int, parts))) for part in parts]

    def opens(self, tab):
        self.page.get_by_role("radio", name=tab).check()

    def spot(self, weights):
        box = self.page.locator("#triangle").bounding_box()
        x, y = in_picture(weights)
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    def drags(self, start, end):
        self.page.mouse.move(*self.spot(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.spot(end), steps=3)
        self.page.mouse.up()
        return self.sees()

    def color_at(self, weights):
        return self.page.evaluate(READ_PIXEL, in_picture(weights))


def fragment_of(fields):
    texts = {
        key: ",".join(map(str, value)) if isinstance(value, tuple | list) else value
        for key, value in fields.items()
    }
    return "#" + urlencode({"v": 1, **texts})


def in_picture(weights):
    right, _, top = (float(weight / sum(weights)) for weight in weights)
    return [right + top / 2, 1 - top]


@pytest.fixture
def visit(tab, tmp_path):
    path, faults = tmp_path / "page.html", []
    watchers = {
        "pageerror": lambda error: faults.append(error.stack),
        "dialog": lambda dialog: (faults.append(dialog.message), dialog.dismiss()),
        "console": lambda message: faults.append(message.text),
        "request": lambda sent: sent.url.startswith(path.as_uri()) or faults.append(sent.url),
    }

    def visit(html, fragment="", width=1280):
        path.write_text(getattr(html, "html", html), encoding="utf-8")
        if tab.viewport_size != (size := {"width": width, "height": 900}):
            tab.set_viewport_size(size)
            draw_only_a_corner(tab)
        if fragment:
            tab.goto("about:blank")  # or the same file would not load again
        tab.goto(path.as_uri() + fragment)
        return Reader(tab)

    for event, watcher in watchers.items():
        tab.on(event, watcher)
    yield visit
    for event, watcher in watchers.items():
        tab.remove_listener(event, watcher)
    assert faults == []
