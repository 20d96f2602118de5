"""Sets the trainee of `trainee.py` to work on made-up tickets. Run this file to try 200 seeds of each kind."""

import sys
from collections import Counter
from decimal import Decimal

import trainee
from vcfcore.explaining.diagnosis import diagnose
from vcfcore.explaining.outcomes import Outcome
from vcfcore.quantities.figures import for_reading, places_of
from vcfcore.training.judging import POINTS, Answer
from vcfcore.training.made_up.planting import ticket_to_judge
from vcfcore.training.made_up.topics import JUDGED_TOPICS, TOPICS, practice_problem
from vcfcore.training.marking import Verdict, mark_for
from vcfcore.training.papers import paper_for
from vcfcore.training.rules import rules_for
from vcfcore.training.tables.book import pages_for

UNITS = ("us", "metric")


def as_by_hand_takes_it(lact_ticket):
    names = {"density": "api", "density_temperature": "sample_f", "temperature": "line_f"}
    names |= {"pressure": "psig", "meter_factor": "mf"}
    fields = lact_ticket.fields.items()
    return {names.get(name, name): text if text.isalpha() else Decimal(text.split()[0]) for name, text in fields}


def boxes_by_caption(paper):
    return {
        f"{row[0].text}/{box.caption}" if part.headers else box.caption: box
        for part in paper.parts
        for row in part.rows
        for box in row
    }


def screen_of(problem, figures=None):
    """What is shown, and apart from it the line that each result's box belongs to."""
    boxes = boxes_by_caption(paper_for(problem, figures))
    lines = {caption: box.line for caption, box in boxes.items() if box.line}
    # An open box shows how many decimals it wants.
    values = {caption: problem.sheet[line].value for caption, line in lines.items()}
    asked = {caption: None if isinstance(value, str) else places_of(value) for caption, value in values.items()}
    printed = {caption: box.text for caption, box in boxes.items() if box.text}
    rules = for_reading(" ".join(rules_for(problem, figures is not None)), ".")
    return trainee.Screen(printed, asked, rules, pages_for(problem)), lines


def figures_for(problem):
    screen, lines = screen_of(problem)
    return {lines[caption]: text for caption, text in trainee.worked(screen).items()}


def answer_to(posed):
    screen, lines = screen_of(posed.problem, posed.figures)
    outcome, caption, reason = trainee.judged(screen)
    return Answer(Outcome(outcome), lines.get(caption, ""), reason)


def is_worked_rightly(problem):
    figures = figures_for(problem)
    return all(mark_for(problem, line, figures).verdict is Verdict.RIGHT for line in problem.asked)


def is_judged_rightly(posed):
    return posed.score(answer_to(posed)) == POINTS


def is_so_by_the_program(posed):
    """A ticket is only posed if the program gives its outcome. That it marks the same line is a second opinion."""
    found = diagnose(posed.problem.checked_against(posed.figures))
    first_wrong = found.faults[0].line if found.outcome is Outcome.DIFFERS else ""
    return (found.outcome, first_wrong) == posed.key[:2]


def main(seeds, set_number=1):
    print(f"Of {seeds} seeds in each of US and metric units: worked, judged, the same by the program; and the outcomes")
    numbered = [(units, set_number, number) for units in UNITS for number in range(1, seeds + 1)]
    for topic in TOPICS:
        counts = [sum(is_worked_rightly(practice_problem(topic, *which)) for which in numbered)]
        if topic in JUDGED_TOPICS:
            posed = [ticket_to_judge(topic, *which) for which in numbered]
            counts += [sum(map(check, posed)) for check in (is_judged_rightly, is_so_by_the_program)]
            counts.append(dict(Counter(str(each.key.outcome) for each in posed)))
        print(f"{TOPICS[topic].title:22}", *counts)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:] or [200]))
