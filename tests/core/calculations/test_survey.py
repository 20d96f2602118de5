"""Surveys and ship against shore. Expected figures come from by_hand.py, or are worked in the test."""

from decimal import Decimal

import pytest

import by_hand
import made_up_surveys
import vcfcore
from vcfcore.calculations.catalogue import CALCULATIONS

BUNKERS = CALCULATIONS["survey"].example.fields  # a signed sheet
METHOD = {"edition": "1980", "input_steps": "printed", "air_method": "table56", "volume_rounding": "each"}
AT_BASE = {"commodity": "products", "mass_unit": "t", "air_method": "table56", "density": "0.9011 kg/L"}
AT_BASE |= {"temperature": "15 C", "closing_temperature": "15 C"}
LOADED = AT_BASE | {"tank1_tov": "10 m3", "tank1_closing_tov": "510 m3"}
LOADED |= {"tank2_tov": "300 m3", "tank2_closing_tov": "200 m3"}


def values(sheet, *names):
    return [str(sheet[name].value) for name in names]


def test_totals_add_the_rounded_rows_by_grade_and_overall():
    fields, _ = made_up_surveys.report(seed=6, count=9)
    sheet = vcfcore.calculate("survey", **fields, **METHOD)
    grades = list(dict.fromkeys(text for name, text in fields.items() if name.endswith("_grade")))
    assert sheet.verdict == "agrees" and len(grades) == 2
    for number, grade in enumerate(grades, 1):
        tanks = [at for at in range(1, 10) if fields[f"tank{at}_grade"] == grade]
        assert sheet[f"grade{number}_mass_air"].value == sum(
            Decimal(fields[f"stated_tank{at}_mass_air"]) for at in tanks
        )
    water = sum(Decimal(text.split()[0]) for name, text in fields.items() if name.endswith("free_water"))
    assert sheet["tcv"].value == Decimal(fields["stated_gsv"]) + water


def test_a_row_is_the_tank_ticket_with_its_shell_roof_and_sediment():
    own = {"tov": "80000 bbl", "free_water": "120 bbl", "temperature": "88 F", "ambient": "70 F", "sw": "0.3 %"}
    shared = {"commodity": "crude", "density": "31 API", "shell": "mild-steel", "roof_weight": "200000 lb"}
    ticket = vcfcore.calculate("tank-ticket", **shared, **own)
    survey = vcfcore.calculate("survey", **shared, **{f"tank7_{name}": text for name, text in own.items()})
    assert [survey[f"tank7_{line.name}"].value for line in ticket] == [line.value for line in ticket]
    assert survey["nsv"].value == ticket["nsv"].value < survey["gsv"].value


def test_the_transfer_is_summed_with_signs_and_weighed_either_way():
    """400 m³ net, at 0.9011 − 0.0011 for the ship's own oil, and at 0.9511 − 0.0011 for the supplier's."""
    sheet = vcfcore.calculate("survey", **LOADED)
    assert values(sheet, "direction", "transferred_gsv", "transferred_mass_air") == ["receipt", "400.000", "360.000"]
    supplied = vcfcore.calculate("survey", **LOADED, transfer_density="0.9511 kg/L", shore="381.9 t", limit="0.3 %")
    assert values(supplied, "transferred_mass_air", "difference", "difference_percent") == [
        "380.000",
        "-1.900",
        "-0.498",
    ]
    assert "finding about the cargo" in supplied.notices[-1]
    checked = vcfcore.check("survey", **LOADED, shore="500 m3", limit="0.3 %", stated_difference="-100")
    assert checked.outcome == "agrees"


def test_the_summary_has_barrels_at_60_f_by_each_tanks_table_52():
    """The table has 6.294 for 720 kg/m³ and 6.292 for 950."""
    tanks = {"tank1_tov": "1000 m3", "tank1_density": "720 kg/m3", "tank2_tov": "3000 m3", "tank2_density": "950 kg/m3"}
    sheet = vcfcore.calculate("survey", commodity="products", temperature="15 C", **tanks, tank2_sw="1 %")
    assert values(sheet, "gsv_in_bbl", "gsv_in_gal", "in_m3") == ["25170.00", "1057140.00", "3970.000"]
    assert values(sheet, "gsv_in_tonnes_vacuo", "in_tonnes_vacuo") == ["3570.000", "3541.500"]


