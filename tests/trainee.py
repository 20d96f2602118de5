"""A trainee with a pocket calculator, who knows the trade and sees only the ticket, its rules and the tables.

It takes nothing from the program but that text. `classroom.py` sets it to work.
"""

import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import NamedTuple

from by_hand import half_up

READ_FROM_A_TABLE = ("Gravity at 60 °F", "Density at 15 °C", "CTL", "VCF", "CPL", "CTLm", "CPLm", "CTLp", "CPLp")
AT_BASE = READ_FROM_A_TABLE[:2]
TEMPERATURES = ("Temp.", "Avg. line temp.", "Tank temp.")
OBSERVED = ("Obs. gravity", "Obs. density")


class Screen(NamedTuple):
    """A caption in a table is "its row/its header". `asked` has the captions of the results, with their decimals."""

    printed: dict
    asked: dict
    rules: str
    pages: list  # each has a name, a title, rows, columns and a text in each cell


class OffThePageError(Exception):
    pass


def figure(text):
    return Decimal(re.search(r"[0-9][0-9,]*(\.[0-9]+)?", text)[0].replace(",", ""))


def level(gauge):
    """In inches or centimetres."""
    if gauge.endswith("cm"):
        return figure(gauge)
    feet, whole, quarters = re.fullmatch(r"([0-9]+)' ([0-9]+)(?: ([0-9]/[0-9]))?\"", gauge).groups()
    return 12 * int(feet) + int(whole) + Decimal(float(Fraction(quarters or 0)))


def between(labels, value, cell, nearest):
    marks = [Decimal(label) for label in labels]
    if not marks[0] <= value <= marks[-1]:
        raise OffThePageError
    low = max(at for at, mark in enumerate(marks) if mark <= value)
    if marks[low] == value:
        return cell(low)
    share = (value - marks[low]) / (marks[low + 1] - marks[low])
    if nearest:
        return cell(low + (share >= Decimal("0.5")))
    return cell(low) + share * (cell(low + 1) - cell(low))


