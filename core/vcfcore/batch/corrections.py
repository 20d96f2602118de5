"""What the user has changed in one row of a batch. The file stays as it is, and the row says that it was corrected."""

from typing import NamedTuple

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.quantities.parsing import with_decimal_mark
from vcfcore.reading.applying import Read
from vcfcore.worksheets.fields import Field, Texts

CORRECTED = "Corrected by hand"


def _entry(field: Field, texts: Texts, decimal_mark: str) -> str:
    text = texts.get(field.name, "")
    return with_decimal_mark(text, texts.get("decimal", "."), decimal_mark) if field.holds_a_figure else text


class Correction(NamedTuple):
    """A form's entries as the row first filled it, and as they are now."""

    calculation: str
    before: Texts
    after: Texts

    @property
    def changed(self) -> list[Field]:
        fields = (field for field in CALCULATIONS[self.calculation].fields.values() if field.name != "decimal")
        return [each for each in fields if _entry(each, self.before, ".") != _entry(each, self.after, ".")]

    def _in_words(self, field: Field) -> str:
        before, after = (_entry(field, texts, ".") for texts in (self.before, self.after))
        if field.choices:
            before, after = (field.choices.get(text or field.default, text) for text in (before, after))
        return f"{field.label} from {before or 'empty'} to {after or 'empty'}"

    def applied_to(self, read: Read) -> Read:
        """A choice that a row leaves to its entries is taken from the form, so that both work the same ticket."""
        if read.calculation != self.calculation or not read.texts:
            return read
        changed, mark = self.changed, read.texts.get("decimal", ".")
        implied = [field for field in CALCULATIONS[self.calculation].fields.values() if field.implied]
        texts = read.texts | {field.name: _entry(field, self.after, mark) for field in (*implied, *changed)}
        remark = f"{CORRECTED}: {'; '.join(map(self._in_words, changed))}. {read.remark}".rstrip()
        return read._replace(texts={name: text for name, text in texts.items() if text}, remark=remark)
