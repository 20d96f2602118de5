"""The five outcomes. Tickets are worked by `by_hand`, or in their comments."""

from decimal import Decimal

import pytest

import by_hand
import planting
import vcfcore
from helpers import CRUDE, METER, RACK, log
from vcfcore.calculations.answers import ISSUER, Owner
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.reports.building import full_report_of
from vcfcore.storage.checks import Check
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import delete_answers, save_answer

PROVING = dict(CALCULATIONS["proving"].example.fields)  # a published report, whose meter factor is 1.0423
# 18311.27 × 0.9848 × 1.0012 × 0.997, with no CPL
NO_CPL = {"commodity": "crude", "density": "35.0 API", "temperature": "92 F", "pressure": "240 psig"}
NO_CPL |= {"volume": "18311.27 bbl", "meter_factor": "1.0012", "sw": "0.3 %", "stated_nsv": "18000.75"}
# Table 54 of 1952 has 0.9720 for 850 kg/m³ at 50 °C, where Table 54B has 0.9707.
OLD_TABLES = {"commodity": "products", "density": "850 kg/m3", "temperature": "50 C", "tov": "2000 m3"}
OLD_TABLES["stated_gsv"] = "1944.000"


def outcome(name, fields, **more):
    return vcfcore.check(name, **fields | more).outcome


def question(name, fields):
    return diagnose(vcfcore.calculate(name, **fields)).question


@pytest.mark.parametrize("stated", planting.STATED)
@pytest.mark.parametrize("size", planting.SIZES)
def test_wrong_tickets_are_not_excused(size, stated):
    sets = [planting.wrong_outcomes(fault, size, stated, 3) for fault in planting.FAULTS]
    assert sum(each["agrees"] + each["convention"] for each in sets) <= 0.02 * sum(each.total() for each in sets)


@pytest.mark.parametrize("method", planting.METHODS)
def test_right_tickets_are_not_accused(method):
    sets = [planting.right_outcomes(method, size, stated, 9) for size in planting.SIZES for stated in planting.STATED]
    assert sum(each["differs"] for each in sets) <= 0.02 * sum(each.total() for each in sets)


def test_a_right_ticket_under_five_conventions_is_not_accused():
    figures = {"api": "59.0", "sample_f": "82.5", "line_f": "37.5", "sw": "0.249"}
    figures |= {"tov": "16554.30", "water": "129.74", "roof_lb": "51954"}
    ticket = {name: Decimal(text) for name, text in figures.items()} | {"commodity": "products"}
    lines = planting.worked(ticket, edition="1980", places=5, csw_places=4, glass=True, table56=True)
    assert planting.outcome_of(*planting.entries_of(ticket, lines)) == "convention"


def test_most_right_tickets_are_cleared_on_the_net_alone():
    assert planting.passed(planting.right_outcomes("mixed conventions", "truck", "net alone", 100)) >= 0.9


def test_a_query_says_its_question_and_what_hangs_on_it():
    found = vcfcore.check("meter-ticket", **RACK, price="3")
    asked = "Is this meter temperature-compensated? If not, CTL was left out and the ticket is 111.75 gal high"
    assert (found.outcome, found.text) == ("query", f"Query. {asked}, worth $335.25.")
    assert [(each.cause, each.kind) for each in found.explanations] == [
        ("compensated", "query"),
        ("ctl-omitted", "query"),
    ]
    assert found.worksheet.verdict == "differs"


@pytest.mark.parametrize(("fields", "fact"), [(RACK, "compensated"), (NO_CPL, "composite")])
def test_blank_is_not_known_and_each_answer_decides(fields, fact):
    answers = ("", "Not known", "yes", "Y", "no", "FALSE")
    found = [outcome("meter-ticket", fields, **{fact: answer}) for answer in answers]
    assert found == ["query", "query", "agrees", "agrees", "differs", "differs"]
    assert fact not in [each.cause for each in vcfcore.explain("meter-ticket", **fields, **{fact: "no"})]


def test_two_facts_are_asked_one_at_a_time():
    fields = NO_CPL | {"stated_nsv": "18278.24"}  # 18311.27 × 1.0012 × 0.997
    assert question("meter-ticket", fields).yes == {"compensated": "yes"}
    assert question("meter-ticket", fields | {"compensated": "yes"}).yes == {"composite": "yes"}
    assert outcome("meter-ticket", fields, compensated="yes", composite="yes") == "agrees"
    assert outcome("meter-ticket", fields, composite="no") == "differs"


