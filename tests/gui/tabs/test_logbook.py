"""The Logbook page, and saving into it.

Each meter ticket has the published ticket's inputs, so its right NSV is 6188.04 bbl. The sums are worked by hand.
"""

import csv
import sqlite3
import threading
from datetime import date

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QProgressDialog

from helpers import FIXTURES, METER, RACK, check_of, log, logbook_held, numbers_of, pdf_pages, use_the_logbook
from vcfcore.calculations.answers import Owner
from vcfcore.quantities.dates import day_in_words
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.records import save_answer

OBSERVED = {"density_basis": "observed"} | METER
NORTH = {"issuer": "North <i>Pipeline</i>", "price": "70"}
TICKET, OUTCOME, FOLLOW_UP = 1, 7, 9


@pytest.fixture
def page(user):
    log(
        check_of(**NORTH, site="LACT 1", ticket="8", date="2026-05-31", stated_nsv="6100"),
        check_of(**NORTH, site="LACT 1", ticket="9", date="2026-06-03", stated_nsv="6188.04"),
        check_of(**NORTH, site="LACT 2", ticket="10", date="2026-06-14", stated_nsv="6209.77"),
        check_of(**NORTH, site="LACT 1", ticket="11", date="2026-06-15", stated_nsv="6180.56"),
        check_of(issuer="Prairie", site="Olsen", price="70", ticket="12", date="2026-06-18", stated_nsv="6000"),
    )
    return user.tab("logbook")


def column(user, page, at):
    return [row[at] for row in user.rows(page.grid)]


def tiles(page):
    return [tile.figure.text() for tile in page.tiles.tiles.values()] + [page.tiles.total.text()]


def choose(page, *numbers):
    page.grid.choose(lambda entry: entry.particulars.ticket in numbers)


def test_the_month_of_the_last_check_with_its_counts_chart_and_rows(user, page):
    assert page.periods.title.text() == "June 2026"
    assert tiles(page) == ["4", "1", "3", "0", "0", "-$12,165.30"]  # (21.73 - 7.48 - 188.04) bbl at $70
    assert page.tiles.total_caption.text() == "Unsettled difference, -173.79 bbl"
    assert page.grid.cells.headers[4:7] == ("Ticket NSV, bbl", "Difference", "Value, $")
    assert user.rows(page.grid)[2] == [
        *("14 Jun", "10", NORTH["issuer"], "LACT 2", "6,209.77", "+21.73", "+1,521.10"),
        *("Differs", "S&W left out", "Open"),
    ]
    assert page.chart.plot.accessibleDescription().startswith("14 Jun 2026: +$1,521.10. 15 Jun 2026: -$523.60.")
    page.grid.sortByColumn(TICKET, Qt.SortOrder.AscendingOrder)
    assert column(user, page, TICKET) == ["9", "10", "11", "12"]


def test_tiles_issuer_site_search_and_dates_filter(user, page):
    page.tiles.tiles["Differ"].click()
    assert column(user, page, TICKET) == ["12", "11", "10"]
    user.enter(page.issuer, NORTH["issuer"])
    user.enter(page.site, "LACT 1")
    assert (column(user, page, TICKET), tiles(page)[-1]) == (["11"], "-$523.60")
    page.periods.back.click()
    assert (page.periods.title.text(), column(user, page, TICKET)) == ("May 2026", ["8"])
    user.menu("Clear")
    user.enter(page.search, "s&w")
    assert "No ticket fits" in page.notice.text() and page.notice.isVisible()
    user.click(page, "Look under all dates")
    assert column(user, page, TICKET) == ["10"]
    user.menu("Clear")
    dialog = user.menu("Other dates", opens=QDialog)
    for typed, said in (("soon", "“soon” is not a month"), ("31 May 2026 to 3 Jun 2026", "Read as 31 May")):
        user.enter(dialog.dates, typed)
        if typed == "soon":
            user.click(dialog, "Show")
        assert said in dialog.meaning.text()
    user.click(dialog, "Show")
    assert column(user, page, TICKET) == ["9", "8"]


