from PySide6.QtCore import Qt

from helpers import FIXTURES, METER, pdf_pages
from vcfcore.storage.settings import load_settings
from vcfdesk.dialogs.tanks import TanksDialog

OBSERVED = {"density_basis": "observed", **METER}


def test_the_first_differing_line_the_money_and_the_cause(user):
    stated = {"stated_ctl": "0.9918", "stated_ccf": "0.9923", "stated_nsv": "6180.56"}  # 6250.40 × 0.9923 × 0.9965
    page = user.type_ticket("meter-ticket", **OBSERVED, **stated, price="70")
    assert [page.form.lines[name].difference.text() for name in ("ctl", "ccf", "nsv")] == [
        "✓",
        "✕ -0.0012",
        "↳ -7.48",
    ]
    assert "-7.48 bbl -0.12 % · $523.60" in user.result(page)
    assert "Combined factor, CCF: The meter factor (1.0012) was left out." in user.result(page)


def test_typing_is_answered_before_the_explanation(user):
    page = user.type_ticket("meter-ticket", **OBSERVED)
    user.fill(page, stated_nsv="6011.17")
    assert "| Checking… |" in user.result(page) and "-176.87 bbl" in user.result(page)
    user.qtbot.waitUntil(lambda: "| Differs |" in user.result(page) and "No known cause" in user.result(page))


def test_an_issuers_method_is_used_saved_and_follows_the_issuer(user):
    page = user.type_ticket("meter-ticket", **OBSERVED, stated_nsv="6188.10")  # 6209.83 × 0.9965
    assert "| Agrees by the issuer's method |" in user.result(page)
    user.click(page, "Save it for this issuer")
    assert "| Agrees |" in user.result(page) and "Factor decimals: 5 places" in page.form.head.setup.text()
    assert user.toast == "Type the issuer's name first."
    user.press("North & Co")
    page.form.reveal("factor_places")
    user.click(page, "Save for this issuer")
    user.fill(page, factor_places="4")
    assert "| Agrees |" not in user.result(page)
    user.fill(page, issuer="north & co")
    assert "| Agrees |" in user.result(page)
    user.click(page, "Delete the issuer's method")
    user.message("Delete")
    assert user.window.desk.logbook.names("counterparty") == []


def test_a_pasted_tank_to_a_two_gauge_ticket_on_one_page(user, tmp_path):
    dialog = user.menu("Tanks", TanksDialog)
    user.fill(dialog, name="T-7", shell="mild-steel", roof_method="weight", roof_weight="9000 lb")
    user.enter(dialog.text, "ft\tbbl\n0\t0\n10\t3000\n20\t2200")
    user.qtbot.waitUntil(lambda: "Row 4 of the table is not monotonic" in dialog.status.text())
    user.enter(dialog.text, "ft\tbbl\n0\t0\n10\t1000\n20\t2200")
    user.qtbot.waitUntil(dialog.save_button.isEnabled)
    user.click(dialog, "Save this tank")
    dialog.close()
    gauges = {"tank_input": "gauge", "tank": "t-7", "gauges": "two", "gauge": "12' 3 1/4\"", "closing_gauge": "4"}
    gauges |= {
        "water_gauge": "6 in",
        "closing_water_gauge": "6 in",
        "temperature": "78",
        "closing_temperature": "74",
        "ambient": "50",
    }
    sample = {
        "commodity": "crude",
        "edition": "1980",
        "density": "41.2",
        "density_basis": "observed",
        "density_temperature": "72",
    }
    heading = dict.fromkeys(("ticket", "date", "site", "equipment", "seller", "buyer", "checked_by"), "Some words here")
    page = user.type_ticket("tank-ticket", **gauges, **sample, **heading, sw="0.3", price="70")
    assert [page.form.lines[name].recalculated.text() for name in ("tov", "closing_tov")] == [
        "1,272.50",
        "400.00",
    ]
    assert page.form.results_title.text() == "Delivered, bbl"
    assert page.form.lines["closing_ctsh"].recalculated.text() == "1.00014"  # (1 + 0.0000062 × (71 − 60))²
    assert page.form.texts()["roof_weight"] == "9000 lb"
    user.fill(
        page,
        **{
            f"stated_{name}": line.recalculated.text().split()[0]
            for name, line in page.form.lines.items()
            if "gsv" in name
        },
    )
    user.fill(page, stated_transferred_nsv=page.form.lines["transferred_gsv"].recalculated.text())
    user.will_choose(tmp_path / "t.pdf")
    user.menu("Save as PDF")
    (paper,) = pdf_pages(tmp_path / "t.pdf")
    assert all(
        text in paper
        for text in ("DIFFERS", "was not deducted", "12' 3 1/4\"", "volumes chained unrounded", "Reviewed by")
    )


def test_save_find_reprint_export_reopen_and_delete(user, tmp_path):
    page = user.type_ticket("meter-ticket", **OBSERVED, ticket="0099", stated_nsv="6188.04")
    user.menu("Save in the logbook")
    user.menu("Save in the logbook")
    user.fill(page, ticket="0100", sw="1")
    user.click(page, "Save")
    dialog = user.tab("logbook")
    assert [(row[1], row[7]) for row in user.rows(dialog.grid)] == [("0100", "Differs"), ("0099", "Agrees")]
    user.enter(dialog.search, "0099")
    user.will_choose(tmp_path / "again.pdf")
    user.menu("Save as PDF")
    assert "6,188.04 bbl" in pdf_pages(tmp_path / "again.pdf")[0]
    user.will_choose(tmp_path / "sent.vcfcheck")
    user.menu("Export this check")
    for answer, left in (("Cancel", 1), ("Delete", 0)):
        user.menu("Delete…")
        assert "cannot be undone" in user.message(answer) and len(user.rows(dialog.grid)) == left
    user.enter(dialog.search, "")
    user.qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
    assert user.window.page.form.texts()["ticket"] == "0100"
    user.menu("Open…")
    assert "6,188.04 bbl | None | Agrees" in user.result(user.window.page)


def test_two_windows_lose_neither_checks_nor_preferences(user):
    first = user.window
    user.start()
    user.window.desk.settings.company = "Set in the second"
    user.fill(user.window.page, temperature="61")
    for window in (user.window, first):
        user.click(window.page, "Save")
        window.close()
    assert (len(first.desk.logbook.entries()), load_settings().company) == (2, "Set in the second")


def test_a_colleagues_check_brings_its_own_tank_table(user):
    user.will_choose(FIXTURES / "check-1.vcfcheck")
    user.menu("Open")
    assert user.window.page.form.lines["tov"].recalculated.text() == "1,272.50"
    user.fill(user.window.page, sw="0.4")
    assert "the one saved with the check" in user.result(user.window.page)


def test_the_calculator_works_beside_a_damaged_logbook_which_a_backup_replaces(user, home):
    home.mkdir(exist_ok=True)
    (home / "logbook.sqlite").write_bytes(b"rubbish" * 999)
    page = user.type_ticket("meter-ticket", **OBSERVED)
    user.click(page, "Save")
    assert "left untouched" in user.message() and "6,188.04" in user.result(page)
    user.will_choose(FIXTURES / "logbook-1.sqlite")
    user.menu("Restore a backup")
    user.message("Restore")
    assert "is restored" in user.message()
    assert user.suggestions(page, "issuer")[0] == "North Pipeline"
    user.will_choose(home / "copy.sqlite")
    user.menu("Back up")
    assert (home / "copy.sqlite").read_bytes().startswith(b"SQLite")
