"""PDFs and mail as other programs write them. The ticket is Table 6B's 0.99186 on 7802 gal, from `by_hand`."""

import math
from email.message import EmailMessage

import pytest

from helpers import run_batch

LINES = [
    ("Ticket:", "4471"),
    ("Product:", "Diesel"),
    ("Gross gallons:", "7802"),
    ("Temperature:", "77.4 F"),
    ("API at 60 F:", "36.2"),
    ("Net gallons:", "7738"),
]
TEXT = "\n".join(" ".join(line) for line in LINES)
A_PICTURE = "q 500 0 0 700 50 50 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q"


def drawn(lines=LINES, degrees=0.0, keeps_words_level=False):
    """The labels at the left and their values far to the right, turned about the middle of the page."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = "1 0 0 1" if keeps_words_level else f"{cosine:f} {sine:f} {-sine:f} {cosine:f}"
    cells = [
        (-220 + 400 * side, 100 - 13 * row, text) for row, line in enumerate(lines) for side, text in enumerate(line)
    ]
    places = [(300 + x * cosine - y * sine, 400 + x * sine + y * cosine, text) for x, y, text in cells]
    return " ".join(f"BT /F 10 Tf {turn} {x:f} {y:f} Tm ({text}) Tj ET" for x, y, text in places)


def pdf(*contents, rotate=0, filled=""):
    """`filled` is the value of a form field, which stands where the last line's value would."""
    font = "/Font <</F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>>>"
    box = "/F 4 /DA (/F 10 Tf) /Rect [478 431 560 445]"
    field = f"<</Type /Annot /Subtype /Widget /FT /Tx /T (Text1) /V ({filled}) {box}>>"
    form = f"/AcroForm <</Fields [3 0 R] /NeedAppearances true /DR <<{font}>>>>" if filled else ""
    kids = " ".join(f"{4 + 2 * at} 0 R" for at in range(len(contents)))
    objects = [
        f"<</Type /Catalog /Pages 2 0 R {form}>>",
        f"<</Type /Pages /Kids [{kids}] /Count {len(contents)}>>",
        field,
    ]
    for at, content in enumerate(contents):
        own = f"/Rotate {rotate} /Contents {5 + 2 * at} 0 R /Annots [{'3 0 R' if filled else ''}]"
        objects.append(f"<</Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources <<{font}>> {own}>>")
        objects.append(f"<</Length {len(content)}>>\nstream\n{content}\nendstream")
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF".encode()


@pytest.fixture
def check(capsys, tmp_path):
    def run(content, name="a.pdf"):
        (tmp_path / name).write_bytes(content)
        return run_batch(capsys, tmp_path / name)[1]

    return run


def outcomes(rows):
    return [row["outcome"] for row in rows]


@pytest.mark.parametrize(
    ("degrees", "rotate"), [(0, 0), (90, 90), (180, 180), (270, 270), (90, 0), (0, 90), (2, 0), (-1.5, 0), (91.5, 90)]
)
def test_a_page_that_is_turned_or_askew(check, degrees, rotate):
    (row,) = check(pdf(drawn(degrees=degrees), rotate=rotate))
    assert (row["ticket"], row["standard_volume"], row["outcome"]) == ("4471", "7738.49", "agrees")


@pytest.mark.parametrize("degrees", [1.2, -2.5])
def test_level_words_along_sloping_lines(check, degrees):
    assert outcomes(check(pdf(drawn(degrees=degrees, keeps_words_level=True)))) == ["agrees"]


def test_a_watermark_is_no_part_of_any_line(check):
    watermark = "BT /F 30 Tf 0.7 0.7 -0.7 0.7 440 400 Tm (COPY 2 OF 3) Tj ET"
    assert outcomes(check(pdf(f"{drawn()} {watermark}"))) == ["agrees"]


@pytest.mark.parametrize(("net", "outcome"), [("7738", "agrees"), ("7783", "query")])
def test_what_is_filled_into_a_form_is_read(check, net, outcome):
    assert outcomes(check(pdf(drawn([*LINES[:-1], ("Net gallons:",)]), filled=net))) == [outcome]


def test_a_scanned_page_is_named_and_a_blank_one_is_not(check):
    stamped = f"{A_PICTURE} BT /F 8 Tf 50 20 Td (Scanned with a telephone) Tj ET"
    rows = check(pdf(drawn(), A_PICTURE, "", stamped))
    assert outcomes(rows) == ["agrees", "unchecked", "unchecked"]
    assert [row["message"][:15] for row in rows[1:]] == ["Page 2 of a.pdf", "Page 4 of a.pdf"]


def test_a_mail_in_html_alone(check):
    message = EmailMessage()
    cells = "".join(f"<tr><td><p>{label}</p></td><td>{value}</td></tr>" for label, value in LINES)
    message.set_content("Please use a reader that shows HTML.")
    message.add_alternative(f"<style>td {{width: 120px}}</style><table>{cells}</table>", "html")
    assert outcomes(check(message.as_bytes(), "m.eml")) == ["agrees"]


@pytest.mark.parametrize(("charset", "site"), [("iso-8859-2", "Łódź"), ("koi8-r", "Омск"), ("utf-16", "Süd")])
def test_a_part_is_read_in_its_own_character_set(check, charset, site):
    message = EmailMessage()
    message.set_content(f"Site: {site}\n{TEXT}", charset=charset, cte="base64")
    assert check(message.as_bytes(), "m.eml")[0]["site"] == site


def test_one_bad_attachment_loses_no_other(check):
    forwarded, message = EmailMessage(), EmailMessage()
    forwarded.set_content(TEXT.replace("4471", "4472"))
    message.set_content("Four attached.")
    message.add_related(b"\x89PNG logo", "image", "png", cid="<logo>", disposition="inline")
    message.add_attachment(b"%PDF-1.4 junk", "application", "pdf", filename="bad.pdf")
    message.add_attachment(pdf(drawn()), "application", "pdf", filename="good.pdf")
    message.add_attachment(b"\xff\xd8\xff photo", "image", "jpeg", filename="photo.jpg")
    message.add_attachment(forwarded)
    rows = check(message.as_bytes(), "m.eml")
    assert outcomes(rows) == ["unchecked", "agrees", "unchecked", "agrees"]
    assert "bad.pdf is damaged" in rows[0]["message"] and "photo.jpg has no text" in rows[2]["message"]
