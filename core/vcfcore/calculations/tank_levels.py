"""From a gauge to its volume: by the capacity table with its trim and list, by a volume per inch, or as a wedge."""

from decimal import Decimal
from typing import NamedTuple

from vcfcore.calculations.tank_readings import (
    AS_USED,
    GAUGE_PLACES,
    TRIM_AS_USED,
    TYPED_CORRECTIONS,
    Looked,
    Shown,
    level_in,
    refusal_of,
    tilt_in,
)
from vcfcore.calculations.tank_wedge import as_a_wedge
from vcfcore.errors import quoted
from vcfcore.quantities.attitude import LIST, TRIM, Form, Tilt, TiltTable
from vcfcore.quantities.capacity import Tank
from vcfcore.quantities.figures import brief, places_of, rounded
from vcfcore.quantities.limits import Limits
from vcfcore.quantities.units import Quantity, resized
from vcfcore.worksheets.entries import Entries
from vcfcore.worksheets.worksheet import Steps

# Nine places drop the last-digit error of dividing by a unit's size, which could put a gauge off the table's end.
_LEVEL_PLACES = 9
_BOTH_AT_ONCE = (
    "The corrections for trim and for list are added. Most ships' tables were not made for both at once, so the "
    "volume is less sure."
)


class _Correction(NamedTuple):
    line: str
    amount: Decimal
    source: str


def _plus(number: Decimal) -> str:
    return f"{'−' if number < 0 else '+'} {brief(abs(number), 6)}"


