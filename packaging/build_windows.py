"""The Windows setup program: CPython's embeddable package, Windows wheels, and NSIS."""

import io
import re
import zipfile
from pathlib import Path

import windows_runtime
from bundling import (
    DIST,
    FOR_WINDOWS,
    HERE,
    ICON,
    IMAGE_FORMATS,
    VERSION,
    fresh_folder,
    need_programs,
    remove,
    run,
    tools_in,
)
from notices import write_notices
from start import ROOT

_QT_MODULES = "Core|Gui|Widgets|PrintSupport|Svg|OpenGL|OpenGLWidgets|Test"  # pyqtgraph imports Test
_QT_FILES = re.compile(
    rf"Qt6?({_QT_MODULES})\.(dll|pyd)|(pyside6\.abi3|(msvcp|vcruntime|concrt).*)\.dll|.*\.py|plugins|support"
)
_PLUGINS = {"platforms": ("qwindows", "qoffscreen"), "imageformats": IMAGE_FORMATS, "iconengines": ("qsvgicon",)}


def _prune(site: Path) -> None:
    qt = site / "PySide6"
    unwanted = [path for path in qt.iterdir() if not _QT_FILES.fullmatch(path.name)]
    unwanted += [path for path in (qt / "plugins").glob("*/*") if path.stem not in _PLUGINS.get(path.parent.name, ())]
    unwanted += [site / "bin", site / "pyqtgraph/examples", *site.glob("numpy/**/tests"), *site.rglob("*.pyi")]
    unwanted += site.glob("*.dist-info/direct_url.json")  # it holds a path of the building machine
    for path in unwanted:
        remove(path)


def _write_launcher(tools: Path, app: Path) -> None:
    """vcfdesk-cli.exe, as pip makes such commands: distlib's launcher, the interpreter's path, and a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", "from vcfdesk.cli.main import main\nraise SystemExit(main())\n")
    launcher = next(tools.glob("lib/*/site-packages/distlib/t64.exe")).read_bytes()
    (app / "vcfdesk-cli.exe").write_bytes(launcher + b"#!<launcher_dir>\\runtime\\python.exe\r\n" + script.getvalue())


def build(runtime: Path | None) -> Path:
    need_programs(makensis="nsis", rsvg_convert="librsvg2-bin", icotool="icoutils")
    work = fresh_folder("windows")
    app, python = work / "app", tools_in(work / "tools", "--require-hashes", "--requirement", HERE / "pins/tools.txt")
    windows_runtime.unpack(runtime, python, work, app)
    site = app / "Lib/site-packages"
    run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", work, ROOT)
    install = (python, "-m", "pip", "install", "--quiet", "--no-compile", *FOR_WINDOWS, "--target", site)
    run(*install, "--require-hashes", "--requirement", HERE / "pins/bundled.txt")
    run(*install, "--no-deps", "--upgrade", *work.glob("*.whl"))
    _prune(site)
    launcher = next((work / "tools").glob("lib/*/site-packages/distlib-*.dist-info"))
    others = {"Python": app / "LICENSE.txt", "The setup program: NSIS": Path("/usr/share/doc/nsis/copyright")}
    write_notices([*site.glob("*.dist-info"), launcher], others, site / "vcfassets", work)
    _write_launcher(work / "tools", app)
    pictures = [work / f"{size}.png" for size in (16, 32, 48, 256)]
    for picture in pictures:
        run("rsvg-convert", "--width", picture.stem, "--output", picture, ICON)
    run("icotool", "--create", "--output", app / "vcfdesk.ico", *pictures)
    is_release = windows_runtime.is_release(runtime)
    name = "VCF Desk" if is_release else "VCF Desk (test build)"
    target = DIST / f"vcfdesk-{VERSION}-{'setup' if is_release else 'test-build'}.exe"
    run(
        "makensis",
        "-V2",
        f"-DVERSION={VERSION}",
        f"-DNAME={name}",
        f"-DAPP={app}",
        f"-DOUT={target}",
        HERE / "installer.nsi",
    )
    return target
