import arrangement as ar
import viz
from tests.viz.pictures import random_profile, tick_names


def test_long_rankings_are_told_apart_truly():
    d = ar.decompose(random_profile(40))
    names, regions = tick_names(viz.bar_chart(d).axes[0].yaxis)[:-1], d.largest(10)
    assert len(set(names)) == 10
    assert any(name.startswith("first") for name in names)
    for name, region in zip(names, regions):
        start = ()
        if name.startswith("first"):
            reference, name = name.split(", then ")
            _, places, *_, number = reference.split()
            start = regions[int(number) - 1].order[: int(places)]
        shown = (*start, *name.removesuffix(" > …").split(" > "))
        assert region.order[: len(shown)] == shown
