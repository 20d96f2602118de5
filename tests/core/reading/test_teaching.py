"""A form is taught from one example, and its later tickets are read. The forms and their figures are made up."""

import json
import re
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import made_up_forms
import vcfcore
from helpers import write_pdf
from made_up_forms import FINNISH, FINNISH_FIELDS, FORMS, NAMES, with_labels_swapped
from vcfcore.calculations.catalogue import CALCULATIONS
from vcfcore.errors import FileError, InputError
from vcfcore.formats.opening import Document, documents_in
from vcfcore.formats.page import Page, pages_of_text
from vcfcore.reading.contents import Known
from vcfcore.reading.sources import source_of
from vcfcore.reading.teaching.learning import learnt_from_documents
from vcfcore.reading.teaching.lesson import Lesson
from vcfcore.reading.tickets import tickets_of

SHARED = Path(__file__).parents[4] / "shared/documents"


def no_tank(name):
    return None


def as_documents(text):
    return [Document("ticket.txt", text=text)] if isinstance(text, str) else text


def taught(text, fields=FINNISH_FIELDS, calculation="meter-ticket", name="Issuer", **more):
    lesson = Lesson(name, CALCULATIONS[calculation], fields, **more)
    return learnt_from_documents(as_documents(text), lesson, no_tank).layout


@cache
def layout_of(name):
    example = FORMS[name].printed(seed=1)
    return taught(example.text, example.tickets[0], example.calculation, name)


def read(text, *layouts):
    try:
        return list(tickets_of(source_of("ticket.txt", as_documents(text), Known(layouts)), no_tank))
    except FileError:
        return []


def is_sure(tickets):
    return bool(tickets) and all(each.layout_name and each.is_confirmed and not each.unread for each in tickets)


def read_as(tickets, wanted):
    return [{name: each.fields.get(name) for name in own} for each, own in zip(tickets, wanted, strict=True)]


def outcome_of(ticket):
    return vcfcore.check(ticket.calculation, **ticket.entries).outcome


@pytest.mark.parametrize("name", FORMS)
def test_the_next_ticket_is_read_whole_among_all_the_layouts_and_its_wrong_twin_differs(name):
    layouts, count = [layout_of(each) for each in FORMS], FORMS[name].count
    more = count + 2 if count > 1 else 1
    right, wrong = (FORMS[name].printed(7, more, size=80_000, overstated=is_wrong) for is_wrong in (False, True))
    tickets = read(right.text, *layouts)
    assert read_as(tickets, right.tickets) == right.tickets and is_sure(tickets)
    assert {(each.layout_name, outcome_of(each)) for each in tickets} == {(name, "agrees")}
    assert [outcome_of(each) for each in read(wrong.text, *layouts)] == ["agrees"] * (more - 1) + ["differs"]


@pytest.mark.parametrize("name", ["finnish_pairs", "turkish_boxes", "polish_rows", "czech_gauges_side_by_side"])
def test_a_pdf_is_taught_and_read_whatever_order_it_is_drawn_in(name, tmp_path):
    first, following = FORMS[name].printed(2), FORMS[name].printed(3, size=300)
    layout = taught(documents_in(write_pdf(tmp_path / "1.pdf", [first.text])), first.tickets[0], first.calculation)
    tickets = read(documents_in(write_pdf(tmp_path / "2.pdf", [following.text], shuffled=True)), layout)
    assert read_as(tickets, following.tickets) == following.tickets and is_sure(tickets)


@pytest.mark.parametrize("is_across", [False, True])
def test_a_proving_has_any_number_of_runs_and_its_average_is_none(is_across):
    first = made_up_forms.proving(1, 4, is_across)
    only_the_first_run = {name: text for name, text in first.tickets[0].items() if not re.match("run[2-9]", name)}
    for fields in (first.tickets[0], only_the_first_run):
        layout = taught(first.text, fields, "proving")
        for count in (3, 7):
            following = made_up_forms.proving(2, count, is_across)
            tickets = read(following.text, layout)
            assert read_as(tickets, following.tickets) == following.tickets and is_sure(tickets)
            assert f"run{count + 1}_pulses" not in tickets[0].fields


