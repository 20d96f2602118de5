"""The user's entries for one calculation, read on demand and refused in words that name the field."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.parsing import parse_quantity, trailing_unit
from vcfcore.quantities.units import Kind, Quantity, resized
from vcfcore.standards.values import to_step
from vcfcore.worksheets.fields import Field


@dataclass(frozen=True)
class Times:
    """In place of a forced figure: the line's own, multiplied."""

    factor: Decimal

    def applied_to(self, own: Decimal, reported: Decimal) -> Decimal:
        return own * self.factor


@dataclass(frozen=True)
class Plus:
    """In place of a forced figure: the line's own as it is reported, with this added."""

    step: Decimal

    def applied_to(self, own: Decimal, reported: Decimal) -> Decimal:
        return reported + self.step


@dataclass(frozen=True)
class Reciprocal:
    """In place of a forced factor: one over the line's own as it is reported. Later lines use it unrounded."""

    def applied_to(self, own: Decimal, reported: Decimal) -> Decimal:
        return 1 / reported


Forcing = Decimal | Times | Plus | Reciprocal
Forced = Mapping[str, Forcing]


class Proved(NamedTuple):
    """What a saved proving found. `compensated` is "yes", "no", or empty if it does not show that."""

    day: date
    factor: Decimal
    composite: Decimal
    has_failed: bool = False  # its runs did not repeat
    compensated: str = ""
    site: str = ""

    def is_of_site(self, site: str) -> bool:
        """False only if both name a site, and not the same one."""
        return not site or not self.site or site.casefold() == self.site.casefold()


class Context(NamedTuple):
    """What a calculation may need besides its entries."""

    find_tank: Callable[[str], Tank | None] = lambda name: None
    # The unit chosen beside each field, so that an empty one can be told its range in that unit.
    selected_units: Mapping[str, str] = MappingProxyType({})
    # Lines forced to someone else's figure, to follow that figure through the later lines.
    forced: Forced = MappingProxyType({})
    # How the entries were understood, where that was not evident.
    notices: tuple[str, ...] = ()
    # The proving in force for a meter's name and a ticket's date.
    find_proving: Callable[[str, str], Proved | None] = lambda meter, day: None
    # What is saved under a kind of record and a name: a meter's answers, or an issuer's answers and conventions.
    find_saved: Callable[[str, str], Mapping[str, str]] = lambda kind, name: {}
    # In a batch, an answer can be given for the tickets that name no meter or issuer too.
    has_answers_for_any: bool = False
    # The sign for money, where the price is typed with none.
    find_currency: Callable[[], str] = lambda: ""
    # Why something that was looked for could not be read, or "".
    find_trouble: Callable[[], str] = lambda: ""


class Entries:
    """`texts` holds only entries that are not empty, with each choice in its own spelling."""

    __slots__ = ("context", "decimal_mark", "fields", "texts")

    def __init__(self, fields: Mapping[str, Field], texts: Mapping[str, str], context: Context) -> None:
        self.fields = fields
        self.texts = texts
        self.context = context
        self.decimal_mark = texts.get("decimal", ".")

    def __contains__(self, name: str) -> bool:
        return name in self.texts

    def changed(self, changes: Mapping[str, str], forced: Forced | None = None) -> "Entries":
        """A copy with some entries replaced; an empty text removes one."""
        texts = {**self.texts, **changes}
        for name, text in changes.items():
            if not text:
                del texts[name]
        context = self.context._replace(forced={**self.context.forced, **forced}) if forced else self.context
        return Entries(self.fields, texts, context)

    def applicable(self) -> "Entries":
        """A copy without the entries that the others make pointless."""
        return self.changed({name: "" for name in self.texts if not self.fields[name].applies_to(self.texts)})

    def typed(self, number: Decimal, unit: str = "") -> str:
        """The text that this user would type for a quantity."""
        return f"{number:f} {unit}".replace(".", self.decimal_mark).rstrip()

    def error(self, name: str, complaint: str, better_calculation: str = "") -> InputError:
        message = f"{self.fields[name].label} {quoted(self.texts[name])} {complaint}"
        return InputError(name, message, better_calculation=better_calculation)

    def missing(self, name: str, remedy: str) -> InputError:
        return InputError(name, f"{self.fields[name].label} is needed. {remedy}", missing=True)

    def choice(self, name: str) -> str:
        """The choice made or its default, which may be empty."""
        return self.texts.get(name) or (self.fields[name].default if name in self.fields else "")

    def required_choice(self, name: str) -> str:
        if name not in self.texts:
            raise self.missing(name, f"Choose one of: {', '.join(self.fields[name].options)}.")
        return self.texts[name]

    def unit_of(self, name: str) -> str | None:
        """The unit that the user has in mind for a field, even if its number is wrong or absent."""
        if name not in self.texts:
            return self.context.selected_units.get(name)
        try:
            return parse_quantity(self.texts[name], self.fields[name].kind, self.decimal_mark, None).unit
        except ValueError:
            return trailing_unit(self.texts[name], self.fields[name].kind) or self.context.selected_units.get(name)

    def quantity(self, name: str, limits: Limits | None = None, default_unit: str | None = None) -> Quantity:
        """The entry as typed. The limits are only quoted here, in case it is empty or not a number."""
        try:
            text, field = self.texts[name], self.fields[name]
            kind = field.kind_of(text) if field.other_kind else field.kind
            return parse_quantity(text, kind, self.decimal_mark, default_unit)
        except (KeyError, ValueError) as problem:
            remedy = f"Type a figure from {limits.described(self.unit_of(name))}." if limits else ""
            if name not in self.texts:
                raise self.missing(name, remedy or self.fields[name].help) from None
            if not remedy and "not a number that" in str(problem):
                remedy = "Type a figure of 0 or more." if self.fields[name].kind is Kind.VOLUME else "Type a figure."
            raise self.error(name, f"{problem} {remedy}".rstrip()) from None

    def within(self, name: str, limits: Limits, step: float = 0.0, ties_to_even: bool = False) -> float:
        """The entry in the limits' unit, taken to the method's step first where there is one."""
        quantity = self.quantity(name, limits)
        value = limits.value_of(quantity)
        if step:
            value = to_step(value, step, ties_to_even)
        if not limits.holds(value):
            raise self.error(name, limits.refusal(quantity))
        return value

    def checked(self, name: str, limits: Limits) -> Quantity:
        """The entry as typed, once it is known to be within the limits."""
        self.within(name, limits)
        return self.quantity(name)

    def amount(self, name: str, default_unit: str | None = None) -> Quantity:
        """An entry that may be anything from zero up."""
        quantity = self.quantity(name, None, default_unit)
        if quantity.number < 0:
            raise self.error(name, "is negative. Type a figure of 0 or more, without the minus sign.")
        return quantity

    def amount_in(self, name: str, unit: str) -> Decimal:
        return resized(*self.amount(name), unit)
