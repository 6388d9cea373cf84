import io
import json
import random
from fractions import Fraction
from itertools import permutations

import pandas as pd
import polars as pl
import pytest

import arrangement as ar
from arrangement import optimal_rankings


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1.5,0\nb,0.25,0,2\nc,1,0,0\n",
        "team,c,a,b\na,0,-,1.5\nb,2,1/4,x\nc,,1,0\n",
        ";a;b;c\na;;1,5;0\nb;0,25;;2\nc;1;0;\n",
        "a,b,c\na,0,1.5,0\nb,0.25,0,2\nc,1,0,0\n",
        "| |a|b|c|\n|-|-|-|-|\n|a|0|1.5|0|\n|b|0.25|0|2|\n|c|1|0|0|\n",
    ],
)
def test_named_matrices(text):
    best = optimal_rankings(io.StringIO(text))
    assert (best.value, list(best)) == (Fraction(7, 2), [("a", "b", "c")])


@pytest.mark.parametrize(
    ("text", "order"),
    [("0 1 0\n2 0 2\n1 0 0\n", "231"), (",0,1,2\n0,0,1,0\n1,2,0,2\n2,1,0,0\n", "120")],
)
def test_numbers_alone(text, order, tmp_path):
    (tmp_path / "wins.txt").write_text(text)
    assert list(optimal_rankings(tmp_path / "wins.txt")) == [tuple(order)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",a,b\na,0,\nb,1,0\n", "Row 2, column C.*Write 0"),
        (",a,b\na,0,won\nb,1,0\n", "won"),
        (",a,b,sum\na,0,1,1\nb,1,0,1\n", "only one: 'sum'"),
        (",a,a\na,0,1\na,1,0\n", "named 'a'"),
        ("name,cost,speed\na,1,2\nb,2,1\n", "not a pairwise matrix"),
        ("1,2,3\n4,5,6\n", "not a pairwise matrix"),
        (",,\n,,\n", "not a pairwise matrix"),
    ],
)
def test_faulty_files(text, words):
    with pytest.raises(ar.InputError, match=words):
        optimal_rankings(io.StringIO(text))


ROWS = ["0,1,1,9", "2,0,2,1", "2,0,0,1", "0,0,0,0"]
TEAMS = ["Ash", "Bay", "Cove", "Dale"]
NAMED = "\n".join(f"{team},{row}" for team, row in zip(TEAMS, ROWS))
BARE = "\n".join(ROWS)
CELLS = [list(map(int, row.split(","))) for row in ROWS]


@pytest.mark.parametrize(
    "text",
    [
        f"Season results\nteam,Ash,Bay,Cove,Dale\n{NAMED}",
        f"Wins,by,team,in,2024\n\nteam,Ash,Bay,Cove,Dale\n{NAMED}\n\nSource: the league",
        f"team,ASH,BAY,COVE,DALE\n{NAMED}",
        f"team,1,2,3,4\n{NAMED}",
        f"Ash,Bay,Cove,Dale\n{BARE}",
        f"Results\n{BARE}",
        json.dumps(CELLS),
        json.dumps([["", *TEAMS], *([team, *row] for team, row in zip(TEAMS, CELLS))]),
        json.dumps({team: dict(zip(TEAMS, row)) for team, row in zip(TEAMS, CELLS)}),
        "4\n" + BARE.replace(",", " "),
        "A table of 1975\r\n 4\r\n" + " 0 1 1 9 2 0\r\n 2 1 2 0 0 1\r\n 0 0 0 0\r\n",
    ],
    ids=range(11),
)
def test_a_matrix_in_any_dress(text):
    best = optimal_rankings(io.StringIO(text))
    (order,) = best
    assert (best.value, [best.items.index(item) for item in order]) == (17, [1, 2, 0, 3])


