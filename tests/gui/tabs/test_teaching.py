"""Teaching in the window. The figures are the published meter ticket's, or `by_hand`'s on the made-up forms."""

import shutil

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPdfWriter

from helpers import FIXTURES, pdf_pages, write_pdf
from made_up_forms import FINNISH, FORMS
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.storage.logbook import Logbook
from vcfdesk.cli.main import main
from vcfdesk.dialogs.layouts import LayoutsDialog
from vcfdesk.dialogs.saving_a_layout import SaveLayoutDialog
from vcfdesk.dialogs.tanks import TanksDialog

ONE_UNKNOWN_LABEL = """Big Basin Pipeline                     CRUDE OIL METER TICKET
Ticket #: L-20931
Closing Reading          131,250.40    API Gravity @ 60F      31.4
Opening Reading          125,000.00    Avg Line Temp          78
Kerroin                  1.0012        Avg Pressure           100 psi
Net Std Volume           6,288.04 bbl  S&W                    0.35 %
"""
FINNISH_FIGURES = ("125000.00", "131250.40", "1.0012", "31.4", "78", "100", "0.35")


def dropped(user, path):
    user.drop(path)
    user.come_back()
    user.qtbot.waitUntil(lambda: user.window.page.is_settled)
    return user.window.page


def save_the_layout(user, page):
    user.click(page, "Confirm and save the layout")
    dialog = user.showing(SaveLayoutDialog)
    name, notes = dialog.name.text(), dialog.notes.toPlainText()
    user.click(dialog, "Save the layout")
    user.come_back()
    return name, notes


def says(user, words):
    user.qtbot.waitUntil(lambda: words in user.result(user.window.page))
    return True


def teach_the_finnish_form(user, page):
    """The cursor moves on by itself, so each entry is one click."""
    for figure in FINNISH_FIGURES:
        user.click_on_the_page(page, figure)
    user.fill(page, commodity="crude")
    page.form.focus_on("stated_nsv")
    user.click_on_the_page(page, "6188.04")
    return save_the_layout(user, page)


@pytest.fixture
def imported():
    assert main(["layout", "import", str(FIXTURES / "layout-1.vcflayout")]) == 0


def test_an_unread_figure_is_clicked_into_its_field_and_the_next_ticket_needs_no_key(user, tmp_path):
    page = dropped(user, write_pdf(tmp_path / "1.pdf", [ONE_UNKNOWN_LABEL]))
    assert user.marked(page, "unread") == {"1.0012"} and "131,250.40" in user.marked(page, "used")
    assert "Not checked" in user.result(page) and page.form.editors["meter_factor"].box.hasFocus()
    user.click_on_the_page(page, "1.0012")
    assert not user.marked(page, "unread") and says(user, "Is the reading right?")
    assert save_the_layout(user, page)[0] == "Big Basin Pipeline" and says(user, "| Differs |")
    following = ONE_UNKNOWN_LABEL.replace("6,288.04", "6,188.04").replace("L-20931", "L-20932")
    page = dropped(user, write_pdf(tmp_path / "2.pdf", [following]))
    assert "| Agrees |" in user.result(page) and "Read by the layout “Big Basin Pipeline”" in user.result(page)
    assert not page.save_layout.isVisible() and page.next_button.hasFocus()
    user.click(page, "Save and next")
    assert "L-20932 is saved" in user.toast and not user.window.page.holds_an_original


def test_the_outline_is_drawn_around_the_figures_ink(user, tmp_path):
    page = dropped(user, write_pdf(tmp_path / "1.pdf", [ONE_UNKNOWN_LABEL]))
    drawn = page.original.view.drawn
    (place,) = page.marking.places["stated_nsv"]
    box = drawn.rect_of(place).toRect()

    def has_ink(rect):
        part = drawn.image.copy(rect)
        return any(part.pixelColor(x, y).lightness() < 100 for x in range(part.width()) for y in range(part.height()))

    assert has_ink(box) and not has_ink(box.translated(0, 2 * box.height()))


