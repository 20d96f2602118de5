"""The tickets in a text: where one ends and the next begins, and the loads of a bill of lading."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, partial
from itertools import groupby, islice, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from vcfcore.calculations.calculation import HEADING_FIELDS
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfcore.files import Progress
from vcfcore.formats.numbers import decimal_mark_of
from vcfcore.importing.candidates import Candidate, candidate_of, name_on_a_ticket, texts_on
from vcfcore.importing.documents import pages_of, pages_of_text
from vcfcore.importing.filling import Filling, Taken
from vcfcore.importing.items import Item, Piece, items_of, pieces_of
from vcfcore.importing.proving_reports import is_a_proving, proving_fields
from vcfcore.importing.stand_ins import worked_with_stand_ins
from vcfcore.importing.vocabulary import COMMODITIES
from vcfcore.quantities.dates import day_of
from vcfcore.quantities.figures import split_number
from vcfcore.storage.logbook import Logbook
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import squeezed

_LOAD_VOLUMES = ("volume", "stated_gov")
Labels = Callable[[str], Mapping[str, str]]  # for an issuer: the key of a label, and the field that the user gave it


class Printed(NamedTuple):
    """A figure on the page, whether or not it was taken. `key` stands for its label."""

    piece: Piece
    key: str
    number: Decimal


class Reading(NamedTuple):
    """`fields` use a decimal point. `places` says where in `text` each was found."""

    calculation: str
    fields: dict[str, str]
    needed: list[str]
    text: str
    places: dict[str, Sequence[Piece]]
    figures: Sequence[Printed]
    issuer: str

    def label_for(self, typed: str, decimal_mark: str) -> str:
        """The key of the one label on the page that has the figure typed, or ""."""
        parts = split_number(typed, decimal_mark)
        keys = {each.key for each in self.figures if parts and each.number == parts[0]}
        return keys.pop() if len(keys) == 1 else ""


def _liquid_in(text: str) -> str:
    """Only if the words name one. A blend's name holds its alcohol's too."""
    named = [name for name, pattern in COMMODITIES.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else "products" if named == ["products", "other"] and "%" in text else ""


def _decimal_mark(items: Sequence[Item]) -> str:
    try:
        return decimal_mark_of((item.piece.text for item in items if item.piece.kind == "number"), ",")
    except InputError:  # such as 4,200 with no other figure to go by
        return "."


def _loads(found: Sequence[Candidate], mark: str) -> list[list[Candidate]]:
    """The rows of a table of loads, if there are several. A total is none, and a blend is not counted twice."""
    in_tables = (each for each in found if each.item.table_row >= 0 and each.meanings and each.words == each.item.above)
    rows = [list(row) for _, row in groupby(in_tables, lambda each: each.item.piece.line)]
    rows = [row for row in rows if any(each.name in _LOAD_VOLUMES for each in row) and len(row) > 1]
    sizes = [
        next(
            (split_number(each.item.piece.text, mark) or (Decimal(0),))[0] for each in row if each.name in _LOAD_VOLUMES
        )
        for row in rows
    ]
    dropped = set[int]()
    for at, size in enumerate(sizes):
        spans = [range(at + 1, end) for end in range(at + 3, min(at + 8, len(rows) + 1))] + [
            range(start, at) for start in range(max(at - 6, 0), at - 1)
        ]
        parts = next(
            (
                span
                for span in spans
                if abs(sum(sizes[index] for index in span) - size) <= 1 and not dropped & set(span)
            ),
            None,
        )
        if parts and at not in dropped:
            is_whole = {"temperature", "gravity"} <= {idea for each in rows[at] for idea in each.label.ideas}
            dropped |= set(parts) if is_whole else {at}
    return [row for at, row in enumerate(rows) if at not in dropped] if len(rows) > 1 else []


def _as_taught(candidate: Candidate, taught: Mapping[str, str]) -> Candidate:
    name, _, unit = taught.get(candidate.key, "").partition(" ")
    return (
        candidate._replace(meanings=((name,),), units=(candidate.item.piece.unit or unit,), rank=-1)
        if name
        else candidate
    )


def _readings(text: str, context: Context, labels: Labels) -> Iterator[Reading]:
    texts = text.split("\n")
    lines = [pieces_of(line, number) for number, line in enumerate(texts)]
    items = items_of(lines)
    mark, found = _decimal_mark(items), list[Candidate]()
    for item in (each for each in items if each.piece.kind not in ("date", "time")):
        found.append(candidate_of(item, found[-1] if found else None, mark))
    first_words = (piece.text for line in lines for piece in line[:1] if piece.kind == "words")
    issuer = squeezed("".join(islice(first_words, 2)))[:80]
    figures = [
        Printed(each.item.piece, each.key, parts[0])
        for each in found
        if each.key and (parts := split_number(each.item.piece.text, mark))
    ]

    def reading(name: str, taken: Taken) -> Reading:
        fields = {field: text for field, (text, _) in taken.items()}
        needed = worked_with_stand_ins(CALCULATIONS[name], fields, context)[1]
        return Reading(
            name, fields, needed, text, {field: pieces for field, (_, pieces) in taken.items()}, figures, issuer
        )

    if is_a_proving(items):
        yield reading("proving", proving_fields(texts, lines, items, _liquid_in(text), mark))
        return
    names: Taken = {name: (piece.text, [piece]) for name, piece in texts_on(texts, lines, name_on_a_ticket).items()}
    if "date" not in names and len({day_of(item.piece.text) for item in items if item.piece.kind == "date"}) == 1:
        names["date"] = next((item.piece.text, [item.piece]) for item in items if item.piece.kind == "date")
    taught = labels(issuer)
    found = [_as_taught(each, taught) for each in found]
    loads = _loads(found, mark)
    tables = {each.item.table_row for load in loads for each in load}
    shared = [
        each
        for each in found
        if each.item.table_row not in tables
        and not (loads and each.name.endswith(("volume", "nsv", "gsv", "mass_air")))
    ]
    for load in loads or [[]]:
        liquid = (load and _liquid_in(texts[load[0].item.piece.line])) or _liquid_in(text)
        filling = Filling([*load, *shared], liquid, names, text, mark, context)
        taken = filling.taken()
        if sum(bool(pieces) for name, (_, pieces) in taken.items() if name not in (*names, "tank")) > 1:
            yield reading(filling.calculation.name, taken)


def _by_ticket(page: str) -> list[tuple[str, str]]:
    """The page in parts, each with its ticket's number, where it holds several."""
    texts, starts = page.split("\n"), dict[str, int]()
    for at, line in enumerate(texts):
        if re.search("[0-9]", line) and (piece := texts_on([line], [[]], name_on_a_ticket).get("ticket")):
            starts.setdefault(
                f"{squeezed(line[: piece.start].split('  ')[-1] or line[: piece.start])[-12:]}|{piece.text}", at
            )
    kind = next(iter(starts), "").partition("|")[0]
    own = {key.partition("|")[2]: at for key, at in starts.items() if key.startswith(kind + "|")}
    lead = next(
        (count for count, line in enumerate(reversed(texts[: next(iter(own.values()), 0)])) if count > 8),
        next(iter(own.values()), 0),
    )
    cuts = [0, *(at - lead for at in list(own.values())[1:]), len(texts)]
    return [
        (number, "\n".join(texts[start:end])) for number, (start, end) in zip(own or [""], pairwise(cuts), strict=True)
    ]


