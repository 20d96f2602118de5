"""vcfdesk-cli: the arguments, and what becomes of an error."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from vcfassets import VERSION
from vcfcore.errors import FileError, InputError
from vcfcore.titles import STANDARD_TITLES, TICKET_TITLES, TITLES
from vcfdesk.faults import logged
from vcfdesk.late import late

_STATUS = (
    "Exit status: 0 done and nothing differs, 1 something differs, is a query or could not be checked, "
    "2 unusable input, 3 an internal error."
)
_Commands = Callable[..., argparse.ArgumentParser]


def _command(
    add: _Commands, name: str, run: str, text: str, *positional: str, **more: object
) -> argparse.ArgumentParser:
    """`run` names its function, which is loaded only when it is needed. A positional is "name:help"."""
    parser = add(name, help=text, **more)
    for argument in positional:
        key, _, help_text = argument.partition(":")
        if key == "fields":
            parser.add_argument(key, nargs="*", metavar="field=value", help=help_text)
        else:
            parser.add_argument(key, type=Path if key == "file" else str, metavar=key.upper(), help=help_text)
    parser.set_defaults(run=run, takes_fields="fields" in "".join(each.partition(":")[0] for each in positional))
    return parser


def _add_layout_commands(add: _Commands) -> None:
    layout = add("layout", help="the saved layouts").add_subparsers(required=True, metavar="ACTION").add_parser
    name, values = "name:the layout's", "fields:the right values of the file's first ticket"
    learn = _command(
        layout, "learn", "layouts:learn", "teach one from an example", "name:the issuer's", "file:the example", values
    )
    learn.add_argument(
        "--calc",
        required=True,
        metavar="CALCULATION",
        help=f"{', '.join(STANDARD_TITLES | TICKET_TITLES)} or capacity-table",
    )
    learn.add_argument("--sheet", default="", metavar="NAME", help="of a workbook")
    meant = "which figure is meant, where the same one stands at two labels"
    learn.add_argument("--at", action="append", default=[], metavar="field=LABEL", help=meant)
    _command(layout, "list", "layouts:list_layouts", "list the layouts")
    _command(layout, "show", "layouts:show", "print what a layout reads, and where", name)
    _command(layout, "rename", "layouts:rename", "give a layout another name", name, "new_name:its new one")
    _command(layout, "accept", "layouts:accept", "use labels that an earlier version learnt", name)
    _command(layout, "delete", "layouts:delete", "delete a layout", name)
    _command(layout, "export", "layouts:export", "write a layout for a colleague", name, "file:.vcflayout")
    _command(layout, "import", "layouts:import_layout", "save a colleague's layout", "file:.vcflayout")


def _add_logbook_commands(add: _Commands) -> None:
    logbook = add("logbook", help="the saved checks").add_subparsers(required=True, metavar="ACTION").add_parser
    for name, text in (("export", "list the checks in a file"), ("report", "write the month's report")):
        command = _command(logbook, name, f"logbook:{name}", text, "file:.csv, .xlsx or .pdf")
        command.add_argument("--month", metavar="2026-06", help="or a year, a day or a range; by default, all dates")
        command.add_argument("--issuer", metavar="NAME", help="by default, every issuer")
    _command(logbook, "backup", "logbook:back_up", "copy the whole logbook", "file:the copy")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="vcfdesk-cli", description="Recalculate custody tickets.", epilog=_STATUS)
    parser.add_argument("--version", action="version", version=f"VCF Desk {VERSION}")
    add = parser.add_subparsers(required=True, metavar="COMMAND").add_parser

    calc = _command(add, "calc", "commands:calc", "one calculation", add_help=False)
    calc.add_argument("calculation", nargs="?", metavar="CALCULATION", help=", ".join(TITLES))
    calc.add_argument("fields", nargs="*", metavar="field=value", help='with its unit, as in "temperature=80 F"')
    calc.add_argument("--read", type=Path, metavar="FILE", help="for a survey: a list or a PDF of its tanks")
    calc.add_argument("--json", action="store_true", help="print JSON")
    calc.add_argument("--pdf", type=Path, metavar="FILE", help="also write the verification sheet")
    calc.add_argument("--working", action="store_true", help="add the full working to that sheet, on a second page")
    calc.add_argument("-h", "--help", action="store_true", help="this help; after a calculation's name, its fields too")
    calc.set_defaults(usage=calc.format_help, takes_fields=True)

    batch = _command(
        add,
        "batch",
        "batch:batch",
        "a file of tickets",
        "file:CSV, TSV, .xlsx, .xlsm, .xls, .ods, PDF, mail or a folder",
    )
    batch.add_argument("--calc", default="", metavar="CALCULATION", help="by default, what the columns suggest")
    batch.add_argument(
        "--sheet", default="", metavar="NAME", help="by default, every sheet of tickets that is not hidden"
    )
    for flag, form, text in (
        ("--set", "field=value", "a value for every row; also units=us or metric, and decimal=. or ,"),
        ("--map", "HEADER=field", "what a column is, with its unit if need be: Temp=temperature:F, or Seal=ignore"),
    ):
        batch.add_argument(flag, nargs="+", action="extend", default=[], metavar=form, help=text)
    batch.add_argument("--out", type=Path, metavar="FILE", help=".csv or .xlsx; by default, CSV on standard output")
    batch.add_argument("--by", default="", metavar="HEADER", help="give totals for each value of this column")
    batch.add_argument("--pdf", type=Path, metavar="FILE", help="also write the summary, with the totals")
    batch.add_argument("--save-layout", metavar="NAME", help="confirm the reading, and save it for such files")
    batch.add_argument("--log", action="store_true", help="save the checks in the logbook, each ticket once")

    read = _command(
        add,
        "read",
        "read:read",
        "the fields of a ticket's text or PDF",
        "file:.pdf, .txt or .eml, or a list of tickets",
    )
    read.add_argument("--json", action="store_true", help="print JSON")

    _add_layout_commands(add)

    tank = add("tank", help="the saved tanks").add_subparsers(required=True, metavar="ACTION").add_parser
    fields = "fields:those of the Tanks dialog, such as levels=ullage, level_unit=ft or trim_sign=stern-positive"
    adding = _command(
        tank, "add", "tanks:add_tank", "save a tank", "name:as on tickets", "file:its strapping table", fields
    )
    adding.add_argument("--sheet", default="", metavar="NAME", help="by default, the one that has a table")
    adding.add_argument("--save-layout", metavar="NAME", help="save the table's fields for tables with these headers")
    workbook = "file:a workbook with a sheet or a block for each tank"
    _command(tank, "add-vessel", "tanks:add_vessel", "save a vessel's tanks", "name:the vessel's", workbook, fields)
    _command(tank, "list", "tanks:list_tanks", "list the tanks")
    _command(tank, "show", "tanks:show_tank", "print a tank and its table", "name:as on tickets")

    _add_logbook_commands(add)

    selftest = _command(add, "selftest", "commands:selftest", "run the published examples on this installation")
    selftest.add_argument("--pdf", type=Path, metavar="FILE", help="also write the report")
    return parser


def _stop(number: int, frame: object) -> None:
    raise SystemExit(128 + number)  # so that a file half written is removed


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and (not options.takes_fields or any(word.startswith("-") for word in extra)):
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    options.fields = [*getattr(options, "fields", ()), *extra]  # fields may follow an option
    if arguments is None:
        signal.signal(signal.SIGTERM, _stop)
    try:
        status: int = late(f"cli.{options.run}")(options)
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
    except Exception as error:
        print(f"vcfdesk-cli: {logged(error)}", file=sys.stderr)
        return 3
    return status
