"""Captions that follow a form's entries, so that the basis of a gravity and the base temperature are always in view."""

from vcfcore.reports.captions import base_of, density_captions
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.editors import Editor
from vcfdesk.widgets.form import Form

BASIS = "density_basis"


def as_a_caption(editor: Editor) -> Chooser:
    """The list of a choice that stands in the text, and not in a box of its own."""
    chooser = editor.box
    assert isinstance(chooser, Chooser)
    if chooser.property("part") != "caption":
        chooser.set_in_the_text()
    return chooser


def base_in_force(form: Form) -> str:
    return base_of(form.fields, form.texts(), form.selected_units())


def basis_caption(form: Form) -> Chooser:
    """The caption of the density's box, which is also where its basis is chosen."""
    chooser = as_a_caption(form.editors[BASIS])
    chooser.relabel(density_captions(form.editors["density"].unit, base_in_force(form)))
    return chooser


def name_the_automatic_base(form: Form) -> None:
    """It follows the temperature's unit."""
    editor = form.editors.get("base")
    if editor and "temperature" in form.editors and isinstance(editor.box, Chooser) and editor.box.findData("") >= 0:
        texts = {name: text for name, text in form.texts().items() if name != "base"}
        editor.box.relabel({"": f"Auto ({base_of(form.fields, texts, form.selected_units())})"})
