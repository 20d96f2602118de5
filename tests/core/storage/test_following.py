"""Entries that follow a tank's or a meter's name, as the name is typed letter by letter."""

from decimal import Decimal

import pytest

from vcfcore.quantities.capacity import Tank
from vcfcore.storage.belongings import remember_ticket
from vcfcore.storage.following import Follower
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import Records


@pytest.fixture
def logbook(tmp_path):
    logbook = Logbook(tmp_path / "logbook.sqlite")
    table = ((Decimal(0), Decimal(10)), (Decimal(0), Decimal(1000)), "ft", "bbl")
    logbook.keep("tank", "44", Tank("44", *table, False, None, None, (("shell", "304"),)).to_json())
    return logbook


def typed(logbook, calculation, texts, **names):
    follower = Follower(calculation)
    follower.start(texts, ())
    for field, name in names.items():
        for length in range(1, len(name) + 1):
            texts = texts | {field: name[:length]}
            follower.note_typed(field, texts)
            for entries in follower.changes(texts, Records(logbook)).values():
                texts = {entry: text for entry, text in (texts | entries).items() if text}
    return texts


def test_a_saved_tank_brings_its_table_and_shell(logbook):
    assert typed(logbook, "tank-ticket", {}, equipment="44").items() >= {("tank", "44"), ("shell", "304")}


def test_a_name_that_only_passes_through_a_saved_one_leaves_what_was_typed(logbook):
    texts = typed(logbook, "tank-ticket", {"shell": "mild-steel"}, equipment="4471")
    assert (texts["shell"], texts.get("tank")) == ("mild-steel", None)


def test_naming_the_tank_leaves_the_shell_of_the_strapping_table_that_was_chosen(logbook):
    texts = typed(logbook, "tank-ticket", {}, tank="44", equipment="East 1", site="Larkspur")
    assert (texts["tank"], texts["shell"]) == ("44", "304")


def test_a_meters_figures_are_remembered_whatever_the_decimal_mark_but_not_its_answers(logbook):
    last = {"equipment": "Arm 2", "meter_factor": "1,0012", "closing": "7,5 m3", "compensated": "yes", "decimal": ","}
    remember_ticket(logbook, "meter-ticket", last)
    assert typed(logbook, "meter-ticket", {}, equipment="ARM 2") == {
        "equipment": "ARM 2",
        "meter_factor": "1.0012",
        "opening": "7.5 m3",
    }
