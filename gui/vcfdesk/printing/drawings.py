"""The sheet's plot, drawn in black alone for any printer: the factor's curve, or a proving's runs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPen

from vcfcore.quantities.figures import brief, localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.provings import Points, runs_in_their_band
from vcfcore.reports.report import Plot, Report

BESIDE_THE_METHOD, FULL_WIDTH, UNDER_RUNS = (370, 180), (660, 290), (370, 104)
_SHARPNESS = 4
_LINE_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
_Point = tuple[float, float]


class _Drawing(NamedTuple):
    across: str
    up: str
    spans: tuple[_Point, _Point]  # from and to, across and up
    lines: Sequence[tuple[str, Qt.PenStyle, Sequence[_Point]]]  # the first is the heavy one
    dots: Sequence[tuple[_Point, str]]  # each with its fill


def _ticks(low: float, high: float, least: float = 0.0) -> tuple[list[float], int]:
    """The values, and the decimals that they need."""
    steps = (size * 10.0**power for power in range(-6, 3) for size in (1, 2, 5))
    step = next(step for step in steps if (high - low) / step <= 7 and step >= least)
    values = [step * count for count in range(int(low // step), int(high // step) + 1) if step * count >= low]
    return values, max(-math.floor(math.log10(step) + 1e-9), 0)


def _image(drawing: _Drawing, decimal_mark: str, size: tuple[int, int]) -> QImage:
    (width, height), ((left, right), (lowest, highest)), black = size, drawing.spans, QColor("black")
    image = QImage(width * _SHARPNESS, height * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    frame = QRectF(56, 4, width - 70, height - 46)

    def at(x: float, y: float) -> QPointF:
        return QPointF(
            frame.left() + (x - left) / (right - left) * frame.width(),
            frame.bottom() - (y - lowest) / (highest - lowest) * frame.height(),
        )

    with QPainter(image) as painter:

        def write(centre: QPointF, text: str) -> None:
            painter.setPen(black)
            painter.drawText(
                QRectF(centre.x() - 150, centre.y() - 8, 300, 16),
                Qt.AlignmentFlag.AlignCenter,
                localised(text, decimal_mark),
            )

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SHARPNESS, _SHARPNESS)
        font = QFont()
        font.setPixelSize(9)
        painter.setFont(font)
        (xs, _), (ys, places) = _ticks(left, right, 1), _ticks(lowest, highest)
        grid = [(at(x, lowest), at(x, highest), QPointF(0, 8), brief(x)) for x in xs]
        grid += [(at(left, y), at(right, y), QPointF(-21, 0), f"{y:.{max(places, 2)}f}") for y in ys]
        for start, end, offset, label in grid:
            painter.setPen(QPen(QColor("#ccc"), 0.4))
            painter.drawLine(QLineF(start, end))
            write(start + offset, label)
        write(QPointF(frame.center().x(), frame.bottom() + 20), drawing.across)
        painter.drawRect(frame)
        painter.save()
        painter.rotate(-90)
        write(QPointF(-frame.center().y(), 6), drawing.up)
        painter.restore()
        key = QPointF(4, height - 7)
        for index, (label, style, points) in enumerate(drawing.lines):
            painter.setPen(QPen(black, 0.7 if index else 1.4, style))
            if label:  # under the plot, where it covers no curve
                painter.drawLine(key, key + QPointF(14, 0))
                painter.drawText(key + QPointF(17, 3), label)
                key += QPointF(24 + painter.fontMetrics().horizontalAdvance(label), 0)
            painter.setClipRect(frame)
            painter.drawPolyline([at(*point) for point in points])
            painter.setClipping(False)
        painter.setPen(black)
        for point, fill in drawing.dots:
            painter.setBrush(QColor(fill))
            painter.drawEllipse(at(*point), 3, 3)
    return image


def _of_the_curve(plot: Plot) -> _Drawing:
    own = plot.curves[0]
    lines = [
        (each.label, style, list(zip(each.temperatures, each.factors, strict=True)))
        for each, style in zip(plot.curves, _LINE_STYLES, strict=False)
    ]
    dots = [((plot.base, 1.0), "white"), *([(plot.point, "black")] if plot.point else [])]
    across = f"Temperature, {symbol(plot.unit)}   (● this ticket, ○ base)"
    return _Drawing(across, plot.factor_label, ((own.low, own.high), (min(own.factors), max(own.factors))), lines, dots)


def _of_the_runs(found: Points) -> _Drawing:
    ((first, last, middle),) = found.band
    reach = 1.2 * max(found.limit, *(abs(factor - middle) for _, factor, _ in found.points), 0.00005)
    offsets = (("Middle of the runs", 0.0), ("Range allowed", found.limit), ("", -found.limit))
    lines = [
        (label, _LINE_STYLES[bool(offset)], [(first, middle + offset), (last, middle + offset)])
        for label, offset in offsets[: 3 if found.limit else 1]
    ]
    return _Drawing(
        "Run",
        "Meter factor",
        ((first, last), (middle - reach, middle + reach)),
        lines,
        [((run, factor), "black") for run, factor, _ in found.points],
    )


def drawing_of(report: Report, size: tuple[int, int]) -> QImage | None:
    drawing = _of_the_runs(runs_in_their_band(report)) if report.runs else report.plot and _of_the_curve(report.plot)
    return _image(drawing, report.decimal_mark, size) if drawing else None
