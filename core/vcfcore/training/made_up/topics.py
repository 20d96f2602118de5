"""The topics of practice: each one's kind of ticket, its form, and what can go wrong on it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from vcfcore.explaining.outcomes import Outcome
from vcfcore.training.made_up import kinds
from vcfcore.training.made_up.clutter import clutter_for
from vcfcore.training.made_up.dice import Dice
from vcfcore.training.problem import Problem
from vcfcore.training.tables.book import is_as_the_tables_give


class Topic(NamedTuple):
    """`slips` are only those whose cause a trainee can find out from the ticket and the tables beside it."""

    title: str
    template: str
    entries: Callable[[Dice], Problem]
    slips: tuple[str, ...] = ()
    has_other_methods: bool = False
    meter_facts: tuple[str, ...] = ()  # that its ticket may leave unsaid

    @property
    def outcomes(self) -> list[Outcome]:
        """Those that one of its tickets can be given."""
        outcomes = [Outcome.AGREES, Outcome.DIFFERS]
        if self.has_other_methods:
            outcomes.append(Outcome.CONVENTION)
        if self.meter_facts:
            outcomes.append(Outcome.QUERY)
        return outcomes


_OF_ANY_TICKET = ("ctl-omitted", "ctl-inverted", "typo")
_OF_AN_OIL = (*_OF_ANY_TICKET, "commodity")
_OF_A_SAMPLED_OIL = (*_OF_AN_OIL, "observed-as-base", "sample-temperature-as-line", "sw-omitted", "sw-as-fraction")
_OF_A_METER = ("meter-factor-omitted", "meter-factor-inverted", "cpl-omitted")
_OF_A_SHORE_TANK = ("free-water-omitted", "shell-omitted")
_OF_A_PROVING = (*_OF_ANY_TICKET, "cts-omitted", "cps-omitted", "meter-factor-inverted")
_BOTH_FACTS = ("compensated", "composite")

# The keys are stored in trainees' records, so none may be renamed. Tests' codes rest on their order.
TOPICS = {
    "Run ticket": Topic("Run ticket", "run", kinds.run_ticket, _OF_A_SAMPLED_OIL, True),
    "Meter ticket": Topic(
        "LACT meter ticket", "lact", kinds.lact_ticket, (*_OF_A_SAMPLED_OIL, *_OF_A_METER), True, _BOTH_FACTS
    ),
    "Bill of lading": Topic("Rack bill of lading", "rack", kinds.bill_of_lading, _OF_AN_OIL, True, ("compensated",)),
    "Bunker note": Topic("Bunker note", "bunker", kinds.bunker_note, (*_OF_AN_OIL, "air-vacuo"), True),
    "Ullage report": Topic("Ullage report", "ullage", kinds.ullage_report, (*_OF_AN_OIL, "tank-omitted"), True),
    "Tank ticket": Topic(
        "Shore tank ticket", "shore-tank", kinds.tank_gauge_report, (*_OF_A_SAMPLED_OIL, *_OF_A_SHORE_TANK), True
    ),
    "Proving": Topic("Proving report", "proving", kinds.proving_report, _OF_A_PROVING),
    "Asphalt": Topic("Asphalt ticket", "truck", kinds.asphalt_ticket, (*_OF_ANY_TICKET, "asphalt-column")),
    "Aromatics": Topic("Aromatics ticket", "truck", kinds.aromatics_ticket, (*_OF_ANY_TICKET, "commodity")),
    "LPG": Topic("LPG meter ticket", "lpg", kinds.lpg_ticket, (*_OF_ANY_TICKET, *_OF_A_METER), False, _BOTH_FACTS),
    "VCF of an oil": Topic("VCF of an oil", "transfer", kinds.vcf_of_an_oil),
    "Hydrometer": Topic("Hydrometer test", "laboratory", kinds.hydrometer_test),
    "Weight": Topic("Weight certificate", "truck", kinds.weight_certificate),
}
# Those that Find the fault and a test can have.
JUDGED_TOPICS = tuple(name for name, topic in TOPICS.items() if topic.slips)


def drawn_problem(dice: Dice, topic: str) -> Problem:
    """One for which the tables, read by hand, give just what the program does.

    They may give a last digit more or less. Such a ticket would teach a trainee to doubt a right reading.
    """
    kind = TOPICS[topic]
    drawn = kind.entries(dice)
    while not is_as_the_tables_give(drawn):
        drawn = kind.entries(dice)
    return replace(drawn, template=kind.template, clutter={**clutter_for(dice, kind.template), **drawn.clutter})


def practice_problem(topic: str, units: str, set_number: int, number: int) -> Problem:
    return drawn_problem(Dice(f"{topic}/{set_number}/{number}", units), topic)