def shifted(text, draw):
    margin = " " * draw(st.integers(1, 12))
    return "\f".join("\n" * draw(st.integers(0, 4)) + re.sub("(?m)^", margin, page) for page in text.split("\f"))


def with_longer_names(text, draw):
    more = draw(st.sampled_from([" Annex", " and Sons No. 2", " Central Tank Battery West"]))
    return re.sub("|".join(NAMES), lambda found: found[0] + more, text)


def with_a_line_added(text, draw):
    lines = text.split("\n")
    added = draw(st.sampled_from(["Call before you come", "Driver      J. Smith", "Rebate      4,711.50", "", "17.25"]))
    at = draw(st.integers(0, len(lines)))
    return "\n".join([*lines[:at], added, *lines[at:]])


def with_a_line_removed(text, draw):
    lines = text.split("\n")
    at = draw(st.integers(0, len(lines) - 1))
    return "\n".join([*lines[:at], *lines[at + 1 :]])


def figures_of(fields, names):
    return {name: fields.get(name) for name in names if name != "ticket"}


@settings(max_examples=400)
@given(st.sampled_from(list(FORMS)), st.integers(2, 99), st.sampled_from([40, 700, 5000, 900_000]), st.data())
def test_a_changed_page_is_read_rightly_or_the_reading_says_that_it_is_unsure(name, seed, size, data):
    """`size` changes the figures' widths. A removed line may have been a whole ticket."""
    printed = FORMS[name].printed(seed, size=size)
    changes = [shifted, with_longer_names, with_a_line_added, with_a_line_removed]
    made = data.draw(st.lists(st.sampled_from(changes), max_size=3, unique=True))
    text = printed.text
    for change in made:
        text = change(text, data.draw)
    tickets = read(text, layout_of(name))
    right = [figures_of(each, printed.tickets[-1]) for each in printed.tickets]
    for ticket in (each for each in tickets if is_sure([each])):
        assert figures_of(ticket.fields, printed.tickets[-1]) in right
    if is_sure(tickets) and with_a_line_removed not in made:
        assert len(tickets) == len(right)
    if set(made) <= {shifted, with_longer_names}:
        assert is_sure(tickets)


@pytest.mark.parametrize(
    ("name", "one", "other", "fields"),
    [
        ("finnish_pairs", "Näytteen lämpö", "Linjan lämpö", ("density_temperature", "temperature")),
        ("turkish_boxes", "NUMUNE ISISI", "HAT ISISI", ("density_temperature", "temperature")),
        ("turkish_boxes", "BRÜT MİKTAR", "KESİN MİKTAR", ("stated_gsv", "stated_nsv")),
        ("russian_columns", "Начальное показание", "Конечное показание", ("opening", "closing")),
        ("labels_under_their_figures", "minta hőfoka", "vezeték hőfoka", ("density_temperature", "temperature")),
        ("swedish_gauges_one_above_the_other", "Före lossning", "Efter lossning", ("tov", "closing_tov")),
        ("czech_gauges_side_by_side", "Před výdejem", "Po výdeji", ("temperature", "closing_temperature")),
        ("welsh_gauges_in_rows", "Agor", "Cau", ("tov", "closing_tov")),
    ],
)
def test_the_figures_follow_labels_that_are_swapped(name, one, other, fields):
    printed = FORMS[name].printed(5)
    ticket = read(with_labels_swapped(printed.text, one, other), layout_of(name))[0]
    assert [ticket.fields[each] for each in fields] == [printed.tickets[0][each] for each in reversed(fields)]


def test_a_figure_that_is_not_there_is_refused_by_its_field():
    with pytest.raises(InputError, match=r"“1\.0021” is not in the file") as refusal:
        taught(FINNISH, FINNISH_FIELDS | {"meter_factor": "1.0021"})
    assert refusal.value.field == "meter_factor"


def test_a_value_in_two_places_goes_by_the_labels_and_is_asked_about_if_they_do_not_settle_it():
    assert read(FINNISH + "Miles 78", taught(FINNISH + "Miles   78"))[0].fields["temperature"] == "78 F"
    with pytest.raises(InputError, match="stands in 2 places: at “Lämpö” and at “Matka”"):
        taught(FINNISH + "Matka   78")
    layout = taught(FINNISH + "Matka   78", labels={"temperature": "Matka"})
    assert read(FINNISH + "Matka   79", layout)[0].fields["temperature"] == "79 F"


