"""A problem as the paper that a trainee has in hand: its heading, its boxes and its tables, as plain data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from vcfcore.calculations.answers import METER_FACTS
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.causes import capitalised
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.quantities.figures import for_reading, localised, with_thousands
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.quantities.units import GRAVITY_UNITS, Quantity
from vcfcore.reports.building import inputs_worth_showing
from vcfcore.reports.sections import entry_for_reading
from vcfcore.titles import short_title
from vcfcore.training.problem import Figures, Problem
from vcfcore.training.tables.measurements import measurements_of
from vcfcore.training.templates import TEMPLATES
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.lines import label_of, plain_name, prefix_of
from vcfcore.worksheets.numbered import by_member

_MADE_UP = "A training ticket. Its names and figures are made up."
_NAMES_HIDDEN = "One of our own tickets, from the logbook. Its names, number and date are hidden."
_BOXES_TO_A_ROW = 4
_MOST_COLUMNS = 5  # of a table of tanks, besides their names
_NOT_PRINTED = ("tank", "tolerance", "survey_lines")


class Box(NamedTuple):
    """One figure or word on the paper. A result has the name of its `line`, and no text while it is left open."""

    caption: str
    text: str
    line: str = ""


class Part(NamedTuple):
    """Rows of boxes. With `headers` it is a table, and each row starts with its own name."""

    title: str
    rows: list[list[Box]]
    headers: Sequence[str] = ()

    def caption_of(self, row: list[Box], box: Box) -> str:
        """In a table it has its row's name too, as in "Tank 2P, VCF"."""
        if not self.headers or len(self.rows) == 1:
            return box.caption
        row_name = row[0].text if row[0].text.isalpha() else f"{row[0].caption} {row[0].text}"
        return f"{row_name}, {box.caption}"


class Paper(NamedTuple):
    title: str
    parts: list[Part]
    small_print: str
    issuer: str = ""
    address: str = ""
    number: str = ""
    style: str = "boxes"  # or "printout", as from a handheld or a rack's printer

    @property
    def boxes(self) -> list[Box]:
        return [box for part in self.parts for row in part.rows for box in row]

    @property
    def captions(self) -> dict[str, str]:
        """What the paper calls each result, by its line."""
        return {
            box.line: part.caption_of(row, box) for part in self.parts for row in part.rows for box in row if box.line
        }


def _meniscus_in_words(correction: Quantity) -> str:
    """A bare sign is read as "take it off" by some, and as "take off a negative" by others."""
    verb = "subtract" if correction.number < 0 else "add"
    return f"{verb} {Quantity(abs(correction.number), correction.unit)}"


