"""What lies outside the chosen columns: it is read, asked about or warned of, but never dropped."""

import pytest

import lifetime_teach as lt
from tests.reading.test_doubts import written
from tests.reading.test_meanings import question, table

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hours,type / 4,LC / 7,E / 9,RC", "-inf..4 7 9+"),
        ("hours,status / 4,L / 7,E / 9,R", "-inf..4 7 9+"),
        ("hours,censoring / 4,left / 7,none / 9,right", "-inf..4 7 9+"),
        ("hours,failed,side / 4,1,L / 7,1,R / 9,0,R", "4 7 9+"),
        ("hours,antall inspisert,svikt / 4,9,0 / 8,12,3", "4+x9 -inf..8x3 8+x9"),
        ("100 hours / 250 hours / 300 hours", "100 250 300"),
        ("Failure / 120 / 340", "120 340"),
        ("Failure time Status / 8 1 / 9 0", "8 9+"),
    ],
)
def test_layouts_that_need_no_question(text, expected):
    arguments = {"failed": "type"} if "type" in text else {}
    assert written(lt.read_text(table(text), **arguments)) == expected


@pytest.mark.parametrize(
    ("text", "answer", "expected"),
    [
        ("sign,hours / <,4 / =,7 / =,8 / >,9", {"failed": "sign"}, "-inf..4 7 8 9+"),
        (
            "hours,failures,passed / 4,2,0 / 8,3,7",
            {"failed": "failures", "censored": "passed"},
            "4x2 8x3 8+x7",
        ),
        (
            "hours,failures,rest / 4,12,0 / 8,30,7",
            {"failed": "failures", "censored": "rest"},
            "4x12 8x30 8+x7",
        ),
    ],
)
def test_the_right_call_is_offered(text, answer, expected):
    assert answer in question(text).choices.values()
    assert written(lt.read_text(table(text), **answer)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        # Counts: under a label's name, large, beside repeated rows, or not whole.
        ("hours,status,No. / 10,F,1 / 14,F,1 / 21,F,2 / 90,S,96", "count='No.'"),
        ("hours,status,Fleet / 90,S,960 / 10,F,12 / 14,F,15 / 21,F,12", "count='Fleet'"),
        ("hours,status,size / 10,F,1 / 10,F,1 / 21,F,2 / 90,S,96", "count='size'"),
        ("hours,status,weight / 10,F,1.5 / 14,F,2.5 / 90,S,96.5", "count='weight'"),
        ("hours,status,units / 10,F,1 pc / 14,F,2 pcs / 90,S,96 pcs", "count='units'"),
        # A second time.
        ("time (h),failed,x (h) / 70,1,6.5 / 80,0,5 / 75,1,7", "truncated_below='x \\(h\\)'"),
        ("hours,failed,previous / 10,1,5.5 / 15,0, / 20,1,15", "start='previous', end='hours'"),
        # A second word on each row's kind, or on its unit.
        ("hours,failed,exact / 10,1,no / 14,0,no / 21,1,yes", "'exact' does not hold each row's"),
        ("hours,failed,sign / 10,1,< / 14,0,> / 21,1,=", "'sign' does not hold each row's"),
        ("time,unit,failed / 100,hours,1 / 14,days,1 / 900,hours,0", "convert them to one unit"),
        # No unit is marked as censored, and something is left that could say otherwise.
        ("hours,note / 12,seal / 34,shaft / 41,gear / 90,taken out", "'note', left unused"),
        ("hours,R / 100,0.98 / 200,0.9 / 300,0.71", "'R', left unused"),
        ("50 units on test / hours / 100 / 140 / 210", "the file says '50 units'"),
        ("hours,status / 10,1 / 14,1 /  / The others were still running", "'still running'"),
        # What the name of the time says.
        ("log time,failed / 2.5,1 / 3.1,0", "not logarithms"),
        ("inspection hours,failed / 25,1 / 31,0", "left_value="),
        ("hours,inspected,failed / 4,20,2 / 8,20,5 / 9,20,9", "each unit was inspected once"),
    ],
)
def test_a_reading_in_doubt_is_warned_of(text, words):
    with pytest.warns(lt.LifetimeWarning, match=words):
        lt.read_text(table(text))


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("hours,note / 12,seal / 34,shaft / 41,gear / 90,pin", {"failed": True}),
        ("hours,note / 12,seal / 34,shaft / 41,gear / 90,pin", {"ignore": "note"}),
        ("3 units, run for 500 hours / hours / 100 / 140 / 210", {}),
        ("time,unit,failed / 100,h,1 / 140,hours,1 / 900,h,0", {}),
    ],
)
def test_no_warning_where_nothing_is_in_doubt(text, arguments):
    lt.read_text(table(text), **arguments)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hours,inspected,cum failed / 4,9,2 / 8,12,3", "running total"),
        ("hours / 5 / 7 / 9 / and 17 still running", "17 still running"),
        ("hours,status,count / 10,F,1 / 20,F,2 / ca. 900,S,96", "'ca. 900'"),
        ("hours,failed,count / 10,1,1 / 20,1,2 / 900,0,#REF!", "'#REF!'"),
        ("start,end,count / 0,10,1 / 10,20,2 / 20?,,96", "'20?'"),
        ("hours,failed / 10,1 / ,1 / 20,1 / 30,1 / ,0", "too short"),
        ("hours,count / 0-100,3 / 100-200,5", "two columns, called start and end"),
    ],
)
def test_no_call_is_offered_where_each_would_drop_units(text, words):
    doubt = question(text)
    assert words in doubt.problem
    assert not doubt.choices


@pytest.mark.parametrize(
    ("text", "words", "plain"),
    [
        (
            "hours,Survivors / 10,100 / 100,92 / 200,71",
            "numbers of survivors",
            {"ignore": ["Survivors"]},
        ),
        ("hours,No. suspended / 10,3 / 100,12", "of survivors", {"ignore": ["No. suspended"]}),
        (
            "hours,Percent failed / 100,2.5 / 200,11.5 / 300,35.5",
            "'Percent failed'",
            {"failed": True},
        ),
    ],
)
def test_a_table_that_must_be_rewritten_gets_only_the_plain_reading(text, words, plain):
    doubt = question(text)
    assert words in doubt.problem
    assert list(doubt.choices.values()) == [plain]


def test_months_that_count_up_are_offered_as_the_times():
    text = "Month,At risk,Deaths / 1,20,4 / 2,15,6 / 3,9,5 / 4,4,3"
    first = next(iter(question(text).choices.values()))
    second = next(iter(question(text, **first).choices.values()))
    assert written(lt.read_text(table(text), **first, **second)) == "1x4 1+ 2x6 3x5 4x3 4+"


def test_equal_ends_beside_a_column_of_letters_are_asked_about():
    with pytest.warns(lt.LifetimeWarning, match="'x' does not hold each row's kind"):
        lt.read_text(table("start,end,x / 4,4,a / 5,5,b / 6,8,a"))


def test_a_row_with_two_times_is_one_unit_unless_both_columns_are_lists():
    text = table("life,limit / 21,50 / ,52 / 34,60")
    assert written(lt.read_text(text, censored_times="limit")) == "21 52+ 34"


@pytest.mark.parametrize("unit", ["10³ cycles", "1000cycles"])
def test_a_factor_stays_in_the_unit(unit):
    assert lt.read_text(f"Life {unit},failed\n5,1\n7,0").unit.replace(" ", "") == "".join(
        unit.split()
    )
