"""Streams one XML part of a zipped workbook through a parser, so that a long sheet is never held as a tree."""

import zipfile
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from vcfcore.files import Progress

_CHUNK_BYTES = 1 << 18

Attributes = dict[str, str]


@lru_cache(maxsize=512)
def local_name(name: str) -> str:
    """A tag or an attribute without its prefix. The parser is told nothing of namespaces: some writers are lax."""
    return name.rpartition(":")[2]


def _refuse_a_doctype(*_: object) -> None:
    raise ValueError("a workbook declares no entities")


def parse_part(
    archive: zipfile.ZipFile,
    name: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
    progress: Progress,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = _refuse_a_doctype
    size = archive.getinfo(name).file_size
    with archive.open(name) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            progress(stream.tell(), size)
            parser.Parse(chunk, False)
    parser.Parse(b"", True)
