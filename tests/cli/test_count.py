"""The commands that need no regions: `count`, and what `measures` and `verify` fall back on."""

import json
import re

import numpy as np
import pytest

import arrangement as ar
from arrangement.cli.main import main
from tests.cases import ANNE_FILE


@pytest.fixture
def run(capsys):
    def run(command, *args, file=ANNE_FILE, status=0):
        assert main([command, str(file), *args]) == status
        return capsys.readouterr()

    return run


def test_count(run, tmp_path):
    assert "exactly 7 rankings" in run("count").out
    assert "exactly 4 rankings" in run("count", "--within", "quality of life <= 0.3").out
    assert "5/7" in run("count", "--frequencies", "--exact").out
    found = json.loads(run("count", "--frequencies", "--json").out)
    expected = ar.pairwise_frequencies(ar.decompose(ar.read(ANNE_FILE)))
    assert found["ranking_count"] == 7 and np.array_equal(found["pairwise_frequencies"], expected)
    run("count", "-o", str(tmp_path / "count.csv"))
    assert "ranking_count,,,7" in (tmp_path / "count.csv").read_text()
    assert "--frequencies" in run("count", "--exact", status=2).err


def test_a_refusal_offers_it_and_measures_uses_it(run):
    assert "arrangement count" in " ".join(run("regions", "--max-regions=2", status=2).err.split())
    assert "with exactly 7 regions" in run("measures", "--max-regions=2").out


def test_verify_falls_back_on_the_tie_lines(run, tmp_path):
    file = tmp_path / "ranks.csv"
    file.write_text("item,a,b,c\nP,1,1,3\nQ,2,2,2\nR,3,3,1\n")
    printed = run("verify", "--max-regions=1", file=file, status=1)
    assert "no region was checked" in printed.out and "corrected" in printed.err
    orders = [
        json.loads(run("at", weights, "--json", file=file).out)["order"]
        for weights in re.findall(r"at the weights (\S+)", printed.out)
    ]
    assert sorted(orders) == [list("PQR"), list("RQP")]
    assert "limit" in run("verify", "--max-regions=1", "--claims=convex", file=file, status=2).err
