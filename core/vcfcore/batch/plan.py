"""A file as it is about to be checked: its tables with their layouts, and what is still open about them."""

from bisect import bisect_right
from collections import Counter
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from vcfcore.batch.listing import Listing
from vcfcore.calculations.calculation import Calculation
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError, quoted
from vcfcore.files import Progress, no_progress
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import IGNORE, holds_figures
from vcfcore.reading.layout import Choices, Use
from vcfcore.reading.proposing.questions import Question
from vcfcore.reading.sources import Source
from vcfcore.reading.taught.alike import UnknownForm, unknown_forms
from vcfcore.reading.tickets import Reading, readings_of
from vcfcore.worksheets.fields import squeezed

NO_COLUMNS = "columns"  # in place of a missing field, where no figure at all was recognised
_OF_THE_LIQUID = ("commodity", "product", "method")
_PREVIEWED_ROWS = 10
_MOST_NAMED = 40


class PlannedFigure(NamedTuple):
    """One label of the file, as the user is shown it. It has no use while it is unread."""

    label: str
    calculation: Calculation
    use: Use | None
    question: Question | None
    preview: list[str]


class Plan:
    def __init__(self, source: Source, choices: Choices, find_tank: FindTank, progress: Progress = no_progress) -> None:
        self.source, self.choices = source, choices
        self._refuse_unknown_labels()
        self.readings = readings_of(source, choices, find_tank, progress)
        self._starts = list(accumulate((reading.count for reading in self.readings), initial=0))
        self.count = self._starts[-1]
        self._readable = [reading for reading in self.readings if not reading.table.problem]
        self._proposals = list(dict.fromkeys(reading.proposal for reading in self._readable))
        kinds = Counter(reading.layout.calculation for reading in self._readable)
        self.calculation = CALCULATIONS[kinds.most_common(1)[0][0]]  # that of most of its tables
        self.decimal_mark = self._readable[0].layout.decimal_mark if source.is_list else "."

    def _refuse_unknown_labels(self) -> None:
        labels = list(dict.fromkeys(figure.label for table in self.source.tables for figure in table.figures))
        known = set(map(squeezed, labels)) if self.choices.targets else set()
        for label in self.choices.targets:
            if squeezed(label) not in known:
                raise InputError("map", f"The file has no column {quoted(label)}. It has: {', '.join(labels[:60])}.")

    def locate(self, index: int) -> tuple[Reading, int]:
        """The reading that has a ticket, and the ticket's row in it."""
        at = bisect_right(self._starts, index) - 1
        return self.readings[at], index - self._starts[at]

    def place_of(self, index: int) -> str:
        """A list's row as a spreadsheet shows it. Printed tickets are counted."""
        reading, row = self.locate(index)
        table = reading.table
        if not table.is_list:
            return str(index + 1)
        is_one_of_several = self._readable[0].table.sheet != self._readable[-1].table.sheet
        return f"{table.numbers[row]} of {table.sheet}" if is_one_of_several else str(table.numbers[row])

    @cached_property
    def listing(self) -> Listing:
        return Listing(self.readings)

    def holds_figures(self, field: str) -> bool:
        return any(holds_figures(CALCULATIONS[each.layout.calculation], field) for each in self._proposals)

    @cached_property
    def figures(self) -> list[PlannedFigure]:
        found: dict[str, PlannedFigure] = {}
        for reading in self._readable:
            asked = {question.label: question for question in reading.proposal.questions}
            calculation, rows = CALCULATIONS[reading.layout.calculation], reading.table.rows[:_PREVIEWED_ROWS]
            for figure in reading.table.figures:
                label = figure.label
                if label not in found or (label in asked and not found[label].question):
                    preview = [figure.value_in(row) for row in rows]
                    found[label] = PlannedFigure(
                        label, calculation, reading.layout.uses.get(label), asked.get(label), preview
                    )
        return list(found.values())

    @property
    def is_taught(self) -> bool:
        """Whether saved layouts leave nothing to ask first. A printed form that none knows can be taught later."""
        if self.missing:
            return False
        if self.source.is_list:
            return all(each.match and each.is_confirmed for each in self._proposals)
        return any(each.match for each in self._proposals)

    @cached_property
    def unknown_forms(self) -> list[UnknownForm]:
        return unknown_forms(self.source.tables)

    def _notes_on_layouts(self) -> list[str]:
        counts, cautions = Counter[str](), []
        for reading in self._readable:
            if match := reading.proposal.match:
                counts[match.name] += reading.count
                cautions.append(match.caution)
        read_by = [f"Read by the layout “{name}”: {count} ticket{'s' * (count > 1)}." for name, count in counts.items()]
        return [*filter(None, cautions), *read_by]

    @cached_property
    def notes(self) -> list[str]:
        notes = [
            *self._notes_on_layouts(),
            *self.source.notes,
            *(note for each in self._proposals for note in each.notes),
        ]
        unused = [figure.label for figure in self.figures if figure.use and figure.use.field == IGNORE]
        if not self.source.is_list:
            notes.insert(0, "The figures were read from the tickets' own text. Open a row to see them in their form.")
        elif unused:
            more = f" and {len(unused) - _MOST_NAMED} more" if len(unused) > _MOST_NAMED else ""
            notes.append(f"Columns not used: {', '.join(unused[:_MOST_NAMED])}{more}.")
        return list(dict.fromkeys(notes))

    @cached_property
    def missing(self) -> list[str]:
        """What must be given before anything is checked. A printed ticket says for itself what else it lacks."""
        if not self.source.is_list:
            return ["commodity"] if all("commodity" in each.missing for each in self._proposals) else []
        if not any(figure.question or (figure.use and self.holds_figures(figure.use.field)) for figure in self.figures):
            return [NO_COLUMNS]
        missing = list(dict.fromkeys(name for each in self._proposals for name in each.missing))
        return [name for name in missing if name in _OF_THE_LIQUID] or missing

    @property
    def questions(self) -> list[Question]:
        """Those that a list must have answered first. Until its liquid is known, the figures can settle none."""
        if not self.source.is_list or not set(self.missing).isdisjoint(_OF_THE_LIQUID):
            return []
        return [figure.question for figure in self.figures if figure.question]

    @property
    def decimal_question(self) -> str:
        asked = (each.decimal_question for each in self._proposals if self.source.is_list)
        return next(filter(None, asked), "")
