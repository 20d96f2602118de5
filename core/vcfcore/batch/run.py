"""Works every row of a plan, and finds the causes.

A full search costs as much as hundreds of rows. So what one row has shown is tried on the others first, and in a long
file the searches that find nothing are limited.
"""

import random
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import islice

from vcfcore.batch.plan import Plan
from vcfcore.batch.results import Judge, Result, with_diagnosis
from vcfcore.batch.rows import Read, RowReader
from vcfcore.batch.sharing import in_chunks
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.causes import Diagnosis, Hypothesis
from vcfcore.explaining.diagnosis import diagnose, diagnose_like
from vcfcore.files import Progress
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import shown
from vcfcore.quantities.units import Quantity
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet

_SURVEYED_ROWS, _SURVEY_SEARCHES, _TRIED_ON = 40, 3, 12
_LONG_FILE, _FRUITLESS_IN_A_SHORT_FILE, _FRUITLESS_IN_A_LONG_FILE, _ROWS_FOR_ANOTHER = 1000, 150, 12, 4000


class Batch:
    """`conventions` is the way of working that gives most of the file's tickets, if that is not ours."""

    def __init__(self, plan: Plan, find_tank: Callable[[str], Tank | None]) -> None:
        self.plan, self.results = plan, list[Result]()
        self._context = Context(cache(find_tank))
        self._reader, self._judge = RowReader(plan, self._context.find_tank), Judge(plan)
        self._line_sets: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._known: list[Hypothesis] = []
        self.conventions: Hypothesis | None = None
        self._id = plan.column_for("ticket", "tank", "equipment") or plan.columns[0]

    def read(self, index: int) -> Read:
        return self._reader.read(self.plan.layout.rows[index])

    def _worked(self, read: Read) -> Worksheet:
        if read.calculation:
            return CALCULATIONS[read.calculation].calculate(read.texts, self._context)
        return self.plan.calculation.run(Entries(self.plan.calculation.fields, read.texts, self._context))

    def sheet(self, index: int) -> Worksheet:
        return self._worked(self.read(index))

    def _result(self, index: int, find: Callable[[Worksheet], Diagnosis | None] | None = None) -> Result:
        layout = self.plan.layout
        row = layout.rows[index]
        ticket = self._id.cell_of(row)
        try:
            texts, remark, sign, _ = read = self._reader.read(row)
            if not texts:
                return Result("", remark, ticket)
            sheet = self._worked(read)
        except (InputError, FileError) as error:
            other = (
                " It stands under other headers than the first table's."
                if layout.section_of(index).has_other_headers
                else ""
            )
            return Result("error", f"Row {layout.place_of(index)}: {error}{other}", ticket)
        verdict, by_name = sheet.verdict or "", sheet.lines
        if objection := self._judge.objection(sheet, verdict):
            verdict, remark = "", f"{remark} {objection}".lstrip()
        lines, final = tuple(by_name), by_name[sheet.basis.headline[-1]]
        weight = by_name.get("transferred_mass_air") or by_name.get("mass_air")
        values = "\t".join([shown(line.value) for line in by_name.values()])
        message = " ".join((remark, *sheet.notices) if remark else sheet.notices)
        known = (
            verdict,
            message,
            ticket,
            self._line_sets.setdefault(lines, lines),
            values,
            f"{shown(final.value)} {final.unit}",
            sign,
            f"{weight.value} {weight.unit}" if weight else "",
        )
        paid = paid_on(sheet) if verdict == "differs" or "tolerance" in texts else None
        if not verdict or not paid or not paid.stated or not paid.difference:
            result = Result(*known)
        else:
            difference = Quantity(sign * paid.difference, paid.stated.unit)
            result = Result(*known, *difference, paid.percent, money_of(sheet, difference))
        if verdict != "differs":
            return result
        return with_diagnosis(
            result, sheet, find(sheet) if find else diagnose_like(sheet, self._known) if self._known else None, remark
        )

    def search(self, index: int) -> Hypothesis | None:
        """The full search for one row. Returns what it found, if that could hold for other rows too."""
        found: list[Diagnosis] = []

        def find(sheet: Worksheet) -> Diagnosis:
            found.append(diagnose(sheet))
            return found[0]

        self.results[index] = self._result(index, find)
        return _reusable(found[0]) if found else None

    def _survey(self) -> None:
        """Finds, on a few rows, the conventions and the slips that run through the file."""
        count, sheets = len(self.plan.layout.rows), []
        # Not at even steps, which could fall in with a pattern of the file's, such as one lease in fifty rows.
        for index in sorted(random.Random(0).sample(range(count), min(count, _SURVEYED_ROWS))):
            with suppress(InputError, FileError):
                sheets.append(self.sheet(index))
        sheets = [sheet for sheet in sheets if sheet.verdict]
        left = [sheet for sheet in sheets if sheet.verdict == "differs"]
        agreeing, best, failures = len(sheets) - len(left), 1, 0
        while len(left) > 1 and failures < _SURVEY_SEARCHES:
            found = diagnose(left.pop(0))
            failures += 1
            if not (hypothesis := _reusable(found)):
                continue
            hypotheses = [hypothesis] if hypothesis.faults else _variants(found, self.conventions)
            hits, hypothesis = max(
                (
                    (sum(diagnose_like(sheet, [each]) is not None for sheet in (left if each.faults else sheets)), each)
                    for each in hypotheses
                ),
                key=lambda each: each[0],
            )
            if not hypothesis.faults and hits > max(best, agreeing):
                self.conventions, best = hypothesis, hits
            if (hypothesis.faults and hits) or hypothesis is self.conventions:
                self._known = sorted([hypothesis, *self._known], key=lambda each: bool(each.faults))
                left = [sheet for sheet in left if not diagnose_like(sheet, [hypothesis])]
                failures -= 1

    def run(self, progress: Progress) -> None:
        total, results = len(self.plan.layout.rows), list[Result]()
        self._survey()
        for chunk in in_chunks(self._result, total):
            results += chunk
            progress(len(results), total)
        self.results = results
        waiting = deque(index for index, result in enumerate(results) if not result.is_searched)
        budget: float = (
            _FRUITLESS_IN_A_SHORT_FILE if total < _LONG_FILE else _FRUITLESS_IN_A_LONG_FILE + total // _ROWS_FOR_ANOTHER
        )
        count = len(waiting)
        while waiting and budget > 0:
            progress(count - len(waiting), count)
            index = waiting.popleft()
            hypothesis = self.search(index)
            budget -= 0.2 if results[index].causes else 1
            if hypothesis and len(waiting) > _TRIED_ON:
                waiting = self._try_on(hypothesis, waiting, progress)

    def _try_on(self, hypothesis: Hypothesis, waiting: deque[int], progress: Progress) -> deque[int]:
        """Returns the rows that are still waiting. A way that fits none of the first few is not tried further."""
        left = deque[int]()
        for tried, index in enumerate(waiting):
            if tried == _TRIED_ON and len(left) >= tried - 1:
                return deque((*left, *islice(waiting, tried, None)))
            progress(tried, len(waiting))
            self.results[index] = self._result(index, lambda sheet: diagnose_like(sheet, [hypothesis]))
            if not self.results[index].is_searched:
                left.append(index)
        return left


def _reusable(found: Diagnosis) -> Hypothesis | None:
    hypothesis = found.hypothesis
    is_general = all(fault.cause != "typo" and not fault.remainder for fault in hypothesis.faults)
    return (
        hypothesis
        if found.explanations and is_general and not any(assumption.forced for assumption in hypothesis.conventions)
        else None
    )


def _variants(found: Diagnosis, known: Hypothesis | None) -> list[Hypothesis]:
    """One row seldom shows all of a file's conventions, so each set that fits it is also joined to those known."""
    hypotheses = list(found.clearing or [found.hypothesis])
    if known:
        kept = known.conventions
        hypotheses += [
            Hypothesis(
                (
                    *(each for each in kept if not each.changes.keys() & hypothesis.adoptable.keys()),
                    *hypothesis.conventions,
                )
            )
            for hypothesis in hypotheses
        ]
    return hypotheses
