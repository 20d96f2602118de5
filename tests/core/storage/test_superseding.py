"""Which checks count. The published meter ticket's NSV is 6188.04 bbl, and its GSV 6209.77."""

from datetime import date

import pytest

from helpers import check_of, log, numbers_of
from vcfcore.storage import filing
from vcfcore.storage.entries import Filing, FollowUp, Original, Status
from vcfcore.storage.logbook import Logbook

WRONG = {"ticket": "0077", "date": "2026-06-14", "issuer": "North", "site": "LACT 1", "stated_nsv": "6209.77"}
RAISED = FollowUp(date(2026, 6, 20), Status.RAISED, "By mail")


def counted():
    return [entry for entry in Logbook().entries() if not entry.superseded_by]


@pytest.mark.parametrize(
    "again", [{}, {"ticket": "77"}, {"ticket": "#0077", "issuer": "NORTH"}, {"opening": "125,000 bbl"}]
)
def test_the_same_check_is_not_saved_twice(again):
    saved = log(check_of(**WRONG), check_of(**WRONG | again))
    assert (len(saved.repeated), len(Logbook().entries())) == (1, 1)


def test_a_corrected_ticket_supersedes_and_settles_and_both_are_kept():
    (earlier,) = log(check_of(**WRONG)).added
    Logbook().follow_up([earlier.id], RAISED)
    log(check_of(**WRONG | {"stated_nsv": "6188.04"}))
    (later,) = counted()
    assert (later.outcome, later.status) == ("agrees", "settled")
    assert Logbook().check(earlier.id).report.outcome == "differs"
    assert [step.status for step in Logbook().follow_ups(later.id)] == ["raised", "settled"]
    Logbook().delete(later.id)
    assert [(each.id, each.status) for each in counted()] == [(earlier.id, "raised")]


def test_what_was_accepted_is_open_again_when_the_difference_is_another():
    (earlier,) = log(check_of(**WRONG)).added
    Logbook().follow_up([earlier.id], RAISED._replace(status=Status.ACCEPTED))
    log(check_of(**WRONG, price="70"))
    assert [each.status for each in counted()] == ["accepted"]
    log(check_of(**WRONG | {"stated_nsv": "6000"}))
    assert [each.status for each in counted()] == ["open"]


@pytest.mark.parametrize(
    "other",
    [{"issuer": "South"}, {"site": "LACT 2"}, {"date": "2027-06-14"}, {"date": "2026-06-15", "opening": "1 bbl"}],
)
def test_another_ticket_with_the_same_number_hides_nothing(other):
    saved = log(check_of(**WRONG), check_of(**WRONG | {"stated_nsv": "6188.04"} | other))
    assert (len(counted()), saved.doubts) == (2, [])


@pytest.mark.parametrize("other", [{"temperature": "79 F"}, {"closing": "131000 bbl"}, {"stated_nsv": ""}])
def test_other_inputs_or_a_lost_outcome_count_beside_it_until_the_user_says(other):
    ((later, earlier),) = log(check_of(**WRONG), check_of(**WRONG | other)).doubts
    assert len(counted()) == 2
    Logbook().supersede(earlier.id, later.id)
    assert [each.id for each in counted()] == [later.id]
    Logbook().count_again(earlier.id)
    assert len(counted()) == 2


def test_an_original_is_kept_once_and_goes_with_its_last_check():
    reads = []
    original = Original("day.pdf", "digest", lambda: reads.append(1) or b"%PDF")
    logbook = Logbook()
    logbook.save([Filing(check_of(ticket=str(page)), original._replace(page=page)) for page in range(2)])
    logbook.save([Filing(check_of(ticket="2"), original._replace(page=2))])
    *others, first = logbook.entries()
    assert (len(reads), [logbook.original(each).page for each in others]) == (1, [2, 1])
    logbook.delete(*(each.id for each in others))
    assert logbook.original(first).read() == b"%PDF"
    logbook.delete(first.id)
    assert logbook.original(first) is None


def test_an_original_beyond_the_limit_is_named_and_its_check_is_saved():
    huge = Original("scan.pdf", "digest", lambda: bytes(filing.LARGEST_ORIGINAL_MB * 10**6 + 1))
    saved = Logbook().save([Filing(check_of(ticket="1"), huge)])
    (entry,) = Logbook().entries()
    assert saved.cautions == ["The original is not kept, as scan.pdf is larger than 20 MB."]
    assert (numbers_of([entry]), Logbook().original(entry)) == (["1"], None)