def test_a_follow_up_has_a_dated_note_and_settling_takes_it_out_of_the_total(user, page):
    choose(page, "12")
    dialog = user.menu("Raised…", opens=QDialog)
    user.enter(dialog.day, "32 Jun")
    user.click(dialog, "Save")
    assert "“32 Jun” cannot be read" in dialog.remark.text()
    user.enter(dialog.day, "2026-06-19")
    user.enter(dialog.note, "By mail")
    user.click(dialog, "Save")
    assert (column(user, page, FOLLOW_UP)[0], tiles(page)[-1]) == ("Raised", "-$12,165.30")
    assert page.detail.label.text().startswith("Raised on 19 Jun 2026: By mail.")
    dialog = user.menu("Settled…", opens=QDialog)
    assert user.rows(dialog.history) == [["19 Jun 2026", "Raised", "By mail"]]
    user.click(dialog, "Save")
    assert tiles(page) == ["4", "1", "3", "0", "0", "+$997.50"]


def test_a_letter_has_one_issuers_tickets_as_text_and_as_pdf_and_marks_them_raised(user, page, tmp_path):
    page.grid.selectAll()
    dialog = user.menu("Query letter", opens=QDialog)
    user.enter(dialog.remark, "<u>Contract 7</u>")
    user.click(dialog, "Copy the text")
    user.will_choose(tmp_path / "letter.pdf")
    user.click(dialog, "Save as PDF")
    for letter in (QGuiApplication.clipboard().text(), *pdf_pages(tmp_path / "letter.pdf")):
        assert all(
            said in letter
            for said in (NORTH["issuer"], "<u>Contract 7</u>", "6,209.77 bbl", "6,188.04 bbl", "was not deducted")
        )
        assert "Total difference: +14.25 bbl, worth +$997.50" in letter and "Olsen" not in letter
    assert column(user, page, FOLLOW_UP) == ["Open", "Raised", "Raised", ""]


def test_the_export_is_of_what_is_shown_or_selected_and_the_report_of_the_month(user, page, tmp_path):
    def exported(button):
        path = user.will_choose(tmp_path / "a.csv")
        user.click(page, button)
        return [row["Ticket"] for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())]

    page.tiles.tiles["Differ"].click()
    assert exported("Export to Excel") == ["12", "11", "10"]
    choose(page, "10", "12")
    assert exported("Export 2 to Excel") == ["12", "10"]
    user.will_choose(tmp_path / "june.pdf")
    user.click(page, "Month report")
    assert "4 tickets, of which 3 are not settled" in pdf_pages(tmp_path / "june.pdf")[0]


def test_a_ticket_saved_again_with_other_inputs_is_asked_about_and_counts_once(user):
    form = user.type_ticket("meter-ticket", **OBSERVED | {"sw": "0"}, ticket="77", stated_nsv="6188.04")
    user.click(form, "Save")
    user.fill(form, sw="0.35")
    assert "This number is already in the logbook" in user.result(form)
    user.click(form, "Save")
    assert "Is this one its correction?" in user.message("It is the correction")
    assert form.today.text() == "Today: 1 saved"
    page = user.tab("logbook")
    assert (column(user, page, OUTCOME), tiles(page)[-1]) == (["Agrees"], "None")
    user.menu("Show superseded")
    assert column(user, page, FOLLOW_UP) == ["Settled", "Superseded"] and tiles(page)[0] == "1"
    assert column(user, page, 0)[0] == f"({day_in_words(date.today())[:-5]})"


def test_a_check_opens_beside_its_original_after_the_file_is_gone(user, tmp_path):
    (path := tmp_path / "ticket.pdf").write_bytes((FIXTURES / "ticket.pdf").read_bytes())
    user.drop(path)
    shown = user.result(user.window.page).split(" | ")[:4]
    user.click(user.window.page, "Save and next")
    path.unlink()
    user.click(user.tab("logbook"), "Open")
    page = user.window.page
    assert page.original.isVisible() and "131,250.40" in user.marked(page, "used")
    assert user.result(page).split(" | ")[:4] == shown and "This layout is new" not in user.result(page)
    user.click(page, "Save")
    assert "is already saved" in user.toast


