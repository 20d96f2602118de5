"""Help > About, with the licences of what the program is built on."""

import platform

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QWidget

from vcfassets import FOLDER, VERSION
from vcfdesk.desk import Desk
from vcfdesk.dialogs.frame import ToolDialog
from vcfdesk.widgets import look
from vcfdesk.widgets.theme import ems


class AboutDialog(ToolDialog):
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent, "About VCF Desk", 58, 42)
        picture = QLabel()
        picture.setPixmap(look.icon("vcfdesk").pixmap(ems(5)))
        words = "Recalculates custody tickets, with no network. It is not certified or endorsed by API, ASTM or GPA."
        running = f"Running on Qt {qVersion()} and Python {platform.python_version()}."
        title = look.label(f"VCF Desk {VERSION}", "title", scale=1.5, bold=True)
        heading = look.column(title, look.label(f"{words} {running}", wrap=True))
        # An installer adds the licence texts of what it bundles to this folder.
        files = sorted((FOLDER / "licences").glob("*.txt"))
        self.licences = QPlainTextEdit("\n\n".join(path.read_text("utf-8") for path in files), readOnly=True)
        self.licences.setAccessibleName("Licences")
        self.lay_out(look.row(picture, heading, grows=heading), self.licences, grows=self.licences)
