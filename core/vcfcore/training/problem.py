"""A problem: a ticket's entries, and the lines that a trainee is to work from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from vcfcore.calculations.catalogue import worked_with_tanks
from vcfcore.calculations.surveys.fields import SUMMED
from vcfcore.quantities.capacity import Tank
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import at_any_gauging, name_in_prose, numbered, plain_name
from vcfcore.worksheets.worksheet import Worksheet

Figures = Mapping[str, str]  # what a ticket prints for each line, with its unit


@dataclass(frozen=True, eq=False)
class Problem:
    """All its texts have a decimal point."""

    calculation: str
    fields: Mapping[str, str]
    asked: tuple[str, ...]  # in the order of the working, which is that of the paper too
    tanks: tuple[Tank, ...] = ()
    given: tuple[str, ...] = ()  # lines that no table here can give, so the rules tell them
    template: str = ""  # of its paper. With none, it gets a plain form
    clutter: Mapping[str, str] = field(default_factory=dict)  # names, seals and times

    @cached_property
    def sheet(self) -> Worksheet:
        return self.checked_against({})

    @property
    def figures(self) -> dict[str, str]:
        """The right ones."""
        return {name: self.sheet[name].text for name in self.asked}

    def checked_against(self, figures: Figures) -> Worksheet:
        stated = {STATED + name: text for name, text in figures.items()}
        return worked_with_tanks(self.calculation, {**self.fields, **stated}, self.tanks)

    def changed(self, changes: Mapping[str, str]) -> "Problem":
        """A copy with some entries replaced; an empty text removes one."""
        fields = {name: text for name, text in {**self.fields, **changes}.items() if text}
        return replace(self, fields=fields)

    def is_a_total(self, line: str) -> bool:
        """Whether the line adds up a survey's tanks."""
        member = numbered(line)
        is_of_one_tank = member is not None and member[0] == "tank"
        return self.calculation == "survey" and not is_of_one_tank and at_any_gauging(line) in SUMMED

    def label(self, line: str) -> str:
        own = self.sheet[line]
        if self.is_a_total(line) and not own.owner:
            return f"Total {own.in_prose}"
        return own.label

    def in_prose(self, line: str) -> str:
        """As in "the NSV", "the total GSV" or "the CTL of tank 2P"."""
        owner, name = self.sheet[line].owner, name_in_prose(plain_name(line))
        if owner:
            return f"the {name} of {owner[0].lower()}{owner[1:]}"
        return f"the total {name}" if self.is_a_total(line) else f"the {name}"
