"""Strikes out the meanings that other figures of the same ticket rule out. The labels alone decide this.

It keeps the arithmetic from choosing between figures, for it would drop the very one that is wrong.
"""

from collections.abc import Sequence

from vcfcore.reading.fields import AT_BASE, BOTH_TEMPERATURES, GAUGES, OBSERVED, field_of
from vcfcore.reading.layout import Use
from vcfcore.reading.proposing.candidates import SAMPLE_TEMPERATURES, Candidate


def _yields_to(rival: Candidate, sure: Candidate, target: str) -> bool:
    """Whether the figure that lost a field needs no more accounting for."""
    is_in_a_title = rival.seen.figure.is_shared and not sure.seen.figure.is_shared
    is_an_uncorrected_gauge = target in GAUGES and rival.is_clear
    return sure.is_chosen or is_in_a_title or is_an_uncorrected_gauge


def let_the_sure_claim(candidates: Sequence[Candidate]) -> None:
    """A figure that can be only one thing takes that from any whose label says it less plainly."""
    for sure in sorted((each for each in candidates if each.named), key=lambda each: each.rank, reverse=True):
        target = sure.named[0].use.field if sure.named else ""
        if not sure.is_chosen and (not sure.must_be(target) or target == AT_BASE):  # a density may be given twice
            continue
        is_bare = sure.seen.label.ideas <= {"volume"} and not sure.is_chosen
        if is_bare and target == "volume":  # "Gallons" or "Quantity" may repeat the net
            continue
        taken = (target, BOTH_TEMPERATURES) if target == field_of(BOTH_TEMPERATURES) else (target,)
        for rival in candidates:
            if rival is not sure and rival.may_be(*taken) and (rival.rank < sure.rank or not rival.must_be(*taken)):
                rival.strike(*taken)
                rival.gives_way |= _yields_to(rival, sure, target)


def settle_the_source(candidates: Sequence[Candidate]) -> None:
    """A meter ticket is worked from what was measured first: the readings, the pulses, the volume, the weight."""

    def has(target: str) -> bool:
        return any(each.must_be(target) for each in candidates)

    has_readings = has("opening") and has("closing")
    has_pulses = has("pulses") and has("k_factor") and not has_readings
    has_a_volume = any(each.may_be("volume") and each.is_clear and not each.is_someone_elses for each in candidates)
    for each in candidates:
        if has_readings or has_pulses:
            each.strike("volume")
        if has_readings or has_pulses or has_a_volume:
            each.strike("weight")
        are_pulses_idle = has_readings or not has("pulses") or (has_a_volume and not has_pulses)
        if are_pulses_idle and each.may_be("pulses", "k_factor"):
            each.strike("pulses", "k_factor")
            each.gives_way = True


def settle_the_sample(candidates: Sequence[Candidate], is_temperature_given: bool) -> None:
    """An observed gravity needs its sample's temperature, and that temperature makes a bare gravity an observed one."""
    may_be_observed = any(each.may_be(OBSERVED, "density") for each in candidates)
    has_a_sample = is_temperature_given or any(each.may_be(*SAMPLE_TEMPERATURES) for each in candidates)
    is_sure = is_temperature_given or any(each.must_be(OBSERVED, *SAMPLE_TEMPERATURES) for each in candidates)
    has_one_at_base = any(each.must_be(AT_BASE) for each in candidates)
    for each in candidates:
        if not may_be_observed and each.may_be(*SAMPLE_TEMPERATURES):
            each.strike(*SAMPLE_TEMPERATURES)
            each.gives_way = not each.entries
        elif may_be_observed and has_a_sample and is_sure:
            if each.may_be(AT_BASE) and each.may_be(OBSERVED) and not has_one_at_base:
                each.for_the_user.append(Use(AT_BASE))
            each.strike(AT_BASE)
        elif not has_a_sample and has_one_at_base and each.must_be(OBSERVED):
            each.strike(OBSERVED)
            each.gives_way = True
        elif may_be_observed and not has_a_sample and not has_one_at_base and each.must_be("temperature"):
            # A fuel rack takes its sample at the line's temperature. A run ticket does not, so there it is a guess.
            each.offer([option.use._replace(field=BOTH_TEMPERATURES) for option in each.named], is_guess=is_sure)
