"""Slow, plain brute force in fractions. It shares no code with the package."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np

TRIANGLE = [tuple(Fraction(int(i == j)) for j in range(3)) for i in range(3)]


def fractions(table):
    return [[Fraction(str(x)) for x in row] for row in table]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def positions(table, weights):
    scores = [dot(row, weights) for row in table]
    return tuple(1 + sum(other < score for other in scores) for score in scores)


def swapped(first, second):
    pairs = combinations(range(len(first)), 2)
    return {(a, b) for a, b in pairs if (first[a] - first[b]) * (second[a] - second[b]) < 0}


def clip(polygon, form):
    """The part of a convex polygon where the linear form is not negative."""
    kept = []
    for p, q in zip(polygon, polygon[1:] + polygon[:1]):
        here, there = dot(form, p), dot(form, q)
        if here >= 0:
            kept.append(p)
        if here * there < 0:
            kept.append(tuple((here * y - there * x) / (here - there) for x, y in zip(p, q)))
    return kept


def area(polygon):
    return sum(p[0] * q[1] - p[1] * q[0] for p, q in zip(polygon, polygon[1:] + polygon[:1])) / 2


def centroid(polygon):
    sides = list(zip(polygon, polygon[1:] + polygon[:1]))
    x, y = (
        sum((p[k] + q[k]) * (p[0] * q[1] - p[1] * q[0]) for p, q in sides) / (6 * area(polygon))
        for k in range(2)
    )
    return x, y, 1 - x - y


def faces(polygon, forms):
    pieces = [polygon]
    for form in forms:
        value = {p: dot(form, p) for p in {p for piece in pieces for p in piece}}
        halves = []
        for piece in pieces:
            values = [value[p] for p in piece]
            is_cut = min(values) < 0 < max(values)
            halves += [clip(piece, form), clip(piece, [-x for x in form])] if is_cut else [piece]
        pieces = halves
    return pieces


def domain(bounds=()):
    polygon = TRIANGLE
    for form in bounds:
        polygon = clip(polygon, form)
    return polygon


def regions(table, bounds=()):
    """For three criteria: each ranking's positions, with its polygon."""
    forms = [[x - y for x, y in zip(a, b)] for a, b in combinations(table, 2)]
    return {positions(table, centroid(face)): face for face in faces(domain(bounds), forms)}


def shares(table, bounds=()):
    whole = area(domain(bounds))
    return {key: area(face) / whole for key, face in regions(table, bounds).items()}


def contacts(polygons):
    """The pairs of keys whose polygons share an edge, and those that share one point."""
    common = {
        frozenset((a, b)): len(set(polygons[a]) & set(polygons[b]))
        for a, b in combinations(polygons, 2)
    }
    return {k for k, n in common.items() if n > 1}, {k for k, n in common.items() if n == 1}


def solve(matrix, right):
    rows = [[Fraction(x) for x in [*row, value]] for row, value in zip(matrix, right)]
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        top = [x / rows[k][k] for x in rows[k]]
        rows = [
            top if i == k else [x - r[k] * y for x, y in zip(r, top)] for i, r in enumerate(rows)
        ]
    return tuple(row[-1] for row in rows)


def chambers(table):
    """For distinct items and any number of criteria: try every order, and find its vertices."""
    size, found = len(table[0]), {}

    @cache
    def vertex(tight):
        point = solve([*tight, [1] * size], [0] * (size - 1) + [1])
        return point if point and min(point) >= 0 else None

    for order in permutations(range(len(table))):
        forms = [tuple(y - x for x, y in zip(table[a], table[b])) for a, b in pairwise(order)]
        forms += map(tuple, np.eye(size, dtype=int).tolist())
        planes = sorted(max(form, tuple(-x for x in form)) for form in forms)
        points = set(map(vertex, combinations(planes, size - 1)))
        corners = {p for p in points if p and all(dot(form, p) >= 0 for form in forms)}
        if corners and all(any(dot(form, p) > 0 for p in corners) for form in forms):
            found[order] = corners
    return found


def segment_distance(point, a, b):
    """The squared distance from a point to a segment."""
    side, offset = [y - x for x, y in zip(a, b)], [y - x for x, y in zip(a, point)]
    along = min(1, max(0, dot(side, offset) / dot(side, side)))
    return sum((o - along * s) ** 2 for o, s in zip(offset, side))


def holds(polygon, point):
    return all(area([p, q, point]) >= 0 for p, q in zip(polygon, polygon[1:] + polygon[:1]))


def polygon_distance(point, polygon):
    if holds(polygon, point):
        return 0
    return min(segment_distance(point, *side) for side in zip(polygon, polygon[1:] + polygon[:1]))
