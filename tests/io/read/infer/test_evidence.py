"""One weak sign changes nothing, and is shown as an assumption. Two signs that agree are used."""

import random

import pytest

import arrangement as ar
from arrangement.profile import describe_criteria
from tests.cases import ROOT

MARKS = "Ash,9,3,5\nBox,7,4,6\nElm,10,1,3\nFir,6,2,8\n"
VANS = "Ash,31200,317,4\nBox,27450,262,3\nElm,36900,404,5\nFir,29075,293,5\n"


def directions(profile):
    return [reading.direction for reading in profile.readings]


@pytest.mark.parametrize(
    "row", ["Peso,8,5,7", "Waga,8,5,7", "importance,8.5,12.5,7", "Ideal,8,3,6", "Nadir,7,2,5"]
)
def test_an_item_with_an_unlucky_name_stays(read_file, row):
    text, name = f"name,x,y,z\n{MARKS}{row}", row.partition(",")[0]
    profile = read_file(text, higher="all")
    assert (profile.items[-1], profile.current_weights) == (name, None)
    (assumption,) = profile.assumptions
    assert f"{name!r}" in assumption and "keep_rows=6" in assumption
    assert read_file(text, higher="all", keep_rows=6).assumptions == ()
    assert read_file(text, higher="all", rows="1-").assumptions == ()
    assert len(read_file(text, rows="2-5").items) == 4


@pytest.mark.parametrize(
    "rows",
    [
        MARKS + "Peso,0.5,0.3,0.2",
        MARKS + "Weights,5,3,2",
        MARKS + "Tipo,max,max,max\nPeso,5,3,2",
        VANS + "Peso,5,3,2",
    ],
)
def test_a_second_sign_makes_it_the_weights(read_file, rows):
    profile = read_file(f"name,x,y,z\n{rows}")
    assert (len(profile.items), profile.current_weights[0]) == (4, 0.5)


def test_a_last_row_of_points_named_weight_is_assumed_to_be_the_weights(read_file):
    text = f"name,x,y,z\n{MARKS}Weight,6,3,3"
    profile = read_file(text, higher="all")
    assert (len(profile.items), profile.current_weights[0]) == (4, 0.5)
    assert "'Weight' in row 6 is the weights" in profile.assumptions[0]
    assert read_file(text, higher="all", weights_row=6).assumptions == ()
    assert len(read_file(text, keep_rows=6).items) == 5


def test_options_overrule_every_role_of_a_row(read_file, refusal):
    text = f"name,x,y,z\n{MARKS}Weights,0.5,0.3,0.2\nSigns,-1,1,1"
    assert len(read_file(text).items) == 4
    kept = read_file(text, keep_rows="6-7")
    assert (len(kept.items), kept.current_weights, set(directions(kept))) == (6, None, {"max"})
    stated = read_file(f"name,x,y,z\n{MARKS}", weights_row=3)
    assert (stated.items, 17 * stated.current_weights[0]) == (("Ash", "Elm", "Fir"), 7)
    assert "points at no row" in refusal(text, weights_row=12)
    lists = "name,x,y\nA,1,2\nB,2,1\n\nC,,"
    assert (len(read_file(lists).items), len(read_file(lists, keep_rows=5).items)) == (2, 3)


@pytest.mark.parametrize("rows", ["A,1,0.5,0\nB,0,1,1\nC,0.5,0,1", "A,-2,0,3\nB,2,-3,0\nC,0,1,2"])
def test_an_item_of_signs_stays_among_its_like(read_file, rows):
    profile = read_file(f"name,x,y,z\n{rows}\nAir,1,-1,1")
    assert (len(profile.items), set(directions(profile))) == (4, {"max"})
    assert "'Air' in row 5 is an item, and not the directions" in profile.assumptions[0]


