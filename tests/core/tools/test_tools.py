import csv

import pytest

import by_hand
import vcfcore
from helpers import CRUDE
from vcfcore.tools.convert import convert
from vcfcore.tools.editions import compare_editions
from vcfcore.tools.tables import Table


def ranges(densities, temperatures):
    names = [f"{axis}_{part}" for axis in ("density", "temperature") for part in ("from", "to", "step")]
    return dict(zip(names, (*densities, *temperatures), strict=True))


@pytest.mark.parametrize(
    ("calculation", "liquid", "densities", "temperatures", "name", "line"),
    [
        ("petroleum", {"commodity": "crude"}, ("90 API", "110 API", "5"), ("280 F", "320 F", "10"), "6A", "ctl"),
        (
            "petroleum",
            {"commodity": "products", "edition": "1980"},
            ("640 kg/m3", "800 kg/m3", "20.5"),
            ("80 C", "130 C", "10"),
            "54B",
            "ctl",
        ),
        ("petroleum", {"commodity": "lubes"}, ("40 API", "50 API", "2"), ("40 F", "90 F", "10"), "5D", "api60"),
        ("lpg", {}, ("0.35 RD", "0.55 RD", "0.05"), ("60 F", "200 F", "20"), "24E", "ctl"),
        ("lpg", {"base": "20C"}, ("300 kg/m3", "600 kg/m3", "100"), ("-40 C", "80 C", "30"), "59E", "base_density"),
    ],
)
def test_every_cell_is_what_the_tab_reports_or_blank(calculation, liquid, densities, temperatures, name, line):
    table = Table(
        {
            "liquid": calculation,
            "gives": "vcf" if line == "ctl" else "base",
            **liquid,
            **ranges(densities, temperatures),
        }
    )
    assert table.title.startswith(f"Table {name} ")
    (_, *headers), *rows = table.grid(lambda done, total: None)
    cells = [(header, row[0], cell) for row in rows for header, cell in zip(headers, row[1:], strict=True)]
    for density, temperature, cell in cells:
        at = {"temperature" if line == "ctl" else "density_temperature": f"{temperature} {temperatures[0][-1]}"}
        try:
            expected = str(
                vcfcore.calculate(calculation, **liquid, **at, density=f"{density} {densities[0].split()[1]}")[
                    line
                ].value
            )
        except vcfcore.InputError:
            expected = ""
        assert cell == expected
    assert {bool(cell) for *_, cell in cells} == {True, False}


def test_asphalt_table_as_csv(tmp_path):
    Table({"liquid": "asphalt", **ranges(("", "", ""), ("135 C", "136 C", "0.5"))}).write_csv(
        tmp_path / "t.csv", lambda *_: None
    )
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0] == ["°C", "Column A", "Column B"]
    assert rows[1][:2] == ["135.0", "0.9266"]  # D4311 Example A


def test_more_than_a_million_cells_are_refused():
    with pytest.raises(vcfcore.InputError, match="more than 1000000"):
        Table({"commodity": "crude", **ranges(("0 API", "100 API", "0.1"), ("0 F", "100 F", "0.1"))})


def test_conversion_against_d1298_examples_and_unit_definitions():
    densities, weights = convert({"commodity": "crude", "density": "0.865678279 RD", "volume": "1000 m3"}).tables
    rows = {row[0]: row[1:] for row in (*densities, *weights)}
    assert rows["°API"][0] == "31.96"  # Example 1
    assert rows["kg/m³ in vacuo"][:2] == ["864.83", "865.22"]  # × 999.016; Example 2 has the same oil at 865.21
    assert rows["kg/m³ in air"][0] == "863.76"  # 1.000149926 × 864.8265 − 1.1994
    assert [rows[unit][0] for unit in ("t", "long tons", "short tons")] == ["864.826", "851.168", "953.308"]
    back = convert({"commodity": "crude", "density": "863.7567 kg/m3", "weighed": "air"}).tables[0]
    assert back[1][1] == "31.96"


def test_editions_side_by_side():
    rows, notes = compare_editions(vcfcore.calculate("petroleum", **CRUDE | {"volume": "100000 bbl"}))
    assert [rows[-2][0], *rows[-2][2:]] == [
        "Standard volume",
        "99050.00 bbl",
        "99051.00 bbl",
        "99050.72 bbl",
    ]  # 0.9905, 0.99051, 0.99050717
    assert [rows[-1][0], *rows[-1][2:]] == ["Difference from 2019", "-0.72 bbl", "+0.28 bbl", "0.00 bbl"]
    assert "1952" in notes[0]


def test_a_table_of_cpl_is_for_one_pressure():
    axes = ranges(("30 API", "35 API", "5"), ("80 F", "100 F", "20"))
    table = Table({"commodity": "crude", "gives": "cpl", "pressure": "600 psig", **axes})
    _, cpl = by_hand.factors_2004("crude", 141.5 / (35 + 131.5) * 999.016, 100, 600)
    assert (table.title, table.cell(1, 1)) == ("CPL table · Crude oil · at 600 psig", f"{cpl:.5f}")


@pytest.mark.parametrize(
    ("liquid", "field"),
    [
        ({"commodity": "crude"}, "pressure"),
        ({"commodity": "crude", "pressure": "9000 psig"}, "pressure"),
        ({"liquid": "other", "method": "density-coefficient", "pressure": "50 psig"}, "gives"),
    ],
)
def test_a_table_of_cpl_is_refused_at_the_field_that_stands_in_its_way(liquid, field):
    with pytest.raises(vcfcore.InputError) as refusal:
        Table({"gives": "cpl", **liquid, **ranges(("30 API", "35 API", "5"), ("80 F", "100 F", "20"))})
    assert refusal.value.field == field
