import arrangement as ar
import viz
from tests.viz.pictures import random_profile, tick_names
from viz.canvas.text import short_names, truncated


def test_long_rankings_are_told_apart_truly():
    d = ar.decompose(random_profile(40))
    names, regions = (
        tick_names(viz.bar_chart(d, color_by="region").axes[0].yaxis)[:-1],
        d.largest(10),
    )
    assert len(set(names)) == 10
    assert any("#" in name for name in names)
    for name, region in zip(names, regions):
        place = 0
        for word in name.split():
            if word.startswith("#"):
                place = int(word[1:]) - 1
            elif word not in ">…":
                assert region.order[place] == word
                place += 1


def test_identical_items_stay_equal_in_a_truncated_ranking():
    d = ar.decompose([[0, 0, 0], [0, 0, 0], *random_profile(20).values])
    names = tick_names(viz.bar_chart(d, color_by="region").axes[0].yaxis)[:-1]
    assert all(name.startswith("0 = 1 > ") and name.count("…") for name in names)


def test_names_are_cut_between_words():
    names = [f"Pembrolizumab with carboplatin and paclitaxel, {dose} mg" for dose in (100, 200)]
    for columns in range(16, 50):
        short = [*short_names(names, columns), truncated(names[0], columns)]
        assert short[0] != short[1]
        assert set(" ".join(short).split()) <= {"…", *" ".join(names).split()}
