"""The forms that made-up tickets are printed on. `practice-tickets.toml` has them, and explains itself."""

import tomllib
from typing import Any

from vcfassets import FOLDER

TEMPLATES: dict[str, Any] = tomllib.loads((FOLDER / "practice-tickets.toml").read_text("utf-8"))
NAMES: dict[str, list[str]] = TEMPLATES.pop("names")