def test_a_batch_is_saved_in_one_step_and_only_once(user):
    batch = user.tab("batch")
    batch.try_sample()
    user.click(batch, "Save in the logbook")
    assert user.toast == "Saved in the logbook, under June 2026: 40 tickets."
    user.menu("Save in the logbook")
    assert "not saved again: 40 tickets" in user.toast
    page = user.tab("logbook")
    assert tiles(page)[:5] == [tile.figure.text() for tile in batch.results.tiles.tiles.values()]
    page.tiles.tiles["Not checked"].click()
    user.click(page, "Open")
    assert "881.0 F” is outside" in user.result(user.window.page)


def test_a_batch_checked_without_the_logbook_says_so_until_it_is_checked_with_it(user, home):
    home.mkdir(exist_ok=True)
    Logbook().path.write_text("Not a logbook")
    batch = user.tab("batch")
    batch.try_sample()
    assert batch.results.caution.isVisible() and "Saved answers, provings" in batch.results.caution.text()
    Logbook().path.unlink()
    batch.check()
    assert not batch.results.caution.isVisible()


def test_the_windows_thread_never_opens_the_logbook(user, monkeypatch, tmp_path):
    use_the_logbook("logbook-1-month.sqlite")
    threads, connect = set(), sqlite3.connect

    def watched(*arguments, **options):
        threads.add(threading.current_thread())
        return connect(*arguments, **options)

    monkeypatch.setattr(sqlite3, "connect", watched)
    user.click(user.type_ticket("meter-ticket", **OBSERVED, ticket="1", equipment="LACT 4"), "Save")
    user.click(user.tab("logbook"), "Open")
    user.tab("training")
    user.menu("Tanks", opens=QDialog).close()
    user.will_choose(tmp_path / "backup.sqlite")
    user.menu("Back up")
    assert threads and threading.main_thread() not in threads


def test_a_held_logbook_is_said_to_be_and_the_page_fills_when_it_is_free(user, page):
    with logbook_held():
        page.periods.back.click()
        user.qtbot.waitUntil(lambda: page.notice.text().startswith("Waiting for the logbook"))
        assert page.notice.isVisible() and set(tiles(page)) == {"\N{EN DASH}"}
    user.qtbot.waitUntil(lambda: column(user, page, TICKET) == ["8"])


def test_typing_goes_on_beside_a_held_logbook_and_no_outcome_is_given_without_its_answers(user):
    save_answer(Logbook(), Owner("meter", "Arm 1"), {"compensated": "no"})
    form = user.tab("meter-ticket")
    with logbook_held():
        user.type_ticket("meter-ticket", meter_input="volume", **RACK, equipment="Arm 1")
        assert "7,388.25 gal" in user.result(form) and form.result.banner.words.text() == "Waiting for the logbook"
    user.qtbot.waitUntil(lambda: form.result.banner.words.text() == "Differs")


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_a_save_waits_behind_a_dialog_that_can_be_cancelled(user, is_cancelled):
    log(check_of(ticket="1"))
    form, said, timer = user.type_ticket("meter-ticket", **OBSERVED, ticket="2"), [], QTimer(interval=20)

    def answer():
        for dialog in user.window.findChildren(QProgressDialog):
            if dialog.isVisible() and dialog.labelText().startswith("Waiting") and not said:
                said.append(dialog.labelText())
                dialog.canceled.emit() if is_cancelled else other_program.rollback()

    timer.timeout.connect(answer)
    timer.start()
    with logbook_held() as other_program:
        user.click(form, "Save")
    timer.stop()
    assert said == ["Waiting for the logbook, which another program is using…"]
    assert numbers_of(Logbook().entries()) == (["1"] if is_cancelled else ["2", "1"])
    assert "stopped waiting" in user.message() if is_cancelled else "is saved" in user.toast
