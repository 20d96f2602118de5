"""The uses of the figures that hold words, such as a ticket's number. No arithmetic can decide those."""

from collections.abc import Collection, Mapping, Sequence

from vcfcore.reading.fields import PRODUCT_NAME, UNIT_COLUMN
from vcfcore.reading.labels import NAMES
from vcfcore.reading.layout import NOT_USED, Use
from vcfcore.reading.proposing.context import SeenFigure
from vcfcore.reading.vocabulary import liquid_named


def _rank(seen: SeenFigure, equipment: str) -> tuple[bool, ...]:
    """Of two labels for one name, the higher gives it: "Ticket" before "Batch", and "Lease" before "Lease no."."""
    label = seen.label
    is_the_tickets_own = label.name == "ticket" and ("ticket" in label.ideas or "paper" not in label.ideas)
    is_a_code = label.name not in ("ticket", "equipment") and "number" in label.ideas and seen.is_numeric
    return (
        label.is_own_name,
        "party" not in label.ideas,
        is_the_tickets_own or equipment in label.ideas,
        not label.is_doubtful,
        not is_a_code,
        not seen.figure.is_shared,
    )


def _is_usable(seen: SeenFigure, name: str, taken: Collection[str]) -> bool:
    if seen.figure.is_small_print or name in taken:
        return False
    if name == PRODUCT_NAME:
        return any(map(liquid_named, seen.values))
    return seen.is_dated if name == "date" else not seen.written_unit or not seen.is_numeric


def uses_of_names(
    figures: Sequence[SeenFigure], chosen: Mapping[str, Use], is_of_a_tank: bool, is_liquid_given: bool
) -> dict[str, Use]:
    taken = {use.field for use in chosen.values()} - {UNIT_COLUMN} | ({PRODUCT_NAME} if is_liquid_given else set())
    named = [seen for seen in figures if seen.label.name in (*NAMES, UNIT_COLUMN) and seen.figure.label not in chosen]
    uses = {}
    for seen in sorted(named, key=lambda seen: _rank(seen, "tank" if is_of_a_tank else "meter"), reverse=True):
        name = "equipment" if seen.label.name == "tank" else seen.label.name
        uses[seen.figure.label] = Use(name) if _is_usable(seen, name, taken) else NOT_USED
        if uses[seen.figure.label].field not in (PRODUCT_NAME, UNIT_COLUMN):  # of which there may be several
            taken.add(uses[seen.figure.label].field)
    return uses
