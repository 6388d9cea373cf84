"""What a program that reads the output sees: the fields of JSON, GeoJSON, GraphML and CSV."""

import csv
import json
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import arrangement as ar
from tests.released import samples

TAGS = ("format", "kind", "decomposition", "type")
"""Readers branch on these fields, so their values count too."""

JSON_TYPES = {
    dict: "object",
    list: "array",
    str: "text",
    bool: "boolean",
    int: "number",
    float: "number",
    type(None): "",
}


def json_fields(text):
    """Each field's path, such as `.regions[].share`, with the types that it takes."""
    found = defaultdict(set)

    def visit(path, value):
        is_tag = path.rpartition(".")[2] in TAGS
        found[path].add(json.dumps(value) if is_tag else JSON_TYPES[type(value)])
        if isinstance(value, dict):
            for key, entry in value.items():
                visit(f"{path}.{key}", entry)
        elif isinstance(value, list):
            for entry in value:
                visit(f"{path}[]", entry)

    visit("", json.loads(text))
    return {path: " ".join(sorted(words)).strip() for path, words in found.items() if path}


def csv_fields(text):
    rows = list(csv.DictReader(text.splitlines()))
    measures = {f"measure {row['measure']}": "row" for row in rows if "measure" in row}
    return dict.fromkeys(rows[0], "column") | measures


def graphml_fields(text):
    root = ElementTree.fromstring(text)
    keys = root.findall("{*}key")
    return {
        "edges": root.find("{*}graph").get("edgedefault"),
        "last line": text.splitlines()[-1],
        **{f"{key.get('for')} {key.get('attr.name')}": key.get("attr.type") for key in keys},
    }


READERS = {
    ".json": json_fields,
    ".geojson": json_fields,
    ".graphml": graphml_fields,
    ".csv": csv_fields,
}


def files():
    """Every result in every format that takes it."""
    kinds = samples.decompositions()
    results = kinds | samples.analyses(kinds) | {"dcel": kinds["full"].dcel}
    found = {}
    with TemporaryDirectory() as folder:
        for name, result in results.items():
            for ending, fields in READERS.items():
                path = Path(folder, f"result{ending}")
                try:
                    ar.write(result, path)
                except (ar.InputError, ar.UnsupportedError):
                    continue
                found[f"{name} as {ending}"] = fields(path.read_text(encoding="utf-8"))
    for name in ("full", "measures"):
        found[f"{name} as a DataFrame"] = dict.fromkeys(ar.to_dataframe(results[name]), "column")
    return found
