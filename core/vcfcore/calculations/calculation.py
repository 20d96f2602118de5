"""A calculation: its fields, its lines, and the way from typed text to a worksheet."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from vcfcore.calculations.answers import METHOD_ANSWERS, METHOD_FIELDS, read_settings, with_saved_answers
from vcfcore.calculations.as_read import READING_FIELDS
from vcfcore.calculations.cautions import cautions
from vcfcore.errors import InputError, quoted
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.figures import mark_shown
from vcfcore.quantities.units import Kind
from vcfcore.titles import TITLES
from vcfcore.worksheets.comparison import Comparison, compare
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import STATED, Field
from vcfcore.worksheets.lines import label_of, name_in_prose
from vcfcore.worksheets.worksheet import Basis, Steps, Worksheet

HEADING = "Ticket number and parties"
ON_THE_TICKET = "Check against a ticket"
HEADING_FIELDS = tuple(
    Field(name, label, Kind.TEXT, text, HEADING, rare=True)
    for name, label, text in (
        ("ticket", "Ticket number", "The number on the ticket. Leading zeros are kept."),
        ("date", "Date", "The date on the ticket, as it is written there."),
        ("site", "Site", "The lease, terminal or vessel."),
        ("equipment", "Tank or meter", "The tank or meter named on the ticket."),
        ("issuer", "Issuer", "Who made out the ticket. If it is empty, the seller did."),
        ("seller", "Seller", "Who delivered."),
        ("buyer", "Buyer", "Who received."),
        ("source", "Read from", "The file that the figures were read from, if they were not typed."),
        ("checked_by", "Checked by", "Your name, for the foot of the sheet."),
        ("remarks", "Remarks", "Anything else that belongs on the sheet, such as seals, times and the gauger."),
    )
)
DECIMAL = Field(
    "decimal",
    "Decimal mark",
    Kind.CHOICE,
    "Settles whether 1,234 and 1.234 are thousands or decimals.",
    choices={".": "Point", ",": "Comma"},
    default=".",
    on_form=False,
)
_CHECK_FIELDS = (
    Field("price", "Price per unit volume", Kind.PRICE, "Turns a difference in volume into money.", ON_THE_TICKET),
    Field(
        "tolerance",
        "Tolerance",
        Kind.PERCENT,
        "Volumes and weights this close count as agreeing, as a flow computer's sums do. Empty is 0.",
        ON_THE_TICKET,
    ),
    DECIMAL,
)


class Example(NamedTuple):
    source: str
    fields: Mapping[str, str]


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known name."""

    close = get_close_matches(name.lower()[:60], list(known), 1, 0)
    return f"Did you mean {close[0]}?"


def stated_field(line: str, on_form: bool = False) -> Field:
    """The field for the ticket's own figure for a line."""
    help_text = f"{label_of(line)}, as on the ticket and with as many decimals."
    return Field(STATED + line, f"Stated {name_in_prose(line)}", Kind.TEXT, help_text, ON_THE_TICKET, on_form=on_form)


def read_entries(known: Mapping[str, Field], fields: Mapping[str, object], context: Context, owner: str) -> Entries:
    texts = {}
    for name, given in fields.items():
        field = known.get(name)
        if field is None:
            raise InputError(name, f"{owner} has no field {quoted(name)}. {nearest(name, known)}")
        if given is not None and (text := str(given).strip()) and (not field.choices or (text := field.choose(text))):
            texts[name] = text
    return _with_evident_mark(Entries(known, texts, context))


def _with_evident_mark(entries: Entries) -> Entries:
    """Reads 650,124 as a decimal where the other entries plainly use decimal commas, and says how it was read."""
    texts, fields = entries.texts, entries.fields
    if "decimal" in texts or "decimal" not in fields or "," not in "".join(texts.values()):
        return entries
    figures = [name for name in texts if fields[name].holds_a_figure]
    marks = {mark_shown(texts[name]): name for name in figures}
    open_one = marks.get("?,") or marks.get("?.")
    if "," not in marks or not open_one:
        return entries
    if "?," in marks and "." not in marks:
        texts, how = {**texts, "decimal": ","}, "with a decimal comma, like the other entries"
    else:
        mark = "comma as a thousands mark" if "?," in marks else "point as a decimal mark"
        how = f"with its {mark}, although {quoted(texts[marks[',']])} has a decimal comma. Check it"
    notice = f"{fields[open_one].label} {quoted(texts[open_one])} is read {how}."
    return Entries(fields, texts, entries.context._replace(notices=(notice,)))


