"""The colours of regions and of items, which all figures and the explorer share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, reduce

import numpy as np

import arrangement as ar
from arrangement.regions import largest_ids, require_decomposition, traits_of
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of

# Paul Tol's "muted" scheme, whose colours stay distinct under the common kinds of colour blindness.
# The light ones come first, because the largest regions get them.
_SCHEME = "88CCEE DDCC77 44AA99 CC6677 999933 AA4499 117733 882255 332288"
PALETTE = np.frombuffer(bytes.fromhex(_SCHEME), np.uint8).reshape(-1, 3)

# Items take the palette in this order, which puts off the pairs that look most alike to a
# colour-blind reader: rose and green, sand and olive, and above all rose and teal.
_ITEM_ORDER = [0, 1, 3, 8, 5, 6, 4, 7, 2]

# Normal vision, protanopia and deuteranopia, on linear RGB (Machado, Oliveira and Fernandes, 2009).
_VISIONS = np.array(
    [
        np.eye(3),
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ]
)

INK, MUTED, EXCLUDED = "#1a1a1a", "#555555", "#ececec"
GREY = 205, 205, 205

MOST_COLORED_REGIONS = 36
"""Past this many regions, a map by default has a colour for each leader, not for each region."""

_HUES = 256
_TRIED_WEIGHTS = 5_000
_GREEDY_REGIONS = 300  # the largest regions are coloured one by one, and the rest at random
_RANDOM_ROUNDS, _ROUNDS_PER_RESTART = 300, 25
_NEAREST_CENTERS, _MOST_CENTERS = 6, 200_000


def ink_on(color: Sequence[float]) -> str:
    """Return black or white, whichever is easier to read on an RGB colour from 0 to 1."""
    luminance = sum(part**2.2 * weight for part, weight in zip(color, (0.2126, 0.7152, 0.0722)))
    return "black" if luminance > 0.2 else "white"


def item_colors(profile: ar.Profile) -> Array:
    """Return each item's RGB colour from 0 to 255, in shape (items, 3).

    The items that lead most often get the colours that differ most. All weights count, whichever
    a figure shows, so that an item has one colour in all the figures of its table.
    """
    rows = _by_prominence(internal_of(profile).table.floats)
    return distinct_colors(np.argsort(rows))


def _by_prominence(scores: Array) -> Array:
    """Return the rows, sorted by how often they lead at sampled weights, then by near misses."""
    random = np.random.default_rng(0)
    # Uniform weights seldom come near a corner, where an item with one strength leads.
    weights = np.vstack(
        [random.dirichlet(np.full(scores.shape[1], spread), _TRIED_WEIGHTS) for spread in (1, 0.2)]
    )

    # A table may be long, so score in full only the rows that nearly lead at every 50th sample.
    rough = (np.einsum("ij,j->i", scores, w) for w in weights[::50])
    rows = np.argsort(reduce(np.minimum, (each - each.min() for each in rough)), kind="stable")
    close = np.sort(rows[:_HUES])
    totals = np.einsum("wj,ij->wi", weights, scores[close])
    firsts = totals.argmin(axis=1).reshape(2, -1)
    uniform_wins, corner_wins = (np.bincount(own, minlength=len(close)) for own in firsts)
    nearness = (0.25 ** totals[::10].argsort(kind="stable").argsort()).sum(axis=0)
    order = np.lexsort((-nearness, -corner_wins, -uniform_wins))
    return np.concatenate([close[order], rows[_HUES:]])


def distinct_colors(numbers: Iterable[int]) -> Array:
    """Return the RGB colours at these indexes of a cycle of 256, whose earliest differ most."""
    return _color_sequence()[np.fromiter(numbers, np.intp) % _HUES]


@cache
def _color_sequence() -> Array:
    """Extend the palette with soft colours, each as far as possible from all before it."""
    candidates = 17 * np.indices((16, 16, 16)).reshape(3, -1).T
    seen = _to_lab(candidates)
    lightness, chroma = seen[0, :, 0], np.hypot(*seen[0, :, 1:].T)
    is_soft = (lightness > 40) & (lightness < 86) & (chroma > 18) & (chroma < 70)
    candidates, seen = candidates[is_soft], seen[:, is_soft]
    chosen = list(PALETTE[_ITEM_ORDER])
    distances = np.full(len(candidates), np.inf)
    for number in range(_HUES - 1):
        # Two colours are only as far apart as they look to the reader who tells them apart least.
        apart = np.linalg.norm(seen - _to_lab(chosen[number][None]), axis=2).min(axis=0)
        distances = np.minimum(distances, apart)
        if number + 1 == len(chosen):
            chosen.append(candidates[distances.round(6).argmax()])
    return np.array(chosen, np.uint8)


def _to_lab(colors: Array) -> Array:
    """Convert RGB to approximate CIELAB, in which distance is the difference that the eye sees.

    The result has shape (3, colours, 3): L, a and b of each colour, for each of `_VISIONS`.
    """
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    seen = (_VISIONS @ (colors.T / 255) ** 2.2).clip(0, 1)
    x, y, z = np.cbrt(to_xyz @ seen).transpose(1, 0, 2)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def shaded(hues: Array, numbers: Array) -> Array:
    """Return lighter shades of RGB hues. `numbers[i] % 9` selects the shade of `hues[i]`."""
    paleness = np.array([0, 4, 8, 2, 6, 1, 5, 3, 7])[numbers % 9, None] / 56
    return (hues + paleness * (255 - hues)).astype(np.uint8)


def region_colors(d: ar.Decomposition) -> Array:
    """Return the colour that each region has in every figure.

    The nine largest regions all differ, and so do regions that share an edge. In a result without
    adjacency, regions whose centres are close count as neighbours.

    Args:
        d: A decomposition of any kind.

    Returns:
        Shape (regions, 3): each region's red, green and blue, from 0 to 255.

    Raises:
        InputError: If `d` is not a decomposition.

    References:
        Tol, Colour Schemes, SRON technical note SRON/EPS/TN/09-002, for the "muted" scheme.

    Examples:
        >>> import arrangement as ar, viz
        >>> viz.region_colors(ar.decompose([[1, 2, 2], [2, 1, 1]])).shape
        (2, 3)
    """
    return PALETTE[palette_rows(require_decomposition(d))]


def palette_rows(d: ar.Decomposition) -> Array:
    """Return each region's colour as a row of `PALETTE`, chosen so that neighbours differ."""
    first, second = _neighbor_pairs(d)
    colors = np.full(len(d), -1, np.int8)
    _color_greedily(colors, largest_ids(d, _GREEDY_REGIONS), first, second)
    _color_rest_randomly(colors, first, second)
    return colors


