"""A few figures side by side in large type, each under its caption."""

from collections.abc import Sequence

from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from vcfcore.reports.headline import Figure
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import SMALL, ems

_SHRINKING = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)  # shares of the type's size, for figures that would not fit
_LEAST_GAP_EMS = 1.0
_WIDEST_GAP_EMS = 5.0
_BEFORE_UNIT_PX = 4


class _Column:
    def __init__(self, parent: QWidget) -> None:
        self.caption, self.aside = (look.label(role="quiet", scale=SMALL) for _ in range(2))
        self.number, self.unit = look.label(bold=True), look.label()
        self.labels = (self.caption, self.number, self.unit, self.aside)
        for label in self.labels:
            label.setParent(parent)
            label.show()


class Figures(QWidget):
    """It places its labels itself, because a layout would set out the whole window again at every keystroke."""

    def __init__(self, scale: float, has_asides: bool) -> None:
        super().__init__()
        self.columns: list[_Column] = []
        self._figures: Sequence[Figure] = ()
        self._placed_for: object = None
        self._fonts = [look.sized(scale * share, bold=True) for share in _SHRINKING]
        self._small_px = QFontMetrics(look.sized(SMALL)).height()
        self._large_px = QFontMetrics(self._fonts[0]).height()
        self._has_asides = has_asides
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self._small_px * (1 + has_asides) + self._large_px + 2)

    def show_figures(self, figures: Sequence[Figure], last_role: str = "") -> None:
        """The last figure, which is a difference, may have an outcome's colour."""
        self._figures = figures
        self.columns += [_Column(self) for _ in range(len(figures) - len(self.columns))]
        for at, column in enumerate(self.columns):
            for label, text in zip(column.labels, figures[at] if at < len(figures) else Figure("", ""), strict=True):
                label.setText(text)
            column.number.tint(last_role if at == len(figures) - 1 else "")
        self._place()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def _widths(self, large: QFontMetrics) -> list[int]:
        widths = []
        for column, figure in zip(self.columns, self._figures, strict=False):
            small, usual = column.caption.fontMetrics(), column.unit.fontMetrics()
            beside = usual.horizontalAdvance(figure.unit) + _BEFORE_UNIT_PX * bool(figure.unit)
            if not self._has_asides:
                beside += small.horizontalAdvance(figure.aside) + ems(0.8) * bool(figure.aside)
            texts = (figure.caption, figure.aside)
            widths.append(max(large.horizontalAdvance(figure.number) + beside, *map(small.horizontalAdvance, texts)))
        return widths

    def _place(self) -> None:
        shape = (self.width(), [(each.caption, len(each.number), each.unit, len(each.aside)) for each in self._figures])
        if shape == self._placed_for:  # digits are all of one width
            return
        self._placed_for, gaps = shape, max(len(self._figures) - 1, 1)
        for font in self._fonts:
            widths = self._widths(QFontMetrics(font))
            if sum(widths) + gaps * ems(_LEAST_GAP_EMS) <= self.width():
                break
        gap, left = min(max((self.width() - sum(widths)) // gaps, 2), ems(_WIDEST_GAP_EMS)), 0
        for column, width in zip(self.columns, widths, strict=False):
            column.number.setFont(font)
            self._place_column(column, left, width)
            left += width + gap
        for column in self.columns[len(widths) :]:
            self._place_column(column, self.width(), 0)

    def _place_column(self, column: _Column, left: int, width: int) -> None:
        large, usual = column.number.fontMetrics(), column.unit.fontMetrics()
        baseline = self._small_px + 1 + QFontMetrics(self._fonts[0]).ascent()
        number_px, unit_px = large.horizontalAdvance(column.number.text()), usual.horizontalAdvance(column.unit.text())
        unit_left, spare_px = left + number_px + _BEFORE_UNIT_PX, ems(0.5)
        column.caption.setGeometry(left, 0, width + spare_px, self._small_px)
        column.number.setGeometry(left, baseline - large.ascent(), number_px + _BEFORE_UNIT_PX, large.height())
        column.unit.setGeometry(unit_left, baseline - usual.ascent(), unit_px + spare_px, usual.height())
        if self._has_asides:
            column.aside.setGeometry(left, self.height() - self._small_px, width + spare_px, self._small_px)
        else:
            top = baseline - column.aside.fontMetrics().ascent()
            column.aside.setGeometry(unit_left + unit_px + ems(0.8), top, width, self._small_px)
