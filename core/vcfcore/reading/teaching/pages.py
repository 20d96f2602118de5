"""Learns the layout of a printed form. What is learnt is tried on the example itself before it is believed."""

from collections.abc import Sequence
from dataclasses import replace

from vcfcore.errors import InputError, quoted
from vcfcore.reading.applying import Applier, FindTank
from vcfcore.reading.fields import IGNORE, PRODUCT_NAME, RUN, RUN_IS_ACCEPTED, is_stated, units_for
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.layouts.saved import TOTAL, Reads, SavedLayout, Side, TaughtFigure, without_figures
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.tables import RUNS, number_in
from vcfcore.reading.taught.accounting import likeliest_label
from vcfcore.reading.taught.beside import name_from
from vcfcore.reading.taught.documents import forms_on
from vcfcore.reading.taught.forms import Form
from vcfcore.reading.taught.loads import holds_a_figure, is_added_up
from vcfcore.reading.taught.printed import Word, text_of
from vcfcore.reading.taught.said import said_on
from vcfcore.reading.taught.titles import title_of
from vcfcore.reading.teaching.anchoring import Anchorer
from vcfcore.reading.teaching.directions import Directions
from vcfcore.reading.teaching.example import Example, Part
from vcfcore.reading.teaching.lesson import Learnt, Lesson
from vcfcore.reading.teaching.locating import Locator
from vcfcore.reading.teaching.repeating import Figures, are_tickets, form_of, has_every_value, with_what_repeats
from vcfcore.reading.vocabulary import liquid_named
from vcfcore.worksheets.lines import OF_A_RUN

