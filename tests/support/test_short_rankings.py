from hypothesis import given
from hypothesis import strategies as st

from arrangement.support.short_rankings import Ranked, short_rankings

NAMES = [f"item-{k}" for k in range(30)]


def shortened(orders, width, **options):
    return short_rankings(list(map(Ranked.without_ties, orders)), width, **options)


def swapped(places):
    order = list(NAMES)
    for k in places:
        order[k : k + 2] = order[k + 1], order[k]
    return order


def claims(text):
    """The name that a text gives for each place that it shows."""
    found, place = {}, 0
    for word in text.split():
        if word.startswith("#"):
            place = int(word[1:]) - 1
        elif word not in (">", "…"):
            found[place] = word
            place += 1
    return found


@given(st.lists(st.lists(st.integers(0, 28), max_size=4), min_size=1, max_size=5))
def test_each_text_is_true_of_its_own_ranking_alone(swaps):
    rankings = [swapped(places) for places in swaps]
    texts = shortened(rankings, 70)
    assert max(map(len, texts)) <= 70
    for text, own in zip(texts + shortened(rankings, 5, can_wrap=True), rankings * 2):
        assert text.startswith(own[0])
        for other in rankings:
            assert all(other[k] == name for k, name in claims(text).items()) == (other == own)


def test_names_stay_whole_however_narrow():
    texts = shortened([swapped([]), swapped([20])], 5)
    assert texts == ["item-0 … #21 item-20 …", "item-0 … #21 item-21 …"]


def test_what_fits_is_left_alone():
    assert shortened(["AB", "BA", ""], 5) == ["A > B", "B > A", ""]


def test_names_that_share_a_place():
    assert short_rankings([Ranked("ABC", [1, 1, 3])], 20) == ["A = B > C"]