@pytest.mark.parametrize(
    "empty",
    [
        {"tank9_tov": "0 m3"},
        {"tank9_tov": "0"},
        {"tank9_name": "Slop"},
        {"tank9_tov": "Nil", "tank9_temperature": "-", "stated_tank9_gsv": "0.000"},
        {"tank9_tov": "0.000 m3", "tank9_density": "0.0000 kg/L", "stated_tank9_ctl": "0.0000"},
        {"tank9_tov": "0 bbl", "stated_tank9_ctl": "1.0000"},
    ],
)
def test_an_empty_tank_keeps_its_row_with_no_density_or_temperature(empty):
    fields = {name: text for name, text in BUNKERS.items() if name != "density"}
    fields |= {f"tank{number}_density": BUNKERS["density"] for number in range(1, 9)}
    checked = vcfcore.check("survey", **fields, **empty)
    assert checked.outcome == "agrees" and checked.worksheet["tank9_gsv"].value == 0
    assert "tank9_ctl" not in checked.worksheet


def test_a_tank_that_was_empty_before_has_only_its_closing_figures():
    after = {"tank1_closing_tov": "100 m3", "tank1_closing_temperature": "30 C", "tank1_closing_density": "0.85 kg/L"}
    sheet = vcfcore.calculate("survey", commodity="products", **METHOD, tank1_tov="0", **after)
    assert sheet["transferred_gsv"].text.replace("³", "3") == by_hand.ullage_line(Decimal("0.85"), 30, 100, True)["gsv"]
    for name in after:
        with pytest.raises(vcfcore.InputError) as refusal:
            vcfcore.calculate("survey", commodity="products", tank1_tov="0", **after | {name: ""})
        assert refusal.value.field == name


@pytest.mark.parametrize(
    ("fields", "field", "said"),
    [
        ({"tank4_name": "2P", "tank4_temperature": "500 C"}, "tank4_temperature", "Tank “2P”: Tank temperature “500"),
        (
            dict.fromkeys(("tank5_name", "tank5_temperature", "stated_tank5_ctl"), ""),
            "tank5_temperature",
            "Tank 5: Tank temperature is needed",
        ),
        ({"tank2_free_water": "9 m3"}, "tank2_free_water", "more than the tank holds"),
        ({"tank2_temperature": "95 F"}, "tank2_temperature", "cannot be added"),
        ({"tank9_gauge": "1 m", "tank9_temperature": "20 C"}, "tank9_gauge", "needs a table"),
        ({"tank1_closing_tov": "1 m3", "closing_temperature": "20 C"}, "tank2_closing_tov", "is needed"),
        ({"stated_tank3_gsv": "5.5.1"}, "stated_tank3_gsv", "Tank “3”: Stated GSV"),
        ({"tank101_tov": "1 m3"}, "tank101_tov", "the 100 tanks"),
        ({"tank1_tob": "1 m3"}, "tank1_tob", "Did you mean tank1_tov?"),
        ({"density": "95 kg/L"}, "density", "outside"),
        ({"transfer_density": "0.95 kg/L"}, "transfer_density", "before and one after"),
    ],
)
def test_bad_input_names_the_tank_and_the_field(fields, field, said):
    with pytest.raises(vcfcore.InputError) as refusal:
        vcfcore.calculate("survey", **BUNKERS | fields)
    assert refusal.value.field == field and said in str(refusal.value)


def test_a_hundred_tanks_are_added():
    tanks = {f"tank{number}_tov": f"{number} m3" for number in range(1, 101)}
    assert vcfcore.calculate("survey", **AT_BASE | {"closing_temperature": ""}, **tanks)["gsv"].value == 5050


