"""The survey's page and its sheet. The eight tanks are those of a signed sheet; the others are made_up_surveys.py's."""

import re

import pypdfium2
import pytest
from PySide6.QtGui import QGuiApplication

import made_up_surveys
from helpers import FIXTURES, pdf_pages, write_pdf
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.storage.checks import read_check
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main
from vcfdesk.desk import Handover
from vcfdesk.dialogs.tanks import TanksDialog
from vcfdesk.dialogs.vessel import VesselDialog

BUNKERS = CALCULATIONS["survey"].example.fields
COLUMNS = ("tank{}_tov", "tank{}_temperature", "stated_tank{}_ctl", "stated_tank{}_gsv", "stated_tank{}_mass_air")
ROWS = [[BUNKERS[name.format(number)].split()[0] for name in COLUMNS] for number in range(1, 9)]
LIST = """Vessel:\tMT Example\t\tVoyage:\t12/26\t\tTrim:\t1.2 m by stern
Tank\tGrade\tTOV (m3)\tFree water (m3)\tTemp (C)\tDensity @15C (kg/l)\tVCF (54B)\tGSV (m3)\tMT in vac
1P\tGasoline\t8834.839\t0.046\t22.0\t0.7214\t0.9911\t8756.163\t6316.696
1S\tGasoline\t0\t0\t\t\t\t0\t0
Total gasoline\t\t8834.839\t0.046\t\t\t\t8756.163\t6316.696
2P\tGasoil\t2202.606\t0.169\t22.5\t0.8428\t0.9937\t2188.562\t1844.520
Subtotal\t\t2202.606\t0.169\t\t\t\t2188.562\t1844.520
Grand total\t\t11037.445\t0.215\t\t\t\t10944.725\t8161.216"""

ULLAGE_REPORT = """ULLAGE REPORT          Cargo: Gasoline
Tank     TOV m3       Temp C     Density kg/l     VCF 54B     GSV m3
1P       8834.793     22.0       0.7214           0.9911      8756.163
2P       2202.437     22.5       0.8428           0.9937      2188.562
Total    11037.230                                            10944.725"""


@pytest.fixture
def page(user):
    page = user.type_ticket("survey", commodity="products", density="0.9534 kg/L")
    for kind, unit in zip(page.form.tanks.units.values(), ("m", "m3", "C", "kg/L"), strict=True):
        user.enter(kind, unit)
    page.go_to("tank1_name")
    return page


def settled(user, page):
    user.qtbot.waitUntil(lambda: page.is_settled)
    return user.result(page)


def reopen(user):
    logbook = user.tab("logbook")
    user.qtbot.waitUntil(lambda: logbook.can_print)
    user.click(logbook, "Open")


def row_of(user, page, at):
    return [text for text in user.rows(page.form.tanks.table)[at] if text]


def test_eight_tanks_are_keyed_as_in_a_spreadsheet_saved_printed_and_reopened(user, page, tmp_path):
    for number, (tov, celsius, factor, gsv, tonnes) in enumerate(ROWS, 1):
        user.press(f"T{number}", "<Tab>", "<Tab>", tov, "<Tab>", "<Tab>", celsius, "<Tab>", "<Tab>")
        user.press(factor, "<Tab>", gsv, "<Tab>", tonnes.replace("209.", "290."), "<Return>")
    user.press("<Return>", "350.600", "<Tab>", "414.876", "<Return>")
    assert page.next_button.hasFocus() and "15 °C base" in page.form.head.setup.text()
    assert "Tank T4 weight in air: Weight in air (209.004) was written as 290.004" in settled(user, page)
    user.click(page, "Use the issuer's method")
    settled(user, page)
    assert row_of(user, page, 3) == [
        "T4",
        "222.680",
        "35.0",
        "0.9856",
        "0.9856",
        "✓",
        "219.473",
        "219.473",
        "✓",
        "209.004",
        "290.004",
        "✕",
    ]
    user.will_choose(tmp_path / "s.pdf")
    user.menu("Save as PDF")
    (text,) = pdf_pages(tmp_path / "s.pdf")
    width, height = pypdfium2.PdfDocument(tmp_path / "s.pdf")[0].get_size()
    assert width > height and "DIFFERS" in text and re.search(r"T4 222.680 35.0 0.9534 .* 209.004 ✕ ?290.004", text)
    (entry,) = Logbook().entries()
    assert (entry.title, entry.line, entry.difference, entry.unit) == ("Survey", "mass_air", "81.000", "t")
    typed = page.texts()
    user.click(page, "Clear")
    reopen(user)
    assert user.window.page is page and page.texts() == typed


