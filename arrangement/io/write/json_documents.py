"""Results as JSON documents. Fractions are kept exact, as text such as "1/4"."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import fields, is_dataclass
from fractions import Fraction
from itertools import islice, starmap
from typing import Any, TextIO

import numpy as np

from arrangement.analysis import (
    Agreement,
    Census,
    Change,
    Measures,
    OptimalRankings,
    PairSplit,
    Path,
    Robustness,
    Smaa,
    Step,
    Verification,
    Walk,
    has_leaders,
)
from arrangement.errors import InputError
from arrangement.io.write.long_integers import exact_form, json_text, with_exact_forms
from arrangement.io.write.smaa_output import smaa_fields
from arrangement.profile import describe_criteria
from arrangement.regions import Adjacency, Decomposition, Outlines, Region, letters_of
from arrangement.support.exact import fraction_text, whole_number
from arrangement.support.facade import internal_of
from arrangement.support.progress import tracked
from arrangement.support.words import letters
from arrangement.weights import WeightSet

FORMAT = 1

ORDERS_BY_DEFAULT = 1_000
"""Optimal orders can be far too many to write."""

Document = dict[str, Any]

_PLAIN_KINDS = {Census: "census", Robustness: "robustness", Change: "change"}


class Reply(dict[str, Any]):
    """A document that its maker has laid out, with a "kind"."""


def plain(value: Any) -> Any:
    """The value in JSON's types."""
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
        return plain(_fields(value))
    if isinstance(value, Set):
        return plain(sorted(value, key=str))
    if isinstance(value, Sequence | Iterator):
        return [plain(entry) for entry in value]
    return str(value)


def _fields(value: Any) -> Document:
    if hasattr(value, "_asdict"):
        return value._asdict()
    return {field.name: getattr(value, field.name) for field in fields(value) if field.repr}


def scope(weights: WeightSet) -> Document:
    """The names, how the criteria were read, and which weights are covered."""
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


def chosen_regions(d: Decomposition, limit: int | None) -> Iterator[tuple[Region, str]]:
    """The regions to write, largest first, each with its letter."""
    regions = d.largest(len(d) if limit is None else limit)
    lettered = ((region, letters(place)) for place, region in enumerate(regions, 1))
    return tracked(lettered, "Writing regions", len(regions))


def region_record(region: Region, letter: str) -> Document:
    d = internal_of(region.decomposition)
    record = {"id": region.id, "letter": letter, **d.facts(region.id), "share": region.share}
    record["share_float"] = float(record["share"])
    if d.offering(Outlines):
        record |= {"vertices": region.vertices, "centroid": region.centroid}
    else:
        record["weights"] = region.weights
    if linked := d.offering(Adjacency):
        record["neighbors"] = sorted(linked.neighbors(region.id))
    return record


def regions_header(d: Decomposition) -> Document:
    return {
        "kind": "regions",
        "decomposition": d.kind,
        "exact": d.exact,
        "is_estimate": d.is_estimate,
        **scope(d.weight_set),
        **internal_of(d).details(),
        "notes": d.notes,
        "count": len(d),
    }


def _step_record(step: Step, in_walk: bool) -> Document:
    region = step.region
    place = {} if in_walk else {"region": region.id, "share": region.share}
    facts = internal_of(region.decomposition).facts(region.id)
    return {
        **place,
        **facts,
        "swaps": step.swaps,
        "weights": step.weights,
        "crossing": step.crossing,
    }


def path_document(path: Path, limit: int | None = None) -> Reply:
    limit = None if limit is None else whole_number(limit, "limit", 0)
    in_walk, shown = isinstance(path, Walk), range(len(path.steps))[:limit]
    found = Reply(kind="walk" if in_walk else "path", items=path.profile.items)
    found |= {
        "criteria": path.profile.criteria,
        "distance": path.distance,
        "count": len(path.steps),
    }
    found["notes"] = path.notes
    found["leaders"] = path.leaders if has_leaders(path) else None
    if isinstance(path, Walk):
        found["breakpoints"] = path.breakpoints[:limit]
    found["start"] = _step_record(path.start, in_walk)
    found["steps"] = (_step_record(path.steps[number], in_walk) for number in shown)
    return found


def _agreement_document(found: Agreement, limit: int | None) -> Document:
    nearest = found.nearest
    shown = nearest[: None if limit is None else whole_number(limit, "limit", 0)]
    own_letters = letters_of(internal_of(found.decomposition), [region.id for region in shown])
    return {
        "kind": "agreement",
        **scope(found.weight_set),
        **_fields(found),
        "count": len(nearest),
        "nearest": map(region_record, shown, own_letters),
    }


def _optimal_document(best: OptimalRankings, limit: int | None) -> Document:
    limit = ORDERS_BY_DEFAULT if limit is None else whole_number(limit, "limit", 0)
    return {
        "kind": "optimal",
        "criteria": best.profile.criteria if best.profile else None,
        **_fields(best),
        "value": Fraction(best.value),  # so that it is always text, whatever the data
        "lists_all": best.count <= limit,
        "orders": islice(best, limit),
    }


def document(result: object, limit: int | None) -> Document:
    """The result's fields. A long list is an iterator, so that it can be written as it is made."""
    if isinstance(result, Reply):
        body: Document = result
    elif isinstance(result, Decomposition):
        body = {
            **regions_header(result),
            "regions": starmap(region_record, chosen_regions(result, limit)),
        }
    elif isinstance(result, Measures):
        body = {"kind": "measures", **scope(result.weight_set), **_fields(result)}
    elif isinstance(result, Smaa):
        body = {"kind": "smaa", **scope(result.weight_set), **smaa_fields(result)}
    elif isinstance(result, Verification):
        verdict = {"refuted": result.refuted, "broken": result.broken}
        body = {"kind": "verification", **verdict, "claims": dict(result)}
    elif isinstance(result, Path):
        body = path_document(result, limit)
    elif isinstance(result, Agreement):
        body = _agreement_document(result, limit)
    elif isinstance(result, OptimalRankings):
        body = _optimal_document(result, limit)
    elif isinstance(result, PairSplit):
        body = {"kind": "pair", **_fields(result), "line_exact": exact_form(result.line)}
    elif type(result) in _PLAIN_KINDS:
        body = {"kind": _PLAIN_KINDS[type(result)], **_fields(result)}
    else:
        raise InputError(
            f"A {type(result).__name__} has no JSON form. Pass a decomposition, or the result "
            "of measures(), verify(), census() or a path function."
        )
    if hasattr(result, "notes"):
        body = {**body, "notes": result.notes}
    return {"format": FORMAT, **body}


def to_dict(result: object, *, limit: int | None = None) -> dict[str, Any]:
    """A result's JSON document.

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


def dump_json(fields: Document, stream: TextIO) -> None:
    """Write one field a line, and an iterator's entries one a line."""
    laid_out = {key: v if isinstance(v, Iterator) else plain(v) for key, v in fields.items()}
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
