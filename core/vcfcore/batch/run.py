"""Works every row of a plan, and sums up."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

from vcfcore.batch.plan import Plan
from vcfcore.batch.rows import RowReader
from vcfcore.batch.sharing import in_chunks
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.search import explanations_of
from vcfcore.explaining.trials import CAUSES
from vcfcore.files import Progress, written_whole
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import shown
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import signed, summary_of
from vcfcore.reports.report import NOTHING_FITS
from vcfcore.spreadsheets.numbers import CellNumber
from vcfcore.spreadsheets.writing import write_csv, write_xlsx
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.settlement import money_of, paid_on
from vcfcore.worksheets.worksheet import Worksheet

UNEXPLAINED = "no cause found"
_PROGRESS_EVERY = 128


class Result(NamedTuple):
    """The lines' values are one tab-separated text, which keeps half a million rows within memory."""

    verdict: str
    message: str
    ticket: str = ""
    lines: tuple[str, ...] = ()
    values: str = ""
    final: str = ""
    cause: str = ""
    difference: Decimal | None = None  # the ticket's volume less ours
    unit: str = ""
    percent: Decimal | None = None
    money: Decimal | None = None


def _tickets(count: int) -> str:
    return f"{count} ticket{'s' * (count != 1)}"


class Batch:
    def __init__(self, plan: Plan, find_tank: Callable[[str], Tank | None]) -> None:
        self.plan, self.results = plan, list[Result]()
        self._reader, self._context = RowReader(plan), Context(cache(find_tank))
        self._line_sets: dict[tuple[str, ...], tuple[str, ...]] = {}

    def texts(self, index: int) -> dict[str, str]:
        return self._reader.texts(self.plan.layout.rows[index])

    def sheet(self, index: int) -> Worksheet:
        calculation = self.plan.calculation
        return calculation.run(Entries(calculation.fields, self.texts(index), self._context))

    def _result(self, index: int) -> Result:
        try:
            sheet = self.sheet(index)
        except (InputError, FileError) as error:
            row, numbered = (
                self.plan.layout.rows[index],
                (each.index for each in self.plan.used if each.target == "ticket"),
            )
            ticket = next((row[at] for at in numbered if at < len(row)), "")
            return Result("error", f"Row {self.plan.layout.numbers[index]}: {error}", ticket)
        verdict, said, cause = sheet.verdict or "", sheet.notices, ""
        if verdict == "differs":
            found = explanations_of(sheet)
            cause = CAUSES[found[0].cause] if found else UNEXPLAINED
            said = (summary_of(sheet), *([each.text for each in found] or [NOTHING_FITS]), *said)
        lines = tuple(sheet.lines)
        values = "\t".join([shown(line.value) for line in sheet])
        ticket, final = sheet.entries.texts.get("ticket", ""), sheet[sheet.outcome.headline[-1]].text
        known = (verdict, " ".join(said), ticket, self._line_sets.setdefault(lines, lines), values, final, cause)
        paid = paid_on(sheet) if verdict else None
        if not paid or not paid.stated or not paid.difference:
            return Result(*known)
        return Result(*known, paid.difference, paid.stated.unit, paid.percent, money_of(sheet, paid))

    def run(self, progress: Progress) -> None:
        total, results = len(self.plan.layout.rows), list[Result]()
        for chunk in in_chunks(self._result, total):
            results += chunk
            progress(len(results), total)
        self.results = results

    def summary(self) -> list[str]:
        counts = Counter(result.verdict for result in self.results)
        words = {"agrees": "agree", "differs": "differ", "error": "in error", "": "with nothing stated"}
        counted = ", ".join(
            f"{counts[verdict]} {word}" for verdict, word in words.items() if verdict or counts[verdict]
        )
        volumes: dict[str, Decimal] = defaultdict(Decimal)
        differing = [result for result in self.results if result.difference is not None]
        for result in differing:
            volumes[result.unit] += result.difference or 0
        lines = [f"{_tickets(len(self.results))}: {counted}."]
        if volumes:
            priced = [result.money for result in differing if result.money is not None]
            worth = f", worth {signed(sum(priced, Decimal(0)))}" if priced else ""
            unpriced = f" ({len(differing) - len(priced)} without a price)" * (0 < len(priced) < len(differing))
            net = " and ".join(f"{signed(volume)} {symbol(unit)}" for unit, volume in volumes.items())
            lines.append(f"Net difference, tickets less ours: {net}{worth}{unpriced}.")
        return lines

    def causes(self) -> dict[str, str]:
        """The likeliest cause of each differing row, commonest first: cause, and the words that count it."""
        counts = Counter(result.cause for result in self.results if result.cause)
        return {cause: f"{_tickets(count)}: {cause}" for cause, count in counts.most_common()}

    def _line_names(self) -> list[str]:
        present = {name for lines in {result.lines for result in self.results} for name in lines}
        return [name for name in self.plan.calculation.lines if name in present or not present]

    def table(self, progress: Progress, decimal_mark: str = ".", typed: bool = False) -> Iterator[list[str]]:
        """Every input row, then the lines, the verdict and the message. `typed` marks our figures as numeric cells."""
        layout, names = self.plan.layout, self._line_names()
        added, width = [*names, "verdict", "message"], len(layout.headers)
        yield [*(f"{header} (input)" if header in added else header for header in layout.headers), *added]
        for index, (cells, result) in enumerate(zip(layout.rows, self.results, strict=True)):
            if not index % _PROGRESS_EVERY:
                progress(index, len(self.results))
            values: list[str] = result.values.replace(".", decimal_mark).split("\t")
            if list(result.lines) != names:
                known = dict(zip(result.lines, values, strict=False))
                values = [known.get(name, "") for name in names]
            if len(cells) != width:
                cells = [*cells[:width], *[""] * (width - len(cells))]
            if decimal_mark != ".":
                cells = [cell.replace(".", decimal_mark) if type(cell) is CellNumber else cell for cell in cells]
            yield [*cells, *(map(CellNumber, values) if typed else values), result.verdict, result.message]

    def export(
        self, path: Path, source: Path | None, progress: Progress, decimal_mark: str = ".", for_excel: bool = False
    ) -> None:
        """Excel takes a CSV for UTF-8 only if it starts with a byte-order mark, which scripts trip over."""
        plan = self.plan
        check_target(path)
        with written_whole(path, not_over=source) as draft:
            if path.suffix.lower() == ".xlsx":
                figures = {column.index for column in plan.used if plan.is_figure(column.target)}
                figures |= set(range(len(plan.columns), len(plan.columns) + len(self._line_names())))
                write_xlsx(self.table(progress, typed=True), draft, figures, plan.decimal_mark)
                return
            with draft.open("w", encoding="utf-8-sig" if for_excel else "utf-8") as stream:
                write_csv(self.table(progress, decimal_mark), stream, ";" if decimal_mark == "," else ",")


def check_target(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise FileError(f"{path.name} is neither .csv nor .xlsx. Give it one of those endings.")
