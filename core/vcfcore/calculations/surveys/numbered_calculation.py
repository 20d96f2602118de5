"""A calculation with numbered tanks or voyages. Its refusals say which one they are about."""

from collections.abc import Mapping

from vcfcore.calculations.calculation import Calculation, nearest
from vcfcore.errors import InputError, quoted
from vcfcore.worksheets.entries import Context, Entries
from vcfcore.worksheets.numbered import NumberedFields, Repeat, member_name, member_of
from vcfcore.worksheets.worksheet import Worksheet


def member_in_words(kind: str, number: int, texts: Mapping[str, object]) -> str:
    """ "Tank “2P”", or "Tank 3" where it has no name."""
    name = str(texts.get(f"{kind}{number}_name") or "").strip()
    return f"{kind.title()} {quoted(name) if name else number}"


def _said_of_its_member(error: InputError, texts: Mapping[str, object]) -> InputError:
    member = member_of(error.field)
    if member is None:
        return error
    return InputError(error.field, f"{member_in_words(member.kind, member.number, texts)}: {error}", error.missing)


class NumberedCalculation(Calculation):
    fields: NumberedFields

    def repeating(self, **repeats: Repeat) -> "NumberedCalculation":
        self.fields = NumberedFields(self.fields.values(), repeats)
        return self

    def _refuse_what_is_not_known(self, name: str) -> None:
        member = member_of(name)
        if member is None or member.kind not in self.fields.repeats:
            return
        most, known = self.fields.repeats[member.kind]
        if member.number > most:
            raise InputError(
                name, f"{quoted(name)} is beyond the {most} {member.kind}s that are checked. Split the report."
            )
        names = (member_name(f"{member.kind}{member.number}_", plain) for plain in known)
        raise InputError(name, f"{self.name} has no field {quoted(name)}. {nearest(name, names)}")

    def read(self, fields: Mapping[str, object], context: Context) -> Entries:
        try:
            return super().read(fields, context)
        except InputError as error:
            if error.field not in self.fields:
                self._refuse_what_is_not_known(error.field)
                raise
            raise _said_of_its_member(error, fields) from None

    def run(self, entries: Entries) -> Worksheet:
        try:
            return super().run(entries)
        except InputError as error:
            raise _said_of_its_member(error, entries.texts) from None
