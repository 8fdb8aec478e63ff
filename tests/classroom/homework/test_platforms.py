"""The round trip, on imitations of each platform's files. The marks are made up: no kernel runs."""

import csv
import zipfile

import pytest

from lifetime_teach.classroom.homework.collecting import collect
from lifetime_teach.classroom.homework.course_folder import CourseFolder
from lifetime_teach.classroom.homework.uploads import write_uploads

CANVAS = """\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,Quiz (8),Lamps (77),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,10.00,(read only)
"Żak, Łucja",501,0017,lzak,A,4,,80
"=2+3, Ola",502,501,ola_b,A,3,,60
"Lie, Bo",503,,bol,B,,,
"Student, Test",504,,5f3a9c,A,,,
"""
MOODLE = """\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum grade",\
"Grade can be changed","Last modified (submission)","Last modified (grade)"
"Participant {0}1","Łucja Żak",lzak@uni.example,"Submitted for grading - 1 day late",,100.00,Yes,-,-
"Participant {0}2","Ola Berg",ola@uni.example,"Submitted for grading",,100.00,Yes,-,-
"Participant {0}3","Ola Berg",ola2@uni.example,"No submission",,100.00,Yes,-,-
"""
BLACKBOARD = """"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Availability"\t\
"Week 3 [Total Pts: 5 Score] |91"\t"Week 4 [Total Pts: 5 Score] |92"
"Żak"\t"Łucja"\t"l_zak"\t"0017"\t"Yes"\t""\t""
"Berg"\t"Ola"\t"zak"\t"0018"\t"Yes"\t""\t""
"""


@pytest.fixture
def trip(homework, private_set, tmp_path):
    class Trip:
        course = tmp_path / "course"

        def hand_out(self, text, *options, encoding="utf-8"):
            (tmp_path / "list.csv").write_text(text, encoding=encoding)
            words = ["--class-list", tmp_path / "list.csv", "--set", private_set, *options]
            assert homework(self.course, *words) == 0
            return sorted(path.name for path in self.course.glob("students/*"))

        def hand_in(self, names):
            """Zips each student's copy under the name given. They get 4, 3, ... marks of 5."""
            with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
                for student, name in names.items():
                    archive.write(self.course / "students" / student / "lamps.ipynb", name)
            course = CourseFolder(self.course)
            assert collect(tmp_path / "download.zip", course, ["lamps"], None) == 0
            for student, name in names.items():
                assert course.counting(student, "lamps").path == f"download.zip/{name}"
                course.path("feedback", student, "lamps").parent.mkdir(parents=True)
                for suffix in (".html", ".ipynb"):
                    course.path("feedback", student, "lamps", suffix).write_text(student, "utf-8")
            return " ".join(
                write_uploads(course, "lamps", 5, dict(zip(names, [4, 3], strict=False)))
            )

        def table(self, name):
            with (self.course / "upload" / name).open(encoding="utf-8-sig", newline="") as file:
                return list(csv.reader(file))

        def packed(self, name):
            with zipfile.ZipFile(self.course / "upload" / name) as archive:
                return {file: archive.read(file).decode() for file in archive.namelist()}

    return Trip()


@pytest.mark.parametrize(
    ("options", "first", "second"),
    [
        ([], "lzak", "ola_b"),
        (["--column", "SIS User ID"], "0017", "501"),  # The second's ID is the first's number.
        (["--column", "ID"], "501", "502"),
    ],
)
def test_canvas(trip, options, first, second):
    assert len(trip.hand_out(CANVAS, *options)) == 3
    names = {first: "żakłucja_501_9001_lamps-2.ipynb", second: "23ola_LATE_502_9002_my_work.ipynb"}
    assert "scaled from 5 to 10" in trip.hand_in(names)
    assert trip.table("lamps_canvas_marks.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lamps (77)"],
        ["Points Possible", "", "", "", "", "10"],
        ["Żak, Łucja", "501", "0017", "lzak", "A", "8"],
        ["'=2+3, Ola", "502", "501", "ola_b", "A", "6"],
    ]
    assert trip.packed("lamps_canvas_feedback.zip") == {name: id_ for id_, name in names.items()}


def test_moodle(trip):
    assert trip.hand_out(MOODLE.format(88)) == [f"participant_88{n}" for n in (1, 2, 3)]
    for name, content in trip.packed("moodle_copies.zip").items():
        _, number, *plugin, file = name.split("_", 4)  # as Moodle splits it
        assert (plugin, file) == (["assignsubmission", "file"], "lamps.ipynb")
        assert f"STUDENT = 'Participant {number}'" in content
    trip.hand_in(
        {
            "participant_881": "Łucja Żak_881_assignsubmission_file/lamps (2).ipynb",
            "participant_883": "Ola Berg_883_assignsubmission_file_lamps.ipynb",
        }
    )
    assert trip.table("lamps_moodle_marks.csv") == [
        ["Identifier", "Full name", "Email address", "Grade", "Last modified (grade)"],
        ["Participant 881", "Łucja Żak", "lzak@uni.example", "80", "-"],
        ["Participant 883", "Ola Berg", "ola2@uni.example", "60", "-"],
    ]
    assert trip.packed("lamps_moodle_feedback.zip") == {
        "Łucja Żak_881_assignsubmission_file_lamps_feedback.html": "participant_881",
        "Ola Berg_883_assignsubmission_file_lamps_feedback.html": "participant_883",
    }


