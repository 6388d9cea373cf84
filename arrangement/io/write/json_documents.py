"""Results as JSON documents.

Fractions stay exact, as text such as "1/4". So do integers too long for JavaScript to read or for
Python to print.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import fields, is_dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, TextIO

import numpy as np

from arrangement import analysis
from arrangement.errors import InputError
from arrangement.io.display.catalogue import profile_of
from arrangement.profile import describe_criteria
from arrangement.regions import Decomposition, Region, region_facts, region_letters, traits_of
from arrangement.support.exact import fraction_text, whole_number
from arrangement.support.progress import tracked
from arrangement.support.words import letters
from arrangement.weights import WeightSet

FORMAT = 1

ORDERS_BY_DEFAULT = 1_000
"""Optimal orders can be far too many to write."""

_SMAA_FIELDS = (
    *("is_estimate", "samples", "seed", "prior", "scales", "assumptions"),
    *("position_shares", "position_errors", "pairwise_shares", "pairwise_errors"),
    *("central_weights", "central_weight_errors", "confidence_factors", "confidence_errors"),
    *("sucra", "sucra_errors", "poth", "poth_error", "position_intervals"),
)

Document = dict[str, Any]


class Reply(dict[str, Any]):
    """A document that the command has put together itself. It has a "kind"."""


def to_dict(result: object, *, limit: int | None = None) -> dict[str, Any]:
    """Return a result's JSON document, as Python objects.

    Args:
        result: A decomposition, or the result of a measure, path, verification or census.
        limit: The most regions, largest first, steps or optimal orders. By default, all, but
            only 1,000 orders.

    Returns:
        Plain dicts and lists, in which a fraction is text such as "1/4".

    Raises:
        InputError: If the result has no JSON form.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> ar.to_dict(d, limit=1)["regions"][0]["share"]
        '1/4'
    """
    return plain(document(result, limit))


def document(result: object, limit: int | None) -> Document:
    """Return a result's fields. A long list is an iterator, so it can be written as it is made."""
    limit = None if limit is None else whole_number(limit, "limit", 0)
    fields = {"format": FORMAT, **_own_fields(result, limit)}
    if isinstance(result, Reply):
        return fields
    if hasattr(result, "notes"):
        fields["notes"] = result.notes
    profile = profile_of(result)
    # In a smaa's document, "assumptions" are the distributions of the values.
    key = "profile_assumptions" if fields["kind"] == "smaa" else "assumptions"
    fields[key] = profile.assumptions if profile else ()
    return fields


def _own_fields(result: object, limit: int | None) -> Document:
    match result:
        case Reply():
            return result
        case Decomposition():
            regions = _region_records(result, lettered_regions(result, limit))
            return {**regions_header(result), "regions": regions}
        case analysis.Measures():
            return {"kind": "measures", **_scope(result.weight_set), **attributes(result)}
        case analysis.Smaa():
            estimates = {name: getattr(result, name) for name in _SMAA_FIELDS}
            return {"kind": "smaa", **_scope(result.weight_set), **estimates}
        case analysis.Verification():
            verdict: Document = {"refuted": result.refuted, "broken": result.broken}
            verdict |= {"is_from_tie_lines": result.is_from_tie_lines}
            return {"kind": "verification", **verdict, "claims": dict(result)}
        case analysis.Path():
            return path_fields(result, limit)
        case analysis.Agreement():
            return _nearest_fields("agreement", result, limit)
        case analysis.Overlap():
            sums = {"best_value": Fraction(result.best_value), "value": Fraction(result.value)}
            nearest = _nearest_fields("overlap", result, limit)
            return {**nearest, **sums, "is_optimal": bool(result.regions)}
        case analysis.OptimalRankings():
            return _optimal_fields(result, ORDERS_BY_DEFAULT if limit is None else limit)
        case analysis.PairSplit():
            extras = {"line_exact": exact_form(result.line), "is_estimate": result.is_estimate}
            return {"kind": "pair", **attributes(result), **extras}
        case analysis.Robustness() | analysis.Change() | analysis.Census():
            return {"kind": type(result).__name__.lower(), **attributes(result)}
    raise InputError(
        f"A {type(result).__name__} has no JSON form. Pass a decomposition, or the result "
        "of measures(), verify(), census() or a path function."
    )


def _scope(weights: WeightSet) -> Document:
    """Return the names, how the criteria were read, and which weights are covered."""
    profile = weights.profile
    return {
        "items": profile.items,
        "criteria": profile.criteria,
        "readings": profile.readings,
        "terms": tuple(map(str, describe_criteria(profile))),
        "vary": weights.axes,
        "fixed": weights.fixed,
        "within": weights.constraints,
    }


def regions_header(d: Decomposition) -> Document:
    """Return the fields that come before the regions, in JSON and in GeoJSON."""
    return {
        "kind": "regions",
        "decomposition": d.kind,
        "exact": d.exact,
        "is_estimate": d.is_estimate,
        **_scope(d.weight_set),
        **traits_of(d).details,
        "notes": d.notes,
        "assumptions": d.profile.assumptions,
        "count": len(d),
    }


def lettered_regions(d: Decomposition, limit: int | None) -> Iterator[tuple[Region, str]]:
    """Yield the regions to write, largest first, each with its letter."""
    regions = d.largest(len(d) if limit is None else limit)
    lettered = ((region, letters(number)) for number, region in enumerate(regions, 1))
    return tracked(lettered, "Writing regions", len(regions))


