"""Preferences and the state of the window, in settings.json (format 2)."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from vcfcore.errors import FileError
from vcfcore.files import data_folder, written_whole

FORMAT = 2


@dataclass
class Settings:
    company: str = ""
    logo: str = ""  # a PNG in base64, so that moving the original does not lose it
    paper: str = "Letter"
    units: str = "us"
    decimal_mark: str = "."
    theme: str = "system"
    currency: str = "$"
    prints_working: bool = False  # on a second page of the verification sheet
    open_folder: str = ""  # where the file dialogs start
    save_folder: str = ""
    trainee: str = ""
    geometry: str = ""
    tab: str = ""
    entries: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def is_day_first(self) -> bool:
        """How a date such as 1/2/2021 is read."""
        return self.units == "metric"


_ALLOWED = {
    "paper": ("Letter", "A4"),
    "units": ("us", "metric"),
    "decimal_mark": (".", ","),
    "theme": ("system", "light", "dark"),
}


def without_default_answers(texts: Mapping[str, str]) -> dict[str, str]:
    """Entries from format 1, or from a check of format 1 or 2, in today's meaning.

    The forms then had no "Not known" for these two, and held No unless Yes was chosen. It must not count as an answer.
    """
    return {name: text for name, text in texts.items() if name not in ("composite", "compensated") or text != "no"}


def _stored() -> dict[str, Any] | None:
    """None where there is no file, and an empty record where it is damaged."""
    try:
        data = json.loads((data_folder() / "settings.json").read_text("utf-8-sig"))
    except OSError:
        return None
    except (ValueError, RecursionError):
        return {}
    if not isinstance(data, dict) or not isinstance(data.get("format"), int):
        return {}
    if data["format"] == 1 and isinstance(forms := data.get("entries"), dict):
        usable = {form: texts for form, texts in forms.items() if isinstance(texts, dict)}
        data["entries"] = {form: without_default_answers(texts) for form, texts in usable.items()}
    return data


def load_settings(defaults: Settings | None = None) -> Settings:
    """Whatever is unusable falls back to its default."""
    settings = defaults or Settings()
    for name, value in (_stored() or {}).items():
        if isinstance(value, type(vars(settings).get(name))) and value in _ALLOWED.get(name, (value,)):
            setattr(settings, name, value)
    settings.entries = {
        form: {name: text for name, text in texts.items() if isinstance(text, str)}
        for form, texts in settings.entries.items()
        if isinstance(texts, dict)
    }
    return settings


def save_settings(settings: Settings, since: Settings | None = None) -> None:
    """What is unchanged since `since` stays as it is stored, for another window may have saved in between."""
    path, stored = data_folder() / "settings.json", _stored()
    if stored and stored["format"] > FORMAT:
        raise FileError("The preferences were saved by a newer version and are left as they are. Update this one.")
    with suppress(OSError):  # written_whole says what is wrong with the folder
        path.parent.mkdir(parents=True, exist_ok=True)
        if stored == {}:
            path.replace(path.with_suffix(".damaged"))
    ours, before = asdict(settings), asdict(since) if since else {}
    theirs = {name: value for name, value in (stored or {}).items() if name in before and ours[name] == before[name]}
    with written_whole(path) as draft:
        draft.write_text(json.dumps({"format": FORMAT, **ours, **theirs}, indent=1), "utf-8")
