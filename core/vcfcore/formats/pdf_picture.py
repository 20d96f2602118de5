"""A PDF's page as it prints, with where each of its characters is in the picture."""

import ctypes
from collections.abc import Sequence
from contextlib import closing
from typing import Any, NamedTuple

from vcfcore.formats.page import Line
from vcfcore.formats.pdf import opened_page, opened_pdf

_LONGER_SIDE_PX = 2800  # about 240 dots to the inch on A4, which stays sharp at twice the window's size
_MOST_PX_TO_A_POINT = 5


class Box(NamedTuple):
    """In pixels from the top left."""

    left: int
    top: int
    right: int
    bottom: int


class PagePicture(NamedTuple):
    """`pixels` has four bytes to each: red, green, blue and a spare one."""

    width: int
    height: int
    pixels: bytes
    px_per_point: float
    boxes: Sequence[Box]  # of the characters, by their index

    def box_of(self, line: Line, start: int, end: int) -> Box | None:
        """None if the file has changed since the line was read."""
        indices = [index for _, _, index in line.edges[start:end]]
        if not indices or max(indices) >= len(self.boxes):
            return None
        lefts, tops, rights, bottoms = zip(*(self.boxes[index] for index in indices), strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))


def _boxes(page: Any, width: int, height: int) -> list[Box]:
    """The page may be turned or cropped, which its own coordinates do not show."""
    import pypdfium2.raw as raw

    text, boxes, x, y = page.get_textpage(), [], ctypes.c_int(), ctypes.c_int()

    def in_the_picture(across: float, up: float) -> tuple[int, int]:
        raw.FPDF_PageToDevice(page, 0, 0, width, height, 0, across, up, x, y)
        return x.value, y.value

    for index in range(text.count_chars()):
        left, bottom, right, top = text.get_charbox(index, loose=True)
        xs, ys = zip(in_the_picture(left, bottom), in_the_picture(right, top), strict=True)
        boxes.append(Box(min(xs), min(ys), max(xs), max(ys)))
    return boxes


def picture_of_page(data: bytes, source: str, index: int) -> PagePicture:
    with opened_pdf(data, source) as document, closing(opened_page(document, index)) as page:
        scale = min(_LONGER_SIDE_PX / max(*page.get_size(), 1), _MOST_PX_TO_A_POINT)
        drawn = page.render(scale=scale, rev_byteorder=True, prefer_bgrx=True)
        return PagePicture(
            drawn.width, drawn.height, bytes(drawn.buffer), scale, _boxes(page, drawn.width, drawn.height)
        )
