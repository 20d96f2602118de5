"""Capacity tables. Expected volumes are linear interpolation, worked by hand."""

import re
from decimal import Decimal

import pytest

import vcfcore
from helpers import CRUDE
from vcfcore.formats.text import sheet_of_text
from vcfcore.quantities.units import resized
from vcfcore.reading.capacity.tanks import tank_from
from vcfcore.reading.capacity.writing import entries_of
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main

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
        (f"# Exported: 2026-08-24\n# By: Strapping Co\n{TABLE}", {}),
        ("Level (ft),Volume (bbl)\n0.00E+00,0.00E+00\n1.00E+01,1.00E+03\n2.00E+01,2.20E+03", {}),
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


def test_a_grid_of_feet_and_inches():
    rows = [",".join([str(feet), *(f"{(12 * feet + inch) * 1.67:.2f}" for inch in range(12))]) for feet in range(4)]
    text = "\n".join(["Tank 12,strapped 1998", "Feet," + ",".join(f"{inch} in" for inch in range(12)), *rows])
    tank = tank_from({"name": "T", "volume_unit": "bbl"}, sheet_of_text(text))
    assert (tank.level_unit, tank.levels[30], tank.volumes[30]) == ("in", 30, Decimal("50.10"))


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


def upright(header, levels, volume=lambda level: f"{level * 20.04:.2f}", title=""):
    return "\n".join([title, header, *(f"{level},{volume(level)}" for level in levels)])


@pytest.mark.parametrize(
    ("table", "level_in", "volume", "unit"),
    [
        (upright("Outage ft,Barrels", range(21), lambda level: f"{(20 - level) * 20.04:.2f}"), 60, "300.60", "bbl"),
        (
            upright("Dip (ft),Gals", range(21), lambda level: level * 700, "Calibrated in U.K. gallons"),
            60,
            "3500",
            "imp-gal",
        ),
        (upright("Level (ft),Mbbl", range(41), lambda level: f"{level * 2.0004:.4f}"), 60, "10002", "bbl"),
        (
            upright("Height (ft),Capacity (000 bbl)", range(41), lambda level: f"{level * 2.0004:.4f}"),
            60,
            "10002",
            "bbl",
        ),
        ("Up to (in),bbl/in\n48,1.5\n96,2", 60, "96", "bbl"),
        ("Level (in),Increment (bbl),Total (bbl)\n0,0,0\n48,80,80\n96,81,161", 48, "80", "bbl"),
        ("Gauge ft,bbl\n" + "\n".join(f"{at // 12}.{at % 12:02},{at * 1.5}" for at in range(100)), 30, "45", "bbl"),
        (upright("Eighths of an inch,bbl", range(0, 900, 96), lambda level: level / 4), 60, "120", "bbl"),
        (
            "Feet,Inches,Barrels\n0,0,0\n,6,10\n1,0,20\n,6,30\nPage 2\nFeet,Inches,Barrels\n2,0,40\nTotal capacity,,40",
            18,
            "30",
            "bbl",
        ),
        ("ft,bbl,,ft,bbl\n0,0,,3,60\n1,20,,4,80\n2,40,,,", 42, "70", "bbl"),
        ("Sounding (in),Volume (m3),Fill %,LCG m\n0,0,0,55.2\n100,250,50,55.2\n200,500,100,55.3", 40, "100", "m3"),
    ],
    ids=range(11),
)
def test_tables_are_read_as_their_headers_and_titles_say(table, level_in, volume, unit):
    tank = tank_from({"name": "T"}, sheet_of_text(table.strip()))
    level = round(resized(Decimal(level_in), "in", tank.level_unit), 9)
    assert (round(tank.volume_at(level, tank.rows_around(level)), 6), tank.volume_unit) == (Decimal(volume), unit)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (upright("Ullage (ft),Volume (bbl)", range(21)), "ullages"),
        ("Level (m),Volume (m3)\n0,0\n19.6,1\n39.3,2\n58.9,3", "swapped"),
        (upright("Level (in),Volume (bbl)", range(1, 200), lambda level: f"{1.67 + level / 1e5:.5f}"), "increments"),
        (upright("Level (ft),Volume (bbl)", range(21), lambda level: level * 20 + (3000 if level > 9 else 0)), "jump"),
        ("Sounding (cm),Trim 0 (m3),Trim -1 (m3)\n0,0.8,0.7\n50,20.4,19.6\n100,41.1,40.3", "“Trim -1 (m3)”"),
        ("ft,bbl\n0,0\n#DIV/0!,20\n2,40\n3,60", "Row 3"),
    ],
    ids=range(6),
)
def test_tables_that_no_tank_has_are_refused(table, said):
    with pytest.raises(vcfcore.InputError, match=re.escape(said)):
        tank_from({"name": "T"}, sheet_of_text(table.strip()))