def test_only_what_is_new_is_asked_about_and_only_if_it_may_count():
    layout = taught(FINNISH)
    (ticket,) = read(FINNISH + "Laskutettava   6288.04", layout)
    assert ticket.unread == ["The figure “6288.04” at “Laskutettava” is new on this form, and was not read."]
    assert outcome_of(ticket) == "unchecked" and ticket.fields["stated_nsv"] == "6188.04"
    assert is_sure(read(FINNISH + "Seal no.   771203", layout))


def test_a_figure_that_was_zero_on_the_example_is_not_passed_over_when_it_is_not():
    layout = taught(FINNISH + "Vähennys   0.00")
    assert is_sure(read(FINNISH + "Vähennys   0.00", layout)) and read(FINNISH + "Vähennys   12.50", layout)[0].unread


def test_a_layout_that_fits_in_part_says_so_and_accuses_nobody():
    (ticket,) = read(FINNISH.replace("Kerroin           1.0012", ""), taught(FINNISH))
    assert "fits only in part. Meter factor was not found at “Kerroin”." in ticket.doubts[0]
    assert ticket.needed == ["meter_factor"] and outcome_of(ticket) == "query"


def test_a_ticket_does_not_pass_on_its_gross_when_its_net_has_gone():
    layout = taught(FINNISH + "Brutto   6209.77", FINNISH_FIELDS | {"stated_gsv": "6209.77"})
    (ticket,) = read(FINNISH.replace("Nettomäärä       6188.04", "") + "Brutto   6209.77", layout)
    assert outcome_of(ticket) == "unchecked"


def test_a_net_that_the_teacher_left_out_is_still_checked():
    text = FINNISH.replace("Nettomäärä", "Brutto    ").replace("6188.04", "6209.77") + "Net standard volume   6188.04"
    text += "\nLine temperature 78 F    API gravity at 60 F 31.4   Indicated volume 6250.40 bbl"
    fields = {name: each for name, each in FINNISH_FIELDS.items() if name != "stated_nsv"} | {"stated_gsv": "6209.77"}
    assert outcome_of(read(text.replace("6188.04", "6288.04"), taught(text, fields))[0]) == "differs"


def test_a_net_that_is_said_again_must_be_the_same():
    text = FINNISH + "Laskutamme teiltä tämän todisteen mukaan yhteensä 6188.04 tynnyriä öljyä tässä kuussa."
    ticket, complaint = read(text.replace("yhteensä 6188.04", "yhteensä 6288.04"), taught(text))
    assert outcome_of(ticket) == "agrees" and "is 6288.04" in complaint.unread[0]


def test_teaching_again_adds_what_is_new_and_keeps_what_this_example_lacks():
    without_water = FINNISH.replace("Vesi                0.35", " " * 24).replace("6188.04", "6209.77")
    fields = {name: text for name, text in FINNISH_FIELDS.items() if name != "sw"} | {"stated_nsv": "6209.77"}
    layout = taught(without_water + "Sinetti   771203", fields, earlier=taught(FINNISH))
    for text in (FINNISH, without_water, FINNISH + "Sinetti   5"):
        assert is_sure(tickets := read(text, layout)) and outcome_of(tickets[0]) == "agrees"


def test_one_issuers_layout_never_reads_anothers_form():
    another = FINNISH.replace("Pohjolan Öljy Oy", "Etelän Polttoaine Oy") + "Lähettäjä\n\n\n\n\n\nPohjolan Öljy Oy"
    ours, theirs = taught(FINNISH), taught(another, FINNISH_FIELDS | {"commodity": "products"}, name="Theirs")
    assert not read(another.partition("Lähettäjä")[0], ours)
    both = read(FINNISH + "\f" + another.partition("Lähettäjä")[0], ours, theirs)
    assert [(each.layout_name, each.fields["commodity"]) for each in both] == [
        ("Issuer", "crude"),
        ("Theirs", "products"),
    ]


