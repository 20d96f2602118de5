"""Training on paper: exercises with their tables, the separate key, and records to sign."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vcfassets import VERSION
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading, places_of
from vcfcore.storage.settings import Settings
from vcfcore.training.course import STEP_HEADERS, Course
from vcfcore.training.hints import solution_rows
from vcfcore.training.judging import OUTCOMES, POINTS, PosedTicket
from vcfcore.training.papers import Paper, paper_for
from vcfcore.training.problem import Problem
from vcfcore.training.results import Result
from vcfcore.training.rules import rules_for
from vcfcore.training.tables.excerpts import excerpts_to_judge_with, excerpts_to_work_with
from vcfdesk.printing.document import filled, listing, printed_today
from vcfdesk.printing.printout import Document, Part

_EXERCISE_SIZES_PT = (10.5, 10.0, 9.5, 9.0, 8.5, 8.0, 7.5)
_TABLE_SIZES_PT = (9.0, 8.5, 8.0, 7.5, 7.0, 6.6)
_RECORD_SIZES_PT = (10.0, 9.5, 9.0, 8.5, 8.0)
# Room to write in: this much in all, shared among the lines, within a least and a most for each.
_ROOM_TO_WORK_PX = 150
_LEAST_ROOM_PX = 9
_MOST_ROOM_PX = 60
_NO_CERTIFICATE = f"This is a record of training, not a certificate or a qualification. VCF Desk {VERSION}"
_UNNAMED = "an unnamed trainee"


class Exercise(NamedTuple):
    """One to judge is `posed`. Any other is to be worked."""

    problem: Problem
    posed: PosedTicket | None = None

    def paper(self, decimal_mark: str) -> Paper:
        return paper_for(self.problem, self.posed.figures if self.posed else None, decimal_mark)


def _sheet(exercise: Exercise, title: str, subtitle: str, settings: Settings) -> Document:
    problem, mark = exercise.problem, settings.decimal_mark
    values = {caption: problem.sheet[line].value for line, caption in paper_for(problem).captions.items()}
    document = filled(
        "exercise.html",
        title,
        settings,
        subtitle=subtitle,
        paper=exercise.paper(mark),
        rules=[for_reading(rule, mark) for rule in rules_for(problem, is_judged=bool(exercise.posed))],
        outcomes=[outcome.words for outcome in OUTCOMES] if exercise.posed else [],
        lines=[(label, "" if isinstance(value, str) else places_of(value)) for label, value in values.items()],
        room_px=min(max(_ROOM_TO_WORK_PX // len(values), _LEAST_ROOM_PX), _MOST_ROOM_PX),
    )
    return document._replace(sizes_pt=_EXERCISE_SIZES_PT)


def exercise_pages(exercise: Exercise, number: int, subtitle: str, settings: Settings) -> Iterator[Document]:
    """The ticket with room to work, and then its tables."""
    yield _sheet(exercise, f"Exercise {number}", subtitle, settings)
    excerpts = excerpts_to_judge_with(exercise.problem) if exercise.posed else excerpts_to_work_with(exercise.problem)
    if excerpts:
        values = {"subtitle": subtitle, "excerpts": excerpts, "decimal_mark": settings.decimal_mark}
        tables = filled("excerpts.html", f"Tables for exercise {number}", settings, **values)
        yield tables._replace(sizes_pt=_TABLE_SIZES_PT)


def _part_of_the_key(exercise: Exercise, number: int, decimal_mark: str) -> Part:
    paper, posed = exercise.paper(decimal_mark), exercise.posed
    heading = f"Exercise {number}: {paper.title} {paper.number}".strip()
    if posed:
        return Part(heading, [posed.in_words(posed.key), for_reading(posed.solution, decimal_mark)])
    rows = [[for_reading(text, decimal_mark) for text in row] for row in solution_rows(exercise.problem)]
    return Part(heading, (), [("Line", "Working", "Answer"), *rows], text_columns=2, keeps_figures_whole=True)


def answer_key(exercises: Sequence[Exercise], subtitle: str, settings: Settings) -> Document:
    parts = (_part_of_the_key(each, number, settings.decimal_mark) for number, each in enumerate(exercises, 1))
    return listing("Answer key", settings, *parts, subtitle=subtitle)


def _to_sign(document: Document, settings: Settings) -> Document:
    signatures = filled("signatures.html", "", settings, signers=("Trainee", "Trainer")).html
    return document._replace(
        sizes_pt=_RECORD_SIZES_PT, signatures=signatures, is_signed_at_the_end=True, footer=_NO_CERTIFICATE
    )


def record_of_a_test(trainee: str, result: Result, settings: Settings) -> Document:
    document = filled(
        "test-record.html",
        "Test record",
        settings,
        when=printed_today(),
        trainee=trainee or _UNNAMED,
        day=day_in_words(result.day),
        result=result,
        points=POINTS,
    )
    return _to_sign(document, settings)


def record_of_the_course(trainee: str, course: Course, results: Sequence[Result], settings: Settings) -> Document:
    modules = [(module.title, f"{module.done_count} of {len(module.steps)}") for module in course.modules]
    parts = [
        Part(f"{course.progress} steps done", table=[("Module", "Steps done"), *modules]),
        Part("Steps", table=[STEP_HEADERS, *(step.cells for step in course.recorded_steps)], text_columns=2),
    ]
    if results:
        parts.append(Part("Tests", table=results_in_a_list(results), text_columns=3))
    document = listing("Course record", settings, *parts, subtitle=trainee or _UNNAMED, when=printed_today())
    return _to_sign(document, settings)


def results_in_a_list(results: Sequence[Result]) -> list[Sequence[str]]:
    """With a header."""
    rows: list[Sequence[str]] = [("Taken", "Test", "Result", "Score")]
    for result in results:
        verdict = f"{result.verdict}, a repeat" if result.is_a_repeat else result.verdict
        rows.append((day_in_words(result.day), result.code, verdict, result.score_in_words))
    return rows