class Working:
    """The ticket worked in one way, from top to bottom."""

    def __init__(self, screen, nearest=False, places=None, facts=()):
        self.screen, self.nearest, self.done = screen, nearest, {}
        self.facts = {fact for fact in ("Temp. compensated", "Composite factor") if screen.printed.get(fact) == "Yes"}
        self.facts |= set(facts)
        self.places = places or int(self.rule("factors to") or 0)
        for caption, decimals in screen.asked.items():
            self.row, _, header = caption.rpartition("/")
            found = self.work(header)
            if header in ("CTL", "VCF", "CPL", "CCF"):
                decimals = self.places
            self.done[caption] = found if isinstance(found, str) else half_up(found, decimals)

    def rule(self, before):
        parts = re.split(before, self.screen.rules, maxsplit=1)
        return figure(parts[1]) if len(parts) > 1 else None

    def caption(self, *headers):
        known = self.screen.printed | self.done
        captions = (each for header in headers for each in (f"{self.row}/{header}", header))
        return next((each for each in captions if each in known), None)

    def text(self, *headers):
        return self.screen.printed.get(self.caption(*headers))

    def of(self, *headers):
        caption = self.caption(*headers)
        return caption and (self.done[caption] if caption in self.done else figure(self.screen.printed[caption]))

    def column_of(self, header):
        return [
            value for caption, value in self.done.items() if caption.endswith(f"/{header}") and "Total" not in caption
        ]

    # The tables

    def page(self, gives, is_the_other=False):
        pages = [page for page in self.screen.pages if gives in page.title]
        is_crude = (self.text("Product") == "Crude oil") != is_the_other
        return next((page for page in pages if ("Crude oil" in page.title) == is_crude), pages[0])

    def read(self, page, degrees, across):
        def along(row):
            if isinstance(across, str):
                return Decimal(page.cell(row, page.columns.index(across)))
            return between(page.columns, across, lambda column: Decimal(page.cell(row, column)), self.nearest)

        return between(page.rows, degrees, along, self.nearest)

    def across(self):
        if "Table column" in self.done:
            return f"Column {self.done['Table column']}"
        return self.of(*AT_BASE) or self.text("Product")

    def ctl(self, degrees=None, is_the_other=False):
        return self.read(self.page("VCF to", is_the_other), degrees or self.of(*TEMPERATURES), self.across())

    def cpl(self, degrees):
        return self.read(self.page("CPL"), degrees, self.across())

    def at_base(self, degrees=None, is_the_other=False):
        page = self.page("gravity at" if "Gravity at 60 °F" in self.screen.asked else "Density at", is_the_other)
        observed = self.of(*OBSERVED, "Corrected reading")
        return self.read(page, degrees or self.of("Obs. temp.", "Sample temp."), observed)

    def volume_at(self, gauge):
        pages = [page for page in self.screen.pages if re.match("Strapping|Ullage", page.title)]
        page = next((page for page in pages if self.row and self.row in page.title.split()), pages[0])
        levels = range(len(page.rows) * len(page.columns))
        return between(levels, level(gauge), lambda at: Decimal(page.cell(*divmod(at, len(page.columns)))), False)

    # The lines

    def shell(self, liquid):
        degrees = half_up((7 * liquid + self.of("Air temp.")) / 8, 0)
        return (1 + self.rule(r"\(1 \+") * (degrees - self.rule("that −"))) ** 2

    def asphalt_column(self):
        if "API" in self.text(*AT_BASE):
            return "A" if self.of(*AT_BASE) <= self.rule("heavier asphalt:") else "B"
        return "A" if self.of(*AT_BASE) >= self.rule("or less, or") else "B"

    def observed_volume(self):
        return self.of("Gross observed", "Table volume", "Observed volume", "Indicated volume", "Gross")

    def weight(self, where):
        return self.of("Gross std.") * (self.of("WCF") or self.rule(f"in {where}: .*? base is"))

    def work(self, header):
        of = self.of
        if self.row == "Total":
            return sum(self.column_of(header))
        if header in ("CTL", "VCF"):
            return 1 if "Temp. compensated" in self.facts else self.ctl()
        sign = -1 if "subtract" in (self.text("For the meniscus") or "") else 1
        ways = {
            **dict.fromkeys(AT_BASE, self.at_base),
            "Corrected reading": lambda: of("Hydrometer reading") + sign * of("For the meniscus"),
            "Table column": self.asphalt_column,
            "Indicated volume": lambda: of("Closing reading") - of("Opening reading"),
            "CPL": lambda: 1 if "Composite factor" in self.facts else self.cpl(of(*TEMPERATURES)),
            "CCF": lambda: of("CTL") * of("CPL") * of("Meter factor"),
            "Table volume": lambda: self.volume_at(self.text("Oil level", "Ullage")),
            "Free water": lambda: self.volume_at(self.text("Water level")),
            "Shell factor": lambda: self.shell(of(*TEMPERATURES)),
            "Gross observed": lambda: (of("Table volume") - of("Free water")) * of("Shell factor"),
            "Gross std.": lambda: self.observed_volume() * of("CCF", "CTL", "VCF"),
            "Net": lambda: self.observed_volume() * of("VCF"),
            "Gross delivered": lambda: self.done["Opening/Gross std."] - self.done["Closing/Gross std."],
            "S&W factor": lambda: 1 - of("S&W") / 100,
            "Net std.": lambda: of("Gross std.") * of("S&W factor"),
            "Net delivered": lambda: of("Gross delivered") * of("S&W factor"),
            "WCF": lambda: self.read(self.page("Weight in air"), of(*AT_BASE), "WCF"),
            "Weight in vacuo": lambda: self.weight("vacuo"),
            "Weight in air": lambda: self.weight("air"),
            "IV": lambda: of("Pulses") / of("K-factor"),
            "CTLm": lambda: self.ctl(of("Meter temp.")),
            "CPLm": lambda: self.cpl(of("Meter temp.")),
            "CCFm": lambda: of("CTLm") * of("CPLm"),
            "ISVm": lambda: of("IV") * of("CCFm"),
            "CTSp": lambda: 1 + self.rule("coefficient is") * (of("Prover temp.") - self.rule(", from")),
            "CPSp": lambda: 1 + of("Prover pressure") * of("Bore") / (self.rule("elasticity is") * 10**6 * of("Wall")),
            "CTLp": lambda: self.ctl(of("Prover temp.")),
            "CPLp": lambda: self.cpl(of("Prover temp.")),
            "CCFp": lambda: prod(map(of, ("CTSp", "CPSp", "CTLp", "CPLp"))),
            "GSVp": lambda: of("Base volume") * of("CCFp"),
            "New meter factor": lambda: of("GSVp") / of("ISVm"),
        }
        return ways[header]()

    # Judging

    def first_wrong(self):
        for caption, ours in self.done.items():
            theirs = self.screen.printed[caption]
            if ours != (theirs if isinstance(ours, str) else figure(theirs)):
                return caption
        return None

    def slips_in_a_temperature_factor(self, right):
        yield from (("ctl-omitted", 1), ("ctl-inverted", 1 / right))
        degrees = self.of(*TEMPERATURES, "Meter temp.")
        if self.of("Obs. temp."):
            yield "sample-temperature-as-line", self.ctl(self.of("Obs. temp."))
        if isinstance(self.across(), str):
            page = self.page("VCF to")
            yield from (("commodity", self.read(page, degrees, column)) for column in page.columns)
        else:
            yield "commodity", self.ctl(degrees, is_the_other=True)

    def slips_at(self, caption):
        """Each slip that could be made at that line, and the figure that it would give."""
        self.row, _, header = caption.rpartition("/")
        of, right = self.of, self.done[caption]
        if self.row == "Total":
            yield from (("tank-omitted", right - row) for row in self.column_of(header))
        elif header in AT_BASE:
            yield "observed-as-base", of(*OBSERVED)
            yield "commodity", self.at_base(is_the_other=True)
            yield "sample-temperature-as-line", self.at_base(of(*TEMPERATURES, "Opening/Temp."))
        elif header in ("CTL", "VCF", "CTLm", "CTLp"):
            yield from self.slips_in_a_temperature_factor(right)
        elif header == "CCF":
            ctl, cpl, factor = of("CTL"), of("CPL"), of("Meter factor")
            yield from (("ctl-omitted", cpl * factor), ("ctl-inverted", cpl * factor / ctl))
            yield from (("meter-factor-omitted", ctl * cpl), ("meter-factor-inverted", ctl * cpl / factor))
        elif header in ("Gross std.", "Net") and not of("CCF"):
            volume, ctl = self.observed_volume(), of("CTL", "VCF")
            yield from (("ctl-omitted", volume), ("ctl-inverted", volume / ctl))
            yield "ctl-inverted", volume * half_up(1 / ctl, self.places)
        elif header == "S&W factor":
            yield from (("sw-omitted", 1), ("sw-as-fraction", 1 - of("S&W")), ("sw-as-fraction", 1 - of("S&W") / 10**4))
        elif header == "Shell factor":
            yield from (("shell-omitted", 1), ("sample-temperature-as-line", self.shell(of("Obs. temp."))))
        elif header == "Weight in air":
            yield "air-vacuo", of("Gross std.") * of(*AT_BASE) / 1000
        elif header == "New meter factor":
            yield "meter-factor-inverted", of("ISVm") / of("GSVp")
        elif header in (left_out := {"CPL": "cpl", "CTSp": "cts", "CPSp": "cps", "Free water": "free-water"}):
            yield f"{left_out[header]}-omitted", int(header != "Free water")

    def cause_at(self, caption):
        if caption == "Table column":
            return "asphalt-column"
        theirs = figure(self.screen.printed[caption])
        decimals = -theirs.as_tuple().exponent
        misses = [(abs(half_up(slipped, decimals) - theirs), cause) for cause, slipped in self.slips_at(caption)]
        miss, cause = min(misses, default=(theirs, ""))
        may_be_off = caption.rpartition("/")[2] in (*READ_FROM_A_TABLE, "CCF")  # by one in its last digit
        return cause if miss.scaleb(decimals) <= may_be_off else "typo"


def worked(screen):
    """Each result's figure, by its caption."""
    return {caption: str(value) for caption, value in Working(screen).done.items()}


def judged(screen):
    """The outcome, the caption of the first wrong figure, and the reason."""
    ours = Working(screen)
    wrong = ours.first_wrong()
    if wrong is None:
        return "agrees", "", ""
    for reason, way in (("table-cell", {"nearest": True}), ("factor-places", {"places": 9 - ours.places})):
        with suppress(OffThePageError):
            if Working(screen, **way).first_wrong() is None:
                return "convention", "", reason
    is_metered = "Meter no." in screen.printed
    for reason, fact in (("compensated", "Temp. compensated"), ("composite", "Composite factor")):
        if is_metered and fact not in screen.printed and Working(screen, facts=[fact]).first_wrong() is None:
            return "query", "", reason
    return "differs", wrong, ours.cause_at(wrong)
