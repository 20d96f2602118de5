"""A saved layout in words."""

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reading.fields import IGNORE, targets_of
from vcfcore.reading.layout import CAPACITY_TABLE
from vcfcore.reading.layouts.layout_file import fields_of
from vcfcore.reading.layouts.saved import EMPTY, ONLY, TOTAL, Reads, SavedLayout, Side, TaughtFigure
from vcfcore.reading.tables import COLUMNS, ROWS, RUNS
from vcfcore.titles import short_title

NOT_FIELDS_IN_WORDS = {IGNORE: "Not used", TOTAL: "A total, which is checked", EMPTY: "Empty on the example"}
_SIDES = {Side.RIGHT: "After it", Side.BELOW: "Under it", Side.LEFT: "Before it", Side.ABOVE: "Above it"}
_READS = {Reads.PAGES: "a printed form", Reads.LIST: "a list", Reads.LABELS: "learnt labels"}
_REPEATS = {ROWS: "a ticket to a row", COLUMNS: "a ticket to a column", RUNS: "any number of runs"}
_AWAITS_ACCEPTANCE = "An earlier version learnt these labels from corrections. They are not used until you accept them."
_WAS_SAVED_EARLIER = "An earlier version saved this. It has only what you corrected, and the rest is recognised afresh."


def kind_in_words(layout: SavedLayout) -> str:
    if layout.calculation == CAPACITY_TABLE:
        return "Strapping table"
    title = short_title(CALCULATIONS[layout.calculation].title)
    not_yet = "" if layout.is_accepted else "not accepted"
    return ", ".join(filter(None, (title, _READS[layout.reads], _REPEATS.get(layout.repeats), not_yet)))


def how_it_is_known(layout: SavedLayout) -> str:
    if layout.released_key:
        return _WAS_SAVED_EARLIER if layout.is_accepted else _AWAITS_ACCEPTANCE
    if layout.reads is not Reads.PAGES:
        return "It is known by its headers."
    title = " and ".join(f"“{part}”" for part in layout.title)
    return f"It is known by {title} at its top, and by its labels." if title else "It is known by its labels alone."


def where_in_words(layout: SavedLayout, figure: TaughtFigure) -> str:
    anchor = figure.anchor
    if layout.reads is Reads.LABELS:
        return "At it"
    parts = [_SIDES[anchor.side] if layout.reads is Reads.PAGES else "Its column"]
    if anchor.which_label != ONLY and not anchor.heading:
        parts.append("label {} of {}".format(*anchor.which_label))
    if anchor.which_figure != ONLY:
        parts.append("figure {} of {}".format(*anchor.which_figure))
    if figure.repeats and figure.is_used:
        parts.append("for each")
    if figure.is_optional:
        parts.append("if there")
    return ", ".join(parts)


def use_in_words(layout: SavedLayout, figure: TaughtFigure) -> str:
    if not figure.is_used:
        return NOT_FIELDS_IN_WORDS[figure.use.field]
    return targets_of(CALCULATIONS[layout.calculation])[figure.use.field].label.replace("Run 1", "Each run's")


def constants_in_words(layout: SavedLayout) -> list[str]:
    fields = fields_of(layout.calculation)
    return [
        f"{fields[name].label}: {(fields[name].choices or {}).get(text, text)}"
        for name, text in layout.constants.items()
    ]
