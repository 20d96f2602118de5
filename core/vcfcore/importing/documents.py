"""The pages of a text file, an e-mail or a PDF, as lines in which each word stands where it does on paper."""

import math
import re
import unicodedata
from collections import Counter
from contextlib import closing
from itertools import groupby, pairwise, zip_longest
from pathlib import Path
from statistics import median, median_low
from typing import Any, NamedTuple

from vcfcore.errors import FileError
from vcfcore.files import Progress, read_bytes
from vcfcore.formats.text import decoded

LARGEST_DOCUMENT_MB, MOST_PAGES, _MOST_CHARACTERS = 20, 500, 2_000_000
DOCUMENT_SUFFIXES = (".pdf", ".txt", ".eml")
_NO_TEXT = "has no text in it, so it is probably a scan. Scans are not read: type its figures."


class _Character(NamedTuple):
    left: float
    right: float
    baseline: float
    height: float
    text: str


def _characters(page: Any) -> list[_Character]:
    """Turned, if need be, so that most of the text runs from left to right."""
    import pypdfium2.raw as raw

    text, found, angles = page.get_textpage(), [], Counter[int]()
    for index in range(text.count_chars()):
        character = chr(raw.FPDFText_GetUnicode(text, index)).replace(
            "\x02", "-"
        )  # its mark for a hyphen that ends a line
        if character.strip() and character.isprintable():
            quarter = round(raw.FPDFText_GetCharAngle(text, index) / (math.pi / 2)) % 4
            angles[quarter] += 1
            found.append((quarter, text.get_charbox(index, loose=True), character))
    turned, usual = [], max(angles, key=angles.__getitem__, default=0)
    for quarter, (left, bottom, right, top), character in found:
        if quarter == usual:  # a watermark or a margin note runs another way
            box = (
                (left, right, bottom, top),
                (-top, -bottom, left, right),
                (-right, -left, -top, -bottom),
                (bottom, top, -right, -left),
            )[quarter]
            turned.append(_Character(box[0], box[1], box[2], max(box[3] - box[2], 1.0), character))
    return turned


def _laid_out(characters: list[_Character]) -> str:
    """A PDF may draw its text in any order, so the lines are rebuilt from where the characters are."""
    if not characters:
        return ""
    height, margin = median(each.height for each in characters), min(each.left for each in characters)
    pitch = max(0.85 * median(each.right - each.left for each in characters), 1.0)
    rows: list[list[_Character]] = []
    for character in sorted(characters, key=lambda each: -each.baseline):
        if not rows or rows[-1][0].baseline - character.baseline > 0.45 * min(height, character.height):
            rows.append([])
        rows[-1].append(character)
    steps = [upper[0].baseline - lower[0].baseline for upper, lower in pairwise(rows)]
    lines, usual = [], median_low(steps or [height])
    for row, step in zip(rows, [0.0, *steps], strict=True):
        line, last = "", None
        for each in sorted(row):
            gap = each.left - last.right if last else math.inf
            if last and each.text == last.text and each.left - last.left < 0.3 * (each.right - each.left):
                continue  # bold that is made by drawing twice
            if gap > 0.62 * each.height and (not last or gap > 1.3 * (last.right - last.left)):
                line = line.ljust(max(min(round((each.left - margin) / pitch), 400), len(line) + 2 if line else 0))
            elif gap > 0.14 * each.height:
                line += " "
            line, last = line + each.text, each
        lines += ["", line] if step > 1.6 * usual else [line]
    return "\n".join(lines)


def _pdf_pages(data: bytes, name: str, progress: Progress) -> list[str]:
    import pypdfium2  # 60 ms and a large library, which most work never needs

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            if len(document) > MOST_PAGES:
                raise FileError(f"{name} has more than {MOST_PAGES} pages, the most that is read. Split it.")
            pages = list[str]()
            for index in range(len(document)):
                progress(index, len(document))
                pages.append(_laid_out(_characters(document[index])))
                if sum(map(len, pages)) > _MOST_CHARACTERS:
                    raise FileError(
                        f"{name} has more than {_MOST_CHARACTERS:,} characters, the most that is read. Split it."
                    )
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise FileError(f"{name} is locked with a password. Save a copy without one.") from None
        raise FileError(f"{name} is damaged, or is not a PDF. Ask for it again.") from None
    if not any(re.search("[0-9]", page) for page in pages):
        raise FileError(f"{name} {_NO_TEXT}")
    return pages


def _aligned(lines: list[str]) -> list[str]:
    """Cells that are parted by tabs, as a table pasted from an e-mail has them, set under one another."""
    aligned = []
    for has_tabs, group in groupby(lines, lambda line: "\t" in line):
        rows = [line.split("\t") for line in group]
        widths = [max(map(len, column)) + 3 if has_tabs else 0 for column in zip_longest(*rows, fillvalue="")]
        aligned += ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return aligned


def pages_of_text(text: str, name: str = "The text") -> list[str]:
    if len(text) > _MOST_CHARACTERS:
        raise FileError(f"{name} has more than {_MOST_CHARACTERS:,} characters, the most that is read. Split it.")
    if re.search(r"[\x01-\x08]", text[:2000]):
        raise FileError(f"{name} is neither text nor a PDF. A picture or a scan is not read: type its figures.")
    text = unicodedata.normalize("NFC", text).translate(
        {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None, 0x1A: None, 0: None}
    )
    text = re.sub(r"(?m)^(?:> ?)+", "", re.sub("\r\n?", "\n", text))  # an e-mail's marks of quotation
    return ["\n".join(_aligned(page.split("\n"))) for page in text.split("\f")]


def pages_of(path: Path, progress: Progress = lambda done, total: None) -> list[str]:
    data = read_bytes(path, LARGEST_DOCUMENT_MB)
    if b"%PDF" in data[:1024] or path.suffix.lower() == ".pdf":
        return _pdf_pages(data, path.name, progress)
    if path.suffix.lower() != ".eml":
        return pages_of_text(decoded(data)[0], path.name)
    import email.policy  # 30 ms

    message, pages = email.message_from_bytes(data, policy=email.policy.default), list[str]()
    for part in message.walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/plain" and isinstance(content, bytes):
            pages += pages_of_text(decoded(content)[0], path.name)
        elif isinstance(content, bytes) and content.startswith(b"%PDF"):
            pages += _pdf_pages(content, path.name, progress)
    return pages
