"""One profile for each class: permuting the criteria, or reversing them all, changes no count."""

from __future__ import annotations

import math

import numpy as np

from arrangement.support.exact import Array


def representatives(profiles: Array) -> tuple[Array, Array]:
    """Those that come first in their class, in lexical order, and the size of each class.

    `profiles` has shape (profiles, criteria, items), and each one's first ranking is 0..n-1.
    """
    _, criteria, n = profiles.shape
    digits = n ** np.arange(n)[::-1]
    places = (n**n) ** np.arange(criteria - 1)[::-1]
    own = profiles[:, 1:] @ digits @ places
    images = np.empty((len(profiles), 2 * criteria, criteria - 1), np.int64)
    rows = np.arange(len(profiles))
    for image in range(2 * criteria):
        is_reversed, first = divmod(image, criteria)
        version = n - 1 - profiles[rows] if is_reversed else profiles[rows]
        # Each ranking as a number, once the items are renamed so that this one is 0..n-1.
        codes = np.einsum("pci,pi->pc", version, digits[version[:, first]])
        # That makes it the least, and the others come earliest when they are in order.
        images[rows, image] = others = np.sort(codes, axis=1)[:, 1:]
        rows = rows[own[rows] <= others @ places]
    images = images[rows]
    return profiles[rows], _class_sizes(images, images @ places)


def _class_sizes(images: Array, codes: Array) -> Array:
    """Each distinct image stands for all distinct orders of its rankings after the first."""
    others = images.shape[2]
    equals = images[..., :, None] == images[..., None, :]
    orders = math.factorial(others) // np.tril(equals).sum(axis=3).prod(axis=2)
    is_repeat = np.tril(codes[:, :, None] == codes[:, None, :], -1).any(axis=2)
    return np.where(is_repeat, 0, orders).sum(axis=1)
