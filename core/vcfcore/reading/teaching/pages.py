"""Learns the layout of a printed form. What is learnt is tried on the example itself before it is believed."""

from collections.abc import Sequence
from dataclasses import replace

from vcfcore.errors import InputError, quoted
from vcfcore.reading.applying import Applier, FindTank
from vcfcore.reading.fields import PRODUCT_NAME, RUN, is_stated, units_for
from vcfcore.reading.layout import Use
from vcfcore.reading.layouts.saved import Reads, SavedLayout, TaughtFigure, without_figures
from vcfcore.reading.tables import RUNS
from vcfcore.reading.taught.beside import name_from
from vcfcore.reading.taught.documents import forms_on
from vcfcore.reading.taught.forms import Form
from vcfcore.reading.taught.loads import holds_a_figure
from vcfcore.reading.taught.printed import text_of
from vcfcore.reading.taught.said import said_on
from vcfcore.reading.taught.titles import title_of
from vcfcore.reading.teaching.anchoring import Anchorer
from vcfcore.reading.teaching.directions import Directions
from vcfcore.reading.teaching.example import Example, Part
from vcfcore.reading.teaching.lesson import CHOICES_IN_WORDS, Learnt, Lesson, is_the_liquid_taught, never_checked
from vcfcore.reading.teaching.locating import Locator
from vcfcore.reading.teaching.merging import as_before, with_what_came_before
from vcfcore.reading.teaching.passing_over import PasserOver
from vcfcore.reading.teaching.repeating import Figures, are_tickets, form_of, has_every_value, with_what_repeats
from vcfcore.reading.vocabulary import liquid_named
from vcfcore.worksheets.lines import OF_A_RUN

_MOST_TICKETS_FOR_PRODUCTS = 50


def _products(form: Form) -> tuple[str, ...]:
    """The example's names that the vocabulary does not know, or takes for another liquid than was taught."""
    tickets = form.tickets[:_MOST_TICKETS_FOR_PRODUCTS]
    names = [text_of(value) for each in tickets for figure, value in each.items() if figure.use.field == PRODUCT_NAME]
    products = [name for name in names if not liquid_named(name)]
    if names and not is_the_liquid_taught(liquid_named(names[0]), form.layout.constants):
        products.append(names[0])
    return tuple(dict.fromkeys(map(without_figures, products)))


def _with_what_may_be_blank(form: Form) -> tuple[TaughtFigure, ...]:
    """A figure that one of the example's tickets does without is optional."""

    def is_lacking(figure: TaughtFigure) -> bool:
        is_a_figure = figure.is_used and holds_a_figure(form.layout, figure)
        return is_a_figure and any(figure not in ticket for ticket in form.tickets)

    return tuple(each._replace(is_optional=True) if is_lacking(each) else each for each in form.layout.figures)


