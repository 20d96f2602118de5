"""Lesson files: TOML between +++ lines, then Markdown. Their figures are templates that call the calculations."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment

from vcfassets import FOLDER
from vcfcore.calculations.catalogue import calculation_named
from vcfcore.errors import FileError
from vcfcore.files import data_folder, read_bytes
from vcfcore.formats.text import decoded
from vcfcore.quantities.figures import places_of, rounded, split_number
from vcfcore.training.course import LESSON, STEPS
from vcfcore.worksheets.worksheet import Worksheet

_TEMPLATES = ImmutableSandboxedEnvironment(undefined=StrictUndefined)
_TEMPLATES.filters["places"] = rounded
_MOST_STEPS = 10_000


def _filled(template: str, values: Mapping[str, object], sheets: list[Worksheet] | None = None) -> str:
    def calc(name: str, /, **fields: object) -> dict[str, Decimal | str]:
        sheet = calculation_named(name).calculate(fields)
        if sheets is not None:
            sheets.append(sheet)
        return {line.name: line.value for line in sheet}

    return _TEMPLATES.from_string(template).render(values, calc=calc).strip()


@dataclass(frozen=True)
class Control:
    """A slider, or a list if it has `choices`."""

    name: str
    label: str
    start: Any
    low: Decimal = Decimal(0)
    high: Decimal = Decimal(0)
    step: Decimal = Decimal(1)
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)

    @property
    def positions(self) -> list[Any]:
        count = min(int((self.high - self.low) / self.step), _MOST_STEPS) + 1
        return list(self.choices) or [self.low + self.step * index for index in range(count)]


@dataclass(frozen=True)
class Question:
    """`answer` is one of the options or, where there are none, a figure."""

    text: str
    answer: str
    why: str
    options: tuple[str, ...] = ()

    def is_right(self, given: str, decimal_mark: str = ".") -> bool:
        if self.options:
            return given == self.answer
        typed, answer = split_number(given, decimal_mark), Decimal(self.answer)
        return typed is not None and rounded(typed[0], places_of(answer)) == answer


@dataclass(frozen=True)
class Lesson:
    title: str
    text: str
    controls: tuple[Control, ...]
    live: str
    questions: tuple[Question, ...]
    drawing: str = ""

    def tried(self, values: Mapping[str, object]) -> tuple[str, Worksheet | None]:
        """The live text for these settings of the controls, and the first worksheet that it calls for."""
        sheets: list[Worksheet] = []
        try:
            return _filled(self.live, values, sheets), next(iter(sheets), None)
        except Exception as error:  # a trainer's template can fail in any way
            return f"No result: {error}", None


def _question(text: str, answer: object, why: str, options: tuple[str, ...] = ()) -> Question:
    return Question(_filled(text, {}), _filled(str(answer), {}), _filled(why, {}), tuple(options))


def read_lesson(path: Path) -> Lesson:
    text = decoded(read_bytes(path, 1))[0].replace("\r\n", "\n").replace("\r", "\n")
    try:
        _, front, body = text.split("+++", 2)
        data = tomllib.loads(front, parse_float=Decimal)
        controls = tuple(Control(**control) for control in data.get("control", ()))
        for control in controls:
            if control.start not in control.positions:
                raise ValueError(f"the start of {control.name} is not one of its positions")
        questions = tuple(_question(**each) for each in data.get("question", ()))
        for question in questions:
            if question.answer not in question.options if question.options else not split_number(question.answer):
                raise ValueError(f"the answer “{question.answer}” is neither an option nor a figure")
        return Lesson(
            str(data["title"]), _filled(body, {}), controls, data.get("live", ""), questions, data.get("drawing", "")
        )
    except Exception as error:  # as above
        why = (
            f"it has no {error}"
            if isinstance(error, KeyError)
            else error
            if text.count("+++") > 1
            else "it has no +++ lines"
        )
        raise FileError(
            f"The lesson {path.name} was left out: {why}. The manual's page for trainers has the format."
        ) from error


@cache
def _our_lessons() -> tuple[Lesson, ...]:
    lessons = map(read_lesson, (FOLDER / "lessons").glob("*.md"))
    return tuple(sorted(lessons, key=lambda lesson: STEPS.index(LESSON + lesson.title)))


def all_lessons() -> tuple[list[Lesson], list[str]]:
    """Ours in the course's order, then the trainer's own; and what is wrong with any of those that cannot be used."""
    lessons, problems = list(_our_lessons()), []
    for path in sorted((data_folder() / "lessons").glob("*.md")):
        try:
            lessons.append(read_lesson(path))
        except FileError as error:
            problems.append(str(error))
    return lessons, problems
