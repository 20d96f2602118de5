"""The captions and widths of a ticket's boxes, where they stand side by side."""

from vcfcore.quantities.attitude import TILTS
from vcfcore.worksheets.fields import Field
from vcfdesk.widgets import look
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.strip import Cell
from vcfdesk.widgets.theme import SMALL, ems

# Where the card already says the rest.
_SHORT_CAPTIONS = {
    "ticket": "Ticket no.",
    "site": "Lease or site",
    "sw": "S&W",
    "tank": "Strapping table",
    "closing_sw": "Closing S&W",
}
# The least and the most, in ems.
_WIDTHS = {
    "ticket": (6.5, 9.2),
    "date": (6.5, 9.2),
    "equipment": (7.0, 11.7),
    "voyage": (4.5, 6.0),
    "sw": (6.0, 8.3),
    "remarks": (36.0, 99.0),
}
_OF_A_NAME = (7.5, 16.5)
_OF_A_READING = (9.5, 13.0)
_OF_A_FIGURE = (7.0, 10.8)
_READINGS = (
    "opening",
    "closing",
    "return_opening",
    "return_closing",
    "volume",
    "weight",
    "prover_volume",
    "vessel",
    "shore",
)
_WIDEST_CHOICE_EMS = 17


def small_caption(text: str = "") -> look.Label:
    return look.label(text, "quiet", SMALL)


def caption_of(editor: Editor, words: str = "") -> look.Label:
    caption, field = editor.caption, editor.field
    caption.setText((words or _SHORT_CAPTIONS.get(field.name, field.label)).replace("&", "&&"))
    if not caption.role:
        caption.setFont(look.sized(SMALL))
        caption.tint("quiet")
    return caption


def _widths_ems(field: Field) -> tuple[float, float]:
    if field.name in _WIDTHS:
        return _WIDTHS[field.name]
    if field.name in _READINGS or field.kind in TILTS:
        return _OF_A_READING
    return _OF_A_FIGURE if field.holds_a_figure else _OF_A_NAME


def cell_of(editor: Editor, words: str = "") -> Cell:
    """`words` are a caption in place of the field's own."""
    caption, box = caption_of(editor, words), editor.box
    if isinstance(box, Chooser):
        width_px = min(box.widest_choice_px, ems(_WIDEST_CHOICE_EMS))
        return Cell(caption, box, width_px, width_px)
    least, most = _widths_ems(editor.field)
    return Cell(caption, box, ems(least), ems(most))
