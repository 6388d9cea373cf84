"""Each script in examples/ draws its pictures, and finds what a direct computation does."""

import runpy
import sys
from itertools import combinations, pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.image import imread

from tests.cases import ROOT

pytestmark = pytest.mark.slow

RANDOM_WEIGHTS = np.random.default_rng(0).dirichlet([1, 1, 1], 20_000)


@pytest.fixture
def run(request, tmp_path, monkeypatch, capsys):
    """Run the script that the test is named after, and return its variables and its output."""

    def run(*arguments):
        name = request.node.name.removeprefix("test_")
        monkeypatch.setattr(sys, "argv", [name, str(tmp_path), *arguments])
        variables = runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
        pictures = list(tmp_path.glob("*.png"))
        assert pictures
        for picture in pictures:
            assert (ROOT / "examples" / "pictures" / picture.name).exists()
            assert imread(picture)[..., :3].std() > 0.05
        return SimpleNamespace(**variables, printed=capsys.readouterr().out)

    return run


def orders_at(profile, weights):
    scores = np.array(weights, float) @ np.array(profile.values, float).T
    return [tuple(profile.items[row] for row in order) for order in np.argsort(scores).tolist()]


def order_at(profile, weights):
    return orders_at(profile, [weights])[0]


def swaps(one, other):
    return sum(other.index(a) > other.index(b) for a, b in combinations(one, 2))


def test_every_script_has_a_test():
    assert all(f"test_{script.stem}" in globals() for script in ROOT.glob("examples/*.py"))


def test_benefit_risk(run):
    found = run()
    assert found.profile.assumptions == ()
    # Draw the table's values afresh: normal from the intervals, and beta from the counts.
    random, shape = np.random.default_rng(1), (len(RANDOM_WEIGHTS), 4)
    relief = random.normal([0.68, 0.59, 0.55, 0.31], np.divide([6, 6, 9, 5], 196), shape)
    events = np.array([[58, 24, 21, 19], [9, 7, 1, 3]])
    nausea, serious = (random.beta(k, [240, 255, 120, 310] - k, shape) for k in events)
    merits = np.stack([relief / 0.6, -nausea / 0.4, -serious / 0.1], axis=2)
    winners = (merits @ RANDOM_WEIGHTS[:, :, None]).argmax(axis=1).ravel()
    chances = np.bincount(winners) / len(winners)
    assert found.anyone.position_shares[:, 0] == pytest.approx(chances, abs=0.015)
    assert f"Drug B: {found.anyone.position_shares[1, 0]:.0%}," in found.printed


def test_college_ranking(run):
    found = run()
    assert found.colleges.assumptions == ()
    first, second, *_ = order_at(found.colleges, found.published)
    assert found.printed.startswith(f"{first} leads, and is above {second} at")
    rest = [0.6 / 14] * 14
    seen = {order_at(found.colleges, [*0.4 * w, *rest])[:3] for w in RANDOM_WEIGHTS[:20]}
    assert seen <= {region.label for region in found.top}


def test_kemeny_study(run):
    found = run("2")
    assert len(found.printed.splitlines()) == 1 + 3 * 7
    assert ((found.share > 0) == (found.swaps == 0)).all()
    assert found.a[0].mean() < found.a[-1].mean()
    assert found.trial(6, 3, noise=0) == (1, 1, 0, 1)  # identical criteria give one ranking


def test_neighbor_theorem(run):
    found = run()
    assert swaps(*(found.d[region].order for region in found.witness.regions)) > 1
    assert [census.failures["one_swap"] > 0 for census in found.censuses] == [False, True, True]
    assert found.printed.count("and the corrected one in 0\n") == 3


def test_paper_figures(run):
    found = run()
    shares = [text.get_text() for text in found.drawings["colormap"].artists["shares"]]
    assert shares == ["25%", "20%", "16%", "16%", "10%", "9%", "4%"]
    assert not any("assumptions" in drawing.artists for drawing in found.drawings.values())


def test_rankability_study(run):
    found = run()
    assert (found.effective < found.counts).all()
    assert (np.diff(found.counts) < 0).all()  # criteria that agree more leave fewer rankings
    assert found.medians(6, correlation=1).tolist() == [1, 1]


def test_region_graph(run):
    found = run()
    orders = set(orders_at(found.d.profile, RANDOM_WEIGHTS))
    farthest = max(swaps(*pair) for pair in combinations(orders, 2))
    assert found.printed.startswith(f"{len(orders)} rankings, at most {farthest} swaps apart")


def test_treatment_path(run):
    found = run()
    orders = [region.order for region in found.path.regions]
    assert orders[0] == order_at(found.d.profile, (0, 1, 0))
    assert orders[-1] == order_at(found.d.profile, (0, 0, 1))
    assert all(swaps(*pair) == 1 for pair in pairwise(orders))
    assert "T5 > T1 > T2 > T3 > T4, for 1/25 of the weights" in found.printed
    assert found.printed.endswith("Leading: T1, then T5\n")
