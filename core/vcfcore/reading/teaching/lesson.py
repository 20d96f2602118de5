"""What the user says of an example: the right values of its first ticket."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from vcfcore.calculations.as_read import READING_IS, UNREAD
from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError, quoted
from vcfcore.formats.page import Place
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reading.fields import holds_figures
from vcfcore.reading.layouts.saved import SavedLayout, can_be_a_constant
from vcfcore.worksheets.entries import Context

_NOT_OF_THE_TICKET = ("decimal", "source", "checked_by", "remarks", READING_IS, UNREAD)
_PARTIES = ("issuer", "seller")


class NotThereError(InputError):
    """`count` is of all the values that were not found, so that the likeliest of a mail's parts can be told."""

    def __init__(self, field: str, message: str, count: int) -> None:
        super().__init__(field, message)
        self.count = count


class Learnt(NamedTuple):
    layout: SavedLayout
    notes: Sequence[str] = ()  # what the user should know of it

    def named(self, name: str) -> SavedLayout:
        """The issuer's name changes with it, where it was only the layout's."""
        constants = self.layout.constants
        issuer = {"issuer": name} if constants.get("issuer") == self.layout.name else {}
        return replace(self.layout, name=name, constants={**constants, **issuer})


@dataclass(frozen=True)
class Lesson:
    """`places` and `labels` say, by field, which figure is meant where the same one stands twice."""

    name: str
    calculation: Calculation
    fields: Mapping[str, str]
    places: Mapping[str, Sequence[Place]] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    is_a_whole_form: bool = False  # whose entries need not all be on the page, as a price is not
    earlier: SavedLayout | None = None  # that this one is to replace

    @cached_property
    def texts(self) -> dict[str, str]:
        """With a decimal point. Raises InputError for a field or a choice that the calculation does not have."""
        texts, fields = self.calculation.read(self.fields, Context()).texts, self.calculation.fields
        mark = texts.get("decimal", ".")
        return {
            name: with_decimal_mark(text, mark, ".") if fields[name].holds_a_figure else text
            for name, text in texts.items()
            if name not in _NOT_OF_THE_TICKET
        }

    @cached_property
    def sought(self) -> dict[str, str]:
        """The figures and the names, which are looked for in the example."""
        fields = self.calculation.fields
        standing = {name for name in self.texts if fields[name].holds_a_figure and can_be_a_constant(fields[name])}
        return {
            name: text
            for name, text in self.texts.items()
            if can_be_sought(self.calculation, name) and name not in standing
        }

    def constants(self, found: Sequence[str]) -> tuple[dict[str, str], list[str]]:
        """What holds for every ticket, given the fields that were found; and notes on what is left out.

        Raises NotThereError for a figure that is not in the example.
        """
        fields, constants, left_out = self.calculation.fields, dict[str, str](), list[str]()
        for name, text in self.texts.items():
            is_a_name = name in self.sought and not fields[name].holds_a_figure
            may_change = self.is_a_whole_form and is_a_name and name not in _PARTIES
            if name in found or (fields[name].choices and not can_be_a_constant(fields[name])):
                continue
            if can_be_a_constant(fields[name]) and not may_change:
                constants[name] = text
            else:
                left_out.append(name)
        if left_out and not self.is_a_whole_form:
            what = f"{fields[left_out[0]].label} {quoted(self.texts[left_out[0]])}"
            remedy = "Give it as it is printed on the first ticket, or leave it out."
            raise NotThereError(left_out[0], f"{what} is not in the file. {remedy}", len(left_out))
        if self.texts.keys().isdisjoint(_PARTIES):  # so that an answer can be saved for the issuer
            constants["issuer"] = self.name
        labels = ", ".join(fields[name].label for name in left_out)
        return constants, [f"Not on the page, and so to be typed for each ticket: {labels}."] if left_out else []


def can_be_sought(calculation: Calculation, name: str) -> bool:
    """Whether it is a figure or a name. The issuer's is the layout's own, and an answer is printed nowhere."""
    field = calculation.fields[name]
    is_a_name = field.on_form and not field.choices and name not in (*_NOT_OF_THE_TICKET, "issuer")
    return is_a_name or holds_figures(calculation, name)
