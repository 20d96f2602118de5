"""vcfdesk-cli batch."""

import gc
import re
import sys
from argparse import Namespace

from vcfcore.batch.export import export, table_of
from vcfcore.batch.meanings import IGNORE
from vcfcore.batch.plan import Choices, Plan
from vcfcore.batch.planning import plan_of
from vcfcore.batch.run import Batch
from vcfcore.batch.sources import read_source
from vcfcore.batch.summary import OpenQuestion, Overview, totals_of
from vcfcore.errors import InputError
from vcfcore.files import Progress
from vcfcore.formats.writing import check_target, write_csv
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import Records
from vcfdesk.cli.text import aligned, pairs
from vcfdesk.late import late


def _questions(plan: Plan) -> list[str]:
    """What is still open, each with the option that settles it."""
    questions = []
    for column in (each for each in plan.columns if each.question):
        answers = [option if column.target == IGNORE else f"{column.target}:{option}" for option in column.options]
        options = " or ".join(f'--map "{column.header}={each}"' for each in answers)
        questions.append(f"{column.question} Add {options}.")
    if plan.decimal_question:
        questions.append(f"{plan.decimal_question} Add --set decimal=. or --set decimal=, for the decimal mark.")
    for name in plan.missing():
        if field := plan.calculation.fields.get(name):
            questions.append(f"No column gives the {name}. Add --set {name}=… with one of: {', '.join(field.options)}.")
        else:
            questions.append(
                f'No column was recognised among: {", ".join(plan.layout.headers)[:300]}. Add --map "HEADER=field".'
            )
    return questions


def _query(asked: OpenQuestion) -> str:
    question = asked.question
    yes, no = (f'"{name}={text}"' for answer in (question.yes, question.no) for name, text in answer.items())
    return (
        f"Query: {asked.text} Answer it in the window or in a column; or for every row, add --set {yes} or --set {no}"
    )


def _progress(label: str) -> Progress:
    is_seen = sys.stderr.isatty()

    def show(done: int, total: int) -> None:
        if done and is_seen:
            print(f"{label} {100 * done // total} % of {total} rows\r", end="", file=sys.stderr, flush=True)

    return show


def batch(options: Namespace) -> int:
    gc.set_threshold(20_000, 50, 1000)  # the rows and results are many, and are no garbage
    if options.out:
        check_target(options.out)
    choices = Choices(options.calc, values=pairs(options.set))
    for header, meaning in pairs(options.map, headers_first=True).items():
        target, *unit = re.split("[: ]", meaning or IGNORE, maxsplit=1)
        choices.targets[header] = target
        choices.units |= {header: unit[0]} if unit else {}
    plan = plan_of(read_source(options.file, options.sheet, Logbook(), _progress("Reading ")), choices, Logbook().tank)
    by = plan.column_named(options.by, "by") if options.by else None
    if questions := _questions(plan):
        raise InputError("", "\n".join(questions))
    run = Batch(plan, Records(Logbook()).context)
    run.run(_progress("Checking"))
    overview = Overview.of(run)
    if options.pdf:
        late("cli.pdf:write_batch")(options.pdf, run, overview, options.file, by)
    if options.out:
        export(run, options.out, options.file, _progress("Writing "))
    else:
        write_csv(table_of(run, lambda done, total: None), sys.stdout)
    said = [f"Calculation: {plan.calculation.name}.".ljust(40), *plan.notes, *overview.counts]
    if run.conventions:
        adopt = " ".join(f"{name}={text}" for name, text in run.conventions.adoptable.items())
        said.append(f"{overview.conventions} To adopt them, add --set {adopt}")
    said += map(_query, overview.questions)
    said += [*overview.causes.values(), *overview.wrong_totals, *(f"Finding: {each}" for each in overview.findings)]
    print(*said, *(aligned(totals_of(run, by)) if by else ()), sep="\n", file=sys.stderr)
    has_trouble = any(result.verdict == "differs" or result.needs_attention for result in run.results)
    return int(has_trouble or bool(overview.wrong_totals))
