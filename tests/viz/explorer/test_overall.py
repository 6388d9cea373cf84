"""Who is first over all the weights, beside a map that is only a slice."""

import re

import numpy as np
import pytest

import arrangement as ar
from viz.explorer import contents
from viz.explorer.page import explore

pytestmark = pytest.mark.slow

TABLE = np.random.default_rng(3).integers(1, 100, (40, 5))
NAMES = {"items": [f"i{i}" for i in range(40)], "criteria": list("abcde")}
PROFILE = ar.Profile.from_ratings(TABLE, "max", normalize="none", **NAMES)


def overall(page):
    labels, values = (
        page.locator(f"#overall .{part}").all_inner_texts() for part in ("label", "value")
    )
    return dict(zip(labels, values, strict=True))


def sampled_percentages(scores, is_allowed=lambda weights: True):
    weights = np.random.default_rng(1).dirichlet(np.ones(5), 400_000)
    firsts = (weights @ scores.T).argmax(axis=1)[is_allowed(weights)].ravel()
    return 100 * np.bincount(firsts, minlength=len(scores)) / len(firsts)


def test_the_exact_shares_are_worked_by_hand_and_ignore_the_slice(visit):
    # The largest weight wins, so each criterion's best has a quarter of all the weights.
    table = [*np.eye(4), np.eye(4)[3]]
    profile = ar.Profile.from_ratings(table, "max", items="ABCDE", criteria="abcd")
    reader = visit(explore(profile, weights=(3, 3, 3, 1)))
    quarters = dict.fromkeys(["A", "B", "C", "D and E (tied)"], "25%")
    assert reader.sees()["leaderShares"] == ["33.3%"] * 3 and overall(reader.page) == quarters
    assert reader.page.inner_text("#detail-title").endswith("as a share of this slice")
    assert "each is for the whole range" in reader.page.inner_text("#weights-card")
    assert "hold only while the other sliders stay" in reader.page.inner_text("#slice")
    assert reader.page.inner_text("#overall-basis") == (
        "With all 4 sliders free, 5 items can come first. These shares are exact."
    )
    assert reader.slides(3, 90)["leaders"] == ["D and E (tied)"]
    for link in {"v": 1, "w": (1, 2, 3)}, {"v": 2, "w": (1, 2, 3, 4), "axes": (4, 1, 2)}:
        reader.follows(**link)
        assert overall(reader.page) == quarters
    reader.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert reader.page.is_visible("#overall-card") and overall(reader.page) == quarters


@pytest.mark.parametrize("is_exact", [True, False])
def test_the_shares_keep_to_the_constraints_and_an_estimate_says_so(visit, monkeypatch, is_exact):
    if not is_exact:
        monkeypatch.setattr(contents, "WINNERS_SECONDS", 0)
    page = visit(explore(PROFILE, within="e >= d")).page
    expected = sampled_percentages(TABLE, lambda weights: weights[:, 4] >= weights[:, 3])
    shown = overall(page)
    assert page.inner_text("#overall-title").endswith("over all the allowed weights")
    assert ("An estimate from 40,000" in page.inner_text("#overall-basis")) != is_exact
    assert all(text[0].isdigit() == is_exact for text in shown.values())
    for row in np.argsort(-expected)[:4]:
        share = float(re.search(r"[\d.]+", shown[f"i{row}"])[0])
        assert share == pytest.approx(expected[row], abs=0.4 if is_exact else 1.2)


def test_a_map_of_all_the_weights_needs_no_second_list(visit):
    for within, table in [(None, TABLE[:5, :3]), ("w[0] = w[1]", TABLE[:5, :4])]:
        page = visit(explore(table, within=within)).page
        assert page.is_hidden("#overall-card") and "slice" not in page.inner_text("main")


@pytest.mark.parametrize("normalize", ["log", "rrf"])
def test_the_page_shows_the_scores_of_a_geometric_mean_and_of_fused_ranks(visit, normalize):
    ranks = 1 + (TABLE[:, None] < TABLE).sum(axis=1)
    scores = np.log(TABLE) if normalize == "log" else 1 / (60 + ranks)
    reader = visit(explore(ar.Profile.from_ratings(TABLE, "max", normalize=normalize, **NAMES)))
    weights = np.array([31, 7, 11, 23, 28])
    seen, sums = reader.follows(v=2, w=weights.tolist()), scores @ weights / 100
    assert seen["order"] == [f"i{row}" for row in np.argsort(-sums)]
    assert seen["scores"] == pytest.approx(np.sort(sums)[::-1], abs=np.ptp(scores) / 200)
    assert "whole range" not in reader.page.inner_text("#weights-card")
    expected = sampled_percentages(scores)
    name, share = next(iter(overall(reader.page).items()))
    assert name == f"i{expected.argmax()}"
    assert float(share[:-1]) == pytest.approx(expected.max(), abs=0.4)
