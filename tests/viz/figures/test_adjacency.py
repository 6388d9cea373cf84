import arrangement as ar
import viz
from tests.viz.pictures import order_at, segments, texts, weights_at


def test_the_graph_joins_rankings_and_marks_several_swaps():
    profile = ar.Profile.from_ranks([[1, 1, 4], [2, 2, 3], [3, 3, 2], [4, 5, 1], [5, 4, 5]])
    drawing = viz.adjacency(ar.decompose(profile))

    def swaps(link):
        a, b = (order_at(profile, weights) for weights in weights_at(link))
        return sum(b.index(x) > b.index(y) for k, x in enumerate(a) for y in a[k + 1 :])

    assert list(map(swaps, segments(drawing, "edges"))) == [1] * 4
    assert list(map(swaps, segments(drawing, "marked edges"))) == [3]
    assert texts(drawing, "swaps") == ["×3"]