_MOST_PASSED_OVER = 300  # labels
_MOST_NAMED = 30
_LEAST_TOTAL = 100  # a smaller figure may equal the tickets' sum by chance
_MOST_TICKETS_FOR_PRODUCTS = 50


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
        for name, target in ((PRODUCT_NAME, PRODUCT_NAME), ("run1_is_accepted", RUN_IS_ACCEPTED)):
            for place in self._lesson.places.get(name, ())[:1]:
                if words := self._example.page(place.page).words_at(place):
                    parts[Part(Use(target), name_from(words[0]) or words)] = name
        return parts

    def _as_before(self) -> dict[Part, TaughtFigure]:
        """The figures that the earlier layout reads rightly. They stay as they are, and so go on repeating."""
        earlier = self._lesson.earlier
        if earlier is None:
            return {}
        first = form_of(earlier, self._pages).tickets[0]
        known = {(figure.use.field, value): figure for figure, value in first.items()}
        found = {part: known.get((part.use.field, part.value)) for part in self._names}
        return {part: figure._replace(use=part.use) for part, figure in found.items() if figure}

    def _figures(self) -> dict[Part, TaughtFigure]:
        figures, as_before = {}, self._as_before()
        for part in self._names:
            if figure := as_before.get(part) or self._anchorer.figure_for(part):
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

    # The figures that are not used

    def _is_what_is_sold(self, word: Word, form: Form) -> bool:
        """Whether it says again what the tickets come to. It is then checked against them."""
        number, mark = number_in(word.text, form.layout.decimal_mark), form.layout.decimal_mark
        amounts = [each for each in form.layout.used if is_added_up(form.layout, each) and RUN not in each.use.field]
        if len(form.tickets) == 1:
            lines = list(self._lesson.calculation.fields)
            amounts = sorted(
                (each for each in amounts if is_stated(each.use.field)), key=lambda each: lines.index(each.use.field)
            )[-1:]
        sums = [sum(number_in(text_of(each.get(figure, ())), mark) or 0 for each in form.tickets) for figure in amounts]
        is_in_a_tickets_row = any(
            figure.repeats and value[0].line is word.line for figure, value in form.tickets[0].items()
        )
        return number is not None and number >= _LEAST_TOTAL and number in sums and not is_in_a_tickets_row

    def _ways_to_pass_over(self, word: Word, form: Form) -> list[TaughtFigure]:
        anchors = self._directions.anchors_to_pass_over(word)
        ways = [
            TaughtFigure(
                each, NOT_USED, repeats=each.side is Side.BELOW and not each.row and self._has_rows(word, form)
            )
            for each in anchors
        ]
        if not self._is_what_is_sold(word, form):
            return ways
        placed = (self._anchorer.with_its_position(each, Part(Use(TOTAL), (word,))) for each in anchors[:1])
        return [*(TaughtFigure(anchor, Use(TOTAL)) for anchor in placed if anchor), *ways]

    def _has_rows(self, word: Word, form: Form) -> bool:
        """Whether its head is that of a table's column, and not of one box."""
        head = self._directions.head_of(word)
        is_in_a_tickets_row = any(
            figure.repeats and value[0].line is word.line for each in form.tickets for figure, value in each.items()
        )
        in_its_column = (each for each in form.figures_left() if each.line is not word.line and each.cell.holds_figures)
        return is_in_a_tickets_row or any(self._directions.head_of(each) is head for each in in_its_column)

    def _with_the_rest_passed_over(self, layout: SavedLayout) -> SavedLayout:
        """Every other figure of the example gets a label too, so that one which is new can be told."""
        forms, without_a_label = self._forms(layout), set[Word]()
        read = [form.tickets for form in forms]
        for _ in range(_MOST_PASSED_OVER):
            left = ((word, form) for form in forms for word in form.figures_left() if word not in without_a_label)
            if not (first := next(left, None)):
                break
            for figure in self._ways_to_pass_over(*first):
                tried = replace(layout, figures=(*layout.figures, figure))
                tried_forms = self._forms(tried)
                is_passed_over = not any(first[0] in form.figures_left() for form in tried_forms)
                if is_passed_over and [form.tickets for form in tried_forms] == read:
                    layout, forms = tried, tried_forms
                    break
            else:
                without_a_label.add(first[0])
        counts = [sum(not likeliest_label(word) for word in form.figures_left()) for form in forms]
        return replace(layout, loose_figures=max(counts, default=0))

    # The whole

    def _products(self, layout: SavedLayout, form: Form) -> tuple[str, ...]:
        """The example's names that the vocabulary does not know, or takes for another liquid than was taught."""
        names = [
            text_of(value)
            for each in form.tickets[:_MOST_TICKETS_FOR_PRODUCTS]
            for figure, value in each.items()
            if figure.use.field == PRODUCT_NAME
        ]
        taught = {
            name: text for name, text in layout.constants.items() if name in LIQUID_ENTRIES and text != "petroleum"
        }
        is_overruled = bool(names and taught) and any(
            liquid_named(names[0]).get(name) != text for name, text in taught.items()
        )
        return tuple(
            dict.fromkeys(
                without_figures(name) for name in names if not liquid_named(name) or (is_overruled and name == names[0])
            )
        )

    def _with_what_came_before(self, layout: SavedLayout) -> SavedLayout:
        """A line that this example lacks may be on the next ticket."""
        earlier = self._lesson.earlier
        if earlier is None:
            return layout
        seen, fields = form_of(earlier, self._pages).sightings, {figure.use.field for figure in layout.used}
        absent = [
            each
            for each in earlier.figures
            if not seen[each] and each not in layout.figures and each.use.field not in fields
        ]
        has_its_liquid = all(earlier.constants.get(name) == layout.constants.get(name) for name in LIQUID_ENTRIES)
        products = tuple(dict.fromkeys([*(earlier.products if has_its_liquid else ()), *layout.products]))
        figures = (*layout.figures, *(each._replace(is_optional=each.is_used) for each in absent))
        return replace(
            layout, figures=figures, products=products, loose_figures=max(layout.loose_figures, earlier.loose_figures)
        )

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
        unused = [
            each.anchor.words for each in layout.figures if each.use.field == IGNORE and not each.anchor.is_in_text
        ]
        if unused:
            notes.append(f"Not used, and so never checked: {'; '.join(unused[:_MOST_NAMED])}.")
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
        lacking = {
            each
            for each in layout.used
            if holds_a_figure(layout, each)
            for ticket in forms[0].tickets
            if each not in ticket
        }
        optional = tuple(each._replace(is_optional=True) if each in lacking else each for each in layout.figures)
        said = said_on(each.page for each in forms[0].pages)
        layout = replace(layout, figures=optional, products=self._products(layout, forms[0]), said=said)
        layout = self._with_what_came_before(self._with_the_rest_passed_over(layout))
        return Learnt(layout, self._notes_on(layout, forms))
