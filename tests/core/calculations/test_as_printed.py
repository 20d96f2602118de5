"""Tickets as they are printed: their spellings, their figures' places, and entries that are hardly meant."""

import random
import re
from decimal import ROUND_HALF_UP, Decimal

import pytest

import planting
import vcfcore
from helpers import CRUDE, METER

TANK = {"commodity": "crude", "density": "35 API", "temperature": "80 F", "tov": "1000 bbl"}
TWO = TANK | {"closing_tov": "200 bbl", "closing_temperature": "78 F"}


# Each pair is equal by the units' definitions.
@pytest.mark.parametrize(
    ("field", "printed", "plain", "line"),
    [
        ("volume", "2 KL", "2 m3", "mass_vacuo"),
        ("volume", "1000 US bbl", "1000 bbl", "mass_vacuo"),
        ("volume", "1000 Imp. gal", "4546.09 L", "line_density"),
        ("density", "0.85 MT/m3", "850 kg/m3", "ctl"),
        ("pressure", "1.2 MPa", "1200 kPa", "cpl"),
        ("pressure", "900 mbarg", "90 kPa", "cpl"),
        ("pressure", "10 kg/cm2", "980.665 kPa", "cpl"),
    ],
)
def test_units_as_printed(field, printed, plain, line):
    one, other = (vcfcore.calculate("petroleum", **CRUDE | {field: text})[line].exact for text in (printed, plain))
    assert one == pytest.approx(other, rel=1e-9)


@pytest.mark.parametrize(
    "gauge", ["14-3-1/4", "14-3 1/4", "14 ft, 3 in, 1/4", "14' 3¼\"", "14ft 3-1/4in", "14'-3 1/4\"", "171.25 in"]
)
def test_gauges_as_printed(gauge):
    fields = TANK | {"tov": "", "gauge": gauge, "volume_per_inch": "2 bbl"}
    assert vcfcore.calculate("tank-ticket", **fields)["tov"].value == Decimal("342.50")


@pytest.mark.parametrize("sw", ["4/10%", "4/10 of 1%", ".4%", "0,4 %"])
def test_sediment_as_printed(sw):
    assert vcfcore.calculate("meter-ticket", **METER | {"sw": sw})["csw"].value == Decimal("0.996")


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [("100 mts", "agrees"), ("100.000 M/T", "agrees"), ("100.000 LT", "differs"), ("98.421 LT", "agrees")],
)
def test_weights_as_printed(stated, verdict):
    """100 t are 98.4207 long tons of 1016.0469 kg."""
    fields = {"commodity": "crude", "density": "800 kg/m3", "temperature": "15 C", "volume": "125 m3"}
    assert vcfcore.calculate("petroleum", **fields, stated_mass_vacuo=stated).verdict == verdict


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [
        ({"stated_cpl": "1"}, "differs"),
        ({"stated_ccf": "0.99"}, "differs"),
        ({"stated_ctl": "0.991800", "stated_ccf": "0.9935000", "stated_csw": "0.996500"}, "agrees"),
        ({"stated_sw_volume": "(21.73)"}, "agrees"),
        ({"stated_sw_volume": "-21.73"}, "agrees"),
    ],
)
def test_places_and_signs_on_the_published_ticket(stated, verdict):
    assert vcfcore.calculate("meter-ticket", **METER, **stated).verdict == verdict


@pytest.mark.parametrize(
    ("name", "fields", "word"),
    [
        ("meter-ticket", METER | {"sw": "35 %"}, "S&W"),
        ("meter-ticket", METER | {"sw": "0.0035 %"}, "S&W"),
        ("meter-ticket", METER | {"tolerance": "5 %"}, "tolerance"),
        ("meter-ticket", METER | {"temperature": "25 C"}, "unit"),
        ("meter-ticket", METER | {"closing": METER["opening"]}, "no volume"),
        ("meter-ticket", METER | {"closing": "131250400 bbl"}, "tanker"),
        ("meter-ticket", METER | {"density_temperature": "175 F"}, "drawn from"),
        ("tank-ticket", TANK | {"free_water": "700 bbl"}, "water"),
        ("tank-ticket", TANK | {"density": "70 API", "temperature": "180 F"}, "boil"),
        ("tank-ticket", TANK | {"roof_weight": "200000 lb"}, "roof"),
        ("tank-ticket", TANK | {"shell": "mild-steel", "ambient": "140 F"}, "air"),
        ("tank-ticket", TWO | {"closing_temperature": "7.8 F"}, "opening temperature"),
        ("tank-ticket", TWO | {"closing_density": "25 API"}, "opening sample"),
        ("tank-ticket", TWO | {"closing_tov": "1000 bbl"}, "nothing was moved"),
    ],
)
def test_what_is_hardly_meant_gets_a_caution(name, fields, word):
    assert word in " ".join(vcfcore.calculate(name, **fields).notices)


@pytest.mark.parametrize(("name", "fields"), [("meter-ticket", METER), ("tank-ticket", TANK), ("tank-ticket", TWO)])
def test_an_ordinary_ticket_gets_none(name, fields):
    assert not vcfcore.calculate(name, **fields).notices


def test_the_working_can_be_repeated_on_a_pocket_calculator():
    rng, repeated = random.Random(5), set()
    for _ in range(150):
        ticket = planting.new_ticket(rng)
        name, fields = planting.entries_of(ticket, {})
        sheet = vcfcore.calculate(name, **fields)
        for line in map(sheet.__getitem__, sheet.lines):
            keys = re.split("[;,]", line.formula)[0].replace("×", "*").replace("−", "-")
            keys = re.sub(" (kg|m³|bbl|gal|L)(/(m³|bbl|gal|lb|L|t))?", "", keys)
            if re.fullmatch(r"[-+*/() .0-9]+", keys) and not isinstance(line.value, str):
                result = eval(re.sub(r"[0-9.]+", r"Decimal('\g<0>')", keys))
                assert result.quantize(line.value, ROUND_HALF_UP) == line.value, (line.name, line.formula, fields)
                repeated.add(line.name)
    assert {"ccf", "gsv", "nsv", "gov", "mass_vacuo"} <= repeated
