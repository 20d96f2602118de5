"""Spares the start some work that PySide and pyqtgraph would do for nothing. The program runs the same without it."""

import builtins
import os
import sys
from functools import partial
from types import ModuleType

from PySide6 import QtCore, QtGui, QtWidgets

_MIRRORED = {"QtCore": QtCore, "QtGui": QtGui, "QtWidgets": QtWidgets}


def spare_needless_work() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that nothing here uses
    # PySide reads the source of each module imported after it, for a feature that is not used: a tenth of the start.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def import_pyqtgraph() -> None:
    """PySide builds a class when it is first named, and pyqtgraph names them all, to copy them into modules of its own.

    That is a seventh of the start. It is given modules that fetch a class when it is wanted, and nothing to copy.
    """
    if "pyqtgraph" in sys.modules:
        return
    for name, module in _MIRRORED.items():
        mirror = sys.modules[f"pyqtgraph.Qt.{name}"] = ModuleType(f"pyqtgraph.Qt.{name}")
        vars(mirror)["__getattr__"] = partial(_fetch, module, mirror)
        vars(module)["__dir__"] = list
    try:
        import pyqtgraph  # noqa: F401
    finally:
        for module in _MIRRORED.values():
            del vars(module)["__dir__"]


def _fetch(module: ModuleType, mirror: ModuleType, name: str) -> object:
    found = vars(mirror)[name] = getattr(module, name)
    return found
