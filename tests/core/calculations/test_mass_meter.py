"""A mass meter's note. Each expected weight is a subtraction, worked by hand."""

import pytest

import vcfcore

NOTE = {"opening": "51200.5 t", "closing": "52000.75 t", "return_opening": "900.0 t", "return_closing": "902.5 t"}


@pytest.mark.parametrize(
    ("fields", "weight"),
    [
        (NOTE, "797.750 t"),
        ({"opening": "51200.5 MT", "closing": "52000.75 tonnes"}, "800.250 t"),
        ({"opening": "1000 kg", "closing": "3.5 t"}, "2500 kg"),
        (NOTE | {"commodity": "products", "density": "980.2 kg/m3"}, "797.750 t"),
    ],
)
def test_what_is_delivered_is_less_what_is_returned(fields, weight):
    assert vcfcore.calculate("meter-ticket", **fields)["metered_mass"].text == weight


@pytest.mark.parametrize(
    ("stated", "outcome", "said"),
    [("797.75", "agrees", ""), ("800.25", "differs", "return line"), ("779.75 t", "differs", "do not give it")],
)
def test_its_outcome(stated, outcome, said):
    found = vcfcore.check("meter-ticket", **NOTE, stated_metered_mass=stated)
    assert found.outcome == outcome and said in found.text


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"closing": "51000 t"}, "closing"),
        ({"closing": "52000 bbl"}, "closing"),
        ({"return_closing": ""}, "return_closing"),
        ({"return_closing": "2000 t"}, "return_closing"),
        ({"opening": "51200 bbl"}, "closing"),
    ],
)
def test_readings_that_cannot_be_are_refused(change, field):
    with pytest.raises(vcfcore.InputError) as refusal:
        vcfcore.calculate("meter-ticket", **NOTE | change)
    assert refusal.value.field == field
