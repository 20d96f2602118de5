"""The narrow form that stands beside an original: a row to each entry, then the ticket's lines, then its names."""

from collections.abc import Mapping
from itertools import count

from PySide6.QtWidgets import QLineEdit, QWidget

from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.reports.relevance import density_line, possible_lines, usual_lines
from vcfcore.reports.report import Report
from vcfcore.storage.settings import Settings
from vcfcore.titles import STANDARD_TITLES, TICKET_TITLES, TITLES, short_title
from vcfcore.worksheets.fields import STATED, UNCHOSEN, Field
from vcfcore.worksheets.lines import OF_A_RUN, label_of
from vcfdesk.tabs.tickets.cells import small_caption
from vcfdesk.tabs.tickets.lines import TicketLine, Widths, row_caption
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import BASIS, as_a_caption, basis_caption, name_the_automatic_base
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form, Stop
from vcfdesk.widgets.placing import Placing, new_grid
from vcfdesk.widgets.strip import Strip, whole
from vcfdesk.widgets.theme import ems, is_narrow

_SHAPING_CHOICES = ("liquid", "commodity", "product", "method", "prover", "steel")  # with those that are implied
_AMONG_THE_DETAILS = ("roof_method",)
_SELDOM_PRINTED = (
    *("rollover", "density_pressure", "equilibrium_pressure", "price", "tolerance", "purity", "linear_coefficient"),
    *("closing_density", "closing_density_temperature", "closing_sw", "shell_reference", "shell_factor"),
    *("closing_shell_factor", "glass_correction", "insulated", "gauge_fraction", "edition", "base", "prover_name"),
)
_USUAL_NAMES = ("ticket", "date", "site", "equipment")
_UNSHOWN = ("source",)  # it is the original's own name
_BOX_COLUMN = 2
_BETWEEN_ROWS_EMS = 0.17  # so that a whole meter ticket is in view on a small screen


def _widths() -> Widths:
    return Widths(10.0, 7.0, 10.0, 1.3) if is_narrow() else Widths(13.5, 8.6, 12.0, 1.3)


