"""What a ticket prints besides its figures: names, numbers, dates and seals. None of it enters the working."""

from datetime import date, datetime, timedelta

from vcfcore.quantities.dates import day_in_words
from vcfcore.training.made_up.dice import Dice
from vcfcore.training.templates import NAMES, TEMPLATES

_FIRST_DAY = date(2026, 1, 1)
_DAYS_IN_A_YEAR = 365


def _day_as_printed(dice: Dice, day: date) -> str:
    return day_in_words(day) if dice.is_metric else f"{day:%m/%d/%Y}"


def _days_and_times(dice: Dice) -> dict[str, str]:
    day = _FIRST_DAY + timedelta(days=dice.index(_DAYS_IN_A_YEAR))
    start = datetime(day.year, day.month, day.day, dice.whole(5, 19), dice.index(60))
    end = start + timedelta(minutes=dice.whole(25, 95))
    return {
        "day": _day_as_printed(dice, day),
        "earlier_day": _day_as_printed(dice, day - timedelta(days=dice.whole(3, 15))),
        "start_time": f"{start:%H:%M}",
        "end_time": f"{end:%H:%M}",
    }


def _numbers(dice: Dice) -> dict[str, str]:
    seal = dice.whole(100_000, 899_999)
    return {
        "number": f"{dice.whole(10_000, 999_999):06}",
        "seal_off": str(seal),
        "seal_on": str(seal + dice.whole(1, 60)),
        "order_number": f"{dice.one_of('CKPT')}-{dice.whole(20_000, 79_999)}",
        "lease_number": str(dice.whole(11_000, 68_000)),
        "meter_number": f"{dice.one_of('LMR')}-{dice.whole(101, 389)}",
        "tank_number": str(dice.whole(101, 4999)),
        "truck_number": f"{dice.whole(20, 480)} / {dice.whole(500, 990)}",
        "badge": f"Badge {dice.whole(110, 980)}",
        "voyage_number": f"{dice.whole(3, 48)}/{_FIRST_DAY:%y}",
        "bay": str(dice.whole(1, 8)),
    }


def clutter_for(dice: Dice, template: str) -> dict[str, str]:
    """It also chooses the issuer and the style of the form."""
    form = TEMPLATES[template]
    names = {kind: dice.one_of(options) for kind, options in NAMES.items()}
    heading = {"issuer_name": dice.one_of(form["issuers"]), "style": dice.one_of(form["styles"])}
    return heading | names | _days_and_times(dice) | _numbers(dice)