class PageLearner:
    def __init__(self, example: Example, lesson: Lesson, find_tank: FindTank) -> None:
        self._example, self._lesson, self._find_tank = example, lesson, find_tank
        self._locator = Locator(example, lesson)
        constants, self._notes = lesson.constants(self._locator.names_found)
        self._names = {
            part: name for name, spots in self._locator.located().items() for spot in spots for part in spot.parts
        }
        self._refuse_what_is_too_little()
        self._names |= self._parts_pointed_at()
        last_page = max(part.value[0].line.page.index for part in self._names)
        self._pages = [page for page in example.pages if page.index <= last_page]
        taught = {word: name for part, name in self._names.items() for word in part.value}
        figures = {part.value[0]: RUN in part.use.field for part in self._names if self._is_a_figure(part)}
        self._directions = Directions(taught, figures)
        repeats = RUNS if lesson.calculation.name == "proving" else ""
        title = title_of(self._pages[0], taught)
        self._blank = SavedLayout(
            lesson.name, Reads.PAGES, lesson.calculation.name, (), constants, self._locator.mark, repeats, title
        )
        self._anchorer = Anchorer(self._blank, self._pages, list(self._names), self._directions)

    def _is_a_figure(self, part: Part) -> bool:
        wanted = self._locator.wanted.get(self._names[part])
        return wanted is not None and wanted.quantity is not None

    def _refuse_what_is_too_little(self) -> None:
        if not any(map(self._is_a_figure, self._names)):
            raise InputError("", "A layout needs the ticket's figures, and none was given that is on the page.", True)
        for part, name in self._names.items():
            needs_a_unit = (
                not is_stated(name) and name != "price" and units_for(self._lesson.calculation, part.use.field)
            )
            if needs_a_unit and not part.use.unit and not part.value[0].unit:
                units = ", ".join(units_for(self._lesson.calculation, name))
                raise InputError(name, f"{self._locator.wanted[name].words} has no unit. Add one: {units}.")

    def _parts_pointed_at(self) -> dict[Part, str]:
        """The words that give a choice: the product's name, and whether a run is accepted."""
        parts = {}
        for name, target in CHOICES_IN_WORDS.items():
            for place in self._lesson.places.get(name, ())[:1]:
                if words := self._example.page(place.page).words_at(place):
                    parts[Part(Use(target), name_from(words[0]) or words)] = name
        return parts

    def _figures(self) -> dict[Part, TaughtFigure]:
        earlier, figures = self._lesson.earlier, {}
        kept = as_before(earlier, self._pages, self._names) if earlier else {}
        for part in self._names:
            if figure := kept.get(part) or self._anchorer.figure_for(part):
                figures[part] = figure
        for part, name in self._names.items():
            is_found_elsewhere = any(self._names[each] == name and each.use == part.use for each in figures)
            if is_found_elsewhere or name not in self._locator.wanted:
                continue
            complaint = f"{self._locator.wanted[name].words} has no words beside or above it by which to find it again."
            if self._is_a_figure(part):
                raise InputError(name, f"{complaint} Leave it out, and type it for each ticket.")
            self._notes.append(f"{complaint} It is left out.")
        return figures

    def _with_its_figures(self) -> tuple[SavedLayout, Figures]:
        """Where the labels stand again over something that is no ticket, they are told apart instead."""
        earlier = self._lesson.earlier
        blank = replace(self._blank, repeats=earlier.repeats, other_rows=earlier.other_rows) if earlier else self._blank
        layout, figures = with_what_repeats(blank, self._figures(), self._pages, self._directions, self._find_tank)
        if self._anchorer.block_count > 1 and not are_tickets(form_of(layout, self._pages), self._find_tank):
            self._anchorer.block_count = 1
            return self._with_its_figures()
        return layout, figures

    def _forms(self, layout: SavedLayout) -> list[Form]:
        return forms_on(self._example.pages, layout, self._is_another_document)

    def _is_another_document(self, index: int) -> bool:
        """Of a page after the first ticket's: a scan, or one with a title of its own."""
        page = self._example.page(index)
        title = title_of(page)
        has_its_own_title = len(title) > 1 and set(title).isdisjoint(self._blank.title)
        return index > self._pages[-1].index and (not page.lines or has_its_own_title)

    def _refuse_other_runs(self, form: Form) -> None:
        table = form.table("")
        assert table.match
        texts = Applier(table, table.match.layout, self._find_tank).read(0).texts
        for name, wanted in self._locator.wanted.items():
            is_a_runs = OF_A_RUN.search(name) and name in self._locator.names_found
            if is_a_runs and not wanted.use_for(texts.get(name, ""), list, self._locator.mark):
                found = f"which has {quoted(texts[name])}" if name in texts else "which was not found"
                raise InputError(
                    name, f"{wanted.words} is not in its run's place, {found}. Give the runs as they are printed."
                )

    def _notes_on(self, layout: SavedLayout, forms: Sequence[Form]) -> list[str]:
        notes, count = list(self._notes), sum(len(form.tickets) for form in forms)
        if layout.repeats == RUNS:
            notes.append(f"The example has {len(forms[0].tickets)} runs. Any number is read.")
        elif count > 1:
            notes.append(f"The example has {count} tickets.")
        notes += never_checked(layout.figures)
        if not layout.title:
            notes.append("No issuer's name was found at its top, so any form with these labels is read by it.")
        return notes

    def learnt(self) -> Learnt:
        layout, figures = self._with_its_figures()
        forms = self._forms(layout)
        if not any(has_every_value(form, figures) for form in forms):
            raise InputError("", "The figures were found, but not as one ticket. Give those of the first ticket only.")
        if layout.repeats == RUNS:
            self._refuse_other_runs(forms[0])
        said = said_on(each.page for each in forms[0].pages)
        layout = replace(layout, figures=_with_what_may_be_blank(forms[0]), products=_products(forms[0]), said=said)
        layout = PasserOver(self._forms, self._directions, self._anchorer).with_the_rest(layout)
        if self._lesson.earlier:
            layout = with_what_came_before(layout, self._lesson.earlier, self._pages)
        return Learnt(layout, self._notes_on(layout, forms))
