"""Preferences."""

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit, QWidget

from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_source, tell
from vcfdesk.widgets.card_form import captioned_card
from vcfdesk.widgets.chooser import Chooser
from vcfdesk.widgets.theme import ems

_LOGO_PIXELS = (900, 300)
_PICTURES = "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg)"
_BOX_EMS = 21
_CHOICES = {
    "units": {"us": "US: °F, °API, psig, bbl", "metric": "Metric: °C, kg/m³, kPa, m³"},
    "decimal_mark": {".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
    "currency": {sign: sign for sign in ("$", "€", "£", "¥", "₹", "C$", "A$", "R$", "CHF", "NOK", "AED", "SAR")},
    "paper": {"Letter": "Letter", "A4": "A4"},
    "theme": {"system": "As the system's", "light": "Light", "dark": "Dark"},
}
_LONGEST_CURRENCY = 4


class PreferencesDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Preferences", 40, 18, "sheet")
        self._desk, settings = desk, desk.settings
        self.choosers = {name: Chooser(choices) for name, choices in _CHOICES.items()}
        for name, chooser in self.choosers.items():
            chooser.choose(getattr(settings, name))
        self.currency = QLineEdit(maxLength=_LONGEST_CURRENCY)
        self.choosers["currency"].setLineEdit(self.currency)
        self.choosers["currency"].setToolTip("Choose a sign or type another. A price that names its currency keeps it.")
        self.currency.setText(settings.currency)
        self.company, self._picture = QLineEdit(settings.company), QLabel()
        self.prints_working = QCheckBox("On a second page")
        self.prints_working.setChecked(settings.prints_working)
        self._set_logo(settings.logo)
        save = look.primary_button("Save", self._apply)
        save.setDefault(True)
        self.lay_out(*self._cards(), None, grows=None, primary=save, closing_word="Cancel")

    def _cards(self) -> list[QWidget]:
        choosers, remove = self.choosers, look.link("Remove", lambda: self._set_logo(""))
        logo = look.panel(look.row(self._picture, None, look.link("Choose…", self._choose_logo), remove))
        rows: dict[str, dict[str, QWidget]] = {
            "Figures": {
                "&Units of empty boxes": choosers["units"],
                "&Decimal mark": choosers["decimal_mark"],
                "Cu&rrency": choosers["currency"],
            },
            "Printed pages": {
                "&Company name": self.company,
                "Logo": logo,
                "&Paper": choosers["paper"],
                "Print the &working": self.prints_working,
            },
            "Window": {"&Theme": choosers["theme"]},
        }
        return [captioned_card(title, boxes, ems(_BOX_EMS)) for title, boxes in rows.items()]

    def _set_logo(self, logo: str) -> None:
        self._logo = logo
        image = QImage.fromData(QByteArray.fromBase64(logo.encode()))
        if image.isNull():
            self._picture.setText("None")
        else:
            self._picture.setPixmap(QPixmap.fromImage(_fitted(image, 130, 40)))

    def _choose_logo(self) -> None:
        if not (path := ask_source(self, self._desk.settings, "Choose a logo", _PICTURES)):
            return
        image = QImage(str(path))
        if image.isNull():
            tell(self, f"{path.name} is not a picture that can be read. Choose a PNG or JPEG file.")
            return
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        _fitted(image, *_LOGO_PIXELS).save(buffer, "PNG")  # type: ignore[call-overload]
        self._set_logo(bytes(buffer.data().toBase64().data()).decode())

    def _apply(self) -> None:
        desk = self._desk
        desk.settings.company, desk.settings.logo = self.company.text().strip(), self._logo
        for name, chooser in self.choosers.items():
            setattr(desk.settings, name, chooser.value)
        desk.settings.currency = self.currency.text().strip()
        desk.settings.prints_working = self.prints_working.isChecked()
        desk.preferences_changed.emit()
        self.accept()


def _fitted(image: QImage, width: int, height: int) -> QImage:
    return image.scaled(width, height, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
