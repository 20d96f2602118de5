"""A calculation: its fields, its lines, and the way from typed text to a worksheet."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.liquids.liquid import Liquid
from vcfcore.quantities.units import Kind
from vcfcore.titles import TITLES
from vcfcore.worksheets.comparison import STATED, compare
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field
from vcfcore.worksheets.lines import label_of, name_in_prose
from vcfcore.worksheets.worksheet import Outcome, Steps, Worksheet

HEADING = "Sheet heading"
ON_THE_TICKET = "As stated on the ticket"
HEADING_FIELDS = tuple(
    Field(name, label, Kind.TEXT, text, HEADING, rare=True)
    for name, label, text in (
        ("ticket", "Ticket number", "The number on the ticket. Leading zeros are kept."),
        ("date", "Date", "The date on the ticket, as it is written there."),
        ("site", "Site", "The lease, terminal or vessel."),
        ("equipment", "Tank or meter", "The tank or meter named on the ticket."),
        ("seller", "Seller", "Who delivered."),
        ("buyer", "Buyer", "Who received."),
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
_ZERO = Decimal(0)


class Example(NamedTuple):
    source: str
    fields: Mapping[str, str]


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known name."""

    close = get_close_matches(name.lower()[:60], list(known), 1, 0)
    return f"Did you mean {close[0]}?"


def read_entries(known: Mapping[str, Field], fields: Mapping[str, object], context: Context, owner: str) -> Entries:
    texts = {}
    for name, given in fields.items():
        field = known.get(name)
        if field is None:
            raise InputError(name, f"{owner} has no field {quoted(name)}. {nearest(name, known)}")
        if given is not None and (text := str(given).strip()) and (not field.choices or (text := field.choose(text))):
            texts[name] = text
    return Entries(known, texts, context)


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
        work: Callable[[Entries, Steps], Outcome],
        liquid: Callable[[Entries], Liquid],
        example: Example,
    ) -> None:
        self.name, self.title, self.lines, self.example = name, TITLES[name], lines, example
        self._work, self.liquid = work, liquid
        stated_fields = [
            Field(
                STATED + line,
                f"Stated {name_in_prose(line)}",
                Kind.TEXT,
                f"{label_of(line)}, as on the ticket and with as many decimals.",
                ON_THE_TICKET,
                on_form=line in stated,
            )
            for line in lines
        ]
        self.fields = {field.name: field for field in (*fields, *stated_fields, *_CHECK_FIELDS, *HEADING_FIELDS)}
        self._line_stated_by = {STATED + line: line for line in lines}

    def read(self, fields: Mapping[str, object], context: Context) -> Entries:
        return read_entries(self.fields, fields, context, self.name)

    def calculate(self, fields: Mapping[str, object], context: Context | None = None) -> Worksheet:
        return self.run(self.read(fields, context or Context()))

    def run(self, entries: Entries) -> Worksheet:
        steps = Steps(entries.context.forced)
        texts, fields = entries.texts, self.fields
        unused = [name for name in texts if (applies := fields[name].applies) and not applies(texts)]
        for name in unused:
            if texts[name] != fields[name].default:
                steps.notices.append(
                    f"{fields[name].label} {quoted(texts[name])} does not apply here and was not used."
                )
        if unused:
            entries = entries.changed(dict.fromkeys(unused, ""))
        outcome = self._work(entries, steps)
        if "price" in texts:
            entries.amount("price")
        tolerance_percent = entries.amount("tolerance", "%").number if "tolerance" in texts else _ZERO
        stated = [line for name in texts if (line := self._line_stated_by.get(name))]
        for line in stated:
            if line not in steps.lines:
                raise entries.error(
                    STATED + line, "cannot be checked: these entries give no such line. Add what it needs, or clear it."
                )
        if len(stated) > 1:
            stated = [line for line in steps.lines if line in stated]
        comparisons = tuple([compare(steps.lines[line], entries, tolerance_percent) for line in stated])
        return Worksheet(self.name, entries, steps, outcome, comparisons)
