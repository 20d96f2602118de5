"""Tickets are generated and worked by `by_hand`, which shares no code with the product."""

import random
from decimal import Decimal

import pytest

import planting
import vcfcore
from helpers import CRUDE, METER
from vcfcore.explaining.trials import CAUSES
from vcfcore.reports.building import full_report_of

PER_CAUSE, TICKETS = 40, 600
STATED = pytest.mark.parametrize("stated", [dict, planting.only_nsv], ids=["every line stated", "only NSV stated"])


@STATED
def test_planted_causes_are_named_and_mostly_first(stated):
    assert planting.WAYS.keys() == CAUSES.keys()
    named, first = planting.recall(stated, PER_CAUSE, seed=1)
    planted = PER_CAUSE * len(CAUSES)
    print(f"named {named.total()}, first {first.total()}, of {planted}")
    assert named.total() >= 0.99 * planted
    assert first.total() >= 0.90 * planted


@STATED
def test_arbitrary_errors_are_seldom_given_a_cause(stated):
    offered = planting.invented(stated, TICKETS, seed=2)
    print(f"a cause offered for {offered} of {TICKETS}")
    assert offered <= 0.05 * TICKETS


def test_no_correct_ticket_is_flagged():
    rng = random.Random(3)
    for index in range(TICKETS):
        ticket = planting.new_ticket(rng, asphalt=index % 10 == 0)
        name, fields = planting.entries_of(ticket, planting.worked(ticket))
        assert vcfcore.calculate(name, **fields).verdict == "agrees", fields
        assert vcfcore.explain(name, **fields) == []


TICKET = {
    "commodity": "crude",
    "opening": Decimal("125000.00"),
    "closing": Decimal("131250.40"),
    "mf": Decimal("1.0042"),
}
TICKET |= {
    "api": Decimal("35.0"),
    "sample_f": Decimal(90),
    "line_f": Decimal("78.1"),
    "psig": Decimal(100),
    "sw": Decimal("0.35"),
}


def report_for(lines):
    name, fields = planting.entries_of(TICKET, planting.only_nsv(lines))
    return full_report_of(vcfcore.calculate(name, **fields, price="70"))


def test_a_slip_is_told_in_a_technicians_words():
    right, wrong = planting.worked(TICKET), planting.worked(TICKET, observed_as_base=True)
    short, report = right["nsv"] - wrong["nsv"], report_for(wrong)
    said = "The ticket matches if the observed gravity (35.0 °API) was used as the gravity at 60 °F (32.7 °API)."
    assert ("observed-as-base", "slip", f"{said} That understates NSV by {short} bbl.") in report.explanations
    assert f"{short} bbl too low" in report.summary and f"worth {short * 70}" in report.summary


@pytest.mark.parametrize("gsv", ["6209.83", "6209.86"])
def test_adopting_a_convention_makes_the_ticket_agree(gsv):
    """The published ticket, as flow computers give it with five places and with no rounding."""
    fields = METER | {"stated_gsv": gsv}
    found = vcfcore.explain("meter-ticket", **fields)[0]
    assert (found.cause, found.kind) == ("factor-places", "convention")
    assert vcfcore.calculate("meter-ticket", **fields | dict(found.adoptable)).verdict == "agrees"


def test_a_convention_with_a_slip_only_where_the_figures_say_enough():
    way = {"places": 5, "mf_power": 0}
    ((cause, _, text),) = report_for(planting.worked(TICKET, **way)).explanations
    assert cause == "meter-factor-omitted" and "5 places" in text
    small = TICKET | {"closing": Decimal("125060.00")}
    lines = {"nsv": planting.worked(small, **way)["nsv"] + Decimal("0.01")}
    name, fields = planting.entries_of(small, lines)
    assert not any(found.with_convention for found in vcfcore.explain(name, **fields))


def test_a_mistyped_reading_is_found():
    report = report_for(planting.worked(TICKET | {"closing": Decimal("131520.40")}))
    assert "closing reading (131250.40 bbl) was keyed as 131520.40" in report.explanations[0][2]


def test_a_mistyped_hydrometer_result_beside_another_difference_is_not_explained_away():
    fields = {"commodity": "crude", "reading": "33.2 API", "temperature": "77 F", "stated_api60": "23.0"}
    assert [found.cause for found in vcfcore.explain("hydrometer", **fields)] == ["typo"]
    assert vcfcore.explain("hydrometer", **fields, stated_reproducibility="9") == []


def test_where_nothing_fits_there_is_a_lead_and_no_cause():
    report = report_for(planting.worked(TICKET | {"line_f": Decimal("91.3")}))
    assert report.explanations == ()
    assert any("line temperature of 91." in hint and "would account for it" in hint for hint in report.hints)
    assert any("meter factor of" in hint for hint in report.hints)


def test_correcting_only_the_difference_between_two_gauges():
    fields = {"commodity": "crude", "density": "40.2 API", "sw": "0.3 %", "tov": "290.58 bbl", "temperature": "78 F"}
    fields |= {"closing_tov": "108.13 bbl", "closing_temperature": "74 F", "stated_transferred_nsv": "180.25"}
    assert "corrected once" in full_report_of(vcfcore.calculate("tank-ticket", **fields)).hints[0]


@pytest.mark.parametrize(
    ("name", "fields", "cause"),
    [
        ("petroleum", CRUDE | {"volume": "100000 bbl", "stated_standard_volume": "99051.00"}, "edition"),
        ("asphalt", {"column": "B", "temperature": "135 C", "stated_vcf": "0.9266"}, "asphalt-column"),
        ("asphalt", {"column": "A", "temperature": "135.2 C", "stated_vcf": "0.9266"}, "table-cell"),
        ("aromatics", {"product": "p-xylene", "temperature": "31.7 C", "stated_vcf": "0.98829"}, "base-temperature"),
        (
            "hydrometer",
            {"commodity": "crude", "reading": "33.2 API", "temperature": "77 F", "stated_api60": "33.2"},
            "observed-as-base",
        ),
    ],
)
def test_single_standards_are_explained_too(name, fields, cause):
    """Each stated figure is a published example's, for a neighbouring entry."""
    assert vcfcore.explain(name, **fields)[0].cause == cause
