"""A table with too many rankings to map still gets a true answer."""

import re

import numpy as np
import pytest

from arrangement.analysis.measures import all_measures
from arrangement.cli.main import main

VALUES = np.random.default_rng(2).integers(100, 999, (70, 5)) / 100
VALUES[4:] = (VALUES[4:] / 3).round(2)  # only the first four can win, which keeps this quick


@pytest.fixture
def run(tmp_path, capsys):
    path = tmp_path / "wide.csv"
    rows = [f"item{i},{','.join(map(str, row))}" for i, row in enumerate(VALUES)]
    path.write_text("\n".join(["name,a,b,c,d,e", *rows]))

    def run(command, *options):
        status = main([command, str(path), "--higher", "all", *map(str, options)])
        out, err = capsys.readouterr()
        return status, out, " ".join(err.split())

    return run


def test_regions_gives_the_exact_winners(run):
    status, out, err = run("regions")
    assert (status, out) == run("regions", "--top", 1)[:2]
    assert "so these are the exact winners. For more, use --top K" in err
    scaled = (VALUES - VALUES.min(axis=0)) / np.ptp(VALUES, axis=0)
    leaders = (np.random.default_rng(0).dirichlet([1] * 5, 40_000) @ scaled.T).argmax(axis=1)
    listed = re.findall(r"^[A-Z] +([\d.]+)% +item(\d+)$", out, re.MULTILINE)
    assert {int(item) for _, item in listed} >= set(leaders)
    for share, item in listed:
        assert float(share) / 100 == pytest.approx((leaders == int(item)).mean(), abs=0.01)
    assert "--top 1" not in out + err


def test_winners_that_cost_too_much_are_sampled(run, monkeypatch):
    exact = dict(re.findall(r"([\d.]+)% +(item\d+)$", run("regions")[1], re.MULTILINE)[:2])
    monkeypatch.setattr("arrangement.cli.options.scope.WINNERS_SECONDS", 0)
    monkeypatch.setattr("arrangement.cli.options.scope.SAMPLES", 2500)
    status, out, err = run("regions")
    assert (status, out.split()[0]) == (0, "Estimate:")
    assert "2,500 random weights, with standard errors of at most 1.00 points" in err
    for share, item in exact.items():
        sampled = re.search(rf"([\d.]+)% +{item}$", out, re.MULTILINE)[1]
        assert float(sampled) == pytest.approx(float(share), abs=3)


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--figure", "bars"]])
def test_plot_draws_the_winners(run, tmp_path, options):
    status, _, err = run("plot", "-o", tmp_path / "map.svg", *options)
    assert status == 0
    assert "the exact winners" in err
    assert "possible winners" in (tmp_path / "map.svg").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("options", [["--json"], ["-o", "regions.csv"], ["--max-regions", 1000]])
def test_a_program_is_refused_and_offered_the_top_and_the_walk_first(
    run, options, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    status, out, err = run("regions", *options)
    assert (status, out) == (2, "")
    offers = re.findall(r"--[a-z-]+", err.partition("error:")[2])
    assert offers[:2] == ["--top", "--straight"]
    assert not (tmp_path / "regions.csv").exists()


@pytest.mark.slow
def test_measures_prints_no_artefact_of_its_sample(run, monkeypatch):
    monkeypatch.setattr(all_measures, "AFFORDABLE_SECONDS", 0.5)
    monkeypatch.setattr("arrangement.cli.options.scope.SAMPLES", 2000)
    status, out, _ = run("measures")
    assert status == 0
    assert "First: item" in out
    assert re.search(r"estimated median position \(5% to 95%\), ± \d", out)
    assert not re.search(r"^(entropy|rankings|largest_share|effective_rankings) ", out, re.M)
    assert not re.search(r"\d\.\d{7}[^\d%]", out)


def test_the_measures_of_the_winners_list_them_once(run):
    _, out, _ = run("measures", "--top", 1)
    (heading,) = re.findall(r"^item .*", out, re.MULTILINE)
    assert heading.split() == ["item", "first"]
