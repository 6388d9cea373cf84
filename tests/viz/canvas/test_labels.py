import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, order_at, texts, weights_at


@pytest.mark.parametrize("shrink", [1, 0.5])
def test_labels_stay_in_their_regions_even_if_the_figure_shrinks(shrink):
    drawing = viz.colormap(ar.decompose(ANNE))
    drawing.figure.set_size_inches(shrink * drawing.figure.get_size_inches())
    drawing.figure.canvas.draw()
    assert len(drawing.artists["labels"]) >= 4
    for label in drawing.artists["labels"]:
        box = label.get_window_extent().transformed(drawing.axes[0].transData.inverted())
        for weights in weights_at(box.corners()):
            assert weights.min() > 0
            assert " ".join(label.get_text().split()).startswith(
                " > ".join(order_at(ANNE, weights))
            )


def test_names_that_do_not_fit_give_way_to_numbers_and_a_legend():
    names = [f"A treatment with a long name, no. {k}" for k in range(5)]
    d = ar.decompose(ar.Profile.from_ranks(ANNE.values, items=names))
    drawing = viz.colormap(d)
    entries = [" ".join(t.get_text().split()) for t in drawing.artists["legend"][0].get_texts()]
    assert len(entries) == len(drawing.artists["numbers"]) == 7 - len(texts(drawing, "labels")) > 3
    for entry, number in zip(entries, drawing.artists["numbers"]):
        order = order_at(d.profile, weights_at([number.xy])[0])
        assert entry.startswith(f"{number.get_text()}: {' > '.join(order)} (")
