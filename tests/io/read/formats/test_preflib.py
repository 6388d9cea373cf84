import pytest

from arrangement import Profile, TooLargeError

HEAD = """\
# TITLE: Trees: a poll
# NUMBER ALTERNATIVES: 4
# NUMBER VOTERS: 3
# ALTERNATIVE NAME 1: Alder: black
# ALTERNATIVE NAME 2: Birch, silver
# ALTERNATIVE NAME 3: Cedar
# ALTERNATIVE NAME 4: Elm
"""
INCOMPLETE = HEAD + "2: 2,{3, 1}\n1: 3\n"
COMPLETE = HEAD + "2: 2,{1,3},4\n1: 3,{1,2,4}\n"
OLD = "4\n1,Alder: black \n2,Birch, silver\n3,Cedar\n4,Elm\n3,3,2\n2,2,{1,3}\n1,3\n"

EXPECTED = Profile.from_ranks(
    {"voter 1": [2, 1, 2, 4], "voter 2": [2, 1, 2, 4], "voter 3": [2, 2, 1, 2]},
    items=["Alder: black", "Birch, silver", "Cedar", "Elm"],
)


@pytest.mark.parametrize("name", ["poll.toi", "poll.txt"])
@pytest.mark.parametrize("text", [INCOMPLETE, COMPLETE, OLD], ids=["toi", "toc", "old"])
def test_each_voter_is_a_criterion(read_file, text, name):
    assert read_file(text, name) == EXPECTED


def test_voters_are_picked_by_number(read_file):
    assert read_file(INCOMPLETE, criteria=[3, 1]).criteria == ("voter 3", "voter 1")


@pytest.mark.parametrize(
    "text, cause",
    [
        (HEAD + "2: 1,2\n", "states 3 voters and lists 2"),
        (HEAD + "999999999: 1,2\n", "states 3 voters and lists 999999999"),
        (HEAD + "3: 1,5\n", "Line 8 lists 5"),
        (HEAD + "3: 1,{2,1}\n", "Line 8 lists 1 twice"),
        (HEAD + "3: 1,{2,3\n", "Line 8"),
        (HEAD + "3: 1 2\n", "Line 8"),
        (INCOMPLETE.replace("ALTERNATIVES: 4", "ALTERNATIVES: 5"), "names 4 alternatives"),
        ("# DATA TYPE: wmd\n" + INCOMPLETE, "holds no orders"),
        ("9\n1,Alder\n2,Birch\n", "ends before"),
    ],
    ids=range(9),
)
def test_broken_files(refusal, text, cause):
    assert cause in refusal(text, "poll.soi")


def test_a_huge_count_is_refused_before_it_is_expanded(read_file):
    with pytest.raises(TooLargeError, match="voters"):
        read_file(HEAD.replace("VOTERS: 3", "VOTERS: 999999999") + "999999999: 1,2\n")


def test_distinct_orders_are_criteria_on_request(read_file):
    text = HEAD.replace("VOTERS: 3", "VOTERS: 40000") + "20000: 2,{3,1}\n10000: 3\n10000: 2,{1,3}\n"
    profile = read_file(text, repeated="first")
    assert profile.values == tuple(row[1:] for row in EXPECTED.values)
    assert profile.current_weights == (0.75, 0.25)
    assert read_file(INCOMPLETE, exclude="voter 2").criteria == ("voter 1", "voter 3")


def test_a_complete_order_cannot_be_cut_short(read_file, refusal):
    assert "Line 9 lists 3 of the 4" in refusal("# DATA TYPE: toc\n" + INCOMPLETE)
    assert "Line 7 lists 3 of the 4" in refusal(OLD, "poll.toc")
    assert read_file("# DATA TYPE: toc\n" + COMPLETE) == EXPECTED