def test_a_row_that_is_being_typed_blanks_the_totals_but_not_the_rows_above(user, page):
    user.paste("1P\t\t100\t\t15\n1S\t\t200")
    assert "Tank “1S”: Tank temperature is needed" in user.result(page) and not page.can_print
    assert "100.000" in row_of(user, page, 0) and row_of(user, page, -1) == ["Total"]
    user.click(page, "Save and next")
    user.press("5")
    assert "300.000" in row_of(user, page, -1)
    user.press("00")
    assert "“500 C” is outside" in user.result(page) and "100.000" not in row_of(user, page, 0)
    user.press("<Escape>")
    assert "is needed" in user.result(page)


def test_rows_are_pasted_deleted_filled_down_copied_and_undone(user, page):
    cells = [
        f"T{at}\t\t{tov}\t\t{celsius}\t\t{factor}\t{gsv}\t{tonnes}"
        for at, (tov, celsius, factor, gsv, tonnes) in enumerate(ROWS, 1)
    ]
    user.paste("\r\n".join([*cells, "Total\t\t360.300\t\t\t\t\t350.600\t333.876", ""]))
    assert "Agrees by the issuer's method" in settled(user, page) and page.texts()["stated_gsv"] == "350.600"
    user.press("<Ctrl+->")
    assert row_of(user, page, 0)[0] == "T2" and "tank8_tov" not in page.texts()
    user.menu("Bring back")
    page.go_to("tank1_grade")
    user.press("HFO", "<Return>", "<Ctrl+D>")
    assert [page.texts().get(f"tank{number}_grade") for number in (1, 2, 3)] == ["HFO", "HFO", None]
    page.go_to("tank4_name")
    user.press("<Shift+End>", "<Ctrl+C>")
    assert QGuiApplication.clipboard().text().startswith("T4\t\t222.680\t\t35.0\t\t0.98563\t0.9856\t219.480\t")
    before = page.texts()
    page.go_to("tank1_name")
    user.paste("1\n" * 101)
    assert "100 tanks" in user.message() and page.texts() == before


def test_a_list_with_its_headers_is_read_with_its_grades_totals_and_heading(user, page):
    """The figures are those of a published cargo report."""
    user.paste(LIST)
    assert "Agrees by the issuer's method" in settled(user, page)
    read = page.texts()
    assert (read["site"], read["voyage"], read["trim"]) == ("MT Example", "12/26", "1.2 m by the stern")
    assert [read[f"stated_{of}mass_vacuo"] for of in ("grade1_", "grade2_", "")] == ["6316.696", "1844.520", "8161.216"]
    assert [row_of(user, page, at)[:2] for at in (1, -3, -2)] == [
        ["1S", "Gasoline"],
        ["Total", "Gasoline"],
        ["Total", "Gasoil"],
    ]


def test_batch_offers_a_list_of_tanks_as_a_survey_and_tells_its_wrong_total(user):
    batch = user.tab("batch")
    user.paste(LIST.replace("8161.216", "8611.216"))
    user.click(batch, "Open as a survey")
    assert "is 8,611.216 t, but its rows add up to 8,161.216 t" in settled(user, user.window.page)


def test_a_pdf_opens_as_a_survey_and_its_original_is_kept(user, tmp_path):
    write_pdf(tmp_path / "u.pdf", [ULLAGE_REPORT])
    page = user.tab("survey")
    user.drop(tmp_path / "u.pdf")
    assert "Agrees" in settled(user, page) and page.texts()["stated_gsv"].startswith("10944.725")
    user.menu("Save in")
    user.click(page, "Clear")
    assert page.original.document is None
    reopen(user)
    assert user.window.page is page and page.original.document.name == "u.pdf"


