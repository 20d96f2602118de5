"""The pages of a PDF. It may draw its text in any order, so the lines are rebuilt from where the characters are."""

import ctypes
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from itertools import pairwise
from statistics import median, median_low
from typing import Any, NamedTuple

from vcfcore.errors import FileError
from vcfcore.files import Progress
from vcfcore.formats.page import MOST_CHARACTERS, MOST_PAGES, PLAIN_CHARACTERS, Line, Page, too_much_text

# As shares of a character's height.
_SAME_LINE = 0.45
_IN_LINE = 0.12
_GAP_BETWEEN_WORDS = 0.14
_GAP_BETWEEN_CELLS = 0.62
_DRAWN_TWICE = 0.3  # of a character's width: bold may be made by drawing it again, a little aside
_WIDER_THAN_A_SPACE = 1.3  # times a character's width, as a typewriter's space is one
_BLANK_LINE = 1.6  # times the usual step from line to line
_WIDEST_LINE = 400  # characters
_SAME_DIRECTION_DEGREES = 10
_SLOPES = [math.tan(math.radians(tenths / 10)) for tenths in range(-30, 31, 2)]  # a scanner's, up to 3°
_CLEARLY_STRAIGHTER = 1.2
_LEAST_SHARE_IN_LINE = 0.3  # of the cells; fewer line up by chance
_LIGATURES = ("ff", "fi", "fl", "ffi", "ffl", "ft", "fft", "tf", "ti", "tt", "tti")
_PICTURE_SHARE = 0.2  # of the page; a logo is smaller
_MOST_BYTES_BEFORE_THE_HEADER = 1024
_DEEPEST_FORM = 15  # of objects within objects
_PATHS_IN_A_DRAWING = 50  # letters that were turned into outlines


class _Character(NamedTuple):
    left: float
    right: float
    baseline: float
    height: float
    text: str
    number: int  # among the page's characters


# A character as the page has it, before the page is turned: its angle, x, y, width, height, text and number.
_Glyph = tuple[float, float, float, float, float, str, int]


@cache
def _letter(code: int) -> str:
    """Empty for one that does not print. 2 is the mark of a hyphen that ends a line."""
    letter = chr(code).replace("\x02", "-").translate(PLAIN_CHARACTERS)
    return letter if letter.strip() and letter.isprintable() else ""


def _glyphs(page: Any) -> list[_Glyph]:
    """Most of the time that a PDF takes is spent here, so the library is called as directly and seldom as can be."""
    import pypdfium2.raw as raw

    text_page = page.get_textpage()
    text, glyphs = text_page.raw, list[_Glyph]()
    x, y, box, degrees, last_y = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF(), 0.0, math.nan
    for index in range(text_page.count_chars()):
        if letter := _letter(raw.FPDFText_GetUnicode(text, index)):
            raw.FPDFText_GetCharOrigin(text, index, x, y)
            raw.FPDFText_GetLooseCharBox(text, index, box)
            if degrees or y.value != last_y:  # level text goes on along its baseline
                degrees, last_y = round(math.degrees(raw.FPDFText_GetCharAngle(text, index)), 1) % 360, y.value
            glyphs.append((degrees, x.value, last_y, box.right - box.left, box.top - box.bottom, letter, index))
    return glyphs


def _characters(page: Any) -> list[_Character]:
    """Turned so that most of the text runs from left to right. A watermark or a margin note runs another way."""
    glyphs = _glyphs(page)
    if not glyphs:
        return []
    directions = Counter(glyph[0] for glyph in glyphs)
    usual = directions.most_common(1)[0][0]
    kept = {degrees for degrees in directions if abs((degrees - usual + 180) % 360 - 180) <= _SAME_DIRECTION_DEGREES}
    cosine, sine = math.cos(math.radians(usual)), math.sin(math.radians(usual))
    is_upright, characters = abs(cosine) > abs(sine), []
    for degrees, x, y, across, up, letter, number in glyphs:
        if degrees in kept:
            width, height = (across, up) if is_upright else (up, across)
            start = x * cosine - y * sine
            characters.append(_Character(start, start + width, x * sine + y * cosine, max(height, 1.0), letter, number))
    return _with_ligatures_joined(characters)


def _with_ligatures_joined(characters: list[_Character]) -> list[_Character]:
    """The letters of one glyph, as in "off", come one after the other from the same place."""
    joined = characters[:1]
    for each in characters[1:]:
        last = joined[-1]
        if last.left == each.left and last.baseline == each.baseline and last.text + each.text in _LIGATURES:
            joined[-1] = last._replace(text=last.text + each.text)
        else:
            joined.append(each)
    return joined


def _starts(characters: list[_Character], gap: float) -> list[_Character]:
    """Those that follow a gap, in the order of drawing. The gap is a share of their height."""
    after_gaps = (each for last, each in pairwise(characters) if abs(each.left - last.right) > gap * each.height)
    return [characters[0], *after_gaps]


