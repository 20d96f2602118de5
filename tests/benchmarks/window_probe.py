"""One measurement in a process of its own, as JSON. The kinds are bare, plot, ours, keys, survey and memory."""

import json
import os
import sys
import time

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

KIND = sys.argv[1]
marks = {}


def memory_mb():
    with open("/proc/self/statm") as stream:
        return int(stream.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def finish(found):
    print(json.dumps(found), flush=True)
    os._exit(0)


def after_next_paint(widget, action):
    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                widget.removeEventFilter(self)
                QTimer.singleShot(0, action)
            return False

    widget.installEventFilter(Watcher(widget))


def drawn():
    finish(marks | {"drawn_at": time.time(), "memory": memory_mb()})


def bare_plot():
    import numpy as np
    import pyqtgraph as pg

    view, x = pg.PlotWidget(), np.linspace(-58, 302, 121)
    line = view.plot(x, 1 - x / 2000)
    return view, lambda step: line.setData(x, 1 - x / (2000 + step))


def settle(seconds=0.3):
    end = time.time() + seconds
    while time.time() < end:
        QApplication.processEvents()


def seconds_to_paint(change):
    started = time.perf_counter()
    change()
    for _ in range(3):  # layout, the scene's update, the paint
        QApplication.processEvents()
    return time.perf_counter() - started


def typist(page, name):
    """Types over a digit that is large enough to move the result and the plot each time."""
    from PySide6.QtTest import QTest

    from vcfcore.liquids import liquid

    box = page.form.editors[name].box
    box.setFocus()
    text = box.text()
    place = 3 if text.startswith("0.") else len(text.partition(".")[0]) - 1

    def press(step):
        before = page.sheet
        if name != "temperature":
            liquid._remembered.cache_clear()  # or the liquids of earlier strokes would come round again
        box.setSelection(place, 1)
        QTest.keyClick(box, str((int(box.text()[place]) + 1) % 8))
        assert page.sheet is not before

    return press


def own_example(window, name):
    """Typing over the example itself would clear it."""
    from vcfdesk.desk import Handover

    page = window.show_tab(name)
    page.load(Handover(page.calculation.example.fields))
    return page


def keystrokes(window):
    from statistics import median

    from vcfcore.calculations.catalogue import OF_ONE_TICKET

    found = {}
    view, update = bare_plot()
    view.setWindowFlag(Qt.WindowType.WindowDoesNotAcceptFocus)
    for name in OF_ONE_TICKET:
        page = own_example(window, name)
        settle()
        view.resize((page.run_chart if name == "proving" else page.plot).size())
        for field in (each for each in ("temperature", "density", "reading") if each in page.form.texts()):
            press = typist(page, field)
            ours, bare = [], []
            for _ in range(4):
                view.hide()
                settle(0.05)
                ours += [seconds_to_paint(lambda: press(step)) for step in range(40)]  # noqa: B023
                view.show()
                settle(0.25)
                bare += [seconds_to_paint(lambda: update(step)) for step in range(40)]  # noqa: B023
            assert page.sheet
            found[f"{name}, {field}"] = median(ours), median(bare)
    finish(found)


def survey_typist(window, strokes):
    """Types a temperature of one of 30 tanks. No two strokes give the same, or the row would be remembered."""
    from PySide6.QtTest import QTest

    from vcfdesk.desk import Handover

    sys.path.insert(0, os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    import made_up_surveys

    page = window.show_tab("survey")
    page.load(Handover(made_up_surveys.report(1, count=30)[0]))
    page.go_to("tank3_temperature")
    QTest.keyClicks(window.focusWidget(), "2")
    box = window.focusWidget()
    while not page.is_settled:
        settle(0.05)

    def press():
        before, text = page.sheet, f"{20 + next(strokes) / 10:.1f}"
        box.setText(text[:-1])
        QTest.keyClick(box, text[-1])
        assert page.sheet and page.sheet is not before

    return press


def survey_keystrokes(window):
    """The survey states each tank's factor, volume and weight, and its totals."""
    from itertools import count
    from statistics import median

    survey, ticket, strokes = [], [], count()
    for _ in range(6):
        press = typist(own_example(window, "tank-ticket"), "temperature")
        settle()
        ticket += [seconds_to_paint(lambda: press(step)) for step in range(40)]  # noqa: B023
        press = survey_typist(window, strokes)
        settle()
        survey += [seconds_to_paint(press) for _ in range(40)]
    finish({"survey": median(survey), "ticket": median(ticket)})


def memory(window):
    from vcfcore.calculations.catalogue import CALCULATIONS

    for name in (*CALCULATIONS, "batch", "training"):
        window.show_tab(name)
        settle()
    found, page = {"tabs": memory_mb()}, own_example(window, "meter-ticket")
    for mark, edits in (("warm", range(2000)), ("later", range(2000, 12_000))):  # the first fill the caches
        for edit in edits:
            page.form.editors[("temperature", "density")[edit % 2]].box.setText(f"{30 + edit / 1000:.3f}")
            QApplication.processEvents()
        found[mark] = memory_mb()
    finish(found)


def watch(window):
    after_next_paint(window, lambda: marks.update(painted_at=time.time()))


if KIND in ("bare", "plot"):
    application, window = QApplication([]), QMainWindow()
    window.resize(1366, 730)
    if KIND == "plot":
        window.setCentralWidget(bare_plot()[0])
    watch(window)
    after_next_paint(
        window.centralWidget().viewport() if KIND == "plot" else window, lambda: QTimer.singleShot(0, drawn)
    )
    window.show()
    application.exec()
else:
    from vcfdesk import app, opening

    class Watched(opening.MainWindow):
        def show(self):
            watch(self)
            if KIND == "ours":
                self.ready.connect(lambda: after_next_paint(self.page.plot.view.viewport(), drawn))
            else:
                self.ready.connect(
                    lambda: QTimer.singleShot(
                        0, lambda: {"keys": keystrokes, "survey": survey_keystrokes, "memory": memory}[KIND](self)
                    )
                )
            sys.excepthook = lambda *fault: (sys.__excepthook__(*fault), os._exit(1))
            super().show()

    opening.MainWindow = Watched
    app.main([])