def test_shape_settles_a_square_with_other_names():
    text = f"team,AFC,BFC,CFC,DFC\n{NAMED}"
    with pytest.raises(ar.InputError, match=r"shape='matrix'.*shape='table'"):
        optimal_rankings(io.StringIO(text))
    assert optimal_rankings(io.StringIO(text), shape="matrix").value == 17


def test_a_matrix_is_not_read_as_criteria_without_a_word(read_file):
    text = f"team,Ash,Bay,Cove,Dale\n{NAMED}"
    assert "look like the items again" in read_file(text, higher="all").assumptions[0]
    assert read_file(text, higher="all", shape="table").assumptions == ()
    assert "winners and losers" in read_file("winner,loser\nC,D\nB,C\nA,B").assumptions[0]


def league(seed):
    rng = random.Random(seed)
    pairs = [rng.sample("ABCDE", 2) for _ in range(14)]
    return [(home, away, rng.randint(0, 4), rng.randint(0, 4)) for home, away in pairs]


def brute_force(evidence, items):
    """The greatest sum and the orders that reach it, from (above, below, amount)."""
    sums = {
        order: sum(x for a, b, x in evidence if order.index(a) < order.index(b))
        for order in permutations(items)
    }
    return max(sums.values()), {order for order in sums if sums[order] == max(sums.values())}


@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize(
    "header, line",
    [
        ("home,away,home goals,away goals", "{0},{1},{2},{3}"),
        ("home,away,away goals,home goals", "{0},{1},{3},{2}"),
        ("HomeTeam,AwayTeam,AwayScore,HomeScore", "{0},{1},{3},{2}"),
        ("team1,team2,score2,score1", "{0},{1},{3},{2}"),
        ("Visitor,Home,FTHG,FTAG", "{0},{1},{3},{2}"),
        ("home,away,campaign,hg,ag", "{0},{1},2019-20,{2},{3}"),
        ("home,away,season,start,x,y", "{0},{1},2019-20,15:30,{2},{3}"),
        ("Round,Date,Team 1,FT,Team 2", "7,Fri Aug 9 2019,{0},{2}-{3},{1}"),
        ("Team 1,HT,FT,Team 2", "{0},0:1,{2}:{3},{1}"),
        ("HomeTeam,AwayTeam,FTHG,FTAG,HTHG,HTAG,crowd", "{0},{1},{2},{3},0,1,900"),
        ("", "{0},{2},{1},{3}"),
    ],
)
def test_games_agree_with_brute_force(header, line, margins):
    games = league(len(header))
    text = "\n".join([header, *(line.format(*game) for game in games)])
    decided = [(a, b, x - y) if x > y else (b, a, y - x) for a, b, x, y in games if x != y]
    best = optimal_rankings(io.StringIO(text), margins=margins)
    evidence = [(a, b, lead if margins else 1) for a, b, lead in decided]
    assert (best.value, set(best)) == brute_force(evidence, best.items)
    assert any("A draw counts for neither" in note for note in best.notes) == (len(decided) < 14)


@pytest.mark.parametrize(
    "text, options",
    [
        ("winner,loser\nC,D\nB,C\nA,B", {}),
        ("Loser,Winner\nD,C\nc,B\nB,A", {}),
        ("winner,loser,count\nC,D,1\nB,C,1\nA,B,3\nB,A,1\nB,A,1", {}),
        ("one,two,winner\nC,D,C\nC,B,B\nB,A,A\nA,D,draw", {}),
        ("home,away,score\nC,D,2-0\nC,B,0-1\nB,A,1-3 (aet)\nD,A,", {}),
        ("team,opponent,result\nD,C,L\nB,C,W\nB,A,L\nA,D,D", {}),
        ("team,opponent,result\nD,C,lost\nB,C,won\nB,A,lost", {"shape": "games"}),
        ("white,black,result\nD,C,0-1\nB,C,1-0\nB,A,0-1\nA,D,½-½\nA,C,1/2-1/2", {}),
        ("h,x,a,y\nD,0,C,1\nB,2,C,1\nB,1,A,5", {"games": "h,x,a,y"}),
        ("winner,loser,result\nC,D,win\nB,C,win\nA,B,win\nD,A,draw", {}),
        ("winner,loser,score\nC,D,1-1\nB,C,2-0\nA,B,3-1", {}),
        ("C,D\nB,C\nA,B", {"shape": "games"}),
        ("x,y,shots,more\nD,C,7,1\nC,B,3,1\nB,A,9,2", {"games": "y,x"}),
        (json.dumps([{"winner": a, "loser": b} for a, b in ["CD", "BC", "AB"]]), {}),
    ],
    ids=range(14),
)
def test_other_ways_to_write_games(text, options):
    assert list(optimal_rankings(io.StringIO(text), **options)) == [tuple("ABCD")]