@pytest.mark.parametrize("new_worksheet", [True, False])
def test_moodle_numbers_the_same_students_afresh_for_each_assignment(trip, new_worksheet):
    students = trip.hand_out(MOODLE.format(88))
    if new_worksheet:
        assert trip.hand_out(MOODLE.format(99)) == students
    trip.hand_in(
        {
            "participant_881": "Łucja Żak_991_assignsubmission_file_/lamps.ipynb",
            "participant_883": "Ola Berg_993_assignsubmission_file_/lamps.ipynb",
        }
    )
    marks = [(row[0], row[3]) for row in trip.table("lamps_moodle_marks.csv")[1:]]
    scale = 20 if new_worksheet else 1
    assert marks == [("Participant 991", str(4 * scale)), ("Participant 993", str(3 * scale))]


def test_moodles_list_of_participants_serves_too(trip):
    trip.hand_out(
        "First name,Last name,ID number,Email address\nŁucja,Żak,2,l@uni.example\nO,B,881,\n"
    )
    said = trip.hand_in({"2": "Łucja Żak_881_assignsubmission_file/lamps.ipynb"})
    assert "see that it has 5" in said
    row = ["Participant 881", "Łucja Żak", "l@uni.example", "4", ""]
    assert trip.table("lamps_moodle_marks.csv")[1:] == [row]


def test_moodles_worksheet_tells_who_was_late(trip, homework, private_set, tmp_path):
    pytest.importorskip("nbgrader")
    trip.hand_out(MOODLE.format(88))
    (tmp_path / "inbox").mkdir()
    (tmp_path / "inbox/Łucja Żak_991_assignsubmission_file_lamps.py").touch()
    (tmp_path / "new.csv").write_text(MOODLE.format(99), encoding="utf-8")
    words = ["--grade", tmp_path / "inbox", "--class-list", tmp_path / "new.csv"]
    assert homework(trip.course, *words, "--set", private_set) == 1
    _, late, *others = (trip.course / "marks.csv").read_text("utf-8-sig").splitlines()
    assert "Moodle says: Submitted for grading - 1 day late" in late
    assert others == [f"Participant 88{n},,lamps: not handed in" for n in (2, 3)]


@pytest.mark.parametrize(
    ("options", "first", "second"),
    [([], "l_zak", "zak"), (["--column", "Student ID"], "0017", "0018")],
)
def test_blackboard(trip, options, first, second):
    trip.hand_out(BLACKBOARD, *options, encoding="utf-16")
    attempt = "attempt_2026-02-07-10-00-00_lamps.ipynb"
    trip.hand_in({first: f"Week 4_l_zak_{attempt}", second: f"Week 4_zak_{attempt}"})
    assert trip.table("lamps_blackboard_marks.csv") == [
        ["Last Name", "First Name", "Username", "Student ID", "Week 4 [Total Pts: 5 Score] |92"],
        ["Żak", "Łucja", "l_zak", "0017", "4"],
        ["Berg", "Ola", "zak", "0018", "3"],
    ]


def test_a_course_that_stored_only_ids_learns_the_other_columns(trip):
    students = trip.hand_out(BLACKBOARD, "--column", "Student ID")
    (trip.course / ".lifetime-homework.json").write_text(
        '{"version": 1, "students": ["0017", "0018"]}'
    )
    assert trip.hand_out(BLACKBOARD) == students
    trip.hand_in({"0018": "Week 4_zak_attempt_2026-02-07-10-00-00_lamps.ipynb"})


def test_canvass_export_with_split_names(trip):
    digest = "5f3a9c" + "0" * 34
    students = trip.hand_out(
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Lamps (77)\n"
        '    Points Possible,,,,,,"1,000.00"\n'
        "Żak,Łucja,501,0017,lzak,A,\n"
        ",Sukarno,502,0018,suk,A,\n"
        "Student,Test,503,,5f3a9c,A,\n"
        f"de prueba,Estudiante,504,,{digest},A,\n"
    )
    assert students == ["lzak", "suk"]
    trip.hand_in({"lzak": "żakłucja_501_9001_lamps.ipynb"})
    assert trip.table("lamps_canvas_marks.csv") == [
        ["LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID", "Section", "Lamps (77)"],
        ["Points Possible", "", "", "", "", "", "1000"],
        ["Żak", "Łucja", "501", "0017", "lzak", "A", "800"],
    ]


@pytest.mark.parametrize(
    ("maximum", "mark"),
    [("100.000", "80"), ("100.00000", "80"), ("100", "80"), ('"12,500"', "10"), ('"6,0"', "4,8")],
)
def test_moodles_maximum_has_any_number_of_decimals(trip, maximum, mark):
    trip.hand_out(MOODLE.format(88).replace("100.00", maximum))
    trip.hand_in({"participant_881": "Łucja Żak_881_assignsubmission_file/lamps.ipynb"})
    assert trip.table("lamps_moodle_marks.csv")[1][3] == mark


