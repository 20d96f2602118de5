"""A ticket as one grid: what is typed, what we make of it, and what the ticket says."""

from itertools import chain, pairwise
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QLayout, QLineEdit, QSizePolicy, QWidget

from vcfcore.calculations.amounts import OTHER_UNIT_LINES
from vcfcore.calculations.calculation import Calculation
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading
from vcfcore.reports.relevance import density_line, usual_lines
from vcfcore.reports.report import Report, Row
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import CLOSING, label_of
from vcfdesk.widgets import look
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MARKS = {"": "≠", "fault": Outcome.DIFFERS.sign, "follows": "↳", "convention": Outcome.CONVENTION.sign}
_MARKS["query"] = Outcome.QUERY.sign
_ROLES = {"": "quiet", "fault": Outcome.DIFFERS, "follows": "quiet"}  # the other marks have colours of their own names
_CELLS_ACROSS = 5


class Arrangement(NamedTuple):
    """Where a calculation's usual fields stand. Any other is under More."""

    strips: tuple[tuple[str, ...], ...]  # rows of entries, each under its caption
    gauges: tuple[str, ...] = ()  # entries that a closing gauge has too
    columns: tuple[tuple[str, ...], ...] = ()  # lines side by side, where they are not by gauge

    @property
    def entries(self) -> list[str]:
        return [*chain(*self.strips), *self.gauges, *(CLOSING + name for name in self.gauges)]


class TicketLine:
    """Our figure, the box for the ticket's, and how the two compare."""

    def __init__(self, name: str, editor: Editor, is_narrow: bool) -> None:
        self.editor, self.ours, self.difference = editor, look.label(), look.label()
        self._shown, self._is_narrow = ("", "", ""), is_narrow
        label = label_of(name)
        editor.caption.setText((label.rpartition(", ")[2] if is_narrow else label).replace("&", "&&"))
        self.ours.setAlignment(_RIGHT)
        assert isinstance(editor.box, QLineEdit)
        editor.box.setAlignment(_RIGHT)
        editor.widgets += [self.ours, self.difference]
        for widget, width in (
            (self.ours, 6.6 if is_narrow else 9),
            (editor.box, 5.6 if is_narrow else 7.5),
            (self.difference, 1.2 if is_narrow else 9),
        ):
            widget.setFixedSize(look.ems(width), editor.box.sizeHint().height())

    @property
    def parts(self) -> tuple[QWidget, ...]:
        return self.ours, self.editor.box, self.difference

    def show(self, row: Row | None, fault: int, mark: str) -> None:
        words, role = "", ""
        if row and row.verdict:
            sign = Outcome.AGREES.sign if row.verdict == "agrees" else _MARKS[row.mark]
            amount = for_reading(row.difference.partition(" ")[0], mark) or row.verdict
            words = sign if self._is_narrow else f"{sign} {amount}  ({fault})" if fault else f"{sign} {amount}"
            role = Outcome.AGREES if row.verdict == "agrees" else _ROLES.get(row.mark, row.mark)
        shown = (for_reading(row.text, mark) if row else "", words, role)
        if shown[0] != self._shown[0]:
            self.ours.setText(shown[0])
        if shown[1:] != self._shown[1:]:
            self.difference.setText(words)
            self.difference.setToolTip(for_reading(row.difference_text, mark) if row else "")
            look.tint(self.difference, role)
        self._shown = shown


