"""Preferences."""

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QLabel, QLineEdit, QWidget

from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.asking import ask_source, tell
from vcfdesk.widgets.editors import Chooser

_LOGO_PIXELS = (900, 300)
_CHOICES = {
    "paper": ("&Paper", {"Letter": "Letter", "A4": "A4"}),
    "units": ("&Units of empty fields", {"us": "US: °F, °API, psig, bbl", "metric": "Metric: °C, kg/m³, kPa, m³"}),
    "decimal_mark": ("&Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "theme": ("&Theme", {"system": "As the system's", "light": "Light", "dark": "Dark"}),
}


class PreferencesDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "Preferences", 40, 18, "sheet")
        self._desk, settings = desk, desk.settings
        self.company, self._picture = QLineEdit(settings.company), QLabel()
        self._set_logo(settings.logo)
        form = QFormLayout(self)
        form.addRow(look.captioned("&Company name", self.company), self.company)
        choose, remove = (
            look.button("Choose a &logo…", self._choose_logo),
            look.button("&Remove", lambda: self._set_logo("")),
        )
        form.addRow("Logo", look.row(self._picture, None, choose, remove))
        self.choosers = {name: Chooser(choices) for name, (_, choices) in _CHOICES.items()}
        for name, chooser in self.choosers.items():
            chooser.choose(getattr(settings, name))
            form.addRow(look.captioned(_CHOICES[name][0], chooser), chooser)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._apply)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def _set_logo(self, logo: str) -> None:
        self._logo = logo
        image = QImage.fromData(QByteArray.fromBase64(logo.encode()))
        if image.isNull():
            self._picture.setText("None")
        else:
            self._picture.setPixmap(QPixmap.fromImage(_fitted(image, 130, 40)))

    def _choose_logo(self) -> None:
        if not (path := ask_source(self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg)")):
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
        desk.preferences_changed.emit()

        self.accept()


def _fitted(image: QImage, width: int, height: int) -> QImage:
    return image.scaled(width, height, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
