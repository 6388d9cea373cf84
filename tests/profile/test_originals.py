"""What a profile keeps of its input, and tables of Polars and Arrow."""

import pickle
from fractions import Fraction

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.support.facade import internal_of


@given(
    st.lists(st.fractions(-50, 50, max_denominator=9) | st.none(), min_size=1).filter(any),
    st.sampled_from(["min", "max"]),
    st.sampled_from(["minmax", "none", "rank"]),
)
def test_raw_values_survive_direction_and_scaling(cells, direction, scaling):
    profile = ar.Profile.from_ratings({"x": cells}, direction, normalize=scaling, missing="worst")
    assert internal_of(pickle.loads(pickle.dumps(profile))).raw_values(0) == cells


COLUMNS = {"x": [0.1, 0.7, 0.4], "y": [3, 1, 2]}
tables = pytest.mark.parametrize("make", [pl.DataFrame, pa.table, pa.record_batch])


@tables
def test_other_tables_are_taken_like_a_dataframe(make):
    frame = pd.DataFrame(COLUMNS, index=list("ABC"))
    named = make({"name": list("ABC"), **COLUMNS})
    assert ar.Profile.from_ratings(named, {"x": "max", "y": "min"}) == ar.Profile.from_ratings(
        frame, ["max", "min"]
    )
    assert ar.Profile.from_ratings(make(COLUMNS), items=named["name"]).items == ("A", "B", "C")
    assert ar.decompose(named).profile == ar.decompose(frame).profile
    assert ar.Profile.from_ranks(make({"x": [2, None, 1]})).values == ((2,), (3,), (1,))
    orders = {"x": ["A", "B", "C"], "y": ["C", "A", None]}
    assert ar.Profile.from_orders(make(orders)) == ar.Profile.from_orders(orders)


@pytest.mark.parametrize(
    "narrow", [pl.Series([0.1, 0.9], dtype=pl.Float32), pa.array([0.1, 0.9], "float32")]
)
def test_their_float32_is_the_decimal_that_it_prints_as(narrow):
    profile = ar.Profile.from_ranks({"x": narrow, "y": [1, 2]})
    assert profile.values[0][0] == profile.weights(narrow)[0] == Fraction(1, 10)
