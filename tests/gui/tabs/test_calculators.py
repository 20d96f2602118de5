"""The calculation tabs and the sheet. Every expected figure is a published example's."""

import sys

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale, QPointF, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo, QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QLabel, QLineEdit

from helpers import CRUDE, METER, pdf_pages
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.reports.views import MarkKind
from vcfdesk.dialogs.editions import EditionsDialog
from vcfdesk.dialogs.preferences import PreferencesDialog
from vcfdesk.opening import report_fault
from vcfdesk.widgets.locality import local_defaults

TYPED = {
    "petroleum": (CRUDE | {"stated_standard_volume": "990.51"}, ["0.99051", "990.51 bbl", "Table 6A"]),
    "hydrometer": (
        {"commodity": "crude", "reading": "858.29kg/m3", "temperature": "25c", "stated_base_density": "865.2"},
        ["865.2 kg/m³", "Table 53A"],
    ),
    "asphalt": (
        {"density": "0.960 RD", "temperature": "307", "volume": "347 m3", "stated_standard_volume": "314.313"},
        ["0.9058", "314.313 m³"],
    ),
    "aromatics": (
        {"product": "p-xylene", "temperature": "31,7 c", "volume": "35129 L", "stated_standard_volume": "34546"},
        ["0.98341", "34,546 L"],
    ),
    "lpg": ({"density": "451.09 kg/m3", "temperature": "30.774 C", "stated_ctpl": "0.93027"}, ["0.93027", "Table 54E"]),
    "other": (
        {"method": "epa-ethanol", "temperature": "85 F", "volume": "8000 gal", "stated_standard_volume": "7874"},
        ["0.98424", "40 CFR 80.1426"],  # (1.0378 − 0.0006301 × 85), the regulation's own line
    ),
    "meter-ticket": ({"density_basis": "observed", **METER, "stated_nsv": "6188.04"}, ["6,209.77 bbl", "6,188.04 bbl"]),
    "tank-ticket": (dict(CALCULATIONS["tank-ticket"].example.fields), ["16,841.17 gal", "Table 6B"]),
}


def printed(user, tmp_path):
    user.will_choose(tmp_path / "sheet.pdf")
    user.menu("Save as PDF")
    return pdf_pages(tmp_path / "sheet.pdf")


@pytest.mark.parametrize("name", TYPED)
def test_a_typed_ticket_has_the_same_figures_on_screen_and_paper(user, tmp_path, name):
    assert "| Agrees |" in user.result(user.tab(name)) and "worked example" in user.result(user.tab(name))
    fields, figures = TYPED[name]
    page = user.type_ticket(name, **fields, ticket="00042", remarks="<b>A&1</b>")
    (paper,) = printed(user, tmp_path)
    assert "| Agrees |" in user.result(page)
    if "ticket" in name:
        user.view(page, "Working")
    assert len(page.working.rows) > 1
    on_screen = user.result(page) + repr(page.working.rows)
    if "ticket" in name:
        user.view(page, "Method")
        on_screen += page.method.toPlainText()
    assert [figure for figure in figures if figure not in on_screen or figure.split()[0] not in paper] == []
    assert [
        text for text in ("AGREES", "00042", "<b>A&1</b>", "not a custody document", "Reviewed by") if text not in paper
    ] == []
    assert page.plot.dots[MarkKind.RECALCULATED].isVisible()
    assert user.window.minimumSizeHint().width() <= 1366 and user.window.minimumSizeHint().height() <= 700


@pytest.mark.parametrize("name", CALCULATIONS)
def test_an_untouched_form_sends_nothing_but_defaults(user, name):
    page = user.type_ticket(name, **({"gauges": "two", "shell": "none"} if name == "tank-ticket" else {}))
    fields = page.calculation.fields
    assert [
        each for each, text in page.form.texts().items() if text != fields[each].default and not fields[each].implied
    ] == (["mass_unit"] if name == "survey" else [])  # a new survey is in tonnes


def test_a_difference_is_given_in_units_and_percent(user):
    page = user.type_ticket("petroleum", **CRUDE, stated_standard_volume="1000.00")
    assert "| Differs |" in user.result(page) and "+9.49 bbl +0.96 %" in user.result(page)