class _Filler:
    """Finds what stands in each box."""

    def __init__(self, problem: Problem, figures: Figures | None, decimal_mark: str) -> None:
        self._problem, self._mark = problem, decimal_mark
        self._fields = CALCULATIONS[problem.calculation].fields
        self.results = dict.fromkeys(problem.asked, "") if figures is None else figures
        liquid = measurements_of(problem.sheet)[0].liquid
        self._words = {"gravity": "gravity" if liquid.density_unit in GRAVITY_UNITS else "density", "base": liquid.base}

    def caption(self, template: str) -> str:
        return capitalised(template.format_map(self._words))

    def _entry(self, name: str) -> str:
        field, text = self._fields[name], self._problem.fields[name]
        if name == "meniscus_correction":
            return localised(_meniscus_in_words(self._problem.sheet.entries.quantity(name)), self._mark)
        if field.holds_a_figure:
            text = with_decimal_mark(text, ".", self._mark)
        return entry_for_reading(field, text, self._mark)

    def box(self, caption: str, name: str) -> Box | None:
        """None if the ticket has no such thing."""
        if name in self.results:
            number, _, unit = self.results[name].partition(" ")
            return Box(caption, f"{with_thousands(localised(number, self._mark), self._mark)} {unit}".strip(), name)
        if name in self._problem.fields:
            return Box(caption, self._entry(name))
        if name in self._problem.clutter:
            return Box(caption, localised(self._problem.clutter[name], self._mark))
        return None

    def boxes(self, names_by_caption: Mapping[str, str]) -> list[Box]:
        found = (self.box(self.caption(caption), name) for caption, name in names_by_caption.items())
        return [box for box in found if box]

    def table(self, title: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> Part:
        headers, filled = [self.caption(header) for header in headers], []
        for row_name, *names in rows:
            cells = zip(headers[1:], names, strict=True)
            boxes = [self.box(header, name) or Box(header, "") for header, name in cells]
            filled.append([Box(headers[0], row_name), *boxes])
        return Part(title, filled, headers)

    def part(self, template: Mapping[str, Any]) -> Part:
        title = template.get("title", "")
        if "headers" in template:
            return self.table(title, template["headers"], template["rows"])
        return Part(title, [boxes for row in template["boxes"] if (boxes := self.boxes(row))])


def _is_on_a_ticket(field: Field) -> bool:
    """Settings are ours, and the rules tell of them."""
    is_a_setting = field.group == CONVENTIONS and field.name not in METER_FACTS
    return not is_a_setting and field.name not in _NOT_PRINTED


def _in_rows(title: str, boxes: Sequence[Box | None]) -> Part:
    found = [box for box in boxes if box]
    return Part(title, [found[at : at + _BOXES_TO_A_ROW] for at in range(0, len(found), _BOXES_TO_A_ROW)])


def _tables_of_tanks(problem: Problem, filler: _Filler) -> Iterator[Part]:
    """The entries and then the results, in as many tables as the width needs."""
    fields, parts = CALCULATIONS[problem.calculation].fields, problem.sheet.parts
    typed = [name for own in by_member(problem.fields, "tank").values() for name in own if name != "name"]
    columns = {name: fields[name].label for name in typed if _is_on_a_ticket(fields[name])}
    tanks = {part.prefix for part in parts}
    columns |= {plain_name(name): label_of(plain_name(name)) for name in filler.results if prefix_of(name) in tanks}
    names = list(columns)
    for start in range(0, len(names), _MOST_COLUMNS):
        chosen = names[start : start + _MOST_COLUMNS]
        rows = [[part.name, *(part.prefix + name for name in chosen)] for part in parts]
        yield filler.table("" if start else "Tanks", ["Tank", *(columns[name] for name in chosen)], rows)


def _plain_paper(problem: Problem, filler: _Filler) -> Paper:
    calculation, sheet = CALCULATIONS[problem.calculation], problem.sheet
    fields = [calculation.fields[name] for name in inputs_worth_showing(calculation, sheet.entries.texts, "")]
    entries = [filler.box(field.label, field.name) for field in fields if _is_on_a_ticket(field)]
    tanks = {part.prefix for part in sheet.parts}
    results = [filler.box(problem.label(name), name) for name in filler.results if prefix_of(name) not in tanks]
    of_the_tanks = _tables_of_tanks(problem, filler) if tanks else ()
    parts = [_in_rows("Measured", entries), *of_the_tanks, _in_rows("Calculated", results)]
    return Paper(short_title(calculation.title), [part for part in parts if part.rows], _NAMES_HIDDEN)


def paper_for(problem: Problem, figures: Figures | None = None, decimal_mark: str = ".") -> Paper:
    """With no `figures`, the boxes of the results are left open."""
    filler = _Filler(problem, figures, decimal_mark)
    if not problem.template:
        return _plain_paper(problem, filler)
    template, clutter = TEMPLATES[problem.template], problem.clutter
    return Paper(
        template["title"],
        [filler.part(part) for part in template["parts"]],
        f"{for_reading(template['small_print'], decimal_mark)} {_MADE_UP}",
        clutter["issuer_name"],
        clutter["address"],
        clutter["number"],
        clutter["style"],
    )
