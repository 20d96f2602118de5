"""A table's layout where a saved one knows it. Only what is new in the table is proposed, or asked about."""

from dataclasses import replace

from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import quoted
from vcfcore.reading.applying import FindTank
from vcfcore.reading.fields import IGNORE
from vcfcore.reading.layout import Choices, Match
from vcfcore.reading.liquids import LIQUID_ENTRIES
from vcfcore.reading.proposing.choices import Said
from vcfcore.reading.proposing.proposal import Proposal, propose
from vcfcore.reading.proposing.questions import Question
from vcfcore.reading.tables import LabelledFigure, Table


def _as_choices(match: Match, choices: Choices) -> Choices:
    """What the user says of this file comes before what was saved."""
    chosen = set(choices.targets.values()) - {IGNORE}
    uses = {
        label: use
        for label, use in match.layout.uses.items()
        if label not in choices.targets and use.field not in chosen
    }
    saved = Choices.of(replace(match.layout, uses=uses))
    if choices.calculation not in ("", saved.calculation):
        saved = saved.for_calculation(choices.calculation)
    return Choices(
        saved.calculation, saved.targets | choices.targets, saved.units | choices.units, saved.values | choices.values
    )


def _completed(table: Table, match: Match, choices: Choices, find_tank: FindTank) -> Proposal:
    """The saved decimal mark counts only where the file's own figures leave it open."""
    taught = _as_choices(match, choices)
    proposal = propose(table, taught, find_tank)
    if proposal.decimal_question and match.layout.decimal_mark:
        taught.values["decimal"] = match.layout.decimal_mark
        proposal = propose(table, taught, find_tank)
    is_whole = len(match.layout.uses) == len(table.figures) or (match.is_of_corrections and not table.is_list)
    is_clear = not proposal.questions and not proposal.decimal_question
    return replace(proposal, is_confirmed=not match.doubts and (proposal.is_confirmed or (is_whole and is_clear)))


def _about_a_new_figure(table: Table, figure: LabelledFigure) -> Question:
    subject = f"The figure {quoted(figure.value_in(table.rows[0]))} at {quoted(figure.label)}"
    return Question(figure.label, f"{subject} is new on this form, and was not read.")


def _as_taught(table: Table, match: Match, choices: Choices) -> Proposal:
    calculation = CALCULATIONS[match.layout.calculation]
    said = Said(choices, table, calculation)
    liquid = {name: text for name, text in choices.values.items() if name in LIQUID_ENTRIES}
    has_a_liquid = not match.layout.constants.keys().isdisjoint(LIQUID_ENTRIES)
    constants = {**match.layout.constants, **said.values_with({} if has_a_liquid else liquid)}
    layout = replace(match.layout, uses={**match.layout.uses, **said.uses}, constants=constants)
    questions = [_about_a_new_figure(table, each) for each in table.figures if each.label not in layout.uses]
    return Proposal(layout, questions, is_confirmed=not questions and not match.doubts)


def proposal_for(table: Table, choices: Choices, find_tank: FindTank) -> Proposal:
    match = table.match
    if match is None:
        return propose(table, choices, find_tank)
    if not table.is_list and not match.is_of_corrections:
        return replace(_as_taught(table, match, choices), match=match)
    return replace(_completed(table, match, choices, find_tank), match=match)
