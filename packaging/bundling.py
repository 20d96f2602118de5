"""What both installers share: the tools, the folders, and the parts of Qt that are kept."""

import hashlib
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from start import ROOT, install_system_packages, missing_for_venv

VERSION: str = runpy.run_path(str(ROOT / "resources/vcfassets/__init__.py"))["VERSION"]
DIST, HERE = ROOT / "dist", ROOT / "packaging"
ICON = ROOT / "resources/vcfassets/icons/vcfdesk.svg"
IMAGE_FORMATS = ("qsvg", "qjpeg", "qtiff", "qgif", "qico")
FOR_WINDOWS = ("--platform", "win_amd64", "--python-version", "3.13", "--only-binary", ":all:")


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
    if requirements:
        run(folder / "bin/python", "-m", "pip", "install", "--quiet", *requirements)
    return folder / "bin/python"


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def sha256_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
