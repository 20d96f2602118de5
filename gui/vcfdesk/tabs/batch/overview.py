"""What is said of a batch as a whole: its questions, causes and findings, and the plot of its differences."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from vcfcore.batch.run import Batch
from vcfcore.batch.summary import Overview
from vcfcore.explaining.outcomes import Outcome
from vcfdesk.widgets import look
from vcfdesk.widgets.point_chart import ChartPoint, PointChart
from vcfdesk.widgets.theme import ems, spacings

_MOST_POINTS = 20_000  # more would only cover one another, and stall the window
_NOTHING = "No ticket differs or is queried, and the list as a whole shows nothing."


class OverviewPanel(QWidget):
    adopt_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.conventions = look.label(role="quiet", wrap=True)
        self.adopt = look.link("Use it for this file", self.adopt_requested.emit)
        self.causes = look.as_part(QListWidget(), "bare")
        self.causes.setWordWrap(True)
        self.causes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.causes.setAccessibleName("Differences by cause, and findings")
        self.chart = PointChart("Plot of each ticket's difference. A click on a point opens its ticket.", "")
        method = look.row(self.conventions, self.adopt, grows=self.conventions)
        halves = look.row()
        for half in (
            look.column(look.title("Causes and findings"), self.causes, method, grows=self.causes),
            look.column(look.title("Difference of each ticket in the file's order, %"), self.chart, grows=self.chart),
        ):
            half.setSpacing(ems(spacings().between_rows))
            halves.addLayout(half, 1)
        self.setLayout(halves)

    def show_overview(self, batch: Batch, overview: Overview, decimal_mark: str) -> None:
        self.conventions.setText(overview.conventions)
        for part in (self.conventions, self.adopt):
            part.setVisible(bool(overview.conventions))
        said = [each.counted for each in overview.questions] + [*overview.causes.values(), *overview.wrong_totals]
        said += [f"Finding: {each}" for each in overview.findings]
        self.causes.clear()
        self.causes.addItems(said or [_NOTHING])
        results = {index: batch.results[index] for index in reversed(overview.worst_first[:_MOST_POINTS])}
        points = [
            ChartPoint(index + 1, float(result.percent or 0), result.outcome or Outcome.UNCHECKED, index)
            for index, result in results.items()
            if result.verdict in ("agrees", "differs")
        ]
        self.chart.show_points(points, decimal_mark)
