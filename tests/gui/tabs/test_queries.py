"""Queries and the other outcomes, as the window and the sheet tell them."""

import pytest

from helpers import CRUDE, FIXTURES, METER, RACK, log, pdf_pages
from vcfcore.storage.checks import read_check

ASKED = "Is this meter temperature-compensated? If not, CTL was left out and the ticket is 111.75 gal high."
TYPED = {"meter_input": "volume", **RACK}


def shows(user, page, words):
    user.qtbot.waitUntil(lambda: page.is_settled)
    return f"| {words} |" in user.result(page)


def printed(user, tmp_path):
    user.will_choose(tmp_path / "sheet.pdf")
    user.menu("Save as PDF")
    (paper,) = pdf_pages(tmp_path / "sheet.pdf")
    return paper


@pytest.mark.parametrize(("button", "outcome"), [("Yes", "Agrees"), ("No", "Differs")])
def test_a_query_has_a_button_for_each_answer(user, tmp_path, button, outcome):
    page = user.type_ticket("meter-ticket", **TYPED)
    assert shows(user, page, "Query") and ASKED in user.result(page)
    assert page.form.lines["nsv"].difference.text() == "? +111.75"
    assert all(text in printed(user, tmp_path) for text in ("QUERY", "7,388.25 gal", ASKED))
    user.click(page.result.question, button)
    assert shows(user, page, outcome) and not page.result.question.isVisible()


def test_an_answer_is_saved_for_its_meter_and_can_be_deleted(user):
    page = user.type_ticket("meter-ticket", **TYPED, equipment="Arm 2", seller="Juniper")
    saving = page.result.question.saving
    assert [saving.itemText(at) for at in (1, 2)] == ["Save for meter Arm 2", "Save for Juniper"]
    user.enter(saving, "meter")
    user.click(page.result.question, "Yes")
    assert shows(user, page, "Agrees")
    user.fill(page, equipment="Arm 3")
    assert shows(user, page, "Query")
    user.start()
    page = user.type_ticket("meter-ticket", **TYPED, equipment="arm 2")
    assert shows(user, page, "Agrees")
    user.click(page, "Delete saved answer")
    user.message("Delete")
    assert shows(user, page, "Query")


def test_an_unsaved_answer_does_not_pass_another_meters_ticket(user):
    page = user.type_ticket("meter-ticket", **TYPED, equipment="Arm 2")
    user.click(page.result.question, "Yes")
    user.click(page, "Save and next")
    user.fill(page, **TYPED)
    assert shows(user, page, "Agrees")
    user.fill(page, equipment="Arm 3")
    assert shows(user, page, "Query")


def test_a_method_is_asked_about_on_a_standards_tab_and_saved_for_the_issuer(user):
    """Table 54 of 1952 has 0.9720 here."""
    fields = {"commodity": "products", "density": "850 kg/m3", "temperature": "50 C", "volume": "2000 m3"}
    page = user.type_ticket("petroleum", **fields, stated_standard_volume="1944.000", issuer="Sunda Fuel")
    assert shows(user, page, "Query") and "the 1952 tables" in user.result(page)
    user.enter(page.result.question.saving, "counterparty")
    user.click(page.result.question, "Yes")
    assert shows(user, page, "Agrees by the issuer's method")


def test_a_batch_asks_once_a_meter(user, tmp_path):
    rows = [f"{at}\tArm {at % 2}\tproducts\t35.0\t92\t7500\t1.0000\t7500" for at in range(6)]
    user.paste("\n".join(["Ticket\tMeter\tCommodity\tAPI @ 60\tTemp F\tIV (gal)\tMF\tNet (gal)", *rows]))
    tab = user.window.page
    user.click(tab, "Check the tickets")
    results = tab.results
    assert "6 queried" in results.summary.text() and "For meter “Arm 0”: Is this meter" in results.asking.text()
    user.click(results.question, "Yes")
    assert "3 agree, 3 queried" in results.summary.text() and "Arm 1" in results.asking.text()
    user.enter(results.question.saving, "meter")
    user.click(results.question, "No")
    assert "3 agree, 3 differ" in results.summary.text() and not results.question.isVisible()
    assert user.window.desk.logbook.names("meter") == ["Arm 1"]
    results.grid.selectRow(5)
    user.click(results, "Open the ticket")
    assert shows(user, user.window.page, "Agrees")


def test_screen_sheet_and_logbook_tell_one_story(user, tmp_path):
    page = user.type_ticket("meter-ticket", density_basis="observed", **METER, stated_nsv="6188.10")
    assert shows(user, page, "Agrees by the issuer's method")
    assert "AGREES BY THE ISSUER'S METHOD" in printed(user, tmp_path)
    # The meter factor and CPL are both 1.0005, so either may have been left out.
    user.fill(page, meter_factor="1.0005", composite="no", stated_nsv="6180.56")
    assert shows(user, page, "Differs")
    on_screen, paper = page.result.notes.toPlainText().splitlines(), printed(user, tmp_path)
    assert "left out" in on_screen[0] and "equally well" in on_screen[1]
    assert 0 < paper.index("left out") < paper.index(on_screen[1])
    rows = user.rows(user.tab("logbook").grid)
    assert [row[7] for row in rows] == ["Differs", "Agrees"] and rows[1][8].startswith("By the issuer's method: ")


def test_a_factor_with_no_temperature_is_not_checked(user, tmp_path):
    fields = {name: text for name, text in CRUDE.items() if name != "temperature"}
    page = user.type_ticket("petroleum", **fields, stated_ctpl="0.99051", stated_standard_volume="990.51")
    assert shows(user, page, "Not checked") and "It implies 80.0 °F" in user.result(page)
    assert "NOT CHECKED" in printed(user, tmp_path)


def test_a_failed_proving_leads_on_screen_on_paper_and_in_the_history(user, tmp_path):
    page = user.own_copy_of_the_example("proving")
    user.fill(page, equipment="M-1", date="2026-03-01", repeatability_limit="0.01")
    assert shows(user, page, "Runs fail") and "The arithmetic: agrees." in user.result(page)
    assert "is over the 0.01 % limit that was typed." in user.result(page)
    paper = printed(user, tmp_path)
    assert "RUNS FAIL" in paper and "AGREES" not in paper
    assert page.history_words.text().startswith("Runs fail on 2026-03-01")
    assert page.today.text() == "Today: 1 saved, 1 with runs that fail"
    assert user.rows(user.tab("logbook").grid)[0][7] == "Runs fail; arithmetic: agrees"


def test_an_earlier_check_prints_as_it_was_saved_with_a_notice(user, tmp_path):
    log(read_check(FIXTURES / "check-2-excused.vcfcheck"))
    dialog = user.tab("logbook")
    user.will_choose(tmp_path / "old.pdf")
    user.menu("Save as PDF")
    (paper,) = pdf_pages(tmp_path / "old.pdf")
    assert (
        paper.index("AGREES BY THE ISSUER'S METHOD")
        < paper.index("Today's outcome is “Query”")
        < paper.index("Net volume")
    )
    user.click(dialog, "Open")
    assert "Today's outcome is “Query”" in user.message() and shows(user, user.window.page, "Query")