@pytest.mark.parametrize(
    "headings, cells",
    [
        ("lumens,CRI", "800,80 700,98 450,90"),
        ("points,+/-", "22.1,4.2 18.4,-1.3 27.0,-2.0"),
        ("CR,PR,SD,PD", "12,48,22,18 8,52,15,25 20,55,19,6"),
        ("cost,Se,Sp", "120,0.91,0.80 45,0.72,0.95 300,0.98,0.90"),
        ("zinc,Se", "5.2,0.03 4.1,0.05 7.7,0.01"),
        ("range,mean error", "120,0.30 200,0.05 80,0.11"),
        ("price,CI", "1.5,814 2.5,452 0.5,591"),
        ("return,SD", "4.5,-1.5 7.5,0.5 6.5,0.7"),
    ],
)
def test_a_criterion_that_is_headed_like_an_error_stays(read_file, headings, cells):
    rows = [f"{name},{row}" for name, row in zip("ABC", cells.split())]
    profile = read_file("\n".join([f"name,{headings}", *rows]))
    assert profile.criteria == tuple(headings.split(","))
    assert not any(one.stated.uncertainty for one in describe_criteria(profile))


@pytest.mark.parametrize(
    "headings, cells",
    [
        ("mean,SD,y", "3.5,2.9,1.5 2.5,3.1,7.5"),
        ("HR,SE,y", "0.8,0.5,1.5 0.7,0.6,7.5"),
        ("score,SD,y", "72,8,1.5 65,9,7.5"),
        ("Elo,+/-,y", "1250,5,1.5 1310,7,7.5"),
        ("x,SD,y,SD", "12,9,15,11 14,8,17,13"),
    ],
)
def test_a_second_sign_makes_it_an_error(read_file, headings, cells):
    rows = [f"{name},{row}" for name, row in zip("AB", cells.split())]
    text = "\n".join([f"name,{headings}", *rows])
    profile = read_file(text, higher="all")
    assert (profile.criteria, profile.assumptions) == ((headings.split(",")[0], "y"), ())
    assert describe_criteria(profile)[0].stated.uncertainty["A"].spread
    assert len(read_file(text, lower="C").criteria) == 3


def test_a_heading_like_an_error_is_asked_about_when_the_values_cannot_tell(refusal):
    text = "name,partial,SD\nA,48,22\nB,52,15\nC,55,19"
    assert "'SD' may be a criterion, or the uncertainty of 'partial'" in refusal(text)


@pytest.mark.parametrize(
    "headings, lower",
    [
        ("battery life (min),brightness (max),storage", []),
        ("runtime after power loss (min),outlets,watts", []),
        ("hold-up after a loss (min),outlets,watts", []),
        ("talk time (min),speed (max),cost (min)", [2]),
        ("cooking (min),taste,size", []),
        ("time (min),cost (min),quality (max)", [0, 1]),
        ("delivery time (min),quality (max),size", [0]),
        ("total annual cost (min),quality,size", [0]),
        ('"median (min, max)",quality,size', []),
    ],
)
def test_min_reverses_no_time_on_its_own(read_file, headings, lower):
    profile = read_file(f"name,{headings}\n{VANS}")
    assert [j for j, way in enumerate(directions(profile)) if way == "min"] == lower


GOALS = "A,31,12,19\nB,24,20,4\nC,18,25,-7\nD,27,33,-6\nE,12,22,-10"


@pytest.mark.parametrize(
    "headings, order, named",
    [
        ("won,lost,difference", (0, 1, 2), "'difference' is a"),
        ("net,income,spending", (2, 0, 1), "'net' is a"),
        ("x,y,z", (1, 2, 0), "'z' is a"),
        ("x,y,z", (0, 1, 2), "each of 'x', 'y', 'z' is a"),
        ("x,y,z", (1, 0, 2), "each of 'x', 'y', 'z' is a"),
    ],
)
def test_of_three_columns_that_add_up_the_derived_one_is_named(read_file, headings, order, named):
    rows = [row.split(",") for row in GOALS.splitlines()]
    lines = [",".join([row[0], *(row[j + 1] for j in order)]) for row in rows]
    text = "\n".join([f"name,{headings}", *lines])
    profile = read_file(text, higher="all")
    assert len(profile.criteria) == 3
    assert [named in assumption for assumption in profile.assumptions] == [True]
    assert read_file(text, higher="all", criteria="2,3,4").assumptions == ()
    assert read_file(text + "\ngoal,max,max,max").assumptions == ()


