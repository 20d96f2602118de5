"""Tickets are generated and worked by `by_hand`, which shares no code with the product."""

import random
from decimal import Decimal

import pytest

import by_hand
import planting
import vcfcore
from helpers import CRUDE, METER
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.reports.building import full_report_of

TICKETS = 100
# Its rate is within 3 points of its bound, which is less than the scatter of 100 tickets.
MORE_TICKETS = {"one slip under mixed conventions is named": 300}


@pytest.mark.parametrize("measure", planting.MEASURES)
def test_reliability(measure):
    assert planting.measured(measure, MORE_TICKETS.get(measure, TICKETS)) >= planting.MEASURES[measure][1]


def test_no_correct_ticket_is_flagged():
    rng = random.Random(3)
    for index in range(600):
        ticket = planting.new_ticket(rng, asphalt=index % 10 == 0)
        name, fields = planting.entries_of(ticket, planting.worked(ticket))
        assert vcfcore.calculate(name, **fields).verdict == "agrees", fields
        assert vcfcore.explain(name, **fields) == []


TICKET = {"commodity": "crude", "opening": Decimal("125000.00"), "closing": Decimal("131250.40")}
TICKET |= {"mf": Decimal("1.0042"), "api": Decimal("35.0"), "sample_f": Decimal(90), "line_f": Decimal("78.1")}
TICKET |= {"psig": Decimal(100), "sw": Decimal("0.35")}
RIGHT = planting.worked(TICKET)


def sheet_for(lines):
    name, fields = planting.entries_of(TICKET, lines)
    return vcfcore.calculate(name, **fields, price="70")


def diagnosis_for(lines):
    return diagnose(sheet_for(lines))


def test_a_slip_is_told_in_a_technicians_words():
    wrong = planting.worked(TICKET, mf_power=0)
    short, report = RIGHT["nsv"] - wrong["nsv"], full_report_of(sheet_for(planting.only_nsv(wrong)))
    said = f"The ticket matches if the meter factor (1.0042) was left out. That understates NSV by {short} bbl."
    assert report.explanations[0] == ("meter-factor-omitted", "slip", said)
    assert f"{short} bbl too low" in report.summary and f"worth ${short * 70}" in report.summary


def test_each_fault_is_at_its_line_and_the_effects_add_up():
    first, both = planting.worked(TICKET, mf_power=0), planting.worked(TICKET, mf_power=0, sw_times=0)
    found = diagnosis_for(both)
    assert found.outcome == "differs"
    assert found.explanations[0].causes == ("meter-factor-omitted", "sw-omitted")
    assert [(fault.line, fault.effect.number, fault.money.amount) for fault in found.faults] == [
        ("ccf", first["nsv"] - RIGHT["nsv"], 70 * (first["nsv"] - RIGHT["nsv"])),
        ("csw", both["nsv"] - first["nsv"], 70 * (both["nsv"] - first["nsv"])),
    ]
    assert found.marks == {"ccf": "fault", "gsv": "follows", "csw": "fault", "nsv": "follows", "mass_air": "follows"}


@pytest.mark.parametrize("gsv", ["6209.83", "6209.86"])
def test_adopting_a_convention_makes_the_ticket_agree(gsv):
    """The published ticket, as flow computers give it with five places and with no rounding."""
    fields = METER | {"stated_gsv": gsv}
    found = vcfcore.explain("meter-ticket", **fields)[0]
    assert (found.cause, found.kind) == ("factor-places", "convention")
    assert vcfcore.calculate("meter-ticket", **fields | dict(found.adoptable)).verdict == "agrees"


def test_a_right_ticket_is_not_called_too_high():
    report = full_report_of(sheet_for(planting.worked(TICKET, places=5, glass=True, other_rounding=True)))
    assert (report.verdict, report.outcome, report.faults) == ("differs", "convention", ())
    assert "above the recalculated" in report.summary and "too" not in report.summary
    assert "5 places" in report.issuers_conventions


def test_a_composite_factor_and_a_forgotten_cpl_are_both_offered():
    found = diagnosis_for(planting.worked(TICKET, no_cpl=True)).explanations
    assert [each.cause for each in found[:2]] == ["composite", "cpl-omitted"]
    assert [each.kind for each in found[:2]] == ["query", "query"]


