"""The verification sheet, and the self-test's report."""

from datetime import datetime

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPen

from vcfcore.quantities.figures import brief, localised
from vcfcore.quantities.units import symbol
from vcfcore.reports.report import NOTHING_FITS, Plot, Report
from vcfcore.storage.settings import Settings
from vcfcore.tools.selftest import COLUMNS, Finding, heading_of
from vcfcore.worksheets.lines import CLOSING
from vcfdesk.printing.document import filled, listing
from vcfdesk.printing.printout import Document, Part

_CURVE_SIZE = (350, 165)
_SHARPNESS = 4
_LINE_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


def _ticks(low: float, high: float) -> list[float]:
    steps = (size * 10.0**power for power in range(-3, 3) for size in (1, 2, 5))
    step = next(step for step in steps if (high - low) / step <= 7)
    return [step * count for count in range(int(low // step), int(high // step) + 1) if step * count >= low]


def _curve_image(plot: Plot, decimal_mark: str) -> QImage:
    """Drawn in black alone, for any printer."""
    width, height = _CURVE_SIZE
    image = QImage(width * _SHARPNESS, height * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    frame, own, black = QRectF(44, 4, width - 58, height - 32), plot.curves[0], QColor("black")
    lowest, highest = min(own.factors), max(own.factors)

    def at(temperature: float, factor: float) -> QPointF:
        across, up = (temperature - own.low) / (own.high - own.low), (factor - lowest) / (highest - lowest)
        return QPointF(frame.left() + across * frame.width(), frame.bottom() - up * frame.height())

    with QPainter(image) as painter:

        def write(centre: QPointF, text: str) -> None:
            box = QRectF(centre.x() - 100, centre.y() - 8, 200, 16)
            painter.setPen(black)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, localised(text, decimal_mark))

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SHARPNESS, _SHARPNESS)
        font = QFont()
        font.setPixelSize(9)
        painter.setFont(font)
        grid = [(at(t, lowest), at(t, highest), QPointF(0, 8), brief(t)) for t in _ticks(own.low, own.high)]
        grid += [(at(own.low, f), at(own.high, f), QPointF(-15, 0), f"{f:.2f}") for f in _ticks(lowest, highest)]
        for start, end, offset, label in grid:
            painter.setPen(QPen(QColor("#ccc"), 0.4))
            painter.drawLine(QLineF(start, end))
            write(start + offset, label)
        write(QPointF(frame.center().x(), height - 7), f"Temperature, {symbol(plot.unit)}   (● this ticket, ○ base)")
        painter.drawRect(frame)
        painter.save()
        painter.rotate(-90)
        write(QPointF(-frame.center().y(), 6), plot.factor_label)
        painter.restore()
        painter.setClipRect(frame.adjusted(-3, -3, 3, 3))
        for index, (curve, style) in enumerate(zip(plot.curves, _LINE_STYLES, strict=False)):
            painter.setPen(QPen(black, 0.7 if index else 1.4, style))
            painter.drawPolyline([at(*point) for point in zip(curve.temperatures, curve.factors, strict=True)])
            key = QPointF(frame.left() + 6, frame.bottom() - 11 * (len(plot.curves) - index) + 4)
            painter.drawLine(key, key + QPointF(18, 0))
            painter.drawText(key + QPointF(22, 3), curve.label)
        painter.setPen(black)
        for point, fill in (((plot.base, 1.0), "white"), (plot.point, "black")):
            if point:
                painter.setBrush(QColor(fill))
                painter.drawEllipse(at(*point), 3, 3)
    return image


def verification_sheet(report: Report, settings: Settings, when: str = "", extra_notice: str = "") -> Document:
    at_foot = {name: text for name, _, text in report.heading if name in ("checked_by", "remarks")}
    document = filled(
        "sheet.html",
        "Verification sheet",
        settings,
        report=report,
        decimal_mark=report.decimal_mark,
        heading=[(label, text) for name, label, text in report.heading if name not in at_foot],
        second_column=next((index for index, row in enumerate(report.rows) if row.name.startswith(CLOSING)), 0),
        notices=[*report.notices, *filter(None, [extra_notice])],
        nothing_fits=NOTHING_FITS,
        curve=_CURVE_SIZE,
        when=when or f"{datetime.now():%Y-%m-%d %H:%M}",
        **at_foot,
    )
    curve = {"curve": _curve_image(report.plot, report.decimal_mark)} if report.plot else {}
    return Document(document.html, {**document.images, **curve}, (8.5, 7.8, 7.1, 6.5))


def self_test_report(findings: list[Finding], settings: Settings) -> Document:
    paragraphs = [*heading_of(findings), "This report is not a certification."]
    return listing("Self-test", settings, Part("", paragraphs, [COLUMNS, *findings], 2))
