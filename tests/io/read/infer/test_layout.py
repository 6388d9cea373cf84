import re

import pytest

from arrangement import Profile

HEADER, *ROWS = LINES = [
    "van,price,range,faults",
    "Alder,31.5,410,0.8",
    "Birch,28.9,350,1.25",
    "Cedar,44.25,520,0.6",
]
TEXT = "\n".join(LINES) + "\n"
CLEAN = Profile.from_ratings(
    {"price": [31.5, 28.9, 44.25], "range": [410, 350, 520], "faults": [0.8, 1.25, 0.6]},
    items=["Alder", "Birch", "Cedar"],
)


def lines(*parts):
    return "\n".join(parts) + "\n"


MESSY = {
    "tabs": TEXT.replace(",", "\t"),
    "spaces": TEXT.replace(",", "   "),
    "decimal commas": "Vans, new, 2024\nPrices, net\n" + TEXT.replace(",", ";").replace(".", ","),
    "excel hint": "sep=:\r\n" + TEXT.replace(",", ":"),
    "padding": TEXT.replace(",", " ,\xa0 "),
    "quotes": lines(*(", ".join(f'"{cell}"' for cell in line.split(",")) for line in LINES)),
    "old mac": TEXT.replace("\n", "\r"),
    "trailing separators": TEXT.replace("\n", ",,\n") + ",,,,,\n",
    "empty rows": "\n\n" + TEXT.replace("\n", "\n \n"),
    "markdown": lines("```", *(f"|{line}|".replace(",", "|") for line in LINES), "```"),
    "title and metadata": lines("Vans", "Exported,2024-05-01", "Rows,3", "", *LINES),
    "legend": lines("P,price list,7", "R,test drive,9", "", *LINES).replace("faults", "faults,,"),
    "units": lines(HEADER, ",(EUR),km,-", *ROWS),
    "named units": lines(HEADER, "unit,$,km,%", *ROWS),
    "groups": lines(",Money,Use,", *LINES),
    "years": lines(HEADER, ",2022,2022,2021", *ROWS),
    "sections": lines(HEADER, "Small,,,", *ROWS[:2], "Large,,,", ROWS[2]),
    "header again": lines(*LINES[:3], HEADER.upper(), ROWS[2]),
    "notes": lines(*LINES, "Source: our tests, 2024", "", "Checked twice, then again", "Ours,,,"),
    "comments": lines("# made up", *LINES[:2], "# so is this, too", *LINES[2:]),
    "index": lines("," + HEADER, *(f"{k},{row}" for k, row in enumerate(ROWS))),
    "remarks": lines(HEADER + ",remark", *(row + ',"fine,\nreally"' for row in ROWS)),
    "dates first": lines("seen," + HEADER, *(f"0{k}.03.2021,{r}" for k, r in enumerate(ROWS, 1))),
    "colour codes": TEXT.replace("Alder", "\x1b[31mAl\u200bder\x1b[0m\0"),
}


@pytest.mark.parametrize("mess", MESSY)
def test_a_messy_file_reads_like_a_clean_one(read_file, mess):
    assert read_file(MESSY[mess]) == CLEAN


def test_what_is_skipped_is_counted_and_named(read_file):
    text = lines("Vans", "", HEADER + ",maker", "Small", *ROWS[:2], "", ROWS[2], "Note: net")
    assert read_file(text).notes == (
        "The header is row 3; header= changes that.",
        "Skipped 1 row above the table: 1.",
        "Skipped 2 rows without data: 4 'Small', 9 'Note: net'.",
        "Skipped 1 empty row: 7.",
        "Skipped 1 column: E 'maker'; criteria= picks them.",
    )


def test_rows_are_the_files_own_lines(read_file):
    text = lines("Vans", "", HEADER, '"Al\nder",1,2,3', *ROWS[1:], "Elm,7,8,9")
    assert read_file(text, rows="6-7").items == ("Birch", "Cedar")
    assert read_file(text, rows="1-4,8-").items == ("Al der", "Elm")
    assert read_file(text, rows=range(6, 7)).items == ("Birch",)


def test_a_second_table_has_its_own_header(read_file, refusal):
    text = lines(*LINES, "", "bus,cost,seats,doors", "Fir,90,40,2", "Gum,120,55,3")
    assert "Row 6, column B" in refusal(text)
    assert read_file(text, rows="7-", higher="all").criteria == ("cost", "seats", "doors")


def test_items_without_names_keep_their_numbers(read_file):
    text = "a,b,c\n1.5,2,3\n\n4.5,5,6\n7.5,8,9\n"
    assert read_file(text).items == ("1", "2", "3")
    assert read_file(text, rows="4-").items == ("2", "3")
    assert read_file("id,a,b\n17,1.5,2\n4,2.5,9\n").items == ("17", "4")
    assert read_file(TEXT, items=0).items == ("1", "2", "3")


@pytest.mark.parametrize(
    "header, criteria",
    [
        ("van,2019,2020,2021", ("2019", "2020", "2021")),
        ("van,price,2020,2021", ("price", "2020", "2021")),
        ("item,1,2,3", ("1", "2", "3")),
        (",0,1,2", ("0", "1", "2")),
        ("van,Cost,,Use\n,2020,2021,2021", ("Cost 2020", "Cost 2021", "Use")),
        (",Cost,,Use\nvan,low,high,low", ("Cost low", "high", "Use low")),
        ("", ("B", "C", "D")),
    ],
)
def test_headers_of_numbers_and_of_several_rows(read_file, header, criteria):
    profile = read_file(lines(header, *ROWS))
    assert (profile.items, profile.criteria) == (CLEAN.items, criteria)


