"""Every line that a worksheet can hold: its label and what sort of figure it is."""

import re
from collections.abc import Callable, Container
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import NamedTuple

from vcfcore.quantities.figures import TIES_AWAY, shown
from vcfcore.quantities.units import symbol


class Sort(Enum):
    FACTOR = "factor"
    VOLUME = "volume"
    MASS = "weight"
    MEASURE = "measure"  # a density, temperature or pressure
    WORD = "word"


_F, _V, _M, _X, _W = Sort.FACTOR, Sort.VOLUME, Sort.MASS, Sort.MEASURE, Sort.WORD
LINES: dict[str, tuple[str, Sort]] = {
    "test_temperature": ("Test temperature", _X),
    "corrected_reading": ("Corrected reading", _X),
    "calibration": ("Calibration divisor", _F),
    "hyc": ("Glass factor, HYC", _F),
    "glass_corrected_density": ("Glass-corrected density", _X),
    "group": ("Group", _W),
    "column": ("Column", _W),
    "rho60": ("Density at 60 °F", _X),
    "api60": ("API gravity at 60 °F", _X),
    "rd60": ("Relative density at 60 °F", _X),
    "base_density": ("Density at base", _X),
    "strength_mass": ("Ethanol by mass", _X),
    "strength_volume": ("Ethanol by volume", _X),
    "alpha60": ("Expansion, α60", _F),
    "second_difference": ("Second result differs by", _X),
    "repeatability": ("Repeatability", _X),
    "repeatability_verdict": ("Same operator", _W),
    "reproducibility": ("Reproducibility", _X),
    "reproducibility_verdict": ("Another laboratory", _W),
    "iv": ("Indicated volume, IV", _V),
    "corrected_gauge": ("Corrected gauge", _X),
    "trim_correction": ("Trim correction", _V),
    "list_correction": ("List correction", _V),
    "wedge_depth": ("Depth at the aft bulkhead", _X),
    "gauged_tov": ("Table volume at the gauge", _V),
    "tov": ("Total observed, TOV", _V),
    "free_water": ("Free water", _V),
    "shell_temperature": ("Shell temperature", _X),
    "ctsh": ("Shell factor, CTSh", _F),
    "roof": ("Roof adjustment, FRA", _V),
    "gov": ("Gross observed, GOV", _V),
    "vcf": ("VCF", _F),
    "ctl": ("CTL", _F),
    "vapour_pressure": ("Vapour pressure", _X),
    "fp": ("Compressibility, Fp", _F),
    "cpl": ("CPL", _F),
    "ctpl": ("VCF (CTPL)", _F),
    "ccf": ("Combined factor, CCF", _F),
    "line_density": ("Density at line conditions", _X),
    "standard_volume": ("Standard volume", _V),
    "gsv": ("Gross standard, GSV", _V),
    "tcv": ("Total calculated, TCV", _V),
    "csw": ("S&W factor, CSW", _F),
    "nsv": ("Net standard, NSV", _V),
    "sw_volume": ("S&W volume", _V),
    "wcf": ("Weight factor, WCF", _F),
    "mass_vacuo": ("Weight in vacuo", _M),
    "mass_air": ("Weight in air", _M),
    "metered_mass": ("Metered weight", _M),
    "direction": ("Movement", _W),
    "transferred_tov": ("TOV transferred", _V),
    "transferred_free_water": ("Free water transferred", _V),
    "transferred_tcv": ("TCV transferred", _V),
    "transferred_gov": ("GOV transferred", _V),
    "transferred_gsv": ("GSV transferred", _V),
    "transferred_nsv": ("NSV transferred", _V),
    "transferred_mass_vacuo": ("Transferred in vacuo", _M),
    "transferred_mass_air": ("Transferred in air", _M),
    "pulses": ("Pulses", _X),
    "ctlm": ("Meter liquid, CTLm", _F),
    "cplm": ("Meter liquid, CPLm", _F),
    "ccfm": ("Meter combined, CCFm", _F),
    "isvm": ("Meter standard, ISVm", _V),
    "ctsp": ("Prover steel, CTSp", _F),
    "cpsp": ("Prover steel, CPSp", _F),
    "ctlp": ("Prover liquid, CTLp", _F),
    "cplp": ("Prover liquid, CPLp", _F),
    "ccfp": ("Prover combined, CCFp", _F),
    "gsvp": ("Prover standard, GSVp", _V),
    "factor": ("Factor", _F),
    "average_factor": ("Average factor", _F),
    "repeatability_limit": ("Range allowed", _X),
    "acceptance": ("Acceptance", _W),
    "uncertainty": ("Uncertainty", _X),
    "meter_factor": ("Meter factor", _F),
    "composite_factor": ("Composite factor", _F),
    "accuracy": ("Accuracy", _F),
    "new_k_factor": ("New K-factor", _X),
    "new_meter_factor": ("New factor for the register", _F),
    "shift": ("Shift", _X),
    "shift_percent": ("Shift in percent", _X),
    "ratio": ("Ratio", _F),
    "status": ("Status", _W),
    "mean_ratio": ("Mean ratio", _F),
    "qualifying": ("Voyages that qualify", _X),
    "voyages_vef": ("VEF of the voyages", _F),
    "vef": ("VEF", _F),
    # These three are volumes if the shore figure is one.
    "difference": ("Difference without the VEF", _M),
    "corrected": ("VEF-corrected figure", _M),
    "corrected_difference": ("Difference with the VEF", _M),
    "difference_percent": ("Percent without the VEF", _X),
    "corrected_percent": ("Percent with the VEF", _X),
    "limit_verdict": ("Against the limit", _W),
    "in_m3": ("In m³", _V),
    "in_bbl": ("In barrels", _V),
    "in_gal": ("In US gallons", _V),
    "in_tonnes_vacuo": ("In tonnes in vacuo", _M),
    "in_tonnes_air": ("In tonnes in air", _M),
    "in_long_tons": ("In long tons in air", _M),
}
# What a survey's summary repeats in other units, and how the names of those lines start.
SUMMARISED = {"tcv": "tcv_", "gsv": "gsv_", "nsv": ""}
LINES |= {
    start + name: (f"{total.upper()} i{label[1:]}", sort)
    for total, start in SUMMARISED.items()
    for name, (label, sort) in LINES.items()
    if start and name.startswith("in_")
}
DIFFERENCE_LINES = ("difference", "difference_percent", "corrected", "corrected_difference", "corrected_percent")
CLOSING = "closing_"
TRANSFERRED = "transferred_"
MOST_TANKS = 100  # of a survey
OF_A_RUN = re.compile("run([0-9]+)_(.+)")
_NUMBERED = re.compile("(run|tank|grade|voyage)([1-9][0-9]{0,5})_(.+)")


