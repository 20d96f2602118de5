"""vcfdesk-cli batch."""

import gc
import re
import sys
from argparse import Namespace

from vcfcore.batch.export import export, table_of
from vcfcore.batch.plan import NO_COLUMNS, Plan
from vcfcore.batch.run import Batch
from vcfcore.batch.summary import OpenQuestion, Overview, totals_of
from vcfcore.errors import InputError
from vcfcore.files import Progress
from vcfcore.formats.writing import check_target, write_csv
from vcfcore.reading.contents import Known
from vcfcore.reading.fields import IGNORE
from vcfcore.reading.layout import Choices
from vcfcore.reading.layouts.shelf import Shelf, checked_name
from vcfcore.reading.proposing.questions import Question
from vcfcore.reading.sources import read_source
from vcfcore.storage.records import Records
from vcfcore.storage.settings import load_settings
from vcfcore.worksheets.fields import squeezed
from vcfdesk.cli.text import aligned, pairs
from vcfdesk.cli.waiting import the_logbook
from vcfdesk.late import late


def _about_a_column(question: Question) -> str:
    answers = [f'--map "{question.label}={":".join(filter(None, use))}"' for use in question.answers]
    remedy = f"Add {' or '.join(answers)}." if answers else f'To say what it is, add --map "{question.label}=field".'
    return f"{question.text} {remedy}"


def _about_what_is_missing(plan: Plan, name: str) -> str:
    if name == NO_COLUMNS:
        return f'No column was recognised among: {", ".join(plan.listing.headers)[:300]}. Add --map "HEADER=field".'
    field, nothing = plan.calculation.fields.get(name), "No column gives" if plan.source.is_list else "No words give"
    if field and field.choices:
        return f"{nothing} the {name}. Add --set {name}=… with one of: {', '.join(field.options)}."
    what = field.label.lower() if field else name
    return f'{nothing} the {what}. Add --map "HEADER={name}", or --set {name}=… if it is the same for every row.'


def _questions(plan: Plan) -> list[str]:
    """What is still open, each with the option that settles it."""
    questions = [_about_a_column(question) for question in plan.questions]
    if plan.decimal_question:
        questions.append(f"{plan.decimal_question} Add --set decimal=. or --set decimal=, for the decimal mark.")
    return questions + [_about_what_is_missing(plan, name) for name in plan.missing]


def _query(asked: OpenQuestion) -> str:
    question = asked.question
    yes, no = (f'"{name}={text}"' for answer in (question.yes, question.no) for name, text in answer.items())
    if question.is_wrong_if_yes:
        return f"Query: {asked.text} Compare the figures with the file. If they were read rightly, add --set {yes}"
    return (
        f"Query: {asked.text} Answer it in the window or in a column; or for every row, add --set {yes} or --set {no}"
    )


def _progress(label: str) -> Progress:
    is_seen = sys.stderr.isatty()

    def show(done: int, total: int) -> None:
        if done and is_seen:
            print(f"{label} {100 * done // total} %\r", end="", file=sys.stderr, flush=True)

    return show


def _plan(options: Namespace, choices: Choices) -> Plan:
    known = Known(Shelf(the_logbook()).layouts(), set(map(squeezed, choices.targets)))
    source = read_source(options.file, known, options.sheet, _progress("Reading "))
    return Plan(source, choices, the_logbook().tank)


def _save_layout(name: str, plan: Plan) -> None:
    from vcfcore.batch.teaching import learnt_from_plan

    shelf = Shelf(the_logbook())
    layout, notes = learnt_from_plan(checked_name(name), plan, shelf.earlier(name))
    print(shelf.save(layout), *notes, sep="\n", file=sys.stderr)


def _log(run: Batch) -> list[str]:
    from vcfcore.batch.saving import cautions_on, save_batch, saved_in_words  # a check's curve needs NumPy

    saved, day_first = save_batch(run, the_logbook(), _progress("Saving  ")), load_settings().is_day_first
    return [*saved_in_words(saved, day_first), *(f"Caution: {each}" for each in cautions_on(saved, day_first))]


def batch(options: Namespace) -> int:
    gc.set_threshold(20_000, 50, 1000)  # the rows and results are many, and are no garbage
    if options.out:
        check_target(options.out)
    choices = Choices(options.calc, values=pairs(options.set))
    for header, meaning in pairs(options.map, headers_first=True).items():
        target, *unit = re.split("[: ]", meaning or IGNORE, maxsplit=1)
        choices.targets[header] = target
        choices.units |= {header: unit[0]} if unit else {}
    plan = _plan(options, choices)
    by = plan.listing.column_named(options.by, "by") if options.by else None
    if questions := _questions(plan):
        raise InputError("", "\n".join(questions))
    if options.save_layout is not None:
        _save_layout(options.save_layout, plan)
        plan = _plan(options, choices if plan.source.is_list else Choices(values=choices.values))
    run = Batch(plan, Records(the_logbook()).context)
    run.run(_progress("Checking"))
    overview = Overview.of(run)
    if options.pdf:
        late("cli.pdf:write_batch")(options.pdf, run, overview, options.file, by)
    said = [f"Calculation: {plan.calculation.name}.".ljust(40), *plan.notes, *overview.counts]
    if options.out:
        said += filter(None, [export(run, options.out, options.file, _progress("Writing "))])
    else:
        write_csv(table_of(run, lambda done, total: None), sys.stdout)
    if run.conventions:
        adopt = " ".join(f"{name}={text}" for name, text in run.conventions.adoptable.items())
        said.append(f"{overview.conventions} To use it, add --set {adopt}")
    said += [_about_a_column(figure.question) for figure in plan.figures if figure.question]
    said += [
        f'{form.text} To teach it: vcfdesk-cli layout learn NAME "{form.first.source}" --calc …'
        for form in plan.unknown_forms
        if form.count > 1
    ]
    said += map(_query, overview.questions)
    said += [*overview.causes.values(), *overview.wrong_totals, *(f"Finding: {each}" for each in overview.findings)]
    print(*said, *(aligned(totals_of(run, by)) if by else ()), sep="\n", file=sys.stderr)
    if options.log:
        print(*_log(run), sep="\n", file=sys.stderr)
    has_trouble = any(result.verdict == "differs" or result.needs_attention for result in run.results)
    return int(has_trouble or bool(overview.wrong_totals))