def test_a_filter_is_only_on_the_column_that_explains_the_repeats(refusal):
    rows = ["A,N,7.1,2021", "B,N,5.5,2021", "C,S,9.1,2021", "A,N,7.3,2022", "B,N,5.8,2022"]
    text = "\n".join(["school,region,x,year,y", *(f"{r},{k}.5" for k, r in enumerate(rows))])
    advice = refusal(text + "\nC,W,9.2,2022,0.1")
    assert "--where year=2022" in advice and "region=" not in advice
    namesakes = "town,state,x,y\nAvon,N,1.5,7\nAvon,S,9.5,12\nBray,N,2.5,4\nCove,S,3.5,15"
    assert "state=" not in refusal(namesakes)


@pytest.mark.slow
def test_few_scorecards_are_refused_and_none_is_reversed_in_silence(read_file):
    draw, refused = random.Random(0).randint, 0
    for _ in range(200):
        rows = [f"{name},{draw(1, 5)},{draw(1, 5)},{draw(1, 5)}" for name in "ABCDE"]
        try:
            profile = read_file("\n".join(["sofa,comfort,looks,build", *rows]))
        except ar.InputError:
            refused += 1
        else:
            assert len(profile.items) == 5 and len(profile.criteria) == 3
            assert profile.assumptions
    assert refused <= 10


def test_a_short_ranking_beside_ratings_is_assumed(read_file):
    text = "flat,bedrooms,area\nA,1,38\nB,2,55\nC,3,52\nD,4,71"
    assert "the values of 'bedrooms' are ranks" in read_file(text).assumptions[1]
    assert "higher='area' confirms" in read_file(text).assumptions[0]
    assert read_file(text, higher="all").assumptions == ()
    assert read_file(text, ranks="bedrooms", higher="all").assumptions == ()


def test_what_is_assumed_names_its_option_and_warns_where_it_is_unlikely():
    path = ROOT / "examples/data/benefit_risk.csv"
    assumed, events, winner = ar.read(path).assumptions
    assert "higher is better" in assumed and "higher='all' confirms" in assumed
    assert "lower='nausea,serious events'" in events
    assert "Drug A is best on every criterion" in winner
    (rest,) = ar.read(path, lower="nausea,serious").assumptions
    assert "for 'relief'. higher='all' confirms" in rest
    assert ar.read(path, lower="nausea,serious", higher="all").assumptions == ()
    function = {"relief": [(0, 0), (1, 1)]}
    assert ar.read(path, lower="nausea,serious", scales=function).assumptions == ()


@pytest.mark.parametrize("file", ["anne.csv", "data/flats.csv", "data/shortlists.csv"])
def test_a_file_that_states_everything_assumes_nothing(file):
    assert ar.read(ROOT / "examples" / file).assumptions == ()


def test_a_table_in_memory_assumes_only_what_it_is_not_told():
    table = {"cost": [900, 100], "effect": [0.8, 0.5]}
    assumed, cost, winner = ar.Profile.from_ratings(table, items="AB").assumptions
    assert "objectives='max'" in assumed and "'cost'" in cost and "A is best" in winner
    assert ar.Profile.from_ratings(table, "max").assumptions == ()


@pytest.mark.slow
def test_thousands_of_columns_are_picked(read_file):
    names = [f"c{j}" for j in range(3000)]
    rows = [
        ",".join([item, *(f"{(j * k) % 7}.5" for j in range(3000))]) for k, item in enumerate("AB")
    ]
    text = "\n".join([",".join(["name", *names]), *rows])
    profile = read_file(text, criteria=",".join(reversed(names)), lower=names[:1500])
    assert profile.criteria == tuple(reversed(names))
    assert directions(profile) == ["max"] * 1500 + ["min"] * 1500
