import contextlib
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import arrangement as ar
from arrangement.weights.statements import parse_constraint
from tests.cases import ANNE

CRITERIA = ["cost", "cost (net)", "quality of life"]


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("cost <= 0.3", [(F(-7, 10), F(3, 10), F(3, 10))]),
        ("30% ≥ COST", [(F(-7, 10), F(3, 10), F(3, 10))]),
        ("quality of life >= 2 * cost", [(-2, 0, 1)]),
        ("'quality of life' > 2cost", [(-2, 0, 1)]),
        ("cost (net) >= (cost - w[quality of life]) / 2", [(F(-1, 2), 1, F(1, 2))]),
        ("-cost < cost (net) * 3 <= 1", [(1, 3, 0), (1, -2, 1)]),
    ],
)
def test_forms(text, forms):
    assert parse_constraint(text, CRITERIA) == forms


def test_a_part_of_a_name_will_do_if_it_fits_one_criterion():
    criteria = ["price (EUR)", "cost", "cost of living 2021"]
    assert parse_constraint("Price >= 2 * cost", criteria) == [(1, -2, 0)]
    assert parse_constraint("cost of living >= pri", criteria) == [(-1, 0, 1)]
    for part in ("cos", "p", "w[21]", "rice"):
        with pytest.raises(ar.InputError, match="more than one" if part == "cos" else "no crit"):
            parse_constraint(f"{part} >= 0.3", criteria)


@pytest.mark.parametrize(
    ("within", "message"),
    [
        (["life <= 0.2", "life >= 0.3"], "No weights meet"),
        (["1 <= 0"], "No weights meet"),
        (["life <= 0.2", "life >= 0.2"], "flat"),
        (["life <= 0"], "flat"),
        (["life = 0.2"], "flat"),
        (["lfie <= 0.2"], "Did you mean 'life'"),
        (["life * life <= 0.2"], "not linear"),
        (["life / 0 <= 0.2"], "zero"),
        (["life"], "Cannot read"),
        (["life ** 2 <= 1"], "Cannot read"),
        (["print('x') <= 1"], "no criterion 'print'"),
        (["(" * 900 + "life" + ")" * 900 + " <= 1"], "Cannot read"),
        ([lambda w: True], "is text"),
        (3, "takes a list"),
    ],
)
def test_bad_constraints(within, message):
    with pytest.raises(ar.InputError, match=message):
        ar.decompose(ANNE, within=within)


def test_a_constraint_that_always_holds_changes_nothing():
    assert len(ar.decompose(ANNE, within=["life <= 1", "1 <= 1", "life <= life"])) == 7


def test_weights_outside_the_set_name_the_constraint():
    with pytest.raises(ar.InputError, match=r"life <= 0\.3"):
        ar.decompose(ANNE, within="life <= 0.3").at((1, 1, 1))


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*CRITERIA, *"()+-*/<>=%.e10 '[", "<=", "w["]) | st.text(max_size=2))
)
def test_any_text_gives_forms_or_our_error(parts):
    with contextlib.suppress(ar.InputError):
        assert all(len(form) == 3 for form in parse_constraint("".join(parts), CRITERIA))


@pytest.mark.parametrize(
    ("within", "start"),
    [
        ("life <= 30", "The constraint 'life <= 30' excludes no weights"),
        ("life >= 0", "The constraint"),
        ("0.1 <= life <= 30", "Part of the constraint"),
        ("0 <= life <= 30%", None),
        ("life <= 0.99", None),
    ],
)
def test_a_constraint_that_excludes_nothing_gets_a_note(within, start):
    for result in (ar.decompose(ANNE, within=within), ar.measures(ANNE, within=within)):
        assert [note.startswith(start) for note in result.notes] == ([True] if start else [])
