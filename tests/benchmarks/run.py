"""Every speed figure, as a ratio to a baseline measured in the same run. Exits with 1 if one misses its target.

    .venv/bin/python tests/benchmarks/run.py [window] [survey] [curve] [explain] [batch] [layouts] [logbook] [awkward]

The window's figures are for the display in use; without one, Qt draws off screen. Memory is read from Linux's /proc.
"""

import compileall
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent))
missed = []
EXTRACTING = """
import sys
from pathlib import Path
from vcfcore.formats.opening import documents_in
for path in Path(sys.argv[1]).iterdir():
    documents_in(path)
"""


def report(name, ours, baseline, unit, target, at_least=False):
    ratio = baseline / ours if at_least else ours / baseline
    holds = ratio >= target if at_least else ratio <= target
    if not holds:
        missed.append(name)
    print(
        f"{name:48} {ours:9.3f} {baseline:9.3f} {unit:3} {ratio:6.2f}  target {target}{'' if holds else '  MISSED'}",
        flush=True,
    )


def probe(*arguments):
    started = time.time()
    done = subprocess.run([sys.executable, HERE / "window_probe.py", *arguments], stdout=subprocess.PIPE, check=True)
    return {name: value - started if name.endswith("_at") else value for name, value in json.loads(done.stdout).items()}


def window():
    if "DISPLAY" not in os.environ:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    runs = [{kind: probe(kind) for kind in ("bare", "plot", "ours")} for _ in range(31)][1:]

    def typical(kind, name):
        return median(run[kind][name] for run in runs)

    report("First paint", typical("ours", "painted_at"), typical("bare", "painted_at"), "s", 1.5)
    report("Fully drawn", typical("ours", "drawn_at"), typical("plot", "drawn_at"), "s", 1.1)
    for name, (ours, bare) in probe("keys").items():
        report(f"Keystroke, {name}", ours * 1000, bare * 1000, "ms", 1.5)
    memory = probe("memory")
    report("Memory, every tab open", memory["tabs"], typical("plot", "memory"), "MB", 1.5)
    report("Memory, 10,000 edits later", memory["later"], memory["warm"], "MB", 1.01)


def survey():
    if "DISPLAY" not in os.environ:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    found = probe("survey")
    report("Keystroke, 30 tanks against a tank ticket", found["survey"] * 1000, found["ticket"] * 1000, "ms", 2)


def curve():
    import numpy as np

    import by_hand
    import vcfcore

    def seconds(work):
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    temperatures = np.linspace(-58, 302, 1_000_000)
    some = temperatures[::10].tolist()
    for name, psig in (("curve, per point", 0), ("curve with a pressure, per point", 500)):
        fields = {"commodity": "crude", "density": "850 kg/m3", "pressure": f"{psig} psig" if psig else ""}
        ours = min(seconds(partial(vcfcore.curve, "petroleum", temperatures, "F", **fields)) for _ in range(5))
        plain = min(seconds(lambda: [by_hand.factors_2004("crude", 850.0, t, psig) for t in some]) for _ in range(5))  # noqa: B023
        report(name, ours, plain * 10, "µs", 25, at_least=True)


def explain():
    """Tickets under mixed conventions, with every line stated and an error of no cause, which takes the longest."""
    import planting
    import vcfcore

    rng, times = random.Random(1), []
    for _ in range(200):
        ticket = planting.new_ticket(rng)
        figures = planting.worked(ticket, **planting.mixed(rng))
        figures[list(figures)[-1]] += planting.figure(rng, 1, 40, 2)
        name, fields = planting.entries_of(ticket, figures)
        started = time.perf_counter()
        vcfcore.explain(name, **fields)
        times.append(1000 * (time.perf_counter() - started))
    report("Explaining a ticket, the median", median(times), 150, "ms", 1)


def write_tickets(path, count):
    """One in fifty differs: by a slip, a convention or an arbitrary amount."""
    import planting

    rng = random.Random(1)
    ways = [{"mf_power": 0}, {"sw_times": 0}, {"no_cpl": True}, {"observed_as_base": True}, {"places": 5}, {}]
    with path.open("w") as stream:
        print(
            "Ticket #,Commodity,Opening,Closing,MF,Obs Gravity,Sample Temp,Avg Temp (F),Avg Press,BS&W,Net (bbl)",
            file=stream,
        )
        for number in range(count):
            ticket = planting.new_ticket(rng, meter=True) | {"commodity": "crude"}
            way = rng.choice(ways) if number % 50 == 0 else None
            nsv = planting.worked(ticket, **way or {})["nsv"] + (planting.figure(rng, 1, 40, 2) if way == {} else 0)
            names = ("commodity", "opening", "closing", "mf", "api", "sample_f", "line_f", "psig", "sw")
            print(f"{number:07}", *(ticket[name] for name in names), nsv, sep=",", file=stream)