class _Gauging:
    """One level in one tank. The oil's and the water's are corrected alike."""

    def __init__(self, entries: Entries, steps: Steps, name: str, is_against_the_oil: bool) -> None:
        """Water that is dipped under an ullage runs against the oil's gauge, and so does a typed correction to it."""
        self._entries, self._steps, self._name = entries, steps, name
        self._typed = level_in(entries, name)
        self._sign_of_typed = -1 if is_against_the_oil else 1
        self._is_corrected = name == "gauge" or bool(self._typed.number)  # no water is no water at any trim
        self._notices: list[str] = []
        self._shown: list[Shown] = []

    def _as_used(self, tilt: Tilt, amount: Decimal) -> Decimal:
        return self._steps.as_used(amount, AS_USED[tilt])

    def _typed_correction(self, name: str, unit: str) -> list[_Correction]:
        if name not in self._entries or not self._is_corrected:
            return []
        amount = resized(*self._entries.quantity(name), unit)
        sign = self._sign_of_typed if name == "gauge_correction" else 1
        return [_Correction("", self._as_used(TRIM, sign * amount), "as typed")]

    def _refuse_a_tilt_with_no_table(self, tilt: Tilt, whose: str) -> None:
        amount = tilt_in(self._entries, tilt)
        if amount and amount.number and self._entries.texts.keys().isdisjoint(TYPED_CORRECTIONS):
            remedy = "Type the gauge or volume correction from the ship's book, or 0 if none is made."
            raise refusal_of(self._entries, tilt, f"cannot be corrected for: {whose} has no table for it. {remedy}")

    def _place_in(self, tank: Tank, tilt: Tilt, table: TiltTable) -> Decimal:
        """The trim or list on the table's own scale."""
        amount, reach = tilt_in(self._entries, tilt), table.range_in_words(tilt)
        if amount is None and not table.reaches(Decimal(0)):
            raise self._entries.missing(tilt.name, f"The table of {quoted(tank.name)} runs {reach}.")
        if amount is None:
            self._notices.append(f"No {tilt.name} is given, so the table is read as for {tilt.level}.")
            self._steps.lacks_a_trim |= tilt is TRIM
            return Decimal(0)
        place = rounded(resized(*amount, table.unit), _LEVEL_PLACES) if amount.number else Decimal(0)
        if not table.reaches(place):
            complaint = f"is beyond the table of {quoted(tank.name)}, which runs {reach}. Check it and its direction."
            raise refusal_of(self._entries, tilt, complaint)
        return place

    def _tabled(self, tank: Tank, level: Decimal, forms: tuple[Form, ...]) -> list[_Correction]:
        """The corrections of the tank's tables of those forms. A table of volumes gives its change from the usual."""
        found = []
        for tilt, table in tank.tilt_tables.items():
            if table.form not in forms or not self._is_corrected:
                continue
            place = self._place_in(tank, tilt, table)
            is_idle = not place and table.form is not Form.VOLUMES
            cell = Decimal(0) if is_idle else table.cell_at(level, place)
            if cell is None:
                ends = f"{table.levels[0]:f} to {table.levels[-1]:f} {tank.level_unit}"
                complaint = f"is beyond the {tilt.name} table of {quoted(tank.name)}, {ends}. Check the gauge."
                raise self._entries.error(self._name, complaint)
            if table.form is Form.VOLUMES:
                cell -= self._table_volume(tank, level)
            source = f"for {tilt.in_words(Quantity(place, table.unit))}"
            found.append(_Correction(f"{tilt.name}_correction", self._as_used(tilt, cell), source))
        return found

    @staticmethod
    def _table_volume(tank: Tank, level: Decimal) -> Decimal:
        rows = tank.rows_around(level)
        assert rows
        return tank.volume_at(level, rows)

    def _corrected_gauge(self, corrections: list[_Correction], unit: str) -> Decimal:
        """In that unit. The corrections are in it too, and run the way that the gauge does."""
        typed, level = self._typed, resized(*self._typed, unit)
        if not corrections:
            return rounded(level, _LEVEL_PLACES)
        own = [each._replace(amount=resized(each.amount, unit, typed.unit)) for each in corrections]
        corrected = typed.number + sum(each.amount for each in own)
        if self._entries.texts.get("gauge_rounding") == "as-read":
            corrected = rounded(corrected, places_of(typed.number))
        if self._name == "gauge":
            corrected = self._steps.as_used(corrected, "corrected_gauge")
        source = " ".join([f"{typed.number:f}", *(f"{_plus(each.amount)} {each.source}" for each in own)])
        self._shown.append(Shown("corrected_gauge", Quantity(corrected, typed.unit), source, GAUGE_PLACES[typed.unit]))
        return rounded(resized(corrected, typed.unit, unit), _LEVEL_PLACES)

    def _corrected_volume(self, looked: Looked, corrections: list[_Correction]) -> Looked:
        volume, unit = looked.volume
        terms = []
        for line, amount, source in corrections:
            if line:
                amount = self._steps.as_used(amount, line) if self._name == "gauge" else amount
                self._shown.append(Shown(line, Quantity(amount, unit), f"From the table, {source}"))
            volume += amount
            terms += [f"{_plus(amount)} {source}"] if amount else []
        if volume < 0:
            remedy = "Check the corrections' signs. A little liquid at the aft bulkhead is a wedge."
            raise self._entries.error(self._name, f"gives less than no volume once it is corrected. {remedy}")
        source = f"{brief(looked.volume.number, 6)} ({looked.source}) {' '.join(terms)}" if terms else looked.source
        notices = (*looked.notices, *self._notices)
        return Looked(Quantity(volume, unit), source, looked.innage, notices=notices, shown=tuple(self._shown))

    def _beyond_the_table(self, tank: Tank, is_reversed: bool) -> Exception:
        height, ends = tank.reference_height, [tank.levels[0], tank.levels[-1]]
        ends = [height - end for end in ends] if is_reversed and height is not None else ends
        limits = Limits(float(min(ends)), float(max(ends)), tank.level_unit, "")
        corrected = f"is {brief(self._shown[0].figure.number, 4)} once corrected, which " if self._shown else ""
        return self._entries.error(
            self._name,
            f"{corrected}is beyond the table of {quoted(tank.name)}, {limits.described(self._typed.unit)}. "
            "Check the gauge and the tank.",
        )

    def _note_what_is_corrected(self, tank: Tank) -> None:
        tilted = [tilt for tilt in (TRIM, LIST) if (amount := tilt_in(self._entries, tilt)) and amount.number]
        for tilt in tilted:
            if tilt not in tank.tilt_tables:
                self._refuse_a_tilt_with_no_table(tilt, quoted(tank.name))
        tabled = [tilt for tilt in tilted if tilt in tank.tilt_tables]
        if len(tabled) > 1:
            self._notices.append(_BOTH_AT_ONCE)
        if tabled and any(self._entries.quantity(name).number for name in TYPED_CORRECTIONS if name in self._entries):
            self._notices.append(
                f"The typed correction is added to the table's for {tabled[0].name}. Clear it if that is the same one."
            )

    def in_the_table(self, tank: Tank, as_ullage: bool) -> Looked:
        height, unit, is_reversed = tank.reference_height, tank.level_unit, as_ullage != tank.ullage
        if is_reversed and height is None:
            kind = "an ullage" if tank.ullage else "an innage"
            raise self._entries.error(
                self._name, f"cannot be found in {kind} table without the tank's reference height. Add it to the tank."
            )

        def as_tabled(level: Decimal) -> Decimal:
            return height - level if is_reversed and height is not None else level

        self._note_what_is_corrected(tank)
        as_read = as_tabled(self._corrected_gauge([], unit))
        tabled = self._tabled(tank, as_read, (Form.GAUGE_CORRECTIONS,))
        tabled = [each._replace(amount=-each.amount) for each in tabled] if is_reversed else tabled
        level = as_tabled(self._corrected_gauge([*tabled, *self._typed_correction("gauge_correction", unit)], unit))
        rows = tank.rows_around(level)
        if rows is None:
            raise self._beyond_the_table(tank, is_reversed)
        between = " and ".join(f"{brief(tank.levels[row], 4)} ({tank.volumes[row]:f})" for row in rows)
        source = f"{brief(level, 4)} {unit} {'ullage' if tank.ullage else 'innage'}, between {between}"
        volume, caution = Quantity(tank.volume_at(level, rows), tank.volume_unit), tank.caution_at(rows)
        looked = Looked(volume, source, tank.innage_at(level), notices=(caution,) if caution else ())
        corrections = self._tabled(tank, level, (Form.VOLUMES, Form.VOLUME_CORRECTIONS))
        return self._corrected_volume(looked, corrections + self._typed_correction("volume_correction", volume.unit))

    def by_the_inch(self) -> Looked:
        for tilt in (TRIM, LIST):
            self._refuse_a_tilt_with_no_table(tilt, "a volume per inch")
        inches = self._corrected_gauge(self._typed_correction("gauge_correction", "in"), "in")
        per_inch = self._entries.amount("volume_per_inch")
        looked = Looked(Quantity(inches * per_inch.number, per_inch.unit), f"{brief(inches)} in × {per_inch}")
        return self._corrected_volume(looked, self._typed_correction("volume_correction", per_inch.unit))

    def corrected_alone(self) -> tuple[Shown, ...]:
        """With no table, only a typed correction can be followed."""
        self._corrected_gauge(self._typed_correction("gauge_correction", self._typed.unit), self._typed.unit)
        return tuple(self._shown)


