"""A saved check, and its file (.vcfcheck): the entries, the tanks, and the results as they were.

Format 2 adds to the report the faults, the marks of the lines and a proving's runs. Format 1 opens with none.
Format 3 adds the outcome and its reason. An earlier check is given those that it was saved with, never today's.
Format 4 adds what the difference is worth, with its currency. An earlier check has that only in its summary.
Format 5 has a list of tanks, with their tables for trim and list, where an earlier check has one or none.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from vcfcore.calculations.catalogue import CALCULATIONS, worked_with_tanks
from vcfcore.calculations.tank_ticket import find_tank
from vcfcore.errors import FileError, InputError
from vcfcore.explaining.examining import NOTHING_FITS
from vcfcore.explaining.outcomes import Outcome
from vcfcore.files import read_bytes, written_whole
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.dates import day_of
from vcfcore.reports.building import full_report_of, report_without_lines
from vcfcore.reports.report import Report
from vcfcore.storage.settings import without_default_answers
from vcfcore.titles import short_title
from vcfcore.worksheets.worksheet import Worksheet

FORMAT = 5
SUFFIX = ".vcfcheck"
_KIND = "VCF Desk check"
_LARGEST_MB = 100  # a survey may have a hundred ship's tables
_WITH_OUTCOME = 3  # the first format that has it


def time_of_saving() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def to_the_minute(saved_at: str) -> str:
    return saved_at[:16].replace("T", " ")


def outcome_as_saved(verdict: str | None, first_kind: str | None) -> Outcome | None:
    """Of a check in format 1 or 2, from its verdict and the kind of its first explanation."""
    if verdict == "differs" and first_kind == "convention":
        return Outcome.CONVENTION
    return Outcome(verdict) if verdict else None


def _with_saved_outcome(report: dict[str, Any]) -> dict[str, Any]:
    unexplained = NOTHING_FITS if report["verdict"] == "differs" else ""
    _, kind, reason = next(iter(report.get("explanations", ())), (None, None, unexplained))
    return report | {"outcome": outcome_as_saved(report["verdict"], kind), "reason": reason}


@dataclass(frozen=True)
class Check:
    saved_at: str  # ISO 8601, local time with its offset
    fields: Mapping[str, str]
    tanks: tuple[Tank, ...]
    report: Report
    format: int = FORMAT  # that it was saved in

    @classmethod
    def of(cls, sheet: Worksheet, report: Report) -> "Check":
        tanks = [part.tank for part in sheet.parts] or [find_tank(sheet.entries)]
        each_once = {tank.name: tank for tank in tanks if tank}
        return cls(time_of_saving(), dict(sheet.entries.texts), tuple(each_once.values()), report)

    @classmethod
    def not_worked(cls, calculation: str, fields: Mapping[str, str], reason: str) -> "Check":
        """Of a ticket that could not be read or calculated. It has no lines, and so no sheet."""
        report = report_without_lines(calculation, fields.get("decimal", "."), reason)
        return cls(time_of_saving(), dict(fields), (), report)

    @property
    def tank(self) -> Tank | None:
        """That of a tank ticket."""
        return next(iter(self.tanks), None)

    @property
    def when(self) -> str:
        return to_the_minute(self.saved_at)

    @property
    def file_name(self) -> str:
        """To suggest for its sheet or its file, without a suffix."""
        kind = short_title(self.report.title)
        return f"{kind} {self.fields.get('ticket') or self.saved_at[:10]}"

    @property
    def day(self) -> date | None:
        return day_of(self.saved_at)

    @property
    def entries(self) -> Mapping[str, str]:
        """The fields as they are meant today."""
        return self.fields if self.format >= _WITH_OUTCOME else without_default_answers(self.fields)

    def changes_since(self) -> str:
        """A notice if today's program gives other figures or another outcome for the same entries and tank, or ""."""
        if not self.report.rows:
            return ""
        since = f"Saved with version {self.report.version}; the figures and the outcome are as they were then."
        try:
            today = worked_with_tanks(self.report.calculation, self.entries, self.tanks)
        except InputError as error:
            return f"{since} Today these entries are refused: {error}"
        changes = self._changed_figures(today) + self._changed_outcome(today)
        return " ".join([since, *changes]) if changes else ""

    def _changed_figures(self, today: Worksheet) -> list[str]:
        changed = [
            f"{row.label} {today[row.name].text} (was {row.text})"
            for row in self.report.rows
            if row.name in today and today[row.name].text != row.text
        ]
        if today.verdict != self.report.verdict:
            changed.append(f"the verdict {today.verdict} (was {self.report.verdict})")
        return [f"Today's calculation differs: {'; '.join(changed)}."] if changed else []

    def _changed_outcome(self, today: Worksheet) -> list[str]:
        report = full_report_of(today)
        if (report.outcome, bool(report.failure)) == (self.report.outcome, bool(self.report.failure)):
            return []
        return [f"Today's outcome is “{report.heading_words or 'none'}”.", *report.story[:1]]

    def to_text(self) -> str:
        record = {
            "saved_at": self.saved_at,
            "fields": dict(self.entries),
            "tanks": [tank.to_json() for tank in self.tanks],
            "report": self.report,
        }
        return json.dumps({"kind": _KIND, "format": FORMAT, **record}, ensure_ascii=False, default=vars)

    @classmethod
    def from_text(cls, text: str | bytes, source: str) -> "Check":
        try:
            data = json.loads(text)
            if data["kind"] != _KIND:
                raise ValueError
            if data["format"] > FORMAT:
                raise FileError(f"{source} was saved by a newer version of VCF Desk. Update this one to open it.")
            tanks = tuple(map(Tank.from_json, data["tanks"] if "tanks" in data else filter(None, [data["tank"]])))
            report = data["report"] if data["format"] >= _WITH_OUTCOME else _with_saved_outcome(data["report"])
            check = cls(str(data["saved_at"]), dict(data["fields"]), tanks, Report.from_json(report), data["format"])
            check._verify()
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, StopIteration):
            raise FileError(f"{source} is damaged, or is not a saved check. Ask for it to be exported again.") from None
        return check

    def _verify(self) -> None:
        """Raises where a part is not of the kind that showing it needs."""
        report = self.report
        texts = [*self.fields.values(), *report.notices, *report.conventions, *report.hints, report.summary]
        texts += [report.currency, report.worth.signed if report.worth else ""]
        texts += [report.reason, report.failure, *(text for answer in report.answers for text in answer)]
        texts += [
            report.issuers_conventions,
            *(text for line, *rest in report.faults for text in (report.row(line).name, *rest)),
        ]
        texts += [text for label, typed in report.inputs for text in (label, typed)]
        texts += [text for _, label, typed in (*report.heading, *report.explanations) for text in (label, typed)]
        texts += [text for row in report.rows for name, text in vars(row).items() if name not in ("exact", "is_idle")]
        texts += [text for row in report.runs for text in row]
        texts += [
            text for prefix, name, grade in report.tanks for text in (report.row(prefix + "gsv").name, name, grade)
        ]
        texts += [report.row(name).text for name in report.headline] + [CALCULATIONS[report.calculation].name]
        for curve in report.plot.curves if report.plot else ():
            Decimal(sum(curve.factors) + sum(curve.temperatures)).quantize(1)
        if not all(isinstance(text, str) for text in texts) or not all(tank.is_sound for tank in self.tanks):
            raise ValueError


def write_check(check: Check, path: Path) -> None:
    with written_whole(path) as draft:
        draft.write_text(check.to_text(), "utf-8")


def read_check(path: Path) -> Check:
    return Check.from_text(read_bytes(path, _LARGEST_MB), path.name)
