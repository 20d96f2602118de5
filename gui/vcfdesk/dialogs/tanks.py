"""Tools > Tanks: capacity tables, entered once and kept."""

from collections.abc import Mapping

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QInputDialog, QListWidget, QPlainTextEdit, QWidget

from vcfcore.errors import FileError, InputError
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import CellNumber
from vcfcore.formats.text import sheet_of_text
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import symbol
from vcfcore.reading.capacity.columns import has_table
from vcfcore.reading.capacity.tanks import FIELDS, entries_of, table_sheet, tank_from
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import TABLE_FILES, ask_source, confirm, telling_errors
from vcfdesk.widgets.form import Form
from vcfdesk.widgets.grid import Grid

_DRAFT = "tank not yet kept"
_PLACEHOLDER = (
    "Paste the table here from a spreadsheet, or open its file.\n\nLevel (ft)\tVolume (bbl)\n0\t0\n1\t20.04\n2\t40.11"
)


class TanksDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Tanks", 92, 44, "tanks")
        self.desk = desk
        self.tank: Tank | None = None
        self._opened_as = ""
        self.kept = QListWidget()
        self.kept.setFixedWidth(look.ems(13))
        self.form = Form(FIELDS.values(), self.desk.settings)
        self.text = QPlainTextEdit(tabChangesFocus=True, placeholderText=_PLACEHOLDER)
        self.grid, self.status = Grid("The table as read"), look.label(wrap=True)
        self.keep_button = look.button("&Keep this tank", self._keep)
        left = look.column(
            look.captioned("Kept &tanks", self.kept),
            self.kept,
            look.button("&New", self._new),
            look.button("&Delete…", self._delete),
        )
        typed = look.column(
            look.captioned("C&apacity table", self.text), self.text, look.button("&Open a file…", self._open)
        )
        body = look.row(left, self.form.area, typed, look.column(look.label("As read"), self.grid))
        self.lay_out(body, self.status, self.form.help_line, grows=body, buttons=[None, self.keep_button])
        self._pause = QTimer(self, singleShot=True, interval=150)  # a long table takes a moment to read
        self._pause.timeout.connect(self._read)
        self.form.changed.connect(self._edited)
        self.text.textChanged.connect(self._edited)
        self.kept.currentTextChanged.connect(self._show_kept)
        self._list()
        self._as_opened: tuple[dict[str, str], str] = ({}, "")
        self._new()

    def _show(self, fields: Mapping[str, str], text: str, name: str) -> None:
        """What was typed and not kept is put aside first, and comes back with New or when the dialog is next opened."""
        self._put_aside()
        self._opened_as = name
        self.form.load(fields)
        self.text.setPlainText(text)
        self._as_opened = (self.form.texts(), text)

    def _put_aside(self) -> None:
        typed = (self.form.texts(), self.text.toPlainText())
        if typed != self._as_opened and (typed[1] or "name" in typed[0]):
            self.desk.settings.entries[_DRAFT] = self.form.state() | {"table": typed[1], "opened as": self._opened_as}

    def done(self, result: int) -> None:
        self._put_aside()
        super().done(result)

    def _list(self) -> None:
        self.kept.blockSignals(True)
        self.kept.clear()
        with telling_errors(self):
            self.kept.addItems(self.desk.logbook.names("tank"))
        self.kept.blockSignals(False)

    def _new(self) -> None:
        draft = self.desk.settings.entries.pop(_DRAFT, {})
        self.kept.setCurrentRow(-1)
        self._show(draft, draft.get("table", ""), draft.get("opened as", ""))
        self._as_opened = ({}, "") if draft else self._as_opened
        self.form.focus_on()

    def _show_kept(self, name: str) -> None:
        with telling_errors(self):
            if name and (tank := self.desk.logbook.tank(name)):
                self._show(*entries_of(tank), name)

    def _open(self) -> None:
        with telling_errors(self):
            if path := ask_source(self, "Open a capacity table", TABLE_FILES):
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

    def _edited(self) -> None:
        self.keep_button.setEnabled(False)
        self._pause.start()

    def _read(self) -> None:
        self.tank, mark = None, self.desk.settings.decimal_mark
        try:
            tank = self.tank = tank_from(self.form.texts(), sheet_of_text(self.text.toPlainText()))
        except (InputError, FileError) as error:
            self.form.show_error(error if isinstance(error, InputError) else None)
            self.grid.show_rows([])
            self._say(str(error), "" if getattr(error, "missing", False) else "error")
            return
        self.form.show_error(None)
        headers = [f"{'Ullage' if tank.ullage else 'Innage'}, {tank.level_unit}", f"Volume, {symbol(tank.volume_unit)}"]
        columns = (tank.levels, tank.volumes)
        self.grid.show_cells(
            headers, len(tank.levels), lambda row, at: localised(f"{columns[at][row]:f}", mark), (0, 1)
        )
        caution = tank.caution
        self._say(f"Read: {tank.description}. {caution}".rstrip(), "query" if caution else "")
        self.keep_button.setEnabled(True)

    def _say(self, text: str, role: str = "") -> None:
        look.tint(self.status, role)
        self.status.setText(localised(text, self.desk.settings.decimal_mark))

    def _keep(self) -> None:
        tank = self.tank
        assert tank

        def keep() -> None:
            self.desk.logbook.keep("tank", tank.name, tank.to_json())
            self._opened_as, self._as_opened = tank.name, (self.form.texts(), self.text.toPlainText())
            self._changed()
            self._say(f"“{tank.name}” is kept. Choose it on a tank ticket.", "agrees")

        with telling_errors(self):
            if tank.name.casefold() != self._opened_as.casefold() and self.desk.logbook.tank(tank.name):
                confirm(self, f"A tank called {tank.name} is already kept. Replace it?", "Replace", keep)
            else:
                keep()

    def _delete(self) -> None:
        def delete() -> None:
            self.desk.logbook.forget("tank", name)
            self._changed()
            self._new()

        if name := self._opened_as:
            confirm(self, f"Delete the tank {name}? Saved checks keep their own copy of its table.", "Delete", delete)

    def _changed(self) -> None:
        self._list()
        self.desk.logbook_changed.emit()