def oil_is_ullaged(entries: Entries, tank: Tank | None) -> bool:
    if entries.texts.get("wedge") == "yes":  # which is dipped, whatever the table
        return entries.texts.get("gauge_type") == "ullage"
    return entries.texts.get("gauge_type", "ullage" if tank and tank.ullage else "innage") == "ullage"


def gauged(entries: Entries, steps: Steps, name: str, tank: Tank | None) -> Looked | None:
    """The volume at `gauge` or `water_gauge`, or None where nothing turns one into the other."""
    by_ullage = oil_is_ullaged(entries, tank)
    as_ullage = by_ullage if name == "gauge" else entries.texts.get("water_gauge_type") == "ullage"
    if entries.texts.get("wedge") == "yes":
        return as_a_wedge(entries, name, tank, as_ullage)
    if "volume_per_inch" not in entries:
        return _Gauging(entries, steps, name, as_ullage != by_ullage).in_the_table(tank, as_ullage) if tank else None
    if tank:
        raise entries.error("volume_per_inch", "is given as well as a saved tank. Give one of the two.")
    if as_ullage:
        chosen = "gauge_type" if name == "gauge" else "water_gauge_type"
        raise entries.error(chosen, "cannot be used with a volume per inch. Type the depth of liquid.")
    return _Gauging(entries, steps, name, False).by_the_inch()


def corrected_without_a_table(entries: Entries, steps: Steps) -> tuple[Shown, ...]:
    return _Gauging(entries, steps, "gauge", False).corrected_alone()


def volume_or_gauge(entries: Entries, steps: Steps, volume: str, gauge: str, tank: Tank | None) -> Looked:
    """A ticket that prints a gauge and its volume is worked from the volume."""
    source = entries.texts.get("tank_input")
    is_gauged = gauge in entries or tank is not None or "volume_per_inch" in entries or source in ("gauge", "per-inch")
    if volume in entries or not is_gauged or (source == "both" and gauge not in entries):
        return _as_typed(entries, steps, volume, tank)
    if looked := gauged(entries, steps, gauge, tank):
        return looked
    if source in ("per-inch", "both"):
        raise entries.missing("volume_per_inch" if source == "per-inch" else volume, "The gauge alone gives no volume.")
    raise entries.missing("tank", "A gauge needs a tank saved under Tools > Tanks, or a volume per inch.")


def _as_typed(entries: Entries, steps: Steps, name: str, tank: Tank | None) -> Looked:
    """Beside a gauge, the volume is the one that the report arrived at. Alone, it is still to be corrected."""
    typed = entries.amount(name)
    innage = tank.innage_holding(resized(*typed, tank.volume_unit)) if tank else None
    if name != "tov" or "volume_correction" not in entries or "gauge" in entries:
        return Looked(typed, "As typed", innage, True)
    correction = steps.as_used(resized(*entries.quantity("volume_correction"), typed.unit), TRIM_AS_USED)
    if typed.number + correction < 0:
        raise entries.error("volume_correction", f"takes away more than the {typed} in the tank. Check its sign.")
    source = f"{typed.number:f} {_plus(correction)}, both as typed"
    return Looked(Quantity(typed.number + correction, typed.unit), source, innage)
