"""What is kept of one row, and the rule for when it may be said to agree."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.batch.meanings import field_of
from vcfcore.batch.plan import Plan
from vcfcore.batch.sources import is_read_from_tickets
from vcfcore.errors import quoted
from vcfcore.explaining.causes import SLIPS, Diagnosis
from vcfcore.reports.building import summary_of
from vcfcore.reports.report import NOTHING_FITS
from vcfcore.worksheets.comparison import STATED
from vcfcore.worksheets.lines import Sort, label_of, name_in_prose, sort_of
from vcfcore.worksheets.worksheet import Worksheet

NO_CAUSE, NOT_SEARCHED = "no cause found", "cause not yet looked for"
_HELD_BACK = "No verdict: "
# An empty cell of these changes the answer without an error.
_SILENT_ENTRIES = ("meter_factor", "sw", "pressure", "density_temperature")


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
    causes: tuple[str, ...] = ()
    is_right: bool = False  # although it differs: under the issuer's conventions
    is_searched: bool = True

    @property
    def outcome(self) -> str:
        return "convention" if self.is_right else self.verdict

    @property
    def cause(self) -> str:
        """What a differing row is counted under."""
        if self.verdict != "differs" or self.is_right:
            return ""
        slips = [SLIPS[cause] for cause in self.causes if cause in SLIPS]
        return " and ".join(slips) or (NO_CAUSE if self.is_searched else NOT_SEARCHED)

    @property
    def is_printable(self) -> bool:
        """A sheet would give the verdict that was held back here."""
        return bool(self.lines) and _HELD_BACK not in self.message

    def value_of(self, line: str) -> str:
        return self.values.split("\t")[self.lines.index(line)] if line in self.lines else ""


class Judge:
    """Holds a verdict back where it would claim more than was checked."""

    def __init__(self, plan: Plan) -> None:
        columns = [] if is_read_from_tickets(plan.book) else plan.used  # a ticket need not have what another has
        named = {field_of(column.target): column.header for column in columns}
        self._sold = {name: header for name, header in named.items() if name.startswith(STATED) and "mass_" in name}
        self._silent = {name: header for name, header in named.items() if name in _SILENT_ENTRIES}

    def objection(self, sheet: Worksheet, verdict: str) -> str:
        texts = sheet.entries.texts
        if verdict == "differs":
            empty = next((header for name, header in self._silent.items() if name not in texts), "")
            remedy = "Fill it, or undo any merged cells."
            return empty and f"{_HELD_BACK}the figures differ, but {quoted(empty)} is empty in this row. {remedy}"
        if verdict != "agrees":
            return ""
        for name, header in self._sold.items():
            if name not in texts:
                return f"{_HELD_BACK}the weight in {quoted(header)} is empty, so it was not compared."
        final = sheet[sheet.basis.headline[-1]]
        if STATED + final.name in texts or sort_of(final.name) is not Sort.VOLUME or self._sold:
            return ""
        if any(
            found.line.value == final.value and found.line.name in sheet.basis.headline for found in sheet.comparisons
        ):
            return ""
        agreeing = ", ".join(name_in_prose(found.line.name) for found in sheet.comparisons)
        return (
            f"{_HELD_BACK}what is stated agrees ({agreeing}), but the final volume, {name_in_prose(final.name)}, "
            "is not stated."
        )


def with_diagnosis(result: Result, sheet: Worksheet, found: Diagnosis | None, remark: str) -> Result:
    """`found` is None while the search for a cause is put off."""
    is_right = bool(found and found.outcome == "convention")
    if found is None:
        said = ["Its cause has not been looked for: open the row, or check the ticket by itself."]
    elif found.explanations:
        said = [each.text for each in found.explanations[:2]]
    else:
        said = [
            NOTHING_FITS,
            *(f"{label_of(fault.line)}: {fault.text}" for fault in found.faults if fault.cause),
            *found.possible_causes[:2],
        ]
    start = ["Right under the issuer's conventions."] if is_right else []
    message = " ".join(filter(None, (remark, *start, summary_of(sheet, is_right), *said, *sheet.notices)))
    causes = found.explanations[0].causes if found and found.explanations else ()
    return result._replace(message=message, causes=causes, is_right=is_right, is_searched=found is not None)
