"""The calculations' names and titles, apart from their code so that the window can paint before loading that."""

STANDARD_TITLES = {
    "petroleum": "Crude and products · MPMS 11.1",
    "hydrometer": "Hydrometer · D1298",
    "asphalt": "Asphalt · D4311",
    "aromatics": "Aromatics · D1555",
    "lpg": "LPG and NGL · TP-27",
    "other": "Ethanol and others",
}
TICKET_TITLES = {"meter-ticket": "Meter ticket", "tank-ticket": "Tank ticket", "proving": "Proving"}
REPORT_TITLES = {"survey": "Survey", "ship-shore": "Ship against shore"}  # of many tanks or voyages
TITLES = STANDARD_TITLES | TICKET_TITLES | REPORT_TITLES
PAGE_TITLES = TITLES | {"batch": "Batch", "logbook": "Logbook", "training": "Training"}


def short_title(title: str) -> str:
    """Without what follows its name.

    >>> short_title("Asphalt · D4311")
    'Asphalt'
    """
    return title.partition(" · ")[0]


def paper_of(calculation: str) -> str:
    """What the user has in hand."""
    return "report" if calculation in REPORT_TITLES else "ticket"
