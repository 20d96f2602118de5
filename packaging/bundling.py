"""What both installers share: the tools, the parts of Qt that are kept, and the licence texts."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from start import ROOT, install_system_packages, missing_for_venv

VERSION: str = runpy.run_path(str(ROOT / "resources/vcfassets/__init__.py"))["VERSION"]
DIST, HERE = ROOT / "dist", ROOT / "packaging"
ICON = ROOT / "resources/vcfassets/icons/vcfdesk.svg"
IMAGE_FORMATS = ("qsvg", "qjpeg", "qgif", "qico")
_NOT_BUNDLED = ("pip-", "setuptools", "pyinstaller_hooks", "altgraph", "packaging-")


def run(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True)


def output(*command: object) -> str:
    return subprocess.run([str(part) for part in command], capture_output=True, text=True).stdout


def need_programs(**packages: str) -> None:
    """Program: its Debian package."""
    missing = [package for name, package in packages.items() if not shutil.which(name.replace("_", "-"))]
    install_system_packages(missing + missing_for_venv())


def fresh_folder(name: str) -> Path:
    folder = ROOT / "build" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    DIST.mkdir(exist_ok=True)
    return folder


def tools_in(folder: Path, *requirements: object) -> Path:
    """A virtual environment with the requirements. Returns its Python."""
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin/python", "-m", "pip", "install", "--quiet", *requirements)
    return folder / "bin/python"


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def write_licences(site: Path, python_licence: Path, assets: Path) -> None:
    """Gathers the notices of Python, Qt and each bundled package where Help > About finds them."""
    common = Path("/usr/share/common-licenses")
    texts = {
        "Python": python_licence,
        "Qt and PySide6: LGPL 3": common / "LGPL-3",
        "GPL 3, which LGPL 3 builds on": common / "GPL-3",
    }
    for info in sorted(site.glob("*.dist-info")):
        for path in () if info.name.lower().startswith(_NOT_BUNDLED) else sorted(info.rglob("*")):
            if path.is_file() and path.name.upper().startswith(("LICEN", "COPYING")) and "Commercial" not in path.name:
                texts[f"{info.stem}: {path.relative_to(info)}"] = path
    parts = (f"===== {title} =====\n\n{path.read_text('utf-8', 'replace')}" for title, path in texts.items())
    (assets / "licences/bundled.txt").write_text("\n\n".join(parts), "utf-8")