def timed(*command):
    """Seconds, and the memory of the largest process in MB."""
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *command], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), command
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def batch():
    folder = Path(os.environ["VCFDESK_HOME"])
    for count in (10_000, 100_000):
        write_tickets(folder / f"{count}.csv", count)
    cores, runs = os.sched_getaffinity(0), []

    def ours(count, on_cores):
        os.sched_setaffinity(0, on_cores)
        return timed("-m", "vcfdesk.cli", "batch", folder / f"{count}.csv", "--out", folder / "ours.csv")

    for _ in range(3):  # in turn, so that a slow spell of the machine falls on all of them
        plain = timed(HERE / "plain_batch.py", folder / "100000.csv", folder / "plain.csv")
        runs.append((plain, ours(10_000, cores), ours(100_000, [min(cores)]), ours(100_000, cores)))
    plain, few, alone, shared = (median(seconds for seconds, _ in each) for each in zip(*runs, strict=True))
    agreeing = (folder / "plain.csv").read_text("utf-8").count(",agrees")
    with (folder / "ours.csv").open(encoding="utf-8-sig") as stream:
        assert sum(row["verdict"] == "agrees" for row in csv.DictReader(stream)) == agreeing
    report("100,000 tickets against a plain script", shared, plain, "s", 5)
    report("The same on one core", alone, plain, "s", 5)
    report("100,000 tickets against 10,000", shared, few, "s", 12)
    report("100,000 tickets, the largest process", runs[-1][-1][1], 500, "MB", 1)


def layouts():
    """500 one-page PDFs of five taught forms, from the folder to the outcomes."""
    home = Path(os.environ["VCFDESK_HOME"])
    maker = [sys.executable, HERE / "taught_folder.py", home / "pdfs"]
    for count in (5, 200):
        subprocess.run([*maker, str(count)], check=True)
        runs = []
        for _ in range(5):
            ours = timed("-m", "vcfdesk.cli", "batch", home / "pdfs", "--out", home / "ours.csv")[0]
            runs.append(
                (ours, timed("-c", EXTRACTING, home / "pdfs")[0], timed(HERE / "plain_words.py", home / "pdfs")[0])
            )
        with (home / "ours.csv").open(encoding="utf-8-sig") as stream:
            assert [row["outcome"] for row in csv.DictReader(stream)] == ["agrees"] * 500
        ours, extracting, plain = map(median, zip(*runs, strict=True))
        report(f"500 taught PDFs, {count} layouts saved", ours, extracting, "s", 3)
        report("The same against a plain script", ours, plain, "s", 3)


def logbook():
    """It needs 2 GB in the temporary folder."""
    with tempfile.TemporaryDirectory() as home:
        environment = {"QT_QPA_PLATFORM": "xcb" if "DISPLAY" in os.environ else "offscreen"} | os.environ
        probing = partial(subprocess.check_output, env=environment | {"VCFDESK_HOME": home})
        few, many = (json.loads(probing([sys.executable, HERE / "logbook_probe.py", n])) for n in ("10000", "100000"))
    report("A month of 500, 100,000 checks against 10,000", 1000 * many["month"], 1000 * few["month"], "ms", 2)
    report("Saving one check, the same", 1000 * many["save"], 1000 * few["save"], "ms", 2)


def awkward():
    """Files in which every row differs, very wide ones, and a workbook with one stray cell."""
    maker, folder = HERE.parents[2] / "shared/tools/make_large.py", Path(os.environ["VCFDESK_HOME"])
    if not maker.exists():
        print("The awkward files are left out: their maker is not part of the project.")
        return
    subprocess.run([sys.executable, maker, folder, "--rows", "5000"], stdout=subprocess.DEVNULL, check=True)

    def cost(name):
        return min(timed("-m", "vcfdesk.cli", "batch", folder / name, "--out", folder / "out.csv") for _ in range(2))

    agreeing, narrow = cost("all-agree.csv")[0], cost("narrow.csv")[0]
    report("5,000 rows with the same slip", cost("all-slip.csv")[0], agreeing, "s", 3)
    report("5,000 rows off with no cause", cost("all-off.csv")[0], agreeing, "s", 8)
    report("16,384 columns, empty", cost("wide-empty.csv")[0], narrow, "s", 6)
    report("16,384 columns, filled", cost("wide-filled.csv")[0], narrow, "s", 6)
    report("A workbook with a stray cell", cost("stray-cell.xlsx")[1], 300, "MB", 1)


if __name__ == "__main__":
    for source in ("core", "gui", "resources"):  # as an install does, and as the baselines' libraries have been
        compileall.compile_dir(HERE.parents[1] / source, quiet=1)
    with tempfile.TemporaryDirectory() as os.environ["VCFDESK_HOME"]:
        print(f"{'':48} {'ours':>9} {'baseline':>9}      ratio")
        for part in (window, survey, curve, explain, batch, layouts, logbook, awkward):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part()
    sys.exit(bool(missed))
