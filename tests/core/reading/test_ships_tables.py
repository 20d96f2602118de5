"""Ships' tables, as yards and owners write them.

The tank is a box that holds 1 m³ to the centimetre. Its gauge point lies aft, so that a metre of trim by the stern
raises the sounding by 4 cm, and to port, so that a degree of list to port raises it by 1.5 cm. At a sounding of 150 cm,
1.5 m by the stern and 1° to port, the volume is therefore 150 − 6 − 1.5 m³.
"""

from decimal import Decimal

import pytest

import vcfcore
from vcfcore.formats.sheet import Book
from vcfcore.formats.text import sheet_of_text
from vcfcore.quantities.capacity import Tank
from vcfcore.reading.capacity.tanks import table_sheet, tank_from
from vcfcore.reading.capacity.vessels import tanks_of_a_vessel
from vcfcore.reading.capacity.writing import entries_of
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main

OIL = {"commodity": "products", "density": "850 kg/m3", "temperature": "15 C", "tank": "T"}
LEVELS = (100, 140, 180, 220)
TRIMS = (-1, 0, 1, 2)  # by the stern
STERN_POSITIVE = {"trim_sign": "stern-positive"}


def rows(cells, levels=LEVELS):
    return "".join("\n" + ",".join(str(cell) for cell in cells(level)) for level in levels)


BY_TRIM = rows(lambda cm: (cm, *(f"{cm - 4 * trim}.00" for trim in TRIMS)))
EVEN_KEEL = "Sounding (cm),Volume (m3)" + rows(lambda cm: (cm, f"{cm}.00"))


def saved(table, **fields):
    tank = tank_from({"name": "T", **fields}, sheet_of_text(table))
    assert Tank.from_json(tank.to_json()) == tank and tank.is_sound
    again, text = entries_of(tank)
    assert tank_from(again, sheet_of_text(text)) == tank
    Logbook().keep_tanks([tank])
    return tank


def sheet_for(**fields):
    return vcfcore.calculate("tank-ticket", **OIL | {"gauge": "150 cm", "trim": "1.5 m by the stern"} | fields)


@pytest.mark.parametrize(
    ("table", "fields"),
    [
        ("Sounding (cm),-1,0,1,2" + BY_TRIM, STERN_POSITIVE | {"volume_unit": "m3"}),
        ("No. 1 port (1P)\nSounding (cm),-1,0,1,2" + BY_TRIM, STERN_POSITIVE | {"volume_unit": "m3"}),
        ("Sounding cm,tr=1,tr=0,tr=-1,tr=-2" + BY_TRIM, {"trim_sign": "stern-negative", "volume_unit": "m3"}),
        ("Sounding (cm),1 m head,Even keel,1 m stern,2 m stern" + BY_TRIM, {"volume_unit": "m3"}),
        ("Sounding (cm),1.0F,E.K.,1.0A,2.0A" + BY_TRIM, {"volume_unit": "m3"}),
        ("Sounding,Volume (m3) at trim (m),,,\n(cm),-1.0,0.0,1.0,2.0" + BY_TRIM, STERN_POSITIVE),
        ("Sounding,By head (m3),Even keel (m3),By stern (m3),\ncm,1.0,0.0,1.0,2.0" + BY_TRIM, {}),
        (",Trim (m) + by stern,,,\nSounding (cm),-1,0,+1,+2" + BY_TRIM, STERN_POSITIVE | {"volume_unit": "m3"}),
        ("Sounding (cm),Trim -100 cm,Trim 0,Trim 100 cm,Trim 200 cm" + BY_TRIM, STERN_POSITIVE | {"volume_unit": "m3"}),
        (
            "Sounding (cm),Trim 2 (m3),Trim 0.5 (m3),Trim 1 (m3),LCG (m)"
            + rows(lambda cm: (cm, cm - 8, cm - 2, cm - 4, 41.2)),
            STERN_POSITIVE,
        ),
        (
            "Sounding (cm),Volume (m3),Trim corr -1 m (mm),Trim corr 1 m (mm),Trim corr 2 m (mm)"
            + rows(lambda cm: (cm, cm, 40, -40, -80)),
            STERN_POSITIVE,
        ),
        (
            "Sounding,Volume,Trim correction (cm),,,\n(cm),(m3),1,0,-1,-2" + rows(lambda cm: (cm, cm, 4, 0, -4, -8)),
            {"trim_sign": "stern-negative"},
        ),
        (
            "Sounding (cm),Even keel (m3),Corr. 1 m by stern (m3),Corr. 2 m by stern (m3)"
            + rows(lambda cm: (cm, cm, -4, -8)),
            {},
        ),
        (
            "Sounding (cm),Volume (m3),Trim 1,Trim 2"
            + rows(lambda cm: (cm, f"{cm}.00", *(("-4.00", "-8.00") if cm in (100, 220) else ("", "")))),
            STERN_POSITIVE,
        ),
        (
            EVEN_KEEL + "\n\nTrim correction in mm\nSounding (m),-1,0,1,2\n1,40,0,-40,-80\n2.2,40,0,-40,-80",
            STERN_POSITIVE,
        ),
        (
            EVEN_KEEL + "\nUllage (cm),Trim 1 m stern corr (cm),Trim 2 m stern corr (cm)\n80,4,8\n200,4,8",
            {"reference_height": "3 m"},
        ),
    ],
    ids=range(16),
)
def test_every_form_of_trim_table_gives_the_boxs_volume(table, fields):
    saved(table, **fields)
    assert sheet_for()["tov"].value == Decimal("144.000")
    with pytest.raises(
        vcfcore.InputError, match=r"3 m by the stern.*beyond the table.*to (2 |200 c)m by the stern"
    ) as refusal:
        sheet_for(trim="3 m by the stern")
    assert refusal.value.field == "trim"


