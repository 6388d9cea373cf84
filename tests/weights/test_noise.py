"""Float noise is noted wherever it makes regions, and snapping removes it."""

import math
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
import viz
from arrangement.cli.main import main
from tests.cases import random_ranks

THIRDS = np.array([[1, 1, 3], [2, 2, 2], [3, 3, 1]]) / 3
COUNTS = np.random.default_rng(0).integers(1, 100, (20, 3))
SHARES = COUNTS / COUNTS.sum(axis=1, keepdims=True)


def is_noted(result):
    return sum("Float noise" in note for note in result.notes) == 1


def snapped(table):
    return ar.Profile.from_ratings(table, "min", normalize="none", snap=True)


def test_the_rule_for_floats_stays_and_snapping_gives_the_fractions():
    assert [len(ar.decompose(table)) for table in (THIRDS, SHARES)] == [4, 16_997]
    thirds, shares = ar.decompose(snapped(THIRDS)), ar.decompose(snapped(SHARES))
    assert (len(thirds), len(shares), thirds.notes, shares.notes) == (2, 376, (), ())
    assert ar.verify(thirds).refuted == ("one_swap",)


@pytest.mark.slow
@pytest.mark.parametrize("table", [THIRDS, SHARES[:8]])
def test_every_result_says_so(table):
    d, ends = ar.decompose(table), [(1, 0, 0), (0, 0, 1)]
    results = [
        d,
        ar.decompose_top(table, 1),
        ar.decompose_item(table, 1),
        ar.decompose_nonlinear(table, {2: ar.sigmoid()}),
        ar.estimate(table, samples=100),
        ar.group_regions(d, lambda order: order[0]),
        ar.measures(d),
        ar.measures(table),
        ar.verify(d),
        ar.shortest_path(d, *ends),
        ar.walk(table, *ends),
        ar.pair_split(table, 0, 1),
        ar.robustness(table, (1, 2, 3)),
        ar.smallest_change(table, (1, 2, 3), d[0].order[0]),
    ]
    for result in results:
        assert is_noted(result) and "Float noise" in repr(result)
        assert ar.to_dict(result)["notes"] == list(result.notes)
    assert is_noted(ar.rankability(d)) and is_noted(viz.explore(table))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "regions",
        "regions --json",
        "at 1,2,3",
        "measures",
        "measures --pair a,b",
        "measures --robust",
        "verify",
        "path --from 1,0,0 --to 0,0,1",
        "path --from 1,0,0 --to 0,0,1 --straight",
        "path --from 1,0,0 --put c",
        "plot -o map.png --dpi 50",
        "plot -o map.png --dpi 50 --figure astar",
        "explore -o page.html",
    ],
)
def test_every_command_says_so(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = (f"{name},{x},{y},{z}\n" for name, (x, y, z) in zip("abc", THIRDS.tolist()))
    (tmp_path / "t.csv").write_text("item,x,y,z\n" + "".join(rows))
    name, *options = command.split()
    for snap, times in (([], 1), (["--snap"], 0)):
        assert main([name, "t.csv", *options, "--lower", "all", "--normalize", "none", *snap]) < 2
        said = capsys.readouterr().err
        assert said.count("Float noise") == said.count("with --snap") == times


NOISY = {
    "tenths": random_ranks(12) * 0.1,
    "single precision": THIRDS.astype(np.float32),
    "two criteria": np.array([[1, 3], [2, 2], [3, 1]]) / 7 * 0.3,
    "what is left of 1": [
        (a / 100, b / 100, 1 - a / 100 - b / 100) for a, b in COUNTS[:9, :2] // 2
    ],
    "twins among many": [
        *np.random.default_rng(0).random((60, 3)),
        (0.3, 0.6, 1),
        (0.1 * 3, 0.1 * 6 - 2e-16, 1),
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", NOISY)
def test_other_kinds_of_noise(name):
    assert is_noted(ar.decompose(NOISY[name]))
    assert ar.decompose(snapped(NOISY[name])).notes == ()


@pytest.mark.parametrize("criteria", [3, 4, 12])
def test_random_shares_have_noise_that_snapping_cannot_remove(criteria):
    table = np.random.default_rng(0).dirichlet(np.ones(criteria), 30)
    assert is_noted(ar.estimate(table, samples=10))
    assert "no simple fractions" in ar.estimate(snapped(table), samples=10).notes[-1]


def test_one_sliver_among_many_regions():
    table = np.vstack([np.random.default_rng(0).random((40, 3)), THIRDS])
    assert is_noted(ar.decompose(table))


@pytest.mark.parametrize("normalize", ["rank", "minmax"])
def test_noise_that_the_scaling_magnifies(normalize):
    table = [(0.3, 1, 2), (0.1 + 0.2, 2, 1)]
    assert is_noted(ar.decompose(ar.Profile.from_ratings(table, normalize=normalize)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_floats_get_no_note(seed):
    random = np.random.default_rng(seed)
    tables = [random.random((n, m)) for n, m in ((3, 3), (12, 3), (60, 3), (200, 2), (7, 4))]
    tables += [random.lognormal(8, 3, (50, 3)), random.normal(1e6, 1, (50, 3))]
    tables += [random.random((40, 3), np.float32), random.random((30, 3)).round(2)]
    tables += [np.vstack([random.random((40, 3)), [1e9 * random.random(), 0.5, 0.5]])]
    for table in tables:
        assert ar.decompose(table).notes == ar.decompose(ar.Profile.from_ratings(table)).notes == ()


def test_exact_values_get_no_note_however_close():
    assert ar.decompose([[F(x) for x in row] for row in (THIRDS * 2**60).tolist()]).notes == ()


@given(st.integers(-(10**5), 10**5), st.integers(1, 10**5))
def test_a_rounded_fraction_snaps_back(top, bottom):
    for value in (top / bottom, top * (1 / bottom), f"{top / bottom:.15g}"):
        assert snapped([[value, 0]]).values[0][0] == F(top, bottom)


def test_snapping_keeps_short_decimals_and_random_floats():
    kept = [0.123456789, 1e-300, 12345678901234567890, math.pi, 1.2345678901234567e-20]
    assert snapped([[x] for x in kept]).values == tuple((F(str(x)),) for x in kept)
    assert snapped([[1 - 0.8 - 0.2], [0.1234567890000001]]).values == ((0,), (F("0.123456789"),))


@pytest.mark.slow
def test_too_many_different_denominators_are_refused():
    with pytest.raises(ar.TooLargeError, match="denominators"):
        snapped((1 / np.arange(10**6, 10**6 + 30_000))[:, None])
