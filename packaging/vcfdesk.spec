# PyInstaller: both commands in one folder. The system's libraries are left out, as the .deb depends on them.
import os

import vcfdesk
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

package = os.path.dirname(vcfdesk.__file__)
found = Analysis(
    [f"{package}/__main__.py"],
    datas=collect_data_files("vcfassets"),
    hiddenimports=collect_submodules("vcfdesk") + collect_submodules("vcfcore"),
    excludes=["tkinter", "readline", "pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtNetwork", "setuptools"],
)
found.exclude_system_libraries(["libpython*"])
modules = PYZ(found.pure)
*hooks, window = found.scripts
scripts = {"vcfdesk": window, "vcfdesk-cli": ("command", f"{package}/cli/__main__.py", "PYSOURCE")}
commands = [EXE(modules, [*hooks, script], exclude_binaries=True, name=name) for name, script in scripts.items()]
COLLECT(*commands, found.binaries, found.datas, name="vcfdesk")
