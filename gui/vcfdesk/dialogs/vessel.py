"""Tools > Tanks > Add a vessel: all its tanks from one workbook."""

from dataclasses import replace
from itertools import chain, repeat

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from vcfcore.errors import InputError
from vcfcore.formats.sheet import Book
from vcfcore.quantities.capacity import Tank, vessel_and_tank, vessels_tank
from vcfcore.quantities.figures import localised
from vcfcore.reading.capacity.tanks import FIELDS
from vcfcore.reading.capacity.vessels import tanks_of_a_vessel
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.card_form import CardForm
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.worker import result_with_progress

_ASKED = ("levels", "level_unit", "volume_unit", "table_mark", "trim_sign", "list_sign", "trim_unit", "correction_unit")
_NAME = replace(
    FIELDS["name"], help="Type it under Vessel or site on a survey, and its tanks are filled in.", group="Vessel"
)
_UNNAMED = "Unnamed"


class VesselDialog(ToolDialog):
    saved = Signal(str)  # with what to tell the user

    def __init__(self, desk: Desk, parent: QWidget, book: Book, name: str) -> None:
        super().__init__(parent, "Add a vessel", 90, 40, "tanks")
        self._desk, self._book = desk, book
        self._tanks: list[Tank] = []
        self._read_with: dict[str, str] | None = None
        self.form = CardForm([_NAME, *(replace(FIELDS[each], rare=False) for each in _ASKED)], desk.settings)
        self.grid, self.status = look.as_part(Grid("The tanks as read"), "bare"), look.label(wrap=True)
        card = Card(look.title("As read"), self.status, self.grid, grows=self.grid)
        body = look.row(self.form.area, card, grows=card)
        self.save_button = look.primary_button("&Save these tanks", self._save)
        self.lay_out(body, grows=body, hint=self.form.hint, buttons=(), primary=self.save_button)
        self.form.load({"name": name})
        self.form.changed.connect(self._read)
        QTimer.singleShot(0, self, self._read)

    def _tanks_or_refusal(self, choices: dict[str, str]) -> list[Tank] | InputError:
        try:
            return tanks_of_a_vessel(_UNNAMED, choices, self._book)
        except InputError as error:
            return error

    def _read(self) -> None:
        """The tables are read again for another choice, and not for another name."""
        choices = {name: text for name, text in self.form.texts().items() if name in _ASKED}
        if choices != self._read_with:
            self._read_with = choices
            self._show(result_with_progress(self, "Reading…", lambda progress: self._tanks_or_refusal(choices)) or [])
        self.save_button.setEnabled(bool(self._tanks) and "name" in self.form.texts())

    def _show(self, found: list[Tank] | InputError) -> None:
        error, mark = found if isinstance(found, InputError) else None, self._desk.settings.decimal_mark
        self._tanks = [] if isinstance(found, InputError) else found
        self.form.show_error(error and InputError(error.field, "", missing=True))
        rows = []
        for tank in self._tanks:
            names = chain([vessel_and_tank(tank.name)[1]], repeat(""))
            said = filter(None, (*tank.description.split("; "), tank.caution))
            rows += [(name, localised(words, mark)) for name, words in zip(names, said, strict=False)]
        self.grid.show_rows([("Tank", "Table"), *rows] if rows else [])
        if error:
            self.status.show_as(localised(str(error), mark), "query" if error.missing else "differs")
        else:
            self.status.show_as(f"{len(self._tanks)} tanks are read. Check the direction of each trim and list.", "")

    def _save(self) -> None:
        vessel = self.form.texts()["name"]
        tanks = [replace(tank, name=vessels_tank(vessel, vessel_and_tank(tank.name)[1])) for tank in self._tanks]

        def save() -> None:
            self._desk.logbook.keep_tanks(tanks)
            self.saved.emit(f"The {len(tanks)} tanks of “{vessel}” are saved. Choose the vessel on a survey.")
            self.accept()

        with telling_errors(self):
            if vessel.casefold() in map(str.casefold, self._desk.logbook.vessels()):
                confirm(self, f"{vessel} already has tanks. Replace those of the same names?", "Replace", save)
            else:
                save()
