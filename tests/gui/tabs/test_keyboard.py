"""A stack of tickets by keyboard. The figures are the published meter ticket's, or worked by `by_hand`."""

import pytest
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from helpers import METER, pdf_pages
from vcfdesk.desk import Handover
from vcfdesk.dialogs.convert import ConvertDialog
from vcfdesk.dialogs.tables import TablesDialog
from vcfdesk.dialogs.tanks import TanksDialog

OBSERVED = {"density_basis": "observed", **METER}
RUN = {"commodity": "crude", "density_basis": "observed", "gauges": "two", "tank_input": "per-inch"}
RUN |= {"site": "Larkspur", "volume_per_inch": "1.67", "density": "41.7", "density_temperature": "66", "sw": "0.3"}
RUN |= {"gauge": "14-4-0", "temperature": "69", "closing_gauge": "5-2-2", "closing_temperature": "67"}
RUN |= {"gauge_fraction": "4", "stated_transferred_nsv": "181.37"}
USUAL = {"meter-ticket": OBSERVED | {"stated_nsv": "6188.04"}, "tank-ticket": RUN}


def enter_each(user, *figures):
    for figure in figures:
        user.press(figure, "<Return>")


def test_a_meter_ticket_costs_its_figures_one_enter_each_and_one_key_to_save(user, tmp_path):
    page = user.type_ticket(
        "meter-ticket",
        **USUAL["meter-ticket"] | {"opening": "118749.60", "closing": "125000.00"},
        ticket="1",
        site="Osprey",
    )
    user.press("<Ctrl+Return>")
    assert page.form.texts()["opening"] == "125000.00 bbl"
    enter_each(user, "2", "32.5", "75", "0.35", "", "131250.40", "", "78", "100", "6209.77")
    user.press("<Return>")
    first, second = reversed(user.window.desk.logbook.entries())
    assert (first.verdict, second.verdict, second.particulars.site) == ("agrees", "differs", "Osprey")
    assert user.window.focusWidget().accessibleName() == "Ticket number"
    user.click(page, "Today: 2 saved, 1 differs")
    logbook = user.window.page
    assert logbook.tiles.total.text() == "+21.73 bbl"
    logbook.grid.selectAll()
    user.will_choose(tmp_path / "all.pdf")
    user.menu("Sheets as PDF")
    cover, *sheets = pdf_pages(tmp_path / "all.pdf")
    assert "+21.73 bbl" in cover and ["AGREES" in sheet for sheet in sheets] == [True, False]


def test_a_run_ticket_of_nine_figures_takes_ten_other_keys(user):
    page = user.type_ticket("tank-ticket", **RUN, ticket="1")
    first = page.form.texts()
    user.press("<Ctrl+Return>")
    enter_each(user, "2", "41.7", "66", "0.3", "14-4-0", "69", "5-2-2", "67", "181.37")
    assert page.form.texts() == first | {"ticket": "2"}
    user.press("<Return>")
    assert len(user.window.desk.logbook.entries()) == 2


def test_enter_never_stops_on_a_choice(user):
    page = user.type_ticket("meter-ticket", commodity="crude")
    page.take_focus()
    enter_each(user, "7", "", "", "", "", "35", "", "0", "1000", "1", "80", "", "", "0.9905")
    assert (page.form.lines["ctl"].difference.text(), page.form.lines["nsv"].recalculated.text()) == ("✓", "990.50")


@pytest.mark.parametrize("name", USUAL)
def test_the_usual_ticket_has_nothing_to_scroll_and_nothing_moves_while_typing(user, name):
    page = user.type_ticket(name, **USUAL[name])
    page.load(Handover(page.state()))  # which folds the details away
    user.qtbot.wait(20)

    def places():
        user.qtbot.wait(5)
        return [
            (each, each.mapTo(page, each.rect().center()))
            for each in page.findChildren(QWidget)
            if each.objectName() in page.form.editors and each.isVisible()
        ]

    areas = [each for each in page.findChildren(QAbstractScrollArea) if each.isVisible()]
    assert [
        each for each in areas if each.verticalScrollBar().isVisible() or each.horizontalScrollBar().isVisible()
    ] == []
    assert page.plot.isVisible() and user.window.height() == 730
    before = places()
    for text in ("", "9999", "x", "78"):
        user.fill(page, temperature=text)
        assert places() == before


def test_clear_keeps_the_choices_and_undo_brings_the_figures_back(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, site="Osprey", edition="1980")
    typed = page.form.texts()
    user.menu("Clear")
    left = page.form.texts()
    assert (left["commodity"], left["edition"], left["site"], "closing" in left) == ("crude", "1980", "Osprey", False)
    user.press("<Ctrl+Z>")
    assert page.form.texts() == typed


def test_opening_a_logbook_entry_loses_nothing(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, ticket="1")
    user.menu("Save in the logbook")
    user.fill(page, ticket="2", temperature="91")
    user.click(user.tab("logbook"), "Open")
    assert page.form.texts()["ticket"] == "1"
    user.menu("Bring back")
    assert page.form.texts()["temperature"] == "91 F"


def test_ctrl_u_opens_convert_and_wipes_nothing(user):
    page = user.type_ticket("meter-ticket", **OBSERVED)
    page.form.focus_on("closing")
    user.press("<Ctrl+U>")
    assert user.showing(ConvertDialog) and page.form.texts()["closing"] == METER["closing"]


def test_a_tank_that_was_not_saved_comes_back(user):
    dialog = user.menu("Tanks", TanksDialog)
    user.fill(dialog, name="T-9")
    user.enter(dialog.text, "ft\tbbl\n0\t0\n10\t1000")
    dialog.close()
    dialog = user.menu("Tanks", TanksDialog)
    assert dialog.form.texts()["name"] == "T-9" and "1000" in dialog.text.toPlainText()


def test_convert_and_make_a_table_keep_their_own_entries(user):
    user.fill(user.menu("Convert", ConvertDialog), commodity="lubes")
    user.showing(ConvertDialog).close()
    user.fill(user.menu("Make a table", TablesDialog), commodity="products")
    assert user.menu("Convert", ConvertDialog).form.texts()["commodity"] == "lubes"


@pytest.mark.parametrize("name", ["commodity", "meter_input", "ticket"])
def test_the_focus_can_be_seen(user, name):
    page = user.tab("meter-ticket")
    box = page.form.editors[name].box
    page.next_button.setFocus()
    without = box.grab().toImage()
    box.setFocus()
    assert box.grab().toImage() != without
