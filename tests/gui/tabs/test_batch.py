import threading
import time

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QProgressDialog

from helpers import pdf_pages
from vcfdesk.dialogs.saving_a_layout import SaveLayoutDialog
from vcfdesk.widgets.worker import run_with_progress

PASTED = "Ticket #\tGravity\tTemp (F)\tObserved gallons\tNet gal\n007\t35\t80\t1000\t990.51"


def test_the_sample_is_checked_filtered_sorted_and_opened(user, tmp_path):
    """The sample was worked by `by_hand`, with eight faults and one impossible temperature."""
    tab = user.tab("batch")
    user.click(tab, "Try a sample")
    results = tab.results
    assert [tile.figure.text() for tile in results.tiles.tiles.values()] == ["40", "32", "5", "2", "1"]
    assert "31 agree, 1 agree by the issuer's method, 2 queried, 5 differ, 1 not checked." in results.summary.text()
    said = [results.overview.causes.item(row).text() for row in range(results.overview.causes.count())]
    assert said[2] == "3 tickets: meter factor left out" and results.overview.chart.points.data.size == 39
    assert not any("opens at" in each for each in said)  # the row in error is no gap in the readings
    results.overview.causes.setCurrentRow(2)
    assert [row[1] for row in user.rows(results.grid)] == ["004105", "004116", "004132"]
    user.qtbot.mouseClick(results.tiles.tiles["Differ"], Qt.MouseButton.LeftButton)
    results.grid.horizontalHeader().setSortIndicator(4, Qt.SortOrder.DescendingOrder)
    differences = [float(row[4].split()[0]) for row in user.rows(results.grid)]
    assert len(differences) == 5 and differences == sorted(differences, reverse=True)
    user.will_choose(tmp_path / "summary.pdf")
    user.menu("Save as PDF")
    assert "3 tickets: meter factor left out" in pdf_pages(tmp_path / "summary.pdf")[0]
    results.grid.selectAll()
    user.will_choose(tmp_path / "sheets.pdf")
    user.click(results, "Sheets as PDF")
    assert ["DIFFERS" in page for page in pdf_pages(tmp_path / "sheets.pdf")] == [True] * 5
    assert user.toast == "5 sheets written."
    user.will_choose(tmp_path / "out.csv")
    user.click(results, "Export")
    assert len((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()) == 41
    ticket, place = user.rows(results.grid)[0][1], results.grid.visualRect(results.grid.model().index(0, 1)).center()
    user.qtbot.mouseClick(results.grid.viewport(), Qt.MouseButton.LeftButton, pos=place)
    user.qtbot.mouseDClick(results.grid.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert user.window.page.form.texts()["ticket"] == ticket
    user.qtbot.waitUntil(lambda: "| Differs |" in user.result(user.window.page))


def test_an_ambiguous_header_is_asked_about_and_remembered_when_its_layout_is_saved(user, tmp_path):
    tab = user.tab("batch")
    assert tab.welcome.isVisible()
    QGuiApplication.clipboard().setText(PASTED.replace("990.51", "999.00"))
    user.click(tab, "Paste")
    user.qtbot.waitUntil(tab.columns.form.isVisible)
    user.fill(tab.columns, commodity="crude", price="70")
    user.click(tab, "Check the tickets")
    assert "“Gravity” may be" in tab.columns.questions.text() and not tab.can_print
    user.enter(tab.columns.choosers[1][0], "density_at_base")
    user.click(tab, "Check the tickets")
    assert user.rows(tab.results.grid)[0][:4] == ["2", "007", "Differs", "990.51 gal"]
    (tmp_path / "next.tsv").write_text(PASTED.replace("990.51", "998.00"))
    user.drop(tmp_path / "next.tsv")
    assert not tab.can_print and tab.columns.questions.text()  # nothing is learnt without the button
    user.qtbot.waitUntil(tab.columns.form.isVisible)
    user.fill(tab.columns, commodity="crude", price="70")
    user.enter(tab.columns.choosers[1][0], "density_at_base")
    user.click(tab, "Confirm and save the layout")
    user.click(user.showing(SaveLayoutDialog), "Save the layout")
    user.tab("asphalt")
    user.drop(tmp_path / "next.tsv")
    assert user.window.page is tab and "price" not in tab.columns.form.texts()
    assert user.rows(tab.results.grid)[0][2] == "Differs"
    tab.steps.setCurrentIndex(0)
    user.enter(tab.columns.calculation, "meter-ticket")
    user.click(tab, "Check the tickets")
    assert user.rows(tab.results.grid)[0][3] == "990.50 gal"  # a meter ticket's four places


def test_a_files_conventions_are_adopted_totalled_and_plotted(user):
    """By the 1980 tables, which give 0.9905 for this oil where today's give 0.99051."""
    rows = [f"{count}\t{'AB'[count % 2]}\tcrude\t35\t80\t{count}0000\t{count * 9905}.00" for count in range(1, 7)]
    rows[4] = rows[4].replace("49525.00", "50000.00")
    user.paste("\n".join(["Ticket\tLease\tProduct\tAPI @ 60\tTemp F\tObserved bbl\tNet bbl", *rows]))
    tab = user.window.page
    user.click(tab, "Check the tickets")
    assert "5 agree by the issuer's method, 1 differ" in tab.results.summary.text()
    user.click(tab.results, "Use it for this file")
    assert "5 agree, 1 differ" in tab.results.summary.text()
    user.view(tab.results, "Totals")
    user.enter(tab.results.by, "Lease")
    totals = {row[0]: row for row in user.rows(tab.results.totals)}
    assert "118,860.00 bbl" in totals["A"]  # (2 + 4 + 6) × 9905
    chart = tab.results.overview.chart
    user.qtbot.wait(20)
    place = chart.view.mapFromScene(chart.item.vb.mapViewToScene(QPointF(5, 100 * 475 / 49525)))
    user.qtbot.mouseClick(chart.view.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert user.window.page.form.texts()["ticket"] == "5"


def test_long_work_is_off_the_gui_thread_and_can_be_cancelled(user):
    threads, timer = set(), QTimer(interval=20)

    def job(progress):
        threads.add(threading.current_thread())
        for done in range(2000):
            progress(done, 2000)
            time.sleep(0.01)

    timer.timeout.connect(
        lambda: [user.click(each, "Cancel") for each in user.window.findChildren(QProgressDialog) if each.value() > 0]
    )
    timer.start()
    assert run_with_progress(user.window, "Working…", job) is False
    timer.stop()
    assert threading.main_thread() not in threads


# 35 °API crude at 80 °F has a VCF of 0.99051 by `by_hand`. The second row has 88 for 80.
MISTYPED = "Ticket\tProduct\tAPI @ 60\tTemp F\tObserved bbl\tNet bbl\n" + "\n".join(
    f"{number}\tcrude\t35\t{temperature}\t1000\t990.51" for number, temperature in enumerate((80, 88, 80, 80), 1)
)


def corrected_batch(user):
    user.paste(MISTYPED)
    tab = user.window.page
    user.click(tab, "Check the tickets")
    assert user.rows(tab.results.grid)[0][1:3] == ["2", "Differs"]
    user.click(tab, "Open the ticket")
    user.fill(user.window.page, temperature="80")
    user.click(user.window.page, "Back to the batch")
    return tab


def second_ticket(user, tab):
    return next(row for row in user.rows(tab.results.grid) if row[1] == "2")


def test_a_correction_comes_back_to_the_batch_and_is_told_wherever_the_row_is(user, tmp_path):
    tab = corrected_batch(user)
    row = second_ticket(user, tab)
    assert row[2] == "Agrees" and row[-1] == "Corrected by hand: Line or tank temperature from 88 F to 80 F."
    assert tab.results.tiles.tiles["Agree"].figure.text() == "4"
    user.will_choose(tmp_path / "out.csv")
    user.click(tab, "Export")
    header, *lines = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    assert "_" not in header and ",88," in lines[1] and "Corrected by hand" in lines[1]
    user.will_choose(tmp_path / "summary.pdf")
    user.menu("Save as PDF")
    assert "Corrected by hand, and so not as the file has them: 1 ticket." in pdf_pages(tmp_path / "summary.pdf")[0]


def test_a_correction_outlasts_another_check_and_can_be_undone(user):
    tab = corrected_batch(user)
    tab.steps.setCurrentIndex(0)
    user.fill(tab.columns, price="70")
    user.click(tab, "Check the tickets")
    assert second_ticket(user, tab)[2] == "Agrees"
    tab.results.grid.selectRow(1)
    user.click(tab, "Undo the correction")
    assert second_ticket(user, tab)[2] == "Differs" and "$" in second_ticket(user, tab)[6]


def test_looking_at_a_row_or_typing_the_next_ticket_corrects_nothing(user):
    user.paste(MISTYPED)
    tab = user.window.page
    user.click(tab, "Check the tickets")
    before = user.rows(tab.results.grid)
    user.click(tab, "Open the ticket")
    user.fill(user.window.page, temperature="80")
    user.fill(user.window.page, temperature="88")
    user.type_ticket("petroleum", commodity="crude", density="35", temperature="60")
    assert user.rows(user.tab("batch").results.grid) == before


def test_a_columns_chooser_is_grouped_and_searched(user):
    user.paste(MISTYPED)
    chooser = user.window.page.columns.choosers[5][0]
    user.qtbot.keyClick(chooser, "c")
    user.qtbot.keyClicks(chooser.popup.search, "pl")
    found = chooser.popup.found
    assert [found.item(row).text().strip() for row in range(found.count())] == ["The ticket's results", "Stated CPL"]
    user.qtbot.keyClick(chooser.popup.search, Qt.Key.Key_Return)
    assert user.window.page.columns.plan.figures[5].use.field == "stated_cpl"
