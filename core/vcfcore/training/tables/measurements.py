"""A problem as its measurements: each is one liquid at one temperature, and perhaps at one gauge of a tank.

A run ticket has two, a survey one or two for each tank, and a proving the meter's and the prover's.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS, liquid_of
from vcfcore.calculations.tank_ticket import at_the_closing_gauge, find_tank
from vcfcore.liquids.catalogue import LIQUIDS, read_liquid
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.capacity import Tank
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.lines import CLOSING
from vcfcore.worksheets.worksheet import Worksheet

_TICKETS_FIELDS = {**CALCULATIONS["tank-ticket"].fields, **CALCULATIONS["meter-ticket"].fields}
_READ_LINES = ("api60", "rd60", "base_density", "tov", "free_water", "ctl", "cpl", "wcf")


class Measurement(NamedTuple):
    entries: Entries  # under the names of a ticket with one gauge
    lines: Mapping[str, str]  # the worksheet's name for each line of such a ticket that it has
    tank: Tank | None = None

    @property
    def liquid(self) -> Liquid:
        return read_liquid(self.entries)


def _measurement(texts: Mapping[str, str], lines: Mapping[str, str], tank: Tank | None = None) -> Measurement:
    known = {name: text for name, text in texts.items() if name in _TICKETS_FIELDS}
    return Measurement(Entries(_TICKETS_FIELDS, known, Context()), lines, tank)


def _gaugings(sheet: Worksheet, prefix: str, texts: Mapping[str, str], tank: Tank | None) -> Iterator[Measurement]:
    for side, own in (("", texts), (CLOSING, at_the_closing_gauge(texts))):
        lines = {line: prefix + side + line for line in _READ_LINES if prefix + side + line in sheet}
        if "ctl" in lines:
            yield _measurement(own, lines, tank)


def _of_a_proving(texts: Mapping[str, str]) -> Iterator[Measurement]:
    """Of its first run."""
    for where, letter in (("meter", "m"), ("prover", "p")):
        conditions = {name: texts[f"run1_{where}_{name}"] for name in ("temperature", "pressure")}
        yield _measurement({**texts, **conditions}, {"ctl": "ctl" + letter, "cpl": "cpl" + letter})


def _of_a_hydrometer(sheet: Worksheet, texts: Mapping[str, str]) -> Measurement:
    sample = {
        "density": sheet["corrected_reading"].text,
        "density_temperature": sheet["test_temperature"].text,
        "glass_correction": sheet.entries.choice("glass_correction"),
    }
    others = {name: text for name, text in texts.items() if name != "temperature"}
    return _measurement(others | sample, {line: line for line in _READ_LINES if line in sheet})


def _of_a_liquids_tab(sheet: Worksheet, texts: Mapping[str, str]) -> Measurement:
    lines = {line: line for line in _READ_LINES if line in sheet}
    if "vcf" in sheet:
        lines["ctl"] = "vcf"
    return _measurement({**texts, "liquid": sheet.calculation}, lines)


def measurements_of(sheet: Worksheet) -> list[Measurement]:
    if sheet.parts:
        return [
            measurement
            for part in sheet.parts
            for measurement in _gaugings(sheet, part.prefix, {**part.entries.texts, "base": part.base}, part.tank)
        ]
    texts = {**sheet.entries.texts, "base": liquid_of(sheet).base.key}
    if sheet.calculation == "proving":
        return list(_of_a_proving(texts))
    if sheet.calculation == "hydrometer":
        return [_of_a_hydrometer(sheet, texts)]
    if sheet.calculation in LIQUIDS:
        return [_of_a_liquids_tab(sheet, texts)]
    return list(_gaugings(sheet, "", texts, find_tank(sheet.entries)))
