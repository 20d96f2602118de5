"""The standard and the conventions that a ticket was recalculated by."""

from html import escape

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser

from vcfcore.explaining.causes import capitalised
from vcfcore.quantities.figures import localised
from vcfcore.reports.report import Report
from vcfdesk.widgets import look


class MethodView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        look.as_part(self, "bare")
        self.setAccessibleName("Method")
        self.document().setIndentWidth(self.fontMetrics().height())
        self._report: Report | None = None
        self._html = ""

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_report(self._report)

    def show_report(self, report: Report | None) -> None:
        self._report = report
        if not self.isVisible():
            return
        html = _as_html(report) if report else ""
        if html != self._html:
            self._html = html
            self.setHtml(html)


def _as_html(report: Report) -> str:
    def said(text: str) -> str:
        return escape(localised(text, report.decimal_mark))

    facts = {"Standard": report.method, "Table": report.table, "Liquid": report.liquid, "Base": report.base}
    rows = "".join(
        f"<tr><td><b>{name}</b>&nbsp;</td><td>{said(text)}</td></tr>" for name, text in facts.items() if text
    )
    conventions = "".join(f"<li>{said(capitalised(text))}</li>" for text in report.conventions)
    return f'<table cellpadding="2">{rows}</table><ul>{conventions}</ul>'
