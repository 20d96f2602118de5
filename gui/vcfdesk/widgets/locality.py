"""What the user's country suggests, until they choose for themselves."""

from PySide6.QtCore import QLocale

from vcfcore.storage.settings import Settings

_COUNTRY = QLocale.Country
# The territories for which Unicode's CLDR gives Letter.
_LETTER = (
    *(_COUNTRY.UnitedStates, _COUNTRY.Canada, _COUNTRY.Mexico, _COUNTRY.Belize, _COUNTRY.Chile, _COUNTRY.Colombia),
    *(_COUNTRY.CostaRica, _COUNTRY.Guatemala, _COUNTRY.Nicaragua, _COUNTRY.Panama, _COUNTRY.Philippines),
    *(_COUNTRY.PuertoRico, _COUNTRY.ElSalvador, _COUNTRY.Venezuela),
)


def local_defaults(locale: QLocale | None = None) -> Settings:
    """A system that names no country is taken to be in the United States."""
    locale = locale or QLocale.system()
    country = _COUNTRY.UnitedStates if locale.territory() == _COUNTRY.AnyTerritory else locale.territory()
    return Settings(
        paper="Letter" if country in _LETTER else "A4",
        units="us" if country == _COUNTRY.UnitedStates else "metric",
        decimal_mark="," if locale.decimalPoint() == "," else ".",
    )