@pytest.mark.parametrize(
    ("left_out", "outcome"),
    [
        (("stated_gsv", "stated_mass_air"), "agrees"),
        (("stated_gsv", "stated_mass_air", "stated_tank4_gsv", "stated_tank4_mass_air"), "unchecked"),
    ],
)
def test_with_no_total_every_tanks_result_must_be_stated(left_out, outcome):
    assert vcfcore.check("survey", **BUNKERS | dict.fromkeys(left_out, "")).outcome == outcome


def voyages(*ratios, **more):
    fields = {}
    for number, ratio in enumerate(ratios, 1):
        fields |= {f"voyage{number}_vessel": f"{Decimal(ratio) * 10_000} t", f"voyage{number}_shore": "10000 t"}
    return vcfcore.calculate("ship-shore", **fields | more)


def statuses(sheet):
    return [line.value for line in sheet if line.name.endswith("_status")]


def test_each_voyage_that_is_dropped_says_why():
    """The mean of the six that are left is 1.003, so the band ends at 1.006009."""
    ratios = ("1.002", "1.001", "1.003", "1.002", "1.002", "1.008", "1.02001", "1.002", "1.001")
    sheet = voyages(
        *ratios, voyage8_excluded="before new tables", voyage9_excluded="yes", voyage9_shore="", voyage1_excluded="no"
    )
    assert statuses(sheet)[4:] == [
        *("counted", "more than 0.3 % from the mean", "a gross error, outside 0.98000 to 1.02000"),
        *("excluded: before new tables", "excluded"),
    ]
    assert values(sheet, "mean_ratio", "qualifying", "vef") == ["1.00300", "5", "1.0020"]
    assert "Unconfirmed" in sheet.notices[0]


def test_what_was_on_board_is_deducted_and_a_half_rounds_up():
    assert voyages("1.010005", voyage1_on_board="100 t")["voyage1_ratio"].value == Decimal("1.00001")


def test_only_the_latest_twenty_of_one_operation_count():
    dates = {f"voyage{number}_date": f"{23 - number} Mar 2026" for number in range(1, 23)}
    sheet = voyages(*["1.001"] * 20, "1.004", "1.004", **dates)
    assert statuses(sheet)[19:] == ["counted", *["older than the latest 20"] * 2] and sheet["vef"].text == "1.0010"
    with pytest.raises(vcfcore.InputError, match="latest 20 of these 22"):
        voyages(*["1.001"] * 22)
    mixed = {"voyage1_operation": "load", "voyage2_operation": "Discharge"}
    with pytest.raises(vcfcore.InputError, match="kept apart"):
        voyages(*["1.001"] * 6, **mixed)
    assert voyages(*["1.001"] * 6, **mixed, operation="loading")["qualifying"].value == 5


def test_the_limit_is_held_against_the_corrected_difference():
    figures = {"vessel": "10040 t", "shore": "10000000 kg", "limit": "0.30 %"}
    assert vcfcore.calculate("ship-shore", **figures)["limit_verdict"].value == "beyond"
    sheet = vcfcore.calculate("ship-shore", **figures, vef="1.0040")
    assert values(sheet, "difference", "corrected_percent", "limit_verdict") == ["40000", "0.000", "within"]
    assert "only with the VEF" in sheet.notices[0]
    with pytest.raises(vcfcore.InputError, match="is a volume, but is set against a weight"):
        vcfcore.calculate("ship-shore", **figures | {"vessel": "10040 m3"})


def test_a_half_rounds_up_when_the_vessels_figure_is_put_in_the_shores_unit():
    """100.0025 t is 100.003 t to the kilogram."""
    assert vcfcore.calculate("ship-shore", vessel="100002.5 kg", shore="100 t")["difference"].text == "0.003 t"


@pytest.mark.parametrize(("typed", "offered"), [("3o935 t", "kg"), ("12x5 kg", "kg"), ("3o935 bbl", "gal")])
def test_a_mistyped_weight_is_not_told_to_be_a_volume(typed, offered):
    with pytest.raises(vcfcore.InputError, match=f"Use .*{offered}"):
        vcfcore.calculate("ship-shore", vessel=typed, shore="100 t")
