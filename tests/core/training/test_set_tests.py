import json
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import classroom
from helpers import FIXTURES
from vcfcore import InputError
from vcfcore.training import set_tests
from vcfcore.training.made_up.topics import JUDGED_TOPICS
from vcfcore.training.papers import paper_for
from vcfcore.training.set_tests import LENGTHS, PASS_PERCENTS, VARIANTS, SetTest, read_code

TESTS = st.builds(
    SetTest,
    st.sets(st.sampled_from(JUDGED_TOPICS), min_size=1).map(lambda each: tuple(sorted(each, key=JUDGED_TOPICS.index))),
    st.sampled_from(LENGTHS),
    st.sampled_from(classroom.UNITS),
    st.sampled_from(PASS_PERCENTS),
    st.sampled_from(VARIANTS),
)
WHOLE = SetTest(JUDGED_TOPICS, 10, "metric", 75, 412)


@given(TESTS)
def test_a_code_gives_its_test_however_it_is_typed(test):
    code = test.code
    typed = [code, code.lower(), code.replace("-", ""), f" {code.replace('-', ' – ')} ", code.replace("0", "O")]
    assert {read_code(each.replace("1", "l")) for each in typed} == {test}


@given(TESTS, st.integers(0, 7), st.sampled_from("0123456789ABCDEFGHJKMNPQRSTUVWXYZÜ"))
def test_one_wrong_character_or_two_swapped_are_refused(test, at, character):
    code = test.code.replace("-", "")
    for typed in {code[:at] + character + code[at + 1 :], code[:at] + code[at + 1] + code[at] + code[at + 2 :]} - {
        code
    }:
        with pytest.raises(InputError, match=r"has a wrong letter or digit\. Compare"):
            read_code(typed)


def test_a_short_code_and_one_of_another_version_are_refused(monkeypatch):
    with pytest.raises(InputError, match="“ABC” does not have nine"):
        read_code("ABC")
    with monkeypatch.context() as later_version:
        later_version.setattr(set_tests, "CODE_FORMAT", 2)
        code = WHOLE.code
    with pytest.raises(InputError, match="not of this version"):
        read_code(code)


def test_a_test_has_its_topics_evenly_and_every_outcome():
    test = SetTest(("Run ticket", "Bill of lading", "Asphalt"), 12, "us", 80, 1)
    assert sorted(Counter(map(test.topic_of, range(12))).values()) == [4, 4, 4]
    outcomes = Counter(test.ticket(index).key.outcome for index in range(12))
    assert outcomes == {"differs": 6, "agrees": 2, "convention": 2, "query": 2}


def test_a_code_of_format_1_still_gives_the_tickets_that_it_gave():
    """The fixture is what the first version drew. It guards sameness only: the trainee says that they are right."""
    sample = json.loads((FIXTURES / "test-code-1.json").read_text("utf-8"))
    assert read_code(sample["code"]) == WHOLE
    for index, (key, boxes) in enumerate(sample["tickets"]):
        posed = WHOLE.ticket(index)
        assert [list(posed.key), [box.text for box in paper_for(posed.problem, posed.figures).boxes]] == [key, boxes]
        assert classroom.is_judged_rightly(posed)
