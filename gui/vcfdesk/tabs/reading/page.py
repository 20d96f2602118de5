"""The page of a ticket that has an original: that at the left, and the outcome over a narrow form at the right."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from vcfcore.calculations.as_read import PROPOSED, READING_IS, RIGHT, UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.files import Progress
from vcfcore.formats.page import Place
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.originals import original_of
from vcfcore.reading.sources import source_of
from vcfcore.reading.teaching.learning import learnt_from_pages, name_for
from vcfcore.reading.teaching.lesson import Learnt, Lesson, can_be_sought, lesson_of_a_form
from vcfcore.reading.tickets import Ticket
from vcfcore.reports.report import Plot, Report
from vcfcore.storage.belongings import SUBJECTS, remember_ticket
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Original as KeptOriginal
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.desk import READING, Desk, Handover, TakeBack
from vcfdesk.dialogs.files import read_and_open
from vcfdesk.dialogs.saving_a_layout import SaveLayoutDialog
from vcfdesk.tabs.calculation import CalculationPage
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.reading.form import ReadingForm
from vcfdesk.tabs.reading.marking import Marking
from vcfdesk.tabs.reading.original import Original
from vcfdesk.tabs.reading.view import Marks
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import telling_errors
from vcfdesk.widgets.cards import Card, action_bar, stacked
from vcfdesk.widgets.entry_box import EntryBox
from vcfdesk.widgets.result_card import ResultCard
from vcfdesk.widgets.strip import Strip, whole
from vcfdesk.widgets.theme import ems
from vcfdesk.widgets.worker import result_with_progress

_CLICK_IT = "click it on the page"
_CLICK_IT_IN_SHORT = "click it"
_HOW_TO_TEACH = "Click a field, then its figure on the page."
_IS_A_SCAN = "A scan is not read. Type its figures from the page."
_NOTHING_KNOWN = f"No label on this form is known. Choose its calculation below. {_HOW_TO_TEACH}"
_NEVER_CHECKED = "If it belongs to the ticket, cancel and put it in its field, or it will never be checked."
_NOT_THE_FIRST = "To teach this form, open its first ticket."
_ROOM_BESIDE_THE_ROWS_EMS = 5.2  # margins, gaps and a scroll bar


class ReadingPage(CalculationPage):
    form: ReadingForm
    shows_its_original = True

    def __init__(self, desk: Desk, name: str) -> None:
        self.marking: Marking | None = None
        self._field = ""  # that a click on the page fills
        super().__init__(desk, name)
        self.manual_page = "layouts"

    @property
    def tab_name(self) -> str:
        return self.calculation.name

    def lay_out(self) -> None:
        self.form, self.original = ReadingForm(self.calculation, self.desk.settings), Original()
        self.result, self._confirming = ResultCard(is_beside_a_ticket=True), Strip()
        self.save_layout = look.button("Confirm and save the la&yout", self._teach)
        self.confirm = look.button("Confirm &this ticket only", self.confirm_the_reading)
        self.result.body.addWidget(self._confirming)
        entries = Card(look.scrolled(self.form))
        side = look.panel(look.column(self.result, entries, grows=entries))
        side.setFixedWidth(ems(sum(self.form.widths) + _ROOM_BESIDE_THE_ROWS_EMS))
        body = look.with_margins(look.row(self.original, side, grows=self.original))
        self.setLayout(stacked(body, self._action_bar(), grows=body))
        self.form.focused.connect(self._show_its_figure)
        self.form.kind.activated.connect(self._change_the_calculation)
        self.original.view.picked.connect(self._pick)
        self.original.page_turned.connect(self._show_marks)
        self.original.left.connect(self.switch_focus)

    def _action_bar(self) -> QWidget:
        self.next_button = look.button("Save and &next", self.save_and_next)
        self.buttons = [look.button("&Print…", partial(self.output, "print")), look.button("&Save", self.save)]
        full_form = look.link("Open in the full form", self._open_the_full_form)
        self.form.hint.label.setIndent(ems(0.8))
        pieces = (look.button("C&lear", self.clear), full_form, self.form.hint, *self.buttons, self.next_button)
        return action_bar(*pieces, grows=self.form.hint)

    def curves_of(self, sheet: Worksheet) -> Plot | None:
        """The sheet has the curve, though the page does not show it."""
        return None if self.calculation.name == "proving" else super().curves_of(sheet)

    def show_lines(self, report: Report | None) -> None:
        self.form.show_report(report)
        self.enable_buttons(report)
        self._offer_to_confirm()

    def leave_the_example(self, edited: str) -> None:
        """It is never shown here."""

    # The original

    def put(self, given: Handover) -> None:
        ticket, earlier = given.ticket, self.marking
        is_the_same = earlier is not None and earlier.ticket is ticket  # as it is when a click is undone
        as_opened = self._texts_as_given if is_the_same else None
        self.holds_an_original, self.marking = ticket is not None, None
        self.form.is_sparse = bool(ticket and _has_all_it_needs(ticket))
        super().put(given._replace(remark="", take_back=None))  # or loading a batch's row would count as correcting it
        if ticket is None:
            self.original.show_document(None)
            return
        self.marking = earlier if is_the_same else self._opened(ticket)
        self.given = given._replace(take_back=None)
        self.entries_changed()
        self.given, self._texts_as_given = given, self.texts() if as_opened is None else as_opened

    def _opened(self, ticket: Ticket) -> Marking:
        """Shows its original. What is clicked into an empty form is a reading too, until it is confirmed."""
        marking = Marking(ticket, self.calculation, self.form.texts())
        self._choose_field("")
        self.form.hint.say("")
        self.original.show_document(marking.printed.document, marking.fullest_page)
        if not ticket.calculation and marking.has_words and not self.form.editors[READING_IS].text:
            self.form.editors[READING_IS].set_text(PROPOSED)
        return marking

    def entries_changed(self) -> None:
        if self.marking:
            self.marking.follow(self.texts())
            if self.form.editors[READING_IS].text != RIGHT:
                self.form.editors[UNREAD].set_text(self.marking.unread_in_words)
            self._show_marks()
        super().entries_changed()

    def remarks(self) -> str:
        return " ".join(filter(None, (*self._on_the_reading(), self.given.remark, super().remarks())))

    def _on_the_reading(self) -> list[str]:
        if not self.marking or self.marking.ticket.is_as_saved:
            return []
        ticket, fields = self.marking.ticket, self.calculation.fields
        if not self.marking.has_words:
            return [_IS_A_SCAN]
        if self.form.editors[READING_IS].text == RIGHT:
            return []
        if not ticket.calculation:
            return [_HOW_TO_TEACH if self.sheet else _NOTHING_KNOWN]
        needed = [
            fields[name].label.lower() for name in ticket.needed if name in fields and not self.form.editors[name].text
        ]
        said = [*ticket.doubts, f"Still needed: {', '.join(needed)}." if needed else ""]
        if ticket.layout_name and ticket.is_confirmed:
            return [f"Read by the layout “{ticket.layout_name}”.", *said]
        is_new = "" if ticket.layout_name else "This layout is new."
        return [is_new, *said, _NOT_THE_FIRST if self.marking.printed.row else _HOW_TO_TEACH]

    def _show_marks(self) -> None:
        view, marking = self.original.view, self.marking
        if not marking or not marking.has_words:
            view.show_marks(Marks(), [])
            return
        field = self.calculation.fields.get(self._field)
        choosable = marking.example.choosable(view.page_index, is_for_a_figure=not field or field.holds_a_figure)
        view.show_marks(
            Marks(marking.used, list(marking.unread.values()), marking.places.get(self._field, ())), choosable
        )

    def _choose_field(self, name: str) -> None:
        """The one that a click on the page fills. Its box says so, in as many words as it has room for."""
        for each, is_chosen in ((self._field, False), (name, True)):
            if each and isinstance(box := self.form.editors[each].box, EntryBox):
                words = _CLICK_IT_IN_SHORT if box.unit else _CLICK_IT
                box.setPlaceholderText(words if is_chosen else "")
        self._field = name

    def _show_its_figure(self, name: str) -> None:
        has_words = self.marking is not None and self.marking.has_words
        self._choose_field(name if has_words and can_be_sought(self.calculation, name) else "")
        self.original.view.point_at(None)
        self._show_marks()
        for place in self.marking.places.get(name, ())[:1] if self.marking else ():
            self.original.show_place(place)

    def _pick(self, place: Place) -> None:
        """With no field chosen, a figure that is used leads to its own."""
        assert self.marking
        name, example = self._field, self.marking.example
        if not name:
            own = next(
                (each for each, places in self.marking.places.items() if place in places and each in self.form.editors),
                "",
            )
            if own:
                self.form.focus_on(own)
            else:
                self.desk.said.emit(_HOW_TO_TEACH)
            return
        self.note_for_undo()
        self.desk.said.emit("")
        editor, entry = self.form.editors[name], example.entry_at(place, self.calculation, name, self.form.decimal_mark)
        editor.set_text(entry)
        self.marking.note_pick(name, editor.text, place)
        self.form.fill({name: entry}, self.form.decimal_mark)
        self.form.focus_on(self.form.next_empty(name))

    def take_focus(self) -> None:
        """Where the work is: at the first box that is needed or empty, and else at the way to the next ticket."""
        needed = [name for name in self.form.needed if name in self.form.editors]
        is_blank = self.marking is not None and not self.marking.ticket.calculation
        if needed:
            self.form.focus_on(needed[0])
        elif is_blank or self.form.editors[UNREAD].text:
            self.form.focus_on(self.form.next_empty(""))
        else:
            self.next_button.setFocus()

    def switch_focus(self) -> None:
        """Between the form and the page."""
        view = self.original.view
        if view.hasFocus():
            self.form.focus_on(self._field)
        else:
            view.setFocus()
            view.start_pointing()

    # Confirming and teaching

    def _can_be_taught(self) -> bool:
        marking = self.marking
        if marking is None or not marking.has_words or marking.printed.row or marking.ticket.is_as_saved:
            return False
        return not (marking.ticket.layout_name and marking.ticket.is_confirmed) or marking.has_changed

    def _offer_to_confirm(self) -> None:
        """Until the reading is confirmed, that is the page's main action."""
        editors = self.form.editors
        is_open = editors[READING_IS].text == PROPOSED or bool(editors[UNREAD].text)
        offered = {self.save_layout: self._can_be_taught(), self.confirm: is_open and self.sheet is not None}
        buttons = [button for button, is_offered in offered.items() if is_offered]
        primary = buttons[0] if is_open and buttons else self.next_button
        for button in (self.save_layout, self.confirm, self.next_button):
            look.set_primary(button, button is primary)
        self._confirming.show_cells([whole(button) for button in buttons])
        # The form has the figures. They are repeated only for a difference that counts.
        self.result.figures.setVisible(bool(self.sheet and self.sheet.differences) and not is_open)

    def _lesson(self, marking: Marking, shelf: Shelf) -> Lesson:
        texts, earlier = self.texts(), shelf.earlier(marking.ticket.layout_name)
        issuer = texts.get("issuer") or name_for(marking.example) or marking.example.document.name
        name = earlier.name if earlier else shelf.free_name(issuer)
        return lesson_of_a_form(name, self.calculation, texts, marking.places, earlier)

    def _what_stops_teaching(self) -> InputError | None:
        """A figure that the page lacks can be typed for each ticket, but a choice must be made now."""
        field = self.calculation.fields.get(self.error.field) if self.error and self.error.missing else None
        return None if field and not field.choices else self.error

    def _teach(self) -> None:
        marking = self.marking
        assert marking
        if error := self._what_stops_teaching():
            self._point_out(error)
            return

        def learn(progress: Progress) -> Learnt | InputError:
            try:
                return learnt_from_pages(marking.example, lesson, self.records.tank)
            except InputError as error:
                return error

        with telling_errors(self):
            lesson = self._lesson(marking, Shelf(self.desk.logbook))
            learnt = result_with_progress(self, "Learning the layout…", learn)
            if learnt is None:
                return
            if isinstance(learnt, InputError):
                self._point_out(learnt)
                return
            cautions = [f"{sentence} {_NEVER_CHECKED}" for sentence in marking.unread]
            learnt = learnt._replace(notes=[*cautions, *learnt.notes])
            SaveLayoutDialog(self.desk, self, learnt, lesson.earlier, self._read_again).open()

    def _point_out(self, error: InputError) -> None:
        if error.field in self.form.editors:
            self.form.focus_on(error.field)
            self.form.show_error(error)
        self.desk.said.emit(str(error))

    def _typed_apart(self, marking: Marking) -> dict[str, str]:
        """The figures and names that the user has entered and the page does not have, such as a price."""
        typed = {name: text for name, text in self.texts().items() if can_be_sought(self.calculation, name)}
        return {name: text for name, text in typed.items() if name not in marking.places}

    def _read_again(self, said: str) -> None:
        """By the layout that has just been saved, so that the user sees what the next ticket will give."""
        assert self.marking
        document, typed = self.marking.printed.document, self._typed_apart(self.marking)
        if self.given.take_back:  # what the layout now reads is no correction
            self.given.take_back(self._texts_as_given, self._texts_as_given)
        is_of_a_batch = self.given.is_of_a_batch
        self._leave()
        if not is_of_a_batch:
            read_and_open(self.desk, self.window(), partial(source_of, document.name, [document]))
        if self.holds_an_original:
            self.form.fill(typed, self.form.decimal_mark)
        self.desk.said.emit(said)

    # Leaving

    def _close(self) -> None:
        self.load(Handover({}))

    def _hand_over(self, page: str, texts: Mapping[str, str], given: Handover) -> None:
        self._close()
        self.desk.open_requested.emit(page, given._replace(texts=texts))

    def _change_the_calculation(self) -> None:
        name, texts, given = self.form.kind.value, self.state(), self.given
        self.form.kind.choose(self.calculation.name)
        if name != self.calculation.name:
            kept = {field: text for field, text in texts.items() if field in CALCULATIONS[name].fields}
            self._hand_over(READING + name, kept, given._replace(take_back=None))

    def _open_the_full_form(self) -> None:
        given = self.given._replace(ticket=None, original=self.original_to_keep())
        if given.take_back:  # which is told of all changes since the row was opened
            given = given._replace(take_back=partial(_since, given.take_back, self._texts_as_given))
        self._hand_over(self.calculation.name, self.state(), given)

    def clear(self) -> None:
        """Takes back what the user has entered, which Undo can restore. With nothing entered, it closes the page."""
        if self.texts() == self._texts_as_given:
            self._leave()
        else:
            self.note_for_undo()
            self.form.load(self._texts_as_given)
            self.desk.said.emit("Your entries are cleared. Clear again to close the original.")

    def _leave(self) -> None:
        is_of_a_batch = self.given.is_of_a_batch
        self._close()
        self.desk.open_requested.emit("batch" if is_of_a_batch else "tickets", None)

    def save_and_next(self) -> None:
        if self.error:
            self._point_out(self.error)
        elif said := self.save():
            self._leave()
            self.desk.said.emit(said)

    def original_to_keep(self) -> KeptOriginal | None:
        printed = self.marking.printed if self.marking else None
        return original_of(printed.document, printed.first_page) if printed else None

    def saved(self, check: Check) -> None:
        if self.calculation.name in SUBJECTS:
            remember_ticket(self.desk.logbook, self.calculation.name, check.fields)
            self.desk.logbook_changed.emit()

    def remember(self) -> None:
        if self.holds_an_original:
            super().remember()

    def commands(self) -> Commands:
        commands = super().commands() | {"next": self.save_and_next}
        del commands["example"]
        return commands


def _has_all_it_needs(ticket: Ticket) -> bool:
    states_a_result = any(name.startswith(STATED) for name in ticket.fields)
    return states_a_result and not ticket.needed and not ticket.unread


def _since(take_back: TakeBack, as_opened: Mapping[str, str], _: Mapping[str, str], now: Mapping[str, str]) -> None:
    take_back(as_opened, now)
