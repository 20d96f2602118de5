"""The body of the verification sheet: a few sections, in which each input stands beside the lines that it feeds."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from vcfcore.calculations.calculation import HEADING
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving import RESULT_LINES
from vcfcore.calculations.proving_fields import PROVER_FIELDS, RUN_FIELDS
from vcfcore.calculations.tank_fields import (
    CLOSING_TRIM_AND_LIST,
    GAUGE,
    SECOND_GAUGE,
    SHELL_AND_ROOF,
    TANK,
    TRIM_AND_LIST,
)
from vcfcore.quantities.attitude import TILTS
from vcfcore.quantities.figures import localised, with_thousands
from vcfcore.quantities.parsing import currency_in, parse_quantity, split_unit
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import inputs_worth_showing
from vcfcore.reports.report import Report, Row
from vcfcore.titles import REPORT_TITLES
from vcfcore.worksheets.fields import Field, Texts
from vcfcore.worksheets.lines import CLOSING, label_of

MOVEMENTS = {"delivery": "Delivered", "receipt": "Received"}  # by the value of the line "direction"
_NET_LINES = ("csw", "nsv", "sw_volume", "mass_", "in_")
_MOVED_LINES = ("direction", "transferred_", "in_")
_PROVER_LINES = ("ctsp", "cpsp", "ctlp", "cplp", "ccfp", "gsvp")
_OF_THE_MEASUREMENT = ("Meter", "Measurement", "Reading", "Corrections", "Second result")  # groups of fields


class Section(NamedTuple):
    title: str  # with the main inputs, as in "Opening gauge: 287.24 bbl at 69 °F"
    inputs: list[str]  # the others that feed its lines
    rows: list[Row]


class Body(NamedTuple):
    sample: str
    sections: list[Section]
    other_inputs: list[str]
    attitude: Sequence[tuple[str, str]] = ()  # a survey's drafts, trim and list, with their captions


def entry_for_reading(field: Field, text: str, decimal_mark: str) -> str:
    """An entry as it was typed, with its unit's symbol and its thousands marked. A name stays as it is."""
    if field.choices:
        return field.choices.get(text, text)
    if field.kind in TILTS:
        with suppress(ValueError):  # its direction is always printed in words
            return localised(TILTS[field.kind].in_words(parse_quantity(text, field.kind, decimal_mark)), decimal_mark)
    if not field.holds_a_figure:
        return text
    number, unit = split_unit(text, field.kind_of(text))
    return f"{with_thousands(number, decimal_mark)} {symbol(unit)}" if unit else with_thousands(text, decimal_mark)


def runs_for_reading(report: Report) -> list[list[str]]:
    """A proving's table of runs, with its header. The last column is the factor, and not an entry."""
    if not report.runs:
        return []
    (header, *runs), mark = report.runs, report.decimal_mark
    fields = {field.label: field for field in RUN_FIELDS}

    def cell(label: str, text: str) -> str:
        return entry_for_reading(fields[label], text, mark) if label in fields else localised(text, mark)

    return [list(header), *([cell(label, text) for label, text in zip(header, run, strict=False)] for run in runs)]


class _Inputs:
    """The entries that have no place on the sheet yet. Each is taken once, so none is lost and none repeated."""

    def __init__(self, report: Report, texts: Texts) -> None:
        calculation = CALCULATIONS[report.calculation]
        self._fields = calculation.fields
        self._left = {
            name: entry_for_reading(self._fields[name], texts[name], report.decimal_mark)
            for name in inputs_worth_showing(calculation, texts, report.reason)
            if self._fields[name].group != HEADING
        }
        if "price" in self._left and not currency_in(texts["price"]):
            self._left["price"] = report.currency + self._left["price"]

    def take(self, *names: str) -> list[str]:
        return [self._left.pop(name) for name in names if name in self._left]

    def labelled(self, names: Iterable[str] = (), groups: Iterable[str] = ()) -> list[str]:
        wanted = [name for name in self._left if name in names or self._fields[name].group in groups]
        return [f"{self._fields[name].label}: {self._left.pop(name)}" for name in wanted]

    def rest(self) -> list[str]:
        return self.labelled(list(self._left))

    def title(self, title: str, amount: str, side: str = "") -> str:
        conditions = " and ".join(self.take(side + "temperature", side + "pressure"))
        measured = " at ".join(filter(None, (amount, conditions)))
        return f"{title}: {measured}" if measured else title


def _sample(inputs: _Inputs) -> str:
    observed = inputs.take("density", "density_temperature")
    inputs.take("density_basis")
    density = " at ".join(observed if len(observed) != 1 else (*observed, "base"))
    sediment = [f"S&W {text}" for text in inputs.take("sw")]
    return ", ".join(filter(None, (density, *sediment)))


def _without_repeats(rows: list[Row], texts: Texts) -> list[Row]:
    """A line that only copies an input, or the line before it, is left out unless the ticket states it."""
    values = {row.name: row.value for row in rows}

    def is_a_repeat(row: Row) -> bool:
        if row.name.endswith("tov"):
            return row.name in texts
        if row.name.endswith("gov"):
            return row.name.startswith("transferred_") or row.value == values.get(row.name.replace("gov", "tov"))
        return row.name == "direction"

    return [row for row in rows if row.verdict or not is_a_repeat(row)]


