"""The same entries under each edition of MPMS 11.1 / D1250."""

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.quantities.units import symbol
from vcfcore.reports.building import signed
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet

EDITIONS = ("1952", "1980", "2004", "2019")
_SHOWN = ("api60", "base_density", "ctl", "cpl")


def compare_editions(sheet: Worksheet) -> tuple[list[list[str]], list[str]]:
    """Rows of a label and one figure per edition, ending in the difference from the sheet's own; and the notes."""
    calculation, own = CALCULATIONS[sheet.calculation], sheet.entries.choice("edition")
    unstated = {name: "" for name in sheet.entries.texts if name.startswith(STATED)}
    sheets: list[Worksheet | None] = []
    notes = []
    for edition in EDITIONS:
        try:
            other = calculation.run(sheet.entries.changed(unstated | {"edition": edition}))
        except InputError as error:
            sheets.append(None)
            notes.append(f"{edition}: {error}")
            continue
        sheets.append(other)
        notes += [notice for notice in other.notices if edition in notice]
    names = [name for name in dict.fromkeys((*_SHOWN, *sheet.basis.headline)) if name in sheet]
    rows = [
        [sheet[name].label, *(other[name].text if other and name in other else "–" for other in sheets)]
        for name in names
    ]
    final = sheet[sheet.basis.headline[-1]]
    differences = (
        f"{signed(other[final.name].number - final.number)} {symbol(final.unit)}".rstrip() if other else "–"
        for other in sheets
    )
    return [*rows, [f"Difference from {own}", *differences]], notes
