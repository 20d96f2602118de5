"""Fills the logbook up to a number of checks, 500 a month, and prints how long the window then takes, in seconds."""

import json
import sys
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import median

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication

sys.path.insert(0, str(Path(__file__).parents[1]))

from helpers import METER, check_of
from vcfcore.batch.saving import check_of as check_with_its_curve
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.review.period import month_of
from vcfcore.storage.entries import Filing
from vcfcore.storage.logbook import Logbook
from vcfcore.storage.settings import Settings
from vcfdesk.desk import Handover
from vcfdesk.window import MainWindow

IN_A_MONTH = 500
METERS = 10


def day_of(number):
    year, month = divmod(number // IN_A_MONTH, 12)
    return date(2009 + year, month + 1, 1 + number % IN_A_MONTH * 28 // IN_A_MONTH)


def heading(number):
    meter = number % METERS
    names = {"issuer": f"Issuer {meter % 3}", "site": f"Site {meter}", "equipment": f"LACT {meter}"}
    return names | {"ticket": str(number), "date": str(day_of(number))}


def filings(numbers):
    """One in fifty differs, and each meter is proved once a month."""
    sheets = [CALCULATIONS["meter-ticket"].calculate(METER | {"stated_nsv": net}) for net in ("6188.04", "6209.77")]
    right, wrong = (check_with_its_curve(sheet, diagnose(sheet)) for sheet in sheets)
    proving = check_of("proving", CALCULATIONS["proving"].example.fields)
    for number in numbers:
        check = proving if number % IN_A_MONTH < METERS else wrong if number % 50 == 49 else right
        yield Filing(replace(check, fields={**check.fields, **heading(number)}, saved_at=f"{day_of(number)}T09:00"))


def seconds(page, action):
    started = time.perf_counter()
    action()
    while not page.is_settled:
        application.processEvents()
    window.repaint()
    return time.perf_counter() - started


def opening_a_month(number):
    page = window.show_tab("logbook")
    taken = seconds(page, lambda: page.periods.chosen.emit(month_of(day_of(number))))
    assert len(page.grid.entries) == IN_A_MONTH
    return taken


def saving_a_check(number):
    """With the look at its meter's provings and at the tickets around it."""
    page = window.show_tab("meter-ticket")

    def check_and_save():
        page.load(Handover(METER | heading(number) | {"stated_nsv": "6188.04"}))
        assert "is saved" in page.save()

    return seconds(page, check_and_save)


count, last = int(sys.argv[1]), Logbook().last_saved()
for start in range(last.id if last else 0, count, 10_000):
    Logbook().save(filings(range(start, min(start + 10_000, count))))
application = QApplication([])
window = MainWindow(Settings(), size=QSize(1366, 730))
window.show()
while not window.is_ready:
    application.processEvents()
months = [opening_a_month(count - back * IN_A_MONTH) for back in range(2, 17)]
saves = [saving_a_check(count + number) for number in range(15)]
print(json.dumps({"month": median(months), "save": median(saves)}))
