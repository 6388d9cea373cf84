import datetime
import io
import subprocess
import sys
import zipfile
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
import xlwt
from odf import table
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P

from arrangement import ArrangementError, Profile, TooLargeError
from arrangement.io.read.formats import workbook, workbook_child

ROWS = [["van", "price", "range"], ["Alder", 31.5, 410], ["Birch", 1.234, 350], ["Elm", 0.1, 520]]
CLEAN = Profile.from_ratings(pd.DataFrame(ROWS[1:], columns=ROWS[0]).set_index("van"))

REPORT = [
    [None, "Table 1. Orchards"],
    [],
    [None, None, "Goal 3", None, "Goal 4"],
    [],
    [None, None, "Yield of fruit", None, "Age of trees", None, "Area planted", "Orchard rank"],
    ["Orchard rank", "Orchard", "(t)", None, "(years)", None, "(ha)"],
    [None, None, 2022, "a", 2022, "b", 2022, 2021],
    [None, "LARGE"],
    [1, "Ashfield", 84.25, "c", 13.9, None, 694.3, 1],
    [2, "Brookside", 83.4, "c,d", 13.1, "e", 691.8, 3],
    [None, "SMALL"],
    [3, "Coldharbour", 71.5, "c", 11.4, None, 259.2, 2],
    [4, "Dunmore", 56.1, None, 1.9, None, 10.7, ".."],
    [],
    [None, "Valleys"],
    [None, "North", 79.3, None, 12.2, None, 449.5, "—"],
    [],
    [None, "Notes"],
    [None, "a. The latest harvest."],
]


def xlsx(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Vans")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    book.save(file)
    return file.getvalue()


def ods(rows):
    file = io.BytesIO()
    pd.DataFrame(rows).to_excel(file, engine="odf", header=False, index=False)
    return file.getvalue()


@pytest.mark.parametrize("write", [lambda rows: xlsx(Vans=rows), xls, ods])
def test_each_format_whatever_the_ending(read_file, write):
    assert read_file(write(ROWS), "vans.csv") == CLEAN


def test_choice_of_sheet(read_file, refusal):
    content = xlsx(Cover=[["Our vans"]], Vans=ROWS, Old=ROWS[:3])
    first = read_file(content)
    assert first == CLEAN
    assert first.notes == ("The sheet is 'Vans'; sheet= picks another: 'Cover', 'Old'.",)
    assert read_file(content, sheet="old").items == read_file(content, sheet=3).items
    assert "Did you mean 'Vans'?" in refusal(content, sheet="Vanz")
    assert "does not apply" in refusal(content, delimiter=";")


def test_a_report_with_a_tall_header_sections_and_aggregates(read_file, refusal):
    content = xlsx(Report=REPORT)
    profile = read_file(content, rows="9-13", items="B", criteria="C,E,G")
    assert profile.items == ("Ashfield", "Brookside", "Coldharbour", "Dunmore")
    assert profile.criteria == ("Yield of fruit", "Age of trees", "Area planted")
    assert "--rows 9-13" in refusal(content, criteria="yield,age,area", missing="drop")


def test_cells_keep_their_place_and_their_type(read_file, refusal):
    rows = [[], [None, "van", "x"], [None, "A", 1.234], [None, "B", "1.234,5"], [None, 7, 2]]
    profile = read_file(xlsx(S=rows), lower="x", normalize="none")
    assert profile.items == ("A", "B", "7")
    assert profile.values == ((Fraction("1.234"),), (Fraction("1234.5"),), (2,))
    rows[3][2] = datetime.date(2024, 1, 2)
    assert "Row 4, column C ('x') is '2024-01-02" in refusal(xlsx(S=rows))


def test_a_stray_far_cell_is_our_own_error(read_file):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file)
    with pytest.raises(ArrangementError, match="stray cell"):
        read_file(file.getvalue())


def test_damaged_workbooks_and_other_archives(refusal):
    assert "damaged" in refusal(xlsx(Vans=ROWS)[:-100])
    assert "cannot be read" in refusal(xls(ROWS)[:600])
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("vans.csv", "a,b")
    assert "Unpack it" in refusal(file.getvalue())


@pytest.mark.parametrize("limit, what", [("MAX_BYTES", "unpacked bytes"), ("MAX_CELLS", "cells")])
def test_limits_of_size(read_file, monkeypatch, limit, what):
    monkeypatch.setattr(f"arrangement.io.read.tables.{limit}", 10)
    with pytest.raises(TooLargeError, match=what):
        read_file(xlsx(Vans=ROWS))


@pytest.fixture
def started(monkeypatch):
    """The programs that the reader starts."""
    programs, run = [], subprocess.run

    def spy(command, **options):
        programs.append(command[0])
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", spy)
    return programs


