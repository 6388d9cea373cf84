from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from arrangement.support.text import printable, width_of, wrap
from arrangement.support.words import number

WORDS = st.lists(st.text("ab東,>", min_size=1, max_size=12), min_size=1, max_size=12).map(" ".join)


@given(WORDS, st.integers(2, 30), st.booleans(), st.booleans())
def test_wrapping_keeps_the_text_and_only_a_whole_word_sticks_out(text, width, is_list, split):
    lines = wrap(text, width, is_list=is_list, split_words=split)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert split or " ".join(lines) == text
    assert all(width_of(line) <= width or not (split or " " in line) for line in lines)


def test_wrapping_takes_any_measure():
    assert wrap("mm ii ii mm", 4.5, lambda text: 2 * text.count("m") + text.count("i")) == [
        "mm",
        "ii ii",
        "mm",
    ]


@given(st.text(st.characters(max_codepoint=0x2100)))
def test_printable_text_is_one_line_that_cannot_steer_a_terminal(text):
    shown = printable(text)
    assert len(shown.splitlines()) <= 1 and not set(shown) & set("\x1b\x07\x08\x9b\u202e\u2066")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(1, 3), "0.3333"),
        (9999.96, "10000"),
        (1e-12, "1e-12"),
        (Fraction(10**5000, 3), "3.333e+4999"),
        (float("inf"), "infinite"),
    ],
    ids=range(5),
)
def test_numbers(value, text):
    assert number(value) == text


def test_numpy_numbers_are_written_as_pythons_are():
    given = np.int64(1200), np.int64(10**16), np.float32("nan"), np.float32(0.5)
    assert list(map(number, given)) == ["1,200", "1e+16", "", "0.5"]
