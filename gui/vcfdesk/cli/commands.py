"""vcfdesk-cli calc and selftest."""

import json
import sys
from argparse import Namespace

import vcfcore
from vcfcore.calculations.catalogue import calculation_named
from vcfcore.reports.building import full_report_of
from vcfcore.tools.selftest import COLUMNS, heading_of, self_test
from vcfdesk.cli import text
from vcfdesk.late import late


def calc(options: Namespace) -> int:
    if options.help or not options.calculation:
        print(options.usage(), file=sys.stdout if options.help else sys.stderr)
        if options.calculation:
            print(text.field_list(calculation_named(options.calculation)))
        return 0 if options.help else 2
    sheet = vcfcore.calculate(options.calculation, **text.pairs(options.fields))
    report = full_report_of(sheet)
    if options.pdf:
        late("cli.pdf:write_sheet")(options.pdf, sheet, report)
    print(
        json.dumps(text.report_json(report, dict(sheet.entries.texts)), indent=2)
        if options.json
        else text.report_text(report)
    )
    return int(sheet.verdict == "differs")


def selftest(options: Namespace) -> int:
    findings = self_test()
    if options.pdf:
        late("cli.pdf:write_self_test")(options.pdf, findings)
    print(*text.aligned([COLUMNS, *findings]), "", *heading_of(findings), sep="\n")
    return int(any(finding.result != "pass" for finding in findings))
