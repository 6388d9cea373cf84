"""Values, scores, reasons and chances; and what the reader takes away."""

import csv
import re
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import arrangement as ar
from arrangement.analysis.uncertainty.values import stated_score_draws
from viz.explorer import payload
from viz.explorer.page import explore

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[3] / "examples"
TRIAL = ar.read(EXAMPLES / "data" / "benefit_risk.csv", lower="nausea,serious")
ANNE = ar.read(EXAMPLES / "anne.csv")
TABLE = [[12, 300], [9, 120], [4, 40]]
RECORD_CANVAS_TEXT = """() => {
  const { prototype } = CanvasRenderingContext2D;
  const { fillText } = prototype;
  window.written = "";
  prototype.fillText = function (text, ...rest) {
    window.written += ` ${text}`;
    fillText.call(this, text, ...rest);
  };
}"""


def crowd(items, criteria):
    table = np.random.default_rng(0).integers(0, 100, (items, criteria))
    return ar.Profile.from_ratings(table, items=[f"Treatment number {i}" for i in range(items)])


def cells(page, table):
    rows = page.locator(f"{table} tbody tr").all()
    return [row.locator("th, td").all_inner_texts() for row in rows]


def test_values_have_their_units_and_criteria_their_directions(visit, tmp_path):
    path = tmp_path / "drugs.csv"
    path.write_text("drug,life (months),cost (USD),harm\nA,12,300,5%\nB,9.5,120,2%\nC,4,40,9%\n")
    page = visit(explore(ar.read(path, lower="cost,harm"))).page
    assert cells(page, "#values")[0] == ["1. B", "9.5 months", "120 USD", "2%"]
    terms = page.locator(".about .quiet").all_inner_texts()
    assert terms[0] == "higher is better; 4 to 12 months"
    assert terms[2] == "lower is better; 2% to 9%"


def test_a_patient_sees_rates_and_the_handout_has_the_method_in_small_print(visit):
    reader = visit(explore(TRIAL))
    page = reader.page
    assert cells(page, "#values")[0][2:] == ["17.5% (21/120)", "0.833% (1/120)"]
    assert "lower is better; 0.833% to 3.75%" in page.inner_text("#weights")
    assert not re.search("Beta|min-max", page.inner_text("body"))
    assert page.locator(".letter").all_inner_texts()[:2] == ["#1", "#2"]  # not Drugs A and B
    seen = reader.follows(v=2, view="path", route="shortest", w=(3, 1, 6), **{"from": (8, 1, 1)})
    assert seen["findings"][0] == "First place: Drug A → Drug C."
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert "start: relief 80%, nausea 10% and serious events 10%." in page.inner_text("#detail")
    small_print = page.inner_text("footer")
    assert "Data: benefit_risk.csv" in small_print and str(EXAMPLES) not in page.content()
    assert "Beta" in small_print and "min-max" in small_print


@pytest.mark.parametrize(
    ("profile", "scores", "better"),
    [
        (ar.Profile.from_ratings(TABLE, ["max", "min"]), [75, 64.2, 25], "higher"),
        (ar.Profile.from_ratings(TABLE, "max", normalize="none"), [84, 37, 13], "higher"),
        (ar.Profile.from_ratings(TABLE, "max", normalize="rank"), [1, 2, 3], "lower"),
        (ar.Profile.from_ratings(TABLE, "min"), [0, 54.6, 100], "lower"),
        (ar.Profile.from_ratings(TABLE, "max", normalize="max"), [100, 66.3, 28.3], "higher"),
        (ar.Profile.from_ranks([[1, 3], [2, 1], [3, 2]]), [1.5, 1.75, 2.75], "lower"),
    ],
)
def test_scores_run_the_way_the_criteria_do(visit, profile, scores, better):
    reader = visit(explore(profile, weights=(3, 1)))
    assert reader.sees()["scores"] == scores
    assert reader.page.inner_text("#score-words").startswith(f"Score: {better} is better")


