"""Recognises the pages that a saved layout knows, and finds where one form ends and the next begins."""

from collections.abc import Callable, Iterator, Sequence

from vcfcore.formats.page import Page
from vcfcore.reading.layouts.saved import SavedLayout
from vcfcore.reading.tables import Table
from vcfcore.reading.taught.accounting import figures_left
from vcfcore.reading.taught.finding import Finds, caption_in
from vcfcore.reading.taught.forms import Form
from vcfcore.reading.taught.loads import holds_a_figure
from vcfcore.reading.taught.printed import PrintedPage, printed_pages, text_of

_LEAST_SHARE = 0.5  # of a layout's figures; with fewer it is another of that issuer's forms
_LEAST_SHARE_WITHOUT_A_TITLE = 0.8
_LINES_BETWEEN_TITLES = 4

HoldsTickets = Callable[[int], bool]  # whether a page, by its index, is something by itself without a layout


def has_title(page: PrintedPage, layout: SavedLayout) -> bool:
    """The title's parts must stand together, for an issuer may be named as the shipper on another's form."""
    if not layout.title:
        return any(any(page.phrases(figure.anchor.label)) for figure in layout.used[:2])
    if not page.may_have(layout.title[0]):
        return False
    lines_of_parts = []
    for part in layout.title:
        lines = [phrase[0].line.index for phrase in page.phrases(part) if phrase[0] is phrase[0].cell.words[0]]
        if not lines:
            return False
        lines_of_parts.append(lines)
    first, *others = lines_of_parts
    return any(
        all(any(abs(at - other) <= _LINES_BETWEEN_TITLES for other in lines) for lines in others) for at in first
    )


def _own_values(finds: Finds, layout: SavedLayout) -> dict[str, set[str]]:
    """By field, what tells this page's ticket from another. A table's rows do not, for they may go over the page."""
    return {
        figure.use.field: {text_of(value) for each in found for value in each.values}
        for figure in layout.used
        if (found := finds.sightings.get(figure)) and not figure.repeats
        if holds_a_figure(layout, figure) or figure.use.field == "ticket"
    }


def _goes_on(form: Sequence[Finds], finds: Finds, layout: SavedLayout) -> bool:
    own = _own_values(finds, layout)
    for earlier in (form[0], form[-1]):
        if any(own.get(field, texts) != texts for field, texts in _own_values(earlier, layout).items()):
            return False
    return True


def _top_words(finds: Finds) -> set[str]:
    """The words above a page's first known label, less those that come with a number, as "Page 2" does."""
    words = set()
    for cell in finds.page.cells:
        if cell.words[0] in finds.accounted:
            break
        if len(caption_in(cell)) == len(cell.words):
            words.add(cell.key)
    return words


def forms_on(pages: Sequence[PrintedPage], layout: SavedLayout, holds_tickets: HoldsTickets) -> list[Form]:
    """The first page has the layout's title. A page that is another's is in none of the forms."""
    forms = [[Finds(pages[0], layout)]]
    for page in pages[1:]:
        finds = Finds(page, layout)
        has_its_figures = any(finds.sightings.get(figure) for figure in layout.used if holds_a_figure(layout, figure))
        is_its_own = has_title(page, layout) or _top_words(finds) <= _top_words(forms[0][0])
        if not _goes_on(forms[-1], finds, layout):
            forms += [[finds]] if is_its_own else []
        elif has_its_figures or not ((page.has_picture or any(figures_left(finds))) and holds_tickets(page.index)):
            forms[-1].append(finds)
    least_share = _LEAST_SHARE if layout.title else _LEAST_SHARE_WITHOUT_A_TITLE
    return [form for form in (Form(layout, each) for each in forms) if form.share_found >= least_share]


def _stretches(
    pages: Sequence[PrintedPage], layouts: Sequence[SavedLayout]
) -> Iterator[tuple[list[SavedLayout], list[PrintedPage]]]:
    """Pages that follow one title, with the layouts that have it."""
    titled: list[SavedLayout] = []
    stretch: list[PrintedPage] = []
    for page in pages:
        found = [layout for layout in layouts if has_title(page, layout)]
        if not set(found) <= set(titled):
            if titled:
                yield titled, stretch
            titled, stretch = found, []
        stretch.append(page)
    if titled:
        yield titled, stretch


def _misfit(tables: Sequence[Table]) -> tuple[int, int]:
    """The lower, the better the layout fits."""
    matches = [(table, table.match) for table in tables if table.match]
    problems = sum(len(match.doubts) + len(table.figures) - len(match.layout.uses) for table, match in matches)
    return -sum(not match.doubts for _, match in matches), problems


def _note_a_rival(tables: Sequence[Table], rivals: Sequence[Table]) -> None:
    for table, rival in zip(tables, rivals, strict=False):
        if table.match and rival.match and table.match.layout.reading != rival.match.layout.reading:
            table.match = table.match.beside(rival.match)


def read_by_layouts(
    name: str, pages: Sequence[Page], layouts: Sequence[SavedLayout], holds_tickets: HoldsTickets
) -> tuple[list[Table], set[int]]:
    """A table for each form that a layout knows, and the indices of the pages that those are on."""
    tables, taken = list[Table](), set[int]()
    for titled, stretch in _stretches(printed_pages(pages), layouts):
        found = [forms for layout in titled if (forms := forms_on(stretch, layout, holds_tickets))]
        read = sorted(
            ((forms, [form.table(name) for form in forms]) for forms in found), key=lambda each: _misfit(each[1])
        )
        if not read:
            continue
        forms, best = read[0]
        for _, rivals in [each for each in read[1:] if _misfit(each[1]) == _misfit(best)]:
            _note_a_rival(best, rivals)
        tables += best
        taken |= {finds.page.index for form in forms for finds in form.pages}
    return tables, taken