@pytest.mark.parametrize(
    "text, options, words",
    [
        ("home,away,home_rank,away_rank\nA,B,1,2\nB,C,2,3\nA,C,1,3", {}, "clearly gives the"),
        ("voter,A,B,C\nu,1,0,0\nv,1,1,0", {"shape": "ballots"}, "Some ballots have a 0"),
        ("voter,A,B,C\nu,1,2,0\nv,1,0,2", {"shape": "ballots"}, "Some ballots have a 0"),
        ("A,B,C,weight\n1,2,3,1\n3,2,1,3\n1,3,2,1\n1,2,3,.5\n2,1,3,1", {}, "Row 5"),
        ("team,opponent,result\nA,B,bad\nB,C,good", {"shape": "games"}, "clearly gives the result"),
        ("team,opponent,result\nA,B,L\nB,C,W", {"margins": True}, "needs scores"),
        ("a,b,x,y,z\nA,B,1,2,3\nB,A,4,5,6\nA,B,0,1,9", {}, "no column clearly gives the result"),
        ("winner,loser\nA,B\nB,B", {}, "Row 3 is not a game"),
        ("winner,loser\nA,B\nB,C", {"margins": True}, "needs scores"),
        ("a,b,FT\nA,B,1-0\nB,A,2-2\nA,B,off", {}, "'off', which is not a score"),
        ("name,x,y\nA,1.5,2\nB,2.5,7\nC,1,1", {"shape": "games"}, "should have a winner"),
        ("first,second,third\nA,B,A", {"shape": "ballots"}, "Row 2 lists 'A' twice"),
        ("A,B,voters\n1,2,1.5", {"shape": "ballots"}, "whole number of voters"),
        ("a,b\n1,2", {"shape": "league"}, "'matrix', 'games' or 'ballots'"),
    ],
)
def test_faulty_games_and_ballots(text, options, words):
    with pytest.raises(ar.InputError, match=words):
        optimal_rankings(io.StringIO(text), **options)


BALLOTS = {"ABC": 18_000, "CBA": 1_200, "BCA": 800, "C": 5}
VOTES = [
    (a, b, count)
    for order, count in BALLOTS.items()
    for k, a in enumerate(order)
    for b in set("ABC") - set(order[: k + 1])
]


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate("ABC", 1))
        + "18000: 1,2,3\n1200: 3,2,1\n800: 2,3,1\n5: 3",
        "A,B,C,voters\n1,2,3,18000\n3,2,1,1200\n3,1,2,800\n,,1,5",
        "count,1st,2nd,3rd\n18000,A,B,C\n1200,C,B,A\n800,B,C,A\n5,c,,",
        "voter,A,B,C\n"
        + "".join(
            f"{order}{k}," + ",".join(str(order.find(x) + 1 or "") for x in "ABC") + "\n"
            for order, count in BALLOTS.items()
            for k in range(count)
        ),
    ],
    ids=range(4),
)
def test_ballots_count_by_their_voters(text):
    best = optimal_rankings(io.StringIO(text))
    assert (best.value, set(best)) == brute_force(VOTES, "ABC")


