"""The whole path, from a file's tables to its tickets: a layout is proposed for each kind of table, and is applied."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from vcfcore.calculations.as_read import PROPOSED, READING_IS, UNREAD
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving_fields import PREFIXES
from vcfcore.errors import FileError, InputError, quoted
from vcfcore.files import Progress, no_progress
from vcfcore.formats.opening import Document
from vcfcore.formats.page import Place
from vcfcore.quantities.attitude import TILTS
from vcfcore.quantities.figures import split_number
from vcfcore.quantities.parsing import parse_quantity
from vcfcore.quantities.units import AMOUNTS, KIND_OF, Kind, unit_named
from vcfcore.reading.applying import Applier, FindTank, Read
from vcfcore.reading.fields import IGNORE, RUN, field_of, holds_figures, is_stated, kind_of
from vcfcore.reading.layout import NOT_USED, Choices, Layout
from vcfcore.reading.matched import proposal_for
from vcfcore.reading.proposing.context import is_a_proving
from vcfcore.reading.proposing.proposal import Proposal, propose
from vcfcore.reading.sources import Source
from vcfcore.reading.stand_ins import worked_with_stand_ins
from vcfcore.reading.tables import RUNS, Table, as_one_table
from vcfcore.reading.totals import wrong_totals
from vcfcore.worksheets.entries import Context
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import Line


@dataclass(eq=False)
class Reading:
    """A table with its layout. Tables that look alike share one proposal."""

    table: Table
    proposal: Proposal
    find_tank: FindTank

    @property
    def layout(self) -> Layout:
        return self.proposal.layout

    @property
    def count(self) -> int:
        """Of its tickets."""
        return 1 if self.layout.repeats == RUNS else len(self.table.rows)

    @cached_property
    def _applier(self) -> Applier:
        return Applier(self.table, self.layout, self.find_tank)

    @cached_property
    def _unread_figures(self) -> list[tuple[int, str]]:
        columns = {figure.label: figure.column for figure in self.table.figures}
        return [(columns[each.label], each.text) for each in self.proposal.questions if each.is_unread]

    def unread(self, index: int) -> list[str]:
        """What one ticket has that was not accounted for, in sentences."""
        row = self.table.rows[index]
        unread = [text for at, text in self._unread_figures if at < len(row) and row[at].strip()]
        return [*unread, *filter(None, [self.proposal.decimal_question, self._lacks_what_is_sold])]

    @cached_property
    def _lacks_what_is_sold(self) -> str:
        """A ticket must not pass on its other figures, where a quantity that its layout was taught is not found."""
        match, calculation = self.proposal.match, CALCULATIONS[self.layout.calculation]
        filled = {use.field for use in self.layout.uses.values()} if self.table.is_list else set()
        lacking = (name for name in match.not_found if name not in filled) if match else ()
        is_sold = any(is_stated(name) and kind_of(calculation, name) in AMOUNTS for name in lacking)
        return match.caution if match and is_sold else ""

    def read(self, index: int) -> Read:
        """One ticket's entries, with what is known of their reading."""
        read = self._applier.read(index)
        if read.texts and not self.table.is_list:
            read.texts["source"] = self.table.source
        if read.texts and (read.has_unknown_product or not self.proposal.is_confirmed):
            read.texts.setdefault(READING_IS, PROPOSED)
            if unread := self.unread(index):
                read.texts[UNREAD] = " ".join(unread)
            if self.proposal.match and not self._lacks_what_is_sold:
                return read._replace(remark=f"{self.proposal.match.caution} {read.remark}".strip())
        return read


def _with_its_totals(reading: Reading) -> Iterator[Reading]:
    """A form's wrong total follows its tickets, as a row that is not checked. A list's is told by the batch."""
    yield reading
    table = reading.table
    if not table.totals or table.is_list or reading.layout.repeats == RUNS:
        return
    if complaints := wrong_totals(table, reading.layout, [True] * len(table.rows), {}):
        unread = Table.unread(table.source, " ".join(complaints), table.numbers[-1])
        yield Reading(unread, propose(unread, Choices(), reading.find_tank), reading.find_tank)


