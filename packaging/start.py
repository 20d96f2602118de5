"""Sets VCF Desk up in .venv and opens its window. With `test`, runs the tests; other arguments are passed on."""

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# What Qt links against on Linux, and the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libcups.so.2": "libcups2",
    "libX11-xcb.so.1": "libx11-xcb1",
    **{f"libxcb-{name}.so.0": f"libxcb-{name}0" for name in ("cursor", "image", "randr", "render-util", "shape")},
    **{f"libxcb-{name}.so.0": f"libxcb-{name}0" for name in ("shm", "xfixes")},
    **{f"libxcb-{name}.so.1": f"libxcb-{name}1" for name in ("keysyms", "sync", "xkb")},
    "libxcb-icccm.so.4": "libxcb-icccm4",
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(packages: list[str]) -> None:
    """With apt where that needs no password; otherwise says what to run, and stops."""
    if not packages:
        return
    sudo = [] if os.getuid() == 0 else ["sudo", "-n"]
    install = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    if shutil.which("apt-get") and all(map(shutil.which, sudo[:1])):
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call([*sudo, "apt-get", "update", "-qq"], env=environment)
        if subprocess.call([*sudo, *install, "-qq"], env=environment) == 0:
            return
    sys.exit(f"System packages are missing. Run this, or its like for your system:\n  sudo {' '.join(install)}")


def missing_for_qt() -> list[str]:
    missing = [package for library, package in QT_LIBRARIES.items() if not _loads(library)]
    has_fonts = any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
    return missing if has_fonts else [*missing, "fonts-dejavu-core"]


def missing_for_venv() -> list[str]:
    return [] if importlib.util.find_spec("ensurepip") else ["python3-venv"]


def set_up(extras: str = "") -> None:
    if sys.platform == "linux":
        install_system_packages(missing_for_qt() + missing_for_venv())
    stamps = [VENV / f"installed-{extra}" for extra in extras.split(",")]
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    print("Setting up in .venv. This takes a minute, once.", flush=True)
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".[{extras}]" if extras else "."]
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]) or subprocess.call(install, cwd=ROOT):
        sys.exit("The set-up failed, for the reason above. It needs to reach your Python package index.")
    for stamp in stamps:
        stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("VCF Desk needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up("test")
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    set_up()
    return subprocess.call([str(PYTHON), "-m", "vcfdesk", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
