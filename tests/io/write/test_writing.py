import csv
import json
import os
from fractions import Fraction as F

import networkx as nx
import pandas as pd
import pytest

import arrangement as ar
from arrangement.io.write import json_documents as documents
from tests import reference
from tests.cases import ANNE, FOUR_CRITERIA

d = ar.decompose(ANNE)
AWKWARD = ["=SUM(A1)", "+1", " @x", '-"a",\n<b>\x01', "東京"]
awkward = ar.decompose(ar.Profile.from_ranks(ANNE.values, items=AWKWARD, criteria=["=a", "b", "c"]))

KINDS = [
    d,
    ar.decompose(FOUR_CRITERIA, slice=ar.Slice([0, 1, 3]), within="w[0] <= 0.5"),
    ar.decompose_top(ANNE, 2),
    ar.decompose_item(ANNE, "T5"),
    ar.group_regions(d, lambda order: set(order[:2])),
    ar.decompose_nonlinear(ANNE, {"life": ar.sigmoid()}),
    ar.decompose(FOUR_CRITERIA),
    ar.decompose([row[1:] for row in ANNE.values]),
    ar.estimate(ANNE, samples=500),
    ar.estimate(ANNE, grid=10),
]


def written(tmp_path, result, suffix, **options):
    path = tmp_path / f"out{suffix}"
    ar.write(result, path, **options)
    return path


def test_format_1_keeps_its_fields(tmp_path):
    found = json.loads(written(tmp_path, d, ".json", limit=1).read_text())
    assert found == ar.to_dict(d, limit=1)
    assert found == {
        "format": 1, "kind": "regions", "decomposition": "full", "exact": True,
        "is_estimate": False, "items": list(ANNE.items), "criteria": list(ANNE.criteria),
        "readings": [{"kind": "rank", "direction": "min", "scaling": "none"}] * 3,
        "terms": ["lower is better; ranks 1 to 5, unscaled"] * 3,
        "vary": list(ANNE.criteria), "fixed": {}, "within": [], "line_count": 5, "notes": [],
        "assumptions": [], "count": 7,
        "regions": [{
            "id": 3, "letter": "A",
            "order": ["T1", "T2", "T3", "T5", "T4"], "positions": [1, 2, 3, 5, 4],
            "share": "1/4", "share_float": 0.25,
            "vertices": [
                ["3/5", "0", "2/5"], ["4/5", "0", "1/5"],
                ["3/10", "1/2", "1/5"], ["0", "1/2", "1/2"]
            ],
            "centroid": ["61/150", "4/15", "49/150"], "neighbors": [2, 4, 6],
        }],
    }  # fmt: skip


@pytest.mark.parametrize("result", KINDS)
def test_every_kind_as_json_and_as_a_table(tmp_path, result):
    shares = [region.share for region in result.largest(len(result))]
    found = json.loads(written(tmp_path, result, ".json").read_text())
    assert [F(region["share"]) for region in found["regions"]] == shares
    assert found["is_estimate"] == result.is_estimate
    column = "estimated share" if result.is_estimate else "share"
    frame = ar.to_dataframe(result)
    assert frame[column].tolist() == list(map(float, shares))
    assert pd.read_csv(written(tmp_path, result, ".csv"))[column].tolist() == pytest.approx(shares)
    letters = [region.letter for region in result.largest(len(result))]
    assert frame.letter.tolist() == [region["letter"] for region in found["regions"]] == letters
    if result.exact:
        assert list(map(F, frame.numerator, frame.denominator)) == shares
    measures = ar.measures(result)
    assert ar.to_dict(measures)["rankability"]["rankings"] == len(result)
    assert pd.read_csv(written(tmp_path, measures, ".csv")).iloc[0, 3] == len(result)


@pytest.mark.parametrize("result", KINDS[:6])
def test_geojson_polygons_have_the_regions_areas(tmp_path, result):
    found = json.loads(written(tmp_path, result, ".geojson").read_text())
    whole = reference.area(list(result.weight_set.vertices))
    assert found["type"] == "FeatureCollection" and len(found["features"]) == len(result)
    for feature in found["features"]:
        parts = feature["geometry"].get("geometries", [feature["geometry"]])
        rings = [part["coordinates"][0] for part in parts]
        assert all(ring[0] == ring[-1] for ring in rings)
        share = sum(map(reference.area, rings)) / whole
        assert share == pytest.approx(feature["properties"]["share_float"], abs=1e-4)


