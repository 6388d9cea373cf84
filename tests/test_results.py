"""What holds for every result: it prints, pickles, stays read-only and takes its weights back."""

import copy
import pickle
import re
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest

import arrangement as ar
from tests.cases import ANNE, FOUR_CRITERIA, ROOT, random_ranks

KINDS = {
    "full": lambda table, **scope: ar.decompose(table, **scope),
    "top": lambda table, **scope: ar.decompose_top(table, 2, **scope),
    "item": lambda table, **scope: ar.decompose_item(table, 2, **scope),
    "groups": lambda table, **scope: ar.group_regions(ar.decompose(table, **scope), lambda o: o[1]),
    "samples": lambda table, **scope: ar.estimate(table, samples=300, **scope),
    "grid": lambda table, **scope: ar.estimate(table, grid=6, **scope),
}
TABLE = np.array(ANNE.values, int)


def every_result():
    d, ends = ar.decompose(TABLE), [(1, 0, 0), (0, 0, 1)]
    path, walk = ar.shortest_path(d, *ends), ar.walk(TABLE, *ends)
    curved = ar.decompose_nonlinear(TABLE, {2: lambda w: w**0.5})
    sampled = ar.decompose_nonlinear(TABLE, {2: lambda w: 2 - w}, samples=50)
    return [
        *(make(TABLE) for make in KINDS.values()),
        ar.decompose(FOUR_CRITERIA),
        ar.decompose(TABLE[:, 1:]),
        ar.decompose(TABLE, slice=ar.Slice([2, 0, 1])),
        *(curved, sampled, curved[0], d[0], d.dcel, d.dcel.faces[0], d.weight_set, d.profile),
        *(path, path.steps[0], walk, ar.measures(d), ar.rankability(d), ar.verify(d)),
        *(ar.pair_split(d, 0, 4), ar.robustness(d, (1, 2, 3)), ar.most_robust_weights(d[0])),
        *(ar.smallest_change(d, (1, 1, 1), 4), ar.expected_ranking(d), ar.census(2)),
    ]


def arrays_of(result):
    found = {}
    for name in dir(result):
        try:
            value = None if name.startswith("_") else getattr(result, name)
        except ar.UnsupportedError:
            continue
        if isinstance(value, np.ndarray):
            found[name] = value
    return found


@pytest.mark.slow
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_is_the_same_and_read_only(duplicate):
    for result in every_result():
        before = arrays_of(result)
        twin = duplicate(result)
        after = arrays_of(twin)
        assert repr(twin) == repr(result) and after.keys() == before.keys()
        for name, array in after.items():
            assert np.array_equal(array, before[name])
            assert not array.flags.writeable and not before[name].flags.writeable, (result, name)


def test_lists_made_on_demand_pickle():
    walk = ar.walk(TABLE, (1, 0, 0), (0, 0, 1))
    for made in (walk.steps, walk.breakpoints, ar.decompose(TABLE).dcel.vertices):
        assert list(map(repr, pickle.loads(pickle.dumps(made)))) == list(map(repr, made))


@pytest.mark.slow
def test_numbers_too_long_for_python_to_print():
    big = 7**5200
    table = [(big, 1, 2), (2, big + 1, 3), (5, 4, big + 2)]
    d = ar.decompose(table)
    for result in [
        replace(ar.rankability(d, exact=True), expected_distance=F(big + 1, big)),
        ar.measures(d, exact=True),
        ar.pair_split(d, 0, 2),
        ar.robustness(d, (1, 2, 4)),
        ar.smallest_change(d, (1, 0, 0), 0),
        d.profile,
    ]:
        assert len(repr(result)) < 1500 and len(result._repr_html_()) < 10_000
        assert len(ar.to_dataframe(result))
    for result in [
        ar.shortest_path(d, (1, 0, 0), (0, 0, 1)).steps,
        ar.most_robust_weights(ar.decompose([(big, 0), (0, 3), (2, 1)]).at((1, 1))[0]),
    ]:
        assert re.search(r"<Fraction of about \d", repr(result))


SCOPES = [
    (TABLE, {"slice": ar.Slice([2, 0, 1])}),
    (TABLE, {"within": ["w[0] <= 2/3", "w[1] >= 3 * w[2] / 7"]}),
    (FOUR_CRITERIA, {"slice": ar.Slice([3, 0, 1], (1, 2, 3, 1))}),
    (FOUR_CRITERIA, {"slice": ar.Slice([3, 0, 2, 1]), "within": "w[3] <= 5/7"}),
]


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("table", "scope"), SCOPES)
def test_weights_that_are_handed_out_go_back_in(kind, table, scope):
    d = KINDS[kind](table, **scope)
    allowed = d.weight_set
    for region, center in zip(d, d.centers):
        for weights in (
            center,
            d.centers[region.id],
            pickle.loads(pickle.dumps(d)).centers[region.id],
            allowed.lift(center.tolist()),
            dict(zip(allowed.axes, center)),
            region.weights,
            [float(w) for w in region.weights],
            allowed.local(region.weights),
        ):
            assert d.at(weights) == (region,)
    if kind == "full":
        for corner in allowed.vertices:
            assert allowed.local(corner) == corner
            assert allowed.local(np.array(allowed.lift(corner), float)) == pytest.approx(corner)
        assert all(map(d.at, d.polygons()[0])) if len(allowed.axes) == 3 else True
        assert ar.shortest_path(d, d.centers[0], d.centers[1]).regions[-1] == d[1]


