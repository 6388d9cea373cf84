"""Text such as "safety >= 2 * cost" to linear forms. It is parsed, and never run as code."""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from arrangement.errors import InputError
from arrangement.profile import Name, criterion_index
from arrangement.remedies import Message, Option, message_of
from arrangement.support import exact
from arrangement.support.exact import Point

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


def parse_constraint(text: str, criteria: Sequence[Name]) -> list[Point]:
    """Forms in the weights that are nonnegative where the constraint holds.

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
    """The text with a placeholder for each name and number, and what those stand for."""
    names = [str(name) for name in criteria if not re.fullmatch(rf"{_NUMBER}|\s*", str(name))]
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    token = re.compile(
        rf"""\s*(?: (?P<known>{known})(?!\w) | (?P<number>{_NUMBER})\s*(?P<percent>%)?
        | w\[(?P<indexed>[^]]*)] | "(?P<quoted>[^"]*)" | '(?P<single>[^']*)'
        | (?P<symbol>[<>=]=|=[<>]|[-+*/()<>=≤≥−×]) | (?P<word>\w[\w ]*) )\s*""",
        re.VERBOSE | re.IGNORECASE,
    )
    parts: list[str] = []
    operands: dict[str, Linear] = {}
    place, after_number = 0, False
    while place < len(text):
        match = token.match(text, place)
        if not match:
            raise SyntaxError
        place = match.end()
        if match["symbol"]:
            parts.append(_SYMBOLS.get(match["symbol"], match["symbol"]))
        else:
            value = [Fraction(0)] * (len(criteria) + 1)
            if match["number"]:
                value[-1] = Fraction(*exact.ratio(match["number"])) / (
                    100 if match["percent"] else 1
                )
            else:
                value[criterion_index(match[match.lastindex or 0].strip(), criteria)] = Fraction(1)
                if after_number:
                    parts.append("*")
            parts.append(f"x{len(operands)}")
            operands[parts[-1]] = value
        after_number = bool(match["number"])
    return " ".join(parts), operands


def _side(node: ast.expr, operands: dict[str, Linear]) -> Quotient:
    """One side of a comparison, over a denominator that is never negative."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        below = _linear(node.right, operands)
        if any(below[:-1]):
            if min(_on_weights(below)) < 0:
                raise InputError("it divides by something that can be negative. Multiply it out.")
            if not any(_on_weights(below)):
                raise InputError("it divides by zero.")
            return _linear(node.left, operands), below
    whole = _linear(node, operands)
    return whole, [Fraction(0)] * (len(whole) - 1) + [Fraction(1)]


def _linear(node: ast.expr, operands: dict[str, Linear]) -> Linear:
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
    factor, terms = (right[-1], left) if any(left[:-1]) else (left[-1], right)
    return [factor * x for x in terms]


def _on_weights(linear: Linear) -> Point:
    """The same without a constant, as the weights sum to 1."""
    return tuple(coefficient + linear[-1] for coefficient in linear[:-1])


def is_ratio(form: Sequence[Fraction | int]) -> bool:
    """Whether the form is zero just where two weights are in some proportion."""
    terms = [coefficient for coefficient in form if coefficient]
    return len(terms) == 2 and terms[0] * terms[1] < 0


def _forms(operator: ast.cmpop, left: Quotient, right: Quotient) -> list[Point]:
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
