"""What is kept of one row, and what only its file shows to be missing from it."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.errors import quoted
from vcfcore.explaining.causes import NO_CAUSE, NOT_SEARCHED, SLIPS, Diagnosis, Question
from vcfcore.explaining.outcomes import Outcome, not_read
from vcfcore.reading.fields import field_of
from vcfcore.reading.tickets import Reading
from vcfcore.reports.building import summary_of
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import label_of
from vcfcore.worksheets.worksheet import Worksheet

# An empty cell of these changes the answer without an error.
_SILENT_ENTRIES = ("meter_factor", "sw", "pressure", "density_temperature")
_EXPLANATIONS_IN_A_MESSAGE = 2


class Result(NamedTuple):
    """`verdict` is "agrees", "differs", "error", or "" where none is given.

    The lines' values are one tab-separated text, which keeps half a million rows within memory.
    """

    verdict: str
    message: str
    ticket: str = ""
    lines: tuple[str, ...] = ()
    values: str = ""
    final: str = ""  # our answer, with its unit
    sign: int = 1
    weight: str = ""  # ours in air, with its unit
    difference: Decimal | None = None  # the ticket's volume less ours
    unit: str = ""
    percent: Decimal | None = None
    money: Decimal | None = None
    currency: str = ""
    causes: tuple[str, ...] = ()
    outcome: Outcome | None = None  # None for a row that is no ticket, or that is only calculated
    question: Question | None = None
    is_searched: bool = True

    @property
    def cause(self) -> str:
        """What a differing row is counted under."""
        if self.outcome is not Outcome.DIFFERS:
            return ""
        slips = [SLIPS[cause] for cause in self.causes if cause in SLIPS]
        return " and ".join(slips) or (NO_CAUSE if self.is_searched else NOT_SEARCHED)

    @property
    def is_printable(self) -> bool:
        """A sheet cannot know what the file shows to be missing, and might pass a row that was not checked."""
        return bool(self.lines) and self.outcome is not Outcome.UNCHECKED

    @property
    def needs_attention(self) -> bool:
        return self.outcome is not None and not self.outcome.is_pass

    def value_of(self, line: str) -> str:
        return self.values.split("\t")[self.lines.index(line)] if line in self.lines else ""


class EmptyCells:
    """Finds what a row lacks that the file's other rows have."""

    def __init__(self, reading: Reading) -> None:
        is_list = reading.table.is_list  # a printed ticket need not have what another has
        named = {field_of(use.field): label for label, use in reading.layout.uses.items() if is_list}
        self._weights = {name: header for name, header in named.items() if name.startswith(STATED) and "mass_" in name}
        self._silent = {name: header for name, header in named.items() if name in _SILENT_ENTRIES}
        self._states_results = not is_list or any(name.startswith(STATED) for name in named)

    def missing_from(self, sheet: Worksheet) -> str:
        """Why the row cannot be checked, or ""."""
        texts = sheet.entries.texts
        if unread := not_read(sheet):
            return unread
        if sheet.differences:
            empty = next((header for name, header in self._silent.items() if name not in texts), "")
            remedy = "Fill it, or undo any merged cells."
            return empty and f"The figures differ, but {quoted(empty)} is empty in this row. {remedy}"
        if self._states_results and not sheet.comparisons and not sheet.assumed:
            return "The ticket's result is not stated, so nothing was compared."
        empty = next((header for name, header in self._weights.items() if name not in texts), "")
        return empty and f"The weight in {quoted(empty)} is empty, so it was not compared."


def _sentences(sheet: Worksheet, found: Diagnosis) -> list[str]:
    summary = summary_of(sheet, found.outcome)
    others = [each.text for each in found.explanations[1:_EXPLANATIONS_IN_A_MESSAGE]]
    if found.outcome is Outcome.QUERY:
        return [found.reason]
    if found.outcome is Outcome.UNCHECKED:
        return [f"{found.outcome.words}. {found.reason}", summary]
    if found.outcome is Outcome.CONVENTION:
        return [f"{found.outcome.words}.", summary, found.reason]
    if found.explanations:
        return [summary, found.reason, *others]
    named = [f"{label_of(fault.line)}: {fault.text}" for fault in found.faults if fault.cause]
    return [summary, found.reason, *named, *found.possible_causes[:_EXPLANATIONS_IN_A_MESSAGE]]


def with_diagnosis(result: Result, sheet: Worksheet, found: Diagnosis, remark: str) -> Result:
    notices = (notice for notice in sheet.notices if notice not in found.reason)
    message = " ".join(filter(None, (remark, *_sentences(sheet, found), *notices)))
    causes = found.explanations[0].causes if found.explanations else ()
    return result._replace(message=message, causes=causes, outcome=found.outcome, question=found.question)