def readings_of(pages: Sequence[str], context: Context, labels: Labels = lambda issuer: {}) -> list[Reading]:
    parts: list[tuple[str, str, list[Reading]]] = []
    for number, text in (part for page in pages if page.strip() for part in _by_ticket(page)):
        found = list(_readings(text, context, labels))
        if parts and number in ("", parts[-1][0]):
            before = {name for each in parts[-1][2] for name, pieces in each.places.items() if pieces}
            repeated = {name for each in found for name in each.places} & before - {
                field.name for field in HEADING_FIELDS
            }
            if [each.fields for each in found] == [each.fields for each in parts[-1][2]] != []:
                continue  # a second copy
            if len(repeated) < 2 and len(parts[-1][1]) < 20_000:  # the ticket goes on
                number, start, _ = parts.pop()
                text = f"{start}\n\n{text}"
                found = list(_readings(text, context, labels))
        parts.append((number, text, found))
    return [reading for _, _, found in parts for reading in found]


def read_tickets(source: Path | str, logbook: Logbook, progress: Progress = lambda done, total: None) -> list[Reading]:
    """From a file, or from pasted text. Raises FileError if there is no ticket in it."""

    def quietly(read: Callable[[str], Any]) -> Callable[[str], Any]:
        def attempt(name: str) -> Any:
            try:
                return read(name)
            except FileError:  # a ticket can be read without the logbook
                return None

        return cache(attempt)

    name = source.name if isinstance(source, Path) else "The pasted text"
    pages = pages_of(source, progress) if isinstance(source, Path) else pages_of_text(source, name)
    taught = quietly(partial(logbook.named, "labels"))
    found = readings_of(pages, Context(quietly(logbook.tank)), lambda issuer: taught(issuer) or {})
    if not found:
        raise FileError(
            f"{name} holds no ticket that can be read: no volume, temperature or gravity was found beside its label."
        )
    return [
        each._replace(fields=each.fields | {"source": name if isinstance(source, Path) else "pasted text"})
        for each in found
    ]


def teach(logbook: Logbook, reading: Reading, field: str, typed: str, decimal_mark: str) -> bool:
    """Remembers, for this issuer, the label of the figure that the user has put in a field."""
    key = reading.label_for(typed, decimal_mark)
    if not key or reading.label_for(reading.fields.get(field, ""), ".") == key:
        return False
    unit = (split_number(typed, decimal_mark) or (0, ""))[1]
    known = {
        label: meant
        for label, meant in (logbook.named("labels", reading.issuer) or {}).items()
        if meant.partition(" ")[0] != field
    }
    logbook.keep("labels", reading.issuer, known | {key: f"{field} {unit}".rstrip()})
    return True
