"""A notebook, run in a real Jupyter kernel."""

import nbformat
import pytest
from nbclient import NotebookClient

from tests.cases import ROOT

pytestmark = pytest.mark.slow

CELLS = {
    "quick": """
import arrangement as ar
from arrangement.support import progress
progress.QUIET_SECONDS = 1000
d = ar.decompose(ar.read("examples/anne.csv"))
found = ar.measures(d)
""",
    "regions": "d",
    "verdicts": "ar.verify(d)",
    "long": "progress.QUIET_SECONDS = 0\nfound = ar.measures(d)",
    "waiting": "import time\nwith progress.waiting('Compiling'): time.sleep(0.2)",
}


@pytest.fixture(scope="module")
def run():
    """By cell: the outputs that stay, and the HTML of every one that was sent."""
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS.values()]
    sent = {name: [] for name in CELLS}

    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            sent[list(CELLS)[index]].append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, cell, index)

    notebook = nbformat.v4.new_notebook(cells=cells)
    Client(notebook, timeout=120, resources={"metadata": {"path": str(ROOT)}}).execute()
    return {name: (cell.outputs, "".join(sent[name])) for name, cell in zip(CELLS, notebook.cells)}


@pytest.mark.parametrize(("cell", "title"), [("regions", "Decomposition"), ("verdicts", "Verif")])
def test_a_result_is_one_table_with_its_text(run, cell, title):
    (output,), _ = run[cell]
    assert output.data["text/plain"].startswith(f"<{title}")
    assert output.data["text/html"].count("<table") == 1


def test_quick_work_shows_nothing(run):
    assert run["quick"] == ([], "")


@pytest.mark.parametrize("cell", ["long", "waiting"])
def test_long_work_shows_a_bar_that_goes_away(run, cell):
    outputs, sent = run[cell]
    assert "<progress" in sent
    assert not any(text for output in outputs for text in output.data.values())
