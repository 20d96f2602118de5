"""Writes pins/: the version and the hashes of each package that an installer holds, or is made with."""

import tomllib
from collections import defaultdict

from bundling import FOR_WINDOWS, HERE, fresh_folder, run, sha256_of, tools_in
from start import ROOT

# Newer ones need DLL functions that Wine lacks, so they could not be proved.
_HELD = ("PySide6-Essentials==6.9.3", "numpy==2.2.1")
_LINUX = [
    word for tag in ("manylinux2014", "manylinux_2_17", "manylinux_2_28") for word in ("--platform", f"{tag}_x86_64")
]
_FOR_LINUX = [(*_LINUX, "--python-version", version, "--only-binary", ":all:") for version in ("3.11", "3.12", "3.13")]


def main() -> None:
    work = fresh_folder("pins")
    python = tools_in(work / "tools")
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    for name, requirements, systems in (
        ("bundled", [*needed, *_HELD], [FOR_WINDOWS, *_FOR_LINUX]),
        ("tools", ["pyinstaller", "distlib"], _FOR_LINUX),
    ):
        for system in systems:
            run(python, "-m", "pip", "download", "--quiet", *system, "--dest", work / name, *requirements)
        hashes = defaultdict(list)
        for wheel in sorted((work / name).glob("*.whl")):
            hashes["==".join(wheel.name.lower().split("-")[:2])].append(f" \\\n    --hash=sha256:{sha256_of(wheel)}")
        lines = (f"{pin}{''.join(each)}\n" for pin, each in sorted(hashes.items()))
        (HERE / f"pins/{name}.txt").write_text("# Written by packaging/pin.py.\n" + "".join(lines))


if __name__ == "__main__":
    main()
