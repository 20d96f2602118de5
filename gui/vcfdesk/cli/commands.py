"""vcfdesk-cli calc and selftest."""

import json
import sys
from argparse import Namespace

import vcfcore
from vcfcore.calculations.catalogue import calculation_named
from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.building import full_report_of
from vcfcore.reports.report import Report
from vcfcore.titles import STANDARD_TITLES
from vcfcore.tools.selftest import COLUMNS, heading_of, self_test
from vcfdesk.cli import text
from vcfdesk.late import late


def _has_trouble(report: Report) -> bool:
    if report.verdict == "differs":
        return True
    # A script may check a standard's factor alone, beside a volume that it only wants calculated.
    is_a_factor_alone = report.verdict == "agrees" and report.calculation in STANDARD_TITLES
    return report.outcome is Outcome.UNCHECKED and not is_a_factor_alone


def calc(options: Namespace) -> int:
    if options.help or not options.calculation:
        print(options.usage(), file=sys.stdout if options.help else sys.stderr)
        if options.calculation:
            print(text.field_list(calculation_named(options.calculation)))
        return 0 if options.help else 2
    fields = text.pairs(options.fields)
    if options.read:
        from vcfdesk.cli.read import with_its_tanks  # the reader is not needed otherwise

        fields = with_its_tanks(options.calculation, options.read, fields)
    sheet = vcfcore.calculate(options.calculation, **fields)
    report = full_report_of(sheet)
    if options.pdf:
        late("cli.pdf:write_sheet")(options.pdf, sheet, report, options.working)
    print(
        json.dumps(text.report_json(report, dict(sheet.entries.texts)), indent=2)
        if options.json
        else text.report_text(report, sheet.entries.texts)
    )
    return int(_has_trouble(report))


def selftest(options: Namespace) -> int:
    findings = self_test()
    if options.pdf:
        late("cli.pdf:write_self_test")(options.pdf, findings)
    print(*text.aligned([COLUMNS, *findings]), "", *heading_of(findings), sep="\n")
    return int(any(finding.result != "pass" for finding in findings))
