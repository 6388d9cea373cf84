"""What a person sees: 80 columns, whole words, the leaders, and an example in each help."""

import json
import re
import shlex
import shutil
from contextlib import suppress
from fractions import Fraction
from importlib import import_module
from itertools import groupby

import numpy as np
import pytest
from rich.cells import cell_len

import arrangement as ar
from arrangement.cli import printing
from arrangement.cli.main import COMMANDS, main
from arrangement.io.display.description import Field, Listing
from arrangement.io.display.plain_text import table_parts
from arrangement.support.text import wrap
from tests.cases import ANNE_FILE, ROOT, random_ranks

LONG_NAMES = [
    "Upper Valley Polytechnic of Mining, Forestry and the Useful Arts",
    "Upper Valley Polytechnic of Music and Dance",
    "東京の海の近くにある 小さな 工科大学",
    "Wrenamab + low-dose finchplatin + weekly heronitaxel",
    "Wrenamab alone",
    "Rest",
    "Twice-daily plovertinib 12.5 mg",
]
CRITERIA = ["years without symptoms", "severe side-effects", "cost for one whole year", "visits"]
LINES = [
    "regions",
    "regions --top 3",
    "regions --top 3 --ordered",
    "regions --item Rest",
    "regions --samples 500",
    "regions --max-regions 2",
    "regions --no-such-option-as-this-one-and-a-long-one and-its-value and-one-more-value",
    "at W",
    "measures",
    "measures --samples 500",
    "measures --top 2",
    "measures --robust --limit 2",
    "measures --pair Rest,Music",
    "smaa --samples 500",
    "verify",
    "verify --max-regions 2",
    "count --frequencies",
    "path --from A --to E --count",
    "path --from W --to V --straight",
    "path --from W --put Music --above Rest",
    "agreement --as-listed --from B",
    "agreement",
    "optimal",
    "overlap",
]


@pytest.fixture
def run(capsys):
    def run(*args):
        with suppress(SystemExit):
            main(list(map(str, args)))
        return capsys.readouterr()

    return run


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(table, names, criteria=CRITERIA, file="table.csv"):
        rows = [",".join([f'"{name}"', *map(str, row)]) for name, row in zip(names, table)]
        header = ",".join(["name", *criteria[: len(table[0])]])
        (tmp_path / file).write_text("\n".join([header, *rows]), "utf-8")
        return file

    return save


def assert_fits_with_whole_words(run, monkeypatch, *args):
    """The words are those that are printed when no line is ever broken."""
    printed = "".join(run(*args))
    for line in printed.splitlines():
        is_to_paste = re.match(r" *(arrangement \w+ |--within )", line)
        assert cell_len(line) <= 80 or is_to_paste or len(line.split()) == 1, line
    monkeypatch.setattr(printing, "wrap", lambda text, **_: [text])
    monkeypatch.setattr("arrangement.io.display.plain_text.WIDTH", 10**4)
    monkeypatch.setattr("arrangement.cli.main.wrap", lambda text, *_, **__: [text])
    whole = "".join(run(*args)) + " ".join(LONG_NAMES) + " In each of these: besides those …"

    def words(text):
        return {word.strip(",.") for word in text.split() if not re.fullmatch(r"#\d+", word)}

    assert len(words(printed)) > 5 and words(printed) <= words(whole)


@pytest.mark.parametrize("criteria", [3, pytest.param(4, marks=pytest.mark.slow)])
@pytest.mark.parametrize("line", LINES)
def test_output_fits_and_breaks_no_word(run, saved, monkeypatch, line, criteria):
    file = saved(np.random.default_rng(3).integers(1000, 9999, (7, criteria)) / 8, LONG_NAMES)
    ends = {"W": ",".join("9111"[:criteria]), "V": ",".join("1191"[:criteria])}
    command, *options = (ends.get(word, word) for word in line.split())
    assert_fits_with_whole_words(run, monkeypatch, command, file, "--lower", "severe", *options)


@pytest.mark.parametrize(
    "line", ["census 4 --workers 1", "--help", *(f"{name} --help" for name in COMMANDS)]
)
@pytest.mark.slow
def test_help_and_the_census_fit(run, monkeypatch, line):
    monkeypatch.setenv("COLUMNS", "200")
    assert_fits_with_whole_words(run, monkeypatch, *line.split())


