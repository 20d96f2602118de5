"""vcfdesk-cli. Exit status: 0 done and nothing differs, 1 something differs or a row is in error, 2 unusable input."""

import argparse
import io
import os
import sys
from pathlib import Path

from vcfassets import VERSION
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfdesk.cli import commands


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vcfdesk-cli",
        description="Recalculate custody tickets.",
        epilog=__doc__.partition(". ")[2] if __doc__ else "",
    )
    parser.add_argument("--version", action="version", version=f"VCF Desk {VERSION}")
    named = parser.add_subparsers(required=True, metavar="COMMAND")
    calc = named.add_parser("calc", help="one calculation", add_help=False)
    calc.add_argument("calculation", nargs="?", metavar="CALCULATION", help=", ".join(CALCULATIONS))
    calc.add_argument("fields", nargs="*", metavar="field=value", help='with its unit, as in "temperature=80 F"')
    calc.add_argument("--json", action="store_true", help="print JSON")
    calc.add_argument("--pdf", type=Path, metavar="FILE", help="also write the verification sheet")
    calc.add_argument("-h", "--help", action="store_true", help="this help; after a calculation's name, its fields too")
    calc.set_defaults(run=commands.calc, usage=calc.format_help)
    batch = named.add_parser("batch", help="a file of tickets")
    batch.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, .xlsx, .xls or .ods")
    batch.add_argument("--calc", default="", metavar="CALCULATION", help="by default, what the columns suggest")
    batch.add_argument("--sheet", default="", metavar="NAME", help="by default, the first that has a table")
    for flag, form, text in (
        ("--set", "field=value", "a value for every row; also units=us or metric, and decimal=. or ,"),
        ("--map", "HEADER=field", "what a column is, with its unit if need be: Temp=temperature:F, or Seal=ignore"),
    ):
        batch.add_argument(flag, nargs="+", action="extend", default=[], metavar=form, help=text)
    batch.add_argument("--out", type=Path, metavar="FILE", help=".csv or .xlsx; by default, CSV on standard output")
    batch.set_defaults(run=commands.batch)
    selftest = named.add_parser("selftest", help="run the published examples on this installation")
    selftest.add_argument("--pdf", type=Path, metavar="FILE", help="also write the report")
    selftest.set_defaults(run=commands.selftest)
    return parser


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and (options.run is not commands.calc or any(word.startswith("-") for word in extra)):
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    options.fields = [*getattr(options, "fields", ()), *extra]  # fields may follow an option
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except (InputError, FileError) as error:
        field = f"{error.field}: " if isinstance(error, InputError) and error.field else ""
        print(f"vcfdesk-cli: {field}{error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:  # of standard output; files have their own messages
        if not isinstance(error, BrokenPipeError):
            print(f"vcfdesk-cli: the output could not be written: {error.strerror}.", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    return status
