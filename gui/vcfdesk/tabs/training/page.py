"""A page of Training, and one that steps through numbered problems."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSpinBox

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading
from vcfcore.training.sources import Source, topics_offered
from vcfdesk.tabs.page import Page
from vcfdesk.tabs.training.classroom import Attempt, Classroom
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import action_bar, stacked
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems

UNNOTICED_MS = 700  # before a dialog tells of slow work. Only a long survey of our own takes more
_LOOKS = {True: Outcome.AGREES, False: Outcome.DIFFERS}


class TrainingPage(Page):
    manual_page = "training"

    def __init__(self, room: Classroom) -> None:
        super().__init__(room.desk)
        self.room = room

    @property
    def tab_name(self) -> str:
        return "training"

    @property
    def decimal_mark(self) -> str:
        return self.desk.settings.decimal_mark

    def lay_out(self, *pieces: look.Piece, grows: object, actions: Sequence[look.Piece]) -> None:
        body = look.with_margins(look.column(*pieces, grows=grows))
        self.setLayout(stacked(body, action_bar(*actions), grows=body))

    def for_reading(self, text: str) -> str:
        return for_reading(text, self.decimal_mark)

    def judge(self, label: look.Label, is_right: bool | None, text: str) -> None:
        """With None, it is only a remark."""
        if is_right is None:
            label.show_as(self.for_reading(text))
        else:
            label.show_as(f"{_LOOKS[is_right].sign} {self.for_reading(text)}", _LOOKS[is_right])

    def go_to(self, topic: str) -> None:
        """Opens that step of the course."""


class NumberedPage(TrainingPage):
    """Shows one problem at a time. It starts at the first of its topic that the trainee has not seen."""

    is_judged = False

    def __init__(self, room: Classroom) -> None:
        super().__init__(room)
        self.topic, self.number = Chooser({}, "Topic"), QSpinBox(minimum=1)
        self.number.setKeyboardTracking(False)
        self.number.setFixedWidth(ems(5))
        self.next_button = look.button("&Next problem", self._next)
        self.primary = look.primary_button("", lambda: self._primary_action())
        look.on_enter(self.primary, self.primary.click)
        self._primary_action: Callable[[], object] = self._next
        self._posed_as: tuple[object, ...] = ()
        self._offer_topics()
        self.number.valueChanged.connect(self._pose_if_another)
        self.topic.currentIndexChanged.connect(self.pose_the_next_unseen)
        room.own_tickets_changed.connect(self._offer_topics)
        for signal in (room.set_changed, room.trainee_changed, room.own_tickets_changed):
            signal.connect(self.pose_the_next_unseen)
        self.desk.preferences_changed.connect(self.show_again)

    def steppers(self) -> list[look.Piece]:
        return [self.topic, look.captioned("Pro&blem", self.number), self.number]

    @property
    def source(self) -> Source:
        return self.room.source(self.topic.value, self.is_judged)

    def _offer_topics(self) -> None:
        chosen = self.topic.value
        with QSignalBlocker(self.topic):
            self.topic.offer(topics_offered(self.is_judged, bool(self.room.own_tickets)))
            self.topic.choose(chosen)

    def _next(self) -> None:
        self.number.setValue(self.number.value() % self.source.problem_count + 1)

    def pose_the_next_unseen(self) -> None:
        source = self.source
        read = partial(self.room.trainee.first_unseen, source.recorded_as, source.keys_in_turn())
        with QSignalBlocker(self.number):
            self.number.setMaximum(source.problem_count)
            self.number.setValue(self.room.from_the_record(read, 1))
        self._pose_if_another()

    def _pose_if_another(self) -> None:
        """A name that is typed letter by letter leaves the same problem standing."""
        source, number = self.source, self.number.value()
        if self._posed_as == (source.recorded_as, source.key(number)) and not self.is_begun:
            return
        self.leave()
        self._posed_as = (source.recorded_as, source.key(number))
        self.attempt = Attempt(self.room, source.recorded_as, source.key(number))
        self.pose(source, number)

    def go_to(self, topic: str) -> None:
        if topic == self.source.recorded_as and self.is_begun and not self.attempt.is_over:
            return  # the problem that is half worked
        with QSignalBlocker(self.topic):
            self.topic.choose(topic)
        self.pose_the_next_unseen()

    def lead_with(self, text: str, action: Callable[[], object]) -> None:
        """Gives the primary button another use."""
        self.primary.setText(text)
        self._primary_action = action
        self.next_button.setVisible(action != self._next)

    def lead_on(self) -> str:
        """After a problem, to the next one or to the course's next step. Returns a remark if this step is done."""
        topic = self.source.recorded_as
        if not self.room.course().step(topic).is_done:
            self.lead_with("&Next problem", self._next)
            return ""
        self.lead_with("&Continue", partial(self.room.continue_after, topic))
        return " This step of the course is done."

    @property
    def is_begun(self) -> bool:
        raise NotImplementedError

    def leave(self) -> None:
        """Called before another problem is posed."""

    def pose(self, source: Source, number: int) -> None:
        raise NotImplementedError

    def show_again(self) -> None:
        """With the preferences as they are now."""
        raise NotImplementedError