def test_an_option_stays_with_its_value():
    text = "word " * 13 + 'give --within "a b above c d", or else --top 12.'
    assert wrap(text)[1] == '--within "a b above c d", or else --top 12.'


def test_a_split_table_keeps_every_cell_in_its_row():
    rows = [[name, *(f"{name}{j:08}" for j in range(20))] for name in "ab"]
    listing = Listing([Field(""), *(Field(j, "number") for j in range(20))], rows)
    lines = [line.split() for part in table_parts(listing) for line in part]
    for name, *cells in rows:
        assert [cell for line in lines if line[:1] == [name] for cell in line[1:]] == cells


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.slow
def test_help_starts_with_an_example_that_runs(run, saved, tmp_path, command):
    shown = run(command, "--help").out
    example = import_module(f"arrangement.cli.commands.{command}").EXAMPLE
    assert shown.startswith(f"example:\n  {example}\n")
    if command != "census":
        assert (
            shown.index("  --lower")
            < shown.index("  -o " if command in ("at", "optimal", "describe") else "  --within")
            < shown.index("  --encoding")
        )
    shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("*.png"))
    program, *args = shlex.split(example)
    if args[1].endswith(".csv") and not (tmp_path / args[1]).exists():
        saved(random_ranks(4) * 1.5, "PQRS", ["effect", "safety", "cost"], args[1])
    assert (program, args[0], main(args)) == ("arrangement", command, 0)


@pytest.mark.parametrize(
    "line", [line for line in LINES if "--m" not in line and "--no" not in line]
)
def test_each_result_says_which_way_is_better(run, saved, line):
    file = saved(np.random.default_rng(3).integers(1000, 9999, (7, 3)) / 8, LONG_NAMES)
    command, *options = ({"W": "9,1,1", "V": "1,1,9"}.get(word, word) for word in line.split())
    printed = run(command, file, "--lower", "severe", *options).out
    assert ("severe side-effects: lower is better" in printed) == (line != "agreement")


@pytest.mark.parametrize(
    ("options", "better", "scores"),
    [
        ([], "higher", ["3/4", "1/4"]),
        (["--lower", "y"], "higher", ["1", "0"]),
        (["--lower", "all"], "lower", ["1/4", "3/4"]),
        (["--normalize", "none"], "higher", ["65/2", "20"]),
        (["--normalize", "max"], "higher", ["7/8", "5/8"]),
        (["--normalize", "rank"], "lower", ["5/4", "7/4"]),
        (["--scale", "x=0,100", "--scale", "y=0,100"], "higher", ["13/40", "1/5"]),
    ],
)
def test_scores_run_the_way_the_criteria_do(run, saved, options, better, scores):
    file = saved([[40, 10], [20, 20]], "PQ", "xy")
    printed = run("at", file, "3,1", *options).out
    assert f"score ({better} is better)" in printed
    assert re.findall(r"^ +\d  [PQ] +(\S+)$", printed, re.M) == scores
    reply = json.loads(run("at", file, "3,1", *options, "--json").out)
    by_item = dict(zip(reply["items"], map(Fraction, reply["scores"])))
    assert by_item[reply["order"][0]] < by_item[reply["order"][1]]


@pytest.mark.parametrize("seed", range(6))
def test_at_names_the_nearest_new_leader(run, saved, seed):
    file = saved(np.random.default_rng(seed).integers(10, 999, (12, 4)), "abcdefghijkl")
    profile, weights = ar.read(file), (9, 1, 2, 3)
    leader, distances = profile.order(weights)[0], {}
    for item in set(profile.items) - {leader}:
        try:
            distances[item] = ar.smallest_change(profile, weights, item).distance
        except ar.NoPathError:
            continue
    rival = min(distances, key=distances.get)
    words = f"First: {leader}\nNearest new leader: {rival}, {distances[rival]:.4g} away"
    assert words in run("at", file, *weights).out