def _likeness(table: Table) -> object:
    labels = frozenset((figure.label, figure.is_shared, figure.is_small_print) for figure in table.figures)
    if table.match:  # a figure that is new is named with its value
        is_whole = table.is_list or len(table.match.layout.uses) == len(table.figures)
        return (labels, repr(table.match)) if is_whole else id(table)
    return id(table) if table.problem or is_a_proving(table) else (labels, table.is_list, frozenset(table.said.items()))


def readings_of(
    source: Source, choices: Choices, find_tank: FindTank, progress: Progress = no_progress, checks_totals: bool = True
) -> list[Reading]:
    """One for each table, in the file's order."""
    find_tank, alike = cache(find_tank), dict[object, list[Table]]()
    for table in source.tables:
        alike.setdefault(_likeness(table), []).append(table)
    proposals: dict[Table, Proposal] = {}
    for done, tables in enumerate(alike.values()):
        progress(done, len(alike))
        proposals |= dict.fromkeys(tables, proposal_for(as_one_table(tables), choices, find_tank))
    readings = (Reading(table, proposals[table], find_tank) for table in source.tables)
    return [each for reading in readings for each in (_with_its_totals(reading) if checks_totals else [reading])]


class Printed(NamedTuple):
    """Where a ticket stands in its document."""

    document: Document
    first_page: int  # from 0
    row: int  # among the tickets of its form
    places: Mapping[str, tuple[Place, ...]]  # of the figures that are used, by field. A gauge may have several
    unread: Mapping[str, Place]  # of those that are not, by the sentence that says so


class Ticket(NamedTuple):
    """One ticket as a person would type it, with a decimal point."""

    calculation: str
    fields: dict[str, str]
    needed: list[str]
    unread: list[str]
    is_confirmed: bool
    layout: Layout
    printed: Printed | None = None
    doubts: tuple[str, ...] = ()  # on figures that were used in their likeliest meaning, or on how its layout fits
    layout_name: str = ""  # of the saved one that read it
    is_as_saved: bool = False  # its fields come from the logbook, and were not read just now

    @property
    def entries(self) -> dict[str, str]:
        """The fields with what is known of their reading, so that a form gives the outcome that a batch does."""
        known = {READING_IS: "" if self.is_confirmed else PROPOSED, UNREAD: " ".join(self.unread)}
        return self.fields | {name: text for name, text in known.items() if text}


def _as_typed(text: str, kind: Kind, mark: str) -> str:
    """Without thousands marks, and with our own spelling of its unit. Raises ValueError if it is no figure."""
    parts = split_number(text, mark)
    if kind in TILTS:
        return TILTS[kind].in_words(parse_quantity(text, kind, mark))
    if kind is Kind.LEVEL:
        unit = unit_named(parts[1]) if parts else None
        return f"{parts[0]:f} {unit}" if parts and unit else text
    number, unit = parse_quantity(text, kind, mark, "")
    return f"{number:f} {'' if kind is Kind.PRICE else unit}".rstrip()


class _Typed(NamedTuple):
    fields: dict[str, str]
    needed: list[str]
    broken: list[str]  # a sentence on each entry that is no figure, and is left out


def _typed(read: Read, reading: Reading) -> _Typed:
    calculation, fields, broken = CALCULATIONS[read.calculation], {}, []
    for name, text in read.texts.items():
        if name in ("decimal", READING_IS, UNREAD):
            continue
        field = calculation.fields.get(name)
        kind = field.kind_of(text) if field and field.other_kind else kind_of(calculation, name)
        try:
            fields[name] = (
                _as_typed(text, kind, reading.layout.decimal_mark) if holds_figures(calculation, name) else text
            )
        except ValueError:
            broken.append(f"{field.label if field else name} {quoted(text)} is no figure, and was not read.")
    worked = worked_with_stand_ins(calculation, fields, Context(reading.find_tank))
    return _Typed(_without_what_is_implied(fields, worked.lines), worked.needed, broken)


