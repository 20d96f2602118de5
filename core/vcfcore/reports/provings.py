"""A proving's runs as a table and as points within their band, and a meter's history as a control chart."""

from collections.abc import Sequence
from typing import NamedTuple

from vcfcore.calculations.proving_fields import PREFIXES, RUN_FIELDS
from vcfcore.reports.report import Report
from vcfcore.standards.proving import LARGEST_SHIFT
from vcfcore.worksheets.entries import Proved
from vcfcore.worksheets.lines import OF_A_RUN
from vcfcore.worksheets.worksheet import Worksheet


class Points(NamedTuple):
    """`points` are across, up, and whether each is within `limit` of the `band`: stretches of from, to and height."""

    points: list[tuple[float, float, bool]]
    band: list[tuple[float, float, float]]
    limit: float


def runs_table(sheet: Worksheet) -> tuple[tuple[str, ...], ...]:
    """A header, and each run as typed with its factor. Empty for any other calculation."""
    texts = sheet.entries.texts
    typed = (
        [prefix for prefix in PREFIXES if any(prefix + field.name in texts for field in RUN_FIELDS[:-1])]
        if "gsvp" in sheet
        else []
    )
    columns = [field for field in RUN_FIELDS[:-1] if any(prefix + field.name in texts for prefix in typed)]
    rows = [
        (
            prefix[3:-1],
            *(texts.get(prefix + field.name, "") for field in columns),
            sheet[prefix + "factor"].text if prefix + "factor" in sheet else "left out",
        )
        for prefix in typed
    ]
    return (("Run", *(field.label for field in columns), "Factor"), *rows) if rows else ()


def runs_in_their_band(report: Report) -> Points:
    """The band is as wide as the range allowed, and lies about the middle of the runs."""
    factors = {
        int(found[1]): float(row.value)
        for row in report.rows
        if (found := OF_A_RUN.fullmatch(row.name)) and found[2] == "factor"
    }
    allowed = next((float(row.value) for row in report.rows if row.name == "repeatability_limit"), 0.0)
    lowest, middle = min(factors.values()), (min(factors.values()) + max(factors.values())) / 2
    limit, repeats = lowest * allowed / 200, not allowed or float(report.row("repeatability").value) <= allowed
    points = [(float(run), factor, repeats or abs(factor - middle) <= limit) for run, factor in factors.items()]
    return Points(points, [(min(factors) - 0.5, max(factors) + 0.5, middle)], limit)


def control_chart(provings: Sequence[Proved]) -> Points:
    """Each factor against the limit of shift from the one before it."""
    before = [provings[0], *provings[:-1]] if provings else []
    pairs = list(enumerate(zip(before, provings, strict=True), 1))
    points = [
        (float(at), float(now.factor), abs(now.factor - last.factor) <= LARGEST_SHIFT) for at, (last, now) in pairs
    ]
    return Points(points, [(at - 0.5, at + 0.5, float(last.factor)) for at, (last, _) in pairs], float(LARGEST_SHIFT))