@pytest.mark.parametrize(
    ("headers", "cells", "fields"),
    [
        ("HC1P,HC2P,HC1S", "-1.50,-3.00,1.50", {}),
        ("List 2° stbd (mm),List 2° port (mm)", "30,-30", {}),
        ("Heel -2 (m3),Heel 2 (m3)", "-3,3", {"list_sign": "starboard-positive"}),
        ("2P,2S", "-3.00,3.00", {}),
    ],
)
def test_the_corrections_for_trim_and_list_are_added_with_a_notice(headers, cells, fields):
    table = "\n".join(f"{row},{cells}" for row in BY_TRIM.split())
    saved(
        f"Sounding (cm),Trim -1 (m3),Trim 0 (m3),Trim 1 (m3),Trim 2 (m3),{headers}\n{table}", **STERN_POSITIVE | fields
    )
    sheet = sheet_for(list="1 deg port")
    assert sheet["tov"].value == Decimal("142.500") and "both at once" in " ".join(sheet.notices)
    assert sheet_for(list="upright", trim="even keel")["tov"].value == 150
    with pytest.raises(vcfcore.InputError, match="2° to port"):
        sheet_for(list="P 2.5°")


@pytest.mark.parametrize(
    ("table", "fields", "asked"),
    [
        ("Sounding (cm),-1,0,1,2" + BY_TRIM, {"volume_unit": "m3"}, "trim_sign"),
        (
            "Sounding,Trim (- by head),,\ncm,0,1,2" + rows(lambda cm: (cm, cm, cm - 4, cm - 8)),
            {"volume_unit": "m3"},
            "trim_sign",
        ),
        ("Sounding (cm),m3,Trim 1,Trim 2" + rows(lambda cm: (cm, cm, -4, -8)), STERN_POSITIVE, "correction_unit"),
        ("Sounding (cm),m3,Heel -1 (m3),Heel 1 (m3)" + rows(lambda cm: (cm, cm, -4, 4)), STERN_POSITIVE, "list_sign"),
        ("Sounding (cm),-100,0,100,200" + BY_TRIM, STERN_POSITIVE | {"volume_unit": "m3"}, "trim_unit"),
        (
            "Sounding (cm),Ullage (cm),m3,Trim 1 (mm),Trim 2 (mm)" + rows(lambda cm: (cm, 300 - cm, cm, -40, -80)),
            STERN_POSITIVE,
            "levels",
        ),
        (
            "Sounding (cm),-1,0,1,2" + BY_TRIM.replace("132.00", "32.00"),
            STERN_POSITIVE | {"volume_unit": "m3"},
            "table",
        ),
    ],
    ids=range(7),
)
def test_what_a_table_leaves_open_is_asked(table, fields, asked):
    with pytest.raises(vcfcore.InputError) as refusal:
        saved(table, **fields)
    assert refusal.value.field == asked