def test_a_vessel_is_added_in_one_step_and_chosen_by_its_name(user, page, tmp_path):
    """Boxes of 1 m³ to the centimetre, from which a metre by the stern takes 4 m³."""
    table = "Ullage (cm),-1,0,2\n0,904,900,892\n800,104,100,92"
    user.will_choose(tmp_path / "MT Box.csv").write_text(f"1P\n{table}\n\n1S\n{table}")
    tanks = user.menu("Tanks", TanksDialog)
    user.click(tanks, "Add a vessel")
    dialog = user.showing(VesselDialog)
    user.fill(dialog, volume_unit="m3")
    assert "whether by the stern is positive or negative" in dialog.status.text() and not dialog.save_button.isEnabled()
    user.fill(dialog, trim_sign="stern-positive")
    assert user.rows(dialog.grid)[1] == ["", "volumes for trim from 1 m by the head to 2 m by the stern"]
    user.click(dialog, "Save these tanks")
    tanks.close()
    user.come_back()
    assert user.suggestions(page, "site") == ["MT Box (2 tanks)"]
    user.come_back()
    user.fill(page, site="MT Box", gauges="two", trim="1.5 m aft", closing_trim="even keel")
    user.qtbot.waitUntil(lambda: row_of(user, page, 1)[:1] == ["1S"])
    for side, ullages in (("", ("7", "6")), ("closing_", ("1", "2"))):
        page.go_to(f"tank1_{side}gauge")
        for ullage in ullages:
            user.press(ullage, "<Tab>", "<Tab>", "<Tab>", "15", "<Return>")
    user.qtbot.waitUntil(lambda: page.sheet is not None)
    assert page.form.tanks.table.horizontalHeaderItem(2).text() == "Ullage\nm"
    assert page.sheet["transferred_gsv"].value == (800 + 700) - (194 + 294) and "1,012.000 m³" in user.result(page)


def test_the_voyages_show_which_are_dropped_and_are_plotted(user, tmp_path):
    page = user.tab("ship-shore")
    rows = user.rows(page.form.voyages.table)
    assert "gross error" in rows[3][-1] and "0.3 % from the mean" in rows[5][-1] and rows[6][-1] == "Counted"
    assert len(page.form.voyages.chart.points.data) == 6
    user.will_choose(tmp_path / "s.pdf")
    user.menu("Save as PDF")
    (text,) = pdf_pages(tmp_path / "s.pdf")
    assert "1.00621 Dropped: more than 0.3 % from the mean" in text and "Unconfirmed" in text
    page.load(Handover(page.calculation.example.fields | {"stated_corrected_difference": "", "stated_vef": ""}))
    page.go_to("voyage2_excluded")
    user.press("dry dock")
    assert "five must qualify, and 4 do" in user.result(page)


def printed(tmp_path, fields):
    main(["calc", "survey", *(f"{name}={text}" for name, text in fields.items()), "--pdf", str(tmp_path / "s.pdf")])
    return pdf_pages(tmp_path / "s.pdf")


def test_sixteen_tanks_take_one_page_even_before_and_after_and_more_repeat_their_headings(tmp_path):
    fields, _ = made_up_surveys.report(4, count=16)
    after = {
        re.sub(r"^(stated_)?(tank\d+_)?", r"\g<0>closing_", name): text
        for name, text in fields.items()
        if re.search("tov|water|temp|stated", name)
    }
    (text,) = printed(tmp_path, fields | after | {"site": "<b>MT</b> Example", "shore": "100 t"})
    assert text.count(f"{float(fields['stated_gsv']):,.3f}") == 2 and "<b>MT</b> Example" in text
    pages = printed(
        tmp_path, made_up_surveys.report(4, count=60, lines=())[0] | {"stated_gsv": "", "stated_mass_air": ""}
    )
    assert len(pages) > 1 and all("Temp." in page for page in pages[:2]) and "Reviewed by" in pages[-1]


def test_a_saved_survey_of_format_5_brings_its_tables(user):
    check = read_check(FIXTURES / "check-5.vcfcheck")
    assert (check.format, [tank.name for tank in check.tanks], check.changes_since()) == (
        5,
        ["Box / 1P", "Box / 1S"],
        "",
    )
    user.will_choose(FIXTURES / "check-5.vcfcheck")
    user.menu("Open…")
    page = user.window.page
    assert "Agrees" in settled(user, page) and "saved with the check" in user.result(page)
    assert page.sheet["gsv"].value == 494 + 694
