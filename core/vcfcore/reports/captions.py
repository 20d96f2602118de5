"""Words for a form that depend on its entries, so that what gets confused is never implicit."""

from collections.abc import Iterable, Mapping

from vcfcore.calculations.as_read import READING_IS, UNREAD
from vcfcore.calculations.calculation import HEADING
from vcfcore.liquids.liquid import read_base
from vcfcore.quantities.parsing import currency_in
from vcfcore.quantities.units import GRAVITY_UNITS
from vcfcore.reports.sections import entry_for_reading
from vcfcore.titles import STANDARD_TITLES
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.fields import Field, Texts

_TOLD_APART = ("base", "edition", READING_IS, UNREAD)


def base_of(fields: Mapping[str, Field], texts: Texts, selected_units: Mapping[str, str]) -> str:
    """The base temperature that a form's entries would be corrected to, even while they are incomplete."""
    return str(read_base(Entries(fields, texts, Context(selected_units=selected_units))))


def density_captions(density_unit: str, base: str) -> dict[str, str]:
    """The caption of the density's box, for each gravity basis.

    >>> density_captions("API", "15 °C"), density_captions("kg/m3", "15 °C")["base"]
    ({'base': 'Gravity at 60 °F', 'observed': 'Observed gravity'}, 'Density at 15 °C')
    """
    if density_unit in GRAVITY_UNITS:
        return {"base": "Gravity at 60 °F", "observed": "Observed gravity"}
    return {"base": f"Density at {base}", "observed": "Observed density"}


def _base_and_standard(fields: Mapping[str, Field], texts: Texts, base: str) -> list[str]:
    if "liquid" not in fields:
        return ["VEF by the primary method of MPMS 17.9"]
    if "liquid" not in texts:
        return ["Mass meter"]
    standard = STANDARD_TITLES[texts["liquid"]].partition(" · ")[2]
    if edition := texts.get("edition"):
        standard = f"{standard} ({edition})" if edition.startswith("20") else f"{edition} tables"
    return [f"{base} base", standard]


def _setting(field: Field, text: str, decimal_mark: str, currency: str) -> str:
    words = entry_for_reading(field, text, decimal_mark)
    if field.name == "price":
        return f"price {'' if currency_in(text) else currency}{words}"
    return f"{field.label}: {words}"


def setup_in_words(fields: Mapping[str, Field], texts: Texts, folded: Iterable[str], base: str, currency: str) -> str:
    """A ticket's base and standard, and each of the `folded` entries that is not as on an empty form."""
    parts = _base_and_standard(fields, texts, base)
    if texts.get("shell") == texts.get("roof_method") == "none" and "shell_factor" not in texts:
        parts.append("no shell or roof correction")
    for name in folded:
        field, text = fields[name], texts.get(name, "")
        if text not in ("", field.blank) and name not in _TOLD_APART and field.group != HEADING:
            parts.append(_setting(field, text, texts.get("decimal", "."), currency))
    return " · ".join(filter(None, parts))