def _region_records(d: Decomposition, regions: Iterable[tuple[Region, str]]) -> Iterator[Document]:
    traits = traits_of(d)
    for region, letter in regions:
        record = {"id": region.id, "letter": letter, **region_facts(region), "share": region.share}
        record["share_float"] = float(record["share"])
        if traits.has_outlines:
            record |= {"vertices": region.vertices, "centroid": region.centroid}
        else:
            record["weights"] = region.weights
        if traits.has_adjacency:
            record["neighbors"] = [neighbor.id for neighbor in region.neighbors]
        yield record


def path_fields(path: analysis.Path, limit: int | None) -> Document:
    """Return the fields of a path or a walk, with at most `limit` of its steps."""
    is_walk = isinstance(path, analysis.Walk)

    def step_record(step: analysis.Step) -> Document:
        region = step.region
        where = {} if is_walk else {"region": region.id, "share": region.share}
        move = {"swaps": step.swaps, "weights": step.weights, "crossing": step.crossing}
        return {**where, **region_facts(region), **move}

    fields: Document = {
        "kind": "walk" if is_walk else "path",
        "items": path.profile.items,
        "criteria": path.profile.criteria,
        "distance": path.distance,
        "count": len(path.steps),
        "notes": path.notes,
        "leaders": path.leaders if analysis.has_leaders(path) else None,
        "source": path.source,
        "target": path.target,
    }
    if isinstance(path, analysis.Walk):
        fields["breakpoints"] = path.breakpoints[:limit]
    fields["start"] = step_record(path.start)
    fields["steps"] = (step_record(path.steps[k]) for k in range(len(path.steps))[:limit])
    return fields


def _nearest_fields(
    kind: str, found: analysis.Agreement | analysis.Overlap, limit: int | None
) -> Document:
    d, nearest = found.decomposition, found.nearest
    shown = nearest[:limit]
    own_letters = region_letters(d, [region.id for region in shown])
    return {
        "kind": kind,
        **_scope(found.weight_set),
        **attributes(found),
        "count": len(nearest),
        "nearest": _region_records(d, zip(shown, own_letters)),
    }


def _optimal_fields(best: analysis.OptimalRankings, limit: int) -> Document:
    return {
        "kind": "optimal",
        "criteria": best.profile.criteria if best.profile else None,
        **attributes(best),
        "value": Fraction(best.value),  # so that it is always text, whatever the data
        "lists_all": best.count is not None and best.count <= limit,
        "orders": islice(best if best.count else [best.order], limit),
    }


LARGEST_SAFE_INTEGER = 2**53 - 1
"""Past this, two integers can read as the same float."""


def plain(value: Any) -> Any:
    """Return the value in JSON's types. A fraction becomes text, and an infinite float null."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Fraction):
        return fraction_text(value)
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return with_exact_forms({str(key): plain(entry) for key, entry in value.items()})
    if is_dataclass(value) or hasattr(value, "_asdict"):
        return plain(attributes(value))
    if isinstance(value, Set):
        return plain(sorted(value, key=str))
    if isinstance(value, Sequence | Iterator):
        return [plain(entry) for entry in value]
    return str(value)


def attributes(value: Any) -> dict[str, Any]:
    """Return the attributes of a named tuple, or those of a dataclass that its repr would show."""
    if hasattr(value, "_asdict"):
        return value._asdict()
    return {field.name: getattr(value, field.name) for field in fields(value) if field.repr}


def with_exact_forms(record: Mapping[str, Any]) -> dict[str, Any]:
    """Return the record, adding a text field NAME_exact after each that JavaScript would round.

    >>> with_exact_forms({"count": 7, "seed": 2**53 + 1})
    {'count': 7, 'seed': 9007199254740993, 'seed_exact': '9007199254740993'}
    """
    found = {}
    for name, value in record.items():
        found[name] = value
        if _would_round(value):
            found[f"{name}_exact"] = exact_form(value)
    return found


def _would_round(value: Any) -> bool:
    if type(value) is list:
        return any(map(_would_round, value))
    return type(value) is int and abs(value) > LARGEST_SAFE_INTEGER


def exact_form(value: Any) -> Any:
    """Return the value with its integers as text."""
    if isinstance(value, list | tuple):
        return [exact_form(entry) for entry in value]
    return fraction_text(value) if type(value) is int else value


def json_text(value: Any, *, ensure_ascii: bool = True) -> str:
    """Return what `json.dumps` does, also for integers past its limit of 4,300 digits."""
    try:
        return json.dumps(value, ensure_ascii=ensure_ascii)
    except ValueError:
        if isinstance(value, int):
            return fraction_text(value)

    def text(part: Any) -> str:
        return json_text(part, ensure_ascii=ensure_ascii)

    if isinstance(value, list):
        return "[" + ", ".join(map(text, value)) + "]"
    return "{" + ", ".join(f"{text(key)}: {text(entry)}" for key, entry in value.items()) + "}"


def dump_json(document: Mapping[str, Any], stream: TextIO) -> None:
    """Write a document with one field a line, and an iterator's entries one a line."""
    laid_out = {key: v if isinstance(v, Iterator) else plain(v) for key, v in document.items()}
    for number, (key, value) in enumerate(with_exact_forms(laid_out).items()):
        stream.write(f"{',' if number else '{'}\n  {json.dumps(key)}: ")
        if isinstance(value, Iterator):
            stream.write("[")
            for count, entry in enumerate(value):
                stream.write(f"{',' if count else ''}\n    {json_text(plain(entry))}")
            stream.write("\n  ]")
        else:
            stream.write(json_text(value))
    stream.write("\n}\n")
