from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from arrangement import InputError
from arrangement.geometry.linear_algebra import absolute_determinant
from arrangement.support import exact


@pytest.mark.parametrize(
    "value", [0.1, np.float32(0.1), np.float64(0.1), "0.1", "1/10", Decimal("0.10"), "1e-1"]
)
def test_a_float_means_its_shortest_decimal(value):
    assert exact.ratio(value) == (1, 10)


@pytest.mark.parametrize("value", [np.nan, np.inf, "x", "1/0", None, 1j, "1e999999999", "sNaN"])
def test_what_is_no_finite_number_is_refused(value):
    with pytest.raises(InputError):
        exact.ratio(value)


@given(
    st.lists(
        st.floats(allow_nan=False, allow_infinity=False) | st.integers() | st.decimals(-1, 10**40),
        min_size=1,
    )
)
def test_the_fast_common_denominator_rounds_nothing(values):
    numerators, denominator = exact.decimal_numerators(values)
    assert [Fraction(top, denominator) for top in numerators] == [Fraction(str(v)) for v in values]


def test_fractions_of_any_length_print():
    assert exact.fraction_text(Fraction(1, 10**5000)) == "1/1" + "0" * 5000


@given(st.sampled_from([2**20, 2**27, 2**30, 2**52, 2**61, 10**40]), st.data())
def test_fraction_ranks_tell_apart_what_floats_cannot(size, data):
    near = st.integers(-3, 3)
    pairs = data.draw(st.lists(st.tuples(near, near), min_size=1, max_size=20))
    top, bottom = [size - 9 + a for a, _ in pairs], [size + b for _, b in pairs]
    values = list(map(Fraction, top, bottom))
    ranks = exact.fraction_ranks(exact.integer_array(top), exact.integer_array(bottom))
    assert ranks.tolist() == [sorted(set(values)).index(value) for value in values]


@pytest.mark.parametrize("power", [30, 31, 32, 61, 62, 63])
def test_products_never_overflow(power):
    x = 2**power - 1
    row = exact.integer_array([[x, x, x]])
    assert exact.product(row, row.T).item() == exact.row_dots(row, row).item() == 3 * x * x
    assert exact.scaled(row, [x, 1, x]).sum() == 2 * x * x + x


def test_quotients_are_correctly_rounded_past_53_bits():
    top, bottom = 2**53 + 1, 2**53 + 3
    assert exact.quotients(np.array([top]), np.array([bottom])) == top / bottom


@pytest.mark.parametrize("count", [10, 500])
def test_distinct_rows_are_numbered_by_first_occurrence(count):
    rows = np.random.default_rng(0).integers(3, size=(count, 2))
    seen = list(dict.fromkeys(map(tuple, rows.tolist())))
    first, numbers = exact.distinct_rows(rows)
    assert list(map(tuple, rows[first].tolist())) == seen
    assert numbers.tolist() == [seen.index(tuple(row)) for row in rows.tolist()]


@given(st.integers(2, 6), st.integers(0, 1000))
def test_volume_is_the_absolute_determinant(size, seed):
    matrix = np.random.default_rng(seed).integers(-2, 3, (size, size))
    assert absolute_determinant(matrix.tolist()) == round(abs(np.linalg.det(matrix)))


def test_square_root_of_a_fraction_below_the_floats():
    assert exact.square_root(Fraction(4, 10**600)) == pytest.approx(2e-300, rel=1e-15, abs=0)
