"""Files shipped with the program, and its version."""

from pathlib import Path

VERSION = "1.0.0"
FOLDER = Path(__file__).parent
