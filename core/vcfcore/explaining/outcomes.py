"""The five outcomes, and the one place where a ticket is given one."""

from enum import StrEnum

from vcfcore.calculations.as_read import PROPOSED, READING_IS, RIGHT, UNREAD, WRONG
from vcfcore.titles import paper_of
from vcfcore.worksheets.lines import name_in_prose
from vcfcore.worksheets.settlement import is_sold_quantity_compared
from vcfcore.worksheets.worksheet import Worksheet


class Outcome(StrEnum):
    """What a technician signs under."""

    DIFFERS = "differs"
    QUERY = "query"
    UNCHECKED = "unchecked"
    CONVENTION = "convention"
    AGREES = "agrees"

    @property
    def words(self) -> str:
        return _WORDS[self]

    @property
    def sign(self) -> str:
        return _SIGNS[self]

    @property
    def is_pass(self) -> bool:
        return self in (Outcome.AGREES, Outcome.CONVENTION)


_WORDS = {
    Outcome.AGREES: "Agrees",
    Outcome.CONVENTION: "Agrees by the issuer's method",
    Outcome.QUERY: "Query",
    Outcome.DIFFERS: "Differs",
    Outcome.UNCHECKED: "Not checked",
}
_SIGNS = {
    Outcome.AGREES: "✓",
    Outcome.CONVENTION: "≈",
    Outcome.QUERY: "?",
    Outcome.DIFFERS: "✕",
    Outcome.UNCHECKED: "–",
}


_MISREAD = "The ticket was misread. Correct the entries, and then confirm the reading."


def not_read(sheet: Worksheet) -> str:
    """What the ticket's file has that its entries lack, unless the user has confirmed the reading."""
    texts = sheet.entries.texts
    return "" if texts.get(READING_IS) == RIGHT else texts.get(UNREAD, "")


def decide(sheet: Worksheet, by_the_figures: Outcome, missing: str = "") -> tuple[Outcome | None, str]:
    """The outcome, and the reason if it is "not checked". A calculation that states nothing has none.

    `by_the_figures` is what the stated figures show. `missing` is what the caller knows to be missing or unread.
    """
    if missing := missing or not_read(sheet):
        return Outcome.UNCHECKED, missing
    if by_the_figures is Outcome.DIFFERS and (reading := sheet.entries.texts.get(READING_IS)) in (PROPOSED, WRONG):
        return (Outcome.QUERY, "") if reading == PROPOSED else (Outcome.UNCHECKED, _MISREAD)
    if not by_the_figures.is_pass:
        return by_the_figures, ""
    if sheet.assumed:
        return Outcome.UNCHECKED, " ".join(sheet.assumed.values())
    if not sheet.comparisons:
        return None, ""
    if not is_sold_quantity_compared(sheet):
        final = name_in_prose(sheet.basis.headline[-1])
        return (
            Outcome.UNCHECKED,
            f"The {paper_of(sheet.calculation)}'s result, its {final}, is not stated, so it was not compared.",
        )
    return by_the_figures, ""
