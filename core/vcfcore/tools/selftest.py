"""Runs the published examples that ship with the program, and holds each figure against the publication's."""

import platform
import tomllib
from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from vcfassets import FOLDER, VERSION
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import InputError
from vcfcore.quantities.figures import places_of, rounded, shown
from vcfcore.worksheets.lines import label_of

COLUMNS = ("Example", "Line", "Published", "Recalculated", "Result")


class Finding(NamedTuple):
    example: str
    line: str
    published: str
    ours: str
    result: str  # "pass" or "FAIL"


def _findings_of(case: Mapping[str, Any]) -> Iterator[Finding]:
    """A reported figure must be equal. An unrounded one may be one unit of its last digit off, or 1e-9 of itself."""

    def finding(line: str, published: str, ours: str, passed: bool) -> Finding:
        return Finding(case["id"], line, published, ours, "pass" if passed else "FAIL")

    try:
        sheet = CALCULATIONS[case["calc"]].calculate(case["fields"])
    except InputError as error:
        refused = bool(case.get("refused"))
        yield finding("Input", "refused" if refused else "accepted", "refused" if refused else str(error), refused)
        return
    if case.get("refused"):
        yield finding("Input", "refused", "accepted", False)
    for name, published in case.get("reported", {}).items():
        value = sheet[name].value
        yield finding(label_of(name), published, shown(value), value == type(value)(published))
    for name, published in case.get("exact", {}).items():
        number, ours = Decimal(published), Decimal(sheet[name].exact)
        allowed = max(Decimal(1).scaleb(-places_of(number)), abs(number) / 10**9)
        text = shown(rounded(ours, places_of(number)))
        yield finding(f"{label_of(name)}, unrounded", published, text, abs(ours - number) <= allowed)


def self_test() -> list[Finding]:
    cases = tomllib.loads((FOLDER / "examples.toml").read_text("utf-8"))["example"]
    return [finding for case in cases for finding in _findings_of(case)]


def heading_of(findings: list[Finding]) -> list[str]:
    """Which installation, when, and with what outcome."""
    system = f"{platform.system()} {platform.release()}, Python {platform.python_version()}"
    outcome = f"Passed: all {len(findings)} figures match."
    if failed := sum(finding.result != "pass" for finding in findings):
        outcome = f"FAILED: {failed} of {len(findings)} figures differ. Do not rely on this installation; reinstall it."
    return [f"VCF Desk {VERSION} on {system}, {datetime.now():%Y-%m-%d %H:%M}", outcome]