def test_a_fact_does_not_excuse_another_slip_beside_it():
    found = vcfcore.check("meter-ticket", **RACK, sw="0.5 %", stated_ctl="1.0000")
    assert (found.outcome, found.explanations[0].causes) == ("differs", ("ctl-omitted", "sw-omitted"))
    assert "That is no fault if the meter is temperature-compensated" in found.text


def test_a_proving_can_be_a_query_too():
    """Without CTLm, the published 1.04234 is 1.00246 times as much."""
    fields = PROVING | {"stated_meter_factor": "1.0449"}
    assert outcome("proving", fields) == "query"
    assert vcfcore.explain("proving", **fields, compensated="no")[0].cause == "ctl-omitted"


# A published factor for each calculation.
FACTORS = [
    ("petroleum", {"commodity": "crude", "density": "35 API", "temperature": "80 F"}, "0.99051"),
    ("asphalt", {"column": "A", "temperature": "135 C"}, "0.9266"),
    ("aromatics", {"product": "p-xylene", "temperature": "31.7 C"}, "0.98341"),
    ("lpg", {"density": "0.540020 RD", "temperature": "155.04 F"}, "0.85107"),
    ("other", {"method": "epa-ethanol", "temperature": "85 F"}, "0.98424"),
]


@pytest.mark.parametrize("cause", ["ctl-omitted", "ctl-inverted"])
@pytest.mark.parametrize("form", ["standard", "tank-ticket", "meter-ticket"])
@pytest.mark.parametrize(("liquid", "fields", "factor"), FACTORS)
def test_a_temperature_correction_left_out_or_inverted_is_named_everywhere(liquid, fields, factor, form, cause):
    factor = by_hand.half_up(Decimal(factor), 4 if form == "meter-ticket" else None)
    net = by_hand.half_up(Decimal(8000) / factor, 3) if cause == "ctl-inverted" else "8000.000"
    name, more = {
        "standard": (liquid, {"volume": "8000 m3", "stated_standard_volume": net}),
        "tank-ticket": (form, {"liquid": liquid, "tov": "8000 m3", "stated_nsv": net}),
        "meter-ticket": (form, {"liquid": liquid, "volume": "8000 m3", "stated_nsv": net, "compensated": "no"}),
    }[form]
    found = vcfcore.check(name, **fields, **more)
    assert (found.outcome, found.explanations[0].cause) == ("differs", cause)


def test_a_large_difference_needs_a_second_figure_or_the_issuers_word():
    assert outcome("tank-ticket", OLD_TABLES) == "query"
    assert outcome("tank-ticket", OLD_TABLES, stated_nsv="1944.000") == "query"  # the same figure again
    assert outcome("tank-ticket", OLD_TABLES, stated_ctl="0.9720") == "convention"
    asked = question("tank-ticket", OLD_TABLES | {"edition": "1980"})
    assert "1952" in asked.text and "2.600 m³ high" in asked.text
    assert outcome("tank-ticket", OLD_TABLES | asked.yes) == "convention"
    assert outcome("tank-ticket", OLD_TABLES | asked.no) == "differs"


@pytest.mark.parametrize("gsv", ["1943.800", "1944.200"])
def test_a_book_cell_one_unit_from_the_formula_is_not_accused(gsv):
    assert outcome("tank-ticket", OLD_TABLES, stated_gsv=gsv) == "query"
    assert outcome("tank-ticket", OLD_TABLES, stated_gsv=gsv, issuer_uses="edition=1952") == "convention"


@pytest.mark.parametrize(
    ("ctl", "rounded", "cut", "if_cut"),
    [
        ("0.9720", "1944.836", "1944.835", "convention"),  # 2000.86 × 0.9720 = 1944.83592
        ("0.97203", "1944.896", "1944.895", "convention"),  # 1944.89595, from a factor between two cells
        ("0.9719", "1944.636", "1944.635", "query"),  # 1944.63583
    ],
)
def test_the_allowance_for_the_book_clears_nothing_beside_another_assumption(ctl, rounded, cut, if_cut):
    fields = OLD_TABLES | {"tov": "2000.860 m3", "stated_ctl": ctl}
    assert outcome("tank-ticket", fields, stated_gsv=rounded) == "convention"
    assert outcome("tank-ticket", fields, stated_gsv=cut) == if_cut
    assert outcome("tank-ticket", fields, stated_gsv=cut, issuer_uses="edition=1952") == "convention"


