"""The sheet's plot, drawn in black and grey for any printer: the factor's curve, or a proving's runs."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen

from vcfcore.quantities.figures import localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.provings import Points, runs_in_their_band
from vcfcore.reports.report import Plot, Report
from vcfcore.reports.surveys import voyages_in_their_band
from vcfcore.reports.views import (
    CLOSE_REACH_F,
    Mark,
    MarkKind,
    Point,
    Scale,
    marks_on,
    points_within,
    scale_for,
    view_of,
)
from vcfdesk.printing.document import paper_font
from vcfdesk.widgets.point_labels import Labelled, place_labels

_SHARPNESS = 4  # pixels of the image to one of the page
_TYPE_PX = 10
_CURVE_POINTS = 40
_FILLS = {MarkKind.BASE: "white", MarkKind.RECALCULATED: "black", MarkKind.TICKET: "#999"}
_LEAST_SPREAD = 0.00005  # of runs that all have one factor
_MOST_RUN_TICKS = 10
_CENTRED = Qt.AlignmentFlag.AlignCenter


class _Drawing(NamedTuple):
    caption: str
    across: Scale
    up: Scale
    line: Sequence[Point]
    dashes: Sequence[Sequence[Point]]
    marks: Sequence[Mark]


class _Canvas:
    def __init__(self, painter: QPainter, drawing: _Drawing, size: QSizeF, decimal_mark: str) -> None:
        self._painter, self._drawing, self._decimal_mark = painter, drawing, decimal_mark
        self._frame = QRectF(46, 8, size.width() - 58, size.height() - 42)

    def _at(self, point: Point) -> QPointF:
        across, up, frame = self._drawing.across, self._drawing.up, self._frame
        return QPointF(
            frame.left() + (point[0] - across.low) / (across.high - across.low) * frame.width(),
            frame.bottom() - (point[1] - up.low) / (up.high - up.low) * frame.height(),
        )

    def _write(self, centre: QPointF, text: str) -> None:
        self._painter.setPen(QColor("#444"))
        self._painter.drawText(QRectF(centre.x() - 200, centre.y() - 8, 400, 16), _CENTRED, text)

    def draw_axes(self) -> None:
        across, up = self._drawing.across, self._drawing.up
        for tick, text in up.labels(self._decimal_mark):
            start = self._at((across.low, tick))
            self._painter.setPen(QPen(QColor("#ccc"), 0.5))
            self._painter.drawLine(QLineF(start, self._at((across.high, tick))))
            self._write(start - QPointF(23, 0), text)
        for tick, text in across.labels(self._decimal_mark):
            self._write(self._at((tick, up.low)) + QPointF(0, 11), text)
        self._write(QPointF(self._frame.center().x(), self._frame.bottom() + 26), self._drawing.caption)

    def draw_lines(self) -> None:
        self._painter.setPen(QPen(QColor("black"), 1.5))
        self._painter.drawPolyline([self._at(point) for point in self._drawing.line])
        self._painter.setPen(QPen(QColor("black"), 0.7, Qt.PenStyle.DashLine))
        for dashes in self._drawing.dashes:
            self._painter.drawPolyline([self._at(point) for point in dashes])

    def draw_marks(self) -> None:
        painter, marks = self._painter, self._drawing.marks
        metrics = QFontMetricsF(painter.font())
        painter.setPen(QPen(QColor("black"), 0.8))
        for mark in reversed(marks):
            painter.setBrush(QColor(_FILLS[mark.kind]))
            painter.drawEllipse(self._at(mark.point), 3.5, 3.5)
        labelled = (Labelled(self._at(mark.point), metrics.size(0, mark.name), mark.is_above) for mark in marks)
        for mark, place in zip(marks, place_labels(labelled, self._frame), strict=True):
            painter.drawText(place, _CENTRED | Qt.TextFlag.TextDontClip, localised(mark.name, self._decimal_mark))


def _image(drawing: _Drawing, decimal_mark: str, size: tuple[int, int]) -> QImage:
    image = QImage(size[0] * _SHARPNESS, size[1] * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    font = paper_font(_TYPE_PX)
    font.setPixelSize(_TYPE_PX)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SHARPNESS, _SHARPNESS)
        painter.setFont(font)
        canvas = _Canvas(painter, drawing, QSizeF(*size), decimal_mark)
        canvas.draw_axes()
        canvas.draw_lines()
        canvas.draw_marks()
    return image


def _of_the_curve(plot: Plot, report: Report) -> _Drawing:
    marks = marks_on(plot, report)
    across, up = view_of(plot, CLOSE_REACH_F, marks)
    caption = f"{plot.factor_label} against temperature, {symbol(plot.unit)}"
    return _Drawing(caption, across, up, points_within(plot.curves[0], across, _CURVE_POINTS), (), marks)


def _of_points(found: Points, caption: str) -> _Drawing:
    ((first, last, middle),) = found.band
    reach = max(found.limit, *(abs(factor - middle) for _, factor, _ in found.points), _LEAST_SPREAD)
    across = Scale(first, last, 1 if last - first <= _MOST_RUN_TICKS else 2)
    limits = [[(first, height), (last, height)] for height in (middle - found.limit, middle + found.limit)]
    return _Drawing(
        caption,
        across,
        scale_for(middle - reach, middle + reach, most_steps=3),
        [(first, middle), (last, middle)],
        limits if found.limit else (),
        [
            Mark(MarkKind.RECALCULATED if is_in else MarkKind.BASE, (at, factor), "")
            for at, factor, is_in in found.points
        ],
    )


def drawing_of(report: Report, size: tuple[int, int]) -> QImage | None:
    if report.runs:
        runs = runs_in_their_band(report)
        caption = "Meter factor of each run" + (". The dashes are the range allowed" if runs.limit else "")
        return _image(_of_points(runs, caption), report.decimal_mark, size)
    if (voyages := voyages_in_their_band(report)).points:
        caption = "Ratio of each voyage, and the band. Hollow ones are dropped"
        return _image(_of_points(voyages, caption), report.decimal_mark, size)
    if report.plot:
        return _image(_of_the_curve(report.plot, report), report.decimal_mark, size)
    return None
