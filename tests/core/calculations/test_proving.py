"""The example is a published report. The rest is worked here from the formulas, with `by_hand`'s liquid factors."""

import math
import statistics
from decimal import Decimal

import pytest

import by_hand
import vcfcore
from helpers import METER, log
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reports.building import report_of
from vcfcore.reports.provings import control_chart
from vcfcore.standards.proving import T_AND_D2
from vcfcore.storage.checks import Check
from vcfcore.storage.logbook import Logbook

REPORT = {name: text for name, text in CALCULATIONS["proving"].example.fields.items() if not name.startswith("stated")}
CRUDE_RUNS = {
    "commodity": "crude",
    "density": "35 API",
    "prover_volume": "10 bbl",
    "steel": "mild-steel",
    "k_factor": "8400 /bbl",
}
CRUDE_RUNS |= {"inside_diameter": "15.25 in", "wall_thickness": "0.375 in"} | {
    f"run{run}_{name}": text
    for run in (1, 2, 3)
    for name, text in {
        "pulses": "83750",
        "prover_temperature": "95 F",
        "meter_temperature": "93.5 F",
        "prover_pressure": "400 psig",
        "meter_pressure": "430 psig",
    }.items()
}


def factor_by_hand(ctsp=1 + 1.86e-5 * 35, cpsp=1 + 400 * 15.25 / (30e6 * 0.375), prover=(95, 400), meter=(93.5, 430)):
    def product(*factors):
        return by_hand.half_up(math.prod(by_hand.half_up(each, 5) for each in factors), 5)

    rho = 141.5 * 999.016 / 166.5
    gsvp = 10 * product(ctsp, cpsp, *by_hand.factors_2004("crude", rho, *prover))
    isvm = by_hand.half_up(
        by_hand.half_up(Decimal(83750) / 8400, 6) * product(*by_hand.factors_2004("crude", rho, *meter)), 6
    )
    return by_hand.half_up(by_hand.half_up(gsvp / isvm, 5), 4)


def test_crude_with_meter_and_prover_apart():
    assert vcfcore.calculate("proving", **CRUDE_RUNS)["meter_factor"].value == factor_by_hand()


def test_a_small_volume_prover_with_its_certificates_constants():
    fields = {"prover": "small-volume", "steel": "17-4ph", "linear_coefficient": "1.44e-6 /C"}
    fields |= {f"run{run}_detector_temperature": "80 F" for run in (1, 2, 3)}
    with pytest.raises(vcfcore.InputError, match="Elasticity"):
        vcfcore.calculate("proving", **CRUDE_RUNS | fields)
    sheet = vcfcore.calculate("proving", **CRUDE_RUNS | fields, elasticity="28.5e6 psi")
    ctsp, cpsp = (1 + 1.2e-5 * 35) * (1 + 0.8e-6 * 20), 1 + 400 * 15.25 / (28.5e6 * 0.375)
    assert sheet["meter_factor"].value == factor_by_hand(ctsp, cpsp)
    assert "No real figures of a small volume prover" in " ".join(sheet.notices)


@pytest.mark.parametrize(
    ("cause", "stated"),
    [
        ("cts-omitted", {"meter_factor": factor_by_hand(ctsp=1)}),
        ("cps-omitted", {"cpsp": "1.00000", "meter_factor": factor_by_hand(cpsp=1)}),
        ("area-for-cubical", {"ctsp": "1.00043", "meter_factor": factor_by_hand(ctsp=1 + 1.24e-5 * 35)}),
        ("meter-factor-inverted", {"meter_factor": by_hand.half_up(1 / factor_by_hand(), 4)}),
        (
            "k-multiplied",
            {"meter_factor": factor_by_hand(), "new_k_factor": by_hand.half_up(8400 * factor_by_hand(), 1)},
        ),
        (
            "conditions-swapped",
            {"meter_factor": factor_by_hand(1 + 1.86e-5 * 33.5, 1 + 430 * 15.25 / 11.25e6, (93.5, 430), (95, 400))},
        ),
    ],
)
def test_the_slips_of_proving_are_named(cause, stated):
    found = vcfcore.explain("proving", **CRUDE_RUNS, **{f"stated_{name}": text for name, text in stated.items()})
    assert cause in [each.cause for each in found]