def _neighbor_pairs(d: ar.Decomposition) -> tuple[Array, Array]:
    if traits_of(d).has_adjacency:
        return d.edges[:, 0], d.edges[:, 1]
    from scipy.spatial import KDTree

    # Past three criteria such a result has no map, so its regions need not differ.
    ids = largest_ids(d, _MOST_CENTERS if len(d.weight_set.axes) <= 3 else 1)
    count = min(_NEAREST_CENTERS + 1, len(ids))  # each centre is its own nearest
    nearest = KDTree(d.centers[ids]).query(d.centers[ids], range(1, count + 1))[1]
    first, second = np.repeat(ids, count), ids[nearest.ravel()]
    return first[first != second], second[first != second]


def _color_greedily(colors: Array, regions: Array, first: Array, second: Array) -> None:
    """Give each of `regions` in turn the least used colour that none of its neighbours has."""
    is_listed = np.zeros(len(colors), bool)
    is_listed[regions] = True
    edges = np.flatnonzero(is_listed[first] | is_listed[second])
    sources = np.concatenate([first[edges], second[edges]])
    targets = np.concatenate([second[edges], first[edges]])
    uses = np.zeros(len(PALETTE), int)
    for region in regions:
        around = colors[targets[sources == region]]
        clashes = np.bincount(around[around >= 0], minlength=len(PALETTE))
        colors[region] = np.lexsort((uses, clashes))[0]
        uses[colors[region]] += 1


def _color_rest_randomly(colors: Array, first: Array, second: Array) -> None:
    """Give each uncoloured region a random colour, and another for as long as it clashes.

    A region without a clash keeps its colour, so each round has fewer edges to check.
    """
    random = np.random.default_rng(0)
    is_free = colors < 0
    is_pending = is_free.copy()
    sources, targets = first, second
    for attempt in range(1, _RANDOM_ROUNDS):
        colors[is_pending] = random.integers(len(PALETTE), size=is_pending.sum(), dtype=np.int8)
        clashes = np.flatnonzero(colors[sources] == colors[targets])
        is_clashing = np.zeros(len(colors), bool)
        is_clashing[sources[clashes]] = is_clashing[targets[clashes]] = True
        if not (is_clashing & is_free).any():
            return
        # A region's settled neighbours may have all the colours, so sometimes they change too.
        if attempt % _ROUNDS_PER_RESTART == 0:
            is_pending = is_clashing & is_free
            sources, targets = first, second
        else:
            is_pending &= is_clashing
        open_edges = np.flatnonzero(is_pending[sources] | is_pending[targets])
        sources, targets = sources[open_edges], targets[open_edges]