def test_scores_and_reasons_are_pythons(visit):
    weights = np.array([5, 3, 2]) / 10
    reader = visit(explore(TRIAL, weights=(5, 3, 2)))
    scores = sorted(100 * (1 - float(score)) for score in TRIAL.scores((5, 3, 2)))[::-1]
    assert reader.sees()["scores"] == pytest.approx(scores, abs=0.051)
    order, values = TRIAL.order((5, 3, 2)), np.array(TRIAL.values, float)
    assert reader.page.inner_text("#reason").startswith(f"{order[0]} is ahead of {order[1]} by")
    reader.page.select_option("#why", label=order[3])
    reader.page.select_option("#against", label=order[1])
    assert reader.page.inner_text("#reason").startswith(f"{order[1]} is ahead of {order[3]} by")
    leads = 100 * weights * (values[TRIAL.index(order[3])] - values[TRIAL.index(order[1])])
    shown = [float(row[3].replace("−", "-")) for row in cells(reader.page, "#reasons")]
    assert shown == pytest.approx(leads, abs=0.051)


def test_the_chance_of_being_first_is_an_estimate_from_pythons_draws(visit):
    reader, draws = visit(explore(TRIAL)), stated_score_draws(TRIAL, payload.MOST_DRAWS)
    for weights in [(1, 1, 1), (7, 1, 2)]:
        reader.follows(w=weights)
        wins = np.bincount((draws @ weights).argmin(axis=1), minlength=4) / len(draws)
        shown = re.findall(r"(.+)\nabout (\d+)%", reader.page.inner_text("#chances"))
        expected = {item: 100 * share for item, share in zip(TRIAL.items, wins) if share >= 0.01}
        assert {item: int(share) for item, share in shown} == pytest.approx(expected, abs=0.52)
    assert reader.page.inner_text("#chances-basis").startswith("An estimate from 10,000 random")
    assert visit(explore(ANNE)).page.is_hidden("#chances-card")


def test_uncertainty_that_cannot_be_drawn_is_said_to_be_left_out(monkeypatch):
    ranked = ar.read(TRIAL.source, lower="nausea,serious", normalize="rank")
    warning, cause = explore(ranked).notes
    assert "does not say how sure" in warning and "no scale for uncertain values" in cause
    monkeypatch.setattr(payload, "MOST_VALUES", 4_400)
    assert explore(TRIAL).notes == (warning, "A page holds draws of up to 11 values.")


def test_a_link_holds_all_that_was_chosen_and_reset_undoes_it(visit):
    reader = visit(explore(crowd(6, 5), title="Options"))
    page, fresh = reader.page, reader.sees()
    reader.types(4, 37)
    page.select_option("#axis-2", "3")
    page.select_option("#against", "2")
    reader.opens("Path")
    page.select_option("#route-kind", "safest")
    reader.drags((1, 1, 1), (8, 1, 1))
    page.fill("#title", "For <b>Anne</b> & co, 50%")
    page.evaluate("() => { navigator.clipboard.writeText = (text) => { window.copied = text } }")
    before = page.inner_text("main")
    page.click("#copy-link")
    link = page.evaluate("copied")
    page.goto("about:blank")
    page.goto(link)
    assert (page.inner_text("main"), page.title()) == (before, "For <b>Anne</b> & co, 50%")
    page.click("#reset")
    assert reader.sees() == fresh


def test_links_of_version_1_give_the_first_triangles_weights(visit):
    profile = crowd(6, 5)
    page = explore(profile, slice=ar.Slice([4, 0, 2], (1, 1, 1, 3, 4)))
    reader = visit(page, "#v=1&w=3,2,1&title=no&axes=1,2,3")
    assert reader.sees()["weights"] == ["20", "10", "10", "30", "30"]
    assert reader.page.is_checked("[value=rankings]")
    assert reader.page.title() == "What matters most?"


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path()


