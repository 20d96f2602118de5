import re

import pytest
from PySide6.QtWidgets import QFileDialog

from helpers import CRUDE, METER, pdf_pages
from vcfassets import FOLDER
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfdesk.dialogs.about import AboutDialog
from vcfdesk.dialogs.convert import ConvertDialog
from vcfdesk.dialogs.manual import ManualDialog
from vcfdesk.dialogs.preferences import PreferencesDialog
from vcfdesk.dialogs.selftest import SelfTestDialog
from vcfdesk.dialogs.tables import TablesDialog
from vcfdesk.dialogs.tanks import TanksDialog


def test_a_table_is_shown_printed_with_repeated_headers_and_saved(user, tmp_path):
    dialog = user.menu("Make a table", TablesDialog)
    assert dialog.title.text() == "Table 6A · Crude oil · VCF to 60 °F"
    assert dialog.grid.model().index(80, 10).data() == "0.99051"  # 35 API at 80 F
    user.will_choose(tmp_path / "t.pdf")
    user.click(dialog, "Save as PDF")
    pages = pdf_pages(tmp_path / "t.pdf")
    assert len(pages) == 8 and all("Table 6A" in page and re.search(r"°F 3[05]\.0 3[05]\.5", page) for page in pages)
    user.will_choose(tmp_path / "t.csv")
    user.click(dialog, "Save as CSV")
    assert "80.0," in (tmp_path / "t.csv").read_text("utf-8-sig")
    user.fill(dialog, density_step="0.01", temperature_step="0.1")
    assert dialog.grid.model().rowCount() * dialog.grid.model().columnCount() == 951 * 801
    user.fill(dialog, temperature_step="0.01")
    assert dialog.title.text() == "No table" and not dialog.buttons[0].isEnabled()


def test_convert(user):
    dialog = user.menu("Convert", ConvertDialog)
    user.fill(dialog, density="10", volume="1 m3")
    assert user.rows(dialog.grids[0])[1][:2] == ["Relative density", "1.00000"]
    assert user.rows(dialog.grids[1])[1] == ["kg", "999", "998"]
    user.fill(dialog, density="x")
    assert user.rows(dialog.grids[0]) == []


def test_help_opens_at_the_tabs_page_and_searches(user):
    user.tab("asphalt")
    dialog = user.menu("Manual", ManualDialog)
    assert dialog.text.toPlainText().startswith("Asphalt")
    user.click(dialog, "Glossary")
    assert "NSV" in dialog.text.toPlainText()


@pytest.mark.parametrize(
    ("words", "title"),
    [("BS&W", "Meter tickets"), ("strapping", "Tanks"), ("Table 54B", "The 1980 tables"), ("outage", "Tank tickets")],
)
def test_the_trades_words_find_their_page_and_show_the_match(user, words, title):
    dialog = user.menu("Manual", ManualDialog)
    user.enter(dialog.search, words)
    found = dict(dialog.pages.item(row).text().split("\n") for row in range(dialog.pages.count()))
    assert words in found[title] and dialog.text.textCursor().selectedText() == words


def test_the_walk_through_comes_first_with_its_pictures(user):
    dialog = user.menu("Manual", ManualDialog)
    titles = [dialog.pages.item(row).text() for row in range(dialog.pages.count())]
    assert titles[1] == "Your first ticket" and "For developers" not in titles
    dialog.go_to("first-ticket")
    assert dialog.text.document().size().height() > 1500


@pytest.mark.parametrize(
    "name", [*CALCULATIONS, "batch", "training", "tools", "tanks", "logbook", "sheet", "verification"]
)
def test_the_manual_has_a_page_for_each_view(name):
    assert f"]({name}.md)" in (FOLDER / "manual/index.md").read_text("utf-8")


def test_no_link_in_the_manual_is_broken_and_no_page_is_unlisted():
    texts = {path.name: path.read_text("utf-8") for path in (FOLDER / "manual").glob("*.md")}
    links = {name: set(re.findall(r"\]\(([^)]+)\)", text)) for name, text in texts.items()}
    assert [link for link in set().union(*links.values()) if not (FOLDER / "manual" / link).exists()] == []
    unlisted = texts.keys() - links["index.md"] - {"index.md"}
    assert unlisted == {"developing.md", "releasing.md", "speed.md"}
    assert [name for name in links["index.md"] if links[name] & unlisted] == []


def test_self_test_and_about(user, tmp_path):
    dialog = user.menu("Self-test", SelfTestDialog)
    assert dialog.outcome.text().startswith("Passed")
    user.will_choose(tmp_path / "s.pdf")
    user.click(dialog, "Save as PDF")
    assert "1.03301 1.03301 pass" in pdf_pages(tmp_path / "s.pdf")[0]
    assert "Lesser General Public License" in user.menu("About", AboutDialog).licences.toPlainText()


def test_a_tanks_columns_are_chosen_beside_its_table_and_curve(user):
    dialog = user.menu("Tanks", TanksDialog)
    rows = [f"{feet}\t{100 * feet}\t{100 * feet + 5}" for feet in range(11)]
    user.enter(dialog.text, "\n".join(["Innage (ft)\tOld table (bbl)\tNew table (bbl)", *rows]))
    user.qtbot.waitUntil(lambda: "several columns of volumes" in dialog.status.text())
    user.enter(dialog.columns["volume_column"], "New table (bbl)")
    user.qtbot.waitUntil(lambda: "Give the tank a name" in dialog.status.text())
    assert user.rows(dialog.grid)[-1] == ["10", "1,005"] and dialog.curve.line.path().boundingRect().bottom() == 1005
    assert (
        dialog.columns["level_column"].currentText() == "As found: Innage (ft)" and not dialog.save_button.isEnabled()
    )
    user.fill(dialog, name="3 Port")
    user.qtbot.waitUntil(dialog.save_button.isEnabled)
    user.click(dialog, "Save this tank")
    assert user.window.desk.logbook.tank("3 port").volumes[-1] == 1005


def test_a_save_dialog_suggests_a_name_in_the_last_folder(user, tmp_path, monkeypatch):
    suggested = []
    (tmp_path / "June").mkdir()

    def choose(parent, title, path, kinds):
        suggested.append(path)
        return str(tmp_path / "June" / "first.pdf"), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", choose)
    user.menu("Save as PDF")
    user.window.close()
    user.start()
    user.type_ticket("meter-ticket", density_basis="observed", **METER, ticket="A/0042")
    user.menu("Save as PDF")
    assert suggested[1] == str(tmp_path / "June" / "Meter ticket A-0042.pdf")


def test_the_currency_is_chosen_in_preferences(user):
    page = user.type_ticket("petroleum", **CRUDE, stated_standard_volume="1000.00", price="70")
    dialog = user.menu("Preferences", PreferencesDialog)
    user.enter(dialog.choosers["currency"], "€")
    user.click(dialog, "Save")
    user.qtbot.waitUntil(lambda: "€664.30" in user.result(page))  # 9.49 × 70
