"""What one figure may be: an entry, a stated line, or no part of the ticket."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vcfcore.quantities.units import KIND_OF
from vcfcore.reading.fields import AT_BASE, BOTH_TEMPERATURES, GAUGE_PARTS, GAUGES, OBSERVED, field_of
from vcfcore.reading.layout import Use
from vcfcore.reading.proposing.context import SeenFigure
from vcfcore.reading.proposing.units import SYSTEM_OF

SAMPLE_TEMPERATURES = ("density_temperature", BOTH_TEMPERATURES)
_SOURCE_OF = {"opening": "readings", "closing": "readings", "volume": "volume", "pulses": "pulses", "weight": "weight"}

Terms = Mapping[Hashable, object]


class Option(NamedTuple):
    """One way of using a figure as an entry.

    Two options go together only if they agree on every term that both have: which figure fills a field, which unit
    the bare volumes are in, and so on. A guess rests on the figure's size alone, and the arithmetic must bear it out.
    """

    use: Use
    terms: Terms
    is_guess: bool = False

    def agrees_with(self, terms: Terms) -> bool:
        return all(terms.get(term, value) == value for term, value in self.terms.items())


def _terms(seen: SeenFigure, use: Use, is_unit_open: bool) -> Terms:
    name, column = use.field, seen.figure.column
    terms: dict[Hashable, object] = {name if name in GAUGE_PARTS else field_of(name): column}
    if name == BOTH_TEMPERATURES:
        terms["density_temperature"] = column
    if name in (*SAMPLE_TEMPERATURES, OBSERVED, AT_BASE):
        terms["has a sample"] = name != AT_BASE
    if name in _SOURCE_OF:
        terms["source of the volume"] = _SOURCE_OF[name]
    if seen.part == "fraction":
        terms["parts of an inch"] = name.rpartition("_")[2]
    if is_unit_open and use.unit in KIND_OF:
        terms[KIND_OF[use.unit]] = use.unit
    if len(seen.label.units) > 1 and use.unit in SYSTEM_OF:
        terms["system of units"] = SYSTEM_OF[use.unit]
    return terms


@dataclass(eq=False)
class Candidate:
    seen: SeenFigure
    entries: list[Option] = field(default_factory=list)
    lines: list[Use] = field(default_factory=list)  # that its label names
    witnessed: list[Use] = field(default_factory=list)  # the lines that it may be found to be, if its label is unclear
    for_the_user: list[Use] = field(default_factory=list)  # meanings that the arithmetic is not allowed to choose
    need_not_be_an_entry: bool = False
    gives_way: bool = False  # if it is not used, it is plainly something else
    is_chosen: bool = False  # by the user

    @property
    def label(self) -> str:
        return self.seen.figure.label

    @property
    def is_clear(self) -> bool:
        return self.is_chosen or (bool(self.seen.label.meanings) and not self.seen.label.is_doubtful)

    @property
    def is_someone_elses(self) -> bool:
        """An estimate, or a hauler's figure. The ticket's own comes before it."""
        return not self.is_chosen and not self.seen.label.ideas.isdisjoint({"party", "estimated"})

    @property
    def rank(self) -> tuple[bool, ...]:
        """Of two figures for one field, the higher has it."""
        label = self.seen.label
        return (
            self.is_chosen,
            label.is_own_name,
            not self.is_someone_elses,
            self.is_clear,
            not self.seen.figure.is_shared,
            not self.need_not_be_an_entry,
            not self.lines,
            label.name in GAUGES and "corrected" in label.ideas,
        )

    @property
    def named(self) -> list[Option]:
        """The entries that its label names."""
        return [option for option in self.entries if not option.is_guess]

    def may_be(self, *targets: str) -> bool:
        return any(option.use.field in targets for option in self.named)

    def must_be(self, *targets: str) -> bool:
        if self.need_not_be_an_entry or not self.is_clear or self.is_someone_elses:
            return False
        return bool(self.named) and all(option.use.field in targets for option in self.named)

    def offer(self, uses: Sequence[Use], is_guess: bool = False) -> None:
        """Adds entries that differ only in their unit."""
        self.entries += [Option(use, _terms(self.seen, use, len(uses) > 1), is_guess) for use in uses]

    def strike(self, *targets: str) -> None:
        if not self.is_chosen:
            self.entries = [option for option in self.entries if option.use.field not in targets]
