"""The names that a ticket's boxes suggest, and the saving of an issuer's method and of a prover under theirs."""

from functools import partial

from vcfcore.calculations.answers import ISSUER, issuer_of
from vcfcore.calculations.proving_fields import PROVER
from vcfcore.errors import FileError
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.storage.belongings import delete_method, save_method, save_prover
from vcfdesk.desk import Desk
from vcfdesk.tabs.tickets.paper import Paper
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import confirm, telling_errors

_KINDS_SAVED = {"issuer": ISSUER, "tank": "tank", "prover_name": "prover"}  # by the field that names one
_ALSO_AS_TYPED_BEFORE = ("issuer", "equipment")


class SavedNames:
    def __init__(self, desk: Desk, form: Paper) -> None:
        self._desk, self._form = desk, form
        self._kinds = _KINDS_SAVED | {"equipment": "tank" if "tank" in form.editors else "meter"}
        for name in self._kinds.keys() & form.editors.keys():
            form.editors[name].suggest(partial(self._names_for, name))
        form.head.buttons[CONVENTIONS] = [
            look.button("Save for this issuer", self.save_method),
            look.button("Delete the issuer's method…", self._delete_method),
        ]
        if "prover_name" in form.editors:
            form.head.buttons[PROVER] = [
                look.button("Save this prover", self._save_prover),
                look.button("Delete this prover…", self._delete_prover),
            ]

    def _names_for(self, field: str) -> dict[str, str]:
        logbook = self._desk.logbook
        try:
            names = logbook.names(self._kinds[field])
            if field in _ALSO_AS_TYPED_BEFORE:
                names += logbook.recent_names(self._form.calculation.name)[field]
        except FileError as error:
            self._desk.said.emit(str(error))
            return {}
        unique = {name.casefold(): name for name in reversed(names)}
        return {name: name for _, name in sorted(unique.items())}

    def _ask_for(self, field: str, whose: str) -> None:
        self._form.focus_on(field)
        self._desk.said.emit(f"Type the {whose}'s name first.")

    def _tell_of_the_change(self, words: str) -> None:
        self._desk.logbook_changed.emit()
        self._desk.said.emit(words)

    def save_method(self) -> None:
        texts = self._form.texts()
        issuer = issuer_of(texts).name
        if not issuer:
            self._ask_for("issuer", "issuer")
            return
        with telling_errors(self._form):
            save_method(self._desk.logbook, issuer, texts)
            self._tell_of_the_change(f"The method is saved for {issuer}.")

    def _delete_method(self) -> None:
        def delete() -> None:
            delete_method(self._desk.logbook, issuer)
            self._tell_of_the_change(f"No method is saved for {issuer} now.")

        issuer = issuer_of(self._form.texts()).name
        if issuer:
            confirm(self._form, f"Delete the method that is saved for {issuer}?", "Delete", delete)
        else:
            self._ask_for("issuer", "issuer")

    def _save_prover(self) -> None:
        name = self._form.editors["prover_name"].text
        if not name:
            self._ask_for("prover_name", "prover")
            return
        with telling_errors(self._form):
            save_prover(self._desk.logbook, name, self._form.texts())
            self._tell_of_the_change(f"The prover is saved as {name}.")

    def _delete_prover(self) -> None:
        def delete() -> None:
            self._desk.logbook.forget("prover", name)
            self._tell_of_the_change(f"The prover {name} is deleted.")

        name = self._form.editors["prover_name"].text
        if name:
            confirm(self._form, f"Delete the prover {name}? Saved provings still have its figures.", "Delete", delete)
        else:
            self._ask_for("prover_name", "prover")
