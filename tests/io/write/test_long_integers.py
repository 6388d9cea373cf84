"""Integers past JavaScript's 2^53, and past Python's 4,300 digits."""

import csv
import json
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import arrangement as ar
from arrangement.io.write.json_documents import json_text
from tests.cases import ANNE

ODD = 2**53 + 1
HUGE = 10**5000 + 1


def integer(text):
    return int(Decimal(text))


def table(size):
    return [[size, 0, 1], [0, size + 1, 0]]


def written(tmp_path, result, suffix):
    ar.write(result, tmp_path / f"out{suffix}")
    return tmp_path / f"out{suffix}"


@pytest.mark.parametrize("size", [3, ODD, HUGE], ids=["small", "odd", "huge"])
def test_a_line_has_an_exact_form(tmp_path, size):
    split = ar.pair_split(table(size), 0, 1)
    assert max(map(abs, split.line)) == size + 1
    text = written(tmp_path, split, ".json").read_text()
    found = json.loads(text, parse_int=integer)
    assert found == ar.to_dict(split)
    assert (found["format"], found["line"]) == (1, list(split.line))
    as_javascript_reads = json.loads(text, parse_int=float)
    assert tuple(map(integer, as_javascript_reads["line_exact"])) == split.line

    dcel = ar.decompose(table(size)).dcel
    graph = nx.read_graphml(written(tmp_path, dcel, ".graphml"), node_type=int)
    for half in dcel.half_edges:
        data = graph.edges[half.origin.id, half.target.id]
        assert tuple(json.loads(data["line"], parse_int=integer)) == half.line
        assert tuple(map(integer, json.loads(data["line_exact"]))) == half.line


def test_seeds_have_one_just_when_they_need_it(tmp_path):
    for make in (
        lambda s: ar.estimate(ANNE, samples=9, seed=s),
        lambda s: ar.census(3, samples=1, seed=s),
    ):
        assert "seed_exact" not in ar.to_dict(make(2**53 - 1))
        found = json.loads(written(tmp_path, make(ODD), ".json").read_text())
        assert found == ar.to_dict(make(ODD))
        assert (found["seed"], found["seed_exact"]) == (ODD, str(ODD))


def test_names_and_values_have_one(tmp_path):
    d = ar.decompose(ar.Profile.from_ranks([[1, 2, 2], [2, 1, 1]], items=[-ODD, "b"]))
    found = ar.to_dict(d)
    assert (found["items"], found["items_exact"]) == ([-ODD, "b"], [str(-ODD), "b"])
    assert all(r["order_exact"] == list(map(str, r["order"])) for r in found["regions"])
    graph = nx.read_graphml(written(tmp_path, d, ".graphml"))
    assert sorted(json.loads(graph.edges["0", "1"]["swaps_exact"])[0]) == [str(-ODD), "b"]

    groups = ar.group_regions(d, lambda order: ODD)
    [feature] = json.loads(written(tmp_path, groups, ".geojson").read_text())["features"]
    assert (feature["properties"]["value"], feature["properties"]["value_exact"]) == (ODD, str(ODD))
    node = nx.read_graphml(written(tmp_path, groups, ".graphml")).nodes["0"]
    assert (json.loads(node["value"]), json.loads(node["value_exact"])) == (ODD, str(ODD))


@pytest.mark.slow
def test_a_long_fraction_is_read_back_from_every_format(tmp_path):
    d = ar.decompose(table(HUGE))
    share = d.largest(1)[0].share
    assert share.denominator > 10**4300
    texts = [
        json.loads(written(tmp_path, d, ".json").read_text())["regions"][0]["share"],
        json.loads(written(tmp_path, d, ".geojson").read_text())["features"][0]["properties"][
            "share"
        ],
        nx.read_graphml(written(tmp_path, d, ".graphml")).nodes[str(d.largest(1)[0].id)]["share"],
    ]
    row = next(csv.DictReader(written(tmp_path, d, ".csv").read_text().splitlines()))
    texts.append(f"{row['numerator']}/{row['denominator']}")
    assert all(Fraction(*map(integer, text.split("/"))) == share for text in texts)


def test_json_text_is_that_of_json_dumps():
    value = {"é": [7, True, None, 0.5, {"a": ["x", 7]}]}
    long = {"é": [HUGE, True, None, 0.5, {"a": ["x", HUGE]}]}
    assert json_text(long) == json.dumps(value).replace("7", f"1{'0' * 4999}1")
