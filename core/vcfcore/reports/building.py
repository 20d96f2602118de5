"""Turns a worksheet into its report."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from vcfassets import VERSION
from vcfcore.calculations.as_read import UNREAD
from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.calculations.catalogue import CALCULATIONS, has_one_liquid, liquid_of, liquids_of_a_survey
from vcfcore.calculations.proving import DO_NOT_REPEAT
from vcfcore.calculations.proving_fields import RUNS
from vcfcore.explaining.causes import Diagnosis, Fault, Question
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.explaining.telling import by_the_method
from vcfcore.quantities.figures import rounded, shown
from vcfcore.quantities.units import Quantity, symbol
from vcfcore.reports.provings import runs_table
from vcfcore.reports.relevance import idle_in_a_report, idle_in_a_tank, idle_lines
from vcfcore.reports.report import Plot, Report, Row
from vcfcore.titles import paper_of
from vcfcore.worksheets.comparison import Comparison
from vcfcore.worksheets.fields import STATED, Field, Texts
from vcfcore.worksheets.lines import Line
from vcfcore.worksheets.settlement import Money, money_of, paid_on, telling_difference
from vcfcore.worksheets.worksheet import Part, Worksheet

_GOES_WITHOUT_SAYING = ("liquid", "shell", "insulated")  # at their defaults
_KEPT_TANKS = 256
_NOT_STATED: tuple[Comparison | None, str] = (None, "")


def signed(number: Decimal) -> str:
    return f"{number:+f}" if number else f"{abs(number):f}"


def percent_text(percent: Decimal | None) -> str:
    return "" if percent is None else signed(rounded(percent, 4 if abs(percent) < 1 else 2))


def _row(line: Line, comparison: Comparison | None, mark: str, is_idle: bool) -> Row:
    exact = None if isinstance(line.value, str) else line.exact
    own = (line.name, line.label, shown(line.value), exact, line.unit, line.clause, line.formula)
    if comparison is None:
        return Row(*own, is_idle=is_idle)
    verdict = "agrees" if comparison.agrees else "differs"
    if comparison.stated is None or comparison.ours is None:
        return Row(*own, comparison.typed, line.text, verdict=verdict, mark=mark)
    unit = symbol(comparison.stated.unit)
    stated, compared = str(comparison.stated), f"{comparison.ours:f} {unit}".rstrip()
    if not comparison.difference:
        return Row(*own, stated, compared, verdict=verdict)
    difference = f"{signed(comparison.difference)} {unit}".rstrip()
    return Row(*own, stated, compared, difference, percent_text(comparison.percent), verdict, mark)


@lru_cache(maxsize=_KEPT_TANKS)
def _rows_of_a_tank(part: Part, marks: tuple[str, ...] | None) -> tuple[Row, ...]:
    """Kept, for a keystroke in a survey changes only one tank. `marks` are of its comparisons, or None for none."""
    stated = {found.line.name: (found, mark) for found, mark in zip(part.comparisons, marks or (), strict=False)}
    idle = idle_in_a_tank(part)
    return tuple(_row(line, *stated.get(name, _NOT_STATED), is_idle=name in idle) for name, line in part.lines.items())


def _rows_of(sheet: Worksheet, marks: Mapping[str, str], idle: Collection[str]) -> tuple[Row, ...]:
    compared = {comparison.line.name: comparison for comparison in sheet.comparisons}
    rows: list[Row] = []
    for part in sheet.parts:
        rows += _rows_of_a_tank(part, tuple([marks.get(found.line.name, "") for found in part.comparisons]))
    rest = islice(sheet, len(rows), None)
    return (*rows, *(_row(line, compared.get(line.name), marks.get(line.name, ""), line.name in idle) for line in rest))


def _effect_text(fault: Fault) -> str:
    if fault.effect is None:
        return ""
    if not fault.effect.number:
        return "none on the result"
    worth = "" if fault.money is None else f", worth {fault.money.signed}"
    return f"{signed(fault.effect.number)} {symbol(fault.effect.unit)}{worth}"


def summary_of(sheet: Worksheet, outcome: Outcome | None, tolerated: Collection[str] = ()) -> str:
    """The arithmetic in a sentence or two. Only a ticket that is known to be wrong is called too high or too low.

    The `tolerated` lines differ only by the issuer's method.
    """
    count, differences = len(sheet.comparisons), sheet.differences
    if not differences:
        within = " within the tolerance" if any(comparison.tolerated for comparison in sheet.comparisons) else ""
        agree = "The stated figure agrees" if count == 1 else "Every stated figure agrees"
        if sheet.assumed:
            agree = "The later lines follow from the ticket's factor"
        return f"{agree}{within}." if count else ""
    paid, is_wrong = paid_on(sheet), outcome is Outcome.DIFFERS
    final, paper = telling_difference(sheet, tolerated), paper_of(sheet.calculation)
    assert final
    name = final.line.in_prose
    if final.stated is None:
        words = f"The {paper}'s {name} is not the recalculated one, {final.line.text}."
    else:
        amount = f"{abs(final.difference):f} {symbol(final.stated.unit)}".rstrip()
        percent = f" ({percent_text(final.percent)} %)" if final.percent is not None else ""
        money = money_of(sheet, Quantity(final.difference, final.stated.unit)) if final is paid else None
        worth = "" if money is None else f", worth {money.size} at the price given"
        high, low = ("too high", "too low") if is_wrong else ("above the recalculated", "below the recalculated")
        words = f"The {paper}'s {name} is {amount} {high if final.difference > 0 else low}{percent}{worth}."
    if count > 1 and is_wrong and not sheet.parts:
        words += f" The first line that differs is {differences[0].line.in_prose}."
    return words


def _worth_of_the_difference(sheet: Worksheet) -> Money | None:
    paid = paid_on(sheet) if "price" in sheet.entries else None
    if not paid or not paid.stated or not paid.difference:
        return None
    return money_of(sheet, Quantity(paid.difference, paid.stated.unit))


def _answers_to(question: Question | None) -> tuple[tuple[str, str, str], ...]:
    answers = {"yes": question.yes, "no": question.no} if question else {}
    return tuple((word, name, text) for word, entries in answers.items() for name, text in entries.items())


def failure_among(notices: Iterable[str]) -> str:
    """The notice of a proving whose runs fail, or "". Every format of a saved check has it."""
    return next((notice for notice in notices if notice.startswith(DO_NOT_REPEAT)), "")


def _is_worth_showing(field: Field, text: str) -> bool:
    if field.name.startswith(STATED) or field.name == "decimal" or field.group == RUNS:
        return False
    if not field.choices or field.name == "density_basis":
        return True
    is_usual = text == field.default and (field.rare or field.name in _GOES_WITHOUT_SAYING)
    return not field.implied and not is_usual


def inputs_worth_showing(calculation: Calculation, texts: Texts, reason: str) -> list[str]:
    """Their names, in the order of the fields. What was not read is left out if it is the outcome's `reason`.

    Those of a numbered tank or voyage stand in its row, and are not among them.
    """
    fields = calculation.fields
    names = [
        name for name, text in texts.items() if name in calculation.order and _is_worth_showing(fields[name], text)
    ]
    if texts.get(UNREAD) == reason:
        names.remove(UNREAD)
    return sorted(names, key=calculation.order.__getitem__)


def report_of(sheet: Worksheet, diagnosis: Diagnosis | None = None, plot: Plot | None = None) -> Report:
    """Without a diagnosis, a ticket that differs has no outcome yet: finding it takes too long for a keystroke."""
    if diagnosis is None:
        diagnosis = Diagnosis(None) if sheet.differences else diagnose(sheet)
    calculation, basis, texts = CALCULATIONS[sheet.calculation], sheet.basis, sheet.entries.texts
    liquid = liquid_of(sheet) if has_one_liquid(sheet) else None
    liquids = [liquid] if liquid else liquids_of_a_survey(sheet)
    heading, inputs = [], []
    for name in inputs_worth_showing(calculation, texts, diagnosis.reason):
        field = calculation.fields[name]
        if field.group == HEADING:
            heading.append((name, field.label, texts[name]))
        else:
            inputs.append((field.label, field.choices[texts[name]] if field.choices else texts[name]))
    money = _worth_of_the_difference(sheet)
    return Report(
        sheet.calculation,
        calculation.title,
        VERSION,
        basis.method,
        basis.table,
        ", ".join(dict.fromkeys(each.name for each in liquids)),
        str(liquids[0].base) if liquids else "",
        sheet.entries.decimal_mark,
        tuple(heading),
        tuple(inputs),
        _rows_of(sheet, diagnosis.marks, idle_lines(sheet, liquid) if liquid else idle_in_a_report(sheet)),
        basis.headline,
        sheet.verdict,
        summary_of(sheet, diagnosis.outcome, by_the_method(diagnosis.marks)),
        sheet.notices,
        sheet.conventions,
        tuple((found.cause, found.kind, found.text) for found in diagnosis.explanations),
        diagnosis.possible_causes,
        plot,
        tuple((fault.line, fault.text, _effect_text(fault)) for fault in diagnosis.faults),
        diagnosis.conventions,
        runs_table(sheet),
        diagnosis.outcome,
        diagnosis.reason,
        _answers_to(diagnosis.question),
        failure_among(sheet.notices),
        f"{money.amount:f}" if money else "",
        money.currency if money else "",
        tuple((part.prefix, part.name, part.grade) for part in sheet.parts),
    )


def report_without_lines(calculation: str, decimal_mark: str, reason: str) -> Report:
    """Of a ticket that could not be read or calculated."""
    return Report(
        calculation,
        CALCULATIONS[calculation].title,
        VERSION,
        method="",
        table="",
        liquid="",
        base="",
        decimal_mark=decimal_mark,
        heading=(),
        inputs=(),
        rows=(),
        headline=(),
        verdict=None,
        summary="",
        notices=(),
        conventions=(),
        outcome=Outcome.UNCHECKED,
        reason=reason,
    )


def full_report_of(sheet: Worksheet, plot: Plot | None = None) -> Report:
    """The report with its explanation, as it is printed and saved."""
    return report_of(sheet, diagnose(sheet), plot)


def rows_of_the_tanks(parts: Iterable[Part]) -> list[Row]:
    """Their recalculated lines alone, for a survey that has no result yet."""
    return [row for part in parts for row in _rows_of_a_tank(part, None)]
