"""A ticket's form, in cards that follow the paper. A subclass sets out the cards of its kind of ticket."""

from collections.abc import Iterable, Mapping, Sequence

from PySide6.QtWidgets import QHBoxLayout

from vcfcore.calculations.calculation import Calculation
from vcfcore.quantities.units import KIND_OF, Kind, symbol
from vcfcore.reports.relevance import density_line, possible_lines, usual_lines
from vcfcore.reports.report import Report
from vcfcore.storage.settings import Settings
from vcfcore.worksheets.fields import STATED, Field
from vcfcore.worksheets.lines import label_of
from vcfdesk.tabs.tickets.cells import cell_of, small_caption
from vcfdesk.tabs.tickets.head import Head
from vcfdesk.tabs.tickets.lines import LineTable, TicketLine, Widths, usual_widths
from vcfdesk.widgets import look
from vcfdesk.widgets.captions import BASIS, as_a_caption, basis_caption
from vcfdesk.widgets.cards import Card
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form, Stop
from vcfdesk.widgets.placing import Placing
from vcfdesk.widgets.strip import Cell, Strip
from vcfdesk.widgets.theme import SMALL, ems, is_short

_OF_A_SAMPLE = (
    *("density", "density_temperature", "alpha", "column", "purity", "coefficient", "density_coefficient"),
    *("strength_mass", "strength_volume", "sw"),
)
_DENSITY_CAPTIONS = {"api60": "Gravity at 60 °F", "rd60": "Gravity at 60 °F"}


def card_title(text: str) -> look.Label:
    """On a short screen, a card whose captions say what it is does without."""
    title = look.title(text)
    if is_short():
        title.hide()
    return title


def title_row(text: str, *choices: Editor) -> QHBoxLayout:
    """A card's title, and the choices that shape the card."""
    row = look.row(look.title(text), *map(as_a_caption, choices), None)
    row.setSpacing(ems(1))
    return row


