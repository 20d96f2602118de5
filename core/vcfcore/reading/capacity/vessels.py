"""All of a vessel's tanks from one workbook: a sheet or a block to a tank, with its tables for trim and list."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vcfcore.errors import InputError, quoted
from vcfcore.formats.sheet import Book, Sheet
from vcfcore.quantities.capacity import Tank, vessels_tank
from vcfcore.reading.capacity.blocks import Block, blocks_of
from vcfcore.reading.capacity.columns import has_table
from vcfcore.reading.capacity.tanks import tank_of_blocks, titled
from vcfcore.worksheets.lines import MOST_TANKS

_UNNAMED_SHEET = re.compile(r"(?:sheet|tabelle|feuil|hoja|table|page)? ?[0-9]*", re.IGNORECASE)
_BEFORE_A_NAME = re.compile(r"^(?:tank(?: name| no\.?| id)?|name)\b[\s:#=.-]*", re.IGNORECASE)
_KIND_OF_TABLE = re.compile(
    r"[\s:,-]*\b(?:sounding|ullage|capacity|calibration|strapping) tables?\b(?: for| of)?[\s:,-]*", re.IGNORECASE
)
_OF_A_HEADER = re.compile(r"\b(?:trim|heel|volume)\b", re.IGNORECASE)
_REFERENCE_HEIGHT = re.compile(
    r"(?:ref(?:erence|\.)?(?: gauge)? height|\bRGH)\b[\s:=]*([0-9][0-9.,]*\s*(?:mm|cm|m|ft|in))\b", re.IGNORECASE
)


class _Found(NamedTuple):
    name: str
    block: Block
    supplements: list[Sheet]


def _name_in(block: Block, others: Sequence[Block]) -> str:
    """Of the titles that are the block's own: one that says "Tank", or else the nearest to the table."""
    shared = {title for other in others if other is not block for title in other.titles}
    own = [title for title in reversed(block.titles) if title not in shared and not _OF_A_HEADER.search(title)]
    for title in sorted(own, key=lambda each: "tank" not in each.lower()):
        name = _KIND_OF_TABLE.sub(" ", _REFERENCE_HEIGHT.sub("", title)).strip()
        if name := _BEFORE_A_NAME.sub("", name).strip(" ,;:-"):
            return name
    return ""


def _owner_of(supplement: Block, found: Sequence[_Found]) -> _Found:
    """The tank that its title names, or else the one before it."""
    words = " ".join([supplement.sheet.name, *supplement.titles])
    named = [each for each in found if re.search(rf"(?<!\w){re.escape(each.name)}(?!\w)", words, re.IGNORECASE)]
    if not found:
        raise InputError("table", "A table of corrections stands before any tank's volumes. Put it after its tank.")
    return max(named, key=lambda each: len(each.name), default=found[-1])


def _name_of(block: Block, is_alone: bool, of_all_tanks: Sequence[Block]) -> str:
    """A tank that has a sheet to itself is named by the tab, unless that is only "Sheet1" or the like."""
    tab = block.sheet.name.strip() if is_alone else ""
    if not _UNNAMED_SHEET.fullmatch(tab):
        return tab
    return _name_in(block, of_all_tanks) or tab


def _tanks_in(book: Book) -> list[_Found]:
    by_sheet = [blocks_of(sheet) for sheet in book.sheets if has_table(sheet)]
    of_all_tanks = [block for blocks in by_sheet for block in blocks if not block.is_a_supplement]
    found: list[_Found] = []
    for blocks in by_sheet:
        is_alone = sum(not block.is_a_supplement for block in blocks) == 1
        for block in blocks:
            if block.is_a_supplement:
                _owner_of(block, found).supplements.append(titled(block.sheet))
            else:
                found.append(_Found(_name_of(block, is_alone, of_all_tanks), block, []))
    return found


def _refuse_unclear_names(found: Sequence[_Found]) -> None:
    names = [each.name.casefold() for each in found]
    for each in found:
        row = next(number for number, cells in enumerate(each.block.sheet.rows, 1) if any(cells))
        where = f"at row {row}" + (f" of {quoted(each.block.sheet.name)}" if each.block.sheet.name else "")
        if not each.name:
            raise InputError("table", f"The table {where} has no tank's name. Write that in a row above its header.")
        if names.count(each.name.casefold()) > 1:
            raise InputError("table", f"Two tables are for {quoted(each.name)}, one {where}. Give each its own name.")


def tanks_of_a_vessel(vessel: str, fields: Mapping[str, str], book: Book) -> list[Tank]:
    """`fields` are those of the Tanks dialog, and hold for every tank. One bad table refuses them all."""
    if not vessel.strip():
        raise InputError("name", "The vessel's name is needed. Its tanks are chosen by it.", missing=True)
    found = _tanks_in(book)
    if not found:
        raise InputError("table", "The file has no table of levels and volumes. Choose another.")
    if len(found) > MOST_TANKS:
        raise InputError("table", f"The file has {len(found)} tanks, and a vessel may have {MOST_TANKS}. Split it.")
    _refuse_unclear_names(found)
    tanks = []
    for name, block, supplements in found:
        height = _REFERENCE_HEIGHT.search(" ".join(block.titles))
        own = {"name": vessels_tank(vessel.strip(), name)} | ({"reference_height": height[1]} if height else {})
        try:
            tanks.append(tank_of_blocks({**fields, **own}, block.sheet, supplements))
        except InputError as error:
            raise InputError(error.field, f"Tank {quoted(name)}: {error}", error.missing) from None
    return tanks
