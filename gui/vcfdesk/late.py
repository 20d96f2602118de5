"""The one way in which the window loads a part of itself late.

It paints in a third of the time that importing every tab takes, and is fully drawn before printing, spreadsheets and
the dialogs are needed. Ask only for modules in layers below your own.
"""

from pkgutil import resolve_name
from typing import Any


def late(name: str) -> Any:
    """The object named as "dialogs.about:AboutDialog"."""
    return resolve_name(f"vcfdesk.{name}")
