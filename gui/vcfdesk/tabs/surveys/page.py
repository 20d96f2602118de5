"""The pages of a survey and of ship against shore: a ticket's page, with grids among its entries."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from vcfcore.calculations.as_read import READING_IS, UNREAD
from vcfcore.calculations.surveys.fields import with_defaults_in_the_rows
from vcfcore.calculations.surveys.rows import parts_so_far
from vcfcore.calculations.surveys.survey import kind_of_gauges
from vcfcore.errors import FileError, InputError
from vcfcore.quantities.figures import localised
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reading.originals import original_of
from vcfcore.reading.sources import source_of_text
from vcfcore.reports.building import rows_of_the_tanks
from vcfcore.reports.report import Report
from vcfcore.storage.entries import Original
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Part, Worksheet
from vcfdesk.desk import Handover
from vcfdesk.dialogs.files import read_as_a_survey
from vcfdesk.tabs.reading.original import Original as OriginalView
from vcfdesk.tabs.surveys.entry_grid import EntryGrid
from vcfdesk.tabs.surveys.papers import ShipShorePaper, SurveyPaper
from vcfdesk.tabs.surveys.tanks import ONLY_FILLED_COLUMNS
from vcfdesk.tabs.tickets.method import MethodView
from vcfdesk.tabs.tickets.page import TicketPage
from vcfdesk.tabs.tickets.paper import Paper
from vcfdesk.tabs.tickets.saved_names import SavedNames
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.cards import stacked
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.result_card import NotesInFull, ResultCard
from vcfdesk.widgets.working import Working

_RESULT_SHARE = 0.4
_LINES_OF_NOTES = 3


class _GridPage(TicketPage):
    form: ShipShorePaper | SurveyPaper
    grids: list[EntryGrid]

    def take_grids(self, *grids: EntryGrid) -> None:
        self.grids = list(grids)
        for grid in grids:
            grid.edited.connect(self.user_edited)
            grid.changed.connect(self.entries_changed)
            grid.about_to_change_much.connect(self.note_for_undo)
            grid.hinted.connect(self._hint)
            grid.table.left.connect(lambda: self.next_button.setFocus())

    def _hint(self, words: str) -> None:
        self.form.hint.say(localised(words, self.form.decimal_mark))

    def curves_of(self, sheet: Worksheet) -> None:
        """There is no one liquid to draw a curve of."""

    def show_plot(self, report: Report | None) -> None:
        self.form.voyages.show_report(report, self.error)

    def leave_the_example(self, edited: str) -> None:
        for grid in self.grids:
            grid.clear_all_but(edited)
        super().leave_the_example(edited)

    def texts(self) -> dict[str, str]:
        texts = self.form.texts()
        for grid in self.grids:
            texts |= grid.texts()
        return texts

    def state(self) -> dict[str, str]:
        state = super().state()
        for grid in self.grids:
            state |= grid.state()
        return state

    def set_state(self, texts: Mapping[str, str]) -> None:
        for grid in self.grids:
            grid.load(texts)
        super().set_state(texts)

    def follow_preferences(self) -> None:
        self.set_state(self.state() | {"decimal": self.form.decimal_mark})

    def follow_theme(self) -> None:
        for grid in self.grids:
            grid.set_out()
        super().follow_theme()

    def go_to(self, name: str) -> None:
        if grid := next((each for each in self.grids if each.owns(name)), None):
            self.views.bring_forward(grid.table)
            grid.go_to(name)
        elif name in self.form.editors:
            self.views.bring_forward(self.form.editors[name].box)
            super().go_to(name)


class ShipShorePage(_GridPage):
    form: ShipShorePaper

    def make_paper(self) -> Paper:
        paper = ShipShorePaper(self.calculation, self.desk.settings)
        self.take_grids(paper.voyages)
        return paper

    def add_plots(self) -> None:
        self.views.add("Voyages", self.form.voyages.chart)


class SurveyPage(_GridPage):
    form: SurveyPaper

    def lay_out(self) -> None:
        self.result = ResultCard(is_beside_a_ticket=True, lines_of_notes=_LINES_OF_NOTES)
        self.form = SurveyPaper(self.calculation, self.desk.settings, self.result)
        self.form.move_on, self.saved_names = self.move_on, SavedNames(self.desk, self.form)
        self.form.editors["site"].suggest(self._vessels)
        self.take_grids(self.form.tanks, self.form.voyages)
        self.form.tanks.list_pasted.connect(self._read_the_list)
        self.views, self.working, self.method = self.form.views, Working(), MethodView()
        self.original, self._named_for = look.as_part(OriginalView(), "bare"), ""
        self.notes = NotesInFull(self.result)
        views = {"Notes": self.notes, "Working": self.working, "Method": self.method, "Original": self.original}
        for title, view in views.items():
            self.views.add(title, view)
        self.area = look.scrolled(self.form)
        body = look.with_margins(look.row(self.area))
        self.setLayout(stacked(body, self.action_bar(), grows=body))

    def share_the_width(self) -> None:
        self.result.setFixedWidth(round(self.width() * _RESULT_SHARE))

    def showEvent(self, event: QShowEvent) -> None:
        self.desk.opens_files_as_a_survey = True

    def hideEvent(self, event: QHideEvent) -> None:
        self.desk.opens_files_as_a_survey = False

    def _parts_so_far(self) -> list[Part]:
        """A row that is still being typed must not blank those above it."""
        if not self.error or not self.error.missing:
            return []
        try:
            return parts_so_far(self.calculation.read(self.texts(), self.context()))
        except InputError:
            return []

    def show_plot(self, report: Report | None) -> None:
        super().show_plot(report)
        parts = self.sheet.parts if self.sheet else self._parts_so_far()
        self.form.tanks.name_the_gauge(kind_of_gauges(parts))
        self.form.tanks.show_rows(report.rows if report else rows_of_the_tanks(parts), self.error)

    @property
    def uses_the_logbook(self) -> bool:
        return True

    # The entries

    def set_state(self, texts: Mapping[str, str]) -> None:
        """A new survey is in tonnes. One that comes with its tanks keeps its own unit."""
        has_tanks = any(name.startswith("tank1_") for name in texts)
        self._named_for = ""
        super().set_state(with_defaults_in_the_rows(texts if has_tanks else {"mass_unit": "t", **texts}))

    def put(self, given: Handover) -> None:
        """A file's survey has the file's columns."""
        super().put(given._replace(texts=ONLY_FILLED_COLUMNS | dict(given.texts)) if given.ticket else given)
        printed = given.ticket and given.ticket.printed
        if printed or self.original.document:
            self.original.show_document(printed.document if printed else None)
        self.views.set_offered(self.original, bool(printed))

    def leave_the_example(self, edited: str) -> None:
        super().leave_the_example(edited)
        self.form.fill({} if edited == "mass_unit" else {"mass_unit": "t"})

    def original_to_keep(self) -> Original | None:
        is_the_same = self.given.texts.get("ticket") in (None, self.texts().get("ticket"))
        return original_of(self.original.document, 0) if is_the_same else None

    def _read_the_list(self, text: str) -> None:
        """What is typed in the heading stays, unless the list says otherwise."""
        mark, typed = self.form.decimal_mark, {}
        for name, entry in () if self.is_an_example else self.form.texts().items():
            if not name.startswith(STATED) and name not in ("decimal", "gauges", READING_IS, UNREAD):
                typed[name] = with_decimal_mark(entry, mark, ".") if self.form.fields[name].holds_a_figure else entry
        with telling_errors(self):
            read_as_a_survey(self.desk, self, partial(source_of_text, text), typed=typed)

    # The vessel

    def _vessels(self) -> dict[str, str]:
        try:
            return {name: f"{name} ({len(tanks)} tanks)" for name, tanks in self.desk.logbook.vessels().items()}
        except FileError as error:
            self.desk.said.emit(str(error))
            return {}

    def _follow_the_vessel(self) -> None:
        """Its tanks are filled in, as long as no figure has been typed."""
        vessel, grid = self.form.editors["site"].text.casefold(), self.form.tanks
        if vessel == self._named_for or not grid.has_only_names or (grid.entries and not self._named_for):
            return
        names = self.records.tanks_of(vessel) if vessel else []
        if names or self._named_for:
            grid.name_the_rows(names)
            self._named_for = vessel if names else ""
        if names:
            self.desk.said.emit(f"The vessel's {len(names)} tanks are filled in. Type their gauges.")

    def user_edited(self, name: str) -> None:
        super().user_edited(name)
        if name == "site":
            self._follow_the_vessel()

    def catch_up(self) -> None:
        if self.form.editors["site"].box.hasFocus():
            self._follow_the_vessel()
        super().catch_up()

    # The cursor

    def after(self, editor: Editor) -> QWidget:
        """From the heading, Enter goes to the tanks. It stays within any other view."""
        box = super().after(editor)
        if self.views.isAncestorOf(editor.box):
            return box if box.isVisible() else self.next_button
        if box is not self.next_button and not self.views.isAncestorOf(box):
            return box
        self.views.bring_forward(self.form.tanks.table)
        return self.form.tanks.table

    def switch_focus(self) -> None:
        """Between the heading and the tanks."""
        if self.form.tanks.table.hasFocus() or self.form.tanks.table.is_being_typed_in:
            self.take_focus()
        else:
            self.go_to(self.form.tanks.name_at(self.form.tanks.table.chosen()[0]))
