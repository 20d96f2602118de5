"""One ticket against the logbook's. The published ticket opens at 125000.00 and closes at 131250.40."""

import pytest

import vcfcore
from helpers import METER, check_of, log

HERE = {"site": "Osprey", "equipment": "LACT 1"}
NEXT = HERE | {"ticket": "2", "date": "2026-06-11", "opening": "131250.40 bbl", "closing": "137000 bbl"}


def findings(**fields):
    notices = vcfcore.calculate("meter-ticket", **METER | fields).notices
    return [notice for notice in notices if "logbook" in notice]


@pytest.fixture(autouse=True)
def first_ticket():
    log(check_of(**HERE, ticket="1", date="10 Jun 2026"))


@pytest.mark.parametrize(
    "fields",
    [
        NEXT,
        NEXT
        | {"opening": "131.250,4 bbl", "decimal": ",", "meter_factor": "1,0012", "density": "32,5 API", "sw": "0 %"},
        HERE | {"ticket": "001", "date": "2026-06-10", "stated_nsv": "6000"},
        NEXT | {"equipment": "LACT 2", "opening": "5 bbl", "meter_factor": "0.99"},
        NEXT | {"opening": "0 bbl"},
    ],
    ids=["the next", "with a decimal comma", "itself", "another meter", "a register that is reset"],
)
def test_nothing_is_found_on_a_ticket_that_fits(fields):
    assert findings(**fields) == []


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        (
            NEXT | {"opening": "131300 bbl"},
            "opens at 131300, but ticket “1” of 10 Jun 2026 in the logbook closed at 131250.40",
        ),
        (
            NEXT | {"date": "2026-06-09", "opening": "100 bbl", "closing": "124000 bbl"},
            "in the logbook opens at 125000.00",
        ),
        (NEXT | {"meter_factor": "1.0040"}, "moves by more than 0.0025, from 1.0012 on ticket “1”"),
        (NEXT | {"ticket": "01"}, "This number is already in the logbook: ticket “1” of 10 Jun 2026"),
        (NEXT | {"equipment": "", "opening": "131300 bbl"}, "closed at 131250.40"),
    ],
)
def test_a_gap_a_moved_factor_or_a_repeated_number_is_found(fields, said):
    (finding,) = findings(**fields)
    assert said in finding


def test_an_odd_gravity_is_found_and_changes_no_outcome():
    log(*(check_of(site="Osprey", equipment=f"Arm {arm}", ticket=f"A{arm}") for arm in range(3)))
    odd = {"site": "osprey", "equipment": "Arm 9", "density": "42.5 API"}
    assert "far from the 31.4 that is usual" in findings(**odd)[0]
    net = vcfcore.calculate("meter-ticket", **METER | {"density": "42.5 API"})["nsv"].text
    assert check_of(**odd, stated_nsv=net).report.outcome == "agrees"
