"""Real drags, clicks and keys."""

from fractions import Fraction
from itertools import product

import pytest

import arrangement as ar
from viz.explorer.page import explore

pytestmark = pytest.mark.slow

ANNE = ar.Profile.from_ranks(
    [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]],
    items=["T1", "T2", "T3", "T4", "T5"],
    criteria=["complexity", "effectiveness", "quality of life"],
)
PAGE = explore(ANNE, weights=(6, 4, 2))


def test_dragging_moves_the_weights_and_the_ranking(visit):
    reader = visit(PAGE)
    assert reader.sees()["share"] == "20% of the map gives this ranking (patch B)."
    seen = reader.drags((6, 4, 2), (1, 2, 7))
    assert list(map(float, seen["weights"])) == pytest.approx([10, 20, 70], abs=0.3)
    assert seen["order"] == ["T1", "T5", "T2", "T3", "T4"]
    assert reader.drags((1, 2, 7), (12, -1, -1))["weights"] == ["100", "0", "0"]


def test_a_tie_is_named_with_the_ways_to_settle_it(visit):
    reader = visit(PAGE)
    seen = reader.follows(w=(1, 1, 0))
    assert reader.page.inner_text("#ties") == "T2 and T3 tie for position 2."
    assert seen["next"] == ["T2 › T3", "T3 › T2"]
    assert seen["nextNotes"] == [f"That ranking has {share}% of the map." for share in (20, 16)]
    reader.page.get_by_role("button", name="T3 › T2 That ranking").click()
    assert reader.sees()["order"] == ["T1", "T3", "T2", "T4", "T5"]


def test_hovering_lights_up_both_the_region_and_its_bar(visit):
    reader = visit(PAGE)
    page = reader.page
    page.mouse.move(*reader.spot((1, 1, 18)))
    assert page.inner_text("#detail .lettered.lit .label") == "T5 › T1 › T2 › T3 › T4"
    assert page.inner_text("#tooltip").startswith("4% of the map")
    outline = page.get_attribute("#highlight", "d")
    page.hover("h1")
    assert page.get_attribute("#highlight", "d") == ""
    page.hover("#detail .row:last-child")
    assert page.get_attribute("#highlight", "d") == outline != ""
    page.click("#detail .row:last-child")
    assert reader.sees()["order"][0] == "T5"


def test_the_keyboard_alone_is_enough(visit):
    reader = visit(explore(ANNE, weights=(50, 30, 20)))

    def press(*keys):
        for key in keys:
            reader.page.keyboard.press(key)
        return reader.sees()

    reader.page.focus("#tabs :checked")
    assert press("Tab", "ArrowUp")["weights"] == ["49", "29", "22"]
    assert press("ArrowRight", "Shift+ArrowLeft")["weights"] == ["50.8", "27.2", "22"]
    reader.page.focus("#print")
    assert press("Tab", "End")["weights"] == ["100", "0", "0"]
    assert press("Home")["weights"] == ["0", "55.3", "44.7"]  # the others' ratio is remembered
    assert press("ArrowRight", "ArrowRight", "Shift+ArrowLeft")["weights"][0] == "1.9"
    change = press(*["Tab"] * 10)["next"][0]
    riser, passed = change.split(" passes ")
    order = press("Enter")["order"]
    assert order.index(riser) + 1 == order.index(passed)
    assert reader.page.evaluate("document.activeElement.parentElement.id") == "next"
    reader.page.focus("#tabs :checked")
    assert press("ArrowRight")["labels"] == ["T1, T2, T3", "T1, T2, T5"]


def test_menus_choose_k_an_item_and_a_pair(visit):
    reader = visit(PAGE)
    reader.opens("Top few")
    reader.page.select_option("#k", "1")
    assert reader.sees()["values"] == ["96%", "4%"]
    assert reader.sees()["winners"] == ["T5 would come first"]
    reader.opens("One item")
    reader.page.select_option("#item", label="T3")
    assert reader.sees()["values"] == ["25%", "45%", "30%"]
    reader.opens("A pair")
    reader.page.select_option("#first", label="T3")
    assert reader.sees()["values"] == ["25%", "75%"]
    assert reader.color_at((1, 8, 1)) != reader.color_at((8, 1, 1))


def test_sensitivity_is_darker_away_from_borders_but_not_from_the_rim(visit):
    reader = visit(PAGE)
    reader.opens("Sensitivity")
    near_border, between, at_rim = (sum(reader.color_at((85 - q, 15, q))) for q in (19, 10, 1))
    assert near_border > between > at_rim


def test_two_points_give_a_path_to_step_along(visit):
    reader = visit(PAGE)
    page = reader.page
    reader.opens("Path")
    page.mouse.click(*reader.spot((1, 0.5, 9)))
    reader.drags((6, 4, 2), (8, 1, 1))
    steps = page.locator("#detail .change").all_inner_texts()
    assert steps == ["Start", *(f"T5 passes T{i}" for i in (4, 3, 2, 1))]
    assert page.inner_text("#detail .finding") == "First place: T1 → T5."
    page.get_by_role("button", name="To the start").click()
    for place in (4, 3, 2, 1):
        assert reader.sees()["order"].index("T5") == place
        page.get_by_role("button", name="Next", exact=True).click()
    assert page.inner_text("#ranking-title") == "Ranking after step 4"
    page.get_by_role("button", name="Start from here").click()
    assert "does not change" in page.inner_text("#detail")


