"""Tools > Tanks: strapping tables, entered once and saved."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QInputDialog, QListWidget, QPlainTextEdit, QWidget

from vcfcore.errors import FileError, InputError
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import CellNumber, Sheet
from vcfcore.formats.text import sheet_of_text
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import symbol
from vcfcore.reading.capacity.columns import has_table
from vcfcore.reading.capacity.tanks import FIELDS, ColumnsOffered, columns_offered, table_sheet, tank_from
from vcfcore.reading.capacity.writing import entries_of
from vcfcore.reading.layouts.saved import SavedLayout
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.teaching.capacity import layout_for_a_table, learnt_from_a_tank
from vcfcore.reports.headline import figure_for_reading
from vcfcore.worksheets.fields import UNCHOSEN
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.dialogs.saving_a_layout import SaveLayoutDialog
from vcfdesk.dialogs.vessel import VesselDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_FILES, ask_source, confirm, telling_errors
from vcfdesk.widgets.card_form import CardForm
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.grid import Grid
from vcfdesk.widgets.table_curve import TableCurve
from vcfdesk.widgets.theme import ems, is_narrow, is_short
from vcfdesk.widgets.worker import result_with_progress

_DRAFT = "tank not yet kept"  # a key in the settings of released versions
_PLACEHOLDER = "Paste the table here from a spreadsheet, or open its file."
_COLUMN_CAPTIONS = {"level_column": "&Level", "volume_column": "&Volume"}
_PAUSE_MS = 150  # a long table takes a moment to read


def _as_found_in_words(chosen: str, taken: str) -> str:
    """The first choice in a list of columns, which leaves it to the reader."""
    if chosen:
        return "As found"
    return f"As found: {taken}" if taken else UNCHOSEN


class TanksDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Tanks", 104, 52, "tanks")
        self.desk = desk
        self.tank: Tank | None = None
        self._opened_as = ""
        self._layout: SavedLayout | None = None  # that knows the table's headers
        self._columns_chosen: dict[str, str] = {}
        self._as_opened: tuple[dict[str, str], str] = ({}, "")
        self.form = CardForm((each for each in FIELDS.values() if each.name not in _COLUMN_CAPTIONS), desk.settings)
        right = look.column(self._typed_card(), self._read_card())
        right.setStretch(0, 2)
        right.setStretch(1, 3)
        body = look.row(self._saved_card(), self.form.area, right, grows=right)
        self.save_button = look.primary_button("&Save this tank", self._save)
        self.lay_out(body, grows=body, hint=self.form.hint, buttons=(), primary=self.save_button)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.form.changed.connect(self._edited)
        self.text.textChanged.connect(self._edited)
        self._list()
        self._new()

    def _saved_card(self) -> Card:
        self.saved = look.as_part(QListWidget(), "bare")
        self.saved.setAccessibleName("Saved tanks")
        self.saved.currentTextChanged.connect(self._show_saved)
        buttons = (
            look.button("&New", self._new),
            look.button("Add a v&essel…", self._add_a_vessel),
            look.button("&Delete…", self._delete),
        )
        card = Card(look.title("Saved tanks"), self.saved, *buttons)
        card.setFixedWidth(ems(10 if is_narrow() else 13))
        return card

    def _typed_card(self) -> Card:
        self.text = QPlainTextEdit(tabChangesFocus=True, placeholderText=_PLACEHOLDER)
        self.text.setAccessibleName("Strapping table")
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setMinimumHeight(ems(4 if is_short() else 9))
        self.text.setTabStopDistance(ems(10))
        self.columns, choices = {name: Chooser({}) for name in _COLUMN_CAPTIONS}, look.row()
        for name, chooser in self.columns.items():
            chooser.let_shrink()
            chooser.activated.connect(self._choose_columns)
            choices.addWidget(look.captioned(_COLUMN_CAPTIONS[name], chooser))
            choices.addWidget(chooser, 1)
        self.save_layout = look.link("Confirm and save the la&yout", self._save_the_layout)
        opener = look.link("&Open a file…", self._open)
        title = look.row(look.title("The table"), None, self.save_layout, opener)
        title.setSpacing(ems(1.5))
        return Card(title, self.text, choices, grows=self.text)

    def _read_card(self) -> Card:
        self.grid, self.curve = look.as_part(Grid("The table as read"), "bare"), TableCurve()
        self.grid.setFixedWidth(ems(18))
        self.grid.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.status, body = look.label(wrap=True), look.row(self.grid, self.curve, grows=self.curve)
        return Card(look.title("As read"), self.status, body, grows=body)

    @property
    def _typed(self) -> tuple[dict[str, str], str]:
        return self.form.texts() | self._columns_chosen, self.text.toPlainText()

    def _show(self, fields: Mapping[str, str], text: str, name: str) -> None:
        """What was typed and not saved is put aside first. It comes back with New, or when the dialog next opens."""
        self._put_aside()
        self._opened_as = name
        self._columns_chosen = {column: fields[column] for column in _COLUMN_CAPTIONS if column in fields}
        self.form.load(fields)
        self.text.setPlainText(text)
        self._as_opened, self._layout = self._typed, None
        with suppress(FileError, InputError):  # a saved tank and a draft have their own choices
            self._layout = self._layout_for(sheet_of_text(text))

    def _layout_for(self, sheet: Sheet) -> SavedLayout | None:
        return layout_for_a_table(sheet, Shelf(self.desk.logbook).layouts())

    def _follow_its_layout(self, sheet: Sheet) -> None:
        """A table that a layout knows fills in the choices once. They are the user's to change after that."""
        layout, before = self._layout_for(sheet), self._layout
        self._layout = layout
        if layout and (before is None or before.name != layout.name):
            self._columns_chosen = {name: text for name, text in layout.constants.items() if name in _COLUMN_CAPTIONS}
            self.form.fill(layout.constants)

    def _save_the_layout(self) -> None:
        with telling_errors(self):
            fields, table = self._typed
            name = self._layout.name if self._layout else Shelf(self.desk.logbook).free_name("Strapping table")
            learnt = learnt_from_a_tank(name, fields, sheet_of_text(table))
            SaveLayoutDialog(self.desk, self, learnt, self._layout, partial(self._say, role="agrees")).open()

    def _put_aside(self) -> None:
        texts, table = self._typed
        if (texts, table) != self._as_opened and (table or "name" in texts):
            draft = self.form.state() | self._columns_chosen
            self.desk.settings.entries[_DRAFT] = draft | {"table": table, "opened as": self._opened_as}

    def done(self, result: int) -> None:
        self._put_aside()
        super().done(result)

    def _list(self) -> None:
        with QSignalBlocker(self.saved), telling_errors(self):
            self.saved.clear()
            self.saved.addItems(self.desk.logbook.names("tank"))

    def _new(self) -> None:
        draft = self.desk.settings.entries.pop(_DRAFT, {})
        self.saved.setCurrentRow(-1)
        self._show(draft, draft.get("table", ""), draft.get("opened as", ""))
        self._as_opened = ({}, "") if draft else self._as_opened
        self.form.focus_on()

    def _show_saved(self, name: str) -> None:
        with telling_errors(self):
            if name and (tank := self.desk.logbook.tank(name)):
                self._show(*entries_of(tank), name)

    def _open(self) -> None:
        with telling_errors(self):
            if path := ask_source(self, self.desk.settings, "Open a strapping table", TABLE_FILES):
                book = read_book(path)
                names = [sheet.name for sheet in book.sheets if has_table(sheet)]
                if len(names) > 1:
                    name, is_chosen = QInputDialog.getItem(
                        self, "Tanks", "The table is on the sheet", names, editable=False
                    )
                    if not is_chosen:
                        return
                    book = read_book(path, name)
                rows = table_sheet(book).rows
                self.text.setPlainText("\n".join("\t".join(" ".join(cell.split()) for cell in row) for row in rows))
                is_numeric = any(type(cell) is CellNumber for row in rows for cell in row)
                self.form.fill({"table_mark": "point" if is_numeric else ""})

    def _add_a_vessel(self) -> None:
        def saved(words: str) -> None:
            self._changed()
            self._say(words, "agrees")

        with telling_errors(self):
            path = ask_source(self, self.desk.settings, "Open a vessel's tables", TABLE_FILES)
            if path and (book := result_with_progress(self, "Reading…", lambda progress: read_book(path))):
                dialog = VesselDialog(self.desk, self, book, path.stem)
                dialog.saved.connect(saved)
                dialog.open()

    def _edited(self) -> None:
        self.save_button.setEnabled(False)
        self._pause.start()

    def _choose_columns(self) -> None:
        self._columns_chosen = {name: chooser.value for name, chooser in self.columns.items() if chooser.value}
        self._edited()

    def _offer_columns(self, offered: ColumnsOffered) -> None:
        for (name, chooser), taken in zip(self.columns.items(), (offered.level, offered.volume), strict=True):
            chosen = self._columns_chosen.get(name, "")
            chooser.offer({"": _as_found_in_words(chosen, taken)} | {label: label for label in offered.labels})
            chooser.choose(chosen)
            chooser.setEnabled(bool(offered.labels))

    def _tank_as_typed(self) -> Tank:
        """It is shown before it has a name."""
        sheet = sheet_of_text(self.text.toPlainText())
        self._follow_its_layout(sheet)
        texts = self.form.texts()
        offered = columns_offered(texts | self._columns_chosen, sheet)
        still_there = {name: label for name, label in self._columns_chosen.items() if label in offered.labels}
        if still_there != self._columns_chosen:
            self._columns_chosen = still_there
            offered = columns_offered(texts | still_there, sheet)
        self._offer_columns(offered)
        return tank_from({"name": "Unnamed"} | texts | self._columns_chosen, sheet)

    def _read(self) -> None:
        try:
            tank = self._tank_as_typed()
        except (InputError, FileError) as error:
            self._show_tank(None, error if isinstance(error, InputError) else None)
            self._say(str(error), "" if getattr(error, "missing", False) else "differs")
            return
        is_named = "name" in self.form.texts()
        self._show_tank(tank, None if is_named else InputError("name", "", missing=True))
        is_taught = self._layout and self._layout.constants.items() <= self._typed[0].items()
        read = f"Read by the layout “{self._layout.name}”" if self._layout and is_taught else "Read"
        said = (f"{read}: {tank.description}.", tank.caution, "" if is_named else "Give the tank a name to save it.")
        self._say(" ".join(filter(None, said)), "query" if tank.caution else "")

    def _show_tank(self, tank: Tank | None, error: InputError | None) -> None:
        self.tank, mark = None if error else tank, self.desk.settings.decimal_mark
        self.save_button.setEnabled(self.tank is not None)
        self.save_layout.setEnabled(tank is not None)
        self.form.show_error(error)
        for name, chooser in self.columns.items():
            look.set_state(chooser, "needed" if error and error.field == name else "")
        self.curve.show_tank(tank, mark)
        if tank is None:
            self.grid.show_rows([])
            return
        headers = [f"{'Ullage' if tank.ullage else 'Innage'}, {tank.level_unit}", f"Volume, {symbol(tank.volume_unit)}"]
        columns, self.grid.grouped_with = (tank.levels, tank.volumes), mark
        self.grid.show_cells(
            headers, len(tank.levels), lambda row, at: figure_for_reading(f"{columns[at][row]:f}", mark), (0, 1)
        )

    def _say(self, text: str, role: str = "") -> None:
        self.status.show_as(localised(text, self.desk.settings.decimal_mark), role)

    def _save(self) -> None:
        tank = self.tank
        assert tank

        def save() -> None:
            self.desk.logbook.keep("tank", tank.name, tank.to_json())
            self._opened_as, self._as_opened = tank.name, self._typed
            self._changed()
            self._say(f"“{tank.name}” is saved. Choose it on a tank ticket.", "agrees")

        with telling_errors(self):
            if tank.name.casefold() != self._opened_as.casefold() and self.desk.logbook.tank(tank.name):
                confirm(self, f"A tank called {tank.name} is already saved. Replace it?", "Replace", save)
            else:
                save()

    def _delete(self) -> None:
        def delete() -> None:
            self.desk.logbook.forget("tank", name)
            self._changed()
            self._new()

        if name := self._opened_as:
            confirm(self, f"Delete the tank {name}? Saved checks have their own copy of its table.", "Delete", delete)

    def _changed(self) -> None:
        self._list()
        self.desk.logbook_changed.emit()
