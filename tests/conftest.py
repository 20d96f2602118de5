import itertools
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def application(fonts_on_windows, qapp):
    """Made first, or a command that writes a PDF would make one that cannot hold widgets."""


@pytest.fixture(scope="session")
def fonts_on_windows(tmp_path_factory):
    """There the offscreen platform has no fonts but those in QT_QPA_FONTDIR. It gets the family that we print in."""
    if sys.platform != "win32" or "QT_QPA_FONTDIR" in os.environ:
        return
    import winreg

    files = {}
    key = winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"Software\Microsoft\Windows NT\CurrentVersion\Fonts")
    with key, suppress(OSError):
        for index in itertools.count():
            name, file, _ = winreg.EnumValue(key, index)
            files[name.partition(" (")[0]] = Path(os.environ["WINDIR"], "Fonts", file)
    family = next(name for name in ("Arial", "Liberation Sans", "DejaVu Sans", "Tahoma") if name in files)
    os.environ["QT_QPA_FONTDIR"] = str(folder := tmp_path_factory.mktemp("fonts"))
    for name in {family, f"{family} Bold"} & files.keys():
        shutil.copy(files[name], folder)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Keeps every test away from the real settings and logbook."""
    monkeypatch.setenv("VCFDESK_HOME", str(tmp_path / "home"))
    return tmp_path / "home"