def _levelled(characters: list[_Character]) -> list[_Character]:
    """A scanner may set each word level, and yet along a sloping line. The slope that lines most cells up is undone."""
    cells, band = _starts(characters, _GAP_BETWEEN_CELLS), median(each.height for each in characters) * _IN_LINE

    def cells_in_line(slope: float) -> int:
        baselines = sorted(each.baseline - slope * each.left for each in cells)
        return sum(upper - lower < band for lower, upper in pairwise(baselines))

    if len({each.baseline for each in cells}) <= (1 - _LEAST_SHARE_IN_LINE) * len(cells):  # no scanner is so exact
        return characters
    slope = max(_SLOPES, key=cells_in_line)
    if cells_in_line(slope) <= max(_CLEARLY_STRAIGHTER * cells_in_line(0), _LEAST_SHARE_IN_LINE * len(cells)):
        return characters
    levelled, words, fall = [], set(_starts(characters, _GAP_BETWEEN_WORDS)), 0.0
    for each in characters:
        fall = slope * each.left if each in words else fall
        levelled.append(each._replace(baseline=each.baseline - fall))
    return levelled


def _line(row: Sequence[_Character], margin: float, pitch: float) -> Line:
    text, edges = "", list[tuple[float, float, int]]()
    last_left, last_right, last_letter = 0.0, 0.0, ""
    for left, right, _, height, letter, number in sorted(row):
        if letter == last_letter and left - last_left < _DRAWN_TWICE * (right - left):
            continue
        start, gap = (left - margin) / pitch, left - last_right
        if not last_letter:
            text = " " * min(round(start), _WIDEST_LINE)
        elif gap > _GAP_BETWEEN_WORDS * height:
            is_a_new_cell = gap > _GAP_BETWEEN_CELLS * height and gap > _WIDER_THAN_A_SPACE * (last_right - last_left)
            text = text.ljust(max(min(round(start), _WIDEST_LINE), len(text) + 2)) if is_a_new_cell else text + " "
        text += letter
        edges += [(start, (right - margin) / pitch, number)] * (len(text) - len(edges))
        last_left, last_right, last_letter = left, right, letter
    return Line(text, edges)


def _lines(characters: list[_Character]) -> list[Line]:
    if not characters:
        return []
    characters = _levelled(characters)
    height, margin = median(each.height for each in characters), min(each.left for each in characters)
    pitch = max(0.85 * median(each.right - each.left for each in characters), 1.0)
    rows: list[list[_Character]] = []
    for each in sorted(characters, key=lambda each: -each.baseline):
        if not rows or rows[-1][0].baseline - each.baseline > _SAME_LINE * min(height, each.height):
            rows.append([])
        rows[-1].append(each)
    steps = [upper[0].baseline - lower[0].baseline for upper, lower in pairwise(rows)]
    lines, usual_step = [], median_low(steps or [height])
    for row, step in zip(rows, [0.0, *steps], strict=True):
        if step > _BLANK_LINE * usual_step:
            lines.append(Line(""))
        lines.append(_line(row, margin, pitch))
    return lines


def _objects_in(
    holder: Any, count: Callable[[Any], int], get: Callable[[Any, int], Any], depth: int = 0
) -> Iterator[tuple[int, Any]]:
    """Each with its kind. The library's own walk takes as long as all the rest of the reading."""
    import pypdfium2.raw as raw

    for index in range(count(holder)):
        each = get(holder, index)
        kind = raw.FPDFPageObj_GetType(each)
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            yield from _objects_in(each, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, depth + 1)
        elif kind != raw.FPDF_PAGEOBJ_TEXT:
            yield kind, each


def _has_picture(page: Any, has_text: bool) -> bool:
    import pypdfium2.raw as raw

    covered, paths = 0.0, 0
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    for kind, each in _objects_in(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject):
        paths += kind == raw.FPDF_PAGEOBJ_PATH
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            raw.FPDFPageObj_GetBounds(each, left, bottom, right, top)
            covered += (right.value - left.value) * (top.value - bottom.value)
    if not has_text:
        return covered > 0 or paths > _PATHS_IN_A_DRAWING
    return bool(covered > _PICTURE_SHARE * page.get_width() * page.get_height())


def opened_page(document: Any, index: int) -> Any:
    """What is filled into a form, or typed over the page, is no part of its text until the page is flattened."""
    import pypdfium2.raw as raw

    page = document[index]
    if not raw.FPDFPage_GetAnnotCount(page):
        return page
    with closing(page):
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    return document[index]


def _page(document: Any, index: int) -> Page:
    with closing(opened_page(document, index)) as page:
        lines = _lines(_characters(page))
        return Page(lines, _has_picture(page, bool(lines)))


def is_a_pdf(data: bytes) -> bool:
    return b"%PDF" in data[:_MOST_BYTES_BEFORE_THE_HEADER]


@contextmanager
def opened_pdf(data: bytes, source: str) -> Iterator[Any]:
    import pypdfium2  # 60 ms and a large library, which most work never needs

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            document.init_forms()
            yield document
    except pypdfium2.PdfiumError:
        if pypdfium2.raw.FPDF_GetLastError() == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise FileError(f"{source} is locked with a password. Save a copy without one.") from None
        raise FileError(f"{source} is damaged, or is not a PDF. Ask for it again.") from None


def pages_of_pdf(data: bytes, source: str, progress: Progress) -> list[Page]:
    with opened_pdf(data, source) as document:
        if len(document) > MOST_PAGES:
            raise FileError(f"{source} has more than {MOST_PAGES} pages, the most that is read. Split it.")
        pages, size = list[Page](), 0
        for index in range(len(document)):
            progress(index, len(document))
            pages.append(_page(document, index))
            size += sum(len(line.text) for line in pages[-1].lines)
            if size > MOST_CHARACTERS:
                raise too_much_text(source)
        return pages
