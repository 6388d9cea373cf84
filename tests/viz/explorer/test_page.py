"""What explore() takes, refuses and writes. These tests need no browser."""

import json
import re
from base64 import b64decode

import numpy as np
import pytest

import arrangement as ar
from viz.explorer import contents
from viz.explorer.page import explore

ANNE = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
FIVE = ar.Profile.from_ranks(
    np.column_stack([ANNE, np.flipud(ANNE)[:, :2]]), criteria=list("abcde")
)


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*)</script>', page.html)[1])


def test_the_page_holds_just_the_modules_and_exports_that_are_imported():
    """The linter sees one module at a time, so to it every export is in use."""
    encoded = re.findall(r'data:text/javascript;base64,([^"]+)', explore(ANNE).html)
    imported, exported, paths = set(), set(), set()
    for code in (b64decode(text).decode() for text in encoded):
        own_path = code.rpartition("sourceURL=")[2].strip()
        paths.add(own_path)
        exported |= {(own_path, name) for name in re.findall(r"^export \w+ (\w+)", code, re.M)}
        for names, path in re.findall(r'^import {([^}]*)} from "(.*)"', code, re.M):
            imported |= {(path, name) for name in re.findall(r"\w+", names)}
    assert imported == exported
    assert paths == {"scripts/main.js", *(path for path, _ in imported)}


def test_a_table_a_profile_and_a_decomposition_give_one_page():
    d = ar.decompose(ANNE)
    assert explore(ANNE).html == explore(d.profile).html == explore(d).html


@pytest.mark.parametrize("source", [FIVE, ar.decompose(FIVE)])
def test_many_criteria_give_a_slice_whose_fixed_weights_are_named(source):
    assert explore(source).notes[0].endswith("fixed: d 20%, e 20%.")
    page = explore(source, weights=(1, 2, 4, 3, 0))
    assert page.notes[0].endswith("fixed: d 30%, e 0%.")
    assert (data_of(page)["axes"], data_of(page)["start"]) == ([0, 1, 2], list("12430"))


def test_a_slices_current_weights_are_the_start():
    for options in [
        {"slice": ar.Slice(["e", "a", "b"], (1, 2, 3, 1, 5), p1=0.6)},
        {"slice": ar.Slice(["e", "a", "b"], p1=0.6), "weights": (1, 2, 3, 1, 5)},
    ]:
        page = explore(FIVE, **options)
        assert data_of(page)["start"] == ["3", "6", "c", "4", "f"]
        assert page.notes[0].endswith("fixed: c 30%, d 10%.")


def test_a_constraint_on_a_criterion_off_the_map_is_not_called_idle():
    assert explore(FIVE, within="e <= 0.3").notes[1:] == (
        "The map covers only the weights with e <= 0.3.",
    )


def test_top_opens_on_its_map_and_keeps_the_others():
    data = data_of(explore(ANNE, top=4))
    assert (data["view"], data["k"]) == ("top", 4)
    assert [top["k"] for top in data["tops"]] == [1, 2, 3, 4]
    assert len(data["full"]["starts"]) == 7 + 1


def test_the_full_map_gives_way_just_past_the_limit(monkeypatch):
    monkeypatch.setattr(contents, "MAX_REGIONS", 7)
    assert explore(ANNE).notes == ()
    monkeypatch.setattr(contents, "MAX_REGIONS", 6)
    page = explore(ar.decompose(ANNE))
    assert data_of(page)["full"] is None
    assert "only up to 6 rankings" in page.notes[0]
    with pytest.raises(ar.TooLargeError, match=r"top 5 has more regions than the 6 .* smaller k"):
        explore(ar.decompose_top(ANNE, 5, ordered=True))
    monkeypatch.setattr(contents, "MAX_ITEMS", 4)
    with pytest.raises(ar.TooLargeError, match="up to 4 items, and there are 5"):
        explore(ANNE)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([[1], [2]], {}, "One criterion gives one ranking"),
        (ANNE, {"within": "w[0] = 2 * w[1] = w[2]"}, "give one ranking"),
        (ar.estimate(ANNE, prior=[[6, 4, 2], [1, 1, 8]]), {}, "kind 'estimate'"),
        (FIVE, {"slice": ar.Slice(list("abcd"))}, "three varying criteria, not 4"),
        (FIVE, {"weights": (0, 0, 0, 1, 1)}, "would vary a, b, c .* no room"),
        (ar.estimate(ANNE, samples=10), {}, "kind 'estimate'"),
        (ar.decompose_item(ANNE, 0), {}, "kind 'item'"),
        (ar.decompose_nonlinear(ANNE, {2: ar.sigmoid()}), {}, "kind 'nonlinear'"),
        (ar.decompose(ANNE), {"within": "w[0] <= 0.5"}, "its own weights"),
        (ANNE, {"weights": (1, 0, 0), "within": "w[0] <= 0.5"}, "break the constraint"),
        (ANNE, {"weights": (1, 2)}, "Expected 3 weights"),
        (ANNE, {"top": 0}, "top must be a whole number"),
    ],
)
def test_what_cannot_be_shown_is_refused_by_name(source, options, cause):
    with pytest.raises(ar.ArrangementError, match=cause):
        explore(source, **options)


def test_saving_spares_the_input(tmp_path):
    source = tmp_path / "ranks.csv"
    source.write_text("item,a,b,c\nx,1,2,1\ny,2,1,2\n")
    page = explore(ar.read(source))
    with pytest.raises(ar.InputError, match="is the input file"):
        page.save(source)
    page.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text(encoding="utf-8") == page.html
