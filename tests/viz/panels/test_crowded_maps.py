import pytest

import arrangement as ar
import viz
from tests.viz.pictures import order_at, random_profile, weights_at, words
from viz.panels import maps


@pytest.mark.slow
def test_regions_too_fine_to_see_give_way_to_the_leaders(monkeypatch):
    monkeypatch.setattr(maps, "MOST_POLYGONS", 3000)
    profile = random_profile(20)
    drawing = viz.colormap(ar.decompose(profile), color_by="region")
    assert "only the 40 largest are drawn" in words(drawing)
    leaders = [label for label in drawing.artists["labels"] if "first" in label.get_text()]
    assert leaders
    for label in leaders:
        first = order_at(profile, weights_at([label.get_position()])[0])[0]
        assert label.get_text().split()[:2] == [first, "first"]
