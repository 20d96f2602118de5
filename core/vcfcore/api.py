"""The public functions."""

from vcfcore.calculations.catalogue import calculation_named
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.explaining.causes import Explanation
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.quantities.capacity import Tank
from vcfcore.standards.values import Array, ArrayLike
from vcfcore.storage.logbook import Logbook, in_force
from vcfcore.storage.settings import load_settings
from vcfcore.worksheets.entries import Context, Proved
from vcfcore.worksheets.worksheet import Worksheet


def calculate(calculation: str, /, **fields: object) -> Worksheet:
    """The worksheet for fields given as a person types them, with their units. Raises InputError.

    >>> calculate("petroleum", commodity="crude", density="35 API", temperature="80 F")["ctl"].value
    Decimal('0.99051')
    """
    if calculation == "proving" and (name := str(fields.get("prover_name") or "")):
        fields = {**_kept_prover(name, "prover_volume" in fields, str(fields.get("decimal", "."))), **fields}
    return calculation_named(calculation).calculate(fields, Context(_kept_tank, find_proving=_proving_in_force))


def curve(calculation: str, temperatures: ArrayLike, unit: str, **fields: object) -> Array:
    """The unrounded VCF at each temperature, and NaN where the method does not hold."""
    from vcfcore.reports.curves import vcf_curve  # NumPy doubles the start of a script that never draws a curve

    return vcf_curve(calculation_named(calculation), temperatures, unit, fields)


def explain(calculation: str, /, **fields: object) -> list[Explanation]:
    """The accounts of the stated figures, likeliest first. Empty if they agree or nothing fits."""
    return list(diagnose(calculate(calculation, **fields)).explanations)


def _kept_tank(name: str) -> Tank | None:
    try:
        return Logbook().tank(name)
    except FileError as error:
        raise InputError("tank", str(error)) from error


def _kept_prover(name: str, is_typed_too: bool, decimal_mark: str) -> dict[str, str]:
    try:
        kept = Logbook().named("prover", name)
    except FileError as error:
        raise InputError("prover_name", str(error)) from error
    if not kept and not is_typed_too:
        raise InputError("prover_name", f"Prover {quoted(name)} is not kept. Check the name, or type its figures.")
    return {field: text.replace(".", decimal_mark) for field, text in (kept or {}).items()}


def _proving_in_force(meter: str, ticket_date: str) -> Proved | None:
    day_first = load_settings().is_day_first
    try:
        return in_force(Logbook().provings(meter, day_first), ticket_date, day_first)
    except FileError:  # the ticket can be checked without its meter's history
        return None
