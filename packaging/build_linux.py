"""The .deb: a PyInstaller folder in /opt, which uses the system's own libraries and depends on their packages."""

import re
import shutil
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
    write_licences,
)
from start import ROOT, install_system_packages, missing_for_qt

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


def _dependencies(libraries: set[str]) -> list[str]:
    found = (output("dpkg-query", "--search", f"*-linux-gnu/{name}").partition(":")[0] for name in libraries)
    packages = {package for package in found if package} | {"fonts-dejavu-core"}
    glibc = output("getconf", "GNU_LIBC_VERSION").split()[1]
    return sorted(packages - {"libc6"} | {f"libc6 (>= {glibc})"})


def build() -> Path:
    need_programs(objdump="binutils", dpkg_deb="dpkg")
    install_system_packages(missing_for_qt())
    work = fresh_folder("linux")
    python, tree = tools_in(work / "tools", "pyinstaller", ROOT), work / "tree"
    run(
        python,
        "-m",
        "PyInstaller",
        "--log-level=WARN",
        f"--workpath={work}",
        f"--distpath={tree}/opt",
        HERE / "vcfdesk.spec",
    )
    bundle = tree / "opt/vcfdesk"
    dependencies = _dependencies(_prune(bundle))
    site = next((work / "tools").glob("lib/python*/site-packages"))
    write_licences(site, Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", bundle / "_internal/vcfassets")
    for source, name in (
        (HERE / "vcfdesk.desktop", "applications/vcfdesk.desktop"),
        (HERE / "vcfdesk.xml", "mime/packages/vcfdesk.xml"),
        (ICON, "icons/hicolor/scalable/apps/vcfdesk.svg"),
        (bundle / "_internal/vcfassets/licences/0-notice.txt", "doc/vcfdesk/copyright"),
    ):
        (tree / "usr/share" / name).parent.mkdir(parents=True)
        shutil.copy(source, tree / "usr/share" / name)
    (tree / "usr/bin").mkdir()
    for command in ("vcfdesk", "vcfdesk-cli"):
        (tree / "usr/bin" / command).symlink_to(f"/opt/vcfdesk/{command}")
    architecture = output("dpkg", "--print-architecture").strip()
    control = {
        "Package": "vcfdesk",
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": "VCF Desk maintainers",
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": output("du", "-sk", tree).split()[0],
        "Depends": ", ".join(dependencies),
        "Description": "Recalculate custody tickets for oil, asphalt, aromatics and LPG",
    }
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN/control").write_text("".join(f"{name}: {value}\n" for name, value in control.items()))
    target = DIST / f"vcfdesk_{VERSION}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, target)
    return target