def test_a_bad_entry_is_marked_in_place_and_blanks_the_result(user):
    page = user.type_ticket("petroleum", **CRUDE | {"temperature": "800"})
    assert any("-58 to 302 °F" in label.text() and label.isVisible() for label in page.form.findChildren(QLabel))
    assert "No result" in page.result.figures.columns[0].caption.text() and "0.99" not in user.result(page)
    assert page.working.rowCount() == 0 and not page.plot.dots[MarkKind.RECALCULATED].isVisible()
    assert not page.plot.axes["left"].isVisible()
    assert not user.action("Print…").isEnabled()
    user.fill(page, temperature="80")
    assert "0.99051" in user.result(page) and user.action("Print…").isEnabled()


def test_typing_a_unit_sets_it_and_is_echoed(user):
    page = user.type_ticket("petroleum", temperature="25 c")
    assert page.form.editors["temperature"].unit_chooser.currentText() == "°C"
    assert page.form.hint.label.text().startswith("Read as 25 °C (77 °F).")
    assert page.form.editors["density_temperature"].unit_chooser.currentText() == "°C"
    assert not page.form.editors["alpha"].is_shown
    user.fill(page, commodity="special")
    assert page.form.editors["alpha"].box.isVisible()


def test_a_long_formula_wraps_when_the_window_narrows(user):
    page = user.type_ticket("petroleum", **CRUDE)
    user.click(page, "Every line and digit")
    working = page.working
    row = [each[0] for each in working.rows].index("CTL")
    before = working.rowHeight(row)
    user.window.resize(1000, 730)
    user.qtbot.waitUntil(lambda: working.rowHeight(row) > before)


def test_hover_and_copy(user):
    page = user.type_ticket("petroleum", **CRUDE)
    page.plot.view.scene().sigMouseMoved.emit(page.plot.item.vb.mapViewToScene(QPointF(80, 1)))
    assert page.plot.read_out.text() == "80.00 °F: 0.9905"
    user.qtbot.keyClick(page.result, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text() == "VCF (CTPL)\t0.99051\nStandard volume\t990.51 bbl"


def test_the_hydrometer_result_goes_to_the_crude_tab(user):
    user.click(user.tab("hydrometer"), "Use in the crude tab")
    assert user.window.page.form.texts()["density"] == "32.0 API"
    assert "temperature" not in user.window.page.form.texts()


def test_a_too_light_liquid_moves_to_the_lpg_tab(user):
    user.click(
        user.type_ticket("petroleum", commodity="products", density="0.540020 RD", temperature="155.04"), "Move to LPG"
    )
    assert "0.85107" in user.result(user.window.page)
    assert all(name in user.window.page.plot.legend.text() for name in ("Propane", "i-Butane", "n-Butane"))


def test_ethanol_as_a_commodity_leads_to_its_tab(user):
    page = user.type_ticket("petroleum", temperature="85", volume="8000 gal", commodity="Ethanol")
    user.click(page, "Move to Ethanol")
    user.fill(user.window.page, method="epa-ethanol")
    assert "0.98424" in user.result(user.window.page)


def test_editions_side_by_side(user):
    user.click(user.type_ticket("petroleum", **CRUDE), "Compare editions")
    rows = user.rows(user.showing(EditionsDialog).grid)
    assert ["CTL", "0.9905", "0.99051", "0.99051"] in [[row[0], *row[2:]] for row in rows]


def test_preferences_reach_the_screen_and_the_sheet_and_last(user, tmp_path):
    page = user.type_ticket("petroleum", **CRUDE | {"volume": "1,000.5"})
    dialog = user.menu("Preferences", PreferencesDialog)
    logo = QImage(60, 20, QImage.Format.Format_RGB32)
    logo.fill(0)
    logo.save(str(user.will_choose(tmp_path / "logo.png")))
    user.click(dialog, "Choose")
    user.enter(dialog.company, "Oil <&> Co")
    for name, value in {"paper": "A4", "units": "metric", "decimal_mark": ","}.items():
        user.enter(dialog.choosers[name], value)
    user.click(dialog, "Save")
    assert (page.form.editors["volume"].box.typed, page.form.editors["pressure"].unit_chooser.value) == (
        "1000,5",
        "kPa",
    )
    user.window.close()
    user.start()
    assert "0,99051 | 991,00 bbl" in user.result(user.window.page)
    assert all(text in printed(user, tmp_path)[0] for text in ("Oil <&> Co", "991,00 bbl", "MPMS 11.1"))
    first = PdfReader(tmp_path / "sheet.pdf").pages[0]
    assert (round(first.mediabox.width), len(first["/Resources"]["/XObject"])) == (595, 2)


def test_long_remarks_flow_to_a_second_page(user, tmp_path):
    user.type_ticket("petroleum", **CRUDE, remarks="Seal found broken.\n" * 70 + "The end.")
    pages = printed(user, tmp_path)
    assert len(pages) == 2 and "Reviewed by" in pages[0] and "The end." in pages[1]


def test_print_and_preview(user, tmp_path, monkeypatch):
    user.type_ticket("petroleum", **CRUDE)
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(str(tmp_path / "p.pdf")) or 1
    )
    user.menu("Print…")
    assert "990.51 bbl" in pdf_pages(tmp_path / "p.pdf")[0]
    assert len(user.window.desk.logbook.entries()) == 1
    counts, timer = [], QTimer(interval=20)

    def look():
        for dialog in user.window.findChildren(QPrintPreviewDialog):
            counts.append(dialog.findChild(QPrintPreviewWidget).pageCount())
            dialog.reject()

    timer.timeout.connect(look)
    timer.start()
    user.menu("Print preview")
    timer.stop()
    assert set(counts) == {1}


