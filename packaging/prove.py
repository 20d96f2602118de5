"""Proves an installer from dist/, or the README's two commands, in a minimal Debian folder. Needs root.

Screenshots and PDFs land in build/proof-<what>. The Debian folder is made in the system's temporary folder.
On Windows, in Git's bash, it installs and uninstalls for the real user, who must have no data of VCF Desk's.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from bundling import DIST, FOR_WINDOWS, HERE, VERSION, fresh_folder, need_programs, output, run
from start import ROOT

# Debian's release, and what it starts with. Wine 8, in Debian 12, cannot load all our libraries.
_SYSTEMS = {
    "windows": ("trixie", "wine,wine64,fonts-liberation,libfreetype6,fontconfig"),
    "windows-tests": ("trixie", "wine,wine64,fonts-liberation,libfreetype6,fontconfig"),
    "linux": ("bookworm", ""),
    "source": ("bookworm", "python3"),
}
# So that apt and pip in the folder reach, and trust, what they do on this machine.
_FOR_PACKAGE_CLIENTS = ("etc/resolv.conf", "etc/hosts", "etc/pip.conf", "usr/local/share/ca-certificates/*")
_ENTER = """set -e
mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"
mount --bind /tmp/.X11-unix "$1/tmp/.X11-unix"; mount --bind "$2" "$1/proof"
exec chroot "$1" bash /proof/prove.sh "$3" "$4"
"""


def _make_system(what: str, root: Path) -> None:
    release, packages = _SYSTEMS[what]
    targets = output("apt-get", "indextargets", "--format", "$(REPO_URI)", "Created-By: Packages").split()
    mirror = next((target for target in targets if "security" not in target), None)
    if mirror is None:
        sys.exit("apt knows no mirror yet. Run apt-get update.")
    included = [f"--include={packages}"] if packages else []
    run("debootstrap", "--variant=minbase", *included, release, root, mirror)


def _fill_for_tests(proof: Path) -> None:
    """The embedded Python has no venv or pip, so what the README's test command would install is put beside it."""
    if not (app := ROOT / "build/windows/app").exists():
        sys.exit("There is no Windows build. Run: python packaging/build.py windows")
    site = shutil.copytree(app, proof / "runtime") / "Lib/site-packages"
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]["test"]
    run(sys.executable, "-m", "pip", "install", "--quiet", *FOR_WINDOWS, "--target", site, *needed)
    for name in ("core", "gui", "resources", "tests", "packaging"):
        shutil.copytree(ROOT / name, proof / "checkout" / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", proof / "checkout")
    sources = "".join(f"..\\checkout\\{name}\n" for name in ("core", "gui", "resources"))
    paths = proof / "runtime/python313._pth"
    paths.write_text(sources + paths.read_text())


def _fill(what: str, proof: Path) -> None:
    shutil.copy(HERE / "prove.sh", proof)
    if what == "windows-tests":
        _fill_for_tests(proof)
        return
    if what == "source":
        run("git", "clone", "--quiet", ROOT, proof / "checkout")
        return
    built = sorted(DIST.glob("*.exe" if what == "windows" else "*.deb"), key=os.path.getmtime)
    if not built:
        sys.exit(f"There is no installer in dist. Run: python packaging/build.py {what}")
    shutil.copy(built[-1], proof / f"installer{built[-1].suffix}")
    for name in ("logbook-1.sqlite", "check-1.vcfcheck", "tickets.xlsx", "percent.xls", "ticket.pdf"):
        shutil.copy(ROOT / "tests/fixtures" / name, proof)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=_SYSTEMS)
    parser.add_argument("--root", type=Path, help="a Debian folder made earlier, to copy in place of making one")
    options = parser.parse_args()
    if sys.platform == "win32":
        _fill("windows", proof := fresh_folder("proof-windows"))
        sys.exit(subprocess.call([shutil.which("bash") or "bash", "prove.sh", "windows", VERSION], cwd=proof))
    if os.getuid() != 0:
        parser.error("chroot needs root: run it with sudo.")
    need_programs(debootstrap="debootstrap", xvfb_run="xvfb", xauth="xauth", unshare="util-linux")
    proof = fresh_folder(f"proof-{options.what}")
    _fill(options.what, proof)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch) / "debian"
        if options.root:
            run("cp", "--archive", options.root, root)
        else:
            _make_system(options.what, root)
        for folder in ("proof", "tmp/.X11-unix"):
            (root / folder).mkdir(parents=True, exist_ok=True)
        for path in (path for pattern in _FOR_PACKAGE_CLIENTS for path in Path("/").glob(pattern) if path.is_file()):
            (copy := root / path.relative_to("/")).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
        # The mounts end with their namespace. Wine gets no network at all; apt and pip need theirs.
        private = ["unshare", "--mount", "--net"] if "windows" in options.what else ["unshare", "--mount"]
        display = [
            "xvfb-run",
            "--auto-servernum",
            "--auth-file",
            str(proof / "xauth"),
            "--server-args=-screen 0 1366x768x24",
        ]
        status = subprocess.call(
            [*display, *private, "sh", "-c", _ENTER, "-", str(root), str(proof), options.what, VERSION]
        )
    sys.exit(f"The proof failed. What it left is in {proof}." if status else 0)


if __name__ == "__main__":
    main()
