"""Profiles to draw, and ways to read a drawing as its viewer would: by pixels and by words."""

import numpy as np
from matplotlib.text import Text

import arrangement as ar
import viz

ANNE = ar.Profile.from_ranks(
    [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]],
    items=["T1", "T2", "T3", "T4", "T5"],
    criteria=["complexity", "effectiveness", "quality of life"],
)
CORNERS = np.array([[1, 0], [0, 0], [0.5, 3**0.5 / 2]])
"""Criterion 1 is right, 2 is left and 3 is on top."""


def random_profile(items, criteria=3, seed=0):
    rng = np.random.default_rng(seed)
    ranks = np.array([rng.permutation(items) + 1 for _ in range(criteria)]).T
    names = [f"i{k}" for k in range(items)]
    return ar.Profile.from_ranks(ranks, items=names, criteria=list("abcde"[:criteria]))


def random_weights(count, criteria=3):
    """Weights that keep clear of the triangle's sides."""
    return 0.02 + (1 - 0.02 * criteria) * np.random.default_rng(1).dirichlet([1] * criteria, count)


def order_at(profile, weights):
    scores = np.array(profile.values, float) @ np.asarray(weights, float)
    return tuple(profile.items[row] for row in np.argsort(scores))


def clear_of_ties(profile, weights, margin=0.015):
    """Those of the weights that are at least `margin` from every tie line or plane."""
    values = np.array(profile.values, float)
    first, second = np.triu_indices(len(values), 1)
    forms = values[first] - values[second]
    slopes = np.linalg.norm(forms - forms.mean(axis=1, keepdims=True), axis=1)
    return weights[(np.abs(weights @ forms.T) > margin * slopes).all(axis=1)]


def colors_at(drawing, points, panel=0):
    """The rendered colours at these data points, with the words taken away."""
    for text in drawing.figure.findobj(Text):
        text.set_visible(False)
    for line in drawing.axes[panel].lines:
        line.set_visible(False)
    drawing.figure.canvas.draw()
    picture = np.asarray(drawing.figure.canvas.buffer_rgba())[::-1, :, :3]
    columns, rows = drawing.axes[panel].transData.transform(points).astype(int).T
    return picture[rows, columns]


def texts(drawing, part):
    return [" ".join(text.get_text().split()) for text in drawing.artists.get(part, ())]


def words(drawing):
    return " ".join(" ".join(text.get_text() for text in drawing.figure.findobj(Text)).split())


def weights_at(points):
    return np.linalg.solve(
        np.vstack([CORNERS.T, np.ones(3)]), [*np.transpose(points), np.ones(len(points))]
    ).T


def tick_names(axis):
    return [" ".join(label.get_text().split()) for label in axis.get_ticklabels()]


def segments(drawing, part):
    return drawing.artists[part][0].get_paths()[0].vertices.reshape(-1, 2, 2)


def expected_colors(d, weights):
    return viz.region_colors(d)[[d.at(w)[0].id for w in weights.tolist()]]
