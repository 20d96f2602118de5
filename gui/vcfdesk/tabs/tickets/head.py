"""The card at the top of a ticket: whose it is, its liquid and method in a line, and the details behind "Change…"."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from vcfcore.calculations.answers import METER_FACTS
from vcfcore.calculations.calculation import ON_THE_TICKET
from vcfcore.calculations.meter_ticket import METER
from vcfcore.calculations.proving_fields import CERTIFICATE, PROVER
from vcfcore.calculations.surveys.ship_shore import SHIP_AND_SHORE
from vcfcore.calculations.tank_fields import (
    CLOSING_TRIM_AND_LIST,
    GAUGE,
    SECOND_GAUGE,
    SHELL_AND_ROOF,
    TANK,
    TRIM_AND_LIST,
)
from vcfcore.liquids.fields import CONVENTIONS, LIQUID, MEASUREMENT
from vcfcore.reports.captions import setup_in_words
from vcfcore.worksheets.fields import Field
from vcfdesk.tabs.tickets.cells import cell_of
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import as_a_caption, base_in_force, name_the_automatic_base
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form, Stop
from vcfdesk.widgets.one_line import OneLine
from vcfdesk.widgets.placing import Placing, new_grid
from vcfdesk.widgets.strip import Strip, whole
from vcfdesk.widgets.tab_bar import TabBar
from vcfdesk.widgets.theme import ems

# The tabs of the details, in their order, and the groups of fields that each has.
_TABS = {
    LIQUID: (LIQUID, MEASUREMENT),
    METER: (METER,),
    TANK: (TANK, GAUGE, SHELL_AND_ROOF),
    SECOND_GAUGE: (SECOND_GAUGE,),
    TRIM_AND_LIST: (TRIM_AND_LIST, CLOSING_TRIM_AND_LIST),
    "Shore": (SHIP_AND_SHORE,),
    PROVER: (PROVER, CERTIFICATE),
    CONVENTIONS: (CONVENTIONS,),
    "Price": (ON_THE_TICKET,),
    "Parties": (),  # and any other group
}


def _tab_of(field: Field) -> str:
    if field.name in METER_FACTS:
        return METER
    return next((tab for tab, groups in _TABS.items() if field.group in groups), "Parties")


class Head(Card):
    def __init__(self, form: Form, placing: Placing) -> None:
        self._form, self._placing = form, placing
        self.buttons: dict[str, Sequence[QPushButton]] = {}  # under the details of a tab
        self._folded: list[str] = []
        self._names, self._liquid, self._details = Strip(), new_grid(), Strip()
        self.setup, self.change = OneLine("quiet"), look.link("Change…", form.arrange)
        self.change.setCheckable(True)
        self.change.setAccessibleName("Change the liquid, the method and other details")
        self.tabs = TabBar("Details", is_in_a_card=True)
        for title in _TABS:
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(form.arrange)
        self._liquid.setHorizontalSpacing(ems(0.5))
        summary = look.row(self._liquid, self.setup, self.change, None)
        summary.setSpacing(ems(0.5))
        super().__init__(self._names, summary, self.tabs, self._details)

    @property
    def is_being_changed(self) -> bool:
        focused = QApplication.focusWidget()
        return focused is not None and self._details.isAncestorOf(focused)

    def open_at(self, name: str) -> None:
        """Does nothing for an entry that is not among the details."""
        if name in self._folded:
            self.change.setChecked(True)
            with QSignalBlocker(self.tabs):
                self.tabs.setCurrentIndex(list(_TABS).index(_tab_of(self._form.fields[name])))
            self.tabs.measure_again()

    def set_out(self, names: Mapping[Editor, str], liquid: Sequence[Editor], folded: Sequence[str]) -> list[Stop]:
        """`names` has the boxes of the top row, each with any caption other than its own."""
        self._folded = list(folded)
        self._names.show_cells([cell_of(editor, words) for editor, words in names.items()])
        for column, editor in enumerate(liquid):
            chooser = as_a_caption(editor)
            if editor.is_unchosen:
                chooser.relabel({"": f"Choose the {editor.field.label.lower()}"})
            self._placing.put(self._liquid, chooser, 0, column)
        self.change.setText("Done" if self.change.isChecked() else "Change…")
        self.tabs.setVisible(self.change.isChecked())
        return [*names, *liquid, self.change, *self._set_out_details()]

    def _set_out_details(self) -> list[Stop]:
        if not self.change.isChecked():
            self._details.show_cells([])
            return []
        tabs = {name: _tab_of(self._form.fields[name]) for name in self._folded}
        with QSignalBlocker(self.tabs):
            for index, title in enumerate(_TABS):
                self.tabs.setTabVisible(index, title in tabs.values() or title in self.buttons)
        self.tabs.measure_again()
        chosen = self.tabs.tabText(self.tabs.currentIndex())
        editors = [self._form.editors[name] for name, tab in tabs.items() if tab == chosen]
        buttons: Sequence[QWidget] = self.buttons.get(chosen, ())
        self._details.show_cells([*map(cell_of, editors), *map(whole, buttons)])
        if any(editor.field.name == "base" for editor in editors):
            name_the_automatic_base(self._form)
        return [self.tabs, *editors, *buttons]

    def tell_the_setup(self) -> None:
        """No entry is out of sight without being named here."""
        form = self._form
        self.setup.say(
            setup_in_words(form.fields, form.texts(), self._folded, base_in_force(form), form.settings.currency)
        )