GERMAN = (
    "Teilnehmer/in",
    "ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;"
    "Bewertung kann geändert werden;Zuletzt geändert (Abgabe);Zuletzt geändert (Bewertung);"
    "Feedback als Kommentar",
)
FRENCH = (
    "Participant",
    "Identifiant;Nom complet;Adresse de courriel;Statut;Note;Note maximale;"
    "La note peut être modifiée;Dernière modification (travail remis);"
    "Dernière modification (note);Feedback par commentaires",
)
MADE_UP = ("参与者", "甲;乙;丙;丁;戊;己;庚;辛;壬;癸")


def worksheet(language, first=4711, maximum="12,00"):
    word, headings = language
    time = "Dienstag, 2. Dezember 2025, 10:37"
    return (
        f"{headings}\n"
        f"{word}{first};Jörg Müller;jm@uni.example;abgegeben - 2 Tage zu spät;;"
        f"{maximum};Ja;{time};-;\n"
        f"{word}{first + 1};Eva Öz;eo@uni.example;abgegeben;3,00;{maximum};Ja;{time};{time};Gut\n"
    )


@pytest.mark.parametrize("language", [GERMAN, FRENCH, MADE_UP])
@pytest.mark.parametrize("number", [4711, 5000])  # The second is another assignment's.
def test_moodle_in_any_language_gets_its_own_headings_back(trip, language, number):
    word, headings = language[0], language[1].split(";")
    student = trip.hand_out(worksheet(language))[0]
    assert "Jörg Müller_4711_assignsubmission_file_lamps.ipynb" in trip.packed("moodle_copies.zip")
    said = trip.hand_in({student: f"Jörg Müller_{number}_assignsubmission_file/lamps.ipynb"})
    is_listed = number == 4711
    assert trip.table("lamps_moodle_marks.csv") == [
        [headings[i] for i in (0, 1, 2, 4, 8)],
        [
            f"{word}{number}",
            "Jörg Müller",
            "jm@uni.example",
            *(["9,6", "-"] if is_listed else ["4", ""]),
        ],
    ]
    assert ("see that it has 5" in said) != is_listed


def test_moodle_in_german_tells_who_was_late(trip, homework, private_set, tmp_path):
    pytest.importorskip("nbgrader")
    trip.hand_out(worksheet(GERMAN))
    (tmp_path / "inbox").mkdir()
    for name in ("Jörg Müller_4711", "Eva Öz_4712"):
        (tmp_path / f"inbox/{name}_assignsubmission_file_lamps.py").touch()
    homework(trip.course, "--grade", tmp_path / "inbox", "--set", private_set)
    _, late, on_time = (trip.course / "marks.csv").read_text("utf-8-sig").splitlines()
    assert "Moodle says: abgegeben - 2 Tage zu spät" in late
    assert "Moodle says" not in on_time


@pytest.mark.parametrize(
    ("class_list", "handed_in", "words"),
    [
        ("ID,Name\ns1001,Jörg Müller\n", "s1001.ipynb", "was not recognised"),
        (
            "ID,Name,Year,Credits,Group\ns1001,Jörg Müller,2,7.5,A\n",
            "s1001.ipynb",
            "not recognised",
        ),
        (
            "Vorname,Nachname,Matrikelnummer\nJörg,Müller,17\n",
            "Jörg Müller_4711_assignsubmission_file/lamps.ipynb",
            "Give --class-list with the assignment's grading worksheet",
        ),
        (
            worksheet(GERMAN, maximum='"nicht bestanden\nbestanden"'),
            "Eva Öz_4712_assignsubmission_file/lamps.ipynb",
            "not on a scale",
        ),
    ],
)
def test_an_upload_that_would_be_refused_is_not_written(trip, class_list, handed_in, words):
    student = trip.hand_out(class_list)[-1]
    said = trip.hand_in({student: handed_in})
    assert "No upload file" in said
    assert words in said
    assert not list(trip.course.glob("upload/*.csv"))


def test_blackboard_in_spanish(trip):
    headings = ["Apellidos", "Nombre", "Nombre de usuario", "ID de estudiante"]
    column = "Tarea [2] [Puntos totales: 7 Puntuación] |92"
    rows = [
        [*headings, "Disponibilidad", "Control [Puntos totales: 7 Puntuación] |91", column],
        ["Peña", "Íñigo", "i_pena", "0017", "Sí", "6,4", ""],
    ]
    assert trip.hand_out("\n".join(map("\t".join, rows)), encoding="utf-16") == ["i_pena"]
    trip.hand_in({"i_pena": "Tarea [2]_i_pena_intento_2026-02-07-10-00-00_lamps.ipynb"})
    assert trip.table("lamps_blackboard_marks.csv") == [
        [*headings, column],
        ["Peña", "Íñigo", "i_pena", "0017", "5,6"],
    ]
