"""Which figure of the original each entry is, and what is still unread, as the entries change."""

from collections.abc import Mapping

from vcfcore.calculations.calculation import Calculation
from vcfcore.formats.page import Place
from vcfcore.reading.teaching.example import Example
from vcfcore.reading.teaching.lesson import can_be_sought
from vcfcore.reading.tickets import Ticket

Places = tuple[Place, ...]


class Marking:
    def __init__(self, ticket: Ticket, calculation: Calculation, texts: Mapping[str, str]) -> None:
        """`texts` are the form's, as the ticket has just filled it."""
        assert ticket.printed
        self.ticket, self.printed, self._calculation = ticket, ticket.printed, calculation
        self.example = Example(self.printed.document, self.printed.first_page)
        self.places: dict[str, Places] = dict(self.printed.places)
        self._known = {(name, texts[name]): places for name, places in self.places.items() if name in texts}
        self.follow(texts)
        self._as_read = self.places

    @property
    def has_words(self) -> bool:
        """A scan has none."""
        return bool(self.example.document.pages and self.example.page(self.printed.first_page).lines)

    @property
    def fullest_page(self) -> int:
        """The one with the most figures, which may come after a cover letter."""
        pages = [place.page for place in self.used]
        return max(pages, key=pages.count, default=self.printed.first_page)

    def note_pick(self, name: str, text: str, place: Place) -> None:
        self._known[name, text] = (place,)

    def follow(self, texts: Mapping[str, str]) -> None:
        """A figure that was typed is looked for on the page. The words that gave a choice stay marked."""
        fields, before = self._calculation.fields, self.places
        self.places = {name: places for name, places in before.items() if name not in fields or fields[name].choices}
        for name, text in texts.items():
            if not can_be_sought(self._calculation, name):
                continue
            if (name, text) not in self._known:
                mark, earlier = texts.get("decimal", "."), before.get(name, ())
                self._known[name, text] = self.example.places_of_typed(self._calculation, name, text, mark, earlier)
            if self._known[name, text]:
                self.places[name] = self._known[name, text]

    @property
    def has_changed(self) -> bool:
        """Whether an entry is now another of the page's figures than it was read from."""
        return any(places != self._as_read.get(name) for name, places in self.places.items())

    @property
    def used(self) -> list[Place]:
        return [place for places in self.places.values() for place in places]

    @property
    def unread(self) -> dict[str, Place]:
        """By the sentence that names each."""
        used = self.used
        return {text: place for text, place in self.printed.unread.items() if not any(map(place.overlaps, used))}

    @property
    def unread_in_words(self) -> str:
        unread = self.unread
        sentences = self.ticket.unread if self.ticket.calculation else ()
        return " ".join(text for text in sentences if text in unread or text not in self.printed.unread)
