"""Capacity tables. Expected volumes are linear interpolation, worked by hand."""

from decimal import Decimal

import pytest

import vcfcore
from helpers import CRUDE
from vcfcore.importing.tanks import entries_of, tank_from
from vcfcore.spreadsheets.reading import sheet_of_text
from vcfcore.storage.logbook import Logbook

TABLE = "Level (ft),Volume (bbl)\n0,0\n10,1000\n20,2200\n"


def keep(text, **fields):
    tank = tank_from({"name": "T-1", **fields}, sheet_of_text(text))
    Logbook().keep("tank", tank.name, tank.to_json())
    return tank


def gauged(gauge, **fields):
    liquid = {name: text for name, text in CRUDE.items() if name != "volume"}
    return vcfcore.calculate("tank-ticket", tank="t-1", gauge=gauge, **liquid, **fields)


@pytest.mark.parametrize("gauge", ["12' 3\"", "12 feet, 3 inches", "12.25 ft", "147 in", "3.7338 m", "3733.8 mm"])
def test_gauge_notations(gauge):
    keep(TABLE)
    assert gauged(gauge)["tov"].value == 1270


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        (TABLE, {}),
        ("Tank 1 strapping\n\nft;bbl\n0;0,0\n10;1.000,0\n20;2.200,0", {}),
        ("20\t2200\n10\t1000\n0\t0", {"level_unit": "ft", "volume_unit": "bbl"}),
        ("ft,in,bbl\n0,0,0\n10,0,1000\n20,0,2200", {}),
        ("Ullage (ft),bbl\n0,0\n2,2200\n12,1000\n22,0", {"levels": "ullage", "reference_height": "22 ft"}),
        ("To (ft),bbl\n10,50\n20,60", {"shape": "runs", "increment": "6 in"}),
        ("From (ft),To (ft),bbl\n0,10,50\n10,20,60", {"shape": "runs", "increment": "6 in"}),
        ("Count,bbl\n20,50\n20,60", {"shape": "counts", "increment": "6 in"}),
    ],
)
def test_every_shape_gives_the_same_tank_and_survives_editing(text, fields):
    tank = keep(text, **fields)
    sheet = gauged("12' 3 1/4\"", water_gauge="6 in", gauge_type="innage")
    assert (sheet["tov"].value, sheet["free_water"].value) == (Decimal("1272.50"), 50)
    again, table = entries_of(tank)
    assert tank_from(again, sheet_of_text(table)) == tank


def test_one_constant():
    keep("", shape="constant", increment="1 in", constant="1.67 bbl", height="20 ft")
    assert gauged("10 ft")["tov"].value == Decimal("200.40")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TABLE.replace("10,1000", "10,3000"), "Row 4 of the table is not monotonic"),
        (TABLE.replace("10,1000", "30,1000"), "Row 4 of the table is out of order"),
        (TABLE.replace("10,1000", "10,n/a") + "30,3000", "Row 3"),
        ("ft\tbbl\n0\t0\n10\t1,000", "thousands or decimals"),
        (TABLE.replace("0,0", "#REF!,0", 1), "Row 2"),
        ("0,0\n10,1000", "Unit of level is needed"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(text, said):
    with pytest.raises(vcfcore.InputError, match=said):
        keep(text)


@pytest.mark.parametrize(("gauge", "said"), [("20' 1\"", "beyond the table"), ("12-3-1", "quarters or in eighths")])
def test_a_bad_gauge_is_refused(gauge, said):
    keep(TABLE)
    with pytest.raises(vcfcore.InputError, match=said):
        gauged(gauge)


def test_the_roof_and_its_critical_zone():
    keep(TABLE, roof_weight="10000 lb", zone_bottom="4 ft", zone_top="5 ft")
    assert gauged("12 ft")["roof"].value == Decimal("-33.97")  # 4535.92 kg / (847.94 kg/m³ × 0.99051) / 0.158987
    assert "critical zone" in gauged("4.5 ft").notices[0]
    assert gauged("3 ft")["roof"].value == 0