def test_tanks_from_the_command_line(capsys, tmp_path):
    (tmp_path / "t.csv").write_text(
        "Sounding (cm),Ullage (cm),Trim 0 (m3),Trim -1 (m3)\n0,900,0.8,0.7\n100,800,41.1,40.3"
    )
    assert main(["tank", "add", "1P", str(tmp_path / "t.csv"), "volume_column=Trim -1"]) == 0
    assert main(["tank", "list"]) == main(["tank", "show", "1p"]) == 0
    out = capsys.readouterr().out
    assert "1P\t2 rows of innage to 100 cm, holding 40.3 m³" in out and "100\t40.3" in out
    assert main(["tank", "show", "2P"]) == 2


def volume_at(table, level, **fields):
    tank = tank_from({"name": "T", **fields}, sheet_of_text(table))
    return tank.volume_at(Decimal(level), tank.rows_around(Decimal(level))), tank.ullage


SHIP = "{},Ullage (cm),Volume (m3)\n0,400,0.5\n100,300,50.5\n200,200,100.5\n400,0,200.5"
TRIMS = "Sounding,Capacity (m3) at trim (m),,\n(cm),-1.0,0.0,1.0\n0,1,2,3\n100,51,52,53\n200,101,102,103"


@pytest.mark.parametrize(
    ("table", "fields", "level", "volume"),
    [
        (SHIP.format("SND (cm)"), {}, 100, "50.5"),
        (SHIP.format("Pegel"), {}, 100, "50.5"),
        (SHIP.format("Dip (cm)") + "\n420,,FULL\n440,,full", {}, 300, "150.5"),
        (TRIMS, {"volume_column": "0"}, 100, "52"),
        (TRIMS, {"volume_column": "-1"}, 100, "51"),
        ("Tank,Level (in),bbl\n7,0,0\n7,60,100\n7,120,200", {}, 90, "150"),
        ("Level (cm),Level (m),m3\n0,0,0\n100,1,50\n200,2,100", {}, 150, "75"),
        ("Radar level (cm),Dip (cm),m3\n0,10,0\n100,110,50\n200,210,100", {"level_column": "Dip"}, 110, "50"),
        ("ft,in,Frac,bbl\n0,0,,0\n,6,1/2,13\n1,1,,26\n,7,1/2,39", {}, 13, "26"),
        ("in,gal,in,gal,,Fractions\n0,0,30,600,,1/4,5\n10,200,40,800,,1/2,10\n20,400,,,,3/4,15", {}, 35, "700"),
    ],
    ids=range(10),
)
def test_the_level_and_the_volume_are_the_right_columns(table, fields, level, volume):
    assert volume_at(table, level, **fields) == (Decimal(volume), False)


@pytest.mark.parametrize(
    ("table", "field"),
    [
        ("Ullage cm,Old table,New table\n0,99,100\n100,49,50\n200,0,1", "volume_column"),
        ("Radar level (cm),Dip (cm),m3\n0,10,0\n100,110,50\n200,210,100", "level_column"),
    ],
)
def test_one_of_several_columns_is_never_taken_unasked(table, field):
    with pytest.raises(vcfcore.InputError, match="Name the one to use") as refusal:
        tank_from({"name": "T", "volume_unit": "m3"}, sheet_of_text(table))
    assert refusal.value.field == field


def test_a_wrong_digit_in_a_rising_table_is_cautioned_where_it_is_used(capsys, tmp_path):
    (tmp_path / "t.csv").write_text(upright("Level (ft),Volume (bbl)", range(21)).replace("200.40", "206.40"))
    assert main(["tank", "add", "T-1", str(tmp_path / "t.csv")]) == 0
    assert "volume at 10 ft is out of step" in capsys.readouterr().err
    assert "out of step" in " ".join(gauged("9.5 ft").notices) and not gauged("12.5 ft").notices


@pytest.mark.parametrize("volume", [lambda level: f"{level**1.5 * 9:.0f}", lambda level: level * 20 - 5 * (level > 8)])
def test_a_curved_tank_and_deadwood_get_no_caution(volume):
    assert not keep(upright("Level (ft),Volume (bbl)", range(21), volume)).caution
