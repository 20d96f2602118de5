"""A ticket's lines: the recalculated figure, the box for the ticket's own, and how the two compare."""

from functools import cached_property
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.headline import line_cells
from vcfcore.reports.report import Row
from vcfcore.worksheets.lines import CLOSING, TRANSFERRED, label_of
from vcfdesk.tabs.tickets.cells import small_caption
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.placing import Placing, new_grid
from vcfdesk.widgets.theme import ems, is_narrow, spacings

_ROLES = {"": "quiet", "fault": Outcome.DIFFERS, "follows": "quiet"}  # the other marks have colours of their own names
_PAID_ON = ("nsv", TRANSFERRED + "nsv", "meter_factor")
_ROOM_FOR_A_SIGN_EMS = 1.3
_SPARE_COLUMN = 8  # after two lines side by side, each with its caption. It takes the width that is left


class Widths(NamedTuple):
    """Of a table's columns, in ems."""

    caption: float
    recalculated: float
    stated: float
    difference: float


def usual_widths() -> Widths:
    return Widths(11.0, 9.0, 7.0, _ROOM_FOR_A_SIGN_EMS) if is_narrow() else Widths(11.8, 10.2, 8.0, 6.8)


class TicketLine:
    """Its labels are of a fixed size, so that a new figure never lays the page out again."""

    def __init__(self, name: str, editor: Editor, widths: Widths) -> None:
        self.name, self.editor, self.widths = name, editor, widths
        self._shown = ("", "", "")

    @cached_property
    def caption(self) -> look.Label:
        words = label_of(self.name.removeprefix(CLOSING).removeprefix(TRANSFERRED))
        return row_caption(self.editor, words, self.widths, is_bold=self.name in _PAID_ON)

    @cached_property
    def recalculated(self) -> look.Label:
        label = look.label(bold=self.name in _PAID_ON)
        label.setAlignment(look.RIGHT)
        label.setFixedSize(ems(self.widths.recalculated), ems(spacings().box))
        return label

    @cached_property
    def stated(self) -> QWidget:
        box = self.editor.box
        assert isinstance(box, QLineEdit)
        box.setAlignment(look.RIGHT)
        box.setFixedWidth(ems(self.widths.stated))
        return box

    @cached_property
    def difference(self) -> look.Label:
        label = look.label()
        label.setFixedSize(ems(self.widths.difference), ems(spacings().box))
        return label

    def _fitting(self, label: look.Label, text: str, shorter: str) -> str:
        return text if label.fontMetrics().horizontalAdvance(text) <= label.width() else shorter

    def show_row(self, row: Row | None, unit_in_title: str, decimal_mark: str) -> None:
        shown = self._texts_of(row, unit_in_title, decimal_mark) if row else ("", "", "")
        figure, difference, role = shown
        if figure != self._shown[0]:
            self.recalculated.setText(figure)
        if shown[1:] != self._shown[1:]:
            self.difference.setText(self._fitting(self.difference, difference, row.sign if row else ""))
            self.difference.setToolTip(for_reading(row.difference_text, decimal_mark) if row else "")
            self.difference.tint(role)
        self._shown = shown

    def _texts_of(self, row: Row, unit_in_title: str, decimal_mark: str) -> tuple[str, str, str]:
        """The recalculated figure, the difference, and the difference's colour."""
        cells, figure = line_cells(row, decimal_mark), ""
        if row.unit not in (unit_in_title, "API", ""):
            figure = self._fitting(self.recalculated, f"{cells.recalculated} {cells.unit}", "")
        return figure or cells.recalculated, cells.difference, role_of(row)


def role_of(row: Row) -> str:
    """The colour of its sign."""
    return Outcome.AGREES if row.verdict == "agrees" else _ROLES.get(row.mark, row.mark)


def row_caption(editor: Editor, words: str, widths: Widths, is_bold: bool = False) -> look.Label:
    """At the left of a table's row. Where it does not fit, it gives way to the abbreviation at its end, or wraps."""
    caption, width_px = editor.caption, ems(widths.caption)
    caption.setFont(look.sized(bold=is_bold))
    if caption.fontMetrics().horizontalAdvance(words) > width_px and words.rpartition(", ")[2][:2].isupper():
        words = words.rpartition(", ")[2]
    caption.setText(words.replace("&", "&&"))
    caption.setWordWrap(caption.fontMetrics().horizontalAdvance(words) > width_px)
    caption.setFixedWidth(width_px)
    return caption


class LineTable:
    """A grid whose first column has the captions. Each group of three after it shows a line."""

    def __init__(self, placing: Placing, widths: Widths) -> None:
        self.grid, self._placing = new_grid(), placing
        self._headings: dict[int, tuple[look.Label, look.Label]] = {}
        self.grid.setHorizontalSpacing(ems(0.75 * spacings().between_cells))
        self.grid.setColumnMinimumWidth(0, ems(widths.caption))
        self.grid.setColumnMinimumWidth(1, ems(widths.recalculated))
        self.grid.setColumnStretch(_SPARE_COLUMN, 1)

    def put(self, widget: QWidget, row: int, column: int, span: int = 1) -> None:
        self._placing.put(self.grid, widget, row, column, span, look.LEFT)

    def put_headings(self, row: int, column: int = 1, stated_on: str = "On the ticket") -> None:
        if column not in self._headings:
            self._headings[column] = small_caption("Recalculated"), small_caption(stated_on)
        for offset, heading in enumerate(self._headings[column]):
            self._placing.put(self.grid, heading, row, column + offset, alignment=look.RIGHT)

    def put_figures(self, line: TicketLine, row: int, column: int = 1) -> None:
        for offset, part in enumerate((line.recalculated, line.stated, line.difference)):
            self.put(part, row, column + offset)

    def put_line(self, line: TicketLine, row: int, column: int = 0) -> Editor:
        self.put(line.caption, row, column)
        self.put_figures(line, row, column + 1)
        return line.editor