@pytest.mark.parametrize(
    "text",
    [
        "winner,loser\n3,1\n1,2\n2,4\n3,4",
        "home,away,home_score,away_score\n1,3,0,2\n1,2,1,0\n4,2,1,5",
        "date,Team 1,Team 2,result\nMay,1,3,0-2\nMay,1,2,1-0\nJune,4,2,1-5",
    ],
)
def test_numbered_teams(text):
    assert list(optimal_rankings(io.StringIO(text))) == [tuple("3124")]


def test_a_teams_goals_at_home_and_away_are_not_games():
    with pytest.raises(ar.InputError, match="not a pairwise matrix"):
        optimal_rankings(
            io.StringIO("club,home,away,points,goals\nA,1,2,7,3\nB,2,3,4,5\nC,3,1,9,4")
        )


def test_a_misspelt_winner_is_named_and_a_negative_count_is_refused():
    text = "home,away,winner\nAsh,Bay,Ash\nBay,Cove,Bya\nCove,Ash,draw\n"
    assert optimal_rankings(io.StringIO(text)).notes[-1].endswith("counts as a draw: 'Bya'.")
    with pytest.raises(ar.InputError, match="Row 2 is not a game"):
        optimal_rankings(io.StringIO("winner,loser,count\nAsh,Bay,-3\nBay,Cove,2\n"))


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,Total\nA,0,1,1\nB,3,0,3\nTotal,3,1,4\n",
        ",Sum,A,B\nSum,,3,1\nA,1,-,1\nB,3,3,-\n",
        ";B;A;All\nA;1;0,5;1,5\nB;2;3;5\nAll;3;3,5;6,5\n",
    ],
)
def test_the_totals_of_a_matrix_are_no_item(text):
    best = optimal_rankings(io.StringIO(text))
    assert (best.value, list(best)) == (3, [("B", "A")])
    assert best.notes[-1].endswith("sums up the others, and is not an item.")


@pytest.mark.parametrize(
    ("text", "is_doubtful"),
    [
        (",Esso,BP,Total\nEsso,0,1,2\nBP,3,0,3\nTotal,3,1,0\n", True),
        (",A,B,C,Suma\nA,0,1,2,3\nB,3,0,1,4\nC,0,1,0,1\nSuma,3,2,3,8\n", True),
        (",A,B,C\nA,0,1,1\nB,1,0,1\nC,1,1,0\n", False),
        (",A,B,C,D\nA,0,1,2,3\nB,3,0,1,4\nC,0,1,0,1\nD,1,2,0,0\n", False),
    ],
)
def test_one_sign_of_totals_only_warns(text, is_doubtful):
    best = optimal_rankings(io.StringIO(text))
    assert len(next(iter(best))) == text.count("\n") - 1
    assert ("is read as an item" in best.notes[-1]) == is_doubtful


CHOICES = [("Ash", "Bay", "Cove"), ("Ash", "Cove", "Bay"), ("Bay", "Ash", "Cove")]


def consensus(header, rows):
    best = optimal_rankings(io.StringIO("\n".join([header, *map(",".join, rows)])))
    return list(best), " ".join(best.notes)


@pytest.mark.parametrize(
    "header",
    [
        "3rd,2nd,1st",
        "Rank 3,Rank 2,Rank 1",
        "third choice,second choice,first choice",
        "choice_10,choice_2,choice_1",
        "Least preferred,Second,Most preferred",
        "Rank the top 3 [3rd],Rank the top 3 [2nd],Rank the top 3 [1st]",
    ],
)
def test_headings_give_the_order_of_the_choices(header):
    orders, notes = consensus(header, [row[::-1] for row in CHOICES])
    assert orders == [CHOICES[0]]
    assert "The headings put the choices in this order: C" in notes


@pytest.mark.parametrize(
    "header", ["voter,Q1_3,Q1_2,Q1_1", "voter,3rd,2nd,favourite", "voter,1st,2nd,1st"]
)
def test_headings_that_leave_the_order_in_doubt(header):
    with pytest.raises(ar.InputError, match="order of the choices in doubt"):
        consensus(header, [(f"v{k}", *row) for k, row in enumerate(CHOICES)])