class ReadingForm(Form):
    """`is_sparse` keeps out of sight the usual boxes that are empty, where nothing on the ticket is unread."""

    def __init__(self, calculation: Calculation, settings: Settings) -> None:
        super().__init__(calculation.fields.values(), settings)
        self.calculation, self.is_sparse, self.widths = calculation, False, _widths()
        self._placing, self._grid, self._choices = Placing(), new_grid(), Strip()
        self._lines: dict[str, TicketLine] = {}
        self._shown_lines: list[TicketLine] = []
        self._report: Report | None = None
        self.kind = Chooser(
            {name: short_title(TITLES[name]) for name in (*TICKET_TITLES, *STANDARD_TITLES)}, "Calculation"
        )
        self.kind.set_in_the_text()
        self.kind.choose(calculation.name)
        self._headings = small_caption("Recalculated"), small_caption("On the ticket")
        self._details = small_caption("Names and choices")
        self.all_fields = look.link("Show all fields", self.arrange)
        self.all_fields.setCheckable(True)
        self._grid.setHorizontalSpacing(ems(0.5))
        self._grid.setVerticalSpacing(ems(_BETWEEN_ROWS_EMS))
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnMinimumWidth(_BOX_COLUMN + 1, ems(self.widths.difference))
        self.setLayout(look.column(self._choices, self._grid, self.all_fields, None))

    def _shapes_the_form(self, field: Field) -> bool:
        """Such a choice stands at the top. The kind of liquid goes without saying where a commodity is chosen."""
        is_plain = field.name == "liquid" and self.is_sparse and bool(self.editors["commodity"].text)
        if field.name in _AMONG_THE_DETAILS or (is_plain and self.editors["liquid"].text == field.default):
            return False
        return field.name != BASIS and (field.implied is not None or field.name in _SHAPING_CHOICES)

    def _is_usual(self, field: Field) -> bool:
        if field.group == HEADING:
            return field.name in _USUAL_NAMES
        return not field.rare and field.name not in _SELDOM_PRINTED

    def _is_shown(self, field: Field) -> bool:
        if field.name in self.revealed or field.name in self.needed or self.all_fields.isChecked():
            return field.name not in _UNSHOWN
        return self._is_usual(field) and not self.is_sparse

    def _run_entries(self, texts: Mapping[str, str]) -> list[str]:
        """Those of the runs that have any, and of one more. To teach a table of runs, the first is enough."""
        of_runs = {name: int(run[1]) for name in self.editors if (run := OF_A_RUN.fullmatch(name))}
        last = max(
            (number for name, number in of_runs.items() if name in texts and self.fields[name].holds_a_figure),
            default=0,
        )
        has_one_more = self.all_fields.isChecked() or not self.is_sparse
        names = (
            name
            for name, number in of_runs.items()
            if number <= last + has_one_more and self.fields[name].applies_to(texts)
        )
        return [name for name in names if name in self.revealed or (has_one_more and self.fields[name].holds_a_figure)]

    def _lines_to_show(self, texts: Mapping[str, str]) -> list[TicketLine]:
        wanted = set() if self.is_sparse else usual_lines(self.calculation, texts)
        if self.all_fields.isChecked():
            wanted = {name for name in possible_lines(self.calculation, texts) if not OF_A_RUN.match(name)}
        if not self.is_sparse and "density" in self.editors:
            wanted.add(density_line(texts, self.editors["density"].unit))
        names = [name for name in self.calculation.lines if STATED + name in self.editors]
        names = [name for name in names if name in wanted or STATED + name in {*self.revealed, *self.needed}]
        return [
            self._lines.setdefault(name, TicketLine(name, self.editors[STATED + name], self.widths)) for name in names
        ]

    def _put(self, widget: QWidget, row: int, column: int, span: int = 1) -> None:
        self._placing.put(self._grid, widget, row, column, span, look.RIGHT if column else look.LEFT)

    def _put_entry(self, editor: Editor, row: int) -> list[Editor]:
        """The density's caption is where its basis is chosen."""
        has_a_basis = editor.field.name == "density" and BASIS in self.applicable()
        if editor.field.holds_a_figure:
            editor.box.setFixedWidth(ems(self.widths.stated))
            self._put(basis_caption(self) if has_a_basis else editor.caption, row, 0, span=2)
            self._put(editor.box, row, _BOX_COLUMN)
        else:  # a name needs more room
            editor.box.setFixedWidth(ems(self.widths.recalculated + self.widths.stated))
            self._put(row_caption(editor, editor.field.label, self.widths), row, 0)
            self._put(editor.box, row, _BOX_COLUMN - 1, span=2)
        return [self.editors[BASIS], editor] if has_a_basis else [editor]

    def _put_line(self, line: TicketLine, row: int) -> Editor:
        caption = row_caption(line.editor, label_of(line.name), self.widths)
        for column, part in enumerate((caption, line.recalculated, line.stated, line.difference)):
            self._put(part, row, column)
        return line.editor

    def _set_out_choices(self, editors: list[Editor]) -> None:
        for editor in editors:
            if (editor.field.choices or {}).get("") == UNCHOSEN:
                as_a_caption(editor).relabel({"": f"Choose the {editor.field.label.lower()}…"})
        self._choices.show_cells([whole(each) for each in (self.kind, *map(as_a_caption, editors))])

    def set_out(self) -> list[Stop]:
        texts = self.all_texts()
        fields = [
            self.fields[name] for name in self.applicable() if not name.startswith((STATED, "run")) and name != BASIS
        ]
        choices = [self.editors[field.name] for field in fields if self._shapes_the_form(field)]
        shown = [field for field in fields if not self._shapes_the_form(field) and self._is_shown(field)]
        details = [field.name for field in shown if not field.holds_a_figure and field.on_form and field.name != "tank"]
        entries = [field.name for field in shown if field.holds_a_figure or field.name == "tank"] + self._run_entries(
            texts
        )
        self._set_out_choices(choices)
        self._shown_lines = self._lines_to_show(texts)
        self.all_fields.setText("Show the usual fields" if self.all_fields.isChecked() else "Show all fields")
        with self._placing.afresh():
            stops = self._set_out_rows(entries, details)
        if "base" in details:
            name_the_automatic_base(self)
        self.show_report(self._report)
        return [self.kind, *choices, *stops, self.all_fields]

    def _set_out_rows(self, entries: list[str], details: list[str]) -> list[Editor]:
        rows, stops = count(), list[Editor]()
        for name in entries:
            stops += self._put_entry(self.editors[name], next(rows))
        if self._shown_lines:
            row = next(rows)
            for column, heading in enumerate(self._headings, 1):
                self._put(heading, row, column)
        stops += [self._put_line(line, next(rows)) for line in self._shown_lines]
        if details:
            self._put(self._details, next(rows), 0)
        for name in details:
            stops += self._put_entry(self.editors[name], next(rows))
        return stops

    def show_report(self, report: Report | None) -> None:
        self._report = report
        rows = {row.name: row for row in report.rows} if report else {}
        for line in self._shown_lines:
            row = rows.get(line.name)
            line.show_row(row, row.unit if row else "", self.settings.decimal_mark)

    def next_empty(self, name: str) -> str:
        """The first box after that one which is still to be filled, or else that one."""
        names = [each.field.name for each in self.order if isinstance(each.box, QLineEdit)]
        later = names[names.index(name) + 1 :] if name in names else names
        return next((each for each in later if not self.editors[each].text), name)
