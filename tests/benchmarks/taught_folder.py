"""Writes 500 one-page PDFs of five forms, and teaches so many layouts: python taught_folder.py FOLDER COUNT

The layouts beyond the five are of the same forms under other issuers' names, which are the hardest to tell apart.
"""

import os
import sys
from dataclasses import replace
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"
sys.path.insert(0, str(Path(__file__).parents[1]))

from PySide6.QtGui import QGuiApplication

from helpers import write_pdf
from made_up_forms import FORMS
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.formats.opening import documents_in
from vcfcore.reading.layouts.shelf import Shelf
from vcfcore.reading.teaching.learning import learnt_from_documents
from vcfcore.reading.teaching.lesson import Lesson
from vcfcore.storage.logbook import Logbook

NAMES = ("finnish_pairs", "turkish_boxes", "a_sentence", "swedish_gauges_one_above_the_other", "welsh_gauges_in_rows")
folder, count = Path(sys.argv[1]), int(sys.argv[2])
application, shelf, layouts = QGuiApplication([]), Shelf(Logbook()), []
folder.mkdir(exist_ok=True)
for number in range(500):
    name = NAMES[number % len(NAMES)]
    printed = FORMS[name].printed(number)
    path = write_pdf(folder / f"{number:03}.pdf", [printed.text])
    if number < len(NAMES):
        lesson = Lesson(name, CALCULATIONS[printed.calculation], printed.tickets[0])
        layouts.append(learnt_from_documents(documents_in(path), lesson, lambda name: None).layout)
for number in range(count):
    layout = layouts[number % len(NAMES)]
    if number >= len(NAMES):
        issuer = f"{layout.title[0].split()[0]} {chr(65 + number % 26)}{chr(65 + number // 26)} Oil"
        layout = replace(layout, name=issuer, title=(issuer, *layout.title[1:]))
    shelf.save(layout)
