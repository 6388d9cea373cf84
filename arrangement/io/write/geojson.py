"""Regions as GeoJSON polygons."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from arrangement.errors import UnsupportedError
from arrangement.io.write.json_documents import FORMAT, Document, chosen_regions, regions_header
from arrangement.io.write.rings import valid_ring
from arrangement.regions import Decomposition, Outlines, require_decomposition
from arrangement.remedies import Message, Option
from arrangement.support.facade import internal_of


def feature_collection(result: object, limit: int | None) -> Document:
    """The regions as polygons whose (x, y) are the first two varying weights."""
    d = require_decomposition(result)
    if len(d.weight_set.axes) != 3:
        raise UnsupportedError(
            Message(
                "GeoJSON needs three varying criteria. Write JSON, or vary three with ",
                Option("slice"),
                ".",
            )
        )
    return {
        "type": "FeatureCollection",
        "format": FORMAT,
        **regions_header(d),
        "features": _features(d, limit),
    }


def _features(d: Decomposition, limit: int | None) -> Iterator[Document]:
    partition = internal_of(d)
    for region, letter in chosen_regions(d, limit):
        outlined = partition.origin.require(Outlines, "polygons")
        parts = [_polygon(outlined, part) for part in partition.originals(region.id)]
        # A group's members share edges, which the parts of a MultiPolygon may not.
        collection = {"type": "GeometryCollection", "geometries": parts}
        geometry = parts[0] if outlined is partition else collection
        share = region.share
        properties = {**partition.facts(region.id), "share": share, "share_float": float(share)}
        properties["letter"] = letter
        yield {"type": "Feature", "id": region.id, "geometry": geometry, "properties": properties}


def _polygon(outlined: Outlines, region: int) -> Document:
    points, _ = outlined.polygons(np.array([region]))
    return {"type": "Polygon", "coordinates": [valid_ring(points.tolist())]}
