"""Whether a printed figure is the one that the user gave, and which of several that are is meant."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol, TypeVar

from vcfcore.calculations.calculation import Calculation
from vcfcore.errors import InputError, quoted
from vcfcore.quantities.figures import places_of, split_number
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import KIND_OF, Kind, Quantity, unit_named
from vcfcore.reading.cells import CellReader
from vcfcore.reading.fields import FRACTION, RUN, TENTHS, field_of, holds_figures, is_stated, kind_of, units_for
from vcfcore.reading.labels import proving_field, read_label
from vcfcore.reading.layout import Use
from vcfcore.reading.layouts.saved import key_of
from vcfcore.worksheets.lines import CLOSING, OF_A_RUN

UNKNOWN_LABEL = 100  # ranks of a label, after those of its meanings
_OTHER_LABEL = 200
_LEAST_DIGITS_OF_A_REPEAT = 4  # two shorter figures may be the same by chance
_KGM3_PER_UNIT = {"kg/m3": 1, "kg/L": 1000, "g/mL": 1000}


class Labelled(Protocol):
    """A value in the example, with the words that may be its label."""

    @property
    def text(self) -> str: ...

    @property
    def labels(self) -> Sequence[str]: ...


Found = TypeVar("Found", bound=Labelled)


def target_of(name: str) -> str:
    """
    >>> target_of("stated_run1_factor")
    'stated_run_factor'
    """
    return OF_A_RUN.sub(rf"{RUN}\2", name)


def rank_of_label(text: str, name: str) -> int:
    """How plainly the vocabulary takes this label for the field. The lowest is the plainest."""
    target, label = target_of(name), read_label(text)
    if proving_field(text, is_of_runs=RUN in target) == target:
        return 0
    for rank, meaning in enumerate(label.meanings):
        fields = {field_of(each) for each in meaning}
        if name in fields or (not label.side and name.replace(CLOSING, "") in fields):
            return 2 * rank + label.is_doubtful
    is_known = (bool(label.meanings) or label.is_something_else) and not label.is_doubtful
    return _OTHER_LABEL if is_known else UNKNOWN_LABEL


def best_of(found: Sequence[Found], rank: Callable[[Found], float]) -> list[Found]:
    """Those of the lowest rank."""
    ranks = [rank(each) for each in found]
    return [each for each, own in zip(found, ranks, strict=True) if own == min(ranks)]


@dataclass(frozen=True, eq=False)
class Wanted:
    """One of the first ticket's values. A name has no quantity."""

    calculation: Calculation
    name: str
    text: str
    kind: Kind
    quantity: Quantity | None

    @classmethod
    def of(cls, calculation: Calculation, name: str, text: str, mark: str = ".") -> "Wanted":
        """Raises InputError if a figure is none."""
        field = calculation.fields[name]
        kind = field.kind_of(text) if field.other_kind else kind_of(calculation, name)
        if not holds_figures(calculation, name):
            return cls(calculation, name, text, kind, None)
        try:
            return cls(calculation, name, text, kind, _quantity(text, kind, mark))
        except ValueError as error:
            raise InputError(name, f"{field.label} {quoted(text)} {error}") from None

    @property
    def words(self) -> str:
        return f"{self.calculation.fields[self.name].label} {quoted(self.text)}"

    @property
    def is_long(self) -> bool:
        """Whether the same figure elsewhere is the same thing, said again."""
        digits = self.quantity.number.normalize().as_tuple().digits if self.quantity else ()
        return len(digits) >= _LEAST_DIGITS_OF_A_REPEAT

    def is_read_from(self, text: str, unit: str, mark: str) -> bool:
        """Whether the text gives this value, where its label's unit is taken to be `unit`."""
        assert self.quantity
        with suppress(ValueError):
            entry = CellReader("", Use(self.name, unit), self.kind, (), mark, "").read(text)
            return _is_the_same(_quantity(entry, self.kind, mark), self.quantity)
        return False

    def use_for(self, text: str, labels: Callable[[], Sequence[str]], mark: str) -> Use | None:
        """As what the text gives this value, if it does. S&W may be in tenths or a fraction under its own name."""
        assert self.quantity
        if self.is_read_from(text, self.quantity.unit, mark):
            return Use(target_of(self.name), self.quantity.unit or self._unit_in(labels()))
        for unit in (FRACTION, TENTHS) if self.kind is Kind.PERCENT else ():
            if self.is_read_from(text, unit, mark) and self.rank_of(labels()) < UNKNOWN_LABEL:
                return Use(target_of(self.name), unit)
        return None

    def _unit_in(self, labels: Sequence[str]) -> str:
        """For an entry that was given without one. A stated figure is in its line's unit."""
        units = (read_label(label).unit for label in labels if not is_stated(self.name))
        return next((unit for unit in units if unit in units_for(self.calculation, self.name)), "")

    def rank_of(self, labels: Sequence[str]) -> int:
        ranks = [rank_of_label(label, self.name) for label in labels]
        is_named = any(rank < UNKNOWN_LABEL for rank in ranks)
        return min(ranks) if is_named else next(iter(ranks), UNKNOWN_LABEL)

    def _rank_of_unit(self, found: Labelled) -> int:
        """First where its unit is printed with it, and last where another kind of unit is."""
        parts = split_number(found.text)
        units = [
            unit_named(parts[1]) if parts and parts[1] else "",
            *(read_label(each).unit for each in found.labels[:1]),
        ]
        unit = next(filter(None, units), "")
        if not unit:
            return 1
        return 0 if KIND_OF[unit] is self.kind else 2

    def _has_other_places(self, found: Labelled, mark: str) -> bool:
        parts = split_number(found.text, mark)
        return bool(self.quantity and parts and places_of(parts[0]) != places_of(self.quantity.number))

    def by_their_labels(self, found: Sequence[Found], mark: str, label_meant: str = "") -> list[Found]:
        """Those that the labels speak for most. Raises InputError if the label that the user named is at none."""
        if label_meant:
            for fits in (str.__eq__, str.__contains__):
                if named := [
                    each for each in found if any(fits(key_of(own), key_of(label_meant)) for own in each.labels)
                ]:
                    return named
            raise InputError(self.name, f"{self.words} does not stand at {quoted(label_meant)}, but {_where(found)}.")
        if is_stated(self.name):  # it is compared at its places, so they are given as they are printed
            found = best_of(found, lambda each: self._has_other_places(each, mark))
        found = best_of(found, lambda each: self.rank_of(each.labels))
        found = best_of(found, self._rank_of_unit) if self.quantity else found
        return best_of(found, lambda each: self._has_other_places(each, mark))

    def question(self, found: Sequence[Labelled], is_in_the_window: bool) -> InputError:
        label = next(iter(found[0].labels), "LABEL")
        remedy = (
            "Click the one that is meant."
            if is_in_the_window
            else f'Say which is meant, as in --at "{self.name}={label}".'
        )
        return InputError(self.name, f"{self.words} stands in {len(found)} places: {_where(found)}. {remedy}")


def _where(found: Sequence[Labelled]) -> str:
    return " and ".join(dict.fromkeys(f"at {quoted(each.labels[0])}" if each.labels else "by itself" for each in found))


def _quantity(text: str, kind: Kind, mark: str) -> Quantity:
    """A plain number may come with a sign such as %."""
    parts = split_number(text, mark) if kind is Kind.NUMBER else None
    return Quantity(parts[0], "") if parts and parts[1] in ("", "%") else parse_quantity(text, kind, mark, "")


def _is_the_same(read: Quantity, wanted: Quantity) -> bool:
    if read.unit in _KGM3_PER_UNIT and wanted.unit in _KGM3_PER_UNIT:
        return read.number * _KGM3_PER_UNIT[read.unit] == wanted.number * _KGM3_PER_UNIT[wanted.unit]
    return read.number == wanted.number and wanted.unit in ("", read.unit)
