"""The parts of a saved e-mail: its body, and each attachment."""

from collections.abc import Iterator
from email.message import Message
from typing import NamedTuple

from vcfcore.formats.html_text import text_of_html
from vcfcore.formats.text import decoded

_NO_CONTENT = ("signature", "vcard", "calendar", "delivery-status")  # how the types of such parts end


class MailPart(NamedTuple):
    """The body has no name, and an attachment need not. Text comes decoded, by the part's own character set."""

    name: str
    content: bytes | str


def _text(part: Message, data: bytes) -> str:
    try:
        text = data.decode(part.get_content_charset() or "utf-8")
    except (LookupError, UnicodeDecodeError):  # the part is wrong about itself
        text = decoded(data)[0]
    return text_of_html(text) if part.get_content_subtype() == "html" else text


def _is_decoration(part: Message) -> bool:
    """A logo that the body shows, a signature, or a business card."""
    is_shown_in_body = part.get_content_maintype() == "image" and "Content-ID" in part
    is_logo = is_shown_in_body and part.get_content_disposition() != "attachment"
    return is_logo or part.get_content_subtype().endswith(_NO_CONTENT)


def _digits(parts: list[MailPart]) -> int:
    return sum(sum(map(str.isdigit, part.content)) if isinstance(part.content, str) else 1 for part in parts)


def _parts(part: Message) -> Iterator[MailPart]:
    content = part.get_payload()
    if isinstance(content, list):
        inner = [list(_parts(each)) for each in content if isinstance(each, Message)]
        if part.get_content_subtype() == "alternative" and inner:
            # The plain version may only say "see the HTML". Of two whole ones, the last keeps its tables.
            fullest = max(map(_digits, inner))
            inner = [each for each in inner if 2 * _digits(each) >= fullest][-1:]
        for found in inner:
            yield from found
        return
    data = part.get_payload(decode=True)
    if not isinstance(data, bytes) or _is_decoration(part):
        return
    name = part.get_filename() or ""
    if part.get_content_maintype() == "text":
        yield MailPart(name, _text(part, data))
    else:
        yield MailPart(name, data)


def parts_of_mail(data: bytes) -> list[MailPart]:
    import email.policy  # 30 ms

    return list(_parts(email.message_from_bytes(data, policy=email.policy.default)))
