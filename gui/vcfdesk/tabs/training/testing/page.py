"""The Test tab. It shows the trainee's open test if they have one, and otherwise the start or a result."""

from vcfcore.errors import InputError
from vcfcore.training.results import OpenTest, Result
from vcfcore.training.set_tests import SetTest
from vcfdesk.tabs.page import Commands
from vcfdesk.tabs.training.classroom import Classroom
from vcfdesk.tabs.training.page import TrainingPage
from vcfdesk.tabs.training.testing.result import ResultPage
from vcfdesk.tabs.training.testing.start import StartPage
from vcfdesk.tabs.training.testing.taking import TakingPage
from vcfdesk.widgets import look


class TestsPage(TrainingPage):
    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.start, self.taking, self.result = StartPage(room), TakingPage(room), ResultPage(room)
        self.showing: TrainingPage = self.start
        self.setLayout(look.column(self.start, self.taking, self.result))
        self.start.started.connect(self._begin)
        self.start.result_requested.connect(self._show_result)
        self.taking.handed_in.connect(self._show_result)
        for signal in (self.taking.abandoned, self.result.closed):
            signal.connect(self._show_the_start)
        room.trainee_changed.connect(self._take_up_the_open_test)
        self.desk.preferences_changed.connect(self._follow_preferences)
        self._take_up_the_open_test()

    def commands(self) -> Commands:
        return self.showing.commands()

    def take_focus(self) -> None:
        self.showing.take_focus()

    def go_to(self, topic: str) -> None:
        if self.showing is self.result:
            self._show_the_start()

    def _show(self, page: TrainingPage, moves_the_focus: bool = True) -> None:
        self.showing = page
        for each in (self.start, self.taking, self.result):
            if each is not page:
                each.hide()
        page.show()
        self.desk.result_changed.emit()
        if moves_the_focus:
            page.take_focus()

    def _follow_preferences(self) -> None:
        if isinstance(self.showing, TakingPage | ResultPage):
            self.showing.show_again()

    def _show_the_start(self, moves_the_focus: bool = True) -> None:
        self.start.list_results()
        self._show(self.start, moves_the_focus)

    def _take_up_the_open_test(self) -> None:
        """The focus may be in the name, which is still being typed."""
        open_test = self.room.notes().open_test
        if open_test is None:
            self._show_the_start(moves_the_focus=False)
            return
        try:
            self.taking.take_up(open_test)
        except InputError as error:
            self._show_the_start(moves_the_focus=False)
            self.start.refusal.setText(f"Your open test cannot go on. {error}")
            return
        self._show(self.taking, moves_the_focus=False)

    def _begin(self, test: SetTest) -> None:
        self.taking.take_up(OpenTest.of(test))
        self._show(self.taking)

    def _show_result(self, result: Result, is_saved: bool = True) -> None:
        self._show(self.result)
        self.result.show_result(result, is_saved)
