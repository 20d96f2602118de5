"""How typed text is read, refused and compared. Ranges are those of the standards."""

from decimal import Decimal

import pytest

import vcfcore
from helpers import CRUDE, METER
from vcfcore.calculations.catalogue import CALCULATIONS


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("temperature", "", "is needed"),
        ("temperature", "warm", "-58 to 302 °F"),
        ("temperature", "nan F", "not a number"),
        ("temperature", "1e999 F", "not a number"),
        ("temperature", "80", "has no unit"),
        ("temperature", "151 C", "-50 to 150 °C"),
        ("temperature", "80 psig", "is a pressure, not a temperature"),
        ("density", "-131.5 API", "-10 to 100 °API"),
        ("density", "0.845 kg/m3", "0.845 kg/L"),
        ("density", "120 API", "LPG or NGL"),
        ("volume", "-5 bbl", "negative"),
        ("pressure", "1501 psig", "0 to 1500 psig"),
        ("commodity", "milk", "crude, products, special, lubes"),
        ("temprature", "80 F", "Did you mean temperature?"),
    ],
)
def test_bad_input_names_the_field_and_the_remedy(field, text, said):
    with pytest.raises(vcfcore.InputError) as raised:
        vcfcore.calculate("petroleum", **CRUDE | {field: text})
    assert raised.value.field == field
    assert said in str(raised.value)


@pytest.mark.parametrize(
    ("volume", "decimal", "litres"),
    [
        ("35,129 L", "", "35129"),
        ("35,129 L", ",", "35.129"),
        ("0,845 L", "", "0.845"),
        ("1.234,5 L", "", "1234.5"),
        ("1 234.5L", "", "1234.5"),
    ],
)
def test_thousands_and_decimal_marks(volume, decimal, litres):
    fields = {"commodity": "crude", "density": "850 kg/m3", "temperature": "15 C", "volume": volume, "decimal": decimal}
    assert vcfcore.calculate("petroleum", **fields)["standard_volume"].exact == pytest.approx(float(litres))


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [
        ({}, None),
        ({"stated_ctl": "0.99051"}, "agrees"),
        ({"stated_ctl": "0.9905"}, "agrees"),
        ({"stated_ctl": "0.9905072"}, "agrees"),
        ({"stated_ctl": "0.99050"}, "differs"),
        ({"stated_standard_volume": "990.6 bbl"}, "differs"),
        ({"stated_standard_volume": "990.6 bbl", "tolerance": "0.01 %"}, "agrees"),
        ({"stated_ctl": "0.9906", "tolerance": "1 %"}, "differs"),
    ],
)
def test_verdict(stated, verdict):
    assert vcfcore.calculate("petroleum", **CRUDE, **stated).verdict == verdict


@pytest.mark.parametrize(
    "volume",
    [
        {"opening": "996000.00 bbl", "closing": "2250.40 bbl", "rollover": "1000000 bbl"},
        {"opening": "", "closing": "", "pulses": "6250400", "k_factor": "1000 /bbl"},
        {"opening": "", "closing": "", "volume": "6250.40 bbl"},
    ],
)
def test_every_source_of_the_indicated_volume_gives_the_published_ticket(volume):
    assert vcfcore.calculate("meter-ticket", **METER | volume)["nsv"].value == Decimal("6188.04")


def test_a_rollover_is_asked_for_and_a_composite_factor_holds_cpl():
    with pytest.raises(vcfcore.InputError) as raised:
        vcfcore.calculate("meter-ticket", **METER | {"closing": "10 bbl"})
    assert raised.value.field == "rollover"
    assert vcfcore.calculate("meter-ticket", **METER, composite="yes")["ccf"].value == Decimal(
        "0.9930"
    )  # 0.9918 × 1.0012


def test_every_field_has_one_line_of_help():
    fields = [field for calculation in CALCULATIONS.values() for field in calculation.fields.values()]
    assert [field.name for field in fields if not 10 < len(field.help) < 125] == []