def _parted(rows: list[Row], beginnings: tuple[str, ...]) -> tuple[list[Row], list[Row]]:
    """The other rows, and those whose names begin so."""
    others = [row for row in rows if not row.name.startswith(beginnings)]
    return others, [row for row in rows if row.name.startswith(beginnings)]


def _gauge(inputs: _Inputs, title: str, side: str, rows: list[Row]) -> Section:
    title = inputs.title(title, ", ".join(inputs.take(side + "gauge", side + "tov")), side)
    if not side:
        return Section(title, inputs.labelled(groups=(TANK, GAUGE, SHELL_AND_ROOF, TRIM_AND_LIST)), rows)
    plain = [replace(row, label=label_of(row.name.removeprefix(CLOSING))) for row in rows]
    return Section(title, inputs.labelled(groups=(SECOND_GAUGE, CLOSING_TRIM_AND_LIST)), plain)


def _of_a_tank(report: Report, inputs: _Inputs, rows: list[Row]) -> list[Section]:
    direction = report.direction
    if not direction:
        gauged, net = _parted(rows, _NET_LINES)
        return [_gauge(inputs, "Gauge", "", gauged), Section("Net volume", [], net)]
    has_one_sample = not any(row.name == CLOSING + "csw" for row in rows)
    gauged, moved = _parted(rows, (*_MOVED_LINES, "csw") if has_one_sample else _MOVED_LINES)
    moved.sort(key=lambda row: row.name not in ("direction", "transferred_gov", "transferred_gsv"))
    opening, closing = _parted(gauged, (CLOSING,))
    return [
        _gauge(inputs, "Opening gauge", "", opening),
        _gauge(inputs, "Closing gauge", CLOSING, closing),
        Section(MOVEMENTS.get(direction, "Transferred"), [], moved),
    ]


def _of_a_meter(inputs: _Inputs, rows: list[Row]) -> list[Section]:
    amount = " to ".join(inputs.take("opening", "closing", "volume", "weight"))
    gross, net = _parted(rows, _NET_LINES)
    title = inputs.title("Meter", amount)
    others = inputs.labelled(("composite", "compensated"), _OF_THE_MEASUREMENT)
    return [Section(title, others, gross), Section("Net volume", [], net)]


def _of_a_proving(inputs: _Inputs, rows: list[Row]) -> list[Section]:
    others, results = _parted(rows, (*RESULT_LINES, "run"))
    meter, prover = _parted(others, _PROVER_LINES)
    of_the_prover = ("prover_name", *(field.name for field in PROVER_FIELDS))
    return [
        Section("Meter, at the runs' averages", inputs.labelled(("k_factor", "compensated")), meter),
        Section("Prover", inputs.labelled(of_the_prover), prover),
        Section("Result", inputs.labelled(("previous_meter_factor", "method", "repeatability_limit")), results),
    ]


def _of_a_standard(inputs: _Inputs, rows: list[Row]) -> list[Section]:
    reading = inputs.take("reading")
    title = inputs.title("Reading" if reading else "Measured", "".join(reading or inputs.take("volume")))
    return [Section(title, inputs.labelled(groups=_OF_THE_MEASUREMENT), rows)]


def _of_a_report(report: Report, inputs: _Inputs, texts: Texts) -> Body:
    """Its tanks, with their densities and temperatures, and its comparison stand in tables of their own."""
    inputs.take("density", "density_basis", "temperature", "sw", "vessel", "shore", "vef", "limit", "mass_unit")
    if not any(name.endswith("density_temperature") for name in texts):
        inputs.take("glass_correction")
    attitude = []
    for side, when in (("", " before" if report.direction else ""), (CLOSING, " after")):
        drafts = zip(inputs.take(side + "draft_forward", side + "draft_aft"), ("forward", "aft"), strict=False)
        attitude.append((f"Drafts{when}", ", ".join(map(" ".join, drafts))))
        attitude.append((f"Trim and list{when}", ", ".join(inputs.take(side + "trim", side + "list"))))
    return Body("", [], inputs.rest(), attitude)


def body_of(report: Report, texts: Texts) -> Body:
    """`texts` are the entries that the report was made from."""
    inputs, rows = _Inputs(report, texts), _without_repeats(report.shown_rows, texts)
    if report.liquid:  # which the sheet gives with its base
        inputs.take("liquid", "commodity", "product", "base", "edition")
    if report.calculation in REPORT_TITLES:
        return _of_a_report(report, inputs, texts)
    sample = _sample(inputs)
    if report.calculation == "tank-ticket":
        sections = _of_a_tank(report, inputs, rows)
    elif report.calculation == "meter-ticket":
        sections = _of_a_meter(inputs, rows)
    elif report.calculation == "proving":
        sections = _of_a_proving(inputs, rows)
    else:
        sections = _of_a_standard(inputs, rows)
    return Body(sample, [each for each in sections if each.rows or each.inputs], inputs.rest())
