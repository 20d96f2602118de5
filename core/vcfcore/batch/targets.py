"""What a file's column can be, in the groups that a user would look for it in."""

from vcfcore.calculations.as_read import AS_READ
from vcfcore.calculations.calculation import HEADING, Calculation
from vcfcore.liquids.fields import CONVENTIONS
from vcfcore.reading.fields import IGNORE, RUN, Target, is_stated, targets_of
from vcfcore.worksheets.fields import STATED
from vcfcore.worksheets.lines import OF_A_RUN

_RESULTS, _OF_EACH_RUN, _OF_ONE_RUN, _OTHER = "The ticket's results", "Each run", "One run", "Other"
_SELDOM_A_COLUMN = (CONVENTIONS, AS_READ, _OF_ONE_RUN, _OTHER)


def _group_of(calculation: Calculation, name: str, target: Target) -> str:
    if name == IGNORE:
        return ""
    if OF_A_RUN.search(name.removeprefix(STATED)):
        return _OF_ONE_RUN
    if name.removeprefix(STATED).startswith(RUN):
        return _OF_EACH_RUN
    if is_stated(name):
        return _RESULTS
    field = calculation.fields.get(target.field)
    return field.group if field and field.group else _OTHER


def grouped_targets(calculation: Calculation) -> dict[str, dict[str, str]]:
    """Each group's targets, as name: label. "Not used" comes first, in a group with no title."""
    groups: dict[str, dict[str, str]] = {"": {}, HEADING: {}}
    for name, target in targets_of(calculation).items():
        group = _group_of(calculation, name, target)
        label = target.label.replace("Run 1", "Each run's") if group == _OF_EACH_RUN else target.label
        groups.setdefault(group, {})[name] = label
    return dict(sorted(groups.items(), key=lambda group: group[0] in _SELDOM_A_COLUMN))
