"""The result that follows a page's entries, and what can be done with it. A subclass lays it out."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QPushButton

from vcfcore.calculations.answers import ANSWERS, NAMING_ENTRIES, Owner, named_owners
from vcfcore.calculations.as_read import READING_IS, RIGHT, UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.explaining.causes import Diagnosis
from vcfcore.explaining.queries import THE_READING
from vcfcore.quantities.capacity import Tank, tank_among
from vcfcore.reports.building import report_of
from vcfcore.reports.curves import plot_of
from vcfcore.reports.report import Plot, Report
from vcfcore.storage.checks import Check
from vcfcore.storage.entries import Filing, Original
from vcfcore.storage.records import delete_answers, save_answer
from vcfcore.titles import TITLES
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.worksheet import Worksheet
from vcfdesk.desk import Desk, Handover
from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.diagnosing import Diagnoser
from vcfdesk.tabs.entries_page import EntriesPage
from vcfdesk.tabs.live_records import LiveLogbook, LiveRecords
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.saving import save_check
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.result_card import Offer, ResultCard
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.working import Working

_BROUGHT_TABLE = "The strapping table is the one saved with the check, until you clear the form."
_OWN_FAULT = "These entries could not be worked out, through a fault of the program."


class CalculationPage(EntriesPage):
    """What opens a dialog or prints is imported where it is used, so that it does not delay the start."""

    result: ResultCard
    views: Views
    working: Working
    buttons: list[QPushButton]  # that need a result
    shows_its_original = False

    def __init__(self, desk: Desk, name: str) -> None:
        super().__init__(desk, name)
        self.sheet: Worksheet | None = None
        self.error: InputError | None = None
        self._logbook = LiveLogbook(desk, self)
        self._offered: tuple[str, ...] = ()
        self._diagnoser = Diagnoser(self)
        self._diagnoser.found.connect(self._show_diagnosis)
        self.lay_out()
        self.form.edited.connect(self.user_edited)
        self.form.changed.connect(self.entries_changed)
        self.result.question.answered.connect(self._answered)
        desk.preferences_changed.connect(self._preferences_changed)
        self._logbook.changed.connect(self._logbook_changed)
        self._logbook.answered_late.connect(self.catch_up)
        self._logbook.delayed.connect(self.recalculate)
        self._put_the_first_entries()

    def lay_out(self) -> None:
        """Makes the form, the result card, the views, the working and the buttons."""
        raise NotImplementedError

    def show_plot(self, report: Report | None) -> None:
        raise NotImplementedError

    # The result

    @property
    def records(self) -> LiveRecords:
        return self._logbook.records

    def find_tank(self, name: str) -> Tank | None:
        return tank_among(self.given.tanks, name) or self.records.tank(name)

    def context(self) -> Context:
        return self.records.context._replace(find_tank=self.find_tank, selected_units=self.form.selected_units())

    def _uses_a_brought_tank(self) -> bool:
        assert self.sheet
        used = [part.entries for part in self.sheet.parts] or [self.sheet.entries]
        return any(tank_among(self.given.tanks, entries.texts["tank"]) for entries in used if "tank" in entries)

    def remarks(self) -> str:
        is_brought = bool(self.given.tanks and self.sheet) and self._uses_a_brought_tank()
        delay = self._logbook.delay_in_words if self.sheet else ""
        return " ".join(filter(None, (delay, self._remark, _BROUGHT_TABLE if is_brought else "")))

    @property
    def uses_the_logbook(self) -> bool:
        return not self.form.texts().keys().isdisjoint(("tank", "ticket", *NAMING_ENTRIES))

    def _logbook_changed(self) -> None:
        if self.uses_the_logbook:
            self.recalculate()

    def catch_up(self) -> None:
        """With what the logbook could not say in time."""
        self.recalculate()

    def follow_theme(self) -> None:
        self.recalculate()

    def recalculate(self) -> None:
        self.sheet, self.error = None, None
        self.result.question.ask(None)
        try:
            sheet = self.calculation.calculate(self.texts(), self.context())
            self.records.look_ahead(sheet.entries.texts)
            sheet = self.records.with_findings(sheet)
            report = report_of(sheet, plot=self.curves_of(sheet))
        except InputError as error:
            self._show_refusal(error)
            return
        except Exception:  # the last result must not be left standing
            self._show_refusal(InputError("", _OWN_FAULT))
            raise
        self.sheet, self.is_settled = sheet, sheet.verdict != "differs" or self.records.is_waiting
        self._diagnoser.follow(None if self.records.is_waiting else sheet)
        self._show_report(report)
        self._offer([])

    def _show_report(self, report: Report) -> None:
        self.form.show_error(None, faults=(STATED + row.name for row in report.rows if row.mark == "fault"))
        self.result.show_report(report, self.remarks(), self.records.is_waiting)
        self.show_lines(report)

    def _show_refusal(self, error: InputError) -> None:
        self.error, self.is_settled = error, True
        self._diagnoser.follow(None)
        self.show_lines(None)
        self.form.show_error(error)
        self.result.show_error(error, self.desk.settings.decimal_mark, self.remarks())
        name = error.better_calculation
        self._offer([(f"&Move to {TITLES[name].partition(' ·')[0]}", partial(self._move_to, name))] if name else [])

    def _show_diagnosis(self, found: Diagnosis) -> None:
        assert self.sheet
        self.is_settled = True
        self._show_report(report_of(self.sheet, found, self.curves_of(self.sheet)))
        has_its_own_buttons = self.shows_its_original and found.question and found.question.owner == THE_READING
        self.result.question.ask(None if has_its_own_buttons else found.question)
        adoptable = {} if found.question else found.hypothesis.adoptable
        self._offer(self.offers_for(adoptable) if adoptable else [], is_new=True)

    def curves_of(self, sheet: Worksheet) -> Plot | None:
        return plot_of(sheet)

    def show_lines(self, report: Report | None) -> None:
        self.working.show_report(report)
        self.show_plot(report)
        self.enable_buttons(report)

    def enable_buttons(self, report: Report | None) -> None:
        if self.buttons[-1].isEnabled() != (report is not None):
            for button in self.buttons:
                button.setEnabled(report is not None)
            self.desk.result_changed.emit()

    # What can be done about it

    def offers(self) -> list[Offer]:
        """Whatever the outcome."""
        offers: list[Offer] = []
        if self.form.editors[UNREAD].text and not self.shows_its_original:
            offers.append(("Confirm this reading", self.confirm_the_reading))
        if self._answered_owners():
            offers.append(("Delete saved answer…", self._delete_answers))
        if self.given.is_of_a_batch:
            offers.append(("Back to the batch", partial(self.desk.open_requested.emit, "batch", None)))
        return offers

    def confirm_the_reading(self) -> None:
        self.form.fill({UNREAD: "", READING_IS: RIGHT})

    def offers_for(self, method: Mapping[str, str]) -> list[Offer]:
        return [("&Use the issuer's method", partial(self.form.fill, method))]

    def _offer(self, first: list[Offer], is_new: bool = False) -> None:
        offers = first + self.offers()
        offered = tuple(text for text, _ in offers)
        if is_new or offered != self._offered:
            self._offered = offered
            self.result.offer(offers)

    def _answered_owners(self) -> list[Owner]:
        """Those of this ticket's meter and issuer that have a saved answer."""
        owners = named_owners(self.sheet.entries.texts) if self.sheet else []
        return [owner for owner in owners if not self.records.saved(*owner).keys().isdisjoint(ANSWERS)]

    def _delete_answers(self) -> None:
        def delete() -> None:
            delete_answers(self.desk.logbook, owner)
            self.desk.logbook_changed.emit()

        owner = self._answered_owners()[0]
        confirm(self, f"Delete the answers that are saved for {owner}? They will be asked for again.", "Delete", delete)

    def _answered(self, answer: Mapping[str, str], owner: Owner | None) -> None:
        """A saved answer is not put in the form, so that it follows the meter or the issuer."""
        self.result.setFocus()  # the button is about to be hidden
        if owner is None:
            self.form.fill(answer)
            return
        with telling_errors(self):
            save_answer(self.desk.logbook, owner, answer)
            self.desk.logbook_changed.emit()
            self.desk.said.emit(f"The answer is saved for {owner}.")

    def _move_to(self, name: str) -> None:
        if "liquid" in self.calculation.fields:
            self.form.fill({"liquid": name, "commodity": ""})
        else:
            texts = {field: text for field, text in self.texts().items() if field in CALCULATIONS[name].fields}
            self.desk.open_requested.emit(name, Handover(texts))

    def commands(self) -> Commands:
        commands = super().commands()
        if self.sheet:
            commands |= {"save": self.save, "copy": self.result.copy, "export": self._export}
        if self.sheet and "edition" in self.sheet.entries:
            commands["editions"] = self.compare_editions
        return commands

    def compare_editions(self) -> None:
        from vcfdesk.dialogs.editions import EditionsDialog

        assert self.sheet
        EditionsDialog(self, self.sheet).show()

    # Saving and printing

    @property
    def can_print(self) -> bool:
        return self.sheet is not None

    def check(self) -> Check:
        """It waits for whatever is still on its way from the logbook."""
        self._logbook.if_behind(self.catch_up)
        if self.error:
            raise self.error
        assert self.sheet
        return Check.of(self.sheet, report_of(self.sheet, self._diagnoser.wait(), self.curves_of(self.sheet)))

    def _export(self) -> None:
        from vcfdesk.dialogs.files import export_check

        export_check(self.desk, self, self.check())

    def printout(self) -> Printout:
        from vcfdesk.printing.sheet import verification_sheet

        check = self.check()
        self.print_name = check.file_name
        return lambda progress: [verification_sheet(check, self.desk.settings)]

    def after_printing(self) -> None:
        self.save()

    def original_to_keep(self) -> Original | None:
        """None once the form has been typed over with another ticket."""
        number = self._texts_as_given.get("ticket")
        return self.given.original if number in (None, self.texts().get("ticket")) else None

    def save(self) -> str:
        """Records the check in the logbook, unless this very one is there. Returns the message, or "" if it failed."""
        with telling_errors(self):
            check = self.check()
            said = save_check(self.desk, self, Filing(check, self.original_to_keep()))
            self.saved(check)
            self.desk.checks_changed.emit()
            self.desk.said.emit(said)
            return said
        return ""

    def saved(self, check: Check) -> None:
        """Called when the check is in the logbook."""