@pytest.mark.parametrize("header", ["1st,2nd,3rd,why", "gold,silver,bronze,Comments"])
def test_remarks_are_no_candidates(header):
    orders, notes = consensus(header, [(*row, x) for row, x in zip(CHOICES, ["close", "", "easy"])])
    assert orders == [CHOICES[0]]
    assert "Skipped 1 column: D" in notes


def test_a_column_that_may_be_remarks_gets_a_warning():
    rows = [(*row, x) for row, x in zip(CHOICES, ["Dale", "", "Elm"])]
    orders, notes = consensus("a,b,c,d", rows)
    assert len(orders[0]) == 5
    assert "D 'd' is read as candidates" in notes


@pytest.mark.parametrize(
    "words", [["1st choice", "2nd choice", "3rd choice"], ["First", "Second", "Third"]]
)
def test_positions_in_words_are_no_candidates(words):
    rows = [[words[row.index(name)] for name in ("Cove", "Ash", "Bay")] for row in CHOICES]
    assert consensus("Cove,Ash,Bay", rows)[0] == [CHOICES[0]]


def test_numbers_under_positions_are_candidates():
    assert consensus("1st,2nd,3rd", ["312", "321", "132"])[0] == [tuple("312")]
    best = ("Choice 2", "Choice 3", "Choice 1")
    assert consensus("Choice 1,Choice 2,Choice 3", ["312", "321", "213"])[0] == [best]


def test_a_tie_on_a_ballot_is_no_candidate():
    rows = [*CHOICES, ("Cove = Ash", "Bay", ""), ("Ash", "Cove", "Bay")]
    assert consensus("1st,2nd,3rd", rows)[0] == [("Ash", "Cove", "Bay")]


def test_many_ballots_are_no_games():
    assert consensus("a,b,c", CHOICES * 3)[0] == [CHOICES[0]]
    rows = [(str(k % 2), str(k % 4), *row) for k, row in enumerate(CHOICES * 3)]
    assert consensus("ward,precinct,1st,2nd,3rd", rows)[0] == [CHOICES[0]]


def test_marks_for_no_vote_are_no_candidates():
    rows = [*CHOICES, ("overvote", "Ash", "undervote"), ("Ash", "Skipped", "Skipped")]
    orders, notes = consensus("1st,2nd,3rd", rows)
    assert orders == [CHOICES[0]]
    assert "not as candidates: 'Skipped', 'overvote'" in notes


@pytest.mark.parametrize("header", ["1st,2nd,3rd", "gold,silver,bronze", "3 pts,2 pts,1 pt", ""])
def test_ordinary_ballots_get_no_remark(header):
    rows = [("Ash", "Blank", "Cove"), ("Ash", "Cove", "Blank"), ("Ash", "Blank", "Cove")]
    best = optimal_rankings(io.StringIO("\n".join([header, *map(",".join, rows)])), shape="ballots")
    assert list(best) == [rows[0]]
    assert len(best.notes) == 2


def test_games_and_ballots_in_memory():
    games = league(1)
    frame = pd.DataFrame(games, columns=["home", "away", "home goals", "away goals"])
    evidence = [(a, b, 1) if x > y else (b, a, 1) for a, b, x, y in games if x != y]
    for source in (games, frame, pl.DataFrame(frame.to_dict("list")), frame.to_dict("list")):
        best = optimal_rankings(source, shape="games")
        assert (best.value, set(best)) == brute_force(evidence, best.items)
    assert list(optimal_rankings([(7, 9), (9, 4)], shape="games")) == [("7", "9", "4")]
    ballots = [["A", "B", "C"], ["B", "A"], ["A"]]
    assert list(optimal_rankings(ballots, shape="ballots")) == [tuple("ABC")]
