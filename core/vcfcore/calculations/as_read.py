"""What is known of a ticket's figures that were read from a file and not typed.

Both are entries, so a saved check holds all that its outcome rested on.
"""

from vcfcore.quantities.units import Kind
from vcfcore.worksheets.fields import Field

READING_IS = "reading_is"
UNREAD = "unread"
PROPOSED = "proposed"
RIGHT = "right"
WRONG = "wrong"

AS_READ = "As read from a file"
READING_FIELDS = (
    Field(
        READING_IS,
        "Reading",
        Kind.CHOICE,
        "Until the reading is confirmed, a ticket that differs is a query.",
        AS_READ,
        {"": "Typed", PROPOSED: "Not confirmed", RIGHT: "Confirmed", WRONG: "Wrong"},
        rare=True,
        on_form=False,
        former_labels={"The program's": PROPOSED},
    ),
    Field(
        UNREAD,
        "Not read",
        Kind.TEXT,
        "What the file has and the form lacks. Type those figures in their fields, and then confirm the reading.",
        AS_READ,
        rare=True,
        on_form=False,
    ),
)
