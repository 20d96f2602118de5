"""Methods met on real tickets, and tickets with a factor but no temperature. Each figure is worked in its comment."""

from decimal import Decimal

import pytest

import by_hand
import vcfcore

BUNKERS = {"commodity": "products", "density": "0.8274 kg/L", "air_method": "table56", "mass_unit": "t"}
PROPANE = {"density": "0.540020 RD", "volume": "100 bbl"}


@pytest.mark.parametrize(
    ("name", "fields", "line"),
    [
        ("other", {"volume": "1244 gal"}, "standard_volume"),
        ("meter-ticket", {"liquid": "other", "volume": "1244 gal", "factor_places": "none"}, "nsv"),
        ("tank-ticket", {"liquid": "other", "tov": "1244 gal", "factor_places": "none"}, "nsv"),
    ],
)
def test_a_volume_is_cut(name, fields, line):
    """1244 × (1 − 0.0007 × 13.89) is 1231.9046."""
    fields |= {"method": "linear", "coefficient": "0.00070 /F", "temperature": "73.89 F", f"stated_{line}": "1231"}
    assert vcfcore.calculate(name, **fields).verdict == "differs"
    assert vcfcore.calculate(name, **fields, last_digit="volumes").verdict == "agrees"


def test_ctl_alone_can_have_three_places():
    """CTL 0.99051 is 0.991; × 1.0012 is 0.9922."""
    fields = {"commodity": "crude", "density": "35 API", "temperature": "80 F", "volume": "1000 bbl"}
    fields["meter_factor"] = "1.0012"
    assert vcfcore.calculate("meter-ticket", **fields, ctl_places="3")["gsv"].value == Decimal("992.20")
    assert vcfcore.calculate("meter-ticket", **fields, factor_places="3")["gsv"].value == Decimal("992.00")


@pytest.mark.parametrize(
    ("ctl", "volume", "verdict"), [("0.980206", "3332.700", "agrees"), ("0.980406", "3333.380", "differs")]
)
def test_a_1952_factor_may_be_interpolated(ctl, volume, verdict):
    """The book's cells at 32 °C are 0.9802 for 0.725 and 0.9805 for 0.730."""
    fields = {"edition": "1952", "density": "0.7251 kg/L", "temperature": "32 C", "volume": "3400 m3"}
    assert vcfcore.calculate("petroleum", **fields, stated_ctl=ctl, stated_standard_volume=volume).verdict == verdict


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("petroleum", {"volume": "12.286 m3", "stated_ctl": "0.9850", "stated_standard_volume": "12.102"}),
        ("petroleum", {"volume": "12.286 m3", "stated_ctpl": "0.9850", "stated_standard_volume": "12.102"}),
        ("meter-ticket", {"volume": "12.286 m3", "stated_ctl": "0.985", "stated_nsv": "12.102"}),
        ("tank-ticket", {"tov": "12.286 m3", "stated_ctl": "0,9850", "stated_gsv": "12.102"}),
    ],
)
def test_later_lines_follow_from_a_factor_with_no_temperature(name, fields):
    """A real bunker note: 12.286 × 0.9850 is 12.102, and × 0.8263 is 10.000. Table 54B has 0.9850 at 32.2 °C."""
    sheet = vcfcore.calculate(name, **BUNKERS, **fields, stated_mass_air="10.000")
    assert (sheet.verdict, sheet.differences) == (None, [])
    assert any("was not checked. It implies 32.2 °C" in notice for notice in sheet.notices)
    wrong = vcfcore.calculate(name, **BUNKERS, **fields, stated_mass_air="10.100")
    assert [each.line.name for each in wrong.differences] == ["mass_air"]


@pytest.mark.parametrize(
    ("name", "fields", "implied"),
    [
        ("asphalt", {"column": "A", "volume": "5000 m3", "stated_vcf": "0.9266"}, "135.0 °C"),  # D4311, Example A
        ("aromatics", {"product": "p-xylene", "volume": "35129 L", "stated_vcf": "0.98341"}, "31.7 °C"),  # D1555M
        ("lpg", PROPANE | {"stated_ctl": "0.85107"}, "155.0 °F"),  # TP-27, Example 24/5
    ],
)
def test_every_liquid_gives_the_temperature_that_a_factor_implies(name, fields, implied):
    assert any(implied in notice for notice in vcfcore.calculate(name, **fields).notices)


def test_one_gauge_of_two_can_lack_its_temperature():
    ctl = by_hand.half_up(by_hand.factors_2004("crude", 141.5 * 999.016 / 166.5, 74.0)[0], 5)
    fields = {"commodity": "crude", "density": "35 API", "tov": "300 bbl", "closing_tov": "100 bbl"}
    sheet = vcfcore.calculate("tank-ticket", **fields, temperature="80 F", stated_closing_ctl=ctl)
    assert sheet["transferred_gsv"].value == by_hand.half_up(300 * Decimal("0.99051") - 100 * ctl, 2)
    assert any("74.0 °F" in notice for notice in sheet.notices)


@pytest.mark.parametrize(
    ("more", "field"),
    [
        ({"stated_ctl": "9.850"}, "stated_ctl"),
        ({"stated_ctl": "see note"}, "stated_ctl"),
        ({"stated_ctl": "0.9850", "shell": "mild-steel", "ambient": "20 C"}, "temperature"),
        ({"stated_gsv": "12.102"}, "temperature"),
    ],
)
def test_what_cannot_stand_in_for_a_temperature_is_refused(more, field):
    with pytest.raises(vcfcore.InputError) as refusal:
        vcfcore.calculate("tank-ticket", **BUNKERS, tov="12.286 m3", **more)
    assert refusal.value.field == field
