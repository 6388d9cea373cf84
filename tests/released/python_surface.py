"""What a Python program sees: the packages' names, and the members of their results."""

import inspect
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from pathlib import PurePath
from typing import SupportsIndex

import networkx as nx
import numpy as np

import arrangement as ar
import viz
from tests.released import samples
from tests.released.promises import UNSUPPORTED

LITERALS = (type(None), int, float, str, tuple)
PLAIN_TYPES = (bool, int, float, Fraction, str, tuple, list, dict, np.ndarray, PurePath)
GRAPH_TYPES = (nx.Graph, nx.PlanarEmbedding)
PROTOCOLS = (Mapping, Sequence, Set, Iterable, Hashable, SupportsIndex)


def public_classes():
    exported = {name: getattr(package, name) for package in (ar, viz) for name in package.__all__}
    return {name: value for name, value in exported.items() if inspect.isclass(value)}


def signature_text(function):
    """The signature as Python source. A default that is no literal stands as its type's name."""
    bare = []
    for parameter in inspect.signature(function).parameters.values():
        default = parameter.default
        if default is not parameter.empty and not isinstance(default, LITERALS):
            default = f"<{type(default).__name__}>"
        bare.append(parameter.replace(annotation=parameter.empty, default=default))
    return str(inspect.Signature(bare))


def type_words(value):
    """What the value is, in terms that outlast the renaming of its class."""
    if value is None:
        return ""
    if inspect.isroutine(value):
        return signature_text(value)
    for plain in PLAIN_TYPES:
        if isinstance(value, plain):
            return plain.__name__
    known = public_classes() | {kind.__name__: kind for kind in (*GRAPH_TYPES, *PROTOCOLS)}
    return " ".join(name for name, kind in known.items() if isinstance(value, kind))


def outcome(function, *args):
    try:
        return type_words(function(*args))
    except ar.UnsupportedError:
        return UNSUPPORTED


def exported(value):
    if value is ar.Slice or not inspect.isclass(value):  # no other constructor is public
        return signature_text(value)
    bases = public_classes() | {"ValueError": ValueError}
    return " ".join(["class", *(name for name, base in bases.items() if issubclass(value, base))])


def names():
    found = {
        package.__name__: {name: exported(getattr(package, name)) for name in package.__all__}
        for package in (ar, viz)
    }
    found["arrangement"]["__version__"] = type_words(ar.__version__)
    return found


def members(result):
    # What Python itself gives a tuple or an error differs between its versions.
    builtin = [
        name for base in (tuple, Exception) if isinstance(result, base) for name in dir(base)
    ]
    public = [name for name in dir(result) if not name.startswith("_") and name not in builtin]
    found = {"itself": type_words(result)}
    found |= {f".{name}": outcome(getattr, result, name) for name in public}
    if callable(result):
        found["called"] = signature_text(result)
    if isinstance(result, Mapping):
        found |= entries(result)
    if isinstance(result, tuple):  # it can be unpacked, so its order and length count
        fields = [name for entry in result for name in public if getattr(result, name) is entry]
        found["unpacked"] = ",".join(fields)
    return found


def entries(mapping):
    return {f"[{key!r}]": type_words(value) for key, value in mapping.items()}


def answers(d):
    """A method that a kind has may still refuse, which only a call shows."""
    weights = d[0].weights
    return {
        "kind is": d.kind,
        ".at(...)": outcome(d.at, weights),
        ".find(...)": outcome(d.find, d.profile.order(weights)),
        ".item_positions(...)": outcome(d.item_positions, getattr(d, "item", d.items[0])),
        ".largest()": outcome(d.largest),
        ".point_contacts()": outcome(d.point_contacts),
        ".polygons()": outcome(d.polygons),
    }


def graph_attributes(graph):
    node, edge = next(iter(graph.nodes)), next(iter(graph.edges))
    return {
        "frozen": str(nx.is_frozen(graph)),
        **{f"node{key}": words for key, words in entries(graph.nodes[node]).items()},
        **{f"edge{key}": words for key, words in entries(graph.edges[edge]).items()},
    }


def results():
    kinds = samples.decompositions()
    analyses = samples.analyses(kinds)
    found = {name: members(d) | answers(d) for name, d in kinds.items()}
    for name, result in (analyses | samples.parts(kinds, analyses)).items():
        found[name] = members(result)
    for name, owner in (kinds | {"dcel": kinds["full"].dcel}).items():
        if found[name].get(".graph") not in (None, UNSUPPORTED):
            found[f"graph of {name}"] = graph_attributes(owner.graph)
    found["plain values"] = entries(samples.plain_values(kinds["full"]))
    return found


def figures():
    return {
        name: members(drawing) | {f".artists[{part!r}]": "" for part in drawing.artists}
        for name, drawing in samples.drawings(samples.decompositions()).items()
    }