def test_only_the_pages_asked_for_are_printed(user, tmp_path, monkeypatch):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "p.pdf"))
        dialog.printer().setFromTo(2, 2)
        return 1

    user.type_ticket("petroleum", **CRUDE, remarks="Seal found broken.\n" * 70 + "The end.")
    monkeypatch.setattr(QPrintDialog, "exec", choose)
    user.menu("Print…")
    (page,) = pdf_pages(tmp_path / "p.pdf")
    assert "The end." in page and "Page 2 of 2" in page


def test_a_print_dialog_that_returns_unseen_is_explained(user, monkeypatch):
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: 0)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    user.menu("Print…")
    assert "No printer is installed" in user.message() and user.window.desk.logbook.entries() == []


@pytest.mark.parametrize(
    ("locale", "paper"),
    [("en_CA", "Letter"), ("es_MX", "Letter"), ("en_US", "Letter"), ("en_GB", "A4"), ("es_AR", "A4")],
)
def test_the_countrys_paper(locale, paper):
    assert local_defaults(QLocale(locale)).paper == paper


def test_the_theme_changes_at_once(user):
    page = user.tab("petroleum")
    for theme, is_dark in (("dark", True), ("system", False)):
        dialog = user.menu("Preferences", PreferencesDialog)
        user.enter(dialog.choosers["theme"], theme)
        user.click(dialog, "Save")
        user.qtbot.wait(20)
        assert (page.plot.view.backgroundBrush().color().lightness() < 128) == is_dark
        assert (page.result.banner.words.palette().windowText().color().lightness() > 110) == is_dark


def test_the_hydrometer_asks_for_no_price(user):
    assert not any(
        each.is_shown for name, each in user.tab("hydrometer").form.editors.items() if name in ("price", "tolerance")
    )


def test_an_unexpected_error_is_logged_and_the_entries_survive(user, home):
    user.type_ticket("asphalt", column="A", temperature="135 C")
    try:
        raise ZeroDivisionError("planted")
    except ZeroDivisionError:
        report_fault(user.window, *sys.exc_info())
    assert "Your entries are saved" in user.message() and "planted" in (home / "errors.log").read_text()
    user.start()
    assert "0.9266" in user.result(user.window.page)


def test_tab_moves_down_the_form_and_every_box_has_a_name(user):
    page = user.tab("petroleum")
    user.window.activateWindow()
    page.take_focus()
    user.qtbot.waitUntil(page.form.editors["commodity"].box.hasFocus)
    visited = []
    for _ in range(6):
        visited.append(user.window.focusWidget().accessibleName())
        user.qtbot.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
    assert visited == [
        "Commodity",
        "Gravity basis",
        "Gravity or density",
        "Gravity or density, unit",
        "Edition",
        "Base temperature",
    ]
    assert all(box.accessibleName() for box in page.findChildren(QLineEdit))


def test_enter_skips_the_unit_and_f6_reaches_the_tickets_figures(user):
    page = user.tab("meter-ticket")
    user.window.activateWindow()
    page.form.focus_on("opening")
    user.qtbot.waitUntil(page.form.editors["opening"].box.hasFocus)
    user.qtbot.keyClick(user.window.focusWidget(), Qt.Key.Key_Return)
    assert user.window.focusWidget().accessibleName() == "Closing reading"
    user.menu("Go to or from")
    assert user.window.focusWidget().accessibleName() == "Stated API gravity at 60 °F"
