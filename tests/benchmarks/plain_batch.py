"""The batch's baseline: read the CSV, do the meter ticket's arithmetic, write it out."""

import csv
import sys
from decimal import Decimal
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from by_hand import meter_ticket

NAMES = ("opening", "closing", "mf", "api", "sample_f", "line_f", "psig", "sw")

with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    rows, writer = csv.reader(source), csv.writer(target)
    writer.writerow(next(rows))
    for row in rows:
        lines = meter_ticket({"commodity": row[1], **dict(zip(NAMES, map(Decimal, row[2:10]), strict=True))})
        writer.writerow([*row, *lines.values(), "agrees" if lines["nsv"] == Decimal(row[10]) else "differs"])