def test_the_url_keeps_the_state(visit):
    reader = visit(PAGE)
    reader.follows(w=("1/3", 0.5, 2))
    reader.page.check("#keep-1")
    reader.opens("One item")
    reader.page.select_option("#item", label="T3")
    reader.page.wait_for_url(lambda url: url.endswith("#v=2&view=item&w=2,3,12&item=T3&keep=2"))
    before = reader.sees()
    reader.page.reload()
    assert reader.sees() == before


def test_a_mangled_url_is_explained_and_the_rest_is_used(visit):
    reader = visit(PAGE, "#v=1&view=constructor&w=0,0,1&k=4&item=%E0%A4&step=-1&from=1,2")
    problem = reader.page.inner_text("#link-problem")
    for part in ("no view “constructor”", "no top 4", "no item", "no step -1", "3 weights"):
        assert part in problem
    assert reader.sees()["order"][0] == "T5"
    reader.page.goto(reader.page.url.partition("#")[0] + "#v=3&w=0,0,1")
    reader.page.get_by_text("is for a newer page").wait_for()
    assert reader.sees()["weights"] == ["50", "33.3", "16.7"]


def test_bad_weights_are_explained_and_change_nothing(visit):
    reader = visit(PAGE)
    order = reader.types(0, 100)["order"]
    for text in ("", "x", "-1", "1/0", "101", "1,000", "1e9999"):
        assert reader.types(0, text)["order"] == order
        assert "complexity must be a number" in reader.page.inner_text("#weights-problem")
    assert reader.types(0, "12,5")["weights"] == ["12,5", "58.3", "29.2"]
    assert reader.page.is_hidden("#weights-problem")


def test_constraints_are_shown_and_kept(visit):
    reader = visit(explore(ANNE, within=["complexity <= 1/7"]))
    assert "complexity <= 1/7" in reader.page.inner_text("#notes")
    assert Fraction(reader.sees()["weights"][0]) < Fraction(100, 7)
    assert 13 < Fraction(reader.drags((1, 5, 5), (8, 1, 1))["weights"][0]) <= Fraction(100, 7)
    assert reader.slides(0, 90)["weights"][0] == "14.2"
    reader.types(0, "100/7")
    assert reader.page.is_hidden("#weights-problem")
    reader.types(0, "100.0000000000000000001/7")
    assert "Keep to complexity <= 1/7" in reader.page.inner_text("#weights-problem")


def test_names_are_text_and_fit_a_phone(visit):
    names = [
        "</script><img src=x onerror=alert(1)>",
        "<!--<script>",
        "替莫唑胺",
        "$style " + "W" * 90,
    ]
    table = [[1, 2, 4], [2, 4, 1], [3, 1, 3], [4, 3, 2]]
    profile = ar.Profile.from_ranks(table, items=names, criteria=names[1:])
    reader = visit(explore(profile, title=names[0]), width=340)
    assert reader.page.title() == reader.page.inner_text("h1") == names[0]
    reader.page.locator("#triangle").scroll_into_view_if_needed()
    reader.page.touchscreen.tap(*reader.spot((18, 1, 1)))
    assert reader.sees()["order"] == names
    for tab in reader.page.get_by_role("radio").all():
        tab.tap()
        assert reader.page.evaluate("document.documentElement.scrollWidth") == 340
    assert reader.page.locator("img").count() == 0


def test_the_sliders_and_the_map_are_seen_together(visit):
    page = visit(PAGE, width=390).page
    slider, triangle = (page.locator(name).bounding_box() for name in ("#slider-0", "#triangle"))
    assert 0 < triangle["y"] + triangle["height"] - slider["y"] < 650
    page = visit(explore([range(6), range(6, 0, -1)])).page
    page.set_viewport_size({"width": 1366, "height": 600})
    assert page.evaluate("weights.scrollHeight <= weights.clientHeight")


def test_no_pin_covers_a_name(visit):
    reader = visit(PAGE)
    reader.follows(view="path", w=(1, 1, 18), **{"from": (3, 3, 4)})
    names = [label.bounding_box() for label in reader.page.locator("#labels span").all()]
    pins = [pin.bounding_box() for pin in reader.page.locator(".pin:visible").all()]
    assert len(names) == len(pins) == 2
    for name, pin in product(names, pins):
        assert name["y"] >= pin["y"] + pin["height"] or pin["y"] >= name["y"] + name["height"]


def test_a_notebook_shows_the_same_view_without_a_url(visit):
    page = visit(f"<!doctype html><meta charset=utf-8>{PAGE._repr_html_()}").page
    frame = page.frames[1]
    frame.fill("#weight-2", "99")
    frame.evaluate("new Promise((done) => setTimeout(done, 200))")  # after the URL's own timer
    assert frame.inner_text("#ranking li .name") == "T5"
    assert "#" not in page.url


def test_one_item_works_in_every_view(visit):
    reader = visit(explore([[1, 2, 3]]))
    for tab in reader.page.get_by_role("radio").all():
        tab.check()
        assert reader.sees()["share"].startswith("100% of the map")


def test_the_page_runs_no_inline_script_and_no_other_file(tab, tmp_path):
    (tmp_path / "other.js").write_text("document.title = 'changed'")
    added = "<script>document.title = 'changed'</script><script src='other.js'></script></body>"
    path = tmp_path / "added.html"
    path.write_text(PAGE.html.replace("</body>", added), encoding="utf-8")
    tab.goto(path.as_uri())
    assert tab.title() == "What matters most?"
    assert tab.inner_text("#summary") == "5 items and 7 possible rankings"
