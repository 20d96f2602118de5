"""The public functions."""

from typing import NamedTuple

from vcfcore.calculations.catalogue import calculation_named
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.explaining.causes import Explanation
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.reports.building import report_of
from vcfcore.standards.values import Array, ArrayLike
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import Records
from vcfcore.worksheets.worksheet import Worksheet


class Checked(NamedTuple):
    """`outcome` compares equal to its name, such as "query". It is None where no figure is stated."""

    outcome: Outcome | None
    text: str
    worksheet: Worksheet
    explanations: list[Explanation]


def calculate(calculation: str, /, **fields: object) -> Worksheet:
    """The worksheet for fields given as a person types them, with their units. Raises InputError.

    >>> calculate("petroleum", commodity="crude", density="35 API", temperature="80 F")["ctl"].value
    Decimal('0.99051')
    """
    if calculation == "proving" and (name := str(fields.get("prover_name") or "")):
        fields = {**_saved_prover(name, "prover_volume" in fields, str(fields.get("decimal", "."))), **fields}
    records = Records(Logbook())
    return records.with_findings(calculation_named(calculation).calculate(fields, records.context))


def curve(calculation: str, temperatures: ArrayLike, unit: str, **fields: object) -> Array:
    """The unrounded VCF at each temperature, and NaN where the method does not hold."""
    from vcfcore.reports.curves import vcf_curve  # NumPy doubles the start of a script that never draws a curve

    return vcf_curve(calculation_named(calculation), temperatures, unit, fields)


def explain(calculation: str, /, **fields: object) -> list[Explanation]:
    """The accounts of the stated figures, likeliest first. Empty if they agree or nothing fits."""
    return list(diagnose(calculate(calculation, **fields)).explanations)


def check(calculation: str, /, **fields: object) -> Checked:
    """The outcome that a technician can sign under, with what the sheet says of it. Raises InputError.

    >>> ticket = {"commodity": "crude", "density": "35 API", "temperature": "80 F", "volume": "1000 bbl"}
    >>> print(check("meter-ticket", **ticket, stated_nsv="1000").outcome)
    query
    """
    sheet = calculate(calculation, **fields)
    diagnosis = diagnose(sheet)
    report = report_of(sheet, diagnosis)
    heading = [f"{report.heading_words}."] if report.heading_words else []
    return Checked(diagnosis.outcome, " ".join([*heading, *report.story]), sheet, list(diagnosis.explanations))


def _saved_prover(name: str, is_typed_too: bool, decimal_mark: str) -> dict[str, str]:
    try:
        saved = Logbook().named("prover", name)
    except FileError as error:
        raise InputError("prover_name", str(error)) from error
    if not saved and not is_typed_too:
        raise InputError("prover_name", f"Prover {quoted(name)} is not saved. Check the name, or type its figures.")
    return {field: text.replace(".", decimal_mark) for field, text in (saved or {}).items()}
