"""The review's action bar, and what it does with the chosen tickets."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from vcfcore.review.following_up import can_be_followed_up
from vcfcore.review.letter import may_be_raised
from vcfcore.review.selection import Review
from vcfcore.storage.entries import Entry, Status
from vcfdesk.dialogs.files import export_check
from vcfdesk.tabs.logbook.follow_up import FollowUpDialog
from vcfdesk.tabs.logbook.letter import write_a_letter
from vcfdesk.tabs.logbook.outputs import export_entries, open_entry, save_report, use_for_training
from vcfdesk.tabs.logbook.table import TicketTable
from vcfdesk.tabs.page import Page
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors
from vcfdesk.widgets.cards import action_bar

_STEPS = {
    Status.RAISED: "&Raised…",
    Status.SETTLED: "&Settled…",
    Status.ACCEPTED: "&Accepted…",
    Status.OPEN: "&Open again…",
}
Fits = Callable[[list[Entry]], bool]  # whether an action can be done with these chosen tickets


def _are_two_that_count(chosen: list[Entry]) -> bool:
    return len(chosen) == 2 and not any(each.superseded_by for each in chosen)


def _in_a_few_words(entry: Entry) -> str:
    return f"{entry.particulars.ticket or entry.title} ({entry.outcome.words if entry.outcome else entry.result})"


class Actions:
    def __init__(self, page: Page, table: TicketTable) -> None:
        self._page, self._desk, self._table = page, page.desk, table
        self._review: Review | None = None
        self._fits: list[tuple[QAction | QPushButton, Fits]] = []
        self.shows_superseded = QAction("Show s&uperseded checks", page, checkable=True)
        self._export = look.button("", self._told(self._export_rows))
        self._report = look.primary_button("", self._told(self._save_report))

    def bar(self) -> QWidget:
        on_the_chosen = [
            look.button("&Open", self.open),
            look.button("&Print sheets…", partial(self._page.output, "print")),
        ]
        follow_up = look.menu_button("Follow-&up", self._follow_up_menu())
        self._fits += [(button, bool) for button in on_the_chosen]
        self._fits.append((follow_up, lambda chosen: any(map(can_be_followed_up, chosen))))
        more = look.menu_button("Mo&re", self._more_menu())
        return action_bar(*on_the_chosen, follow_up, more, None, self._export, self._report)

    def _told(self, action: Callable[[], object]) -> Callable[[], None]:
        def act() -> None:
            with telling_errors(self._page):
                action()

        return act

    def _add(self, menu: QMenu, text: str, action: Callable[[], object], fits: Fits) -> None:
        self._fits.append((menu.addAction(text, self._told(action)), fits))

    def _follow_up_menu(self) -> QMenu:
        menu = QMenu(self._page)
        self._add(menu, "&Query letter…", self._write_a_letter, lambda chosen: any(map(may_be_raised, chosen)))
        menu.addSeparator()
        for status, text in _STEPS.items():
            self._add(menu, text, partial(self._follow_up, status), bool)
        return menu

    def _more_menu(self) -> QMenu:
        menu = QMenu(self._page)
        self._add(menu, "&Sheets as PDF…", partial(self._page.output, "pdf"), bool)
        self._add(menu, "&Export the check for a colleague…", self.export_the_check, lambda chosen: len(chosen) == 1)
        self._add(menu, "Use for &training", self._use_for_training, bool)
        menu.addSeparator()
        self._add(menu, "Mark the later of two as the &correction…", self._supersede, _are_two_that_count)
        self._add(menu, "Count it &again", self._count_again, lambda chosen: any(each.superseded_by for each in chosen))
        menu.addAction(self.shows_superseded)
        menu.addSeparator()
        self._add(menu, "&Delete…", self._delete, bool)
        return menu

    def follow(self, review: Review) -> None:
        """To be called whenever the review or the choice has changed."""
        self._review, chosen = review, self._table.chosen
        for control, fits in self._fits:
            control.setEnabled(fits(chosen))
        self._export.setText(f"E&xport {len(chosen)} to Excel…" if len(chosen) > 1 else "E&xport to Excel…")
        self._export.setEnabled(bool(self._table.entries))
        self._report.setText("&Month report…" if review.period.is_a_month else "Report…")
        self._report.setEnabled(bool(review.counted))

    def open(self) -> None:
        for entry in self._table.chosen[:1]:
            open_entry(self._desk, self._page, entry)

    def export_the_check(self) -> None:
        export_check(self._desk, self._page, self._desk.logbook.check(self._table.chosen[0].id))

    def _use_for_training(self) -> None:
        use_for_training(self._desk, self._page, self._table.chosen)

    def _export_rows(self) -> None:
        """One row is always chosen, so only several count as a choice."""
        assert self._review
        chosen = self._table.chosen
        export_entries(self._desk, self._page, self._review, chosen if len(chosen) > 1 else self._table.entries)

    def _save_report(self) -> None:
        assert self._review
        save_report(self._desk, self._page, self._review)

    def _follow_up(self, status: Status) -> None:
        FollowUpDialog(self._desk, self._page, list(filter(can_be_followed_up, self._table.chosen)), status).open()

    def _write_a_letter(self) -> None:
        assert self._review
        write_a_letter(self._desk, self._page, self._review, self._table.chosen)

    def _change(self, change: Callable[[], object]) -> None:
        change()
        self._desk.checks_changed.emit()
        self._desk.logbook_changed.emit()  # it may have been a meter's proving

    def _supersede(self) -> None:
        earlier, later = sorted(self._table.chosen, key=lambda entry: entry.id)
        question = (
            f"Is {_in_a_few_words(later)}, which was saved later, the correction of {_in_a_few_words(earlier)}? "
            "Both are kept, and only the later one counts."
        )
        supersede = partial(self._desk.logbook.supersede, earlier.id, later.id)
        confirm(self._page, question, "It is the correction", partial(self._change, supersede))

    def _count_again(self) -> None:
        self._change(partial(self._desk.logbook.count_again, *(entry.id for entry in self._table.chosen)))

    def _delete(self) -> None:
        chosen = self._table.chosen
        what = "this check" if len(chosen) == 1 else f"these {len(chosen)} checks"
        question = f"Delete {what} from the logbook, with any follow-up? That cannot be undone."
        delete = partial(self._desk.logbook.delete, *(entry.id for entry in chosen))
        confirm(self._page, question, "Delete", partial(self._change, delete))
