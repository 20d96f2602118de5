"""Tickets that are pasted, opened or dropped. The text holds the published meter ticket's figures."""

from helpers import pdf_pages
from vcfcore.reading.layouts.shelf import Shelf

TICKET = """BIG BASIN PIPELINE - CRUDE OIL METER TICKET
Ticket #: L-20931
Closing Reading ........ 131,250.40    API Gravity @ 60F .... 31.4
Opening Reading ........ 125,000.00    Avg Line Temp ........ 78
Meter Factor ........... 1.0012        Avg Pressure ......... 100 psi
Net Std Volume ......... 6,188.04 bbl  S&W .................. 0.35 %
"""


def test_a_ticket_pasted_into_any_box_fills_its_form_beside_the_original(user):
    crude = user.tab("petroleum")
    before = crude.form.texts()
    crude.form.focus_on("temperature")
    user.paste(TICKET)
    page = user.window.page
    assert "6,188.04 bbl | None | Agrees" in user.result(page) and crude.form.texts() == before
    assert page.original.isVisible() and {"131,250.40", "78", "1.0012"} <= user.marked(page, "used")


def test_the_sheet_names_the_file(user, tmp_path):
    (tmp_path / "L-20931.txt").write_text(TICKET, "utf-16")
    user.drop(tmp_path / "L-20931.txt")
    user.will_choose(tmp_path / "s.pdf")
    user.menu("Save as PDF")
    assert "L-20931.txt" in pdf_pages(tmp_path / "s.pdf")[0]


def test_what_is_needed_is_asked_for_and_nothing_is_learnt_unasked(user):
    lacking = TICKET.replace("Avg Line Temp ........ 78", "")
    user.paste(lacking)
    page = user.window.page
    assert "Still needed: line temperature" in user.result(page)
    user.press("78", "<Return>")
    assert "| Agrees |" in user.result(page)
    user.paste(lacking)
    assert "temperature" not in page.form.texts() and not Shelf(user.window.desk.logbook).listed()


def test_several_tickets_go_to_batch(user, tmp_path):
    for number in "12":
        (tmp_path / f"{number}.txt").write_text(TICKET.replace("L-20931", f"L-{number}"))
    user.drop(tmp_path / "1.txt", tmp_path / "2.txt")
    user.click(user.window.page, "Check the tickets")
    assert [row[1:3] for row in user.rows(user.window.page.results.grid)] == [["L-1", "Agrees"], ["L-2", "Agrees"]]


def test_a_damaged_pdf_gets_a_message_and_the_form_stays(user, tmp_path):
    before = user.result(user.window.page)
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4 junk")
    user.drop(tmp_path / "a.pdf")
    assert "damaged" in user.message() and user.result(user.window.page) == before


def test_a_ticket_that_differs_asks_whether_it_was_read_rightly(user):
    user.paste(TICKET.replace("6,188.04", "6,288.04"))
    page = user.window.page
    user.qtbot.waitUntil(
        lambda: "Is the reading right? If so, the ticket's NSV is 100.00 bbl high" in user.result(page)
    )
    user.click(page, "Confirm this ticket only")
    user.qtbot.waitUntil(lambda: "| Differs |" in user.result(page))


def test_an_unread_quantity_is_named_until_the_user_deals_with_it(user, tmp_path):
    user.paste(TICKET + "Entitlement ............ 6,288.04")
    page = user.window.page
    assert "Not checked" in user.result(page) and "“6,288.04” at “Entitlement”" in user.result(page)
    user.will_choose(tmp_path / "s.pdf")
    user.menu("Save as PDF")
    assert "NOT CHECKED" in pdf_pages(tmp_path / "s.pdf")[0]
    assert pdf_pages(tmp_path / "s.pdf")[0].count("Entitlement") == 1
    user.click(page, "Confirm this ticket only")
    assert "| Agrees |" in user.result(page)


def test_a_batch_asks_once_whether_its_reading_is_right(user, tmp_path):
    for number in "12":
        (tmp_path / f"{number}.txt").write_text(TICKET.replace("L-20931", f"L-{number}").replace("6,188", "6,288"))
    user.drop(tmp_path / "1.txt", tmp_path / "2.txt")
    tab = user.window.page
    user.click(tab, "Check the tickets")
    assert "If so, 2 tickets would be out by +200.00 bbl" in tab.results.asking.text()
    user.click(tab.results.question, "Yes")
    assert "0 agree, 2 differ" in tab.results.summary.text()


def test_a_mass_meters_note_fills_a_form_with_no_liquid(user, tmp_path):
    user.paste("BDN 418\nTotalizer start (t)   118204.310\nTotalizer end (t)   118596.730\nMass in air (t)   392.420")
    page = user.window.page
    assert "392.420 t" in user.result(page) and "| Agrees |" in user.result(page)
    assert page.form.editors["opening"].is_shown and not page.form.editors["density"].is_shown
    user.will_choose(tmp_path / "s.pdf")
    user.menu("Save as PDF")
    assert "Mass meter, in air" in pdf_pages(tmp_path / "s.pdf")[0]


def test_a_list_pasted_over_a_batchs_results_replaces_them(user):
    header = "BOL\tProduct\tGross gal\tTemp F\tAPI @ 60\tNet gal\n"
    for number in ("418", "419"):
        user.paste(f"{header}{number}\tULSD\t7802\t77.4\t36.2\t7738\n7\tRBOB\t3500\t66.0\t59.5\t3486")
        user.click(user.window.page, "Check the tickets")
        assert [row[1] for row in user.rows(user.window.page.results.grid)] == [number, "7"]


def test_the_ticket_that_is_typed_next_is_not_asked_about_its_reading(user):
    user.paste(TICKET + "Entitlement ............ 6,288.04")
    user.menu("Save and next")
    page = user.window.page
    user.click(page, "Clear")
    user.fill(
        page,
        opening="131250.40",
        commodity="crude",
        closing="132250.40",
        density="31.4 API",
        temperature="60 F",
        stated_nsv="1100",
    )
    user.qtbot.waitUntil(lambda: "| Differs |" in user.result(page))


def test_printed_tickets_are_totalled_under_words_and_not_field_names(user, tmp_path):
    for number in "12":
        (tmp_path / f"{number}.txt").write_text(TICKET.replace("L-20931", f"L-{number}"))
    user.drop(tmp_path / "1.txt", tmp_path / "2.txt")
    user.click(user.window.page, "Check the tickets")
    results = user.window.page.results
    user.view(results, "Totals")
    user.enter(results.by, "source")
    assert results.totals.cells.headers[0] == results.by.currentText() == "Read from"