def _without_what_is_implied(typed: Mapping[str, str], lines: Mapping[str, Line]) -> dict[str, str]:
    """A stated volume or density is in its line's unit, and a density is observed if it has a temperature."""
    fields = dict(typed)
    for name, line in lines.items():
        if STATED + name in fields and KIND_OF.get(line.unit) is not Kind.MASS:
            fields[STATED + name] = fields[STATED + name].removesuffix(f" {line.unit}")
    if (fields.get("density_basis") == "observed") == ("density_temperature" in fields):
        fields.pop("density_basis", None)
    return fields


def _places(reading: Reading, index: int, read: Read) -> dict[str, tuple[Place, ...]]:
    """Those of the figures that the working uses. A mass meter's note has a density, say, that it does not."""
    table, layout, places = reading.table, reading.layout, dict[str, tuple[Place, ...]]()
    idle = {name for name, field in CALCULATIONS[read.calculation].fields.items() if not field.applies_to(read.texts)}
    rows = table.places if layout.repeats == RUNS else table.places[index : index + 1]
    for prefix, row in zip(PREFIXES, rows, strict=False):
        for label, place in row.items():
            name = field_of(layout.uses.get(label, NOT_USED).field).replace(RUN, prefix)
            if name != IGNORE and name not in idle and place not in places.get(name, ()):
                places[name] = (*places.get(name, ()), place)
    return places


def _printed(reading: Reading, index: int, read: Read) -> Printed | None:
    table = reading.table
    if table.document is None:
        return None
    row = table.places[index]
    unread = {each.text: row[each.label] for each in reading.proposal.questions if each.is_unread and each.label in row}
    return Printed(table.document, table.numbers[0] - 1, index, _places(reading, index, read), unread)


def _doubts(reading: Reading, read: Read, unread: Sequence[str]) -> tuple[str, ...]:
    proposal = reading.proposal
    doubts = [question.text for question in proposal.questions if not question.is_unread]
    if proposal.match and proposal.match.doubts and proposal.match.caution not in unread:
        doubts.append(proposal.match.caution)
    if read.has_unknown_product:
        doubts.append(read.remark.removeprefix(proposal.match.caution if proposal.match else "").strip())
    return tuple(doubts)


def ticket_of(reading: Reading, index: int, keeps_empty: bool = False) -> Ticket:
    """One that could not be read has no calculation, and says why. So has an empty tank, unless it is kept."""
    match = reading.proposal.match
    try:
        read = reading.read(index)
    except (InputError, FileError) as error:
        read = Read("", {}, str(error))
    if keeps_empty and read.of_an_empty_tank:
        read = Read(reading.layout.calculation, dict(read.of_an_empty_tank))
    if not read.texts:
        return unread_ticket(reading.table)._replace(unread=[read.remark])
    fields, needed, broken = _typed(read, reading)
    needed += [name for name in (match.not_found if match else ()) if name not in (*needed, *fields)]
    unread = [*reading.unread(index), *broken]
    is_confirmed = reading.proposal.is_confirmed and not read.has_unknown_product
    how = (reading.layout, _printed(reading, index, read), _doubts(reading, read, unread), match.name if match else "")
    return Ticket(read.calculation, fields, needed, unread, is_confirmed, *how)


def unread_ticket(table: Table) -> Ticket:
    """Of pages in which nothing was found, so that they can still be shown."""
    printed = Printed(table.document, table.numbers[0] - 1, 0, {}, {}) if table.document else None
    return Ticket("", {"source": table.source}, [], [table.problem], False, Layout(""), printed)


def tickets_of(source: Source, find_tank: FindTank, progress: Progress = no_progress) -> Iterator[Ticket]:
    """Every ticket of a file, and every page that could not be read."""
    for reading in readings_of(source, Choices(), find_tank, progress):
        for index in range(reading.count):
            yield ticket_of(reading, index)
