"""The proving page. Its example is a published report, whose meter factor is 1.0423."""

from PySide6.QtCore import Qt

from helpers import METER, pdf_pages

RUNS = """Run\tMeter temp F\tProver temp F\tMeter psig\tProver psig\tPulses
1\t55.6\t55.6\t9.3\t9.3\t7698.609
2\t54.5\t54.5\t9.5\t9.5\t7697.074
3\t54.2\t54.2\t9.8\t9.8\t7697.373
4\t54.2\t54.2\t9.8\t9.8\t7720.000
"""


def test_pasted_runs_one_left_out_on_a_one_page_sheet(user, tmp_path):
    page = user.own_copy_of_the_example("proving")
    page.runs.table.setFocus()
    page.runs.table.selectAll()
    user.press("<Del>")
    assert "No result" in page.result.figures.columns[0].caption.text()
    page.runs.start()
    user.paste(RUNS)
    assert "| Runs fail |" in user.result(page) and "repeat" in user.result(page).lower()
    assert page.run_chart.points.data.size == 4
    page.runs.cells[3][-1].setCheckState(Qt.CheckState.Unchecked)
    assert "1.0423 | None | Agrees" in user.result(page)
    user.will_choose(tmp_path / "p.pdf")
    user.menu("Save as PDF")
    (paper,) = pdf_pages(tmp_path / "p.pdf")
    assert all(text in paper for text in ("1.0423", "left out", "7,720.000", "Reviewed by"))


def test_runs_are_typed_with_enter(user):
    page = user.own_copy_of_the_example("proving")
    page.runs.table.setFocus()
    page.runs.table.setCurrentCell(3, 0)
    for figure in ("54.2", "54.3", "9.8", "9.7", "7697.4"):
        user.press(figure, "<Return>")
    assert [page.texts()[f"run4_{name}"] for name in ("meter_temperature", "pulses")] == ["54.3 F", "7697.4"]
    user.press("<Return>")
    assert user.window.focusWidget().objectName().startswith("stated_")


def test_a_saved_prover_comes_back_by_its_name(user):
    page = user.own_copy_of_the_example("proving")
    user.fill(page, prover_name="Ball 6")
    page.form.reveal("elasticity")
    user.click(page, "Save this prover")
    user.fill(page, prover_name="", prover_volume="2", wall_thickness="")
    user.fill(page, prover_name="ball 6")
    assert "1.0423 | None | Agrees" in user.result(page)


def test_saved_provings_make_a_history_that_a_ticket_is_held_against(user):
    page = user.own_copy_of_the_example("proving")
    for day, k_factor in (("2026-03-01", "200"), ("2026-04-01", "201")):  # 1.04234 × 201 / 200 is 1.0476
        user.fill(page, equipment="M-1", date=day, k_factor=k_factor)
        user.menu("Save in the logbook")
    assert page.history.points.data.size == 2 and page.history_words.text() == "From 2026-03-01 to 2026-04-01."
    ticket = user.type_ticket("meter-ticket", density_basis="observed", **METER, equipment="m-1", date="15 Mar 2026")
    assert "Notice:" in user.result(ticket) and "1.0423" in user.result(ticket)
    user.click(ticket, "Use 1.0423, proved on 2026-03-01")
    assert ticket.form.texts()["meter_factor"] == "1.0423"


def test_twenty_runs_fit_on_one_page(user, tmp_path):
    page = user.own_copy_of_the_example("proving")
    user.fill(page, ticket="P-7", date="1 Apr 2026", site="Juniper", equipment="M-1")
    page.runs.table.setFocus()
    page.runs.start()
    user.paste("\n".join(f"54.5\t54.5\t9.5\t9.5\t7697.0{run:02}" for run in range(1, 21)))
    user.will_choose(tmp_path / "p.pdf")
    user.menu("Save as PDF")
    (paper,) = pdf_pages(tmp_path / "p.pdf")
    assert all(f"7,697.0{run:02}" in paper for run in range(1, 21))
