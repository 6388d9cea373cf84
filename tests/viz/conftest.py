import matplotlib
import pytest
from matplotlib.backends.backend_agg import RendererAgg


@pytest.fixture(scope="session", autouse=True)
def remember_text_sizes():
    """matplotlib forgets them with each figure, and these tests draw the same words many times."""
    measure, sizes = RendererAgg.get_text_width_height_descent, {}

    def remembered(renderer, text, font, ismath):
        families = (tuple(matplotlib.rcParams[f"font.{kind}"]) for kind in ("serif", "sans-serif"))
        key = text, font.copy(), ismath, renderer.dpi, *families
        if key not in sizes:
            sizes[key] = measure(renderer, text, font, ismath)
        return sizes[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(RendererAgg, "get_text_width_height_descent", remembered)
        yield