def test_an_edition_and_a_base_that_fit_alike_are_a_query_with_both():
    """At 30 °C the 1952 table has 0.9880, and so has Table 54B's 0.9875 if it is carried on to 60 °F."""
    found = vcfcore.explain(
        "tank-ticket", **OLD_TABLES | {"temperature": "30 C", "stated_gsv": "1976.000"}, stated_ctl="0.9880"
    )
    assert {(each.cause, each.kind) for each in found} == {("edition", "query"), ("base-temperature", "query")}


def test_an_edition_and_a_commodity_that_fit_alike_are_a_query_with_both():
    ticket = {"commodity": "products", "tov": Decimal(50000), "sw": Decimal(0)}
    ties = 0
    for api in range(20, 60, 2):
        ticket |= {"api": Decimal(api), "line_f": Decimal(85)}
        lines = planting.worked(ticket, edition="1952")
        if (
            lines["ctl"]
            == planting.worked(ticket, commodity="crude", places=4)["ctl"]
            != planting.worked(ticket, places=4)["ctl"]
        ):
            ties += 1
            name, fields = planting.entries_of(ticket, {line: lines[line] for line in ("ctl", "nsv")})
            found = vcfcore.check(name, **fields)
            assert found.outcome == "query" and {each.kind for each in found.explanations} == {"query"}
            assert {"edition", "commodity"} <= {each.cause for each in found.explanations}
    assert ties


@pytest.mark.parametrize(
    ("name", "fields", "cause"),
    [
        # 103.30 × 0.99051 is 102.3197
        ("tank-ticket", {"tov": "103.30 bbl", "stated_nsv": "102.31"}, "rounding-order"),
        ("meter-ticket", {"volume": "2500 gal", "stated_ctl": "0.991", "stated_nsv": "2477.50"}, "factor-places"),
        ("petroleum", {"volume": "2500 gal", "stated_ctl": "0.991", "stated_standard_volume": "2478"}, "factor-places"),
        # 80 °F is 26.667 °C
        ("tank-ticket", {"temperature": "26.6667 C", "tov": "9000 bbl", "stated_nsv": "8914.59"}, "barrels-at-60"),
        ("meter-ticket", {"temperature": "26.6667 C", "volume": "8000 gal", "stated_nsv": "7924"}, "barrels-at-60"),
    ],
)
def test_methods_of_real_tickets_are_cleared(name, fields, cause):
    oil = {name: text for name, text in CRUDE.items() if name != "volume"}
    found = vcfcore.check(name, **oil | fields)
    assert (found.outcome, found.explanations[0].cause) == ("convention", cause)


def test_a_base_that_was_chosen_is_not_overruled_by_the_barrels():
    fields = CRUDE | {"temperature": "26.6667 C", "stated_standard_volume": "990.51", "base": "15C"}
    assert not outcome("petroleum", fields).is_pass


@pytest.mark.parametrize(
    ("tonnes", "expected"), [("397.500", "convention"), ("397.498", "convention"), ("397.530", "differs")]
)
def test_one_last_digit_of_weight_does_not_hide_the_edition(tonnes, expected):
    """431.206 × 0.9875 is 425.816, and × (0.9346 − 0.0011) is 397.499."""
    fields = {"commodity": "products", "density": "0.9346 kg/L", "temperature": "32 C", "tov": "431.206 m3"}
    fields |= {"stated_ctl": "0.9875", "stated_gsv": "425.816", "stated_mass_air": f"{tonnes} t"}
    assert outcome("tank-ticket", fields) == expected


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("meter-ticket", METER, None),
        ("meter-ticket", METER | {"stated_ctl": "0.9918"}, "unchecked"),
        ("meter-ticket", METER | {"stated_gsv": "6209.77"}, "unchecked"),
        ("meter-ticket", METER | {"stated_gsv": "6209.83"}, "unchecked"),
        ("meter-ticket", METER | {"stated_gsv": "6209.77", "sw": ""}, "agrees"),
        ("meter-ticket", METER | {"stated_ctl": "0.9418"}, "differs"),
        ("petroleum", CRUDE | {"stated_ctl": "0.99051"}, "unchecked"),
        ("petroleum", CRUDE | {"stated_ctl": "0.99051", "volume": ""}, "agrees"),
        ("petroleum", CRUDE | {"temperature": "", "stated_ctl": "0.99", "stated_standard_volume": "990"}, "unchecked"),
        ("petroleum", CRUDE | {"temperature": "", "stated_ctl": "0.99", "stated_standard_volume": "995"}, "differs"),
        ("proving", PROVING | {"stated_meter_factor": "", "stated_ctlm": "1.00246"}, "unchecked"),
    ],
)
def test_a_ticket_agrees_only_if_what_it_is_sold_on_was_checked(name, fields, expected):
    assert outcome(name, fields) == expected


