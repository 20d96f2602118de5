"""Builds an installer into dist/, on Debian or its like. The tools that it needs go into build/ and the system."""

import argparse
from pathlib import Path

import build_linux
import build_windows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=("windows", "linux"))
    parser.add_argument(
        "--runtime",
        type=Path,
        metavar="ZIP",
        help="python.org's Windows embeddable package (64-bit) of Python 3.13. Without it, a test build is made.",
    )
    options = parser.parse_args()
    built = build_windows.build(options.runtime) if options.system == "windows" else build_linux.build()
    print(f"{built}: {built.stat().st_size / 10**6:.1f} MB")


if __name__ == "__main__":
    main()
