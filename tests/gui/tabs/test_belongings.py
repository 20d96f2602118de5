"""What the example, a tank, a meter and an issuer leave behind for the next ticket, and what they take with them."""

import pytest

from helpers import METER
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.titles import TICKET_TITLES

OBSERVED = {"density_basis": "observed", **METER}
RUN = {"commodity": "crude", "gauges": "two", "tank_input": "per-inch", "equipment": "4471", "volume_per_inch": "1.67"}
RUN |= {"density": "41.2", "gauge": "14 ft", "temperature": "69", "closing_gauge": "5 ft", "closing_temperature": "67"}


def entries(page, *names):
    return [page.texts().get(name, "") for name in names]


@pytest.mark.parametrize("name", CALCULATIONS)
def test_typing_over_the_example_leaves_no_stated_figure(user, name):
    page = user.tab(name)
    edited = next(each for each in ("temperature", "density", "vessel") if each in page.texts())
    page.form.focus_on(edited)
    user.press("61")
    assert [each for each in page.texts() if each.startswith("stated_")] == []
    assert page.form.editors[edited].box.text() == "61" and page.form.editors[edited].box.hasFocus()
    assert "Differs" not in user.result(page) and "worked example" not in user.result(page)


@pytest.mark.parametrize("name", TICKET_TITLES)
def test_none_of_the_examples_figures_or_method_goes_into_the_users_ticket(user, name):
    page = user.tab(name)
    page.form.focus_on("ticket")
    user.press("0042")
    fields = page.calculation.fields
    left = {
        each: text for each, text in page.texts().items() if text != fields[each].blank and not fields[each].implied
    }
    assert left == {"ticket": "0042"} and "gal" not in page.form.selected_units().values()


def test_a_run_typed_over_the_example_stays(user):
    page = user.tab("proving")
    page.runs.table.setFocus()
    page.runs.table.setCurrentCell(0, 0)
    user.press("61", "<Return>")
    assert page.runs.texts() == {"run1_prover_temperature": "61 F"} and "k_factor" not in page.texts()


def test_the_volume_per_inch_and_the_last_closing_gauge_follow_the_tank(user):
    page = user.type_ticket("tank-ticket", **RUN)
    user.menu("Save and next")
    assert entries(page, "volume_per_inch", "gauge") == ["1.67 bbl", "5 ft"]
    user.fill(page, equipment="4472")
    assert entries(page, "volume_per_inch", "gauge") == ["", ""] and "another tank" in user.toast
    user.fill(page, **RUN | {"equipment": "4472", "volume_per_inch": "2.75", "closing_gauge": "2 ft"})
    user.menu("Save and next")
    user.window.close()
    user.start()
    page = user.window.page
    user.fill(page, equipment="4471")
    assert entries(page, "volume_per_inch", "gauge") == ["1.67 bbl", "5 ft"]
    assert user.suggestions(page, "equipment") == ["4471", "4472"]


def test_the_meter_factor_stays_for_the_same_meter_and_only_for_that(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, site="Osprey", equipment="LACT 1")
    user.menu("Save and next")
    assert entries(page, "meter_factor", "opening") == ["1.0012", "131250.40 bbl"]
    user.fill(page, site="Juniper")
    assert entries(page, "meter_factor", "opening") == ["", ""]
    user.fill(page, site="osprey")
    assert entries(page, "meter_factor", "opening") == ["1.0012", "131250.40 bbl"]


def test_what_was_typed_for_this_ticket_stays_when_its_meter_is_named(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, equipment="LACT 1")
    user.menu("Save and next")
    user.fill(page, meter_factor="0.9987", opening="10", equipment="LACT 12")
    assert entries(page, "meter_factor", "opening") == ["0.9987", "10 bbl"]


def test_the_edition_follows_the_issuer(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, issuer="Prairie", edition="1980")
    user.menu("Save and next")
    user.fill(page, issuer="North")
    assert entries(page, "edition") == ["2019"]
    user.fill(page, issuer="Prairie")
    assert entries(page, "edition") == ["1980"] and "1980 tables" in page.form.head.setup.text()


def test_a_message_goes_with_its_subject(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, ticket="7")
    for leave in (lambda: user.fill(page, sw="0.4"), page.clear, lambda: user.tab("asphalt")):
        user.fill(page, **OBSERVED)
        user.click(page, "Save")
        assert "aved in the logbook" in user.toast
        leave()
        assert user.toast == ""


def test_figures_get_thousands_marks_when_left_and_names_never(user):
    page = user.type_ticket("meter-ticket")
    for name in ("equipment", "opening", "ticket"):
        page.form.focus_on(name)
        user.press("80012", "<Tab>")
    assert [page.form.editors[name].box.text() for name in ("equipment", "opening", "ticket")] == [
        "80012",
        "80,012",
        "80012",
    ]
    page.form.focus_on("opening")
    user.press("<End>", "<Backspace>")
    assert entries(page, "opening") == ["8001 bbl"]
