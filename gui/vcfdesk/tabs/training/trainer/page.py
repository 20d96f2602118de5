"""For the trainer: the trainees' records, setting a test, printed exercises, and our own tickets."""

from functools import partial

from vcfdesk.printing.printout import Printout
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.tabs.training.trainer.exercises import ExercisesView
from vcfdesk.tabs.training.trainer.own_tickets import OwnTicketsView
from vcfdesk.tabs.training.trainer.set_a_test import SetATestView
from vcfdesk.tabs.training.trainer.trainees import TraineesView
from vcfdesk.tabs.training.trainer.view import TrainerView
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.tab_bar import Views
from vcfdesk.widgets.theme import ems


class TrainerPage(TrainingPage):
    manual_page = "trainers"

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.trainees, self.setting = TraineesView(room), SetATestView(room)
        self.exercises, self.own = ExercisesView(room), OwnTicketsView(room)
        self._views: dict[str, TrainerView] = {
            "Trainees": self.trainees,
            "Set a test": self.setting,
            "Exercises": self.exercises,
            "Our own tickets": self.own,
        }
        self.views, self.what = Views("For the trainer"), Chooser({}, "What to print")
        self.what.setMinimumWidth(ems(17))
        for title, view in self._views.items():
            self.views.add(title, view)
            view.printouts_changed.connect(self._offer_printouts)
        self._save = look.button("Save as P&DF…", partial(self.output, "pdf"))
        self._print = look.primary_button("P&rint…", partial(self.output, "print"))
        self.lay_out(self.views, grows=self.views, actions=(None, self.what, self._save, self._print))
        self.views.bar.currentChanged.connect(self._offer_printouts)
        self._offer_printouts()

    def take_focus(self) -> None:
        self.views.bar.setFocus()

    @property
    def _view(self) -> TrainerView:
        return list(self._views.values())[self.views.bar.currentIndex()]

    def _offer_printouts(self) -> None:
        """What was chosen stays, unless the list is another: a key must not be printed in place of a test."""
        names = list(self._view.printouts())
        if names != [self.what.itemText(at) for at in range(self.what.count())]:
            self.what.offer({name: name for name in names})
        self.what.setVisible(bool(names))
        for button in (self._save, self._print):
            button.setEnabled(bool(names))
        self.desk.result_changed.emit()

    @property
    def can_print(self) -> bool:
        return bool(self.what.value)

    def printout(self) -> Printout:
        self.print_name = self.what.value
        return self._view.printouts()[self.what.value]
