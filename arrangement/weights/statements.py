"""Statements such as "safety >= 2 * cost" or "A above B", parsed into linear forms in the weights.

A *form* is a tuple of coefficients, one for each weight. The text is never run as code.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from arrangement.errors import InputError, unknown_name
from arrangement.profile import Name, Profile, criterion_index, is_list
from arrangement.remedies import Message, Option, message_of
from arrangement.support import exact
from arrangement.support.exact import Point, Vector
from arrangement.support.facade import internal_of
from arrangement.support.words import resolve

Within = str | Iterable[str] | None
"""Statements that limit the weights, such as "cost <= 0.3" or "A above B"."""

_RELATION = re.compile(r"(\s(?:above|below)\s)", re.IGNORECASE)

MAX_LENGTH = 2_000

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SYMBOLS = {"≤": "<=", "≥": ">=", "=<": "<=", "=>": ">=", "=": "==", "−": "-", "×": "*"}
_EXAMPLE = (
    'Write a linear inequality, such as "cost <= 0.3" or "safety >= 2 * cost", a ratio, such '
    'as "2 <= cost / safety <= 3", or an order of items, such as "A above B".'
)

Linear = list[Fraction]
"""A coefficient for each criterion, then a constant."""

Quotient = tuple[Linear, Linear]
"""A numerator and a denominator."""


class Statement(str):
    """The text of one constraint, with its parsed forms.

    It can be passed on as `within=` to a profile that has only some of the items.

    Attributes:
        forms: Forms in the weights of all criteria, all nonnegative where the statement holds.
        is_about_items: Whether it orders items. If so, no form may be zero at all weights.
    """

    forms: list[Vector]
    is_about_items: bool

    @property
    def ratios(self) -> list[Vector]:
        """The forms that must equal zero. Each fixes the ratio of two weights."""
        if self.is_about_items:
            return []
        return [form for form in self.forms if is_ratio(form) and exact.negated(form) in self.forms]


def statements_of(within: Within, profile: Profile) -> list[Statement]:
    """Parse the argument `within=`."""
    if within is None:
        return []
    texts: list[Any] = list(within) if is_list(within) else [within]
    if isinstance(within, Mapping) or not all(isinstance(text, str) for text in texts):
        raise InputError(
            'within= takes a list of constraints. Each is text, such as "cost <= 0.3".'
        )
    return [s if isinstance(s, Statement) else _parse_statement(s, profile) for s in texts]


def _parse_statement(text: str, profile: Profile) -> Statement:
    statement, pairs = Statement(text), _ordered_pairs(text, profile.items)
    statement.is_about_items = bool(pairs)
    if pairs:
        statement.forms = [internal_of(profile).table.advantage(*pair) for pair in pairs]
    else:
        statement.forms = list(map(exact.direction, parse_constraint(text, profile.criteria)))
    return statement


def _ordered_pairs(text: str, items: Sequence[Name]) -> list[tuple[int, int]]:
    """Return (better row, worse row) for each link of "A above B above C", or else []."""
    parts = _RELATION.split(text)
    if len(parts) == 1 or len(text) > MAX_LENGTH:
        return []
    rows_named = _ItemFinder(items)
    rows, relations = [], []
    while parts:
        # A name may hold one of the words itself, so the longest name is taken.
        ends = (end for end in range(len(parts), 0, -2) if rows_named("".join(parts[:end])))
        end = next(ends, None)
        if end is None and re.search("[<>=≤≥]", text):
            return []
        if end is None:
            raise InputError(f"In {text!r}: {unknown_name('item', parts[0].strip(), items)}")
        name = "".join(parts[:end])
        if len(rows_named(name)) > 1:
            raise InputError(
                f"In {text!r}: {name.strip()!r} fits several items. "
                "Use the same capitals as the table."
            )
        rows += rows_named(name)
        relations += [word.strip().lower() for word in parts[end : end + 1]]
        parts = parts[end + 1 :]
    links = zip(pairwise(rows), relations)
    return [(a, b) if relation == "above" else (b, a) for (a, b), relation in links]


class _ItemFinder:
    """Finds the rows that a name matches: exactly, or else without quotes or in any letter case."""

    def __init__(self, items: Sequence[Name]):
        self._names = [str(item) for item in items]
        self._alike: dict[str, list[int]] = {}
        for row, name in enumerate(self._names):
            self._alike.setdefault(name.casefold(), []).append(row)

    def __call__(self, text: str) -> list[int]:
        name = text.strip()
        if name.casefold() not in self._alike:
            name = re.sub(r"""^(["'])(.*)\1$""", r"\2", name)
        alike = self._alike.get(name.casefold(), [])
        return [row for row in alike if self._names[row] == name] or alike


def parse_constraint(text: str, criteria: Sequence[Name]) -> list[Point]:
    """Return forms in the weights that are nonnegative where the constraint holds.

    An equality gives a form and its negative.
    """
    if not isinstance(text, str) or len(text) > MAX_LENGTH:
        raise InputError(f"A constraint is text of at most {MAX_LENGTH:,} characters. {_EXAMPLE}")
    try:
        source, operands = _tokenize(text, criteria)
        tree = ast.parse(source, mode="eval").body
        if not isinstance(tree, ast.Compare):
            raise SyntaxError
        sides = [_side(node, operands) for node in (tree.left, *tree.comparators)]
        return [form for op, pair in zip(tree.ops, pairwise(sides)) for form in _forms(op, *pair)]
    except InputError as error:
        raise InputError(Message(f"In the constraint {text!r}: ", message_of(error))) from None
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(f"Cannot read the constraint {text!r}. {_EXAMPLE}") from None


def _tokenize(text: str, criteria: Sequence[Name]) -> tuple[str, dict[str, Linear]]:
    """Replace each name and number by a variable. Return the new text and the variables' values."""
    names = [str(name) for name in criteria if not re.fullmatch(rf"{_NUMBER}|\s*", str(name))]
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    token = re.compile(
        rf"""\s*(?: (?P<known>{known})(?!\s*\w) | (?P<number>{_NUMBER})\s*(?P<percent>%)?
        | w\[(?P<indexed>[^]]*)] | "(?P<quoted>[^"]*)" | '(?P<single>[^']*)'
        | (?P<symbol>[<>=]=|=[<>]|[-+*/()<>=≤≥−×]) | (?P<word>\w[\w ]*) )\s*""",
        re.VERBOSE | re.IGNORECASE,
    )
    parts: list[str] = []
    operands: dict[str, Linear] = {}
    cursor, after_number = 0, False
    while cursor < len(text):
        match = token.match(text, cursor)
        if not match:
            raise SyntaxError
        cursor = match.end()
        if match["symbol"]:
            parts.append(_SYMBOLS.get(match["symbol"], match["symbol"]))
        else:
            value = [Fraction(0)] * (len(criteria) + 1)
            if match["number"]:
                number = Fraction(*exact.ratio(match["number"]))
                value[-1] = number / 100 if match["percent"] else number
            else:
                value[_column_named(match[match.lastindex or 0].strip(), criteria)] = Fraction(1)
                if after_number:
                    parts.append("*")
            parts.append(f"x{len(operands)}")
            operands[parts[-1]] = value
        after_number = bool(match["number"])
    return " ".join(parts), operands


def _column_named(text: str, criteria: Sequence[Name]) -> int:
    """Find a criterion by its name, or by a part that starts a word: "age" is not "mileage"."""
    start = re.compile(rf"(?<![^\W_]){re.escape(text)}", re.IGNORECASE)
    fitting = [name for name in criteria if start.search(str(name))]
    is_part = fitting and len(text) > 1 and not text.isdecimal()
    return criterion_index(resolve(text, fitting, "criterion") if is_part else text, criteria)


def _side(node: ast.expr, operands: dict[str, Linear]) -> Quotient:
    """Evaluate one side of a comparison as a numerator and a denominator that is never negative."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        divisor = _linear(node.right, operands)
        if any(divisor[:-1]):
            if min(_on_weights(divisor)) < 0:
                raise InputError("it divides by something that can be negative. Multiply it out.")
            if not any(_on_weights(divisor)):
                raise InputError("it divides by zero.")
            return _linear(node.left, operands), divisor
    whole = _linear(node, operands)
    return whole, [Fraction(0)] * (len(whole) - 1) + [Fraction(1)]


def _linear(node: ast.expr, operands: dict[str, Linear]) -> Linear:
    """Evaluate an expression that must be linear in the weights."""
    if isinstance(node, ast.Name):
        return operands[node.id]
    if isinstance(node, ast.UnaryOp):
        sign = -1 if isinstance(node.op, ast.USub) else 1
        return [sign * x for x in _linear(node.operand, operands)]
    if not isinstance(node, ast.BinOp):
        raise SyntaxError
    left, right = _linear(node.left, operands), _linear(node.right, operands)
    if isinstance(node.op, ast.Add | ast.Sub):
        return [a + b if isinstance(node.op, ast.Add) else a - b for a, b in zip(left, right)]
    if isinstance(node.op, ast.Mult):
        return _product(left, right)
    if isinstance(node.op, ast.Div) and not any(right[:-1]):
        if not right[-1]:
            raise InputError("it divides by zero.")
        return [x / right[-1] for x in left]
    raise InputError(f"it is not linear in the weights. {_EXAMPLE}")


def _product(left: Linear, right: Linear) -> Linear:
    if any(left[:-1]) and any(right[:-1]):
        raise InputError(f"it is not linear in the weights. {_EXAMPLE}")
    factor, coefficients = (right[-1], left) if any(left[:-1]) else (left[-1], right)
    return [factor * x for x in coefficients]


def _on_weights(linear: Linear) -> Point:
    """Fold the constant into the coefficients, which is possible because the weights sum to 1."""
    return tuple(coefficient + linear[-1] for coefficient in linear[:-1])


def is_ratio(form: Sequence[Fraction | int]) -> bool:
    """Tell whether setting the form to zero fixes the ratio of two weights."""
    coefficients = [coefficient for coefficient in form if coefficient]
    return len(coefficients) == 2 and coefficients[0] * coefficients[1] < 0


def _forms(operator: ast.cmpop, left: Quotient, right: Quotient) -> list[Point]:
    """Cross-multiply one comparison, and return its forms."""
    sides = zip(_product(left[0], right[1]), _product(right[0], left[1]))
    excess = _on_weights([a - b for a, b in sides])
    shortfall = tuple(-x for x in excess)
    if not isinstance(operator, ast.Eq):
        return [excess if isinstance(operator, ast.Gt | ast.GtE) else shortfall]
    if not is_ratio(excess):
        raise InputError(
            Message(
                'an equality can fix the ratio of two weights, as in "cost = 2 * speed". This one '
                "leaves a flat set of weights, in which nothing has a share. "
                "Give a range, or fix weights with ",
                Option("slice"),
                ".",
            )
        )
    return [excess, shortfall]
