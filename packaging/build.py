"""Builds into dist/, on Debian or its like. The tools that it needs go into build/ and the system."""

import argparse
import sys
from pathlib import Path

import build_linux
import build_windows
import windows_runtime
from bundling import DIST, VERSION, fresh_folder, output, run, sha256_of, tools_in
from start import ROOT


def _maintainer(given: str) -> str:
    name, email = (output("git", "-C", ROOT, "config", f"user.{key}").strip() for key in ("name", "email"))
    if not given and not (name and email):
        sys.exit(
            'The .deb needs a maintainer. Give --maintainer "Name <address>", or set git\'s user.name and user.email.'
        )
    return given or f"{name} <{email}>"


def _wheel() -> Path:
    run(tools_in(fresh_folder("wheel")), "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", DIST, ROOT)
    return DIST / f"vcfdesk-{VERSION}-py3-none-any.whl"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=("windows", "linux", "all"), help="all adds the wheel and SHA256SUMS")
    runtime = parser.add_mutually_exclusive_group()
    runtime.add_argument(
        "--runtime", type=Path, metavar="ZIP", help=f"{windows_runtime.NAME}; any other gives a test build"
    )
    runtime.add_argument("--fetch-runtime", action="store_true", help="get that file from python.org")
    parser.add_argument(
        "--maintainer", default="", metavar='"NAME <ADDRESS>"', help="of the .deb; by default, git's user"
    )
    parser.add_argument("--tag", help="stop unless this is v and the program's version")
    options = parser.parse_args()
    if options.tag not in (None, f"v{VERSION}"):
        parser.error(f"the tag is {options.tag}, but the program's version is {VERSION}.")
    maintainer = "" if options.system == "windows" else _maintainer(options.maintainer)
    built = []
    if options.system != "linux":
        fetched = windows_runtime.fetch(fresh_folder("runtime")) if options.fetch_runtime else None
        built.append(build_windows.build(fetched or options.runtime))
    if options.system != "windows":
        built.append(build_linux.build(maintainer))
    if options.system == "all":
        built.append(_wheel())
        (DIST / "SHA256SUMS").write_text("".join(f"{sha256_of(path)}  {path.name}\n" for path in built))
    for path in built:
        print(f"{path}: {path.stat().st_size / 10**6:.1f} MB")


if __name__ == "__main__":
    main()