def test_weights_that_a_user_reordered_are_plain():
    d = ar.decompose(TABLE, slice=ar.Slice([2, 0, 1]))
    for region in d:
        by_criteria = d.centers[region.id][[1, 2, 0]], d.centers[:, [1, 2, 0]][region.id]
        assert [d.at(weights) for weights in by_criteria] == [(region,)] * 2
        assert d.profile.order(d.centers[region.id]) == region.order


def test_a_row_keeps_its_order_when_it_is_copied_or_picked_with_a_colon():
    d = ar.decompose(TABLE, slice=ar.Slice([2, 0, 1]))
    for i, row in enumerate(d.centers):
        for weights in d.centers[i, :], row.copy(), copy.copy(row), d.centers.copy()[i]:
            assert d.at(weights) == (d[i],)


def test_only_rounding_is_forgiven_in_weights():
    d = ar.decompose(ANNE, within="life <= 1/3")
    assert d.at((0.8, 0.2, 1 - 0.8 - 0.2)) == d.at((0.8, 0.2, 0))
    cut = ar.decompose(FOUR_CRITERIA, slice=ar.Slice([3, 0, 1]))
    assert cut.at(pd.Series({0: 1, 1: 2, 3: 4})) == cut.at((4, 1, 2))
    for result, weights, cause in [
        (d, (0.8, 0.2, -1e-9), "negative"),
        (d, (2 / 3, 1 / 3, -1e-12), "negative"),
        (d, (1 / 3, 1 / 3, 1 / 3 + 1e-12), "break the constraint"),
        (d, (1, 1, 1 + F(1, 3**40)), "break the constraint"),
        (cut, (1 / 3, 1 / 3, 1 / 3 + 1e-12, 1 / 3), "not in the slice"),
    ]:
        with pytest.raises(ar.InputError, match=cause):
            result.at(weights)


@pytest.mark.parametrize(
    ("mistake", "way_out"),
    [
        (lambda d: ar.decompose(ANNE, within=np.eye(3)), "Each is text"),
        (lambda d: ar.decompose(ANNE, within={"life": 0.3}), "Each is text"),
        (lambda d: d["T1"], "item_positions"),
        (lambda d: d[1.5], "by its id"),
        (lambda d: d[[0, 1]], "by its id"),
        (lambda d: d.find(3), r"d\[id\]"),
        (lambda d: d.find("T1"), "list of all items"),
        (lambda d: d.polygons(3), "list of regions"),
        (lambda d: d.at(3), "list or dict"),
        (lambda d: d.largest("all"), "whole number"),
        (lambda d: d.weight_set.lift((1, 2)), "Expected 3"),
        (lambda d: ar.shortest_path(d, 0, 1, where="T1"), "takes a function"),
        (lambda d: ar.group_regions(d, 0), "takes a function"),
        (lambda d: ar.verify(d, 3), "no claim"),
        (lambda d: ar.decompose(ANNE, slice=ar.Slice([[0], [1]])), "no criterion"),
        (lambda d: ar.Profile.from_ratings(TABLE, items=5), "list of names"),
        (lambda d: ar.Profile.from_ratings(TABLE, normalize=np.ones(3)), "normalize is"),
        (lambda d: ar.Profile.from_ratings(TABLE, np.ones((3, 3))), "An objective"),
        (lambda d: ar.to_dict(d, limit="all"), "whole number"),
        (lambda d: ar.to_dict(ar.shortest_path(d, 0, 1), limit="all"), "whole number"),
        (lambda d: ar.write(d, 3), "name of a file"),
    ],
)
def test_plausible_mistakes_name_the_way_out(mistake, way_out):
    with pytest.raises(ar.InputError, match=way_out):
        mistake(ar.decompose(ANNE))


def test_constraints_in_an_array():
    texts = ["life <= 0.3", "complexity >= 0.1"]
    for within in (np.array(texts), pd.Series(texts)):
        assert ar.decompose(ANNE, within=within).weight_set.constraints == tuple(texts)


def test_pair_keys_pass_32_bits():
    """NumPy 1 has 32-bit default integers on Windows."""
    assert '"numpy>=2.' in (ROOT / "pyproject.toml").read_text()
    d = ar.decompose(random_ranks(45))
    contacts = d.point_contacts()
    assert len(d) ** 2 > 2**32 and contacts.dtype == np.int64
    assert all(set(d[a].vertices) & set(d[b].vertices) for a, b in contacts[-20:])
