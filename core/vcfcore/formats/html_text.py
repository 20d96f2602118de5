"""HTML as plain text: a line for each paragraph or row, and a tab between cells."""

import re
from html.parser import HTMLParser

_ENDS_A_LINE = {"p", "div", "br", "tr", "li", "dd", "hr", "table", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_NOT_SHOWN = ("script", "style", "title")
_WIDEST_SPAN = 50


class _Flattener(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._hidden_by = ""
        self._is_preformatted = False
        self._span = 0  # the columns of the cell that is open

    def _end_line(self) -> None:
        if self.parts and self.parts[-1] != "\n":
            self.parts.append("\n")

    def _end_cell(self) -> None:
        self.parts += ["\t"] * self._span
        self._span = 0

    def _break(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._end_cell()
        if self._span:  # a paragraph inside a cell
            self.parts.append(" ")
        else:
            self._end_line()
        if tag == "table":
            self.parts.append("\n")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            span = dict(attrs).get("colspan") or ""
            self._span = min(int(span), _WIDEST_SPAN) if span.isdecimal() else 1
        elif tag in _ENDS_A_LINE:
            self._break(tag)
        elif tag in _NOT_SHOWN:
            self._hidden_by = tag
        self._is_preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag == "dt":
            self.parts.append("\t")
        elif tag in _ENDS_A_LINE:
            self._break(tag)
        elif tag == self._hidden_by:
            self._hidden_by = ""
        self._is_preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._hidden_by:
            return
        if self._is_preformatted:
            self.parts.append(data)
        elif data.strip() or (self.parts and self.parts[-1] not in "\n\t"):
            self.parts.append(re.sub(r"[ \t\r\n]+", " ", data))


def text_of_html(html: str) -> str:
    r"""
    >>> text_of_html("<table><tr><td><p>Temp</p><td> 62 &deg;F</tr></table>").strip()
    'Temp\t62 °F'
    """
    flattener = _Flattener()
    flattener.feed(html)
    flattener.close()
    return "\t".join(cell.strip(" ") for cell in "".join(flattener.parts).split("\t"))
