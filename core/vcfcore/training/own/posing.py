"""One of our own tickets as a problem to work, and as a ticket to judge."""

from dataclasses import replace

from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.building import report_of
from vcfcore.training.hints import ARITHMETIC
from vcfcore.training.judging import Answer, PosedTicket
from vcfcore.training.own.hiding import OwnTicket
from vcfcore.training.problem import Problem
from vcfcore.training.tables.book import book_of
from vcfcore.training.tables.measurements import measurements_of
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import CLOSING, Line, Sort, at_any_gauging, prefix_of, sort_of
from vcfcore.worksheets.worksheet import Worksheet

# The lines that lead to a ticket's volume. Any other is asked only if the ticket states it.
_ON_THE_WAY = (
    *("corrected_reading", "column", "iv", "tov", "free_water", "ctsh", "roof", "gov", "ctl", "vcf", "cpl", "ccf"),
    *("gsv", "standard_volume", "csw", "nsv", "transferred_gsv", "transferred_nsv"),
)
_OF_SHIPS_PAPERS = ("wcf", "tcv")  # a tank ticket has these lines only when they are asked for
_NOT_THE_USUAL_SHELL = ("insulated", "shell_reference", "shell_factor", CLOSING + "shell")


def _densities_found(sheet: Worksheet) -> set[str]:
    """The lines that a sample gives. A closing gauge with no sample of its own only repeats the opening one's."""
    found = set()
    for measurement in measurements_of(sheet):
        liquid = measurement.liquid
        name = measurement.lines.get(liquid.density_line)
        if name is None or not liquid.observed_table:
            continue
        if CLOSING not in name or prefix_of(name) + CLOSING + "density" in sheet.entries:
            found.add(name)
    return found


def _only_repeats(line: Line, before: Line | None, sheet: Worksheet) -> bool:
    """Whether the line is an entry again, or does nothing."""
    if line.name in sheet.entries or (line.name == "iv" and "volume" in sheet.entries):
        return True
    if sort_of(line.name) is Sort.FACTOR:
        return line.value == 1 or (line.name == "ccf" and line.value == sheet["ctl"].value)
    return line.value == 0 or (before is not None and line.value == before.value)


def _lines_to_work(sheet: Worksheet) -> list[str]:
    stated = {found.line.name for found in sheet.comparisons}
    idle = {row.name for row in report_of(sheet).rows if row.is_idle}
    densities, names = _densities_found(sheet), []
    volume_before: dict[str, Line] = {}  # by tank
    for line in sheet:
        name, plain, tank = line.name, at_any_gauging(line.name), prefix_of(line.name)
        if sheet.parts and not tank.startswith("tank"):  # of a survey's totals, only its result is asked
            is_a_step = not tank and plain.endswith("gsv")
        else:
            is_on_the_way = plain in _ON_THE_WAY and name not in idle
            is_a_step = is_on_the_way and not _only_repeats(line, volume_before.get(tank), sheet)
        is_a_stated_result = name in stated and name not in sheet.entries
        if is_a_step or is_a_stated_result or name in densities:
            names.append(name)
        if sort_of(name) is Sort.VOLUME and line.value and plain not in ("free_water", "roof", "tcv"):
            volume_before[tank] = line
    return names


def _is_arithmetic(problem: Problem, line: str) -> bool:
    """Whether the hint for the line holds on this ticket."""
    plain, fields = at_any_gauging(line), problem.fields
    if problem.is_a_total(line):
        return True
    if plain in ("tov", "free_water"):
        return "volume_per_inch" in fields
    if plain == "ctsh":
        is_usual = all(fields.get(name, "no") == "no" for name in _NOT_THE_USUAL_SHELL)
        return is_usual and "shell_temperature" in problem.sheet
    if plain == "column":
        return line == "column" and problem.sheet.entries.unit_of("density") in ("API", "kg/m3")
    return plain in ARITHMETIC


def problem_of(ticket: OwnTicket) -> Problem:
    """A line that neither a table nor a hint can teach is given in the rules."""
    sheet = ticket.worked()
    fields = {name: text for name, text in ticket.fields.items() if not name.startswith(STATED)}
    if ticket.calculation == "tank-ticket" and any(at_any_gauging(line.name) in _OF_SHIPS_PAPERS for line in sheet):
        fields["survey_lines"] = "yes"
    whole = Problem(ticket.calculation, fields, tuple(_lines_to_work(sheet)), ticket.tanks)
    asked = [line for line in whole.asked if line in book_of(whole).lookups or _is_arithmetic(whole, line)]
    return replace(whole, asked=tuple(asked), given=tuple(line for line in whole.asked if line not in asked))


def posed_ticket_of(ticket: OwnTicket) -> PosedTicket:
    """Its key is the program's own outcome for it."""
    sheet = ticket.worked()
    diagnosis = diagnose(sheet)
    compared = [found for found in sheet.comparisons if found.line.name not in ticket.fields]
    figures = {found.line.name: str(found.stated or found.typed) for found in compared}
    first_wrong = ""
    if diagnosis.outcome is Outcome.DIFFERS:
        first_wrong = diagnosis.faults[0].line if diagnosis.faults else sheet.differences[0].line.name
    solution = " ".join(report_of(sheet, diagnosis).story)
    return PosedTicket(problem_of(ticket), figures, Answer(diagnosis.outcome, first_wrong), solution)
