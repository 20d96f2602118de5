"""The .deb: a PyInstaller folder in /usr/lib, which uses the system's own libraries and depends on their packages."""

import email.utils
import gzip
import hashlib
import re
import sysconfig
from pathlib import Path

from bundling import (
    DIST,
    HERE,
    ICON,
    IMAGE_FORMATS,
    VERSION,
    fresh_folder,
    need_programs,
    output,
    remove,
    run,
    tools_in,
)
from notices import write_notices
from start import ROOT, install_system_packages, missing_for_qt

_DESCRIPTION = """check custody tickets for oil, asphalt, aromatics and LPG
 A desktop calculator for measurement technicians. It recalculates a ticket's
 volume correction factor and every line, says why a ticket differs, and prints
 a verification sheet."""
_PLUGINS = {
    "platforms": ("qxcb", "qoffscreen"),
    "imageformats": IMAGE_FORMATS,
    "iconengines": ("qsvgicon",),
    "printsupport": ("cupsprintersupport",),
    "platformthemes": ("qxdgdesktopportal",),
    "platforminputcontexts": ("composeplatforminputcontextplugin",),
}


def _prune(bundle: Path) -> set[str]:
    """Removes unused plugins and the libraries that only they need. Returns what is needed from the system."""
    qt = bundle / "_internal/PySide6/Qt"
    remove(qt / "translations")
    for plugin in (qt / "plugins").glob("*/*"):
        if plugin.stem.removeprefix("lib") not in _PLUGINS.get(plugin.parent.name, ()):
            remove(plugin)
    files = [path for path in bundle.rglob("*.so*") if not path.is_symlink()]
    used = [bundle / "vcfdesk", *(path for path in files if path.parent != qt / "lib")]
    while True:
        needed = set(re.findall(r"NEEDED\s+(\S+)", output("objdump", "--private-headers", *used)))
        if not (more := [path for path in files if path.name in needed and path not in used]):
            break
        used += more
    for path in set(files) - set(used):
        remove(path)
        remove(bundle / "_internal" / path.name)  # its link
    return needed - {path.name for path in used}


def _dependencies(libraries: set[str], binaries: list[Path]) -> list[str]:
    found = (output("dpkg-query", "--search", f"*-linux-gnu/{name}").partition(":")[0] for name in libraries)
    packages = {package for package in found if package} | {"fonts-dejavu-core"}
    glibc = max(map(int, re.findall(r"GLIBC_2\.([0-9]+)", output("objdump", "--private-headers", *binaries))))
    return sorted(packages - {"libc6"} | {f"libc6 (>= 2.{glibc})"})


def _tidy(bundle: Path) -> list[Path]:
    """Gives the files Debian's modes, and strips Python of the building machine's paths. Returns the binaries."""
    files = [path for path in bundle.rglob("*") if path.is_file() and not path.is_symlink()]
    for path in files:
        path.chmod(0o755 if path.parent == bundle else 0o644)
        if ".so" in path.name and not {"PySide6", "shiboken6", "numpy", "numpy.libs"} & set(path.parts):
            run("strip", "--strip-unneeded", path)
        if path.name.startswith("libpython") or "lib-dynload" in path.parts:
            run("patchelf", "--remove-rpath", path)
    return [path for path in files if ".so" in path.name or path.parent == bundle]


def _add_shared_files(share: Path, licences: Path, maintainer: str) -> None:
    def put(name: str, content: bytes) -> None:
        (share / name).parent.mkdir(parents=True, exist_ok=True)
        (share / name).write_bytes(gzip.compress(content, mtime=0) if name.endswith(".gz") else content)

    put("applications/vcfdesk.desktop", (HERE / "vcfdesk.desktop").read_bytes())
    put("mime/packages/vcfdesk.xml", (HERE / "vcfdesk.xml").read_bytes())
    put("icons/hicolor/scalable/apps/vcfdesk.svg", ICON.read_bytes())
    put("lintian/overrides/vcfdesk", (HERE / "lintian-overrides").read_bytes())
    put("man/man1/vcfdesk.1.gz", (HERE / "vcfdesk.1").read_bytes())
    (share / "man/man1/vcfdesk-cli.1.gz").symlink_to("vcfdesk.1.gz")
    where = (
        "\nHere they are in /usr/lib/vcfdesk/_internal/vcfassets/licences/bundled.txt.\n"
        "See also LGPL-3 and Apache-2.0 in /usr/share/common-licenses.\n"
    )
    put("doc/vcfdesk/copyright", (licences / "0-notice.txt").read_bytes() + where.encode())
    entry = f"vcfdesk ({VERSION}) stable; urgency=medium\n\n  * Version {VERSION}.\n\n -- {maintainer}  "
    put("doc/vcfdesk/changelog.gz", f"{entry}{email.utils.formatdate().replace('-0000', '+0000')}\n".encode())


def build(maintainer: str) -> Path:
    need_programs(objdump="binutils", dpkg_deb="dpkg", patchelf="patchelf", lintian="lintian")
    install_system_packages(missing_for_qt())
    work = fresh_folder("linux")
    pins = (word for name in ("bundled", "tools") for word in ("--requirement", HERE / f"pins/{name}.txt"))
    python, tree = tools_in(work / "tools", "--require-hashes", *pins), work / "tree"
    run(python, "-m", "pip", "install", "--quiet", "--no-deps", ROOT)
    places = (f"--workpath={work}", f"--distpath={tree}/usr/lib")
    run(python, "-m", "PyInstaller", "--log-level=WARN", *places, HERE / "vcfdesk.spec")
    bundle, assets = tree / "usr/lib/vcfdesk", tree / "usr/lib/vcfdesk/_internal/vcfassets"
    dependencies = _dependencies(_prune(bundle), _tidy(bundle))
    held = {"pyinstaller", *re.findall(r"^(\w+)==", (HERE / "pins/bundled.txt").read_text(), re.MULTILINE)}
    installed = (work / "tools").glob("lib/python*/site-packages/*.dist-info")
    packages = [info for info in installed if info.name.partition("-")[0].lower() in held]
    write_notices(packages, {"Python": Path(sysconfig.get_path("stdlib")) / "LICENSE.txt"}, assets, work)
    _add_shared_files(tree / "usr/share", assets / "licences", maintainer)
    (tree / "usr/bin").mkdir()
    for command in ("vcfdesk", "vcfdesk-cli"):
        (tree / "usr/bin" / command).symlink_to(f"../lib/vcfdesk/{command}")
    architecture = output("dpkg", "--print-architecture").strip()
    control = {
        "Package": "vcfdesk",
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": maintainer,
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": output("du", "-sk", tree).split()[0],
        "Depends": ", ".join(dependencies),
        "Description": _DESCRIPTION,
    }
    files = sorted(path for path in tree.rglob("*") if path.is_file() and not path.is_symlink())
    sums = (f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(tree)}\n" for path in files)
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN/md5sums").write_text("".join(sums))
    (tree / "DEBIAN/control").write_text("".join(f"{name}: {value}\n" for name, value in control.items()))
    target = DIST / f"vcfdesk_{VERSION}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, target)
    run("lintian", "--fail-on", "error,warning", target)
    return target