def test_a_failed_proving_leads_with_its_failure():
    found = vcfcore.check("proving", **PROVING, repeatability_limit="0.01 %")
    assert found.outcome == "agrees"
    assert found.text.startswith("Runs fail. The runs do not repeat") and "The arithmetic: agrees." in found.text


def test_an_exact_half_is_rounded_one_way():
    """MPMS 11.1 takes a half to the even digit, so 186.205 is 186.20."""
    fields = {"method": "linear", "coefficient": "0.0005 /F", "temperature": "60 F", "volume": "186.205 bbl"}
    for name, entries, right in (
        ("other", fields, "186.21"),
        ("petroleum", CRUDE | {"temperature": "60 F", "volume": "186.205 bbl", "edition": "2004"}, "186.20"),
    ):
        assert outcome(name, entries, stated_standard_volume=right) == "agrees"
        wrong = vcfcore.check(name, **entries, stated_standard_volume=right.replace("186", "168"))
        assert f"({right}) was written as" in wrong.text


def test_a_saved_answer_holds_for_that_meter_alone():
    named = RACK | {"equipment": "Arm 2", "site": "Juniper"}
    asked = question("meter-ticket", named)
    save_answer(Logbook(), asked.owner, asked.yes)
    found = vcfcore.check("meter-ticket", **named | {"equipment": "ARM 2"})
    assert found.outcome == "agrees" and "from the answer for “ARM 2, Juniper”" in " ".join(found.worksheet.notices)
    others = [{"site": "Larkspur"}, {"equipment": "Arm 3"}, {"compensated": "no"}]
    assert [outcome("meter-ticket", named | other) for other in others] == ["query", "query", "differs"]
    delete_answers(Logbook(), asked.owner)
    assert outcome("meter-ticket", named) == "query"


def test_an_issuers_saved_answers_and_conventions_count():
    issuer = Owner(ISSUER, "North & Co")
    Logbook().keep(*issuer, {"edition": "1952", "volume_rounding": "each", "tolerance": "0.02 %", "decimal": ","})
    save_answer(Logbook(), issuer, {"compensated": "no"})
    assert outcome("tank-ticket", OLD_TABLES, seller="north & co") == "convention"
    assert outcome("tank-ticket", OLD_TABLES, seller="North & Co", issuer="Prairie Haulage") == "query"
    assert outcome("meter-ticket", RACK, issuer="North & Co") == "differs"
    delete_answers(Logbook(), issuer)
    assert Logbook().named(*issuer)["edition"] == "1952"


@pytest.mark.parametrize(
    ("proving", "ticket", "expected"),
    [
        ({}, RACK, "differs"),  # the report agrees with CTL applied to its meter
        ({"stated_meter_factor": ""}, RACK, "query"),
        ({"compensated": "yes", "repeatability_limit": "0.5 %"}, RACK, "agrees"),
        (
            {"compensated": "yes", "repeatability_limit": "0.5 %", "site": "Larkspur"},
            RACK | {"site": "Juniper"},
            "query",
        ),
        ({"compensated": "yes", "repeatability_limit": "0.01 %"}, RACK, "query"),  # its runs fail
        # 1000 × 0.9848 × the factor, with no CPL. At 200 psig the composite factor is 1.0423 × 1.00102.
        ({"normal_pressure": "200 psig"}, NO_CPL | {"meter_factor": "1.0434", "stated_nsv": "1027.50"}, "agrees"),
        ({"normal_pressure": "200 psig"}, NO_CPL | {"meter_factor": "1.0423", "stated_nsv": "1026.50"}, "differs"),
        ({"normal_pressure": "200 psig"}, NO_CPL | {"meter_factor": "1.0012", "stated_nsv": "986.00"}, "query"),
    ],
)
def test_a_saved_proving_answers(proving, ticket, expected):
    sheet = vcfcore.calculate("proving", **PROVING | proving, equipment="M-1", date="2026-03-01")
    log(Check.of(sheet, full_report_of(sheet)))
    simpler = {"volume": "1000 bbl", "sw": ""} if "meter_factor" in ticket else {}
    assert outcome("meter-ticket", ticket | simpler, equipment="M-1", date="2026-03-15") == expected


@pytest.mark.parametrize("text", ["1952", "edition=1066", "density=35"])
def test_a_method_that_is_no_setting_is_refused(text):
    with pytest.raises(vcfcore.InputError, match=text) as refusal:
        vcfcore.check("tank-ticket", **OLD_TABLES, issuer_uses=text)
    assert refusal.value.field == "issuer_uses"