class Calculation:
    """`stated` names the lines whose ticket figures the form asks for; any line can be stated by a script.

    `liquid` reads no more of the entries than it takes to know the liquid.
    """

    def __init__(
        self,
        name: str,
        fields: Iterable[Field],
        lines: tuple[str, ...],
        stated: tuple[str, ...],
        work: Callable[[Entries, Steps], Basis],
        liquid: Callable[[Entries], Liquid],
        example: Example,
    ) -> None:
        self.name, self.title, self.lines, self.example = name, TITLES[name], lines, example
        self._work, self.liquid = work, liquid
        stated_fields = [stated_field(line, on_form=line in stated) for line in lines]
        is_sold = "standard_volume" in lines or "nsv" in lines
        checking = [replace(field, on_form=field.on_form and is_sold) for field in _CHECK_FIELDS]
        every_field = (*fields, *METHOD_FIELDS, *stated_fields, *checking, *READING_FIELDS, *HEADING_FIELDS)
        self.fields = {field.name: field for field in every_field}
        self.order = {name: at for at, name in enumerate(self.fields)}

    def read(self, fields: Mapping[str, object], context: Context) -> Entries:
        return read_entries(self.fields, fields, context, self.name)

    def calculate(self, fields: Mapping[str, object], context: Context | None = None) -> Worksheet:
        return self.run(self.read(fields, context or Context()))

    def _applicable(self, entries: Entries) -> tuple[Entries, list[str]]:
        """The entries without those that the others make pointless, and a notice for each that was typed."""
        texts, fields = entries.texts, self.fields
        unused = [name for name in texts if (applies := fields[name].applies) and not applies(texts)]
        if not unused:
            return entries, []
        notices = [
            f"{fields[name].label} {quoted(texts[name])} does not apply here and was not used."
            for name in unused
            if texts[name] != fields[name].default
        ]
        return entries.changed(dict.fromkeys(unused, "")), notices

    def steps_for(self, entries: Entries, with_weights: bool = True) -> Steps:
        """The lines alone, for working a ticket in another way."""
        steps = Steps(entries.context.forced)
        steps.with_weights, steps.is_a_trial = with_weights, True
        self._work(self._applicable(entries)[0], steps)
        return steps

    def compared(self, entries: Entries, steps: Steps, stated_fields: list[str]) -> tuple[Comparison, ...]:
        """In the order of the working."""
        stated = [name.removeprefix(STATED) for name in stated_fields]
        for line in stated:
            if line not in steps.lines:
                raise entries.error(
                    STATED + line, "cannot be checked: these entries give no such line. Add what it needs, or clear it."
                )
        if len(stated) > 1:
            stated = [line for line in steps.lines if line in stated]
        if steps.assumed:
            stated = [line for line in stated if line not in steps.assumed]
        return tuple([compare(steps.lines[line], entries, steps.barrels_per_m3) for line in stated])

    def cautions(self, entries: Entries, steps: Steps) -> list[str]:
        return cautions(entries, steps.lines)

    def run(self, entries: Entries) -> Worksheet:
        entries, unused = self._applicable(entries)
        entries, answered = with_saved_answers(entries)
        steps, texts = Steps(entries.context.forced), entries.texts
        steps.notices += (*entries.context.notices, *unused, *answered)
        basis = self._work(entries, steps)
        if "price" in texts:
            entries.amount("price")
        if "tolerance" in texts:
            entries.amount("tolerance", "%")
        for name in METHOD_ANSWERS:
            if name in texts:
                read_settings(entries, name)
        comparisons = self.compared(entries, steps, [name for name in texts if name.startswith(STATED)])
        steps.notices += self.cautions(entries, steps)
        return Worksheet(self.name, entries, steps, basis, comparisons)
