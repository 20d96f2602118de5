import re
from itertools import product

from vcfassets import FOLDER
from vcfcore.training import revision
from vcfcore.training.course import LESSON, STEPS, Course
from vcfcore.training.lessons import all_lessons


def test_every_lesson_of_the_course_works_at_both_ends_of_its_controls():
    lessons, problems = all_lessons()
    assert ([LESSON + each.title for each in lessons], problems) == ([each for each in STEPS if LESSON in each], [])
    for lesson in lessons:
        assert lesson.controls and lesson.questions
        ends = (each.choices or (each.positions[0], each.start, each.positions[-1]) for each in lesson.controls)
        for values in product(*ends):
            text, sheet = lesson.tried(dict(zip((each.name for each in lesson.controls), values, strict=True)))
            assert sheet and not text.startswith("No result"), text


def test_every_slip_points_to_a_lesson_that_there_is():
    named = {*revision._TAUGHT_IN, *revision._LESSON_ON_AN_OUTCOME.values(), revision._OUTCOMES}
    assert named <= {lesson.title for lesson in all_lessons()[0]}


def test_no_lesson_has_a_typed_in_factor():
    for path in (FOLDER / "lessons").glob("*.md"):
        assert re.findall(r"[01]\.[0-9]{4,}", path.read_text("utf-8").split("+++")[2]) == []


def test_a_trainers_own_lessons_are_a_module_and_a_broken_one_is_explained(home):
    (home / "lessons").mkdir(parents=True)
    body = '{{ calc("asphalt", column="A", temperature="135 C").vcf }} für uns'
    (home / "lessons/a.md").write_bytes(f'+++\r\ntitle = "Ours"\r\n+++\r\n{body}'.encode("utf-16"))
    (home / "lessons/b.md").write_text('+++\ntitle = "Prying"\n+++\n{{ calc.__globals__.keys() }}')
    lessons, (problem_text,) = all_lessons()
    assert lessons[-1].text == "0.9266 für uns"  # D4311, Example 1
    assert "b.md was left out" in problem_text
    title, steps = Course([], [LESSON + each.title for each in lessons]).modules[-1]
    assert (title, [step.name for step in steps]) == ("From your trainer", ["Ours"])
