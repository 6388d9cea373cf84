import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, random_profile


def test_one_items_bars_are_its_positions():
    bars = viz.overview(ar.decompose_item(ANNE, "T5")).artists["bars"]
    assert [bar.get_height() for bar in bars] == pytest.approx([0.04, 0.16, 0.1, 0.34, 0.36])


def test_many_criteria_get_the_bars_alone():
    assert len(viz.overview(ar.decompose(random_profile(3, 5))).axes) == 1