def numbered(name: str) -> tuple[str, int, str] | None:
    """
    >>> numbered("tank3_closing_gsv"), numbered("gsv")
    (('tank', 3, 'closing_gsv'), None)
    """
    found = _NUMBERED.fullmatch(name)
    return found and (found[1], int(found[2]), found[3])


@cache
def plain_name(name: str) -> str:
    """Without the run, tank, grade or voyage that it is of."""
    found = numbered(name)
    return found[2] if found else name


def prefix_of(name: str) -> str:
    """Such as "tank3_". Empty for a line of the whole."""
    return name.removesuffix(plain_name(name))


def at_any_gauging(name: str) -> str:
    """The plain name, and the same for before and after."""
    return plain_name(name).removeprefix(CLOSING)


def has_a_transfer(lines: Container[str]) -> bool:
    """Whether they are of two gaugings."""
    return "direction" in lines


def result_prefix(lines: Container[str]) -> str:
    """With two gaugings the result is what was transferred. With one, it is the stock."""
    return TRANSFERRED if has_a_transfer(lines) else ""


def is_in_other_units(name: str) -> bool:
    return name.startswith(tuple(start + "in_" for start in SUMMARISED.values()))


@cache
def sort_of(name: str) -> Sort:
    return LINES[at_any_gauging(name)][1]


def _in_prose(label: str) -> str:
    label = label.rpartition(", ")[2]
    return label if label[1].isupper() or "&" in label[:2] else label[0].lower() + label[1:]


def closing_label(label: str) -> str:
    """ "Closing free water" from "Free water", and "Closing GSV" from "Gross standard, GSV"."""
    return f"Closing {_in_prose(label)}"


@cache
def label_of(name: str) -> str:
    if found := numbered(name):
        return f"{found[0].title()} {found[1]} {name_in_prose(found[2])}"
    label = LINES[name.removeprefix(CLOSING)][0]
    return closing_label(label) if name.startswith(CLOSING) else label


def name_in_prose(name: str) -> str:
    """ "NSV" or "weight in air": the line as it is called in the middle of a sentence."""
    return _in_prose(label_of(name))


class Line(NamedTuple):
    """One step of a calculation. `value` is as reported; `exact` is the float before this line's own rounding."""

    name: str
    value: Decimal | str
    unrounded: Decimal | float
    unit: str
    clause: str
    describe: Callable[[], str]  # called only when the working is shown, which keeps batches quick
    ties: str = TIES_AWAY
    slack: float = 0.0  # how far a printed table may be from the formula that stands in for it
    of_unrounded: Decimal | None = None  # a product of rounded factors, had they not been rounded
    owner: str = ""  # in a survey, its tank or grade by name
    barrels_per_m3: Decimal | None = None  # of its own tank, where the report's other unit is at another base too

    @property
    def exact(self) -> float:
        return float(self.unrounded)

    @property
    def number(self) -> Decimal:
        """The value of a line that is not a word."""
        assert isinstance(self.value, Decimal), self.name
        return self.value

    @property
    def label(self) -> str:
        return f"{self.owner} {name_in_prose(plain_name(self.name))}" if self.owner else label_of(self.name)

    @property
    def in_prose(self) -> str:
        return self.label.replace("Tank ", "tank ", 1) if self.owner else name_in_prose(self.name)

    @property
    def formula(self) -> str:
        return self.describe()

    @property
    def text(self) -> str:
        return f"{shown(self.value)} {symbol(self.unit)}".rstrip()
