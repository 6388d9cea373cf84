"""The geometric mean and reciprocal rank fusion, against their definitions."""

import json
import math
import pickle
from decimal import Context
from fractions import Fraction as F
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import arrangement as ar
from arrangement.cli.main import main
from arrangement.profile import raw_values
from tests import reference

OBJECTIVES, SIGNS = ["max", "min", "max"], (1, -1, 1)
TABLE = [[8, 900, 3], [5, 100, 2], [7, 300, 1.5], [1, 300, 40], [7, 250, 2]]
CSV = "name,effect,cost,ease\nA,8,900,3\nB,5,100,2\nC,7,300,1.5\nD,1,300,40\nE,7,250,2\n"
WEIGHTS = [w for w in product(range(4), repeat=3) if any(w)]


def positions_of(worths):
    return tuple(1 + sum(other > own for other in worths) for own in worths)


def powers(table, weights):
    """A power of each geometric mean, which is exact for whole weights."""
    return [
        math.prod(F(str(x)) ** (sign * w) for x, sign, w in zip(row, SIGNS, weights))
        for row in table
    ]


def reciprocal_ranks(table):
    def share(value, sign, column):
        if value is None:
            return 0
        return F(1, 61 + sum(x is not None and sign * x > sign * value for x in column))

    return [[share(*cell) for cell in zip(row, SIGNS, zip(*table))] for row in table]


def rows_of(values):
    return st.lists(st.lists(values, min_size=3, max_size=3), min_size=2, max_size=7)


@pytest.mark.slow
@given(rows_of(st.sampled_from([1, 2, 3, 4, 6, 8, 9, 12, 0.5, 0.25, 1.5, 1009, 2018, 999.983])))
def test_logarithms_rank_and_tie_as_the_geometric_mean(table):
    profile = ar.Profile.from_ratings(table, OBJECTIVES, normalize="log")
    for weights in WEIGHTS:
        assert profile.positions(weights) == positions_of(powers(table, weights))
    assert raw_values(profile, 1) == [F(str(row[1])) for row in table]


@given(st.lists(st.integers(1, 999), min_size=4, max_size=4), st.integers(-9, 9))
def test_equal_products_of_six_digits_tie(factors, exponent):
    a, b, c, d = factors
    unit = F(10) ** exponent
    table = [[a * b * unit, c * d], [a * c * unit, b * d], [unit / 7, F(1, 7)]]
    assert ar.Profile.from_ratings(table, "max", normalize="log").ties((1, 1)) == ((0, 1),)


def test_a_tie_among_long_values_can_be_lost_in_the_last_decimal():
    gaps = set()
    for a, b, c, d in combinations([1009, 1013, 1019, 1021, 1031, 2003, 3001], 4):
        table = [[a * b, c * d], [a * c, b * d], [1, 1]]
        first, second, _ = ar.Profile.from_ratings(table, "max", normalize="log").scores((1, 1))
        gaps.add(abs(first - second))
    assert 0 < max(gaps) <= F(1, 10**30)


def test_the_logarithms_are_these_numbers_on_every_platform():
    values = [1, 2, 0.1, 69432.78669, 1e-300, 0.1 + 0.2]
    profile = ar.Profile.from_ratings({"x": values, "y": values}, ["min", "max"], normalize="log")
    ln2, ln5 = F("0.693147180559945309417232121458"), F("1.609437912434100374600759333226")
    assert profile.values[:3] == ((0, 0), (ln2, -ln2), (-ln2 - ln5, ln2 + ln5))
    for value, (score, _) in zip(values, profile.values):
        true = Context(60).ln(Context(60).create_decimal(str(value)))
        assert abs(score - F(true)) < F(1, 10**27)


def test_a_change_of_unit_changes_no_region_of_a_geometric_mean():
    rescaled = [[F(str(a)) * 1009 * 1013, F(b, 7), c] for a, b, c in TABLE]
    one, other = (
        ar.decompose(ar.Profile.from_ratings(table, OBJECTIVES, normalize="log"))
        for table in (TABLE, rescaled)
    )
    shares = {region.positions: region.share for region in one}
    assert shares == {region.positions: region.share for region in other}
    direct = reference.shares(reference.fractions(-np.log(TABLE) * SIGNS))
    assert shares == pytest.approx({key: x for key, x in direct.items() if x > 1e-12})


@pytest.mark.parametrize(("bad", "word"), [(0, "0"), (-0.5, "negative")])
def test_a_logarithm_needs_a_positive_value(bad, word):
    table = {"effect": [None, 2, bad], "cost": [1, 2, 3]}
    with pytest.raises(ar.InputError, match=f"Item 'C', criterion 'effect': the value is {word},"):
        ar.Profile.from_ratings(table, "max", normalize="log", items="ABC", missing="worst")


def test_values_too_close_for_the_logarithms_are_refused():
    with pytest.raises(ar.InputError, match="too close"):
        ar.Profile.from_ratings([[10**40 + k, 1] for k in range(9)], "max", normalize="log")


def test_a_missing_value_takes_the_worst_logarithm():
    gaps, filled = [[2, None, 1], [None, 3, 2], [4, 9, 3]], [[2, 9, 1], [2, 3, 2], [4, 9, 3]]
    profile = ar.Profile.from_ratings(gaps, OBJECTIVES, normalize="log", missing="worst")
    assert profile == ar.Profile.from_ratings(filled, OBJECTIVES, normalize="log")
    assert raw_values(profile, 0) == [2, None, 4]