def test_a_slip_under_other_conventions():
    found = diagnosis_for(planting.worked(TICKET, places=5, mf_power=0)).explanations[0]
    assert (found.causes, found.with_convention) == (("meter-factor-omitted", "factor-places"), "factor-places")


def test_a_mistyped_reading_is_found():
    found = diagnosis_for(planting.only_nsv(planting.worked(TICKET | {"closing": Decimal("131520.40")})))
    assert "closing reading (131250.40 bbl) was keyed as 131520.40" in found.explanations[0].text


@pytest.mark.parametrize(("later", "causes"), [("untouched", ["typo"]), ("carried on", [])])
def test_a_last_digit_is_a_typo_only_if_later_lines_follow_from_the_right_figure(later, causes):
    ccf = RIGHT["ccf"] + Decimal("0.0020") * (1 if str(RIGHT["ccf"])[-2] < "8" else -1)
    gsv = RIGHT["gsv"] if later == "untouched" else by_hand.half_up(RIGHT["iv"] * ccf, 2)
    found = diagnosis_for({"ctl": RIGHT["ctl"], "cpl": RIGHT["cpl"], "ccf": ccf, "gsv": gsv})
    assert [each.cause for each in found.explanations] == causes
    assert [fault.line for fault in found.faults] == ["ccf"]


def test_a_mistyped_hydrometer_result_beside_another_difference_is_not_explained_away():
    fields = {"commodity": "crude", "reading": "33.2 API", "temperature": "77 F", "stated_api60": "23.0"}
    assert [found.cause for found in vcfcore.explain("hydrometer", **fields)] == ["typo"]
    assert vcfcore.explain("hydrometer", **fields, stated_reproducibility="9") == []


def test_where_nothing_fits_there_is_a_lead_and_no_cause():
    lines = planting.worked(TICKET | {"line_f": Decimal("94.3")})
    found = diagnosis_for(planting.only_nsv(lines))
    assert found.explanations == ()
    assert any("line temperature of 94." in lead and "would account for it" in lead for lead in found.possible_causes)
    assert any("meter factor of" in lead for lead in found.possible_causes)
    with_ctl = diagnosis_for({"ctl": lines["ctl"], "nsv": lines["nsv"]}).possible_causes
    assert with_ctl and not any("meter factor" in lead or "gravity" in lead for lead in with_ctl)


def test_a_tiny_gap_gets_no_lead():
    fields = CRUDE | {"pressure": "100 psig"}
    ours = vcfcore.calculate("petroleum", **fields)["cpl"].exact
    assert diagnose(vcfcore.calculate("petroleum", **fields, stated_cpl=f"{ours + 2e-6:.6f}")).possible_causes == ()


def test_correcting_only_the_difference_between_two_gauges():
    fields = {"commodity": "crude", "density": "40.2 API", "sw": "0.3 %", "tov": "290.58 bbl", "temperature": "78 F"}
    fields |= {"closing_tov": "108.13 bbl", "closing_temperature": "74 F", "stated_transferred_nsv": "180.25"}
    assert "corrected once" in full_report_of(vcfcore.calculate("tank-ticket", **fields)).hints[0]


def test_a_cause_that_leaves_a_little_is_worded_as_close():
    """A vendor's manual, whose constants are not quite ours."""
    fields = {"commodity": "crude", "density": "40.0 API", "temperature": "84 F", "tov": "100000 bbl"}
    found = vcfcore.explain("tank-ticket", **fields, roof_weight="1215000 lb", stated_roof="-4257.02")[0]
    assert found.cause == "air-vacuo" and "comes close" in found.text


def test_propane_from_an_older_table_is_never_a_typo():
    for degrees in range(-40, 41, 2):
        fields = {"density": "500 kg/m3", "temperature": f"{degrees} C"}
        near = round(vcfcore.calculate("lpg", **fields)["ctl"].exact + 0.0001 * (degrees % 9 + 1), 4)
        assert "typo" not in [each.cause for each in vcfcore.explain("lpg", **fields, stated_ctl=f"{near:.4f}")]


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
        (
            "petroleum",
            {"commodity": "products", "density": "64 API", "temperature": "34 F", "stated_ctl": "1.0168"},
            "edition",
        ),
    ],
)
def test_single_standards_are_explained_too(name, fields, cause):
    """Each stated figure is a published example's, for a neighbouring entry or another edition."""
    assert vcfcore.explain(name, **fields)[0].cause == cause