def test_a_script_that_gives_no_sign_still_saves_the_volumes_but_cannot_use_a_trim(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("Sounding (cm),m3,Trim 1 (mm),Trim 2 (mm)" + rows(lambda cm: (cm, cm, -40, -80)))
    assert main(["tank", "add", "T", str(tmp_path / "t.csv")]) == 0
    assert "corrections for trim are not saved" in capsys.readouterr().err
    with pytest.raises(vcfcore.InputError, match="has no table for it"):
        sheet_for()
    assert sheet_for(gauge_correction="-6 cm")["tov"].value == sheet_for(volume_correction="-6 m3")["tov"].value == 144


def test_the_water_is_corrected_like_the_oil_and_either_may_be_an_ullage():
    saved("Sounding (cm),Ullage (cm),Even keel m3,2 m stern m3" + rows(lambda cm: (cm, 300 - cm, cm, cm - 8)))
    dipped = sheet_for(gauge="200 cm", water_gauge="110 cm")
    ullaged = sheet_for(gauge="1 m", gauge_type="ullage", water_gauge="1.9 m", water_gauge_type="ullage")
    for sheet in (dipped, ullaged):
        assert [sheet[name].value for name in ("tov", "free_water", "gov")] == [194, 104, 90]
    saved(EVEN_KEEL, reference_height="3 m")
    typed = sheet_for(gauge="1 m", gauge_type="ullage", water_gauge="110 cm", gauge_correction="+60 mm")
    assert [typed[name].value for name in ("corrected_gauge", "tov", "free_water")] == [Decimal("1.06"), 194, 104]


@pytest.mark.parametrize("trim", ["1.5m aft", "by stern 150 cm", "1,5 m by the stern", "1.5 m (A)"])
def test_a_trim_is_read_as_people_write_it_or_comes_from_the_drafts(trim):
    saved("Sounding (cm),-1,0,1,2" + BY_TRIM, volume_unit="m3", **STERN_POSITIVE)
    assert sheet_for(trim=trim)["tov"].value == 144
    assert sheet_for(trim="", draft_forward="6.10 m", draft_aft="7.60 m")["tov"].value == 144
    assert "drafts give 1.5 m by the head" in sheet_for(draft_forward="7.6 m", draft_aft="6.1 m").notices[0]
    assert "as for even keel" in sheet_for(trim="").notices[0]


@pytest.mark.parametrize("trim", ["1.5 m", "-1.5 m", "-1.5 m by the stern", "1.5 by the stern", "1.5 m port"])
def test_a_trim_whose_direction_or_unit_is_not_plain_is_refused(trim):
    with pytest.raises(vcfcore.InputError) as refusal:
        vcfcore.calculate("tank-ticket", **OIL | {"tank": "", "tov": "1 m3", "trim": trim})
    assert refusal.value.field == "trim"


WEDGE = {"tank": "", "wedge": "yes", "gauge": "5 cm", "trim": "2 m by the stern", "lbp": "100 m"}
WEDGE |= {"reference_height": "10 m", "gauge_to_bulkhead": "1.2 m", "tank_length": "20 m", "tank_breadth": "8 m"}


def test_a_wedge_is_the_box_summed_in_slices():
    """The tape hangs 10 m × 0.02 aft of the gauge point, so 5 cm stands 1 m from the bulkhead."""
    slices = (max(0.05 - 0.02 * ((step + 0.5) / 1000 - 1), 0) * 8 / 1000 for step in range(20_000))
    sheet = sheet_for(**WEDGE)
    assert sheet["tov"].exact == pytest.approx(sum(slices), abs=1e-6) and "unconfirmed" in sheet.notices[0]
    assert sheet_for(**WEDGE | {"gauge": "9.95 m", "gauge_type": "ullage"})["tov"].value == sheet["tov"].value


@pytest.mark.parametrize(
    ("field", "text"),
    [("gauge", "40 cm"), ("trim", "1 m by the head"), ("trim", "even keel"), ("list", "1 deg stbd"), ("lbp", "0 m")],
)
def test_what_is_no_wedge_is_refused(field, text):
    with pytest.raises(vcfcore.InputError) as refusal:
        sheet_for(**WEDGE | {field: text})
    assert refusal.value.field == field


def book(**sheets):
    return Book([sheet_of_text(text)._replace(name=name) for name, text in sheets.items()])


DOUBLE = "Sounding (cm),Volume (m3)" + rows(lambda cm: (cm, 2 * cm))
CORRECTIONS = "Sounding (cm),1 m stern,2 m stern\n100,-40,-80\n220,-40,-80"


@pytest.mark.parametrize(
    "workbook",
    [
        book(Cover="MT Example", **{"1P": EVEN_KEEL, "1S": DOUBLE, "1P trim corr (mm)": CORRECTIONS}),
        book(Sheet1=f"MT Example\nTank: 1P\n{EVEN_KEEL}\nTrim correction (mm)\n{CORRECTIONS}\n\nTank: 1S\n{DOUBLE}"),
        book(
            Cargo="1P,,,,1S,\nSounding (cm),m3,2 m stern corr (mm),,Sounding (cm),m3"
            + rows(lambda cm: (cm, cm, -80, "", cm, 2 * cm))
        ),
        book(
            Data="Tank,Sounding (cm),Even keel (m3),2 m stern (m3)"
            + rows(lambda cm: ("1P", cm, cm, cm - 8))
            + rows(lambda cm: ("1S", cm, 2 * cm, 2 * cm - 16))
        ),
    ],
    ids=["sheets", "blocks", "side by side", "a column of names"],
)
def test_a_vessels_tanks_come_from_one_workbook(workbook):
    Logbook().keep_tanks(tanks_of_a_vessel("Example", {}, workbook))
    assert Logbook().vessels() == {"Example": ["1P", "1S"]}
    assert sheet_for(tank="Example / 1P")["tov"].value == 144
    assert sheet_for(tank="example / 1s", trim="0")["tov"].value == 300


def test_one_bad_table_refuses_the_vessel_and_is_named_with_its_row():
    with pytest.raises(vcfcore.InputError, match="Tank “1S”: Row 11 "):
        tanks_of_a_vessel("Example", {}, book(Sheet1=f"1P\n{EVEN_KEEL}\n1S\n{DOUBLE.replace('360', '36')}"))


def test_one_tanks_corrections_may_be_on_a_sheet_of_their_own():
    sheet = table_sheet(book(Volumes=EVEN_KEEL, **{"Trim correction (mm)": CORRECTIONS}))
    Logbook().keep_tanks([tank_from({"name": "T"}, sheet)])
    assert sheet_for()["tov"].value == 144
