"""The notices of all that an installer holds, gathered where Help > About finds them."""

import io
import json
import subprocess
import sys
import tarfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

_COMMON = Path("/usr/share/common-licenses")
# Qt's wheels hold no notices for the code inside Qt. Debian's packages of the same libraries do.
_INSIDE_QT = {
    "Qt Base, with the code of others in it": "libqt6core6(t64)?",
    "Qt SVG": "libqt6svg6",
    "FreeType": "libfreetype6",
    "HarfBuzz": "libharfbuzz0b",
    "libpng": "libpng16-16(t64)?",
    "libjpeg-turbo": "libjpeg62-turbo",
    "zlib": "zlib1g",
    "PCRE2": "libpcre2-16-0",
    "double-conversion": "libdouble-conversion3",
    "MD4C": "libmd4c0",
    "BLAKE2": "libb2-1",
    "ICU": "libicu[0-9]+",
}
_QT = """Qt {version} and PySide6 {version}. Copyright (C) The Qt Company Ltd. and other contributors.
They are used, unmodified, under the GNU Lesser General Public License, version 3. Their source code is at
https://download.qt.io/official_releases/qt/{series}/{version}/single/ and
https://download.qt.io/official_releases/QtForPython/pyside6/PySide6-{version}-src/
This software is based in part on the work of the FreeType Team and of the Independent JPEG Group."""
_ROLES = {"distlib": "The command's launcher: ", "pyinstaller": "The launcher: "}
Notice = tuple[str, str]  # a title and its text


def _text(path: Path) -> str:
    return path.read_text("utf-8", "replace")


def _debians_notice(pattern: str, folder: Path) -> str:
    folder.mkdir(parents=True)
    subprocess.run(["apt-get", "download", "-qq", f'?name("^{pattern}$")'], cwd=folder, capture_output=True)
    if not (package := next(folder.glob("*.deb"), None)):
        sys.exit(f"apt has no package {pattern}, whose notice is needed. Run apt-get update.")
    content = subprocess.run(["dpkg-deb", "--fsys-tarfile", package], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        notice = archive.extractfile(f"./usr/share/doc/{package.name.partition('_')[0]}/copyright")
        assert notice
        return notice.read().decode("utf-8", "replace")


def _of_qt(info: Path, work: Path) -> Iterator[Notice]:
    version = info.stem.rpartition("-")[2]
    yield "Qt", _QT.format(version=version, series=version.rpartition(".")[0])
    yield "Qt: LGPL 3", _text(_COMMON / "LGPL-3")
    yield "GPL 3, which LGPL 3 builds on", _text(_COMMON / "GPL-3")
    for count, (name, pattern) in enumerate(_INSIDE_QT.items()):
        yield f"In Qt: {name}, as Debian gives its notice", _debians_notice(pattern, work / f"notices/{count}")


def _crates(bill_of_materials: Path) -> str:
    lines = (
        f"{crate['name']} {crate['version']}: {' AND '.join(each['expression'] for each in crate['licenses'])}. "
        f"Copyright {crate.get('author') or 'its authors'}."
        for crate in json.loads(_text(bill_of_materials))["components"]
    )
    return "\n".join((*lines, "", "The texts of these licences are among the other notices here."))


def of_package(info: Path) -> Iterator[Notice]:
    title = _ROLES.get(info.name.partition("-")[0], "") + info.stem
    for path in sorted(each for each in info.rglob("*") if each.is_file() and "Commercial" not in each.name):
        inside = path.relative_to(info)
        if inside.parts[0] == "licenses" or path.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
            yield f"{title}: {inside.as_posix()}", _text(path)
        elif path.name.endswith(".cyclonedx.json"):
            yield f"{title}: the Rust crates in it", _crates(path)


def write_notices(packages: Sequence[Path], others: Mapping[str, Path], assets: Path, work: Path) -> None:
    """`packages` are .dist-info folders. The build stops at one that brings no notice."""
    named = {info.name.partition("-")[0].lower(): info for info in packages}
    notices = [*_of_qt(named["pyside6_essentials"], work), *((title, _text(path)) for title, path in others.items())]
    for name in sorted(named.keys() - {"pyside6_essentials", "shiboken6", "vcfdesk"}):
        if not (found := list(of_package(named[name]))):
            sys.exit(f"{named[name].stem} has no licence file, so its notice cannot be shipped.")
        notices += found
    notices += [(f"The {name} licence", _text(_COMMON / name)) for name in ("Apache-2.0", "BSD")]
    (assets / "licences/bundled.txt").write_text(
        "\n\n".join(f"===== {title} =====\n\n{text}" for title, text in notices), "utf-8"
    )
