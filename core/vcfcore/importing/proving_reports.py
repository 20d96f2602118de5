"""The fields of a proving, from the labels of its report and the table of its runs."""

import re
from collections.abc import Sequence
from itertools import groupby

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.calculations.proving_fields import PREFIXES
from vcfcore.importing.candidates import texts_on
from vcfcore.importing.filling import Taken
from vcfcore.importing.items import Item, Piece
from vcfcore.importing.vocabulary import CELL_PATTERNS, PROVING_LABELS, RUN_HEADERS, label_of_text, without_unit
from vcfcore.quantities.figures import split_number
from vcfcore.worksheets.fields import squeezed

_NO = ("no", "n", "rejected", "false")


def _bare(words: str) -> str:
    return squeezed(without_unit(words)[0])


def run_column(header: str) -> tuple[str, str]:
    """What a header of the runs' table stands for, and its unit."""
    return RUN_HEADERS.get(squeezed(header)) or RUN_HEADERS.get(_bare(header), ""), without_unit(header)[1]


def is_a_proving(items: Sequence[Item]) -> bool:
    return {"prover_temperature", "meter_temperature"} <= {run_column(item.above)[0] for item in items}


def _runs(items: Sequence[Item], lines: Sequence[list[Piece]], mark: str) -> Taken:
    taken: Taken = {}
    in_runs = (
        item for item in items if run_column(item.above)[0] and not CELL_PATTERNS["not_a_sum"].search(item.beside)
    )
    rows = [list(row) for _, row in groupby(in_runs, lambda item: item.piece.line)]
    for prefix, row in zip(PREFIXES, (row for row in rows if len(row) > 2), strict=False):
        for item in row:
            (name, unit), parts = run_column(item.above), split_number(item.piece.text, mark)
            if parts and name not in ("number", "accepted"):
                field = f"stated_{prefix}factor" if name == "stated_factor" else prefix + name
                taken[field] = (f"{parts[0]:f} {item.piece.unit or unit}".rstrip(), [item.piece])
        for piece in (each for each in lines[row[0].piece.line] if each.text.lower() in _NO):
            taken[prefix + "left_out"] = ("yes", [piece])
    return taken


def proving_fields(
    texts: Sequence[str], lines: Sequence[list[Piece]], items: Sequence[Item], liquid: str, mark: str
) -> Taken:
    def in_words(words: str) -> str:
        name = PROVING_LABELS.get(squeezed(words), "")
        return name if name in ("equipment", "site", "date", "compensated") else ""

    taken: Taken = {name: (piece.text, [piece]) for name, piece in texts_on(texts, lines, in_words).items()}
    if "compensated" in taken and taken["compensated"][0].lower() not in ("yes", "y", "no", "n"):
        del taken["compensated"]
    fields, page = CALCULATIONS["proving"].fields, "\n".join(texts)
    for item in (each for each in items if each.is_next_to_it and each.piece.kind == "number"):
        name = PROVING_LABELS.get(squeezed(item.beside)) or PROVING_LABELS.get(_bare(item.beside), "")
        unit, parts = item.piece.unit or label_of_text(item.beside).unit, split_number(item.piece.text, mark)
        if name and parts and name not in taken and not in_words(item.beside):
            has_units = bool(fields[name].units)
            if not has_units or unit in fields[name].units:
                taken[name] = (f"{parts[0]:f} {unit if has_units else ''}".rstrip(), [item.piece])
    if liquid:
        taken["liquid" if liquid in CALCULATIONS else "commodity"] = (liquid, [])
    if edition := re.search(r"(?i)table.*\b(1980|2004|2019)\b", page):
        taken["edition"] = (edition[1], [])
    if kind := re.search(r"(?i)\b(small volume|compact|svp)\b|\b(?:open tank|tank prover|can prover)\b", page):
        taken["prover"] = ("small-volume" if kind[1] else "tank", [])
    return taken | _runs(items, lines, mark)