@pytest.mark.slow
@given(rows_of(st.sampled_from([None, -2, 0, 0.5, 1, 7])))
def test_fusion_has_the_scores_and_regions_of_its_definition(rows):
    table = [[1, 1, 1], *rows]
    profile = ar.Profile.from_ratings(table, OBJECTIVES, normalize="rrf", missing="worst")
    scores = [[-x for x in row] for row in reciprocal_ranks(table)]
    assert list(map(list, profile.values)) == scores
    assert {r.positions: r.share for r in ar.decompose(profile)} == reference.shares(scores)
    assert raw_values(profile, 0) == [row[0] for row in table]


def test_fusion_takes_a_files_ranks_as_given_and_a_gap_as_nothing(tmp_path):
    path = tmp_path / "ranks.csv"
    path.write_text("name,a,b\nA,1,\nB,2.5,1\nC,2.5,\nD,10,2\n")
    profile = ar.read(path, ranks="all", normalize="rrf")
    assert [[-x for x in row] for row in profile.values] == [
        [F(1, 61), 0],
        [F(2, 125), F(1, 61)],
        [F(2, 125), 0],
        [F(1, 70), F(1, 62)],
    ]
    assert any("2 items unranked, with a score of 0" in note for note in profile.notes)


@pytest.mark.parametrize("normalize", ["log", "rrf"])
class TestWithOtherFeatures:
    @pytest.fixture
    def path(self, tmp_path):
        (tmp_path / "table.csv").write_text(CSV)
        return tmp_path / "table.csv"

    def worths(self, normalize, table=TABLE):
        return np.log(table) * SIGNS if normalize == "log" else np.array(reciprocal_ranks(table))

    def test_files_studies_and_pickles_agree(self, normalize, path):
        names = {"items": "ABCDE", "criteria": ["effect", "cost", "ease"]}
        profile = ar.Profile.from_ratings(TABLE, OBJECTIVES, normalize=normalize, **names)
        study = path.with_name("study.toml")
        flags = ["--lower", "cost", "--higher", "all", "--normalize", normalize]
        assert not main(["describe", str(path), *flags, "-o", str(study)])
        assert ar.read(path, lower="cost", normalize=normalize) == profile == ar.read(study)
        assert pickle.loads(pickle.dumps(profile)) == profile

    def test_the_command_gives_scores_where_higher_is_better(self, normalize, path, capsys):
        command = ["at", str(path), "--lower", "cost", "--normalize", normalize]
        worths = self.worths(normalize).astype(float) @ [0.5, 0.25, 0.25]
        assert not main([*command, "--weights", "2,1,1"])
        table = capsys.readouterr().out.split("score (higher is better)\n")[1]
        assert float(table.split()[2]) == pytest.approx(worths.max(), rel=1e-3)
        assert not main([*command, "--weights", "2,1,1", "--json"])
        assert json.loads(capsys.readouterr().out)["order"] == [
            "ABCDE"[row] for row in np.argsort(-worths)
        ]

    def test_statements_and_the_nearest_change(self, normalize, path):
        profile, worths = ar.read(path, lower="cost", normalize=normalize), self.worths(normalize)
        scores = reference.fractions(-worths)
        lead = [b - a for a, b in zip(*scores[:2])]
        d = ar.decompose(profile, within=["A above B", "cost >= ease"])
        direct = reference.shares(scores, [lead, (0, 1, -1)])
        assert {r.positions: r.share for r in d} == pytest.approx(
            {key: x for key, x in direct.items() if x > 1e-12}
        )
        nearest = ar.robustness(profile, (2, 1, 1)).nearest
        assert np.diff(np.sort(worths.astype(float) @ np.array(nearest, float))).min() < 1e-14

    def test_a_fixed_scale_is_refused(self, normalize, path):
        options = {"normalize": normalize, "scales": {"cost": (0, 1000)}}
        with pytest.raises(ar.InputError, match="cannot be added up"):
            ar.read(path, **options)
        with pytest.raises(ar.InputError, match="cannot be added up"):
            ar.Profile.from_ratings(TABLE, "max", criteria=["a", "cost", "c"], **options)

    def test_each_draw_of_uncertain_values_is_scored_as_a_table(self, normalize):
        draws = TABLE * np.random.default_rng(0).lognormal(0, 0.7, (40, 5, 3))
        firsts = [np.argmax(self.worths(normalize, t.tolist()) @ [7, 5, 3]) for t in draws]
        profile = ar.Profile.from_ratings(TABLE, OBJECTIVES, normalize=normalize)
        result = ar.smaa(profile, uncertainty=draws, prior=[(7, 5, 3)], samples=40_000)
        expected = np.bincount(firsts, minlength=5) / 40
        assert result.position_shares[:, 0] == pytest.approx(expected, abs=0.01)


def test_a_draw_that_has_no_logarithm_is_drawn_again_or_refused():
    profile = ar.Profile.from_ratings([[1, 4], [2, 1]], "max", normalize="log", items="AB")
    result = ar.smaa(profile, uncertainty=[[2, 0], [0, 0]], prior=[(1, 1)], samples=40_000)
    normal = stats.norm(1, 2)
    assert result.position_shares[0, 0] == pytest.approx(normal.sf(0.5) / normal.sf(0), abs=0.01)
    assert "drawn again if not positive" in str(result.assumptions)
    with pytest.raises(ar.InputError, match="A draw of item 'B', criterion 0 is not positive"):
        ar.smaa(profile, uncertainty=[[[1, 4], [2, 1]], [[1, 4], [0, 1]]])
