"""The difference by day: a bar for what the tickets overstate and one for what they understate, by outcome."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.dates import day_in_words
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.tally import tickets
from vcfcore.review.selection import Review
from vcfcore.review.totals import Bar, Measure, bars_of, measures_of
from vcfcore.storage.entries import Entry
from vcfdesk.widgets import look
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import SMALL, colour, ems, is_short

_FROM_THE_AXIS = (Outcome.DIFFERS, Outcome.QUERY, Outcome.CONVENTION, Outcome.AGREES)
_BAR_SHARE = 0.6  # of the width that a day has
_WIDEST_BAR_EMS = 2.4
_THINNEST_PX = 2
_NO_DIFFERENCE = "No ticket here has a difference."


def _span_in_words(bar: Bar) -> str:
    return day_in_words(bar.first) if bar.is_a_day else f"{bar.first:%B %Y}"


class _Bars(QWidget):
    clicked = Signal(object)  # a bar

    def __init__(self) -> None:
        super().__init__()
        self.bars: Sequence[Bar] = ()
        self._measure: Measure | None = None
        self._mark, self._highest, self._lowest = ".", Decimal(0), Decimal(0)
        self.setFont(look.sized(SMALL))
        self.setMouseTracking(True)
        self.setAccessibleName("Chart of the difference")

    def show_bars(self, bars: Sequence[Bar], measure: Measure | None, decimal_mark: str) -> None:
        self.bars, self._measure, self._mark = bars, measure, decimal_mark
        self._highest = max((bar.height for bar in bars), default=Decimal(0))
        self._lowest = min((bar.depth for bar in bars), default=Decimal(0))
        self.setAccessibleDescription(" ".join(filter(None, map(self._in_words, bars))))
        self.update()

    def _text(self, number: Decimal) -> str:
        return for_reading(self._measure.text(number), self._mark) if self._measure and number else "0"

    def _in_words(self, bar: Bar) -> str:
        sizes = [self._text(each) for each in (bar.height, bar.depth) if each]
        return f"{_span_in_words(bar)}: {' and '.join(sizes)}." if sizes else ""

    def _area(self) -> QRectF:
        metrics = self.fontMetrics()
        scale_px = max(metrics.horizontalAdvance(self._text(each)) for each in (self._highest, self._lowest)) + ems(0.6)
        return QRectF(self.rect()).adjusted(scale_px, metrics.height() / 2, 0, -1.5 * metrics.height())

    def _y_of(self, number: Decimal, area: QRectF) -> float:
        span = self._highest - self._lowest
        return area.top() + area.height() * (float((self._highest - number) / span) if span else 1)

    def _draw_the_scale(self, painter: QPainter, area: QRectF) -> None:
        zero_y, line_px = self._y_of(Decimal(0), area), self.fontMetrics().height()
        painter.setPen(colour("edge"))
        painter.drawLine(round(area.left()), round(zero_y), round(area.right()), round(zero_y))
        painter.setPen(colour("quiet"))
        ends = [each for each in (self._highest, self._lowest) if abs(self._y_of(each, area) - zero_y) >= line_px]
        for number in (Decimal(0), *ends):
            box = QRectF(0, self._y_of(number, area) - line_px / 2, area.left() - ems(0.5), line_px)
            painter.drawText(box, look.RIGHT, self._text(number))

    def _label_of(self, bar: Bar) -> str:
        if not bar.is_a_day:
            return f"{bar.first:%b %Y}"
        is_one_month = self.bars[0].first.replace(day=1) == self.bars[-1].first.replace(day=1)
        return str(bar.first.day) if is_one_month else f"{bar.first.day} {bar.first:%b}"

    def _draw_the_days(self, painter: QPainter, area: QRectF, slot_px: float) -> None:
        labels, metrics = [self._label_of(bar) for bar in self.bars], self.fontMetrics()
        label_px = max(map(metrics.horizontalAdvance, labels)) + ems(0.6)
        painter.setPen(colour("quiet"))
        for at in range(0, len(labels), ceil(label_px / slot_px)):
            left = area.left() + (at + 0.5) * slot_px - label_px / 2
            box = QRectF(left, self.height() - metrics.height(), label_px, metrics.height())
            if box.right() <= self.width() + ems(0.3):
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, labels[at])

    def _draw_a_stack(self, painter: QPainter, area: QRectF, column: QRectF, parts: dict[Outcome, Decimal]) -> None:
        """A difference too small for the scale is still to be seen."""
        zero_y = from_y = self._y_of(Decimal(0), area)
        for outcome in (each for each in _FROM_THE_AXIS if parts.get(each)):
            size_px = max(abs(self._y_of(parts[outcome], area) - zero_y), _THINNEST_PX)
            to_y = from_y - size_px if parts[outcome] > 0 else from_y + size_px
            painter.fillRect(QRectF(column.left(), min(from_y, to_y), column.width(), size_px), colour(outcome))
            from_y = to_y

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self._area()
        with QPainter(self) as painter:
            if not self.bars or self._measure is None or area.width() <= 0:
                painter.setPen(colour("quiet"))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _NO_DIFFERENCE)
                return
            slot_px = area.width() / len(self.bars)
            bar_px = min(_BAR_SHARE * slot_px, ems(_WIDEST_BAR_EMS))
            self._draw_the_scale(painter, area)
            self._draw_the_days(painter, area, slot_px)
            for at, bar in enumerate(self.bars):
                column = QRectF(area.left() + (at + 0.5) * slot_px - bar_px / 2, 0, bar_px, 0)
                self._draw_a_stack(painter, area, column, bar.high)
                self._draw_a_stack(painter, area, column, bar.low)

    def _bar_under(self, event: QMouseEvent) -> Bar | None:
        area, x = self._area(), event.position().x()
        if not self.bars or not area.left() <= x < area.right():
            return None
        return self.bars[int((x - area.left()) / area.width() * len(self.bars))]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        bar = self._bar_under(event)
        look.set_plain_tooltip(self, self._in_words(bar) if bar else "")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if bar := self._bar_under(event):
            self.clicked.emit(bar)


class DayChart(Card):
    """It draws one unit or currency at a time."""

    def __init__(self) -> None:
        title, measure, aside, plot = look.title(""), Chooser({}, "Unit or currency"), look.label(role="quiet"), _Bars()
        heading = look.row(title, measure, None, aside)
        heading.setSpacing(ems(0.4))
        super().__init__(heading, plot, grows=plot)
        self.title, self.measure, self.aside, self.plot = title, measure, aside, plot
        self._shown: tuple[Review, Sequence[Entry], str] | None = None
        self._measures: dict[str, Measure] = {}
        self._preferred = ""
        self.setFixedHeight(ems(7.5 if is_short() else 12.8))
        measure.set_in_the_text()
        measure.activated.connect(self._choose)

    def show_entries(self, review: Review, entries: Sequence[Entry], decimal_mark: str) -> None:
        self._shown = review, entries, decimal_mark
        self._measures = {each.name: each for each in measures_of(entries)}
        self.measure.offer({name: name for name in self._measures})
        self.measure.choose(self._preferred)
        self.measure.setVisible(bool(self._measures))
        self._draw()

    def _choose(self) -> None:
        self._preferred = self.measure.value
        self._draw()

    def _draw(self) -> None:
        assert self._shown
        (review, entries, mark), measure = self._shown, self._measures.get(self.measure.value)
        bars = bars_of(review, entries, measure)
        span = "month" if bars and not bars[0].is_a_day else "day"
        self.title.setText(f"Difference by {span}{',' if measure else ''}")
        left_out = measure.left_out_of(entries) if measure else 0
        self.aside.setText(f"Not drawn: {tickets(left_out)} with no figure in {self.measure.value}" if left_out else "")
        self.plot.show_bars(bars, measure, mark)