def test_two_layouts_that_read_one_form_differently_confirm_nothing():
    (ticket,) = read(
        FINNISH, taught(FINNISH), taught(FINNISH, FINNISH_FIELDS | {"commodity": "products"}, name="Other")
    )
    assert not ticket.is_confirmed and "“Other” fits as well" in ticket.doubts[0]


def test_the_liquid_follows_the_products_name_or_else_is_doubted():
    english = (
        "Acme Oil\nMETER TICKET\nProduct: Crude oil\nVolume: 1000 bbl\nTemperature: 80 F\nAPI at 60: 35\nNet: 990.51"
    )
    fields = {"commodity": "crude", "volume": "1000 bbl", "temperature": "80 F", "density": "35 API"}
    layout = taught(english, fields | {"stated_standard_volume": "990.51"}, "petroleum")
    assert read(english.replace("Crude oil", "ULSD"), layout)[0].fields["commodity"] == "products"
    (ticket,) = read(FINNISH + "Diesel", taught(FINNISH))
    assert not ticket.is_confirmed and "give the commodity as “products”" in ticket.doubts[0]


def test_a_gauge_in_three_boxes_and_water_in_tenths_are_taught():
    text = "Acme Oil\nRUN TICKET\nFT    IN    1/4    TEMP\n{}\nGravity   35.0\nS&W   {}\nNet   {}"
    fields = {"gauge": "14' 6 1/2\"", "volume_per_inch": "1.67 bbl", "temperature": "76 F", "density": "35.0 API"}
    fields |= {"commodity": "crude", "sw": "0.3 %", "stated_nsv": "288.32"}
    layout = taught(text.format("14    6     2      76\nBbl per inch   1.67", 3, 288.32), fields, "tank-ticket")
    (ticket,) = read(text.format("9     11    3      71\nBbl per inch   1.67", 5, 197.9), layout)
    assert (ticket.fields["gauge"], ticket.fields["sw"]) == ("9' 11 3/4\"", "0.5 %")


def test_the_issuers_method_and_answers_go_with_the_layout():
    """A compensated meter's net has no CTL in it: 6250.40 × 1.0012 × 1.0005 is 6261.03, less 0.35 %."""
    text = FINNISH.replace("6188.04", "6239.12")
    fields = FINNISH_FIELDS | {"stated_nsv": "6239.12"}
    assert outcome_of(read(text, taught(text, fields))[0]) == "query"
    assert outcome_of(read(text, taught(text, fields | {"compensated": "yes"}))[0]) in ("agrees", "convention")


def test_a_scanned_page_between_taught_ones_is_not_lost():
    first, second = (pages_of_text(FINNISH.replace("20931", number), "") for number in ("1", "2"))
    pages = [*first, Page([], has_picture=True), *second]
    tickets = read([Document("three.pdf", pages=pages)], taught(FINNISH))
    assert [each.fields.get("ticket") for each in tickets] == ["1", None, "2"] and "scan" in tickets[1].unread[0]


def is_same(read_text, wanted):
    figures = [re.fullmatch(r"(-?[\d.]+) ?(\S*)", text) for text in (read_text, wanted)]
    return Decimal(figures[0][1]) == Decimal(figures[1][1]) if all(figures) else read_text == wanted


@pytest.mark.skipif(not SHARED.exists(), reason="the twenty issuers' documents are not part of the project")
def test_twenty_issuers_forms_are_taught_into_one_shelf_and_read():
    first, following = (
        [json.loads(line) for line in (SHARED / name / "cases.jsonl").read_text("utf-8").splitlines()]
        for name in ("first", "next")
    )
    layouts = [
        taught(documents_in(SHARED / "first" / each["file"]), each["fields"], each["calc"], each["file"])
        for each in first
    ]
    for case in following:
        tickets = read(documents_in(SHARED / "next" / case["file"]), *layouts)
        for ticket, wanted in zip(tickets, [case["fields"], *case.get("more", [])], strict=True):
            assert all(is_same(ticket.fields[name], text) for name, text in wanted.items()), case["file"]
        assert is_sure(tickets) and tickets[0].layout_name == case["file"]
