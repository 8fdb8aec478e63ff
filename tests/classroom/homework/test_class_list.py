import openpyxl
import pytest

from lifetime_teach.classroom.homework.class_list import read_class_list
from lifetime_teach.classroom.homework.students import folder_name


@pytest.fixture
def read(tmp_path):
    def read(content, column=None):
        path = tmp_path / "class.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        class_list, notes = read_class_list(path, column)
        return list(class_list.rows), notes

    return read


@pytest.mark.parametrize(
    "content",
    [
        "007\nåse\n",
        "007\råse\r\r",
        " 007 ,\n\nåse,\n",
        "\ufeffStudent ID\r\n007\r\nåse",
        'Name,Student ID,E-mail\n"Berg, Ola",007,o@b.no\nÅse,åse,a@b.no\n',
        "Navn;Brukernavn\r\nBerg, Ola;007\r\nLie, Åse;åse\r\n".encode("cp1252"),
        "name\tusername\nOla\t007\nÅse\tåse\n".encode("utf-16"),
        "sep=;\nRoll no.;Name\n007;Ola\nåse;Åse\n",
        "TMA4275, spring\n\nName;ID\nOla;007\nÅse;åse\n",
        '"","id"\n"1","007"\n"2","åse"\n',
    ],
)
def test_lists_as_people_save_them(read, content):
    assert read(content)[0] == ["007", "åse"]


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Class of 2026"], ["Name", "ID"], ["Ola", 7], ["Åse", 123456789012], ["Bo", "08"]):
        book.active.append(row)
    book.active["B3"].number_format = "000"
    book.save(tmp_path / "class.xlsx")
    assert list(read_class_list(tmp_path / "class.xlsx")[0].rows) == ["007", "123456789012", "08"]


def test_no_row_is_merged_or_left_out_in_silence(read):
    students, notes = read("Name,ID\nPoints Possible,\nOla,ola\nOla,OLA\nA,7\nB,007\n")
    assert students == ["ola", "7", "007"]
    assert "Row 2 has no ID" in notes[1]
    assert "Row 4 repeats the ID 'ola' of row 3" in notes[2]


def test_a_missing_id_is_made_up_for_by_another_column(read):
    heading = "First name,Last name,ID number,Email address\n"
    assert read(heading + "Ola,Berg,,o@b.no\nÅse,Lie,,a@b.no\n")[0] == ["o@b.no", "a@b.no"]
    students, notes = read(heading + "Ola,Berg,17,o@b.no\nÅse,Lie,,a@b.no\n")
    assert students == ["17", "a@b.no"]
    assert "Row 3 has no ID, so 'a@b.no' serves" in notes[1]


def test_a_column_can_be_chosen_by_heading_or_number(read):
    several = "Student,ID,SIS Login ID\nOla,17,olab\n"
    assert read(several, "sis login id")[0] == read(several, "3")[0] == ["olab"]
    assert read("Ola,17\nÅse,18\n", "2")[0] == ["17", "18"]


@pytest.mark.parametrize(
    ("content", "column", "words"),
    [
        ("Student,ID,SIS Login ID\nOla,17,olab\n", None, "'ID' or 'SIS Login ID'.*--column"),
        ("Ola,17\nÅse,18\n", None, "--column"),
        ("id\n17\n", "login", "no column is headed 'login'"),
        ("id\n17\n", "4", "nothing in column 4"),
        ("id\n1.23457E+11\n", None, "row 2: a spreadsheet has rounded"),
        ("id\n2024/14\n2024_14\n", None, "share a folder"),
        ("id\n../..\n", None, "row 2.*no letter or digit"),
        ('id\n"ola\nkari\n', None, "quotes"),
        ("id\n", None, "no IDs"),
        ("", None, "no IDs"),
        (b"%PDF-1.7", None, "save the table as"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", None, "save the table as"),  # an old .xls
        (b"PK\x03\x04 cut short", None, "Save the list as CSV"),
    ],
)
def test_doubt_is_refused_with_advice(read, content, column, words):
    with pytest.raises(ValueError, match=words):
        read(content, column)


@pytest.mark.parametrize(
    ("student", "folder"),
    [
        ("Ola.Berg@NTNU.no", "ola.berg@ntnu.no"),
        ("A\u030ase", "åse"),
        ("００７", "007"),
        ("../../etc/x", "etc_x"),
        ("C:\\ola", "c__ola"),
        ("a+b [1]*", "a_b__1"),
        ("NUL", "_nul"),
        ("রাসেল", "রাসেল"),
    ],
)
def test_an_id_becomes_a_safe_folder_that_stands_for_the_same_student(student, folder):
    assert folder_name(student) == folder_name(folder) == folder


@pytest.mark.parametrize(
    ("heading", "student"),
    [
        ("Numéro d’identification", "00311"),
        ("ID-Nummer", "00311"),
        ("Anmeldename", "00311"),
        ("Téléphone", "Participant901"),
    ],
)
def test_a_translated_moodle_list_gives_the_id_that_students_know(read, heading, student):
    ids, notes = read(
        f"Identifiant,Nom complet,{heading},Statut,Note,Note maximale,Modification (note)\n"
        "Participant901,Zoé Lefèvre,00311,Remis,,100.000,-\n"
    )
    assert ids == [student]
    assert ("Students do not know" in " ".join(notes)) == (student != "00311")
