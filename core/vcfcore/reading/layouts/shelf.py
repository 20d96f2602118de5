"""The layouts in the logbook. The window and the command line use the same ones."""

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from vcfcore.calculations.answers import ISSUER, METHOD_ANSWERS, settings_text
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reading.layouts.layout_file import (
    fields_of,
    from_text,
    refuse_what_cannot_be_read_back,
    to_json,
    write_layout,
)
from vcfcore.reading.layouts.released import COLUMN_CHOICES, LEARNT_LABELS, of_column_choices, of_learnt_labels
from vcfcore.reading.layouts.saved import LONGEST_NAME, SavedLayout, can_be_a_constant
from vcfcore.storage.logbook import Logbook

_LAYOUT = "layout"  # a kind of record in the logbook
_CONVERTERS = {COLUMN_CHOICES: of_column_choices, LEARNT_LABELS: of_learnt_labels}


class Shelved(NamedTuple):
    """A record that is damaged has no layout, and is listed so that it can be deleted."""

    name: str
    record: tuple[str, str]  # its kind and its name in the logbook
    layout: SavedLayout | None
    problem: str = ""


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not name:
        raise InputError("name", "A layout needs a name. Use the issuer's.", missing=True)
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(
            "name", f"{quoted(name)} cannot be a layout's name. Use at most {LONGEST_NAME} plain characters."
        )
    return name


class Shelf:
    def __init__(self, logbook: Logbook) -> None:
        self._logbook = logbook

    def _taught(self) -> Iterator[Shelved]:
        for name, text in self._logbook.all_named(_LAYOUT).items():
            try:
                yield Shelved(name, (_LAYOUT, name), from_text(text, f"The layout {quoted(name)}"))
            except FileError as error:
                yield Shelved(name, (_LAYOUT, name), None, str(error))

    def _released(self) -> Iterator[Shelved]:
        for kind, convert in _CONVERTERS.items():
            for key, text in self._logbook.all_named(kind).items():
                try:
                    layout = convert(key, json.loads(text))
                except (ValueError, TypeError, KeyError, AttributeError):
                    yield Shelved(f"{kind} {key}", (kind, key), None, "This record is damaged. Delete it.")
                else:
                    yield Shelved(layout.name, (kind, key), layout)

    def listed(self) -> list[Shelved]:
        return [*self._taught(), *self._released()]

    def layouts(self) -> list[SavedLayout]:
        """None if the logbook cannot be read: a file is then read as if nothing had been taught."""
        try:
            return [each.layout for each in self.listed() if each.layout]
        except FileError:
            return []

    def find(self, name: str) -> Shelved | None:
        wanted = " ".join(name.split()).casefold()
        return next((each for each in self.listed() if each.name.casefold() == wanted), None)

    def earlier(self, name: str) -> SavedLayout | None:
        """The layout that one of this name would replace."""
        found = self.find(name)
        return found.layout if found else None

    def free_name(self, name: str) -> str:
        """That name, or the first like it that no layout has."""
        taken = {each.name.casefold() for each in self.listed()}
        names = chain([name], (f"{name} ({number})" for number in count(2)))
        return next(each for each in names if each.casefold() not in taken)

    def _found(self, name: str) -> Shelved:
        if found := self.find(name):
            return found
        raise InputError("name", f"{quoted(name)} is not a saved layout. See: vcfdesk-cli layout list")

    def named(self, name: str) -> SavedLayout:
        found = self._found(name)
        if found.layout is None:
            raise FileError(found.problem)
        return found.layout

    def save(self, layout: SavedLayout, in_place_of: str = "") -> str:
        """It replaces one of its own name, or the one named. Returns a sentence that says so."""
        layout = replace(layout, name=checked_name(layout.name))
        refuse_what_cannot_be_read_back(layout)
        old = self.find(in_place_of) or self.find(layout.name)
        self._logbook.replace(old.record if old else (_LAYOUT, layout.name), _LAYOUT, layout.name, to_json(layout))
        return f"The layout “{layout.name}” is {'replaced' if old and old.name == layout.name else 'saved'}."

    def change(self, name: str, layout: SavedLayout) -> None:
        """It may have a new name, but not another layout's."""
        other = self.find(layout.name)
        if other and other.name != self._found(name).name:
            raise InputError("name", f"A layout called {quoted(other.name)} is already saved. Choose another name.")
        self.save(layout, in_place_of=name)

    def delete(self, name: str) -> None:
        self._logbook.forget(*self._found(name).record)

    def export(self, name: str, path: Path) -> None:
        """With the method and the answers that have been saved for its issuer since it was taught."""
        layout = self.named(name)
        constants, fields = dict(layout.constants), fields_of(layout.calculation)
        saved = self._logbook.named(ISSUER, constants.get("issuer") or constants.get("seller", "")) or {}
        for field in (fields[each] for each in saved if each in fields and can_be_a_constant(fields[each])):
            text = saved[field.name]
            if field.name in METHOD_ANSWERS:
                constants[field.name] = settings_text({}, constants.get(field.name, ""), text)
            elif text and text != field.default:
                mark = saved.get("decimal", ".")
                constants.setdefault(field.name, with_decimal_mark(text, mark, ".") if field.holds_a_figure else text)
        write_layout(replace(layout, constants=constants), path, not_over=self._logbook.path)
