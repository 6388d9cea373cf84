"""Plain, exact brute force. It shares no code with the package."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations
from operator import mul

import numpy as np

TRIANGLE = [tuple(Fraction(int(i == j)) for j in range(3)) for i in range(3)]


def fractions(table):
    return [[Fraction(str(x)) for x in row] for row in table]


def dot(a, b):
    return sum(map(mul, a, b))


def whole(rows):
    """The rows times their common denominator. Integers are many times faster than fractions."""
    rows = [tuple(row) for row in rows]
    if all(type(x) is int for row in rows for x in row):
        return rows
    rows = [[x if type(x) in (int, Fraction) else Fraction(x) for x in row] for row in rows]
    unit = math.lcm(*(x.denominator for row in rows for x in row))
    return [tuple(int(x.numerator) * (unit // int(x.denominator)) for x in row) for row in rows]


def positions(table, weights):
    *table, weights = whole([*table, weights])
    scores = [dot(row, weights) for row in table]
    return tuple(1 + sum(other < score for other in scores) for score in scores)


def swapped(first, second):
    pairs = combinations(range(len(first)), 2)
    return {(a, b) for a, b in pairs if (first[a] - first[b]) * (second[a] - second[b]) < 0}


def homogeneous(polygon):
    """Each corner as its numerators, followed by their denominator."""
    return [whole([[*corner, 1]])[0] for corner in polygon]


def cartesian(ring):
    return [tuple(Fraction(x, corner[-1]) for x in corner[:-1]) for corner in ring]


def clip_ring(ring, values):
    """The part of a homogeneous polygon where a form with these values is not negative."""
    kept, corners = [], list(zip(ring, values))
    for (p, here), (q, there) in zip(corners, corners[1:] + corners[:1]):
        if here >= 0:
            kept.append(p)
        if here < 0 < there or there < 0 < here:
            crossing = [abs(there) * x + abs(here) * y for x, y in zip(p, q)]
            divisor = math.gcd(*crossing)
            kept.append(tuple(x // divisor for x in crossing))
    return kept


def clip(polygon, form):
    """The part of a convex polygon where the linear form is not negative."""
    ring, (form,) = homogeneous(polygon), whole([form])
    return cartesian(clip_ring(ring, [dot(form, corner) for corner in ring]))


def area(polygon):
    return sum(p[0] * q[1] - p[1] * q[0] for p, q in zip(polygon, polygon[1:] + polygon[:1])) / 2


def centroid(polygon):
    sides = list(zip(polygon, polygon[1:] + polygon[:1]))
    areas = [p[0] * q[1] - p[1] * q[0] for p, q in sides]
    x, y = (dot([p[k] + q[k] for p, q in sides], areas) / (3 * sum(areas)) for k in range(2))
    return x, y, 1 - x - y


def faces(polygon, forms):
    rings = [homogeneous(polygon)]
    for form in whole(forms):
        halves = []
        for ring in rings:
            values = [dot(form, corner) for corner in ring]
            if min(values) < 0 < max(values):
                halves += clip_ring(ring, values), clip_ring(ring, [-x for x in values])
            else:
                halves.append(ring)
        rings = halves
    return list(map(cartesian, rings))


def domain(bounds=()):
    polygon = TRIANGLE
    for form in bounds:
        polygon = clip(polygon, form)
    return polygon


def regions(table, bounds=()):
    """For three criteria: each ranking's positions, with its polygon."""
    table = whole(table)
    forms = [[x - y for x, y in zip(a, b)] for a, b in combinations(table, 2)]
    pieces = faces(domain(bounds), forms)
    return {positions(table, map(sum, zip(*whole(face)))): face for face in pieces}


def shares(table, bounds=()):
    total = area(domain(bounds))
    return {key: area(face) / total for key, face in regions(table, bounds).items()}


def contacts(polygons):
    """The pairs of keys whose polygons share an edge, and those that share one point."""
    corners = {key: set(polygon) for key, polygon in polygons.items()}
    common = {frozenset((a, b)): len(corners[a] & corners[b]) for a, b in combinations(corners, 2)}
    return {k for k, n in common.items() if n > 1}, {k for k, n in common.items() if n == 1}


def solve(matrix, right):
    """Gauss-Jordan elimination of integers, which divides only at the end."""
    rows = [[*row, value] for row, value in zip(matrix, right)]
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        top = rows[k]
        rows = [r if r is top else [x * top[k] - r[k] * y for x, y in zip(r, top)] for r in rows]
    return tuple(Fraction(row[-1], row[k]) for k, row in enumerate(rows))


def chambers(table):
    """For distinct items and any number of criteria: try every order, and find its vertices."""
    table, size, found = whole(table), len(table[0]), {}

    @cache
    def vertex(tight):
        point = solve([*tight, [1] * size], [0] * (size - 1) + [1])
        return whole([point])[0] if point and min(point) >= 0 else None

    for order in permutations(range(len(table))):
        forms = [tuple(y - x for x, y in zip(table[a], table[b])) for a, b in pairwise(order)]
        forms += map(tuple, np.eye(size, dtype=int).tolist())
        planes = sorted(max(form, tuple(-x for x in form)) for form in forms)
        points = set(map(vertex, combinations(planes, size - 1)))
        corners = {p for p in points if p and all(dot(form, p) >= 0 for form in forms)}
        if corners and all(any(dot(form, p) > 0 for p in corners) for form in forms):
            found[order] = {tuple(Fraction(x, sum(p)) for x in p) for p in corners}
    return found


def segment_distance(point, a, b):
    """The squared distance from a point to a segment."""
    side, offset = [y - x for x, y in zip(a, b)], [y - x for x, y in zip(a, point)]
    along = min(1, max(0, dot(side, offset) / dot(side, side)))
    return sum((o - along * s) ** 2 for o, s in zip(offset, side))


def holds(polygon, point):
    *ring, (x, y, *_) = whole([*polygon, point])
    sides = zip(ring, ring[1:] + ring[:1])
    return all((p[0] - x) * (q[1] - y) >= (p[1] - y) * (q[0] - x) for p, q in sides)


def polygon_distance(point, polygon):
    if holds(polygon, point):
        return 0
    return min(segment_distance(point, *side) for side in zip(polygon, polygon[1:] + polygon[:1]))