@pytest.mark.parametrize("result", [*KINDS[:8], awkward])
def test_networkx_reads_the_region_graph(tmp_path, result):
    graph = nx.read_graphml(written(tmp_path, result, ".graphml"), node_type=int)
    assert not graph.graph.keys() - {"node_default", "edge_default"}
    assert (tmp_path / "out.graphml").read_text("utf-8").endswith("format 1 -->\n")
    assert nx.utils.edges_equal(graph.edges, result.graph.edges)
    assert [float(F(graph.nodes[r.id]["share"])) for r in result] == [
        float(r.share) for r in result
    ]
    for a, b, swaps in graph.edges(data="swaps"):
        assert list(map(tuple, json.loads(swaps))) == list(result.graph.edges[a, b]["swaps"])


def test_networkx_reads_the_dcel(tmp_path):
    graph = nx.read_graphml(written(tmp_path, d.dcel, ".graphml"), node_type=int)
    assert [tuple(map(F, json.loads(graph.nodes[v.id]["point"]))) for v in d.dcel.vertices] == [
        vertex.point for vertex in d.dcel.vertices
    ]
    for half in d.dcel.half_edges:
        data = graph.edges[half.origin.id, half.target.id]
        assert (data["face"], data["cw"]) == (half.face.id, half.twin.next.target.id)


def test_measures_as_a_long_table():
    frame = ar.to_dataframe(ar.measures(d, exact=True)).set_index(["measure", "item", "other"])
    assert frame.loc["pairwise_shares", "T2", "T3"].tolist() == [0.75, 3, 4]
    assert frame.loc["position_shares", "T5", 2].tolist() == [0.16, 4, 25]
    assert frame.loc["central_weights", "T5", "life"].tolist()[1:] == [13, 15]


@pytest.mark.parametrize("result", [awkward, ar.measures(awkward)])
def test_names_stay_text_in_a_spreadsheet(tmp_path, result):
    with written(tmp_path, result, ".csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@"))]
    assert all(any(name in cell for cell in cells) for name in AWKWARD)


def test_the_input_is_never_overwritten(tmp_path):
    source = tmp_path / "in.csv"
    source.write_text("name,a,b\nx,1,2\ny,2,1\n")
    (tmp_path / "link.csv").symlink_to(source)
    result = ar.decompose(ar.read(source))
    for name in ("in.csv", "link.csv", "../" + tmp_path.name + "/in.csv"):
        for exported in (result, ar.measures(result)):
            with pytest.raises(ar.InputError, match="is the input file"):
                ar.write(exported, tmp_path / name)
    assert source.read_text().startswith("name,a,b")


def test_no_kind_of_result_replaces_a_json_input(tmp_path):
    source = tmp_path / "in.json"
    source.write_text('[{"name": "x", "a": 1, "b": 2}, {"name": "y", "a": 2, "b": 1}]')
    profile = ar.read(source)
    for result in (
        ar.verify(ar.decompose(profile)),
        ar.robustness(profile, (1, 2)),
        ar.smallest_change(profile, (1, 2), "x"),
        ar.pair_split(profile, "x", "y"),
        ar.walk(profile, (1, 0), (0, 1)),
        ar.shortest_path(ar.decompose(profile), 0, 1),
    ):
        with pytest.raises(ar.InputError, match="is the input file"):
            ar.write(result, source)
        assert "profile" not in ar.to_dict(result)


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "out.json"
    path.write_text("old")

    def interrupt(region):
        raise KeyboardInterrupt

    monkeypatch.setattr(documents, "region_facts", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ar.write(d, path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.json"])


@pytest.mark.parametrize(
    ("result", "name", "message"),
    [
        (d, "out.xlsx", "End the name with"),
        (d, "missing/out.csv", "folder does not exist"),
        (KINDS[6], "out.geojson", "three varying"),
        (KINDS[8], "out.graphml", "no adjacency"),
        (ANNE, "out.json", "no JSON form"),
        (d.dcel, "out.csv", "no table"),
    ],
)
def test_what_cannot_be_written(tmp_path, result, name, message):
    with pytest.raises(ar.ArrangementError, match=message):
        ar.write(result, tmp_path / name)
    assert not os.listdir(tmp_path)