@pytest.mark.parametrize("options", [[], ["--straight"]])
def test_a_path_lists_every_change_of_leader(run, saved, options):
    file = saved(random_ranks(12, seed=4), "abcdefghijkl")
    ends, profile = [(97, 2, 1), (1, 3, 96)], ar.read(file)
    path = ar.walk(profile, *ends) if options else ar.shortest_path(ar.decompose(profile), *ends)
    firsts = enumerate(profile.order(step.weights)[0] for step in [path.start, *path.steps])
    changes = [next(run) for _, run in groupby(firsts, lambda first: first[1])][1:]
    printed = run("path", file, "--from", "97,2,1", "--to", "1,3,96", "--limit", 0, *options).out
    assert changes and re.findall(r"^ +(\d+)  ([a-l]) ", printed, re.M) == [
        (str(step), leader) for step, leader in changes
    ]


def test_regions_lead_with_who_is_first_and_keep_twins_tied(run, saved):
    assert "\nFirst: T1 (96%), T5 (4%)\n" in run("regions", ANNE_FILE).out
    names = ["p", "q", *LONG_NAMES[:2]]
    printed = run("regions", saved([[90, 80], [90, 80], [95, 10], [10, 20]], names)).out
    assert printed.count("p = q") == 4 and "p > q" not in printed


def test_the_leaders_of_many_regions_are_found_another_way(run, saved, monkeypatch):
    table = np.random.default_rng(2).integers(10, 999, (9, 3)).tolist()
    args = (
        "regions",
        saved([*table, *table], "abcdefghijklmnopqr"),
        "--within",
        "years without symptoms <= 0.7",
    )
    printed = run(*args).out
    monkeypatch.setattr("arrangement.regions.queries.MOST_POSITIONS", 0)
    assert " = " in printed.splitlines()[1] and run(*args).out == printed


def test_long_labels_show_where_they_differ(run, saved):
    file = saved([[99, 99], [98, 98], [50, 10], [10, 50]], [*LONG_NAMES[:2], "Elm", "Fir"])
    assert re.findall(r"1/2  (.*)", run("regions", file, "--top", 3).out) in (
        ["Elm", "Fir"],
        ["Fir", "Elm"],
    )
    printed = run("regions", file).out
    assert "#3 Elm" in printed and "#3 Fir" in printed


def test_a_path_takes_letters_and_ids(run, saved):
    def path(file, source, target, *options):
        printed = run("path", file, "--from", source, "--to", target, *options, "--json")
        return json.loads(printed.out), printed.err

    assert path(ANNE_FILE, "A", "g")[0] == path(ANNE_FILE, 3, 0)[0]
    assert "from A, the largest, to G" in run("path", ANNE_FILE, "--from", "A", "--to", "H").err
    file = saved([[10, 50], [50, 10], [45, 45]], "ABC")
    found, notes = path(file, "A", "B")
    first, second = ar.decompose(ar.read(file)).largest(2)
    assert found == path(file, first.id, second.id)[0] and 'type "A first"' in notes
    assert path(file, "A first", "B first")[0]["leaders"] == ["A", "C", "B"]


def test_a_path_between_items_says_which_weights_move(run, saved):
    file = saved([[10, 50], [50, 10], [20, 20]], ["Drug A", "Drug B", "Placebo"])
    printed = run("path", file, "--lower", "all", "--from", "Drug A", "--to", "drug b").out
    assert printed.startswith("2 changes of leader\nLeading: Drug A, then Placebo, then Drug B")
    assert re.search(r"from Drug A to Placebo:\n.*\n.* 87.5% +75.0% +50.0%  down 37.5 p", printed)
    assert "Did you mean 'Placebo'" in run("path", file, "--from", "Plcebo", "--to", "A").err
    assert "least on exact weights" in run("path", file, "--from", "A", "--to", "B", "--safest").out


def test_measures_take_a_prior_and_mark_what_is_sampled(run):
    options = "--prior", "dirichlet:1,1,30", "--samples", 2000
    reply = json.loads(run("measures", ANNE_FILE, *options, "--json").out)
    assert reply["position_shares"][4][0] > 0.9 and reply["pairwise_shares"][4][0] > 0.9
    printed = run("measures", ANNE_FILE, *options).out
    assert "First, estimated: T5" in printed and "estimated central weights" in printed
    assert re.search(r" 46  regions at most, for any table of this size\n", printed)
    assert (
        "--top does not apply with --prior" in run("regions", ANNE_FILE, *options, "--top", 1).err
    )
