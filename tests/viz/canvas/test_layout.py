import pytest
from matplotlib.figure import Figure

import arrangement as ar
import viz
from tests.viz.pictures import ANNE


@pytest.mark.slow
def test_figures_draw_on_the_callers_axes():
    figure = Figure(layout="constrained")
    axes = figure.subfigures(1, 2)[0].subplots(1, 2)
    drawing = viz.overview(ar.decompose(ANNE), ax=axes)
    assert (drawing.figure, drawing.axes) == (figure, tuple(axes))
    with pytest.raises(ar.InputError, match="2 panels"):
        viz.overview(ar.decompose(ANNE), ax=axes[0])
