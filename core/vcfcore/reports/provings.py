"""A proving's runs as a table and as points within their band, and a meter's history as a control chart."""

from collections.abc import Sequence
from typing import NamedTuple

from vcfcore.calculations.proving_fields import PREFIXES, RUN_FIELDS
from vcfcore.reports.report import RUNS_FAIL, Report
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
    """Each factor against the limit of shift from the last one that was accepted. A failed proving is out."""
    points, band = [], []
    accepted = next((each for each in provings if not each.has_failed), None)
    for at, proved in enumerate(provings, 1):
        last = accepted or proved
        is_within = not proved.has_failed and abs(proved.factor - last.factor) <= LARGEST_SHIFT
        points.append((float(at), float(proved.factor), is_within))
        band.append((at - 0.5, at + 0.5, float(last.factor)))
        if not proved.has_failed:
            accepted = proved
    return Points(points, band, float(LARGEST_SHIFT))


def history_in_words(provings: Sequence[Proved]) -> str:
    """A failure leads."""
    if not provings:
        return "Name the meter and save its provings, and their history is drawn here."
    span = f"From {provings[0].day} to {provings[-1].day}."
    failed = ", ".join(str(each.day) for each in provings if each.has_failed)
    return f"{RUNS_FAIL} on {failed}; no ticket is offered such a factor. {span}" if failed else span