class Paper(QWidget):
    """It is laid out again when a choice changes, and never by the typing of a figure."""

    def __init__(self, form: Form, calculation: Calculation, arrangement: Arrangement, between: QWidget | None) -> None:
        super().__init__()
        self._form, self._calculation, self._arrangement = form, calculation, arrangement
        is_narrow = bool(arrangement.columns)
        self.lines = {
            name: TicketLine(name, editor, is_narrow)
            for name in calculation.lines
            if (editor := form.editors.get(STATED + name))
        }
        self.every_line = QCheckBox("Ev&ery line")
        self.every_line.toggled.connect(self.arrange)
        self.order: list[Editor] = []  # of what is shown, as it stands on paper
        self._strips, self._table, self._titles = QGridLayout(), QGridLayout(), list[QLabel]()
        self._placed: object = None
        self._between = between
        self.setMinimumWidth(look.ems(66 if is_narrow else 48))  # on a smaller screen it scrolls, and loses no label
        self._strips.setVerticalSpacing(1)
        self._strips.setHorizontalSpacing(2)
        self._table.setVerticalSpacing(2)
        parts: list[QLayout | QWidget] = [self._strips, *filter(None, [between]), self._table]
        layout = look.column(*parts, *([] if between else [None]), grows=between)
        layout.setContentsMargins(2, 0, 2, 0)
        self.setLayout(layout)
        self._editors = [
            *(form.editors[name] for name in arrangement.entries),
            *(line.editor for line in self.lines.values()),
        ]
        for editor in self._editors:
            for widget in editor.widgets:
                widget.setParent(self)
            editor.set_shown(False)
            editor.caption.setMinimumWidth(1)
            if editor.unit:
                editor.unit.setFixedWidth(look.ems(5.6))
        form.choice_changed.connect(self.arrange)

    def arrange(self) -> None:
        form, texts = self._form, self._form.all_texts()
        entries = {name for name in self._arrangement.entries if form.applies(form.editors[name].field, texts)}
        usual = usual_lines(self._calculation, texts) | {density_line(texts, form.selected_units()["density"])}
        is_two = texts.get("gauges") == "two"
        possible = (
            name for name in self.lines if is_two or not name.startswith((CLOSING, "transferred_", "direction"))
        )
        every = (
            set(possible) - ({*OTHER_UNIT_LINES, "strength_mass", "strength_volume", "column"} - usual)
            if self.every_line.isChecked()
            else set()
        )
        lines = {name for name, line in self.lines.items() if name in usual | every or line.editor.text}
        if (entries, lines) == self._placed:
            return
        self._placed, self.order = (entries, lines), []
        for grid in (self._strips, self._table):
            while grid.takeAt(0):
                pass
        for title in self._titles:
            title.hide()
            title.deleteLater()
        self._titles = []
        self._place_strips(entries)
        strips = len(self.order)
        if self._arrangement.columns:
            self._place_columns(lines)
        else:
            self._place_by_gauge(entries, lines, ("", CLOSING) if is_two else ("",))
        for editor in self._editors:
            editor.set_shown(editor in self.order)
            if editor in self.order and editor.field.name.removeprefix(STATED).startswith(CLOSING):
                editor.caption.hide()
        stops: list[list[QWidget]] = [[each.box, *filter(None, [each.unit])] for each in self.order]
        stops.insert(strips, [self._between.focusProxy() or self._between] if self._between else [])
        for before, after in pairwise(chain(*stops)):
            self.setTabOrder(before, after)

    def _place_strips(self, entries: set[str]) -> None:
        row = 0
        strips = [[self._form.editors[name] for name in strip if name in entries] for strip in self._arrangement.strips]
        for cell in range(_CELLS_ACROSS):
            is_used = cell < max(map(len, strips))
            self._strips.setColumnStretch(3 * cell, int(is_used))
            self._strips.setColumnMinimumWidth(3 * cell + 2, look.ems(0.6) if is_used else 0)
        for shown in strips:
            for at, editor in enumerate(shown):
                top, left = row + 2 * (at // _CELLS_ACROSS), 3 * (at % _CELLS_ACROSS)
                editor.caption.setContentsMargins(0, 4, 0, 0)
                self._strips.addWidget(editor.caption, top, left, 1, 2)
                self._strips.addLayout(self._with_unit(editor), top + 1, left, 1, 2)
            row += 2 * -(-len(shown) // _CELLS_ACROSS)
            self.order += shown

    @staticmethod
    def _with_unit(editor: Editor) -> QLayout:
        editor.box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        editor.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        cell = look.row(editor.box, *filter(None, [editor.unit]), grows=editor.box)
        cell.setSpacing(2)
        return cell

    def _title(self, text: str, row: int, column: int, span: int = 1, is_right: bool = False) -> None:
        self._titles.append(look.label(text, "accent", bold=True))
        self._titles[-1].setContentsMargins(0, 6, 0, 0)
        self._table.addWidget(
            self._titles[-1], row, column, 1, span, _RIGHT if is_right else Qt.AlignmentFlag.AlignLeft
        )

    def _place_line(self, name: str, row: int, column: int, has_caption: bool = True) -> None:
        line = self.lines[name]
        if has_caption:
            self._table.addWidget(line.editor.caption, row, column)
        for offset, part in enumerate(line.parts, 1):
            self._table.addWidget(part, row, column + offset)

    def _place_by_gauge(self, entries: set[str], lines: set[str], sides: tuple[str, ...]) -> None:
        editors, row = self._form.editors, 1
        self._table.setColumnMinimumWidth(0, look.ems(13.5))
        self._table.setColumnStretch(7, 1)
        gauges = [name for name in self._arrangement.gauges if name in entries]
        for at, side in enumerate(sides):
            if gauges:
                self._title("Closing" if side else "Opening" if len(sides) > 1 else "Gauge", 0, 1 + 3 * at, 2)
            for row, name in enumerate(gauges, 1):
                editor = editors[side + name]
                self._table.addLayout(self._with_unit(editor), row, 1 + 3 * at, 1, 2)
                if not side:
                    editor.caption.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
                    self._table.addWidget(editor.caption, row, 0)
                self.order.append(editor)
            self._title("Ours", row + 1, 1 + 3 * at, is_right=True)
            self._title("On the ticket", row + 1, 2 + 3 * at, 2)
        firsts = [
            name for name in self.lines if not name.startswith(CLOSING) and (name in lines or CLOSING + name in lines)
        ]
        for row, name in enumerate(firsts, row + 2):  # noqa: B020
            self._place_line(name, row, 0)
            if CLOSING + name in lines:
                self._place_line(CLOSING + name, row, 3, has_caption=False)
        self.order += [line.editor for name, line in self.lines.items() if name in lines or name in firsts]

    def _place_columns(self, lines: set[str]) -> None:
        *firsts, last = self._arrangement.columns
        others = tuple(name for name in self.lines if not any(name in each for each in self._arrangement.columns))
        for at, names in enumerate((*firsts, last + others)):
            self._title("Ours", 0, 4 * at + 1, is_right=True)
            self._title("Report", 0, 4 * at + 2, 2)
            self._table.setColumnStretch(4 * at + 3, 1)
            for row, name in enumerate((each for each in names if each in lines), 1):
                self._place_line(name, row, 4 * at)
                self.order.append(self.lines[name].editor)

    def show_report(self, report: Report | None, decimal_mark: str) -> None:
        rows = {row.name: row for row in report.rows} if report else {}
        faults = {line: count for count, (line, _, _) in enumerate(report.faults, 1)} if report else {}
        for name, line in self.lines.items():
            line.show(rows.get(name), faults.get(name, 0), decimal_mark)
