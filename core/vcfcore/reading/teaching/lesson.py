"""What the user says of an example: the right values of its first ticket."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from vcfcore.calculations.as_read import READING_IS, UNREAD
from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError, quoted
from vcfcore.formats.page import Place
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reading.fields import PRODUCT_NAME, RUN_IS_ACCEPTED, holds_figures
from vcfcore.reading.layout import NOT_USED
from vcfcore.reading.layouts.saved import SavedLayout, TaughtFigure, can_be_a_constant
from vcfcore.reading.liquids import LIQUID_ENTRIES, PETROLEUM
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import Field

# Words on a page that give a choice: what each is called among a ticket's places, and what it is used as.
CHOICES_IN_WORDS = {PRODUCT_NAME: PRODUCT_NAME, "run1_is_accepted": RUN_IS_ACCEPTED}
_NOT_OF_THE_TICKET = ("decimal", "source", "checked_by", "remarks", READING_IS, UNREAD)
_MOST_NAMED = 30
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
    in_its_title: Collection[str] = ()  # the fields whose name is the issuer's, and so is the same on every ticket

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

    def _is_sought(self, name: str) -> bool:
        field = self.calculation.fields[name]
        is_standing = name in self.in_its_title or (field.holds_a_figure and can_be_a_constant(field))
        return can_be_sought(self.calculation, name) and not is_standing

    @cached_property
    def sought(self) -> dict[str, str]:
        """The figures and the names, which are looked for in the example."""
        return {name: text for name, text in self.texts.items() if self._is_sought(name)}

    def _holds_for_every_ticket(self, name: str) -> bool:
        """Of an entry that was not found. A form may have a tank's or a site's name that the next ticket has not."""
        may_change = self.is_a_whole_form and name in self.sought and name not in _PARTIES
        return can_be_a_constant(self.calculation.fields[name]) and not may_change

    def constants(self, found: Collection[str]) -> tuple[dict[str, str], list[str]]:
        """What holds for every ticket, given the fields that were found; and a note on what is left out.

        Raises NotThereError for a figure that is not in the example.
        """
        fields, others = self.calculation.fields, [name for name in self.texts if name not in found]
        constants = {name: self.texts[name] for name in others if self._holds_for_every_ticket(name)}
        left_out = [name for name in others if name not in constants]
        not_there = [name for name in left_out if name in self.sought]
        if not_there and not self.is_a_whole_form:
            what = f"{fields[not_there[0]].label} {quoted(self.texts[not_there[0]])}"
            remedy = "Give it as it is printed on the first ticket, or leave it out."
            raise NotThereError(not_there[0], f"{what} is not in the file. {remedy}", len(not_there))
        if self.texts.keys().isdisjoint(_PARTIES):  # so that an answer can be saved for the issuer
            constants["issuer"] = self.name
        labels = ", ".join(fields[name].label for name in left_out)
        return constants, [f"Not on the page, and so to be entered for each ticket: {labels}."] if left_out else []


def _is_left_as_it_was(field: Field, texts: Mapping[str, str]) -> bool:
    """Whether it has its default, or the choice that the other entries make by themselves."""
    others = {name: text for name, text in texts.items() if name != field.name}
    return texts[field.name] == (field.implied(others) if field.implied else field.default)


def lesson_of_a_form(
    name: str,
    calculation: Calculation,
    texts: Mapping[str, str],
    places: Mapping[str, Sequence[Place]],
    earlier: SavedLayout | None,
) -> Lesson:
    """Of entries that the user has confirmed. A choice that was left stays open to the issuer's saved method."""
    chosen = {each: text for each, text in texts.items() if not _is_left_as_it_was(calculation.fields[each], texts)}
    return Lesson(name, calculation, chosen, places, is_a_whole_form=True, earlier=earlier)


def never_checked(figures: Iterable[TaughtFigure]) -> list[str]:
    """A note on the labels that are passed over, but for those in small print."""
    unused = [each.anchor.words for each in figures if each.use == NOT_USED and not each.anchor.is_in_text]
    return [f"Not used, and so never checked: {'; '.join(unused[:_MOST_NAMED])}."] if unused else []


def is_the_liquid_taught(named: Mapping[str, str], constants: Mapping[str, str]) -> bool:
    """Whether a product's name gives a liquid, and none other than the user chose."""
    taught = {name: constants[name] for name in LIQUID_ENTRIES if constants.get(name, PETROLEUM) != PETROLEUM}
    return bool(named) and taught.items() <= named.items()


def can_be_sought(calculation: Calculation, name: str) -> bool:
    """Whether it is a figure or a name. The issuer's is the layout's own, and an answer is printed nowhere."""
    field = calculation.fields[name]
    is_a_name = field.on_form and not field.choices and name not in (*_NOT_OF_THE_TICKET, "issuer")
    return is_a_name or holds_figures(calculation, name)