def test_a_first_item_with_year_like_values_is_no_header(read_file):
    profile = read_file(lines(",a,b,c", "Ash,1950,2000,2050", *ROWS))
    assert (profile.items[0], profile.criteria) == ("Ash", ("a", "b", "c"))


def test_a_doubtful_header_is_asked_about(read_file, refusal):
    text = lines("van,1,2,3", *ROWS)
    assert "--header 1" in refusal(text)
    assert read_file(text, header=1).criteria == ("1", "2", "3")
    assert read_file(text, header=0).items[0] == "van"
    assert "Row 1 or row 2" in refusal(lines(HEADER, "Ash,low,high,few", *ROWS))


@pytest.mark.parametrize(
    "row, cause",
    [
        ("Ash,1,234.5,410,0.8", "Row 2 has 5 cells and the header has 4"),
        ("Ash, the big one,31.5,410", "Row 2, column B"),
        ('"Ash,31.5,410,0.8', "Line 2 .* quote"),
        ("Ash;31.5;410;0.8", "Row 2 is the one cell"),
        ("Ash,tbd,tbd,tbd", "Row 2, column B"),
        (",31.5,410,0.8", "Row 2, column A .* needs a name"),
        ("Mean,34.9,427,0.9", "may be a summary"),
    ],
)
def test_rows_that_would_be_misread(refusal, row, cause):
    assert re.search(cause, refusal(lines(HEADER, row, *ROWS)))


def test_a_lone_name_among_items_is_an_item(refusal):
    assert "'Ash' has no rating" in refusal(lines(*LINES[:2], "Ash,,,", *LINES[2:]))


def test_totals_are_items_only_on_request(read_file, refusal):
    text = lines(*LINES, "Total,104.65,1280,2.65")
    assert "--rows 2-4" in refusal(text)
    assert read_file(text, rows="2-4") == CLEAN
    assert read_file(text, rows="1-").items[-1] == "Total"


def test_columns_by_name_part_number_and_letter(read_file, refusal):
    text = TEXT.replace("price", '"Price, net"')
    for criteria in ("faults,Price, net", ["FAULTS", "pri"], "D,b", [4, 2], ["4,2"]):
        profile = read_file(text, criteria=criteria, lower="B")
        assert profile.criteria == ("faults", "Price, net")
        assert [reading.direction for reading in profile.readings] == ["max", "min"]
    assert "Did you mean 'faults'?" in refusal(text, criteria="fualts")
    assert "fits A 'van', C 'range'" in refusal(text, criteria="an")
    assert "twice" in refusal(text, criteria="range,C")
    assert "not a criterion" in refusal(text, criteria="range", lower="faults")
    assert "in both" in refusal(text, lower="range", higher="range")
    assert "both --items" in refusal(text, criteria="range", items="range")


@pytest.mark.parametrize("extra", ["id", "Year", "Total", "Overall score", "Rank", "World rank"])
def test_an_id_or_summary_column_is_asked_about(read_file, refusal, extra):
    text = lines(f"{HEADER},{extra}", *(f"{row},{k}" for k, row in enumerate(ROWS, 1)))
    assert f"E '{extra}' may be an id or a summary" in refusal(text)
    assert read_file(text, criteria="2,3,4") == CLEAN


def test_serial_numbers_and_numeric_names(read_file, refusal):
    assert "A 'pupil' may be an id" in refusal("pupil,x\n101,1.5\n102,7\n103,2\n")
    films = "film,x\n1984,1.5\nDune,7\n300,2\n"
    assert "--items 1" in refusal(films)
    assert read_file(films, items=1).items == ("1984", "Dune", "300")


def test_seventeen_criteria_are_ordinary_and_sixty_are_not(read_file, refusal):
    def table(width):
        return lines(",".join(f"c{j}" for j in range(width)), "0.5," * width, "1.5," * width)

    assert len(read_file(table(17)).criteria) == 17
    assert "--criteria" in refusal(table(60))


def test_repeated_names(read_file, refusal):
    text = lines(*LINES, "Alder,1,2,3")
    assert "Row 2, column A has it, and Row 5" in refusal(text)
    assert read_file(text, repeated="first") == CLEAN
    assert read_file(text, repeated="number").items == ("Alder (2)", "Birch", "Cedar", "Alder (5)")
    text = TEXT.replace("range", "price")
    assert "share a name" in refusal(text)
    assert read_file(text, repeated="number").criteria == ("price (B)", "price (C)", "faults")


def test_a_remark_that_repeats_names_no_items(read_file):
    assert read_file("a,b,state\n1.5,2,ok\n2.5,9,ok\n0.5,4,ok\n").items == ("1", "2", "3")


def test_doses_are_names_and_weights_are_values(read_file):
    profile = read_file("dose,mass,cure\n10 mg,3.5 kg,0.2\n20 mg,4 kg,0.4\n")
    assert (profile.items, profile.criteria) == (("10 mg", "20 mg"), ("mass", "cure"))
    assert read_file("van,mass\nAsh,3.5 kg\nElm,4 kg\n").values == ((1,), (0,))
