"""Every place fits the screens that it is made for, with no label cut short."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QLabel

from vcfcore.titles import PAGE_TITLES, REPORT_TITLES, TICKET_TITLES
from vcfdesk.widgets.one_line import OneLine

# A window's inside, in the pixels that Qt lays out in.
SCREENS = {"1366 x 768": (1366, 698), "1920 x 1080 at 150 %": (1280, 650), "1920 x 1080 at 200 %": (960, 500)}


def cut_short(page):
    labels = [each for each in page.findChildren(QLabel) if not each.wordWrap() and not isinstance(each, OneLine)]
    cut = []
    for each in (*labels, *page.findChildren(QAbstractButton)):
        text = each.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
        if each.isVisible() and "<" not in text and each.fontMetrics().horizontalAdvance(text) > each.width() + 1:
            cut.append(text)
    return cut


@pytest.mark.parametrize("size", SCREENS.values(), ids=SCREENS)
def test_no_page_widens_the_window_or_cuts_a_label_and_no_example_ticket_scrolls(user, size):
    user.start(*size)
    for name in PAGE_TITLES:
        page = user.tab(name)
        user.qtbot.wait(20)
        assert (name, user.window.size().toTuple(), cut_short(page)) == (name, size, [])
        if name in TICKET_TITLES:
            bars = (page.area.verticalScrollBar(), page.area.horizontalScrollBar())
            assert (name, [bar.maximum() for bar in bars]) == (name, [0, 0])
    assert [user.tab(name).area.horizontalScrollBar().maximum() for name in REPORT_TITLES] == [0, 0]
    assert user.tab("proving").runs.table.verticalScrollBar().maximum() == 0


def test_a_refusal_stays_under_its_box_when_the_details_open(user):
    page = user.own_copy_of_the_example("meter-ticket")
    user.fill(page, temperature="9x9")
    box = page.form.editors["temperature"].box
    refusal = next(each for each in page.form.findChildren(QLabel) if "9x9" in each.text())
    user.click(page, "Change")
    user.qtbot.wait(20)
    assert 0 <= refusal.y() - box.mapTo(page.form, box.rect().bottomLeft()).y() < box.height()
