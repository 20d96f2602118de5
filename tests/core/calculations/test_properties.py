import contextlib
import gc
import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import by_hand
import vcfcore
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reports.building import full_report_of
from vcfcore.reports.curves import plot_of
from vcfcore.reports.surveys import tank_tables
from vcfcore.worksheets.numbered import member_name

COMMODITIES = st.sampled_from(["crude", "products", "lubes"])
PRODUCTS = CALCULATIONS["aromatics"].fields["product"].options


def tenths(low, high):
    return st.integers(low * 10, high * 10).map(lambda count: count / 10)


LIQUIDS = st.one_of(
    st.builds(
        lambda commodity, kgm3, edition: (
            "petroleum",
            {"commodity": commodity, "density": f"{kgm3} kg/m3", "edition": edition},
        ),
        COMMODITIES,
        tenths(805, 1060),
        st.sampled_from(["1980", "2004", "2019"]),
    ),
    st.sampled_from("AB").map(lambda column: ("asphalt", {"column": column})),
    st.sampled_from(PRODUCTS).map(lambda product: ("aromatics", {"product": product})),
    tenths(400, 680).map(lambda kgm3: ("lpg", {"density": f"{kgm3} kg/m3"})),
)


def factor(name, **fields):
    sheet = vcfcore.calculate(name, **fields)
    return sheet["ctl" if "ctl" in sheet else "vcf"].exact


@given(COMMODITIES, tenths(805, 1150), tenths(-58, 302), st.integers(0, 1500))
def test_oil_factors_equal_a_second_working(commodity, kgm3, t_f, psig):
    fields = {"density": f"{kgm3} kg/m3", "temperature": f"{t_f} F", "pressure": f"{psig} psig"}
    sheet = vcfcore.calculate("petroleum", commodity=commodity, **fields)
    assert (sheet["ctl"].exact, sheet["cpl"].exact) == pytest.approx(
        by_hand.factors_2004(commodity, kgm3, t_f, psig), abs=1e-12
    )


@given(
    COMMODITIES, tenths(805, 1060), tenths(0, 90), st.sampled_from(["1980", "2004"]), st.sampled_from(["60F", "15C"])
)
def test_oil_base_to_observed_and_back(commodity, kgm3, t_c, edition, base):
    shared = {"commodity": commodity, "edition": edition, "base": base, "input_steps": "none"}
    line = vcfcore.calculate("petroleum", **shared, density=f"{kgm3} kg/m3", temperature=f"{t_c} C", pressure="9 bar")
    observed = {"density": f"{line['line_density'].exact} kg/m3", "density_temperature": f"{t_c} C"}
    back = vcfcore.calculate("petroleum", **shared, **observed, density_pressure="9 bar")
    assert back["base_density"].exact == pytest.approx(kgm3, abs=0.02 if edition == "1980" else 1e-4)


@given(tenths(480, 680), tenths(-40, 50))
def test_lpg_base_to_observed_and_back(kgm3, t_c):
    observed = kgm3 * factor("lpg", density=f"{kgm3} kg/m3", temperature=f"{t_c} C")
    back = vcfcore.calculate("lpg", density=f"{observed} kg/m3", density_temperature=f"{t_c} C")
    assert back["base_density"].exact == pytest.approx(kgm3, abs=0.07)  # TP-27 rounds its input to 0.1


@given(LIQUIDS, st.sampled_from([("F", 60), ("C", 15)]))
def test_vcf_falls_with_temperature_and_is_one_at_the_base(liquid, base):
    (name, fields), (unit, degrees) = liquid, base
    factors = vcfcore.curve(name, np.arange(-200, 520.0), unit, **fields)
    assert np.all(np.diff(factors[~np.isnan(factors)]) < 0)
    assert math.isnan(factors[0]) and math.isnan(factors[-1])
    assert factors[degrees + 200] == pytest.approx(1, abs=5e-5 if name in ("asphalt", "aromatics") else 1e-9)


@given(LIQUIDS, st.lists(st.floats(-70, 320).map(lambda t: round(t, 3)), min_size=1, max_size=6), st.sampled_from("FC"))
def test_array_equals_scalar(liquid, temperatures, unit):
    name, fields = liquid
    for temperature, from_array in zip(temperatures, vcfcore.curve(name, temperatures, unit, **fields), strict=True):
        try:
            scalar = factor(name, **fields, temperature=f"{temperature} {unit}")
        except vcfcore.InputError:
            scalar = math.nan
        assert from_array == pytest.approx(scalar, abs=1e-13, nan_ok=True)


@given(LIQUIDS, st.sampled_from(["", "20 psig", "150 psig"]), st.sampled_from(["100 psig", "900 psig"]))
def test_array_equals_scalar_under_pressure(liquid, equilibrium, pressure):
    name, fields = liquid
    if name in ("asphalt", "aromatics"):
        return
    fields = fields | {"pressure": pressure, "equilibrium_pressure": equilibrium}
    temperatures, scalars = range(-60, 310, 9), []
    for temperature in temperatures:
        try:
            sheet = vcfcore.calculate(name, **fields, temperature=f"{temperature} F")
            scalars.append(sheet["ctl"].exact * sheet["cpl"].exact)
        except vcfcore.InputError:
            scalars.append(math.nan)
    if np.isnan(scalars).all():
        with pytest.raises(vcfcore.InputError):
            vcfcore.curve(name, temperatures, "F", **fields)
    else:
        assert vcfcore.curve(name, temperatures, "F", **fields) == pytest.approx(scalars, abs=1e-13, nan_ok=True)