def test_a_form_in_no_known_language_is_taught_by_clicking(user, tmp_path):
    (tmp_path / "1.txt").write_text(FINNISH, "utf-8")
    page = dropped(user, tmp_path / "1.txt")
    assert "No label on this form is known" in user.result(page)
    name, notes = teach_the_finnish_form(user, page)
    assert name == "Pohjolan Öljy Oy" and "Commodity: Crude oil" in notes and says(user, "| Agrees |")
    user.paste(FINNISH.replace("6188.04", "6288.04"))
    assert says(user, "| Differs |")


def test_it_is_all_done_from_the_keyboard(user):
    user.paste(ONE_UNKNOWN_LABEL)
    page = user.window.page
    user.press("<F6>")
    assert page.original.view.hasFocus()
    user.press("<Left>", "<Right>", "<Down>", "<Up>", "<Return>")
    assert page.form.texts()["meter_factor"] == "1.0012"
    page.form.focus_on("pressure")
    assert user.marked(page, "current") == {"100 psi"}
    user.press("<F6>", "+")
    assert page.original.zooming.text() == "125 %"
    user.press("<Esc>")
    assert page.form.editors["pressure"].box.hasFocus()
    user.press("<Alt+Y>")
    user.qtbot.waitUntil(lambda: bool(page.findChildren(SaveLayoutDialog)))
    user.qtbot.keyClick(user.showing(SaveLayoutDialog).name, Qt.Key.Key_Return)
    assert says(user, "| Differs |")


def test_typing_a_figure_does_what_clicking_it_does_and_undo_takes_a_click_back(user):
    user.paste(ONE_UNKNOWN_LABEL)
    page = user.window.page
    user.press("1.0012")
    assert not user.marked(page, "unread") and user.marked(page, "current") == {"1.0012"}
    page.form.focus_on("temperature")
    user.click_on_the_page(page, "31.4")
    user.menu("Bring back the earlier entries")
    assert page.form.texts()["temperature"] == "78 F" and "78" in user.marked(page, "used")


def test_a_typed_figure_that_stands_twice_is_asked_about_and_settled_by_a_click(user):
    user.paste(ONE_UNKNOWN_LABEL + "Edellinen   12\nMatka    12")
    page = user.window.page
    user.fill(page, meter_factor="1.0012", pressure="12")
    user.click(page, "Confirm and save the layout")
    assert "stands in 2 places" in user.toast and page.form.editors["pressure"].box.hasFocus()
    user.click_on_the_page(page, "12")
    save_the_layout(user, page)
    user.paste(ONE_UNKNOWN_LABEL + "Edellinen   14\nMatka    15")
    assert page.form.texts()["pressure"] == "14 psig"


def test_an_unread_figure_is_named_before_a_layout_passes_it_over_and_cancel_saves_nothing(user):
    user.paste(ONE_UNKNOWN_LABEL)
    user.click(user.window.page, "Confirm and save the layout")
    dialog = user.showing(SaveLayoutDialog)
    assert "“1.0012” at “Kerroin”" in dialog.notes.toPlainText() and "never be checked" in dialog.notes.toPlainText()
    user.click(dialog, "Cancel")
    assert not Shelf(Logbook()).listed()


def test_moving_to_a_field_turns_to_its_page(user, tmp_path):
    first, _, second = ONE_UNKNOWN_LABEL.replace("Kerroin     ", "Meter factor").partition("Net Std")
    page = dropped(user, write_pdf(tmp_path / "1.pdf", [first, "Net Std" + second]))
    assert page.original.paging.text() == "Page 1 of 2"
    page.form.focus_on("sw")
    assert page.original.paging.text() == "Page 2 of 2" and user.marked(page, "current") == {"0.35 %"}
    user.click(page.original, "  ‹")
    assert page.original.paging.text() == "Page 1 of 2"


def test_the_calculation_is_changed_with_the_original_still_open(user):
    user.paste(FINNISH)
    user.click_on_the_page(user.window.page, "125000.00")
    user.enter(user.window.page.form.kind, "tank-ticket")
    page = user.window.page
    assert page.calculation.name == "tank-ticket" and page.original.isVisible() and page.original.view.choosable


