import arrangement as ar
import viz
from tests.viz.pictures import random_profile, tick_names
from viz.canvas.text.wrapping import short_names, shortened


def test_long_rankings_are_told_apart_truly():
    d = ar.decompose(random_profile(40))
    names, regions = (
        tick_names(viz.bar_chart(d, color_by="region").axes[0].yaxis)[:-1],
        d.largest(10),
    )
    assert len(set(names)) == 10
    assert any(name.startswith("first") for name in names)
    for name, region in zip(names, regions):
        start = ()
        if name.startswith("first"):
            reference, name = name.split(", then ")
            _, places, *_, letter = reference.split()
            start = regions[ord(letter) - ord("A")].order[: int(places)]
        shown = (*start, *name.removesuffix(" > …").split(" > "))
        assert region.order[: len(shown)] == shown


def test_names_are_cut_between_words():
    names = [f"Pembrolizumab with carboplatin and paclitaxel, {dose} mg" for dose in (100, 200)]
    for columns in range(16, 50):
        short = [*short_names(names, columns), shortened(names[0], columns)]
        assert short[0] != short[1]
        assert set(" ".join(short).split()) <= {"…", *" ".join(names).split()}