class Paper(Form):
    """It is set out again when a choice changes, and never by the typing of a figure.

    Whatever entry applies and is not taken for a card goes among the head's details.
    """

    head_captions: Mapping[str, str]  # of the top row's fields. An empty one is the field's own
    liquid_choices: Sequence[str] = ("liquid", "commodity", "product", "method")
    stated_on = "On the ticket"

    def __init__(self, calculation: Calculation, fields: Iterable[Field], settings: Settings) -> None:
        super().__init__(fields, settings)
        self.calculation, self.placing, self.widths = calculation, Placing(), self.column_widths()
        stated = {name: self.editors.get(STATED + name) for name in calculation.lines}
        self.lines = {name: TicketLine(name, editor, self.widths) for name, editor in stated.items() if editor}
        self._untaken: list[str] = []
        self._untaken_lines: list[str] = []
        self._shown_lines: list[TicketLine] = []
        self._report: Report | None = None
        self.head, self.sample = Head(self, self.placing), Strip()
        self._density_captions = small_caption(), small_caption(self.stated_on)
        for caption in self._density_captions:
            caption.setAlignment(look.RIGHT)
        self.results, self.results_title = LineTable(self.placing, self.widths), look.title("")
        self.all_lines = look.link("Show all lines", self.arrange)
        self.all_lines.setCheckable(True)
        self.changed.connect(self.head.tell_the_setup)

    def column_widths(self) -> Widths:
        return usual_widths()

    def sample_card(self, title: str = "Sample") -> Card:
        return Card(card_title(title), self.sample)

    def results_card(self) -> Card:
        return Card(look.row(self.results_title, None, self.all_lines), self.results.grid)

    def set_out_cards(self) -> list[Stop]:
        """Takes the entries and lines that the cards under the head show, and returns their stops."""
        raise NotImplementedError

    def title_of_results(self, report: Report | None) -> str:
        return "Delivered"

    def take(self, *names: str) -> list[Editor]:
        """Those of the entries that apply."""
        taken = [name for name in names if name in self._untaken]
        self._untaken = [name for name in self._untaken if name not in taken]
        return [self.editors[name] for name in taken]

    def take_lines(self, names: Iterable[str]) -> list[TicketLine]:
        """Those of the lines that are to be shown."""
        taken = [name for name in names if name in self._untaken_lines]
        self._untaken_lines = [name for name in self._untaken_lines if name not in taken]
        return [self.lines[name] for name in taken]

    def _lines_to_show(self, texts: Mapping[str, str]) -> list[str]:
        wanted = (possible_lines if self.all_lines.isChecked() else usual_lines)(self.calculation, texts)
        wanted.add(self.density_line(texts))
        stated = {*texts, *self.revealed.intersection(self._untaken)}
        return [name for name in self.lines if name in wanted or STATED + name in stated]

    def density_line(self, texts: Mapping[str, str]) -> str:
        return density_line(texts, self.editors["density"].unit)

    def set_out(self) -> list[Stop]:
        self._untaken = self.applicable()
        self._untaken_lines = self._lines_to_show(self.texts())
        self._shown_lines = [self.lines[name] for name in self._untaken_lines]
        self.all_lines.setText("Show the usual lines" if self.all_lines.isChecked() else "Show all lines")
        with self.placing.afresh():
            names = {editor: self.head_captions[editor.field.name] for editor in self.take(*self.head_captions)}
            liquid, stops = self.take(*self.liquid_choices), self.set_out_cards()
            folded = [name for name in self._untaken if not name.startswith(STATED)]
            stops = [*self.head.set_out(names, liquid, folded), *stops, self.all_lines]
        self.show_report(self._report)
        return stops

    def set_out_sample(self, first: Sequence[str] = ()) -> list[Stop]:
        """The gravity that the sample gives at base stands at the right."""
        editors, cells = self.take(*first, *_OF_A_SAMPLE), list[Cell]()
        stops: list[Stop] = []
        for editor in editors:
            cell = cell_of(editor)
            if editor.field.name == "density" and (basis := self.take(BASIS)):
                cell = cell._replace(caption=basis_caption(self))
                basis[0].box.setFont(look.sized(SMALL))
                stops += basis
            cells.append(cell)
            stops.append(editor)
        for line in self.take_lines([self.density_line(self.texts())]):
            cells += self._cells_of_the_density(line)
            stops.append(line.editor)
        self.sample.show_cells(cells)
        if card := self.sample.parentWidget():
            card.setVisible(bool(cells))
        return stops

    def _cells_of_the_density(self, line: TicketLine) -> list[Cell]:
        recalculated, stated = self._density_captions
        recalculated.setText(_DENSITY_CAPTIONS.get(line.name, label_of(line.name)))
        recalculated_px, stated_px, difference_px = map(ems, self.widths[1:])
        return [
            Cell(recalculated, line.recalculated, recalculated_px, recalculated_px, is_at_the_right=True),
            Cell(stated, line.stated, stated_px, stated_px),
            Cell(None, line.difference, difference_px, difference_px),
        ]

    def set_out_results(self, has_headings: bool) -> list[Stop]:
        """Every line that no other card has taken."""
        if has_headings:
            self.results.put_headings(0, stated_on=self.stated_on)
        return [self.results.put_line(line, row) for row, line in enumerate(self.take_lines(self.lines), 1)]

    def reveal(self, name: str) -> None:
        super().reveal(name)
        if self.editors[name] not in self.order:
            self.head.open_at(name)
            self.arrange()

    def point_out(self, name: str) -> None:
        if not self.head.is_being_changed:  # its tab must not turn under the user's hands
            self.reveal(name)

    def fold_details(self) -> None:
        self.head.change.setChecked(False)

    def show_report(self, report: Report | None) -> None:
        self._report, mark = report, self.settings.decimal_mark
        rows = {row.name: row for row in report.rows} if report else {}
        unit = _volume_unit(report)
        for line in self._shown_lines:
            line.show_row(rows.get(line.name), unit, mark)
        title = ", ".join(filter(None, (self.title_of_results(report), symbol(unit))))
        if title != self.results_title.text():
            self.results_title.setText(title)


def _volume_unit(report: Report | None) -> str:
    """Of the result that is paid on, or "" if that is no volume."""
    unit = report.row(report.headline[-1]).unit if report else ""
    return unit if KIND_OF.get(unit) is Kind.VOLUME else ""