@pytest.mark.parametrize("suffix", [".jpg", ".png", ".tif", ".pdf"])
def test_a_scan_opens_beside_the_form_to_be_typed_from(user, tmp_path, suffix):
    path, image = tmp_path / f"scan{suffix}", QImage(600, 400, QImage.Format.Format_RGB32)
    image.fill(QColor("#336699"))
    if suffix == ".pdf":
        writer = QPdfWriter(str(path))
        writer.setResolution(72)
        with QPainter(writer) as painter:
            painter.drawImage(QPointF(), image)
    else:
        image.save(str(path))
    user.tab("meter-ticket")
    page = dropped(user, path)
    view = page.original.view
    seen = view.viewport().grab().toImage().pixelColor(view.width() // 2, 100)
    assert (
        abs(seen.blue() - 0x99) < 8 and "A scan is not read" in user.result(page) and not page.save_layout.isVisible()
    )
    user.click(page.original, "  Rotate")
    assert view.transform().m11() == pytest.approx(0) and view.transform().m12() > 0
    user.fill(page, commodity="crude", opening="125000.00", closing="131250.40", meter_factor="1.0012", density="31.4")
    user.fill(page, temperature="78", pressure="100", sw="0.35", stated_nsv="6288.04")
    assert says(user, "| Differs |")
    user.will_choose(tmp_path / "sheet.pdf")
    user.menu("Save as PDF")
    assert path.name in pdf_pages(tmp_path / "sheet.pdf")[0]


def test_a_picture_that_is_damaged_says_so(user, tmp_path):
    (tmp_path / "scan.png").write_bytes(b"\x89PNG junk")
    assert "scan.png is damaged" in dropped(user, tmp_path / "scan.png").original.problem.text()


def test_a_folders_unknown_forms_are_grouped_and_teaching_one_rereads_the_rest(user, tmp_path):
    folder = tmp_path / "day"
    folder.mkdir()
    for number in range(3):
        write_pdf(folder / f"{number}.pdf", [FINNISH.replace("6188.04", "6288.04") if number == 2 else FINNISH])
    write_pdf(folder / "other.pdf", [FORMS["turkish_boxes"].printed(1).text])
    tab = dropped(user, folder)
    assert [line.text()[:38] for line in tab.unknown.lines] == [
        "3 files look alike (Pohjolan Öljy Oy, ",
        "other.pdf is a new form (Marmara Akary",
    ]
    user.click(tab.unknown, "Teach one")
    user.come_back()
    teach_the_finnish_form(user, user.window.page)
    assert user.window.page is tab and len(tab.unknown.lines) == 1
    assert sorted(row[2] for row in user.rows(tab.results.grid)) == ["Agrees", "Agrees", "Differs", "Not checked"]


def test_a_folder_of_taught_forms_is_checked_as_it_is_dropped(imported, user, tmp_path):
    folder = tmp_path / "day"
    folder.mkdir()
    for number in range(2):
        write_pdf(folder / f"{number}.pdf", [FINNISH.replace("20931", f"2093{number}")])
    tab = dropped(user, folder)
    assert [row[1:3] for row in user.rows(tab.results.grid)] == [["20930", "Agrees"], ["20931", "Agrees"]]
    user.click(tab, "Open the ticket")
    assert user.window.page.original.name.text() == "0.pdf"
    user.click(user.window.page, "Back to the batch")
    assert user.window.page is tab


def test_a_layout_is_corrected_renamed_exported_deleted_and_imported(imported, user, tmp_path):
    dialog = user.menu("Layouts", LayoutsDialog)
    labels = [row[0] for row in user.rows(dialog.figures.grid)]
    dialog.figures.grid.selectRow(labels.index("Lämpö"))
    user.enter(dialog.figures.unit, "C")
    user.enter(dialog.name, "Kotka")
    user.view(dialog, "For every ticket")
    user.fill(dialog, commodity="products")
    user.click(dialog, "Save the changes")
    exported = user.will_choose(tmp_path / "kotka.vcflayout")
    user.click(dialog, "Export")
    user.click(dialog, "Delete")
    user.message("Delete")
    assert not dialog.saved.count() and "No layout is saved yet" in dialog.about.text()
    user.click(dialog, "Import")
    assert [dialog.saved.item(0).text(), dialog.saved.count()] == ["Kotka", 1]
    exported.write_text("{")
    user.click(dialog, "Import")
    assert "is damaged" in user.message()
    dialog.close()
    user.paste(FINNISH)
    assert {"temperature": "78 C", "commodity": "products"}.items() <= user.window.page.form.texts().items()


def test_two_fields_are_swapped_in_one_step_and_changes_are_not_lost_unasked(imported, user):
    dialog = user.menu("Layouts", LayoutsDialog)
    dialog.figures.grid.selectRow([row[0] for row in user.rows(dialog.figures.grid)].index("Alkulukema"))
    user.enter(dialog.figures.target, "closing")
    uses = {row[0]: row[3] for row in user.rows(dialog.figures.grid)}
    assert (uses["Alkulukema"], uses["Loppulukema"]) == ("Closing reading", "Opening reading")
    user.click(dialog, "Close")
    assert "are not saved" in user.message("Cancel") and dialog.isVisible()
    user.click(dialog, "Close")
    user.message("Discard")


def test_the_releases_learnt_labels_are_shown_and_accepted(user, home):
    home.mkdir(exist_ok=True)
    shutil.copy(FIXTURES / "logbook-1-remembered.sqlite", home / "logbook.sqlite")
    dialog = user.menu("Layouts", LayoutsDialog)
    assert dialog.saved.count() == 3 and not dialog.accept_button.isVisible()
    dialog.saved.setCurrentRow(1)
    assert "not used until you accept them" in dialog.about.text()
    assert user.rows(dialog.figures.grid) == [["kerroin", "At it", "", "Meter factor"]]
    user.click(dialog, "Accept these labels")
    assert "is accepted" in dialog.status.text() and not dialog.accept_button.isVisible()


def test_a_strapping_tables_columns_are_taught_in_the_tanks_dialog(user):
    dialog = user.menu("Tanks", TanksDialog)
    user.enter(dialog.text, "Syvyys\tVasen\tOikea\n0\t0\t0\n100\t5000\t6000\n200\t10000\t12000")
    user.fill(dialog, level_unit="cm", volume_unit="L")
    user.qtbot.waitUntil(lambda: dialog.columns["volume_column"].count() > 1)
    user.enter(dialog.columns["level_column"], "Syvyys")
    user.enter(dialog.columns["volume_column"], "Vasen")
    user.qtbot.waitUntil(dialog.save_layout.isEnabled)
    save_the_layout(user, dialog)
    dialog.close()
    user.window.desk.settings.entries.clear()
    dialog = user.menu("Tanks", TanksDialog)
    user.enter(dialog.text, "Syvyys\tVasen\tOikea\n0\t0\t0\n100\t7000\t6000\n200\t14000\t12000")
    user.qtbot.waitUntil(lambda: "Read by the layout" in dialog.status.text())
    assert user.rows(dialog.grid)[-1] == ["200", "14,000"]


def test_clear_takes_back_what_was_entered_before_it_closes_the_original(user):
    user.paste(ONE_UNKNOWN_LABEL)
    page = user.window.page
    user.press("1.0012")
    user.click(page, "Clear")
    assert "meter_factor" not in page.form.texts() and user.marked(page, "unread") == {"1.0012"}
    user.menu("Bring back the earlier entries")
    assert page.form.texts()["meter_factor"] == "1.0012"
    user.click(page, "Clear")
    user.click(page, "Clear")
    assert not user.window.page.holds_an_original


def test_a_price_stays_on_the_ticket_and_out_of_its_layout_and_the_issuers_own_name_still_tells_its_form(user):
    user.paste(ONE_UNKNOWN_LABEL)
    page = user.window.page
    user.fill(page, meter_factor="1.0012", price="70", seller="Big Basin Pipeline")
    notes = save_the_layout(user, page)[1]
    assert "to be entered for each ticket: Price" in notes and "known by “Big Basin Pipeline”" in notes
    assert page.form.texts()["price"] == "70"
    user.paste(ONE_UNKNOWN_LABEL)
    assert "price" not in page.form.texts() and page.form.texts()["seller"] == "Big Basin Pipeline"
