"""The tutorial notebook runs, shows what it has stored, and finds what brute force does.

`python -m tests.test_tutorial` stores new outputs in it.
"""

import ast
from fractions import Fraction
from itertools import pairwise, product

import nbformat
import pytest
from nbclient import NotebookClient

from tests import reference
from tests.cases import ANNE, ROOT

pytestmark = pytest.mark.slow

FILE = ROOT / "docs" / "tutorial.ipynb"
RESULTS = """{
    "shares": {region.positions: str(region.share) for region in d},
    "bars": [text.get_text() for text in drawing.artists["shares"]],
    "distance": float(summary.expected_distance),
    "refuted": opposed.refuted,
    "path": [region.positions for region in path.regions],
}"""


def run_tutorial(*further_code):
    notebook = nbformat.read(FILE, as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, further_code)
    folder = {"metadata": {"path": str(FILE.parent)}}
    options = {"record_timing": False, "coalesce_streams": True}
    return NotebookClient(notebook, timeout=120, resources=folder, **options).execute()


def shown(cell):
    """A cell's text, and the kinds of its other outputs. Matplotlib's notes are left out."""
    outputs = [output for output in cell.get("outputs", []) if output.get("name") != "stderr"]
    return [
        output.get("text") or (output.data["text/plain"], *sorted(output.data))
        for output in outputs
    ]


@pytest.fixture(scope="module")
def cells():
    return run_tutorial(RESULTS).cells


def test_the_stored_outputs_are_current(cells):
    stored = nbformat.read(FILE, as_version=4).cells
    for old, new in zip(stored, cells[:-1], strict=True):
        assert shown(old) == shown(new), "`python -m tests.test_tutorial` stores the new outputs"


def test_the_results_are_those_of_brute_force(cells):
    found = ast.literal_eval(cells[-1].outputs[0].data["text/plain"])
    shares = reference.shares(ANNE.values)
    assert {positions: Fraction(share) for positions, share in found["shares"].items()} == shares
    assert found["bars"] == [f"{100 * share}%" for share in sorted(shares.values(), reverse=True)]
    distance = sum(
        shares[a] * shares[b] * len(reference.swapped(a, b)) for a, b in product(shares, repeat=2)
    )
    assert found["distance"] == pytest.approx(float(distance))
    assert found["refuted"] == ("one_swap",)
    ends = [reference.positions(ANNE.values, weights) for weights in [(6, 4, 2), (0, 0, 1)]]
    assert [found["path"][0], found["path"][-1]] == ends
    assert [len(reference.swapped(*step)) for step in pairwise(found["path"])] == [1, 1, 1, 1]


if __name__ == "__main__":
    nbformat.write(run_tutorial(), FILE)
