"""How reports are judged. Their figures come from made_up_surveys.py, which does not use the product."""

from decimal import Decimal

import pytest

import made_up_surveys
import vcfcore
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.formats.text import sheet_of_text
from vcfcore.reading.capacity.tanks import tank_from
from vcfcore.storage.logbook import Logbook

BUNKERS = CALCULATIONS["survey"].example.fields  # a signed sheet


def faults(calculation="survey", **fields):
    found = diagnose(vcfcore.calculate(calculation, **fields))
    assert found.outcome == "differs"
    return [(fault.line, fault.cause) for fault in found.faults]


@pytest.mark.parametrize("seed", [0, 39, 41, 110])
def test_a_right_report_is_cleared_by_one_method(seed):
    """In these, the commonest method for one tank is not the report's."""
    fields, _ = made_up_surveys.report(seed, count=4 + seed % 13)
    checked = vcfcore.check("survey", **fields)
    assert checked.outcome == "convention"
    assert vcfcore.calculate("survey", **fields, **checked.explanations[0].adoptable).verdict == "agrees"


def test_tanks_bear_out_a_method_for_one_another_where_no_factor_is_stated():
    fields, _ = made_up_surveys.report(36, count=14, lines=("gsv", "mass_air"))
    assert vcfcore.check("survey", **fields).outcome == "convention"


@pytest.mark.parametrize("fault", made_up_surveys.FAULTS)
def test_a_fault_is_told_once_at_its_tank_and_line_under_an_unknown_method(fault):
    fields, line = made_up_surveys.report(7, fault, count=5)
    assert faults(**fields) == [(line, made_up_surveys.cause_of(fault))]


def test_a_tank_is_not_excused_by_a_method_of_its_own():
    """Tank 4 is worked with the plain factor, 0.98563, and the others with the printed cell."""
    own = {"stated_tank4_ctl": "", "stated_tank4_gsv": "219.480", "stated_tank4_mass_air": "209.011"}
    checked = vcfcore.check("survey", **BUNKERS | own | {"stated_gsv": "350.607", "stated_mass_air": "333.883"})
    assert checked.outcome == "differs" and "1. Tank 4 GSV" in checked.text and " 2. " not in checked.text


def test_a_wrong_total_is_told_as_one_and_leads_the_result():
    unsaid = {name: text for name, text in BUNKERS.items() if name not in ("edition", "input_steps", "air_method")}
    checked = vcfcore.check("survey", **unsaid | {"stated_mass_air": "338.376"})
    assert "weight in air is 338.376 t, but its rows add up to 333.876 t, with two digits swapped" in checked.text
    assert checked.text.startswith("Differs. The report's weight in air is 4.4")


def test_a_total_that_adds_a_mistyped_row_follows_from_it():
    """The row's weight was still worked from the right GSV."""
    assert faults(**BUNKERS | {"stated_tank4_gsv": "291.473", "stated_gsv": "422.600"}) == [("tank4_gsv", "typo")]


def test_a_tank_may_be_missing_from_one_column_alone():
    fields = BUNKERS | {"stated_mass_air": str(Decimal("333.876") - Decimal("54.555"))}
    assert faults(**fields) == [("mass_air", "tank-omitted")]
    assert "Tank 8 is missing from the total" in vcfcore.explain("survey", **fields)[0].text


def test_a_spreadsheets_total_of_unrounded_rows_is_a_method():
    """Three rows of 1.0004 m³ at base."""
    tanks = {f"tank{number}_tov": "1.000 m3" for number in (1, 2, 3)} | {"temperature": "14.5 C"}
    checked = vcfcore.check(
        "survey", commodity="products", density="850 kg/m3", **tanks, stated_tank1_gsv="1.000", stated_gsv="3.001"
    )
    assert checked.outcome == "convention" and "unrounded rows" in checked.text


@pytest.fixture
def ship():
    """Two boxes of 1 m³ to the centimetre. A metre by the stern takes 4 m³ off, and one by the head adds 3."""
    table = "Sounding (cm),2 m head,Even keel,2 m stern\n100,106,100,92\n900,906,900,892"
    tanks = (tank_from({"name": f"Box / {name}", "volume_unit": "m3"}, sheet_of_text(table)) for name in ("1P", "1S"))
    Logbook().keep_tanks(tanks)
    fields = {"site": "Box", "commodity": "products", "density": "850 kg/m3", "temperature": "15 C"}
    return fields | {
        "trim": "1.5 m by the stern",
        "tank1_name": "1P",
        "tank1_gauge": "5 m",
        "tank2_name": "1S",
        "tank2_gauge": "7 m",
    }


@pytest.mark.parametrize(
    ("volume", "cause"), [("700.000", "trim-omitted"), ("706.000", "trim-sign"), ("704.500", "trim-sign")]
)
def test_trim_left_out_or_with_the_wrong_sign(ship, volume, cause):
    stated = {"stated_tank1_gsv": "494.000", "stated_tank2_tov": volume, "stated_tank2_gsv": volume}
    assert faults(**ship, **stated, stated_gsv=str(494 + Decimal(volume))) == [("tank2_tov", cause)]
    alone = {name: text for name, text in ship.items() if not name.startswith("tank")}
    assert faults("tank-ticket", **alone, tank="Box / 1S", gauge="7 m", stated_gsv=volume) == [("gsv", cause)]


def test_a_report_is_not_accused_while_its_trim_is_not_typed(ship):
    assert vcfcore.check("survey", **ship, stated_gsv="1188.000").outcome == "agrees"
    checked = vcfcore.check("survey", **ship | {"trim": ""}, stated_gsv="1188.000")
    assert checked.outcome == "unchecked" and "Type the trim" in checked.text


def test_the_vef_multiplied():
    """982.307 × 0.9993 is 981.619."""
    figures = {"vessel": "982.307 t", "shore": "982.779 t", "vef": "0.9993"}
    assert faults("ship-shore", **figures, stated_corrected="981.619") == [("corrected", "vef-multiplied")]
    assert faults(**BUNKERS, shore="334 t", vef="1.0020", stated_corrected_difference="0.544") == [
        ("corrected_difference", "vef-multiplied")
    ]
    assert vcfcore.check("ship-shore", **figures, stated_difference="0.472").outcome == "query"


def test_a_vef_from_too_few_voyages_differs():
    fields = {
        f"voyage{number}_{side}": text
        for number in range(1, 5)
        for side, text in (("vessel", "1002 t"), ("shore", "1000 t"))
    }
    checked = vcfcore.check("ship-shore", **fields, stated_vef="1.0020")
    assert checked.outcome == "differs" and "only 4 voyages qualify" in checked.text
