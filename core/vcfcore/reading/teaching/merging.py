"""Teaching a form again: the new layout keeps what the earlier one knew, and this example does not show."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from vcfcore.reading.layouts.saved import SavedLayout, TaughtFigure
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.taught.printed import PrintedPage
from vcfcore.reading.teaching.example import Part
from vcfcore.reading.teaching.repeating import form_of


def as_before(earlier: SavedLayout, pages: Sequence[PrintedPage], parts: Iterable[Part]) -> dict[Part, TaughtFigure]:
    """The figures that the earlier layout reads rightly. They stay as they are, and so go on repeating."""
    known = {(figure.use.field, value): figure for figure, value in form_of(earlier, pages).tickets[0].items()}
    found = {part: known.get((part.use.field, part.value)) for part in parts}
    return {part: figure._replace(use=part.use) for part, figure in found.items() if figure}


def with_what_came_before(layout: SavedLayout, earlier: SavedLayout, pages: Sequence[PrintedPage]) -> SavedLayout:
    """A line that this example lacks may be on the next ticket."""
    sightings, fields = form_of(earlier, pages).sightings, {figure.use.field for figure in layout.used}
    absent = [each for each in earlier.figures if not sightings[each] and each.use.field not in fields]
    optional = [each._replace(is_optional=each.is_used) for each in absent if each not in layout.figures]
    has_its_liquid = all(earlier.constants.get(name) == layout.constants.get(name) for name in LIQUID_ENTRIES)
    products = [*earlier.products, *layout.products] if has_its_liquid else layout.products
    return replace(
        layout,
        figures=(*layout.figures, *optional),
        products=tuple(dict.fromkeys(products)),
        loose_figures=max(layout.loose_figures, earlier.loose_figures),
    )
