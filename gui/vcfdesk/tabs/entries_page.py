"""The entries of one calculation's page: loading them, the worked example, undo, and the cursor."""

from collections.abc import Mapping

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.worksheets.fields import STATED
from vcfdesk.desk import Desk, Handover
from vcfdesk.tabs.page import Commands, Page
from vcfdesk.widgets.form import Form

_MOST_UNDONE = 50


class EntriesPage(Page):
    form: Form

    def __init__(self, desk: Desk, name: str) -> None:
        super().__init__(desk)
        self.calculation, self.manual_page = CALCULATIONS[name], name
        self.given = Handover({})  # what the form was last loaded with
        self.is_an_example = False
        self._remark = ""
        self._undone: list[Handover] = []

    def recalculate(self) -> None:
        raise NotImplementedError

    def leave_the_example(self, edited: str) -> None:
        """Clears what belonged to the worked example, but for the entry that the user has just made."""
        raise NotImplementedError

    def _put_the_first_entries(self) -> None:
        """Those that the page had when the program was closed, or else the example."""
        remembered = self.desk.settings.entries.get(self.calculation.name)
        if remembered is None:
            self._put_the_example()
        else:
            self.put(Handover(remembered))

    def texts(self) -> dict[str, str]:
        return self.form.texts()

    def state(self) -> dict[str, str]:
        return self.form.state()

    def set_state(self, texts: Mapping[str, str]) -> None:
        self.form.load(texts)

    def follow_preferences(self) -> None:
        self.form.follow_preferences()

    def _preferences_changed(self) -> None:
        remark, was_an_example = self._remark, self.is_an_example
        self.follow_preferences()
        self._remark, self.is_an_example = remark, was_an_example
        self.recalculate()

    def put(self, given: Handover) -> None:
        ticket = given.ticket
        self.given = given._replace(take_back=None)  # or loading a batch's row would count as correcting it
        self.form.needed = ticket.needed if ticket else ()
        self.set_state(given.texts)
        self.given, self._texts_as_given = given, self.texts()
        if given.remark:
            self._remark = given.remark
            self.recalculate()

    def _put_the_example(self) -> None:
        source, fields = self.calculation.example
        self.put(Handover(fields, remark=f"This is a worked example: {source}. Type over it to start your own."))
        self.is_an_example = True

    def note_for_undo(self) -> None:
        if not self.is_an_example:
            self._undone = [*self._undone[-_MOST_UNDONE:], self.given._replace(texts=self.state(), remark="")]
            self.desk.result_changed.emit()

    def load(self, given: Handover) -> None:
        """Replaces the entries. Undo brings the old ones back."""
        self.desk.said.emit("")
        self.note_for_undo()
        self.put(given)

    def undo(self) -> None:
        self.put(self._undone.pop()._replace(remark="The entries are as they were before."))
        self.desk.result_changed.emit()

    def show_example(self) -> None:
        self.note_for_undo()
        self._put_the_example()

    def clear(self) -> None:
        self.load(Handover({}))
        self.take_focus()

    def receive(self, given: object) -> None:
        """With nothing, the user has come back."""
        if not isinstance(given, Handover):
            self.take_focus()
            return
        if not given.partial:
            self.load(given)
            self.take_focus()
            if given.ticket and given.ticket.needed:
                self.form.focus_on(given.ticket.needed[0])
            return
        self.load(Handover({} if self.is_an_example else self.state(), self.given.tanks))
        self.form.fill(given.texts, given.texts.get("decimal", "."))
        self.form.focus_on("temperature")

    def remember(self) -> None:
        self.desk.settings.entries[self.calculation.name] = self.state()
        if self.is_an_example:  # so that it is still called one at the next start
            del self.desk.settings.entries[self.calculation.name]

    def user_edited(self, name: str) -> None:
        self.desk.said.emit("")
        if self.is_an_example:
            self.is_an_example = False
            self.leave_the_example(name)

    def entries_changed(self) -> None:
        self._remark, self.is_an_example = "", False
        self.recalculate()
        if self.given.take_back:
            self.given.take_back(self._texts_as_given, self.texts())

    def take_focus(self) -> None:
        self.form.focus_on()

    def switch_focus(self) -> None:
        """Between the entries and the boxes for the ticket's own figures."""
        stated = [each for each in self.form.order if each.field.name.startswith(STATED)]
        if any(each.box.hasFocus() for each in stated):
            self.take_focus()
        elif stated:
            stated[0].box.setFocus()
        else:
            self.form.focus_on(next(name for name in self.form.applicable() if name.startswith(STATED)))

    def commands(self) -> Commands:
        commands = super().commands() | {"switch": self.switch_focus, "example": self.show_example}
        if self._undone:
            commands["undo"] = self.undo
        return commands
