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
_EXAMPLE = 'Write a linear inequality, such as "cost <= 0.3" or "safety >= 2 * cost".'

Linear = list[Fraction]
"""A coefficient for each criterion, then a constant."""


def parse_constraint(text: str, criteria: Sequence[Name]) -> list[Point]:
    """Forms in the weights that are nonnegative where the constraint holds."""
    if not isinstance(text, str) or len(text) > MAX_LENGTH:
        raise InputError(f"A constraint is text of at most {MAX_LENGTH:,} characters. {_EXAMPLE}")
    try:
        source, operands = _tokenize(text, criteria)
        tree = ast.parse(source, mode="eval").body
        if not isinstance(tree, ast.Compare):
            raise SyntaxError
        sides = [_linear(node, operands) for node in (tree.left, *tree.comparators)]
        return [_form(op, *pair) for op, pair in zip(tree.ops, pairwise(sides))]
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
    if isinstance(node.op, ast.Mult) and not any(left[:-1]):
        return [left[-1] * x for x in right]
    if isinstance(node.op, ast.Mult | ast.Div) and not any(right[:-1]):
        if isinstance(node.op, ast.Div) and not right[-1]:
            raise InputError("it divides by zero.")
        return [x * right[-1] if isinstance(node.op, ast.Mult) else x / right[-1] for x in left]
    raise InputError(f"it is not linear in the weights. {_EXAMPLE}")


def _form(operator: ast.cmpop, left: Linear, right: Linear) -> Point:
    if isinstance(operator, ast.Eq):
        raise InputError(
            Message(
                "an equality leaves a flat set of weights, in which nothing has a share. "
                "Give a range, or fix weights with ",
                Option("slice"),
                ".",
            )
        )
    sign = 1 if isinstance(operator, ast.Gt | ast.GtE) else -1
    *coefficients, constant = (sign * (a - b) for a, b in zip(left, right))
    return tuple(c + constant for c in coefficients)  # the weights sum to 1
