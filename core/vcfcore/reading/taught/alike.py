"""Groups the forms that no layout knows, so that teaching one of a group reads the rest."""

from collections.abc import Sequence
from dataclasses import dataclass

from vcfcore.files import Progress, no_progress
from vcfcore.reading.layouts.saved import key_of
from vcfcore.reading.tables import Table
from vcfcore.reading.taught.printed import PrintedPage
from vcfcore.reading.taught.titles import title_of
from vcfcore.reading.taught.words import Sort

_LEAST_SHARE_OF_WORDS = 0.5  # that two tickets of one form have in common; the rest are names


@dataclass(eq=False)
class UnknownForm:
    first: Table  # the one to teach
    title: tuple[str, ...]
    words: set[str]
    files: set[str]

    @property
    def count(self) -> int:
        return len(self.files)

    @property
    def text(self) -> str:
        alike = f"{self.count} files look alike" if self.count > 1 else f"{self.first.source} is a new form"
        return f"{alike} ({', '.join(self.title)})." if self.title else f"{alike}."

    def is_like(self, title: tuple[str, ...], words: set[str]) -> bool:
        has_its_title = list(map(key_of, title)) == list(map(key_of, self.title))
        return has_its_title and len(words & self.words) >= _LEAST_SHARE_OF_WORDS * len(words | self.words)


def _first_page(table: Table) -> PrintedPage | None:
    """None for a list, a scan, and a form that a layout knows."""
    if not table.document or not table.document.pages or (table.match and not table.match.is_of_corrections):
        return None
    index = table.numbers[0] - 1
    page = PrintedPage(table.document.pages[index], index)
    return page if any(word.sort is Sort.NUMBER for word in page.words) else None


def unknown_forms(tables: Sequence[Table], progress: Progress = no_progress) -> list[UnknownForm]:
    """The commonest first."""
    forms: list[UnknownForm] = []
    for done, table in enumerate(tables):
        progress(done, len(tables))
        if not (page := _first_page(table)):
            continue
        title, words = title_of(page), {word.key for word in page.words if word.sort is Sort.WORD}
        form = next((each for each in forms if each.is_like(title, words)), None)
        if form is None:
            forms.append(form := UnknownForm(table, title, words, set()))
        form.files.add(table.source)
    return sorted(forms, key=lambda form: -form.count)