def test_python_may_print_as_it_starts_and_ends(read_file, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import atexit, io, os, sys\n"
        "os.write(1, b'Welcome \\xff {')\n"
        "print('buffered', end='')\n"
        "atexit.register(os.write, 1, b'Goodbye')\n"
        "sys.stdout = io.StringIO()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delattr(workbook_child, "answer")  # so that only a child can answer
    assert read_file(xlsx(Vans=ROWS)) == CLEAN


@pytest.mark.parametrize("name", [None, "", "application"])
def test_an_application_that_embeds_python_is_not_started(
    read_file, tmp_path, monkeypatch, started, name
):
    (tmp_path / "application").touch(0o755)
    monkeypatch.setattr(sys, "executable", name and str(tmp_path / name))
    assert read_file(xlsx(Vans=ROWS)) == CLEAN
    assert all(program.name.startswith("python") for program in started)


@pytest.mark.parametrize("script", ["", "#!/bin/sh\necho usage", "#!/bin/sh\nexit 1"])
def test_a_python_that_is_none_is_passed_over(read_file, tmp_path, monkeypatch, script):
    impostor = tmp_path / "python"
    impostor.write_text(script)
    impostor.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(impostor))
    assert read_file(xlsx(Vans=ROWS)) == CLEAN
    monkeypatch.setattr(workbook, "interpreters", lambda: [impostor])
    assert read_file(xlsx(Vans=ROWS)) == CLEAN


def test_a_frozen_program_reads_in_its_own_process(read_file, refusal, monkeypatch, started):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    for content in (xlsx(Vans=ROWS), xls(ROWS), ods(ROWS)):
        assert read_file(content) == CLEAN
    assert "cannot be read" in refusal(xls(ROWS)[:600])

    book, file = openpyxl.load_workbook(io.BytesIO(xlsx(Vans=ROWS))), io.BytesIO()
    book.active["XFD1048576"].number_format = "0.0"  # a style alone takes no room
    book.save(file)
    assert read_file(file.getvalue()) == CLEAN
    book.active["XFD1048576"], file = 1, io.BytesIO()
    book.save(file)
    assert "spans 1,048,576 rows and 16,384 columns" in refusal(file.getvalue())
    assert not started


RANKS = [["name", "a", "b", "c"], ["P", 1, 2, 1], ["Q", 2, 1, 2], ["R", 3, 4, 3], ["S", 4, 3, None]]


def marked_xlsx(error):
    book, file = openpyxl.load_workbook(io.BytesIO(xlsx(Other=[], S=RANKS))), io.BytesIO()
    sheet = book["S"]
    sheet.merge_cells("D4:D5")
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True
    if error:
        sheet["B2"] = "#DIV/0!"
    book.save(file)
    return file.getvalue()


def marked_xls(error):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S", cell_overwrite_ok=True)
    for i, row in enumerate(RANKS):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    sheet.merge(3, 4, 3, 3)
    sheet.row(2).hidden = sheet.col(2).hidden = True
    if error:
        sheet.row(1).set_cell_error(1, "#DIV/0!")
    book.save(file)
    return file.getvalue()


def marked_ods(error):
    book, file, sheet = OpenDocumentSpreadsheet(), io.BytesIO(), table.Table(name="S")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(visibility="collapse"))
    for i, row in enumerate(RANKS):
        line = table.TableRow(visibility="collapse" if i == 2 else "visible")
        for j, value in enumerate(row):
            if error and (i, j) == (1, 1):  # as LibreOffice saves it
                cell = table.TableCell(valuetype="string", stringvalue="")
                cell.attributes[CALC, "value-type"] = "error"
                cell.addElement(P(text="#DIV/0!"))
            elif isinstance(value, str):
                cell = table.TableCell(valuetype="string", stringvalue=value)
            elif value is None:
                cell = table.CoveredTableCell()
            else:
                span = 2 if (i, j) == (3, 3) else 1
                cell = table.TableCell(valuetype="float", value=value, numberrowsspanned=span)
            line.addElement(cell)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    sheet.get_nsprefix(CALC)
    book.save(file)
    return file.getvalue()


CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


@pytest.mark.parametrize("write", [marked_xlsx, marked_xls, marked_ods])
def test_merged_hidden_and_error_cells(read_file, refusal, write):
    profile = read_file(write(error=False))
    assert [row[2] for row in profile.values] == [1, 2, 3, 3]
    assert profile.notes[1].startswith("Hidden rows are read too: 3;")
    assert profile.notes[2].startswith("Hidden columns are read too: C;")
    assert "Row 2, column B ('a') is '#DIV/0!', which is an error" in refusal(write(error=True))


def test_merged_titles_headings_and_sections_are_not_data(read_file):
    rows = [["Ranking of vans"], ROWS[0], [], ROWS[1], ["Small"], *ROWS[2:]]
    book, file = openpyxl.load_workbook(io.BytesIO(xlsx(S=rows))), io.BytesIO()
    for cells in ("A1:C1", "A2:A3", "B2:B3", "C2:C3", "A5:C5"):
        book.active.merge_cells(cells)
    book.save(file)
    assert read_file(file.getvalue()) == CLEAN


def test_numbers_count_to_the_digits_that_excel_shows(read_file):
    rows = [["name", "x"], ["P", 0.7 + 0.1], ["Q", 0.8], ["R", 0.800000000000001]]
    assert read_file(xlsx(S=rows)).values == ((1,), (1,), (0,))


def test_times_dates_and_truths(read_file):
    rows = [
        ["name", "lap", "long", "since", "open"],
        [
            "P",
            datetime.time(0, 4, 29),
            datetime.timedelta(hours=25),
            datetime.date(2020, 1, 2),
            True,
        ],
        [
            "Q",
            datetime.time(0, 4, 9),
            datetime.timedelta(hours=3),
            datetime.date(2021, 1, 2),
            False,
        ],
    ]
    assert read_file(xlsx(S=rows)).values == ((1, 1, 1, 0), (0, 0, 0, 1))
