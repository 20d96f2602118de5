"""What is to be printed, as plain data."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtGui import QImage

from vcfassets import VERSION
from vcfcore.files import Progress

AIR = "1.01px"


class Document(NamedTuple):
    """Starts on a new page. The first of `sizes_pt` that fits it on one page is used, or else the middle one.

    `signatures` stand at the bottom of its first page, or its last if it `is_signed_at_the_end`. The room that is
    left on a single page goes into the rows that have AIR.
    `annex` follows on a page of its own. `footer` stands on every page.
    """

    html: str
    images: Mapping[str, QImage]
    sizes_pt: tuple[float, ...] = (9.0,)
    signatures: str = ""
    annex: str = ""
    footer: str = f"VCF Desk {VERSION}"
    is_signed_at_the_end: bool = False
    is_landscape: bool = False


class Part(NamedTuple):
    """One section of a listing. The table's first row is its header, which repeats on every page."""

    heading: str = ""
    paragraphs: Sequence[str] = ()
    table: Sequence[Sequence[str]] = ()
    text_columns: int = 1
    keeps_figures_whole: bool = False  # and its columns apart, however little room that leaves for the words


Printout = Callable[[Progress], Iterable[Document]]