def test_a_wild_run_fails_the_limit_until_it_is_left_out():
    wild = (
        REPORT
        | {name.replace("run1", "run4"): text for name, text in REPORT.items() if "run1" in name}
        | {"run4_pulses": "7690"}
    )
    assert "over the 0.03 % of MPMS 4.8's table for 4 runs" in " ".join(vcfcore.calculate("proving", **wild).notices)
    assert "do not repeat" not in " ".join(vcfcore.calculate("proving", **wild, repeatability_limit="0.2 %").notices)
    sheet = vcfcore.calculate("proving", **wild, run4_left_out="yes")
    assert (sheet["meter_factor"].value, sheet.notices[0]) == (
        Decimal("1.0423"),
        "Run 4 is left out, and counts in no result.",
    )


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"run2_meter_temperature": ""}, "run2_meter_temperature"),
        ({"run2_meter_temperature": "900 F"}, "run2_meter_temperature"),
        ({"run3_prover_pressure": ""}, "run3_prover_pressure"),
        ({"run1_pulses": "76.98"}, "run1_pulses"),
        ({"wall_thickness": "0 in"}, "wall_thickness"),
        ({"steel": ""}, "steel"),
        ({"liquid": "other"}, "liquid_method"),
    ],
)
def test_bad_input_names_its_field(change, field):
    with pytest.raises(vcfcore.InputError) as raised:
        vcfcore.calculate("proving", **REPORT | change)
    assert raised.value.field == field


@pytest.mark.parametrize("runs", T_AND_D2)
def test_t_and_d2_against_their_definitions(runs):
    t, d2 = map(float, T_AND_D2[runs])
    below = [statistics.NormalDist().cdf(step / 100) for step in range(-800, 800)]
    assert sum(1 - share**runs - (1 - share) ** runs for share in below) / 100 == pytest.approx(d2, abs=6e-4)
    free = runs - 1
    scale = math.gamma(runs / 2) / math.gamma(free / 2) / math.sqrt(free * math.pi)
    area = sum(scale * (1 + ((step + 0.5) * t / 2000) ** 2 / free) ** (-runs / 2) for step in range(2000)) * t / 1000
    assert area == pytest.approx(0.95, abs=1e-4)


def test_a_ticket_is_held_against_its_meters_proving_of_that_date():
    for day, fields in (("2026-03-01", REPORT), ("2026-04-01", CRUDE_RUNS)):
        sheet = vcfcore.calculate("proving", **fields, equipment="LACT 4", date=day)
        log(Check.of(sheet, report_of(sheet)))

    def notices(day, factor):
        return " ".join(
            vcfcore.calculate("meter-ticket", **METER | {"meter_factor": factor}, equipment="lact 4", date=day).notices
        )

    assert "proving of 2026-03-01 in the logbook gives a factor of 1.0423, not 1.0012" in notices(
        "15 Mar 2026", "1.0012"
    )
    assert "gives a factor" not in notices("2 Apr 2026", factor_by_hand()) + notices("2026-02-01", "1.0012")
    assert [within for _, _, within in control_chart(Logbook().provings("LACT 4")).points] == [True, False]


@pytest.mark.parametrize(
    ("changes", "acceptance"),
    [
        ({}, "pass"),  # the report's range is 0.017 %, of 0.02 allowed
        ({"run2_pulses": "7717.074"}, "fail"),
        ({"run2_pulses": "7717.074", "repeatability_limit": "0.5 %"}, "pass"),
        ({"repeatability_limit": "0.01 %"}, "fail"),
        ({"run2_pulses": "7717.074", "run2_left_out": "yes"}, None),  # two runs have no published limit
    ],
)
def test_acceptance_of_the_runs(changes, acceptance):
    line = vcfcore.calculate("proving", **REPORT | changes).lines.get("acceptance")
    assert (line and line.value) == acceptance