def test_the_saved_table_has_every_item_and_no_formula(visit):
    names = ["=1+1", '@a, "b"', "-2+3", *(f"é{i}" for i in range(247))]
    table = np.column_stack([np.arange(250) - 5, np.arange(250) ** 2])
    profile = ar.Profile.from_ratings(table, "min", items=names, criteria=["+x", "y"])
    with saved(visit(explore(profile)).page, "#save-table").open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    assert header[3].startswith("'+x (weight 50%; lower is better")
    assert [row[1] for row in rows] == [*(f"'{name}" for name in names[:3]), *names[3:]]
    assert rows[0] == ["1", "'=1+1", "0", "-5", "0"]
    scores = [100 * float(score) for score in profile.scores((1, 1))]
    assert [float(row[2]) for row in rows] == pytest.approx(scores)


def test_the_saved_map_has_the_maps_colours(visit):
    reader = visit(explore(ANNE))
    picture = Image.open(saved(reader.page, "#save-map"))
    counts = {color: count for count, color in picture.convert("RGBA").getcolors(1 << 20)}
    for weights in [(8, 1, 0.5), (1, 8, 0.5), (1, 1, 18)]:
        assert counts[tuple(reader.color_at(weights))] > 10_000


@pytest.mark.parametrize("width", [1280, 360])
def test_assumptions_stand_above_the_winner_on_the_screen_and_on_paper(visit, width):
    profile = ar.Profile.from_ratings(TABLE, criteria=["<img src=x> cost", "b"])
    page = visit(explore(profile), width=width).page
    for event in "afterprint", "beforeprint":
        page.evaluate(f"dispatchEvent(new Event('{event}'))")
        assert page.locator("#assumptions p").all_inner_texts() == [
            "Assumed: higher is better for '<img src=x> cost', 'b'.",
            "Check '<img src=x> cost': for a cost, a harm or a time, lower is often better.",
            profile.assumptions[2],
            "If any of this is wrong, ask the page's author for a new one.",
        ]
        box = page.locator("#assumptions").bounding_box()
        winner = page.locator("#glance:visible, #winner:visible").first.bounding_box()
        assert 0 < winner["y"] - box["y"] - box["height"] < 70
    assert "<img src=x>" in page.inner_text("#assumptions") and page.locator("img").count() == 0


def test_the_saved_map_marks_assumptions_under_its_title_only_if_there_are_any(visit):
    def amber_rows(page):
        picture = np.array(Image.open(saved(page, "#save-map")).convert("RGB"))
        return np.flatnonzero((picture == (0xFD, 0xF0, 0xDC)).all(axis=2).mean(axis=1) > 0.5)

    profile = ar.Profile.from_ratings(TABLE)
    page = visit(explore(profile)).page
    page.evaluate(RECORD_CANVAS_TEXT)
    assert 100 < amber_rows(page)[0] < 140
    shown = page.locator("#assumptions p").all_inner_texts()
    assert len(shown) == 3 and " ".join(["What matters most?", *shown]) in page.evaluate("written")
    page = visit(explore(ANNE)).page
    assert page.is_hidden("#assumptions") and len(amber_rows(page)) == 0


@pytest.mark.parametrize("profile", [TRIAL, crowd(140, 3), crowd(12, 20)])
def test_it_prints_on_one_page(visit, profile):
    reader = visit(explore(profile))
    before = reader.sees()
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", reader.page.pdf(format=paper))) == 1
    assert reader.sees() == before
    reader.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert len(reader.sees()["order"]) == min(20, len(profile.items))
    assert reader.page.evaluate("ranking.scrollHeight <= ranking.clientHeight")
    fill = "getComputedStyle(document.querySelector('.fill')).printColorAdjust"
    assert reader.page.evaluate(fill) == "exact"


@pytest.mark.parametrize(
    ("profile", "width", "views"),
    [
        (TRIAL, 1280, ["rankings", "item", "pair", "sensitivity", "path"]),
        (crowd(9, 5), 360, ["winners", "top"]),
    ],
)
def test_axe_finds_no_fault(visit, profile, width, views):
    pytest.importorskip("axe_playwright_python")
    reader = visit(explore(profile), width=width)
    reader.page.evaluate(files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8"))
    for view in views:
        reader.follows(view=view, w=(1, 1, 8))
        faults = reader.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        assert [(fault["id"], fault["nodes"][0]["html"]) for fault in faults] == []
