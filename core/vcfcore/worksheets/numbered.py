"""Fields that repeat under a number, as tank3_tov does. A survey has thousands, so each is made when it is wanted."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from vcfcore.worksheets.fields import STATED, Field, squeezed
from vcfcore.worksheets.lines import numbered

_Entry = TypeVar("_Entry")


class Repeat(NamedTuple):
    """What each tank, grade or voyage has, under the plain names. Its stated figures are among them."""

    most: int
    fields: Mapping[str, Field]


class Member(NamedTuple):
    """ "stated_tank3_gsv" is of the kind "tank" and the number 3, and its plain name is "stated_gsv"."""

    kind: str
    number: int
    plain: str


@lru_cache(maxsize=16384)
def member_of(name: str) -> Member | None:
    stated = STATED if name.startswith(STATED) else ""
    found = numbered(name.removeprefix(stated))
    return found and Member(found[0], found[1], stated + found[2])


def member_name(prefix: str, plain: str) -> str:
    """
    >>> member_name("tank3_", "tov"), member_name("tank3_", "stated_gsv")
    ('tank3_tov', 'stated_tank3_gsv')
    """
    return STATED + prefix + plain.removeprefix(STATED) if plain.startswith(STATED) else prefix + plain


def by_member(texts: Mapping[str, _Entry], kind: str) -> dict[int, dict[str, _Entry]]:
    """The entries of each tank or voyage under their plain names, in the order of the numbers."""
    found: dict[int, dict[str, _Entry]] = {}
    for name, text in texts.items():
        member = member_of(name)
        if member and member.kind == kind:
            found.setdefault(member.number, {})[member.plain] = text
    return dict(sorted(found.items()))


class NumberedFields(dict[str, Field]):
    """Going through it gives only the fields that have no number. Looking one up finds the others too."""

    def __init__(self, fields: Iterable[Field], repeats: Mapping[str, Repeat]) -> None:
        super().__init__((field.name, field) for field in fields)
        self.repeats = repeats
        self._made: dict[str, Field] = {}

    def __missing__(self, name: str) -> Field:
        if name not in self._made:
            member = member_of(name)
            if not member or member.kind not in self.repeats or member.number > self.repeats[member.kind].most:
                raise KeyError(name)
            field = self.repeats[member.kind].fields[member.plain]
            self._made[name] = replace(field, name=name, applies=None, implied=None, on_form=False)
        return self._made[name]

    def get(self, name: str, default: Any = None) -> Any:
        if name in self._made:
            return self._made[name]
        try:
            return self[name]
        except KeyError:
            return default

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.get(name) is not None


@lru_cache(maxsize=16384)
def plain_of(name: str) -> str:
    """A field's name without its tank or voyage."""
    member = member_of(name)
    return member.plain if member else name


@lru_cache(maxsize=1024)
def grade_key(grade: str) -> str:
    """What tells one grade from another.

    >>> grade_key("Gas oil") == grade_key("GASOIL.")
    True
    """
    return squeezed(unicodedata.normalize("NFKC", grade)) or grade


def numbered_grades(grades: Iterable[str]) -> dict[str, str]:
    """Each grade as it is first spelt, by the prefix of its lines. They are numbered in the order of the tanks.

    >>> numbered_grades(["HFO", "", "MGO", "hfo"])
    {'grade1_': 'HFO', 'grade2_': 'MGO'}
    """
    spellings: dict[str, str] = {}
    for grade in filter(None, grades):
        spellings.setdefault(grade_key(grade), grade)
    return {f"grade{number}_": grade for number, grade in enumerate(spellings.values(), 1)}
