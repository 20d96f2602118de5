"""What a calculation asks for. Forms, --help and the batch importer are all built from these declarations."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from vcfcore.errors import InputError, quoted
from vcfcore.quantities.parsing import trailing_unit
from vcfcore.quantities.units import UNITS, Kind

Texts = Mapping[str, str]
STATED = "stated_"  # before a line's name, it names the field for the ticket's own figure
UNCHOSEN = "Choose…"  # the empty choice of a list that has no default
YES_NO = {"no": "No", "yes": "Yes"}
YES_NO_OR_UNKNOWN = {"": "Not known", **YES_NO}
_YES_NO_WORDS = {"y": "yes", "true": "yes", "1": "yes", "n": "no", "false": "no", "0": "no"}


def squeezed(text: str) -> str:
    """Text reduced to what matters when two names are compared."""
    return re.sub(r"[\W_]+", "", text.lower().replace("³", "3"))


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    label: str
    kind: Kind
    help: str
    group: str = ""
    # value: label. A value of "" stands for leaving the field empty.
    choices: Mapping[str, str] | None = None
    default: str = ""
    rare: bool = False
    # False where the other entries make this one pointless.
    applies: Callable[[Texts], bool] | None = None
    # For a choice that only steers the form: its value when a script left it out.
    implied: Callable[[Texts], str] | None = None
    # Entries that the form offers, as text: label.
    suggestions: Callable[[Texts], Mapping[str, str]] | None = None
    on_form: bool = True
    usual_unit: str = ""  # that the form offers in US units, where it is not its kind's first
    # Words that are no choice here but belong to another calculation: word, and its name and the advice.
    leads: Mapping[str, tuple[str, str]] | None = None
    other_kind: Kind | None = None  # that the entry may be as well, as a meter's reading may be a weight
    former_labels: Mapping[str, str] | None = None  # of choices, as label: value. Scripts may still give them

    @property
    def units(self) -> tuple[str, ...]:
        return UNITS.get(self.kind, ()) + (UNITS[self.other_kind] if self.other_kind else ())

    @property
    def holds_a_figure(self) -> bool:
        """A name does not, whatever it looks like. A stated figure is declared as text, for its unit may be any."""
        return self.kind not in (Kind.TEXT, Kind.CHOICE) or self.name.startswith(STATED)

    @property
    def blank(self) -> str:
        """Its text on an empty form."""
        return self.implied({}) if self.implied else self.default

    def kind_of(self, text: str) -> Kind:
        """The kind of quantity that the text's unit makes it."""
        if not self.other_kind or trailing_unit(text, self.kind):
            return self.kind
        last_word = text.rpartition(" ")[2]  # which is still the unit where the figure is mistyped
        if trailing_unit(text, self.other_kind) or trailing_unit(last_word, self.other_kind):
            return self.other_kind
        return self.kind

    def applies_to(self, texts: Texts) -> bool:
        return self.applies is None or self.applies(texts)

    @cached_property
    def options(self) -> list[str]:
        return [value for value in self.choices or () if value]

    @cached_property
    def _spellings(self) -> dict[str, str]:
        labelled = (self.choices or {}).items()
        labels = {squeezed(text): value for value, label in labelled for text in (label.partition("(")[0], label)}
        words = _YES_NO_WORDS if self.options == list(YES_NO) else {}
        former = {squeezed(label): value for label, value in (self.former_labels or {}).items()}
        return words | former | labels | {squeezed(value): value for value in self.options}

    def choose(self, text: str) -> str:
        """The choice that the text names, by its value or its label, in any letter case."""
        if self.choices and text in self.choices:
            return text
        word = squeezed(text)
        value = self._spellings.get(word)
        if value is None and len(word) > 3:
            value = self._spellings.get(word + "s", self._spellings.get(word.replace("deg", "")))
        if value is None:
            for other, (calculation, advice) in (self.leads or {}).items():
                if squeezed(other) in word:
                    raise InputError(self.name, f"{self.label} {quoted(text)} {advice}", False, calculation)
            allowed = " ".join(self.options) if self.name == "decimal" else ", ".join(self.options)
            raise InputError(self.name, f"{self.label} {quoted(text)} is not known. Choose one of: {allowed}.")
        return value


def is_set(name: str, *values: str) -> Callable[[Texts], bool]:
    """An `applies` rule: the named choice has one of these values, where "" is none."""
    return lambda texts: texts.get(name, "") in values


def both(first: Callable[[Texts], bool] | None, second: Callable[[Texts], bool]) -> Callable[[Texts], bool]:
    return second if first is None else lambda texts: second(texts) and first(texts)