def test_curve_includes_pressure_and_keeps_shape():
    fields = {"commodity": "crude", "density": "850 kg/m3", "pressure": "500 psig"}
    factors = vcfcore.curve("petroleum", [[80.0, math.nan], [999, math.inf]], "°F", **fields)
    assert factors[0, 0] == pytest.approx(math.prod(by_hand.factors_2004("crude", 850, 80, 500)))
    assert np.isnan(factors).tolist() == [[False, True], [True, True]]
    assert vcfcore.curve("petroleum", [], "F", **fields).shape == (0,)


@given(COMMODITIES, tenths(-5, 44), tenths(-50, 150), st.integers(0, 100))
def test_the_same_answer_in_any_unit(commodity, api, t_c, bar):
    rd = 141.5 / (api + 131.5)
    spellings = [
        (f"{api} API", f"{t_c} C", f"{bar} bar", "42 gal"),
        (f"{rd} SG", f"{t_c * 1.8 + 32:.2f} °F", f"{bar * 100} kPa", "1 bbl"),
        (f"{rd * 999.016} kg/m³", f"{t_c}degC", f"{bar * 100 / 6.894757} psi", "158.987294928 litres"),
        (
            f"{rd * 0.999016} g/mL",
            f"{t_c} c".replace(".", ","),
            f"{bar * 100 / 6.894757 + 14.696} psia",
            "0.158987294928 m3",
        ),
    ]
    names, shared = (
        ("density", "temperature", "pressure", "volume"),
        {"commodity": commodity, "base": "60F", "mass_unit": "kg"},
    )
    first, *others = (
        vcfcore.calculate("petroleum", **shared, **dict(zip(names, each, strict=True))) for each in spellings
    )
    for other in others:
        assert [other[line].exact for line in ("ctpl", "mass_air")] == pytest.approx(
            [first[line].exact for line in ("ctpl", "mass_air")], rel=1e-10
        )


AWKWARD = [
    "",
    "nan",
    "inf",
    "1e999",
    "-1",
    "0",
    "-131.5",
    "1e-30",
    "999999999999",
    "1,234",
    "١٢",
    "0.5",
    "60",
    "²",
    "1/0",
]
UNITS = ["", " F", " C", " API", " RD", " kg/m3", " psig", " psia", " bbl", " L", " %", " /F", " lb", " in", " /bbl"]
TEXTS = st.one_of(st.text(max_size=12), st.builds(str.__add__, st.sampled_from(AWKWARD), st.sampled_from(UNITS)))


@pytest.mark.parametrize("name", CALCULATIONS)
@settings(max_examples=150)
@given(data=st.data())
def test_any_text_in_any_field_gives_a_result_or_an_input_error(name, data):
    calculation = CALCULATIONS[name]
    fields = {
        key: text
        for key, text in calculation.example.fields.items()
        if name != "survey" or not re.search("tank[2-8]|stated_[gm]", key)
    }
    for field in data.draw(st.lists(st.sampled_from(list(calculation.fields.values())), min_size=1, max_size=3)):
        fields[field.name] = data.draw(st.sampled_from(field.options) | TEXTS if field.options else TEXTS)
    try:
        sheet = vcfcore.calculate(name, **fields)
        report = full_report_of(sheet, plot_of(sheet))
    except vcfcore.InputError as error:
        assert error.field in calculation.fields
    else:
        assert all(row.exact is None or math.isfinite(row.exact) for row in report.rows)


@settings(max_examples=120)
@given(data=st.data())
def test_any_text_in_a_tank_or_a_voyage_gives_a_result_or_an_input_error(data):
    survey = CALCULATIONS["survey"]
    fields = {
        name: text for name, text in survey.example.fields.items() if not re.search("tank[3-8]|stated_[gm]", name)
    }
    kind = data.draw(st.sampled_from(["tank", "tank", "voyage"]))
    for field in data.draw(
        st.lists(st.sampled_from(list(survey.fields.repeats[kind].fields.values())), min_size=1, max_size=3)
    ):
        fields[member_name(f"{kind}2_", field.name)] = data.draw(
            st.sampled_from(field.options) | TEXTS if field.options else TEXTS
        )
    try:
        report = full_report_of(vcfcore.calculate("survey", **fields))
    except vcfcore.InputError as error:
        assert error.field in survey.fields
    else:
        assert tank_tables(report, fields) and all(row.exact is None or math.isfinite(row.exact) for row in report.rows)


# A survey's figures are the tank ticket's.
@pytest.mark.parametrize("name", [name for name in CALCULATIONS if name != "survey"])
def test_every_awkward_figure_in_every_field(name):
    calculation, results = CALCULATIONS[name], 0
    figures = (field for field in calculation.fields.values() if field.kind.value not in ("text", "choice"))
    for field in (field for field in figures if not re.search(r"run(?!1_)\d+_", field.name)):  # one run stands for all
        for text in (f"{figure} {unit}" for figure in AWKWARD for unit in field.units or [""]):
            with contextlib.suppress(vcfcore.InputError):
                report = full_report_of(vcfcore.calculate(name, **{**calculation.example.fields, field.name: text}))
                assert all(row.exact is None or math.isfinite(row.exact) for row in report.rows)
                results += 1
    assert results


@pytest.mark.parametrize("name", ["petroleum", "meter-ticket", "tank-ticket"])
def test_a_worksheet_leaves_nothing_for_the_garbage_collector(name):
    """A formula's text that refers back to its worksheet makes a circle, which costs a batch a third of its time."""
    fields = CALCULATIONS[name].example.fields
    vcfcore.calculate(name, **fields)
    gc.collect()
    vcfcore.calculate(name, **fields)
    assert gc.collect() == 0
