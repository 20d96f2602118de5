"""The commands."""

import gc
import json
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable

import vcfcore
from vcfcore.batch.headers import IGNORE
from vcfcore.batch.plan import Choices, Plan
from vcfcore.batch.run import Batch, check_target
from vcfcore.calculations.catalogue import calculation_named
from vcfcore.errors import InputError, quoted
from vcfcore.reports.building import full_report_of
from vcfcore.spreadsheets.reading import read_sheet
from vcfcore.spreadsheets.writing import write_csv
from vcfcore.storage.logbook import Logbook
from vcfcore.tools.selftest import COLUMNS, heading_of, self_test
from vcfdesk.cli import text
from vcfdesk.late import late


def _pairs(words: Iterable[str], headers_first: bool = False) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words:
        name, equals, value = word.rpartition("=") if headers_first else word.partition("=")
        if not equals:
            raise InputError(
                "", f'{quoted(word)} is not name=value. Quote a value that has a space: "volume=1000 bbl".'
            )
        if name.strip() in pairs:
            raise InputError(
                name, f"It is given twice, as {quoted(pairs[name.strip()])} and {quoted(value)}. Keep one."
            )
        pairs[name.strip()] = value.strip()
    return pairs


def calc(options: Namespace) -> int:
    if options.help or not options.calculation:
        print(options.usage(), file=sys.stdout if options.help else sys.stderr)
        if options.calculation:
            print(text.field_list(calculation_named(options.calculation)))
        return 0 if options.help else 2
    sheet = vcfcore.calculate(options.calculation, **_pairs(options.fields))
    report = full_report_of(sheet)
    if options.pdf:
        late("cli.pdf:write_sheet")(options.pdf, sheet, report)
    print(
        json.dumps(text.report_json(report, dict(sheet.entries.texts)), indent=2)
        if options.json
        else text.report_text(report)
    )
    return int(sheet.verdict == "differs")


def _questions(plan: Plan) -> list[str]:
    """What is still open, each with the option that settles it."""

    questions = []
    for column in (each for each in plan.columns if each.question):
        answers = [option if column.target == IGNORE else f"{column.target}:{option}" for option in column.options]
        questions.append(
            f"{column.question} Add " + " or ".join(f'--map "{column.header}={each}"' for each in answers) + "."
        )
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


def _progress(label: str) -> Callable[[int, int], None]:
    def show(done: int, total: int) -> None:
        if done and sys.stderr.isatty():
            print(f"{label} {100 * done // total} % of {total} rows\r", end="", file=sys.stderr, flush=True)

    return show


def batch(options: Namespace) -> int:

    gc.set_threshold(100_000)  # the rows and results are many, and are no garbage
    if options.out:
        check_target(options.out)
    choices = Choices(options.calc, values=_pairs(options.set))
    for header, meaning in _pairs(options.map, headers_first=True).items():
        target, *unit = re.split("[: ]", meaning or "ignore", maxsplit=1)
        choices.targets[header] = target
        choices.units |= {header: unit[0]} if unit else {}
    plan = Plan(read_sheet(options.file, options.sheet), choices)
    if questions := _questions(plan):
        raise InputError("", "\n".join(questions))
    run = Batch(plan, Logbook().tank)
    run.run(_progress("Checking"))
    if options.out:
        run.export(options.out, options.file, _progress("Writing "))
    else:
        write_csv(run.table(lambda done, total: None), sys.stdout)
    print(
        f"Calculation: {plan.calculation.name}.".ljust(40),
        *plan.notes,
        *run.summary(),
        *run.causes().values(),
        sep="\n",
        file=sys.stderr,
    )
    return int(any(result.verdict in ("differs", "error") for result in run.results))


def selftest(options: Namespace) -> int:

    findings = self_test()
    if options.pdf:
        late("cli.pdf:write_self_test")(options.pdf, findings)
    print(*text.aligned([COLUMNS, *findings]), "", *heading_of(findings), sep="\n")
    return int(any(finding.result != "pass" for finding in findings))
